//! Where a result goes, and in what format.

use std::path::{Path, PathBuf};

use elkhorn_reasoner::Format;

use crate::exit::Failure;

/// Extensions of formats that users might expect, and must not get another format under.
const NOT_WRITTEN: [&str; 7] = ["omn", "jsonld", "gz", "zip", "xz", "csv", "grail"];

pub struct Output {
    /// `None` is standard output.
    pub path: Option<PathBuf>,
    pub format: Format,
    /// Whether it is the input ontology after some steps, and so may replace that.
    pub is_edit: bool,
}

impl Output {
    /// The format is the one named, else that of the extension, else the first of `formats`.
    pub fn choose(path: Option<&Path>, named: Option<Format>, formats: &[Format]) -> Result<Output, Failure> {
        let extension = extension(path);
        let named = named.or_else(|| Format::from_name(&extension));
        let format = named.unwrap_or(formats[0]);
        if formats.contains(&format) && (named.is_some() || !NOT_WRITTEN.contains(&extension.as_str())) {
            return Ok(Output::to(path, format));
        }
        let known = formats.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ");
        let asked = named.map_or(extension.as_str(), |format| format.name());
        Err(Failure::Usage(format!("this result cannot be written as {asked}; its formats are {known}")))
    }

    pub fn to(path: Option<&Path>, format: Format) -> Output {
        Output { path: path.filter(|&path| path != Path::new("-")).map(PathBuf::from), format, is_edit: false }
    }

    pub fn name(&self) -> String {
        self.path.as_deref().unwrap_or(Path::new("standard output")).display().to_string()
    }

    /// As opposed to a pipe or a device.
    pub fn is_file(&self) -> bool {
        self.path.as_ref().is_some_and(|path| path.is_file() || !path.exists())
    }

    pub fn is_owl(&self) -> bool {
        Format::OWL.contains(&self.format)
    }

    /// A warning, if the file's extension suggests something other than it will hold.
    pub fn mismatch(&self) -> Option<String> {
        let (path, extension) = (self.path.as_ref()?, extension(self.path.as_deref()));
        let is_text = extension == "txt" && matches!(self.format, Format::Text | Format::Tree);
        if extension.is_empty() || is_text || Format::from_name(&extension) == Some(self.format) {
            return None;
        }
        let spelt_out = if self.format == Format::Functional { " (functional syntax)" } else { "" };
        let (path, name) = (path.display(), self.format.name());
        Some(format!("this command writes no .{extension} format, so {path} is written as {name}{spelt_out}"))
    }
}

fn extension(path: Option<&Path>) -> String {
    path.and_then(Path::extension).unwrap_or_default().to_string_lossy().to_lowercase()
}
