use std::io::Write;

use elkhorn::{Annotations, Error, Format, Loader, Logic, Ontology, Options, Reader, Reasoner};

use crate::random::{self, Generator};
use crate::support::*;

pub const MANCHESTER: &str = "Prefix: : <http://example.org/>
Ontology: <http://example.org/sample>
ObjectProperty: r
    Characteristics: Transitive
Class: Café
    Annotations: rdfs:label \"café\"@fr
    SubClassOf: r some (r some B)
Class: B
Class: C
    EquivalentTo: r some B
";

pub const REFSET_HEADER: &str =
    "id\teffectiveTime\tactive\tmoduleId\trefsetId\treferencedComponentId\towlExpression\r\n";

fn result(bytes: impl Into<Vec<u8>>) -> String {
    classified(&whole(bytes).unwrap(), Options::new())
}

pub fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    whole(bytes).expect_err("the input is refused").to_string()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn our_functional_reader_agrees_with_horned_owl() {
    let generated = (0..60).map(|seed| document(&random::text(&Generator::new(seed, true).axioms())));
    let generated = generated.map(|text| format!("Prefix(owl:=<http://www.w3.org/2002/07/owl#>)\n{text}"));
    for text in ["every-construct.ofn", "heart.ofn"].map(example_text).into_iter().chain(generated) {
        let read = |reader| {
            lines(
                &Loader::new()
                    .annotations(Annotations::All)
                    .reader(reader)
                    .load_bytes("sample", text.as_str())
                    .unwrap(),
            )
        };
        let (ours, theirs) = (read(Reader::Auto), read(Reader::Horned));
        assert!(ours == theirs, "{:#?}", ours.symmetric_difference(&theirs).collect::<Vec<_>>());
    }
}

#[test]
fn horned_owl_reads_the_other_formats_to_the_same_result() {
    let sample =
        whole(document("SubClassOf(:A ObjectSomeValuesFrom(:r :B)) EquivalentClasses(:C ObjectSomeValuesFrom(:r :B))"))
            .unwrap();
    for text in [written(&sample, Format::RdfXml), written(&sample, Format::Turtle)] {
        let theirs = Loader::new().reader(Reader::Horned).load_bytes("sample", text.as_str()).unwrap();
        assert_eq!(classified(&theirs, Options::new()), result(text));
    }
}

#[test]
fn a_literal_across_chunks_is_not_read_as_axioms() {
    let literal = "\nSubClassOf(:Not :Real)".repeat(40_000);
    let text = result(document(&format!(
        "SubClassOf(:A :B)\nAnnotationAssertion(rdfs:comment :A \"{literal}\")\nSubClassOf(:B :C)"
    )));
    assert_eq!(text, result(document("SubClassOf(:A :B) SubClassOf(:B :C)")));
}

#[test]
fn a_large_file_reads_as_its_bytes_do() {
    let axioms: String = (0..20_000).map(|n| format!("SubClassOf(:C{n} :C{})\n", n / 2)).collect();
    let literal = format!("AnnotationAssertion(rdfs:comment :A \"{}\")\n", "\nSubClassOf(:Not :Real)".repeat(20_000));
    let texts = [
        document(&axioms),
        document(&axioms.replace('\n', " ")),
        document(&axioms.replace('\n', "\r\n")),
        document(&[axioms.as_str(), &literal, "SubClassOf(:A :B)"].concat()),
        document(&axioms) + &"# a comment\n".repeat(20_000),
        document(&axioms) + &axioms,
        document(&axioms) + "more",
        document(&axioms.replace(":C15000 ", "undeclared:C ")),
        document(&axioms).strip_suffix(")\n").unwrap().to_string(),
    ];
    let latin1 = document(&(axioms + "SubClassOf(:Café :C1)")).chars().map(|c| c as u8).collect();
    let mut refused = 0;
    for bytes in texts.map(String::into_bytes).into_iter().chain([latin1]) {
        let folder = Folder::with(&[]);
        folder.write("large.ofn", &bytes);
        let path = folder.path("large.ofn");
        let loaded = [Loader::new().load([&path]), Loader::new().load_bytes(&path.display().to_string(), bytes)];
        let [of_file, of_bytes] = loaded
            .map(|loaded| loaded.map(|ontology| written(&ontology, Format::Functional)).map_err(|e| e.to_string()));
        assert!(of_file == of_bytes, "{:?}", of_file.err().or(of_bytes.err()));
        refused += usize::from(of_file.is_err());
    }
    assert_eq!(refused, 4);
}

