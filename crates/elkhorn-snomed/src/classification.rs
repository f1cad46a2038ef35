//! The inferred relationships of a whole release, set against the previous ones.

use elkhorn_kb::{Asker, Error, Position, Report, Result, Unused};
use elkhorn_owl::read::rf2::{self, Authoring, Concepts, Relationship, Sctid, Value};
use elkhorn_owl::write::Functional;
use foldhash::HashSet;
use rayon::prelude::*;

use crate::attributes::Attribute;
use crate::delta::{Changes, Pair, Target};
use crate::findings::{Concept, MOST_NAMED, Names};
use crate::groups::{Filler, Member, concrete_value};
use crate::normal_form::NormalForms;

/// The concepts whose rows one task compares, and later writes.
const UNLISTED: &str = "concepts that no concept file lists";
const BATCH: usize = 2048;

impl std::fmt::Debug for Classification {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Classification").field("concept_count", &self.concept_count).finish_non_exhaustive()
    }
}

/// What [`Release::classify`](crate::Release::classify) found.
pub struct Classification {
    /// Sorted by source.
    pub(crate) previous: Vec<Relationship>,
    pub(crate) batches: Vec<Changes>,
    pub(crate) date: u32,
    pub(crate) threads: usize,
    concept_count: usize,
    equivalents: Vec<Vec<Concept>>,
    unsatisfiable: Vec<Concept>,
    warnings: Vec<String>,
    report: Report,
}

impl Classification {
    /// The number of active concepts.
    pub fn concept_count(&self) -> usize {
        self.concept_count
    }

    /// The rows of the delta, by source: the new, revived and regrouped ones are active, and the retired ones are not.
    /// A release that is classified already has none.
    pub fn changes(&self) -> impl Iterator<Item = &Relationship> {
        self.batches.iter().flat_map(|batch| &batch.changed)
    }

    /// The previous active rows that stay as they are.
    pub fn kept(&self) -> impl Iterator<Item = &Relationship> {
        self.batches.iter().flat_map(|batch| &batch.unchanged).map(|&at| &self.previous[at]).filter(|row| row.active)
    }

    /// The sets of equivalent concepts, which are errors in authoring. The first of each takes the parents and the
    /// children, and the others hang below it.
    pub fn equivalents(&self) -> &[Vec<Concept>] {
        &self.equivalents
    }

    /// The concepts that can have no instance. If there are any, there are no rows, and nothing can be written.
    pub fn unsatisfiable(&self) -> &[Concept] {
        &self.unsatisfiable
    }

    /// What else is amiss, with the concepts concerned.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }

    /// The axioms that the reasoner or the normal form could not use in full, and the times.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The date in the names of the files, such as 20260131. It starts as the latest date of the input.
    pub fn set_date(&mut self, date: u32) {
        self.date = date;
    }
}

/// One id can be a class, an attribute and the source of previous rows, in any mixture.
#[derive(Clone, Copy)]
enum Role {
    Class(Position),
    Attribute(Attribute),
    Listed,
}

/// Concepts with something amiss that does not stop the run. Each list is sorted.
#[derive(Default)]
struct Doubts {
    without_parent: Vec<Sctid>,
    inactive: Vec<Sctid>,
    unlisted: Vec<Sctid>,
}

pub(crate) fn classify(release: &rf2::Release, authoring: &Authoring, asker: &Asker) -> Result<Classification> {
    // Unpacking takes one thread, so it runs beside the reasoning.
    let (hierarchy, previous) = rayon::join(|| asker.hierarchy(), || release.inferred());
    let (previous, hierarchy) = (previous?, hierarchy?);
    if !hierarchy.consistent {
        return Err(Error::Inconsistent);
    }
    let (terms, mut forms) = (asker.terms(), NormalForms::new(asker, &authoring.definitions)?);
    asker.check()?;
    let (order, sorted) = (&hierarchy.order, |ids: &mut Vec<Sctid>| ids.sort_unstable());
    let mut unsatisfiable: Vec<Sctid> = forms.taxonomy.concepts(order.bottom).collect();
    let sets = hierarchy.nodes().filter(|&node| node != order.bottom && order.members(node).len() > 1);
    let mut sets: Vec<Vec<Sctid>> = sets.map(|node| forms.taxonomy.concepts(node).collect()).collect();
    sets.retain(|set| set.len() > 1);
    sets.iter_mut().chain([&mut unsatisfiable]).for_each(sorted);
    sets.sort_unstable();
    let (batches, doubts) = if unsatisfiable.is_empty() {
        asker.timed("compare", || compare(&forms, &authoring.concepts, &previous))
    } else {
        (Vec::new(), Doubts::default())
    };

    forms.faults.sort_unstable_by(|a, b| a.concept.cmp(&b.concept).then_with(|| a.axiom.compare(&b.axiom, terms)));
    let mut inexpressible: Vec<Sctid> = forms.faults.iter().map(|fault| fault.concept).collect();
    inexpressible.dedup();
    let lists = [
        (&inexpressible, "the normal form cannot express all that is stated of these concepts"),
        (&doubts.without_parent, "active concepts that get no parent"),
        (&doubts.inactive, "inactive concepts that active axioms mention"),
        (&doubts.unlisted, UNLISTED),
    ];
    let named = lists.iter().flat_map(|(ids, _)| ids.iter().take(MOST_NAMED)).chain(sets.iter().flatten());
    let names = Names(release.terms(&named.chain(&unsatisfiable).copied().collect::<HashSet<_>>())?);
    // Without the edition, an extension's axioms are expected to name concepts that it lacks.
    if !doubts.unlisted.is_empty() && authoring.concepts.is_listed(Sctid::ROOT) {
        return Err(Error::input(release.name(), format!("axioms name {UNLISTED}: {}", names.list(&doubts.unlisted))));
    }
    let mut report = report(&forms, asker, &release.name())?;
    let unlisted = |id: &Sctid| {
        Unused::of_axiom("Concept", "no concept file lists it", id.to_string(), &release.name(), id.to_string())
    };
    report.add_unused(doubts.unlisted.iter().map(unlisted));
    asker.phases().into_iter().for_each(|(phase, time)| report.add_time(phase, time));
    let mut warnings = asker.ontology.owl().warnings.clone();
    for (ids, heading) in lists.into_iter().filter(|(ids, _)| !ids.is_empty()) {
        warnings.push(format!("{heading}: {}", names.list(ids)));
    }

    Ok(Classification {
        previous,
        batches,
        date: authoring.date.unwrap_or(19700101),
        threads: asker.options.threads,
        concept_count: authoring.concepts.active().count(),
        equivalents: sets.iter().map(|set| names.concepts(set)).collect(),
        unsatisfiable: names.concepts(&unsatisfiable),
        warnings,
        report,
    })
}

