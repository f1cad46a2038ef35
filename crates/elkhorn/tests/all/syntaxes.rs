//! For each syntax, the places where a reader can take one meaning for another.

use elkhorn::Reasoner;

use crate::readers::{rdf_xml, refusal};
use crate::support::*;

const NAMESPACES: [&str; 7] = [
    NAMESPACE,
    "http://purl.obolibrary.org/obo/",
    "http://www.geneontology.org/formats/oboInOwl#",
    "http://www.w3.org/2002/07/owl#",
    "http://www.w3.org/2001/XMLSchema#",
    "http://www.w3.org/2000/01/rdf-schema#",
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
];

/// The axioms, with well-known namespaces and the brackets of IRIs left out.
fn axioms(text: &str) -> Vec<String> {
    let shorten = |mut line: String| {
        for namespace in NAMESPACES {
            line = line.replace(namespace, "");
        }
        line.replace(['<', '>'], "")
    };
    lines(&whole(text).unwrap()).into_iter().map(shorten).collect()
}

#[track_caller]
fn has(text: &str, axiom: &str) {
    let found = axioms(text);
    assert!(found.iter().any(|line| line == axiom), "{axiom} is not in {found:#?}");
}

#[track_caller]
fn lacks(text: &str, part: &str) {
    let found = axioms(text);
    assert!(!found.iter().any(|line| line.contains(part)), "{part} is in {found:#?}");
}

#[track_caller]
fn refused(text: &str, message: &str) {
    assert!(refusal(text).contains(message), "{}", refusal(text));
}

#[track_caller]
fn reports(text: &str, part: &str) {
    let report = Reasoner::new(&whole(text).unwrap()).report().clone();
    assert!(report.unused().iter().any(|unused| unused.text.contains(part)), "{:?}", report.unused());
}

fn obo(rest: &str) -> String {
    format!("format-version: 1.2\nontology: x\n{rest}\n")
}

#[test]
fn obo_wraps_definitions_in_the_view_relation() {
    let text =
        obo("logical-definition-view-relation: R:9\n[Term]\nid: X:1\nintersection_of: X:2\nintersection_of: R:1 X:3");
    has(
        &text,
        "EquivalentClasses(X_1 ObjectSomeValuesFrom(R_9 ObjectIntersectionOf(X_2 ObjectSomeValuesFrom(R_1 X_3))))",
    );
}

#[test]
fn obo_renames_only_a_relation_without_a_prefix() {
    let with = |id: &str| obo(&format!("[Term]\nid: X:1\nrelationship: {id} X:2\n[Typedef]\nid: {id}\nxref: BFO:5"));
    has(&with("near"), "SubClassOf(X_1 ObjectSomeValuesFrom(BFO_5 X_2))");
    has(&with("RO:7"), "SubClassOf(X_1 ObjectSomeValuesFrom(RO_7 X_2))");
}

#[test]
fn an_obo_metadata_tag_is_no_existential_by_any_of_its_names() {
    for name in ["see", "RO:7", "http://purl.obolibrary.org/obo/RO_7"] {
        let typedef = "[Typedef]\nid: see\nxref: RO:7\nis_metadata_tag: true";
        let text = obo(&format!("[Term]\nid: X:1\nrelationship: {name} X:2\n{typedef}"));
        has(&text, "AnnotationAssertion(RO_7 X_1 X_2)");
        lacks(&text, "SubClassOf");
    }
}

#[test]
fn older_obo_tags_keep_their_logic() {
    has(&obo("[Typedef]\nid: R:1\ninstance_level_is_transitive: true"), "TransitiveObjectProperty(R_1)");
}

