//! Justifications.

use std::fmt;
use std::io::Write;

use elkhorn_kb::{self as kb, Result, Step, Verdict};
use elkhorn_owl::Format;
use elkhorn_render::explanations::{self, Chain};

use crate::ontology::Ontology;

/// A justification: some of the ontology's axioms from which a conclusion follows, and of which none can be left out.
///
/// It displays as an indented chain of steps.
#[derive(Clone)]
pub struct Explanation<'o>(pub(crate) kb::Explanation<'o>);

impl fmt::Debug for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Explanation")
            .field("conclusion", &self.conclusion())
            .field("steps", &self.steps().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Chain(&self.0).fmt(f)
    }
}

impl<'o> Explanation<'o> {
    /// What it explains, in Manchester syntax with labels.
    pub fn conclusion(&self) -> String {
        self.0.conclusion()
    }

    /// The axioms, in an order for reading. A tautology has none.
    pub fn steps(&self) -> impl Iterator<Item = Step<'o>> {
        self.0.steps()
    }

    /// Writes it as text, Markdown or JSON; or, in an OWL format, its axioms as an ontology.
    ///
    /// # Errors
    /// If the format cannot hold this kind of result, or `out` fails.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        explanations::write(&self.0.alone(), out, format)
    }
}

/// The justifications of several conclusions.
pub struct Explanations<'o>(kb::Explanations<'o>, Vec<Explanation<'o>>);

impl fmt::Debug for Explanations<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Explanations")
            .field("justifications", &self.1)
            .field("unproved", &self.unproved())
            .finish_non_exhaustive()
    }
}

impl<'o> Explanations<'o> {
    pub(crate) fn of(explanations: kb::Explanations<'o>) -> Explanations<'o> {
        let each = explanations.iter().cloned().map(Explanation).collect();
        Explanations(explanations, each)
    }

    /// Whether there was no conclusion to explain.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The justifications of all conclusions, in order.
    pub fn iter(&self) -> impl Iterator<Item = &Explanation<'o>> {
        self.1.iter()
    }

    /// The axioms of all justifications, with the labels of their entities.
    pub fn to_ontology(&self) -> Ontology {
        Ontology(self.0.to_ontology())
    }

    /// The first conclusion of which no proof was found, in Manchester syntax, and whether it is sure not to follow.
    pub fn unproved(&self) -> Option<&Verdict> {
        self.0.unproved()
    }

    /// Writes them as text, Markdown or JSON; or, in an OWL format, all their axioms as an ontology.
    ///
    /// # Errors
    /// If the format cannot hold this kind of result, or `out` fails.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        explanations::write(&self.0, out, format)
    }
}
