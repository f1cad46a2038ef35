//! Nothing is lost without a word: not by a reader, a writer, a step or a chain.

use elkhorn::{Format, Input, Loader, Logic, OboOptions, Ontology};
use fastrand::Rng;

use crate::support::*;

const OBO: &str = "http://purl.obolibrary.org/obo/";

fn has(ontology: &Ontology, text: &str) -> bool {
    lines(ontology).iter().any(|line| line.contains(text))
}

fn warns(ontology: &Ontology, text: &str) -> bool {
    ontology.warnings().any(|warning| warning.contains(text))
}

/// The same few names serve as entities of every kind.
fn awkward_axioms(rng: &mut Rng) -> String {
    const NAMES: [&str; 14] = [
        "http://purl.obolibrary.org/obo/X_1",
        "http://purl.obolibrary.org/obo/X_2",
        "http://purl.obolibrary.org/obo/X_a+b",
        "http://purl.obolibrary.org/obo/X_a%20b",
        "http://purl.obolibrary.org/obo/X_a%0Ab",
        "http://purl.obolibrary.org/obo/X_%5B!%7B=",
        "http://example.org/Ion_Na+K",
        "http://example.org/a#b",
        "http://example.org/é/",
        "http://example.org/a/../b",
        "urn:x:1",
        "tag:x,1",
        "http://www.w3.org/2001/XMLSchema#date",
        "http://www.w3.org/2000/01/rdf-schema#note",
    ];
    const SHAPES: [&str; 11] = [
        "SubClassOf(@ @)",
        "SubClassOf(@ ObjectSomeValuesFrom(@ @))",
        "SubClassOf(Annotation(@ \"q\") @ @)",
        "EquivalentClasses(@ ObjectIntersectionOf(@ ObjectSomeValuesFrom(@ @)))",
        "SubClassOf(@ DataSomeValuesFrom(@ @))",
        "DataPropertyRange(@ @)",
        "SubObjectPropertyOf(@ @)",
        "InverseObjectProperties(@ @)",
        "ClassAssertion(@ @)",
        "ObjectPropertyDomain(@ @)",
        "DataPropertyAssertion(@ @ \"v\")",
    ];
    let mut names = NAMES;
    rng.shuffle(&mut names);
    let (names, mut text) = (&names[..rng.usize(3..8)], String::new());
    for _ in 0..rng.usize(1..4) {
        for part in SHAPES[rng.usize(..SHAPES.len())].split_inclusive('@') {
            text += &part.replace('@', &format!("<{}>", names[rng.usize(..names.len())]));
        }
    }
    text
}

#[test]
fn whatever_is_written_reads_back_the_same_or_was_warned_of() {
    let (mut rng, mut unwarned) = (Rng::with_seed(20), 0);
    let logical = |ontology: &Ontology, format| -> Vec<String> {
        let all = lines(ontology).into_iter().filter(|line| {
            !line.starts_with(['D', 'A', 'O']) || line.starts_with("Data") || line.starts_with("Object")
        });
        // RDF has one triple for an axiom with and without annotations, and OBO no IRI for the key of a qualifier.
        let bare = |line: &String| {
            line.split_once("Annotation(").map(|(start, rest)| format!("{start}{}", rest.split_once(") ").unwrap().1))
        };
        let with_bare = |line: String| {
            bare(&line).into_iter().chain(Some(line).filter(|line| format != Format::Obo || bare(line).is_none()))
        };
        let mut all: Vec<String> = all.flat_map(with_bare).collect();
        all.sort_unstable();
        all.dedup();
        all
    };
    for _ in 0..400 {
        let axioms = awkward_axioms(&mut rng);
        let ontology = whole(format!("Ontology(<{OBO}x.owl> {axioms})")).unwrap();
        for format in [Format::OWL, &[Format::Obo]].concat() {
            let (mut bytes, mut options) = (Vec::new(), OboOptions::default());
            options.unchecked = true;
            // A refusal loses nothing either.
            let mut writing = elkhorn::Writing::from(format);
            writing.obo = options.clone();
            let Ok(warnings) = ontology.write(&mut bytes, writing) else { continue };
            let text = String::from_utf8_lossy(&bytes).into_owned();
            let back = whole(bytes).unwrap_or_else(|error| panic!("{error}\n{axioms}\n{text}"));
            if warnings.is_empty() {
                assert_eq!(logical(&back, format), logical(&ontology, format), "{axioms}\n{text}");
                unwarned += 1;
            }
        }
    }
    assert!(unwarned > 1200, "warnings are for what is lost, but only {unwarned} files had none");
}