/// With what the normal form could not express.
pub(crate) fn report(forms: &NormalForms, asker: &Asker, file: &str) -> Result<Report> {
    let (prefixes, mut report) = (asker.ontology.prefixes(), asker.report()?);
    let writer = Functional::new(&forms.terms, &prefixes);
    report.add_unused(forms.faults.iter().map(|fault| {
        let readable = format!("{}: {}", fault.concept, asker.ontology.plain_text(&fault.axiom));
        Unused::of_axiom(fault.axiom.op.name(), fault.reason, writer.axiom_text(&fault.axiom), file, readable)
    }));
    Ok(report)
}

fn pair(forms: &NormalForms, member: &Member) -> Option<Pair> {
    let value = match member.filler {
        Filler::Concept(position) => Value::Concept(forms.taxonomy.id(position)?),
        Filler::Literal(literal) => Value::Concrete(concrete_value(&forms.terms, literal)?.into()),
        Filler::Nested(_) => return None,
    };
    Some((forms.attributes.id(member.attribute), value))
}

fn add_role(forms: &NormalForms, concept: Sctid, role: Role, target: &mut Target) {
    let is_a = |parent| (Sctid::IS_A, Value::Concept(parent));
    match role {
        Role::Listed => {}
        Role::Attribute(attribute) => target.ungrouped.extend(forms.attributes.parents(attribute).map(is_a)),
        Role::Class(position) => {
            let node = forms.taxonomy.node(position);
            match forms.taxonomy.leader(node).filter(|&leader| leader != concept) {
                Some(leader) => target.ungrouped.push(is_a(leader)),
                None => target.ungrouped.extend(forms.taxonomy.parents(node).into_iter().map(is_a)),
            }
            for group in forms.groups(node) {
                let pairs = group.members.iter().filter_map(|member| pair(forms, member));
                if group.is_grouped {
                    target.groups.push(pairs.collect());
                } else {
                    target.ungrouped.extend(pairs);
                }
            }
        }
    }
}

fn compare(forms: &NormalForms, concepts: &Concepts, previous: &[Relationship]) -> (Vec<Changes>, Doubts) {
    let positions = forms.taxonomy.hierarchy.positions();
    let mut roles: Vec<(Sctid, Role)> =
        positions.filter_map(|at| Some((forms.taxonomy.id(at)?, Role::Class(at)))).collect();
    roles.extend(forms.attributes.all().map(|attribute| (forms.attributes.id(attribute), Role::Attribute(attribute))));
    let sources = previous.chunk_by(|a, b| a.source == b.source).map(|rows| rows[0].source);
    roles.extend(concepts.active().chain(sources).map(|concept| (concept, Role::Listed)));
    roles.par_sort_unstable_by_key(|&(concept, _)| concept);
    let by_concept: Vec<&[(Sctid, Role)]> = roles.chunk_by(|a, b| a.0 == b.0).collect();

    let of_batch = |batch: &[&[(Sctid, Role)]]| {
        let (mut changes, mut doubts) = (Changes::default(), Doubts::default());
        let mut next = previous.partition_point(|row| row.source < batch[0][0].0);
        for roles in batch {
            let (concept, mut target) = (roles[0].0, Target::default());
            let is_mentioned = roles.iter().any(|(_, role)| !matches!(role, Role::Listed));
            if concepts.is_inactive(concept) {
                doubts.inactive.extend(is_mentioned.then_some(concept));
            } else {
                roles.iter().for_each(|&(_, role)| add_role(forms, concept, role, &mut target));
                let has_parent = concept == Sctid::ROOT || target.ungrouped.iter().any(|pair| pair.0 == Sctid::IS_A);
                if !concepts.is_listed(concept) {
                    doubts.unlisted.push(concept);
                } else if !has_parent {
                    doubts.without_parent.push(concept);
                }
            }
            let count = previous[next..].iter().take_while(|row| row.source == concept).count();
            changes.add(concept, target, &previous[next..next + count], next);
            next += count;
        }
        changes.changed.shrink_to_fit();
        (changes, doubts)
    };
    let (batches, doubts): (Vec<Changes>, Vec<Doubts>) = by_concept.par_chunks(BATCH).map(of_batch).unzip();
    let mut all = Doubts::default();
    for doubts in doubts {
        all.without_parent.extend(doubts.without_parent);
        all.inactive.extend(doubts.inactive);
        all.unlisted.extend(doubts.unlisted);
    }
    (batches, all)
}
