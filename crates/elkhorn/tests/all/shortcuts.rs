//! Shapes aimed at each shortcut of the engine, held against the checker of models and the naive reference.

use std::collections::BTreeSet;

use elkhorn::{Logic, Options, Relating};
use fastrand::Rng;

use crate::properties::subsumptions_among;
use crate::support::*;

const CLASSES: usize = 10;

/// An axiom that only the search takes, and about an individual, so that the checker must vouch for the whole hierarchy.
pub const NEEDS_A_PROOF: &str = "ClassAssertion(ObjectUnionOf(:Left :Right) :unrelated)";

/// With the top property, the Horn rules give each successor everything.
const PASSES_EVERYTHING: &str = "SubClassOf(ObjectSomeValuesFrom(owl:topObjectProperty :Left) :Right)";

const ROLE_BOXES: [&str; 4] = [
    "TransitiveObjectProperty(:p)",
    "TransitiveObjectProperty(:p) SubObjectPropertyOf(:q :p)",
    "TransitiveObjectProperty(:p) SubObjectPropertyOf(ObjectPropertyChain(:p :q) :q)
     SubObjectPropertyOf(ObjectPropertyChain(:q :p) :q)",
    "TransitiveObjectProperty(:p) FunctionalObjectProperty(:q) InverseObjectProperties(:q :back)",
];

/// Each is a few axioms, in which A, B, C and D stand for classes and r and s for properties.
const SHAPES: [&str; 13] = [
    // A link that covers another, in a cycle; a filler that is composed along the link that it covers.
    "SubClassOf(A ObjectSomeValuesFrom(r A)) SubClassOf(A ObjectSomeValuesFrom(r ObjectSomeValuesFrom(r B)))
     SubClassOf(ObjectSomeValuesFrom(r B) C)",
    "EquivalentClasses(B ObjectSomeValuesFrom(r C)) SubClassOf(A B) SubClassOf(A ObjectSomeValuesFrom(r A))
     SubClassOf(A ObjectSomeValuesFrom(r B))",
    "SubClassOf(A ObjectSomeValuesFrom(r B)) SubClassOf(B ObjectSomeValuesFrom(s A))",
    // A gift that comes back, from a successor that is behind such a link.
    "SubClassOf(A ObjectSomeValuesFrom(r A)) SubClassOf(A ObjectSomeValuesFrom(r ObjectSomeValuesFrom(r B)))
     SubClassOf(ObjectSomeValuesFrom(r B) :Z) SubClassOf(ObjectSomeValuesFrom(r :M) D) SubClassOf(C A)
     SubClassOf(ObjectIntersectionOf(B ObjectSomeValuesFrom(ObjectInverseOf(r) C)) :M)",
    // A gift that comes back.
    "SubClassOf(ObjectIntersectionOf(B ObjectSomeValuesFrom(ObjectInverseOf(r) A)) C) SubClassOf(ObjectSomeValuesFrom(r C) D)",
    "SubClassOf(A ObjectAllValuesFrom(r B)) EquivalentClasses(C ObjectSomeValuesFrom(s ObjectIntersectionOf(B D)))",
    // A gift that brings a link.
    "SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(r) A) ObjectSomeValuesFrom(s B))",
    // Names and definitions that share an id.
    "SubClassOf(A B) SubClassOf(B A) EquivalentClasses(C ObjectSomeValuesFrom(r A)) EquivalentClasses(D ObjectSomeValuesFrom(r B))",
    "EquivalentClasses(A ObjectIntersectionOf(B ObjectSomeValuesFrom(r C)))",
    // A largest parent, leaves and pendants.
    "SubClassOf(A B) SubClassOf(B C)",
    "SubClassOf(A B) SubClassOf(A C) SubClassOf(ObjectIntersectionOf(B C) D)",
    // Fillers that are expressions, with a range.
    "SubClassOf(A ObjectSomeValuesFrom(r ObjectIntersectionOf(B ObjectSomeValuesFrom(s C)))) ObjectPropertyRange(:q D)",
    // A conjunction that is cut in threes.
    "SubClassOf(ObjectIntersectionOf(A B C ObjectSomeValuesFrom(r D)) ObjectSomeValuesFrom(s A))",
];

fn random_text(seed: u64, keeps: impl Fn(&str) -> bool) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut text: String = (0..CLASSES).map(|n| format!("Declaration(Class(:C{n}))\n")).collect();
    let role_boxes: Vec<&str> = ROLE_BOXES.into_iter().filter(|axioms| keeps(axioms)).collect();
    let shapes: Vec<&str> = SHAPES.into_iter().filter(|axioms| keeps(axioms)).collect();
    text += role_boxes[rng.usize(..role_boxes.len())];
    for _ in 0..rng.usize(4..9) {
        let classes = [(); 4].map(|()| format!(":C{}", rng.usize(..CLASSES)));
        let roles = [(); 2].map(|()| [":p", ":p", ":q"][rng.usize(..3)]);
        text.push('\n');
        for word in shapes[rng.usize(..shapes.len())].split_inclusive([' ', '(', ')']) {
            let (name, end) = word.split_at(word.len() - 1);
            text += match name {
                "A" | "B" | "C" | "D" => &classes[usize::from(name.as_bytes()[0] - b'A')],
                "r" | "s" => roles[usize::from(name == "s")],
                _ => name,
            };
            text += end;
        }
    }
    text
}

