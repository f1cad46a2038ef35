//! One search and its model. What the search finds is a lower bound, and what the checker lets stand an upper bound.

use std::sync::{Arc, OnceLock};

use elkhorn_engine::{Control, Stopped};
use elkhorn_model::{Axiom, Kind, Logic, Op, Term, Terms, Value};
use elkhorn_owl::normalize::{Datatypes, normalize};
use elkhorn_tableau::{Checked, Ending, Inspector, Limits, Searched, Spaces, can_inspect, check, search};
use foldhash::HashMap;
use rayon::prelude::*;

use crate::answer::inconsistency;
use crate::canonical::canonical_copy;
use crate::error::Result;
use crate::ontology::Ontology;
use crate::pool::cached;

/// The budget of a search. A step takes about fifty nanoseconds, and a word four bytes.
const LEAST_STEPS: u64 = 30_000_000;
const STEPS_FOR_AN_AXIOM: u64 = 15_000;
const MOST_STEPS: u64 = 1_000_000_000;
const LEAST_WORDS: usize = 150_000_000;
const WORDS_FOR_AN_AXIOM: usize = 500;

pub(super) fn steps_for(axioms: usize) -> u64 {
    MOST_STEPS.min(LEAST_STEPS + STEPS_FOR_AN_AXIOM * axioms as u64)
}

/// It works in a store of its own, whose ids depend only on what the axioms say. So its result never varies. Its methods
/// take and give the terms of the ontology's store.
pub(crate) struct Proof {
    source: Arc<Terms>,
    terms: Arc<Terms>,
    axioms: Vec<Axiom>,
    /// By its copy, each class, individual and data property.
    originals: HashMap<Term, Term>,
    /// The nodes of each individual, and of each class that was asked about.
    nodes: HashMap<Term, Vec<u32>>,
    searched: Searched,
    checked: OnceLock<Checked>,
}

fn with_spaces<T>(terms: &Terms, axioms: &[Axiom], work: impl FnOnce(Spaces) -> T) -> T {
    let definitions: Vec<&Axiom> = axioms.iter().filter(|axiom| axiom.op == Op::DatatypeDefinition).collect();
    let datatypes = Datatypes::new(terms, &definitions);
    work(&|term| Some(datatypes.evaluate(term).range).filter(|range| !range.is_opaque()).map(|range| range.space))
}

impl Proof {
    /// `classes` are in an order that does not depend on ids, and have `owl:Thing`. Until [`Proof::check`], it refutes nothing.
    pub fn search(source: Arc<Terms>, axioms: &[&[Axiom]], classes: &[Term], control: &Control) -> Result<Proof> {
        let matters = |axiom: &&Axiom| match axiom.op {
            Op::Declaration => source.kind(axiom.operands()[0]) == Some(Kind::NamedIndividual),
            op => op.is_logical_axiom(),
        };
        let (terms, axioms) = canonical_copy(&source, axioms.iter().copied().flatten().filter(matters).collect());
        let copies: Vec<Term> = classes.iter().map(|&class| terms.copy_from(&source, class)).collect();
        let has_original = |&name: &Term| {
            matches!(terms.kind(name), Some(Kind::Class | Kind::NamedIndividual | Kind::Anonymous | Kind::DataProperty))
        };
        let originals: HashMap<Term, Term> =
            terms.par_iter().filter(has_original).map(|name| (name, source.copy_from(&terms, name))).collect();

        let goes_on = |done| {
            if let Some(report) = &control.progress {
                report(done, classes.len());
            }
            control.check().is_ok()
        };
        let size = LEAST_WORDS + WORDS_FOR_AN_AXIOM * axioms.len();
        let limits = Limits { steps: steps_for(axioms.len()), size, goes_on: &goes_on };
        let searched = with_spaces(&terms, &axioms, |spaces| search(&terms, &axioms, &copies, spaces, limits));
        if searched.ending == Ending::Stopped {
            // The reason may have passed by now.
            return Err(control.check().err().unwrap_or(Stopped::Cancelled).into());
        }

        let mut nodes = HashMap::default();
        for (copy, own) in copies.iter().zip(&searched.witnesses) {
            let has_class =
                |node: &u32| *copy == Term::THING || searched.model.nodes[*node as usize].classes.contains(copy);
            nodes.insert(originals[copy], own.iter().copied().filter(has_class).collect());
        }
        nodes.extend(searched.model.individuals.iter().map(|&(individual, node)| (originals[&individual], vec![node])));
        Ok(Proof { source, terms, axioms, originals, nodes, searched, checked: OnceLock::new() })
    }

    pub fn check(&self, control: &Control) -> Result<()> {
        let Proof { terms, axioms, searched, .. } = self;
        let run = |spaces: Spaces| check(terms, axioms, &searched.model, spaces, || control.check());
        cached(&self.checked, || with_spaces(terms, axioms, run))?;
        Ok(())
    }

    pub fn is_inconsistent(&self) -> bool {
        self.searched.is_inconsistent
    }

    pub fn is_over_budget(&self) -> bool {
        self.searched.ending == Ending::OverBudget
    }

    pub fn node_count(&self) -> usize {
        self.searched.model.nodes.len()
    }

    pub fn steps(&self) -> u64 {
        self.searched.steps
    }

    /// Whether the axioms are proven consistent.
    pub fn has_model(&self) -> bool {
        self.checked.get().is_some_and(|checked| checked.is_witness.contains(&true))
    }

