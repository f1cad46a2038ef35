//! Changes, and groups of them.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};

use crate::explain::{Explanation, Step};

/// One of the two sides of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Version {
    /// Before the edit.
    Old,
    /// After the edit.
    New,
}

impl Version {
    /// `old` or `new`.
    pub fn name(self) -> &'static str {
        match self {
            Version::Old => "old",
            Version::New => "new",
        }
    }
}

/// What changed. A class is *shared* if it occurs and is satisfiable in both versions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ChangeKind {
    /// The class is unsatisfiable, and was satisfiable or absent.
    Unsatisfiable,
    /// Only the new version entails this subsumption of shared classes, and it has no shared class between them. With
    /// `Comparison::relations`, it may be a relation or a subsumption of properties.
    Gained,
    /// The same for the old version.
    Lost,
    /// The class was unsatisfiable, and is satisfiable.
    Satisfiable,
    /// The class is in the new version only.
    Added,
    /// The class is in the old version only.
    Removed,
}

impl ChangeKind {
    /// All kinds, in the order of results.
    pub const ALL: &[ChangeKind] = {
        use ChangeKind::*;
        &[Unsatisfiable, Gained, Lost, Satisfiable, Added, Removed]
    };

    /// Its name in TSV and JSON.
    pub fn name(self) -> &'static str {
        match self {
            ChangeKind::Unsatisfiable => "unsatisfiable",
            ChangeKind::Gained => "gained",
            ChangeKind::Lost => "lost",
            ChangeKind::Satisfiable => "satisfiable",
            ChangeKind::Added => "added",
            ChangeKind::Removed => "removed",
        }
    }

    /// The version that entails or holds what the other does not.
    pub fn version(self) -> Version {
        match self {
            ChangeKind::Unsatisfiable | ChangeKind::Gained | ChangeKind::Added => Version::New,
            ChangeKind::Lost | ChangeKind::Satisfiable | ChangeKind::Removed => Version::Old,
        }
    }

    #[doc(hidden)]
    pub fn plural(self) -> &'static str {
        match self {
            ChangeKind::Unsatisfiable => "newly unsatisfiable classes",
            ChangeKind::Gained => "gained subsumptions",
            ChangeKind::Lost => "lost subsumptions",
            ChangeKind::Satisfiable => "classes that are satisfiable again",
            ChangeKind::Added => "added classes",
            ChangeKind::Removed => "removed classes",
        }
    }

    /// Whether axioms can explain it.
    pub(crate) fn is_entailment(self) -> bool {
        !matches!(self, ChangeKind::Added | ChangeKind::Removed)
    }
}

/// What a change says of its subject and its object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link<'o> {
    SubClass,
    /// For object or data properties.
    SubProperty(Kind),
    /// With the IRI of the property.
    Existential(&'o str),
}

/// One difference in what the versions entail.
#[derive(Clone)]
pub struct Change<'o> {
    pub kind: ChangeKind,
    pub subject: &'o str,
    pub object: Option<&'o str>,
    pub link: Link<'o>,
    pub is_root_cause: bool,
    pub explanation: Option<Explanation<'o>>,
}

impl<'o> Change<'o> {
    pub(super) fn new(kind: ChangeKind, subject: &'o str, object: Option<&'o str>) -> Change<'o> {
        Change { kind, subject, object, link: Link::SubClass, is_root_cause: false, explanation: None }
    }

    /// `subClassOf`, `subPropertyOf` or the IRI of a property, as in TSV. A change without an object has none.
    pub fn relation(&self) -> Option<&'o str> {
        self.object.map(|_| match self.link {
            Link::SubClass => "subClassOf",
            Link::SubProperty(_) => "subPropertyOf",
            Link::Existential(property) => property,
        })
    }

    /// What one version entails and the other does not.
    pub(super) fn conclusion(&self, terms: &Terms) -> Axiom {
        let class = |iri| terms.name(Kind::Class, iri);
        let object = self.object.unwrap_or(terms.text(Term::NOTHING));
        match self.link {
            Link::SubClass => Axiom::sub_class(class(self.subject), class(object)),
            Link::Existential(property) => Axiom::sub_class(
                class(self.subject),
                terms.some(terms.name(Kind::ObjectProperty, property), class(object)),
            ),
            Link::SubProperty(kind) => {
                let op = if kind == Kind::DataProperty { Op::SubDataPropertyOf } else { Op::SubObjectPropertyOf };
                Axiom::new(op, &[self.subject, object].map(|iri| terms.name(kind, iri)))
            }
        }
    }
}

/// Changes of one kind that the same edited axioms cause.
#[derive(Clone)]
pub struct Group<'o> {
    pub kind: ChangeKind,
    pub edits: Vec<Step<'o>>,
    pub changes: Vec<Change<'o>>,
}
