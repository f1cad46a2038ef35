//! The shapes of ontology that the engine takes a shortcut for. `scripts/shapes.py` times them.

use std::collections::BTreeSet;

use elkhorn::{Node, Reasoner};
use fastrand::Rng;

use crate::random::{self, Axiom, CLASSES, Class};
use crate::reference::Reference;
use crate::support::*;

fn repeated(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

fn names<'t>(nodes: impl Iterator<Item = Node<'t>>) -> BTreeSet<String> {
    nodes.flat_map(Node::members).map(local).collect()
}

/// Each class's subsumers must be the reference's, and its parents the lowest of them.
#[track_caller]
fn assert_classified_like_the_reference(axioms: &[Axiom]) {
    let (reference, text) = (Reference::new(axioms, &[]), random::text(axioms));
    let ontology = ontology(&text);
    let taxonomy = Reasoner::new(&ontology).classify().unwrap();
    for sub in 0..CLASSES {
        let node = taxonomy.node(&format!("{NAMESPACE}C{sub}")).unwrap();
        assert_eq!(node == taxonomy.bottom(), reference.is_below(&Class::Named(sub), &Class::Nothing), "{text}");
        if node != taxonomy.bottom() {
            let above = (0..CLASSES).filter(|&sup| reference.is_below(&Class::Named(sub), &Class::Named(sup)));
            let expected: BTreeSet<String> = above.map(|sup| format!("C{sup}")).chain(["Thing".into()]).collect();
            assert_eq!(names(node.ancestors().chain([node])), expected, "C{sub} in\n{text}");
            let lowest = node.ancestors().filter(|&a| !node.ancestors().any(|b| b.ancestors().any(|c| c == a)));
            assert_eq!(names(node.parents()), names(lowest), "C{sub} in\n{text}");
        }
    }
}

#[test]
fn plain_trees_hang_from_the_rest() {
    for seed in 0..500 {
        let mut generator = random::Generator::new(seed, false);
        let mut axioms: Vec<Axiom> = generator.axioms().into_iter().take(seed as usize % 3).collect();
        for sub in 1..CLASSES {
            let sup = generator.rng.usize(..=sub);
            axioms.push(Axiom::Sub(Class::Named(sub), Class::Named(sup)));
        }
        let last = [Class::Thing, Class::Nothing, Class::Named(generator.rng.usize(..CLASSES))];
        axioms.push(Axiom::Sub(Class::Named(generator.rng.usize(..CLASSES)), generator.rng.choice(last).unwrap()));
        assert_classified_like_the_reference(&axioms);
    }
}

#[test]
fn a_long_chain_is_classified_and_queried() {
    let ontology = ontology(&repeated(100_000, |n| format!("SubClassOf(:C{} :C{n})", n + 1)));
    let reasoner = Reasoner::new(&ontology);
    let taxonomy = reasoner.classify().unwrap();
    let last = taxonomy.node(&format!("{NAMESPACE}C100000")).unwrap();
    assert_eq!((names(last.parents()), last.ancestors().count()), (["C99999".into()].into(), 100_001));
    assert_eq!(reasoner.query("C99998").unwrap().subclasses().len(), 2);
}

#[test]
fn definitions_that_differ_only_by_equivalent_names() {
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let mut axioms = vec![Axiom::Equivalent(Class::Named(0), Class::Named(1))];
        for _ in 0..rng.usize(3..8) {
            let name = Class::Named(rng.usize(..CLASSES));
            let some = Class::Some(0, Class::Named(rng.usize(..4)).into());
            let expression = match rng.usize(..3) {
                0 => some,
                1 => Class::And(Class::Named(rng.usize(..3)).into(), some.into()),
                _ => Class::Some(1, some.into()),
            };
            axioms.push(match rng.usize(..5) {
                0 => Axiom::Sub(name, expression),
                1 => Axiom::Sub(expression, name),
                _ => Axiom::Equivalent(name, expression),
            });
        }
        if seed % 4 == 0 {
            axioms.push(Axiom::Disjoint(vec![Class::Named(3), Class::Named(4), Class::Named(5)]));
        }
        assert_classified_like_the_reference(&axioms);
    }
}

