//! A result together with what it leaves open.

use std::fmt;

use elkhorn_kb::Report;

/// The result of a question. It borrows nothing, later edits do not change it, and it can be used as the value itself.
#[derive(Clone)]
pub struct Reported<T> {
    pub(crate) value: T,
    pub(crate) report: Report,
}

impl<T> Reported<T> {
    /// What this result leaves open, and why. It does not depend on what else was asked.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Whether nothing is open, so that whatever the result lacks does not follow.
    pub fn is_complete(&self) -> bool {
        self.report.is_complete()
    }

    /// The value alone.
    pub fn into_value(self) -> T {
        self.value
    }

    /// Another value with the same report.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Reported<U> {
        Reported { value: change(self.value), report: self.report }
    }
}

impl<T> std::ops::Deref for Reported<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: IntoIterator> IntoIterator for Reported<T> {
    type Item = T::Item;
    type IntoIter = T::IntoIter;

    fn into_iter(self) -> T::IntoIter {
        self.value.into_iter()
    }
}

impl<T: PartialEq<U>, U> PartialEq<U> for Reported<T> {
    fn eq(&self, other: &U) -> bool {
        self.value == *other
    }
}

impl<T: fmt::Debug> fmt::Debug for Reported<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.value.fmt(f)
    }
}
