//! The result of a comparison.

use elkhorn_model::Kind;
use foldhash::HashSet;

use super::comparison::Comparison;
use super::types::{Change, ChangeKind, Group, Version};
use crate::classify::Taxonomy;
use crate::ontology::Ontology;
use crate::report::Report;

/// What two versions of an ontology entail differently.
pub struct Diff<'o> {
    pub(super) taxonomies: [Taxonomy<'o>; 2],
    pub(super) groups: Vec<Group<'o>>,
    /// The sets of equivalent classes that were not one before.
    pub equivalences: Vec<Vec<&'o str>>,
    /// The classes that were made obsolete.
    pub obsolete: Vec<&'o str>,
    /// By version, the logical axioms that only it has.
    pub edit_counts: [usize; 2],
    pub comparison: Comparison,
}

impl<'o> Diff<'o> {
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    pub fn groups(&self) -> &[Group<'o>] {
        &self.groups
    }

    pub fn changes(&self) -> Vec<&Change<'o>> {
        let mut changes: Vec<&Change> = self.groups.iter().flat_map(|group| &group.changes).collect();
        changes.sort_unstable_by_key(|change| (change.kind, change.subject, change.object, change.relation()));
        changes
    }

    pub fn count(&self, kind: ChangeKind) -> usize {
        self.groups.iter().filter(|group| group.kind == kind).map(|group| group.changes.len()).sum()
    }

    pub fn taxonomy(&self, version: Version) -> &Taxonomy<'o> {
        &self.taxonomies[version as usize]
    }

    pub fn report(&self, version: Version) -> &Report {
        &self.taxonomy(version).report
    }

    pub fn label(&self, iri: &str) -> Option<&'o str> {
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
        let [old, new] = self.taxonomies.each_ref().map(|taxonomy| &taxonomy.report);
        if warnings.is_empty() && !(old.is_complete() && new.is_complete()) {
            let counts = |count: fn(&Report) -> usize, what: &str| {
                (count(old) + count(new) > 0).then(|| format!(" {what}: {} before, {} after.", count(old), count(new)))
            };
            let parts = [
                counts(|one| one.in_doubt().len(), "Classes in doubt"),
                counts(|one| one.unused().len(), "Axioms not used in full"),
            ];
            warnings
                .push(format!("The comparison may be incomplete.{}", parts.into_iter().flatten().collect::<String>()));
        }
        warnings
    }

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

    fn entailments(&self) -> impl Iterator<Item = &Group<'o>> {
        self.groups.iter().filter(|group| group.kind.is_entailment())
    }

    pub fn without_cause(&self) -> usize {
        self.entailments().filter(|group| group.edits.is_empty()).map(|group| group.changes.len()).sum()
    }

    pub fn without_explanation(&self) -> usize {
        let changes = self.entailments().flat_map(|group| &group.changes);
        changes.filter(|change| self.comparison.explain && change.explanation.is_none()).count()
    }

    pub fn ontology(&self, version: Version) -> &'o Ontology {
        self.taxonomy(version).ontology
    }

    /// The kinds that occur, with their counts.
    pub fn counts(&self) -> impl Iterator<Item = (ChangeKind, usize)> {
        ChangeKind::ALL.iter().map(|&kind| (kind, self.count(kind))).filter(|&(_, count)| count > 0)
    }

    /// The label of an entity, or else its local name.
    pub fn name(&self, iri: &str) -> &'o str {
        let ontology = self.ontology(Version::New);
        self.label(iri).unwrap_or_else(|| ontology.short_name(ontology.terms().name(Kind::Iri, iri)))
    }

    /// Where an added class lands: its direct parents and its direct children, without `owl:Thing`.
    pub fn landing(&self, change: &Change) -> Option<[Vec<&'o str>; 2]> {
        let Taxonomy { ontology, hierarchy, .. } = self.taxonomy(Version::New);
        let position =
            hierarchy.position(ontology.terms(), change.subject).filter(|_| change.kind == ChangeKind::Added)?;
        let node = Some(hierarchy.order.node(position)).filter(|&node| node != hierarchy.order.bottom)?;
        Some([hierarchy.order.parents(node), hierarchy.order.children(node)].map(|nodes| {
            let classes = hierarchy.members(nodes.iter().copied()).filter(|class| !class.is_built_in());
            classes.map(|class| ontology.terms().text(class)).collect()
        }))
    }
}
