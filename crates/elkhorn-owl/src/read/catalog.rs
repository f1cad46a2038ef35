//! XML catalogs, as Protégé and ROBOT write them: which file holds an imported ontology.

use std::path::{Path, PathBuf};

use super::bytes;
use super::source::Source;
use super::xml::{Document, Element, Elements, attribute_value};
use crate::ReadError;
use crate::error::{Fault, Parsed};

const MOST_LEVELS: usize = 100;

/// Which part of an IRI an entry names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    End,
    Start,
    Whole,
}

enum Entry {
    Location {
        part: Part,
        key: String,
        target: String,
    },
    /// Another catalog, for the IRIs that start like this.
    Next {
        start: String,
        target: String,
    },
}

pub(crate) struct Catalog {
    pub path: PathBuf,
    entries: Vec<Entry>,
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
        let bytes = std::fs::read(path).map_err(|error| ReadError::new(&name, error))?;
        let (text, _) = bytes::decode(&bytes).map_err(|cause| ReadError::new(&name, cause))?;
        let read = |mut elements: Elements| {
            let mut entries = Vec::new();
            while let Some(root) = elements.next_top()? {
                add_entries(&mut elements, &root, "", 0, &mut entries)?;
            }
            Ok(entries)
        };
        // Tools leave an empty file for a catalog without entries.
        let parts = if text.trim().is_empty() {
            Ok(Vec::new())
        } else {
            Document::open(Source::Text(&text)).and_then(|xml| xml.whole(read))
        };
        let entries = parts.map_err(|fault| fault.locate(&name, &text))?.into_iter().flatten().collect();
        Ok(Catalog { path: path.into(), entries })
    }

    pub fn find(&self, iri: &str) -> Result<Option<PathBuf>, ReadError> {
        self.find_unless_in(iri, &mut Vec::new())
    }

    /// `visited` are the catalogs so far, which may name each other.
    fn find_unless_in(&self, iri: &str, visited: &mut Vec<PathBuf>) -> Result<Option<PathBuf>, ReadError> {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let fits = self.entries.iter().rev().filter_map(|entry| match entry {
            Entry::Location { part, key, target } => {
                let rest = match part {
                    Part::Whole => (iri == key).then_some(""),
                    Part::Start => iri.strip_prefix(key.as_str()),
                    Part::End => iri.ends_with(key).then_some(""),
                };
                Some(((*part, key.len()), [target, rest?].concat()))
            }
            Entry::Next { .. } => None,
        });
        if let Some((_, location)) = fits.max_by_key(|&(rank, _)| rank) {
            return Ok(local_path(folder, &location));
        }
        for entry in &self.entries {
            // The specification has a catalog that does not exist passed over.
            if let Entry::Next { start, target } = entry
                && iri.starts_with(start)
                && let Some(path) = local_path(folder, target)
                && let Some(canonical) = path.canonicalize().ok().filter(|path| !visited.contains(path))
            {
                visited.push(canonical);
                if let Some(found) = Catalog::read(&path)?.find_unless_in(iri, visited)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }
}

/// Entries for public and system identifiers are not about ontologies, and are passed over.
fn add_entries<'a>(
    elements: &mut Elements<'a>,
    element: &Element<'a>,
    base: &str,
    depth: usize,
    entries: &mut Vec<Entry>,
) -> Parsed<()> {
    if depth > MOST_LEVELS {
        return Err(Fault::at(element.offset, format!("the catalog nests more than {MOST_LEVELS} levels deep")));
    }
    let attributes = element
        .attributes()
        .map(|attribute| attribute.and_then(|(name, value)| Ok((name, attribute_value(element, value)?.into_owned()))));
    let attributes: Vec<(&str, String)> = attributes.collect::<Parsed<_>>()?;
    let value = |key: &str| attributes.iter().find(|(name, _)| *name == key).map(|(_, value)| value.clone());
    let base = join(base, &value("xml:base").unwrap_or_default());
    let target = |key: &str| value(key).map(|target| join(&base, &target));
    let location = |part, key, to| Some(Entry::Location { part, key: value(key)?, target: target(to)? });
    entries.extend(match element.local_name() {
        "uri" => location(Part::Whole, "name", "uri"),
        "rewriteURI" => location(Part::Start, "uriStartString", "rewritePrefix"),
        "uriSuffix" => location(Part::End, "uriSuffix", "uri"),
        "nextCatalog" | "delegateURI" => {
            target("catalog").map(|target| Entry::Next { start: value("uriStartString").unwrap_or_default(), target })
        }
        _ => None,
    });
    while let Some(child) = elements.child_past_text(element)? {
        add_entries(elements, &child, &base, depth + 1, entries)?;
    }
    Ok(())
}

fn join(base: &str, reference: &str) -> String {
    let is_absolute = reference.starts_with('/') || reference.contains(':');
    [if is_absolute { "" } else { &base[..base.rfind('/').map_or(0, |slash| slash + 1)] }, reference].concat()
}
