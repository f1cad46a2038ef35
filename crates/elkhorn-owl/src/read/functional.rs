//! A streaming parser of functional syntax, led by the signatures of the constructors.

use std::borrow::Cow;
use std::hash::BuildHasher;

use elkhorn_model::{Axiom, Draft, Kind, Op, Sort, Term, Terms};

use super::{Annotations, MOST_LEVELS, Reading};
use crate::Prefixes;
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

/// Finds the entity that a name typed by a user stands for.
pub(crate) type Resolver<'a> = &'a dyn Fn(Kind, &str) -> Result<Term, String>;

/// A guess that spares the store most of its growing.
pub(crate) const BYTES_PER_TERM: usize = 80;

const RECENT: usize = 1024;

pub(crate) struct Parser<'a> {
    text: &'a str,
    pub at: usize,
    /// Where the last token started.
    start: usize,
    reading: &'a Reading<'a>,
    terms: &'a Terms,
    pub prefixes: Cow<'a, Prefixes>,
    pub resolver: Option<Resolver<'a>>,
    /// While set, annotations are checked but not stored.
    skipping: bool,
    /// While there is one, the operands of logical axioms get provisional ids from it.
    draft: Option<Draft>,
    depth: usize,
    operands: Vec<Term>,
    scratch: String,
    /// Names as they were spelt. Most recur at once, and this spares the store's lock.
    recent: Vec<(&'a str, Kind, Term)>,
    last_prefix: Option<&'a str>,
}

