//! The Horn rules against type elimination, which shares nothing with them: it looks for models, not for proofs.

use std::collections::BTreeSet;

use elkhorn::Logic;
use fastrand::Rng;

use crate::support::*;

const CLASSES: usize = 5;
/// Two properties, each followed by its inverse.
const ROLES: usize = 4;

/// The classes that an element is in, as bits.
type Type = usize;

#[derive(Clone, Copy)]
enum Axiom {
    /// `A ⊓ B ⊑ C`, or `⊑ ⊥`.
    Both(usize, usize, Option<usize>),
    /// `A ⊑ ∃r.B`
    Needs(usize, usize, usize),
    /// `∃r.A ⊑ B`
    Follows(usize, usize, usize),
    Functional(usize),
}

fn has(own: Type, class: usize) -> bool {
    own >> class & 1 == 1
}

fn random_axiom(rng: &mut Rng) -> Axiom {
    let ([a, b, c], role) = ([(); 3].map(|()| rng.usize(..CLASSES)), rng.usize(..ROLES));
    match rng.usize(..20) {
        0 => Axiom::Both(a, b, None),
        1..4 => Axiom::Both(a, b, Some(c)),
        4..12 => Axiom::Needs(a, role, b),
        12..16 => Axiom::Follows(role, a, b),
        _ => Axiom::Functional(role),
    }
}

fn text(axiom: &Axiom) -> String {
    let role = |role: usize| {
        if role.is_multiple_of(2) { format!(":r{role}") } else { format!("ObjectInverseOf(:r{})", role - 1) }
    };
    match *axiom {
        Axiom::Both(a, b, c) => {
            format!(
                "SubClassOf(ObjectIntersectionOf(:C{a} :C{b}) {})\n",
                c.map_or("owl:Nothing".into(), |c| format!(":C{c}"))
            )
        }
        Axiom::Needs(a, r, b) => format!("SubClassOf(:C{a} ObjectSomeValuesFrom({} :C{b}))\n", role(r)),
        Axiom::Follows(r, a, b) => format!("SubClassOf(ObjectSomeValuesFrom({} :C{a}) :C{b})\n", role(r)),
        Axiom::Functional(r) => format!("FunctionalObjectProperty({})\n", role(r)),
    }
}

/// The edges, as parent, role and child, that can still be in a tree model.
struct Elimination<'a> {
    axioms: &'a [Axiom],
    edges: BTreeSet<(Type, usize, Type)>,
}

impl Elimination<'_> {
    fn is_closed(&self, own: Type) -> bool {
        let breaks = |axiom: &Axiom| matches!(*axiom, Axiom::Both(a, b, c) if has(own, a) && has(own, b) && c.is_none_or(|c| !has(own, c)));
        !self.axioms.iter().any(breaks)
    }

    fn allows(&self, source: Type, role: usize, target: Type) -> bool {
        !self
            .axioms
            .iter()
            .any(|axiom| matches!(*axiom, Axiom::Follows(r, a, b) if r == role && has(target, a) && !has(source, b)))
    }

    /// Whether an element finds all its successors. `parent` is the role that leads to its parent, and that one's type.
    fn is_served(&self, own: Type, parent: Option<(usize, Type)>) -> bool {
        (0..ROLES).all(|role| {
            let needed = self.axioms.iter().filter_map(|axiom| match *axiom {
                Axiom::Needs(a, r, b) if r == role && has(own, a) => Some(1 << b),
                _ => None,
            });
            let has_child = |wanted: Type| {
                self.edges.range((own, role, 0)..(own, role + 1, 0)).any(|edge| edge.2 & wanted == wanted)
            };
            if !self.axioms.iter().any(|axiom| matches!(*axiom, Axiom::Functional(r) if r == role)) {
                return needed.into_iter().all(has_child);
            }
            match (needed.fold(0, |all, one| all | one), parent) {
                (0, _) => true,
                (wanted, Some((back, parent))) if back == role => parent & wanted == wanted,
                (wanted, _) => has_child(wanted),
            }
        })
    }
}

/// The types of the elements that some model has.
fn realized(axioms: &[Axiom]) -> Vec<Type> {
    let mut state = Elimination { axioms, edges: BTreeSet::new() };
    let types: Vec<Type> = (0..1 << CLASSES).filter(|&own| state.is_closed(own)).collect();
    let all = types
        .iter()
        .flat_map(|&a| (0..ROLES).map(move |role| (a, role)))
        .flat_map(|(a, role)| types.iter().map(move |&b| (a, role, b)));
    state.edges = all.filter(|&(a, role, b)| state.allows(a, role, b) && state.allows(b, role ^ 1, a)).collect();
    loop {
        let kept: BTreeSet<_> =
            state.edges.iter().copied().filter(|&(a, role, b)| state.is_served(b, Some((role ^ 1, a)))).collect();
        if kept == state.edges {
            return types.into_iter().filter(|&own| state.is_served(own, None)).collect();
        }
        state.edges = kept;
    }
}

#[test]
fn horn_agrees_with_type_elimination() {
    let mut beyond_el = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let axioms: Vec<Axiom> = (0..rng.usize(4..13)).map(|_| random_axiom(&mut rng)).collect();
        let types = realized(&axioms);
        let text: String =
            (0..CLASSES).map(|n| format!("Declaration(Class(:C{n}))\n")).chain(axioms.iter().map(text)).collect();
        let ontology = ontology(&text);
        let [el, horn] = [Logic::El, Logic::Horn].map(|logic| {
            crate::properties::subsumptions_among(&reasoner(&ontology, logic).classify().unwrap(), "", CLASSES)
        });
        let pairs = (0..CLASSES).flat_map(|sub| (0..=CLASSES).map(move |sup| (sub, sup)));
        let expected: BTreeSet<_> =
            pairs.filter(|&(sub, sup)| types.iter().all(|&own| !has(own, sub) || has(own, sup))).collect();
        assert_eq!(horn, expected, "seed {seed}:\n{text}");
        beyond_el += usize::from(el != horn);
    }
    assert!(beyond_el > 50, "only {beyond_el} ontologies needed the Horn rules");
}
