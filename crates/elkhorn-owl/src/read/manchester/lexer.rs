//! The tokens of Manchester syntax. Each is a slice of the text, with its quotes or brackets.

use crate::error::{Fault, Parsed};
use crate::read::functional::quoted_length;
use crate::read::iri::is_absolute;

/// Whether a text is a file, or what a user typed as an argument.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Document,
    /// It has no comments, so that a bare IRI may have a "#", and keywords need no colon.
    Typed,
}

const ENDS_TYPED_WORD: [bool; 256] = crate::byte_set(b"(){}[],\"<>");
const ENDS_WORD: [bool; 256] = crate::byte_set(b"(){}[],\"<>#\\");

/// The last token is empty, at the end of the text.
pub(super) fn tokens(text: &str, dialect: Dialect) -> Parsed<Vec<&str>> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    let mut tokens = Vec::with_capacity(text.len() / 24 + 1);
    while let Some(&first) = bytes.get(at) {
        let rest = &bytes[at..];
        let length = match first {
            b' ' | b'\n' | b'\t' | b'\r' => {
                at += 1;
                continue;
            }
            b'#' if dialect == Dialect::Document => {
                at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
                continue;
            }
            b'"' | b'\'' => quoted_length(rest, first)
                .ok_or_else(|| Fault::at(at, "this quotation is never closed; is the text cut short?"))?,
            b'<' | b'>' => iri_length(&text[at..]).unwrap_or(1 + usize::from(rest.get(1) == Some(&b'='))),
            b'^' if rest.starts_with(b"^^") => 2,
            0..b' ' => return Err(Fault::at(at, format!("unexpected {:?}", char::from(first)))),
            // Pasted text has spaces that do not break.
            0x80.. if text[at..].starts_with(char::is_whitespace) => {
                at = text.len() - text[at..].trim_start().len();
                continue;
            }
            _ if dialect == Dialect::Typed => {
                let word = &text[at..][..rest.iter().take_while(|&&byte| !ENDS_TYPED_WORD[usize::from(byte)]).count()];
                word.find(char::is_whitespace).unwrap_or(word.len()).max(1)
            }
            _ => word_length(rest).max(1),
        };
        tokens.push(&text[at..at + length]);
        at += length;
    }
    tokens.push(&text[at..]);
    Ok(tokens)
}

/// A backslash lets a delimiter into a name.
#[inline]
fn word_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += bytes[length..].iter().take_while(|&&byte| !ENDS_WORD[usize::from(byte)]).count();
        match bytes[length..] {
            [b'\\', escaped, ..] if escaped.is_ascii_punctuation() => length += 2,
            _ => return length,
        }
    }
}

/// `None` where the bracket is the sign of a facet.
#[inline]
fn iri_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    let end = memchr::memchr3(b'>', b'\n', 0, inside.as_bytes()).filter(|&end| inside.as_bytes()[end] == b'>')?;
    let is_relative =
        |iri: &str| !iri.starts_with(|c: char| c.is_ascii_digit() || "=\"+-.".contains(c)) && !iri.contains(' ');
    (is_absolute(inside) || is_relative(&inside[..end])).then_some(end + 2)
}