#[test]
fn ranges_of_integers_are_ordered_by_inclusion() {
    let mut rng = Rng::with_seed(1);
    let mut end = |ends| Some(rng.i32(ends)).filter(|end| end % 7 != 0);
    let ranges: Vec<[Option<i32>; 2]> = (0..80).map(|_| [end(-20..1), end(1..20)]).collect();
    let ontology = ontology(&repeated(ranges.len(), |n| {
        let facets = ["min", "max"].iter().zip(ranges[n]);
        let facets: String =
            facets.filter_map(|(side, end)| Some(format!(r#" xsd:{side}Inclusive "{}"^^xsd:integer"#, end?))).collect();
        let range =
            if facets.is_empty() { "xsd:integer".into() } else { format!("DatatypeRestriction(xsd:integer{facets})") };
        format!("EquivalentClasses(:C{n} DataSomeValuesFrom(:d {range}))")
    }));
    let taxonomy = Reasoner::new(&ontology).classify().unwrap();
    let ends = |n: usize| ranges[n][0].unwrap_or(i32::MIN)..=ranges[n][1].unwrap_or(i32::MAX);
    for n in 0..ranges.len() {
        let node = taxonomy.node(&format!("{NAMESPACE}C{n}")).unwrap();
        let around =
            (0..ranges.len()).filter(|&m| ends(m).contains(ends(n).start()) && ends(m).contains(ends(n).end()));
        let expected: BTreeSet<String> = around.map(|m| format!("C{m}")).chain(["Thing".into()]).collect();
        assert_eq!(names(node.ancestors().chain([node])), expected);
    }
}

#[test]
fn a_wide_union_is_under_what_all_members_share() {
    let members = repeated(2000, |n| format!(":C{n}"));
    let parents = repeated(2000, |n| format!("SubClassOf(:C{n} :All) SubClassOf(:C{} :Most)", n.max(1)));
    let ontology = ontology(&format!("DisjointUnion(:A {members}) {parents}"));
    let taxonomy = Reasoner::new(&ontology).classify().unwrap();
    assert_eq!(names(taxonomy.node(&format!("{NAMESPACE}A")).unwrap().parents()), ["All".into()].into());
}

#[test]
fn keys_merge_in_a_cascade_as_far_as_it_reaches() {
    let steps = repeated(3000, |n| {
        let b = if n == 2000 { ":stranger".into() } else { format!(":b{n}") };
        format!("ObjectPropertyAssertion(:r :a{0} :a{n}) ObjectPropertyAssertion(:r :b{0} {b})", n + 1)
    });
    let marks = repeated(3000, |n| format!("ClassAssertion(:A :a{n})"));
    let ontology = ontology(&format!("HasKey(owl:Thing (:r) ()) SameIndividual(:a0 :b0) {steps} {marks}"));
    let reasoner = Reasoner::new(&ontology);
    let realization = reasoner.realize().unwrap();
    let is_merged = |n| names(realization.individual(&format!("{NAMESPACE}b{n}")).unwrap().types()).contains("A");
    assert_eq!([1, 1000, 2000, 2001, 2999].map(is_merged), [true, true, true, false, false]);
}

#[test]
fn many_imports_are_found_by_their_versions() {
    let folder = Folder::with(&[("in.ofn", &document(&repeated(200, |n| format!("Import(<{NAMESPACE}m{n}/1.0>)"))))]);
    for n in 0..200 {
        let text = format!("Ontology(<{NAMESPACE}m{n}> <{NAMESPACE}m{n}/1.0> SubClassOf(<urn:C{n}> <urn:A>))");
        folder.write(&format!("part-{}.ofn", n * 7 % 200), text);
    }
    assert_eq!(folder.succeeds("classify --strict in.ofn").matches(" <urn:A>)").count(), 200);
}

#[test]
fn reduce_keeps_the_lowest_of_many_parents() {
    let parents = repeated(500, |n| format!("SubClassOf(:A :C{n}) SubClassOf(:A :D{n}) SubClassOf(:C{n} :D{n})"));
    let folder = Folder::with(&[("in.ofn", &document(&parents))]);
    folder.succeeds("reduce -i in.ofn -o out.ofn");
    let reduced = with_short_names(&folder.read("out.ofn"));
    assert_eq!(["SubClassOf(:A :C", "SubClassOf(:A :D"].map(|start| reduced.matches(start).count()), [500, 0]);
}

#[test]
fn a_long_chain_of_equivalences_is_explained_by_two_links() {
    let chain = repeated(1000, |n| format!("EquivalentClasses(:C{n} :C{})", n + 1));
    let run = Folder::with(&[("in.ofn", &document(&chain))]).run("reason -e asserted-only -i in.ofn -o out.ofn");
    assert!(run.code == 1 && run.err.contains("equivalent") && run.err.lines().count() < 50, "{}", run.err);
}
