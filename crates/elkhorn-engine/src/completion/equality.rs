//! Gives individuals that turn out to be equal one id.
//!
//! The rules would have each of n equal individuals hold all the others, and read that from each. So where many are
//! found, the index is built again with their equality as told.

use std::sync::Arc;

use elkhorn_model::{Normal, NormalForm, Origin, Role, Term};
use foldhash::HashMap;
use parking_lot::Mutex;
use petgraph::unionfind::UnionFind;

use super::settle::{MANY, Merges, settle};
use crate::concept::Concept;
use crate::control::{Control, Stopped};
use crate::index::{Index, Purpose};
use crate::saturation::Saturation;

/// An index, with the work that building it has done already.
pub struct Indexed {
    pub index: Arc<Index>,
    individuals: Mutex<Option<Saturation>>,
}

impl From<Arc<Index>> for Indexed {
    fn from(index: Arc<Index>) -> Indexed {
        Indexed { index, individuals: Mutex::new(None) }
    }
}

impl Indexed {
    /// `form` gains the equalities.
    pub fn new(form: &mut NormalForm, purpose: Purpose, control: &Control) -> Result<Indexed, Stopped> {
        loop {
            let index = Arc::new(Index::new(form, purpose, control)?);
            let (mut equal, mut individuals) = (Vec::new(), None);
            if purpose == Purpose::Answers && index.individuals.len() >= MANY {
                equal = by_functional_roles(&index, form);
                if equal.len() < MANY && index.makes_demands {
                    let saturation = Saturation::new(index.clone(), control.clone());
                    // If the search is stopped, the rules will find the rest.
                    if let Ok(settled) = settle(saturation, &[], Merges::StopAtMany, |_| index.individuals.clone()) {
                        (equal, individuals) = (settled.equal, Some(settled.saturation));
                    }
                }
            }
            if equal.len() < MANY {
                return Ok(Indexed { index, individuals: Mutex::new(individuals) });
            }
            let individuals = form.named_individuals.iter().chain(&form.anonymous_individuals);
            let terms: HashMap<Concept, Term> =
                individuals.map(|&individual| (index.id(individual), individual)).collect();
            let both_ways = equal
                .into_iter()
                .map(|(a, b)| (terms[&a], terms[&b]))
                .flat_map(|(a, b)| [Normal::Inclusion(a, b), Normal::Inclusion(b, a)]);
            form.batches.push(both_ways.map(|axiom| (axiom, Origin::default())).collect());
        }
    }

    pub(super) fn start(&self, control: Control) -> Saturation {
        match self.individuals.lock().take() {
            Some(mut saturation) => {
                saturation.control = control;
                saturation
            }
            None => Saturation::new(self.index.clone(), control),
        }
    }
}

/// A congruence closure of the assertions.
///
/// ```text
/// r₁(a, b)    r₂(a, c)    rᵢ ⊑* s    s is functional
/// ──────────────────────────────────────────────────
///                     {b} ≡ {c}
/// ```
fn by_functional_roles(index: &Index, form: &NormalForm) -> Vec<(Concept, Concept)> {
    if !index.horn || !index.counts_successors() {
        return Vec::new();
    }
    let mut successors = HashMap::<u32, HashMap<Role, Concept>>::default();
    let mut todo = Vec::new();
    for (axiom, _) in form.axioms() {
        let &Normal::Assertion(role, subject, object) = axiom else { continue };
        let (subject, object) = (index.id(subject), index.id(object));
        for (source, role, target) in [(subject, role, object), (object, role.inverse(), subject)] {
            for &sup in index.roles.counted_supers(role).iter().filter(|&&sup| index.roles.is_functional(sup)) {
                todo.extend(successors.entry(source.0).or_default().insert(sup, target).map(|other| (other, target)));
            }
        }
    }
    let (mut sets, mut equal) = (UnionFind::<u32>::new(index.concept_count()), Vec::new());
    while let Some((a, b)) = todo.pop() {
        let roots = [sets.find_mut(a.0), sets.find_mut(b.0)];
        if sets.union(a.0, b.0) {
            equal.push((a, b));
            let [mut merged, others] = roots.map(|root| successors.remove(&root).unwrap_or_default());
            for (role, target) in others {
                todo.extend(merged.insert(role, target).map(|other| (other, target)));
            }
            successors.insert(sets.find_mut(a.0), merged);
        }
    }
    equal
}
