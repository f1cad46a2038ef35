//! `Logic::Dl` against a brute-force search of all small models, and what it tells users.

use std::collections::BTreeSet;

use elkhorn::{Answer, Logic};
use fastrand::Rng;

use crate::properties::subsumptions_among;
use crate::support::*;

const CLASSES: usize = 3;

/// A set of elements, as bits.
type Elements = usize;

/// One property, and two individuals.
struct Model {
    size: usize,
    classes: [Elements; CLASSES],
    successors: [Elements; 2],
    individuals: [usize; 2],
}

fn small_models() -> Vec<Model> {
    let of_size = |size: usize| {
        (0..1 << (size * (CLASSES + 2) + size - 1)).map(move |bits: usize| {
            let set = |at: usize| (bits >> (at * size)) % (1 << size);
            let classes = std::array::from_fn(set);
            Model { size, classes, successors: [set(CLASSES), set(CLASSES + 1)], individuals: [0, set(CLASSES + 2)] }
        })
    };
    of_size(1).chain(of_size(2)).collect()
}

/// A class expression or an axiom: its text, and the elements that it holds of.
struct Meaning {
    text: String,
    elements: Box<dyn Fn(&Model) -> Elements>,
}

fn meaning(text: String, holds: impl Fn(&Model, usize) -> bool + 'static) -> Meaning {
    let elements = move |model: &Model| (0..model.size).map(|at| usize::from(holds(model, at)) << at).sum();
    Meaning { text, elements: Box::new(elements) }
}

impl Meaning {
    fn has(&self, model: &Model, element: usize) -> bool {
        (self.elements)(model) >> element & 1 == 1
    }
}

fn restriction(rng: &mut Rng, filler: Meaning) -> Meaning {
    let is_inverse = rng.usize(..3) == 0;
    let (keyword, counts, is_in) = match rng.usize(..6) {
        0 | 1 => ("SomeValuesFrom(", 1..3, true),
        2 | 3 => ("AllValuesFrom(", 0..1, false),
        4 => ("MaxCardinality(1 ", 0..2, true),
        _ => ("MinCardinality(2 ", 2..3, true),
    };
    let role = if is_inverse { "ObjectInverseOf(:r)" } else { ":r" };
    meaning(format!("Object{keyword}{role} {})", filler.text), move |model, own| {
        let leads = |from: usize, to: usize| model.successors[from] >> to & 1 == 1;
        let neighbours =
            (0..model.size).filter(|&other| if is_inverse { leads(other, own) } else { leads(own, other) });
        counts.contains(&neighbours.filter(|&other| filler.has(model, other) == is_in).count())
    })
}

fn expression(rng: &mut Rng, depth: usize) -> Meaning {
    let (class, individual, choice) = (rng.usize(..CLASSES), rng.usize(..2), rng.usize(..24));
    if depth == 0 || choice < 8 {
        return meaning(format!(":C{class}"), move |model, own| model.classes[class] >> own & 1 == 1);
    }
    let [one, other] = [(); 2].map(|()| expression(rng, depth - 1));
    let both = format!("{} {}", one.text, other.text);
    match choice {
        8 => meaning(format!("ObjectOneOf(:i{individual})"), move |model, own| model.individuals[individual] == own),
        9 => meaning("ObjectHasSelf(:r)".into(), |model, own| model.successors[own] >> own & 1 == 1),
        10..13 => meaning(format!("ObjectComplementOf({})", one.text), move |model, own| !one.has(model, own)),
        13..16 => {
            meaning(format!("ObjectUnionOf({both})"), move |model, own| one.has(model, own) || other.has(model, own))
        }
        16..18 => meaning(format!("ObjectIntersectionOf({both})"), move |model, own| {
            one.has(model, own) && other.has(model, own)
        }),
        _ => restriction(rng, one),
    }
}

fn inclusion(rng: &mut Rng) -> Meaning {
    let (sub, sup) = (expression(rng, 1), expression(rng, 2));
    meaning(format!("SubClassOf({} {})\n", sub.text, sup.text), move |model, own| {
        !sub.has(model, own) || sup.has(model, own)
    })
}

