//! A whole document in functional syntax, parsed in parallel chunks.

use elkhorn_model::{Op, Sort};

use super::{BYTES_PER_TERM, Parser, Token};
use crate::error::Parsed;
use crate::read::source::Source;
use crate::read::{Content, Reading};
use crate::{Header, Prefixes};

fn starts_axiom(line: &[u8]) -> bool {
    let keyword = &line[..line.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()];
    let op = str::from_utf8(keyword).ok().and_then(Op::from_name).filter(|_| line.get(keyword.len()) == Some(&b'('));
    op.is_some_and(|op| op.signature().result == Sort::Axiom)
}

pub(crate) fn read(source: Source, reading: &Reading) -> Parsed<Content> {
    let (mut content, body) = source.prologue(|text| header(text, reading))?;
    reading.terms.reserve(source.length() / BYTES_PER_TERM);
    let parts = source.chunks(body, starts_axiom, |chunk| {
        axioms(Parser::new(chunk.text, 0, &content.header.prefixes, reading), chunk.is_last)
    })?;
    content.append(parts);
    Ok(content)
}

/// The prefixes and the ontology's name, and the offset after them.
fn header(text: &str, reading: &Reading) -> Parsed<(Content, usize)> {
    let standard = Prefixes::default();
    let mut parser = Parser::new(text, 0, &standard, reading);
    loop {
        match parser.lexer.next()? {
            Token::Open("Ontology") => break,
            Token::Open("Prefix") => prefix(&mut parser)?,
            _ => return parser.lexer.unexpected("Prefix(...) or Ontology(...)"),
        }
    }
    let mut content = Content::default();
    for slot in [&mut content.header.iri, &mut content.header.version] {
        let before = parser.lexer.at;
        match parser.lexer.next()? {
            Token::Name(name) => *slot = Some(parser.iri(name)?),
            _ => parser.lexer.at = before,
        }
    }
    content.header.prefixes = parser.prefixes.into_owned();
    Ok((content, parser.lexer.at))
}

fn prefix(parser: &mut Parser) -> Parsed<()> {
    let name = match parser.lexer.next()? {
        Token::Name(name) if name.ends_with(':') => &name[..name.len() - 1],
        _ => return parser.lexer.unexpected("a prefix name and its colon"),
    };
    parser.lexer.expect(b'=')?;
    match parser.lexer.next()? {
        Token::Name(iri) if iri.starts_with('<') => parser.prefixes.to_mut().insert(name, &iri[1..iri.len() - 1]),
        _ => return parser.lexer.unexpected("a full IRI"),
    }
    parser.lexer.expect(b')')
}

/// The last chunk, and no other, ends with the ontology's closing parenthesis.
fn axioms(parser: Parser, is_last: bool) -> Parsed<Content> {
    let mut header = Header::default();
    let (axioms, ()) = parser.in_bulk(|parser, axioms| {
        loop {
            match parser.lexer.next()? {
                Token::Close if is_last => return parser.lexer.finish(),
                Token::End if is_last => return parser.lexer.unexpected("\")\""),
                Token::End => return Ok(()),
                Token::Open("Annotation") => header.annotations.extend(parser.annotation()?),
                Token::Open("Import") => {
                    match parser.lexer.next()? {
                        Token::Name(name) => header.imports.push(parser.iri(name)?),
                        _ => return parser.lexer.unexpected("an IRI"),
                    }
                    parser.lexer.expect(b')')?;
                }
                token => axioms.extend(parser.axiom(token)?),
            }
        }
    })?;
    Ok(Content { header, axioms, ..Content::default() })
}
