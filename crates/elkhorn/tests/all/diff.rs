//! What an edit did to the inferences.

use std::collections::BTreeSet;

use elkhorn::{Answer, ChangeKind, Comparison, Ontology, Reasoner, Taxonomy};
use serde_json::Value;

use crate::random::{Generator, text};
use crate::support::{Folder, document, local, ontology};

const ANIMALS: &str =
    "SubClassOf(:Cat :Animal) SubClassOf(:Dog :Animal) SubClassOf(:Puppy :Dog) DisjointClasses(:Cat :Dog)
    EquivalentClasses(:Hunter ObjectSomeValuesFrom(:hunts :Animal))";

fn versions(old: &str, new: &str) -> Folder {
    Folder::with(&[("old.ofn", &document(old)), ("new.ofn", &document(new))])
}

fn rows(folder: &Folder, options: &str) -> Vec<String> {
    let tsv = folder.succeeds(&format!("diff old.ofn new.ofn --format tsv {options}"));
    let row = |line: &str| line.split('\t').take(3).map(local).collect::<Vec<_>>().join(" ").trim().to_string();
    tsv.lines().skip(1).map(row).collect()
}

#[test]
fn an_edge_that_only_moves_is_no_change() {
    let folder = versions("SubClassOf(:A :C) SubClassOf(:Gone :C)", "SubClassOf(:A :Between) SubClassOf(:Between :C)");
    assert_eq!(rows(&folder, ""), ["added Between", "removed Gone"]);
    folder.fails("diff old.ofn new.ofn --exit-code", 1, "");
    folder.succeeds("relax -i new.ofn -o new.ttl");
    assert_eq!(folder.succeeds("diff new.ofn new.ttl --exit-code"), "No change in the class hierarchy.\n");
}

#[test]
fn a_change_is_found_through_classes_of_one_version() {
    let folder = versions(
        "SubClassOf(:A :B) Declaration(Class(:C))",
        "SubClassOf(:A :N) SubClassOf(:N :C) Declaration(Class(:B))",
    );
    assert_eq!(rows(&folder, ""), ["gained A C", "lost A B", "added N"]);
    assert_eq!(rows(&folder, "--only :N"), ["added N"]);
    assert_eq!(rows(&folder, "--only http://example.org/A"), ["gained A C", "lost A B"]);
    folder.fails("diff old.ofn new.ofn --only GO", 2, "no class of either version has this prefix");
}

#[test]
fn groups_put_root_causes_first_and_then_the_largest() {
    let base = format!(
        "{ANIMALS} SubClassOf(:Cat ObjectSomeValuesFrom(:hunts :Mouse)) SubClassOf(:Owl ObjectSomeValuesFrom(:hunts :Mouse)) SubClassOf(:Baby :Puppy) Declaration(Class(:Pet))"
    );
    let folder =
        versions(&base, &format!("{base} SubClassOf(:Cat :Pet) SubClassOf(:Mouse :Animal) SubClassOf(:Puppy :Cat)"));
    let expected = "Changes: 2 unsatisfiable, 4 gained.
Compared: the class hierarchy.

Newly unsatisfiable classes: 2, from this added axiom
  + Puppy SubClassOf Cat  [new.ofn]
    Puppy  [root cause]
    Baby

Gained subsumptions: 3, from this added axiom
  + Mouse SubClassOf Animal  [new.ofn]
    Cat SubClassOf Hunter
    Mouse SubClassOf Animal
    Owl SubClassOf Hunter

Gained subsumptions: 1, from this added axiom
  + Cat SubClassOf Pet  [new.ofn]
    Cat SubClassOf Pet
";
    assert_eq!(folder.succeeds("diff old.ofn new.ofn"), expected);
    let reverse = folder.succeeds("diff new.ofn old.ofn --explain --max 3");
    assert!(
        reverse.contains("Explanations left out: 3.")
            && reverse.contains("Lost subsumptions: 3, from this removed axiom"),
        "{reverse}"
    );
    let json: Value =
        serde_json::from_str(&folder.succeeds("diff old.ofn new.ofn --explain --max 3 --format json")).unwrap();
    let groups = json["groups"].as_array().unwrap();
    assert!(groups.iter().all(|group| group["changes"][0]["justification"].is_array()), "each group gets one");
}

