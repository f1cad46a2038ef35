//! The text of a document, cut into chunks that are parsed in parallel.
//!
//! A cut is a guess: a line that looks like the start of an item may lie inside a literal. But a chunk that starts
//! at an item, and parses without a fault, also ends at one. So the chunks are accepted in order, and one with a fault
//! is parsed again together with those after it.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::ops::Range;

use rayon::prelude::*;

use super::bytes::most_unpacked;
use crate::error::{Fault, Parsed};

const CHUNK: usize = 128 << 10;
/// How much of a file is searched for its prologue.
const HEAD: usize = 512 << 10;
/// The start of an item is usually this near.
const PROBE: usize = 4 << 10;

/// Whether a line starts an item, judged by its first few bytes.
pub(crate) trait StartsItem: Fn(&[u8]) -> bool + Sync {}

impl<F: Fn(&[u8]) -> bool + Sync> StartsItem for F {}

/// Whole items, unless a cut was wrong. The offsets of its faults count from its own start.
#[derive(Clone, Copy)]
pub(crate) struct Chunk<'t> {
    pub text: &'t str,
    /// Its offset in the document.
    pub start: usize,
    pub is_last: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Text(&'a str),
    /// It is never in memory as a whole. After a fault, read it as text to learn the true cause.
    File(&'a LargeFile),
}

/// A file of several chunks, plain or packed with gzip, that starts as UTF-8.
pub(crate) struct LargeFile {
    file: File,
    length: usize,
    pub is_packed: bool,
    head: String,
}

fn next_start(bytes: &[u8], after: usize, starts_item: &impl StartsItem) -> Option<usize> {
    let mut lines = memchr::memchr_iter(b'\n', bytes.get(after..)?).map(|end| after + end + 1);
    lines.find(|&start| start < bytes.len() && starts_item(&bytes[start..]))
}

/// The offsets of the chunks of `text[from..]`. The last is the text's end.
pub(crate) fn chunk_starts(text: &str, from: usize, starts_item: impl StartsItem) -> Vec<usize> {
    let starts = std::iter::successors(Some(from), |start| next_start(text.as_bytes(), start + CHUNK, &starts_item));
    starts.chain([text.len()]).collect()
}

fn as_utf8(bytes: &[u8]) -> Parsed<&str> {
    simdutf8::basic::from_utf8(bytes).map_err(Fault::anywhere)
}

impl<'a> Source<'a> {
    /// The size in bytes, or less for a packed file.
    pub fn length(self) -> usize {
        match self {
            Source::Text(text) => text.len(),
            Source::File(file) => file.length,
        }
    }

    /// The text, or its first part.
    pub fn head(self) -> &'a str {
        match self {
            Source::Text(text) => text,
            Source::File(file) => &file.head,
        }
    }

    /// Parses what comes before the items. `parse` also gives the offset at which those start.
    pub fn prologue<T>(self, parse: impl FnOnce(&'a str) -> Parsed<(T, usize)>) -> Parsed<(T, usize)> {
        let (prologue, body) = parse(self.head())?;
        if matches!(self, Source::File(file) if body > file.head.len() / 2) {
            return Err(Fault::anywhere("the prologue may go on beyond the head of the file"));
        }
        Ok((prologue, body))
    }

    /// Parses the items from the offset `body` on. The results are in the order of the text.
    pub fn chunks<T: Send>(
        self,
        body: usize,
        starts_item: impl StartsItem,
        parse: impl Fn(Chunk) -> Parsed<T> + Sync,
    ) -> Parsed<Vec<T>> {
        let starts = match self {
            Source::Text(text) => chunk_starts(text, body, starts_item),
            Source::File(file) if file.is_packed => return file.parse_while_unpacking(body, starts_item, parse),
            Source::File(file) => file.chunk_starts(body, starts_item).map_err(Fault::anywhere)?,
        };
        let count = starts.len() - 1;
        let parse_run = |first: usize, end: usize| {
            let (range, is_last) = (starts[first]..starts[end], end == count);
            let parsed = match self {
                Source::Text(text) => parse(Chunk { text: &text[range], start: starts[first], is_last }),
                Source::File(file) => {
                    let bytes = file.read(range).map_err(Fault::anywhere)?;
                    parse(Chunk { text: as_utf8(&bytes)?, start: starts[first], is_last })
                }
            };
            parsed.map_err(|fault| fault.moved(starts[first]))
        };
        // A task for each chunk: rayon's longer runs leave one thread with the end of the file.
        let guesses: Vec<Parsed<T>> = (0..count).into_par_iter().with_max_len(1).map(|n| parse_run(n, n + 1)).collect();

        let (mut parts, mut end) = (Vec::new(), 0);
        for (first, mut outcome) in guesses.into_iter().enumerate() {
            if first < end {
                continue;
            }
            end = first + 1;
            while outcome.is_err() && end < count {
                end = count.min(first + 4 * (end - first));
                outcome = parse_run(first, end);
            }
            parts.push(outcome?);
        }
        Ok(parts)
    }
}

impl LargeFile {
    /// `None` for any other file, and for a pipe.
    pub fn open(mut file: File) -> Option<LargeFile> {
        let length = usize::try_from(file.metadata().ok().filter(|metadata| metadata.is_file())?.len()).ok()?;
        let mut magic = [0; 2];
        file.rewind().and_then(|()| file.read_exact(&mut magic)).ok().filter(|()| cfg!(unix) && length > CHUNK)?;
        let mut large = LargeFile { file, length, is_packed: magic == [0x1f, 0x8b], head: String::new() };
        let mut head = Vec::with_capacity(HEAD);
        if large.is_packed {
            large.unpacker().ok()?.take(HEAD as u64).read_to_end(&mut head).ok()?;
        } else {
            head = large.read(0..HEAD).ok()?;
        }
        large.head = head.utf8_chunks().next()?.valid().to_string();
        Some(large)
    }

    #[cfg(unix)]
    fn read(&self, range: Range<usize>) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; range.end.min(self.length) - range.start];
        std::os::unix::fs::FileExt::read_exact_at(&self.file, &mut bytes, range.start as u64)?;
        Ok(bytes)
    }

    #[cfg(not(unix))]
    fn read(&self, _: Range<usize>) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn chunk_starts(&self, body: usize, starts_item: impl StartsItem) -> io::Result<Vec<usize>> {
        let first_start = |offset: usize| -> io::Result<Option<usize>> {
            for size in [PROBE, CHUNK] {
                if let Some(start) = next_start(&self.read(offset..offset + size)?, 0, &starts_item) {
                    return Ok(Some(offset + start));
                }
            }
            Ok(None)
        };
        let offsets = (body + CHUNK - 1..self.length).into_par_iter().step_by(CHUNK);
        let starts: Vec<Option<usize>> = offsets.map(first_start).collect::<io::Result<_>>()?;
        Ok([body].into_iter().chain(starts.into_iter().flatten()).chain([self.length]).collect())
    }

    fn unpacker(&self) -> io::Result<impl Read + Send> {
        let mut file = &self.file;
        file.rewind()?;
        Ok(flate2::bufread::MultiGzDecoder::new(BufReader::with_capacity(CHUNK, file)))
    }

    /// The threads take turns at unpacking, and each parses what it unpacked.
    fn parse_while_unpacking<T: Send>(
        &self,
        body: usize,
        starts_item: impl StartsItem,
        parse: impl Fn(Chunk) -> Parsed<T> + Sync,
    ) -> Parsed<Vec<T>> {
        let mut stream = self.unpacker().map_err(Fault::anywhere)?;
        io::copy(&mut stream.by_ref().take(body as u64), &mut io::sink()).map_err(Fault::anywhere)?;
        let (mut pending, mut unpacked) = (Vec::new(), 0);
        let mut next_chunk = || -> io::Result<(Vec<u8>, bool)> {
            loop {
                let searched = pending.len().max(CHUNK);
                pending.reserve(CHUNK + PROBE);
                let more = stream.by_ref().take((CHUNK + PROBE) as u64).read_to_end(&mut pending)?;
                unpacked += more as u64;
                if more == 0 {
                    return Ok((std::mem::take(&mut pending), true));
                } else if unpacked > most_unpacked((&self.file).stream_position()?) {
                    return Err(io::Error::other("the unpacked size is over the limit"));
                } else if let Some(start) = next_start(&pending, searched, &starts_item) {
                    let rest = pending.split_off(start);
                    return Ok((std::mem::replace(&mut pending, rest), false));
                }
            }
        };
        let (mut is_done, mut end) = (false, body);
        let chunks = std::iter::from_fn(|| {
            let chunk = (!is_done).then(&mut next_chunk)?;
            is_done = !matches!(chunk, Ok((_, false)));
            let start = end;
            end += chunk.as_ref().map_or(0, |(bytes, _)| bytes.len());
            Some((start, chunk))
        });
        let parse_placed = |(start, chunk): (usize, io::Result<(Vec<u8>, bool)>)| {
            let (bytes, is_last) = chunk.map_err(Fault::anywhere)?;
            Ok((start, parse(Chunk { text: as_utf8(&bytes)?, start, is_last })?))
        };
        let mut parts: Vec<(usize, T)> = chunks.par_bridge().map(parse_placed).collect::<Parsed<_>>()?;
        parts.sort_unstable_by_key(|(start, _)| *start);
        Ok(parts.into_iter().map(|(_, part)| part).collect())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;

    use super::*;

    fn large_file(bytes: &[u8]) -> LargeFile {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(bytes).unwrap();
        LargeFile::open(file).unwrap()
    }

    #[test]
    fn the_chunks_of_every_source_tile_its_text() {
        for length in (CHUNK - 7..CHUNK + 2).chain([50, CHUNK + PROBE - 7, 3 * CHUNK]) {
            let item = format!("item{}\n", "é\n".repeat(length / 3) + &" ".repeat(length % 3));
            let text = item.repeat(3 + 3 * CHUNK / length);
            let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
            encoder.write_all(text.as_bytes()).unwrap();
            let (plain, packed) = (large_file(text.as_bytes()), large_file(&encoder.finish().unwrap()));
            for source in [Source::Text(&text), Source::File(&plain), Source::File(&packed)] {
                let copy = |chunk: Chunk| Ok((chunk.text.to_string(), chunk.is_last));
                let chunks = source.chunks(0, |line: &[u8]| line.starts_with(b"item"), copy).unwrap();
                assert!(chunks.iter().map(|(text, _)| text.as_str()).collect::<String>() == text, "{length}");
                assert!(chunks.len() > 1 && chunks.iter().all(|(text, _)| text.starts_with("item")), "{length}");
                assert_eq!(chunks.iter().position(|(_, is_last)| *is_last), Some(chunks.len() - 1));
            }
        }
    }

    #[test]
    fn a_wrong_cut_is_undone_and_a_true_fault_has_its_offset_in_the_text() {
        let balanced = |chunk: Chunk| match chunk.text.find('!') {
            Some(at) => Err(Fault::at(at, "a fault")),
            None if chunk.text.matches('"').count() % 2 == 1 => Err(Fault::at(0, "an open quotation")),
            None => Ok(chunk.text.len()),
        };
        let lines = "line\n".repeat(CHUNK);
        let text = format!("{lines}\"{lines}\"\n{lines}{lines}{lines}{lines}");
        let lengths = Source::Text(&text).chunks(0, |_: &[u8]| true, balanced).unwrap();
        assert!(lengths.iter().sum::<usize>() == text.len() && lengths.iter().any(|&length| length > lines.len()));
        let fault = Source::Text(&format!("{lines}!{lines}")).chunks(0, |_: &[u8]| true, balanced).unwrap_err();
        assert_eq!(fault.offset, Some(lines.len()));
    }
}
