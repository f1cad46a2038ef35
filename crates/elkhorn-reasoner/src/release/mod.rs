//! ROBOT's steps. Each takes an ontology and gives a new one, with the same imports.
//!
//! Those that reason are methods of [`Reasoner`](crate::Reasoner), and the others of [`Ontology`](crate::Ontology).
//! Load with [`Annotations::All`](crate::Annotations::All), or the result will lack the annotations. The options start
//! from ROBOT's defaults:
//!
//! ```
//! let mut step = elkhorn_reasoner::release::Reason::default();
//! step.exclude_tautologies = true;
//! ```

mod annotations;
mod curies;
mod generators;
mod materialize;
mod merge;
mod objects;
mod own;
mod reason;
mod reduce;
mod relax;
mod select;
mod validate;

pub use annotations::{Annotate, AnnotationValue, DeclareSubsets};
pub use curies::{Curies, terms_in};
pub use generators::Generator;
pub use materialize::Materialize;
pub use reason::{Keep, Reason};
pub use reduce::Reduce;
pub use relax::Relax;
pub use select::{AxiomType, Select, Selector};
pub(crate) use validate::validate;
pub use validate::{Equivalences, Rejection};
