//! The statements of GRAIL, GALEN's own language, that have a meaning in ELHIf_R+.

use elkhorn_model::{Axiom, Kind, Op, Term};

use super::{Content, MOST_LEVELS, Reading};
use crate::Unread;
use crate::error::{Fault, Parsed, offset_of, quoted};

const DEFAULT_BASE: &str = "urn:grail:";

const STATEMENTS: [&str; 7] =
    ["newSub", "name", "topicNecessarily", "newAttribute", "transitiveDown", "addSub", "addSuper"];

pub(crate) fn read(text: &str, reading: &Reading) -> Parsed<Content> {
    let base = reading.base.unwrap_or(DEFAULT_BASE);
    let mut content = Content::default();
    content.header.prefixes.insert("", base);
    let tokens = tokens(text)?;
    let mut statements = Vec::new();
    for tokens in tokens.split_inclusive(|&token| token == ".").filter(|tokens| tokens != &["."]) {
        if tokens.last() != Some(&".") {
            return Err(Fault::at_part(text, tokens[0], "this statement has no full stop; is the file cut short?"));
        }
        statements.push(tokens);
    }
    // addSub and addSuper join categories as well as attributes, and only use tells which a name is.
    let categories =
        statements.iter().filter(|tokens| tokens.get(1) == Some(&"newSub")).flat_map(|tokens| tokens.iter().copied());
    let categories: foldhash::HashSet<&str> = categories.collect();
    for tokens in statements {
        let mut statement = Statement { text, tokens, at: 0, base, reading, axioms: Vec::new(), unknown: false };
        match statement.parse(&categories) {
            _ if statement.unknown => {
                let text = text[offset_of(text, tokens[0])..=offset_of(text, tokens[tokens.len() - 1])].to_string();
                content.unread.push(Unread {
                    kind: "GRAIL statement",
                    reason: "it is outside the subset that we read",
                    text,
                });
            }
            result => content.axioms.extend(result.map(|()| statement.axioms)?),
        }
    }
    Ok(content)
}

fn is_name(token: &str) -> bool {
    token.starts_with(is_letter)
}

/// Anything outside ASCII counts, since an accent can be a character of its own.
fn is_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !(c.is_ascii() || c.is_whitespace())
}

/// Comments stand between double quotes, and strings between single ones.
fn tokens(text: &str) -> Parsed<Vec<&str>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' | '\'' => {
                2 + rest[1..].find(first).ok_or_else(|| Fault::at_part(text, rest, "this quotation is never closed"))?
            }
            _ if is_name(rest) => rest.find(|c: char| !is_letter(c) && c != '-').unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        tokens.extend((first != '"').then_some(&rest[..length]));
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// Its last token is the full stop.
struct Statement<'a> {
    text: &'a str,
    tokens: &'a [&'a str],
    at: usize,
    base: &'a str,
    reading: &'a Reading<'a>,
    axioms: Vec<Axiom>,
    /// Whether it has a keyword that we do not know.
    unknown: bool,
}

