//! The tokens of functional syntax.

use std::borrow::Cow;

use crate::error::{Fault, Parsed, quoted};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Token<'a> {
    /// A keyword and its `(`.
    Open(&'a str),
    Close,
    /// A prefixed name, a node id or a number; an IRI, with its brackets; or a label, with its single quotes.
    Name(&'a str),
    /// The text between the quotes, still escaped.
    String(&'a str),
    End,
}

const ENDS_WORD: [bool; 256] = crate::byte_set(b"()<>\"=");

pub(crate) struct Lexer<'a> {
    text: &'a str,
    pub at: usize,
    /// Where the last token started.
    pub start: usize,
    /// Whether a single quote starts a label.
    pub has_labels: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Lexer<'a> {
        Lexer { text, at, start: at, has_labels: false }
    }

    #[cold]
    pub fn fault<T>(&self, cause: impl std::fmt::Display) -> Parsed<T> {
        Err(Fault::at(self.start, cause))
    }

    /// Refuses the last token.
    #[cold]
    pub fn unexpected<T>(&self, wanted: &str) -> Parsed<T> {
        match (Lexer { at: self.start, ..*self }).next()? {
            Token::End => self.fault(format!("the text ends where {wanted} was expected; is it cut short?")),
            Token::Close => self.fault(format!("expected {wanted}, found \")\"")),
            Token::String(_) => self.fault(format!("expected {wanted}, found a literal")),
            Token::Open(word) | Token::Name(word) => self.fault(format!("expected {wanted}, found {}", quoted(word))),
        }
    }

    /// Skips white space and comments, and gives the next byte.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b' ' | b'\n' | b'\t' | b'\r' => self.at += 1,
                b'#' => self.at = memchr::memchr2(b'\n', b'\r', &bytes[self.at..]).map_or(bytes.len(), |n| self.at + n),
                byte => return Some(byte),
            }
        }
    }

    /// Moves on to the first byte that is below `bound` or one of `<=>`, eight bytes at a time.
    #[inline(always)]
    fn skip_below(&mut self, bound: u8) {
        const ONES: u64 = u64::from_ne_bytes([1; 8]);
        let bytes = self.text.as_bytes();
        while let Some(&eight) = bytes[self.at..].first_chunk() {
            let eight = u64::from_le_bytes(eight);
            let below = |eight: u64, bound| eight.wrapping_sub(ONES * u64::from(bound)) & !eight & (ONES << 7);
            let found = below(eight, bound) | below(eight ^ (ONES * u64::from(b'<')), 3);
            if found != 0 {
                return self.at += found.trailing_zeros() as usize / 8;
            }
            self.at += 8;
        }
        self.at += bytes[self.at..].iter().take_while(|&&byte| byte >= bound && !(b'<'..=b'>').contains(&byte)).count();
    }

    #[inline(always)]
    fn skip_word(&mut self) {
        loop {
            self.skip_below(b')' + 1);
            match self.text.as_bytes().get(self.at) {
                Some(&byte) if !ENDS_WORD[usize::from(byte)] => self.at += 1,
                _ => return,
            }
        }
    }

    /// The token that starts with a capital. Only a word without a colon can be a keyword.
    #[inline(always)]
    fn keyword_or_name(&mut self) -> Token<'a> {
        self.skip_below(b':' + 1);
        let is_plain = self.text.as_bytes().get(self.at) == Some(&b'(') || !self.word().contains(':');
        let word = &self.text[self.start..self.at];
        if is_plain && self.peek() == Some(b'(') {
            self.at += 1;
            return Token::Open(word);
        }
        Token::Name(word)
    }

    #[inline(always)]
    pub fn next(&mut self) -> Parsed<Token<'a>> {
        let first = self.peek();
        self.start = self.at;
        match first {
            None => Ok(Token::End),
            Some(b')') => {
                self.at += 1;
                Ok(Token::Close)
            }
            Some(b'A'..=b'Z') => Ok(self.keyword_or_name()),
            Some(b'<') => Ok(Token::Name(self.iri()?)),
            Some(b'"') => self.quoted(b'"').map(|text| Token::String(&text[1..text.len() - 1])),
            Some(b'\'') if self.has_labels => Ok(Token::Name(self.quoted(b'\'')?)),
            Some(byte) if ENDS_WORD[usize::from(byte)] => Err(self.stray(byte)),
            Some(_) => {
                self.skip_word();
                Ok(Token::Name(&self.text[self.start..self.at]))
            }
        }
    }

    #[cold]
    fn stray(&self, byte: u8) -> Fault {
        Fault::at(self.start, format!("unexpected {:?}", char::from(byte)))
    }

    fn iri(&mut self) -> Parsed<&'a str> {
        let rest = &self.text.as_bytes()[self.at..];
        match memchr::memchr3(b'>', b'\n', 0, rest).filter(|&end| rest[end] == b'>') {
            Some(end) => Ok(self.take(end + 1)),
            None => self.fault("this IRI has no closing \">\""),
        }
    }

    /// Takes `mark` if that comes next.
    #[inline]
    pub fn accept(&mut self, mark: &str) -> bool {
        let found = self.peek().is_some() && self.text[self.at..].starts_with(mark);
        self.at += if found { mark.len() } else { 0 };
        found
    }

    /// Takes `keyword` and its parenthesis if those come next.
    #[inline]
    pub fn accept_keyword(&mut self, keyword: &str) -> bool {
        self.peek();
        let start = self.at;
        let found = self.accept(keyword) && self.accept("(");
        if found {
            self.start = start;
        } else {
            self.at = start;
        }
        found
    }

    /// The rest of a word, which may be empty.
    pub fn word(&mut self) -> &'a str {
        let start = self.at;
        self.skip_word();
        &self.text[start..self.at]
    }

    fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    fn quoted(&mut self, quote: u8) -> Parsed<&'a str> {
        match quoted_length(&self.text.as_bytes()[self.at..], quote) {
            Some(length) => Ok(self.take(length)),
            None => self.fault("this quotation is never closed; is the text cut short?"),
        }
    }

    #[inline]
    pub fn expect(&mut self, byte: u8) -> Parsed<()> {
        if self.peek() == Some(byte) {
            self.at += 1;
            return Ok(());
        }
        self.next()?;
        self.unexpected(&format!("\"{}\"", char::from(byte)))
    }

    /// Requires the end of the text.
    pub fn finish(&mut self) -> Parsed<()> {
        match self.next()? {
            Token::End => Ok(()),
            _ => self.unexpected("nothing more"),
        }
    }
}

