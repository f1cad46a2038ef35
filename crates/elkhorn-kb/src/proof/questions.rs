//! Single subsumptions, by cases.

use elkhorn_engine::Control;
use elkhorn_model::{Axiom, Kind, Op, Term, Terms};

use super::Searched;
use crate::entail::Answer;
use crate::error::Result;

/// Of the subsumptions that a shared search leaves open, so many get one of their own.
const MOST_RETRIED: usize = 32;

/// Whether each `sub ⊑ sup` follows. Either side may be an individual.
pub(crate) fn decide(
    terms: &Terms,
    axioms: &[&[Axiom]],
    subsumptions: &[(Term, Term)],
    control: &Control,
) -> Result<Vec<Answer>> {
    let control = &control.quiet();
    let as_class = |term| match terms.kind(term) {
        Some(Kind::NamedIndividual | Kind::Anonymous) => terms.compound(Op::ObjectOneOf, &[term]),
        _ => term,
    };
    let counterexample =
        |(sub, sup)| terms.and(&[as_class(sub), terms.compound(Op::ObjectComplementOf, &[as_class(sup)])]);
    let mut answers = vec![Answer::Unknown; subsumptions.len()];
    if subsumptions.len() > 1 {
        let mut classes: Vec<Term> =
            (0..subsumptions.len()).map(|at| terms.fresh(Kind::Class, format_args!("case {at}"))).collect();
        let cases: Vec<Axiom> = classes
            .iter()
            .zip(subsumptions)
            .map(|(&class, &pair)| Axiom::sub_class(class, counterexample(pair)))
            .collect();
        classes.push(Term::THING);
        let searched = Searched::new(terms, &[axioms, &[&cases]].concat(), &classes, control)?;
        if searched.found.is_inconsistent {
            return Ok(vec![Answer::Yes; subsumptions.len()]);
        }
        let (verdict, found) = (searched.check(control)?, &searched.found);
        let empty: foldhash::HashSet<Term> =
            found.inclusions.iter().filter(|pair| pair.1 == Term::NOTHING).map(|pair| pair.0).collect();
        for ((answer, class), witnesses) in answers.iter_mut().zip(&searched.classes).zip(&found.witnesses) {
            if empty.contains(class) {
                *answer = Answer::Yes;
            } else if searched.common_classes(&verdict, witnesses, *class).is_some() {
                *answer = Answer::No;
            }
        }
    }
    // As an assertion, the counterexample has a say in the model of the individuals.
    let open = answers.iter_mut().zip(subsumptions).filter(|(answer, _)| **answer == Answer::Unknown);
    for (answer, &(sub, sup)) in open.take(MOST_RETRIED) {
        let subject = if as_class(sub) == sub { terms.fresh(Kind::Anonymous, "case") } else { sub };
        let case = [Axiom::new(Op::ClassAssertion, &[counterexample((sub, sup)), subject])];
        let searched = Searched::new(terms, &[axioms, &[&case]].concat(), &[Term::THING], control)?;
        if searched.found.is_inconsistent {
            *answer = Answer::Yes;
        } else if searched.check(control)?.is_witness.contains(&true) {
            *answer = Answer::No;
        }
    }
    Ok(answers)
}
