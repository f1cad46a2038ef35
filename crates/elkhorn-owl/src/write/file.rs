//! Replaces a file in one step, so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use parking_lot::Mutex;

/// Temporary files that have not been renamed yet.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub fn write_file(path: &Path, write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> io::Result<()> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    let old = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&File::options().write(true).open(path)?);
    }
    // Through a link, it is the file that is meant.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_path_buf());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = {
        let mut unfinished = UNFINISHED.lock();
        let temporary = tempfile::Builder::new()
            .prefix(".elkhorn-")
            .suffix(".tmp")
            .make_in(folder, |path| File::create_new(path))?;
        unfinished.push(temporary.path().to_path_buf());
        temporary
    };
    let written = fill(temporary.as_file())
        .and_then(|()| old.map_or(Ok(()), |old| temporary.as_file().set_permissions(old.permissions())));
    let mut unfinished = UNFINISHED.lock();
    unfinished.retain(|other| other != temporary.path());
    written.and_then(|()| temporary.persist(path).map(drop).map_err(|failure| failure.error))
}

/// Removes the temporary files, and lets no other appear or be renamed. For a process that is about to exit.
pub fn discard_unfinished_files() {
    let unfinished = UNFINISHED.lock();
    unfinished.iter().for_each(|path| _ = fs::remove_file(path));
    std::mem::forget(unfinished);
}