#[test]
fn changes_with_the_same_suspects_get_each_its_own_cause() {
    let old = ontology(
        "SubClassOf(:Fin :Limb) SubClassOf(:Limb :Organ) SubClassOf(:Organ :Body) SubClassOf(:Tail :Body)
        EquivalentClasses(:Paddle ObjectIntersectionOf(:Flat :Wet)) Declaration(Class(:Trunk))
        Declaration(ObjectProperty(:on))",
    );
    let edits = [
        "SubClassOf(:Fin :Flat)",
        "SubClassOf(:Limb :Wet)",
        "SubClassOf(:Limb ObjectSomeValuesFrom(:on :Trunk))",
        "SubClassOf(:Organ :Tail)",
    ];
    let mut new = old.clone();
    for edit in edits {
        new.add(edit).unwrap();
    }
    let mut comparison = Comparison::default();
    comparison.relations = true;
    let diff = Reasoner::new(&old).diff(&Reasoner::new(&new), &comparison).unwrap();
    let mut causes = BTreeSet::new();
    for group in diff.groups() {
        let count = group.edits.len();
        causes.extend(
            group.changes.iter().map(|change| (local(&change.subject), local(change.object.as_ref().unwrap()), count)),
        );
    }
    let expected = [("Fin", "Paddle", 2), ("Limb", "Trunk", 1), ("Limb", "Wet", 1), ("Organ", "Tail", 1)];
    assert_eq!(causes, expected.map(|(sub, sup, count)| (sub.into(), sup.into(), count)).into());
    assert_eq!(diff.groups().len(), 4);
}

#[test]
fn inconsistency_and_unused_axioms_are_said() {
    let folder = versions(ANIMALS, &format!("{ANIMALS} ClassAssertion(:Cat :x) ClassAssertion(:Dog :x)"));
    let run = folder.run("diff old.ofn new.ofn");
    assert!(
        run.code == 1 && run.out.contains("new version is inconsistent") && run.out.contains("these 2 added axioms"),
        "{}",
        run.out
    );
    folder.fails("diff new.ofn old.ofn --format tsv", 1, "the old version is inconsistent");
    let folder = versions("SubClassOf(:A ObjectUnionOf(:B :C))", ANIMALS);
    assert!(
        folder
            .succeeds("diff old.ofn new.ofn --format md --logic el")
            .contains("may be incomplete. In the old version: axioms not used in full: 1")
    );
    folder.fails("diff old.ofn new.ofn --logic el --strict", 3, "may be incomplete");
}

#[test]
fn markdown_fits_a_comment_and_keeps_labels_as_text() {
    let classes = |axiom: &dyn Fn(usize) -> String| (0..1500).map(axiom).collect::<String>();
    let old =
        classes(&|n| format!("Declaration(Class(:C{n})) AnnotationAssertion(rdfs:label :C{n} \"</details>{n}\")"))
            + "Declaration(Class(:A))";
    let folder = versions(&old, &(classes(&|n| format!("SubClassOf(:C{n} :A)")) + &old));
    let markdown = folder.succeeds("diff old.ofn new.ofn --format md");
    assert!(
        markdown.len() < 65_000
            && markdown.contains("| gained subsumptions | 1500 |")
            && markdown.contains("do not fit here")
    );
    assert_eq!(markdown.matches("<details>").count(), markdown.matches("</details>").count());
    assert_eq!(rows(&folder, "").len(), 1500);
    assert_eq!(folder.succeeds("diff old.ofn new.ofn --format md --threads 1"), markdown);
}

#[test]
fn each_version_has_its_own_imports() {
    let main = "Ontology(<urn:main> Import(<urn:part>) Declaration(Class(<urn:b>)))";
    let catalog = r#"<catalog><uri name="urn:part" uri="part.ofn"/></catalog>"#;
    let folder = Folder::with(&[
        ("a/part.ofn", "Ontology(<urn:part> Declaration(Class(<urn:a>)))"),
        ("b/part.ofn", "Ontology(<urn:part> SubClassOf(<urn:a> <urn:b>))"),
    ]);
    for side in ["a", "b"] {
        folder.write(&format!("{side}/main.ofn"), main);
        folder.write(&format!("{side}/catalog-v001.xml"), catalog);
    }
    assert!(folder.succeeds("diff a/main.ofn b/main.ofn").contains("1 gained"));
    folder.succeeds("diff a/main.ofn b/main.ofn --catalog a/catalog-v001.xml --exit-code");
    assert!(folder.succeeds("diff a/main.ofn a/main.ofn --old-catalog b/catalog-v001.xml").contains("1 lost"));
}

