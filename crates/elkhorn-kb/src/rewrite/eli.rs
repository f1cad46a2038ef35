//! From ELHIf_R+ to ELI: transitivity goes first, then functionality, then the property hierarchy.
//!
//! `docs/normal-forms.md` draws the rules, and says why those for functionality are not the printed one.

use std::collections::{BTreeMap, BTreeSet};

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};
use elkhorn_owl::write::Functional;

use super::Fresh;
use crate::error::{Error, Result};
use crate::ontology::Ontology;

/// `⊤ ⊑ ≤1 r` as the axiom that `r` is functional, and any other as it is.
pub(super) fn with_plain_functionality(terms: &Terms, axiom: &Axiom) -> Axiom {
    match (axiom.op, axiom.operands()) {
        (Op::SubClassOf, &[Term::THING, sup]) => match terms.operands_of(sup, Op::ObjectMaxCardinality) {
            Some(&[number, role]) if terms.text(number) == "1" => Axiom::new(Op::FunctionalObjectProperty, &[role]),
            _ => axiom.clone(),
        },
        _ => axiom.clone(),
    }
}

/// Refuses an ontology that ELHIf_R+ cannot express.
pub(super) fn check(ontology: &Ontology) -> Result<()> {
    fn fits(terms: &Terms, term: Term, right_side: bool) -> bool {
        match terms.view(term) {
            View::Name(kind, _) => {
                matches!(kind, Kind::Class | Kind::ObjectProperty)
                    && (term == Term::THING || term > Term::BOTTOM_OBJECT_PROPERTY)
            }
            View::Compound(Op::ObjectAllValuesFrom, _) if !right_side => false,
            View::Compound(
                Op::ObjectIntersectionOf | Op::ObjectSomeValuesFrom | Op::ObjectAllValuesFrom | Op::ObjectInverseOf,
                operands,
            ) => operands.iter().all(|&operand| fits(terms, operand, right_side)),
            View::Compound(..) | View::Literal(..) => false,
        }
    }
    let terms = ontology.terms();
    let is_inside = |axiom: &Axiom| match (axiom.op, axiom.operands()) {
        (Op::SubObjectPropertyOf, &[sub, sup])
            if terms.operands_of(sub, Op::ObjectPropertyChain) == Some(&[sup, sup]) =>
        {
            fits(terms, sup, false)
        }
        (Op::SubClassOf | Op::ObjectPropertyDomain | Op::ObjectPropertyRange, &[left, right]) => {
            fits(terms, left, false) && fits(terms, right, true)
        }
        (op, operands) => {
            use Op::*;
            let known = matches!(
                op,
                EquivalentClasses | SubObjectPropertyOf | EquivalentObjectProperties | InverseObjectProperties
            ) || matches!(
                op,
                TransitiveObjectProperty
                    | SymmetricObjectProperty
                    | FunctionalObjectProperty
                    | InverseFunctionalObjectProperty
            );
            !op.is_logical_axiom() || (known && operands.iter().all(|&operand| fits(terms, operand, false)))
        }
    };
    let outside: Vec<&Axiom> =
        ontology.owl().axioms.iter().filter(|axiom| !is_inside(&with_plain_functionality(terms, axiom))).collect();
    let Some(first) = outside.iter().min_by(|a, b| a.compare(b, terms)) else { return Ok(()) };
    let first = Functional::new(terms, &ontology.prefixes()).axiom_text(&first.without_annotations());
    Err(Error::Unsupported(format!(
        "the reduction to ELI takes only ELHIf_R+; axioms outside it: {}, such as {first}",
        outside.len()
    )))
}

#[derive(Default)]
struct TBox {
    /// The axioms that are in ELI and need no change.
    kept: Vec<Axiom>,
    /// `A ⊑ ∃r.B`, as `(A, r, B)`.
    right: Vec<(Term, Term, Term)>,
    /// `∃r.A ⊑ B`, as `(A, B)` under `r`.
    left: BTreeMap<Term, Vec<(Term, Term)>>,
    told_supers: BTreeMap<Term, Vec<Term>>,
    transitive: BTreeSet<Term>,
    functional: BTreeSet<Term>,
}

impl TBox {
    fn new(terms: &Terms, axioms: Vec<Axiom>) -> TBox {
        let mut tbox = TBox::default();
        let some = |term| terms.operands_of(term, Op::ObjectSomeValuesFrom);
        for axiom in axioms {
            match (axiom.op, axiom.operands()) {
                (Op::SubObjectPropertyOf, &[sub, sup]) => {
                    tbox.told_supers.entry(sub).or_default().push(sup);
                    tbox.told_supers.entry(terms.inverse(sub)).or_default().push(terms.inverse(sup));
                }
                (Op::TransitiveObjectProperty, &[role]) => tbox.transitive.extend([role, terms.inverse(role)]),
                (Op::FunctionalObjectProperty, &[role]) => _ = tbox.functional.insert(role),
                (Op::ObjectPropertyRange, &[role, range]) => tbox.add_left(terms.inverse(role), Term::THING, range),
                (Op::SubClassOf, &[sub, sup]) => match (some(sub), some(sup)) {
                    (Some(&[role, filler]), _) => tbox.add_left(role, filler, sup),
                    (_, Some(&[role, filler])) => tbox.right.push((sub, role, filler)),
                    _ => tbox.kept.push(axiom),
                },
                _ => tbox.kept.push(axiom),
            }
        }
        tbox
    }

