//! From what was known of an ontology to what is known after an edit.
//!
//! A reasoner that was classified and is then edited builds an index for edits. Later edits patch that index, unless they
//! change what it is built on, such as the properties. Then they start afresh, which is always right.

use std::sync::Arc;

use elkhorn_engine::{Completion, Concept, Followed, Inverted};
use elkhorn_model::{Axiom, Kind, Mentions, NormalForm, Op, Term, Terms, View};
use elkhorn_owl::normalize::normalize;

use super::asker::Asker;
use super::hierarchy::Hierarchy;
use super::pieces::{Compiled, Knowledge, Pieces};
use crate::error::Result;
use crate::iri_order::compare_iris;
use crate::ontology::Changes;
use crate::task::Task;

/// Whether the rules of an axiom are its own, so that they can be taken back. Those of other expressions are shared.
fn is_plain(terms: &Terms, axiom: &Axiom) -> bool {
    fn is_plain_term(terms: &Terms, term: Term) -> bool {
        match terms.view(term) {
            View::Name(kind, _) => kind != Kind::Anonymous && term != Term::TOP_DATA_PROPERTY,
            View::Literal(..) => true,
            View::Compound(
                Op::ObjectIntersectionOf | Op::ObjectSomeValuesFrom | Op::ObjectHasValue | Op::DataHasValue,
                operands,
            ) => operands.iter().all(|&operand| is_plain_term(terms, operand)),
            View::Compound(..) => false,
        }
    }
    use Op::*;
    let is_about_classes = matches!(
        axiom.op,
        SubClassOf | EquivalentClasses | DisjointClasses | ObjectPropertyDomain | DataPropertyDomain
    );
    let is_assertion =
        matches!(axiom.op, ClassAssertion | ObjectPropertyAssertion | DataPropertyAssertion | DifferentIndividuals);
    (is_about_classes || is_assertion || axiom.op == Declaration)
        && axiom.operands().iter().all(|&term| is_plain_term(terms, term))
}

/// The entities that an edit brought into the signature, and those that it took out.
#[derive(Default)]
pub(super) struct Turnover {
    pub came: Vec<Term>,
    pub went: Vec<Term>,
}

impl Turnover {
    fn is_empty(&self) -> bool {
        self.came.is_empty() && self.went.is_empty()
    }

    pub fn of_kind(&self, terms: &Terms, kind: Kind) -> Turnover {
        let of_kind = |names: &[Term]| names.iter().copied().filter(|&name| terms.kind(name) == Some(kind)).collect();
        Turnover { came: of_kind(&self.came), went: of_kind(&self.went) }
    }

    fn drop_gone(&self, names: &mut Vec<Term>) {
        if !self.went.is_empty() {
            names.retain(|name| self.went.binary_search(name).is_err());
        }
    }

    fn apply(&self, names: &mut Vec<Term>) {
        self.drop_gone(names);
        names.extend(&self.came);
    }
}

impl Knowledge {
    fn suits_edits(&self) -> bool {
        let without_search = self.compiled.get().filter(|compiled| compiled.proof.is_none());
        let Some(index) = without_search.map(|compiled| compiled.task.index()) else { return false };

        index.is_local()
            && (index.is_editable() || self.hierarchy.get().is_some_and(|hierarchy| hierarchy.is_moderate()))
    }
}

