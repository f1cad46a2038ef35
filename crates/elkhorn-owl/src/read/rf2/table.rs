//! The rows of one table, across all packages. Of the rows with one id, only the latest counts.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::HashSet;
use rayon::prelude::*;

use super::Sctid;
use super::package::{Package, Table};
use crate::ReadError;
use crate::error::{Fault, Parsed, offset_of, quoted};
use crate::read::bytes;
use crate::read::source::chunk_starts;

/// The time of a row that has none yet. It is later than any other.
const UNPUBLISHED: u32 = u32::MAX;

/// The files of a table, in the order of their packages.
pub(super) struct Files(Vec<File>);

struct File {
    name: String,
    text: String,
    warning: Option<String>,
    package: usize,
    is_delta: bool,
}

/// A row in force, active or not.
pub(super) struct Row<'a, const N: usize> {
    /// The whole file.
    pub text: &'a str,
    pub id: &'a str,
    pub time: Option<u32>,
    pub active: bool,
    pub module: &'a str,
    pub fields: [&'a str; N],
}

impl<const N: usize> Row<'_, N> {
    /// `cell` is one of the row's, and `column` its name.
    #[inline]
    pub fn sctid(&self, cell: &str, column: &str) -> Parsed<Sctid> {
        Sctid::parse(cell).ok_or_else(|| self.fault(cell, column, "a SNOMED CT identifier"))
    }

    #[cold]
    pub fn fault(&self, cell: &str, column: &str, expected: &str) -> Fault {
        Fault::at_part(self.text, cell, format!("the {column} of this row is {}, not {expected}", quoted(cell)))
    }
}

/// What deciding between the rows of one id needs.
#[derive(Clone, Copy)]
struct Version<'a> {
    hash: u64,
    line: &'a str,
    time: u32,
    file: u32,
}

impl Version<'_> {
    fn id(&self) -> &str {
        self.line.split('\t').next().unwrap_or_default().trim()
    }
}

/// Some lines of one file.
struct Chunk<'a, const N: usize> {
    file: usize,
    lines: &'a str,
    column_count: usize,
    positions: [usize; N],
}

impl<'a, const N: usize> Chunk<'a, N> {
    fn lines(&self) -> impl Iterator<Item = &'a str> {
        self.lines.lines().filter(|line| !line.trim_start().is_empty())
    }
}

fn parse_time(cell: &str) -> Option<u32> {
    if cell.is_empty() { Some(UNPUBLISHED) } else { cell.parse().ok().filter(|_| cell.len() == 8) }
}

/// An editor may drop the last line end, so that alone shows nothing. A row ends with one of a few metadata concepts.
fn is_cut_in_last_id(text: &str) -> bool {
    const METADATA: &str = "900000000000";
    const METADATA_DIGITS: usize = 18;
    let Some((earlier, row)) = text.rsplit_once('\n').filter(|(_, row)| row.contains('\t')) else { return false };
    let last_cell = |row| str::rsplit(row, '\t').next().unwrap_or_default().trim();
    let id = last_cell(row);
    let is_short_metadata = id.len() < METADATA_DIGITS && (id.starts_with(METADATA) || METADATA.starts_with(id));
    is_short_metadata || earlier.lines().map(last_cell).any(|other| other.len() > id.len() && other.starts_with(id))
}

impl Files {
    /// The files are unpacked in parallel.
    pub fn read(packages: &[Package], table: Table) -> Result<Files, ReadError> {
        let paths = |(number, package)| Package::paths_of(package, table).into_iter().map(move |path| (number, path));
        let read = |(package, path): (usize, &str)| {
            let (name, bytes) = packages[package].read(path)?;
            let (text, warning) = bytes::decode(&bytes).map_err(|cause| ReadError::new(&name, cause))?;
            let warning = warning.map(|warning| format!("{name}: {warning}"));
            let text = match text {
                Cow::Borrowed(text) if text.len() == bytes.len() => String::from_utf8(bytes).unwrap_or_default(),
                text => text.into_owned(),
            };
            Ok(File { name, text, warning, package, is_delta: packages[package].is_delta })
        };
        let paths: Vec<(usize, &str)> = packages.iter().enumerate().flat_map(paths).collect();
        paths.into_par_iter().map(read).collect::<Vec<_>>().into_iter().collect::<Result<_, _>>().map(Files)
    }

    pub fn length(&self) -> usize {
        self.0.iter().map(|file| file.text.len()).sum()
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.0.iter().filter_map(|file| file.warning.clone())
    }

    /// Gives `translate` the rows in force, in batches that each come from one file.
    pub fn rows<'a, const N: usize, T: Send>(
        &'a self,
        columns: [&str; N],
        translate: impl Fn(&[Row<'a, N>]) -> Parsed<T> + Sync,
    ) -> Result<Vec<T>, ReadError> {
        let mut chunks = Vec::new();
        for file in 0..self.0.len() {
            chunks.extend(self.chunks(file, columns).map_err(|fault| self.locate(file, fault))?);
        }
        let superseded = self.superseded(&chunks)?;
        let of_chunk = |chunk: &Chunk<'a, N>| {
            let (mut rows, mut cells) = (Vec::new(), Vec::new());
            for line in chunk.lines() {
                let row = self.row(chunk, line, &mut cells)?;
                if !superseded.contains(&line.as_ptr().addr()) {
                    rows.push(row);
                }
            }
            translate(&rows)
        };
        let located = |chunk: &Chunk<'a, N>| of_chunk(chunk).map_err(|fault| self.locate(chunk.file, fault));
        // Collected first, so that the error is that of the first bad row.
        chunks.par_iter().with_max_len(1).map(located).collect::<Vec<_>>().into_iter().collect()
    }