#[test]
fn no_literal_in_owl_xml_swallows_the_axioms_after_it() {
    let read = |value: &str| {
        whole(format!(
            "<Ontology xmlns='http://www.w3.org/2002/07/owl#'>
            <DataPropertyAssertion><DataProperty IRI='urn:p'/><NamedIndividual IRI='urn:a'/>
            {value}</DataPropertyAssertion>
            <SubClassOf><Class IRI='urn:A'/><Class IRI='urn:B'/></SubClassOf></Ontology>"
        ))
    };
    for (value, text) in [("<Literal/>", ""), ("<Literal>x<![CDATA[<&>]]><!-- no -->z&amp;</Literal>", "x<&>z&")] {
        let axioms = lines(&read(value).unwrap());
        assert!(axioms.contains(&format!("DataPropertyAssertion(<urn:p> <urn:a> \"{text}\")")), "{axioms:?}");
        assert!(axioms.contains("SubClassOf(<urn:A> <urn:B>)"), "{axioms:?}");
    }
    for value in ["", "<Class IRI='urn:A'/>", "<Literal>a <b>c</b></Literal>"] {
        let error = read(value).err().unwrap().to_string();
        assert!(error.starts_with("sample:3:") && error.to_lowercase().contains("literal"), "{error}");
    }
}

#[test]
fn the_node_of_an_annotation_is_no_class() {
    let text = "@prefix : <urn:> . :o a owl:Ontology ; rdfs:comment 'x' .
        [] a owl:Annotation ; owl:annotatedSource :o ; owl:annotatedProperty rdfs:comment ; owl:annotatedTarget 'x' ;
            owl:disjointWith :A .";
    let ontology = whole(text).unwrap();
    assert!(!written(&ontology, Format::Turtle).contains("disjointWith"));
    assert!(Reasoner::new(&ontology).report().unused().iter().any(|unused| unused.text.contains("disjointWith")));
}

#[test]
fn any_encoding_and_line_end_gives_the_same_result() {
    let sample = whole(MANCHESTER).unwrap();
    let expected = classified(&sample, Options::new());
    assert!(expected.contains("SubClassOf(<http://example.org/Café> <http://example.org/C>)"));
    let texts =
        [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle].map(|format| written(&sample, format));
    for text in texts.iter().map(String::as_str).chain([MANCHESTER]) {
        let utf16 = |to_bytes: fn(u16) -> [u8; 2], bom: &str| {
            format!("{bom}{}", text.replace("UTF-8", "UTF-16")).encode_utf16().flat_map(to_bytes).collect()
        };
        let latin1 = |text: &str| text.chars().map(|c| c as u8).collect();
        let variants: [Vec<u8>; 9] = [
            format!("\u{feff}{text}").into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            format!("\n\n{text}").into(),
            utf16(u16::to_le_bytes, "\u{feff}"),
            utf16(u16::to_be_bytes, "\u{feff}"),
            latin1(text),
            latin1(&text.replace("UTF-8", "ISO-8859-1")),
            gzip(text.as_bytes()),
        ];
        for (number, variant) in variants.into_iter().enumerate() {
            assert_eq!(result(variant), expected, "variant {number} of {text}");
        }
    }
    assert!(
        whole(MANCHESTER.chars().map(|c| c as u8).collect::<Vec<_>>())
            .unwrap()
            .warnings()
            .any(|warning| warning.contains("Latin-1"))
    );
}

pub fn rdf_xml(doctype: &str, body: &str) -> String {
    let namespaces = r#"xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#"
        xmlns:owl="http://www.w3.org/2002/07/owl#" xml:base="http://example.org/""#;
    format!("<?xml version=\"1.0\"?>\n{doctype}\n<rdf:RDF {namespaces}>\n{body}\n</rdf:RDF>")
}

#[test]
fn old_rdf_xml_is_read() {
    let body = r#"<owl:Class rdf:ID="1.0"/><owl:Class rdf:ID="A"/>
        <owl:Class rdf:ID="A"><rdfs:subClassOf rdf:resource="&local;1.0"/><rdfs:label xml:lang="x_y">a rdf:ID="1"</rdfs:label></owl:Class>"#;
    let ontology = whole(rdf_xml(
        "<!DOCTYPE rdf:RDF [<!-- it's > --> <!ENTITY ex 'http://example.org/'> <!ENTITY local \"&ex;#\">]>",
        body,
    ))
    .unwrap();
    assert!(lines(&ontology).contains("SubClassOf(<http://example.org/#A> <http://example.org/#1.0>)"));
    assert_eq!(ontology.label("http://example.org/#A"), Some("a rdf:ID=\"1\""));
}

