//! Finds the files of imports, without any network.

use std::path::{Path, PathBuf};

use elkhorn_model::Terms;

use super::catalog::{Catalog, local_path};
use super::loader::Loader;
use super::{Annotations, Input, Options, bytes};
use crate::{Header, ReadError, Unread};

const CATALOG: &str = "catalog-v001.xml";
const EXTENSIONS: [&str; 10] = ["owl", "ofn", "owx", "omn", "obo", "ttl", "nt", "rdf", "xml", "gz"];

fn is_named(header: &Header, iri: &str) -> bool {
    let same = |name: &String| name.trim_end_matches(['#', '/']) == iri.trim_end_matches(['#', '/']);
    header.iri.iter().chain(&header.version).any(same)
}

impl Loader<'_> {
    /// Loads the imports of every document, and theirs.
    pub(super) fn load_imports(&mut self) -> Result<(), ReadError> {
        let mut next = 0;
        while let Some(document) = self.documents.get(next) {
            let folder = document.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).to_path_buf();
            for iri in document.content.header.imports.clone() {
                self.load_import(next, &folder, &iri)?;
            }
            next += 1;
        }
        Ok(())
    }

    fn load_import(&mut self, importer: usize, folder: &Path, iri: &str) -> Result<(), ReadError> {
        let listed = self.look_up(folder, iri)?;
        if let Some(path) = listed.as_ref().filter(|path| path.is_file()) {
            return self.load_file(path, false);
        }
        if self.documents.iter().any(|document| is_named(&document.content.header, iri)) {
            return Ok(());
        }
        if let Some(path) = local_path(folder, iri).filter(|path| path.is_file()).or_else(|| find_beside(folder, iri)) {
            return self.load_file(&path, false);
        }
        let importer = &mut self.documents[importer];
        if self.options.ignore_missing_imports {
            self.warnings.push(format!("{}: the import <{iri}> was not found, and is left out", importer.name));
            let text = format!("Import(<{iri}>)");
            importer.content.unread.push(Unread { kind: "Import", reason: "no file was found for it", text });
            return Ok(());
        }
        let listed = listed
            .map(|path| format!("\nThe catalog gives {}, which does not exist.", path.display()))
            .unwrap_or_default();
        let remedy = format!(
            "Nothing is fetched from the network. Put its file in the same folder, give it as a further input, \
             list it in {CATALOG} (or --catalog), or go without it by --ignore-missing-imports."
        );
        Err(ReadError::new(&importer.name, format!("cannot find the import <{iri}>{listed}\n{remedy}")))
    }

    /// A catalog that the user named is the only one. Otherwise those beside the documents so far count, in order.
    fn look_up(&mut self, folder: &Path, iri: &str) -> Result<Option<PathBuf>, ReadError> {
        let beside = folder.join(CATALOG);
        if self.options.catalog.is_none() && beside.is_file() && !self.catalogs.iter().any(|(path, _)| *path == beside)
        {
            self.catalogs.push((beside.clone(), Catalog::read(&beside)?));
        }
        let found: Vec<PathBuf> = self.catalogs.iter().filter_map(|(_, catalog)| catalog.find(iri)).collect();
        Ok(found.iter().find(|path| path.is_file()).or(found.first()).cloned())
    }
}

/// The file in `folder` that holds the ontology of this name. Those named like the IRI are tried first.
fn find_beside(folder: &Path, iri: &str) -> Option<PathBuf> {
    let last = iri.trim_end_matches(['#', '/']).rsplit(['/', ':']).next()?;
    let stem = last.split('.').next()?;
    let listing = std::fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder }).ok()?;
    let mut paths: Vec<PathBuf> = listing.flatten().map(|entry| folder.join(entry.file_name())).collect();
    paths.retain(|path| {
        path.is_file()
            && path.extension().is_none_or(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)))
    });
    paths.sort_by_key(|path| {
        (path.file_name() != Some(last.as_ref()), path.file_stem() != Some(stem.as_ref()), path.clone())
    });
    paths.into_iter().find(|path| {
        let Ok(bytes) = bytes::read_file(path).and_then(bytes::gunzip) else { return false };
        let (terms, options) = (Terms::default(), Options { annotations: Annotations::None, ..Options::default() });
        let mut loader = Loader::new(&terms, &options);
        bytes::decode(&bytes).is_ok_and(|(text, _)| text.contains(stem))
            && loader.load_bytes(&Input::File(path.clone()), &bytes, false).is_ok()
            && loader.documents.iter().any(|document| is_named(&document.content.header, iri))
    })
}
