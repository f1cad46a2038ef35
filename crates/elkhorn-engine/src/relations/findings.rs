//! What a walk collects on its way.

use crate::bits::Bits;
use crate::taxonomy::Position;

/// A union, and the state in which a walk met an element under it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Case(pub u32);

impl From<Case> for u32 {
    #[inline]
    fn from(case: Case) -> u32 {
        case.0
    }
}

/// Each once, in no order.
#[derive(Default)]
pub(super) struct Findings {
    pub classes: Vec<Position>,
    pub cases: Vec<Case>,
}

/// Findings that are being collected.
#[derive(Default)]
pub(super) struct Collector {
    found: Findings,
    classes: Bits,
    cases: Bits,
}

impl Collector {
    #[inline]
    pub fn add_classes(&mut self, classes: &[Position]) {
        self.classes.append_new(classes, &mut self.found.classes);
    }

    #[inline]
    pub fn add_cases(&mut self, cases: &[Case]) {
        if !cases.is_empty() {
            self.cases.append_new(cases, &mut self.found.cases);
        }
    }

    /// Leaves the collector empty. Its lists keep their room.
    pub fn take(&mut self) -> Findings {
        let Findings { classes, cases } = &mut self.found;
        let taken = Findings { classes: classes.clone(), cases: cases.clone() };
        self.classes.clear(classes.drain(..).map(u32::from));
        self.cases.clear(cases.drain(..).map(u32::from));
        taken
    }
}
