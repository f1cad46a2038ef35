//! SNOMED CT as it is distributed: the OWL expression reference set of an RF2 release, and its descriptions.

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use elkhorn_model::{Axiom, Kind, Op, Term};
use foldhash::HashMap;
use rayon::prelude::*;

use super::functional::{BYTES_PER_TERM, Parser};
use super::source::chunk_starts;
use super::{Annotations, Content, Reading, bytes};
use crate::error::{Fault, Parsed, offset_of};
use crate::{ReadError, Unread};

const NAMESPACE: &str = "http://snomed.info/id/";
const AXIOM_REFSET: &str = "733073007";
const FULLY_SPECIFIED_NAME: &str = "900000000000003001";

/// The files of all releases among the inputs, each with its name. They are read together, so that an extension can
/// override its edition.
#[derive(Default)]
pub(crate) struct Releases {
    pub names: Vec<String>,
    refsets: Vec<(String, Vec<u8>)>,
    descriptions: Vec<(String, Vec<u8>)>,
    stated: Vec<(String, Vec<u8>)>,
}

/// The paths whose file name has one of `marks`, from the Snapshot if there is one. An editor's backup, such as
/// `….txt.bak`, is not among them.
fn choose<'p>(paths: &'p [String], marks: &[&str]) -> Vec<&'p str> {
    let file_name = |path: &'p str| path.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    let of_copy = |copy: &str| -> Vec<&str> {
        let fits = |name: String| {
            let is_backup = name.split_once(".txt").is_some_and(|(_, rest)| !["", ".gz"].contains(&rest));
            !name.starts_with(['.', '#', '~'])
                && !is_backup
                && name.contains(copy)
                && marks.iter().any(|mark| name.contains(mark))
        };
        paths.iter().map(String::as_str).filter(|path| fits(file_name(path))).collect()
    };
    ["snapshot", "full", ""].into_iter().map(of_copy).find(|chosen| !chosen.is_empty()).unwrap_or_default()
}

impl Releases {
    fn add_release(
        &mut self,
        name: &str,
        mut paths: Vec<String>,
        annotations: Annotations,
        mut read: impl FnMut(&str) -> std::io::Result<(String, Vec<u8>)>,
    ) -> Result<(), ReadError> {
        paths.sort_unstable();
        let refsets = choose(&paths, &["refset_owl"]);
        if refsets.is_empty() {
            let cause =
                "no OWL axioms here: a SNOMED CT release has them in sct2_sRefset_OWLExpression…, since July 2019";
            return Err(ReadError::new(name, cause));
        }
        let mut read = |path: &str| read(path).map_err(|error| ReadError::new(name, format!("{path}: {error}")));
        for path in refsets {
            self.refsets.push(read(path)?);
        }
        for path in choose(&paths, &["sct2_description_"]).into_iter().filter(|_| annotations != Annotations::None) {
            self.descriptions.push(read(path)?);
        }
        for path in choose(&paths, &["sct2_statedrelationship_"]) {
            self.stated.push(read(path)?);
        }
        self.names.push(name.to_string());
        Ok(())
    }

    pub fn add_zip(&mut self, name: &str, file: impl Read + Seek, annotations: Annotations) -> Result<(), ReadError> {
        let mut zip = zip::ZipArchive::new(file)
            .map_err(|error| ReadError::new(name, format!("cannot open this zip file: {error}")))?;
        let paths = zip.file_names().map(String::from).collect();
        self.add_release(name, paths, annotations, |path| {
            let entry = zip.by_name(path)?;
            let (packed, expected) = (entry.compressed_size(), entry.size());
            Ok((format!("{name}/{path}"), bytes::unpack(entry, |_| packed, expected)?))
        })
    }

    pub fn add_folder(&mut self, folder: &Path, annotations: Annotations) -> Result<(), ReadError> {
        let name = folder.display().to_string();
        let mut paths = Vec::new();
        list_files(folder, 0, &mut paths).map_err(|error| ReadError::new(&name, error))?;
        let paths = paths.iter().map(|path| path.display().to_string()).collect();
        self.add_release(&name, paths, annotations, |path| {
            Ok((path.to_string(), bytes::gunzip(bytes::read_file(Path::new(path))?)?))
        })
    }

