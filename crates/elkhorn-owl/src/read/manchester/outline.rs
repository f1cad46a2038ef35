//! The first pass over a document: its header, and the frames that tell what kind of thing a name is.

use elkhorn_model::{Kind, Term};

use super::keywords::Keyword;
use super::lexer::{Dialect, tokens};
use super::names::{Scope, starts_frame};
use crate::Header;
use crate::error::{Fault, Parsed, offset_of, quoted};
use crate::read::Reading;
use crate::read::source::Source;

/// A keyword, and the two tokens after it and its annotations.
type Entry<'t> = (Keyword, [&'t str; 2]);

/// The header without annotations, and the declared properties, datatypes and classes with the name of a built-in one.
pub(super) fn read(text: &str, reading: &Reading) -> Parsed<(Header, Vec<Term>)> {
    let parts = Source::Text(text).chunks(0, starts_frame, |chunk| {
        let start = offset_of(text, chunk.text);
        entries(&text[start..start + chunk.text.len()])
    })?;
    let entries: Vec<Entry> = parts.into_iter().flatten().collect();
    let with = |keyword| entries.iter().filter(move |entry| entry.0 == keyword).map(|entry| entry.1);

    let mut header = Header::default();
    let mut own = foldhash::HashMap::default();
    for [name, iri] in with(Keyword::Prefix) {
        let (Some(prefix), Some(namespace)) = (name.strip_suffix(':'), bracketed(iri)) else {
            return Err(Fault::at_part(text, name, "expected a prefix name, its colon and a full IRI"));
        };
        if own.insert(prefix, namespace).is_some_and(|earlier| earlier != namespace) {
            return Err(Fault::at_part(
                text,
                name,
                format!("the prefix {} already means something else", quoted(name)),
            ));
        }
        header.prefixes.insert(prefix, namespace);
    }
    let scope = Scope::new(&header.prefixes);
    let expand = |name| scope.iri(name).map_err(|cause| Fault::at_part(text, name, cause));
    let mut ontologies = with(Keyword::Ontology);
    let names = ontologies.next().unwrap_or_default().into_iter();
    let mut names = names.take_while(|name| !name.is_empty() && Keyword::of(name).is_none());
    let (iri, version) = (names.next().map(expand).transpose()?, names.next().map(expand).transpose()?);
    if let Some([name, _]) = ontologies.next() {
        return Err(Fault::at_part(text, name, "a second ontology; were two files joined?"));
    }
    let imports = with(Keyword::Import).map(|[name, _]| expand(name)).collect::<Parsed<_>>()?;

    let kinds = [
        (Keyword::Class, Kind::Class),
        (Keyword::ObjectProperty, Kind::ObjectProperty),
        (Keyword::DataProperty, Kind::DataProperty),
        (Keyword::AnnotationProperty, Kind::AnnotationProperty),
        (Keyword::Datatype, Kind::Datatype),
    ];
    // A name that is no IRI is left to the second pass, which reports the first fault of the document.
    let declared = kinds.into_iter().flat_map(|(keyword, kind)| {
        with(keyword).filter_map(|[name, _]| scope.iri(name).ok()).map(move |iri| reading.terms.name(kind, &iri))
    });
    let declared = declared.collect();
    Ok((Header { iri, version, imports, ..header }, declared))
}

fn bracketed(token: &str) -> Option<&str> {
    token.strip_prefix('<')?.strip_suffix('>')
}

fn entries(text: &str) -> Parsed<Vec<Entry<'_>>> {
    use Keyword::*;
    let tokens = tokens(text, Dialect::Document)?;
    let mut entries = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let (keyword, rest) = match Keyword::of(token) {
            // A prefix may be named like a keyword.
            _ if at > 0 && Keyword::of(tokens[at - 1]) == Some(Prefix) => continue,
            Some(keyword @ (Prefix | Ontology | Import)) => (keyword, &tokens[at + 1..]),
            Some(keyword @ (Class | ObjectProperty | DataProperty | AnnotationProperty | Datatype)) => {
                (keyword, after_annotations(&tokens[at + 1..]))
            }
            _ => continue,
        };
        let next = [0, 1].map(|at| rest.get(at).copied().unwrap_or(&text[text.len()..]));
        if keyword != Class
            || (matches!(next[0], "Thing" | "Nothing") && super::keywords::restriction(next[1]).is_none())
        {
            entries.push((keyword, next));
        }
    }
    Ok(entries)
}

fn after_annotations<'s, 't>(mut tokens: &'s [&'t str]) -> &'s [&'t str] {
    let mut open_lists = 0;
    loop {
        if tokens.first().and_then(|token| Keyword::of(token)) == Some(Keyword::Annotations) {
            open_lists += 1;
            tokens = &tokens[1..];
            continue;
        }
        // A property, a value and its tag.
        tokens = match tokens {
            _ if open_lists == 0 => return tokens,
            [_, _, "^^", _, rest @ ..] => rest,
            [_, _, language, rest @ ..] if language.starts_with('@') => rest,
            [_, _, rest @ ..] => rest,
            _ => return &[],
        };
        match tokens {
            [",", rest @ ..] => tokens = rest,
            _ if open_lists == 1 => return tokens,
            _ => open_lists -= 1,
        }
    }
}
