//! What ROBOT's `--clean-obo` takes out before writing.

use std::borrow::Cow;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View, ns};
use foldhash::HashMap;

use super::{Comments, OboOptions};
use crate::language::is_foreign;
use crate::order::Order;

fn is_general(terms: &Terms, axiom: &Axiom) -> bool {
    let is_anonymous = |&class: &Term| terms.kind(class).is_none();
    match axiom.op {
        Op::SubClassOf => is_anonymous(&axiom.operands()[0]),
        Op::EquivalentClasses | Op::DisjointClasses => axiom.operands().iter().all(is_anonymous),
        _ => false,
    }
}

pub fn clean<'a>(terms: &Terms, axioms: &'a [Axiom], options: &OboOptions) -> Cow<'a, [Axiom]> {
    let property = |namespace: &str, local: &str| terms.name(Kind::AnnotationProperty, &[namespace, local].concat());
    let comment = property(ns::RDFS, "comment");
    let limited = [
        (Term::LABEL, options.drop_extra_labels),
        (property(ns::OBO, "IAO_0000115"), options.drop_extra_definitions),
        (comment, options.comments != Comments::KeepAll),
    ];
    if !options.drop_general_axioms && limited.iter().all(|&(_, is_limited)| !is_limited) {
        return axioms.into();
    }
    let (mut kept, mut rivals) = (Vec::new(), HashMap::<[Term; 2], Vec<&Axiom>>::default());
    for axiom in axioms.iter().filter(|axiom| !(options.drop_general_axioms && is_general(terms, axiom))) {
        match *axiom.operands() {
            [property, subject, _] if axiom.op == Op::AnnotationAssertion && limited.contains(&(property, true)) => {
                rivals.entry([property, subject]).or_default().push(axiom)
            }
            _ => kept.push(axiom.clone()),
        }
    }
    for ([property, subject], mut all) in rivals {
        let value = |axiom: &Axiom| axiom.operands()[2];
        all.sort_unstable_by(|a, b| Order::new(terms).terms(value(a), value(b)).then_with(|| a.compare(b, terms)));
        all.dedup();
        if all.len() == 1 || property != comment || options.comments != Comments::Merge {
            let has_language = |axiom: &Axiom| match terms.view(value(axiom)) {
                View::Literal(_, tag) => terms.kind(tag) == Some(Kind::Language),
                View::Name(..) | View::Compound(..) => false,
            };
            let untagged: Vec<&Axiom> = all.iter().copied().filter(|axiom| !has_language(axiom)).collect();
            let english = all.iter().find(|axiom| !is_foreign(terms, value(axiom))).unwrap_or(&all[0]);
            kept.push(if let [only] = *untagged { only.clone() } else { (*english).clone() });
        } else if all.iter().any(|axiom| terms.kind(value(axiom)).is_some()) {
            kept.extend(all.into_iter().cloned());
        } else {
            let text = all.iter().map(|axiom| terms.text(value(axiom))).collect::<Vec<_>>().join(" ");
            let annotations: Vec<Term> = all.iter().flat_map(|axiom| axiom.annotations(terms)).copied().collect();
            kept.push(
                Axiom::new(Op::AnnotationAssertion, &[property, subject, terms.string(&text)])
                    .annotated(terms, &annotations),
            );
        }
    }
    kept.into()
}
