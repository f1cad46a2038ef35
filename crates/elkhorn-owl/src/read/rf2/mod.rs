//! SNOMED CT as it is distributed: the packages of an RF2 release.

mod authoring;
mod descriptions;
mod package;
mod relationships;
mod release;
mod stated;
mod table;

pub use authoring::{Authoring, Concepts, Definition};
pub(crate) use package::Package;
pub use relationships::{Relationship, Value};
pub use release::Release;
pub use stated::{Grouping, Refinement};

/// A SNOMED CT identifier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sctid(pub u64);

const NAMESPACE: &str = "http://snomed.info/id/";

impl std::str::FromStr for Sctid {
    type Err = crate::UnknownName;

    fn from_str(digits: &str) -> Result<Sctid, Self::Err> {
        Sctid::parse(digits).ok_or_else(|| crate::UnknownName::new("identifier of SNOMED CT", digits))
    }
}

impl Sctid {
    /// The concept above all others.
    pub const ROOT: Sctid = Sctid(138875005);
    /// The type of a relationship to a parent.
    pub const IS_A: Sctid = Sctid(116680003);
    /// The attribute that stands for a group in OWL.
    pub const ROLE_GROUP: Sctid = Sctid(609096000);
    /// The concept above all attributes of the concept model.
    pub const ATTRIBUTE: Sctid = Sctid(410662002);
    /// The attribute above all whose values are concepts.
    pub const OBJECT_ATTRIBUTE: Sctid = Sctid(762705008);
    /// The attribute above all whose values are concrete.
    pub const DATA_ATTRIBUTE: Sctid = Sctid(762706009);

    /// Reads digits that do not start with a zero. The check digit is not checked.
    #[inline]
    pub fn parse(digits: &str) -> Option<Sctid> {
        digits.parse().ok().filter(|_| !digits.starts_with(['0', '+'])).map(Sctid)
    }

    /// The identifier in an IRI of SNOMED CT's namespace.
    pub fn from_iri(iri: &str) -> Option<Sctid> {
        Sctid::parse(iri.strip_prefix(NAMESPACE)?)
    }

    /// Its IRI in OWL.
    pub fn iri(self) -> String {
        format!("{NAMESPACE}{self}")
    }
}

impl std::fmt::Display for Sctid {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(f)
    }
}
