//! Elements, attributes and text, for a parser that descends recursively.

use std::borrow::Cow;

use quick_xml::escape::EscapeError;
use quick_xml::events::Event;

use crate::error::{Fault, Parsed, offset_of, quoted};

/// A start tag.
#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    /// With its prefix.
    pub name: &'a str,
    pub(super) attributes: &'a str,
    pub is_empty: bool,
    pub offset: usize,
}

/// What an element starts with.
pub(crate) enum Inside<'a> {
    /// It has only this text, and has ended.
    Text(Cow<'a, str>),
    Child(Element<'a>),
}

/// Where in the document a chunk's own elements are.
#[derive(Clone, Copy)]
pub(super) enum Level<'a> {
    Prolog,
    InRoot(&'a str),
    Epilog,
}

enum Token<'a> {
    Start(Element<'a>),
    End(&'a str),
    /// Still escaped.
    Text(&'a str),
    CData(&'a str),
    Eof,
}

pub(crate) struct Elements<'a> {
    text: &'a str,
    reader: quick_xml::Reader<&'a [u8]>,
    level: Level<'a>,
    is_last_chunk: bool,
    /// The offset of the last token.
    start: usize,
}

impl<'a> Element<'a> {
    pub fn fault<T>(&self, cause: impl std::fmt::Display) -> Parsed<T> {
        Err(Fault::at(self.offset, cause))
    }

    pub fn local_name(&self) -> &'a str {
        self.name.bytes().position(|byte| byte == b':').map_or(self.name, |colon| &self.name[colon + 1..])
    }

    /// The value of `xml:base`.
    #[inline]
    pub fn base(&self) -> Parsed<Option<Cow<'a, str>>> {
        if self.attributes.len() < "xml:base".len() || !self.attributes.contains("xml:base") {
            return Ok(None);
        }
        let found = self.attributes().flatten().find(|&(name, _)| name == "xml:base");
        found.map(|(_, value)| attribute_value(self, value)).transpose()
    }

    /// The names, and the values still escaped.
    #[inline]
    pub fn attributes(&self) -> impl Iterator<Item = Parsed<(&'a str, &'a str)>> + use<'a> {
        let (element, mut rest) = (*self, self.attributes);
        std::iter::from_fn(move || {
            let text = std::mem::take(&mut rest).trim_ascii_start();
            if text.is_empty() {
                return None;
            }
            let Some((name, value, after)) = split_attribute(text) else {
                return Some(element.fault(format!("expected name=\"value\" in this tag, found {}", quoted(text))));
            };
            rest = after;
            Some(Ok((name, value)))
        })
    }
}

/// The name, the value and the rest.
#[inline]
fn split_attribute(text: &str) -> Option<(&str, &str, &str)> {
    let end = text.bytes().position(|byte| byte == b'=' || byte <= b' ').filter(|&end| end > 0)?;
    let value = text[end..].trim_ascii_start().strip_prefix('=')?.trim_ascii_start();
    let quote = value.bytes().next().filter(|quote| matches!(quote, b'"' | b'\''))?;
    let length = memchr::memchr(quote, &value.as_bytes()[1..])?;
    Some((&text[..end], &value[1..=length], &value[length + 2..]))
}

fn unescape(text: &str, offset: usize) -> Parsed<Cow<'_, str>> {
    quick_xml::escape::unescape(text).map_err(|error| match error {
        EscapeError::UnrecognizedEntity(range, name) => {
            Fault::at(offset + range.start - 1, format!("undeclared entity {}", quoted(&name)))
        }
        EscapeError::UnterminatedEntity(range) => Fault::at(offset + range.start, "write \"&\" as \"&amp;\""),
        EscapeError::InvalidCharRef(cause) => Fault::at(offset, format!("bad character reference: {cause}")),
    })
}

fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n")) } else { Cow::Borrowed(text) }
}

/// As XML has it, a line break or a tab in an attribute is a space.
#[inline]
pub(crate) fn attribute_value<'t>(element: &Element, escaped: &'t str) -> Parsed<Cow<'t, str>> {
    if !crate::has_byte(escaped, |byte| (byte == b'&') | (byte < b' ')) {
        return Ok(Cow::Borrowed(escaped));
    }
    if escaped.contains('\0') {
        return element.fault("an attribute of this element has a NUL character");
    }
    let spaced = with_plain_line_ends(escaped).replace(['\n', '\t'], " ");
    let offset = element.offset + 1 + offset_of(element.name, escaped);
    Ok(Cow::Owned(unescape(&spaced, offset)?.into_owned()))
}

fn is_blank(text: &str) -> bool {
    text.bytes().fold(true, |blank, byte| blank & (byte <= b' '))
}

