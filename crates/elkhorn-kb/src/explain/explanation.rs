//! Justifications, as users get them.

use elkhorn_model::Axiom;
use elkhorn_owl::Prefixes;
use elkhorn_owl::write::Functional;

use super::reading_order::{Placed, in_reading_order};
use crate::entail::Verdict;
use crate::ontology::{AxiomId, Ontology};

/// A justification: some of the ontology's axioms from which a conclusion follows, and of which none can be left out.
///
/// It displays as an indented chain of steps.
#[derive(Clone)]
pub struct Explanation<'o> {
    pub ontology: &'o Ontology,
    pub conclusion: Axiom,
    pub(crate) steps: Vec<Placed>,
}

/// One axiom of an [`Explanation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<'o> {
    /// How far to indent it: a step is about a name that the last step of lesser depth brought in.
    pub depth: usize,
    /// The axiom in functional syntax with full IRIs, without annotations.
    pub axiom: String,
    /// The axiom in Manchester syntax with labels.
    pub text: String,
    /// The file that it is in.
    pub file: &'o str,
    /// In a `Diff`, whether the edit added or removed it.
    pub is_edited: bool,
    #[doc(hidden)]
    pub id: AxiomId,
}

impl<'o> Step<'o> {
    pub(crate) fn of(ontology: &'o Ontology, Placed { depth, id, is_edited }: Placed) -> Step<'o> {
        let axiom = ontology.axiom(id);
        Step {
            depth,
            axiom: Functional::new(ontology.terms(), &Prefixes::none()).axiom_text(&axiom.without_annotations()),
            text: ontology.plain_text(axiom),
            file: ontology.file(ontology.document_of(id)),
            is_edited,
            id,
        }
    }
}

impl<'o> Explanation<'o> {
    pub fn new(ontology: &'o Ontology, conclusion: &Axiom, axioms: Vec<AxiomId>) -> Explanation<'o> {
        let steps = in_reading_order(ontology, conclusion, axioms);
        Explanation { ontology, conclusion: conclusion.without_annotations(), steps }
    }

    pub fn conclusion(&self) -> String {
        self.ontology.plain_text(&self.conclusion)
    }

    pub fn steps(&self) -> impl Iterator<Item = Step<'o>> {
        self.steps.iter().map(|&placed| Step::of(self.ontology, placed))
    }

    pub fn alone(&self) -> Explanations<'o> {
        let sections = vec![Conclusion { conclusion: self.conclusion.clone(), justifications: vec![self.clone()] }];
        Explanations { ontology: self.ontology, sections, following: 0, unproved: None }
    }

    pub fn axioms(&self) -> impl Iterator<Item = &'o Axiom> {
        self.steps.iter().map(|step| self.ontology.axiom(step.id))
    }
}

/// A conclusion, and the justifications that were asked for.
pub struct Conclusion<'o> {
    pub conclusion: Axiom,
    pub justifications: Vec<Explanation<'o>>,
}

/// The justifications of several conclusions.
pub struct Explanations<'o> {
    pub ontology: &'o Ontology,
    pub sections: Vec<Conclusion<'o>>,
    /// The number of unsatisfiable classes that follow from those explained.
    pub following: usize,
    pub unproved: Option<Verdict>,
}

impl<'o> Explanations<'o> {
    pub fn is_empty(&self) -> bool {
        self.sections.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Explanation<'o>> {
        self.sections.iter().flat_map(|section| &section.justifications)
    }

    pub fn to_ontology(&self) -> Ontology {
        self.ontology.excerpt(self.iter().flat_map(Explanation::axioms).cloned().collect())
    }

    pub fn unproved(&self) -> Option<&Verdict> {
        self.unproved.as_ref()
    }
}
