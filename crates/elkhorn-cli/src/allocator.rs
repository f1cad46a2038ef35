//! Turns a failed allocation into an exit code. Rust would abort, and its hook for that is not stable.
#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::limits::give_up;

/// Off where we are only a library in somebody else's process.
static EXITS: AtomicBool = AtomicBool::new(false);

pub fn exit_when_exhausted() {
    EXITS.store(true, Relaxed);
}

/// Another allocator, whose failures end a command line.
pub struct Allocator<A>(pub A);

#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() && EXITS.load(Relaxed) {
        give_up(format_args!("out of memory: the system gives no more"));
    }
    block
}

// SAFETY: each method hands its arguments to the inner allocator under the same contract, and its result back unchanged.
// None unwinds.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Allocator<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { self.0.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { self.0.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { self.0.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { self.0.dealloc(block, layout) }
    }
}
