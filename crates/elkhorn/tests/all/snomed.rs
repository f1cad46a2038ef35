//! The necessary normal form, the delta, and each case in which the toolkit's answer is not definite or not sound.

use std::io::Read;

use fastrand::Rng;

use crate::rf2::{INFERRED, ROOT, Release, row, table};
use crate::support::*;

#[track_caller]
fn gives(axioms: &str, concept: u64, changes: &[&str]) {
    assert_eq!(Release::new(axioms).changes(concept), changes);
}

#[track_caller]
fn warns(release: &Release, heading: &str, concept: u64) {
    let warnings: Vec<String> = release.classify().warnings().map(String::from).collect();
    let named = format!("{concept} |Term {concept}|");
    assert!(warnings.iter().any(|warning| warning.contains(heading) && warning.contains(&named)), "{warnings:?}");
}

#[test]
fn narrower_groups_replace_inherited_ones_and_never_merge() {
    let axioms = "sub(3 2); under(101 100); sub(4 and(1 group(some(100 2)) group(some(102 2)) some(103 2)));
        sub(5 and(4 group(and(some(101 3) some(100 2) some(104 2)))))";
    gives(axioms, 5, &["+101=3 1", "+102=2 2", "+103=2 0", "+104=2 1", "+is-a=4 0"]);
}

#[test]
fn chains_cover_by_any_number_of_steps() {
    let steps = "sub(2 and(1 some(101 3))); sub(3 and(1 group(some(101 4)))); sub(9 and(1 some(100 2) some(100 4)))";
    gives(steps, 9, &["+100=2 0", "+100=4 0", "+is-a=1 0"]);
    gives(&format!("{steps}; under(chain(100 101) 100)"), 9, &["+100=2 0", "+is-a=1 0"]);
    // No step at all is a convention of the toolkit's.
    gives("under(chain(100 101) 102); sub(9 and(1 some(100 2) some(102 2)))", 9, &["+100=2 0", "+is-a=1 0"]);
}

#[test]
fn a_chain_may_be_begun_by_a_sub_attribute() {
    let axioms =
        "under(103 100); under(chain(100 101) 102); sub(2 and(1 some(101 3))); sub(9 and(1 some(103 2) some(102 3)))";
    gives(axioms, 9, &["+103=2 0", "+is-a=1 0"]);
}

#[test]
fn a_cycle_of_steps_ends_and_keeps_one_row() {
    let axioms = "TransitiveObjectProperty(100); sub(2 and(1 some(100 3))); sub(3 and(1 some(100 2)));
        sub(9 and(1 some(100 2) some(100 3)))";
    gives(axioms, 9, &["+100=2 0", "+is-a=1 0"]);
}

#[test]
fn equivalent_concepts_share_their_attributes_and_hang_below_the_least() {
    let axioms = "same(12 and(1 some(100 2))); same(9 and(1 some(100 2))); sub(12 some(101 2)); sub(20 12);
        sub(30 and(1 some(102 20) some(102 12)))";
    gives(axioms, 9, &["+100=2 0", "+101=2 0", "+is-a=1 0"]);
    gives(axioms, 12, &["+100=2 0", "+101=2 0", "+is-a=9 0"]);
    gives(axioms, 20, &["+100=2 0", "+101=2 0", "+is-a=9 0"]);
    gives(axioms, 30, &["+102=20 0", "+is-a=1 0"]);
    let folder = Release::new(axioms).folder();
    folder.fails("snomed edition -o out", 0, "9 |Term 9| = 12 |Term 12|");
    let sets = folder.read("out/RF2/der2_sRefset_EquivalentConceptSimpleMapDelta_Classification_20260101.txt");
    let targets: Vec<&str> = sets.lines().skip(1).filter_map(|line| line.split('\t').nth(6)).collect();
    assert!(targets.len() == 2 && targets[0] == targets[1], "{sets}");
}

#[test]
fn of_two_parents_the_first_wins_a_tie() {
    let parents = "sub(2 and(1 some(100 5))); sub(3 and(1 group(some(100 5))))";
    gives(&format!("{parents}; sub(4 and(3 2))"), 4, &["+100=5 0", "+is-a=2 0", "+is-a=3 0"]);
}

