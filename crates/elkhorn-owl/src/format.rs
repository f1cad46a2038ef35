//! The formats of results.

/// The format of a result. Each result takes only some of them, and the others give an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// OWL functional syntax.
    Functional,
    /// OWL/XML.
    OwlXml,
    /// RDF/XML.
    RdfXml,
    /// Turtle.
    Turtle,
    /// One inference a row, with labels.
    Tsv,
    /// JSON, with labels. For a whole ontology, it is OBO Graphs JSON.
    Json,
    /// An indented tree of labels.
    Tree,
    /// A Graphviz graph.
    Dot,
    /// Plain text, for explanations and comparisons.
    Text,
    /// Markdown, for explanations and comparisons.
    Markdown,
    /// The OBO flat file format.
    Obo,
    /// One self-contained page, for hierarchies and comparisons.
    Html,
    /// N-Triples, for relations between classes.
    NTriples,
}

impl std::str::FromStr for Format {
    type Err = crate::UnknownName;

    fn from_str(name: &str) -> Result<Format, Self::Err> {
        Format::from_name(name).ok_or_else(|| crate::UnknownName::new("output format", name))
    }
}

impl Format {
    /// The formats that hold any ontology.
    pub const OWL: &[Format] = &[Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle];

    /// Each format with its names, the usual one first. They double as file extensions.
    pub const NAMES: &[(Format, &[&str])] = &[
        (Format::Functional, &["ofn", "functional"]),
        (Format::OwlXml, &["owx", "owlxml"]),
        (Format::RdfXml, &["owl", "rdf", "rdfxml"]),
        (Format::Turtle, &["ttl", "turtle"]),
        (Format::Obo, &["obo"]),
        (Format::Tsv, &["tsv"]),
        (Format::Json, &["json"]),
        (Format::Tree, &["tree"]),
        (Format::Dot, &["dot", "gv"]),
        (Format::Text, &["text"]),
        (Format::Markdown, &["md", "markdown"]),
        (Format::Html, &["html", "htm"]),
        (Format::NTriples, &["nt", "ntriples"]),
    ];

    /// The format of a name or an extension, in any letter case.
    pub fn from_name(name: &str) -> Option<Format> {
        find_by_name(Format::NAMES, name)
    }

    /// Its usual name.
    pub fn name(self) -> &'static str {
        Format::NAMES.iter().find(|(format, _)| *format == self).map_or("", |(_, names)| names[0])
    }
}

pub(crate) fn find_by_name<T: Copy>(table: &[(T, &[&str])], name: &str) -> Option<T> {
    let found = table.iter().find(|(_, names)| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
    found.map(|&(value, _)| value)
}
