//! The formats of results.

/// The format of a result. Each result takes only some of them, and the others give an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[derive(strum::EnumString, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Format {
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
    /// One inference a row, with labels.
    Tsv,
    /// JSON, with labels. For a whole ontology, it is OBO Graphs JSON.
    Json,
    /// An indented tree of labels.
    Tree,
    /// A Graphviz graph.
    #[strum(to_string = "dot", serialize = "gv")]
    Dot,
    /// Plain text, for explanations and comparisons.
    Text,
    /// Markdown, for explanations and comparisons.
    #[strum(to_string = "md", serialize = "markdown")]
    Markdown,
    /// The OBO flat file format.
    Obo,
    /// One self-contained page, for hierarchies and comparisons.
    #[strum(to_string = "html", serialize = "htm")]
    Html,
    /// N-Triples, for relations between classes.
    #[strum(to_string = "nt", serialize = "ntriples")]
    NTriples,
}

impl Format {
    /// The formats that hold any ontology.
    pub const OWL: &[Format] = &[Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle];

    /// The format of a name or an extension, in any letter case.
    pub fn from_name(name: &str) -> Option<Format> {
        name.parse().ok()
    }

    /// Its usual name.
    pub fn name(self) -> &'static str {
        self.into()
    }
}
