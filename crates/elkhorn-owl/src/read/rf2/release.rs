//! All packages of a release, read together, so that an extension can override its edition.

use std::io::Read;
use std::sync::Arc;

use elkhorn_model::{Axiom, Terms};
use foldhash::{HashMap, HashSet};

use super::authoring::{Authoring, Concepts, Definition};
use super::package::{Package, Table};
use super::relationships::{self, Relationship};
use super::stated::{self, Grouping};
use super::table::{Files, Row};
use super::{NAMESPACE, Sctid, descriptions};
use crate::error::{Fault, Parsed, offset_of};
use crate::read::functional::{BYTES_PER_TERM, Parser};
use crate::read::{Annotations, Content, Input, Reading, bytes};
use crate::{Document, Ontology, Prefixes, ReadError};

const AXIOM_REFSET: &str = "733073007";
const ONTOLOGY_REFSET: &str = "762103008";
const ONTOLOGY_HEADER: &str = "734147008";
const INTERNATIONAL_EDITION: &str = "http://snomed.info/sct/900000000000207008";
/// What early axioms call the attribute of a group.
const OLD_ROLE_GROUP: &str = ":roleGroup";
const AXIOM_COLUMNS: [&str; 3] = ["refsetId", "referencedComponentId", "owlExpression"];

#[derive(Default)]
pub struct Release {
    pub(crate) packages: Vec<Package>,
}

/// The axioms of some rows.
#[derive(Default)]
struct Batch {
    axioms: Vec<Axiom>,
    /// The concept of each.
    concepts: Vec<Sctid>,
    date: Option<u32>,
    /// The IRIs that rows give the ontology, each with the date of its row.
    headers: Vec<(u32, String)>,
}

fn open(input: &Input) -> Result<Package, ReadError> {
    let (name, mut content) = (input.name(), Vec::new());
    let failed = |error| ReadError::new(&name, error);
    match input {
        Input::File(path) if path.is_dir() => return Package::folder(path),
        Input::File(path) => {
            let mut file = std::fs::File::open(path).map_err(failed)?;
            file.by_ref().take(4).read_to_end(&mut content).map_err(failed)?;
            if bytes::is_zip(&content) && path.is_file() {
                return Package::zip_file(path);
            }
            file.read_to_end(&mut content).map_err(failed)?;
        }
        Input::StandardInput => _ = std::io::stdin().read_to_end(&mut content).map_err(failed)?,
        Input::Bytes(_, bytes) => content.clone_from(bytes),
    }
    if bytes::is_zip(&content) {
        return Package::zip_bytes(&name, content);
    }
    match bytes::decode(&content) {
        Ok((text, _)) if text.starts_with("id\teffectiveTime\t") => Ok(Package::single(&name, &text)),
        _ => Err(ReadError::new(name, "this is no SNOMED CT release; give a zip or a folder of RF2 files")),
    }
}

fn parse_axioms(rows: &[Row<3>], prefixes: &Prefixes, reading: &Reading, concepts: &Concepts) -> Parsed<Batch> {
    let Some(first) = rows.first() else { return Ok(Batch::default()) };
    let mut owners = Vec::new();
    let (axioms, ()) = Parser::new(first.text, 0, prefixes, reading).in_bulk(|parser, axioms| {
        for row in rows.iter().filter(|row| row.active && row.fields[0] == AXIOM_REFSET) {
            let (concept, cell) = (row.sctid(row.fields[1], AXIOM_COLUMNS[1])?, row.fields[2]);
            if concepts.is_inactive(concept) {
                continue;
            }
            // A spreadsheet puts quotes around a cell that has some.
            let unquoted =
                cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map(|text| text.replace("\"\"", "\""));
            let renamed =
                || unquoted.as_deref().unwrap_or(cell).replace(OLD_ROLE_GROUP, &format!(":{}", Sctid::ROLE_GROUP));
            let axiom = if unquoted.is_some() || cell.contains(OLD_ROLE_GROUP) {
                let text = renamed();
                Parser::new(&text, 0, prefixes, reading).lone_axiom(&text)
            } else {
                parser.lone_axiom(cell)
            };
            let in_file = |fault: Fault| Fault::at(offset_of(row.text, cell) + fault.offset.unwrap_or(0), fault.cause);
            if let Some(axiom) = axiom.map_err(in_file)? {
                axioms.push(axiom);
                owners.push(concept);
            }
        }
        Ok(())
    })?;
    let header = |row: &Row<3>| {
        let [ONTOLOGY_REFSET, ONTOLOGY_HEADER, cell] = row.fields else { return None };
        let iri = cell.strip_prefix("Ontology(<")?.split_once('>')?.0;
        row.active.then(|| (row.time.unwrap_or(u32::MAX), iri.to_string()))
    };
    let headers = rows.iter().filter_map(header).collect();
    Ok(Batch { axioms, concepts: owners, date: rows.iter().filter_map(|row| row.time).max(), headers })
}

