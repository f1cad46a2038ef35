use crate::support::*;

const MAIN: &str =
    "Prefix(:=<urn:>) Ontology(<http://example.org/main> Import(<http://example.org/parts>) SubClassOf(:A :B))";
const PARTS: &str =
    "Prefix(:=<urn:>) Ontology(<http://example.org/parts> Import(<http://example.org/main>) SubClassOf(:B :C))";
const CATALOG: &str =
    r#"<catalog><group xml:base="my%20imports/"><uri name="http://example.org/parts" uri="p.ofn"/></group></catalog>"#;

#[test]
fn imports_come_from_a_catalog_an_input_or_the_folder() {
    let cases: [(&[(&str, &str)], &str); 4] = [
        (&[("catalog-v001.xml", CATALOG), ("my imports/p.ofn", PARTS)], ""),
        (&[("other.xml", CATALOG), ("my imports/p.ofn", PARTS)], "--catalog other.xml"),
        (&[("elsewhere/p.ofn", PARTS)], "elsewhere/p.ofn"),
        (&[("a-broken-file.owl", "parts"), ("named-otherwise.owl", PARTS)], ""),
    ];
    for (files, more) in cases {
        let folder = Folder::with(&[files, &[("main.ofn", MAIN)]].concat());
        assert!(folder.succeeds(&format!("classify --strict main.ofn {more}")).contains("SubClassOf(<urn:B> <urn:C>)"));
    }
}

#[test]
fn a_missing_import_is_an_error_or_makes_the_result_incomplete() {
    let folder = Folder::with(&[("main.ofn", MAIN)]);
    folder.fails("classify main.ofn", 2, "cannot find the import <http://example.org/parts>");
    folder.fails("classify main.ofn --ignore-missing-imports", 0, "1 × Import");
    folder.fails(r#"entails main.ofn --ignore-missing-imports --axiom "B SubClassOf A""#, 3, "incomplete");
}

#[test]
fn rdf_is_typed_by_the_declarations_of_its_imports() {
    let main = "<urn:main> a owl:Ontology ; owl:imports <urn:parts> . <urn:a> <urn:r> <urn:b> .";
    let folder = Folder::with(&[
        ("main.ttl", main),
        ("parts.ofn", "Ontology(<urn:parts> ObjectPropertyRange(<urn:r> <urn:B>))"),
    ]);
    assert!(folder.succeeds("realize main.ttl").contains("ClassAssertion(<urn:B> <urn:b>)"));
}

#[test]
fn anonymous_individuals_of_two_documents_are_distinct() {
    let (a, b) = (document("ClassAssertion(:A _:x) DisjointClasses(:A :B)"), document("ClassAssertion(:B _:x)"));
    assert_eq!(Folder::with(&[("a.ofn", &a), ("b.ofn", &b)]).succeeds("check a.ofn b.ofn"), "consistent\n");
}

#[test]
fn a_catalog_may_name_the_next() {
    let first = r#"<catalog><nextCatalog catalog="other.xml"/></catalog>"#;
    let files = [("main.ofn", MAIN), ("catalog-v001.xml", first), ("other.xml", CATALOG), ("my imports/p.ofn", PARTS)];
    assert!(Folder::with(&files).succeeds("classify main.ofn").contains("SubClassOf(<urn:B> <urn:C>)"));
}

#[test]
fn a_backup_copy_does_not_win() {
    let old = PARTS.replace(":C", ":Old");
    let folder = Folder::with(&[("main.ofn", MAIN), ("a-copy.ofn", &old), ("new.ofn", PARTS)]);
    folder.fails("classify main.ofn", 2, "a-copy.ofn");
}

#[test]
fn a_fault_in_an_import_is_named_as_that() {
    let folder = Folder::with(&[("main.ofn", MAIN), ("p.ofn", &PARTS.replace(":C)", ":C :D)"))]);
    folder.fails("classify main.ofn", 2, "p.ofn:1:");
}
