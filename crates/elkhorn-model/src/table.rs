//! Frozen lists by key, in two flat arrays.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

/// Keys that one task groups. Its counters and values stay in the cache.
const BUCKET: usize = 1 << 14;

/// A list of values for each key. Keys beyond the last have an empty list.
#[derive(Clone, Debug)]
pub struct Table<T> {
    starts: Vec<u32>,
    values: Vec<T>,
    /// A bit for each key that has values. Unlike `starts`, it stays in the cache.
    occupied: Vec<u64>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { starts: vec![0], values: Vec::new(), occupied: Vec::new() }
    }
}

impl<T> Table<T> {
    #[inline]
    pub fn get(&self, key: u32) -> &[T] {
        match self.starts.get(key as usize..key as usize + 2) {
            Some(&[start, end]) => &self.values[start as usize..end as usize],
            _ => &[],
        }
    }

    #[inline]
    pub fn has(&self, key: u32) -> bool {
        self.occupied.get(key as usize / 64).is_some_and(|word| word >> (key % 64) & 1 == 1)
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.values.clear();
        self.occupied.clear();
    }

    /// Appends the list of the next key.
    pub fn push(&mut self, values: impl IntoIterator<Item = T>) {
        let (key, start) = (self.starts.len() - 1, self.values.len());
        self.values.extend(values);
        self.occupied.resize(key / 64 + 1, 0);
        self.occupied[key / 64] |= u64::from(self.values.len() > start) << (key % 64);
        self.starts.push(u32::try_from(self.values.len()).expect("a table holds fewer than 2^32 values"));
    }
}

/// The lists of some keys. Most are short, and a loop over each would mispredict its end, so those are joined.
pub struct Gathered<'t, T> {
    joined: Vec<T>,
    /// How much of `joined` is in use.
    end: usize,
    pub long: Vec<&'t [T]>,
}

impl<T> Default for Gathered<'_, T> {
    fn default() -> Self {
        Gathered { joined: Vec::new(), end: 0, long: Vec::new() }
    }
}

impl<T> Gathered<'_, T> {
    #[inline]
    pub fn short(&self) -> &[T] {
        &self.joined[..self.end]
    }

    #[inline]
    pub fn clear(&mut self) {
        self.end = 0;
        self.long.clear();
    }
}

