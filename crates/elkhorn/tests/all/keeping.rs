//! What a run must not lose, spoil or give away.

use elkhorn::{Answer, Logic};

use crate::support::*;

const AXIOMS: &str = "SubClassOf(:A :B) SubClassOf(:A ObjectSomeValuesFrom(:r :C))";

#[test]
fn an_input_is_replaced_only_by_an_edit_of_it() {
    let (main, part) = (document(&format!("Import(<part.ofn>) {AXIOMS}")), document("SubClassOf(:B :C)"));
    let folder = Folder::with(&[("in.ofn", &main), ("part.ofn", &part), ("terms.txt", "http://example.org/A")]);
    for line in [
        "classify in.ofn -o ./in.ofn",
        "realize in.ofn -o part.ofn",
        "relations in.ofn --format tsv -o in.ofn",
        "normalize in.ofn -o in.ofn",
        "diff in.ofn part.ofn --format text -o part.ofn",
        "explain in.ofn --axiom \"A SubClassOf C\" -e in.ofn",
        "check in.ofn --report in.ofn",
        "filter -i in.ofn -T terms.txt -o out.ofn --report terms.txt",
        "reason -i in.ofn -n true -o in.ofn",
        "classify in.ofn -o out.json --report out.json",
    ] {
        folder.fails(line, 2, "would be replaced");
        assert!(folder.read("in.ofn") == main && folder.read("part.ofn") == part, "{line}");
    }
    folder.succeeds("reason -i in.ofn -o in.ofn");
    assert!(folder.read("in.ofn").contains("ObjectSomeValuesFrom"));
}

