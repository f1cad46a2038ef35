//! ROBOT's steps that do not reason.

use crate::support::*;

const PREFIX: &str = "--prefix \"x: http://example.org/\"";

/// The axioms after some steps, with local names and without declarations.
fn after(axioms: &str, steps: &str) -> Vec<String> {
    let folder = Folder::with(&[("in.ofn", &document(axioms))]);
    folder.succeeds(&format!("merge -i in.ofn {} -o out.ofn", steps.replace("PREFIX", PREFIX)));
    short_lines(&folder.read("out.ofn"))
}

fn short_lines(text: &str) -> Vec<String> {
    let all = lines(&whole(text).unwrap())
        .into_iter()
        .filter(|line| !line.starts_with(['D', ')']) || line.starts_with("Dis"));
    let shorten = |line: String| {
        line.replace(NAMESPACE, "").replace("http://www.w3.org/2000/01/rdf-schema#", "").replace(['<', '>'], "")
    };
    all.map(shorten).filter(|line| line != "Ontology(").collect()
}

#[test]
fn merge_keeps_the_first_header_and_tells_anonymous_individuals_apart() {
    let folder = Folder::with(&[
        (
            "a.ofn",
            &document(
                "<urn:a> Import(<urn:i>) Annotation(rdfs:comment \"a\") ClassAssertion(:A _:x) DisjointClasses(:A :B)",
            ),
        ),
        ("b.ofn", &document("<urn:b> Annotation(rdfs:comment \"b\") ClassAssertion(Annotation(:p \"n\") :B _:x)")),
        ("i.ofn", &document("<urn:i> SubClassOf(:I :A)")),
    ]);
    folder.succeeds("merge -i a.ofn -o first.ofn merge -i b.ofn -i first.ofn reason -T true -o out.ofn");
    let found = short_lines(&folder.read("out.ofn")).join("\n");
    for (part, is_there) in [
        ("Ontology(urn:a", true),
        ("\"a\"", true),
        ("\"n\"", true),
        ("(I A)", true),
        ("\"b\"", false),
        ("Import", false),
    ] {
        assert_eq!(found.contains(part), is_there, "{part} in {found}");
    }
}

#[test]
fn annotate_adds_and_keeps() {
    let steps = "annotate -O urn:o annotate -V urn:v -a rdfs:comment -new -l rdfs:label Rad de -k rdfs:seeAlso GO:1";
    let expected = [
        "Annotation(comment \"-new\")",
        "Annotation(comment \"old\")",
        "Annotation(label \"Rad\"@de)",
        "Annotation(seeAlso http://purl.obolibrary.org/obo/GO_1)",
        "Ontology(urn:o urn:v",
    ];
    assert_eq!(after("Annotation(rdfs:comment \"old\")", steps), expected);
}

#[test]
fn remove_bridges_the_gap_unless_told_not_to() {
    let chain =
        "SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:C :B) SubClassOf(:C :D) SubClassOf(:E :A) SubClassOf(:D :F)";
    assert_eq!(after(chain, "remove PREFIX -t x:B -t x:C"), ["SubClassOf(A D)", "SubClassOf(D F)", "SubClassOf(E A)"]);
    assert_eq!(after(chain, "remove PREFIX -t x:B -t x:C -p false"), ["SubClassOf(D F)", "SubClassOf(E A)"]);
    assert_eq!(after(chain, "remove PREFIX -t x:Absent").len(), 6);
}

#[test]
fn remove_selects_by_complement_type_and_subject() {
    let axioms =
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:A ObjectSomeValuesFrom(:s :B)) DisjointClasses(:A :B)
        InverseObjectProperties(:s :r) InverseObjectProperties(:r :t)";
    let kept = after(axioms, "remove PREFIX -t x:r -s complement -s object-properties remove -a disjoint");
    assert_eq!(kept, ["SubClassOf(A ObjectSomeValuesFrom(r B))"]);
    // Of two inverses, the first in the alphabet is the subject.
    assert!(after(axioms, "remove -a external --base-iri http://example.org/s").is_empty());
    assert_eq!(after(axioms, "remove -a external --base-iri http://example.org/r").len(), 2);
}

