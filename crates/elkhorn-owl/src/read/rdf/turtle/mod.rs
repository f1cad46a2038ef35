//! Triples from Turtle, which includes N-Triples.

mod lexer;

use std::borrow::Cow;

use elkhorn_model::{Kind, Term, ns};

use super::part::{Object, Part, PartBuilder, Spellings, Subject};
use super::vocabulary::{Nodes, Word};
use crate::Prefixes;
use crate::error::{Fault, Parsed, quoted};
use crate::read::MOST_LEVELS;
use crate::read::iri::Base;
use crate::read::source::Source;
use lexer::Lexer;

/// One level of an expression takes up to two brackets.
const MOST_BRACKETS: usize = 2 * MOST_LEVELS + 8;

/// What the directives so far have set.
#[derive(Clone, PartialEq)]
struct Directives {
    prefixes: Prefixes,
    base: Base,
}

pub(super) fn parse(source: Source, base: Base, nodes: &Nodes) -> Parsed<(Prefixes, Vec<Part>)> {
    let standard = Directives { prefixes: Prefixes::default(), base };
    let (leading, body) = source.prologue(|text| {
        let mut parser = Parser::new(text, &standard, nodes);
        while parser.directive()? {}
        Ok((parser.directives.into_owned(), parser.lexer.at))
    })?;
    let parts = source.chunks(body, starts_statement, |chunk| {
        let mut parser = Parser::new(chunk.text, &leading, nodes);
        while parser.lexer.peek().is_some() {
            if !parser.directive()? {
                parser.statement()?;
            }
        }
        let changed = Some(parser.directives).filter(|directives| **directives != leading);
        if changed.is_some() && !chunk.is_last {
            return Err(Fault::at(0, "later chunks would not know this chunk's directives"));
        }
        Ok((parser.part.finish(), changed.map(Cow::into_owned)))
    })?;
    let (parts, mut changed): (Vec<Part>, Vec<Option<Directives>>) = parts.into_iter().unzip();
    Ok((changed.pop().flatten().unwrap_or(leading).prefixes, parts))
}

