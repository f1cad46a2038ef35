//! The input's axioms, evaluated in the canonical model.

use std::collections::BTreeSet;

use elkhorn::{Error, Model, Reasoner};

use crate::random::{self, Axiom, CLASSES, Class, Generator};
use crate::support::*;

type Elements = BTreeSet<String>;

fn extension(model: &Model, class: &Class) -> Elements {
    let all = |keep: &dyn Fn(elkhorn::Element) -> bool| {
        model.elements().filter(|&element| keep(element)).map(|element| element.iri().into()).collect()
    };
    match class {
        Class::Thing => all(&|_| true),
        Class::Nothing => Elements::new(),
        Class::Named(n) => all(&|element| element.classes().any(|class| local(class) == format!("C{n}"))),
        Class::Nominal(n) => all(&|element| element.names().any(|name| local(name) == format!("i{n}"))),
        Class::And(a, b) => &extension(model, a) & &extension(model, b),
        Class::Some(role, filler) => {
            let fillers = extension(model, filler);
            edges(model, *role)
                .into_iter()
                .filter(|(_, target)| fillers.contains(target))
                .map(|(source, _)| source)
                .collect()
        }
        Class::Loop(role) => edges(model, *role)
            .into_iter()
            .filter(|(source, target)| source == target)
            .map(|(source, _)| source)
            .collect(),
    }
}

fn edges(model: &Model, role: usize) -> BTreeSet<(String, String)> {
    let relations = model.elements().flat_map(|element| element.relations());
    relations
        .filter(|relation| local(relation.property) == format!("r{role}"))
        .map(|r| (r.subject.into(), r.object.into()))
        .collect()
}

fn satisfies(model: &Model, axiom: &Axiom) -> bool {
    let of = |class: &Class| extension(model, class);
    match axiom {
        Axiom::Sub(sub, sup) => of(sub).is_subset(&of(sup)),
        Axiom::Equivalent(a, b) => of(a) == of(b),
        Axiom::Disjoint(members) => {
            members.iter().flat_map(of).count() == members.iter().flat_map(of).collect::<Elements>().len()
        }
        Axiom::Instance(a, class) => of(&Class::Nominal(*a)).is_subset(&of(class)),
        Axiom::Related(role, a, b) => {
            of(&Class::Nominal(*a)).is_subset(&of(&Class::Some(*role, Class::Nominal(*b).into())))
        }
        Axiom::Range(role, class) => {
            edges(model, *role).into_iter().map(|(_, target)| target).collect::<Elements>().is_subset(&of(class))
        }
        Axiom::Chain(word, implied) => {
            let compose = |paths: BTreeSet<(String, String)>, next: BTreeSet<(String, String)>| {
                paths
                    .iter()
                    .flat_map(|(a, b)| {
                        next.iter().filter(move |edge| edge.0 == *b).map(move |edge| (a.clone(), edge.1.clone()))
                    })
                    .collect()
            };
            word.iter().map(|&role| edges(model, role)).reduce(compose).unwrap().is_subset(&edges(model, *implied))
        }
    }
}

#[test]
fn the_model_satisfies_every_axiom_and_no_more_subsumptions() {
    let mut models = 0;
    for seed in 0..300 {
        let axioms = Generator::new(seed, seed % 2 == 0).axioms();
        let ontology = ontology(&random::text(&axioms));
        let reasoner = Reasoner::new(&ontology);
        let model = match reasoner.model() {
            Err(Error::Inconsistent) => continue,
            model => model.unwrap(),
        };
        models += 1;
        for axiom in &axioms {
            assert!(satisfies(&model, axiom), "seed {seed}: {axiom}");
        }
        for (sub, sup) in (0..CLASSES).map(|n| (n, (n + 1) % CLASSES)).filter(|_| model.notes().count() == 0) {
            let axiom = Axiom::Sub(Class::Named(sub), Class::Named(sup));
            assert_eq!(
                satisfies(&model, &axiom),
                reasoner.entails(&axiom.to_string()).unwrap() == elkhorn::Answer::Yes,
                "seed {seed}: {axiom}"
            );
        }
    }
    assert!(models > 200);
}