/// Whatever is inferred must hold in each small model. Half of the ontologies allow no others, and there a proof must
/// leave out nothing that holds in them all.
#[test]
fn dl_agrees_with_all_small_models() {
    let (models, mut proven, mut beyond_horn) = (small_models(), 0, 0);
    for seed in 0..300 {
        let (mut rng, is_closed) = (Rng::with_seed(seed), seed % 2 == 0);
        let mut axioms: Vec<Meaning> = (0..rng.usize(2..6)).map(|_| inclusion(&mut rng)).collect();
        let closure = "SubClassOf(owl:Thing ObjectOneOf(:i0 :i1))\n".into();
        axioms.extend(is_closed.then(|| meaning(closure, |model, own| model.individuals.contains(&own))));
        let declarations = (0..CLASSES).map(|n| format!("Declaration(Class(:C{n}))\n"));
        let text: String = declarations.chain(axioms.iter().map(|axiom| axiom.text.clone())).collect();
        let satisfies = |model: &&Model| axioms.iter().all(|axiom| (axiom.elements)(model) + 1 == 1 << model.size);
        let classes: BTreeSet<_> = models.iter().filter(satisfies).map(|model| model.classes).collect();
        let pairs = (0..CLASSES).flat_map(|sub| (0..=CLASSES).map(move |sup| (sub, sup)));
        let possible: BTreeSet<_> = pairs
            .filter(|&(sub, sup)| classes.iter().all(|sets| sets[sub] & !sets.get(sup).unwrap_or(&0) == 0))
            .collect();

        let ontology = ontology(&text);
        let [mut horn, mut dl] = [Logic::Horn, Logic::Dl].map(|logic| reasoner(&ontology, logic));
        let [by_horn, by_dl] =
            [&mut horn, &mut dl].map(|one| subsumptions_among(&one.classify().unwrap(), "", CLASSES));
        assert!(by_horn.is_subset(&by_dl) && by_dl.is_subset(&possible), "seed {seed}:\n{text}");
        beyond_horn += usize::from(by_horn != by_dl);
        for class in (0..CLASSES).filter(|n| is_closed && !dl.report().in_doubt().contains(&format!("{NAMESPACE}C{n}")))
        {
            assert!(possible.difference(&by_dl).all(|&(sub, _)| sub != class), "seed {seed}, C{class}:\n{text}");
            proven += 1;
        }
    }
    assert!(proven > 100 && beyond_horn > 30, "only {proven} classes were proven, and {beyond_horn} needed the search");
}

const BY_CASES: &str = "SubClassOf(:Limb ObjectUnionOf(:Arm :Leg)) SubClassOf(:Wing :Limb) DisjointClasses(:Wing :Leg)";
/// The search makes each successor, so it gives up on numbers as large as these.
const BEYOND_THE_SEARCH: &str = "SubClassOf(:Crowd ObjectMinCardinality(100000 :member :Person))
    SubClassOf(:Crowd ObjectMaxCardinality(200000 :member))";

#[test]
fn a_proof_replaces_the_warning() {
    let folder = Folder::with(&[("in.ofn", &document(BY_CASES))]);
    folder.fails("classify in.ofn --logic el --strict", 3, "--logic dl");
    let run = folder.run("classify in.ofn --strict --report report.json");
    assert!(run.code == 0 && run.err.contains("proven complete") && !run.err.contains("warning"), "{}", run.err);
    assert!(run.out.contains(&format!("SubClassOf(<{NAMESPACE}Wing> <{NAMESPACE}Arm>)")));
    assert!(folder.read("report.json").contains("\"complete\": true"));
}

#[test]
fn the_spelling_of_markup_makes_no_second_value() {
    let clash = |other: &str| {
        let value = |markup| format!("DataPropertyAssertion(:p :a \"{markup}\"^^rdf:XMLLiteral)");
        let axioms = format!("FunctionalDataProperty(:p) {} {}", value("<b x='1' y='2'/>&lt;"), value(other));
        ask(Logic::Dl, &axioms, "SubClassOf(owl:Thing owl:Nothing)")
    };
    assert_eq!(clash("<b y='2'  x='1'></b>&#60;"), Answer::No);
    assert_eq!(clash("<b x='2' y='1'/>&lt;"), Answer::Yes);
}

#[test]
fn what_the_proof_does_not_cover_is_reported() {
    let folder =
        Folder::with(&[("in.ofn", &document(&format!("{BY_CASES} SubClassOf(:Arm ObjectSomeValuesFrom(:of :Body))")))]);
    for command in ["normalize", "model"] {
        folder.fails(&format!("{command} in.ofn --logic dl --strict"), 3, "not used in full");
    }
}

#[test]
fn doubt_is_named() {
    let ontology = ontology(&format!("{BY_CASES} {BEYOND_THE_SEARCH}"));
    let report = reasoner(&ontology, Logic::Dl).report().clone();
    assert_eq!(report.in_doubt(), [format!("{NAMESPACE}Crowd")]);
    assert!(!report.is_complete() && report.reason_for_doubt().is_some());
}

/// The search ignores rules and keys, so only the checker stands between these and a false proof.
#[test]
fn the_checker_refuses_a_model_that_breaks_an_axiom() {
    let rule = "DLSafeRule(Body(ClassAtom(:Wing Variable(:x))) Head(ClassAtom(:Leg Variable(:x))))";
    let key = "HasKey(:Arm (:of) ()) DifferentIndividuals(:a :b) ObjectPropertyAssertion(:of :a :c)
        ObjectPropertyAssertion(:of :b :c) ClassAssertion(:Limb :b) ClassAssertion(ObjectComplementOf(:Leg) :b)";
    for (axioms, class, is_consistent) in [(rule, "Limb", true), (rule, "Wing", false), (key, "Wing", false)] {
        let ontology = ontology(&format!("{BY_CASES} {axioms} ClassAssertion(:{class} :a) ClassAssertion(:Leg :c)"));
        let reasoner = reasoner(&ontology, Logic::Dl);
        let claims_a_model = reasoner.is_consistent().unwrap() == Answer::Yes;
        assert_eq!(claims_a_model, is_consistent, "{axioms} {class}");
    }
}

