//! Random ontologies of every construct must read the same in every syntax and layout.

use std::collections::BTreeSet;

use elkhorn::{Annotations, Format, Loader, Ontology, Reader, Reasoner};
use fastrand::Rng;
use oxrdf::Triple;

use crate::constructs;
use crate::readers::gzip;
use crate::support::*;

#[track_caller]
fn assert_same(expected: &BTreeSet<String>, read: elkhorn::Result<Ontology>, what: &str) {
    let found = lines(&read.unwrap_or_else(|error| panic!("{what}: {error}")));
    let difference: Vec<_> = expected.symmetric_difference(&found).take(6).collect();
    assert!(difference.is_empty(), "{what}: {difference:#?}");
}

/// The readers declare different names.
fn differences_in_logic(a: &Ontology, b: &Ontology) -> Vec<String> {
    let is_logical = |line: &String| !line.starts_with("Declaration") && !line.starts_with("Ontology");
    (&lines(a) ^ &lines(b)).into_iter().filter(is_logical).collect()
}

/// Read by another parser than ours.
pub fn triples(ontology: &Ontology) -> Vec<Triple> {
    let turtle = written(ontology, Format::Turtle);
    oxttl::TurtleParser::new().for_slice(&turtle).map(Result::unwrap).collect()
}

pub fn n_triples(triples: &[Triple]) -> String {
    triples.iter().map(|triple| format!("{triple} .\n")).collect()
}

/// With no blank node nested.
fn flat_rdf_xml(triples: &[Triple]) -> String {
    let mut serializer = oxrdfxml::RdfXmlSerializer::new().for_writer(Vec::new());
    for triple in triples {
        serializer.serialize_triple(triple).unwrap();
    }
    String::from_utf8(serializer.finish().unwrap()).unwrap()
}

