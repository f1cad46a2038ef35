//! What only the library offers: editing, horned-owl's types and stopping.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use elkhorn::horned_owl::io::{ParserConfiguration, ofn};
use elkhorn::horned_owl::model::{Build, ClassExpression, EquivalentClasses, Import, RcStr, SubClassOf};
use elkhorn::horned_owl::ontology::set::SetOntology;
use elkhorn::release::{Reason, Reduce, Relax};
use elkhorn::{Answer, Canceller, Error, Format, Ontology, Options, Reasoner};
use fastrand::Rng;

use crate::constructs;
use crate::random::Generator;
use crate::support::*;

#[test]
fn an_edited_ontology_is_the_one_that_would_be_read() {
    for seed in 0..40 {
        let pool: Vec<String> = Generator::new(seed, true).axioms().iter().map(ToString::to_string).collect();
        let (mut rng, mut present) = (Rng::with_seed(seed), pool[..pool.len() / 2].to_vec());
        let mut reasoner = Reasoner::new(&ontology(&present.join("\n")));
        for _ in 0..6 {
            let axiom = &pool[rng.usize(..pool.len())];
            if rng.bool() {
                reasoner.edit().add(axiom).unwrap();
                present.push(axiom.clone());
            } else {
                let is_same = |other: &String| lines(&ontology(other)) == lines(&ontology(axiom));
                assert_eq!(reasoner.edit().remove(axiom).unwrap(), present.iter().any(is_same), "seed {seed}");
                present.retain(|other| !is_same(other));
            }
            let mut bytes = Vec::new();
            reasoner.realize().unwrap().write(&mut bytes, Format::Functional).unwrap();
            let expected = classified(&ontology(&present.join("\n")), Options::new());
            assert_eq!(String::from_utf8(bytes).unwrap(), expected, "seed {seed}");
        }
    }
}

#[test]
fn edits_leave_imports_apart_and_a_bad_one_changes_nothing() {
    let folder = Folder::with(&[
        ("main.ofn", "Ontology(<urn:m> Import(<urn:p>) SubClassOf(Annotation(<urn:n> \"x\") <urn:A> <urn:B>))"),
        ("parts.ofn", "Ontology(<urn:p> SubClassOf(<urn:B> <urn:C>))"),
    ]);
    let mut ontology = elkhorn::Loader::new().annotations(elkhorn::Annotations::All).load([folder.path("main.ofn")]);
    let ontology = ontology.as_mut().unwrap();
    assert!(ontology.add_all(["SubClassOf(<urn:X> <urn:Y>)", "SubClassOf(<urn:X>)"]).is_err());
    ontology.add("<urn:Z> SubClassOf B").unwrap();
    assert!(ontology.remove("A SubClassOf B").unwrap());
    let own: Vec<String> = lines(ontology).into_iter().filter(|line| line.starts_with("SubClassOf")).collect();
    assert_eq!(own, ["SubClassOf(<urn:Z> <urn:B>)"]);
    let explanation = Reasoner::new(ontology).explain("Z SubClassOf C", 1).unwrap()[0].clone();
    let files: Vec<String> = explanation.steps().map(|step| local(step.file)).collect();
    assert_eq!(files, ["main.ofn", "parts.ofn"]);
}

#[test]
fn a_reasoner_moves_between_threads_and_classifies_once() {
    let saturations = std::sync::Arc::new(AtomicUsize::new(0));
    let counter = saturations.clone();
    let options = Options::new().progress(move |_, _| _ = counter.fetch_add(1, Relaxed));
    let reasoner = Reasoner::with_options(&ontology("SubClassOf(:A :B)"), options);
    let reasoner =
        std::thread::spawn(move || reasoner.classify().map(drop).map(|()| reasoner)).join().unwrap().unwrap();
    let before = saturations.load(Relaxed);
    let (first, second) = (reasoner.classify().unwrap(), reasoner.classify().unwrap());
    assert!(first.top() == second.top() && before > 0 && saturations.load(Relaxed) == before);
}

#[test]
fn every_construct_crosses_the_bridge_both_ways() {
    let random = (0..10).map(|seed| constructs::ontology(seed, 1).functional);
    for text in random.chain([example_text("every-construct.ofn")]) {
        let (original, build) = (whole(text.as_str()).unwrap(), Build::new_rc());
        let (parsed, _): (SetOntology<RcStr>, _) =
            ofn::reader::read(&mut text.as_bytes(), ParserConfiguration::new(&build)).unwrap();
        for bridged in
            [Ontology::from_components(parsed), Ontology::from_components(original.components(&build).unwrap())]
        {
            let (expected, found) = (lines(&original), lines(&bridged.unwrap()));
            assert!(expected == found, "{:#?}", expected.symmetric_difference(&found).collect::<Vec<_>>());
        }
    }
}

