//! Tells the syntax of a text from its content.

use super::manchester::Keyword;
use crate::error::quoted;

/// The syntax of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// OWL functional syntax.
    Functional,
    /// OWL/XML.
    OwlXml,
    /// RDF/XML.
    RdfXml,
    /// Turtle.
    Turtle,
    /// N-Triples.
    NTriples,
    /// Manchester syntax.
    Manchester,
    /// The OBO flat file format.
    Obo,
    /// A file of a SNOMED CT release.
    Rf2,
    /// A subset of GALEN's GRAIL.
    Grail,
}

impl Syntax {
    /// Each syntax with its names, the usual one first.
    pub const NAMES: &[(Syntax, &[&str])] = &[
        (Syntax::Functional, &["ofn", "functional"]),
        (Syntax::OwlXml, &["owx", "owlxml"]),
        (Syntax::RdfXml, &["owl", "rdf", "rdfxml"]),
        (Syntax::Turtle, &["ttl", "turtle"]),
        (Syntax::NTriples, &["nt", "ntriples"]),
        (Syntax::Manchester, &["omn", "manchester"]),
        (Syntax::Obo, &["obo"]),
        (Syntax::Rf2, &["rf2"]),
        (Syntax::Grail, &["grail"]),
    ];

    /// The syntax of a name, in any letter case.
    pub fn from_name(name: &str) -> Option<Syntax> {
        crate::format::find_by_name(Syntax::NAMES, name)
    }
}

pub(crate) fn detect(text: &str, name: &str) -> Result<Syntax, String> {
    let text = text.trim_start();
    if text.is_empty() {
        return Err("the file is empty".into());
    }
    if text.starts_with("version https://git-lfs") {
        return Err("this is a Git LFS pointer, not the ontology; run \"git lfs pull\"".into());
    }
    if text.starts_with("id\teffectiveTime\t") {
        return Ok(Syntax::Rf2);
    }
    if is_xml(text) {
        return by_root_element(text);
    }
    let lines =
        text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['#', '!']));
    let Some(first) = lines.clone().next() else { return Err("the file is empty but for comments".into()) };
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
            Err("this is JSON, which we do not read; convert it with \"robot convert\"".into())
        }
        _ if (after.starts_with(':') || first.starts_with('[')) && lines.clone().take(5000).any(is_stanza) => {
            Ok(Syntax::Obo)
        }
        _ if ["<", "_:", "owl:", "rdf:", "rdfs:"].iter().any(|start| first.starts_with(start)) => Ok(Syntax::Turtle),
        _ if name.to_lowercase().ends_with(".grail") || lines.take(5000).any(is_grail) => Ok(Syntax::Grail),
        _ if first.starts_with(['[', '(']) => Ok(Syntax::Turtle),
        _ => Err(format!(
            "cannot tell the format of a file that starts with {}; name it with --input-format",
            quoted(first)
        )),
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

fn by_root_element(text: &str) -> Result<Syntax, String> {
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
                Err("this is an HTML page, not an ontology; download the raw file instead".into())
            }
            b"Ontology" if !is_rdf => Ok(Syntax::OwlXml),
            name if name == b"RDF" || is_rdf => Ok(Syntax::RdfXml),
            name => Err(format!(
                "this XML is neither RDF/XML nor OWL/XML: its root is {}",
                quoted(&String::from_utf8_lossy(name))
            )),
        };
    }
}
