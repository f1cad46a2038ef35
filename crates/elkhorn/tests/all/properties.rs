//! The engine against the naive reference, on seeded random ontologies.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use elkhorn::{Answer, Logic, Node, NormalForm, Options, Reasoner, Taxonomy};

use crate::random::{self, Axiom, CLASSES, Class, Generator, INDIVIDUALS};
use crate::reference::Reference;
use crate::support::*;

fn iri(name: impl std::fmt::Display) -> String {
    format!("{NAMESPACE}{name}")
}

fn is_below(taxonomy: &Taxonomy, sub: Node, sup: Node) -> bool {
    sub == taxonomy.bottom() || sub == sup || sub.ancestors().any(|above| above == sup)
}

/// The subsumptions between the generator's classes, where the last stands for ⊥.
fn subsumptions(taxonomy: &Taxonomy) -> BTreeSet<(usize, usize)> {
    subsumptions_among(taxonomy, "", CLASSES)
}

pub fn subsumptions_among(taxonomy: &Taxonomy, prefix: &str, count: usize) -> BTreeSet<(usize, usize)> {
    let nodes: Vec<Node> =
        (0..=count).map(|n| taxonomy.node(&iri(format!("{prefix}C{n}"))).unwrap_or(taxonomy.bottom())).collect();
    let node = |n: usize| nodes[n];
    let pairs = (0..count).flat_map(|sub| (0..=count).map(move |sup| (sub, sup)));
    pairs.filter(|&(sub, sup)| is_below(taxonomy, node(sub), node(sup))).collect()
}

fn expected(reference: &Reference) -> BTreeSet<(usize, usize)> {
    let class = |n| if n < CLASSES { Class::Named(n) } else { Class::Nothing };
    let pairs = (0..CLASSES).flat_map(|sub| (0..=CLASSES).map(move |sup| (sub, sup)));
    pairs.filter(|&(sub, sup)| reference.is_below(&class(sub), &class(sup))).collect()
}

#[test]
fn classification_agrees_with_the_reference() {
    for seed in 0..400 {
        let axioms = Generator::new(seed, false).axioms();
        let text = random::text(&axioms);
        let ontology = ontology(&text);
        let taxonomy = Reasoner::new(&ontology).classify().unwrap();
        assert_eq!(subsumptions(&taxonomy), expected(&Reference::new(&axioms, &[])), "seed {seed}:\n{text}");
        for node in taxonomy.nodes() {
            assert!(
                !node.parents().any(|a| node.parents().any(|b| a != b && is_below(&taxonomy, a, b))),
                "seed {seed}"
            );
        }
    }
}

/// The parts share only their properties, and their axioms are shuffled, so that workers meet in each part.
#[test]
fn concurrent_waves_agree_with_the_reference() {
    const KINDS: usize = 100;
    const PARTS: usize = 30_000;
    let roles = [Axiom::Chain(vec![0], 1), Axiom::Chain(vec![1, 1], 1), Axiom::Chain(vec![2, 1], 2)];
    let kind = |seed| {
        let mut axioms = Generator::new(seed as u64, false).axioms();
        axioms.retain(|axiom| {
            matches!(axiom, Axiom::Sub(..) | Axiom::Equivalent(..) | Axiom::Disjoint(_))
                && !axiom.to_string().contains("Thing")
        });
        let expected = expected(&Reference::new(&[&axioms[..], &roles].concat(), &[]));
        let declarations = (0..CLASSES).map(|n| format!("Declaration(Class(:C{n}))"));
        (axioms.iter().map(Axiom::to_string).chain(declarations).collect::<Vec<_>>(), expected)
    };
    let kinds: Vec<_> = (0..KINDS).map(kind).collect();
    let part = |part: usize| kinds[part % KINDS].0.iter().map(move |line| line.replace(":C", &format!(":P{part}C")));
    let mut lines: Vec<String> = (0..PARTS).flat_map(part).chain(roles.iter().map(Axiom::to_string)).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut lines);
    let ontology = ontology(&lines.join("\n"));
    for threads in [2, 8] {
        let done = Arc::new(Mutex::new(Vec::new()));
        let waves = done.clone();
        let options = Options::new().threads(threads).progress(move |done, _| waves.lock().unwrap().push(done));
        let taxonomy = Reasoner::with_options(&ontology, options).classify().unwrap();
        let waves_after_a_rest = done.lock().unwrap().iter().filter(|&&done| done > 1 << 17).count();
        // Waves double in size, so the first to pass 65,536 roots ends just below this.
        assert!(waves_after_a_rest > 0, "the scheduler must rest, and then go on");
        for part in 0..PARTS {
            assert_eq!(
                subsumptions_among(&taxonomy, &format!("P{part}"), CLASSES),
                kinds[part % KINDS].1,
                "part {part}"
            );
        }
    }
}

