//! OBO and OBO Graphs JSON as output.

use elkhorn::{Format, Loader, Ontology, Reasoner};
use serde_json::{Value, json};

use crate::constructs;
use crate::support::*;

fn obo_document(axioms: &str) -> Ontology {
    whole(format!(
        "Prefix(:=<http://purl.obolibrary.org/obo/>) Ontology(<http://purl.obolibrary.org/obo/x.owl> {axioms})"
    ))
    .unwrap()
}

#[test]
fn a_file_in_robots_order_comes_back_line_for_line() {
    let ontology = Loader::new().annotations(elkhorn::Annotations::All).load([example("bikes/bike-edit.obo")]).unwrap();
    assert_eq!(written(&ontology, Format::Obo), example_text("bikes/bike-edit.obo"));
}

#[test]
fn lines_that_differ_only_in_a_qualifier_come_in_robots_order() {
    let source = r#"Annotation(<http://www.geneontology.org/formats/oboInOwl#source> "ORCH:handbook")"#;
    let pair = |i: usize| {
        let rest = format!(":X_{i:07} ObjectSomeValuesFrom(:RO_0002202 :X_{:07}))", (i + 1) % 6);
        format!("SubClassOf({rest} SubClassOf({source} {rest}")
    };
    let text = written(&obo_document(&(0..6).map(pair).collect::<String>()), Format::Obo);
    let qualified: Vec<bool> =
        text.lines().filter(|line| line.starts_with("relationship:")).map(|line| line.ends_with('}')).collect();
    // As ROBOT 1.9.10 writes this ontology.
    assert_eq!(qualified, [true, false].repeat(6));
}

#[test]
fn reading_and_writing_back_loses_nothing() {
    let original = whole(example_text("plants.obo")).unwrap();
    let (before, after) = (lines(&original), lines(&whole(written(&original, Format::Obo)).unwrap()));
    let lost: Vec<&String> = before.difference(&after).filter(|line| !line.contains("OBOFormatVersion")).collect();
    assert!(lost.is_empty(), "{lost:#?}");
}

#[test]
fn the_logic_of_any_ontology_survives_and_gains_nothing() {
    for seed in 0..12 {
        let text =
            constructs::ontology(seed, 1).functional.replace("http://example.org/random#", "http://example.org/r/");
        let original = with_labels(&text.replace("(b),c", "")).unwrap();
        let (mut bytes, mut options) = (Vec::new(), elkhorn::OboOptions::default());
        options.exact_ids = true;
        original.write(&mut bytes, options).unwrap();
        let again = with_labels(&String::from_utf8(bytes).unwrap()).unwrap();
        let logic =
            |ontology| lines(ontology).into_iter().filter(|line| !line.starts_with("Decl") && !line.starts_with("Ont"));
        let (before, after): (Vec<String>, Vec<String>) = (logic(&original).collect(), logic(&again).collect());
        let lost: Vec<&String> =
            before.iter().filter(|line| !after.contains(line) && !line.contains("ObjectIntersectionOf")).collect();
        assert!(lost.is_empty(), "seed {seed}: {lost:#?}");
        for gained in after.iter().filter(|line| !before.contains(line)) {
            assert_ne!(Reasoner::new(&original).entails(gained).unwrap(), elkhorn::Answer::No, "seed {seed}: {gained}");
        }
    }
}

#[test]
fn text_stays_text() {
    let text = "a ! b {c=\\\"d\\\"} [e], \\\\ f\n[Term]\nid: X:9";
    let properties =
        ["rdfs:label", "rdfs:comment", ":IAO_0000115", "<http://www.geneontology.org/formats/oboInOwl#hasDbXref>"];
    let assertions = properties.map(|property| format!("AnnotationAssertion({property} :X_1 \"{text}\")")).concat();
    let original = obo_document(&format!("Declaration(Class(:X_1)) SubClassOf(:X_2 :X_1) {assertions}"));
    let again = whole(written(&original, Format::Obo)).unwrap();
    assert_eq!(written(&again, Format::Functional).matches(text).count(), 4);
    assert_eq!(again.logical_axiom_count(), 1);
}

#[test]
fn two_definitions_and_two_iris_with_one_id_stay_two() {
    let definitions = "EquivalentClasses(:X_1 ObjectIntersectionOf(:X_2 :X_3)) EquivalentClasses(:X_1 ObjectIntersectionOf(:X_4 :X_5))";
    let clash = "SubClassOf(<urn:a#N> :X_2) SubClassOf(<urn:b#N> :X_3)";
    let again = whole(written(&obo_document(&[definitions, clash].concat()), Format::Obo)).unwrap();
    let reasoner = Reasoner::new(&again);
    assert_eq!(reasoner.entails("X:2 and X:3 SubClassOf X:4").unwrap(), elkhorn::Answer::Yes);
    assert!(reasoner.query("X:1").unwrap().subclasses().is_empty());
}

#[test]
fn two_comments_fail_unless_cleaned_or_unchecked() {
    let comments = "Declaration(Class(:X_1)) AnnotationAssertion(rdfs:comment :X_1 \"b\") AnnotationAssertion(rdfs:comment :X_1 \"a\"@de)";
    let folder = Folder::with(&[("in.ofn", &written(&obo_document(comments), Format::Functional))]);
    folder.fails("convert -i in.ofn -o out.obo", 2, "one comment for X:1");
    for (options, lines) in
        [("--check false", "a\ncomment: b\n"), ("--clean-obo strict", "b\n"), ("--clean-obo merge-comments", "a b\n")]
    {
        folder.succeeds(&format!("convert -i in.ofn {options} -o out.obo"));
        assert!(folder.read("out.obo").ends_with(&format!("id: X:1\ncomment: {lines}\n")), "{options}");
    }
}

#[test]
fn a_classification_as_obo_reads_back_the_same() {
    let folder = Folder::with(&[("heart.ofn", &example_text("heart.ofn"))]);
    folder.succeeds("classify heart.ofn -o out.obo");
    assert_eq!(folder.succeeds("classify out.obo --format tsv"), folder.succeeds("classify heart.ofn --format tsv"));
}

#[test]
fn a_graph_has_nodes_edges_and_only_whole_definitions() {
    let ontology = obo_document(
        "SubClassOf(:X_1 ObjectSomeValuesFrom(:R_1 :X_2)) AnnotationAssertion(rdfs:label :X_1 \"one \\\"1\\\"\")
        EquivalentClasses(:X_3 ObjectIntersectionOf(:X_1 ObjectSomeValuesFrom(:R_1 :X_2)))
        EquivalentClasses(:X_4 ObjectIntersectionOf(:X_1 ObjectSomeValuesFrom(:R_1 ObjectSomeValuesFrom(:R_1 :X_2))))",
    );
    let found: Value =
        serde_json::from_str(&written(&ontology, Format::Json).replace("http://purl.obolibrary.org/obo/", "")).unwrap();
    let definition = json!({"definedClassId": "X_3", "genusIds": ["X_1"], "restrictions": [{"propertyId": "R_1", "fillerId": "X_2"}]});
    let graph = json!({
        "id": "x.owl",
        "nodes": [{"id": "X_1", "lbl": "one \"1\"", "type": "CLASS"}],
        "edges": [{"sub": "X_1", "pred": "R_1", "obj": "X_2"}],
        "logicalDefinitionAxioms": [definition],
    });
    assert_eq!(found, json!({"graphs": [graph]}));
}
