//! Tells the syntax of a text from its content.

use super::manchester::Keyword;
use crate::error::{ReadError, quoted};

/// The syntax of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[derive(strum::EnumString, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Syntax {
    /// OWL functional syntax.
    #[strum(to_string = "ofn", serialize = "functional")]
    Functional,
    /// OWL/XML.
    #[strum(to_string = "owx", serialize = "owlxml")]
    OwlXml,
    /// RDF/XML.
    #[strum(to_string = "owl", serialize = "rdf", serialize = "rdfxml")]
    RdfXml,
    /// Turtle.
    #[strum(to_string = "ttl", serialize = "turtle")]
    Turtle,
    /// N-Triples.
    #[strum(to_string = "nt", serialize = "ntriples")]
    NTriples,
    /// Manchester syntax.
    #[strum(to_string = "omn", serialize = "manchester")]
    Manchester,
    /// The OBO flat file format.
    Obo,
    /// A file of a SNOMED CT release.
    Rf2,
    /// A subset of GALEN's GRAIL.
    Grail,
}

/// Whether the text has nothing but white space and comments.
pub(crate) fn is_blank(text: &str) -> bool {
    text.split(['\n', '\r']).map(str::trim).all(|line| line.is_empty() || line.starts_with(['#', '!']))
}

/// The name of Turtle's relative with named graphs that the text is in, if its fault at `offset` looks like one.
pub(crate) fn with_named_graphs(text: &str, offset: usize) -> Option<&'static str> {
    let (before, after) = text.split_at_checked(offset)?;
    let line = before.rsplit('\n').next().unwrap_or_default().trim_start();
    let rest = after.lines().next().unwrap_or_default().trim_end();
    let opens_graph = rest.starts_with('{') || rest.get(..6).is_some_and(|word| word.eq_ignore_ascii_case("graph "));
    let is_resource = |text: &str| text.starts_with('<') || text.starts_with("_:");
    let is_fourth =
        is_resource(line) && is_resource(rest) && rest.ends_with('.') && rest.split_whitespace().count() <= 2;
    if opens_graph { Some("TriG") } else { is_fourth.then_some("N-Quads") }
}

