//! Frozen lists by key, in flat arrays.

use rayon::prelude::*;

use crate::Term;

/// Keys that one task groups. Its counters and values stay in the cache.
const BUCKET: usize = 1 << 14;

/// A list of values for each key. Keys beyond the last have an empty list.
#[derive(Clone, Debug)]
pub struct Table<T> {
    /// Most lists are empty. These stay in the cache, and spare those a place in `starts`.
    words: Vec<Word>,
    /// Of the lists that are not empty, with the end of the last.
    starts: Vec<u32>,
    values: Vec<T>,
    keys: usize,
}

/// Which of 64 keys have values, and how many earlier keys do.
#[derive(Clone, Copy, Debug, Default)]
struct Word {
    occupied: u64,
    earlier: u32,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { words: Vec::new(), starts: vec![0], values: Vec::new(), keys: 0 }
    }
}

impl<T> Table<T> {
    #[inline]
    pub fn get(&self, key: u32) -> &[T] {
        if self.has(key) { self.occupied_list(key) } else { &[] }
    }

    #[inline]
    fn occupied_list(&self, key: u32) -> &[T] {
        let Word { occupied, earlier } = self.words[key as usize / 64];
        let at = (earlier + (occupied & !(u64::MAX << (key % 64))).count_ones()) as usize;
        &self.values[self.starts[at] as usize..self.starts[at + 1] as usize]
    }

    #[inline]
    pub fn has(&self, key: u32) -> bool {
        self.words.get(key as usize / 64).is_some_and(|word| word.occupied >> (key % 64) & 1 == 1)
    }

    /// Appends the lists of `keys` that are not empty.
    ///
    /// These loops have no branch that depends on a load, so their cache misses overlap.
    #[inline]
    pub fn gather<'t>(&'t self, keys: &[Term], lists: &mut Vec<&'t [T]>) {
        const BATCH: usize = 64;
        let mut occupied = [0; BATCH];
        for keys in keys.chunks(BATCH) {
            let mut count = 0;
            for key in keys {
                occupied[count % BATCH] = key.0;
                count += usize::from(self.has(key.0));
            }
            lists.extend(occupied[..count].iter().map(|&key| self.occupied_list(key)));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn clear(&mut self) {
        self.words.clear();
        self.starts.truncate(1);
        self.values.clear();
        self.keys = 0;
    }

    /// Appends the list of the next key.
    pub fn push(&mut self, values: impl IntoIterator<Item = T>) {
        self.values.extend(values);
        let end = u32::try_from(self.values.len()).expect("a table holds fewer than 2^32 values");
        let lists = self.starts.len() - 1;
        if self.keys.is_multiple_of(64) {
            self.words.push(Word { occupied: 0, earlier: lists as u32 });
        }
        if end > self.starts[lists] {
            self.words[self.keys / 64].occupied |= 1 << (self.keys % 64);
            self.starts.push(end);
        }
        self.keys += 1;
    }
}

impl<T: Copy + Default + Send + Sync> Table<T> {
    /// Groups the pairs that `pairs` emits for each of `parts`, in parallel. Lists keep the order of emission.
    pub fn group<P: Sync>(keys: usize, parts: &[P], pairs: impl Fn(&P, &mut Pairs<T>) + Sync) -> Self {
        let buckets = keys.div_ceil(BUCKET);
        let scattered: Vec<Pairs<T>> = parts
            .par_iter()
            .fold(
                || Pairs(vec![Vec::new(); buckets]),
                |mut scattered, part| {
                    pairs(part, &mut scattered);
                    scattered
                },
            )
            .collect();
        let bucket = |index: usize| scattered.iter().flat_map(move |pairs| &pairs.0[index]);
        let sizes: Vec<usize> = (0..buckets).map(|i| scattered.iter().map(|pairs| pairs.0[i].len()).sum()).collect();
        let total: usize = sizes.iter().sum();
        if total == 0 {
            return Self::default();
        }
        assert!(u32::try_from(total).is_ok(), "a table holds fewer than 2^32 values");

        let mut table = Table { keys: buckets * BUCKET, ..Table::default() };
        table.values.par_extend(rayon::iter::repeat_n(T::default(), total));
        let (mut rest, mut base) = (table.values.as_mut_slice(), 0);
        let mut tasks = Vec::new();
        for size in sizes {
            tasks.push((rest.split_off_mut(..size).expect("the sizes add up"), base));
            base += size as u32;
        }
        let sort = |ends: &mut Vec<u32>, (index, (values, base)): (usize, (&mut [T], u32))| {
            counting_sort(bucket(index).map(|&(key, value)| (key as usize % BUCKET, value)), base, ends, values);
            compact(base, ends)
        };
        let directories: Vec<_> = tasks.into_par_iter().enumerate().map_init(|| vec![0; BUCKET], sort).collect();
        table.starts.reserve_exact(directories.iter().map(|(_, ends)| ends.len()).sum());
        for (words, ends) in directories {
            let lists = table.starts.len() as u32 - 1;
            table.words.extend(words.into_iter().map(|word| Word { earlier: lists + word.earlier, ..word }));
            table.starts.extend(ends);
        }
        table
    }

