//! The result of a comparison.

use elkhorn_model::Kind;
use foldhash::HashSet;

use super::types::{Change, ChangeKind, Comparison, Group, Link, Version};
use crate::answer::Answer;
use crate::classify::Taxonomy;
use crate::ontology::Ontology;
use crate::report::Report;

/// What two versions of an ontology entail differently.
pub struct Diff {
    pub(super) taxonomies: [Taxonomy; 2],
    pub(super) groups: Vec<Group>,
    pub(super) equivalences: Vec<Vec<String>>,
    pub(super) obsolete: Vec<String>,
    /// By version, the logical axioms that only it has.
    #[doc(hidden)]
    pub edit_counts: [usize; 2],
    #[doc(hidden)]
    pub comparison: Comparison,
}

impl Diff {
    /// Whether no change was found in what was compared.
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// The changes by their causes: unsatisfiable classes first, and then the largest group first.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// All changes, sorted by kind, subject and object. If one version is inconsistent, `owl:Thing` is the only subject.
    pub fn changes(&self) -> Vec<&Change> {
        let mut changes: Vec<&Change> = self.groups.iter().flat_map(|group| &group.changes).collect();
        changes.sort_unstable_by_key(|&change| (change.kind, &change.subject, &change.object, change.relation()));
        changes
    }

    /// The number of changes of a kind.
    pub fn count(&self, kind: ChangeKind) -> usize {
        self.groups.iter().filter(|group| group.kind == kind).map(|group| group.changes.len()).sum()
    }

    /// The class hierarchy of a version, which also says whether it is consistent.
    pub fn taxonomy(&self, version: Version) -> &Taxonomy {
        &self.taxonomies[version as usize]
    }

    /// The sets of equivalent classes that were not one before. A new term that duplicates an old one is in such a set.
    pub fn new_equivalences(&self) -> &[Vec<String>] {
        &self.equivalences
    }

    /// The shared classes that only the new version marks as obsolete.
    pub fn made_obsolete(&self) -> &[String] {
        &self.obsolete
    }

    /// Whether the versions differ in what was compared. A change may be none where the other version is open.
    pub fn differs(&self) -> Answer {
        let is_sure = |change: &Change| {
            let lacking = &self.taxonomies[1 - change.kind.version() as usize].report;
            let is_proven = lacking.unused().is_empty()
                && lacking.in_doubt().binary_search(&change.subject).is_err()
                && (change.link == Link::SubClass || lacking.is_complete());
            is_proven || !change.kind.is_entailment()
        };
        if self.groups.iter().flat_map(|group| &group.changes).any(is_sure) {
            Answer::Yes
        } else if self.taxonomies.iter().all(|taxonomy| taxonomy.report.warning().is_none()) {
            Answer::No
        } else {
            Answer::Unknown
        }
    }

    /// What one version leaves open.
    pub fn report_of(&self, version: Version) -> &Report {
        &self.taxonomy(version).report
    }

    /// The label of a class in the new version, or else in the old.
    pub fn label(&self, iri: &str) -> Option<&str> {
        self.taxonomies.iter().rev().find_map(|taxonomy| taxonomy.ontology.label(iri))
    }

    /// The logical axioms that only one version has, and that are not named as the cause of a change.
    pub fn other_edits(&self) -> usize {
        let named =
            self.groups.iter().flat_map(|group| group.edits.iter().map(|edit| (group.kind.version(), &edit.axiom)));
        self.edit_counts.iter().sum::<usize>().saturating_sub(named.collect::<HashSet<_>>().len())
    }

    /// Inconsistency and incompleteness.
    pub fn warnings(&self) -> Vec<String> {
        let inconsistent =
            [Version::Old, Version::New].into_iter().filter(|&version| !self.taxonomy(version).is_consistent());
        let mut warnings: Vec<String> = inconsistent
            .map(|version| {
                format!("The {} version is inconsistent, so its classes cannot be compared.", version.name())
            })
            .collect();
        let open = [Version::Old, Version::New].into_iter().filter(|&version| !self.report_of(version).is_complete());
        let shortfalls: Vec<String> = open
            .map(|version| format!("In the {} version: {}.", version.name(), self.report_of(version).shortfall()))
            .collect();
        if warnings.is_empty() && !shortfalls.is_empty() {
            warnings.push(format!("The comparison may be incomplete. {}", shortfalls.join(" ")));
        }
        warnings
    }

    /// What a reader must know besides the changes, as sentences: inconsistency, what is open, and what was left out.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.warnings();
        if self.other_edits() > 0 {
            let hint =
                if self.comparison.relations { "" } else { " --relations compares part-of and other relations too." };
            notes.push(format!("Other logical axioms that differ: {}.{hint}", self.other_edits()));
        }
        if self.without_cause() > 0 {
            notes.push(format!("Changes listed without their cause: {}. Raise --max for more.", self.without_cause()));
        }
        if self.without_explanation() > 0 {
            notes.push(format!("Explanations left out: {}. Raise --max for more.", self.without_explanation()));
        }
        notes
    }

    fn entailments(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(|group| group.kind.is_entailment())
    }

    #[doc(hidden)]
    pub fn without_cause(&self) -> usize {
        self.entailments().filter(|group| group.edits.is_empty()).map(|group| group.changes.len()).sum()
    }

    #[doc(hidden)]
    pub fn without_explanation(&self) -> usize {
        let changes = self.entailments().flat_map(|group| &group.changes);
        changes.filter(|change| self.comparison.explain && change.explanation.is_none()).count()
    }

    #[doc(hidden)]
    pub fn ontology(&self, version: Version) -> &Ontology {
        &self.taxonomy(version).ontology
    }

    /// The kinds that occur, with their counts.
    pub fn counts(&self) -> impl Iterator<Item = (ChangeKind, usize)> {
        ChangeKind::ALL.iter().map(|&kind| (kind, self.count(kind))).filter(|&(_, count)| count > 0)
    }

    /// The label of an entity, or else its local name.
    pub fn name(&self, iri: &str) -> &str {
        let ontology = self.ontology(Version::New);
        self.label(iri).unwrap_or_else(|| ontology.short_name(ontology.terms().name(Kind::Iri, iri)))
    }

    /// Where an added class lands: its direct parents and its direct children, without `owl:Thing`.
    #[doc(hidden)]
    pub fn landing(&self, change: &Change) -> Option<[Vec<&str>; 2]> {
        let Taxonomy { ontology, hierarchy, .. } = self.taxonomy(Version::New);
        let position =
            hierarchy.position(ontology.terms(), &change.subject).filter(|_| change.kind == ChangeKind::Added)?;
        let node = Some(hierarchy.order.node(position)).filter(|&node| node != hierarchy.order.bottom)?;
        Some([hierarchy.order.parents(node), hierarchy.order.children(node)].map(|nodes| {
            let classes = hierarchy.members(nodes.iter().copied()).filter(|class| !class.is_built_in());
            classes.map(|class| ontology.terms().text(class)).collect()
        }))
    }
}
