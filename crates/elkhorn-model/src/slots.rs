//! An array over all of `u32` that many threads can grow and read without a lock.

use std::sync::OnceLock;

use rayon::prelude::*;

const PAGE: usize = 1 << 10;
const FAN: usize = 1 << 11;

type Page<T> = OnceLock<Box<[T; PAGE]>>;
type Directory<T> = OnceLock<Box<[Page<T>; FAN]>>;

/// Pages are allocated on first touch, so a task pays only for the ids that it meets.
pub struct Slots<T>(Box<[Directory<T>; FAN]>);

fn filled<T: Default, const N: usize>() -> Box<[T; N]> {
    let slice: Box<[T]> = std::iter::repeat_with(T::default).take(N).collect();
    slice.try_into().ok().expect("N items were collected")
}

impl<T: Default> Default for Slots<T> {
    fn default() -> Self {
        Self(filled())
    }
}

impl<T: Default> Slots<T> {
    /// Frees all pages, in parallel.
    pub fn clear(&mut self)
    where
        T: Send,
    {
        for directory in self.0.iter_mut().filter_map(OnceLock::get_mut) {
            directory.par_iter_mut().with_min_len(64).for_each(|page| drop(page.take()));
        }
    }

    /// `None` if the page was never touched. This allocates nothing.
    #[inline]
    pub fn get(&self, index: u32) -> Option<&T> {
        let index = index as usize;
        let directory = self.0[index / PAGE / FAN].get()?;
        Some(&directory[index / PAGE % FAN].get()?[index % PAGE])
    }

    pub fn get_mut(&mut self, index: u32) -> Option<&mut T> {
        let index = index as usize;
        let directory = self.0[index / PAGE / FAN].get_mut()?;
        Some(&mut directory[index / PAGE % FAN].get_mut()?[index % PAGE])
    }

    #[inline]
    pub fn at(&self, index: u32) -> &T {
        let index = index as usize;
        let directory = self.0[index / PAGE / FAN].get_or_init(filled);
        &directory[index / PAGE % FAN].get_or_init(filled)[index % PAGE]
    }
}
