//! Manchester syntax, with the extensions that the OWL API writes.
//!
//! It spells data and object restrictions alike, so a document is read in two passes: one for the declarations, and
//! one for the axioms once the declarations of all documents are known.

mod expressions;
mod frames;
mod keywords;
mod lexer;
mod names;
mod outline;
mod rules;

use elkhorn_model::{Axiom, Kind, Op, Term};
use foldhash::HashSet;

use super::builder::Builder;
use super::source::Source;
use super::{Content, Reading};
use crate::error::{Fault, Parsed};
pub(crate) use expressions::{Parser, Realm, Vocabulary};
use frames::Frames;
pub(crate) use keywords::{CHARACTERISTICS, FACETS, Keyword};
pub(crate) use lexer::Dialect;
use names::{Declared, DocumentNames, Scope, starts_frame};

/// A guess that spares the store most of its growing.
const BYTES_PER_TERM: usize = 120;

/// A document after the first pass.
pub(crate) struct Outline {
    pub text: String,
    /// Its properties and datatypes, and its own classes named `Thing` or `Nothing`.
    pub declared: Vec<Term>,
}

/// The header, and what [`Outline::declared`] holds.
pub(crate) fn read_outline(text: &str, reading: &Reading) -> Parsed<(Content, Vec<Term>)> {
    let (header, declared) = outline::read(text, reading)?;
    let own_classes =
        declared.iter().filter(|&&entity| reading.terms.kind(entity) == Some(Kind::Class) && entity > Term::NOTHING);
    let warning = |&class: &Term| {
        format!(
            "<{}> is declared, so it is a class of its own; the built-in one needs \"owl:\"",
            reading.terms.text(class)
        )
    };
    let warnings = own_classes.map(warning).collect();
    Ok((Content { header, warnings, ..Content::default() }, declared))
}

/// `entities` are the properties and datatypes of all documents.
pub(crate) fn read_axioms(
    outline: &Outline,
    entities: &HashSet<Term>,
    reading: &Reading,
    content: &mut Content,
) -> Parsed<()> {
    let terms = reading.terms;
    terms.reserve(outline.text.len() / BYTES_PER_TERM);
    let declared = Declared::new(terms, entities.iter().chain(&outline.declared).copied());
    let has_own_datatypes = entities.iter().any(|&entity| {
        terms.kind(entity) == Some(Kind::Datatype) && !crate::vocabulary::is_built_in_datatype(terms.text(entity))
    });
    let parts = Source::Text(&outline.text).chunks(0, starts_frame, |chunk| {
        let names = DocumentNames::new(Scope::new(&content.header.prefixes), &declared, has_own_datatypes, reading);
        Frames::read(Parser::new(chunk.text, names, Builder::in_bulk(terms))?, reading)
    })?;
    let (mut parts, guesses): (Vec<Content>, Vec<_>) = parts.into_iter().unzip();
    check_guesses(guesses.concat())?;
    // The OWL API writes an axiom between two entities in the frames of both.
    let mut seen = HashSet::default();
    for part in &mut parts {
        part.axioms.retain(|axiom| !is_symmetric(axiom) || seen.insert(axiom.clone()));
    }
    content.append(parts);
    Ok(())
}

fn is_symmetric(axiom: &Axiom) -> bool {
    axiom.op == Op::InverseObjectProperties || axiom.op.signature().unordered
}

fn check_guesses(mut guesses: Vec<(String, Realm)>) -> Parsed<()> {
    guesses.sort_unstable();
    guesses.dedup();
    match guesses.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(pair) => Err(Fault::anywhere(format!(
            "<{}> could be an object or a data property; declare it with \"ObjectProperty:\" or \"DataProperty:\"",
            pair[0].0
        ))),
        None => Ok(()),
    }
}
