//! The hierarchies of the object and data properties: `r ⊑ s` exactly if `∃r.X ⊑ ∃s.X` for a fresh `X`.

use std::sync::Arc;

use elkhorn_engine::Position;
use elkhorn_model::{Axiom, Kind, Op, Term};

use crate::answer::Answer;
use crate::error::Result;
use crate::knowledge::{Asker, Hierarchy};
use crate::report::Report;
use crate::search::witness_each;
use crate::task::{has_some, name_each};

impl Asker<'_> {
    pub(super) fn property_hierarchy(&self, kind: Kind) -> Result<&Arc<Hierarchy>> {
        let knowledge = &self.knowledge;
        let cell = if kind == Kind::ObjectProperty { &knowledge.object_properties } else { &knowledge.data_properties };
        self.piece(cell, |asker| {
            let (hierarchy, is_exact) = asker.order_properties(kind, &[])?;
            if is_exact || !asker.searches() || !hierarchy.consistent {
                return Ok(Arc::new(hierarchy));
            }
            let lemmas = asker.entailed(&asker.inclusions_beyond(&hierarchy)?)?;
            Ok(Arc::new(if lemmas.is_empty() { hierarchy } else { asker.order_properties(kind, &lemmas)?.0 }))
        })
    }

    fn marked(&self, kind: Kind, property: Term) -> Term {
        let terms = self.terms();
        if kind == Kind::ObjectProperty {
            terms.some(property, terms.fresh(Kind::Class, "filler"))
        } else {
            terms.compound(Op::DataSomeValuesFrom, &[property, terms.fresh(Kind::Datatype, "range")])
        }
    }

    /// By rules, with these further axioms. Also says whether the rules could use all that bears on the properties.
    fn order_properties(&self, kind: Kind, lemmas: &[Axiom]) -> Result<(Hierarchy, bool)> {
        let properties = self.ontology.entities(kind);
        let restrictions: Vec<Term> = properties.iter().map(|&property| self.marked(kind, property)).collect();
        let (classes, definitions) = name_each(self.terms(), &restrictions);
        let module = self.module_for(restrictions);
        let found = if self.searches() { &self.compiled()?.lemmas[..] } else { &[] };
        self.by_rules(|logic| {
            let task = self.task(logic, &[&module, &definitions, found, lemmas], &[])?;
            let entailments = self.timed("saturate", || task.saturate(&classes, &self.options))?;
            let hierarchy = Hierarchy::new(kind, properties.clone(), &classes, &entailments, &self.options.control)?;
            Ok((hierarchy, task.shortfalls.is_empty() || properties.len() == 2))
        })
    }

    /// The inclusions that a hierarchy lacks, and that no model refutes in which each property relates something.
    fn inclusions_beyond(&self, hierarchy: &Hierarchy) -> Result<Vec<Axiom>> {
        let (terms, order, kind) = (self.terms(), &hierarchy.order, hierarchy.kind);
        let is_object = kind == Kind::ObjectProperty;
        let proper: Vec<Position> =
            hierarchy.nodes().filter(|&node| node != order.top && node != order.bottom).collect();
        let properties: Vec<Term> = proper.iter().map(|&node| hierarchy.entity(node)).collect();
        let instance =
            |&property: &Term| if is_object { self.marked(kind, property) } else { has_some(terms, property) };
        let instances: Vec<Term> = properties.iter().map(instance).collect();
        let module = self.module_for(instances.iter().copied());
        let (proof, classes) = self
            .timed("search", || witness_each(self.ontology, &[&module], &instances, &self.options.control.quiet()))?;

        let has_witness = |at: usize| proof.witnesses(classes[at]).next().is_some();
        let (bounded, unbounded): (Vec<usize>, Vec<usize>) = (0..proper.len()).partition(|&at| has_witness(at));
        let all_pairs = bounded.into_iter().flat_map(|sub| (0..proper.len()).map(move |sup| (sub, sup)));
        let pairs: Vec<(usize, usize)> =
            all_pairs.filter(|&(sub, sup)| !order.is_below(proper[sub], proper[sup])).collect();
        let has_value_outside = |&(sub, sup): &(usize, usize)| {
            proof.witnesses(classes[sub]).any(|node| {
                let mut own = proof.values_of(node).filter(|&(property, _)| property == properties[sub]);
                own.any(|(_, value)| proof.values_of(node).all(|other| other != (properties[sup], value)))
            })
        };
        let refuted: Vec<bool> = if is_object {
            proof.refutes(&pairs.iter().map(|&(sub, sup)| (classes[sub], instances[sup])).collect::<Vec<_>>())
        } else {
            pairs.iter().map(has_value_outside).collect()
        };
        let op = if is_object { Op::SubObjectPropertyOf } else { Op::SubDataPropertyOf };
        let open = pairs.iter().zip(refuted).filter(|&(_, is_refuted)| !is_refuted);
        let mut candidates: Vec<Axiom> =
            open.map(|(&(sub, sup), _)| Axiom::new(op, &[properties[sub], properties[sup]])).collect();

        // Only a reflexive property can be the top one.
        if is_object {
            let loops: Vec<_> =
                properties.iter().map(|&role| (Term::THING, terms.compound(Op::ObjectHasSelf, &[role]))).collect();
            let open = properties
                .iter()
                .zip(proof.refutes(&loops))
                .filter(|&(_, is_refuted)| proof.has_model() && !is_refuted);
            candidates.extend(open.map(|(&role, _)| Axiom::new(op, &[Term::TOP_OBJECT_PROPERTY, role])));
        }

        // One without a witness is in doubt, unless it is empty.
        let is_empty = |&at: &usize| Axiom::new(op, &[properties[at], hierarchy.entity(order.bottom)]);
        let emptiness: Vec<Axiom> = unbounded.iter().map(is_empty).collect();
        let mut in_doubt = Vec::new();
        for (axiom, answer) in emptiness.iter().zip(self.answers(&emptiness)?) {
            if answer == Answer::Yes {
                candidates.push(axiom.clone());
            } else {
                in_doubt.push(axiom.operands()[0]);
            }
        }
        if !in_doubt.is_empty() {
            self.leave_open(&Report::of_doubt(terms, &in_doubt, proof.obstacle(self.ontology, &in_doubt)));
        }
        Ok(candidates)
    }
}
