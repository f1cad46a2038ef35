//! Reading through horned-owl.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::Read;
use std::sync::Once;

use elkhorn_model::Axiom;
use horned_owl::error::{HornedError, Location};
use horned_owl::io::{self, ParserConfiguration, RDFParserConfiguration};
use horned_owl::model::{Build, RcAnnotatedComponent, RcStr};
use horned_owl::ontology::set::SetOntology;
use oxrdfio::RdfFormat;
use quick_xml::events::Event;

use super::functional::quoted_length;
use super::source::Source;
use super::xml::Document;
use super::{Annotations, Content, MOST_LEVELS, Reading, Syntax, owl_xml, rdf};
use crate::error::{Fault, Parsed, quoted};
use crate::horned::ToTerms;
use crate::{Prefixes, Unread};

/// Its parsers recurse with large frames. Only the part that is used costs memory.
const STACK: usize = 256 << 20;

thread_local!(static CONTAINS_PANICS: Cell<bool> = const { Cell::new(false) });

pub(crate) fn read(text: &str, syntax: Syntax, reading: &Reading) -> Parsed<Content> {
    let text = &*match syntax {
        Syntax::Functional | Syntax::Manchester => check_nesting(text).map(|()| Cow::Borrowed(text))?,
        Syntax::RdfXml => Cow::Owned(Document::open(Source::Text(text))?.plain_text(rdf::MOST_ELEMENT_LEVELS)?),
        Syntax::OwlXml => {
            // Given a missing operand, it reads on into the next axioms, or for ever.
            owl_xml::read(Source::Text(text), reading)?;
            Cow::Owned(with_end_tags(&Document::open(Source::Text(text))?.plain_text(MOST_LEVELS + 3)?)?)
        }
        _ => Cow::Borrowed(text),
    };
    // horned-owl panics on some malformed input. That must read as an error, not as a crash.
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !CONTAINS_PANICS.get() {
                report(panic);
            }
        }));
    });
    std::thread::scope(|scope| {
        let parser = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || {
            CONTAINS_PANICS.set(true);
            parse(text, syntax, reading)
        });
        parser.map_err(Fault::anywhere)?.join().unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Fault::anywhere(format!(
                "horned-owl cannot read this: {}",
                quoted(message.unwrap_or("no reason given"))
            )))
        })
    })
}

/// Its reader of OWL/XML also reads on past an empty element, and takes a literal to be one run of text.
fn with_end_tags(text: &str) -> Parsed<String> {
    let (mut reader, mut writer) = (quick_xml::Reader::from_str(text), quick_xml::Writer::new(Vec::new()));
    reader.config_mut().expand_empty_elements = true;
    loop {
        let event = match reader.read_event().map_err(Fault::anywhere)? {
            Event::Eof => return String::from_utf8(writer.into_inner()).map_err(Fault::anywhere),
            Event::Comment(_) | Event::PI(_) => continue,
            Event::CData(data) => Event::Text(data.escape().map_err(Fault::anywhere)?),
            event => event,
        };
        writer.write_event(event).map_err(Fault::anywhere)?;
    }
}

/// Counts parentheses, and Manchester syntax's restrictions and annotations, which nest without any.
fn check_nesting(text: &str) -> Parsed<()> {
    let bytes = text.as_bytes();
    let (mut outer, mut depth, mut at) = (Vec::new(), 0, 0);
    while let Some(&byte) = bytes.get(at) {
        let rest = &bytes[at..];
        let word = &rest[..rest.iter().take_while(|b| b.is_ascii_alphanumeric() || b"_:-".contains(b)).count()];
        let base = outer.last().map_or(0, |&(_, base)| base);
        match word {
            b"some" | b"only" | b"not" | b"min" | b"max" | b"exactly" | b"Annotations:" => depth += 1,
            _ if byte == b'(' => {
                // `r some (…)` is one level, not two.
                let inner = depth.max(base + 1);
                outer.push((depth, inner));
                depth = inner;
            }
            _ if byte == b')' => depth = outer.pop().map_or(0, |(before, _)| before),
            _ if byte == b',' || word == b"and" || word == b"or" || word.ends_with(b":") => depth = base,
            _ => {}
        }
        if depth > MOST_LEVELS + 2 {
            return Err(Fault::too_deep(Some(at)));
        }
        at += match byte {
            b'"' => quoted_length(rest, b'"').unwrap_or(rest.len()),
            b'#' => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            b'<' => rest.iter().position(|byte| *byte == b'>' || byte.is_ascii_whitespace()).unwrap_or(1),
            _ => word.len().max(1),
        };
    }
    Ok(())
}