    fn add_left(&mut self, role: Term, filler: Term, class: Term) {
        self.left.entry(role).or_default().push((filler, class));
    }

    fn supers(&self, role: Term) -> BTreeSet<Term> {
        let (mut found, mut todo) = (BTreeSet::new(), vec![role]);
        while let Some(role) = todo.pop() {
            if found.insert(role) {
                todo.extend(self.told_supers.get(&role).into_iter().flatten());
            }
        }
        found
    }

    /// The `(A, B)` of each `∃s.A ⊑ B` that an edge of `role` can serve.
    fn served_by(&self, role: Term) -> Vec<(Term, Term)> {
        self.supers(role).iter().filter_map(|sup| self.left.get(sup)).flatten().copied().collect()
    }

    fn functional_supers(&self, role: Term) -> BTreeSet<Term> {
        &self.supers(role) & &self.functional
    }

    /// `t` transitive, `t ⊑* s`, `∃s.A ⊑ B`  ⟹  `∃t.A ⊑ X`, `∃t.X ⊑ X`, `X ⊑ B`
    fn remove_transitivity(&mut self, fresh: &mut Fresh) {
        let served: Vec<_> = self.transitive.iter().map(|&role| (role, self.served_by(role))).collect();
        for (role, served) in served {
            for (filler, class) in served {
                let reached = fresh.class();
                [filler, reached].into_iter().for_each(|filler| self.add_left(role, filler, reached));
                self.kept.push(Axiom::sub_class(reached, class));
            }
        }
    }

    /// `edges` are the roles that an edge of the canonical model can have, seen from either end.
    fn remove_functionality(&mut self, edges: &BTreeSet<Term>, fresh: &mut Fresh) {
        let terms = fresh.terms;
        let functional: BTreeMap<Term, BTreeSet<Term>> = edges
            .iter()
            .map(|&role| (role, self.functional_supers(role)))
            .filter(|(_, supers)| !supers.is_empty())
            .collect();
        // A ⊑ ∃r.B with r functional: every r-successor of an A is a B.
        for (class, role, filler) in self.right.clone().into_iter().filter(|(_, role, _)| functional.contains_key(role))
        {
            self.add_left(terms.inverse(role), class, filler);
        }
        let has: BTreeMap<Term, Term> = functional.keys().map(|&role| (role, fresh.class())).collect();
        has.iter().for_each(|(&role, &class)| self.add_left(role, Term::THING, class));
        let siblings = |role: Term| {
            let own = functional.get(&role);
            functional
                .iter()
                .filter(move |(_, supers)| own.is_some_and(|own| !own.is_disjoint(supers)))
                .map(|(&other, _)| other)
        };

        // `also[r]` holds of an element whose one edge of the functional role `edge` has the role r too.
        for &edge in functional.keys() {
            let (mut also, mut todo) = (BTreeMap::from([(edge, has[&edge])]), vec![edge]);
            while let Some(role) = todo.pop() {
                let (known, implied) = (also[&role], self.supers(role));
                let at_source = siblings(role).map(|other| (other, has[&other]));
                let at_target =
                    siblings(terms.inverse(role)).map(|other| (terms.inverse(other), terms.some(edge, has[&other])));
                for (gained, condition) in at_source.chain(at_target).filter(|(gained, _)| !implied.contains(gained)) {
                    let class = *also.entry(gained).or_insert_with(|| {
                        todo.push(gained);
                        fresh.class()
                    });
                    self.kept.push(Axiom::sub_class(terms.and(&[known, condition]), class));
                }
                if role != edge {
                    let forwards =
                        self.served_by(role).into_iter().map(|(a, b)| (terms.and(&[known, terms.some(edge, a)]), b));
                    let backwards = self.served_by(terms.inverse(role)).into_iter();
                    let backwards =
                        backwards.map(|(a, b)| (terms.some(terms.inverse(edge), terms.and(&[known, a])), b));
                    self.kept.extend(forwards.chain(backwards).map(|(sub, sup)| Axiom::sub_class(sub, sup)));
                }
            }
        }
    }
}

/// `axioms` are in the four shapes, with property axioms.
pub(super) fn reduce(axioms: Vec<Axiom>, fresh: &mut Fresh) -> Result<Vec<Axiom>> {
    let terms = fresh.terms;
    let mut tbox = TBox::new(terms, axioms);
    if let Some(&role) = tbox.transitive.iter().find(|&&role| !tbox.functional_supers(role).is_empty()) {
        let role = Functional::new(terms, &Default::default()).term_text(role);
        return Err(Error::Unsupported(format!(
            "{role} is transitive and under a functional property, which is outside ELHIf_R+"
        )));
    }
    let edges: BTreeSet<Term> = tbox.right.iter().flat_map(|&(_, role, _)| [role, terms.inverse(role)]).collect();
    tbox.remove_transitivity(fresh);
    tbox.remove_functionality(&edges, fresh);
    // r ⊑* s, ∃s.A ⊑ B  ⟹  ∃r.A ⊑ B
    let roles: BTreeSet<Term> = edges.iter().chain(tbox.left.keys()).copied().collect();
    let left = roles
        .into_iter()
        .flat_map(|role| tbox.served_by(role).into_iter().map(move |(a, b)| Axiom::sub_class(terms.some(role, a), b)));
    let right = tbox.right.iter().map(|&(class, role, filler)| Axiom::sub_class(class, terms.some(role, filler)));
    Ok(left.chain(right).chain(tbox.kept.iter().cloned()).collect())
}
