//! The value of an `rdf:XMLLiteral`.

use quick_xml::Reader;
use quick_xml::escape::escape;
use quick_xml::events::Event;

/// One spelling for all that differ only in quotes, escapes, the order of attributes and the form of empty elements.
/// `None` for what is not well-formed.
pub fn canonical(markup: &str) -> Option<String> {
    let (mut reader, mut spelling) = (Reader::from_str(markup), String::new());
    reader.config_mut().expand_empty_elements = true;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    loop {
        spelling += &match reader.read_event().ok()? {
            Event::Start(element) => {
                let mut attributes = Vec::new();
                for attribute in element.attributes() {
                    let attribute = attribute.ok()?;
                    let value = attribute.unescape_value().ok()?;
                    attributes.push(format!(" {}=\"{}\"", text(attribute.key.as_ref()), escape(value)));
                }
                attributes.sort_unstable();
                format!("<{}{}>", text(element.name().as_ref()), attributes.concat())
            }
            Event::End(element) => format!("</{}>", text(element.name().as_ref())),
            Event::Text(content) => escape(content.unescape().ok()?).into_owned(),
            Event::CData(content) => escape(text(&content)).into_owned(),
            Event::Comment(content) => format!("<!--{}-->", text(&content)),
            Event::PI(content) => format!("<?{}?>", text(&content)),
            Event::Eof => return Some(spelling),
            Event::Empty(_) | Event::Decl(_) | Event::DocType(_) => return None,
        };
    }
}
