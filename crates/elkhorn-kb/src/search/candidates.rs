//! Decides subsumptions by looking for counterexamples, many in one search wherever that works.

use elkhorn_engine::Control;
use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use foldhash::{HashMap, HashSet};

use super::proof::{Proof, steps_for};
use crate::answer::Answer;
use crate::error::Result;
use crate::ontology::Ontology;

/// Each search has a budget of its own. Those that split the candidates up share one more, and this for each candidate.
const STEPS_FOR_A_CANDIDATE: u64 = 200_000;

pub(crate) struct Decided {
    pub answers: Vec<Answer>,
    /// Why some are not known, if any are.
    pub obstacle: Option<String>,
}

fn is_individual(terms: &Terms, term: Term) -> bool {
    matches!(terms.kind(term), Some(Kind::NamedIndividual | Kind::Anonymous))
}

/// `sub ⊓ ¬sup`. Either may be an individual.
fn counterexample(terms: &Terms, (sub, sup): (Term, Term)) -> Term {
    let as_class = |term| if is_individual(terms, term) { terms.compound(Op::ObjectOneOf, &[term]) } else { term };
    terms.and(&[as_class(sub), terms.compound(Op::ObjectComplementOf, &[as_class(sup)])])
}

/// One checked search for an instance of each expression. Gives the fresh class that stands for each, or `owl:Nothing`
/// where it is proven empty.
pub(crate) fn witness_each(
    ontology: &Ontology,
    axioms: &[&[Axiom]],
    expressions: &[Term],
    control: &Control,
) -> Result<(Proof, Vec<Term>)> {
    let terms = ontology.terms();
    let classes: Vec<Term> =
        (0..expressions.len()).map(|at| terms.fresh(Kind::Class, format_args!("case {at}"))).collect();
    let cases: Vec<Axiom> =
        classes.iter().zip(expressions).map(|(&class, &sup)| Axiom::sub_class(class, sup)).collect();
    let goals = [&classes[..], &[Term::THING]].concat();
    let proof = Proof::search(ontology.store(), &[axioms, &[&cases]].concat(), &goals, control)?;
    proof.check(control)?;

    let lemmas = proof.lemmas();
    let emptied = lemmas.iter().filter(|lemma| lemma.operands()[1] == Term::NOTHING);
    let empty: HashSet<Term> = emptied.map(|lemma| lemma.operands()[0]).collect();
    let is_empty = |class: Term| proof.is_inconsistent() || empty.contains(&class);
    let classes = classes.into_iter().map(|class| if is_empty(class) { Term::NOTHING } else { class }).collect();
    Ok((proof, classes))
}

struct Candidates<'c> {
    ontology: &'c Ontology,
    axioms: &'c [&'c [Axiom]],
    control: Control,
    subsumptions: &'c [(Term, Term)],
    answers: Vec<Answer>,
    /// The places of those without an answer.
    open: Vec<usize>,
}

/// Whether each `sub ⊑ sup` follows from `axioms`, which are in the store of `ontology`. Either side may be an individual.
pub(crate) fn decide(
    ontology: &Ontology,
    axioms: &[&[Axiom]],
    subsumptions: &[(Term, Term)],
    control: &Control,
) -> Result<Decided> {
    let (terms, count) = (ontology.terms(), subsumptions.len());
    let answers = vec![Answer::Unknown; count];
    let mut all =
        Candidates { ontology, axioms, control: control.quiet(), subsumptions, answers, open: (0..count).collect() };
    all.try_shared_subclasses()?;
    if all.open.is_empty() {
        return Ok(Decided { answers: all.answers, obstacle: None });
    }

    // In an order that does not depend on ids, and that keeps those together which are likely to be refuted together.
    let by_text = |(sub, sup): (Term, Term), (other_sub, other_sup): (Term, Term)| {
        terms.compare(sup, other_sup).then_with(|| terms.compare(sub, other_sub))
    };
    all.open.sort_by(|&a, &b| by_text(subsumptions[a], subsumptions[b]));
    let expressions: Vec<Term> = all.open.iter().map(|&at| counterexample(terms, subsumptions[at])).collect();
    let (proof, classes) = witness_each(ontology, axioms, &expressions, &all.control)?;
    all.learn(&proof, &classes.into_iter().map(|class| (class, Term::NOTHING)).collect::<Vec<_>>());
    if !proof.is_over_budget() {
        all.try_as_assertions(proof.has_model())?;
    }
    let obstacle = all.open.first().map(|&at| proof.obstacle(ontology, &<[Term; 2]>::from(subsumptions[at])));
    Ok(Decided { answers: all.answers, obstacle })
}

