//! Replaces a file in one step, so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;

use parking_lot::Mutex;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;
/// The bytes between two early syncs.
const STRETCH: usize = 2 << 20;

/// Temporary files that have not been renamed yet.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// What a path stands for, once its links are followed.
enum Target {
    /// A file, which need not exist yet.
    File(PathBuf),
    /// Something that the process has open, such as `/dev/stdout`.
    Descriptor(PathBuf),
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn target(path: &Path) -> io::Result<Target> {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(folder_of(&path))?;
        if folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd")) {
            return Ok(Target::Descriptor(path));
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Target::File(path)),
        }
    }
    Err(io::Error::other("its links form a cycle"))
}

fn fill(out: impl Write + Send, write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out).and_then(|()| out.flush())
}

/// Fills a file so that a failure leaves the old one whole: through a temporary file beside it, synced and then renamed.
///
/// Links are followed, pipes and devices are written in place, and a read-only file is refused.
pub fn write_file(path: &Path, write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> io::Result<()> {
    let path = match target(path)? {
        Target::File(path) => path,
        Target::Descriptor(path) if path.ends_with("1") => return fill(io::stdout(), write),
        Target::Descriptor(path) if path.ends_with("2") => return fill(io::stderr(), write),
        Target::Descriptor(path) => return fill(File::options().append(true).open(path)?, write),
    };
    match fs::metadata(&path).ok() {
        // A device or a pipe cannot be replaced.
        Some(old) if !old.is_file() => fill(File::options().write(true).open(path)?, write),
        // A rename would get past the file's own permissions.
        Some(old) if old.permissions().readonly() => {
            Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"))
        }
        Some(old) => {
            File::options().write(true).open(&path).and_then(|_| replace(&path, Some(old.permissions()), write))
        }
        None => replace(&path, None, write),
    }
}

fn replace(
    path: &Path,
    permissions: Option<fs::Permissions>,
    write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
) -> io::Result<()> {
    let temporary = {
        let mut unfinished = UNFINISHED.lock();
        let mut builder = tempfile::Builder::new();
        let temporary =
            builder.prefix(".elkhorn-").suffix(".tmp").make_in(folder_of(path), |path| File::create_new(path))?;
        unfinished.push(temporary.path().to_path_buf());
        temporary
    };
    let file = temporary.as_file();
    // Without the sync, a crash soon after the rename could leave neither the old content nor the new.
    let written = permissions
        .map_or(Ok(()), |permissions| file.set_permissions(permissions))
        .and_then(|()| fill_with_early_syncs(file, write))
        .and_then(|()| file.sync_data().or_else(ignore_if_unsupported));
    let mut unfinished = UNFINISHED.lock();
    unfinished.retain(|other| other != temporary.path());
    written.and_then(|()| temporary.persist(path).map(drop).map_err(|failure| failure.error))
}

/// Passes the bytes on, and asks for a sync after each stretch.
struct Stretches<'f> {
    file: &'f File,
    unsynced: usize,
    requests: mpsc::SyncSender<()>,
}

impl Write for Stretches<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.file.write(bytes)?;
        self.unsynced += written;
        if self.unsynced >= STRETCH {
            self.unsynced = 0;
            _ = self.requests.try_send(());
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// The disk works while we do, which leaves little to the last sync.
fn fill_with_early_syncs(file: &File, write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> io::Result<()> {
    thread::scope(|scope| {
        let (requests, asked) = mpsc::sync_channel(1);
        // The system reports a failed write only once, so these errors count too.
        let sync = move || asked.into_iter().try_for_each(|()| file.sync_data().or_else(ignore_if_unsupported));
        let syncer = thread::Builder::new().spawn_scoped(scope, sync);
        let filled = fill(Stretches { file, unsynced: 0, requests }, write);
        // Without a thread, the last sync does it all.
        filled.and(syncer.map_or(Ok(()), |syncer| syncer.join().expect("a sync does not panic")))
    })
}

/// Some network file systems cannot sync.
fn ignore_if_unsupported(error: io::Error) -> io::Result<()> {
    if matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput) { Ok(()) } else { Err(error) }
}

/// Removes the temporary files, and lets no other appear or be renamed. For a process that is about to exit.
pub fn discard_unfinished_files() {
    // If memory ran out, this very thread may hold the lock. Trying it allocates nothing.
    for _ in 0..1000 {
        if let Some(unfinished) = UNFINISHED.try_lock() {
            unfinished.iter().for_each(|path| _ = fs::remove_file(path));
            return std::mem::forget(unfinished);
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}
