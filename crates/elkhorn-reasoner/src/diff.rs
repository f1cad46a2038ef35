//! What two versions of an ontology entail differently.

use std::fmt;
use std::io::{self, Write};

use elkhorn_kb::{self as kb, ChangeKind, Report, Result, Step, Version};
use elkhorn_owl::Format;
use elkhorn_render::diff as render;

use crate::explanation::Explanation;
use crate::hierarchy::Taxonomy;

/// One difference in what the versions entail.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change<'o> {
    /// What changed.
    pub kind: ChangeKind,
    /// The IRI of the class, or of the subclass.
    pub subject: &'o str,
    /// The IRI of the superclass, or of the object of a relation.
    pub object: Option<&'o str>,
    /// With an object: `subClassOf`, `subPropertyOf`, or the IRI of the property that relates the two classes.
    pub relation: Option<&'o str>,
    /// Whether this is an unsatisfiable class that does not just follow from another.
    pub is_root_cause: bool,
    /// A justification from the version that entails it, if that was asked for and the limit allowed it.
    pub explanation: Option<Explanation<'o>>,
}

/// Changes of one kind that the same edited axioms cause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group<'o> {
    /// The kind of all its changes.
    pub kind: ChangeKind,
    /// The axioms that only the version of its kind has. There are none for the changes whose cause was not sought.
    pub edits: Vec<Step<'o>>,
    /// Root causes first, and otherwise sorted.
    pub changes: Vec<Change<'o>>,
}

/// What two versions of an ontology entail differently.
pub struct Diff<'o> {
    all: kb::Diff<'o>,
    taxonomies: [Taxonomy<'o>; 2],
    groups: Vec<Group<'o>>,
}

impl fmt::Debug for Diff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Diff").field("headline", &self.headline()).finish_non_exhaustive()
    }
}

impl<'o> Diff<'o> {
    pub(crate) fn of(all: kb::Diff<'o>) -> Diff<'o> {
        let change = |change: &kb::Change<'o>| {
            let kb::Change { kind, subject, object, is_root_cause, explanation, .. } = change.clone();
            Change {
                kind,
                subject,
                object,
                relation: change.relation(),
                is_root_cause,
                explanation: explanation.map(Explanation),
            }
        };
        let group = |group: &kb::Group<'o>| Group {
            kind: group.kind,
            edits: group.edits.clone(),
            changes: group.changes.iter().map(change).collect(),
        };
        let taxonomies = [Version::Old, Version::New].map(|version| Taxonomy(all.taxonomy(version).clone()));
        Diff { groups: all.groups().iter().map(group).collect(), taxonomies, all }
    }

    /// The sets of equivalent classes that were not one before. A new term that duplicates an old one is in such a set.
    pub fn new_equivalences(&self) -> &[Vec<&'o str>] {
        &self.all.equivalences
    }

    /// The shared classes that only the new version marks as obsolete.
    pub fn made_obsolete(&self) -> &[&'o str] {
        &self.all.obsolete
    }

    /// Whether nothing changed in what was compared.
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// The changes by their causes: unsatisfiable classes first, and then the largest group first.
    pub fn groups(&self) -> &[Group<'o>] {
        &self.groups
    }

    /// All changes, sorted by kind, subject and object. If one version is inconsistent, `owl:Thing` is the only subject.
    pub fn changes(&self) -> Vec<&Change<'o>> {
        let mut changes: Vec<&Change> = self.groups.iter().flat_map(|group| &group.changes).collect();
        changes.sort_unstable_by_key(|change| (change.kind, change.subject, change.object, change.relation));
        changes
    }

    /// The number of changes of a kind.
    pub fn count(&self, kind: ChangeKind) -> usize {
        self.all.count(kind)
    }

    /// The class hierarchy of a version, which also says whether it is consistent.
    pub fn taxonomy(&self, version: Version) -> &Taxonomy<'o> {
        &self.taxonomies[version as usize]
    }

    /// The unused axioms of a version. With any, the comparison may be incomplete.
    pub fn report(&self, version: Version) -> &Report {
        self.all.report(version)
    }

    /// The label of a class in the new version, or else in the old.
    pub fn label(&self, iri: &str) -> Option<&'o str> {
        self.all.label(iri)
    }

    /// What a reader must know besides the changes, as sentences: inconsistency, unused axioms, and what was left out.
    pub fn notes(&self) -> Vec<String> {
        self.all.notes()
    }

    /// The counts, on one line.
    pub fn headline(&self) -> String {
        render::headline(&self.all)
    }

    /// Writes it as text, Markdown, TSV, JSON or a page of HTML.
    ///
    /// # Errors
    /// If the format cannot hold this kind of result, or `out` fails.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        render::write(&self.all, out, format)
    }

    /// Writes it as text, with a terminal's colours if `is_coloured`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_text(&self, out: &mut dyn Write, is_coloured: bool) -> io::Result<()> {
        render::write_text(&self.all, out, is_coloured)
    }
}
