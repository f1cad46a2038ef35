//! Hard axioms and edits cost only what they can bear on, and the answers are those of the whole way.

use elkhorn::{Format, Logic, Reasoner};
use fastrand::Rng;

use crate::knowledge::watched;
use crate::shortcuts::NEEDS_A_PROOF;
use crate::support::*;

const CLASSES: usize = 24;

/// `A` is a class, `B` a lower-numbered one, so that an axiom bears on only a part, and `r` a property.
const SHAPES: [&str; 20] = [
    "SubClassOf(A B)",
    "SubClassOf(A B)",
    "SubClassOf(A B)",
    "SubClassOf(A ObjectSomeValuesFrom(r B))",
    "SubClassOf(A ObjectSomeValuesFrom(r B))",
    "SubClassOf(B ObjectSomeValuesFrom(r A))",
    "EquivalentClasses(A ObjectIntersectionOf(B ObjectSomeValuesFrom(r B)))",
    "EquivalentClasses(A ObjectIntersectionOf(B ObjectSomeValuesFrom(r B)))",
    "EquivalentClasses(A B)",
    "EquivalentClasses(A ObjectUnionOf(B B))",
    "SubClassOf(A ObjectUnionOf(B B))",
    "SubClassOf(A ObjectAllValuesFrom(r B))",
    "SubClassOf(A ObjectMaxCardinality(1 r))",
    "SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(r) A) B)",
    "DisjointClasses(A B B)",
    "SubClassOf(A :New)",
    "InverseObjectProperties(r r)",
    "ObjectPropertyRange(r B)",
    "SubClassOf(owl:Thing :C0)",
    "ClassAssertion(:C1 :a)",
];

fn draw(rng: &mut Rng, shape: &str) -> String {
    let own = rng.usize(1..CLASSES);
    let word = |word: &str| {
        let (name, end) = word.split_at(word.len() - 1);
        match name {
            "A" => format!(":C{own}{end}"),
            "B" => format!(":C{}{end}", rng.usize(..own)),
            "r" => format!(":r{}{end}", rng.usize(..4)),
            _ => word.to_string(),
        }
    };
    shape.split_inclusive([' ', '(', ')']).map(word).collect()
}

fn draw_axiom(rng: &mut Rng) -> String {
    let shape = SHAPES[rng.usize(..SHAPES.len())];
    draw(rng, shape)
}

fn declarations() -> String {
    let classes = (0..CLASSES).map(|n| format!("Declaration(Class(:C{n}))"));
    classes.chain((0..4).map(|n| format!("Declaration(ObjectProperty(:r{n}))"))).collect()
}

/// Nothing here needs the individuals' types, which would build the whole index.
fn answers(reasoner: &Reasoner, seed: u64) -> String {
    let (rng, mut bytes) = (&mut Rng::with_seed(seed), Vec::new());
    let taxonomy = reasoner.classify().unwrap();
    taxonomy.write(&mut bytes, Format::Functional).unwrap();
    let mut text = format!("{}{}\n", String::from_utf8(bytes).unwrap(), taxonomy.report().is_complete());
    for shape in ["SubClassOf(A B)", "SubClassOf(A ObjectSomeValuesFrom(r B))", "DisjointClasses(A B)"] {
        text += &format!("{:?}\n", *reasoner.entails(&draw(rng, shape)).unwrap());
    }
    for shape in ["ObjectSomeValuesFrom(r B)", "ObjectIntersectionOf(B ObjectSomeValuesFrom(r B))"] {
        if let Ok(found) = reasoner.query(&draw(rng, shape)) {
            text += &format!("{:?}\n", [found.subclasses(), found.superclasses(), found.instances()]);
        }
    }
    text
}

#[test]
fn a_search_of_a_part_gives_what_one_of_the_whole_gives() {
    for seed in 0..seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let text = declarations() + &(0..20).map(|_| draw_axiom(rng) + "\n").collect::<String>();
        let names = "Declaration(Class(:Left)) Declaration(Class(:Right)) Declaration(NamedIndividual(:unrelated))";
        let [part, whole] = [names, NEEDS_A_PROOF].map(|more| {
            let reasoner = reasoner(&ontology(&format!("{text} {more}")), Logic::Dl);
            answers(&reasoner, seed)
        });
        assert_eq!(part, whole, "seed {seed}:\n{text}");
    }
}

#[test]
fn edits_that_are_followed_in_a_module_give_what_a_fresh_load_gives() {
    let (mut steps, mut followed) = (0, 0);
    for seed in 0..seeds(20) {
        let rng = &mut Rng::with_seed(seed);
        let mut axioms: Vec<String> = (0..16).map(|_| draw_axiom(rng)).collect();
        let (options, phases) = watched();
        let mut reasoner = Reasoner::with_options(&ontology(&(declarations() + &axioms.join("\n"))), options);
        reasoner.classify().unwrap();
        for step in 0..40 {
            if rng.usize(..36) < axioms.len() {
                let axiom = axioms.swap_remove(rng.usize(..axioms.len()));
                reasoner.edit().remove(&axiom).unwrap();
                axioms
                    .retain(|other| other.len() != axiom.len() || lines(&ontology(other)) != lines(&ontology(&axiom)));
            } else {
                axioms.push(draw_axiom(rng));
                reasoner.edit().add(&axioms[axioms.len() - 1]).unwrap();
            }
            phases.lock().unwrap().clear();
            let ours = answers(&reasoner, step);
            steps += 1;
            followed += usize::from(phases.lock().unwrap().starts_with(&["edit", "taxonomy"]));
            let fresh = Reasoner::new(&ontology(&(declarations() + &axioms.join("\n"))));
            assert_eq!(ours, answers(&fresh, step), "seed {seed}, step {step}:\n{}", axioms.join("\n"));
        }
    }
    assert!(followed * 2 > steps, "only {followed} of {steps} edits were followed");
}

#[test]
fn a_lemma_goes_with_the_axiom_that_it_rested_on() {
    let axioms = "SubClassOf(:Wing ObjectUnionOf(:Arm :Leg)) DisjointClasses(:Wing :Leg) SubClassOf(:LeftWing :Wing)";
    let mut reasoner = Reasoner::new(&ontology(axioms));
    assert_eq!(reasoner.query("Arm").unwrap().subclasses().len(), 2);
    reasoner.edit().remove("DisjointClasses(:Wing :Leg)").unwrap();
    assert!(reasoner.query("Arm").unwrap().subclasses().is_empty());
}