impl Release {
    /// Finds the files, and reads none of them yet. A row of `delta` wins whatever its date.
    pub fn open(snapshots: &[Input], delta: Option<&Input>) -> Result<Release, ReadError> {
        let mut release = Release { packages: snapshots.iter().map(open).collect::<Result<_, _>>()? };
        for (table, file) in [(Table::Concepts, "sct2_Concept"), (Table::Relationships, "sct2_Relationship")] {
            if release.packages.iter().all(|package| package.paths_of(table).is_empty()) {
                let cause = format!("there is no {file} file; a release needs one, if only with its header");
                return Err(ReadError::new(release.name(), cause));
            }
        }
        if let Some(delta) = delta {
            release.add_delta(delta)?;
        }
        Ok(release)
    }

    pub(crate) fn add_delta(&mut self, delta: &Input) -> Result<(), ReadError> {
        let mut package = open(delta)?;
        package.is_delta = true;
        self.packages.push(package);
        Ok(())
    }

    pub fn name(&self) -> String {
        self.packages.iter().map(|package| package.name.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// The axioms, without labels.
    pub fn load(&self) -> Result<(Ontology, Authoring), ReadError> {
        let terms = Arc::new(Terms::default());
        // Annotation axioms give annotation attributes their parents.
        let reading = Reading { terms: &terms, annotations: Annotations::All, base: None, path: None, scope: 0 };
        let (content, authoring) = self.read_axioms(&reading, true)?;
        let axioms = content.batches.concat();
        let (header, unread) = (content.header, content.unread);
        let document = Document { name: self.name(), header, axioms: 0..axioms.len(), unread, ..Document::empty() };
        Ok((Ontology { terms, axioms, documents: vec![document], warnings: content.warnings }, authoring))
    }

    /// The axioms, and the descriptions as annotations if those are wanted.
    pub(crate) fn read(&self, reading: &Reading) -> Result<Content, ReadError> {
        let (axioms, labels) =
            rayon::join(|| self.read_axioms(reading, false), || descriptions::annotations(&self.packages, reading));
        let ((mut content, _), (labels, warnings)) = (axioms?, labels?);
        content.batches.extend(labels);
        content.warnings.extend(warnings);
        Ok(content)
    }

    fn read_axioms(&self, reading: &Reading, wants_definitions: bool) -> Result<(Content, Authoring), ReadError> {
        let packages = &self.packages[..];
        let (files, (concepts, rows)) = rayon::join(
            || Files::read(packages, Table::Axioms),
            || rayon::join(|| Concepts::read(packages), || relationships::stated(packages)),
        );
        let (files, concepts, rows) = (files?, concepts?, rows?);
        let mut content = Content { warnings: files.warnings().collect(), ..Content::default() };
        if packages.iter().all(Package::has_only_changes) {
            content.warnings.push(
                "there are only Delta files here, so all that did not change is missing; give the Snapshot too".into(),
            );
        }
        content.header.prefixes.insert("", NAMESPACE);
        reading.terms.reserve(files.length() / BYTES_PER_TERM);
        let batches =
            files.rows(AXIOM_COLUMNS, |rows| parse_axioms(rows, &content.header.prefixes, reading, &concepts))?;

        // An extension's own header is the later one.
        let header = batches.iter().flat_map(|batch| &batch.headers).max();
        content.header.iri = Some(header.map_or(INTERNATIONAL_EDITION, |(_, iri)| iri).into());
        let dates = batches.iter().map(|batch| batch.date).chain(packages.iter().map(Package::date));
        let mut authoring =
            Authoring { date: dates.max().flatten().max(concepts.date), concepts, definitions: Vec::new() };
        for Batch { axioms, concepts, .. } in batches {
            if wants_definitions {
                let pairs = concepts.into_iter().zip(axioms.iter().cloned());
                authoring.definitions.extend(pairs.map(|(concept, axiom)| Definition { concept, axiom }));
            }
            content.batches.push(axioms);
        }
        if !rows.is_empty() {
            let axioms: Vec<&[Axiom]> = content.all_batches().collect();
            let stated = stated::translate(reading.terms, &rows, &axioms, &authoring.concepts, &self.grouping()?);
            authoring.definitions.extend(stated.definitions);
            content.batches.push(stated.axioms);
            content.unread = stated.unread;
        }
        if content.all_batches().all(<[Axiom]>::is_empty) {
            let cause = "no OWL axioms here: no active concept has a row in sct2_sRefset_OWLExpression…, or a stated \
                         relationship";
            return Err(ReadError::new(self.name(), cause));
        }
        Ok((content, authoring))
    }

    pub fn grouping(&self) -> Result<Grouping, ReadError> {
        Grouping::read(&self.packages)
    }

    /// The previous inferred rows, active or not, sorted by source.
    pub fn inferred(&self) -> Result<Vec<Relationship>, ReadError> {
        relationships::inferred(&self.packages)
    }

    /// The fully specified names of some concepts, in English if there is one.
    pub fn terms(&self, concepts: &HashSet<Sctid>) -> Result<HashMap<Sctid, String>, ReadError> {
        if concepts.is_empty() {
            return Ok(HashMap::default());
        }
        descriptions::names(&self.packages, concepts)
    }
}
