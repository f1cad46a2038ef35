//! What a diff says beyond the class hierarchy.

use std::collections::BTreeSet;

use elkhorn::{ChangeKind, Comparison, Ontology, Reasoner, Relating};
use serde_json::{Value, json};

use crate::random::{self, Generator};
use crate::support::*;

fn versions(old: &str, new: &str) -> Folder {
    Folder::with(&[("old.ofn", &document(old)), ("new.ofn", &document(new))])
}

type Row = [String; 3];

/// The rows, and all subsumptions between classes and between properties.
fn entailed(ontology: &Ontology) -> (BTreeSet<Row>, BTreeSet<[String; 2]>) {
    let reasoner = Reasoner::new(ontology);
    let relations = reasoner.class_relations(&Relating::default()).unwrap();
    let rows = relations.rows().map(|row| [row.subject, row.property, row.object].map(local)).collect();
    let mut order = BTreeSet::new();
    for taxonomy in [reasoner.classify().unwrap(), reasoner.classify_object_properties().unwrap()] {
        for node in taxonomy.nodes().filter(|&node| node != taxonomy.bottom()) {
            for above in node.ancestors().chain([node]).flat_map(|above| above.members()) {
                order.extend(node.members().map(|member| [member, above].map(local)));
            }
        }
    }
    (rows, order)
}

#[test]
fn a_changed_row_is_listed_unless_it_follows_from_another() {
    let mut count = 0;
    for seed in 0..150 {
        let mut generator = Generator::new(seed, false);
        let (shared, edits) = (generator.axioms(), [(); 4].map(|()| generator.axiom()));
        let [old, new] = [&edits[..2], &edits[2..]].map(|own| ontology(&(random::text(&shared) + &random::text(own))));
        if [&old, &new].iter().any(|version| Reasoner::new(version).is_consistent().unwrap() == elkhorn::Answer::No) {
            continue;
        }
        let mut comparison = Comparison::default();
        comparison.relations = true;
        let diff = Reasoner::new(&old).diff(&Reasoner::new(&new), &comparison).unwrap();
        let (before, after) = (entailed(&old), entailed(&new));
        for (kind, (rows, order), other) in [(ChangeKind::Gained, &after, &before), (ChangeKind::Lost, &before, &after)]
        {
            let below = |order: &BTreeSet<_>, sub: &String, sup: &String| order.contains(&[sub.clone(), sup.clone()]);
            let is_shared =
                |[subject, _, object]: &&Row| [subject, object].iter().all(|class| below(&other.1, class, class));
            let changed: Vec<&Row> = rows.difference(&other.0).filter(is_shared).collect();
            let gives = |a: &Row, b: &Row| {
                below(order, &b[0], &a[0]) && below(order, &a[1], &b[1]) && below(order, &a[2], &b[2])
            };
            let expected =
                changed.iter().filter(|row| !changed.iter().any(|other| gives(other, row) && !gives(row, other)));
            let listed = diff
                .changes()
                .into_iter()
                .filter(|change| change.kind == kind && change.relation().unwrap().contains(':'));
            let listed: BTreeSet<Row> = listed
                .map(|one| [&one.subject, one.relation().unwrap(), one.object.as_ref().unwrap()].map(local))
                .collect();
            count += listed.len();
            assert_eq!(listed, expected.map(|&row| row.clone()).collect(), "seed {seed}");
        }
        assert!(diff.groups().iter().all(|group| !group.edits.is_empty()), "seed {seed}");
    }
    assert!(count > 150, "{count}");
}

#[test]
fn a_moved_part_is_seen_with_relations_and_hinted_at_without() {
    let base = "TransitiveObjectProperty(:partOf) SubClassOf(:Plate ObjectSomeValuesFrom(:partOf :Nerves))
        Declaration(Class(:Chord)) Declaration(ObjectProperty(:touches))";
    let organ_in = |whole| format!("{base} SubClassOf(:Organ ObjectSomeValuesFrom(:partOf :{whole}))");
    let folder = versions(&organ_in("Chord"), &(organ_in("Plate") + " SubObjectPropertyOf(:partOf :touches)"));
    let plain = folder.succeeds("diff old.ofn new.ofn --exit-code");
    assert!(
        plain.starts_with("No change in the class hierarchy.\nOther logical axioms that differ: 3. --relations"),
        "{plain}"
    );
    let text = folder.succeeds("diff old.ofn new.ofn --relations --explain");
    for line in
        ["Organ SubClassOf partOf some Nerves\n", "partOf SubPropertyOf touches\n", "Lost relations: 1", "Transitive"]
    {
        assert!(text.contains(line), "{line} in {text}");
    }
    assert!(!text.contains("Other logical"), "{text}");
    let run = folder.run("diff old.ofn new.ofn --relations --exit-code --format tsv");
    assert!(run.code == 1 && run.out.starts_with("change\tsubject\tobject\tsubject_label\tobject_label\trelation\n"));
    assert!(
        run.out.contains(&format!("lost\t{NAMESPACE}Organ\t{NAMESPACE}Chord\t\t\t{NAMESPACE}partOf\n")),
        "{}",
        run.out
    );
}

#[test]
fn new_classes_duplicates_and_obsolete_terms_are_findings() {
    let old = example_text("plants.obo");
    let added = "\n[Term]\nid: PL:6\nname: twin\nintersection_of: PL:1\nintersection_of: part_of PL:2\n";
    let new = old.replace("name: petal\n", "name: petal\nis_obsolete: true\nreplaced_by: PL:4\n") + added;
    let folder = Folder::with(&[("old.obo", &old), ("new.obo", &new)]);
    folder.succeeds("convert -i new.obo -o new.owl");
    for new in ["new.obo", "new.owl"] {
        let text = folder.succeeds(&format!("diff old.obo {new}"));
        let expected = "New equivalences: 1\n    flower part (PL:5) ≡ twin (PL:6)\n\n\
            Terms made obsolete: 1\n    petal (PL:3), replaced by corolla (PL:4)\n\n\
            Added classes: 1\n    twin (PL:6): under plant structure (PL:1); over petal (PL:3), corolla (PL:4)\n";
        assert!(text.ends_with(expected), "{text}");
    }
    let json: Value = serde_json::from_str(&folder.succeeds("diff old.obo new.obo --format json")).unwrap();
    assert_eq!(json["made_obsolete"][0]["replaced_by"], json!(["http://purl.obolibrary.org/obo/PL_4"]));
    assert_eq!(json["new_equivalences"][0][1]["label"], "twin");
    assert_eq!(json["groups"][0]["changes"][0]["children"].as_array().unwrap().len(), 2);
}

#[test]
fn one_bad_edit_has_one_root_cause_and_a_short_comment() {
    let parts: String = (0..400)
        .map(|n| format!("SubClassOf(:P{n} :Organ) SubClassOf(:P{n} ObjectSomeValuesFrom(:in :Head))"))
        .collect();
    let base = parts
        + "EquivalentClasses(:Sense ObjectIntersectionOf(:Organ ObjectSomeValuesFrom(:in :Head)))
        DisjointClasses(:Organ :Process) SubClassOf(:Head ObjectUnionOf(:A :B))";
    let folder = versions(&base, &format!("{base} SubClassOf(:Sense :Process)"));
    let run = folder.run("diff old.ofn new.ofn --logic el --explain --format md");
    assert!(run.out.contains("Sense) (root cause)") && run.out.matches("(root cause)").count() == 1, "{}", run.out);
    assert!(run.out.lines().count() < 50 && run.out.contains("and 393 more"), "{}", run.out);
    assert_eq!((run.out + &run.err).matches("incomplete").count(), 1);
}
