//! What Elkhorn's readers, writers and engine share: interned terms, axioms and the normal form.
//!
//! This crate is internal. Only the crate `elkhorn` is a stable interface.

mod asks;
mod automaton;
mod axiom;
mod data;
mod draft;
mod kind;
mod mentions;
mod node;
mod normal;
mod op;
mod order;
mod reach;
mod roles;
mod slots;
mod table;
mod term;
mod term_set;
mod terms;

pub use asks::{Ask, Asks, Transfer, Wants};
pub use automaton::{Automata, Automaton, Label, Paths};
pub use axiom::Axiom;
pub use data::{Bound, DataRange, Family, Interval, Value, ValueSpace};
pub use draft::{Draft, Interned};
pub use kind::Kind;
pub use mentions::Mentions;
pub use normal::{Condition, Logic, Normal, NormalForm, Origin, Polarity, Role, Shortfall};
pub use op::{Op, Signature, Sort};
pub use reach::{reach, reach_marking};
pub use roles::RoleBox;
pub use slots::Slots;
pub use table::{Gathered, Pairs, Table, prefetch};
pub use term::{Term, View};
pub use terms::Terms;

/// The namespaces of OWL's own vocabulary.
pub mod ns {
    pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
    pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
    pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
    pub const XML: &str = "http://www.w3.org/XML/1998/namespace";
    pub const XMLNS: &str = "http://www.w3.org/2000/xmlns/";
    pub const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
    pub const OBO: &str = "http://purl.obolibrary.org/obo/";
    pub const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
}