    fn locate(&self, file: usize, fault: Fault) -> ReadError {
        fault.locate(&self.0[file].name, &self.0[file].text)
    }

    fn chunks<const N: usize>(&self, file: usize, columns: [&str; N]) -> Parsed<Vec<Chunk<'_, N>>> {
        let text = self.0[file].text.as_str();
        let header = text.trim_start().lines().next().ok_or_else(|| Fault::anywhere("the file is empty"))?;
        let names: Vec<&str> = header.trim_end().split('\t').map(str::trim).collect();
        let mut positions = [0; N];
        for (position, column) in positions.iter_mut().zip(columns) {
            let found = names.iter().position(|&name| name == column).filter(|&at| at > 3);
            *position = found.ok_or_else(|| Fault::at(0, format!("the header has no column {column}")))?;
        }
        if names.last().is_some_and(|name| name.ends_with("Id")) && is_cut_in_last_id(text) {
            return Err(Fault::at(text.len(), "the last identifier of this row is too short; is the file cut short?"));
        }
        let starts = chunk_starts(text, offset_of(text, header) + header.len(), |_: &[u8]| true);
        let chunk =
            |range: &[usize]| Chunk { file, lines: &text[range[0]..range[1]], column_count: names.len(), positions };
        Ok(starts.windows(2).map(chunk).collect())
    }

    /// `cells` is scratch space.
    #[inline]
    fn row<'a, const N: usize>(
        &'a self,
        chunk: &Chunk<N>,
        line: &'a str,
        cells: &mut Vec<&'a str>,
    ) -> Parsed<Row<'a, N>> {
        let (text, mut start) = (self.0[chunk.file].text.as_str(), 0);
        cells.clear();
        // The last cell may have tabs of its own.
        for tab in memchr::memchr_iter(b'\t', line.as_bytes()).take(chunk.column_count - 1) {
            cells.push(line[start..tab].trim_ascii());
            start = tab + 1;
        }
        cells.push(line[start..].trim_ascii());
        let fault = |cause: &str| Fault::at_part(text, line, cause);
        if cells.len() < chunk.column_count {
            let (found, expected) = (cells.len(), chunk.column_count);
            return Err(fault(&format!("this row has {found} columns of {expected}; is the file cut short?")));
        }
        let time =
            parse_time(cells[1]).ok_or_else(|| fault("the effectiveTime of this row is not a date like 20260131"))?;
        if !["0", "1"].contains(&cells[2]) {
            return Err(fault("the column \"active\" of this row is neither 0 nor 1"));
        }
        Ok(Row {
            text,
            id: cells[0],
            time: (time != UNPUBLISHED).then_some(time),
            active: cells[2] == "1",
            module: cells[3],
            fields: chunk.positions.map(|at| cells[at]),
        })
    }

    /// The addresses of the lines that another row replaces. A row without an id is new, and replaces none.
    fn superseded<const N: usize>(&self, chunks: &[Chunk<N>]) -> Result<HashSet<usize>, ReadError> {
        let hasher = foldhash::fast::RandomState::default();
        let versions = |chunk: &Chunk<N>| -> Vec<u64> {
            let ids = chunk.lines().map(|line| line.split('\t').next().unwrap_or_default().trim());
            ids.filter(|id| !id.is_empty()).map(|id| hasher.hash_one(id)).collect()
        };
        // Most ids come once. Their hashes show that, without moving the rows.
        let mut hashes: Vec<u64> = chunks.par_iter().flat_map_iter(versions).collect();
        hashes.par_sort_unstable();
        let repeated: HashSet<u64> = hashes.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
        if repeated.is_empty() {
            return Ok(HashSet::default());
        }
        let version = |file: usize, line| {
            let mut cells = str::split(line, '\t').map(str::trim);
            let hash = hasher.hash_one(cells.next().filter(|id| !id.is_empty())?);
            let time = parse_time(cells.next().filter(|_| repeated.contains(&hash))?)?;
            Some(Version { hash, line, time, file: file as u32 })
        };
        let mut rivals: Vec<Version> = chunks
            .par_iter()
            .flat_map_iter(|chunk| chunk.lines().filter_map(|line| version(chunk.file, line)))
            .collect();
        // Of two rows with the same time, that of the later package wins.
        let age = |version: &Version| {
            let file = &self.0[version.file as usize];
            (file.is_delta, version.time, file.package)
        };
        rivals.par_sort_by(|a, b| a.hash.cmp(&b.hash).then_with(|| (a.id(), age(a)).cmp(&(b.id(), age(b)))));
        let mut superseded = HashSet::default();
        for pair in rivals.windows(2).filter(|pair| pair[0].hash == pair[1].hash && pair[0].id() == pair[1].id()) {
            let (older, newer) = (pair[0], pair[1]);
            if age(&older) == age(&newer) && older.file != newer.file && older.line.trim() != newer.line.trim() {
                let (other, file) = (&self.0[older.file as usize].name, newer.file as usize);
                let cause = format!("{other} has another row with this id and time; is one file a stale copy?");
                return Err(self.locate(file, Fault::at_part(&self.0[file].text, newer.line, cause)));
            }
            superseded.insert(older.line.as_ptr().addr());
        }
        Ok(superseded)
    }
}
