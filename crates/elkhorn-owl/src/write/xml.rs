//! Text inside XML.

use std::io;

use super::clean_iri;
use crate::error::quoted;

pub const MOST_INDENTS: usize = 128;

/// Fit for content and for an attribute in double quotes, where line breaks are not expected.
pub fn escape(text: &str, out: &mut String) -> io::Result<()> {
    if !crate::has_byte(text, |byte| (byte < 0x20) | matches!(byte, b'&' | b'<' | b'>' | b'"' | b'\'' | 0xEF)) {
        out.push_str(text);
        return Ok(());
    }
    let mut done = 0;
    for (at, byte) in text.bytes().enumerate() {
        let escaped = match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\'' => "&apos;",
            b'\r' => "&#13;",
            b'\n' | b'\t' => continue,
            0xEF if !text[at..].starts_with(['\u{FFFE}', '\u{FFFF}']) => continue,
            0..0x20 | 0xEF => {
                let cause = format!(
                    "XML cannot hold a control character, as in {}; write Turtle or functional syntax",
                    quoted(&text.escape_debug().to_string())
                );
                return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
            }
            _ => continue,
        };
        out.extend([&text[done..at], escaped]);
        done = at + 1;
    }
    out.push_str(&text[done..]);
    Ok(())
}

pub fn attribute(name: &str, value: &str, out: &mut String) -> io::Result<()> {
    out.extend([" ", name, "=\""]);
    escape(value, out)?;
    out.push('"');
    Ok(())
}

pub fn iri_attribute(name: &str, iri: &str, out: &mut String) -> io::Result<()> {
    attribute(name, &clean_iri(iri), out)
}

/// Starts a line. The indent is bounded, so that size stays linear in the depth of nesting.
pub fn new_line(depth: usize, out: &mut String) {
    out.push('\n');
    out.extend(std::iter::repeat_n("    ", depth.min(MOST_INDENTS)));
}