    pub fn add_file(&mut self, name: &str, text: &str) {
        let is_descriptions = text.lines().next().is_some_and(|header| header.contains("\tterm\t"));
        let files = if is_descriptions { &mut self.descriptions } else { &mut self.refsets };
        files.push((name.to_string(), text.into()));
        self.names.push(name.to_string());
    }

    pub fn read(&self, reading: &Reading, warnings: &mut Vec<String>) -> Result<Content, ReadError> {
        let mut content = Content::default();
        content.header.iri = Some("http://snomed.info/sct/900000000000207008".into());
        content.header.prefixes.insert("", NAMESPACE);
        let prefixes = content.header.prefixes.clone();
        reading.terms.reserve(self.refsets.iter().map(|(_, bytes)| bytes.len() / BYTES_PER_TERM).sum());
        let axioms = read_rows(&self.refsets, ["refsetId", "owlExpression"], warnings, |rows| {
            let parsed = Parser::new(rows[0].text, 0, &prefixes, reading).in_bulk(|parser, axioms| {
                for row in rows.iter().filter(|row| row.fields[0] == AXIOM_REFSET) {
                    let start = offset_of(row.text, row.fields[1]);
                    let in_file = |fault: Fault| (row.file, Fault::at(start + fault.offset.unwrap_or(0), fault.cause));
                    // A spreadsheet puts quotes around a cell that has some.
                    let axiom = match row.fields[1].strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
                        Some(quoted) => {
                            let text = quoted.replace("\"\"", "\"");
                            Parser::new(&text, 0, &prefixes, reading).lone_axiom(&text)
                        }
                        None => parser.lone_axiom(row.fields[1]),
                    };
                    axioms.extend(axiom.map_err(in_file)?);
                }
                Ok(())
            });
            parsed.map(|(axioms, ())| axioms)
        })?;
        if axioms.iter().all(Vec::is_empty) {
            let cause = format!("no OWL axioms here: reference set {AXIOM_REFSET} has no active row");
            return Err(ReadError::new(self.names.join(", "), cause));
        }
        content.batches = axioms;
        let terms = reading.terms;
        let label = |[_, concept, language, term]: [&str; 4]| {
            let subject = terms.name(Kind::Iri, &[NAMESPACE, concept].concat());
            Axiom::new(Op::AnnotationAssertion, &[Term::LABEL, subject, terms.tagged(term, language)])
        };
        let columns = ["typeId", "conceptId", "languageCode", "term"];
        content.batches.extend(read_rows(&self.descriptions, columns, warnings, |rows| {
            Ok(rows.iter().map(|row| row.fields).filter(|row| row[0] == FULLY_SPECIFIED_NAME).map(label).collect())
        })?);
        let unread = |[source, attribute, value]: [&str; 3]| Unread {
            kind: "RF2 stated relationship",
            reason: "only the OWL expression reference set is read",
            text: format!("{source} {attribute} {value}"),
        };
        let stated = read_rows(&self.stated, ["sourceId", "typeId", "destinationId"], warnings, |rows| {
            Ok(rows.iter().map(|row| unread(row.fields)).collect())
        })?;
        content.unread = stated.concat();
        Ok(content)
    }
}

fn list_files(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if !path.is_dir() {
            files.push(path);
        } else if depth < 6 {
            // Links can form a cycle, and no release nests deeper.
            list_files(&path, depth + 1, files)?;
        }
    }
    Ok(())
}

struct Row<'a, const N: usize> {
    file: usize,
    /// The whole file.
    text: &'a str,
    id: &'a str,
    time: u32,
    active: bool,
    fields: [&'a str; N],
}

