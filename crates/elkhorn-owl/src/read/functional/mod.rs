//! A streaming reader of functional syntax.

mod document;
mod lexer;
mod parser;

pub(crate) use document::read;
pub(crate) use lexer::{Token, quoted_length, unescape};
pub(crate) use parser::Parser;

/// A guess that spares the store most of its growing.
pub(crate) const BYTES_PER_TERM: usize = 80;
