//! Results as files or as text.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use elkhorn_reasoner::{Canceller, Error, Format, Result, write_file};
use pyo3::prelude::*;

use crate::errors::choose;
use crate::job::Runner;

/// Fails once it is cancelled, so that the old file stays.
struct Cancellable<'w> {
    out: &'w mut (dyn Write + Send),
    canceller: &'w Canceller,
}

impl Write for Cancellable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.canceller.is_cancelled() { Err(io::Error::other(Error::Cancelled)) } else { self.out.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

pub fn write_to(
    path: &Path,
    canceller: &Canceller,
    write: impl FnOnce(&mut (dyn Write + Send)) -> Result<()>,
) -> Result<()> {
    let written = write_file(path, |out| write(&mut Cancellable { out, canceller }).map_err(io::Error::other));
    written.map_err(|error| io::Error::other(format!("cannot write {}: {error}", path.display())).into())
}

/// Writes to `path`, or else gives the text.
pub fn deliver(
    py: Python,
    runner: &Runner,
    path: Option<PathBuf>,
    format: String,
    write: impl FnOnce(&mut (dyn Write + Send), Format) -> Result<()> + Send + 'static,
) -> PyResult<String> {
    runner.run(py, move |canceller| {
        let (format, mut text) = (choose("format", &format)?, Vec::new());
        match path {
            Some(path) => write_to(&path, canceller, |out| write(out, format))?,
            None => write(&mut Cancellable { out: &mut text, canceller }, format)?,
        }
        Ok(String::from_utf8(text).map_err(io::Error::other)?)
    })
}