const ENDS_WORD: [bool; 256] = crate::byte_set(b"()<>\"=");

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, at: usize, prefixes: &'a Prefixes, reading: &'a Reading) -> Parser<'a> {
        Parser {
            text,
            at,
            start: at,
            reading,
            terms: reading.terms,
            prefixes: Cow::Borrowed(prefixes),
            resolver: None,
            skipping: false,
            draft: None,
            depth: 0,
            operands: Vec::new(),
            scratch: String::new(),
            recent: vec![("", Kind::Iri, Term::THING); RECENT.min(text.len().next_power_of_two())],
            last_prefix: None,
        }
    }

    /// Runs `read`, which adds axioms to the list, and interns their terms together afterwards.
    pub fn in_bulk<T, E>(
        mut self,
        read: impl FnOnce(&mut Self, &mut Vec<Axiom>) -> Result<T, E>,
    ) -> Result<(Vec<Axiom>, T), E> {
        let mut axioms = Vec::new();
        self.draft = Some(Draft::default());
        let result = read(&mut self, &mut axioms)?;
        let interned = self.draft.unwrap_or_default().intern(self.terms);
        axioms.iter_mut().for_each(|axiom| axiom.finish(&interned));
        Ok((axioms, result))
    }

    /// Goes on in another piece of text, which must be one axiom.
    pub fn lone_axiom(&mut self, text: &'a str) -> Parsed<Option<Axiom>> {
        (self.text, self.at) = (text, 0);
        let token = self.next()?;
        let axiom = self.axiom(token)?;
        self.finish().map(|()| axiom)
    }

    pub fn fault<T>(&self, cause: impl std::fmt::Display) -> Parsed<T> {
        Err(Fault::at(self.start, cause))
    }

    pub fn unexpected<T>(&self, token: Token, wanted: &str) -> Parsed<T> {
        match token {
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

    #[inline]
    fn word(&mut self) -> &'a str {
        let (start, rest) = (self.at, &self.text.as_bytes()[self.at..]);
        self.at += rest.iter().position(|&byte| ENDS_WORD[usize::from(byte)]).unwrap_or(rest.len());
        &self.text[start..self.at]
    }

    pub fn next(&mut self) -> Parsed<Token<'a>> {
        let first = self.peek();
        self.start = self.at;
        let rest = &self.text.as_bytes()[self.at..];
        match first {
            None => Ok(Token::End),
            Some(b')') => {
                self.at += 1;
                Ok(Token::Close)
            }
            Some(b'<') => match memchr::memchr3(b'>', b'\n', 0, rest).filter(|&end| rest[end] == b'>') {
                Some(end) => Ok(Token::Name(self.take(end + 1))),
                None => self.fault("this IRI has no closing \">\""),
            },
            Some(b'"') => self.quoted(b'"').map(|text| Token::String(&text[1..text.len() - 1])),
            Some(b'\'') if self.resolver.is_some() => self.quoted(b'\'').map(Token::Name),
            Some(byte) if ENDS_WORD[usize::from(byte)] => self.fault(format!("unexpected {:?}", char::from(byte))),
            Some(byte) => {
                let word = self.word();
                if byte.is_ascii_uppercase() && !word.as_bytes().contains(&b':') && self.peek() == Some(b'(') {
                    self.at += 1;
                    return Ok(Token::Open(word));
                }
                Ok(Token::Name(word))
            }
        }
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

    pub fn expect(&mut self, byte: u8) -> Parsed<()> {
        if self.peek() == Some(byte) {
            self.at += 1;
            return Ok(());
        }
        let token = self.next()?;
        self.unexpected(token, &format!("\"{}\"", char::from(byte)))
    }

    /// The full IRI of a name.
    pub fn iri(&self, name: &str) -> Parsed<String> {
        split_name(&self.prefixes, name).map(|parts| parts.concat()).or_else(|cause| self.fault(cause))
    }

    fn name(&mut self, kind: Kind, name: &'a str) -> Parsed<Term> {
        if let Some(resolve) = self.resolver {
            return resolve(kind, name).or_else(|cause| self.fault(cause));
        }
        if self.skipping {
            if !name.starts_with('<') && self.last_prefix.is_none_or(|prefix| !name.starts_with(prefix)) {
                let [_, local] = split_name(&self.prefixes, name).map_err(|cause| Fault::at(self.start, cause))?;
                self.last_prefix = Some(&name[..name.len() - local.len()]);
            }
            return Ok(Term::THING);
        }
        let slot = foldhash::fast::FixedState::default().hash_one(name) as usize & (self.recent.len() - 1);
        if let (spelling, known_kind, term) = self.recent[slot]
            && (spelling, known_kind) == (name, kind)
        {
            return Ok(term);
        }
        let iri = split_name(&self.prefixes, name).map_err(|cause| Fault::at(self.start, cause))?;
        // Literals and annotations are interned at once, so they need the final ids of their parts.
        let term = match &mut self.draft {
            Some(draft) if !matches!(kind, Kind::Datatype | Kind::AnnotationProperty | Kind::Iri) => {
                draft.name(kind, iri)
            }
            _ => {
                self.scratch.clear();
                self.scratch.extend(iri);
                self.terms.name(kind, &self.scratch)
            }
        };
        self.recent[slot] = (name, kind, term);
        Ok(term)
    }

    fn literal(&mut self, escaped: &'a str) -> Parsed<Term> {
        let tag = match self.peek() {
            Some(b'@') => Err(&self.word()[1..]),
            Some(b'^') if self.text[self.at..].starts_with("^^") => {
                self.at += 2;
                match self.next()? {
                    Token::Name(name) => Ok(self.name(Kind::Datatype, name)?),
                    token => return self.unexpected(token, "a datatype"),
                }
            }
            _ => Ok(Term::XSD_STRING),
        };
        Ok(match tag {
            _ if self.skipping => Term::THING,
            Ok(datatype) => self.terms.literal(&unescape(escaped), datatype),
            Err("") => self.terms.string(&unescape(escaped)),
            Err(language) => self.terms.tagged(&unescape(escaped), language),
        })
    }

    pub fn term(&mut self, sort: Sort, token: Token<'a>) -> Parsed<Term> {
        use Sort::*;
        match (token, sort) {
            (Token::Open(keyword), Entity) => {
                let Some(kind) = Kind::from_keyword(keyword) else { return self.unexpected(token, sort.description()) };
                let entity = match self.next()? {
                    Token::Name(name) => self.name(kind, name)?,
                    token => return self.unexpected(token, "an IRI"),
                };
                self.expect(b')').map(|()| entity)
            }
            (Token::Open(keyword), _) => match Op::from_name(keyword) {
                Some(op) if sort.admits(op.signature().result) && op != Op::Annotations => self.compound(op),
                _ => self.unexpected(token, sort.description()),
            },
            (Token::String(text), Literal | Value | DataArgument) => self.literal(text),
            (Token::Name(name), Individual | IndividualArgument | Subject | Value) if name.starts_with("_:") => {
                Ok(self.reading.anonymous(&name[2..]))
            }
            (Token::Name(name), Class) => self.name(Kind::Class, name),
            (Token::Name(name), Role | SubRole) => self.name(Kind::ObjectProperty, name),
            (Token::Name(name), DataProperty) => self.name(Kind::DataProperty, name),
            (Token::Name(name), Individual | IndividualArgument) => self.name(Kind::NamedIndividual, name),
            (Token::Name(name), DataRange) => self.name(Kind::Datatype, name),
            (Token::Name(name), AnnotationProperty) => self.name(Kind::AnnotationProperty, name),
            (Token::Name(name), Iri | Subject | Value) => self.name(Kind::Iri, name),
            (Token::Name(name), Facet) => {
                let facet = self.name(Kind::Iri, name)?;
                let value = self.next_term(Literal)?;
                Ok(self.terms.compound(Op::FacetRestriction, &[facet, value]))
            }
            (Token::Name(digits), Number) => match digits.parse() {
                Ok(number) => Ok(self.terms.number(number)),
                Err(_) => self.unexpected(token, sort.description()),
            },
            _ => self.unexpected(token, sort.description()),
        }
    }

    pub fn next_term(&mut self, sort: Sort) -> Parsed<Term> {
        let token = self.next()?;
        self.term(sort, token)
    }

    fn compound(&mut self, op: Op) -> Parsed<Term> {
        self.depth += 1;
        if self.depth > MOST_LEVELS {
            return Err(Fault::too_deep(Some(self.start)));
        }
        let base = self.operands.len();
        let (nested, token) = if op == Op::Annotation { self.annotations()? } else { (Vec::new(), self.next()?) };
        self.read_operands(op, token, 0)?;
        self.operands.extend(nested);
        let term = match &mut self.draft {
            _ if self.skipping => Term::THING,
            Some(draft) if op != Op::Annotation => draft.compound(op, &self.operands[base..]),
            _ => self.terms.compound(op, &self.operands[base..]),
        };
        self.operands.truncate(base);
        self.depth -= 1;
        Ok(term)
    }

    /// Pushes the operands from `position` on, up to the closing parenthesis.
    fn read_operands(&mut self, op: Op, mut token: Token<'a>, mut position: usize) -> Parsed<()> {
        let signature = op.signature();
        while token != Token::Close || position < signature.least_operands() {
            let Some(sort) = signature.operand(position) else {
                return self.unexpected(token, &format!("the \")\" of {}", op.name()));
            };
            let operand = self.term(sort, token)?;
            self.operands.push(operand);
            (token, position) = (self.next()?, position + 1);
        }
        Ok(())
    }

    /// One annotation, after its keyword. `None` if annotations are not kept.
    pub fn annotation(&mut self) -> Parsed<Option<Term>> {
        let keep = self.reading.annotations == Annotations::All;
        let before = std::mem::replace(&mut self.skipping, !keep);
        let annotation = self.compound(Op::Annotation)?;
        self.skipping = before;
        Ok(keep.then_some(annotation))
    }

    /// Any annotations, and the token after them.
    fn annotations(&mut self) -> Parsed<(Vec<Term>, Token<'a>)> {
        let mut annotations = Vec::new();
        loop {
            match self.next()? {
                Token::Open("Annotation") => annotations.extend(self.annotation()?),
                token => return Ok((annotations, token)),
            }
        }
    }

    /// `None` for an annotation that is not kept.
    pub fn axiom(&mut self, token: Token<'a>) -> Parsed<Option<Axiom>> {
        let op = if let Token::Open(keyword) = token { Op::from_name(keyword) } else { None };
        let Some(op) = op.filter(|op| op.signature().result == Sort::Axiom) else {
            return self.unexpected(token, "an axiom");
        };
        self.operands.clear();
        let (annotations, token) = self.annotations()?;
        if op == Op::HasKey {
            self.key(token)?;
        } else if op.is_annotation_axiom() {
            let property = self.term(Sort::AnnotationProperty, token)?;
            self.operands.push(property);
            self.skipping = !self.reading.annotations.keeps(op, property);
            let token = self.next()?;
            self.read_operands(op, token, 1)?;
        } else {
            self.read_operands(op, token, 0)?;
        }
        let kept = !std::mem::take(&mut self.skipping);
        Ok(kept.then(|| Axiom::new(op, &self.operands).annotated(self.terms, &annotations)))
    }

    fn key(&mut self, token: Token<'a>) -> Parsed<()> {
        let class = self.term(Sort::Class, token)?;
        self.operands.push(class);
        for sort in [Sort::Role, Sort::DataProperty] {
            self.expect(b'(')?;
            while self.peek() != Some(b')') {
                let property = self.next_term(sort)?;
                self.operands.push(property);
            }
            self.at += 1;
        }
        self.expect(b')')
    }

    /// Requires the end of the text.
    pub fn finish(&mut self) -> Parsed<()> {
        match self.next()? {
            Token::End => Ok(()),
            token => self.unexpected(token, "nothing more"),
        }
    }
}

/// The namespace and the local part.
fn split_name<'a>(prefixes: &'a Prefixes, name: &'a str) -> Result<[&'a str; 2], String> {
    if let Some(bracketed) = name.strip_prefix('<') {
        return Ok(["", &bracketed[..bracketed.len() - 1]]);
    }
    let colon = name.bytes().position(|byte| byte == b':');
    let colon = colon.ok_or_else(|| format!("{} is neither an IRI nor a prefixed name", quoted(name)))?;
    let namespace =
        prefixes.get(&name[..colon]).ok_or_else(|| format!("undeclared prefix {}", quoted(&name[..=colon])))?;
    Ok([namespace, &name[colon + 1..]])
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
