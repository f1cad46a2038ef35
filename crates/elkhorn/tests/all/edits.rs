//! After any edits, a reasoner answers as one that has just loaded the same axioms.

use elkhorn::{Answer, Canceller, Error, Format, Logic, Ontology, Options, Reasoner};

use crate::knowledge::watched;
use crate::random::{self, Generator};
use crate::support::*;

/// Axioms of the kinds that the generator lacks. `#` is a digit, drawn anew each time.
const OTHERS: [&str; 22] = [
    "SubClassOf(:C# ObjectUnionOf(:C# :C#))",
    "SubClassOf(ObjectUnionOf(:C# :C#) :C#)",
    "SubClassOf(:C# ObjectComplementOf(:C#))",
    "SubClassOf(:C# ObjectAllValuesFrom(:r# :C#))",
    "SubClassOf(:C# ObjectHasValue(:r# :i#))",
    "SubClassOf(ObjectHasValue(:r# :i#) :C#)",
    "SubClassOf(:C# DataHasValue(:d \"#\"))",
    "EquivalentClasses(:C# ObjectIntersectionOf(:C# DataHasValue(:d \"#\")))",
    "EquivalentClasses(:C# :C# ObjectIntersectionOf(:C# :C# :N# ObjectSomeValuesFrom(:r# :C#) :C#))",
    "ObjectPropertyDomain(:r# :C#)",
    "DataPropertyDomain(:d :C#)",
    "DataPropertyAssertion(:d :i# \"#\")",
    "FunctionalDataProperty(:d)",
    "ReflexiveObjectProperty(:r#)",
    "InverseObjectProperties(:r# :r#)",
    "FunctionalObjectProperty(:r0)",
    "DifferentIndividuals(:i# :j#)",
    "SameIndividual(:i# :j#)",
    "HasKey(:C# (:r#) ())",
    "ClassAssertion(:N# :j#)",
    "Declaration(Class(:N#))",
    "AnnotationAssertion(rdfs:label :C# \"name #\")",
];

fn draw(generator: &mut Generator, other_share: usize) -> String {
    if generator.rng.usize(..100) >= other_share {
        let axiom = generator.axiom();
        // Most chains are irregular, and an edit of those always starts afresh.
        let is_kept =
            !matches!(&axiom, random::Axiom::Chain(word, sup) if word.iter().any(|role| role > sup) || word.len() > 2);
        let new_name = if generator.rng.usize(..8) == 0 { ":N6" } else { ":C6" };
        return if is_kept { axiom.to_string().replace(":C6", new_name) } else { draw(generator, other_share) };
    }
    let template = OTHERS[generator.rng.usize(..OTHERS.len())];
    template.chars().map(|c| if c == '#' { generator.rng.char('0'..='3') } else { c }).collect()
}

/// All that a reasoner says, as text.
fn answers(reasoner: &Reasoner, questions: &[String; 2]) -> String {
    let mut bytes = Vec::new();
    let realization = reasoner.realize().unwrap();
    for format in [Format::Functional, Format::Tree] {
        realization.write(&mut bytes, format).unwrap();
    }
    let unused: Vec<String> = reasoner.report().unused().iter().map(|unused| unused.readable.clone()).collect();
    let axiom = format!("SubClassOf({} {})", questions[0], questions[1]);
    let matches = reasoner.query(&questions[1]).ok();
    let lists =
        matches.as_ref().map(|found| ([found.subclasses(), found.superclasses(), found.instances()], found.report()));
    let steps = |explanation: &elkhorn::Explanation| explanation.steps().map(|step| step.axiom).collect::<Vec<_>>();
    let justification = reasoner.explain("SubClassOf(:C0 :C1)", 1).unwrap().first().map(steps);
    let answer = reasoner.entails(&axiom).unwrap();
    format!(
        "{}{unused:?}\n{lists:?}\n{answer:?}\n{justification:?}\n{:?}",
        String::from_utf8(bytes).unwrap(),
        reasoner.check().unwrap()
    )
}

#[test]
fn random_edits_give_what_a_fresh_load_gives() {
    let seeds = seeds(24);
    let (mut steps, mut patched) = (0, 0);
    for seed in 0..seeds {
        let mut generator = Generator::new(seed, seed % 6 == 5);
        let (logic, other_share) =
            ([Logic::El, Logic::Dl, Logic::Dl, Logic::Horn][seed as usize % 4], [0, 10, 30][seed as usize % 3]);
        let mut axioms: Vec<String> = (0..12).map(|_| draw(&mut generator, other_share)).collect();
        let (declarations, mut gone) = (random::text(&[]), Vec::new());
        let (options, phases) = watched();
        let mut reasoner =
            Reasoner::with_options(&ontology(&(declarations.clone() + &axioms.join("\n"))), options.logic(logic));
        let mut before = reasoner.classify().unwrap();
        for step in 0..60 {
            for _ in 0..generator.rng.usize(1..4) {
                if generator.rng.usize(..24) < axioms.len() {
                    let axiom = axioms.swap_remove(generator.rng.usize(..axioms.len()));
                    assert!(reasoner.edit().remove(&axiom).unwrap());
                    // Another spelling of the same axiom goes with it.
                    let kind = axiom.split('(').next().unwrap();
                    axioms.retain(|other| {
                        other.len() != axiom.len()
                            || !other.starts_with(kind)
                            || lines(&ontology(other)) != lines(&ontology(&axiom))
                    });
                    gone.push(axiom);
                } else {
                    let axiom = gone
                        .pop()
                        .filter(|_| generator.rng.bool())
                        .unwrap_or_else(|| draw(&mut generator, other_share));
                    reasoner.edit().add(&axiom).unwrap();
                    axioms.push(axiom);
                }
            }
            phases.lock().unwrap().clear();
            let after = reasoner.classify().unwrap();
            steps += 1;
            patched += usize::from(!phases.lock().unwrap().contains(&"index"));

            let (fresh, questions) = (
                ontology(&(declarations.clone() + &axioms.join("\n"))),
                [1, 2].map(|depth| generator.class(depth).to_string()),
            );
            let fresh_reasoner = crate::support::reasoner(&fresh, logic);
            let context = format!("seed {seed}, step {step}, {questions:?}:\n{}", axioms.join("\n"));
            assert_eq!(answers(&reasoner, &questions), answers(&fresh_reasoner, &questions), "{context}");
            let whole_way = fresh_reasoner.classify().unwrap();
            assert_eq!(after.changed_since(&before), whole_way.changed_since(&before), "{context}");
            before = after;
        }
    }
    assert!(patched * 3 > steps, "only {patched} of {steps} edits took the incremental path");
}

