//! The canonical model.

use std::fmt;
use std::io::Write;

use elkhorn_kb::{Element, Result};
use elkhorn_owl::Format;

/// A finite interpretation in which a class holds of an element only if the ontology says that it must.
///
/// It has an element for each individual, one for each satisfiable class, and those that their existentials call for.
pub struct Model<'o>(pub(crate) elkhorn_kb::Model<'o>);

impl fmt::Debug for Model<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model").field("elements", &self.0.elements.len()).finish_non_exhaustive()
    }
}

impl Model<'_> {
    /// Individuals first, then the witnesses of classes, then the others.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        self.0.elements()
    }

    /// Where this falls short of one model for all classes, if anywhere.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.0.notes()
    }

    /// Writes the model as OWL assertions, JSON or dot.
    ///
    /// # Errors
    /// If the format cannot hold this kind of result, or `out` fails.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        elkhorn_render::model::write(&self.0, out, format)
    }
}
