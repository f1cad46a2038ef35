//! XML catalogs, as Protégé and ROBOT write them: which file holds an imported ontology.

use std::path::{Path, PathBuf};

use quick_xml::events::Event;

use super::bytes;
use crate::ReadError;
use crate::error::Fault;

#[derive(Default)]
pub(crate) struct Catalog {
    folder: PathBuf,
    /// An IRI or its start, whether it is only the start, and the location.
    entries: Vec<(String, bool, String)>,
}

/// The file that a `file:` IRI or a relative reference names. Nothing else is ever opened.
pub(crate) fn local_path(folder: &Path, reference: &str) -> Option<PathBuf> {
    let path = match reference.split_once(':') {
        Some(("file", path)) => path.strip_prefix("//localhost").or(path.strip_prefix("//")).unwrap_or(path),
        Some((scheme, _)) if scheme.len() > 1 && !scheme.contains('/') => return None,
        _ => reference,
    };
    let decoded = percent_encoding::percent_decode_str(path).decode_utf8_lossy().replace('\\', "/");
    Some(folder.join(path)).filter(|path| path.exists()).or(Some(folder.join(decoded)))
}

impl Catalog {
    pub fn read(path: &Path) -> Result<Catalog, ReadError> {
        let name = path.display().to_string();
        let bytes = bytes::read_file(path).map_err(|error| ReadError::new(&name, error))?;
        let (text, _) = bytes::decode(&bytes).map_err(|cause| ReadError::new(&name, cause))?;
        let mut catalog = Catalog { folder: path.parent().unwrap_or(Path::new("")).to_path_buf(), entries: Vec::new() };
        let mut reader = quick_xml::Reader::from_str(&text);
        let mut bases = vec![String::new()];
        loop {
            let event = reader
                .read_event()
                .map_err(|error| Fault::at(reader.error_position() as usize, error).locate(&name, &text))?;
            let element = match &event {
                Event::Start(element) | Event::Empty(element) => element,
                Event::End(_) => {
                    bases.pop();
                    continue;
                }
                Event::Eof => return Ok(catalog),
                _ => continue,
            };
            let value = |key: &str| Some(element.try_get_attribute(key).ok()??.unescape_value().ok()?.into_owned());
            let base = join(bases.last().map_or("", String::as_str), &value("xml:base").unwrap_or_default());
            for (key, is_start, target) in [("name", false, "uri"), ("uriStartString", true, "rewritePrefix")] {
                catalog
                    .entries
                    .extend(value(key).zip(value(target)).map(|(key, target)| (key, is_start, join(&base, &target))));
            }
            bases.extend(matches!(event, Event::Start(_)).then_some(base));
        }
    }

    pub fn find(&self, iri: &str) -> Option<PathBuf> {
        let fits =
            |(key, is_start, _): &&(String, bool, String)| if *is_start { iri.starts_with(key) } else { iri == key };
        let (key, _, target) = self.entries.iter().rev().filter(fits).max_by_key(|(key, ..)| key.len())?;
        local_path(&self.folder, &[target, &iri[key.len()..]].concat())
    }
}

fn join(base: &str, reference: &str) -> String {
    let is_absolute = reference.starts_with('/') || reference.contains(':');
    [if is_absolute { "" } else { &base[..base.rfind('/').map_or(0, |slash| slash + 1)] }, reference].concat()
}