fn edited(axioms: &str, options: Options) -> Reasoner {
    let mut reasoner = Reasoner::with_options(&ontology(axioms), options);
    reasoner.classify().unwrap();
    reasoner.edit().add("SubClassOf(:First :Edit)").unwrap();
    reasoner.classify().unwrap();
    reasoner
}

#[test]
fn a_cycle_does_not_keep_itself_alive() {
    let cycle = "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B ObjectSomeValuesFrom(:r :A))
SubClassOf(ObjectSomeValuesFrom(:r :X) :X) SubClassOf(:A :X) SubClassOf(:Apart :X)";
    let (options, phases) = watched();
    let mut reasoner = edited(cycle, options);
    let before = reasoner.classify().unwrap();
    phases.lock().unwrap().clear();
    reasoner.edit().remove("SubClassOf(:A :X)").unwrap();
    assert_eq!(reasoner.entails("SubClassOf(:B :X)").unwrap(), Answer::No);
    assert_eq!(*phases.lock().unwrap(), ["edit", "taxonomy"]);
    let (after, before) = (reasoner.classify().unwrap(), before);
    assert_eq!(after.changed_since(&before).into_iter().map(local).collect::<Vec<_>>(), ["A", "B"]);
    assert_eq!(before.node(&format!("{NAMESPACE}X")).unwrap().children().count(), 3, "the earlier result stays");
}

#[test]
fn an_annotation_costs_no_reasoning_and_shows_in_the_report() {
    let (options, phases) = watched();
    let axioms = "SubClassOf(:A ObjectMaxCardinality(2 :r)) FunctionalObjectProperty(:r)";
    let mut reasoner = Reasoner::with_options(&ontology(axioms), options.logic(Logic::Horn));
    reasoner.classify().unwrap();
    phases.lock().unwrap().clear();
    reasoner.edit().add("AnnotationAssertion(rdfs:label :A \"alpha\")").unwrap();
    assert!(reasoner.query("alpha").unwrap().is_satisfiable());
    assert!(reasoner.report().unused()[0].readable.starts_with("alpha"));
    assert!(phases.lock().unwrap().is_empty());
    reasoner.edit().remove("AnnotationAssertion(rdfs:label :A \"alpha\")").unwrap();
    assert!(reasoner.query("alpha").is_err());
}

#[test]
fn a_cancelled_or_failed_edit_leaves_right_answers() {
    let canceller = Canceller::new();
    let handle = canceller.clone();
    let options = Options::new().canceller(&canceller).on_phase(move |phase| {
        if phase == "edit" {
            handle.cancel();
        }
    });
    let mut reasoner = edited("SubClassOf(:A :B) SubClassOf(:B :C)", options);
    assert!(reasoner.edit().add_all(["SubClassOf(:C :A)", "SubClassOf(:C"]).is_err());
    reasoner.edit().remove("SubClassOf(:A :B)").unwrap();
    assert!(matches!(reasoner.classify(), Err(Error::Cancelled)));
    assert_eq!(reasoner.entails("SubClassOf(:A :C)").unwrap(), Answer::No);
    assert_eq!(reasoner.entails("SubClassOf(:C :A)").unwrap(), Answer::No);
}

#[test]
fn an_edit_that_reaches_everything_keeps_only_the_index() {
    let axioms: String = (0..15_000).map(|n| format!("SubClassOf(:C{n} :Root)\n")).collect();
    let (options, phases) = watched();
    let mut reasoner = edited(&axioms, options);
    phases.lock().unwrap().clear();
    for class in ["Above", "Higher"] {
        reasoner.edit().add(&format!("SubClassOf(:Root :{class})")).unwrap();
        assert_eq!(reasoner.query(class).unwrap().subclasses().len(), 15_001);
    }
    assert_eq!(*phases.lock().unwrap(), ["edit", "saturate", "taxonomy"].repeat(2));
}

#[test]
fn very_many_standing_edits_and_new_terms_are_all_kept() {
    let (mut reasoner, mut all) = (edited("", Options::new()), String::from("SubClassOf(:First :Edit)"));
    for round in 0..10 {
        let axiom =
            |n| format!("SubClassOf(:N{round}_{n} ObjectIntersectionOf(:First ObjectSomeValuesFrom(:r :N0_{n})))");
        let axioms: Vec<String> = (0..500).map(axiom).collect();
        reasoner.edit().add_all(&axioms).unwrap();
        all += &axioms.join("\n");
        let fresh: Ontology = ontology(&all);
        let mut bytes = Vec::new();
        reasoner.realize().unwrap().write(&mut bytes, Format::Functional).unwrap();
        assert!(String::from_utf8(bytes).unwrap() == classified(&fresh, Options::new()), "round {round}");
        assert_eq!(lines(reasoner.ontology()), lines(&fresh));
    }
}