impl<'a> Elements<'a> {
    pub(super) fn new(text: &'a str, level: Level<'a>, is_last_chunk: bool) -> Elements<'a> {
        let mut reader = quick_xml::Reader::from_str(text);
        // A chunk may end the root, which it did not start. End tags are matched below.
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        Elements { text, reader, level, is_last_chunk, start: 0 }
    }

    /// Where the next token starts.
    pub(super) fn offset(&self) -> usize {
        self.text.len() - self.reader.get_ref().len()
    }

    /// The tokens of a text are slices of it, so they need no second check that they are UTF-8.
    #[inline]
    fn slice(&self, bytes: &[u8]) -> &'a str {
        let start = bytes.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        self.text.get(start..start.wrapping_add(bytes.len())).unwrap_or_default()
    }

    #[inline]
    fn skip(&mut self, length: usize) {
        *self.reader.get_mut() = &self.reader.get_ref()[length..];
    }

    /// Indents are most of the bytes of a deep document, and half of its tokens.
    #[inline]
    fn skip_indent(&mut self) {
        let rest = *self.reader.get_ref();
        let mut length = usize::from(rest.first() == Some(&b'\n'));
        while rest[length..].starts_with(b"    ") {
            length += 4;
        }
        self.skip(length);
    }

    /// Takes the end tag of `element` if that comes next in its usual spelling, which spares the tokenizer.
    #[inline]
    fn accept_end(&mut self, element: &Element) -> bool {
        let after =
            self.reader.get_ref().strip_prefix(b"</").and_then(|rest| rest.strip_prefix(element.name.as_bytes()));
        let found = after.is_some_and(|after| after.starts_with(b">"));
        if found {
            self.start = self.offset();
            self.skip(element.name.len() + "</>".len());
        }
        found
    }

    #[inline]
    fn token(&mut self) -> Parsed<Token<'a>> {
        loop {
            self.start = self.offset();
            // Text is cut out here, so the reader always stands at a "<" and its offset is plain to see.
            let rest = *self.reader.get_ref();
            if rest.first().is_some_and(|&first| first != b'<') {
                self.skip(memchr::memchr(b'<', rest).unwrap_or(rest.len()));
                return Ok(Token::Text(&self.text[self.start..self.offset()]));
            }
            let event = self.reader.read_event().map_err(|error| Fault::at(self.start, error))?;
            return Ok(match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    let (name, attributes) = self.slice(tag).split_at(tag.name().as_ref().len());
                    let is_empty = matches!(event, Event::Empty(_));
                    Token::Start(Element { name, attributes, is_empty, offset: self.start })
                }
                Event::End(tag) => Token::End(self.slice(tag)),
                Event::Text(text) => Token::Text(self.slice(text)),
                Event::CData(text) => Token::CData(self.slice(text)),
                Event::Eof => Token::Eof,
                Event::Comment(_) | Event::PI(_) => continue,
                Event::Decl(_) | Event::DocType(_) => {
                    return self.fault("this must come once, before the root element; were two files joined?");
                }
            });
        }
    }

    pub fn is_last_chunk(&self) -> bool {
        self.is_last_chunk
    }

    /// At the last tag.
    #[cold]
    pub fn fault<T>(&self, cause: impl std::fmt::Display) -> Parsed<T> {
        Err(Fault::at(self.start, cause))
    }

    /// Refuses a token inside the element of this name.
    #[cold]
    fn unexpected<T>(&self, token: Token, parent: &str) -> Parsed<T> {
        match token {
            Token::Start(element) => self.fault(format!("<{}> cannot stand inside <{parent}>", element.name)),
            Token::End(name) => self.fault(format!("expected </{parent}>, found </{name}>")),
            Token::Text(text) | Token::CData(text) => {
                let text = text.trim_ascii();
                Err(Fault::at_part(self.text, text, format!("<{parent}> cannot hold the text {}", quoted(text))))
            }
            Token::Eof => self.fault(format!("the file ends inside <{parent}>; is it cut short?")),
        }
    }

    /// The next of the chunk's own elements.
    pub fn next_top(&mut self) -> Parsed<Option<Element<'a>>> {
        loop {
            match (self.token()?, self.level) {
                (Token::Text(text), _) if is_blank(text) => {}
                (Token::Start(element), Level::InRoot(_)) => return Ok(Some(element)),
                (Token::Start(root), Level::Prolog) => {
                    self.level = Level::Epilog;
                    return Ok(Some(root));
                }
                (Token::Start(_), Level::Epilog) => {
                    return self.fault("a second root element; were two files joined?");
                }
                (Token::End(name), Level::InRoot(root)) if name == root && self.is_last_chunk => {
                    self.level = Level::Epilog;
                }
                (Token::Eof, Level::InRoot(_)) if !self.is_last_chunk => return Ok(None),
                (token, Level::InRoot(root)) => return self.unexpected(token, root),
                (Token::Eof, _) => return Ok(None),
                (Token::End(_) | Token::Text(_) | Token::CData(_), _) => {
                    return self.fault("this stands outside the root element");
                }
            }
        }
    }

    /// The next child of an element that holds no text. After `None`, the element has ended.
    #[inline]
    pub fn child(&mut self, parent: &Element) -> Parsed<Option<Element<'a>>> {
        if parent.is_empty {
            return Ok(None);
        }
        loop {
            self.skip_indent();
            if self.accept_end(parent) {
                break;
            }
            match self.token()? {
                Token::Start(element) => return Ok(Some(element)),
                Token::End(name) if name == parent.name => break,
                Token::Text(text) if is_blank(text) => {}
                token => return self.unexpected(token, parent.name),
            }
        }
        Ok(None)
    }

    /// The same for an element whose text means nothing.
    pub fn child_past_text(&mut self, parent: &Element) -> Parsed<Option<Element<'a>>> {
        if parent.is_empty {
            return Ok(None);
        }
        loop {
            match self.token()? {
                Token::Start(element) => return Ok(Some(element)),
                Token::End(name) if name == parent.name => break,
                Token::Text(_) | Token::CData(_) => {}
                token => return self.unexpected(token, parent.name),
            }
        }
        Ok(None)
    }

    /// Ends an element that may have no further child.
    #[inline]
    pub fn end(&mut self, element: &Element) -> Parsed<()> {
        match self.child(element)? {
            Some(child) => self.unexpected(Token::Start(child), element.name),
            None => Ok(()),
        }
    }

    /// Reads up to the first child, or else to the end.
    pub fn inside(&mut self, parent: &Element) -> Parsed<Inside<'a>> {
        let mut whole = Cow::Borrowed("");
        while !parent.is_empty && !self.accept_end(parent) {
            let more = match self.token()? {
                Token::Text(text) if memchr::memchr2(b'&', b'\r', text.as_bytes()).is_none() => Cow::Borrowed(text),
                Token::Text(text) => Cow::Owned(unescape(&with_plain_line_ends(text), self.start)?.into_owned()),
                Token::CData(text) => with_plain_line_ends(text),
                Token::End(name) if name == parent.name => break,
                Token::Start(child) if is_blank(&whole) => return Ok(Inside::Child(child)),
                Token::Start(_) => {
                    return self.fault(format!("<{}> has both text and markup; write \"<\" as \"&lt;\"", parent.name));
                }
                token => return self.unexpected(token, parent.name),
            };
            if whole.is_empty() {
                whole = more;
            } else {
                whole.to_mut().push_str(&more);
            }
        }
        Ok(Inside::Text(whole))
    }

    /// The content of an element that holds only text.
    pub fn text(&mut self, element: &Element) -> Parsed<Cow<'a, str>> {
        match self.inside(element)? {
            Inside::Text(text) => Ok(text),
            Inside::Child(child) => child.fault(format!("<{}> holds only text; write \"<\" as \"&lt;\"", element.name)),
        }
    }

    /// The content of an element as it is written, and whether it has elements of its own.
    pub fn markup(&mut self, element: &Element<'a>, most_levels: usize) -> Parsed<(Cow<'a, str>, bool)> {
        let (start, mut has_children) = (self.offset(), false);
        let mut open = if element.is_empty { Vec::new() } else { vec![element.name] };
        while let Some(&parent) = open.last() {
            match self.token()? {
                Token::Start(_) if open.len() >= most_levels => return Err(Fault::too_deep(Some(self.start))),
                Token::Start(child) => {
                    has_children = true;
                    open.extend((!child.is_empty).then_some(child.name));
                }
                Token::End(name) if name == parent => _ = open.pop(),
                Token::Text(_) | Token::CData(_) => {}
                token => return self.unexpected(token, parent),
            }
        }
        Ok((with_plain_line_ends(self.text.get(start..self.start).unwrap_or_default()), has_children))
    }

    /// The content of an element that has either text or markup, such as an `rdf:XMLLiteral`, and whether it is markup.
    pub fn text_or_markup(&mut self, element: &Element<'a>, most_levels: usize) -> Parsed<(Cow<'a, str>, bool)> {
        let before = self.reader.clone();
        match self.markup(element, most_levels)? {
            (markup, true) => Ok((markup, true)),
            (_, false) => {
                self.reader = before;
                Ok((self.text(element)?, false))
            }
        }
    }
}
