//! Finds the data ranges that hold another, without a look at each.

use elkhorn_model::DataRange;

use crate::concept::Concept;

/// Sorted by lower end, and read as a balanced tree whose root is in the middle.
#[derive(Default)]
pub struct Intervals {
    ranges: Vec<(Concept, DataRange)>,
    /// For each entry, the one of its subtree that reaches highest.
    highest: Vec<usize>,
}

/// Orders upper ends, where none is the greatest.
fn upper_end(range: &DataRange) -> impl Ord {
    let [_, upper] = range.space.ends();
    (upper.is_none(), upper)
}

impl Intervals {
    pub fn new(mut ranges: Vec<(Concept, DataRange)>) -> Intervals {
        ranges.sort_by(|a, b| a.1.space.ends()[0].cmp(&b.1.space.ends()[0]));
        let mut intervals = Intervals { highest: vec![0; ranges.len()], ranges };
        intervals.find_highest(0, intervals.ranges.len());
        intervals
    }

    fn find_highest(&mut self, start: usize, end: usize) -> Option<usize> {
        let middle = (start < end).then_some(start.midpoint(end))?;
        let candidates = [self.find_highest(start, middle), Some(middle), self.find_highest(middle + 1, end)];
        self.highest[middle] = candidates.into_iter().flatten().max_by_key(|&at| upper_end(&self.ranges[at].1))?;
        Some(self.highest[middle])
    }

    pub fn for_each_around(&self, inner: &DataRange, visit: &mut impl FnMut(Concept)) {
        self.search(0, self.ranges.len(), inner, visit);
    }

    fn search(&self, start: usize, end: usize, inner: &DataRange, visit: &mut impl FnMut(Concept)) {
        let middle = start.midpoint(end);
        if start == end || upper_end(&self.ranges[self.highest[middle]].1) < upper_end(inner) {
            return;
        }
        self.search(start, middle, inner, visit);
        let (concept, range) = &self.ranges[middle];
        if range.space.ends()[0] <= inner.space.ends()[0] {
            if inner.is_within(range) {
                visit(*concept);
            }
            self.search(middle + 1, end, inner, visit);
        }
    }
}
