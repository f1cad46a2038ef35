//! A frozen table, of which edits replace single lists.

use elkhorn_model::{Gathered, Table};
use foldhash::HashMap;

use crate::bits::Bits;

pub struct Patched<T> {
    frozen: Table<T>,
    patches: HashMap<u32, Vec<T>>,
    /// The keys of `patches`, which are quicker to test here.
    is_patched: Bits,
}

impl<T> From<Table<T>> for Patched<T> {
    fn from(frozen: Table<T>) -> Patched<T> {
        Patched { frozen, patches: HashMap::default(), is_patched: Bits::default() }
    }
}

impl<T: Copy + Default + PartialEq + Send + Sync> Patched<T> {
    #[inline(always)]
    pub fn get(&self, key: u32) -> &[T] {
        if self.is_patched.contains(key) { self.patch(key) } else { self.frozen.get(key) }
    }

    #[cold]
    fn patch(&self, key: u32) -> &[T] {
        &self.patches[&key]
    }

    /// Whether the list may have values.
    #[inline]
    pub fn has(&self, key: u32) -> bool {
        self.frozen.has(key) | self.is_patched.contains(key)
    }

    pub fn is_empty(&self) -> bool {
        self.frozen.is_empty() && self.patches.is_empty()
    }

    #[inline]
    pub fn gather<'t>(&'t self, keys: &[impl Copy + Into<u32>], lists: &mut Gathered<'t, T>) {
        if self.patches.is_empty() { self.frozen.gather(keys, lists) } else { self.gather_patched(keys, lists) }
    }

    #[inline(never)]
    fn gather_patched<'t>(&'t self, keys: &[impl Copy + Into<u32>], lists: &mut Gathered<'t, T>) {
        let mut start = 0;
        for (at, &key) in keys.iter().enumerate().filter(|&(_, &key)| self.is_patched.contains(key.into())) {
            self.frozen.gather(&keys[start..at], lists);
            lists.long.push(self.patch(key.into()));
            start = at + 1;
        }
        self.frozen.gather(&keys[start..], lists);
    }

    /// A list that is as it was frozen takes no room, so edits that undo each other leave nothing behind.
    pub fn set(&mut self, key: u32, list: Vec<T>) {
        if list == self.frozen.get(key) {
            self.patches.remove(&key);
            self.is_patched.remove(key);
        } else {
            self.patches.insert(key, list);
            self.is_patched.insert(key);
        }
    }

    pub fn update<R>(&mut self, key: u32, change: impl FnOnce(&mut Vec<T>) -> R) -> R {
        let mut list = self.patches.remove(&key).unwrap_or_else(|| self.frozen.get(key).to_vec());
        let result = change(&mut list);
        self.set(key, list);
        result
    }

    pub fn push(&mut self, key: u32, value: T) {
        self.update(key, |list| list.push(value));
    }

    /// Removes one occurrence, if there is any.
    pub fn remove(&mut self, key: u32, value: T) -> Option<()> {
        let at = self.get(key).iter().position(|&other| other == value)?;
        self.update(key, |list| list.remove(at));
        Some(())
    }
}
