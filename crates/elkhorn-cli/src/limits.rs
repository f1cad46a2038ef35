//! Ends a run that takes too much time or memory. A thread of its own can do that anywhere, inside a parser too.

use std::fmt::Arguments;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use crate::exit::Exit;

const PULSE: Duration = Duration::from_millis(5);

/// Ends the process with one line, and leaves old outputs as they were. It allocates nothing.
pub fn give_up(reason: Arguments) -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, Relaxed) {
        // Another thread is at it, unless that has come back here.
        thread::sleep(Duration::from_secs(3));
    } else {
        elkhorn_reasoner::discard_unfinished_files();
        _ = writeln!(io::stderr(), "error: {reason}");
    }
    exit_at_once(Exit::Failed)
}

/// The C library's exit takes a lock that a starting thread holds, and memory can run out just then.
#[cfg(unix)]
#[allow(unsafe_code, reason = "the standard library has no exit without handlers")]
fn exit_at_once(exit: Exit) -> ! {
    // SAFETY: `_exit` has no preconditions, and touches no memory of the process.
    unsafe { libc::_exit(exit as i32) }
}

#[cfg(not(unix))]
fn exit_at_once(exit: Exit) -> ! {
    std::process::exit(exit as i32)
}

static IS_LIFTED: AtomicBool = AtomicBool::new(false);

/// For when another program takes over, which an exit of ours would leave running.
pub fn lift() {
    IS_LIFTED.store(true, Relaxed);
}

pub fn resident() -> Option<usize> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem)
}

fn watch(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let started = thread::Builder::new().spawn(work);
    started.map(drop).map_err(|error| io::Error::other(format!("cannot start a thread to watch the limits: {error}")))
}

pub fn enforce(timeout: Option<Duration>, max_memory: Option<usize>) -> io::Result<()> {
    if let Some(limit) = timeout {
        watch(move || {
            thread::sleep(limit);
            if !IS_LIFTED.load(Relaxed) {
                give_up(format_args!("no result within the timeout of {} s", limit.as_secs_f64()));
            }
        })?;
    }
    if let Some(limit) = max_memory {
        resident().ok_or_else(|| io::Error::other("this system does not tell its memory, which --max-memory needs"))?;
        let check = move || {
            if resident().is_some_and(|bytes| bytes > limit) {
                give_up(format_args!("out of memory: the run needs more than --max-memory, {} MB", limit >> 20));
            }
        };
        check();
        watch(move || {
            loop {
                thread::sleep(PULSE);
                check();
            }
        })?;
    }
    Ok(())
}
