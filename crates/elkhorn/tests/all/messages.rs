//! What a person sees besides the result.

use crate::support::*;

#[test]
fn unused_axioms_take_four_lines_unless_verbose() {
    let axioms = "SymmetricObjectProperty(:r) FunctionalObjectProperty(:r) FunctionalObjectProperty(:s)
        InverseObjectProperties(:r :t) InverseFunctionalObjectProperty(:r) SubClassOf(:A ObjectAllValuesFrom(:r :B))
        AnnotationAssertion(rdfs:label :r \"next to\")";
    let folder = Folder::with(&[("a.ofn", &document(axioms))]);
    let short = folder.run("classify a.ofn --logic el").err;
    assert!(short.lines().count() <= 4 && short.contains("2 × FunctionalObjectProperty"), "{short}");
    assert!(short.contains("--logic dl"), "{short}");
    folder.fails("classify a.ofn --logic el --verbose", 0, "A SubClassOf 'next to' only B");
}

#[test]
fn the_language_picks_the_labels() {
    let axioms = r#"SubClassOf(:A :B) AnnotationAssertion(rdfs:label :A "queijo"@pt-BR)
        AnnotationAssertion(rdfs:label :A "cheese"@en) AnnotationAssertion(rdfs:label :B "comida"@pt)"#;
    let folder = Folder::with(&[("a.ofn", &document(axioms))]);
    for (option, names) in [
        ("", "comida cheese"),
        ("--language pt", "comida queijo"),
        ("--language en", "B cheese"),
        ("--language de", "B cheese"),
        ("--language none", "B A"),
    ] {
        let tree = folder.succeeds(&format!("classify a.ofn --format tree {option}"));
        assert_eq!(tree.split_whitespace().skip(1).collect::<Vec<_>>().join(" "), names, "{option}");
    }
}

#[test]
fn an_unknown_extension_gets_a_warning_with_the_format() {
    let folder = Folder::with(&[("a.ofn", &document("SubClassOf(:A :B)"))]);
    folder.fails("classify a.ofn -o out.xml", 0, "out.xml is written as ofn");
    folder.fails("query a.ofn --class B --subclasses -o out.xml", 0, "out.xml is written as text");
    for words in ["classify a.ofn -o out.xml --format owx", "classify a.ofn -o out.rdf", "classify a.ofn -o out"] {
        assert!(!folder.run(words).err.contains("warning"), "{words}");
    }
}

#[test]
fn each_command_has_an_example_a_completion_and_a_part_of_the_man_page() {
    let folder = Folder::with(&[]);
    let (help, man, bash) = (folder.succeeds("--help"), folder.succeeds("man"), folder.succeeds("completions bash"));
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(commands.contains(&"classify"));
    for command in commands.into_iter().filter(|&command| !["", "help"].contains(&command)) {
        let help = folder.succeeds(&format!("{command} --help"));
        let example = help.rsplit_once("Example:\n").map_or("", |(_, example)| example);
        assert!(example.contains(&format!("elkhorn {command}")) && !example.contains("\n\n"), "{help}");
        assert!(man.contains(&format!("ELKHORN {}", command.to_uppercase())) && bash.contains(command), "{command}");
    }
}
