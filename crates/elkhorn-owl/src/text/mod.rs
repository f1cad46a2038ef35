//! Axioms and class expressions as people type and read them.

mod names;
mod parse;
mod render;

use elkhorn_model::{Axiom, Kind, Op, Sort, Term};

use crate::error::Parsed;
use crate::read::functional::{Parser, Token};
use crate::read::{Annotations, Reading};
use crate::{Prefixes, ReadError};
pub use names::{Names, Unknown};
pub use render::Manchester;

fn is_functional(text: &str) -> bool {
    text.split_once('(').is_some_and(|(keyword, _)| Op::from_name(keyword.trim()).is_some())
}

fn functional<T>(
    text: &str,
    names: &Names,
    unknown: Unknown,
    parse: impl for<'a> FnOnce(&mut Parser<'a>, Token<'a>) -> Parsed<T>,
) -> Parsed<T> {
    let reading =
        Reading { terms: names.terms(), annotations: Annotations::All, base: None, path: None, scope: usize::MAX };
    let (prefixes, resolve) = (Prefixes::none(), |kind: Kind, name: &str| names.resolve(&[kind], name, unknown));
    let mut parser = Parser::new(text, 0, &prefixes, &reading).resolving(&resolve);
    let token = parser.lexer.next()?;
    let parsed = parse(&mut parser, token)?;
    parser.lexer.finish().map(|()| parsed)
}

/// An axiom in functional or Manchester syntax. Full and prefixed names may be new to the ontology.
pub fn parse_axiom(text: &str, names: &Names) -> Result<Axiom, ReadError> {
    let axiom = if is_functional(text) {
        functional(text, names, Unknown::Accept, |parser, token| {
            Ok(parser.axiom(token)?.expect("all annotations are kept"))
        })
    } else {
        parse::axiom(text, names, Unknown::Accept)
    };
    axiom.map_err(|fault| fault.locate("the axiom", text))
}

/// A class expression in functional or Manchester syntax.
pub fn parse_class(text: &str, names: &Names, unknown: Unknown) -> Result<Term, ReadError> {
    let class = if is_functional(text) {
        functional(text, names, unknown, |parser, token| parser.term(Sort::Class, token))
    } else {
        parse::class(text, names, unknown)
    };
    class.map_err(|fault| fault.locate("the class", text))
}