#[test]
fn numbers_are_compared_by_value_and_data_attributes_give_parents() {
    let axioms = r#"SubDataPropertyOf(201 200); same(2 and(1 value(200 "5"^^xsd:integer)));
        sub(3 and(1 value(201 "5.0"^^xsd:decimal) value(202 "a b")))"#;
    gives(&axioms.replace("a b", "text"), 3, &["+201=#5.0 0", "+202=\"text\" 0", "+is-a=2 0"]);
}

#[test]
fn what_no_row_can_say_is_reported_and_the_rest_is_written() {
    for odd in ["some(101 and(2 some(100 3)))", r#"value(200 "true"^^xsd:boolean)"#] {
        let release = Release::new(&format!("sub(9 and(1 some(100 2) {odd}))"));
        assert_eq!(release.changes(9), ["+100=2 0", "+is-a=1 0"]);
        warns(&release, "cannot express", 9);
        release.folder().fails("snomed edition --strict -o out.zip", 3, "not used in full");
    }
    warns(&Release::new("under(chain(100 101 102) 100)"), "cannot express", 100);

    let mut misfiled = Release::new("sub(9 and(1 some(100 2))); sub(8 1)");
    misfiled.axioms[0].0 = "8".into();
    assert_eq!(misfiled.changes(9), ["+is-a=1 0"]);
    warns(&misfiled, "cannot express", 8);
}

#[test]
fn a_concept_without_a_parent_or_an_axiom_is_named() {
    let release = Release::new("sub(9 some(100 2))").with_rows(&["8 is-a=2 0"]);
    assert_eq!((release.changes(9), release.changes(8)), (vec!["+100=2 0".into()], vec!["-is-a=2 0 (1000)".into()]));
    warns(&release, "no parent", 9);
    warns(&release, "no parent", 8);
}

#[test]
fn an_inactive_concept_has_no_axioms_and_no_rows() {
    let mut release = Release::new("sub(2 and(1 some(100 5))); sub(3 2)").with_rows(&["2 is-a=1 0"]);
    release.inactive.push("2");
    assert_eq!((release.changes(2), release.changes(3)), (vec!["-is-a=1 0 (1000)".into()], vec!["+is-a=2 0".into()]));
    warns(&release, "inactive", 2);
    assert!(!release.folder().succeeds("classify edition").contains("id/1>"));
}

#[test]
fn an_unsatisfiable_concept_is_named_and_nothing_is_written() {
    let folder = Release::new("DisjointClasses(1 2); sub(9 and(1 2))").folder();
    folder.fails("snomed edition -o out.zip", 1, "9 |Term 9|");
    assert!(!folder.path("out.zip").exists());
}

#[test]
fn rows_move_into_and_out_of_group_zero() {
    let into = Release::new("sub(9 and(1 some(100 2) group(and(some(101 2) some(102 2)))))");
    assert_eq!(
        into.with_rows(&["9 is-a=1 0", "9 100=2 1"]).changes(9),
        ["+100=2 0", "+101=2 1", "+102=2 1", "-100=2 1 (1001)"]
    );
    let out_of = Release::new("sub(9 and(1 group(some(100 2))))").with_rows(&["9 is-a=1 0", "9 100=2 0", "9 100=2 0"]);
    assert_eq!(out_of.changes(9), ["+100=2 1 (1002)", "-100=2 0 (1001)"]);
}

#[test]
fn an_id_is_reused_from_a_retired_row_but_not_from_an_additional_one() {
    let mut release = Release::new("sub(9 and(1 some(100 2)))");
    release.relationships =
        vec![row(7, false, "9 is-a=1 0", INFERRED), row(8, false, "9 100=2 0", "900000000000227009")];
    assert_eq!(release.changes(9), ["+100=2 0", "+is-a=1 0 (7)"]);
}

