//! Justifications, as users get them.

use std::fmt;

use elkhorn_model::Axiom;
use elkhorn_owl::Prefixes;
use elkhorn_owl::write::Functional;

use super::reading_order::{Placed, in_reading_order};
use crate::entail::Verdict;
use crate::ontology::{AxiomId, Ontology, one_line};

/// A justification: some of the ontology's axioms from which a conclusion follows, and of which none can be left out.
///
/// It displays as an indented chain of steps.
#[derive(Clone)]
pub struct Explanation {
    #[doc(hidden)]
    pub ontology: Ontology,
    pub conclusion: Axiom,
    pub(crate) steps: Vec<Placed>,
}

/// One axiom of an [`Explanation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// How far to indent it: a step is about a name that the last step of lesser depth brought in.
    pub depth: usize,
    /// The axiom in functional syntax with full IRIs, without annotations.
    pub axiom: String,
    /// The axiom in Manchester syntax with labels.
    pub text: String,
    /// The file that it is in.
    pub file: String,
    /// In a `Diff`, whether the edit added or removed it.
    pub is_edited: bool,
    #[doc(hidden)]
    pub id: AxiomId,
}

impl Step {
    pub(crate) fn of(ontology: &Ontology, Placed { depth, id, is_edited }: Placed) -> Step {
        let axiom = ontology.axiom(id);
        Step {
            depth,
            axiom: Functional::new(ontology.terms(), &Prefixes::none()).axiom_text(&axiom.without_annotations()),
            text: ontology.plain_text(axiom),
            file: ontology.file(ontology.document_of(id)).into(),
            is_edited,
            id,
        }
    }
}

impl Explanation {
    #[doc(hidden)]
    pub fn new(ontology: &Ontology, conclusion: &Axiom, axioms: Vec<AxiomId>) -> Explanation {
        let steps = in_reading_order(ontology, conclusion, axioms);
        Explanation { ontology: ontology.clone(), conclusion: conclusion.without_annotations(), steps }
    }

    /// What it explains, in Manchester syntax with labels.
    pub fn conclusion(&self) -> String {
        self.ontology.plain_text(&self.conclusion)
    }

    /// The axioms, in an order for reading. A tautology has none.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        self.steps.iter().map(|&placed| Step::of(&self.ontology, placed))
    }

    #[doc(hidden)]
    pub fn axioms(&self) -> impl Iterator<Item = &Axiom> {
        self.steps.iter().map(|step| self.ontology.axiom(step.id))
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.steps.is_empty() {
            return writeln!(f, "  (it holds in every ontology)");
        }
        for step in self.steps() {
            writeln!(f, "  {}{}  [{}]", "  ".repeat(step.depth), step.text, one_line(&step.file))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Explanation").field(&self.conclusion()).field(&self.steps().collect::<Vec<_>>()).finish()
    }
}

/// A conclusion, and the justifications that were asked for.
pub struct Conclusion {
    pub conclusion: Axiom,
    /// Their places among all.
    pub justifications: std::ops::Range<usize>,
}

/// The justifications of one conclusion or several, as a slice.
pub struct Explanations {
    #[doc(hidden)]
    pub ontology: Ontology,
    #[doc(hidden)]
    pub sections: Vec<Conclusion>,
    pub(super) all: Vec<Explanation>,
    /// The number of unsatisfiable classes that follow from those explained.
    pub following: usize,
    pub(super) unproved: Option<Verdict>,
}

impl std::ops::Deref for Explanations {
    type Target = [Explanation];

    fn deref(&self) -> &[Explanation] {
        &self.all
    }
}

impl IntoIterator for Explanations {
    type Item = Explanation;
    type IntoIter = std::vec::IntoIter<Explanation>;

    fn into_iter(self) -> Self::IntoIter {
        self.all.into_iter()
    }
}

impl fmt::Debug for Explanations {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.all.fmt(f)
    }
}

impl Explanations {
    /// The number of conclusions, with or without a justification.
    pub fn conclusion_count(&self) -> usize {
        self.sections.len()
    }

    #[doc(hidden)]
    pub fn excerpt(&self) -> Ontology {
        self.ontology.excerpt(self.iter().flat_map(Explanation::axioms).cloned().collect())
    }

    /// The first conclusion of which no proof was found, in Manchester syntax, and whether it is sure not to follow.
    pub fn unproved(&self) -> Option<&Verdict> {
        self.unproved.as_ref()
    }
}
