use elkhorn::{Format, Reasoner};

use crate::support::*;

const FORMATS: [Format; 4] = [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle];

#[test]
fn every_construct_survives_every_format() {
    for name in ["every-construct.ofn", "plants.obo"] {
        let original = whole(example_text(name)).unwrap();
        for format in FORMATS {
            let again = whole(written(&original, format)).unwrap_or_else(|error| panic!("{format:?}: {error}"));
            let (before, after) = (lines(&original), lines(&again));
            assert!(before == after, "{format:?}: {:#?}", before.symmetric_difference(&after).collect::<Vec<_>>());
            assert!(
                Reasoner::new(&again).report().unused().iter().all(|unused| unused.kind != "RDF triple"),
                "{format:?}"
            );
        }
    }
}

#[test]
fn long_lists_and_odd_node_ids_survive_two_round_trips() {
    let literals: String = (0..5000).map(|n| format!("\"{n}\" ")).collect();
    let axioms = format!("DataPropertyRange(:p DataOneOf({literals})) ObjectPropertyAssertion(:r _:a_b _:1.x)");
    let original = whole(document(&axioms)).unwrap();
    for format in FORMATS {
        let once = whole(written(&original, format)).unwrap();
        assert!(lines(&whole(written(&once, format)).unwrap()) == lines(&original), "{format:?}");
    }
}

#[test]
fn the_order_of_axioms_does_not_change_the_bytes() {
    let axioms = [
        "DisjointClasses(:C :A :B)",
        "SubClassOf(Annotation(:p \"x\") :A ObjectUnionOf(:C :B))",
        "SubClassOf(ObjectHasSelf(:r) :B)",
    ];
    let reversed = [axioms[2], "SubClassOf(Annotation(:p \"x\") :A ObjectUnionOf(:B :C))", "DisjointClasses(:B :C :A)"];
    for format in FORMATS {
        let [a, b] = [axioms, reversed].map(|axioms| written(&whole(document(&axioms.concat())).unwrap(), format));
        assert_eq!(a, b);
    }
}

#[test]
fn what_xml_cannot_hold_is_refused_by_name() {
    let refusal =
        |axiom: &str, format| whole(document(axiom)).unwrap().write(&mut Vec::new(), format).unwrap_err().to_string();
    assert!(refusal("AnnotationAssertion(rdfs:label :A \"bell \u{7}\")", Format::OwlXml).contains("control character"));
    assert!(refusal("ObjectPropertyAssertion(:123 :a :b)", Format::RdfXml).contains("http://example.org/123"));
}

#[test]
fn an_odd_iri_is_encoded_and_cannot_break_out() {
    let ontology = whole("format-version: 1.2\n[Term]\nid: http://example.org/a>\"b\n").unwrap();
    for format in FORMATS {
        assert!(
            lines(&whole(written(&ontology, format)).unwrap())
                .contains("Declaration(Class(<http://example.org/a%3E%22b>))"),
            "{format:?}"
        );
    }
}

#[test]
fn node_ids_that_differ_stay_different() {
    let ids = ["_:a.b", "_:a_b", "_:a_2Eb", "_:a_2e_b", "_:1", "_:_1", "_:b1"];
    let original = whole(document(&ids.map(|id| format!("ClassAssertion(:A {id})")).join(" "))).unwrap();
    for format in FORMATS {
        let again = written(&whole(written(&original, format)).unwrap(), Format::Functional);
        assert_eq!(again.lines().filter(|line| line.starts_with("ClassAssertion")).count(), ids.len(), "{format:?}");
    }
}

#[test]
fn graphviz_gets_a_long_label_in_pieces() {
    let axioms = format!("SubClassOf(:A :B) AnnotationAssertion(rdfs:label :A \"{}\")", "x".repeat(40_000));
    let dot = Folder::with(&[("a.ofn", &document(&axioms))]).succeeds("classify a.ofn --format dot");
    assert!(dot.len() > 40_000 && dot.split('"').all(|piece| piece.len() < 16_000));
}
