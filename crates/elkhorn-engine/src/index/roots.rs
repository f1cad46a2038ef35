//! The ids that the saturation makes on demand.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use elkhorn_model::{Concept, Role, Slots, Term};
use smallvec::SmallVec;

pub type Concepts = SmallVec<[Concept; 4]>;
pub type Roles = SmallVec<[Role; 4]>;

/// An edge to a successor. Its context holds what the source of the edge learns from it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Successor {
    /// One of the links that this edge serves.
    pub link: Concept,
    pub roles: Roles,
    pub target: Concept,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    /// An element in all these concepts. Those in `given` hold through its predecessor, and need no successor.
    Conjunction {
        assumed: Concepts,
        given: Box<[Concept]>,
    },
    Successor(Successor),
    /// A fact without a context: the edge that serves this link has this role too.
    Gain(Concept, Role),
}

pub struct Roots {
    first: u32,
    count: AtomicU32,
    ids: DashMap<Arc<Root>, Concept, foldhash::fast::RandomState>,
    roots: Slots<OnceLock<Arc<Root>>>,
}

impl Roots {
    pub fn starting_at(first: usize) -> Roots {
        Roots { first: first as u32, count: AtomicU32::new(0), ids: DashMap::default(), roots: Slots::default() }
    }

    pub fn intern(&self, root: Root) -> Concept {
        if let Some(known) = self.ids.get(&root) {
            return *known;
        }
        let root = Arc::new(root);
        *self.ids.entry(root.clone()).or_insert_with(|| {
            let number = self.count.fetch_add(1, Relaxed);
            self.roots.at(number).get_or_init(|| root);
            Term(self.first + number)
        })
    }

    /// The id of an element; a lone concept is its own.
    pub fn conjunction(&self, mut assumed: Concepts, given: Box<[Concept]>) -> Concept {
        assumed.retain(|&mut concept| concept != Term::THING);
        assumed.sort_unstable();
        assumed.dedup();
        match *assumed {
            [] if given.is_empty() => Term::THING,
            [only] if given.is_empty() && only.0 < self.first => only,
            _ => self.intern(Root::Conjunction { assumed, given }),
        }
    }

    #[inline]
    pub fn get(&self, id: Concept) -> Option<&Root> {
        self.roots.at(id.0.checked_sub(self.first)?).get().map(Arc::as_ref)
    }

    pub fn count(&self) -> usize {
        self.count.load(Relaxed) as usize
    }
}
