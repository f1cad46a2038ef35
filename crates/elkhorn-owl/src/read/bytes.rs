//! From a file to UTF-8: reading, unpacking and decoding.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The most that one file may unpack to. SNOMED CT's largest file is under a tenth of this.
const MOST_UNPACKED: u64 = 8 << 30;
/// Ontologies pack to a fiftieth at best, and a bomb to a thousandth. This refuses the bomb before it costs memory.
const MOST_RATIO: u64 = 250;
const ALWAYS_UNPACKED: u64 = 64 << 20;

pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let mut bytes = read_in_parallel(&mut file)?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Most of the time of a read goes to faulting in pages, which threads can share.
#[cfg(unix)]
fn read_in_parallel(file: &mut File) -> io::Result<Vec<u8>> {
    use rayon::prelude::*;
    use std::io::Seek;
    use std::os::unix::fs::FileExt;

    const PAGE: usize = 4096;
    const PART: usize = 4 << 20;
    let metadata = file.metadata()?;
    if !metadata.is_file() || metadata.len() <= PART as u64 {
        return Ok(Vec::new());
    }
    let length = usize::try_from(metadata.len()).map_err(io::Error::other)?;
    Vec::<u8>::new().try_reserve_exact(length)?;
    let mut bytes = rayon::iter::repeat_n([0; PAGE], length.div_ceil(PAGE)).collect::<Vec<_>>().into_flattened();
    bytes.truncate(length);
    bytes.par_chunks_mut(PART).enumerate().try_for_each(|(i, part)| file.read_exact_at(part, (i * PART) as u64))?;
    file.seek(io::SeekFrom::Start(metadata.len()))?;
    Ok(bytes)
}

#[cfg(not(unix))]
fn read_in_parallel(_: &mut File) -> io::Result<Vec<u8>> {
    Ok(Vec::new())
}

/// The most that so many packed bytes may give.
pub(crate) fn most_unpacked(packed: u64) -> u64 {
    packed.saturating_mul(MOST_RATIO).clamp(ALWAYS_UNPACKED, MOST_UNPACKED)
}

/// `packed` tells how many bytes the stream unpacks from, so far or in all. `claimed` is what it says it will give.
pub(crate) fn unpack<R: Read>(mut stream: R, packed: impl Fn(&R) -> u64, claimed: u64) -> io::Result<Vec<u8>> {
    const STEP: u64 = 16 << 20;
    let most = |stream: &R| most_unpacked(packed(stream));
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(claimed.min(most(&stream)) as usize + 1)?;
    while claimed.max(bytes.len() as u64) <= most(&stream) {
        if stream.by_ref().take(STEP).read_to_end(&mut bytes)? == 0 {
            return Ok(bytes);
        }
    }
    let limit = format!("{MOST_RATIO} times the packed size, and {} GiB", MOST_UNPACKED >> 30);
    Err(io::Error::other(format!("the unpacked size is over the limit ({limit}); unpack it first")))
}

pub(crate) fn gunzip(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    match *bytes {
        [0x1f, 0x8b, ..] => {
            let stream = flate2::bufread::MultiGzDecoder::new(&bytes[..]);
            let unpacked = unpack(stream, |stream| (bytes.len() - stream.get_ref().len()) as u64, 0);
            unpacked.map_err(|error| io::Error::other(format!("cannot unpack this gzip file: {error}")))
        }
        _ => Ok(bytes),
    }
}

pub(crate) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let value = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    Encoding::for_label(value.split(|&byte| byte == b'"' || byte == b'\'').nth(1)?).map(Encoding::output_encoding)
}

/// Whether a file that starts like this needs no decoding.
pub(crate) fn is_plain_utf8(head: &str) -> bool {
    let is_utf8 = declared_encoding(head.as_bytes()).is_none_or(|encoding| encoding == UTF_8);
    is_utf8 && head.contains('\n') && !head.contains('\0') && !head.starts_with('\u{feff}')
}

/// The text, and a warning if we had to guess its encoding.
pub(crate) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<String>), String> {
    let archives: [(&[u8], &str); 4] =
        [(b"\xfd7zXZ", "xz"), (b"BZh", "bzip2"), (b"\x28\xb5\x2f\xfd", "zstd"), (b"7z\xbc\xaf", "7z")];
    if let Some((_, name)) = archives.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(format!("the file is packed with {name}; unpack it first, or pipe it to standard input"));
    }
    let (marked, bytes) = match (Encoding::for_bom(bytes), bytes) {
        (_, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) => {
            return Err("the file is in UTF-32; save it as UTF-8".into());
        }
        (Some((encoding, length)), _) => (Some(encoding), &bytes[length..]),
        (None, [1..=127, 0, _, 0, ..]) => (Some(UTF_16LE), bytes),
        (None, [0, 1..=127, 0, _, ..]) => (Some(UTF_16BE), bytes),
        (None, _) => (None, bytes),
    };
    let (mut text, warning) = match marked.or_else(|| declared_encoding(bytes)) {
        Some(encoding) if encoding != UTF_8 => match encoding.decode_without_bom_handling(bytes) {
            (text, false) => (text, None),
            (_, true) => return Err(format!("the file is not valid {}; is it cut short?", encoding.name())),
        },
        _ => utf8_or_latin1(bytes),
    };
    let start = &text.as_bytes()[..text.len().min(1 << 16)];
    // A lone NUL may stand in a literal.
    let controls = || start.iter().filter(|&&byte| byte < b' ' && !byte.is_ascii_whitespace()).count();
    if start.contains(&0) && (start.iter().take(16).any(|&byte| byte == 0) || controls() > start.len() / 20) {
        return Err("the file is binary, not an ontology".into());
    }
    if start.contains(&b'\r') && !start.contains(&b'\n') {
        text = Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    Ok((text, warning))
}

/// Files that were edited with several tools mix the two, so only the invalid bytes are read as Latin-1.
fn utf8_or_latin1(bytes: &[u8]) -> (Cow<'_, str>, Option<String>) {
    if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        return (Cow::Borrowed(text), None);
    }
    let mut text = String::with_capacity(bytes.len());
    let mut line = None;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        line.get_or_insert_with(|| text.matches('\n').count() + 1);
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    let warning = line.map(|line| format!("line {line} is not UTF-8; such bytes were read as Latin-1 (Windows-1252)"));
    (Cow::Owned(text), warning)
}
