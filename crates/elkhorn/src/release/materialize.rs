//! `materialize`: asserts each class's direct superclasses, among classes and existentials alike.

use elkhorn_model::{Axiom, Kind, Op, Term};
use rayon::prelude::*;

use super::stated;
use crate::task::name_each;
use crate::taxonomy::Hierarchy;
use crate::{Reasoner, Result};

impl Reasoner<'_> {
    /// No `properties` means all.
    pub(crate) fn materialize(&mut self, properties: &[Term]) -> Result<Vec<Axiom>> {
        let (ontology, terms) = (self.ontology, self.ontology.terms());
        let properties =
            if properties.is_empty() { self.proper_properties(Kind::ObjectProperty) } else { properties.to_vec() };
        let mut classes: Vec<Term> =
            ontology.names().entities().filter(|&entity| terms.kind(entity) == Some(Kind::Class)).collect();
        classes.sort_unstable();
        let existentials =
            properties.par_iter().flat_map_iter(|&role| classes[2..].iter().map(move |&class| terms.some(role, class)));
        let expressions: Vec<Term> = classes.par_iter().copied().chain(existentials).collect();
        let (names, definitions) = name_each(terms, &expressions);
        let task = self.task_aside(&definitions, &[]);
        let hierarchy = Hierarchy::new(Kind::Class, expressions, &names, &self.saturate(&task, &names)?);

        let (own, stated) = (ontology.own_classes(), stated(&ontology.owl.axioms));
        let mut axioms = ontology.own_axioms().to_vec();
        for (position, &class) in (0..).zip(&classes).filter(|(_, class)| own.contains(class)) {
            let mentions =
                |sup: Term| terms.operands_of(sup, Op::ObjectSomeValuesFrom).map_or(sup, |operands| operands[1]);
            let parents = hierarchy.members(hierarchy.order.parents(hierarchy.order.node(position)).iter().copied());
            let new = parents
                .filter(|&sup| ![Term::THING, class].contains(&mentions(sup)))
                .map(|sup| Axiom::sub_class(class, sup));
            axioms.extend(new.filter(|axiom| !stated.contains(axiom)));
        }
        Ok(axioms)
    }
}
