//! What to compare, and the result.

use elkhorn_model::{Kind, ns};

use super::changes::changes;
use super::groups::Search;
use super::types::{Change, ChangeKind, Group, Version};
use crate::classify::Taxonomy;
use crate::error::{Error, Result};
use crate::knowledge::Asker;
use crate::ontology::Ontology;
use crate::report::Report;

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
}

impl Default for Comparison {
    fn default() -> Comparison {
        Comparison { only: Vec::new(), explain: false, most: 100 }
    }
}

/// What two versions of an ontology entail differently.
pub struct Diff<'o> {
    taxonomies: [Taxonomy<'o>; 2],

    groups: Vec<Group<'o>>,
    is_explained: bool,
}

/// The starts of IRIs that `prefix` stands for in the two versions.
fn expand(prefix: &str, taxonomies: &[Taxonomy; 2]) -> Result<Vec<String>> {
    let (name, rest) = prefix.split_once(':').unwrap_or((prefix, ""));
    let mut starts = vec![prefix.to_string(), format!("{}{name}_{rest}", ns::OBO)];
    for taxonomy in taxonomies {
        starts.extend(taxonomy.ontology.prefixes().get(name).map(|namespace| [namespace, rest].concat()));
    }
    let has_some = |Taxonomy { ontology, hierarchy, .. }: &Taxonomy| {
        let mut iris = hierarchy.entities.iter().map(|&class| ontology.terms().text(class));
        iris.any(|iri| starts.iter().any(|start| iri.starts_with(start)))
    };
    // A misspelt prefix would hide every change.
    if !taxonomies.iter().any(has_some) {
        return Err(Error::input(prefix, "no class of either version has this prefix"));
    }
    Ok(starts)
}

impl<'o> Asker<'o> {
    /// What this ontology entails and the old one does not, and the reverse.
    pub fn compare(&self, old: Taxonomy<'o>, comparison: &Comparison) -> Result<Diff<'o>> {
        let mut taxonomies = [old, self.taxonomy()?];
        let mut changes = self.timed("compare", || changes(&taxonomies[0], &taxonomies[1]));
        let starts =
            comparison.only.iter().map(|prefix| expand(prefix, &taxonomies)).collect::<Result<Vec<_>>>()?.concat();
        if !starts.is_empty() && taxonomies.iter().all(Taxonomy::is_consistent) {
            changes.retain(|change| starts.iter().any(|start| change.subject.starts_with(start)));
        }
        let groups = self.timed("explain", || {
            let search = Search::new(
                [taxonomies[0].ontology, self.ontology],
                &self.options,
                if comparison.most > 0 { &changes } else { &[] },
            );
            let mut groups = search.groups(changes, comparison.most)?;
            if comparison.explain {
                search.explain(&mut groups, comparison.most)?;
            }
            Ok::<_, Error>(groups)
        })?;
        taxonomies[1].report = self.report()?;
        Ok(Diff { taxonomies, groups, is_explained: comparison.explain })
    }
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
        changes.sort_unstable_by_key(|change| (change.kind, change.subject, change.object));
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

    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for version in [Version::Old, Version::New] {
            let (name, unused) = (version.name(), self.report(version).unused().len());
            if !self.taxonomy(version).is_consistent() {
                notes.push(format!("The {name} version is inconsistent, so its classes cannot be compared."));
            } else if unused > 0 {
                notes.push(format!(
                    "The comparison may be incomplete. Axioms of the {name} version not used in full: {unused}."
                ));
            }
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
        changes.filter(|change| self.is_explained && change.explanation.is_none()).count()
    }

    pub fn ontology(&self, version: Version) -> &'o Ontology {
        self.taxonomy(version).ontology
    }

    /// The kinds that occur, with their counts.
    pub fn counts(&self) -> impl Iterator<Item = (ChangeKind, usize)> {
        ChangeKind::ALL.iter().map(|&kind| (kind, self.count(kind))).filter(|&(_, count)| count > 0)
    }

    /// The label of a change's class, or else its local name.
    pub fn name(&self, kind: ChangeKind, iri: &str) -> &'o str {
        let ontology = self.ontology(kind.version());
        self.label(iri).unwrap_or_else(|| ontology.short_name(ontology.terms().name(Kind::Class, iri)))
    }
}
