//! A model, folded into a finite graph.
//!
//! It stands for a forest. Each individual's node is one element. Any other node that no edge leads to is the root of a
//! tree, and each edge to such a node leads to a fresh copy of it. A property relates what its edges and the property axioms
//! force it to, and nothing else.

use elkhorn_model::{Role, Term, Value, ValueSpace};
use smallvec::SmallVec;

/// The values of a datatype, of a datatype with facets, or of a literal. `None` if they cannot be computed.
pub type Spaces<'s> = &'s (dyn Fn(Term) -> Option<ValueSpace> + Sync);

#[derive(Default)]
pub struct Model {
    pub nodes: Vec<Node>,
    /// Each individual, with its node.
    pub individuals: Vec<(Term, u32)>,
    /// The object properties that roles are numbered by.
    pub properties: Vec<Term>,
    /// One that no literal spells stands for any further value of its datatype and its interval.
    pub values: Vec<Value>,
}

#[derive(Default)]
pub struct Node {
    /// Sorted. It is in no other class but `owl:Thing`.
    pub classes: Vec<Term>,
    pub edges: Vec<Edge>,
    /// The roles that relate it to itself.
    pub loops: Vec<Role>,
    /// Data properties, each with a place in [`Model::values`].
    pub values: Vec<(Term, u32)>,
}

pub struct Edge {
    pub roles: SmallVec<[Role; 2]>,
    pub target: u32,
}
