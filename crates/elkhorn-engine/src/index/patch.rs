//! Adds and removes the rules of some axioms, in an index that was built for that.
//!
//! The definition of an expression says nothing about other concepts. So it is added when it is first needed, and stays.

use std::ops::Range;
use std::sync::atomic::{AtomicU8, AtomicU32, Ordering::Relaxed};

use elkhorn_model::{Normal, NormalForm, Origin, Polarity, Role, Term};
use foldhash::HashMap;
use rayon::prelude::*;

use super::compile::{Compiler, Rules};
use super::conjunctions::{self, Triple};
use super::pendants::for_each_concept;
use super::{Automata, Index, Label, Link, Purpose, flag};
use crate::atomics::atomics;
use crate::concept::Concept;

/// For new concepts, and as many for new links. When they run out, the index is built again.
pub fn spare_ids(concepts: usize) -> usize {
    concepts / 16 + 1024
}

/// What a rule that came or went looks for.
pub enum Premise {
    /// A context with all these facts.
    Facts([Concept; 3]),
    /// An edge with a role of this label, into an element with this fact.
    Edge(Label, Concept),
}

/// What only patches need.
pub struct Editing {
    automata: Automata,
    /// By concept, the sides on which an expression is defined.
    defined: Vec<AtomicU8>,
    spare: Range<usize>,
    /// The links of assertions that were removed, for when they come back.
    retired: HashMap<Link, Vec<Concept>>,
    /// `∃r.Self` on a left side has rules for each individual.
    seeks_loops: bool,
}

impl Editing {
    pub fn new(form: &NormalForm, automata: Automata, spare: Range<usize>) -> Editing {
        let (defined, axioms): (Vec<AtomicU8>, _) =
            (atomics(spare.end), || form.batches.par_iter().flat_map_iter(|batch| batch));
        axioms().for_each(|(axiom, _)| {
            if let Normal::Conjunction(term, sides, _)
            | Normal::Existential(term, sides, ..)
            | Normal::DataExistential(term, sides, ..) = axiom
            {
                defined[term.index()].fetch_or(sides.0, Relaxed);
            }
        });
        let seeks_loops = axioms().any(|(axiom, _)| matches!(axiom, Normal::HasSelf(_, sides, _) if sides.negative()));
        Editing { automata, defined, spare, retired: HashMap::default(), seeks_loops }
    }
}

impl Index {
    /// The forms may have no expression whose definition is spelt as inclusions. Gives the premises of the rules that came
    /// or went. After `None`, the edit needs a new index, and this one is of no further use.
    pub(crate) fn patch(&mut self, added: &NormalForm, removed: &NormalForm) -> Option<Vec<Premise>> {
        let (mut editing, mut premises) = (self.editing.take().filter(|_| self.is_local())?, Vec::new());
        let (rules, triples) = self.compile(removed, &mut editing, false)?;
        self.retract(rules, triples, &mut editing, &mut premises)?;
        self.register(added, &mut editing)?;
        let (rules, triples) = self.compile(added, &mut editing, true)?;
        self.assert(rules, triples, &mut editing, &mut premises)?;
        self.editing = Some(editing);
        Some(premises)
    }

    /// Gives the new terms ids.
    fn register(&mut self, form: &NormalForm, editing: &mut Editing) -> Option<()> {
        let mut terms = [&form.classes[..], &form.named_individuals].concat();
        for (axiom, _) in form.axioms() {
            for_each_concept(axiom, |term| terms.push(term));
        }
        for term in terms {
            if self.aliases.get(term).is_none() {
                self.aliases.later.insert(term, Concept(editing.spare.next()? as u32));
            }
        }
        for &class in &form.classes {
            let id = self.id(class);
            self.mark(id, flag::CLASS);
            self.classes.insert(id.0);
        }
        for &individual in &form.named_individuals {
            let id = self.id(individual);
            if !self.has(id, flag::NOMINAL) {
                if editing.seeks_loops {
                    return None;
                }
                self.mark(id, flag::NOMINAL);
                self.individuals.push(id);
                self.named_individuals.push(id);
            }
        }
        let knows_data =
            form.data_properties.iter().all(|&property| self.data.value_in(property, &Default::default()).is_some());
        (knows_data && form.object_properties.iter().all(|&property| self.role(property).is_some())).then_some(())
    }

    /// For an id that has a context of its own.
    fn mark(&mut self, id: Concept, flag: u8) {
        self.flags[id.index()] |= flag;
        self.expressions.remove(id.0);
    }

