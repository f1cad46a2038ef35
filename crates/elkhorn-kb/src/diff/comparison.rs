//! The steps of a comparison.

use elkhorn_model::{Kind, Term, ns};
use foldhash::HashSet;
use rayon::prelude::*;

use super::changes::{new_equivalences, of_classes, of_properties};
use super::groups::Search;
use super::relations::{Rows, of_relations};
use super::result::Diff;
use super::sides::Side;
use super::types::{Change, ChangeKind, Comparison, Version};
use crate::classify::Taxonomy;
use crate::error::{Error, Result};
use crate::knowledge::Asker;
use crate::relations::Related;

/// All that a comparison needs of a version.
pub struct Earlier {
    classes: Taxonomy,
    /// The object properties, the data properties, and the rows.
    relations: Option<(Taxonomy, Taxonomy, Related)>,
}

/// The starts of IRIs that `prefix` stands for in the two versions.
fn expand(prefix: &str, taxonomies: [&Taxonomy; 2]) -> Result<Vec<String>> {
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
    if !taxonomies.into_iter().any(has_some) {
        return Err(Error::input(prefix, "no class of either version has this prefix"));
    }
    Ok(starts)
}

/// The shared classes that only the new version marks as obsolete, sorted.
fn made_obsolete(old: &Taxonomy, new: &Taxonomy) -> Vec<String> {
    let (before, mut iris) = (HashSet::from_iter(old.ontology.obsolete()), new.ontology.obsolete());
    iris.retain(|iri| !before.contains(iri) && old.position(iri).is_some() && new.position(iri).is_some());
    iris.sort_unstable();
    iris.dedup();
    iris.into_iter().map(String::from).collect()
}

fn rank(change: &Change) -> impl Ord {
    (change.kind, !change.is_root_cause, &change.subject, &change.link, &change.object)
}

impl Asker<'_> {
    pub fn for_comparison(&self, comparison: &Comparison) -> Result<Earlier> {
        let mut classes = self.taxonomy()?;
        if !comparison.relations || !classes.is_consistent() {
            return Ok(Earlier { classes, relations: None });
        }
        let properties = self.object_properties(None)?;
        let (related, object_properties) =
            rayon::join(|| self.related(properties), || self.properties(Kind::ObjectProperty));
        let relations = Some((object_properties?, self.properties(Kind::DataProperty)?, related?));
        classes.report = self.report()?;
        Ok(Earlier { classes, relations })
    }

    /// The changes, and the new sets of equivalent classes. An inconsistency is a change of `owl:Thing`, and the only one.
    fn changes(&self, old: &Earlier, new: &Earlier) -> Result<(Vec<Change>, Vec<Vec<String>>)> {
        let of_thing = |kind| (vec![Change::new(kind, self.terms().text(Term::THING), None)], Vec::new());
        match (old.classes.is_consistent(), new.classes.is_consistent()) {
            (true, true) => {}
            (true, false) => return Ok(of_thing(ChangeKind::Unsatisfiable)),
            (false, true) => return Ok(of_thing(ChangeKind::Satisfiable)),
            (false, false) => return Ok(Default::default()),
        }
        let classes = Side::pair(&old.classes, &new.classes);
        let mut changes = of_classes(&classes, self)?;
        if let (Some(before), Some(now)) = (&old.relations, &new.relations) {
            let properties = Side::pair(&before.0, &now.0);
            changes.extend(of_properties(&properties));
            changes.extend(of_properties(&Side::pair(&before.1, &now.1)));
            let rows = |side: usize, related| Rows { classes: &classes[side], properties: &properties[side], related };
            changes.extend(of_relations([rows(0, &before.2), rows(1, &now.2)], self)?);
        }
        changes.par_sort_by(|a, b| rank(a).cmp(&rank(b)));
        Ok((changes, new_equivalences(&classes)))
    }

    /// What this ontology entails and the old one does not, and the reverse.
    pub fn compare(&self, old: Earlier, comparison: &Comparison) -> Result<Diff> {
        let new = self.for_comparison(comparison)?;
        let search = || Search::new([&old.classes.ontology, self.ontology], &self.options);
        let (found, search) = self.timed("compare", || rayon::join(|| self.changes(&old, &new), search));
        let (mut changes, mut equivalences) = found?;
        let taxonomies = [old.classes.clone(), new.classes];
        let mut obsolete = made_obsolete(&taxonomies[0], &taxonomies[1]);
        let starts = comparison.only.iter().map(|prefix| expand(prefix, taxonomies.each_ref()));
        let starts = starts.collect::<Result<Vec<_>>>()?.concat();
        if !starts.is_empty() && taxonomies.iter().all(Taxonomy::is_consistent) {
            let is_wanted = |iri: &String| starts.iter().any(|start| iri.starts_with(start));
            changes.retain(|change| is_wanted(&change.subject));
            equivalences.retain(|members| members.iter().any(is_wanted));
            obsolete.retain(is_wanted);
        }

        let edit_counts = [Version::Old, Version::New].map(|version| search.edit_count(version));
        let groups = self.timed("explain", || {
            if comparison.most > 0 && (comparison.explain || edit_counts.iter().any(|&count| count > 1)) {
                search.prepare(&changes);
            }
            let mut groups = search.groups(changes, comparison.most)?;
            if comparison.explain {
                search.explain(&mut groups, comparison.most)?;
            }
            Ok::<_, Error>(groups)
        })?;
        Ok(Diff { taxonomies, groups, equivalences, obsolete, edit_counts, comparison: comparison.clone() })
    }
}