#[test]
fn the_horn_rules_find_what_the_checker_proves() {
    let mut beyond_el = 0;
    for seed in 0..seeds(600) {
        let text = random_text(seed, |_| true);
        let (plain, with_cases) = (ontology(&text), ontology(&format!("{text} {NEEDS_A_PROOF}")));
        let dl = reasoner(&with_cases, Logic::Dl);
        let proven = subsumptions_among(&dl.classify().unwrap(), "", CLASSES);
        assert!(dl.report().is_complete(), "seed {seed}:\n{text}");
        let [el, horn] = [Logic::El, Logic::Horn]
            .map(|logic| subsumptions_among(&reasoner(&plain, logic).classify().unwrap(), "", CLASSES));
        assert_eq!(horn, proven, "seed {seed}:\n{text}");
        beyond_el += usize::from(el != horn);
    }
    assert!(beyond_el > 100, "only {beyond_el} ontologies needed the Horn rules");
}

#[test]
fn a_successor_that_asks_misses_nothing() {
    for seed in 0..seeds(600) {
        let mut text = random_text(seed, |_| true);
        // With these, each existential can be composed too.
        for (n, role) in (0..CLASSES).flat_map(|n| [(n, "p"), (n, "q")]).filter(|_| seed % 2 == 1) {
            text += &format!(" SubClassOf(ObjectSomeValuesFrom(:{role} :C{n}) :Has{role}{n})");
        }
        text += " SubClassOf(:Left :Right)";
        let [asking, given_all] = ["", PASSES_EVERYTHING]
            .map(|more| classified(&ontology(&format!("{text} {more}")), Options::new().logic(Logic::Horn).threads(1)));
        assert_eq!(asking, given_all, "seed {seed}:\n{text}");
    }
}

#[test]
fn a_state_comes_back_up_along_another_role_of_a_merged_edge() {
    for limit in ["FunctionalObjectProperty(:f)", "SubClassOf(:C0 ObjectMaxCardinality(1 :f :C2))"] {
        for (logic, more) in [(Logic::Horn, ""), (Logic::Dl, NEEDS_A_PROOF)] {
            let text = format!(
                "SubObjectPropertyOf(:p :f) SubObjectPropertyOf(:q :f) {limit} {more}
                 SubObjectPropertyOf(ObjectPropertyChain(:p ObjectInverseOf(:q)) :u)
                 SubClassOf(:C0 ObjectSomeValuesFrom(:p :C2)) SubClassOf(:C0 ObjectSomeValuesFrom(:q :C2))
                 SubClassOf(ObjectSomeValuesFrom(:u :C0) :C1)"
            );
            let edge = format!("SubClassOf(<{NAMESPACE}C0> <{NAMESPACE}C1>)");
            assert!(classified(&ontology(&text), Options::new().logic(logic)).contains(&edge), "{text}");
        }
    }
}

/// A walk leaves out the links that others serve for, and a question does not.
#[test]
fn relations_lose_no_row_to_a_cover() {
    let is_el =
        |axioms: &str| !axioms.contains("Inverse") && !axioms.contains("AllValues") && !axioms.contains("Range");
    for seed in 0..seeds(300) {
        let logic = if seed % 3 == 0 { Logic::Horn } else { Logic::El };
        let text =
            random_text(seed, |axioms| logic == Logic::Horn || is_el(axioms)) + " Declaration(ObjectProperty(:q))";
        let ontology = ontology(&text);
        let reasoner = reasoner(&ontology, logic);
        let mut wanted = Relating::default();
        wanted.properties = Some(vec!["p".into(), "q".into()]);
        let relations = reasoner.class_relations(&wanted).unwrap();
        let rows: BTreeSet<String> = relations
            .rows()
            .filter(|row| local(row.object).starts_with('C'))
            .map(|row| [row.subject, row.property, row.object].map(local).join(" "))
            .collect();
        let all = (0..CLASSES * CLASSES).flat_map(|n| ["p", "q"].map(|role| (n / CLASSES, role, n % CLASSES)));
        let questions: Vec<String> =
            all.clone().map(|(a, r, b)| format!("SubClassOf(:C{a} ObjectSomeValuesFrom(:{r} :C{b}))")).collect();
        let entailed = all.zip(reasoner.entails_each(&questions).unwrap());
        let expected = entailed
            .filter(|&(_, answer)| answer == elkhorn::Answer::Yes)
            .map(|((a, r, b), _)| format!("C{a} {r} C{b}"));
        assert_eq!(rows, expected.collect(), "seed {seed}:\n{text}");
    }
}
