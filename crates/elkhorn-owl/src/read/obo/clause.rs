//! The lines of an OBO file, cut into their parts.

use std::borrow::Cow;

/// `tag: value {qualifiers} ! comment`
#[derive(Clone, Copy)]
pub struct Clause<'a> {
    pub tag: &'a str,
    /// Everything after the colon.
    pub rest: &'a str,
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
                Some(colon) => Line::Clause(Clause { tag: line[..colon].trim_ascii_end(), rest: &line[colon + 1..] }),
                None => Line::Malformed(line),
            },
        })
    })
}

pub type Qualifiers<'a> = Vec<(&'a str, Cow<'a, str>)>;

pub struct Xref<'a> {
    pub id: Cow<'a, str>,
    pub description: Option<Cow<'a, str>>,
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

    /// Text without quotes. A brace is part of it unless it opens qualifiers.
    pub fn text(&mut self) -> Cow<'a, str> {
        let start = self.0;
        loop {
            self.until(|byte| byte == b'!' || byte == b'{');
            if !self.0.starts_with('{') || !{ *self }.qualifiers().is_empty() {
                return unescape(start[..start.len() - self.0.len()].trim_ascii());
            }
            self.0 = &self.0[1..];
        }
    }

    /// The rest of the line, where "!" and braces are text too.
    pub fn whole(self) -> Cow<'a, str> {
        unescape(self.0)
    }

    /// Real files have spaces inside ids here.
    pub fn xref(&mut self, in_list: bool) -> Option<Xref<'a>> {
        let id = self.until(|byte| {
            matches!(byte, b'"' | b'{') || if in_list { matches!(byte, b',' | b']') } else { byte == b'!' }
        });
        let xref = Xref { id: unescape(id.trim_ascii()), description: self.quoted() };
        (!xref.id.is_empty()).then_some(xref)
    }

    pub fn xrefs(&mut self) -> Vec<Xref<'a>> {
        let mut xrefs = Vec::new();
        if self.accept('[') {
            loop {
                xrefs.extend(self.xref(true));
                self.qualifiers();
                if !self.accept(',') {
                    break;
                }
            }
            self.accept(']');
        }
        xrefs
    }

    pub fn qualifiers(&mut self) -> Qualifiers<'a> {
        let mut qualifiers = Vec::new();
        let mut more = self.accept('{');
        while more {
            let key = self.until(|byte| matches!(byte, b'=' | b'}' | b'{')).trim_ascii();
            if !self.accept('=') {
                break;
            }
            let value =
                self.quoted().unwrap_or_else(|| unescape(self.until(|byte| matches!(byte, b',' | b'}' | b' '))));
            qualifiers.push((key, value));
            self.accept(',');
            more = !self.accept('}');
        }
        qualifiers
    }

    /// Whether only a comment is left.
    pub fn is_done(&self) -> bool {
        self.0.trim_ascii_start().bytes().next().is_none_or(|byte| byte == b'!')
    }
}
