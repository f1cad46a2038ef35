//! What one axiom says of a class or an individual, as opposed to what is inferred.

use elkhorn_kb::Ontology;
use elkhorn_model::{Op, Term, Terms};
use foldhash::HashSet;

#[derive(Default)]
pub struct Stated {
    /// An entity, and a class that it is under or an individual that it is.
    pub pairs: HashSet<(Term, Term)>,
    /// A class, a property and a filler.
    pub relations: Vec<(Term, Term, Term)>,
}

impl Stated {
    pub fn new(ontology: &Ontology) -> Stated {
        let (terms, mut stated) = (ontology.terms(), Stated::default());
        for axiom in &ontology.owl().axioms {
            match (axiom.op, axiom.operands()) {
                (Op::SubClassOf, &[sub, sup]) | (Op::ClassAssertion, &[sup, sub]) if terms.kind(sub).is_some() => {
                    stated.add(terms, sub, sup)
                }
                (Op::EquivalentClasses | Op::SameIndividual, members) => {
                    for &sub in members.iter().filter(|&&member| terms.kind(member).is_some()) {
                        members.iter().filter(|&&sup| sup != sub).for_each(|&sup| stated.add(terms, sub, sup));
                    }
                }
                _ => {}
            }
        }
        stated
    }

    /// A conjunct counts too.
    fn add(&mut self, terms: &Terms, sub: Term, sup: Term) {
        if let Some(conjuncts) = terms.operands_of(sup, Op::ObjectIntersectionOf) {
            conjuncts.iter().for_each(|&conjunct| self.add(terms, sub, conjunct));
        } else if let Some(&[property, filler]) = terms.operands_of(sup, Op::ObjectSomeValuesFrom) {
            if terms.kind(filler).is_some() {
                self.relations.push((sub, property, filler));
            }
        } else if terms.kind(sup).is_some() {
            self.pairs.insert((sub, sup));
        }
    }
}
