use std::collections::BTreeSet;

use elkhorn::{Answer, Logic, Reasoner};

use crate::random::{self, CLASSES, Generator};
use crate::support::*;

#[test]
fn each_justification_entails_its_goal_and_no_part_of_it_does() {
    let mut checked = 0;
    for seed in 0..120 {
        let (logic, more) = if seed % 2 == 0 {
            (Logic::El, "")
        } else {
            (Logic::Horn, "InverseObjectProperties(:r1 :r2) FunctionalObjectProperty(:r0)")
        };
        let text = random::text(&Generator::new(seed, logic == Logic::El).axioms()) + more;
        let goal = format!("SubClassOf(:C{} :C{})", seed as usize % CLASSES, (seed as usize + 1) % CLASSES);
        let ontology = ontology(&text);
        let explanations = reasoner(&ontology, logic).explain(&goal, 3).unwrap();
        assert_eq!(explanations.is_empty(), ask(logic, &text, &goal) != Answer::Yes, "seed {seed}");
        for explanation in explanations {
            let axioms: Vec<String> = explanation.steps().map(|step| step.axiom).collect();
            assert_eq!(ask(logic, &axioms.concat(), &goal), Answer::Yes, "seed {seed}");
            for left_out in 0..axioms.len() {
                assert_ne!(
                    ask(logic, &[&axioms[..left_out], &axioms[left_out + 1..]].concat().concat(), &goal),
                    Answer::Yes,
                    "seed {seed}"
                );
            }
            checked += 1;
        }
    }
    assert!(checked > 30);
}

#[test]
fn all_justifications_are_found() {
    let ontology = ontology(
        "SubClassOf(:A :B) SubClassOf(:B :D) SubClassOf(:A :C) SubClassOf(:C :D) SubClassOf(:B :C) SubClassOf(:D :E)",
    );
    let explanations = Reasoner::new(&ontology).explain("A SubClassOf D", usize::MAX).unwrap();
    let found: BTreeSet<String> = explanations
        .iter()
        .map(|e| e.steps().map(|step| step.text.replace(" SubClassOf ", "")).collect::<Vec<_>>().join(" "))
        .collect();
    assert!(explanations[0].to_string().starts_with("  A SubClassOf B"));
    assert_eq!(found, ["AB BD", "AC CD", "AB BC CD"].map(String::from).into());
}

const INCOHERENT: &str = r#"
    AnnotationAssertion(rdfs:label :Root "the *root* <b>")
    DisjointClasses(:A :B) SubClassOf(:Root :A) SubClassOf(:Root :B)
    SubClassOf(:Child :Root) SubClassOf(:Owner ObjectSomeValuesFrom(:r :Child))"#;

#[test]
fn root_causes_are_explained_and_the_rest_counted() {
    let folder = Folder::with(&[("in.ofn", &document(INCOHERENT))]);
    let run = folder.run("explain --unsatisfiable in.ofn");
    assert_eq!(run.code, 1, "as for check");
    let text = run.out;
    assert!(
        text.starts_with("'the *root* <b>' SubClassOf Nothing\n") && text.contains("A DisjointWith B  [in.ofn]"),
        "{text}"
    );
    assert!(text.ends_with("follow from these: 2\n") && !text.contains("Owner"), "{text}");
    let json: serde_json::Value =
        serde_json::from_str(&folder.run("explain in.ofn --unsatisfiable --format json").out).unwrap();
    assert_eq!(json["conclusions"][0]["justifications"][0].as_array().unwrap().len(), 3);
}

#[test]
fn the_line_of_the_ontology_development_kit_writes_markdown() {
    let folder = Folder::with(&[("in.ofn", &document(INCOHERENT))]);
    folder.succeeds("explain -i in.ofn -M unsatisfiability --unsatisfiable random:10 --explanation why.md");
    let markdown = folder.read("why.md");
    assert!(
        markdown.starts_with(r"## [the \*root\* \<b\>](http://example.org/Root)")
            && markdown.matches("## ").count() == 3,
        "{markdown}"
    );
    folder.fails(r#"explain in.ofn --axiom "A SubClassOf B""#, 1, "does not follow");
    folder.fails("explain in.ofn --inconsistency", 1, "does not follow");
}
