//! OWL files in and out, and the one translation from OWL to the normal form.
//!
//! This crate is internal. Only the crate `elkhorn` is a stable interface.

mod error;
mod format;
#[cfg(feature = "horned-owl")]
pub mod horned;
mod language;
pub mod normalize;
mod obo;
mod ontology;
mod order;
mod prefixes;
pub mod read;
pub mod restrictions;
mod spelling;
pub mod text;
pub mod vocabulary;
pub mod write;
mod xml_names;

pub use error::{Place, ReadError, UnknownName};
pub use format::Format;
pub use language::Language;
pub use ontology::{Document, Header, Ontology, Unread, label_in};
pub use prefixes::Prefixes;

/// A look-up table of these bytes, the space and the control characters.
const fn byte_set(members: &[u8]) -> [bool; 256] {
    let (mut table, mut at) = ([false; 256], 0);
    while at < 256 {
        table[at] |= at <= b' ' as usize;
        if at < members.len() {
            table[members[at] as usize] = true;
        }
        at += 1;
    }
    table
}

/// Unlike `any`, it has no branch and so can be vectorized. That pays where most texts have no such byte.
#[inline]
fn has_byte(text: &str, test: impl Fn(u8) -> bool) -> bool {
    text.bytes().fold(false, |found, byte| found | test(byte))
}