fn in_every_syntax(seed: u64, rounds: usize) -> (BTreeSet<String>, Vec<(&'static str, String)>) {
    let spellings = constructs::ontology(seed, rounds);
    let original = whole(spellings.functional.as_str()).unwrap();
    let mut shuffled = triples(&original);
    Rng::with_seed(seed).shuffle(&mut shuffled);
    let texts = vec![
        ("functional", spellings.functional),
        ("Manchester", spellings.manchester),
        ("OWL/XML", written(&original, Format::OwlXml)),
        ("RDF/XML", written(&original, Format::RdfXml)),
        ("Turtle", written(&original, Format::Turtle)),
        ("shuffled N-Triples", n_triples(&shuffled)),
        ("shuffled RDF/XML", flat_rdf_xml(&shuffled)),
    ];
    (lines(&original), texts)
}

#[test]
fn every_syntax_gives_the_same_axioms() {
    for seed in 0..25 {
        let (expected, texts) = in_every_syntax(seed, 1);
        for (syntax, text) in texts {
            assert_same(&expected, whole(text), &format!("seed {seed}, {syntax}"));
        }
    }
}

#[test]
fn chunks_and_gzip_give_the_same_axioms() {
    let (expected, texts) = in_every_syntax(99, 60);
    let folder = Folder::with(&[]);
    for (syntax, text) in texts {
        assert!(text.len() > 400_000, "{syntax} must be long enough to be cut into chunks");
        let on_one_line = text.replace(">\n", "> ").replace(" .\n", " . ");
        for bytes in [gzip(text.as_bytes()), text.into_bytes(), on_one_line.into_bytes()] {
            folder.write("large", bytes);
            let read = Loader::new().annotations(Annotations::All).threads(3).load([folder.path("large")]);
            assert_same(&expected, read, syntax);
        }
    }
}

#[test]
fn horned_owl_reads_the_same_logic() {
    for seed in 0..10 {
        let original = whole(constructs::ontology(seed, 1).functional).unwrap();
        let logic = with_labels(&written(&original, Format::Functional)).unwrap();
        for format in [Format::Functional, Format::OwlXml] {
            let theirs = Loader::new().reader(Reader::Horned).load_bytes("sample", written(&logic, format));
            assert_same(&lines(&logic), theirs, &format!("seed {seed}, {format:?}"));
        }
    }
}

#[test]
fn horned_owl_reads_the_same_manchester_syntax() {
    let mut compared = 0;
    for seed in 0..20 {
        // horned-owl keeps the suffix of a float in its text.
        let text = constructs::ontology(seed, 1).manchester.replace("1.5f", "1.5").replace("1.5F", "1.5");
        let theirs =
            Loader::new().reader(Reader::Horned).annotations(Annotations::Labels).load_bytes("sample", text.as_str());
        // It also takes a data property for an object property unless a built-in type follows, and may then fail.
        let Ok(theirs) = theirs else { continue };
        let mut differences = differences_in_logic(&with_labels(&text).unwrap(), &theirs);
        let as_objects = |line: &String| {
            line.replace("Data", "Object").split(['(', ' ', ')']).map(String::from).collect::<BTreeSet<_>>()
        };
        let mistaken: Vec<_> = differences.iter().map(as_objects).collect();
        differences.retain(|line| mistaken.iter().filter(|&other| *other == as_objects(line)).count() != 2);
        assert_eq!(differences, [""; 0], "seed {seed}");
        compared += 1;
    }
    assert!(compared >= 5, "horned-owl read only {compared} documents");
}

#[test]
fn a_lost_triple_never_goes_unnoticed() {
    let original =
        whole(document("EquivalentClasses(:A ObjectIntersectionOf(:B ObjectSomeValuesFrom(:r ObjectUnionOf(:C :D))))"));
    let original = original.unwrap();
    let all = triples(&original);
    for lost in (0..all.len()).filter(|&at| all[at].subject.is_blank_node()) {
        let rest = [&all[..lost], &all[lost + 1..]].concat();
        let read = whole(n_triples(&rest)).unwrap();
        let is_reported = Reasoner::new(&read).report().unused().iter().any(|unused| unused.kind == "RDF triple");
        assert!(is_reported || lines(&read) == lines(&original), "{}", all[lost]);
    }
}

/// Each OBO clause with its meaning. `$0` is the stanza's own id, and `$1` a random one of the same kind.
const TERM_CLAUSES: [(&str, &str); 9] = [
    ("is_a: X:$1 ! a comment", "SubClassOf(:X_$0 :X_$1)"),
    ("is_a: X:$1 {source=\"a, b}\"}", "SubClassOf(:X_$0 :X_$1)"),
    ("relationship: R:$1 X:$1", "SubClassOf(:X_$0 ObjectSomeValuesFrom(:R_$1 :X_$1))"),
    ("relationship: R:$1 X:$1 {all_only=\"true\"}", "SubClassOf(:X_$0 ObjectAllValuesFrom(:R_$1 :X_$1))"),
    ("relationship: R:$1 X:$1 {cardinality=\"2\"}", "SubClassOf(:X_$0 ObjectExactCardinality(2 :R_$1 :X_$1))"),
    (
        "intersection_of: X:$1\nintersection_of: R:$1 X:$1",
        "EquivalentClasses(:X_$0 ObjectIntersectionOf(:X_$1 ObjectSomeValuesFrom(:R_$1 :X_$1)))",
    ),
    ("union_of: X:$1\nunion_of: Y:$1", "EquivalentClasses(:X_$0 ObjectUnionOf(:X_$1 :Y_$1))"),
    ("equivalent_to: Y:$1", "EquivalentClasses(:X_$0 :Y_$1)"),
    ("disjoint_from: Y:$1", "DisjointClasses(:X_$0 :Y_$1)"),
];
const TYPEDEF_CLAUSES: [(&str, &str); 9] = [
    ("is_a: R:$1", "SubObjectPropertyOf(:R_$0 :R_$1)"),
    ("domain: X:$1", "ObjectPropertyDomain(:R_$0 :X_$1)"),
    ("range: X:$1", "ObjectPropertyRange(:R_$0 :X_$1)"),
    ("inverse_of: S:$1", "InverseObjectProperties(:R_$0 :S_$1)"),
    ("transitive_over: R:$1", "SubObjectPropertyOf(ObjectPropertyChain(:R_$0 :R_$1) :R_$0)"),
    ("holds_over_chain: R:$1 S:$1", "SubObjectPropertyOf(ObjectPropertyChain(:R_$1 :S_$1) :R_$0)"),
    ("is_transitive: true", "TransitiveObjectProperty(:R_$0)"),
    ("is_symmetric: true", "SymmetricObjectProperty(:R_$0)"),
    ("is_functional: true", "FunctionalObjectProperty(:R_$0)"),
];

#[test]
fn random_stanzas_mean_their_axioms() {
    let read = |text: &str, reader| {
        Loader::new().reader(reader).annotations(Annotations::None).load_bytes("sample", text).unwrap()
    };
    for (seed, stanzas) in [(0, 20), (1, 20), (2, 4000)] {
        let mut rng = Rng::with_seed(seed);
        let (mut obo, mut axioms) = (String::from("format-version: 1.4\nontology: x\n"), String::new());
        for id in 0..stanzas {
            let (head, clauses) =
                if rng.bool() { ("[Term]\nid: X", TERM_CLAUSES) } else { ("[Typedef]\nid: R", TYPEDEF_CLAUSES) };
            obo += &format!("\n{head}:{id}\n");
            for (clause, axiom) in rng.choose_multiple(clauses, 4) {
                let other = rng.usize(..stanzas).to_string();
                obo += &(clause.replace("$1", &other) + "\n");
                axioms += &(axiom.replace("$0", &id.to_string()).replace("$1", &other) + "\n");
            }
        }
        let functional = format!("Prefix(:=<http://purl.obolibrary.org/obo/>) Ontology({axioms})");
        assert_eq!(
            differences_in_logic(&read(&obo, Reader::Auto), &read(&functional, Reader::Auto)),
            [""; 0],
            "seed {seed}"
        );
        // horned-owl has no chains, and reads every relationship as an existential.
        let is_shared = |line: &&str| !["all_only", "cardinality", "_over"].iter().any(|word| line.contains(word));
        let shared: String = obo.split_inclusive('\n').filter(is_shared).collect();
        let differences = differences_in_logic(&read(&shared, Reader::Auto), &read(&shared, Reader::Horned));
        assert_eq!(differences, [""; 0], "horned-owl, seed {seed}");
    }
}