#[test]
fn a_base_keeps_own_axioms_of_every_kind() {
    let axioms =
        "HasKey(:own () (:d)) FunctionalDataProperty(:own2) DifferentIndividuals(:a :own3) FunctionalDataProperty(:d)";
    assert_eq!(after(axioms, "remove -a external --base-iri http://example.org/own").len(), 2);
}

#[test]
fn a_gap_is_bridged_through_an_equivalent() {
    let axioms =
        "Declaration(Class(:A)) Declaration(Class(:C)) SubClassOf(:A :B) SubClassOf(:B :C) EquivalentClasses(:B :C)";
    assert_eq!(after(axioms, "remove PREFIX -t x:B"), ["SubClassOf(A C)"]);
}

#[test]
fn filter_keeps_what_is_all_selected_and_strips_other_annotations() {
    let axioms = "SubClassOf(Annotation(:p \"x\") :A :B) SubClassOf(:B :C) AnnotationAssertion(Annotation(:p \"y\") rdfs:label :A \"a\")";
    assert_eq!(after(axioms, "filter PREFIX -t x:A -t x:B"), ["SubClassOf(A B)"]);
    assert_eq!(after(axioms, "filter PREFIX -t x:A -s \"self parents annotations\"").len(), 2);
    assert_eq!(after(axioms, "filter PREFIX -t x:C --trim false"), ["SubClassOf(B C)"]);
}

#[test]
fn a_term_file_may_have_comments_and_junk() {
    let folder = Folder::with(&[
        ("in.ofn", &document("SubClassOf(:A <urn:x#B>) SubClassOf(:A :C)")),
        ("terms.txt", "cls\r\n# a comment\r\nurn:x#B # why\r\n"),
    ]);
    folder.succeeds("remove -i in.ofn -T terms.txt -o out.ofn");
    assert_eq!(short_lines(&folder.read("out.ofn")), ["SubClassOf(A C)"]);
}

#[test]
fn repair_and_normalize_touch_only_annotations() {
    let twins = "SubClassOf(Annotation(:p \"1\") :A :B) SubClassOf(:A :B) SubClassOf(Annotation(:p \"2\") :A :B)";
    assert_eq!(after(twins, "repair -m true"), ["SubClassOf(Annotation(p \"1\") Annotation(p \"2\") A B)"]);
    let subset = "AnnotationAssertion(<http://www.geneontology.org/formats/oboInOwl#inSubset> :A :slim)";
    assert_eq!(after(subset, "odk:normalize --subset-decls true").len(), 1);
    let declared = after(subset, "odk:normalize --subset-decls true --base-iri http://example.org/");
    assert!(declared[1].starts_with("SubAnnotationPropertyOf(slim ") && declared[1].ends_with("#SubsetProperty)"));
}

#[test]
fn reduce_keeps_what_relax_made_of_a_cardinality() {
    let found = after(
        "EquivalentClasses(:A ObjectExactCardinality(2 :r :B)) SubClassOf(:A ObjectMinCardinality(1 :r :B))",
        "relax reduce",
    );
    assert!(found.contains(&"SubClassOf(A ObjectSomeValuesFrom(r B))".into()), "{found:?}");
}

#[test]
fn imported_entities_are_neither_declared_again_nor_materialized() {
    let imported = "<urn:i> Declaration(Class(:I)) SubClassOf(:I :J) SubClassOf(:J ObjectSomeValuesFrom(:r :K))";
    let folder =
        Folder::with(&[("a.ofn", &document("Import(<urn:i>) SubClassOf(:A :I)")), ("i.ofn", &document(imported))]);
    folder.succeeds("materialize -i a.ofn -o out.ofn");
    assert!(!folder.read("out.ofn").contains("Class(:I)") && !folder.read("out.ofn").contains("SubClassOf(:I"));
}
