//! Cuts a text or a file into chunks for parallel parsing, at lines that start an item.
//!
//! Give each chunk a task of its own: rayon's longer runs leave one thread with the end of the file.

use std::fs::File;
use std::ops::Range;

const CHUNK: usize = 128 << 10;

/// Whether a line starts an item, judged by its first few bytes.
pub(crate) type StartsItem = fn(&[u8]) -> bool;

fn next_start(bytes: &[u8], after: usize, starts_item: StartsItem) -> Option<usize> {
    let mut lines = memchr::memchr_iter(b'\n', bytes.get(after..)?).map(|end| after + end + 1);
    lines.find(|&start| start < bytes.len() && starts_item(&bytes[start..]))
}

/// The offsets of the chunks of `text[from..]`. The last is the text's end.
pub(crate) fn chunk_starts(text: &str, from: usize, starts_item: StartsItem) -> Vec<usize> {
    let starts = std::iter::successors(Some(from), |start| next_start(text.as_bytes(), start + CHUNK, starts_item));
    starts.chain([text.len()]).collect()
}

/// A file that is never in memory as a whole.
pub(crate) struct ChunkedFile {
    file: File,
    length: usize,
}

impl ChunkedFile {
    /// `None` unless it is a plain file of several chunks.
    pub fn new(file: File) -> Option<ChunkedFile> {
        let length = usize::try_from(file.metadata().ok().filter(|metadata| metadata.is_file())?.len()).ok()?;
        (length > CHUNK).then_some(ChunkedFile { file, length })
    }

    pub fn length(&self) -> usize {
        self.length
    }

    pub fn count(&self) -> usize {
        self.length.div_ceil(CHUNK)
    }

    #[cfg(unix)]
    fn read(&self, range: Range<usize>) -> Option<Vec<u8>> {
        let mut bytes = vec![0; range.end.min(self.length) - range.start];
        std::os::unix::fs::FileExt::read_exact_at(&self.file, &mut bytes, range.start as u64).ok().map(|()| bytes)
    }

    #[cfg(not(unix))]
    fn read(&self, _: Range<usize>) -> Option<Vec<u8>> {
        None
    }

    /// The first bytes, wherever they end.
    pub fn head(&self) -> Option<Vec<u8>> {
        self.read(0..CHUNK)
    }

    /// Runs `parse` on the items that start in one stretch of the file. `None` if they cannot be read as UTF-8.
    pub fn with_chunk<T>(&self, number: usize, starts_item: StartsItem, parse: impl FnOnce(&str) -> T) -> Option<T> {
        let (offset, mut size) = (number * CHUNK, CHUNK + CHUNK / 16);
        loop {
            let (bytes, is_last) = (self.read(offset..offset + size)?, offset + size >= self.length);
            let start = if number == 0 { Some(0) } else { next_start(&bytes, 0, starts_item) };
            let Some(start) = start.filter(|&start| start <= CHUNK) else { return Some(parse("")) };
            if let Some(end) = next_start(&bytes, CHUNK, starts_item).or(is_last.then_some(bytes.len())) {
                return simdutf8::basic::from_utf8(&bytes[start..end]).ok().map(parse);
            }
            size *= 4;
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn the_chunks_of_a_file_tile_it() {
        let starts_item: StartsItem = |line| line.starts_with(b"item");
        for length in (CHUNK - 7..CHUNK + 2).chain([50, CHUNK + CHUNK / 16 - 7, 3 * CHUNK]) {
            let text =
                format!("item{}\n", "é\n".repeat(length / 3) + &" ".repeat(length % 3)).repeat(3 + CHUNK / length);
            let mut file = tempfile::tempfile().unwrap();
            file.write_all(text.as_bytes()).unwrap();
            let file = ChunkedFile::new(file).unwrap();
            let chunks: Vec<String> =
                (0..file.count()).map(|number| file.with_chunk(number, starts_item, str::to_string).unwrap()).collect();
            assert!(chunks.concat() == text, "{length}");
            assert!(chunks.iter().all(|chunk| chunk.is_empty() || chunk.starts_with("item")), "{length}");
        }
    }
}
