//! The classes and properties that some axioms can bear on, found without any reasoning.
//!
//! They are names that can all be empty: any model of the other axioms stays one when they are emptied, and then satisfies
//! the given axioms too. So with or without those, the same follows about all other classes, and about the individuals.

use elkhorn_model::{Axiom, Kind, Op, Table, Term, Terms};
use foldhash::HashSet;

use super::locality::Locality;
use super::{AxiomId, Ontology};
use crate::pool::cached_in_pool;

fn can_be_empty(kind: Kind) -> bool {
    matches!(kind, Kind::Class | Kind::ObjectProperty | Kind::DataProperty)
}

/// The logical axioms that mention each class and property.
fn users(terms: &Terms, axioms: &[Axiom]) -> Table<AxiomId> {
    const BATCH: usize = 4096;
    let starts: Vec<usize> = (0..axioms.len()).step_by(BATCH).collect();
    Table::group(terms.bound(), &starts, |&start, out| {
        let batch = (start..).map(AxiomId::at).zip(axioms[start..].iter().take(BATCH));
        for (id, axiom) in batch.filter(|(_, axiom)| axiom.op.is_logical_axiom()) {
            axiom.for_each_name(terms, |name, kind| {
                if can_be_empty(kind) {
                    out.add(name.0, id);
                }
            });
        }
    })
}

struct Emptied<'t> {
    terms: &'t Terms,
    names: HashSet<Term>,
    /// Those whose axioms are still to be looked at.
    new: Vec<Term>,
}

impl Emptied<'_> {
    fn is_local(&self, axiom: &Axiom, further: &[Term]) -> bool {
        let in_signature = |name| name != Term::NOTHING && !self.names.contains(&name) && !further.contains(&name);
        Locality { terms: self.terms, in_signature, watched: Vec::new() }.is_local(axiom)
    }

    /// Empties few further names, so that the axiom holds. `None` if no names would do.
    fn satisfy(&mut self, axiom: &Axiom) -> Option<()> {
        if self.is_local(axiom, &[]) {
            return Some(());
        }
        let mut locality = Locality { terms: self.terms, in_signature: |_| false, watched: Vec::new() };
        if !locality.is_local(axiom) {
            return None;
        }
        let mut further = locality.watched;
        // An expression may be empty already, by another of its names.
        for _ in 0..further.len().min(16) {
            let name = further.remove(0);
            if !self.is_local(axiom, &further) {
                further.push(name);
            }
        }
        self.new.extend(further.into_iter().filter(|&name| self.names.insert(name)));
        Some(())
    }

    /// For an axiom that holds, and is to go on doing so.
    fn keep(&mut self, axiom: &Axiom) -> Option<()> {
        let is_name = |&operand: &Term| self.terms.kind(operand).is_some();
        if axiom.op == Op::DisjointClasses && axiom.operands().iter().all(is_name) {
            Some(())
        } else {
            self.satisfy(axiom)
        }
    }
}

impl Ontology {
    /// `None` if they are more than `most`, or if the axioms may bear on an individual, or on everything.
    pub(crate) fn dependents<'a>(
        &self,
        axioms: impl IntoIterator<Item = &'a Axiom>,
        most: usize,
    ) -> Option<HashSet<Term>> {
        let (terms, edits) = (self.terms(), &self.state.edits);
        let mut emptied = Emptied { terms, names: HashSet::default(), new: Vec::new() };
        for axiom in axioms {
            emptied.satisfy(axiom)?;
        }
        let users = cached_in_pool(&self.state.loaded.users, self.threads, || users(terms, &self.loaded().axioms));
        while !emptied.new.is_empty() {
            while let Some(name) = emptied.new.pop() {
                for &id in users.get(name.0).iter().filter(|id| !edits.removed.contains(id)) {
                    emptied.keep(self.axiom(id))?;
                    if emptied.names.len() > most {
                        return None;
                    }
                }
            }
            for axiom in edits.added.values() {
                let mut is_affected = false;
                axiom.for_each_name(terms, |name, _| is_affected |= emptied.names.contains(&name));
                if is_affected {
                    emptied.keep(axiom)?;
                }
            }
        }
        Some(emptied.names)
    }

    /// The classes among some names, in no order.
    pub(crate) fn classes_among(&self, names: &HashSet<Term>) -> Vec<Term> {
        let is_ours = |&name: &Term| self.terms().kind(name) == Some(Kind::Class) && !name.is_built_in();
        names.iter().copied().filter(is_ours).collect()
    }
}
