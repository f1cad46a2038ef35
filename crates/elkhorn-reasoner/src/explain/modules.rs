//! Locality modules: the few axioms that can bear on a signature, found without any reasoning.
//!
//! An axiom is local if it holds once every class and property outside the signature is empty. Each local axiom
//! watches a name that keeps it so, and is looked at again only when that name joins the signature.

use elkhorn_model::{Axiom, Op, Table, Term, Terms, View};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

pub(crate) struct Modules {
    /// The axioms that each name keeps local while the signature is empty.
    watchers: Table<u32>,
    never_local: Vec<u32>,
}

struct Locality<'a, F> {
    terms: &'a Terms,
    in_signature: F,
    watched: Vec<Term>,
}

impl<F: Fn(Term) -> bool> Locality<'_, F> {
    /// Whether a class or property is empty. If so, the names that make it so are added to the watched ones.
    fn is_empty(&mut self, term: Term) -> bool {
        use Op::*;
        let before = self.watched.len();
        let empty = match self.terms.view(term) {
            _ if [Term::THING, Term::TOP_OBJECT_PROPERTY, Term::TOP_DATA_PROPERTY].contains(&term) => false,
            View::Name(..) => {
                self.watched.push(term);
                !(self.in_signature)(term)
            }
            // Later operands tend to be the rarer ones.
            View::Compound(ObjectIntersectionOf | ObjectSomeValuesFrom | ObjectPropertyChain, operands) => {
                operands.iter().rev().any(|&operand| self.is_empty(operand))
            }
            View::Compound(ObjectUnionOf, operands) => operands.iter().all(|&operand| self.is_empty(operand)),
            View::Compound(
                ObjectInverseOf | ObjectHasValue | ObjectHasSelf | DataSomeValuesFrom | DataHasValue,
                operands,
            ) => self.is_empty(operands[0]),
            View::Compound(
                ObjectMinCardinality | ObjectExactCardinality | DataMinCardinality | DataExactCardinality,
                operands,
            ) => self.terms.text(operands[0]) != "0" && self.is_empty(operands[1]),
            View::Compound(..) | View::Literal(..) => false,
        };
        if !empty {
            self.watched.truncate(before);
        }
        empty
    }

    fn is_local(&mut self, axiom: &Axiom) -> bool {
        use Op::*;
        self.watched.clear();
        let operands = axiom.operands();
        match axiom.op {
            op if !op.is_logical_axiom() => true,
            EquivalentClasses
            | EquivalentObjectProperties
            | EquivalentDataProperties
            | InverseObjectProperties
            | DisjointUnion => operands.iter().all(|&operand| self.is_empty(operand)),
            DisjointClasses | DisjointObjectProperties | DisjointDataProperties => {
                operands.iter().filter(|&&operand| !self.is_empty(operand)).count() <= 1
            }
            ReflexiveObjectProperty | DatatypeDefinition | SameIndividual | DifferentIndividuals | DLSafeRule => false,
            ClassAssertion | ObjectPropertyAssertion | DataPropertyAssertion => false,
            // The others say nothing if their first operand is empty.
            _ => self.is_empty(operands[0]),
        }
    }
}

impl Modules {
    pub fn new(terms: &Terms, axioms: &[Axiom]) -> Modules {
        const BATCH: usize = 4096;
        let never_local = terms.bound() as u32;
        let starts: Vec<usize> = (0..axioms.len()).step_by(BATCH).collect();
        let watchers = Table::group(never_local as usize + 1, &starts, |&start, out| {
            let mut locality = Locality { terms, in_signature: |_| false, watched: Vec::new() };
            for (position, axiom) in (start as u32..).zip(axioms[start..].iter().take(BATCH)) {
                if locality.is_local(axiom) {
                    locality.watched.iter().for_each(|name| out.add(name.0, position));
                } else {
                    out.add(never_local, position);
                }
            }
        });
        Modules { never_local: watchers.get(never_local).to_vec(), watchers }
    }

    /// The positions of the module's axioms, in the order of their text, with one for axioms that differ only in
    /// annotations.
    pub fn extract(&self, terms: &Terms, axioms: &[Axiom], seed: &[Term]) -> Vec<usize> {
        let (mut signature, mut module) = (HashSet::default(), HashSet::default());
        let mut later_watchers = HashMap::<Term, Vec<u32>>::default();
        let (mut new_names, mut to_examine) = (seed.to_vec(), self.never_local.clone());
        loop {
            for name in new_names.drain(..).filter(|&name| signature.insert(name)) {
                to_examine.extend(
                    self.watchers.get(name.0).iter().copied().chain(later_watchers.remove(&name).unwrap_or_default()),
                );
            }
            let Some(position) = to_examine.pop() else { break };
            let mut locality = Locality { terms, in_signature: |name| signature.contains(&name), watched: Vec::new() };
            let axiom = &axioms[position as usize];
            if module.contains(&(position as usize)) {
                continue;
            } else if locality.is_local(axiom) {
                for name in locality
                    .watched
                    .into_iter()
                    .filter(|name| self.watchers.get(name.0).binary_search(&position).is_err())
                {
                    let watchers = later_watchers.entry(name).or_default();
                    watchers.extend((!watchers.contains(&position)).then_some(position));
                }
            } else {
                module.insert(position as usize);
                axiom.for_each_name(terms, |name, _| new_names.push(name));
            }
        }
        let mut module: Vec<usize> = module.into_iter().collect();
        module.par_sort_unstable_by(|&a, &b| axioms[a].compare(&axioms[b], terms).then(a.cmp(&b)));
        module.dedup_by_key(|&mut position| axioms[position].without_annotations());
        module
    }
}
