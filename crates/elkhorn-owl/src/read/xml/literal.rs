//! The text of an XML literal, which must mean the same outside its document.

use quick_xml::escape::{partial_escape, unescape};
use quick_xml::events::{BytesStart, Event};

/// Spells well-formed markup as the OWL API does: with end tags, and without comments or CDATA. Each element declares
/// the prefixes that it uses, unless one around it has. `outer` gives those of the document.
pub(crate) fn standalone<'n>(markup: &str, outer: impl Fn(&str) -> Option<&'n str>) -> Result<String, String> {
    let mut reader = quick_xml::Reader::from_str(markup);

    let (mut text, mut open) = (String::new(), Vec::<Open>::new());
    loop {
        match reader.read_event().map_err(|error| error.to_string())? {
            Event::Start(tag) => {
                let element = start_tag(&tag, &open, &outer, &mut text)?;
                open.push(element);
            }
            Event::Empty(tag) => {
                start_tag(&tag, &open, &outer, &mut text)?;
                text.extend(["</", &String::from_utf8_lossy(tag.name().as_ref()), ">"]);
            }
            Event::End(tag) => {
                open.pop();
                text.extend(["</", &String::from_utf8_lossy(&tag), ">"]);
            }
            Event::Text(part) => text += &escaped(&part.unescape().map_err(|error| error.to_string())?),
            Event::CData(part) => text += &escaped(&String::from_utf8_lossy(&part)),
            Event::Comment(_) | Event::PI(_) | Event::Decl(_) | Event::DocType(_) => {}
            Event::Eof => return Ok(text),
        }
    }
}

/// Prefixes and their namespaces: those that an element declares in the input, and in the literal.
#[derive(Default)]
struct Open {
    declared: Vec<(String, String)>,
    written: Vec<(String, String)>,
}

fn escaped(text: &str) -> String {
    partial_escape(text).replace('"', "&quot;")
}

fn innermost<'a>(scopes: impl DoubleEndedIterator<Item = &'a Vec<(String, String)>>, prefix: &str) -> Option<&'a str> {
    scopes.flatten().rfind(|(known, _)| known == prefix).map(|(_, namespace)| namespace.as_str())
}

fn start_tag<'n>(
    tag: &BytesStart,
    open: &[Open],
    outer: &impl Fn(&str) -> Option<&'n str>,
    text: &mut String,
) -> Result<Open, String> {
    let (mut element, mut attributes) = (Open::default(), Vec::new());
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let name = String::from_utf8_lossy(attribute.key.as_ref()).into_owned();
        let value =
            unescape(&String::from_utf8_lossy(&attribute.value)).map_err(|error| error.to_string())?.into_owned();
        match name.split_once(':').unwrap_or((&name, "")) {
            ("xmlns", prefix) => element.declared.push((prefix.into(), value)),
            _ => attributes.push((name, value)),
        }
    }

    let name = String::from_utf8_lossy(tag.name().as_ref()).into_owned();
    text.extend(["<", &name]);
    let own_prefix = name.split_once(':').map_or("", |(prefix, _)| prefix);
    let others = attributes.iter().filter_map(|(name, _)| Some(name.split_once(':')?.0));
    for prefix in [own_prefix].into_iter().chain(others).filter(|&prefix| prefix != "xml") {
        let declared = innermost(open.iter().map(|open| &open.declared).chain([&element.declared]), prefix);
        // The document's default namespace is that of its own vocabulary, and is not meant for `<p>`.
        let namespace = declared.or_else(|| outer(prefix).filter(|_| !prefix.is_empty())).unwrap_or_default();
        let written = innermost(open.iter().map(|open| &open.written).chain([&element.written]), prefix);
        if written.unwrap_or_default() != namespace {
            text.extend([" xmlns", if prefix.is_empty() { "" } else { ":" }, prefix, "=\"", &escaped(namespace), "\""]);
            element.written.push((prefix.into(), namespace.into()));
        }
    }
    for (name, value) in &attributes {
        text.extend([" ", name, "=\"", &escaped(value), "\""]);
    }
    text.push('>');
    Ok(element)
}
