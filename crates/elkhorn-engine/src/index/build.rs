//! Builds the index from the normal form.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU32;

use elkhorn_model::{Logic, Normal, NormalForm, Origin, Role, Table, Term};
use rayon::prelude::*;

use super::compile::{self, Compiler, Rules};
use super::{Aliases, Automata, Conjunctions, DataIndex, Gifts, Index, Key, Link, Pendants, Purpose, Readers, RoleBox};
use super::{Editing, conjunctions, flag, patch, shortfalls};
use crate::bits::Bits;
use crate::concept::Concept;
use crate::control::{Control, Stopped};

fn bits<'a>(bound: usize, members: impl IntoIterator<Item = &'a Term>) -> Bits {
    let mut bits = Bits::new(bound);
    for member in members {
        bits.insert(member.0);
    }
    bits
}

/// Whether the axiom is one of the few that are read outside the parallel passes.
fn is_rare(axiom: &Normal) -> bool {
    use Normal::*;
    !matches!(axiom, Inclusion(..) | Definition(..) | Conjunction(..) | Existential(..) | Assertion(..) | Disjoint(_))
}

fn needs_horn(axiom: &Normal, roles: &RoleBox) -> bool {
    match *axiom {
        Normal::Universal(..) | Normal::AtMostOne(..) | Normal::Functional(_) => true,
        Normal::Existential(_, _, role, _) => role.is_inverse(),
        Normal::Range(role, range) => role.is_inverse() || roles.breaches_range_restriction(role, range),
        Normal::SubRole(sub, sup) => sub.is_inverse() != sup.is_inverse(),
        Normal::Chain(ref word, implied) => word.iter().any(|role| role.is_inverse() != implied.is_inverse()),
        Normal::Key(_, ref properties) => properties.0.iter().any(|role| role.is_inverse()),
        _ => false,
    }
}

/// The role of the edges or loops that an axiom makes.
fn edge_role(axiom: &Normal) -> Option<Role> {
    match *axiom {
        Normal::Existential(_, polarity, role, _) | Normal::HasSelf(_, polarity, role) if polarity.positive() => {
            Some(role)
        }
        Normal::Assertion(role, ..) => Some(role),
        _ => None,
    }
}

