//! The entities that a document type declares. They are expanded, within a limit, before the text is parsed.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;
use parking_lot::Mutex;

use crate::error::{Fault, Parsed, quoted};

/// Entities may add this many bytes, and ten times the file's size.
const MOST_EXPANSION: usize = 16 << 20;
const MOST_LEVELS: usize = 40;

#[derive(Default)]
pub(super) struct Entities {
    /// `None` is an external entity, which we never open.
    values: HashMap<String, Option<String>>,
    excess: Mutex<Excess>,
}

/// What the chunks have added beyond ten times their size.
#[derive(Default)]
struct Excess {
    total: usize,
    by_start: BTreeMap<usize, usize>,
}

impl Excess {
    /// A part that is read again is charged only once.
    fn refund(&mut self, part: Range<usize>) {
        for (_, bytes) in self.by_start.range_mut(part) {
            self.total -= std::mem::take(bytes);
        }
    }

    /// Returns whether the total is within the limit.
    fn charge(&mut self, start: usize, bytes: usize) -> bool {
        *self.by_start.entry(start).or_default() += bytes;
        self.total += bytes;
        self.total <= MOST_EXPANSION
    }
}

/// The offset after a construct that opens at `at`.
pub(super) fn skip(text: &str, at: usize, open: &str, close: &str) -> Option<usize> {
    let inside = text[at..].strip_prefix(open)?;
    Some(inside.find(close).map_or(text.len(), |end| at + open.len() + end + close.len()))
}

impl Entities {
    /// Reads the document type at `start`, and gives the offset after it.
    pub fn declare(&mut self, text: &str, start: usize) -> Parsed<usize> {
        const OPAQUE: [(&str, &str); 4] = [("<!--", "-->"), ("<?", "?>"), ("\"", "\""), ("'", "'")];
        let (mut at, mut depth) = (start, 0);
        while let Some(next) = text[at..].find(['<', '>', '"', '\'']) {
            at += next;
            if let Some(end) = OPAQUE.iter().find_map(|(open, close)| skip(text, at, open, close)) {
                at = end;
                continue;
            }
            if let Some(rest) = text[at..].strip_prefix("<!ENTITY") {
                let (name, value) = rest.trim_start().split_once(char::is_whitespace).unwrap_or_default();
                let value = value.trim_start();
                let quote = value.chars().next().filter(|c| matches!(c, '"' | '\''));
                let value = quote.and_then(|quote| value[1..].split(quote).next());
                if !matches!(name, "amp" | "lt" | "gt" | "quot" | "apos") {
                    self.values.entry(name.into()).or_insert(value.map(String::from));
                }
            }
            depth += if text[at..].starts_with('<') { 1 } else { -1 };
            at += 1;
            if depth == 0 {
                return Ok(at);
            }
        }
        Err(Fault::at(start, "this document type is never closed; is the file cut short?"))
    }

    /// `start` is the offset of `text` in the document.
    pub fn expand<'t>(&self, text: &'t str, start: usize) -> Parsed<Cow<'t, str>> {
        if self.values.is_empty() {
            return Ok(Cow::Borrowed(text));
        }
        self.excess.lock().refund(start..start + text.len());
        let mut expansion = Expansion { entities: self, start, budget: 10 * text.len(), out: String::new() };
        expansion.out.reserve(2 * text.len());
        expansion.append(text, 0)?;
        Ok(Cow::Owned(expansion.out))
    }

    /// Runs `parse` on the expanded text. A fault is put on the same line of the original.
    pub fn parse_expanded<T>(&self, text: &str, start: usize, parse: impl FnOnce(&str) -> Parsed<T>) -> Parsed<T> {
        let expanded = self.expand(text, start)?;
        let in_original = |offset: usize| {
            let before = &expanded.as_bytes()[..offset.min(expanded.len())];
            let column = before.iter().rev().take_while(|&&byte| byte != b'\n').count();
            let mut lines = text.split_inclusive('\n');
            let start: usize = lines.by_ref().take(memchr::memchr_iter(b'\n', before).count()).map(str::len).sum();
            start + column.min(lines.next().map_or(0, |line| line.trim_end().len()))
        };
        parse(&expanded).map_err(|fault| Fault { offset: fault.offset.map(in_original), ..fault })
    }
}

struct Expansion<'e> {
    entities: &'e Entities,
    start: usize,
    budget: usize,
    out: String,
}

impl Expansion<'_> {
    fn append(&mut self, text: &str, level: usize) -> Parsed<()> {
        // Inside an entity, a quote must not end the attribute that the entity stands in.
        let escapes_quotes = level > 0 && !text.contains('<');
        let (mut done, mut at) = (0, 0);
        while let Some(next) = memchr::memchr2(b'&', b'<', &text.as_bytes()[at..]) {
            at += next;
            let reference = text[at..].strip_prefix('&');
            let name = reference.and_then(|rest| Some(&rest[..rest.bytes().take(200).position(|byte| byte == b';')?]));
            let Some((name, value)) = name.and_then(|name| self.entities.values.get_key_value(name)) else {
                at = skip(text, at, "<!--", "-->").or_else(|| skip(text, at, "<![CDATA[", "]]>")).unwrap_or(at + 1);
                continue;
            };
            let Some(value) = value else {
                return Err(Fault::at(
                    at,
                    format!("{} is an external entity, and those are never opened", quoted(name)),
                ));
            };
            if level == MOST_LEVELS || !self.spend(value.len() + 1) {
                let limit = format!("{} MiB and ten times the file", MOST_EXPANSION >> 20);
                return Err(Fault::at(at, format!("XML entity expansion is over the limit ({limit})")));
            }
            self.push(&text[done..at], escapes_quotes);
            self.append(value, level + 1).map_err(|fault| Fault::at(at, fault.cause))?;
            at += name.len() + 2;
            done = at;
        }
        self.push(&text[done..], escapes_quotes);
        Ok(())
    }

    fn spend(&mut self, bytes: usize) -> bool {
        match self.budget.checked_sub(bytes) {
            Some(left) => {
                self.budget = left;
                true
            }
            None => self.entities.excess.lock().charge(self.start, bytes),
        }
    }

    fn push(&mut self, text: &str, escapes_quotes: bool) {
        if escapes_quotes && memchr::memchr2(b'"', b'\'', text.as_bytes()).is_some() {
            self.out.push_str(&text.replace('"', "&quot;").replace('\'', "&apos;"));
        } else {
            self.out.push_str(text);
        }
    }
}
