//! Finds the files of one package, which is a zip, a folder or a single file. They are read only when asked for.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

use zip::ZipArchive;

use crate::ReadError;
use crate::read::bytes;

/// Links can form a cycle, and no release nests deeper.
const MOST_FOLDER_LEVELS: usize = 6;

/// The kinds of files that we read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Table {
    Axioms,
    Concepts,
    Descriptions,
    Stated,
    Relationships,
    ConcreteValues,
    AttributeDomains,
    Languages,
    TextDefinitions,
}

/// Each table, with parts of its file's name in lower case and a column that tells it from those before.
const TABLES: [(Table, &str, &str); 9] = [
    (Table::Axioms, "refset_*owl", "owlExpression"),
    (Table::Concepts, "2_concept_", "definitionStatusId"),
    (Table::Descriptions, "2_description_", "term"),
    (Table::TextDefinitions, "2_textdefinition_", "term"),
    (Table::Stated, "2_statedrelationship_", "destinationId"),
    (Table::Relationships, "2_relationship_", "destinationId"),
    (Table::ConcreteValues, "2_relationshipconcretevalues_", "value"),
    (Table::AttributeDomains, "refset_*mrcmattributedomain", "grouped"),
    (Table::Languages, "_crefset_*language", "acceptabilityId"),
];

enum Store {
    ZipFile(std::path::PathBuf),
    ZipBytes(Vec<u8>),
    Folder,
    Single(Table, Vec<u8>),
}

pub(crate) struct Package {
    pub name: String,
    /// Its rows win whatever their date.
    pub is_delta: bool,
    store: Store,
    /// Sorted.
    paths: Vec<String>,
}

fn file_name(path: &str) -> String {
    path.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase()
}

/// A `*` in the mark stands for any text, such as an extension's name. It does not span a `_`.
fn has_mark(name: &str, mark: &str) -> bool {
    let (first, second) = mark.split_once('*').unwrap_or((mark, ""));
    name.split_once(first).is_some_and(|(_, rest)| rest.split('_').next().is_some_and(|part| part.contains(second)))
}

/// Such as an editor's `….txt.bak`.
fn is_backup(name: &str) -> bool {
    name.starts_with(['.', '#', '~']) || name.split_once(".txt").is_some_and(|(_, rest)| !["", ".gz"].contains(&rest))
}

impl Package {
    fn new(name: &str, store: Store, mut paths: Vec<String>) -> Result<Package, ReadError> {
        paths.sort_unstable();
        let package = Package { name: name.into(), is_delta: false, store, paths };
        if TABLES.iter().all(|&(table, ..)| package.paths_of(table).is_empty()) {
            let cause = "no OWL axioms here, nor any other file of a SNOMED CT release, such as sct2_Concept_Snapshot…";
            return Err(ReadError::new(name, cause));
        }
        Ok(package)
    }

    pub fn zip_file(path: &Path) -> Result<Package, ReadError> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| ReadError::new(&name, error))?;
        Package::new(&name, Store::ZipFile(path.into()), entries(&name, file)?)
    }

    pub fn zip_bytes(name: &str, bytes: Vec<u8>) -> Result<Package, ReadError> {
        let paths = entries(name, Cursor::new(&bytes))?;
        Package::new(name, Store::ZipBytes(bytes), paths)
    }

    pub fn folder(folder: &Path) -> Result<Package, ReadError> {
        let (name, mut paths) = (folder.display().to_string(), Vec::new());
        list_files(folder, 0, &mut paths).map_err(|error| ReadError::new(&name, error))?;
        Package::new(&name, Store::Folder, paths)
    }

    /// The table is told from the name, or else from the header.
    pub fn single(name: &str, text: &str) -> Package {
        let header: Vec<&str> = text.trim_start().lines().next().unwrap_or_default().split('\t').collect();
        let by_name = TABLES.iter().find(|(_, mark, _)| has_mark(&file_name(name), mark));
        let found = by_name.or_else(|| TABLES.iter().find(|(.., column)| header.contains(column)));
        let store = Store::Single(found.map_or(Table::Axioms, |&(table, ..)| table), text.into());
        Package { name: name.into(), is_delta: false, store, paths: vec![name.into()] }
    }

    /// From the Snapshot if there is one, and else from the Full copy. A delta prefers its Delta.
    pub(super) fn paths_of(&self, table: Table) -> Vec<&str> {
        if let Store::Single(own, _) = self.store {
            return self.paths.iter().map(String::as_str).filter(|_| own == table).collect();
        }
        let mark = TABLES.iter().find(|&&(other, ..)| other == table).map_or("", |&(_, mark, _)| mark);
        let of_copy = |copy: &&str| -> Vec<&str> {
            let fits = |name: String| !is_backup(&name) && name.contains(copy) && has_mark(&name, mark);
            self.paths.iter().map(String::as_str).filter(|path| fits(file_name(path))).collect()
        };
        let copies = &["delta", "snapshot", "full", ""][usize::from(!self.is_delta)..];
        copies.iter().map(of_copy).find(|chosen| !chosen.is_empty()).unwrap_or_default()
    }

    /// Whether it holds only the changes since some release, by the names of its files.
    pub(super) fn has_only_changes(&self) -> bool {
        let paths = [Table::Axioms, Table::Concepts, Table::Stated].map(|table| self.paths_of(table)).concat();
        !paths.is_empty() && paths.iter().all(|path| file_name(path).contains("delta"))
    }

    /// The latest date at the end of a file's name.
    pub(super) fn date(&self) -> Option<u32> {
        let date = |path: &&str| {
            let digits = path.split_once(".txt")?.0.rsplit('_').next()?;
            digits.parse().ok().filter(|_| digits.len() == 8)
        };
        [Table::Axioms, Table::Concepts].map(|table| self.paths_of(table)).concat().iter().filter_map(date).max()
    }

    /// The name of a file for messages, and its content.
    pub(super) fn read(&self, path: &str) -> Result<(String, Vec<u8>), ReadError> {
        let in_zip = format!("{}/{path}", self.name);
        let (name, content) = match &self.store {
            Store::ZipFile(zip) => (in_zip, File::open(zip).and_then(|file| unpack(file, path))),
            Store::ZipBytes(bytes) => (in_zip, unpack(Cursor::new(bytes), path)),
            Store::Folder => (path.into(), std::fs::read(Path::new(path)).and_then(bytes::gunzip)),
            Store::Single(_, bytes) => (path.into(), Ok(bytes.clone())),
        };
        match content {
            Ok(content) => Ok((name, content)),
            Err(error) => Err(ReadError::new(name, error)),
        }
    }
}

fn entries(name: &str, zip: impl Read + Seek) -> Result<Vec<String>, ReadError> {
    let zip =
        ZipArchive::new(zip).map_err(|error| ReadError::new(name, format!("cannot open this zip file: {error}")))?;
    Ok(zip.file_names().map(String::from).collect())
}

fn unpack(zip: impl Read + Seek, path: &str) -> io::Result<Vec<u8>> {
    let mut zip = ZipArchive::new(zip)?;
    let entry = zip.by_name(path)?;
    let (packed, expected) = (entry.compressed_size(), entry.size());
    bytes::unpack(entry, |_| packed, expected)
}

fn list_files(folder: &Path, depth: usize, files: &mut Vec<String>) -> io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if !path.is_dir() {
            files.push(path.display().to_string());
        } else if depth < MOST_FOLDER_LEVELS {
            list_files(&path, depth + 1, files)?;
        }
    }
    Ok(())
}
