//! A whole document in functional syntax, parsed in parallel chunks.

use elkhorn_model::{Op, Sort};
use rayon::prelude::*;

use super::lexer::Lexer;
use super::{BYTES_PER_TERM, Parser, Token};
use crate::error::Parsed;
use crate::read::chunks::ChunkedFile;
use crate::read::{Content, Reading, chunk_starts};
use crate::{Header, Prefixes};

/// What lies between two offsets.
struct Chunk {
    content: Content,
    end: usize,
    /// Whether it ends with the ontology's closing parenthesis.
    closes: bool,
}

fn starts_axiom(line: &[u8]) -> bool {
    let keyword = &line[..line.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()];
    let op = str::from_utf8(keyword).ok().and_then(Op::from_name).filter(|_| line.get(keyword.len()) == Some(&b'('));
    op.is_some_and(|op| op.signature().result == Sort::Axiom)
}

/// Reads a file chunk by chunk, which spares the memory of its text.
///
/// `None` if it has a fault, or a literal with a line that looks like an axiom. [`read`] deals with both.
pub(crate) fn read_file(file: &ChunkedFile, reading: &Reading) -> Option<Content> {
    let (mut content, body) = file.with_chunk(0, starts_axiom, |text| header(text, reading))?.ok()?;
    reading.terms.reserve(file.length() / BYTES_PER_TERM);
    let prefixes = content.header.prefixes.clone();
    let parse = |number, text: &str| {
        let parser = Parser::new(text, if number == 0 { body } else { 0 }, &prefixes, reading);
        let chunk = chunk(parser, text.len()).ok()?;
        Lexer::new(text, chunk.end).finish().ok().map(|()| (chunk, text.is_empty()))
    };
    let of_number = |number| file.with_chunk(number, starts_axiom, |text| parse(number, text))?;
    let chunks: Vec<_> = (0..file.count()).into_par_iter().with_max_len(1).map(of_number).collect::<Option<_>>()?;
    let chunks: Vec<Chunk> = chunks.into_iter().filter_map(|(chunk, is_empty)| (!is_empty).then_some(chunk)).collect();
    (chunks.iter().position(|chunk| chunk.closes)? == chunks.len() - 1).then(|| {
        content.append(chunks.into_iter().map(|chunk| chunk.content).collect());
        content
    })
}

pub(crate) fn read(text: &str, reading: &Reading) -> Parsed<Content> {
    let (mut content, body) = header(text, reading)?;
    reading.terms.reserve(text.len() / BYTES_PER_TERM);
    let prefixes = content.header.prefixes.clone();
    let starts = chunk_starts(text, body, starts_axiom);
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
    let mut lexer = Lexer::new(text, at);
    if !closed {
        lexer.expect(b')')?;
    }
    lexer.finish()?;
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

fn chunk(parser: Parser, end: usize) -> Parsed<Chunk> {
    let mut header = Header::default();
    let (axioms, (end, closes)) = parser.in_bulk(|parser, axioms| {
        while parser.lexer.peek().is_some() && parser.lexer.at < end {
            match parser.lexer.next()? {
                Token::Close => return Ok((parser.lexer.at, true)),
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
        Ok((parser.lexer.at, false))
    })?;
    Ok(Chunk { content: Content { header, axioms, ..Content::default() }, end, closes })
}
