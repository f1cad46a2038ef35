//! From a file to UTF-8: unpacking and decoding.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// The most that one file may unpack to. SNOMED CT's largest file is under a tenth of this.
const MOST_UNPACKED: u64 = 8 << 30;
/// Ontologies pack to a fiftieth at best, and a bomb to a thousandth. This refuses the bomb before it costs memory.
const MOST_RATIO: u64 = 250;
const ALWAYS_UNPACKED: u64 = 64 << 20;

pub(crate) const NOT_TEXT: &str = "the file is binary, or in an encoding such as UTF-32; save text as UTF-8";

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

/// The text, and a warning if it does not say what encoding it is in. A byte-order mark overrides the choice.
pub(crate) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<String>), String> {
    let valid_bytes = Encoding::utf8_valid_up_to(bytes);
    // Replacing the invalid bytes would lose text, and could make one name of two.
    let undeclared = if valid_bytes == bytes.len() { UTF_8 } else { WINDOWS_1252 };
    let declared = declared_encoding(bytes).filter(|&encoding| encoding != UTF_8);
    let (mut text, encoding, has_errors) = declared.unwrap_or(undeclared).decode(bytes);
    if has_errors {
        return Err(format!("the file is not valid {}; is it cut short?", encoding.name()));
    }
    let warning = (declared.is_none() && encoding == WINDOWS_1252).then(|| {
        let line = memchr::memchr_iter(b'\n', &bytes[..valid_bytes]).count() + 1;
        format!("line {line} is not UTF-8, so the file was read as Latin-1 (Windows-1252)")
    });
    if !text.contains('\n') && text.contains('\r') {
        text = Cow::Owned(text.replace('\r', "\n"));
    }
    Ok((text, warning))
}

/// The text of a file of terms, expressions or the like, decoded as an ontology is.
pub fn read_text(mut source: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes)?;
    let (text, _) = decode(&bytes).map_err(io::Error::other)?;
    if text.contains('\0') {
        return Err(io::Error::other(NOT_TEXT));
    }
    Ok(text.into_owned())
}
