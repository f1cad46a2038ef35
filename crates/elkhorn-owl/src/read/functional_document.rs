//! A whole document in functional syntax, parsed in parallel chunks.

use elkhorn_model::{Op, Sort};
use rayon::prelude::*;

use super::functional::{BYTES_PER_TERM, Parser, Token};
use super::{Content, Reading, chunk_starts};
use crate::error::Parsed;
use crate::{Header, Prefixes};

/// What lies between two offsets.
struct Chunk {
    content: Content,
    end: usize,
    /// Whether it ends with the ontology's closing parenthesis.
    closes: bool,
}

pub(crate) fn read(text: &str, reading: &Reading) -> Parsed<Content> {
    let (mut content, body) = header(text, reading)?;
    reading.terms.reserve(text.len() / BYTES_PER_TERM);
    let prefixes = content.header.prefixes.clone();
    let starts = chunk_starts(text, body, |line| {
        let keyword = &line[..line.bytes().take_while(u8::is_ascii_alphabetic).count()];
        Op::from_name(keyword).is_some_and(|op| op.signature().result == Sort::Axiom)
    });
    let parse = |start, end| chunk(Parser::new(text, start, &prefixes, reading), end);
    let guesses: Vec<Parsed<Chunk>> =
        starts.par_windows(2).with_max_len(1).map(|range| parse(range[0], range[1])).collect();

    // A line inside a literal can look like an axiom. A chunk counts only if the one before it ended at its start.
    let (mut at, mut closed, mut parts) = (body, false, Vec::new());
    for (range, guess) in starts.windows(2).zip(guesses) {
        if !closed && at < range[1] {
            let chunk = if at == range[0] { guess? } else { parse(at, range[1])? };
            (at, closed) = (chunk.end, chunk.closes);
            parts.push(chunk.content);
        }
    }
    let mut parser = Parser::new(text, at, &prefixes, reading);
    if !closed {
        parser.expect(b')')?;
    }
    parser.finish()?;
    content.append(parts);
    Ok(content)
}

/// The prefixes and the ontology's name, and the offset after them.
fn header(text: &str, reading: &Reading) -> Parsed<(Content, usize)> {
    let standard = Prefixes::default();
    let mut parser = Parser::new(text, 0, &standard, reading);
    loop {
        match parser.next()? {
            Token::Open("Ontology") => break,
            Token::Open("Prefix") => prefix(&mut parser)?,
            token => return parser.unexpected(token, "Prefix(...) or Ontology(...)"),
        }
    }
    let mut content = Content::default();
    for slot in [&mut content.header.iri, &mut content.header.version] {
        let before = parser.at;
        match parser.next()? {
            Token::Name(name) => *slot = Some(parser.iri(name)?),
            _ => parser.at = before,
        }
    }
    content.header.prefixes = parser.prefixes.into_owned();
    Ok((content, parser.at))
}

fn prefix(parser: &mut Parser) -> Parsed<()> {
    let name = match parser.next()? {
        Token::Name(name) if name.ends_with(':') => &name[..name.len() - 1],
        token => return parser.unexpected(token, "a prefix name and its colon"),
    };
    parser.expect(b'=')?;
    match parser.next()? {
        Token::Name(iri) if iri.starts_with('<') => parser.prefixes.to_mut().insert(name, &iri[1..iri.len() - 1]),
        token => return parser.unexpected(token, "a full IRI"),
    }
    parser.expect(b')')
}

fn chunk(parser: Parser, end: usize) -> Parsed<Chunk> {
    let mut header = Header::default();
    let (axioms, (end, closes)) = parser.in_bulk(|parser, axioms| {
        while parser.peek().is_some() && parser.at < end {
            match parser.next()? {
                Token::Close => return Ok((parser.at, true)),
                Token::Open("Annotation") => header.annotations.extend(parser.annotation()?),
                Token::Open("Import") => {
                    match parser.next()? {
                        Token::Name(name) => header.imports.push(parser.iri(name)?),
                        token => return parser.unexpected(token, "an IRI"),
                    }
                    parser.expect(b')')?;
                }
                token => axioms.extend(parser.axiom(token)?),
            }
        }
        Ok((parser.at, false))
    })?;
    Ok(Chunk { content: Content { header, axioms, ..Content::default() }, end, closes })
}
