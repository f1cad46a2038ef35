//! Which ontologies the files of a folder hold, so that many imports need only one look at each file.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::bytes;
use crate::Header;

const EXTENSIONS: [&str; 10] = ["owl", "ofn", "owx", "omn", "obo", "ttl", "nt", "rdf", "xml", "gz"];
/// A larger file is parsed only once an import gives a reason to.
const SMALL: u64 = 64 << 10;

/// An IRI, as far as it tells ontologies apart.
pub fn name_of(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

pub fn names_of(header: &Header) -> impl Iterator<Item = String> {
    header.iri.iter().chain(&header.version).map(|iri| name_of(iri).to_string())
}

pub fn may_be_ontology(path: &Path) -> bool {
    let is_known = |extension: &std::ffi::OsStr| EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known));
    path.extension().is_none_or(is_known) && path.is_file()
}

#[derive(Default)]
pub struct Folder {
    holders: HashMap<String, Vec<PathBuf>>,
    /// Large or broken.
    unknown: Vec<PathBuf>,
}

impl Folder {
    /// `names_in` reads the names of the ontologies in a file.
    pub fn survey(path: &Path, names_in: impl Fn(&Path, Vec<u8>) -> Option<Vec<String>>) -> Folder {
        let listing = std::fs::read_dir(if path.as_os_str().is_empty() { Path::new(".") } else { path });
        let files = listing.into_iter().flatten().flatten().map(|entry| path.join(entry.file_name()));
        let mut folder = Folder::default();
        for file in files.filter(|file| may_be_ontology(file)) {
            let is_small = file.metadata().is_ok_and(|metadata| metadata.len() <= SMALL);
            let bytes = is_small.then(|| std::fs::read(&file).and_then(bytes::gunzip).ok()).flatten();
            match bytes.and_then(|bytes| names_in(&file, bytes)) {
                Some(names) => folder.add(&file, names),
                None => folder.unknown.push(file),
            }
        }
        folder
    }

    fn add(&mut self, file: &Path, names: Vec<String>) {
        names.into_iter().for_each(|name| self.holders.entry(name).or_default().push(file.into()));
    }

    /// Notes what a large file has turned out to hold.
    pub fn learn(&mut self, file: &Path, names: Vec<String>) {
        if let Some(at) = self.unknown.iter().position(|other| other == file) {
            self.unknown.swap_remove(at);
            self.add(file, names);
        }
    }

    /// The files that hold this ontology, or may.
    pub fn candidates(&self, iri: &str) -> Vec<PathBuf> {
        self.holders.get(name_of(iri)).into_iter().flatten().chain(&self.unknown).cloned().collect()
    }
}
