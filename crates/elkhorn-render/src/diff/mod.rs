//! A comparison of two versions.

mod markdown;
mod page;
mod records;
mod text;
mod words;

use std::io::Write;

use elkhorn_kb::{Diff, Error, Result};
use elkhorn_owl::Format;

pub use text::{headline, write_text};

/// Writes it as text, Markdown, TSV, JSON or a page of HTML.
pub fn write(diff: &Diff, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
    match format {
        Format::Text => Ok(write_text(diff, out, false)?),
        Format::Markdown => Ok(markdown::write_markdown(diff, out)?),
        Format::Tsv => Ok(records::write_tsv(diff, out)?),
        Format::Json => Ok(crate::json::write_json(out, &records::to_json(diff))?),
        Format::Html => page::write_page(diff, out),
        _ => Err(Error::Unsupported(format!("a comparison cannot be written as {}", format.name()))),
    }
}