impl Index {
    pub fn new(form: &NormalForm, purpose: Purpose, control: &Control) -> Result<Index, Stopped> {
        let axioms = || form.batches.par_iter().flat_map_iter(|batch| batch);
        let mut rare: Vec<&(Normal, Origin)> = axioms().filter(|(axiom, _)| is_rare(axiom)).collect();
        if purpose == Purpose::WithoutBottom {
            rare.retain(|(axiom, _)| !matches!(axiom, Normal::Range(_, Term::NOTHING)));
        }
        let all_individuals = || form.named_individuals.iter().chain(&form.anonymous_individuals);
        let (classes, nominals) =
            (bits(form.concept_bound, &form.classes), bits(form.concept_bound, all_individuals()));
        let (aliases, (roles, horn, automata)) = rayon::join(
            || {
                if purpose == Purpose::Edits {
                    Aliases::for_edits(form, &nominals)
                } else {
                    Aliases::new(form, &classes, &nominals)
                }
            },
            || role_box(form, &rare),
        );
        let mut data = DataIndex::new(form, &rare, &aliases);
        data.ignores_clashes = purpose == Purpose::WithoutBottom;
        control.check()?;
        let distinct = |individuals: Vec<Term>| {
            let mut ids: Vec<Concept> = individuals.into_iter().map(|individual| aliases.of(individual)).collect();
            ids.par_sort_unstable();
            ids.dedup();
            ids
        };
        let individuals = distinct(all_individuals().copied().collect());
        let named_individuals = distinct(form.named_individuals.clone());

        let compiler = Compiler {
            aliases: &aliases,
            roles: &roles,
            automata: &automata,
            data: &data,
            individuals: &individuals,
            named_individuals: &named_individuals,
            horn,
            purpose,
            next_concept: AtomicU32::new(form.concept_bound as u32),
        };
        let mut rules = compile_all(&compiler, form, &rare);
        control.check()?;
        if purpose == Purpose::WithoutBottom {
            rules.par_iter_mut().for_each(Rules::drop_bottom);
        }
        let triples = conjunctions::triples(&mut rules, &compiler);
        let first_spare = compiler.concept_count();
        let spare = if purpose == Purpose::Edits { patch::spare_ids(first_spare) } else { 0 };
        let first_link = first_spare + spare;
        let count = number_links(&mut rules, first_link, purpose) + spare;

        let labels = automata.labels_by_role(&roles);
        let merges_data = data.mergeable().next().is_some();
        let universal = labels.get(Role::TOP.0);
        let global = (rules.par_iter().flat_map_iter(|rules| &rules.propagations))
            .filter(|(_, propagation)| universal.contains(&propagation.label))
            .map(|&(filler, propagation)| (Concept(filler), propagation.result));
        let global: Vec<(Concept, Concept)> = global.collect();
        let nominals_merge = !individuals.is_empty() && nominals_merge(&rules, &nominals, &roles);
        let keys: Vec<Key> = rules.iter_mut().flat_map(|rules| std::mem::take(&mut rules.keys)).collect();
        let unfollowed_chains = unfollowed_chains(&roles, &automata.abandoned);
        let makes_demands = nominals_merge || !(global.is_empty() && keys.is_empty() && unfollowed_chains.is_empty());
        // Demands and the textbook's model read all facts of all elements.
        let may_leave_out = !makes_demands && purpose == Purpose::Answers;
        let (pendants, readers) = if may_leave_out {
            let readers = || Readers::new(first_link, &rules, &roles, &aliases, &classes);
            rayon::join(|| Pendants::new(form, &aliases, &classes), readers)
        } else {
            Default::default()
        };
        control.check()?;
        let mut all_links = Vec::with_capacity(count - first_link);
        rules.iter().for_each(|rules| all_links.extend(rules.links.iter().map(|&(_, link)| link)));
        let mut index = Index {
            told: Table::group(first_link, &rules, |rules, out| out.extend(&rules.told)).into(),
            parts: Table::group(first_link, &rules, |rules, out| out.extend(&rules.parts)).into(),
            conjunctions: Conjunctions::new(first_link, &triples),
            propagations: Table::group(first_link, &rules, |rules, out| out.extend(&rules.propagations)).into(),
            gifts: if horn {
                Gifts::new(&rules, automata.label_count(&roles), roles.count())
            } else {
                Gifts::default()
            },
            asks: if horn && may_leave_out { OnceLock::new() } else { OnceLock::from(None) },
            disjuncts: Table::group(first_link, &rules, |rules, out| out.extend(&rules.disjuncts)),
            disjoint: Table::group(first_link, &rules, |rules, out| out.extend(&rules.disjoint)).into(),
            at_most_one: Table::group(first_link, &rules, |rules, out| out.extend(&rules.at_most_one)),
            qualifiers: Table::group(first_link, &rules, |rules, out| out.extend(&rules.qualifiers)),
            links: all_links,
            loops: loops(&rare, &aliases),
            shortfalls: shortfalls::find(form, &rare, &roles, &automata.abandoned, horn),
            properties: form.object_properties.iter().copied().zip((0..).map(Role::of_property)).collect(),
            paths: (0..roles.count()).map(|_| Default::default()).collect(),
            classes: Bits::default(),
            flags: Vec::new(),
            expressions: Bits::default(),
            global,
            keys,
            unfollowed_chains,
            makes_demands,
            pendants,
            readers,
            merges_data,
            aliases,
            data,
            roles,
            labels,
            first_link: first_link as u32,
            individuals,
            named_individuals,
            horn,
            editing: (purpose == Purpose::Edits)
                .then(|| Box::new(Editing::new(form, automata, first_spare..first_link))),
        };

        rules.into_par_iter().for_each(drop);
        index.flags = (0..count as u32).into_par_iter().map(|id| index.find_flags(id, &classes, &nominals)).collect();
        index.data.mergeable().for_each(|concept| index.flags[concept.index()] |= flag::DATA);

        let own_context = flag::CLASS | flag::NOMINAL | flag::LINK | flag::UNION;
        index.expressions = Bits::of(count, |id| index.flags[id as usize] & own_context == 0);
        index.classes = classes;

        Ok(index)
    }

    fn find_flags(&self, id: u32, classes: &Bits, nominals: &Bits) -> u8 {
        let flags = [
            (flag::AT_MOST_ONE, self.at_most_one.has(id)),
            (flag::UNION, self.disjuncts.has(id)),
            (flag::CLASS, classes.contains(id)),
            (flag::NOMINAL, nominals.contains(id)),
            (flag::LINK, self.link(Concept(id)).is_some()),
        ];
        flags.iter().map(|&(flag, set)| flag * u8::from(set)).sum()
    }
}

