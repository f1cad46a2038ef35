//! ROBOT's steps. Each takes an ontology and gives a new one, with the same imports.
//!
//! Those that reason are methods of [`Reasoner`], and the others of [`Ontology`]. Load with
//! [`Annotations::All`](crate::Annotations::All), or the result will lack the annotations. The options start from
//! ROBOT's defaults:
//!
//! ```
//! let mut step = elkhorn_reasoner::release::Reason::default();
//! step.exclude_tautologies = true;
//! ```

use elkhorn_kb::{Explanations, Result};
use elkhorn_robot as robot;
pub use elkhorn_robot::{
    Annotate, AnnotationValue, AxiomType, Curies, DeclareSubsets, Equivalences, Generator, Keep, Materialize, Reason,
    Reduce, Rejection, Relax, Select, Selector, terms_in,
};

use crate::ontology::Ontology;
use crate::reasoner::Reasoner;
use crate::reported::Reported;

impl Ontology {
    /// ROBOT's `merge`: the axioms of this ontology, of the others, and of all their imports, under this one's header.
    pub fn merge(&self, others: &[&Ontology]) -> Ontology {
        Ontology(robot::merge(&self.0, &others.iter().map(|other| &other.0).collect::<Vec<_>>()))
    }

    /// ROBOT's `relax`: the ontology with the conjuncts of its definitions as subclass axioms.
    pub fn relax(&self, step: &Relax) -> Ontology {
        Ontology(robot::relax(&self.0, step))
    }

    /// ROBOT's `annotate`: the ontology with other IRIs, or with more annotations in its header.
    pub fn annotate(&self, step: &Annotate) -> Result<Ontology> {
        robot::annotate(&self.0, step).map(Ontology)
    }

    /// ROBOT's `repair --merge-axiom-annotations`: axioms that differ only in annotations become one, with all of them.
    pub fn merge_axiom_annotations(&self) -> Ontology {
        Ontology(robot::merge_axiom_annotations(&self.0))
    }

    /// The ODK's `odk:normalize`: each subset and synonym type in use becomes a sub-property of its kind.
    pub fn declare_subsets(&self, step: &DeclareSubsets) -> Ontology {
        Ontology(robot::declare_subsets(&self.0, step))
    }

    /// ROBOT's `remove`: the ontology without the axioms that match.
    pub fn remove_selected(&self, step: &Select) -> Ontology {
        Ontology(robot::remove_selected(&self.0, step))
    }

    /// ROBOT's `filter`: only the axioms that match, under the ontology's IRI.
    ///
    /// If nothing is selected, the result has a warning.
    pub fn filter(&self, step: &Select) -> Ontology {
        Ontology(robot::filter(&self.0, step))
    }
}

impl Reasoner {
    /// Why the ontology is not fit to release, if it is not: it is inconsistent, something in it is unsatisfiable, or
    /// it has equivalent classes that `allowed` forbids.
    pub fn validate(&self, allowed: Equivalences) -> Result<Reported<Option<Rejection>>> {
        self.run(|asker| robot::validate(asker, allowed))
    }

    /// One justification of the first cause of a rejection.
    pub fn explain_rejection(&self, rejection: &Rejection) -> Result<Reported<Explanations>> {
        self.run(|asker| robot::explain_rejection(asker, rejection))
    }

    /// ROBOT's `reason`: the ontology with the inferred axioms. It fails where [`Reasoner::validate`] finds a reason.
    pub fn reason(&self, step: &Reason) -> Result<Reported<Ontology>> {
        self.run(|asker| robot::reason(asker, step).map(Ontology))
    }

    /// ROBOT's `reduce`: the ontology without the subclass axioms that others imply, in EL unless a logic was named.
    pub fn reduce(&self, step: &Reduce) -> Result<Reported<Ontology>> {
        self.rewrite(|asker| robot::reduce(asker, step).map(Ontology))
    }

    /// ROBOT's `materialize`: the ontology with the direct existential superclasses of each class. It fails if something is
    /// unsatisfiable.
    pub fn materialize(&self, step: &Materialize) -> Result<Reported<Ontology>> {
        self.run(|asker| robot::materialize(asker, step).map(Ontology))
    }
}