#[test]
fn components_ask_edit_and_come_back() {
    let build = Build::new_rc();
    let class = |name: &str| ClassExpression::Class(build.class(format!("{NAMESPACE}{name}")));
    let edge = |sub, sup| SubClassOf { sub: class(sub), sup: class(sup) };
    let mut ontology = Ontology::from_components([edge("A", "B"), edge("A", "C"), edge("A", "D")]).unwrap();
    ontology.add_components([edge("B", "C")]).unwrap();
    assert_eq!(ontology.remove_components([edge("A", "D"), edge("D", "A")]).unwrap(), 1);
    let reasoner = Reasoner::new(&ontology);
    assert_eq!(reasoner.entails_component(edge("C", "A")).unwrap(), Answer::No);
    assert_eq!(reasoner.explain_component(edge("A", "C"), 9).unwrap().len(), 2);
    assert_eq!(reasoner.query_expression(&class("C")).unwrap().subclasses().len(), 2);
    assert!(reasoner.query_expression(&class("Unheard")).is_err());
    let inferred = reasoner.classify().unwrap().components(&build).unwrap();
    assert!(inferred.contains(&edge("A", "B").into()) && !inferred.contains(&edge("A", "C").into()));

    assert!(Ontology::from_components([EquivalentClasses::<RcStr>(Vec::new())]).is_err());
    let importing = Ontology::from_components([Import(build.iri("urn:other"))]).unwrap();
    assert!(!Reasoner::new(&importing).report().is_complete());
}

fn many_classes() -> Ontology {
    ontology(
        &(1..5000)
            .map(|n| format!("SubClassOf(:C{n} ObjectSomeValuesFrom(:r :C{0})) SubClassOf(:C{n} :C{0})", n / 2))
            .collect::<String>(),
    )
}

#[test]
fn a_cancelled_task_ends_early_and_the_next_one_runs() {
    let (ontology, canceller) = (many_classes(), Canceller::new());
    let (armed, most_done) = (Mutex::new(Some(canceller.clone())), std::sync::Arc::new(AtomicUsize::new(0)));
    let seen = most_done.clone();
    let options = Options::new().canceller(&canceller).progress(move |done, _| {
        seen.fetch_max(done, Relaxed);
        if let Some(canceller) = armed.lock().unwrap().take_if(|_| done > 50) {
            std::thread::spawn(move || canceller.cancel()).join().unwrap();
        }
    });
    let reasoner = Reasoner::with_options(&ontology, options);
    assert!(matches!(reasoner.classify(), Err(Error::Cancelled)));
    assert!(most_done.load(Relaxed) < 500);
    assert_eq!(reasoner.query("C1").unwrap().subclasses().len(), 4998);
}

#[test]
fn a_deadline_holds_until_it_is_lifted() {
    let ontology = many_classes();
    let mut reasoner = Reasoner::with_options(&ontology, Options::new().deadline(Instant::now()));
    assert!(matches!(reasoner.classify(), Err(Error::TimedOut)));
    assert!(matches!(reasoner.explain("C4 SubClassOf C1", 1), Err(Error::TimedOut)));
    reasoner.set_deadline(Some(Instant::now() + Duration::from_secs(3600)));
    assert_eq!(reasoner.query("r some C2").unwrap().direct_subclasses().len(), 2);
}

#[test]
fn the_steps_chain_as_on_the_command_line() {
    let folder = Folder::with(&[("heart.ofn", &example_text("heart.ofn"))]);
    folder.succeeds("reason -i heart.ofn relax reduce -o out.ofn");
    let reasoned = Reasoner::new(&whole(folder.read("heart.ofn")).unwrap()).reason(&Reason::default()).unwrap();
    let reduced = Reasoner::new(&reasoned.relax(&Relax::default())).reduce(&Reduce::default()).unwrap();
    assert_eq!(written(&reduced, Format::Functional), folder.read("out.ofn"));
    let broken = ontology("SubClassOf(:A owl:Nothing)");
    assert!(
        matches!(Reasoner::new(&broken).reason(&Reason::default()), Err(Error::Rejected(why)) if why.contains("/A>"))
    );
}
