use rayon::prelude::*;

/// A dense set of ids, which grows as needed.
///
/// On `fixedbitset`, whose checks of bounds are by the bit, the synthetic SNOMED-shaped file took 7% longer.
#[derive(Clone, Default)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn new(bound: usize) -> Bits {
        Bits(vec![0; bound.div_ceil(64)])
    }

    /// The ids below `bound` that pass a test, found in parallel.
    pub fn of(bound: usize, test: impl Fn(u32) -> bool + Sync) -> Bits {
        let word = |at: usize| {
            let ids = 64 * at..bound.min(64 * at + 64);
            ids.rev().fold(0, |word, id| word << 1 | u64::from(test(id as u32)))
        };
        Bits((0..bound.div_ceil(64)).into_par_iter().with_min_len(256).map(word).collect())
    }

    #[inline]
    pub fn contains(&self, id: u32) -> bool {
        self.0.get(id as usize / 64).copied().unwrap_or(0) >> (id % 64) & 1 == 1
    }

    /// Whether `id` is new.
    #[inline]
    pub fn insert(&mut self, id: u32) -> bool {
        let at = id as usize / 64;
        if at >= self.0.len() {
            self.grow(at);
        }
        let before = self.0[at];
        self.0[at] |= 1 << (id % 64);
        before != self.0[at]
    }

    #[inline]
    pub fn extend(&mut self, ids: impl IntoIterator<Item = u32>) {
        ids.into_iter().for_each(|id| {
            self.insert(id);
        });
    }

    /// Inserts `items`, and appends those that are new to `list`. Which are cannot be predicted, so this does not branch on it.
    #[inline]
    pub fn append_new<T: Copy + Default + Into<u32>>(&mut self, items: &[T], list: &mut Vec<T>) {
        let mut end = list.len();
        list.resize(end + items.len(), T::default());
        for &item in items {
            list[end] = item;
            end += usize::from(self.insert(item.into()));
        }
        list.truncate(end);
    }

    #[inline]
    pub fn remove(&mut self, id: u32) {
        if let Some(word) = self.0.get_mut(id as usize / 64) {
            *word &= !(1 << (id % 64));
        }
    }

    #[cold]
    fn grow(&mut self, word: usize) {
        self.0.resize(word + word / 8 + 1, 0);
    }

    /// Empties the set, given all its members.
    #[inline]
    pub fn clear(&mut self, members: impl IntoIterator<Item = u32>) {
        members.into_iter().for_each(|id| self.0[id as usize / 64] = 0);
    }
}
