//! The ids that a saturation makes on demand.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use elkhorn_model::{Role, Slots, Term};

use crate::concept::Concept;
use crate::index::{Concepts, DataSuccessor, Roles};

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
        /// The roles of the edge to it, if it asks for its gifts.
        entered_by: Roles,
    },
    Successor(Successor),
    /// A fact without a context: the edge that serves this link has this role too.
    Gain(Concept, Role),
    /// A name that only a question has.
    Unknown(Term),
    /// A data value that only a question has.
    Value(Box<DataSuccessor>),
}

pub struct Roots {
    /// Those of the saturation below, which makes no more.
    base: Option<Arc<Roots>>,
    first: u32,
    count: AtomicU32,
    ids: DashMap<Arc<Root>, Concept, foldhash::fast::RandomState>,
    roots: Slots<OnceLock<Arc<Root>>>,
}

impl Roots {
    pub fn starting_at(first: usize) -> Roots {
        Roots {
            base: None,
            first: first as u32,
            count: AtomicU32::new(0),
            ids: DashMap::default(),
            roots: Slots::default(),
        }
    }

    pub fn above(base: &Arc<Roots>) -> Roots {
        Roots { base: Some(base.clone()), ..Roots::starting_at(base.bound()) }
    }

    fn find(&self, root: &Root) -> Option<Concept> {
        self.ids.get(root).map(|known| *known).or_else(|| self.base.as_ref()?.find(root))
    }

    pub fn intern(&self, root: Root) -> Concept {
        if let Some(known) = self.find(&root) {
            return known;
        }
        let root = Arc::new(root);
        *self.ids.entry(root.clone()).or_insert_with(|| {
            let number = self.count.fetch_add(1, Relaxed);
            self.roots.at(number).get_or_init(|| root);
            Concept(self.first + number)
        })
    }

    #[inline]
    pub fn get(&self, id: Concept) -> Option<&Root> {
        let mut owner = self;
        while id.0 < owner.first {
            owner = owner.base.as_ref()?;
        }
        owner.roots.get(id.0 - owner.first)?.get().map(Arc::as_ref)
    }

    pub fn count(&self) -> usize {
        self.count.load(Relaxed) as usize
    }

    /// Every id so far is below this.
    pub fn bound(&self) -> usize {
        self.first as usize + self.count()
    }
}