#[test]
fn obo_text_and_xrefs_are_not_cut() {
    let term = |clause: &str| obo(&format!("[Term]\nid: X:1\n{clause}"));
    has(&term("comment: the set {a | b} is small"), r#"AnnotationAssertion(comment X_1 "the set {a | b} is small")"#);
    has(
        &term(r#"def: "d" [URL:a/b,c, Y:2]"#),
        r#"AnnotationAssertion(Annotation(hasDbXref "URL:a/b,c") Annotation(hasDbXref "Y:2") IAO_0000115 X_1 "d")"#,
    );
    has(&term(r#"xref: Y:2 {source="s"}"#), r#"AnnotationAssertion(Annotation(source "s") hasDbXref X_1 "Y:2")"#);
}

fn manchester(frames: &str) -> String {
    format!("Prefix: : <{NAMESPACE}>\nOntology:\n{frames}\n")
}

#[test]
fn manchester_takes_kinds_from_declarations_wherever_they_stand() {
    let with = |frames: &str| manchester(&format!("Class: A SubClassOf: p some X\n{frames}"));
    has(&with("DataProperty: p Datatype: X"), "SubClassOf(A DataSomeValuesFrom(p X))");
    has(&with("ObjectProperty: p Class: X"), "SubClassOf(A ObjectSomeValuesFrom(p X))");
}

#[test]
fn manchester_knows_built_in_names_and_comments() {
    has(&manchester("Class: A EquivalentTo: Thing"), "EquivalentClasses(A Thing)");
    lacks(&manchester("Class: A EquivalentTo: Thing"), "Declaration(Class(Thing))");
    has(&manchester("Class: B\n# General axioms\nClass: A SubClassOf: B # why"), "SubClassOf(A B)");
    has(&manchester("Class: Not Class: A SubClassOf: Not"), "SubClassOf(A Not)");
    has(&manchester("Class: Annotations: rdfs:label \"x\" A"), "Declaration(Annotation(label \"x\") Class(A))");
}

#[test]
fn a_manchester_error_is_in_the_words_of_the_user() {
    refused(&manchester("Class: A\n  SubClassOf: (B or"), "expected a class");
    refused(&manchester("Class: A\n  Domain: B"), "sample:4:3");
}

fn owl_xml(attributes: &str, body: &str) -> String {
    format!("<Ontology xmlns='http://www.w3.org/2002/07/owl#' {attributes}>\n{body}\n</Ontology>")
}

#[test]
fn owl_xml_names_are_expanded() {
    let body = "<Prefix name='p' IRI='urn:p:'/><SubClassOf><Class IRI='#A'/><Class abbreviatedIRI='p:B'/></SubClassOf>";
    has(&owl_xml("xml:base='http://example.org/o'", body), "SubClassOf(o#A urn:p:B)");
    refused(&owl_xml("", "<Declaration><Class abbreviatedIRI='q:B'/></Declaration>"), "q:");
}

#[test]
fn owl_xml_operands_stay_in_their_element() {
    let (a, b) = ("<Class IRI='urn:A'/>", "<Class IRI='urn:B'/>");
    for body in [
        format!("<SubClassOf>{a}</SubClassOf><SubClassOf>{a}{b}{b}</SubClassOf>"),
        format!("<SubClassOf>{a}<ObjectComplementOf/>{b}</SubClassOf>"),
        format!("<SubClassOf/><SubClassOf>{a}{b}</SubClassOf>"),
        format!("<Unheard>{a}</Unheard>"),
    ] {
        refused(&owl_xml("", &body), "sample:2:");
    }
}

#[test]
fn rdf_xml_text_is_kept_as_it_is() {
    let labelled = |label: &str| rdf_xml("", &format!("<owl:Class rdf:about='A'>{label}</owl:Class>"));
    has(&labelled("<rdfs:label>a<![CDATA[ & ]]>b<!-- c -->d</rdfs:label>"), r#"AnnotationAssertion(label A "a & bd")"#);
    has(&labelled("<rdfs:label>rdf:ID='1 2'</rdfs:label>"), r#"AnnotationAssertion(label A "rdf:ID='1 2'")"#);
    let markup = whole(labelled("<rdfs:label rdf:parseType='Literal'>a <b>c</b></rdfs:label>")).unwrap();
    assert!(lines(&markup).iter().any(|line| line.contains("a <b>c</b>") && line.contains("XMLLiteral")));
}

#[test]
fn an_rdf_xml_base_is_resolved_against_the_one_around_it() {
    let body = "<owl:Class xml:base='a/b' rdf:about='A'><rdfs:subClassOf rdf:resource='../B'/></owl:Class>";
    has(&rdf_xml("", body), "SubClassOf(a/A B)");
}

#[test]
fn an_unknown_parse_type_is_never_dropped_in_silence() {
    let list = "<owl:intersectionOf rdf:parseType='daml:list'><owl:Class rdf:about='B'/></owl:intersectionOf>";
    let text = rdf_xml("", &format!("<owl:Class rdf:about='A'>{list}</owl:Class>"));
    match whole(text.as_str()) {
        Ok(_) => reports(&text, "intersectionOf"),
        Err(error) => assert!(error.to_string().contains("parseType"), "{error}"),
    }
}

#[test]
fn rdf_puns_deprecation_and_untyped_ranges() {
    let turtle = |text: &str| format!("@prefix : <{NAMESPACE}> . {text}");
    let pun = turtle(":p a owl:AnnotationProperty, owl:DatatypeProperty . :A a owl:Class ; :p 'x' .");
    has(&pun, "AnnotationAssertion(p A \"x\")");
    has(&turtle(":A a owl:DeprecatedClass ."), "AnnotationAssertion(deprecated A \"true\"^^boolean)");
    has(
        &turtle(":p a owl:DatatypeProperty ; rdfs:range [ owl:oneOf ('a') ] ."),
        "DataPropertyRange(p DataOneOf(\"a\"))",
    );
}

#[test]
fn turtle_may_start_like_manchester_syntax() {
    for start in ["PREFIX :", "Prefix :", "prefix :"] {
        has(&format!("{start} <{NAMESPACE}>\n:A rdfs:subClassOf :B ."), "SubClassOf(A B)");
    }
}