#[test]
fn no_label_can_end_the_data_of_a_page() {
    let folder = versions("", "Declaration(Class(:A)) AnnotationAssertion(rdfs:label :A \"</script><!--\")");
    for command in ["classify new.ofn", "realize new.ofn --root :A", "diff old.ofn new.ofn"] {
        let page = folder.succeeds(&format!("{command} --format html"));
        assert_eq!((page.matches("</script").count(), page.matches("<!--").count()), (2, 0));
        let data = page.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
        assert_eq!(serde_json::from_str::<Value>(data).unwrap()["graph"]["labels"][0], "</script><!--");
    }
}

/// All subsumptions between satisfiable classes.
fn closure(taxonomy: &Taxonomy) -> BTreeSet<(String, String)> {
    let mut pairs = BTreeSet::new();
    for node in taxonomy.nodes().filter(|&node| node != taxonomy.bottom()) {
        for sup in node.ancestors().chain([node]).flat_map(|above| above.members()) {
            pairs.extend(node.members().map(|sub| (sub.to_string(), sup.to_string())));
        }
    }
    pairs
}

#[test]
fn each_justification_entails_its_change_is_minimal_and_holds_an_edit() {
    let follows = |axioms: &[&str], conclusion: &str| {
        Reasoner::new(&ontology(&axioms.join("\n"))).entails(conclusion).unwrap() == Answer::Yes
    };
    let mut explained = 0;
    for seed in 0..150 {
        let mut generator = Generator::new(seed, true);
        let (axioms, more) = (generator.axioms(), generator.axioms());
        let [old, new]: [Ontology; 2] =
            [axioms.clone(), [&axioms[2..], &more[..2]].concat()].map(|axioms| ontology(&text(&axioms)));
        let mut comparison = Comparison::default();
        comparison.explain = true;
        let diff = Reasoner::new(&old).diff(&Reasoner::new(&new), &comparison).unwrap();
        for (group, change) in
            diff.groups().iter().flat_map(|group| group.changes.iter().map(move |change| (group, change)))
        {
            let other = if change.kind.version() == elkhorn::Version::New { &old } else { &new };
            let conclusion = format!(
                "SubClassOf(<{}> <{}>)",
                change.subject,
                change.object.as_deref().unwrap_or("http://www.w3.org/2002/07/owl#Nothing")
            );
            let steps: Vec<_> = change.explanation.as_ref().expect("all changes are entailments").steps().collect();
            let axioms: Vec<&str> = steps.iter().map(|step| step.axiom.as_str()).collect();
            assert!(follows(&axioms, &conclusion), "seed {seed}: {conclusion}");
            for (at, step) in steps.iter().enumerate() {
                assert!(!follows(&[&axioms[..at], &axioms[at + 1..]].concat(), &conclusion), "seed {seed}: minimal");
                assert_eq!(step.is_edited, !other.clone().remove(&step.axiom).unwrap(), "seed {seed}: {}", step.axiom);
            }
            let edited: BTreeSet<&str> = steps.iter().filter(|step| step.is_edited).map(|step| &*step.axiom).collect();
            assert!(
                !edited.is_empty() && edited == group.edits.iter().map(|edit| &*edit.axiom).collect(),
                "seed {seed}"
            );
            explained += 1;
        }
        // With the gained edges, the old subsumptions reach all new ones between shared classes.
        let [before, after] = [&old, &new].map(|version| closure(&Reasoner::new(version).classify().unwrap()));
        let gained = diff.changes().into_iter().filter(|change| change.kind == ChangeKind::Gained);
        let mut reached: BTreeSet<_> =
            gained.map(|change| (change.subject.clone(), change.object.clone().unwrap())).collect();
        reached.extend(before.iter().cloned());
        for _ in 0..3 {
            let joined = reached.iter().flat_map(|(a, b)| {
                reached.iter().filter(move |(c, _)| b == c).map(move |(_, d)| (a.clone(), d.clone()))
            });
            reached = joined.chain(reached.iter().cloned()).collect();
        }
        let is_shared = |class: &String| before.contains(&(class.clone(), class.clone()));
        assert!(
            after.iter().filter(|(a, b)| is_shared(a) && is_shared(b)).all(|pair| reached.contains(pair)),
            "seed {seed}"
        );
    }
    assert!(explained > 100, "{explained}");
}
