//! The rules of an ontology, filed under the concepts that trigger them.

mod aliases;
mod automaton;
mod build;
mod compile;
mod conjunctions;
mod data;
mod gifts;
mod intervals;
mod pendants;
mod readers;
mod roles;
mod roots;
mod shortfalls;
mod twins;

use elkhorn_model::{Concept, Origin, Role, Shortfall, Table, Term};
use foldhash::HashMap;

use crate::bits::Bits;
use aliases::Aliases;
pub(crate) use automaton::{Automata, Label};
use conjunctions::Conjunctions;
pub(crate) use conjunctions::Watch;
use data::DataIndex;
use gifts::Gifts;
pub(crate) use pendants::{Pendant, Pendants};
use readers::Readers;
pub(crate) use roles::RoleBox;
use roots::Roots;
pub(crate) use roots::{Concepts, Roles, Root, Successor};

/// `⊑ ∃role.filler`, on a right side. Each link has an id, which is both a fact and a context.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub role: Role,
    pub filler: Concept,
    /// Whether it comes from an assertion, so that the filler is the successor itself and not a pattern for it.
    pub asserted: bool,
}

/// An edge with a role of `label`, into an element of the triggering concept, puts its source in `result`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Propagation {
    pub label: Label,
    pub result: Concept,
}

pub(crate) struct Key {
    pub class: Concept,
    /// For each role `r` of the key, the individual `a` of each concept `∃r.{a}`.
    pub object_values: Vec<HashMap<Concept, Concept>>,
    pub data_properties: Vec<Term>,
}

/// What kind of thing an id is.
pub(crate) mod flag {
    pub const CLASS: u8 = 1;
    pub const NOMINAL: u8 = 1 << 1;
    pub const LINK: u8 = 1 << 2;
    pub const UNION: u8 = 1 << 3;
    /// An id of [`Roots`](super::Roots).
    pub const ON_DEMAND: u8 = 1 << 4;
    pub const AT_MOST_ONE: u8 = 1 << 5;
    /// A data existential that may have to be merged with others.
    pub const DATA: u8 = 1 << 6;
}

/// Which existentials get a successor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Links {
    /// Only those that no other successor satisfies already.
    Needed,
    /// All, as in the textbook's canonical model.
    All,
}

pub struct Index {
    aliases: Aliases,
    flags: Vec<u8>,
    /// The ids that are no class, nominal, link or union. Unlike the flags, this stays in the cache.
    expressions: Bits,
    pub(crate) classes: Bits,
    pub(crate) merges_data: bool,
    /// What follows from a concept, however it was derived.
    pub(crate) told: Table<Concept>,
    /// The conjuncts and links of a concept. One that was composed has them already.
    pub(crate) parts: Table<Concept>,
    pub(crate) conjunctions: Conjunctions,
    pub(crate) propagations: Table<Propagation>,
    gifts: Gifts,
    pub(crate) disjuncts: Table<Concept>,
    /// The disjointness axioms, of three or more members, that a concept is in.
    pub(crate) disjoint: Table<Concept>,
    pub(crate) at_most_one: Table<Role>,
    /// An edge of the first role into this concept has the second role too.
    pub(crate) qualifiers: Table<(Role, Role)>,
    pub(crate) keys: Vec<Key>,
    pub(crate) loops: Vec<(Concept, Role)>,
    pub(crate) data: DataIndex,
    pub(crate) roles: RoleBox,
    /// The labels that hold each role.
    pub(crate) labels: Table<Label>,
    links: Vec<Link>,
    first_link: u32,
    pub(crate) roots: Roots,
    pub(crate) individuals: Vec<Concept>,
    pub(crate) named_individuals: Vec<Concept>,
    /// `∃⊤.C ⊑ D`, as `(C, D)`.
    pub(crate) global: Vec<(Concept, Concept)>,
    /// The chains that no automaton follows in full.
    pub(crate) unfollowed_chains: Vec<usize>,
    /// Whether some rule depends on which elements exist.
    pub(crate) makes_demands: bool,
    /// Whether elements pass facts to their successors, or merge them.
    pub(crate) horn: bool,
    pub(crate) pendants: Pendants,
    pub(crate) readers: Readers,
    shortfalls: Vec<(Origin, Shortfall)>,
}

