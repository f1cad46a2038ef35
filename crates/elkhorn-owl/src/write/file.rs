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

/// What to undo if the process must end now, the latest last.
static UNFINISHED: Mutex<Vec<Undo>> = Mutex::new(Vec::new());

#[derive(Clone, PartialEq)]
enum Undo {
    Remove(PathBuf),
    Restore { backup: PathBuf, path: PathBuf },
}

impl Undo {
    fn run(&self) {
        _ = match self {
            Undo::Remove(path) => fs::remove_file(path),
            Undo::Restore { backup, path } => fs::rename(backup, path),
        };
    }
}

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

/// The file that a write to `path` would replace or make. `None` for a pipe, a device, or a folder that is missing.
pub fn replaced_file(path: &Path) -> Option<PathBuf> {
    let Target::File(path) = target(path).ok()? else { return None };
    if path.exists() {
        return path.canonicalize().ok().filter(|file| file.is_file());
    }
    Some(folder_of(&path).canonicalize().ok()?.join(path.file_name()?))
}

fn fill(out: impl Write + Send, write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out).and_then(|()| out.flush())
}

/// Fills a file so that a failure leaves the old one whole: through a temporary file beside it, synced and then renamed.
///
/// Links are followed, pipes and devices are written in place, and a read-only file is refused.
pub fn write_file(path: &Path, write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> io::Result<()> {
    let mut transaction = Transaction::new();
    transaction.write(path, write)?;
    transaction.commit()
}

/// Replaces several files, or none. If it is dropped without a commit, each is as it was.
#[derive(Debug, Default)]
pub struct Transaction {
    /// Temporary files that are full, and where each belongs.
    staged: Vec<(PathBuf, PathBuf)>,
    /// The files that were replaced, and where the old content of each is, if it had any.
    published: Vec<(PathBuf, Option<PathBuf>)>,
}

/// Makes a hidden file beside `path`.
fn make_beside<T>(path: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, PathBuf)> {
    let made = tempfile::Builder::new().prefix(".elkhorn-").suffix(".tmp").make_in(folder_of(path), make)?;
    made.keep().map_err(|failure| failure.error)
}

/// A second name for the file, or a copy where the file system has no links.
fn back_up(path: &Path) -> io::Result<PathBuf> {
    let link = |backup: &Path| match fs::hard_link(path, backup) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => fs::copy(path, backup).map(drop),
        linked => linked,
    };
    make_beside(path, link).map(|((), backup)| backup)
}

fn undo_of((path, backup): (PathBuf, Option<PathBuf>)) -> Undo {
    match backup {
        Some(backup) => Undo::Restore { backup, path },
        None => Undo::Remove(path),
    }
}

impl Transaction {
    /// One without files.
    pub fn new() -> Transaction {
        Transaction::default()
    }

    /// Prepares the new content of a file, as [`write_file`] does. A pipe or a device is written at once.
    pub fn write(
        &mut self,
        path: &Path,
        write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> io::Result<()> {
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
                File::options().write(true).open(&path)?;
                self.stage(path, Some(old.permissions()), write)
            }
            None => self.stage(path, None, write),
        }
    }

    fn stage(
        &mut self,
        path: PathBuf,
        permissions: Option<fs::Permissions>,
        write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut unfinished = UNFINISHED.lock();
        let (file, temporary) = make_beside(&path, |temporary| File::create_new(temporary))?;
        unfinished.push(Undo::Remove(temporary.clone()));
        drop(unfinished);
        self.staged.push((temporary, path));
        // Without the sync, a crash soon after the rename could leave neither the old content nor the new.
        let written = permissions
            .map_or(Ok(()), |permissions| file.set_permissions(permissions))
            .and_then(|()| fill_with_early_syncs(&file, write))
            .and_then(|()| file.sync_data().or_else(ignore_if_unsupported));
        if written.is_err() {
            undo(self.staged.pop().map(|(temporary, _)| Undo::Remove(temporary)));
        }
        written
    }

    /// Lets readers see the new contents so far. They are still taken back unless a commit follows.
    pub fn publish(&mut self) -> io::Result<()> {
        while let Some((temporary, path)) = self.staged.first().cloned() {
            let mut unfinished = UNFINISHED.lock();
            let backup = path.exists().then(|| back_up(&path)).transpose()?;
            if let Err(error) = fs::rename(&temporary, &path) {
                backup.map(fs::remove_file);
                return Err(error);
            }
            unfinished.retain(|undo| *undo != Undo::Remove(temporary.clone()));
            unfinished.push(undo_of((path.clone(), backup.clone())));
            self.published.push((path, backup));
            self.staged.remove(0);
        }
        Ok(())
    }

    /// Makes the new contents stay.
    pub fn commit(mut self) -> io::Result<()> {
        // Nothing can fail after the last file, so that needs no backup.
        let last = self.staged.pop();
        let published = self.publish();
        self.staged.extend(last.clone());
        published?;
        let mut unfinished = UNFINISHED.lock();
        if let Some((temporary, path)) = last {
            fs::rename(&temporary, path)?;
            self.staged.clear();
            unfinished.retain(|undo| *undo != Undo::Remove(temporary.clone()));
        }
        for (path, backup) in self.published.drain(..) {
            backup.as_ref().map(fs::remove_file);
            let done = undo_of((path, backup));
            unfinished.retain(|undo| *undo != done);
        }
        Ok(())
    }
}

fn undo(steps: impl IntoIterator<Item = Undo>) {
    let mut unfinished = UNFINISHED.lock();
    for step in steps {
        step.run();
        unfinished.retain(|other| *other != step);
    }
}

impl Drop for Transaction {
    fn drop(&mut self) {
        let staged = self.staged.drain(..).map(|(temporary, _)| Undo::Remove(temporary));
        undo(staged.chain(self.published.drain(..).rev().map(undo_of)));
    }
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

/// The disk works while we do, which leaves little to the last sync. That saves 5% of `classify` at SNOMED's size.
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

/// Takes back all that was not committed, and lets no file appear or be renamed. For a process that is about to exit.
pub fn discard_unfinished_files() {
    // If memory ran out, this very thread may hold the lock. Trying it allocates nothing.
    for _ in 0..1000 {
        if let Some(unfinished) = UNFINISHED.try_lock() {
            unfinished.iter().rev().for_each(Undo::run);
            return std::mem::forget(unfinished);
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}