pub(crate) fn detect(text: &str, name: &str) -> Result<Syntax, ReadError> {
    let fault = |cause: &str| Err(ReadError::new(name, cause));
    let foreign = |cause: &str| Err(ReadError::new(name, cause).foreign());
    let text = text.trim_start();
    if text.is_empty() {
        return fault("the file is empty");
    }
    // The first bytes of each, as Windows-1252.
    let archives = [("ý7zXZ", "xz"), ("BZh", "bzip2"), ("(µ/ý", "zstd"), ("7z¼¯", "7z")];
    if let Some((_, packer)) = archives.iter().find(|(magic, _)| text.starts_with(magic)) {
        return fault(&format!("the file is packed with {packer}; unpack it first, or pipe it to standard input"));
    }
    if text.chars().take(16).any(|c| c == '\0') {
        return fault(super::bytes::NOT_TEXT);
    }
    if text.starts_with("version https://git-lfs") {
        return fault("this is a Git LFS pointer, not the ontology; run \"git lfs pull\"");
    }
    if text.starts_with("id\teffectiveTime\t") {
        return Ok(Syntax::Rf2);
    }
    if is_xml(text) {
        return by_root_element(text, name);
    }
    let lines =
        text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['#', '!']));
    let Some(first) = lines.clone().next() else { return fault("the file is empty but for comments") };
    let word = &first[..first.bytes().take_while(|byte| byte.is_ascii_alphabetic() || b"@-_".contains(byte)).count()];
    let after = first[word.len()..].trim_start();
    let is_stanza = |line: &str| ["[Term]", "[Typedef]", "[Instance]"].iter().any(|stanza| line.starts_with(stanza));
    let is_triple =
        |line: &str| (line.starts_with('<') || line.starts_with("_:")) && line.ends_with('.') && line.contains("> ");
    // In Turtle, `PREFIX : <…>` declares the empty prefix.
    let is_turtle_prefix = word.eq_ignore_ascii_case("prefix")
        && after.strip_prefix(':').is_some_and(|rest| rest.trim_start().starts_with('<'));
    let is_frame =
        word.starts_with(char::is_uppercase) && Keyword::of(&format!("{word}:")).is_some() && !is_turtle_prefix;
    let is_json = |line: &str| {
        line.starts_with('{') || line.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
    };
    let is_grail =
        |line: &str| [" newSub ", " newAttribute ", " topicNecessarily "].iter().any(|word| line.contains(word));
    match word {
        "Prefix" | "Ontology" if after.starts_with('(') || after.is_empty() => Ok(Syntax::Functional),
        _ if is_frame && after.starts_with(':') => Ok(Syntax::Manchester),
        "format-version" | "ontology" | "data-version" | "default-namespace" => Ok(Syntax::Obo),
        _ if is_stanza(first) => Ok(Syntax::Obo),
        _ if ["@prefix", "@base", "prefix", "base"].contains(&word.to_lowercase().as_str()) => Ok(Syntax::Turtle),
        _ if lines.clone().take(20).all(is_triple) => Ok(Syntax::NTriples),
        _ if is_json(first) || (first == "[" && lines.clone().nth(1).is_some_and(is_json)) => {
            if text.contains("\"graphs\"") {
                foreign("this is OBO Graphs JSON, which we write but do not read; use the ontology's OWL or OBO file")
            } else {
                foreign("this is JSON, which we do not read; convert it with \"robot convert\"")
            }
        }
        _ if (after.starts_with(':') || first.starts_with('[')) && lines.clone().take(5000).any(is_stanza) => {
            Ok(Syntax::Obo)
        }
        _ if ["<", "_:", "owl:", "rdf:", "rdfs:"].iter().any(|start| first.starts_with(start)) => Ok(Syntax::Turtle),
        _ if name.to_lowercase().ends_with(".grail") || lines.take(5000).any(is_grail) => Ok(Syntax::Grail),
        _ if first.starts_with(['[', '(']) => Ok(Syntax::Turtle),
        _ => foreign(&format!("cannot tell the format of a file that starts with {}", quoted(first))),
    }
}

/// An IRI in brackets is no tag: it has a scheme's colon and slash, or a fragment, before any space.
fn is_xml(text: &str) -> bool {
    let Some(tag) = text.strip_prefix('<') else { return false };
    let name = tag.split(|c: char| c.is_whitespace() || c == '>').next().unwrap_or_default().trim_end_matches('/');
    let is_name = !name.is_empty() && name.matches(':').count() <= 1 && !name.contains(['/', '#']);
    name.starts_with(['?', '!'])
        || (is_name && (tag[name.len()..].contains("xmlns") || name.eq_ignore_ascii_case("html")))
}

fn by_root_element(text: &str, file: &str) -> Result<Syntax, ReadError> {
    use quick_xml::events::Event;
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        let root = match reader.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => root,
            // The reader of RDF/XML gives the place of the fault.
            Ok(Event::Eof) | Err(_) => return Ok(Syntax::RdfXml),
            Ok(_) => continue,
        };
        let is_rdf = root
            .attributes()
            .flatten()
            .any(|attribute| matches!(attribute.key.local_name().as_ref(), b"about" | b"ID" | b"nodeID"));
        return match root.local_name().as_ref() {
            name if name.eq_ignore_ascii_case(b"html") => {
                Err(ReadError::new(file, "this is an HTML page, not an ontology; download the raw file instead"))
            }
            b"Ontology" if !is_rdf => Ok(Syntax::OwlXml),
            name if name == b"RDF" || is_rdf => Ok(Syntax::RdfXml),
            name => {
                let root = quoted(&String::from_utf8_lossy(name));
                Err(ReadError::new(file, format!("this XML is neither RDF/XML nor OWL/XML: its root is {root}"))
                    .foreign())
            }
        };
    }
}
