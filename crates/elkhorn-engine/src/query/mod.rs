//! Questions that reuse a finished saturation.
//!
//! The subsumers of an expression come from a few new contexts. Whether it is below another is read off the canonical
//! model, forwards along the links, and so is all that is below it, backwards.

mod inverted;
mod pattern;
mod question;

pub use inverted::Inverted;
pub use pattern::Pattern;
pub use question::Question;