impl<'a> Statement<'a> {
    fn peek(&self) -> &'a str {
        self.tokens[self.at.min(self.tokens.len() - 1)]
    }

    fn accept(&mut self, token: &str) -> bool {
        let found = self.peek() == token;
        self.at += usize::from(found);
        found
    }

    fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        Err(Fault::at_part(self.text, self.peek(), format!("expected {wanted}, found {}", quoted(self.peek()))))
    }

    /// Where a closing token is due, a word can only be a keyword.
    fn close(&mut self, token: &str) -> Parsed<()> {
        self.unknown |= is_name(self.peek()) || self.peek() == ";";
        if self.accept(token) { Ok(()) } else { self.expected(&quoted(token)) }
    }

    fn name(&mut self, kind: Kind) -> Parsed<Term> {
        if !is_name(self.peek()) {
            return self.expected("a name");
        }
        self.at += 1;
        Ok(self.reading.terms.name(kind, &[self.base, self.tokens[self.at - 1]].concat()))
    }

    /// One name, or several in square brackets.
    fn names(&mut self, kind: Kind) -> Parsed<Vec<Term>> {
        if !self.accept("[") {
            return Ok(vec![self.name(kind)?]);
        }
        let mut names = Vec::new();
        while !self.accept("]") {
            names.push(self.name(kind)?);
        }
        Ok(names)
    }

    fn primary(&mut self, depth: usize) -> Parsed<Term> {
        if !self.accept("(") {
            return self.name(Kind::Class);
        }
        let category = self.category(depth + 1)?;
        self.close(")").map(|()| category)
    }

    fn category(&mut self, depth: usize) -> Parsed<Term> {
        if depth > MOST_LEVELS / 2 {
            return Err(Fault::too_deep(Some(offset_of(self.text, self.peek()))));
        }
        let mut conjuncts = vec![self.primary(depth)?];
        while self.accept("which") {
            conjuncts.extend(self.criteria(depth)?);
        }
        Ok(self.reading.terms.and(&conjuncts))
    }

    /// `r C`, or `<r₁ C₁ … rₙ Cₙ>`
    fn criteria(&mut self, depth: usize) -> Parsed<Vec<Term>> {
        let several = self.accept("<");
        let mut criteria = Vec::new();
        while criteria.is_empty() || (several && !self.accept(">")) {
            let (attribute, value) = (self.name(Kind::ObjectProperty)?, self.primary(depth)?);
            criteria.push(self.reading.terms.some(attribute, value));
            self.accept(",");
        }
        Ok(criteria)
    }

    fn add(&mut self, op: Op, operands: &[Term]) {
        self.axioms.push(Axiom::new(op, operands));
    }

    fn parse(&mut self, categories: &foldhash::HashSet<&str>) -> Parsed<()> {
        self.unknown = !self.tokens.iter().any(|token| STATEMENTS.contains(token)) || self.peek() == "[";
        let about_attributes = match self.tokens.get(1).copied() {
            Some("newAttribute" | "transitiveDown") => true,
            Some("addSub" | "addSuper") => {
                !self.tokens.iter().any(|token| is_name(token) && categories.contains(token))
            }
            _ => false,
        };
        let (kind, inclusion) = if about_attributes {
            (Kind::ObjectProperty, Op::SubObjectPropertyOf)
        } else {
            (Kind::Class, Op::SubClassOf)
        };
        let topic = if about_attributes { self.name(kind)? } else { self.category(0)? };
        if self.accept("newSub") || self.accept("addSub") {
            self.names(kind)?.into_iter().for_each(|sub| self.add(inclusion, &[sub, topic]));
        } else if self.accept("addSuper") {
            self.names(kind)?.into_iter().for_each(|sup| self.add(inclusion, &[topic, sup]));
        } else if self.accept("name") {
            let name = self.name(Kind::Class)?;
            self.add(Op::EquivalentClasses, &[name, topic]);
        } else if self.accept("topicNecessarily") {
            let criteria = self.criteria(0)?;
            self.add(Op::SubClassOf, &[topic, self.reading.terms.and(&criteria)]);
        } else if about_attributes && self.accept("transitiveDown") {
            self.add(Op::TransitiveObjectProperty, &[topic]);
        } else if about_attributes && self.accept("newAttribute") {
            self.new_attribute(topic)?;
        }
        self.close(".")
    }

    fn new_attribute(&mut self, parent: Term) -> Parsed<()> {
        let (attribute, inverse) = (self.name(Kind::ObjectProperty)?, self.name(Kind::ObjectProperty)?);
        self.add(Op::SubObjectPropertyOf, &[attribute, parent]);
        self.add(Op::InverseObjectProperties, &[attribute, inverse]);
        self.accept("allAll");
        let functional: &[Term] = match self.peek() {
            "manyMany" => &[],
            "manyOne" => &[attribute],
            "oneMany" => &[inverse],
            "oneOne" => &[attribute, inverse],
            _ => return self.expected("oneOne, oneMany, manyOne or manyMany"),
        };
        self.at += 1;
        functional.iter().for_each(|&role| self.add(Op::FunctionalObjectProperty, &[role]));
        Ok(())
    }
}