/// Writers indent all but the first line of a statement.
fn starts_statement(line: &[u8]) -> bool {
    let mut first_word = line.iter().take(40).take_while(|byte| byte.is_ascii_alphanumeric() || b"_-:".contains(byte));
    matches!(line[0], b'<' | b'[') || first_word.any(|&byte| byte == b':')
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    nodes: &'a Nodes,
    directives: Cow<'a, Directives>,
    part: PartBuilder,
    spellings: Spellings<'a>,
    buffer: String,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, directives: &'a Directives, nodes: &'a Nodes) -> Parser<'a> {
        Parser {
            lexer: Lexer::new(text),
            nodes,
            directives: Cow::Borrowed(directives),
            part: PartBuilder::default(),
            spellings: Spellings::new(),
            buffer: String::new(),
            depth: 0,
        }
    }

    /// Reads a directive, if one comes next.
    fn directive(&mut self) -> Parsed<bool> {
        let Some(first @ (b'@' | b'p' | b'P' | b'b' | b'B')) = self.lexer.peek() else { return Ok(false) };
        let start = self.lexer.at;
        let keyword = if self.lexer.accept(b'@') { self.lexer.language() } else { self.lexer.name() };
        if keyword.eq_ignore_ascii_case("prefix") {
            self.lexer.peek();
            let name = self.lexer.name();
            let Some(name) = name.strip_suffix(':') else {
                self.lexer.at -= name.len();
                return self.lexer.unexpected("a prefix name and its colon");
            };
            let namespace = self.directive_iri()?;
            self.directives.to_mut().prefixes.insert(name, namespace.as_str());
        } else if keyword.eq_ignore_ascii_case("base") {
            self.directives.to_mut().base = self.directive_iri()?;
        } else {
            self.lexer.at = start;
            return Ok(false);
        }
        if first == b'@' {
            self.lexer.expect(b'.')?;
        }
        self.spellings.forget();
        Ok(true)
    }

    fn directive_iri(&mut self) -> Parsed<Base> {
        let bracketed = self.lexer.iri()?;
        Ok(self.directives.base.changed_to(&self.lexer.unescape(&bracketed[1..bracketed.len() - 1])?))
    }

    fn statement(&mut self) -> Parsed<()> {
        let opening = self.part.open();
        let mut needs_predicate = true;
        let subject = if self.lexer.accept(b'[') {
            if !self.lexer.accept(b']') {
                self.properties()?;
                self.lexer.expect(b']')?;
                needs_predicate = false;
            }
            Subject::Nested
        } else if self.lexer.accept(b'(') {
            self.first_cell()?
        } else if self.lexer.rest().starts_with("_:") {
            Subject::Labelled(self.label()?)
        } else {
            Subject::Iri(self.iri("a subject")?)
        };
        if needs_predicate || self.lexer.peek() != Some(b'.') {
            self.properties()?;
        }
        self.part.close(opening, subject);
        self.lexer.expect(b'.')
    }

    /// A collection as a subject, after its parenthesis. Its first cell stays open for more properties.
    fn first_cell(&mut self) -> Parsed<Subject> {
        if self.lexer.accept(b')') {
            return Ok(Subject::Iri(Word::Nil.term()));
        }
        let (first, rest) = (self.object()?, self.members()?);
        self.part.add(Word::First.term(), first);
        self.part.add(Word::Rest.term(), rest);
        Ok(Subject::Nested)
    }

    /// Up to and with the closing parenthesis.
    fn members(&mut self) -> Parsed<Object> {
        let opening = self.part.open();
        while !self.lexer.accept(b')') {
            let member = self.object()?;
            self.part.add(Word::First.term(), member);
        }
        Ok(self.part.close(opening, Subject::List))
    }

    fn properties(&mut self) -> Parsed<()> {
        loop {
            let predicate = if self.accept_keyword("a") { Word::Type.term() } else { self.iri("a predicate")? };
            loop {
                let object = self.object()?;
                self.part.add(predicate, object);
                if !self.lexer.accept(b',') {
                    break;
                }
            }
            if !self.lexer.accept(b';') {
                return Ok(());
            }
            while self.lexer.accept(b';') {}
            if matches!(self.lexer.peek(), Some(b'.' | b']')) {
                return Ok(());
            }
        }
    }

    #[inline]
    fn accept_keyword(&mut self, keyword: &str) -> bool {
        self.lexer.peek();
        let start = self.lexer.at;
        let found = self.lexer.rest().starts_with(keyword) && self.lexer.name() == keyword;
        if !found {
            self.lexer.at = start;
        }
        found
    }

    fn object(&mut self) -> Parsed<Object> {
        match self.lexer.peek() {
            Some(b'"' | b'\'') => self.literal(),
            Some(b'[' | b'(') => self.bracketed(),
            Some(b'_') if self.lexer.rest().starts_with("_:") => self.label().map(Object::Labelled),
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => match self.lexer.number() {
                Some((number, datatype)) => Ok(self.xsd_literal(number, datatype)),
                None => self.lexer.unexpected("an object"),
            },
            Some(b't') if self.accept_keyword("true") => Ok(self.xsd_literal("true", "boolean")),
            Some(b'f') if self.accept_keyword("false") => Ok(self.xsd_literal("false", "boolean")),
            _ => self.iri("an object").map(Object::Iri),
        }
    }

    fn bracketed(&mut self) -> Parsed<Object> {
        self.depth += 1;
        if self.depth > MOST_BRACKETS {
            return Err(Fault::too_deep(Some(self.lexer.at)));
        }
        let node = if self.lexer.accept(b'(') {
            self.members()?
        } else {
            self.lexer.expect(b'[')?;
            let opening = self.part.open();
            if !self.lexer.accept(b']') {
                self.properties()?;
                self.lexer.expect(b']')?;
            }
            self.part.close(opening, Subject::Nested)
        };
        self.depth -= 1;
        Ok(node)
    }

    fn xsd_literal(&mut self, text: &str, datatype: &str) -> Object {
        self.part.literal(text, self.nodes.iri(&[ns::XSD, datatype].concat()))
    }

    fn literal(&mut self) -> Parsed<Object> {
        let text = self.lexer.string()?;
        let tag = if self.lexer.accept(b'@') {
            match self.lexer.language() {
                "" => return self.lexer.unexpected("a language"),
                language => self.nodes.name(Kind::Language, language),
            }
        } else if self.lexer.rest().starts_with("^^") {
            self.lexer.at += 2;
            self.iri("a datatype")?
        } else {
            Term::XSD_STRING
        };
        Ok(self.part.literal(&text, tag))
    }

    fn label(&mut self) -> Parsed<Term> {
        match self.lexer.name() {
            "_:" => self.lexer.unexpected("the label of a blank node"),
            name => Ok(self.nodes.name(Kind::Anonymous, &name[2..])),
        }
    }

    /// A full IRI or a prefixed name.
    #[inline]
    fn iri(&mut self, wanted: &str) -> Parsed<Term> {
        let spelling = if self.lexer.peek() == Some(b'<') { self.lexer.iri()? } else { self.lexer.name() };
        match self.spellings.get(spelling) {
            Some(iri) => Ok(iri),
            None => self.expand(spelling, wanted).map(|iri| self.spellings.insert(spelling, iri)),
        }
    }

    fn expand(&mut self, spelling: &'a str, wanted: &str) -> Parsed<Term> {
        if let Some(bracketed) = spelling.strip_prefix('<') {
            let reference = self.lexer.unescape(&bracketed[..bracketed.len() - 1])?;
            return Ok(self.nodes.iri(self.directives.base.resolve(&reference, &mut self.buffer)));
        }
        let Some((prefix, local)) = spelling.split_once(':').filter(|&(prefix, _)| prefix != "_") else {
            self.lexer.at -= spelling.len();
            return self.lexer.unexpected(wanted);
        };
        let Some(namespace) = self.directives.prefixes.get(prefix) else {
            return self.lexer.fault_at(spelling, format!("undeclared prefix {}", quoted(&spelling[..=prefix.len()])));
        };
        self.buffer.clear();
        self.buffer.push_str(namespace);
        self.buffer.extend(local.split('\\'));
        Ok(self.nodes.iri(&self.buffer))
    }
}
