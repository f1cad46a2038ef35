//! The lines of an OBO file, cut into their parts.

use std::borrow::Cow;

use crate::error::{Fault, offset_of};

/// `tag: value {qualifiers} ! comment`
#[derive(Clone, Copy)]
pub struct Clause<'a> {
    /// In today's spelling.
    pub tag: &'a str,
    /// Everything after the colon.
    pub rest: &'a str,
}

impl<'a> Clause<'a> {
    fn new(tag: &'a str, rest: &'a str) -> Clause<'a> {
        let tag = match tag {
            "instance_level_is_transitive" => "is_transitive",
            "inverse_of_on_instance_level" => "inverse_of",
            "is_metadata" => "is_metadata_tag",
            "xref_analog" | "xref_unknown" => "xref",
            _ => tag,
        };
        Clause { tag, rest }
    }

    /// A fault at the start of its line.
    pub fn fault(&self, text: &str, cause: impl std::fmt::Display) -> Fault {
        let before = &text[..offset_of(text, self.rest)];
        Fault::at_part(text, before.rsplit(['\n', '\r']).next().unwrap_or(before).trim_start(), cause)
    }
}

pub enum Line<'a> {
    /// The word between the brackets.
    Stanza(&'a str),
    Clause(Clause<'a>),
    Malformed(&'a str),
}

/// Without blank lines and comments.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut start = 0;
    memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]).filter_map(move |end| {
        let line = text[std::mem::replace(&mut start, end + 1)..end].trim_ascii();
        Some(match line.as_bytes().first()? {
            b'!' | b'#' => return None,
            b'[' => line[1..].split_once(']').map_or(Line::Malformed(line), |(kind, _)| Line::Stanza(kind.trim())),
            _ => match line.bytes().position(|byte| byte == b':') {
                Some(colon) => Line::Clause(Clause::new(line[..colon].trim_ascii_end(), &line[colon + 1..])),
                None => Line::Malformed(line),
            },
        })
    })
}

pub type Qualifiers<'a> = Vec<(&'a str, Cow<'a, str>)>;

pub struct Xref<'a> {
    pub id: Cow<'a, str>,
    pub description: Option<Cow<'a, str>>,
    /// Whether the id stood in quotes, where a description belongs.
    pub was_quoted: bool,
}

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return Cow::Borrowed(text);
    }
    let (mut plain, mut chars) = (String::with_capacity(text.len()), text.chars());
    while let Some(c) = chars.next() {
        plain.push(match if c == '\\' { chars.next() } else { None } {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('W') => ' ',
            escaped => escaped.unwrap_or(c),
        });
    }
    Cow::Owned(plain)
}

