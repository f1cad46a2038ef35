//! What is amiss in the authoring of a release.

use std::fmt;

use elkhorn_kb::one_line;
use elkhorn_model::Axiom;
use elkhorn_owl::read::rf2::{Definition, Sctid};
use foldhash::HashMap;

/// The most concepts that one warning names.
pub(crate) const MOST_NAMED: usize = 20;

/// A concept, as people know it. It displays as in SNOMED CT's compositional grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Concept {
    /// Its identifier.
    pub id: Sctid,
    /// Its fully specified name, if the release has one.
    pub term: Option<String>,
}

impl fmt::Display for Concept {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.term {
            // The grammar has no way to escape a bar.
            Some(term) => write!(f, "{} |{}|", self.id, one_line(term).replace('|', "¦")),
            None => write!(f, "{}", self.id),
        }
    }
}

/// The fully specified names of some concepts.
pub(crate) struct Names(pub HashMap<Sctid, String>);

impl Names {
    pub fn concept(&self, id: Sctid) -> Concept {
        Concept { id, term: self.0.get(&id).cloned() }
    }

    pub fn concepts(&self, ids: &[Sctid]) -> Vec<Concept> {
        ids.iter().map(|&id| self.concept(id)).collect()
    }

    /// The first few, and the number of the others.
    pub fn list(&self, ids: &[Sctid]) -> String {
        let (named, others) = ids.split_at(ids.len().min(MOST_NAMED));
        let mut parts: Vec<String> = named.iter().map(|&id| self.concept(id).to_string()).collect();
        if !others.is_empty() {
            parts.push(format!("and {} more", others.len()));
        }
        parts.join(", ")
    }
}

/// An axiom that counts for the hierarchy, but of which the normal form lacks something.
pub(crate) struct Inexpressible {
    pub concept: Sctid,
    pub axiom: Axiom,
    pub reason: &'static str,
}

impl Inexpressible {
    pub fn new(definition: &Definition, reason: &'static str) -> Inexpressible {
        Inexpressible { concept: definition.concept, axiom: definition.axiom.clone(), reason }
    }
}
