//! `Logic::Dl` against type elimination, which looks for tree models.

use std::collections::BTreeSet;

use elkhorn::Logic;
use fastrand::Rng;

use crate::properties::subsumptions_among;
use crate::support::*;

const CLASSES: usize = 3;

/// Whether one element can be in all of `wanted`, by a search of the types that a tree model is made of. It knows
/// nothing of individuals, so all its elements are unnamed.
fn has_tree_model(axioms: &[(Concept, Concept)], wanted: &[Concept]) -> bool {
    let mut parts = Vec::new();
    axioms.iter().flat_map(|(sub, sup)| [sub, sup]).chain(wanted).for_each(|concept| concept.existentials(&mut parts));
    // A type has a bit for each class, and then one for each existential.
    let holds = |own: usize, concept: &Concept| concept.holds(own, &parts);
    let mut types: Vec<usize> = (0..1 << (CLASSES + parts.len())).collect();
    types.retain(|&own| axioms.iter().all(|(sub, sup)| !holds(own, sub) || holds(own, sup)));
    let allows = |own: usize, is_inverse: bool, other: usize| {
        let of_role = parts.iter().enumerate().filter(|(_, part)| part.0 == is_inverse);
        of_role.into_iter().all(|(at, part)| own >> (CLASSES + at) & 1 == 1 || !holds(other, &part.1))
    };
    loop {
        let is_served = |&own: &usize| {
            let needed = parts.iter().enumerate().filter(|(at, _)| own >> (CLASSES + at) & 1 == 1);
            needed.into_iter().all(|(_, (is_inverse, filler))| {
                let fits = |&other: &usize| allows(own, *is_inverse, other) && allows(other, !is_inverse, own);
                types.iter().any(|other| holds(*other, filler) && fits(other))
            })
        };
        let kept: Vec<usize> = types.iter().copied().filter(is_served).collect();
        if kept.len() == types.len() {
            return types.iter().any(|&own| wanted.iter().all(|concept| holds(own, concept)));
        }
        types = kept;
    }
}

/// A class expression of ALCI, with one property.
#[derive(Clone, PartialEq)]
enum Concept {
    Class(usize),
    Not(Box<Concept>),
    Or(Box<Concept>, Box<Concept>),
    /// Along the inverse, if that is true.
    Some(bool, Box<Concept>),
}

impl Concept {
    fn random(rng: &mut Rng, depth: usize) -> Concept {
        let choice = if depth == 0 { 0 } else { rng.usize(..8) };
        let is_inverse = rng.usize(..3) == 0;
        let mut part = || Box::new(Concept::random(rng, depth - 1));
        match choice {
            0 | 1 => Concept::Class(rng.usize(..CLASSES)),
            2 | 3 => Concept::Not(part()),
            4 => Concept::Or(part(), part()),
            _ => Concept::Some(is_inverse, part()),
        }
    }

    fn existentials(&self, found: &mut Vec<(bool, Concept)>) {
        match self {
            Concept::Class(_) => {}
            Concept::Not(one) => one.existentials(found),
            Concept::Or(one, other) => [one, other].iter().for_each(|part| part.existentials(found)),
            Concept::Some(is_inverse, filler) => {
                filler.existentials(found);
                if !found.contains(&(*is_inverse, (**filler).clone())) {
                    found.push((*is_inverse, (**filler).clone()));
                }
            }
        }
    }

    fn holds(&self, own: usize, parts: &[(bool, Concept)]) -> bool {
        match self {
            Concept::Class(class) => own >> class & 1 == 1,
            Concept::Not(one) => !one.holds(own, parts),
            Concept::Or(one, other) => one.holds(own, parts) || other.holds(own, parts),
            Concept::Some(is_inverse, filler) => {
                let at = parts.iter().position(|part| part.0 == *is_inverse && part.1 == **filler).unwrap();
                own >> (CLASSES + at) & 1 == 1
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Concept::Class(class) => format!(":C{class}"),
            Concept::Not(one) => format!("ObjectComplementOf({})", one.text()),
            Concept::Or(one, other) => format!("ObjectUnionOf({} {})", one.text(), other.text()),
            Concept::Some(false, filler) => format!("ObjectSomeValuesFrom(:r {})", filler.text()),
            Concept::Some(true, filler) => format!("ObjectSomeValuesFrom(ObjectInverseOf(:r) {})", filler.text()),
        }
    }
}

/// Here every proof rests on unnamed elements, of which a model may need any number.
#[test]
fn dl_agrees_with_all_tree_models() {
    let mut beyond_horn = 0;
    for seed in 0..seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let axioms: Vec<_> =
            (0..rng.usize(2..5)).map(|_| (Concept::random(&mut rng, 2), Concept::random(&mut rng, 2))).collect();
        let mut parts = Vec::new();
        axioms.iter().flat_map(|(sub, sup)| [sub, sup]).for_each(|concept| concept.existentials(&mut parts));
        if parts.len() > 5 {
            continue;
        }
        let outside = |sup| (sup < CLASSES).then(|| Concept::Not(Concept::Class(sup).into()));
        let follows = |&(sub, sup): &(usize, usize)| {
            !has_tree_model(&axioms, &outside(sup).into_iter().chain([Concept::Class(sub)]).collect::<Vec<_>>())
        };
        let expected: BTreeSet<_> =
            (0..CLASSES).flat_map(|sub| (0..=CLASSES).map(move |sup| (sub, sup))).filter(follows).collect();
        let lines = axioms.iter().map(|(sub, sup)| format!("SubClassOf({} {})\n", sub.text(), sup.text()));
        let text: String = lines.chain((0..CLASSES).map(|n| format!("Declaration(Class(:C{n}))\n"))).collect();
        let ontology = ontology(&text);
        let dl = reasoner(&ontology, Logic::Dl);
        assert_eq!(subsumptions_among(&dl.classify().unwrap(), "", CLASSES), expected, "seed {seed}:\n{text}");
        assert!(dl.report().is_complete(), "seed {seed}:\n{text}");
        let by_horn = subsumptions_among(&reasoner(&ontology, Logic::Horn).classify().unwrap(), "", CLASSES);
        beyond_horn += usize::from(by_horn != expected);
    }
    assert!(beyond_horn > 30, "only {beyond_horn} ontologies needed the search");
}
