//! Follows an edit of an ontology whose index takes no patches.
//!
//! The classes that the edit can bear on are classified afresh, in their module. Their edges then replace the old ones in
//! the *skeleton*: an ontology of nothing but the hierarchy's edges, whose index does take patches. No lemma is kept, so
//! none can rest on an axiom that is gone.

use std::sync::Arc;

use elkhorn_model::{Axiom, Kind, Logic, Op, Term, Terms};
use rayon::prelude::*;

use super::asker::Asker;
use super::follow::Turnover;
use super::hierarchy::Hierarchy;
use super::pieces::{Knowledge, Pieces};
use crate::canonical::canonical_copy;
use crate::error::Result;
use crate::ontology::{Changes, Ontology};
use crate::options::Options;

/// However small the ontology, so many classes are classified in no time.
pub(super) const FEW: usize = 64;

fn declaration(class: &Term) -> Axiom {
    Axiom::new(Op::Declaration, &[*class])
}

/// The edges that leave a class. They are the same in any hierarchy that has all its superclasses.
fn edges(hierarchy: &Hierarchy, terms: &Terms, class: Term) -> Vec<Axiom> {
    let order = &hierarchy.order;
    let Some(node) = hierarchy.node_of(terms, class) else { return Vec::new() };
    let first = |node| hierarchy.members([node]).next().expect("a node has a member");
    let above: Vec<Term> = if node == order.bottom {
        vec![Term::NOTHING]
    } else if class != first(node) {
        vec![first(node)]
    } else {
        let parents = order.parents(node).iter().filter(|&&parent| parent != order.top);
        hierarchy.members([node]).chain(parents.map(|&parent| first(parent))).collect()
    };
    above.into_iter().filter(|&sup| sup != class).map(|sup| Axiom::sub_class(class, sup)).collect()
}

impl Asker<'_> {
    /// The hierarchy, if it was brought up to date without the shared index, and nothing has needed that since.
    pub(crate) fn followed_hierarchy(&self) -> Option<&Arc<Hierarchy>> {
        self.knowledge.skeleton.get().filter(|_| self.knowledge.compiled.get().is_none())?.hierarchy.get()
    }

    /// Gives the new skeleton, unless the edit bears on too much, or something is in doubt before it or after.
    pub(super) fn follow_in_module(
        &self,
        mut earlier: Pieces,
        changes: &Changes,
        turnover: &Turnover,
    ) -> Result<Option<Arc<Knowledge>>> {
        let (terms, skeleton) = (self.terms(), earlier.skeleton.take());
        let is_proven = earlier.compiled.get().is_some_and(|compiled| compiled.doubt.is_complete());
        let before = match &skeleton {
            Some(skeleton) => skeleton.hierarchy.get(),
            None => earlier.hierarchy.get().filter(|before| is_proven && before.consistent && before.is_moderate()),
        };
        let Some(before) = before.cloned() else { return Ok(None) };
        let edited = changes.added.iter().chain(&changes.removed);
        let Some(names) = self.ontology.dependents(edited, FEW + before.entities.len() / 2) else { return Ok(None) };
        let classes = self.ontology.classes_among(&names);
        let turnover = turnover.of_kind(terms, Kind::Class);
        let staying: Vec<Term> = classes.iter().copied().filter(|class| !turnover.went.contains(class)).collect();
        let Some(mut added) = self.timed("edit", || self.edges_in_module(&staying))? else { return Ok(None) };
        let mut removed: Vec<Axiom> = classes.iter().flat_map(|&class| edges(&before, terms, class)).collect();
        added.extend(turnover.came.iter().map(declaration));
        removed.extend(turnover.went.iter().map(declaration));

        let skeleton = skeleton.unwrap_or_else(|| Arc::new(self.new_skeleton(&before)));
        drop(before);
        let mut ontology = skeleton.ontology.clone();
        ontology.delete(removed);
        ontology.insert(added);
        let knowledge = Arc::new(Knowledge::after(skeleton, &ontology));
        knowledge.expects_edits.get_or_init(|| ());
        let asker = Asker::with(&ontology, Options { logic: Logic::El, ..self.options.clone() }, knowledge.clone());
        self.timed("taxonomy", || asker.follow_edits().and_then(|()| asker.inferred_hierarchy().map(|_| ())))?;
        Ok(Some(knowledge))
    }

    fn new_skeleton(&self, hierarchy: &Hierarchy) -> Knowledge {
        let of_class = |class: &Term| edges(hierarchy, self.terms(), *class).into_iter().chain([declaration(class)]);
        let axioms = hierarchy.entities.par_iter().flat_map_iter(of_class).collect();
        Knowledge::new(&self.ontology.derived(self.ontology.store(), axioms))
    }

    /// The module gets a store of its own, since an index has room for every term of its store.
    fn edges_in_module(&self, classes: &[Term]) -> Result<Option<Vec<Axiom>>> {
        let mut axioms = self.module_for(classes.iter().copied());
        axioms.extend(classes.iter().map(declaration));
        let (store, axioms) = canonical_copy(self.terms(), axioms.iter().collect());
        let module: Ontology = self.ontology.derived(store, axioms);
        let asker = Asker::new(&module, &Options { control: self.options.control.quiet(), ..self.options.clone() });
        let hierarchy = asker.inferred_hierarchy()?;
        if !asker.compiled()?.doubt.is_complete() {
            return Ok(None);
        }
        let of_class = |&class: &Term| edges(hierarchy, module.terms(), module.terms().copy_from(self.terms(), class));
        Ok(Some(classes.iter().flat_map(of_class).map(|edge| edge.copy_to(module.terms(), self.terms())).collect()))
    }
}