/// The rule is broken just if the path between `in` and `out` implies `t`, and only the checker can find that.
#[test]
fn the_checker_follows_nested_chains() {
    let axioms = "TransitiveObjectProperty(:p) SubObjectPropertyOf(ObjectPropertyChain(:p :t) :t)
        SubObjectPropertyOf(ObjectPropertyChain(:t :q :p) :t) SubObjectPropertyOf(ObjectPropertyChain(:s :p) :t)
        SubObjectPropertyOf(ObjectPropertyChain(:in :t :out) :whole) ObjectPropertyAssertion(:in :first :i0)
        DLSafeRule(Body(ObjectPropertyAtom(:whole Variable(:x) Variable(:y))) Head(ClassAtom(owl:Nothing Variable(:y))))";
    let (implying, others) = (["t", "pptqppqp", "psppqp"], ["ptq", "psq", "ptp"]);
    for path in implying.into_iter().chain(others) {
        let edge = |(at, role)| format!("ObjectPropertyAssertion(:{role} :i{at} :i{})", at + 1);
        let edges: String = path.char_indices().map(edge).collect();
        let last = format!("ObjectPropertyAssertion(:out :i{} :last)", path.len());
        let ontology = ontology(&format!("{axioms} {edges} {last}"));
        assert_eq!(reasoner(&ontology, Logic::Dl).report().is_complete(), others.contains(&path), "{path}");
    }
}

/// The proven hierarchy is made without them.
#[test]
fn the_horn_rules_serve_the_questions_after_a_proof() {
    let ontology = ontology(&format!(
        "{BY_CASES} SubClassOf(:Bird ObjectAllValuesFrom(:flies :Wing)) SubClassOf(:Bird ObjectSomeValuesFrom(:flies :Limb))
        EquivalentClasses(:Armed ObjectSomeValuesFrom(:flies :Arm)) ClassAssertion(:Bird :crow)"
    ));
    let dl = reasoner(&ontology, Logic::Dl);
    let taxonomy = dl.classify().unwrap();
    let parents = taxonomy.node(&format!("{NAMESPACE}Bird")).unwrap().parents();
    assert_eq!(parents.map(|parent| local(parent.iri())).collect::<Vec<_>>(), ["Armed"]);
    assert!(dl.report().is_complete());
    assert_eq!(dl.entails("ClassAssertion(:Armed :crow)").unwrap(), Answer::Yes);
    let relations = dl.class_relations(&Default::default()).unwrap();
    assert!(relations.rows().any(|row| [row.subject, row.object].map(local) == ["Bird", "Wing"]));
}

#[test]
fn questions_are_decided_by_cases() {
    let with_individual = format!("{BY_CASES} ClassAssertion(:Wing :left)");
    for (question, answer) in [
        ("SubClassOf(:Wing :Arm)", Answer::Yes),
        ("SubClassOf(:Limb :Arm)", Answer::No),
        ("SubClassOf(ObjectIntersectionOf(:Limb ObjectComplementOf(:Arm)) :Leg)", Answer::Yes),
        ("ClassAssertion(ObjectUnionOf(:Arm :Fin) :left)", Answer::Yes),
        ("ClassAssertion(:Fin :left)", Answer::No),
    ] {
        assert_eq!(ask(Logic::Dl, &with_individual, question), answer, "{question}");
    }
}

#[test]
fn a_justification_may_need_cases() {
    let folder = Folder::with(&[("in.ofn", &document(&format!("{BY_CASES} SubClassOf(:Arm :Tool)")))]);
    let text = folder.succeeds(r#"explain in.ofn --logic dl --axiom "Wing SubClassOf Arm""#);
    assert!(text.contains("Leg") && !text.contains("Tool"), "{text}");
}

#[test]
fn horn_uses_taxon_constraints() {
    let axioms = "SubClassOf(:Fin ObjectComplementOf(ObjectSomeValuesFrom(:inTaxon :Mammal)))
        DisjointClasses(ObjectSomeValuesFrom(:inTaxon :Fish) ObjectSomeValuesFrom(:inTaxon ObjectComplementOf(:Fish)))
        DisjointClasses(:Fish :Bird)
        SubClassOf(:Odd ObjectIntersectionOf(ObjectSomeValuesFrom(:inTaxon :Fish) ObjectSomeValuesFrom(:inTaxon :Bird)))";
    let ontology = ontology(axioms);
    let horn = reasoner(&ontology, Logic::Horn);
    assert_eq!(horn.entails("SubClassOf(:Odd owl:Nothing)").unwrap(), Answer::Yes);
    assert!(horn.report().is_complete());
}