#[test]
fn rdf_without_declarations_is_typed_by_use_and_leftovers_are_reported() {
    let ontology = Ontology::parse(
        "@prefix : <http://example.org/> .
        :r rdfs:subPropertyOf :s . :s rdfs:domain :A . :a :r :b . :age rdfs:range xsd:integer ; rdfs:domain :B . :a :age 3 .
        :A rdfs:subClassOf [ owl:onProperty :r ] .",
    );
    let ontology = ontology.unwrap();
    let reasoner = Reasoner::new(&ontology);
    assert_eq!(reasoner.entails("a Type A and B").unwrap(), elkhorn::Answer::Yes);
    assert!(
        reasoner
            .report()
            .unused()
            .iter()
            .any(|unused| unused.kind == "RDF triple" && unused.text.contains("subClassOf"))
    );
}

#[test]
fn the_order_of_triples_does_not_matter() {
    let text = "_:f xsd:minInclusive 1 . _:d owl:withRestrictions (_:f) ; owl:onDatatype xsd:integer . <urn:p> rdfs:range _:d .";
    let found = lines(&whole(text).unwrap());
    assert!(
        found.iter().any(|line| line.starts_with("DataPropertyRange"))
            && !found.iter().any(|line| line.contains("Annotation"))
    );
}

#[test]
fn obo_becomes_the_owl_of_the_owl_api() {
    let found: Vec<String> = lines(&whole(example_text("plants.obo")).unwrap())
        .iter()
        .map(|line| {
            line.replace("http://purl.obolibrary.org/obo/", "")
                .replace("http://www.geneontology.org/formats/oboInOwl#", "")
        })
        .collect();
    let expected = [
        "Ontology(<plants.owl> <plants/2026-01-01/plants.owl>",
        "SubClassOf(ObjectIntersectionOf(<PL_4> ObjectSomeValuesFrom(<BFO_0000050> <PL_2>)) <http://example.org/ex_5>)",
        "SubClassOf(Annotation(<source> \"EX:1\") <PL_3> <PL_1>)",
        "EquivalentClasses(<PL_5> ObjectIntersectionOf(<PL_1> ObjectSomeValuesFrom(<BFO_0000050> <PL_2>)))",
        "TransitiveObjectProperty(<BFO_0000050>)",
        "AnnotationAssertion(<IAO_0100001> <PL_30> <PL_3>)",
        "AnnotationAssertion(Annotation(<hasSynonymType> <plants#COMMON>) <hasExactSynonym> <PL_2> \"blossom\")",
    ];
    for line in expected {
        assert!(found.iter().any(|found| found == line), "{line} is not in {found:#?}");
    }
    assert!(found.iter().any(|line| line.ends_with(r#"<PL_2> "The part that makes \"seeds\"! {really}")"#)));
}

#[test]
fn grail_is_read_and_its_other_statements_reported() {
    let text = example_text("bicycles.grail") + "Person sensibly hasPart Wheel. Person newSub Fiance\u{301}.";
    let ontology = Loader::new().base(NAMESPACE).load_bytes("bicycles.grail", text).unwrap();
    let reasoner = reasoner(&ontology, Logic::Horn);
    assert_eq!(reasoner.entails("Tandem SubClassOf SpokedThing and RiddenBicycle").unwrap(), elkhorn::Answer::Yes);
    assert_eq!(reasoner.entails("Functional: hasRider").unwrap(), elkhorn::Answer::Yes);
    assert_eq!(
        reasoner.report().unused().iter().map(|unused| &unused.text).collect::<Vec<_>>(),
        ["Person sensibly hasPart Wheel."]
    );
}

#[test]
fn an_rf2_extension_overrides_its_edition_and_the_full_copy_is_skipped() {
    let refset = |rows: &[(&str, u32, u8, &str)]| {
        let row = |(id, time, active, axiom): &(&str, u32, u8, &str)| {
            format!("{id}\t{time}\t{active}\t1\t733073007\t1\t{axiom}\r\n")
        };
        REFSET_HEADER.to_string() + &rows.iter().map(row).collect::<String>()
    };
    let edition = [
        ("a", 20250101, 1, "SubClassOf(:1 :2)"),
        ("b", 20250101, 1, "SubClassOf(:3 :2)"),
        ("c", 20250101, 0, "SubClassOf(:4 :2)"),
    ];
    let descriptions = "id\teffectiveTime\tactive\tmoduleId\tconceptId\tlanguageCode\ttypeId\tterm\tcaseSignificanceId\n\
        7\t20250101\t1\t1\t1\ten\t900000000000003001\tOne (finding)\t1\n8\t20250101\t1\t1\t1\ten\t900000000000013009\tA synonym\t1\n";
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in [
        ("E/Snapshot/sct2_sRefset_OWLExpressionSnapshot_INT.txt", refset(&edition)),
        ("E/Full/sct2_sRefset_OWLExpressionFull_INT.txt", refset(&[("z", 20250101, 1, "SubClassOf(:9 :2)")])),
        ("E/Snapshot/sct2_Description_Snapshot-en_INT.txt", descriptions.into()),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    let extension = refset(&[
        ("a", 20260101, 1, r#""SubClassOf(Annotation(:6 ""quoted"") :1 :5)""#),
        ("b", 20260101, 0, "SubClassOf(:3 :2)"),
    ]);
    let folder = Folder::with(&[
        ("ext/Snapshot/sct2_sRefset_OWLExpressionSnapshot_XX.txt", &extension),
        ("old/sct2_Concept_Snapshot.txt", "id\teffectiveTime\tactive\tmoduleId\tdefinitionStatusId\n"),
    ]);
    folder.write("edition.zip", zip.finish().unwrap().into_inner());
    let rows = folder.succeeds("classify ext edition.zip --format tsv");
    assert_eq!(
        rows.lines().skip(1).collect::<Vec<_>>(),
        ["http://snomed.info/id/1\tOne (finding)\tsubClassOf\thttp://snomed.info/id/5\t"]
    );
    folder.fails("classify old", 2, "no OWL axioms");
}

#[test]
fn an_error_names_its_place_and_cause() {
    let Err(Error::Input(error)) = whole(document("SubClassOf(:A :B)\n  SubClassOf(:É anat:Heart)")) else {
        panic!("no input error")
    };
    assert_eq!((error.position(), error.cause()), (Some((4, 17)), "undeclared prefix \"anat:\""));
    let cases = [
        ("  \n", "empty"),
        ("<!DOCTYPE html><html>", "HTML"),
        ("version https://git-lfs.github.com/spec/v1", "LFS"),
        ("Ontology(SubClassOf(<a> <b>)", "cut short"),
        ("Ontology() SubClassOf(<a> <b>)", "nothing more"),
        ("[Term]\nid: A:1\nis_a: A:2 A:3", "sample:3:11"),
        ("@prefix : <urn:> .\n:a :b", "sample:2"),
    ];
    for (text, message) in cases {
        assert!(refusal(text).contains(message), "{}", refusal(text));
    }
}

#[test]
fn a_thousand_levels_are_read_in_every_syntax_and_more_are_refused() {
    let nested = |levels: usize, open: &str, core: &str, close: &str| {
        [open.repeat(levels), core.into(), close.repeat(levels)].concat()
    };
    let functional =
        |levels| document(&format!("SubClassOf(:A {})", nested(levels, "ObjectSomeValuesFrom(:r ", ":B", ")")));
    let turtle = |levels| {
        format!(
            "@prefix : <urn:> . :A rdfs:subClassOf {} .",
            nested(levels, "[owl:onProperty :r; owl:someValuesFrom ", ":B", "]")
        )
    };
    let manchester = |levels, open, close| {
        format!(
            "Prefix: : <urn:x:>\nOntology:\nObjectProperty: r\nClass: A SubClassOf: {}",
            nested(levels, open, "B", close)
        )
    };
    let deep = whole(functional(1000)).unwrap();
    for text in [
        written(&deep, Format::OwlXml),
        written(&deep, Format::RdfXml),
        turtle(1000),
        manchester(1000, "r some (", ")"),
    ] {
        assert!(result(text).contains("A>"));
    }
    let owl_xml = format!(
        "<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\"><SubClassOf>{}</SubClassOf></Ontology>",
        nested(100_000, "<ObjectComplementOf>", "", "</ObjectComplementOf>")
    );
    for text in
        [functional(1001), turtle(1001), manchester(100_000, "(", ")"), manchester(100_000, "r some ", ""), owl_xml]
    {
        assert!(refusal(text).contains("nested more than 1000"));
    }
}

#[test]
fn bombs_and_external_entities_are_refused() {
    let entities: String =
        (1..12).map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10))).collect();
    let label = |entity| format!("<owl:Class rdf:about=\"A\"><rdfs:label>&{entity};</rdfs:label></owl:Class>");
    assert!(
        refusal(rdf_xml(&format!("<!DOCTYPE r [<!ENTITY e0 \"ha\">{entities}]>"), &label("e11")))
            .contains("entity expansion")
    );
    assert!(
        refusal(rdf_xml("<!DOCTYPE r [<!ENTITY outside SYSTEM \"Cargo.toml\">]>", &label("outside")))
            .contains("never opened")
    );
    assert!(refusal(gzip(&vec![b' '; 1 << 20]).repeat(20_000)).contains("unpacked size"));
    let doubling: String = (0..40).map(|n| format!("_:n{n} owl:intersectionOf (_:n{0} _:n{0}) .\n", n + 1)).collect();
    assert!(
        refusal(format!("@prefix : <urn:> . :A rdfs:subClassOf _:n0 . _:n40 owl:complementOf :B . {doubling}"))
            .contains("size limit")
    );
}