    /// Serial, so that it is safe while holding a lock or filling a cell: a thread that waits for parallel work may
    /// take up other work that needs the same lock.
    pub fn from_pairs(keys: usize, pairs: impl IntoIterator<Item = (u32, T)>) -> Self {
        let pairs: Vec<_> = pairs.into_iter().collect();
        let (mut ends, mut values) = (vec![0; keys], vec![T::default(); pairs.len()]);
        counting_sort(pairs.iter().map(|&(key, value)| (key as usize, value)), 0, &mut ends, &mut values);
        let (words, ends) = compact(0, &ends);
        Self { words, starts: [&[0], &ends[..]].concat(), values, keys }
    }

    /// Sorts each list, in parallel.
    pub fn sort_lists_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K + Sync) {
        let mut rest = self.values.as_mut_slice();
        let mut tasks = Vec::new();
        for first in (0..self.starts.len() - 1).step_by(BUCKET) {
            let starts = &self.starts[first..self.starts.len().min(first + BUCKET + 1)];
            let size = (starts[starts.len() - 1] - starts[0]) as usize;
            tasks.push((starts, rest.split_off_mut(..size).expect("the lists tile the values")));
        }
        tasks.into_par_iter().for_each(|(starts, values)| {
            for list in starts.windows(2).filter(|list| list[1] - list[0] > 1) {
                values[(list[0] - starts[0]) as usize..(list[1] - starts[0]) as usize].sort_unstable_by_key(&key);
            }
        });
    }
}

/// Draws the start of each list into the cache, with the misses overlapping.
#[inline]
pub fn prefetch<T: Copy>(lists: &[&[T]]) {
    lists.iter().filter_map(|list| list.first()).for_each(|&first| _ = std::hint::black_box(first));
}

/// Fills `values` list by list, and `ends` with where each list ends, counted from `base`.
fn counting_sort<T>(pairs: impl Iterator<Item = (usize, T)> + Clone, base: u32, ends: &mut [u32], values: &mut [T]) {
    // A fresh page that is read before it is written faults twice, and the second fault interrupts every core.
    ends.fill(0);
    pairs.clone().for_each(|(key, _)| ends[key] += 1);
    let mut next = base;
    for end in ends.iter_mut() {
        next += std::mem::replace(end, next);
    }
    for (key, value) in pairs {
        values[(ends[key] - base) as usize] = value;
        ends[key] += 1;
    }
}

/// The words of some lists, the first of which starts at `start`, and the ends of those that are not empty.
fn compact(mut start: u32, ends: &[u32]) -> (Vec<Word>, Vec<u32>) {
    let (mut kept, mut count) = (vec![0; ends.len()], 0);
    let word = |ends: &[u32]| {
        let mut word = Word { occupied: 0, earlier: count as u32 };
        for (bit, &end) in ends.iter().enumerate() {
            let has_values = std::mem::replace(&mut start, end) < end;
            word.occupied |= u64::from(has_values) << bit;
            kept[count] = end;
            count += usize::from(has_values);
        }
        word
    };
    let words = ends.chunks(64).map(word).collect();
    (words, kept[..count].to_vec())
}

/// Takes the pairs of [`Table::group`].
pub struct Pairs<T>(Vec<Vec<(u32, T)>>);

impl<T: Copy> Pairs<T> {
    #[inline]
    pub fn add(&mut self, key: u32, value: T) {
        self.0[key as usize / BUCKET].push((key, value));
    }

    pub fn extend(&mut self, pairs: &[(u32, T)]) {
        pairs.iter().for_each(|&(key, value)| self.add(key, value));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_ways_of_building_agree() {
        let list = |key: u32| (0..key * key % 7 / 2).map(move |n| key + n);
        let keys = 2 * BUCKET as u32 + 70;
        let pairs: Vec<(u32, u32)> = (0..keys).flat_map(|key| list(key).map(move |value| (key, value))).collect();
        let mut pushed = Table::default();
        (0..keys).for_each(|key| pushed.push(list(key)));
        let grouped = Table::group(keys as usize, &[&pairs], |pairs, out| out.extend(pairs));
        for table in [pushed, grouped, Table::from_pairs(keys as usize, pairs)] {
            assert!((0..keys).all(|key| table.get(key).iter().copied().eq(list(key))));
        }
    }

    #[test]
    fn groups_and_sorts_across_buckets() {
        let far = 3 * BUCKET as u32 + 1;
        let parts = [vec![(far, 9), (0, 2)], vec![(far, 4), (0, 1), (BUCKET as u32, 7)]];
        let mut table = Table::group(far as usize + 1, &parts, |part, out| out.extend(part));
        assert_eq!(table.get(far), [9, 4]);
        table.sort_lists_by_key(|&value| value);
        assert_eq!([table.get(0), table.get(BUCKET as u32), table.get(far)], [&[1, 2][..], &[7], &[4, 9]]);
        assert!(table.get(1).is_empty() && table.get(far + 1).is_empty());
        let mut lists = Vec::new();
        table.gather(&[Term(1), Term(far), Term(far + 99)], &mut lists);
        assert_eq!(lists, [[4, 9]]);
    }
}