#[test]
fn what_a_format_cannot_hold_is_counted() {
    let lossy = "DisjointClasses(:B :C) Declaration(NamedIndividual(:a)) AnnotationAssertion(rdfs:label :a \"Ann\")
        AnnotationAssertion(rdfs:label :a \"Annie\")";
    let folder = Folder::with(&[("in.ofn", &document(lossy)), ("plants.obo", &example_text("plants.obo"))]);
    for format in ["json", "obo"] {
        folder.fails(&format!("convert -i in.ofn -o out.{format}"), 0, "that are left out: 2");
        folder.fails(&format!("convert -i in.ofn --strict -o strict.{format}"), 3, "that are left out: 2");
        assert!(!folder.path(&format!("strict.{format}")).exists());
    }
    folder.fails("convert -i in.ofn -f json -o in.ofn", 2, "that is an input");
    folder.succeeds("convert -i plants.obo --strict -o same.obo");
}

#[test]
fn a_term_file_is_decoded_as_an_ontology_is() {
    let folder = Folder::with(&[("in.ofn", &document(AXIOMS))]);
    let terms = format!("{NAMESPACE}A\r{NAMESPACE}B\r");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    for bytes in [terms.clone().into_bytes(), utf16(&format!("\u{feff}{terms}"))] {
        folder.write("terms.txt", bytes);
        folder.succeeds("filter -i in.ofn -T terms.txt -o out.ofn");
        assert!(folder.read("out.ofn").contains("SubClassOf"));
    }
    folder.write("terms.txt", utf16(&terms));
    folder.fails("filter -i in.ofn -T terms.txt -o out.ofn", 2, "save text as UTF-8");
}

#[test]
fn the_error_of_an_import_quotes_only_ontologies() {
    for (name, is_quoted) in [("notes.txt", false), ("credentials", false), ("part.ttl", true)] {
        let folder =
            Folder::with(&[("in.ofn", &document(&format!("Import(<{name}>)"))), (name, "[default] secret = 1")]);
        let run = folder.run("classify in.ofn");
        assert!(run.code == 2 && run.err.contains(name) && run.err.contains("secret") == is_quoted, "{}", run.err);
    }
}

#[test]
fn a_key_does_not_bind_the_element_that_a_question_makes_up() {
    let axioms = "HasKey(:Badge () (:code)) SubClassOf(:Badge DataHasValue(:code \"7\")) ClassAssertion(:Badge :first)
        ClassAssertion(ObjectComplementOf(:Lost) :first) ObjectPropertyRange(:copies ObjectIntersectionOf(:Badge :Lost))";
    for logic in [Logic::El, Logic::Horn, Logic::Dl] {
        for question in ["AsymmetricObjectProperty(:copies)", "DisjointObjectProperties(:copies :resembles)"] {
            assert_ne!(ask(logic, axioms, question), Answer::Yes, "{question}");
        }
    }
}

#[test]
fn a_value_may_be_in_no_known_datatype() {
    let known = "owl:real xsd:float xsd:double rdf:PlainLiteral xsd:boolean xsd:dateTime xsd:anyURI xsd:hexBinary
        xsd:base64Binary rdf:XMLLiteral";
    let axioms = format!("SubClassOf(:Odd DataSomeValuesFrom(:value DataComplementOf(DataUnionOf({known}))))");
    assert_eq!(ask(Logic::Dl, &axioms, "SubClassOf(:Odd owl:Nothing)"), Answer::No);
}

#[test]
fn an_inferred_value_is_spelt_as_it_was_told() {
    let axioms = r#"SubDataPropertyOf(:price :amount) SubClassOf(:Pair DataHasValue(:size "02"^^xsd:int))
        DataPropertyAssertion(:price :a "2.0"^^xsd:decimal) DataPropertyAssertion(:count :a "2"^^xsd:integer)
        ClassAssertion(:Pair :a) DataPropertyAssertion(:price :b "2.00"^^xsd:decimal)"#;
    let ontology = ontology(axioms);
    let values = reasoner(&ontology, Logic::El).relations().unwrap();
    let values: Vec<String> =
        values.iter().map(|one| [&one.subject, &one.property, &one.object].map(local).join(" ")).collect();
    assert_eq!(values, ["a amount 2.0", "a count 2", "a price 2.0", "a size 02", "b amount 2.00", "b price 2.00"]);
}

#[test]
fn inferred_characteristics_stay_in_owl_2_dl() {
    let axioms = "SubObjectPropertyOf(ObjectPropertyChain(:rents :in) :tradesIn) DisjointClasses(:Trader :Town)
        ObjectPropertyDomain(:tradesIn :Trader) ObjectPropertyRange(:tradesIn :Town)
        ObjectPropertyDomain(:taxes :Town) ObjectPropertyRange(:taxes :Trader)";
    let folder = Folder::with(&[("in.ofn", &document(axioms))]);
    folder.succeeds("reason -i in.ofn -A ObjectPropertyCharacteristic -o out.ofn");
    let text = with_short_names(&folder.read("out.ofn"));
    let added: Vec<&str> =
        text.lines().filter(|line| line.contains("Property(:") && !line.starts_with("Decl")).collect();
    assert_eq!(added, ["AsymmetricObjectProperty(:taxes)", "IrreflexiveObjectProperty(:taxes)"]);
}

#[test]
fn robot_lines_get_folders_prefixes_and_obsolete_terms() {
    let obsolete = format!("{AXIOMS} AnnotationAssertion(owl:deprecated :C \"true\"^^xsd:boolean)");
    let context = format!(r#"{{"@context": {{"EX": "{NAMESPACE}", "other": {{"@id": "urn:other:"}}}}}}"#);
    let folder = Folder::with(&[("in.ofn", &document(&obsolete)), ("context.json", &context)]);
    let select = "--select owl:deprecated='true'^^xsd:boolean";
    folder.succeeds(&format!("robot --add-prefixes context.json remove -i in.ofn {select} -o tmp/new/out.ofn"));
    let text = folder.read("tmp/new/out.ofn");
    assert!(text.contains("Prefix(other:=<urn:other:>)") && text.contains("SubClassOf(EX:A EX:B)"), "{text}");
    assert!(!text.contains("EX:C"), "{text}");
}

#[test]
fn relation_graph_gives_the_rows_of_that_tool() {
    let axioms = "InverseObjectProperties(:partOf :hasPart) ClassAssertion(:Wheel :front)
        ObjectPropertyAssertion(:partOf :front :bike) FunctionalDataProperty(:serial)
        DataPropertyAssertion(:serial :bike \"1\") DataPropertyAssertion(:serial :bike \"2\")";
    let folder = Folder::with(&[("in.ofn", &document(axioms))]);
    let options = "--verbose true --output-individuals true --disable-owl-nothing true";
    folder.succeeds(&format!("relation-graph --ontology-file in.ofn --output-file out.nt {options}"));
    assert!(with_short_names(&folder.read("out.nt")).contains(":bike :hasPart :Wheel"));
}

#[test]
fn a_release_must_be_whole() {
    let files = ["sct2_Concept_Snapshot", "sct2_Relationship_Snapshot", "sct2_sRefset_OWLExpressionSnapshot"];
    let [concepts, relationships, axioms] = files.map(|name| format!("{name}_XX_20260101.txt"));
    let text = |name: &str| example_text(&format!("tiny-release/Snapshot/Terminology/{name}"));
    let folder = Folder::with(&[(&relationships, &text(&relationships)), (&axioms, &text(&axioms))]);
    let whole = text(&concepts);
    folder.write(&concepts, whole.trim_end());
    folder.succeeds("snomed .");
    folder.write(&concepts, &whole[..whole.trim_end().len() - 4]);
    folder.fails("snomed .", 2, "cut short");
    folder.write(&concepts, whole.trim_end().rsplit_once('\n').unwrap().0);
    folder.fails("snomed . -o out.zip", 2, "no concept file lists");
}