/// Makes each link a part of its source, with ids from `first` on. Gives the id after the last.
fn number_links(rules: &mut [Rules], first: usize, purpose: Purpose) -> usize {
    let mut starts: Vec<usize> = rules.iter().map(|rules| rules.links.len()).collect();
    let end = starts.iter_mut().fold(first, |start, slot| start + std::mem::replace(slot, start));
    rules.par_iter_mut().zip(starts).for_each(|(rules, start)| {
        rules.parts.extend(rules.links.iter().zip(start as u32..).map(|(&(source, _), id)| (source, Concept(id))));
        if purpose == Purpose::Model {
            rules.told.extend(&rules.parts);
        }
    });
    end
}

fn compile_all(compiler: &Compiler, form: &NormalForm, rare: &[&(Normal, Origin)]) -> Vec<Rules> {
    let mut rules: Vec<Rules> = form.batches.par_iter().with_max_len(1).map(|batch| compiler.batch(batch)).collect();
    rules.push(compiler.built_in());
    rules.push(compiler.loops(rare, &rules));
    rules
}

/// The role box, whether the Horn rules are needed, and an automaton for each sought role that is not simple.
fn role_box(form: &NormalForm, rare: &[&(Normal, Origin)]) -> (RoleBox, bool, Automata) {
    let axioms = || form.batches.par_iter().flat_map_iter(|batch| batch);
    let roles = RoleBox::new(form.object_properties.len(), rare);
    let horn = form.logic == Logic::Horn && axioms().any(|(axiom, _)| needs_horn(axiom, &roles));
    let sought = axioms().flat_map_iter(|(axiom, _)| compile::sought_roles(axiom, horn)).chain([Role::BOTTOM]);
    let mut sought: Vec<Role> = sought.filter(|&role| !roles.is_simple(role)).collect();
    sought.par_sort_unstable();
    sought.dedup();
    let mut automata = Automata::default();
    // Under EL, an edit or a question may bring other roles. Irregular chains add edges of their own.
    if horn && roles.chains.iter().all(|chain| roles.is_regular(chain)) {
        let occurring: Vec<Role> = axioms().filter_map(|(axiom, _)| edge_role(axiom)).collect();
        let qualified = (2 * form.object_properties.len()..roles.count()).map(|role| Role(role as u32));
        automata = Automata::over(&roles, occurring.into_iter().chain(qualified).chain([Role::TOP]));
    }
    for role in sought {
        automata.build(&roles, role);
    }
    (roles, horn, automata)
}

fn loops(rare: &[&(Normal, Origin)], aliases: &Aliases) -> Vec<(Concept, Role)> {
    let positive = rare.iter().filter_map(|(axiom, _)| match *axiom {
        Normal::HasSelf(concept, polarity, role) if polarity.positive() => Some((aliases.of(concept), role)),
        _ => None,
    });
    positive.collect()
}

/// Whether an element other than an individual's own can come under its nominal.
fn nominals_merge(rules: &[Rules], nominals: &Bits, roles: &RoleBox) -> bool {
    rules.par_iter().any(|rules| {
        let mut subsumers = rules.told.iter().chain(&rules.parts).chain(&rules.disjuncts);
        let narrowed = |(_, link): &(u32, Link)| {
            !link.asserted && nominals.contains(link.filler.0) && !roles.ranges(link.role).is_empty()
        };
        subsumers.any(|(_, subsumer)| nominals.contains(subsumer.0)) || rules.links.iter().any(narrowed)
    })
}

/// The irregular chains, those of abandoned automata, and all chains that feed them.
fn unfollowed_chains(roles: &RoleBox, abandoned: &[Role]) -> Vec<usize> {
    let irregular = roles.chains.iter().filter(|chain| !roles.is_regular(chain)).map(|chain| chain.implied);
    let mut needed: Vec<Role> = irregular.chain(abandoned.iter().copied()).collect();
    let mut chosen = vec![false; roles.chains.len()];
    while let Some(role) = needed.pop() {
        for (chain, chosen) in roles.chains.iter().zip(&mut chosen) {
            if roles.is_below(chain.implied, role) && !std::mem::replace(chosen, true) {
                needed.extend(&chain.word);
            }
        }
    }
    (0..chosen.len()).filter(|&chain| chosen[chain]).collect()
}