#[test]
fn types_and_relations_agree_with_the_reference() {
    for seed in 0..200 {
        let axioms = Generator::new(seed, false).axioms();
        let (reference, ontology) = (Reference::new(&axioms, &[]), ontology(&random::text(&axioms)));
        let reasoner = Reasoner::new(&ontology);
        assert_eq!(reasoner.is_consistent().unwrap() != elkhorn::Answer::No, reference.is_consistent(), "seed {seed}");
        if !reference.is_consistent() {
            continue;
        }
        let realization = reasoner.realize().unwrap();
        for (a, class) in (0..INDIVIDUALS).flat_map(|a| (0..CLASSES).map(move |class| (a, class))) {
            let mut types = realization.individual(&iri(format!("i{a}"))).unwrap().types().flat_map(Node::members);
            let expected = reference.is_below(&Class::Nominal(a), &Class::Named(class));
            assert_eq!(types.any(|member| member == iri(format!("C{class}"))), expected, "seed {seed}");
        }
        let expected = reference.links.iter().filter_map(|link| match link {
            (Class::Nominal(a), role, Class::Nominal(b)) => {
                Some([format!("i{a}"), format!("r{role}"), format!("i{b}")])
            }
            _ => None,
        });
        let relations = reasoner.relations().unwrap().into_iter().map(|r| [r.subject, r.property, r.object].map(local));
        assert_eq!(relations.collect::<BTreeSet<_>>(), expected.collect(), "seed {seed}");
    }
}

#[test]
fn queries_and_entailments_agree_with_the_reference() {
    for seed in 0..200 {
        let mut generator = Generator::new(seed, false);
        let (axioms, queries) = (generator.axioms(), [2, 2, 3].map(|depth| generator.class(depth)));
        let (reference, ontology) = (Reference::new(&axioms, &queries), ontology(&random::text(&axioms)));
        let reasoner = Reasoner::new(&ontology);
        // A classification takes over the saturation of a check.
        if seed % 2 == 0 {
            assert_eq!(
                reasoner.check().unwrap().consistent != elkhorn::Answer::No,
                reference.is_consistent(),
                "seed {seed}"
            );
        }
        let answer = if reference.is_below(&queries[2], &queries[0]) { Answer::Yes } else { Answer::No };
        assert_eq!(
            reasoner.entails(&format!("SubClassOf({} {})", queries[2], queries[0])).unwrap(),
            answer,
            "seed {seed}"
        );
        for query in queries.iter().filter(|_| reference.is_consistent()) {
            let matches = reasoner.query(&query.to_string()).unwrap();
            let classes = |below, above| -> Vec<String> {
                let fits = |class: Class| {
                    (reference.is_below(&class, query), reference.is_below(query, &class)) == (below, above)
                };
                (0..CLASSES).filter(|&n| fits(Class::Named(n))).map(|n| iri(format!("C{n}"))).collect()
            };
            let instances = (0..INDIVIDUALS)
                .filter(|&a| reference.is_below(&Class::Nominal(a), query))
                .map(|a| iri(format!("i{a}")));
            assert_eq!(matches.subclasses(), classes(true, false), "seed {seed}: {query}");
            assert_eq!(matches.superclasses(), classes(false, true), "seed {seed}: {query}");
            assert_eq!(matches.equivalents(), classes(true, true), "seed {seed}: {query}");
            assert_eq!(matches.instances(), instances.collect::<Vec<_>>(), "seed {seed}: {query}");
        }
    }
}