impl<T: Copy + Default + Send + Sync> Table<T> {
    /// Adds the lists of `keys`. These loops have few branches that depend on a load, so their cache misses overlap.
    #[inline]
    pub fn gather<'t>(&'t self, keys: &[impl Copy + Into<u32>], lists: &mut Gathered<'t, T>) {
        const BATCH: usize = 64;
        const SHORT: usize = 4;
        let (mut occupied, mut ranges) = ([0; BATCH], [[0; 2]; BATCH]);
        for keys in keys.chunks(BATCH) {
            let mut count = 0;
            for &key in keys {
                occupied[count % BATCH] = key.into();
                count += usize::from(self.has(key.into()));
            }
            let mut end = lists.end;
            if lists.joined.len() < end + BATCH * SHORT {
                lists.joined.resize(2 * end + BATCH * SHORT, T::default());
            }
            // A short loop for each kind of miss, so that many are under way at once.
            for (&key, range) in occupied[..count].iter().zip(&mut ranges) {
                *range = [self.starts[key as usize], self.starts[key as usize + 1]];
            }
            for range in &ranges[..count] {
                std::hint::black_box(self.values[range[0] as usize]);
            }
            for range in &ranges[..count] {
                let [start, stop] = range.map(|offset| offset as usize);
                match self.values[start..].first_chunk::<SHORT>() {
                    // It is quicker to copy too much, and to write over that next.
                    Some(values) if stop - start <= SHORT => {
                        lists.joined[end..end + SHORT].copy_from_slice(values);
                        end += stop - start;
                    }
                    _ => lists.long.push(&self.values[start..stop]),
                }
            }
            lists.end = end;
        }
    }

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

        let mut starts = vec![0; keys + 1];
        let mut values = Vec::new();
        values.par_extend(rayon::iter::repeat_n(T::default(), total));
        let (mut rest, mut base) = (values.as_mut_slice(), 0);
        let mut tasks = Vec::new();
        for (ends, size) in starts[1..].chunks_mut(BUCKET).zip(sizes) {
            tasks.push((ends, rest.split_off_mut(..size).expect("the sizes add up"), base));
            base += size as u32;
        }
        tasks.into_par_iter().enumerate().for_each(|(index, (ends, values, base))| {
            counting_sort(bucket(index).map(|&(key, value)| (key as usize % BUCKET, value)), base, ends, values);
        });
        let words = (0..keys.div_ceil(64)).into_par_iter().with_min_len(BUCKET / 64);
        let occupied = words.map(|at| occupied_word(&starts[64 * at..])).collect();
        Self { starts, values, occupied }
    }

    /// There is a list of keys for each key. This gives each key those whose lists have it, in order.
    /// Unlike [`Table::group`], this takes no more room than
    /// its result, and reads each list twice.
    pub fn invert<'l, K: Copy + Into<u32> + 'l>(
        keys: usize,
        lists: impl Fn(u32) -> &'l [K] + Sync,
        value: impl Fn(u32) -> T,
    ) -> Self {
        // Each part counts for all keys, so there must be few.
        let parts = rayon::current_num_threads().min(8);
        let total: usize = (0..keys as u32).into_par_iter().map(|list| lists(list).len()).sum();
        assert!(u32::try_from(total).is_ok(), "a table holds fewer than 2^32 values");
        let (mut bounds, mut seen) = (vec![0], 0);
        for list in 0..keys as u32 {
            seen += lists(list).len();
            if seen * parts > total * bounds.len() {
                bounds.push(list);
            }
        }
        bounds.push(keys as u32);
        let count = |range: &[u32]| {
            let mut counts = vec![0u32; keys];
            (range[0]..range[1]).flat_map(&lists).for_each(|&key| counts[key.into() as usize] += 1);
            counts
        };
        let mut next: Vec<Vec<u32>> = bounds.par_windows(2).map(count).collect();
        let mut starts = vec![0; keys + 1];
        for key in 0..keys {
            starts[key + 1] =
                next.iter_mut().fold(starts[key], |start, part| start + std::mem::replace(&mut part[key], start));
        }
        let values: Vec<AtomicU32> = (0..total).into_par_iter().map(|_| AtomicU32::new(0)).collect();
        bounds.par_windows(2).zip(next).for_each(|(range, mut next)| {
            for list in range[0]..range[1] {
                for &key in lists(list) {
                    let place = &mut next[key.into() as usize];
                    values[*place as usize].store(list, Relaxed);
                    *place += 1;
                }
            }
        });
        let occupied = (0..keys).step_by(64).map(|first| occupied_word(&starts[first..])).collect();
        Self { starts, values: values.into_iter().map(|list| value(list.into_inner())).collect(), occupied }
    }

    /// Serial, so that it is safe while holding a lock or filling a cell: a thread that waits for parallel work may
    /// take up other work that needs the same lock.
    pub fn from_pairs(keys: usize, pairs: impl IntoIterator<Item = (u32, T)>) -> Self {
        let pairs: Vec<_> = pairs.into_iter().collect();
        let (mut starts, mut values) = (vec![0; keys + 1], vec![T::default(); pairs.len()]);
        counting_sort(pairs.iter().map(|&(key, value)| (key as usize, value)), 0, &mut starts[1..], &mut values);
        let occupied = (0..keys).step_by(64).map(|first| occupied_word(&starts[first..])).collect();
        Self { starts, values, occupied }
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

/// A bit for each of the first 64 lists that is not empty.
fn occupied_word(starts: &[u32]) -> u64 {
    starts.windows(2).take(64).enumerate().fold(0, |word, (bit, list)| word | u64::from(list[0] < list[1]) << bit)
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
    fn groups_and_sorts_across_buckets() {
        let far = 3 * BUCKET as u32 + 1;
        let parts = [vec![(far, 9), (0, 2)], vec![(far, 4), (0, 1), (BUCKET as u32, 7)]];
        let mut table = Table::group(far as usize + 1, &parts, |part, out| out.extend(part));
        assert_eq!(table.get(far), [9, 4]);
        table.sort_lists_by_key(|&value| value);
        assert_eq!([table.get(0), table.get(BUCKET as u32), table.get(far)], [&[1, 2][..], &[7], &[4, 9]]);
        assert!(table.get(1).is_empty() && table.get(far + 1).is_empty());
        let mut lists = Gathered::default();
        table.gather(&[0, 1, far, far + 99], &mut lists);
        assert_eq!([lists.short(), &lists.long.concat()].concat(), [1, 2, 4, 9]);
    }
}