/// Reads the value of a clause from left to right.
#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    /// Takes the text up to the first unescaped byte that `stops` accepts.
    fn until(&mut self, stops: impl Fn(u8) -> bool) -> &'a str {
        let bytes = self.0.as_bytes();
        let mut end = 0;
        while end < bytes.len() && !stops(bytes[end]) {
            end += if bytes[end] == b'\\' { 2 } else { 1 };
        }
        let taken;
        (taken, self.0) = self.0.split_at(end.min(bytes.len()));
        taken
    }

    fn accept(&mut self, c: char) -> bool {
        self.0 = self.0.trim_ascii_start();
        self.0.strip_prefix(c).map(|rest| self.0 = rest).is_some()
    }

    /// An id or a keyword.
    pub fn word(&mut self) -> Option<Cow<'a, str>> {
        self.0 = self.0.trim_ascii_start();
        let word =
            if self.0.starts_with(['[', '"']) { "" } else { self.until(|byte| matches!(byte, 0..=b' ' | b'!' | b'{')) };
        (!word.is_empty()).then(|| unescape(word))
    }

    pub fn quoted(&mut self) -> Option<Cow<'a, str>> {
        self.accept('"').then(|| {
            let text = self.until(|byte| byte == b'"');
            self.accept('"');
            unescape(text)
        })
    }

    /// The text of a definition or a synonym, and whether it has a quotation mark without an escape. Such a mark does
    /// not end it if another follows before the xrefs.
    pub fn sentence(&mut self) -> (Cow<'a, str>, bool) {
        let start = self.0.trim_ascii_start();
        let Some(mut text) = self.quoted() else { return (self.text(), false) };
        let mut has_stray_quote = false;
        loop {
            let mut rest = *self;
            rest.until(|byte| matches!(byte, b'"' | b'[' | b'{' | b'!'));
            if !rest.0.starts_with('"') {
                return (text, has_stray_quote);
            }
            text = unescape(&start[1..start.len() - rest.0.len()]);
            has_stray_quote = true;
            self.0 = &rest.0[1..];
        }
    }

    /// Text without quotes. A brace is part of it unless it opens qualifiers that end the clause.
    pub fn text(&mut self) -> Cow<'a, str> {
        let start = self.0;
        loop {
            self.until(|byte| byte == b'!' || byte == b'{');
            if !self.0.starts_with('{') || self.is_at_last_qualifiers() {
                return unescape(start[..start.len() - self.0.len()].trim_ascii());
            }
            self.0 = &self.0[1..];
        }
    }

    fn is_at_last_qualifiers(mut self) -> bool {
        let qualifiers = self.qualifiers();
        !qualifiers.is_empty() && self.is_done()
    }

    /// The rest of the line, where "!" and braces are text too.
    pub fn whole(self) -> Cow<'a, str> {
        unescape(self.0)
    }

    /// Real files have spaces and commas inside ids. As in the OWL API, only a comma and a space end one in a list.
    pub fn xref(&mut self, in_list: bool) -> Option<Xref<'a>> {
        let start = self.0;
        loop {
            self.until(|byte| {
                matches!(byte, b'"' | b'{') || if in_list { matches!(byte, b',' | b']') } else { byte == b'!' }
            });
            let is_text = match self.0.as_bytes() {
                [b',', next, ..] => !next.is_ascii_whitespace(),
                [b'{', ..] => { *self }.qualifiers().is_empty(),
                _ => false,
            };
            if !is_text {
                break;
            }
            self.0 = &self.0[1..];
        }
        let id = unescape(start[..start.len() - self.0.len()].trim_ascii());
        let xref = match self.quoted() {
            Some(text) if id.is_empty() => Xref { id: text, description: self.quoted(), was_quoted: true },
            description => Xref { id, description, was_quoted: false },
        };
        (!xref.id.is_empty()).then_some(xref)
    }

    /// A list in brackets, if one comes next. The modifiers of its members count as those of the clause.
    pub fn xrefs(&mut self) -> (Vec<Xref<'a>>, Qualifiers<'a>) {
        let (mut xrefs, mut modifiers) = (Vec::new(), Vec::new());
        if self.accept('[') {
            loop {
                xrefs.extend(self.xref(true));
                modifiers.extend(self.qualifiers());
                if !self.accept(',') {
                    break;
                }
            }
            self.accept(']');
        }
        (xrefs, modifiers)
    }

    /// A block of qualifiers, if a well-formed one comes next. Anything else stays.
    pub fn qualifiers(&mut self) -> Qualifiers<'a> {
        let (mut rest, mut qualifiers) = (*self, Vec::new());
        if !rest.accept('{') {
            return qualifiers;
        }
        while !rest.accept('}') {
            let key = rest.until(|byte| matches!(byte, b'=' | b'}' | b'{')).trim_ascii();
            if key.is_empty() || key.contains(' ') || !rest.accept('=') {
                return Vec::new();
            }
            let value =
                rest.quoted().unwrap_or_else(|| unescape(rest.until(|byte| matches!(byte, b',' | b'}' | b' '))));
            qualifiers.push((key, value));
            rest.accept(',');
        }
        *self = rest;
        qualifiers
    }

    /// Whether only a comment is left.
    pub fn is_done(&self) -> bool {
        self.0.trim_ascii_start().bytes().next().is_none_or(|byte| byte == b'!')
    }
}