#[test]
fn a_class_that_is_also_a_datatype_keeps_its_edges() {
    let pun = ontology(
        "SubClassOf(:Span :Measure) SubClassOf(:Page :Span) DataPropertyRange(:size :Span) SubClassOf(:A xsd:date)",
    );
    for format in [Format::RdfXml, Format::Turtle] {
        // RDF cannot do without the declarations that the OWL API leaves out for such a pun.
        let again = lines(&whole(written(&pun, format)).unwrap());
        assert!(again.is_superset(&lines(&pun)));
        assert!(again.difference(&lines(&pun)).all(|line| line.starts_with("Declaration") && line.contains("Span")));
    }
}

#[test]
fn an_xml_literal_takes_its_namespaces_along() {
    let rdf = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:h="urn:h" xmlns:g="urn:g"
xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#"><rdf:Description rdf:about="urn:a"><rdfs:comment
rdf:parseType="Literal"><h:p g:x='"'><h:br/><![CDATA[<]]></h:p><h:i/></rdfs:comment></rdf:Description></rdf:RDF>"#;
    let literal =
        r#"<h:p xmlns:h="urn:h" xmlns:g="urn:g" g:x="&quot;"><h:br></h:br>&lt;</h:p><h:i xmlns:h="urn:h"></h:i>"#;
    assert!(written(&whole(rdf).unwrap(), Format::Functional).contains(&literal.replace('"', "\\\"")));
}

