//! The OBO flat file format, line for line as ROBOT writes it.
//!
//! We differ only where ROBOT's file would say something else than the ontology; `docs/from-elk-and-robot.md` has the list.

mod annotations;
mod clause;
mod clean;
mod document;
mod ids;

mod logic;
mod order;
mod owner;
mod stanzas;

use std::io::{self, Write};

use elkhorn_model::{Axiom, Terms};

use crate::Header;
use document::Document;
pub use owner::in_order as in_owl_api_order;

/// What to do with several comments on one term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comments {
    /// Write them all, which fails the check.
    #[default]
    KeepAll,
    /// Keep the only one without a language, or else the first in order, with English before other languages.
    DropExtra,
    /// Join them with spaces.
    Merge,
}

/// How to write OBO: ROBOT's `--check` and `--clean-obo`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OboOptions {
    /// Write a stanza even if it has a tag more often than OBO allows.
    pub unchecked: bool,
    /// Keep one name of each term, as [`Comments::DropExtra`] keeps a comment.
    pub drop_extra_labels: bool,
    /// Likewise, one definition.
    pub drop_extra_definitions: bool,
    /// What to do with several comments.
    pub comments: Comments,
    /// Leave out the axioms with no named class on their left side.
    pub drop_general_axioms: bool,
    /// Leave out the tag `owl-axioms`, which holds what OBO cannot say.
    pub drop_untranslatable_axioms: bool,
    /// Write an IRI in full unless its id leads back to it. ROBOT shortens `http://example.org/heart#Valve` to `Valve`.
    pub exact_ids: bool,
}

impl OboOptions {
    /// Applies one word of `--clean-obo`. Returns whether it is one.
    pub fn clean(&mut self, word: &str) -> bool {
        match word {
            "false" => {}
            "drop-extra-labels" => self.drop_extra_labels = true,
            "drop-extra-definitions" => self.drop_extra_definitions = true,
            "drop-extra-comments" => self.comments = Comments::DropExtra,
            "merge-comments" => self.comments = Comments::Merge,
            "drop-untranslatable-axioms" => self.drop_untranslatable_axioms = true,
            "drop-gci-axioms" => self.drop_general_axioms = true,
            "strict" | "true" | "simple" => {
                (self.drop_extra_labels, self.drop_extra_definitions) = (true, true);
                self.comments = Comments::DropExtra;
                self.drop_untranslatable_axioms |= word == "simple";
                self.drop_general_axioms |= word == "simple";
            }
            _ => return false,
        }
        true
    }
}

/// The labels among `imported` name what the file refers to, unless it is cleaned.
///
/// Gives warnings of what will not be read back as it is.
pub fn write_obo(
    out: &mut dyn Write,
    terms: &Terms,
    header: &Header,
    axioms: &[Axiom],
    imported: &[Axiom],
    options: &OboOptions,
) -> io::Result<Vec<String>> {
    let is_cleaned = *options != OboOptions { unchecked: options.unchecked, ..OboOptions::default() };
    let labelled = if is_cleaned || header.imports.is_empty() { [&[][..]; 2] } else { [axioms, imported] };
    let axioms = clean::clean(terms, axioms, options);
    let document = Document::new(terms, header, &axioms, options.exact_ids);
    for text in stanzas::render(&document, header, &axioms, labelled, options)? {
        out.write_all(text.as_bytes())?;
    }
    Ok(document.warnings(header))
}
