//! The hash set behind interning.
//!
//! Interning is bound by cache misses. Sharded tables behind locks cost three before the term is even compared, and
//! this costs one. It holds ids only; the caller compares the terms.

use std::sync::PoisonError;
use std::sync::atomic::{AtomicU64, Ordering};

use crossbeam::sync::ShardedLock;
use rayon::prelude::*;

use crate::Term;

const EMPTY: u64 = 0;

/// Open addressing over 32 bits of hash and an id. The lock is each thread's own, until the table must grow.
pub(crate) struct TermSet(ShardedLock<Box<[AtomicU64]>>);

fn empty_table(size: usize) -> Box<[AtomicU64]> {
    (0..size).map(|_| AtomicU64::new(EMPTY)).collect()
}

/// The slots to try, in order. They follow the hash's high bits, so that growing walks both tables front to back.
fn probes(table: &[AtomicU64], entry: u64) -> impl Iterator<Item = &AtomicU64> {
    let home = ((entry >> 32) * table.len() as u64) >> 32;
    table[home as usize..].iter().chain(table)
}

impl TermSet {
    pub fn new() -> TermSet {
        TermSet(ShardedLock::new(empty_table(0)))
    }

    /// Makes room for this many terms in all.
    pub fn reserve(&self, terms: usize) {
        self.grow(terms, empty_table);
    }

    /// The same with all threads, for a caller that holds no lock.
    pub fn reserve_in_parallel(&self, terms: usize) {
        self.grow(terms, |size| {
            (0..size).into_par_iter().with_min_len(1 << 16).map(|_| AtomicU64::new(EMPTY)).collect::<Vec<_>>().into()
        });
    }

    fn grow(&self, terms: usize, empty_table: impl FnOnce(usize) -> Box<[AtomicU64]>) {
        let size = self.0.read().unwrap_or_else(PoisonError::into_inner).len();
        if terms <= size / 4 * 3 {
            return;
        }
        let larger = empty_table((2 * size).max(terms / 3 * 4 + 4));
        let mut table = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if table.len() < larger.len() {
            for entry in table.iter().map(|slot| slot.load(Ordering::Relaxed)).filter(|&entry| entry != EMPTY) {
                let free = probes(&larger, entry).find(|slot| slot.load(Ordering::Relaxed) == EMPTY);
                free.expect("the new table is larger").store(entry, Ordering::Relaxed);
            }
            *table = larger;
        }
    }

    #[inline]
    pub fn find(&self, hash: u64, is_same: impl Fn(Term) -> bool) -> Option<Term> {
        let (table, tag) = (self.0.read().unwrap_or_else(PoisonError::into_inner), tag(hash));
        let entries = probes(&table, tag).map(|slot| slot.load(Ordering::Acquire)).take_while(|&entry| entry != EMPTY);
        entries.filter(|entry| entry >> 32 == tag >> 32).map(|entry| Term(entry as u32)).find(|&term| is_same(term))
    }

    /// For each hash the term that it probably belongs to, or else just any term.
    pub fn likely(&self, hashes: &[u64]) -> Vec<Term> {
        let table = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let entries = |hash| probes(&table, tag(hash)).map(|slot| slot.load(Ordering::Acquire));
        // A first pass that decides nothing lets the loads run side by side.
        hashes.iter().for_each(|&hash| _ = std::hint::black_box(entries(hash).next()));
        let first = |&hash: &u64| {
            entries(hash).take_while(|&entry| entry != EMPTY).find(|entry| entry >> 32 == tag(hash) >> 32)
        };
        hashes.iter().map(|hash| first(hash).map_or(Term::THING, |entry| Term(entry as u32))).collect()
    }

    /// Runs `work`, which can add terms for which there is room, under one lock.
    #[inline]
    pub fn adding<T>(&self, work: impl FnOnce(Adder) -> T) -> T {
        work(Adder(&self.0.read().unwrap_or_else(PoisonError::into_inner)))
    }
}

pub(crate) struct Adder<'s>(&'s [AtomicU64]);

impl Adder<'_> {
    /// The term that `is_same` accepts, or else the one that `make` gives. If another thread is first, that one is wasted.
    #[inline]
    pub fn find_or_add(&self, hash: u64, is_same: impl Fn(Term) -> bool, mut make: impl FnMut() -> Term) -> Term {
        let (tag, mut made) = (tag(hash), None);
        for slot in probes(self.0, tag) {
            let mut entry = slot.load(Ordering::Acquire);
            if entry == EMPTY {
                let term = *made.get_or_insert_with(&mut make);
                match slot.compare_exchange(EMPTY, tag | u64::from(term.0), Ordering::AcqRel, Ordering::Acquire) {
                    Ok(_) => return term,
                    Err(other) => entry = other,
                }
            }
            if entry >> 32 == tag >> 32 && is_same(Term(entry as u32)) {
                return Term(entry as u32);
            }
        }
        unreachable!("room was reserved")
    }
}

/// Never zero, so that no entry is empty.
fn tag(hash: u64) -> u64 {
    (hash >> 32 | 1) << 32
}
