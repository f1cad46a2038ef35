//! Text inside XML.

use std::io;

use super::clean_iri;
use crate::error::quoted;

/// Fit for content and for an attribute in double quotes, where line breaks are not expected.
pub fn escape(text: &str, out: &mut String) -> io::Result<()> {
    if !crate::has_byte(text, |byte| (byte < 0x20) | matches!(byte, b'&' | b'<' | b'>' | b'"' | 0xEF)) {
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
    out.extend(std::iter::repeat_n("    ", depth.min(16)));
}

/// The letters that XML allows at the start of a name. "º" and "µ" are not among them.
fn starts_name(c: char) -> bool {
    c == '_'
        || (c.is_alphabetic()
            && matches!(c, 'A'..='z' | '\u{c0}'..='\u{2ff}' | '\u{370}'..='\u{1fff}' | '\u{3001}'..='\u{d7ff}'))
}

/// The namespace, and the longest ending that is an XML name.
pub fn split_name(iri: &str) -> Option<(&str, &str)> {
    let is_inner = |c: char| starts_name(c) || matches!(c, '0'..='9' | '-' | '.' | '\u{b7}' | '\u{300}'..='\u{36f}');
    let ending = iri.trim_end_matches(is_inner).len();
    let start = ending + iri[ending..].find(starts_name)?;
    Some(iri.split_at(start)).filter(|_| start > 0)
}
