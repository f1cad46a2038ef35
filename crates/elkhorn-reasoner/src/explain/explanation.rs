//! Justifications, as users get them.

use elkhorn_model::Axiom;
use elkhorn_owl::Prefixes;
use elkhorn_owl::write::Functional;

use super::reading_order::{Placed, in_reading_order};
use crate::entail::Verdict;
use crate::ontology::Ontology;

/// A justification: some of the ontology's axioms from which a conclusion follows, and of which none can be left out.
///
/// It displays as an indented chain of steps.
#[derive(Clone)]
pub struct Explanation<'o> {
    pub(crate) ontology: &'o Ontology,
    pub(crate) conclusion: Axiom,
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
    /// In a [`Diff`](crate::Diff), whether the edit added or removed it.
    pub is_edited: bool,
    pub(crate) position: usize,
}

impl<'o> Step<'o> {
    pub(crate) fn of(ontology: &'o Ontology, Placed { depth, position, is_edited }: Placed) -> Step<'o> {
        let (owl, axiom) = (&ontology.owl, &ontology.owl.axioms[position]);
        Step {
            depth,
            axiom: Functional::new(&owl.terms, &Prefixes::none()).axiom_text(&axiom.without_annotations()),
            text: ontology.plain_text(axiom),
            file: owl.document_of(position).map_or("", |document| &document.name),
            is_edited,
            position,
        }
    }
}

impl<'o> Explanation<'o> {
    pub(crate) fn new(ontology: &'o Ontology, conclusion: &Axiom, positions: Vec<usize>) -> Explanation<'o> {
        let steps = in_reading_order(ontology, conclusion, positions);
        Explanation { ontology, conclusion: conclusion.without_annotations(), steps }
    }

    /// What it explains, in Manchester syntax with labels.
    pub fn conclusion(&self) -> String {
        self.ontology.plain_text(&self.conclusion)
    }

    /// The axioms, in an order for reading. A tautology has none.
    pub fn steps(&self) -> impl Iterator<Item = Step<'o>> {
        self.steps.iter().map(|&placed| Step::of(self.ontology, placed))
    }

    pub(crate) fn axioms(&self) -> impl Iterator<Item = &'o Axiom> {
        self.steps.iter().map(|step| &self.ontology.owl.axioms[step.position])
    }
}

/// A conclusion, and the justifications that were asked for.
pub(crate) struct Section<'o> {
    pub conclusion: Axiom,
    pub justifications: Vec<Explanation<'o>>,
}

/// The justifications of several conclusions.
pub struct Explanations<'o> {
    pub(crate) ontology: &'o Ontology,
    pub(crate) sections: Vec<Section<'o>>,
    /// The number of unsatisfiable classes that follow from those explained.
    pub(crate) following: usize,
    pub(crate) unproved: Option<Verdict>,
}

impl<'o> Explanations<'o> {
    /// Whether there was no conclusion to explain.
    pub fn is_empty(&self) -> bool {
        self.sections.is_empty()
    }

    /// The justifications of all conclusions, in order.
    pub fn iter(&self) -> impl Iterator<Item = &Explanation<'o>> {
        self.sections.iter().flat_map(|section| &section.justifications)
    }

    /// The axioms of all justifications, with the labels of their entities.
    pub fn to_ontology(&self) -> Ontology {
        self.ontology.excerpt(self.iter().flat_map(Explanation::axioms).cloned().collect())
    }

    /// The first conclusion of which no proof was found, in Manchester syntax, and whether it is sure not to follow.
    pub fn unproved(&self) -> Option<&Verdict> {
        self.unproved.as_ref()
    }
}
