//! One line of an OBO file.

use std::borrow::Cow;
use std::cmp::Ordering;

use elkhorn_model::{Axiom, Term};
use smallvec::SmallVec;

use super::order::ignoring_case;

pub type Qualifier<'a> = (&'a str, Cow<'a, str>);

#[derive(Clone, Default)]
pub struct Clause<'a> {
    pub tag: &'static str,
    pub values: SmallVec<[Cow<'a, str>; 2]>,
    /// The entities that the values stand for, whose names may follow as a comment.
    pub names: SmallVec<[Term; 2]>,
    pub xrefs: Vec<&'a str>,
    pub qualifiers: Vec<Qualifier<'a>>,
    pub source: Option<&'a Axiom>,
}

/// Whether each byte needs an escape, in one place of a line.
type Escapes = [bool; 256];

/// These characters, backslashes and line breaks.
const fn escapes(special: &[u8]) -> Escapes {
    let (mut table, mut at) = ([false; 256], 0);
    (table[b'\\' as usize], table[b'\n' as usize], table[b'\r' as usize]) = (true, true, true);
    while at < special.len() {
        table[special[at] as usize] = true;
        at += 1;
    }
    table
}

const PLAIN: &Escapes = &escapes(b"");
const QUOTED: &Escapes = &escapes(b"\"");
const COMMENT: &Escapes = &escapes(b"{}!");
const UNQUOTED: &Escapes = &escapes(b"\"{}!");
const AXIOMS: &Escapes = &escapes(b"\"{}");
const XREF: &Escapes = &escapes(b",:\"{!");
const LISTED_XREF: &Escapes = &escapes(b",:[]\"{");

fn push(text: &str, special: &Escapes, out: &mut String) {
    let mut done = 0;
    for (at, byte) in text.bytes().enumerate().filter(|&(_, byte)| special[usize::from(byte)]) {
        // A line has no way to hold a carriage return.
        let escaped = match byte {
            b'\r' if text[at + 1..].starts_with('\n') => "",
            b'\n' | b'\r' => "\\n",
            _ => {
                out.extend([&text[done..at], "\\"]);
                done = at;
                continue;
            }
        };
        out.extend([&text[done..at], escaped]);
        done = at + 1;
    }
    out.push_str(&text[done..]);
}

fn push_quoted(text: &str, out: &mut String) {
    out.push('"');
    push(text, QUOTED, out);
    out.push('"');
}

/// The first colon stays as it is.
fn push_xref(xref: &str, special: &Escapes, out: &mut String) {
    match xref.split_once(':').filter(|(space, _)| !space.is_empty()) {
        Some((space, local)) => {
            push(space, special, out);
            out.push(':');
            push(local, special, out);
        }
        None => push(xref, special, out),
    }
}

pub fn push_id(id: &str, out: &mut String) {
    push(id, COMMENT, out);
}

/// ` ! name`, on the same line.
pub fn push_comment(names: &str, out: &mut String) {
    if !names.trim().is_empty() {
        out.push_str(" ! ");
        out.extend(names.trim().chars().map(|c| if c == '\n' || c == '\r' { ' ' } else { c }));
    }
}

/// An id like `GO:0005634`, which tells a reader nothing.
fn is_opaque(id: &str) -> bool {
    let is_number = |local: &str| !local.is_empty() && local.bytes().all(|byte| byte.is_ascii_digit() || byte == b':');
    id.split_once(':').is_some_and(|(space, local)| !space.is_empty() && is_number(local))
}

impl<'a> Clause<'a> {
    pub fn new(tag: &'static str, values: impl IntoIterator<Item = Cow<'a, str>>) -> Clause<'a> {
        Clause { tag, values: values.into_iter().collect(), ..Clause::default() }
    }

    /// All that it says.
    pub fn content(&self) -> impl Ord {
        (self.tag, &self.values, &self.xrefs, &self.qualifiers)
    }

    /// Among the clauses of one tag.
    pub fn compare(&self, other: &Clause) -> Ordering {
        let by_value = |at: usize| match (self.values.get(at), other.values.get(at)) {
            (Some(a), Some(b)) => ignoring_case(a, b).then_with(|| a.cmp(b)),
            (a, b) => a.is_some().cmp(&b.is_some()),
        };
        match self.tag {
            "intersection_of" if self.values.len() != other.values.len() => self.values.len().cmp(&other.values.len()),
            "xref"
                if self.values[0].starts_with(&*other.values[0]) || other.values[0].starts_with(&*self.values[0]) =>
            {
                // Java spells a missing description as "null".
                let spelt = |xref: &Clause| format!("{} {}", xref.values[0], xref.values.get(1).map_or("null", |d| d));
                let (a, b) = (spelt(self), spelt(other));
                ignoring_case(&a, &b).then_with(|| a.cmp(&b))
            }
            _ => by_value(0).then_with(|| by_value(1)),
        }
    }

    pub fn write(&self, name_of: &impl Fn(Term) -> Option<&'a str>, out: &mut String) {
        out.extend([self.tag, ":"]);
        for (at, value) in self.values.iter().enumerate() {
            out.push(' ');
            match (self.tag, at) {
                ("def" | "synonym" | "expand_expression_to" | "expand_assertion_to", 0) => push_quoted(value, out),
                ("subsetdef" | "synonymtypedef" | "xref", 1) => push_quoted(value, out),
                ("property_value", 1) if self.values.len() == 3 => push_quoted(value, out),
                ("xref", _) => push_xref(value, XREF, out),
                ("comment", _) => push(value, COMMENT, out),
                ("owl-axioms", _) => push(value, AXIOMS, out),
                ("idspace", _) => push(value, PLAIN, out),
                _ => push(value, UNQUOTED, out),
            }
        }
        if matches!(self.tag, "def" | "synonym" | "expand_expression_to" | "expand_assertion_to") {
            out.push_str(" [");
            for (at, xref) in self.xrefs.iter().enumerate() {
                out.push_str(if at > 0 { ", " } else { "" });
                push_xref(xref, LISTED_XREF, out);
            }
            out.push(']');
        }
        out.push_str(if self.tag == "idspace" { " " } else { "" });
        for (at, (key, value)) in self.qualifiers.iter().enumerate() {
            out.extend([if at == 0 { " {" } else { ", " }, key, "="]);
            push_quoted(value, out);
        }
        out.push_str(if self.qualifiers.is_empty() { "" } else { "}" });
        let shown = self.names.iter().zip(&self.values).enumerate();
        let shown = shown.filter(|(at, (_, id))| at + 1 == self.values.len() || is_opaque(id));
        let names: SmallVec<[&str; 2]> = shown.filter_map(|(_, (&entity, _))| name_of(entity)).collect();
        if !names.is_empty() {
            push_comment(&names.join(" "), out);
        }
        out.push('\n');
    }
}
