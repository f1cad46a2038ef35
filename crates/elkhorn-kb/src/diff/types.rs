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
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    SubClass,
    /// For object or data properties.
    SubProperty(Kind),
    /// With the IRI of the property.
    Existential(String),
}

/// One difference in what the versions entail.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// What changed.
    pub kind: ChangeKind,
    /// The IRI of the class, or of the subclass.
    pub subject: String,
    /// The IRI of the superclass, or of the object of a relation.
    pub object: Option<String>,
    #[doc(hidden)]
    pub link: Link,
    /// Whether this is an unsatisfiable class that does not just follow from another.
    pub is_root_cause: bool,
    /// A justification from the version that entails it, if that was asked for and the limit allowed it.
    pub explanation: Option<Explanation>,
}

impl Change {
    pub(super) fn new(kind: ChangeKind, subject: &str, object: Option<&str>) -> Change {
        let (subject, object) = (subject.into(), object.map(String::from));
        Change { kind, subject, object, link: Link::SubClass, is_root_cause: false, explanation: None }
    }

    /// `subClassOf`, `subPropertyOf` or the IRI of a property, as in TSV. A change without an object has none.
    pub fn relation(&self) -> Option<&str> {
        self.object.as_ref().map(|_| match &self.link {
            Link::SubClass => "subClassOf",
            Link::SubProperty(_) => "subPropertyOf",
            Link::Existential(property) => property,
        })
    }

    /// What one version entails and the other does not.
    pub(super) fn conclusion(&self, terms: &Terms) -> Axiom {
        let class = |iri| terms.name(Kind::Class, iri);
        let (subject, object) = (&*self.subject, self.object.as_deref().unwrap_or(terms.text(Term::NOTHING)));
        match &self.link {
            Link::SubClass => Axiom::sub_class(class(subject), class(object)),
            Link::Existential(property) => {
                Axiom::sub_class(class(subject), terms.some(terms.name(Kind::ObjectProperty, property), class(object)))
            }
            &Link::SubProperty(kind) => {
                let op = if kind == Kind::DataProperty { Op::SubDataPropertyOf } else { Op::SubObjectPropertyOf };
                Axiom::new(op, &[subject, object].map(|iri| terms.name(kind, iri)))
            }
        }
    }
}

/// Changes of one kind that the same edited axioms cause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// The kind of all its changes.
    pub kind: ChangeKind,
    /// The axioms that only the version of its kind has. There are none for the changes whose cause was not sought.
    pub edits: Vec<Step>,
    /// Root causes first, and otherwise sorted.
    pub changes: Vec<Change>,
}

/// The options of `Reasoner::diff`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Keeps only changes whose subject starts with one of these: part of an IRI, a prefixed name, or an OBO id space.
    pub only: Vec<String>,
    /// Gives changes a justification.
    pub explain: bool,
    /// The most justifications; the default is 100. It also bounds the search for causes, and 0 turns that off.
    pub most: usize,
    /// Compares the entailed relations between shared classes too, and the hierarchies of the properties.
    pub relations: bool,
}

impl Default for Comparison {
    fn default() -> Comparison {
        Comparison { only: Vec::new(), explain: false, most: 100, relations: false }
    }
}
