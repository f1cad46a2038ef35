use std::process::Stdio;

use serde_json::Value;

use crate::support::*;

fn folder() -> Folder {
    let inconsistent = document("ClassAssertion(owl:Nothing :a)");
    Folder::with(&[
        ("heart.ofn", &example_text("heart.ofn")),
        ("valves.ofn", &example_text("valves.ofn")),
        ("clash.ofn", &inconsistent),
    ])
}

#[test]
fn the_default_result_is_sorted_functional_syntax() {
    let axioms = "SubClassOf(:A1 :B) EquivalentClasses(:C :B) SubClassOf(:A :C) SubClassOf(:U owl:Nothing) SubClassOf(:U :A) SubClassOf(:B :D)";
    let folder = Folder::with(&[("in.ofn", &document(axioms))]);
    let text = folder.succeeds("classify in.ofn").replace(NAMESPACE, "").replace("http://www.w3.org/2002/07/owl#", "");
    let expected = [
        "EquivalentClasses(<B> <C>)",
        "EquivalentClasses(<U> <Nothing>)",
        "SubClassOf(<A1> <B>)",
        "SubClassOf(<A> <B>)",
        "SubClassOf(<B> <D>)",
        ")",
    ];
    assert_eq!(text.lines().skip(8).collect::<Vec<_>>(), expected);
    assert!(text.lines().skip(2).take(11).is_sorted());
    assert_eq!(folder.succeeds("classify in.ofn --all").matches("SubClassOf").count(), 5);
}

#[test]
fn elk_flags_and_standard_input_give_the_same_bytes() {
    let folder = folder();
    folder.succeeds("-i heart.ofn -c -w 2 -q -o out.ofn");
    assert_eq!(folder.read("out.ofn"), folder.succeeds("classify heart.ofn"));
    assert_eq!(folder.succeeds("-i heart.ofn -r"), folder.succeeds("realize heart.ofn"));
    assert_eq!(folder.succeeds("-i heart.ofn -s"), "consistent\n");
    let piped =
        folder.command("classify -").stdin(std::fs::File::open(folder.path("heart.ofn")).unwrap()).output().unwrap();
    assert_eq!(piped.stdout, folder.read("out.ofn").as_bytes());
}

#[test]
fn every_owl_format_holds_the_same_hierarchy() {
    let folder = folder();
    for name in ["out.owl", "out.owx", "out.ttl"] {
        folder.succeeds(&format!("realize heart.ofn -o {name}"));
        assert_eq!(folder.succeeds(&format!("realize {name}")), folder.succeeds("realize heart.ofn"), "{name}");
    }
}

#[test]
fn views_have_labels_and_can_show_one_branch() {
    let folder = folder();
    let tree = "heart disease\n  Carditis\n    Endocarditis\n      • case1\n    Myocarditis\n";
    assert_eq!(folder.succeeds(r#"realize heart.ofn --format tree --root "'heart disease'""#), tree);
    assert!(
        folder
            .succeeds("classify heart.ofn --format tsv")
            .contains("#Carditis\t\tsubClassOf\thttp://example.org/heart#HeartDisease\theart disease\n")
    );
    assert_eq!(folder.succeeds("classify heart.ofn --format dot --root Carditis").matches(" -> ").count(), 2);
    let json: Value = serde_json::from_str(&folder.succeeds("realize heart.ofn --relations --format json")).unwrap();
    assert_eq!(json["individuals"][0]["types"][0], "http://example.org/heart#Endocarditis");
    assert_eq!(json["individuals"][0]["relations"][0]["object"], "http://example.org/heart#lining1");
    let model: Value = serde_json::from_str(&folder.succeeds("model heart.ofn --format json")).unwrap();
    assert!(model["elements"].as_array().unwrap().iter().any(|element| element["iri"] == "urn:elkhorn:w_Carditis"));
}

#[test]
fn exit_codes_tell_no_from_not_known() {
    let folder = folder();
    let question = r#"entails valves.ofn --axiom "MitralValve SubClassOf LeftSidedValve""#;
    folder.fails(&format!("{question} --logic el"), 3, "--logic dl");
    assert_eq!(folder.succeeds(question), "yes\n");
    folder.fails(r#"entails heart.ofn --axiom "Heart SubClassOf Tissue""#, 1, "");
    folder.fails(r#"entails clash.ofn --axiom "SubClassOf(:X :Y)""#, 0, "inconsistent");
    folder.fails("classify valves.ofn --logic el --strict -q -o out.ofn", 3, "FunctionalObjectProperty");
    assert!(!folder.path("out.ofn").exists());
    folder.fails("classify clash.ofn -o out.ofn", 1, "inconsistent");
    assert!(folder.read("out.ofn").contains("SubClassOf(owl:Thing owl:Nothing)"));
    folder.fails("normalize clash.ofn --to eli", 2, "ClassAssertion");
    folder.fails("classify heart.ofn --threads 0", 2, "--threads");
}

#[test]
fn the_report_lists_every_unused_axiom() {
    let folder = folder();
    assert_eq!(folder.run("classify valves.ofn --logic el --quiet --report report.json").err, "");
    let report: Value = serde_json::from_str(&folder.read("report.json")).unwrap();
    assert_eq!(
        (&report["complete"], &report["counts"]["unused_axioms"], &report["unused"][0]["count"]),
        (&false.into(), &3.into(), &2.into())
    );
    assert_eq!(report["unused"][0]["axioms"][0]["axiom"], "FunctionalObjectProperty(:hasFlow)");
    assert!(report["seconds"]["saturate"].is_f64());
}

#[test]
fn queries_take_labels_and_suggest_names() {
    let folder = folder();
    let found = folder
        .succeeds(r#"query heart.ofn --class "Disease and 'has site' some Organ" --subclasses --direct --labels"#);
    assert_eq!(found, "http://example.org/heart#HeartDisease\theart disease\n");
    folder.fails("query heart.ofn --class Haert --subclasses", 2, "did you mean Heart?");
}

#[test]
fn a_failure_leaves_the_old_output_whole() {
    let folder = Folder::with(&[
        ("out.owx", "old"),
        ("bad.ofn", "Ontology(Sub"),
        ("bell.ofn", &document("AnnotationAssertion(rdfs:label :A \"\u{7}\")")),
    ]);
    folder.fails("classify absent.ofn -o out.owx", 2, "absent.ofn");
    folder.fails("classify bad.ofn -o out.owx", 2, "bad.ofn:1:10");
    folder.fails("relax -i bell.ofn -o out.owx", 2, "cannot write out.owx");
    let mut waiting = folder
        .command("classify - --timeout 0.2 -o out.owx")
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let _still_open = waiting.stdin.take();
    assert_eq!(waiting.wait().unwrap().code(), Some(2));
    assert_eq!(folder.read("out.owx"), "old");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let many: String = (0..20_000).map(|n| format!("SubClassOf(:C{n} :D)\n")).collect();
    let folder = Folder::with(&[("in.ofn", &document(&many))]);
    let mut child = folder.command("classify -q in.ofn").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn at_most_one_on_everything_is_a_functional_property() {
    let rest = "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:A ObjectSomeValuesFrom(:r :C))";
    let [counted, declared] =
        ["SubClassOf(owl:Thing ObjectMaxCardinality(1 :r))", "FunctionalObjectProperty(:r)"].map(|axiom| {
            Folder::with(&[("a.ofn", &document(&[axiom, rest].concat()))]).succeeds("normalize a.ofn --to eli")
        });
    assert_eq!(counted, declared);
}
