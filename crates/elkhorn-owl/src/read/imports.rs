//! Finds the files of imports, without any network.

use std::path::{Path, PathBuf};

use super::catalog::{Catalog, local_path};
use super::folder::{Folder, may_be_ontology, name_of, names_of};
use super::loader::{Loaded, Loader, canonical};
use super::{Syntax, bytes};
use crate::{ReadError, Unread};

const CATALOG: &str = "catalog-v001.xml";

/// An ontology can import any file of the machine, and errors end up in public logs. So they quote only files that are
/// named as ontologies.
fn without_quotes(error: ReadError, path: &Path) -> ReadError {
    let name = canonical(path).to_string_lossy().to_lowercase();
    let extension = name.trim_end_matches(".gz").rsplit('.').next().unwrap_or_default();
    if extension.parse::<Syntax>().is_ok() {
        return error;
    }
    let line = error.place.map(|place| format!(", at line {}", place.line)).unwrap_or_default();
    let cause = format!("this import cannot be read as an ontology{line}; give it as the input to see why");
    ReadError { place: None, cause, ..error }
}

fn names_in(path: &Path, bytes: Vec<u8>, options: &super::Options) -> Result<Vec<String>, ReadError> {
    let (terms, options) =
        (elkhorn_model::Terms::default(), super::Options { annotations: super::Annotations::None, ..options.clone() });
    let mut loader = Loader::new(&terms, &options);
    loader.load_bytes(&super::Input::File(path.into()), bytes, false)?;
    Ok(loader.names.into_iter().collect())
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
            return self.import_file(importer, path);
        }
        if self.names.contains(name_of(iri)) {
            self.note_import(importer, |document| names_of(&document.content.header).any(|name| name == name_of(iri)));
            return Ok(());
        }
        if let Some(path) = local_path(folder, iri).filter(|path| path.is_file()) {
            return self.import_file(importer, &path);
        }
        if let Some(path) = self.find_beside(importer, folder, iri)? {
            return self.import_file(importer, &path);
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
             list it in {CATALOG}, or choose to go without it."
        );
        Err(ReadError::new(&importer.name, format!("cannot find the import <{iri}>{listed}\n{remedy}")))
    }

    fn import_file(&mut self, importer: usize, path: &Path) -> Result<(), ReadError> {
        self.load_file(path, false).map_err(|error| without_quotes(error, path))?;
        let path = canonical(path);
        self.note_import(importer, |document| document.path.as_deref().is_some_and(|own| canonical(own) == path));
        Ok(())
    }

    fn note_import(&mut self, importer: usize, is_imported: impl Fn(&Loaded) -> bool) {
        // The latest is nearly always the one.
        let name = self.documents.iter().rfind(|document| is_imported(document)).map(|document| document.name.clone());
        self.documents[importer].imported.extend(name);
    }

    /// A catalog that the user named is the only one. Otherwise those beside the documents so far count, in order.
    fn look_up(&mut self, folder: &Path, iri: &str) -> Result<Option<PathBuf>, ReadError> {
        let beside = folder.join(CATALOG);
        if self.options.catalog.is_none() && beside.is_file() && !self.catalogs.iter().any(|known| known.path == beside)
        {
            self.catalogs.push(Catalog::read(&beside)?);
        }
        let found = self.catalogs.iter().filter_map(|catalog| catalog.find(iri).transpose());
        let found: Vec<PathBuf> = found.collect::<Result<_, _>>()?;
        Ok(found.iter().find(|path| path.is_file()).or(found.first()).cloned())
    }

    /// The file in `folder` that holds the ontology of this name. One that is named like the IRI needs no search.
    /// Among the others a backup looks just like the original, so those that differ are an error.
    fn find_beside(&mut self, importer: usize, folder: &Path, iri: &str) -> Result<Option<PathBuf>, ReadError> {
        let last = name_of(iri).rsplit(['/', ':']).next().unwrap_or_default();
        let namesake = folder.join(last);
        if may_be_ontology(&namesake)
            && !self.has_seen(&namesake)
            && let Ok(bytes) = std::fs::read(&namesake).and_then(bytes::gunzip)
            && self.holds(folder, &namesake, bytes, iri).unwrap_or(false)
        {
            return Ok(Some(namesake));
        }
        let stem = last.split('.').next().unwrap_or_default();
        let survey = self
            .folders
            .entry(folder.into())
            .or_insert_with(|| Folder::survey(folder, |file, bytes| names_in(file, bytes, self.options).ok()));
        let mut paths = survey.candidates(iri);
        paths.retain(|path| !self.has_seen(path));
        let rank = |path: &PathBuf| (path.file_name() != Some(last.as_ref()), path.file_stem() != Some(stem.as_ref()));
        paths.sort_by_key(|path| (rank(path), path.clone()));

        let (mut holders, mut broken) = (Vec::<(PathBuf, Vec<u8>)>::new(), None);
        for path in paths {
            let Ok(bytes) = std::fs::read(&path).and_then(bytes::gunzip) else { continue };
            let mentions = |text: &str| bytes::decode(&bytes).is_ok_and(|(whole, _)| whole.contains(text));
            let is_namesake = !rank(&path).0;
            if !(is_namesake || mentions(stem)) || holders.iter().any(|(_, other)| *other == bytes) {
                continue;
            }
            match self.holds(folder, &path, bytes.clone(), iri) {
                Ok(true) => holders.push((path, bytes)),
                Err(error) if is_namesake && error.place.is_some() => return Err(without_quotes(error, &path)),
                Err(error) if is_namesake || (error.place.is_some() && (!rank(&path).1 || mentions(iri))) => {
                    broken = broken.or(Some(without_quotes(error, &path)))
                }
                Ok(false) | Err(_) => {}
            }
        }
        let names: Vec<String> = holders.iter().map(|(path, _)| path.display().to_string()).collect();
        let importer = &self.documents[importer].name;
        match &holders[..] {
            [] => return broken.map_or(Ok(None), Err),
            [_] => {}
            [(first, _), (second, _), ..] if rank(first) < rank(second) => {
                self.warnings
                    .push(format!("{importer}: the import <{iri}> is in {}; the first is read", names.join(" and ")));
            }
            _ => {
                let remedy = format!("give the right one as a further input, or list it in {CATALOG}");
                return Err(ReadError::new(
                    importer,
                    format!("the import <{iri}> is in {}; {remedy}", names.join(" and ")),
                ));
            }
        }
        let chosen = holders.swap_remove(0).0;
        if let Some(ReadError { source, .. }) = broken {
            self.warnings.push(format!("{source} mentions <{iri}> too, but has a fault; {} is read", chosen.display()));
        }
        Ok(Some(chosen))
    }

    fn holds(&mut self, folder: &Path, path: &Path, bytes: Vec<u8>, iri: &str) -> Result<bool, ReadError> {
        let names = names_in(path, bytes, self.options)?;
        let holds = names.iter().any(|name| name == name_of(iri));
        if let Some(survey) = self.folders.get_mut(folder) {
            survey.learn(path, names);
        }
        Ok(holds)
    }
}