    /// The axioms of `form` in this index's roles. With `defines`, also the sides of expressions that are not defined yet.
    fn translate<'t>(
        &self,
        form: &NormalForm<'t>,
        editing: &Editing,
        defines: bool,
    ) -> Option<Vec<(Normal<'t>, Origin)>> {
        let role = |role: Role| self.role(form.object_properties[role.property()]).filter(|_| !role.is_inverse());
        let new_sides = |term: Term, sides: Polarity| match defines {
            true => Polarity(sides.0 & !editing.defined[self.id(term).index()].fetch_or(sides.0, Relaxed)),
            false => Polarity::NONE,
        };
        let translate = |axiom: &Normal<'t>| match *axiom {
            Normal::Inclusion(..) | Normal::Definition(..) | Normal::Disjoint(_) => Some(axiom.clone()),
            Normal::Assertion(own, subject, object) => Some(Normal::Assertion(role(own)?, subject, object)),
            Normal::Conjunction(term, sides, conjuncts) => {
                Some(Normal::Conjunction(term, new_sides(term, sides), conjuncts))
            }
            Normal::Existential(term, sides, own, filler) => {
                let (role, sides) = (role(own)?, new_sides(term, sides));
                let has_paths = self.roles.is_simple(role) || editing.automata.get(role).is_some();
                let narrows_individual = self.individual(filler).is_some() && !self.roles.ranges(role).is_empty();
                let needs_more = (!has_paths && sides.negative()) || (narrows_individual && sides.positive());
                let is_local = !needs_more && !self.roles.rests_on_top(role);
                is_local.then_some(Normal::Existential(term, sides, role, filler))
            }
            Normal::DataExistential(term, sides, property, ref range) => {
                let is_defined = new_sides(term, sides) == Polarity::NONE;
                is_defined.then(|| Normal::DataExistential(term, Polarity::NONE, property, range.clone()))
            }
            _ => None,
        };
        form.axioms().map(|(axiom, origin)| Some((translate(axiom)?, *origin))).collect()
    }

    fn compile(&self, form: &NormalForm, editing: &mut Editing, defines: bool) -> Option<(Rules, Vec<Triple>)> {
        let axioms = self.translate(form, editing, defines)?;
        let compiler = Compiler {
            aliases: &self.aliases,
            roles: &self.roles,
            automata: &editing.automata,
            data: &self.data,
            individuals: &self.individuals,
            named_individuals: &self.named_individuals,
            horn: false,
            purpose: Purpose::Edits,
            next_concept: AtomicU32::new(editing.spare.start as u32),
        };
        let (mut rules, mut looping) = (compiler.batch(&axioms), Rules::default());
        for &(concept, role) in self.loops.iter().filter(|_| !rules.propagations.is_empty()) {
            compiler.along_loop(concept, role, std::slice::from_ref(&rules), &mut looping);
        }
        rules.told.extend(looping.told);
        rules.conjunctions.extend(looping.conjunctions);
        let triples = conjunctions::cut(&mut rules, &compiler, |conjunct| self.conjunctions.uses(conjunct));
        editing.spare.start = compiler.concept_count();
        (editing.spare.start <= editing.spare.end).then_some((rules, triples))
    }

    fn retract(
        &mut self,
        rules: Rules,
        triples: Vec<Triple>,
        editing: &mut Editing,
        premises: &mut Vec<Premise>,
    ) -> Option<()> {
        for (sub, sup) in rules.told {
            self.told.remove(sub, sup)?;
            premises.push(Premise::Facts([Concept(sub); 3]));
        }
        // Only definitions and disjoint pairs come here, and both have two conjuncts at most.
        for (conjuncts @ [a, b, _], result) in triples {
            self.conjunctions.remove_pair([a, b], result)?;
            premises.push(Premise::Facts(conjuncts));
        }
        for (subject, link) in rules.links {
            let id = *self.parts.get(subject).iter().find(|&&part| self.link(part) == Some(&link))?;
            self.parts.remove(subject, id)?;
            editing.retired.entry(link).or_default().push(id);
            premises.push(Premise::Facts([Concept(subject); 3]));
        }
        // The index does not know which axiom a group of disjoint classes came from.
        rules.disjoint.is_empty().then_some(())
    }

    fn assert(
        &mut self,
        rules: Rules,
        triples: Vec<Triple>,
        editing: &mut Editing,
        premises: &mut Vec<Premise>,
    ) -> Option<()> {
        for (table, rules) in [(&mut self.told, rules.told), (&mut self.disjoint, rules.disjoint)] {
            for (key, value) in rules {
                table.push(key, value);
                premises.push(Premise::Facts([Concept(key); 3]));
            }
        }
        for triple in triples {
            self.conjunctions.insert(triple);
            premises.push(Premise::Facts(triple.0));
        }
        for (filler, propagation) in rules.propagations {
            self.propagations.push(filler, propagation);
            premises.push(Premise::Edge(propagation.label, Concept(filler)));
        }
        // An expression that had no parts was only ever composed, and so needs none where it holds already.
        for (whole, part) in rules.parts {
            self.parts.push(whole, part);
        }
        for (source, link) in rules.links {
            let id = editing.retired.get_mut(&link).and_then(Vec::pop).or_else(|| self.add_link(link))?;
            self.parts.push(source, id);
            if link.asserted {
                premises.push(Premise::Facts([Concept(source); 3]));
            }
        }
        Some(())
    }

    fn add_link(&mut self, link: Link) -> Option<Concept> {
        let id =
            Some(Concept(self.first_link + self.links.len() as u32)).filter(|id| id.index() < self.concept_count())?;
        self.links.push(link);
        self.mark(id, flag::LINK);
        Some(id)
    }
}
