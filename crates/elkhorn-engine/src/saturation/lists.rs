//! The final lists of contexts.
//!
//! Most lie end to end in large blocks, behind one pointer each. Against a box in a cell for each, a run on the
//! synthetic SNOMED-shaped file takes a tenth less memory.
#![allow(unsafe_code, reason = "threads append to blocks that others are reading")]

use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::sync::OnceLock;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{Acquire, Release};

use elkhorn_model::Slots;
use parking_lot::Mutex;

use crate::atomics::atomics;
use crate::concept::Concept;

const FIRST_BLOCK: usize = 1 << 8;
const LARGEST_BLOCK: usize = 1 << 14;

/// A box that is held by a raw pointer, so that moving it does not disturb those that point into it.
struct Block(NonNull<[MaybeUninit<Concept>]>);

// SAFETY: a block owns its memory, as the box did.
unsafe impl Send for Block {}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: the pointer is from `Box::leak`, and only this block has it.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

#[derive(Default)]
pub struct Lists {
    /// By root. Each is null, or points into `blocks` at a length and that many facts, which are never written again.
    packed: Vec<AtomicPtr<Concept>>,
    blocks: Mutex<Vec<Block>>,
    /// For the roots that `packed` has no room for.
    boxed: Slots<OnceLock<Box<[Concept]>>>,
    /// During an edit, the roots that got a list. Those lists are boxed, so that the next edit can free them.
    pub written: Option<Mutex<Vec<Concept>>>,
}

/// One thread's right to add lists.
pub struct Writer<'l> {
    lists: &'l Lists,
    /// The unused end of its last block, and the size of that block.
    free: &'l mut [MaybeUninit<Concept>],
    block_size: usize,
}

impl Lists {
    /// The lists of the roots below `bound` are packed.
    pub fn packed(bound: usize) -> Lists {
        Lists { packed: atomics(bound), ..Lists::default() }
    }

    #[inline(always)]
    pub fn get(&self, root: Concept) -> Option<&[Concept]> {
        match self.packed.get(root.index()).map(|start| start.load(Acquire)) {
            // SAFETY: see `packed`. The load pairs with the store in `set`, and the blocks live as long as `self`.
            Some(start) if !start.is_null() => {
                Some(unsafe { std::slice::from_raw_parts(start.add(1), (*start).index()) })
            }
            _ => self.boxed.get(root.0)?.get().map(Box::as_ref),
        }
    }

    /// A packed list keeps its room.
    pub fn take(&mut self, root: Concept) -> Option<Box<[Concept]>> {
        if let Some(facts) = self.boxed.get_mut(root.0).and_then(OnceLock::take) {
            return Some(facts);
        }
        let facts = self.get(root)?.into();
        *self.packed[root.index()].get_mut() = std::ptr::null_mut();
        Some(facts)
    }

    pub fn writer(&self) -> Writer<'_> {
        Writer { lists: self, free: &mut [], block_size: FIRST_BLOCK / 2 }
    }
}

impl Writer<'_> {
    pub fn set(&mut self, root: Concept, facts: &[Concept]) {
        let Some(slot) = self.lists.packed.get(root.index()).filter(|_| self.lists.written.is_none()) else {
            if let Some(written) = &self.lists.written {
                written.lock().push(root);
            }
            self.lists.boxed.at(root.0).get_or_init(|| facts.into());
            return;
        };
        if self.free.len() <= facts.len() {
            self.add_block(facts.len() + 1);
        }
        let room = self.free.split_off_mut(..=facts.len()).expect("the block has room");
        room[0].write(Concept(facts.len() as u32));
        for (cell, &fact) in room[1..].iter_mut().zip(facts) {
            cell.write(fact);
        }
        slot.store(room.as_mut_ptr().cast(), Release);
    }

    #[cold]
    fn add_block(&mut self, least: usize) {
        self.block_size = LARGEST_BLOCK.min(2 * self.block_size);
        let mut block = NonNull::from(Box::leak(Box::new_uninit_slice(self.block_size.max(least))));
        self.lists.blocks.lock().push(Block(block));
        // SAFETY: nobody else reads or writes a new block, and it lives as long as the lists.
        self.free = unsafe { block.as_mut() };
    }
}
