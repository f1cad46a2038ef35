//! One classification serves every question, from any thread.

use std::sync::{Arc, Mutex};

use elkhorn::{Answer, Canceller, Error, Logic, Options, Reasoner};

use crate::random::{self, CLASSES, Class, Generator};
use crate::support::*;

/// Options, and the phases that start under them.
pub fn watched() -> (Options, Arc<Mutex<Vec<&'static str>>>) {
    let phases = Arc::new(Mutex::new(Vec::new()));
    let seen = phases.clone();
    (Options::new().on_phase(move |phase| seen.lock().unwrap().push(phase)), phases)
}

const BODY: &str = "EquivalentClasses(:Carditis ObjectIntersectionOf(:Inflammation ObjectSomeValuesFrom(:site :Heart)))
SubClassOf(:Valve ObjectSomeValuesFrom(:partOf :Heart)) SubObjectPropertyOf(ObjectPropertyChain(:site :partOf) :site)
ObjectPropertyDomain(:site :Finding) SubClassOf(:Finding :Entity) ObjectPropertyRange(:treats :Finding)
DisjointClasses(:Finding :Heart) SubClassOf(:LeftHeart :Heart) DataPropertyDomain(:dose :Drug)
ClassAssertion(:Heart :h) ClassAssertion(:Carditis :c) ObjectPropertyAssertion(:site :c :h) DataPropertyAssertion(:dose :d \"5\")";

#[test]
fn questions_in_el_index_nothing_again() {
    let (options, phases) = watched();
    let reasoner = Reasoner::with_options(&ontology(BODY), options);
    reasoner.classify().unwrap();
    assert_eq!(*phases.lock().unwrap(), ["normalize", "index", "saturate", "taxonomy"]);
    for (axiom, answer) in [
        ("SubClassOf(ObjectIntersectionOf(:Inflammation ObjectSomeValuesFrom(:site :Valve)) :Carditis)", Answer::Yes),
        ("SubClassOf(:Carditis ObjectSomeValuesFrom(:site :Valve))", Answer::No),
        ("SubClassOf(ObjectIntersectionOf(:New :Carditis) ObjectIntersectionOf(:New :Entity))", Answer::Yes),
        ("SubClassOf(:New :Newer)", Answer::No),
        ("DisjointClasses(:Carditis :LeftHeart)", Answer::Yes),
        ("ObjectPropertyRange(:treats :Entity)", Answer::Yes),
        ("TransitiveObjectProperty(:site)", Answer::No),
        ("ObjectPropertyAssertion(:site :c :h)", Answer::Yes),
        ("SubClassOf(DataHasValue(:dose \"6\") :Drug)", Answer::Yes),
        ("DataPropertyAssertion(:dose :d \"6\")", Answer::No),
    ] {
        assert_eq!(reasoner.entails(axiom).unwrap(), answer, "{axiom}");
    }
    assert_eq!(reasoner.check().unwrap().coherent, Answer::Yes);
    assert_eq!(phases.lock().unwrap().len(), 4);
}

#[test]
fn typed_questions() {
    let ontology = ontology(BODY);
    let names = |iris: elkhorn::Reported<Vec<String>>| iris.into_iter().map(local).collect::<Vec<_>>().join(" ");
    for reasoner in [Logic::El, Logic::Horn, Logic::Dl].map(|logic| reasoner(&ontology, logic)) {
        assert_eq!(reasoner.is_subsumed("site some Valve", "Entity").unwrap(), Answer::Yes);
        assert_eq!(reasoner.is_satisfiable("Heart and site some Valve").unwrap(), Answer::No);
        assert_eq!(reasoner.is_satisfiable("Heart").unwrap(), Answer::Yes);
        assert_eq!(names(reasoner.domains("site").unwrap()), "Finding");
        assert_eq!(names(reasoner.domains("dose").unwrap()), "Drug");
        assert_eq!(names(reasoner.ranges("treats").unwrap()), "Finding");
        assert_eq!(names(reasoner.ranges("site").unwrap()), "Thing");
        assert_eq!(names(reasoner.disjoint_classes("Carditis").unwrap()), "Heart LeftHeart Nothing");
        assert_eq!(names(reasoner.different_individuals("c").unwrap()), "h");
        assert_eq!(local(&reasoner.property_values("c", "site").unwrap()[0].object), "h");
        assert!(reasoner.property_values("h", "site").unwrap().is_empty());
    }
}

#[test]
fn new_names_and_many_axioms_at_once() {
    let ontology = ontology(BODY);
    assert!(Reasoner::new(&ontology).query("<urn:new>").is_err());
    for logic in [Logic::El, Logic::Horn, Logic::Dl] {
        let reasoner = Reasoner::with_options(&ontology, Options::new().logic(logic).allow_new_names(true));
        let alone = reasoner.query("<urn:new>").unwrap();
        assert!(alone.is_satisfiable() && alone.superclasses().is_empty() && alone.instances().is_empty());
        assert!(
            reasoner.query("Heart and <urn:new>").unwrap().superclasses().into_iter().any(|iri| local(iri) == "Heart")
        );
        let mut axioms = vec!["Heart SubClassOf LeftHeart", "LeftHeart SubClassOf Heart"];
        assert_eq!(reasoner.entails_each(&axioms).unwrap(), [Answer::No, Answer::Yes]);
        axioms.insert(0, "ClassAssertion(Heart _:some)");
        assert_eq!(reasoner.entails_each(&axioms).unwrap(), [Answer::Yes, Answer::No, Answer::Yes]);
    }
}

/// The same question is put as two defined classes, which only a classification answers.
#[test]
fn entailment_agrees_with_a_classification_that_has_the_question() {
    let extras = [
        "",
        "ReflexiveObjectProperty(:r1)",
        "SubClassOf(:C0 ObjectUnionOf(:C1 :C2))",
        "InverseObjectProperties(:r1 :r2) FunctionalObjectProperty(:r0)",
    ];
    for seed in 0..300 {
        let mut generator = Generator::new(seed, seed % 3 == 0);
        let text = random::text(&generator.axioms()) + extras[seed as usize % 4];
        let (logic, base) = (if seed % 4 == 3 { Logic::Horn } else { Logic::El }, ontology(&text));
        let asked = reasoner(&base, logic);
        for round in 0..6 {
            let (sub, sup) =
                (Class::And(generator.class(2).into(), Class::Named(round % CLASSES).into()), generator.class(2));
            let defined = ontology(&format!("{text} SubClassOf(:QC0 {sub}) SubClassOf({sup} :QC1)"));
            let follows = crate::properties::subsumptions_among(&reasoner(&defined, logic).classify().unwrap(), "Q", 2)
                .contains(&(0, 1));
            let answer = asked.entails(&format!("SubClassOf({sub} {sup})")).unwrap();
            assert_eq!(answer == Answer::Yes, follows, "seed {seed}: {sub} under {sup}");
            if round == 2 {
                asked.classify().unwrap();
            }
        }
    }
}

#[test]
fn threads_share_one_classification() {
    let (options, phases) = watched();
    let reasoner = Reasoner::with_options(&ontology(BODY), options);
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| assert_eq!(reasoner.query("site some Heart").unwrap().subclasses().len(), 1));
        }
    });
    assert_eq!(phases.lock().unwrap().iter().filter(|&&phase| phase == "index").count(), 1);
}