#[test]
fn slips_in_obo_are_read_as_meant_or_named() {
    let term = |clauses: &str| whole(format!("ontology: x\n\n[Term]\nid: X:1\n{clauses}")).unwrap();
    let quoted = term("synonym: \"9\" tin\" EXACT [S:4]\nxref: \"http://a/b\"\n");
    assert!(has(&quoted, "hasExactSynonym") && has(&quoted, r#""9\" tin""#) && has(&quoted, "\"http://a/b\""));
    assert!(warns(&quoted, "synonym") && warns(&quoted, "xref"));
    assert!(warns(&term("is_a: X:00"), "cut short") && warns(&term("def: \"half of"), "cut short"));
    assert_eq!(term("\n[Term]\nid: X:2\nis_a: X:1").warnings().count(), 0);
    let key = term("comment: c {by=\"me\"}\n\n[Typedef]\nid: by\nis_metadata_tag: true\n");
    assert!(has(&key, &format!("Annotation(<{OBO}x#by> \"me\")")));
}

#[test]
fn a_nul_in_a_literal_and_an_invented_rdfs_name_are_kept() {
    let turtle = "<http://example.org/A> <http://www.w3.org/2000/01/rdf-schema#note> \"a\0b\" .\n";
    assert!(has(&whole(turtle).unwrap(), "\"a\0b\""));
}

#[test]
fn entities_that_are_expanded_again_are_charged_once() {
    let classes = "<owl:Class rdf:about=\"urn:c\"/>\n".repeat(10_000);
    let rdf = format!(
        "<!DOCTYPE r [<!ENTITY a \"{}\">]>\n<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" \
xmlns:owl=\"http://www.w3.org/2002/07/owl#\">\n<owl:Class rdf:about=\"urn:a\"><owl:versionInfo>{}\
</owl:versionInfo></owl:Class>\n<!--\n{classes}-->\n</rdf:RDF>",
        "x".repeat(1000),
        "&a;".repeat(15_000)
    );
    assert!(whole(rdf).unwrap().find("urn:a").unwrap().is_some());
}

#[test]
fn the_library_keeps_annotations_and_adds_an_axiom_once() {
    let text = "ontology: x\n\n[Term]\nid: X:1\ndef: \"Kept.\" []\n\n[Typedef]\nid: part_of\nxref: BFO:0000050\n";
    let mut ontology = Ontology::parse(text).unwrap();
    assert!(written(&ontology, Format::Obo).contains("def: \"Kept.\""));
    let new = "X:2 SubClassOf part_of some X:1";
    assert_eq!([ontology.add_all([new, new]).unwrap(), ontology.add_all([new]).unwrap()], [1, 0]);
    assert_eq!(ontology.logical_axiom_count(), 1);
    assert!(ontology.add("Y:2 SubClassOf X:1").is_err(), "another id space is more likely a slip");
}

#[test]
fn an_empty_file_is_an_import_or_a_component_but_no_input_to_classify() {
    let folder =
        Folder::with(&[("a.ofn", "Ontology(Import(<empty.owl>) SubClassOf(<urn:a> <urn:b>))"), ("empty.owl", "")]);
    folder.succeeds("classify a.ofn");
    folder.succeeds("merge -i a.ofn -i empty.owl -o b.ofn");
    folder.fails("classify empty.owl", 2, "empty");
    assert!(Loader::new().allow_empty(true).load_inputs(&[Input::Bytes("none".into(), Vec::new())]).is_ok());
}

#[test]
fn reduce_keeps_an_edge_that_only_a_union_implies() {
    let axioms = "SubClassOf(:B :A) SubClassOf(:C :A) SubClassOf(:D :A) SubClassOf(:D ObjectUnionOf(:B :C))
SubClassOf(:E ObjectSomeValuesFrom(:r :A)) SubClassOf(:E ObjectSomeValuesFrom(:r ObjectUnionOf(:B :C)))";
    let ontology = ontology(axioms);
    for named_classes_only in [false, true] {
        let mut step = elkhorn::release::Reduce::default();
        step.named_classes_only = named_classes_only;
        assert_eq!(lines(&reasoner(&ontology, Logic::El).reduce(&step).unwrap()), lines(&ontology));
    }
}

#[test]
fn a_chain_reads_what_it_wrote_under_any_name() {
    let folder = Folder::with(&[
        ("in.ofn", &document("Declaration(Class(:Fresh))")),
        ("m.ofn", &document("Declaration(Class(:Stale))")),
        ("importer.ofn", "Ontology(Import(<m.ofn>))"),
    ]);
    for input in ["m.ofn", "importer.ofn"] {
        folder.write("m.ofn", document("Declaration(Class(:Stale))"));
        folder.succeeds(&format!("merge -i in.ofn -o ./m.ofn remove -t {NAMESPACE}Fresh merge -i {input} -o out.ofn"));
        assert!(folder.read("out.ofn").contains("Fresh") && !folder.read("out.ofn").contains("Stale"));
    }
}

#[test]
fn a_chain_that_fails_leaves_every_file_as_it_was() {
    let folder = Folder::with(&[
        ("in.ofn", &document("SubClassOf(:A :B)")),
        ("bad.ofn", &document("SubClassOf(:A owl:Nothing)")),
        ("a.owl", "old"),
    ]);
    folder.fails("reason -i in.ofn -o a.owl -o new.owl convert -o missing/b.obo", 2, "cannot write");
    folder.fails(
        "merge -i in.ofn -o a.owl -o new.owl merge -i bad.ofn -o a.owl merge -i in.ofn reason",
        1,
        "unsatisfiable",
    );
    assert_eq!(folder.read("a.owl"), "old");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn many_equal_individuals_become_one() {
    const COUNT: usize = 3000;
    let causes = [
        (Logic::El, "HasKey(:C () (:d))", "ClassAssertion(:C :i#) DataPropertyAssertion(:d :i# \"1\")"),
        (Logic::El, "SubClassOf(:C ObjectOneOf(:i0))", "ClassAssertion(:C :i#)"),
        (Logic::Horn, "FunctionalObjectProperty(:r)", "ObjectPropertyAssertion(:r :a :i#)"),
        (
            Logic::Horn,
            "InverseFunctionalObjectProperty(:r)",
            "ObjectPropertyAssertion(:r :i# :b#) ObjectPropertyAssertion(:r :b# :a)",
        ),
    ];
    for (logic, cause, each) in causes {
        let all: String = (0..COUNT).map(|number| each.replace('#', &number.to_string())).collect();
        let ontology = ontology(&format!("{cause} {all} ClassAssertion(:D :i7)"));
        let realization = reasoner(&ontology, logic).realize().unwrap();
        let last = realization.individual(&format!("{NAMESPACE}i{}", COUNT - 1)).unwrap();
        assert_eq!(last.same_as().count(), COUNT - 1, "{cause}");
        assert!(last.types().any(|class| local(class.iri()) == "D"), "{cause}");
    }
}
