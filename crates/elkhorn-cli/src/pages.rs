//! Lets a large run have Linux's huge pages. At 3 GB they save a sixth of the time.
//!
//! Each thread leaves a few of them half empty, which doubles the memory of a small run and gains it little. So they stay
//! off until the process has grown.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use rustix::thread::{disable_transparent_huge_pages, transparent_huge_pages_are_disabled};

use crate::limits::resident;

const BYTES_FOR_A_CORE: usize = 16 << 20;
const PULSE: Duration = Duration::from_millis(20);

static LEAST_BYTES: AtomicUsize = AtomicUsize::new(384 << 20);
static IS_HOLDING_BACK: AtomicBool = AtomicBool::new(false);

/// To be called first of all. If huge pages are off for the process already, they stay so.
pub fn hold_back_huge_ones() {
    if transparent_huge_pages_are_disabled() != Ok(false) || disable_transparent_huge_pages(true).is_err() {
        return;
    }
    IS_HOLDING_BACK.store(true, Relaxed);
    // Without the thread, a large run is only slower.
    _ = thread::Builder::new().spawn(|| {
        thread::sleep(PULSE);
        let for_cores = BYTES_FOR_A_CORE * thread::available_parallelism().map_or(1, usize::from);
        while resident().is_some_and(|bytes| bytes < LEAST_BYTES.load(Relaxed) + for_cores) {
            thread::sleep(PULSE);
        }
        allow_huge_ones();
    });
}

/// Each step of a chain fills new pages with its copy of the axioms, so huge ones save a tenth of the time at any size.
pub fn expect_a_chain() {
    LEAST_BYTES.store(0, Relaxed);
}

/// Also for before another program starts, which would inherit the setting.
pub fn allow_huge_ones() {
    if IS_HOLDING_BACK.swap(false, Relaxed) {
        _ = disable_transparent_huge_pages(false);
    }
}