impl Index {
    /// The axioms that the translation took whole, but whose mix with others we cannot use in full.
    pub fn shortfalls(&self) -> &[(Origin, Shortfall)] {
        &self.shortfalls
    }

    /// Whether some role is functional or under an at-most-one.
    pub fn counts_successors(&self) -> bool {
        (0..self.roles.count() as u32).any(|role| !self.roles.counted_supers(Role(role)).is_empty())
    }

    /// Whether the top property implies edges of another, alone or in a chain.
    pub fn top_implies_edges(&self) -> bool {
        let in_chain =
            self.roles.chains.iter().any(|chain| chain.word.iter().any(|&role| self.roles.is_below(Role::TOP, role)));
        in_chain || self.roles.supers(Role::TOP).iter().any(|role| role.property() != Role::TOP.property())
    }

    /// The roles that a path can have if its last edge has `role`.
    pub fn roles_ending_with(&self, role: Role) -> Vec<Role> {
        let mut found = self.roles.supers(role).to_vec();
        let extends = |found: &[Role], last, implied| found.contains(last) && !found.contains(implied);
        while let Some(chain) =
            self.roles.chains.iter().find(|c| extends(&found, &c.word[c.word.len() - 1], &c.implied))
        {
            found.extend(self.roles.supers(chain.implied));
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    #[inline]
    pub(crate) fn id(&self, concept: Concept) -> Concept {
        self.aliases.of(concept)
    }

    #[inline]
    pub(crate) fn has(&self, id: Concept, flags: u8) -> bool {
        self.flags.get(id.index()).unwrap_or(&flag::ON_DEMAND) & flags != 0
    }

    /// Whether the subsumers of `id` are inherited from its own context, not derived again.
    #[inline]
    pub(crate) fn is_inherited(&self, id: Concept) -> bool {
        !self.expressions.contains(id.0)
    }

    /// The number of ids, less those made on demand.
    pub(crate) fn concept_count(&self) -> usize {
        self.flags.len()
    }

    /// The ids of the normal form's concepts are below this.
    pub(crate) fn first_link(&self) -> usize {
        self.first_link as usize
    }

    #[inline]
    pub(crate) fn link(&self, id: Concept) -> Option<&Link> {
        self.links.get(id.0.wrapping_sub(self.first_link) as usize)
    }

    /// Whether `id` is the context of an edge, not of an element.
    #[inline]
    pub(crate) fn is_edge(&self, id: Concept) -> bool {
        self.link(id).is_some() || matches!(self.roots.get(id), Some(Root::Successor(_)))
    }

    /// The element that edges of these roles lead to: the fillers, with the roles' ranges.
    pub(crate) fn target(&self, roles: &[Role], mut fillers: Concepts, given: Box<[Concept]>) -> Concept {
        fillers.extend(roles.iter().flat_map(|&role| self.roles.ranges(role)).map(|&range| self.id(range)));
        self.roots.conjunction(fillers, given)
    }

    /// The filler of a link, unless ranges make it lead to a narrower element.
    #[inline]
    pub(crate) fn plain_target(&self, link: &Link) -> Option<Concept> {
        (link.asserted || self.roles.ranges(link.role).is_empty()).then_some(link.filler)
    }

    /// The edge that `id` is the context of, unless it is an element.
    #[inline]
    pub(crate) fn successor(&self, id: Concept) -> Option<Successor> {
        if let Some(link @ &Link { role, filler, .. }) = self.link(id) {
            let with_ranges = || self.target(&[role], [filler][..].into(), Box::default());
            let target = self.plain_target(link).unwrap_or_else(with_ranges);
            return Some(Successor { link: id, roles: Roles::from_elem(role, 1), target });
        }
        match self.roots.get(id)? {
            Root::Successor(successor) => Some(successor.clone()),
            Root::Conjunction { .. } | Root::Gain(..) => None,
        }
    }
}