/// Many small ontologies, joined by existentials into one that is large enough for threads to meet.
fn large(seed: u64, more: &[&str]) -> Vec<String> {
    const PARTS: u64 = 150;
    let mut axioms = Vec::new();
    for part in 0..PARTS {
        let mut generator = Generator::new(seed * PARTS + part, false);
        let tbox = generator
            .axioms()
            .iter()
            .map(ToString::to_string)
            .filter(|text| !text.contains(":i") && !text.contains("owl:Thing"))
            .collect::<Vec<_>>();
        let regular = tbox.into_iter().filter(|text| !text.contains("Chain") && !text.contains("Disjoint"));
        let renamed = regular
            .chain(more.iter().map(ToString::to_string))
            .map(|text| text.replace(":C", &format!(":P{part}C")).replace(":r", &format!(":P{part}r")));
        axioms.extend(renamed);
        let other = generator.rng.u64(..PARTS);
        axioms.push(format!("SubClassOf(:P{part}C0 ObjectSomeValuesFrom(:next :P{other}C0))"));
        axioms.push(format!("SubClassOf(:P{part}C0 ObjectSomeValuesFrom(:next :P{}C0))", (part + 1) % PARTS));
        axioms.push(format!("SubClassOf(ObjectSomeValuesFrom(:next :P{other}C1) :P{part}C2)"));
    }
    axioms.push("TransitiveObjectProperty(:next)".into());
    axioms
}

#[test]
fn bytes_depend_neither_on_threads_nor_on_the_order_of_axioms() {
    let horn = ["InverseObjectProperties(:r0 :r1)", "FunctionalObjectProperty(:r2)"];
    let cases = ["SubClassOf(:C1 ObjectUnionOf(:C2 :C3))", "SubClassOf(ObjectAllValuesFrom(:r0 :C4) :C5)"];
    let logics = [(Logic::El, &horn[..0]), (Logic::Horn, &horn[..]), (Logic::Dl, &cases[..])];
    for (seed, (logic, more)) in (0..6).zip(logics.into_iter().cycle()) {
        let mut axioms = large(seed, more);
        let expected = classified(&ontology(&axioms.join("\n")), Options::new().logic(logic).threads(1));
        assert!(expected.matches("SubClassOf").count() > 200);
        for threads in [2, 8] {
            fastrand::Rng::with_seed(seed).shuffle(&mut axioms);
            assert!(
                classified(&ontology(&axioms.join("\n")), Options::new().logic(logic).threads(threads)) == expected,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn horn_never_infers_less() {
    for seed in 0..200 {
        let text = random::text(&Generator::new(seed, true).axioms());
        let ontology = ontology(
            &(text + "InverseObjectProperties(:r1 :r2) FunctionalObjectProperty(:r0) SymmetricObjectProperty(:r3)"),
        );
        let [el, horn] =
            [Logic::El, Logic::Horn].map(|logic| subsumptions(&reasoner(&ontology, logic).classify().unwrap()));
        assert!(el.is_subset(&horn), "seed {seed}");
    }
}

#[test]
fn horn_makes_no_extra_contexts_on_el_input() {
    let ontology = elkhorn::Ontology::load(example("heart.ofn")).unwrap();
    assert_eq!(
        classified(&ontology, Options::new().logic(Logic::Horn).max_contexts(0)),
        classified(&ontology, Options::new())
    );
}

#[test]
fn normal_forms_keep_the_subsumptions() {
    for seed in 0..200 {
        let axioms = Generator::new(seed, true).axioms();
        let original = ontology(&random::text(&axioms));
        let normalized = Reasoner::new(&original).normalize(NormalForm::El).unwrap();
        let [before, after] =
            [&original, &normalized].map(|ontology| subsumptions(&Reasoner::new(ontology).classify().unwrap()));
        assert_eq!(before, after, "seed {seed}");
        for line in lines(&normalized) {
            assert!(
                line.matches("ObjectSomeValuesFrom").count() + line.matches("ObjectIntersectionOf").count() <= 1,
                "seed {seed}: {line}"
            );
        }

        let kept = axioms
            .iter()
            .map(ToString::to_string)
            .filter(|text| !["Chain", ":i", "Self", "Disjoint"].iter().any(|word| text.contains(word)));
        let more = "SubObjectPropertyOf(ObjectInverseOf(:r0) :r1) FunctionalObjectProperty(:r1) InverseFunctionalObjectProperty(:r0)";
        let original = ontology(&(random::text(&[]) + &kept.collect::<String>() + more));
        let reduced = Reasoner::new(&original).normalize(NormalForm::Eli).unwrap();
        let [before, after] =
            [&original, &reduced].map(|ontology| subsumptions(&reasoner(ontology, Logic::Horn).classify().unwrap()));
        assert_eq!(before, after, "seed {seed}");
        assert!(
            lines(&reduced).iter().all(|line| !line.contains("ObjectProperty(") || line.starts_with("Declaration")),
            "seed {seed}"
        );
    }
}
