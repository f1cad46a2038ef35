//! `elkhorn robot`, with a stand-in for ROBOT.
#![cfg(unix)]

use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Output;

use crate::support::*;

const ELKHORN: &str = env!("CARGO_BIN_EXE_elkhorn");

fn folder() -> Folder {
    Folder::with(&[("in.ofn", &document("SubClassOf(:A :B) EquivalentClasses(:C ObjectIntersectionOf(:A :D))"))])
}

/// By way of a child process: a file that this one has open for writing could not be run by another test's fork.
fn add_script(folder: &Folder, name: &str, body: &str) {
    folder.write(&format!("{name}.txt"), format!("#!/bin/sh\n{body}\n"));
    assert!(
        std::process::Command::new("cp")
            .arg(folder.path(&format!("{name}.txt")))
            .arg(folder.path(name))
            .status()
            .unwrap()
            .success()
    );
    std::fs::set_permissions(folder.path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
}

fn add_stand_in(folder: &Folder) {
    add_script(folder, "real/robot", "printf '%s\\n' \"$@\"; exit 7");
}

fn run(folder: &Folder, path: &str, words: &str) -> (Option<i32>, String, String) {
    let Output { status, stdout, stderr } =
        folder.command(&format!("robot {words}")).env("PATH", path).env_remove("ELKHORN_ROBOT").output().unwrap();
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn a_supported_line_is_quiet_and_has_robots_meanings() {
    let folder = folder();
    let line = "--catalog missing.xml --strict -vvv reason -i in.ofn -a on -T YES relax -s true -o a.ofn -o b.owl";
    assert_eq!(run(&folder, "", line), (Some(0), String::new(), String::new()));
    assert!(!folder.read("a.ofn").contains("is_inferred") && !folder.read("a.ofn").contains("owl:Thing"));
    assert!(folder.read("b.owl").contains("<rdf:RDF"));

    folder.write("horn.ofn", document("FunctionalObjectProperty(:r) SymmetricObjectProperty(:r)"));
    let (code, _, said) = run(&folder, "", "--strict reason -i horn.ofn");
    assert!(code == Some(0) && said.lines().count() == 1 && said.contains("not used in full: 2"), "{said}");
    folder.write("loose.ttl", "<urn:A> rdfs:subClassOf [ owl:onProperty <urn:r> ] .");
    assert_eq!(run(&folder, "", "--strict convert -i loose.ttl -o c.ofn").0, Some(2));
}

#[test]
fn any_other_line_goes_to_robot_whole_before_anything_is_written() {
    let folder = folder();
    add_stand_in(&folder);
    for rest in [
        "query --update x.ru",
        "reason --reasoner structural",
        "merge -I http://example.org/o",
        "merge -p *.owl",
        "merge --collapse-import-closure false",
        "remove --select descendants",
        "remove --axioms tautologies",
        "remove --trim no",
        "repair",
        "annotate --remove-annotations",
        "convert -o out.omn",
        "relax --add-prefix $(x);y",
    ] {
        let line = format!("merge -i in.ofn -o early.ofn {rest}");
        let (code, arguments, said) = run(&folder, "real", &line);
        assert_eq!((code, arguments), (Some(7), line.replace(' ', "\n") + "\n"));
        assert!(said.lines().count() == 1 && !folder.path("early.ofn").exists(), "{said}");
    }
}

#[test]
fn it_never_calls_itself() {
    let folder = folder();
    add_script(&folder, "wrapper/robot", &format!("exec '{ELKHORN}' robot \"$@\""));
    std::fs::create_dir(folder.path("link")).unwrap();
    symlink(ELKHORN, folder.path("link/robot")).unwrap();
    let (code, _, said) = run(&folder, "link:wrapper", "query -i in.ofn");
    assert!(code == Some(2) && said.contains("\"query\"") && said.contains("ELKHORN_ROBOT"), "{said}");
    add_stand_in(&folder);
    assert_eq!(run(&folder, "link:wrapper:real", "query -i in.ofn").0, Some(7));
    let named = folder.command("robot query").env("PATH", "").env("ELKHORN_ROBOT", folder.path("real/robot")).output();
    assert_eq!(named.unwrap().status.code(), Some(7));
}

#[test]
fn explain_succeeds_with_nothing_to_explain_and_a_step_may_follow() {
    let folder = folder();
    assert_eq!(run(&folder, "", "explain -i in.ofn -M inconsistency -e why.md").0, Some(0));
    assert_eq!(folder.read("why.md"), "No explanations found.");
    folder.write("bad.obo", "[Term]\nid: GO:1\nis_a: owl:Nothing\n[Term]\nid: GO:2\nis_a: GO:1\n");
    assert_eq!(run(&folder, "", "explain -i bad.obo -M unsatisfiability -u list -e list.txt").0, Some(0));
    assert_eq!(folder.read("list.txt"), "GO:1\nGO:2\n");
    assert_eq!(
        run(&folder, "", "explain -i bad.obo -M unsatisfiability -u root annotate -O urn:why -o why.ofn").0,
        Some(0)
    );
    assert_eq!(folder.read("why.ofn").matches("SubClassOf").count(), 1);
}

#[test]
fn the_example_project_builds_with_one_line_changed() {
    let folder = folder();
    add_script(&folder, "real/robot", "for last; do :; done; echo \"$3\" > \"$last\"");
    let mut make = std::process::Command::new("make");
    make.current_dir(example("bikes")).env("ELKHORN_ROBOT", folder.path("real/robot"));
    make.arg(format!("OUT={}", folder.path("out").display()))
        .arg(format!("ROBOT='{ELKHORN}' robot --catalog catalog-v001.xml"));
    // The tests need only Rust.
    let Ok(output) = make.output() else { return eprintln!("skipped, as there is no make") };
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(folder.read("out/terms.tsv"), "export\n");
    assert!(
        folder
            .read("out/bike.obo")
            .contains("name: spoke\nalt_id: BIKE:0000009\nsubset: repair_slim\nis_a: BIKE:0000004 ! wheel part\n")
    );
    assert!(
        folder.read("out/bike-full.ofn").contains("artefact") && !folder.read("out/bike-base.ofn").contains("artefact")
    );
}

#[test]
fn our_own_options_work_and_never_reach_robot() {
    let folder = folder();
    add_stand_in(&folder);
    folder.write("horn.ofn", document("FunctionalObjectProperty(:r)"));
    assert!(run(&folder, "", "reason -i horn.ofn").2.contains("not used in full"));
    assert_eq!(run(&folder, "", "-q reason -i horn.ofn").2, "");
    assert_eq!(
        run(&folder, "", "--logic horn reason -i horn.ofn --report r.json"),
        (Some(0), String::new(), String::new())
    );
    assert!(folder.read("r.json").contains("\"logic\": \"horn\""));
    let (code, out, err) = run(&folder, "real", "--logic=horn -q merge -i in.ofn --report r.json query -q a.rq a.csv");
    assert_eq!(
        (code, out.replace('\n', " "), err),
        (Some(7), "merge -i in.ofn query -q a.rq a.csv ".into(), String::new())
    );
}

#[test]
fn an_input_in_another_syntax_is_handed_over_and_a_faulty_one_is_not() {
    let folder = folder();
    add_stand_in(&folder);
    let texts = [
        ("{\"@context\": {}}", 7),
        ("@prefix : <urn:x:> .\n:g { :a :b :c . }", 7),
        ("<urn:a> <urn:b> <urn:c> <urn:g> .\n", 7),
        ("@prefix : <urn:x:> .\n:a :b", 2),
    ];
    for (text, code) in texts {
        folder.write("other", text);
        assert_eq!(
            run(&folder, "real", "merge -i in.ofn -o early.ofn merge -i other -o out.ofn").0,
            Some(code),
            "{text}"
        );
        assert!(!folder.path("early.ofn").exists());
    }
}

#[test]
fn a_filter_that_selects_nothing_says_so() {
    assert!(run(&folder(), "", "filter -i in.ofn -t GO:1 -o out.ofn").2.contains("select nothing"));
}
