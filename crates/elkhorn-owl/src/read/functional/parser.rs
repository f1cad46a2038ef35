//! Axioms and terms from tokens, led by the signatures of the constructors.

use std::borrow::Cow;
use std::hash::BuildHasher;

use elkhorn_model::{Axiom, Kind, Op, Sort, Term};

use super::lexer::{Lexer, Token, unescape};
use crate::Prefixes;
use crate::error::{Fault, Parsed, quoted};
use crate::read::builder::{Builder, Tag};
use crate::read::{Annotations, MOST_LEVELS, Reading};

/// Finds the entity that a name typed by a user stands for.
pub(crate) type Resolver<'a> = &'a dyn Fn(Kind, &str) -> Result<Term, String>;

const RECENT: usize = 1024;

pub(crate) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    reading: &'a Reading<'a>,
    builder: Builder<'a>,
    pub prefixes: Cow<'a, Prefixes>,
    resolver: Option<Resolver<'a>>,
    depth: usize,
    operands: Vec<Term>,
    /// Names as they were spelt. Most recur at once, and this spares a look-up.
    recent: Vec<(&'a str, Kind, Term)>,
    last_prefix: Option<&'a str>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, at: usize, prefixes: &'a Prefixes, reading: &'a Reading) -> Parser<'a> {
        Parser {
            lexer: Lexer::new(text, at),
            reading,
            builder: Builder::new(reading.terms),
            prefixes: Cow::Borrowed(prefixes),
            resolver: None,
            depth: 0,
            operands: Vec::new(),
            recent: vec![("", Kind::Iri, Term::THING); RECENT.min(text.len().next_power_of_two())],
            last_prefix: None,
        }
    }

    /// Takes names as people type them, labels too.
    pub fn resolving(mut self, resolver: Resolver<'a>) -> Parser<'a> {
        (self.resolver, self.lexer.has_labels) = (Some(resolver), true);
        self
    }

    /// Runs `read`, which adds axioms to the list, and interns their terms together afterwards.
    pub fn in_bulk<T, E>(
        mut self,
        read: impl FnOnce(&mut Self, &mut Vec<Axiom>) -> Result<T, E>,
    ) -> Result<(Vec<Axiom>, T), E> {
        let mut axioms = Vec::new();
        self.builder = Builder::in_bulk(self.reading.terms);
        let result = read(&mut self, &mut axioms)?;
        self.builder.finish(&mut axioms);
        Ok((axioms, result))
    }

    /// Goes on in another piece of text, which must be one axiom.
    pub fn lone_axiom(&mut self, text: &'a str) -> Parsed<Option<Axiom>> {
        self.lexer = Lexer::new(text, 0);
        let token = self.lexer.next()?;
        let axiom = self.axiom(token)?;
        self.lexer.finish().map(|()| axiom)
    }

    /// The full IRI of a name.
    pub fn iri(&self, name: &str) -> Parsed<String> {
        split_name(&self.prefixes, name).map(|parts| parts.concat()).or_else(|cause| self.lexer.fault(cause))
    }

    fn name(&mut self, kind: Kind, name: &'a str) -> Parsed<Term> {
        if let Some(resolve) = self.resolver {
            return resolve(kind, name).or_else(|cause| self.lexer.fault(cause));
        }
        if self.builder.is_skipping {
            if !name.starts_with('<') && self.last_prefix.is_none_or(|prefix| !name.starts_with(prefix)) {
                let [_, local] =
                    split_name(&self.prefixes, name).map_err(|cause| Fault::at(self.lexer.start, cause))?;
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
        let iri = split_name(&self.prefixes, name).map_err(|cause| Fault::at(self.lexer.start, cause))?;
        let term = self.builder.name(kind, iri);
        self.recent[slot] = (name, kind, term);
        Ok(term)
    }

    fn next_name(&mut self, kind: Kind, wanted: &str) -> Parsed<Term> {
        match self.lexer.next()? {
            Token::Name(name) => self.name(kind, name),
            _ => self.lexer.unexpected(wanted),
        }
    }

    fn literal(&mut self, escaped: &'a str) -> Parsed<Term> {
        let tag = if self.lexer.accept("@") {
            Tag::Language(self.lexer.word())
        } else if self.lexer.accept("^^") {
            Tag::Datatype(self.next_name(Kind::Datatype, "a datatype")?)
        } else {
            Tag::Language("")
        };
        Ok(if self.builder.is_skipping { Term::THING } else { self.builder.literal(&unescape(escaped), tag) })
    }

    #[inline(always)]
    pub fn term(&mut self, sort: Sort, token: Token<'a>) -> Parsed<Term> {
        use Sort::*;
        match (token, sort) {
            (Token::Open(keyword), Entity) => {
                let Some(kind) = Kind::from_keyword(keyword) else {
                    return self.lexer.unexpected(sort.description());
                };
                let entity = self.next_name(kind, "an IRI")?;
                self.lexer.expect(b')').map(|()| entity)
            }
            (Token::Open(keyword), _) => match Op::from_name(keyword) {
                Some(op) if sort.admits(op.signature().result) && op != Op::Annotations => self.compound(op),
                _ => self.lexer.unexpected(sort.description()),
            },
            (Token::String(text), Literal | Value | DataArgument) => self.literal(text),
            (Token::Name(name), Individual | IndividualArgument | Subject | Value) if name.starts_with("_:") => {
                Ok(self.reading.anonymous(&name[2..]))
            }
            (Token::Name(name), Facet) => {
                let facet = self.name(Kind::Iri, name)?;
                let value = self.next_term(Literal)?;
                Ok(self.reading.terms.compound(Op::FacetRestriction, &[facet, value]))
            }
            (Token::Name(digits), Number) => match digits.parse() {
                Ok(number) => Ok(self.reading.terms.number(number)),
                Err(_) => self.lexer.unexpected(sort.description()),
            },
            (Token::Name(name), _) => match sort.kind_of_name() {
                Some(kind) => self.name(kind, name),
                None => self.lexer.unexpected(sort.description()),
            },
            _ => self.lexer.unexpected(sort.description()),
        }
    }

    fn next_term(&mut self, sort: Sort) -> Parsed<Term> {
        let token = self.lexer.next()?;
        self.term(sort, token)
    }

    fn compound(&mut self, op: Op) -> Parsed<Term> {
        self.depth += 1;
        if self.depth > MOST_LEVELS {
            return Err(Fault::too_deep(Some(self.lexer.start)));
        }
        let base = self.operands.len();
        if op == Op::Annotation {
            let nested = self.annotations()?;
            self.read_operands(op, 0)?;
            self.operands.extend(nested);
        } else {
            self.read_operands(op, 0)?;
        }
        let term = self.builder.compound(op, &self.operands[base..]);
        self.operands.truncate(base);
        self.depth -= 1;
        Ok(term)
    }

    /// Pushes the operands from `position` on, up to the closing parenthesis.
    fn read_operands(&mut self, op: Op, first: usize) -> Parsed<()> {
        let signature = op.signature();
        for position in first.. {
            let token = self.lexer.next()?;
            if matches!(token, Token::Close) && position >= signature.least_operands() {
                break;
            }
            let Some(sort) = signature.operand(position) else {
                return self.lexer.unexpected(&format!("the \")\" of {}", op.name()));
            };
            let operand = self.term(sort, token)?;
            self.operands.push(operand);
        }
        Ok(())
    }

    /// One annotation, after its keyword. `None` if annotations are not kept.
    pub fn annotation(&mut self) -> Parsed<Option<Term>> {
        let keep = self.reading.annotations == Annotations::All;
        let before = std::mem::replace(&mut self.builder.is_skipping, !keep);
        let annotation = self.compound(Op::Annotation)?;
        self.builder.is_skipping = before;
        Ok(keep.then_some(annotation))
    }

    fn annotations(&mut self) -> Parsed<Vec<Term>> {
        let mut annotations = Vec::new();
        while self.lexer.accept_keyword("Annotation") {
            annotations.extend(self.annotation()?);
        }
        Ok(annotations)
    }

    /// `None` for an annotation that is not kept.
    pub fn axiom(&mut self, token: Token<'a>) -> Parsed<Option<Axiom>> {
        let op = if let Token::Open(keyword) = token { Op::from_name(keyword) } else { None };
        let Some(op) = op.filter(|op| op.signature().result == Sort::Axiom) else {
            return self.lexer.unexpected("an axiom");
        };
        self.operands.clear();
        let annotations = self.annotations()?;
        if op == Op::HasKey {
            self.key()?;
        } else if op.is_annotation_axiom() {
            let property = self.next_term(Sort::AnnotationProperty)?;
            self.operands.push(property);
            self.builder.is_skipping = !self.reading.annotations.keeps(op, property);
            self.read_operands(op, 1)?;
        } else {
            self.read_operands(op, 0)?;
        }
        let kept = !std::mem::take(&mut self.builder.is_skipping);
        Ok(kept.then(|| Axiom::new(op, &self.operands).annotated(self.reading.terms, &annotations)))
    }

    fn key(&mut self) -> Parsed<()> {
        let class = self.next_term(Sort::Class)?;
        self.operands.push(class);
        for sort in [Sort::Role, Sort::DataProperty] {
            self.lexer.expect(b'(')?;
            while !self.lexer.accept(")") {
                let property = self.next_term(sort)?;
                self.operands.push(property);
            }
        }
        self.lexer.expect(b')')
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