impl Asker<'_> {
    /// Takes over what can be kept of the knowledge about an earlier state, if there is any.
    pub(super) fn follow_edits(&self) -> Result<()> {
        let Some(earlier) = self.knowledge.earlier.lock().take() else { return Ok(()) };
        let Some(mut changes) = self.ontology.changes_since(&earlier.ontology) else { return Ok(()) };
        let turnover = self.turnover(&earlier, &changes);
        changes.added.retain(|axiom| !axiom.op.is_annotation_axiom());
        changes.removed.retain(|axiom| !axiom.op.is_annotation_axiom());
        let has_same_labels = self.ontology.shares_labels_with(&earlier.ontology);
        let all = || changes.added.iter().chain(&changes.removed);
        if turnover.is_empty() && all().all(|axiom| axiom.op == Op::Declaration) {
            self.knowledge.take_over(earlier.into_pieces(), has_same_labels);
        } else if earlier.suits_edits() {
            self.knowledge.expects_edits.get_or_init(|| ());
            if all().all(|axiom| is_plain(self.terms(), axiom)) {
                self.knowledge.take_over(self.patch(earlier.into_pieces(), &changes, &turnover)?, has_same_labels);
            }
        } else if self.searches()
            && let Some(skeleton) = self.follow_in_module(earlier.into_pieces(), &changes, &turnover)?
        {
            _ = self.knowledge.skeleton.set(skeleton);
        }
        Ok(())
    }

    fn turnover(&self, earlier: &Knowledge, changes: &Changes) -> Turnover {
        let mut names = Vec::new();
        for axiom in changes.added.iter().chain(&changes.removed) {
            Mentions::for_each(self.terms(), axiom, |name| names.push(name));
        }
        names.sort_unstable();
        names.dedup();
        let mut turnover = Turnover::default();
        for name in names {
            match (earlier.ontology.names().contains(name), self.ontology.names().contains(name)) {
                (false, true) => turnover.came.push(name),
                (true, false) => turnover.went.push(name),
                _ => {}
            }
        }
        turnover
    }

    /// Gives no pieces if the edit needs a new index.
    fn patch(&self, mut earlier: Pieces, changes: &Changes, turnover: &Turnover) -> Result<Pieces> {
        let mut next = Pieces::default();
        let (terms, control) = (self.terms(), &self.options.control);
        let (Some(compiled), Some(mut completion)) = (earlier.compiled.take(), earlier.classes.take()) else {
            return Ok(next);
        };
        let [added, removed]: [NormalForm; 2] =
            [&changes.added, &changes.removed].map(|axioms| normalize(terms, &[axioms], &[], self.options.logic));
        if !completion.index().is_editable() || !added.shortfalls.is_empty() || !removed.shortfalls.is_empty() {
            return Ok(next);
        }
        // The index can be changed only once nothing else holds it.
        let Compiled { task: Task { indexed, mut form, shortfalls }, remarks, time, .. } = compiled;
        drop((indexed, earlier.individuals.take()));
        let was_consistent = completion.is_consistent();
        let (followed, inverted) = self.timed("edit", || -> Result<_> {
            let mut inverted =
                earlier.inverted.take().map_or_else(|| Inverted::new(&completion, &form.classes, control), Ok)?;
            Ok((completion.edit(&mut inverted, &added, &removed, control)?, inverted))
        })?;
        if matches!(followed, Followed::Not) {
            return Ok(next);
        }

        let [classes, individuals] = [Kind::Class, Kind::NamedIndividual].map(|kind| turnover.of_kind(terms, kind));
        classes.apply(&mut form.classes);
        individuals.apply(&mut form.named_individuals);
        let task = Task { indexed: completion.index().clone().into(), form, shortfalls };
        next.compiled = Compiled { remarks, time, ..Compiled::new(task) }.into();
        next.unused = earlier.unused;
        let Followed::InPlace(redone) = followed else { return Ok(next) };
        if let Some(before) = earlier.hierarchy.get() {
            let can_repair = classes.is_empty() && was_consistent && completion.is_consistent();
            let hierarchy = self.timed("taxonomy", || {
                if can_repair {
                    Ok(repaired(before, &completion, &redone))
                } else {
                    self.reordered(before, &classes, &completion)
                }
            })?;
            next.hierarchy = Arc::new(hierarchy).into();
        }
        if individuals.is_empty() {
            next.named_individuals = earlier.named_individuals;
        }
        next.classes = completion.into();
        next.inverted = inverted.into();
        Ok(next)
    }

    /// A class that comes or goes moves the positions of the others.
    fn reordered(&self, before: &Hierarchy, classes: &Turnover, completion: &Completion) -> Result<Hierarchy> {
        let (mut entities, iri) = (before.entities.to_vec(), |class: &Term| self.terms().text(*class).as_bytes());
        classes.drop_gone(&mut entities);
        for class in &classes.came {
            entities.insert(entities.partition_point(|other| compare_iris(iri(other), iri(class)).is_lt()), *class);
        }
        Hierarchy::new(Kind::Class, entities.clone(), &entities, completion, &self.options.control)
    }
}

fn repaired(before: &Hierarchy, completion: &Completion, redone: &[Concept]) -> Hierarchy {
    Hierarchy { entities: before.entities.clone(), order: before.order.repaired(completion, redone), ..*before }
}