/// Gives `translate` the active rows that are the latest of their id, in batches.
fn read_rows<const N: usize, T: Send>(
    files: &[(String, Vec<u8>)],
    columns: [&str; N],
    warnings: &mut Vec<String>,
    translate: impl Fn(&[&Row<N>]) -> Result<Vec<T>, (usize, Fault)> + Sync,
) -> Result<Vec<Vec<T>>, ReadError> {
    let mut texts = Vec::new();
    for (name, bytes) in files {
        let (text, warning) = bytes::decode(bytes).map_err(|cause| ReadError::new(name, cause))?;
        warnings.extend(warning.map(|warning| format!("{name}: {warning}")));
        texts.push(text);
    }
    let locate = |(file, fault): (usize, Fault)| fault.locate(&files[file].0, &texts[file]);
    let mut batches = Vec::new();
    for (file, text) in texts.iter().enumerate() {
        batches.extend(parse_rows(file, text, columns).map_err(|fault| locate((file, fault)))?);
    }
    // Of two rows with the same time, that of the later input wins.
    let mut latest = HashMap::<&str, &Row<N>>::default();
    latest.reserve(batches.iter().map(Vec::len).sum());
    let mut superseded = foldhash::HashSet::default();
    for row in batches.iter().flatten() {
        let best = latest.entry(row.id).or_insert(row);
        if !std::ptr::eq(*best, row) {
            let loser = if row.time >= best.time { std::mem::replace(best, row) } else { row };
            superseded.insert(loser.id.as_ptr().addr());
        }
    }
    let of_batch = |rows: &Vec<Row<N>>| {
        let rows: Vec<&Row<N>> =
            rows.iter().filter(|row| row.active && !superseded.contains(&row.id.as_ptr().addr())).collect();
        if rows.is_empty() { Ok(Vec::new()) } else { translate(&rows) }
    };
    batches
        .par_iter()
        .with_max_len(1)
        .map(of_batch)
        .collect::<Vec<_>>()
        .into_iter()
        .collect::<Result<_, _>>()
        .map_err(locate)
}

fn parse_rows<'a, const N: usize>(file: usize, text: &'a str, columns: [&str; N]) -> Parsed<Vec<Vec<Row<'a, N>>>> {
    let header = text.trim_start().lines().next().unwrap_or_default();
    let names: Vec<&str> = header.split('\t').map(str::trim).collect();
    let mut positions = [0; N];
    for (position, column) in positions.iter_mut().zip(columns) {
        let missing = || Fault::at(0, format!("no column {column}; the OWL axioms are in sct2_sRefset_OWLExpression…"));
        *position = names.iter().position(|&name| name == column).filter(|&at| at > 2).ok_or_else(missing)?;
    }
    let parse_chunk = |range: &[usize]| {
        let (mut rows, mut cells) = (Vec::new(), Vec::new());
        for line in text[range[0]..range[1]].lines().filter(|line| !line.trim().is_empty()) {
            cells.clear();
            cells.extend(line.splitn(names.len(), '\t').map(str::trim));
            let fault = |cause: String| Fault::at_part(text, line, cause);
            if cells.len() < names.len() {
                return Err(fault(format!(
                    "this row has {} columns of {}; is the file cut short?",
                    cells.len(),
                    names.len()
                )));
            }
            // A row that is not published yet has no time, and is the latest.
            let time = if cells[1].is_empty() { Ok(u32::MAX) } else { cells[1].parse() };
            let time = time.map_err(|_| fault("the effectiveTime of this row is not a date like 20260131".into()))?;
            if !["0", "1"].contains(&cells[2]) {
                return Err(fault("the column \"active\" of this row is neither 0 nor 1".into()));
            }
            rows.push(Row {
                file,
                text,
                id: cells[0],
                time,
                active: cells[2] == "1",
                fields: positions.map(|at| cells[at]),
            });
        }
        Ok(rows)
    };
    let starts = chunk_starts(text, offset_of(text, header) + header.len(), |_: &[u8]| true);
    starts.par_windows(2).with_max_len(1).map(parse_chunk).collect::<Vec<_>>().into_iter().collect()
}
