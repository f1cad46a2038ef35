use elkhorn::{Answer, Reasoner};

use crate::random::{self, Generator};
use crate::support::*;

/// The axioms after some steps, with local names.
fn after(axioms: &str, steps: &str) -> Vec<String> {
    let folder = Folder::with(&[("in.ofn", &document(axioms))]);
    let (first, rest) = steps.split_once(' ').unwrap_or((steps, ""));
    let text = with_short_names(&folder.succeeds(&format!("{first} -i in.ofn {rest} -o -")));
    let is_axiom =
        |line: &&str| !["Prefix", "Ontology", "Declaration", ")"].iter().any(|start| line.starts_with(start));
    text.lines().filter(is_axiom).map(|line| line.replace("ObjectSomeValuesFrom", "some")).collect()
}

#[test]
fn no_step_loses_or_invents_an_entailment() {
    let chains = [
        "reason",
        "reason -X true -A EquivalentClass",
        "reduce -s true",
        "reduce -c true",
        "materialize relax --include-subclass-of true reduce",
    ];
    let mut released = 0;
    for (seed, steps) in (0..200).zip(chains.iter().cycle()) {
        let text = document(&random::text(&Generator::new(seed, false).axioms()));
        let (first, rest) = steps.split_once(' ').unwrap_or((steps, ""));
        let run = Folder::with(&[("in.ofn", &text)]).run(&format!("{first} -i in.ofn {rest} -o -"));
        if run.code != 1 {
            let [before, after] = [text, run.out].map(|text| whole(text).unwrap());
            assert_eq!(Reasoner::new(&after).entails_all(&before).unwrap(), Answer::Yes, "seed {seed}: {steps} loses");
            assert_eq!(
                Reasoner::new(&before).entails_all(&after).unwrap(),
                Answer::Yes,
                "seed {seed}: {steps} invents"
            );
            released += 1;
        }
    }
    assert!(released > 120);
}

const HAND: &str = "SubClassOf(:Finger :Part) SubClassOf(:Finger ObjectSomeValuesFrom(:of :Hand))
    EquivalentClasses(:HandPart ObjectIntersectionOf(:Part ObjectSomeValuesFrom(:of :Hand)))";

#[test]
fn the_usual_release_line() {
    let steps = "reason --reasoner ELK --equivalent-classes-allowed asserted-only --exclude-tautologies structural \
        relax --include-subclass-of true reduce -r ELK --include-subproperties true";
    let axioms = after(HAND, steps);
    assert_eq!(axioms[0], "SubClassOf(:Finger :HandPart)");
    assert_eq!(axioms[2..], ["SubClassOf(:HandPart :Part)", "SubClassOf(:HandPart some(:of :Hand))"]);
}

#[test]
fn options_do_not_undo_each_other() {
    assert!(after(HAND, "reason -d true").contains(&"SubClassOf(:Finger :Part)".into()));
    assert_eq!(after(HAND, "reason -n true -x true"), ["SubClassOf(:Finger :HandPart)", "SubClassOf(:HandPart :Part)"]);
    let marked = after("SubClassOf(:A :B) SubClassOf(:B ObjectIntersectionOf(:C :D))", "reason -a true -T true");
    assert_eq!(
        marked.iter().map(|axiom| axiom.contains("is_inferred")).collect::<Vec<_>>(),
        [false, true, true, false]
    );
}

#[test]
fn each_generator_adds_its_kind_of_axiom() {
    let axioms = "SubObjectPropertyOf(:r :s) SubObjectPropertyOf(:s :r) SubObjectPropertyOf(:s :t) TransitiveObjectProperty(:s) SubObjectPropertyOf(:u :r)
        ObjectPropertyDomain(:t :A) ObjectPropertyRange(:t :B) SubClassOf(:C :A) DisjointClasses(:A :D) SubClassOf(:B :E) SubClassOf(:E :B)
        ObjectPropertyAssertion(:r :a :b) SubDataPropertyOf(:p :q) SubDataPropertyOf(:q :p) SubDataPropertyOf(:o :p) FunctionalDataProperty(:q)";
    let expected = [
        "EquivalentClasses(:B :E)",
        "DisjointClasses(:C :D)",
        "ClassAssertion(:B :b)",
        "ObjectPropertyAssertion(:t :a :b)",
        "SubObjectPropertyOf(:r :t)",
        "EquivalentObjectProperties(:r :s)",
        "TransitiveObjectProperty(:r)",
        "ObjectPropertyRange(:r :B)",
        "ObjectPropertyDomain(:r :A)",
        "SubDataPropertyOf(:o :q)",
        "EquivalentDataProperties(:p :q)",
        "FunctionalDataProperty(:o)",
    ];
    let generators = "equivalentclass DisjointClasses ClassAssertion PropertyAssertion SubObjectProperty EquivalentObjectProperty \
        ObjectPropertyCharacteristic ObjectPropertyRange ObjectPropertyDomain SubDataProperty EquivalentDataProperties DataPropertyCharacteristic";
    for (generator, axiom) in generators.split(' ').zip(expected) {
        assert!(after(axioms, &format!("reason -n true -A {generator}")).contains(&axiom.into()), "{generator}");
    }
    let inverses = after(
        "InverseObjectProperties(:r :s) EquivalentObjectProperties(:s :t)",
        "reason --logic horn -A InverseObjectProperties",
    );
    assert!(inverses.contains(&"InverseObjectProperties(:r :t)".into()));
}

#[test]
fn a_logical_failure_names_and_explains_its_cause_and_writes_nothing() {
    let axioms = "AnnotationAssertion(rdfs:label :A \"a label\") SubClassOf(:A ObjectComplementOf(:A)) SubClassOf(:B :A) SubClassOf(:X :Y)";
    let folder =
        Folder::with(&[("in.ofn", &document(axioms)), ("cycle.ofn", &document("SubClassOf(:A :B) SubClassOf(:B :A)"))]);
    folder.fails(
        "relax -i in.ofn -o early.owl reason -D module.ofn -o out.owl",
        1,
        "'a label' SubClassOf not 'a label'",
    );
    assert!(!folder.path("early.owl").exists() && !folder.path("out.owl").exists());
    assert!(
        with_short_names(&folder.read("module.ofn")).contains("SubClassOf(:B :A)")
            && !with_short_names(&folder.read("module.ofn")).contains(":X")
    );
    folder.fails("reason -i cycle.ofn -e asserted-only", 1, "<http://example.org/A> = <http://example.org/B>");
}

#[test]
fn what_we_lack_is_refused_by_name() {
    let folder = Folder::with(&[("in.ofn", &document(HAND))]);
    for (words, name) in [
        ("-r structural", "structural"),
        ("-A Bogus", "Bogus"),
        ("annotate -o x.owl", "annotate"),
        ("--input-iri x", "input-iri"),
        ("-o x.omn", "omn"),
    ] {
        folder.fails(&format!("reason -i in.ofn {words}"), 2, name);
    }
}

#[test]
fn imports_are_used_but_stay_imports() {
    let main = "Prefix(:=<urn:>) Ontology(<urn:main> Import(<urn:parts>) SubClassOf(:A :B) SubClassOf(:A :C))";
    let folder =
        Folder::with(&[("main.ofn", main), ("parts.ofn", "Ontology(<urn:parts> SubClassOf(<urn:B> <urn:C>))")]);
    let text = folder.succeeds("relax -i main.ofn reduce -o -");
    assert!(
        text.contains("Import(<urn:parts>)")
            && text.contains("SubClassOf(<urn:A> <urn:B>)")
            && text.matches("SubClassOf").count() == 1,
        "{text}"
    );
}
