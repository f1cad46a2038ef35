//! The names of formats on the command line, and the choice of one for a result.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::Failure;
use crate::{Format, InputFormat};

pub const OWL_FORMATS: [Format; 4] = [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle];

/// Extensions of formats that users might expect, and must not get another format under.
const NOT_WRITTEN: [&str; 10] = ["obo", "omn", "nt", "jsonld", "gz", "zip", "xz", "csv", "html", "grail"];

/// The names double as file extensions.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FormatName {
    #[value(alias = "functional")]
    Ofn,
    #[value(alias = "owlxml")]
    Owx,
    #[value(aliases = ["rdf", "rdfxml"])]
    Owl,
    #[value(alias = "turtle")]
    Ttl,
    Tsv,
    Json,
    Tree,
    #[value(alias = "gv")]
    Dot,
    Text,
    #[value(alias = "markdown")]
    Md,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum InputFormatName {
    #[value(alias = "functional")]
    Ofn,
    #[value(alias = "owlxml")]
    Owx,
    #[value(aliases = ["rdf", "rdfxml"])]
    Owl,
    #[value(alias = "turtle")]
    Ttl,
    #[value(alias = "ntriples")]
    Nt,
    #[value(alias = "manchester")]
    Omn,
    Obo,
    Rf2,
    Grail,
}

/// Where a result goes, and in what format.
pub struct Output {
    pub path: Option<PathBuf>,
    pub format: Format,
}

impl Output {
    /// The format is the one named, else that of the extension, else the first of `formats`.
    pub fn choose(path: Option<&Path>, named: Option<FormatName>, formats: &[Format]) -> Result<Output, Failure> {
        let extension = path.and_then(Path::extension).unwrap_or_default().to_string_lossy().to_lowercase();
        let named = named.or_else(|| FormatName::from_str(&extension, true).ok());
        let format = named.map_or(formats[0], FormatName::format);
        if formats.contains(&format) && (named.is_some() || !NOT_WRITTEN.contains(&extension.as_str())) {
            return Ok(Output::to(path, format));
        }
        let word = |name: &FormatName| name.to_possible_value().map(|value| value.get_name().to_string());
        let known = FormatName::value_variants().iter().filter(|name| formats.contains(&name.format()));
        let known = known.filter_map(word).collect::<Vec<_>>().join(", ");
        let asked = named.as_ref().and_then(word).unwrap_or(extension);
        Err(Failure::Usage(format!("this result cannot be written as {asked}; its formats are {known}")))
    }

    pub fn to(path: Option<&Path>, format: Format) -> Output {
        Output { path: path.filter(|&path| path != Path::new("-")).map(PathBuf::from), format }
    }

    pub fn is_owl(&self) -> bool {
        OWL_FORMATS.contains(&self.format)
    }
}

impl FormatName {
    fn format(self) -> Format {
        match self {
            Self::Ofn => Format::Functional,
            Self::Owx => Format::OwlXml,
            Self::Owl => Format::RdfXml,
            Self::Ttl => Format::Turtle,
            Self::Tsv => Format::Tsv,
            Self::Json => Format::Json,
            Self::Tree => Format::Tree,
            Self::Dot => Format::Dot,
            Self::Text => Format::Text,
            Self::Md => Format::Markdown,
        }
    }
}

impl InputFormatName {
    pub fn format(self) -> InputFormat {
        match self {
            Self::Ofn => InputFormat::Functional,
            Self::Owx => InputFormat::OwlXml,
            Self::Owl => InputFormat::RdfXml,
            Self::Ttl => InputFormat::Turtle,
            Self::Nt => InputFormat::NTriples,
            Self::Omn => InputFormat::Manchester,
            Self::Obo => InputFormat::Obo,
            Self::Rf2 => InputFormat::Rf2,
            Self::Grail => InputFormat::Grail,
        }
    }
}
