//! The terminals of Turtle.

use std::borrow::Cow;

use crate::error::{Fault, Parsed, offset_of, quoted};

const ENDS_NAME: [bool; 256] = crate::byte_set(b"<>\"'#;,()[]{}^@\\!$&*+/=?`|~");

pub(super) struct Lexer<'a> {
    text: &'a str,
    pub at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer { text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[cold]
    pub fn fault_at<T>(&self, part: &str, cause: impl std::fmt::Display) -> Parsed<T> {
        Err(Fault::at_part(self.text, part, cause))
    }

    /// Refuses what comes next.
    #[cold]
    pub fn unexpected<T>(&self, wanted: &str) -> Parsed<T> {
        match self.rest().split_whitespace().next() {
            Some(found) => self.fault_at(found, format!("expected {wanted}, found {}", quoted(found))),
            None => self.fault_at(self.rest(), format!("the text ends where {wanted} was expected; is it cut short?")),
        }
    }

    /// Skips white space and comments, and gives the next byte.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b' ' if bytes[self.at..].starts_with(b"        ") => self.at += 8,
                b' ' | b'\n' | b'\t' | b'\r' => self.at += 1,
                b'#' => self.at = memchr::memchr2(b'\n', b'\r', &bytes[self.at..]).map_or(bytes.len(), |n| self.at + n),
                byte => return Some(byte),
            }
        }
    }

    #[inline]
    pub fn accept(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, byte: u8) -> Parsed<()> {
        if self.accept(byte) { Ok(()) } else { self.unexpected(&format!("\"{}\"", char::from(byte))) }
    }

    fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    /// A prefixed name, a label or a keyword, still escaped. It may be empty.
    #[inline]
    pub fn name(&mut self) -> &'a str {
        let (bytes, mut length) = (self.rest().as_bytes(), 0);
        // A full stop may be inside a name, but not at its end.
        let mut least = 0;
        loop {
            length += bytes[length..].iter().take_while(|&&byte| !ENDS_NAME[usize::from(byte)]).count();
            match bytes[length..] {
                [b'\\', escaped, ..] if escaped.is_ascii_punctuation() => length += 2,
                _ => break,
            }
            least = length;
        }
        while length > least && bytes[length - 1] == b'.' {
            length -= 1;
        }
        self.take(length)
    }

    /// With its brackets, and still escaped.
    pub fn iri(&mut self) -> Parsed<&'a str> {
        if self.peek() != Some(b'<') {
            return self.unexpected("an IRI");
        }
        let rest = self.rest().as_bytes();
        match memchr::memchr3(b'>', b'\n', b'<', &rest[1..]).filter(|&end| rest[end + 1] == b'>') {
            Some(end) => Ok(self.take(end + 2)),
            None if rest.starts_with(b"<<") => self.fault_at(self.rest(), "OWL has no quoted triples"),
            None => self.fault_at(self.rest(), "this IRI has no closing \">\""),
        }
    }

    /// The text of a string in any of the four kinds of quotes.
    pub fn string(&mut self) -> Parsed<Cow<'a, str>> {
        let (rest, bytes) = (self.rest(), self.rest().as_bytes());
        let quotes = if bytes.starts_with(&[bytes[0]; 3]) { &bytes[..3] } else { &bytes[..1] };
        let line_end = if quotes.len() == 1 { b'\n' } else { bytes[0] };
        let (mut end, mut has_escapes) = (quotes.len(), false);
        loop {
            let next = bytes.get(end..).and_then(|more| memchr::memchr3(bytes[0], b'\\', line_end, more));
            let Some(next) = next.filter(|next| bytes[end + next] != b'\n') else {
                return self.fault_at(rest, "this quotation is never closed; is the text cut short?");
            };
            end += next;
            if bytes[end..].starts_with(quotes) {
                break;
            }
            has_escapes |= bytes[end] == b'\\';
            end += if bytes[end] == b'\\' { 2 } else { 1 };
        }
        self.at += end + quotes.len();
        let text = &rest[quotes.len()..end];
        if has_escapes { self.unescape(text) } else { Ok(Cow::Borrowed(text)) }
    }

    /// Resolves the escapes in a string or an IRI of this text.
    pub fn unescape(&self, text: &'a str) -> Parsed<Cow<'a, str>> {
        let (mut plain, mut rest) = (String::new(), text);
        while let Some((before, escape)) = rest.split_once('\\') {
            let Some((c, length)) = escaped_char(escape) else {
                return Err(Fault::at(
                    offset_of(self.text, escape) - 1,
                    "a backslash must start an escape, such as \\\\",
                ));
            };
            plain.push_str(before);
            plain.push(c);
            rest = &escape[length..];
        }
        Ok(if rest.len() == text.len() { Cow::Borrowed(text) } else { Cow::Owned(plain + rest) })
    }

    /// The tag after an `@`.
    pub fn language(&mut self) -> &'a str {
        self.take(self.rest().bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte)).count())
    }

    /// The spelling of a number, and the local name of its datatype.
    pub fn number(&mut self) -> Option<(&'a str, &'static str)> {
        let bytes = self.rest().as_bytes();
        let digits = |from: usize| bytes.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
        let sign = |at: usize| usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
        let exponent = |at: usize| match bytes.get(at) {
            Some(b'e' | b'E') if digits(at + 1 + sign(at + 1)) > 0 => 1 + sign(at + 1) + digits(at + 1 + sign(at + 1)),
            _ => 0,
        };
        let (whole, mut datatype) = (digits(sign(0)), "integer");
        let mut end = sign(0) + whole;
        if bytes.get(end) == Some(&b'.') && (digits(end + 1) > 0 || (whole > 0 && exponent(end + 1) > 0)) {
            (end, datatype) = (end + 1 + digits(end + 1), "decimal");
        } else if whole == 0 {
            return None;
        }
        if exponent(end) > 0 {
            (end, datatype) = (end + exponent(end), "double");
        }
        Some((self.take(end), datatype))
    }
}

/// The character of what follows a backslash, and the length of that.
fn escaped_char(escape: &str) -> Option<(char, usize)> {
    let hex = |digits: std::ops::Range<usize>| {
        u32::from_str_radix(escape.get(digits).filter(|digits| !digits.starts_with('+'))?, 16).ok()
    };
    let c = match escape.bytes().next()? {
        b't' => '\t',
        b'b' => '\u{8}',
        b'n' => '\n',
        b'r' => '\r',
        b'f' => '\u{c}',
        byte @ (b'"' | b'\'' | b'\\') => char::from(byte),
        b'U' => return Some((char::from_u32(hex(1..9)?)?, 9)),
        b'u' => {
            // Java writes a character beyond the first plane as two escapes.
            let pair = || {
                let units = [hex(1..5)? as u16, escape.get(5..7).filter(|&u| u == "\\u").and(hex(7..11))? as u16];
                Some((char::decode_utf16(units).next()?.ok()?, 11))
            };
            return char::from_u32(hex(1..5)?).map(|c| (c, 5)).or_else(pair);
        }
        _ => return None,
    };
    Some((c, 1))
}