    /// What the search found to follow.
    pub fn lemmas(&self) -> Vec<Axiom> {
        if self.is_inconsistent() {
            return vec![inconsistency()];
        }
        let lemma = |(sub, sup): &(Term, Term)| match self.terms.kind(*sub) {
            Some(Kind::Class) => Axiom::sub_class(self.originals[sub], self.originals[sup]),
            _ => Axiom::new(Op::ClassAssertion, &[self.originals[sup], self.originals[sub]]),
        };
        self.searched.inclusions.iter().map(lemma).collect()
    }

    /// The nodes that the search gave a class or an individual, whatever the checker says of them.
    pub fn guesses(&self, subject: Term) -> &[u32] {
        self.nodes.get(&subject).map_or(&[], Vec::as_slice)
    }

    /// Those of them that some model of the axioms has an element for.
    pub fn witnesses(&self, subject: Term) -> impl Iterator<Item = u32> + Clone {
        let is_witness = |&node: &u32| self.checked.get().is_some_and(|checked| checked.is_witness[node as usize]);
        self.guesses(subject).iter().copied().filter(is_witness)
    }

    pub fn classes_of(&self, node: u32) -> impl Iterator<Item = Term> {
        self.searched.model.nodes[node as usize].classes.iter().map(|class| self.originals[class])
    }

    /// Each data property of a node, with each of its values.
    pub fn values_of(&self, node: u32) -> impl Iterator<Item = (Term, &Value)> {
        let model = &self.searched.model;
        let values = model.nodes[node as usize].values.iter();
        values.map(|(property, value)| (self.originals[property], &model.values[*value as usize]))
    }

    /// The only classes that a class or an individual may be under. `None` if it has no witness.
    pub fn upper_bound(&self, subject: Term) -> Option<Vec<Term>> {
        let mut lists = self.witnesses(subject).map(|node| &self.searched.model.nodes[node as usize].classes);
        let first = lists.next()?;
        let common = first.iter().filter(|class| lists.clone().all(|other| other.binary_search(class).is_ok()));
        Some(common.map(|class| self.originals[class]).collect())
    }

    /// Looks at the model with the copies of some expressions or properties.
    pub fn inspect<T>(&self, asked: &[Term], look: impl FnOnce(&Inspector, &[Term]) -> T) -> T {
        let Proof { terms, axioms, searched, .. } = self;
        let copies: Vec<Term> = asked.iter().map(|&term| terms.copy_from(&self.source, term)).collect();
        with_spaces(terms, axioms, |spaces| {
            look(&Inspector::new(terms, axioms, &searched.model, spaces, &copies), &copies)
        })
    }

    /// For each `sub ⊑ sup`, whether a witness of `sub` is surely outside `sup`.
    pub fn refutes(&self, subsumptions: &[(Term, Term)]) -> Vec<bool> {
        let has_witness = |subject| self.witnesses(subject).next().is_some();
        let mut expressions: Vec<Term> = subsumptions
            .iter()
            .filter(|&&(sub, sup)| self.source.kind(sup).is_none() && has_witness(sub))
            .map(|&(_, sup)| sup)
            .collect();
        expressions.sort_unstable();
        expressions.dedup();
        expressions.retain(|&expression| can_inspect(&self.source, expression));

        let judge_all = |is_outside_expression: &(dyn Fn(u32, usize) -> bool + Sync)| {
            let is_outside = |node: u32, sup: Term| match self.source.kind(sup) {
                Some(Kind::Class) => sup != Term::THING && self.classes_of(node).all(|class| class != sup),
                Some(_) => self.guesses(sup).first().is_some_and(|&own| own != node),
                None => expressions.binary_search(&sup).is_ok_and(|at| is_outside_expression(node, at)),
            };
            subsumptions.par_iter().map(|&(sub, sup)| self.witnesses(sub).any(|node| is_outside(node, sup))).collect()
        };
        if expressions.is_empty() {
            // Names need no graph, which takes as long to build as the model is large.
            return judge_all(&|_, _| false);
        }
        self.inspect(&expressions, |model, copies| judge_all(&|node, at| model.is_outside(node, copies[at])))
    }

    /// Why the model falls short, in words that name an axiom which bears on `about`, where there is one.
    pub fn obstacle(&self, ontology: &Ontology, about: &[Term]) -> String {
        let terms = ontology.terms();
        let failure = self.checked.get().and_then(|checked| checked.first_failure).filter(|_| !self.is_over_budget());
        if let Some(axiom) = failure.map(|at| self.axioms[at].copy_to(&self.terms, terms)) {
            let mut is_ours = false;
            axiom.for_each_name(terms, |name, _| is_ours |= terms.is_fresh(name));
            if !is_ours {
                return format!("no model was found that surely satisfies {}", ontology.plain_text(&axiom));
            }
        }
        let cause = if self.is_over_budget() { "the search used up its budget" } else { "the search found no model" };
        let module: Vec<Axiom> =
            ontology.sorted_module(about).into_iter().map(|id| ontology.axiom(id).clone()).collect();
        let first_beyond = |logic| normalize(terms, &[&module], &[], logic).shortfalls.iter().map(|own| own.0).min();
        match first_beyond(Logic::Horn).or_else(|| first_beyond(Logic::El)) {
            Some(origin) => format!("{cause}, among axioms such as {}", ontology.plain_text(&module[origin.index()])),
            None => format!("{cause} for this question"),
        }
    }
}