#[test]
fn each_phase_can_be_cancelled_and_loses_only_itself() {
    let ontology = ontology(BODY);
    for (phase, again) in [("index", "normalize"), ("saturate", "saturate"), ("taxonomy", "taxonomy")] {
        let (canceller, phases) = (Canceller::new(), Arc::new(Mutex::new(Vec::new())));
        let (handle, seen) = (canceller.clone(), phases.clone());
        let options = Options::new().canceller(&canceller).on_phase(move |started| {
            let mut seen = seen.lock().unwrap();
            if started == phase && !seen.contains(&phase) {
                handle.cancel();
            }
            seen.push(started);
        });
        let reasoner = Reasoner::with_options(&ontology, options);
        assert!(matches!(reasoner.classify(), Err(Error::Cancelled)));
        let stopped_at = phases.lock().unwrap().len();
        assert_eq!(phases.lock().unwrap().last(), Some(&phase));
        reasoner.classify().unwrap();
        assert_eq!(phases.lock().unwrap()[stopped_at], again);

        let all = phases.lock().unwrap().len();
        canceller.cancel();
        assert!(matches!(reasoner.entails("Carditis SubClassOf site some Heart"), Err(Error::Cancelled)));
        assert_eq!(reasoner.entails("Carditis SubClassOf site some Heart").unwrap(), Answer::Yes);
        assert_eq!(phases.lock().unwrap().len(), all, "the classification stands");
    }
}

#[test]
fn results_outlive_the_reasoner_and_its_edits() {
    let mut reasoner = Reasoner::new(&ontology(BODY));
    let (taxonomy, types) = (reasoner.classify().unwrap(), reasoner.realize().unwrap());
    let matches = reasoner.query("Finding").unwrap();
    assert!(reasoner.edit().remove("ObjectPropertyDomain(:site :Finding)").unwrap());
    assert!(reasoner.query("Finding").unwrap().subclasses().is_empty());
    drop(reasoner);
    let carditis = format!("{NAMESPACE}Carditis");
    assert_eq!(matches.subclasses(), [&carditis]);
    assert_eq!(taxonomy.node(&carditis).unwrap().parents().count(), 2);
    assert_eq!(types.individual(&format!("{NAMESPACE}c")).unwrap().types().count(), 5);
}

#[test]
fn only_the_command_line_recommends_its_flags() {
    let importing = "Ontology(Import(<http://example.org/absent>))";
    let horn = document("SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:A ObjectAllValuesFrom(:r :C))");
    let folder = Folder::with(&[("a.ofn", importing), ("h.ofn", &horn), ("c", "?!")]);
    folder.fails("classify a.ofn", 2, "--ignore-missing-imports");
    folder.fails("classify c", 2, "--input-format");
    folder.fails("classify h.ofn --logic horn --max-contexts 0", 2, "--max-contexts");
    for error in
        [whole(importing).unwrap_err(), whole("?!").unwrap_err(), Error::Inconsistent, Error::TooManyContexts(1)]
    {
        assert!(!error.to_string().contains("--"), "{error}");
    }
}
