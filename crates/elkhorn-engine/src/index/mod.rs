//! The rules of an ontology, filed under the concepts that trigger them.

mod aliases;
mod build;
mod compile;
mod conjunctions;
mod data;
mod gifts;
mod intervals;
mod patch;
mod pendants;
mod readers;

mod shortfalls;
mod twins;

use std::sync::OnceLock;

use elkhorn_model::{Asks, Origin, Role, Shortfall, Table, Term};
use foldhash::HashMap;
use smallvec::SmallVec;

use crate::bits::Bits;
use crate::concept::Concept;
use crate::patched::Patched;
use aliases::Aliases;
use conjunctions::Conjunctions;
pub(crate) use conjunctions::Watch;
use data::DataIndex;
pub(crate) use data::DataSuccessor;
pub(crate) use elkhorn_model::{Automata, Label, Paths, RoleBox};
use gifts::Gifts;
use patch::Editing;
pub(crate) use patch::Premise;
pub(crate) use pendants::{Pendant, Pendants};
use readers::Readers;

pub(crate) type Concepts = SmallVec<[Concept; 4]>;
pub(crate) type Roles = SmallVec<[Role; 4]>;

/// `⊑ ∃role.filler`, on a right side. Each link has an id, which is both a fact and a context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Link {
    pub role: Role,
    pub filler: Concept,
    /// Whether it comes from an assertion, so that the filler is the successor itself and not a pattern for it.
    pub asserted: bool,
}

/// An edge with a role of `label`, into an element of the triggering concept, puts its source in `result`.
#[derive(Clone, Copy, Default, PartialEq)]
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
    /// An id that a saturation made.
    pub const ON_DEMAND: u8 = 1 << 4;
    pub const AT_MOST_ONE: u8 = 1 << 5;
    /// A data existential that may have to be merged with others.
    pub const DATA: u8 = 1 << 6;
}

/// What an index is built for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Questions about one state of an ontology.
    Answers,
    /// The textbook's canonical model, where an existential gets a successor even if another satisfies it already.
    Model,
    /// Questions, and patches. Equivalent terms keep ids of their own, no context is abridged, and ids are kept in reserve.
    Edits,
    /// Answers without the rules that give ⊥, so that an unsatisfiable class keeps the subsumers that it has besides.
    WithoutBottom,
}

pub struct Index {
    aliases: Aliases,
    flags: Vec<u8>,
    /// The ids that are no class, nominal, link or union. Unlike the flags, this stays in the cache.
    expressions: Bits,
    pub(crate) classes: Bits,
    pub(crate) merges_data: bool,
    /// What follows from a concept, however it was derived.
    pub(crate) told: Patched<Concept>,
    /// The conjuncts and links of a concept. One that was composed has them already.
    pub(crate) parts: Patched<Concept>,
    pub(crate) conjunctions: Conjunctions,
    pub(crate) propagations: Patched<Propagation>,
    gifts: Gifts,
    /// They are found when first needed. With none, a successor is given everything.
    pub(crate) asks: OnceLock<Option<Asks>>,
    pub(crate) disjuncts: Table<Concept>,
    /// The disjointness axioms, of three or more members, that a concept is in.
    pub(crate) disjoint: Patched<Concept>,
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
    properties: HashMap<Term, Role>,
    /// By role, for questions.
    paths: Vec<OnceLock<Option<Paths>>>,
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
    editing: Option<Box<Editing>>,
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

    /// Whether no context can change what is known of its successors or of an individual. Then a question can add contexts
    /// to a finished saturation.
    pub fn is_local(&self) -> bool {
        !self.horn && !self.makes_demands
    }

    /// Whether elements pass facts to their successors, or merge them.
    pub fn needs_horn_rules(&self) -> bool {
        self.horn
    }

    /// Whether it was built for edits. It takes them only if it is local too.
    pub fn is_editable(&self) -> bool {
        self.editing.is_some()
    }

    /// For a term of the normal form. Terms that are told to be equivalent share their id.
    #[inline]
    pub fn id(&self, term: Term) -> Concept {
        self.aliases.of(term)
    }

    /// `None` unless the ontology has the term, as something with one of `flags`.
    fn name(&self, term: Term, flags: u8) -> Option<Concept> {
        self.aliases.get(term).filter(|&id| self.has(id, flags))
    }

    pub fn class(&self, term: Term) -> Option<Concept> {
        self.name(term, flag::CLASS)
    }

    pub fn individual(&self, term: Term) -> Option<Concept> {
        self.name(term, flag::NOMINAL)
    }

    pub(crate) fn role(&self, property: Term) -> Option<Role> {
        self.properties.get(&property).copied()
    }

    /// The paths that imply a role. `None` if they are not all in the canonical model, or have no small automaton.
    pub(crate) fn paths(&self, role: Role) -> Option<&Paths> {
        self.paths[role.index()].get_or_init(|| Paths::new(&self.roles, role)).as_ref()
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
}
