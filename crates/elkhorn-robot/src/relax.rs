//! `relax`: spells out the conjuncts of definitions as subclass axioms. It needs no reasoning.

use elkhorn_kb::Ontology;
use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};
use foldhash::HashSet;

/// The options of `Ontology::relax`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Relax {
    /// Relax subclass axioms too.
    pub include_subclass_of: bool,
    /// Leave equivalences between named classes alone. This is on by default.
    pub exclude_named_classes: bool,
    /// Add only existentials of a named property and a named class.
    pub enforce_obo_format: bool,
}

impl Default for Relax {
    fn default() -> Relax {
        Relax { include_subclass_of: false, exclude_named_classes: true, enforce_obo_format: false }
    }
}

/// ROBOT's `relax`: the ontology with the conjuncts of its definitions as subclass axioms.
pub fn relax(ontology: &Ontology, step: &Relax) -> Ontology {
    let axioms = step.new_axioms(ontology);
    let pairs: Vec<[Term; 2]> = axioms.iter().map(|axiom| [axiom.operands()[0], axiom.operands()[1]]).collect();
    let mut relaxed = ontology.with_more_axioms(axioms);
    if !pairs.is_empty() {
        relaxed.owl_mut().documents[0].header.relaxed.extend(pairs);
    }
    relaxed
}

impl Relax {
    /// The classes and existentials that `class` is plainly under.
    fn conjuncts(&self, terms: &Terms, class: Term, found: &mut Vec<Term>) {
        let (role, filler) = match terms.view(class) {
            View::Name(..) => return found.push(class),
            View::Compound(Op::ObjectIntersectionOf, conjuncts) => {
                return conjuncts.iter().for_each(|&c| self.conjuncts(terms, c, found));
            }
            View::Compound(Op::ObjectSomeValuesFrom, &[role, filler]) => (role, filler),
            View::Compound(Op::ObjectMinCardinality | Op::ObjectExactCardinality, &[number, role, ref filler @ ..])
                if terms.text(number) != "0" =>
            {
                (role, filler.first().copied().unwrap_or(Term::THING))
            }
            View::Compound(..) | View::Literal(..) => return,
        };
        if !self.enforce_obo_format || (terms.kind(role).is_some() && terms.kind(filler).is_some()) {
            found.push(terms.some(role, filler));
        }
    }

    fn new_axioms(&self, ontology: &Ontology) -> Vec<Axiom> {
        let (terms, own) = (ontology.terms(), ontology.own_axioms());
        let is_class = |&&term: &&Term| terms.kind(term) == Some(Kind::Class);
        let plain_edges = own.iter().filter(|axiom| axiom.op == Op::SubClassOf && !axiom.is_annotated());
        let mut known: HashSet<(Term, Term)> =
            plain_edges.map(|axiom| (axiom.operands()[0], axiom.operands()[1])).collect();
        let mut axioms = Vec::new();
        for axiom in own {
            let (subjects, expressions) = match axiom.op {
                Op::EquivalentClasses => (axiom.operands(), axiom.operands()),
                Op::SubClassOf if self.include_subclass_of => axiom.operands().split_at(1),
                _ => continue,
            };
            let mut conjuncts = Vec::new();
            let skips_named = self.exclude_named_classes || axiom.op == Op::SubClassOf;
            expressions
                .iter()
                .filter(|class| !(skips_named && is_class(class)))
                .for_each(|&class| self.conjuncts(terms, class, &mut conjuncts));
            for &class in subjects.iter().filter(is_class) {
                let new = conjuncts.iter().filter(|&&conjunct| conjunct != class && known.insert((class, conjunct)));
                axioms.extend(new.map(|&conjunct| Axiom::sub_class(class, conjunct)));
            }
        }
        axioms
    }
}