fn parse(text: &str, syntax: Syntax, reading: &Reading) -> Parsed<Content> {
    let build = Build::<RcStr>::new();
    let configuration = ParserConfiguration::new(&build);
    let trimmed = text.trim_start();
    let declare = |(name, namespace)| match syntax {
        Syntax::Manchester => format!("Prefix: {name}: <{namespace}>\n"),
        Syntax::Functional => format!("Prefix({name}:=<{namespace}>)\n"),
        _ => String::new(),
    };
    // The OWL API writes SWRL's built-ins with a prefix that it does not declare.
    let standard: String =
        Prefixes::default().iter().chain([("swrlb", "http://www.w3.org/2003/11/swrlb#")]).map(declare).collect();
    let fault = |error| {
        let Fault { offset, cause } = fault(error, syntax);
        Fault { offset: offset.map(|offset| text.len() - trimmed.len() + offset.saturating_sub(standard.len())), cause }
    };
    let input = &mut standard.as_bytes().chain(trimmed.as_bytes());
    let mut content = Content::default();
    let (ontology, prefixes): (SetOntology<RcStr>, curie::PrefixMapping) = match syntax {
        Syntax::Functional => io::ofn::reader::read(input, configuration).map_err(fault)?,
        Syntax::OwlXml => io::owx::reader::read(input, configuration).map_err(fault)?,
        Syntax::Manchester => io::omn::reader::read(input, configuration).map_err(fault)?,
        Syntax::Obo => io::obo::reader::read(input, configuration).map_err(fault)?,
        Syntax::RdfXml | Syntax::Turtle | Syntax::NTriples => {
            let format = Some(if syntax == Syntax::RdfXml { RdfFormat::RdfXml } else { RdfFormat::Turtle });
            let configuration = RDFParserConfiguration { common: configuration, format };
            let (ontology, rest) =
                io::rdf::reader::read::<_, RcAnnotatedComponent, _, _>(input, configuration).map_err(fault)?;
            content.unread = leftovers(&rest);
            (ontology.into(), curie::PrefixMapping::default())
        }
        Syntax::Rf2 | Syntax::Grail => return Err(Fault::anywhere("horned-owl does not read this format")),
    };
    prefixes
        .mappings()
        .filter(|(name, _)| text.contains(name.as_str()))
        .for_each(|(name, namespace)| content.header.prefixes.insert(name, namespace));
    let mut components: Vec<_> = ontology.into_iter().collect();
    components.sort_unstable();
    let converter = ToTerms::in_scope(reading.terms, reading.scope);
    for component in &components {
        let axiom =
            converter.component(component, &mut content.header).map_err(|error| Fault::anywhere(error.cause))?;
        content.axioms.extend(axiom);
    }
    if reading.annotations != Annotations::All {
        content.header.annotations.clear();
        content.axioms.retain(|axiom| {
            !axiom.op.is_annotation_axiom() || reading.annotations.keeps(axiom.op, axiom.operands()[0])
        });
        content.axioms = content.axioms.iter().map(Axiom::without_annotations).collect();
    }
    Ok(content)
}

fn leftovers(rest: &io::rdf::reader::IncompleteParse<RcStr>) -> Vec<Unread> {
    fn each<T: std::fmt::Debug>(items: impl IntoIterator<Item = T>) -> impl Iterator<Item = String> {
        items.into_iter().map(|item| format!("{item:?}"))
    }
    (each(&rest.simple).chain(each(&rest.bnode)).chain(each(&rest.bnode_seq)).chain(each(&rest.class_expression)))
        .chain(each(&rest.object_property_expression).chain(each(&rest.data_range)))
        .chain(each(&rest.atom).chain(each(&rest.ann_map)))
        .map(|text| Unread { kind: "RDF triple", reason: "horned-owl left it unread", text })
        .collect()
}

fn fault(error: HornedError, syntax: Syntax) -> Fault {
    let (cause, location) = match error {
        HornedError::ParserError(cause, location) => (cause.to_string(), location),
        HornedError::ValidityError(cause, location) => (cause, location),
        other => (other.to_string(), Location::Unknown),
    };
    let offset = match location {
        Location::BytePosition(offset) | Location::ByteSpan(std::ops::Range { start: offset, .. }) => Some(offset),
        Location::Unknown => None,
    };
    // Its grammar errors draw the line themselves, and end with what was expected.
    let cause = cause.rsplit_once("\n  ").and_then(|(_, last)| last.trim().strip_prefix("= ")).unwrap_or(&cause);
    let has_offsets = matches!(syntax, Syntax::Functional | Syntax::Manchester | Syntax::Obo);
    Fault { offset: offset.filter(|_| has_offsets).map(|offset| offset as usize), cause: cause.to_string() }
}
