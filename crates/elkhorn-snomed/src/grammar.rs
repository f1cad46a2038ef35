//! SNOMED CT's compositional grammar, version 2.4.

use elkhorn_owl::ReadError;
use elkhorn_owl::read::rf2::Sctid;

const MOST_LEVELS: usize = 100;

pub(crate) struct Statement {
    /// `===`, which is the default, as opposed to `<<<`.
    pub is_equivalent: bool,
    pub expression: Expression,
}

#[derive(Default)]
pub(crate) struct Expression {
    pub focus: Vec<Sctid>,
    pub ungrouped: Vec<(Sctid, Value)>,
    pub groups: Vec<Vec<(Sctid, Value)>>,
}

pub(crate) enum Value {
    Concept(Sctid),
    Nested(Expression),
    /// The text, and the local name of its datatype.
    Literal(String, &'static str),
}

type Parsed<T> = Result<T, ReadError>;

pub(crate) fn parse(text: &str) -> Parsed<Statement> {
    let mut parser = Parser { text, rest: text };
    let is_equivalent = parser.accept("===") || !parser.accept("<<<");
    let expression = parser.expression(0)?;
    if !parser.rest.trim_start().is_empty() {
        return parser.expected("nothing more");
    }
    Ok(Statement { is_equivalent, expression })
}

struct Parser<'t> {
    text: &'t str,
    rest: &'t str,
}

impl<'t> Parser<'t> {
    fn expected<T>(&self, what: &str) -> Parsed<T> {
        let offset = self.text.len() - self.rest.trim_start().len();
        Err(ReadError::at("the expression", self.text, offset, format!("expected {what}")))
    }

    fn accept(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        let after = self.rest.strip_prefix(token);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.accept(token) { Ok(()) } else { self.expected(&format!("\"{token}\"")) }
    }

    fn is_at(&self, start: char) -> bool {
        self.rest.trim_start().starts_with(start)
    }

    /// The longest run of these characters, which is not taken yet.
    fn run(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        self.rest = self.rest.trim_start();
        &self.rest[..self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len())]
    }

    fn concept(&mut self) -> Parsed<Sctid> {
        let digits = self.run(|c| c.is_ascii_digit());
        let Some(id) = Sctid::parse(digits) else { return self.expected("the identifier of a concept") };
        self.rest = &self.rest[digits.len()..];
        if self.accept("|") {
            self.rest = &self.rest[self.rest.find('|').unwrap_or(self.rest.len())..];
            self.expect("|")?;
        }
        Ok(id)
    }

    fn expression(&mut self, depth: usize) -> Parsed<Expression> {
        if depth > MOST_LEVELS {
            return self.expected(&format!("at most {MOST_LEVELS} levels of nesting"));
        }
        let mut expression = Expression { focus: vec![self.concept()?], ..Expression::default() };
        while self.accept("+") {
            expression.focus.push(self.concept()?);
        }
        let mut goes_on = self.accept(":");
        while goes_on {
            if self.accept("{") {
                let mut group = vec![self.attribute(depth)?];
                while self.accept(",") {
                    group.push(self.attribute(depth)?);
                }
                self.expect("}")?;
                expression.groups.push(group);
            } else {
                expression.ungrouped.push(self.attribute(depth)?);
            }
            goes_on = self.accept(",") || self.is_at('{');
        }
        Ok(expression)
    }

    fn attribute(&mut self, depth: usize) -> Parsed<(Sctid, Value)> {
        let attribute = self.concept()?;
        self.expect("=")?;
        let word = self.run(|c| c.is_ascii_alphabetic()).to_lowercase();
        let value = if self.accept("(") {
            let nested = self.expression(depth + 1)?;
            self.expect(")")?;
            Value::Nested(nested)
        } else if self.accept("#") {
            self.number()?
        } else if self.accept("\"") {
            self.string()?
        } else if word == "true" || word == "false" {
            self.rest = &self.rest[word.len()..];
            Value::Literal(word, "boolean")
        } else {
            Value::Concept(self.concept()?)
        };
        Ok((attribute, value))
    }

    fn number(&mut self) -> Parsed<Value> {
        let number = self.run(|c| c.is_ascii_digit() || "+-.".contains(c));
        if number.parse::<f64>().is_err() {
            return self.expected("a number");
        }
        self.rest = &self.rest[number.len()..];
        Ok(Value::Literal(number.into(), if number.contains('.') { "decimal" } else { "integer" }))
    }

    fn string(&mut self) -> Parsed<Value> {
        let (mut text, mut characters) = (String::new(), self.rest.chars());
        while let Some(character) = characters.next() {
            match character {
                '"' => {
                    self.rest = characters.as_str();
                    return Ok(Value::Literal(text, "string"));
                }
                '\\' => text.extend(characters.next()),
                _ => text.push(character),
            }
        }
        self.expected("a string that ends with a quotation mark")
    }
}