impl Candidates<'_> {
    /// `stand_ins` has, for each open candidate, one that holds exactly if that does, with a subject that `proof` knows.
    fn learn(&mut self, proof: &Proof, stand_ins: &[(Term, Term)]) {
        for ((&at, &(sub, _)), is_refuted) in self.open.iter().zip(stand_ins).zip(proof.refutes(stand_ins)) {
            if sub == Term::NOTHING {
                self.answers[at] = Answer::Yes;
            } else if is_refuted {
                self.answers[at] = Answer::No;
            }
        }
        self.open.retain(|&at| self.answers[at] == Answer::Unknown);
    }

    /// Where many have the same subclass, one instance of that refutes most of them.
    fn try_shared_subclasses(&mut self) -> Result<()> {
        let terms = self.ontology.terms();
        let classes = self.subsumptions.iter().map(|&(sub, _)| sub).filter(|&sub| !is_individual(terms, sub));
        let mut distinct: Vec<Term> = classes.clone().collect::<HashSet<_>>().into_iter().collect();
        if 4 * distinct.len() >= classes.count() {
            return Ok(());
        }
        distinct.sort_unstable_by(|&a, &b| terms.compare(a, b));
        let (proof, names) = witness_each(self.ontology, self.axioms, &distinct, &self.control)?;
        let names: HashMap<Term, Term> = distinct.into_iter().zip(names).collect();
        let stand_in = |&(sub, sup): &(Term, Term)| (names.get(&sub).copied().unwrap_or(sub), sup);
        self.learn(&proof, &self.subsumptions.iter().map(stand_in).collect::<Vec<_>>());
        Ok(())
    }

    /// As an assertion, a counterexample has a say in the model of the individuals. One model can refute a whole group, so a
    /// group is halved only if it has none. Unless `axioms` alone have one, only a clash can tell anything.
    fn try_as_assertions(&mut self, has_model: bool) -> Result<()> {
        let terms = self.ontology.terms();
        let size: usize = self.axioms.iter().map(|part| part.len()).sum();
        let mut steps_left = steps_for(size) + STEPS_FOR_A_CANDIDATE * self.open.len() as u64;
        let mut groups = vec![self.open.clone()];
        while let Some(mut group) = groups.pop().filter(|_| steps_left > 0) {
            group.retain(|&at| self.answers[at] == Answer::Unknown);
            if group.is_empty() {
                continue;
            }
            let assertion = |(number, &at): (usize, &usize)| {
                let (sub, _) = self.subsumptions[at];
                let fresh = || terms.fresh(Kind::Anonymous, format_args!("case {number}"));
                let subject = if is_individual(terms, sub) { sub } else { fresh() };
                Axiom::new(Op::ClassAssertion, &[counterexample(terms, self.subsumptions[at]), subject])
            };
            let assertions: Vec<Axiom> = group.iter().enumerate().map(assertion).collect();
            let axioms = [self.axioms, &[&assertions]].concat();
            let proof = Proof::search(self.ontology.store(), &axioms, &[Term::THING], &self.control)?;
            proof.check(&self.control)?;
            steps_left = steps_left.saturating_sub(proof.steps());

            if proof.has_model() {
                group.iter().for_each(|&at| self.answers[at] = Answer::No);
                self.learn(&proof, &self.open.iter().map(|&at| self.subsumptions[at]).collect::<Vec<_>>());
            } else if group.len() > 1 && (has_model || proof.is_inconsistent()) {
                groups.push(group.split_off(group.len() / 2));
                groups.push(group);
            } else if proof.is_inconsistent() {
                self.answers[group[0]] = Answer::Yes;
            }
        }
        self.open.retain(|&at| self.answers[at] == Answer::Unknown);
        Ok(())
    }
}