/// The length of the quotation that starts `bytes`, with both quotes.
pub(crate) fn quoted_length(bytes: &[u8], quote: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr2(quote, b'\\', bytes.get(at..)?)?;
        if bytes[at] == quote {
            return Some(at + 1);
        }
        at += 2;
    }
}

/// A backslash before anything but a quote or a backslash is kept, as in a Windows path.
pub(crate) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return Cow::Borrowed(text);
    }
    let mut plain = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        plain.push(chars.next_if(|&next| c == '\\' && matches!(next, '"' | '\\')).unwrap_or(c));
    }
    Cow::Owned(plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_ends_at_its_first_delimiter_wherever_that_falls() {
        for (length, letter) in (1..20).flat_map(|length| ['x', '?', '#', ';', 'é'].map(|letter| (length, letter))) {
            for end in [" ", ")", "<", "=", ">", "\"", "\n", "", ")                "] {
                for word in [":", "Ab:"].map(|start| start.to_string() + &String::from(letter).repeat(length)) {
                    assert!(Lexer::new(&(word.clone() + end), 0).next().unwrap() == Token::Name(&word), "{word}{end}");
                }
            }
        }
    }

    #[test]
    fn only_a_word_without_a_colon_opens() {
        let first = |text| Lexer::new(text, 0).next().unwrap();
        assert!(first("SubClassOf(") == Token::Open("SubClassOf") && first("Sub2 # c\n (") == Token::Open("Sub2"));
        assert!(first("Long:Prefixed (") == Token::Name("Long:Prefixed") && first("Alone )") == Token::Name("Alone"));
    }
}