#[test]
fn stated_rows_are_one_more_axiom_in_every_command() {
    let stated = ["9 is-a=1 0", "9 100=2 1", "8 is-a=1 0", "8 101=2 0", "101 is-a=762705008 0"];
    let mut release = Release::new("sub(9 and(1 group(some(101 2))))").with_stated(&stated);
    release.defined.push("8");
    assert_eq!(release.changes(9), ["+100=2 1", "+101=2 2", "+is-a=8 0"]);
    assert_eq!(release.changes(8), ["+101=2 0", "+is-a=1 0"]);
    assert_eq!(release.changes(101), ["+is-a=762705008 0"]);
    release.folder().succeeds(r#"entails edition --strict --axiom "SubClassOf(:9 :8)""#);
}

#[test]
fn a_delta_wins_whatever_its_date() {
    let folder = Release::new("sub(9 1); sub(2 1)").with_rows(&["9 is-a=1 0", "2 is-a=1 0"]).folder();
    let edit = ["a0\t20200101\t1\t1\t733073007\t9\tSubClassOf(:9 :2)".to_string()];
    folder
        .write("old/sct2_sRefset_OWLExpressionDelta.txt", table("refsetId referencedComponentId owlExpression", edit));
    folder.fails("snomed edition old --exit-code", 0, "already classified");
    folder.fails("snomed edition --delta old --exit-code", 1, "1 added, 1 retired, 1 kept");
}

#[test]
fn a_malformed_row_or_a_stale_copy_is_an_error_with_its_place() {
    let folder = Release::new("sub(9 1)").with_rows(&["9 is-a=1 0", "9 100=2 x"]).folder();
    folder.fails("snomed edition -o out", 2, "sct2_Relationship_Snapshot_XX_20260101.txt:3:");
    assert!(!folder.path("out").exists());
    let name = "edition/sct2_sRefset_OWLExpressionSnapshot_XX_20260101";
    folder.write(&format!("{name} (copy).txt"), folder.read(&format!("{name}.txt")).replace(":1)", ":2)"));
    folder.fails("classify edition", 2, "stale copy");
}

#[test]
fn the_zip_holds_the_files_of_the_folder_under_the_date_of_the_build() {
    let folder = Folder::with(&[]);
    for out in ["out.zip", "out"] {
        let mut command = folder.command(&format!("snomed -o {out}"));
        assert!(
            command
                .arg(example("tiny-release"))
                .env("SOURCE_DATE_EPOCH", "1000000000")
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    let mut zip = zip::ZipArchive::new(std::fs::File::open(folder.path("out.zip")).unwrap()).unwrap();
    assert_eq!(zip.len(), 3);
    for at in 0..3 {
        let (mut entry, mut text) = (zip.by_index(at).unwrap(), String::new());
        entry.read_to_string(&mut text).unwrap();
        assert!(entry.name().ends_with("_20010909.txt") && text == folder.read(&format!("out/{}", entry.name())));
    }
}

#[test]
fn an_expression_is_placed_without_being_added() {
    let axioms = "sub(3 2); same(4 and(1 group(some(100 2)))); same(5 and(1 group(some(100 3)))); sub(4 some(101 2))";
    let folder = Release::new(axioms).folder();
    let place =
        |text: &str| folder.succeeds(&format!("snomed edition --expression \"{text}\"")).replace(" |Term ", "|");
    assert_eq!(
        place("1 |any term| : 100 = 3"),
        "parent: 4|4|\nequivalent: 5|5|\nnormal form: 4|4| : 101|101| = 2|2|, { 100|100| = 3|3| }\n"
    );
    folder.write("list.txt", "1 : 100 = 3\n\n4\n");
    let lines = folder.succeeds("snomed edition --expression list.txt --format json");
    let answers: Vec<serde_json::Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((answers.len(), &answers[1]["equivalents"][0]["id"]), (2, &"4".into()));
    assert!(folder.succeeds("snomed edition --expression list.txt").contains("\n\nexpression: 4\nparent: "));
    folder.write("list.txt", "4\n1 : 100 3\n");
    folder.fails("snomed edition --expression list.txt", 2, "list.txt:2:9: expected \"=\"");
    assert!(place("<<< 1 : { 100 = 3 }").starts_with("parent: 5|5|\nnormal"));
    assert!(place("4 : { 100 = (3 : 101 = 1) }").ends_with("{ 100|100| = (3|3| : 101|101| = 1|1|) }\n"));
    folder.fails("snomed edition --expression \"1 : 100 =\"", 2, "the expression:1:10");
    folder.fails("snomed edition --expression \"1 : 100 = 77\"", 2, "77 is not in the release");
}

fn random_release(rng: &mut Rng) -> Release {
    let pair = |rng: &mut Rng, below: usize| match rng.usize(..8) {
        0 => format!("value(200 \"{}\"^^xsd:integer)", rng.usize(..2)),
        _ => format!("some({} {})", rng.usize(100..104), rng.usize(1..below)),
    };
    let mut axioms = format!("sub(1 {ROOT}); under(101 100); under(chain(100 103) 100); TransitiveObjectProperty(103)");
    for class in 2..14 {
        let parts = (0..rng.usize(1..4)).map(|_| match rng.usize(..3) {
            0 => pair(rng, 14),
            1 => format!("group({})", pair(rng, class)),
            _ => format!("group(and({} {}))", pair(rng, class), pair(rng, 14)),
        });
        let parts = parts.collect::<Vec<_>>().join(" ");
        axioms += &format!("; {}({class} and({} {parts}))", ["sub", "same"][rng.usize(..2)], rng.usize(1..class));
    }
    let mut release = Release::new(&axioms);
    for id in 1000..1040 {
        let (attribute, value) =
            [("is-a", "1"), ("100", "1"), ("101", "2"), ("103", "1"), ("200", "#1")][rng.usize(..5)];
        let text = format!("{} {attribute}={value} {}", rng.usize(1..14), rng.usize(..4));
        release.relationships.push(row(id, rng.usize(..4) > 0, &text, INFERRED));
    }
    release
}

#[test]
fn applying_the_delta_leaves_nothing_to_change_and_order_does_not_matter() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let mut release = random_release(&mut rng);
        let folder = release.folder();
        folder.fails("snomed edition --exit-code --threads 1 -o delta.zip", 1, "added");
        folder.fails("snomed edition --delta delta.zip --exit-code", 0, "already classified");
        folder.succeeds("snomed edition --snapshot -o snapshot.zip");
        folder.fails("snomed edition snapshot.zip --exit-code", 0, "already classified");

        rng.shuffle(&mut release.axioms);
        rng.shuffle(&mut release.relationships);
        let shuffled = release.folder();
        shuffled.succeeds("snomed edition --threads 3 -o delta.zip");
        let [first, second] = [folder, shuffled].map(|folder| std::fs::read(folder.path("delta.zip")).unwrap());
        assert!(first == second, "seed {seed}");
    }
}

#[test]
fn a_row_of_a_sub_attribute_is_no_step() {
    // 2, 3 and 4 are an arm, a hand and a finger; 12, 13 and 14 are all or part of each.
    let axioms = "TransitiveObjectProperty(100); ReflexiveObjectProperty(100); under(101 100);
sub(2 1); sub(3 and(1 some(101 2))); sub(4 and(1 some(101 3)));
same(12 and(1 some(100 2))); same(13 and(1 some(100 3))); same(14 and(1 some(100 4)))";
    gives(axioms, 13, &["+100=2 0", "+100=3 0", "+is-a=12 0"]);
    gives(axioms, 14, &["+100=3 0", "+100=4 0", "+is-a=13 0"]);
}

#[test]
fn a_converted_release_keeps_its_synonyms_and_its_own_iri() {
    let folder = Folder::with(&[]);
    let write = |name: &str, columns: &str, rows: &[&str]| {
        let rows: String =
            (101..).zip(rows).map(|(id, row)| format!("{id}\t20260131\t1\t1\t{}\n", row.replace(", ", "\t"))).collect();
        let header = format!("id effectiveTime active moduleId {columns}\n").replace(' ', "\t");
        folder.write(&format!("r/{name}Snapshot_XX_20260131.txt"), header + &rows);
    };
    let axioms = [
        "733073007, 5, SubClassOf(:5 ObjectSomeValuesFrom(:roleGroup :6))",
        "762103008, 734147008, Ontology(<urn:own>)",
    ];
    write("sct2_sRefset_LocalOWLExpression", "refsetId referencedComponentId owlExpression", &axioms);
    let terms = ["5, en, 900000000000013009, Colour", "5, en, 900000000000013009, Hue"];
    write("sct2_Description_", "conceptId languageCode typeId term", &terms);
    write(
        "der2_cRefset_Language",
        "refsetId referencedComponentId acceptabilityId",
        &["900000000000508004, 101, 900000000000548007"],
    );
    folder.succeeds("convert -i r -o out.ofn");
    for part in
        ["prefLabel> :5> \"Colour\"@en-gb", "altLabel> :5> \"Hue\"@en)", "Ontology(<urn:own>", "From(:609096000> :6>)"]
    {
        let text = folder.read("out.ofn").replace("<http://snomed.info/id/", ":");
        assert!(text.contains(part), "{part}");
    }
}
