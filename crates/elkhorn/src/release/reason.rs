//! `reason`: adds inferred axioms, and removes the subclass axioms that they make redundant.

use elkhorn_model::{Axiom, Kind, Op, Term, ns};
use foldhash::HashSet;

use super::{Generator, stated};
use crate::{Reasoner, Result, Taxonomy};

/// Which equivalences between named classes a release may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Equivalences {
    #[value(alias = "true")]
    All,
    #[value(alias = "false")]
    None,
    AssertedOnly,
}

pub(crate) struct Reason {
    pub generators: Vec<Generator>,
    pub include_indirect: bool,
    pub remove_redundant: bool,
    pub exclude_tautologies: bool,
    pub exclude_thing: bool,
    pub exclude_duplicates: bool,
    pub exclude_external: bool,
    pub annotate: bool,
    /// Which of the ontology's own axioms to keep.
    pub keeps: fn(&Axiom) -> bool,
}

fn is_tautology(axiom: &Axiom) -> bool {
    let top = |term| [Term::THING, Term::TOP_OBJECT_PROPERTY, Term::TOP_DATA_PROPERTY].contains(term);
    match (axiom.op, axiom.operands()) {
        (
            Op::SubClassOf
            | Op::SubObjectPropertyOf
            | Op::SubDataPropertyOf
            | Op::ObjectPropertyDomain
            | Op::ObjectPropertyRange,
            [_, sup],
        ) => top(sup),
        (Op::ClassAssertion, [class, _]) => top(class),
        _ => false,
    }
}

/// Whether direct edges that `kept` has lead from `sub` to `sup`.
fn is_bridged(taxonomy: &Taxonomy, kept: &HashSet<Axiom>, sub: Term, sup: Term) -> bool {
    let (terms, hierarchy) = (taxonomy.ontology.terms(), &taxonomy.hierarchy);
    let parents = |class| {
        let node = taxonomy.position(terms.text(class)).map(|position| hierarchy.order.node(position));
        hierarchy.members(node.into_iter().flat_map(|node| hierarchy.order.parents(node)).copied())
    };
    if parents(sub).any(|parent| parent == sup) {
        return false;
    }
    let (mut todo, mut seen) = (vec![sub], HashSet::default());
    while let Some(class) = todo.pop() {
        todo.extend(
            parents(class).filter(|&parent| kept.contains(&Axiom::sub_class(class, parent)) && seen.insert(parent)),
        );
    }
    sub == sup || sup == Term::THING || seen.contains(&sup)
}

impl Reasoner<'_> {
    /// The pairs of equivalent classes that `allowed` forbids.
    pub(crate) fn forbidden_equivalences(&mut self, allowed: Equivalences) -> Result<Vec<Axiom>> {
        if allowed == Equivalences::All {
            return Ok(Vec::new());
        }
        let hierarchy = self.classify()?.hierarchy;
        let (own, stated) = (self.ontology.own_classes(), stated(&self.ontology.owl.axioms));
        let mut forbidden = Vec::new();
        for members in hierarchy.nodes().map(|node| hierarchy.members([node]).collect::<Vec<_>>()) {
            let pairs = (0..members.len())
                .flat_map(|i| (i + 1..members.len()).map(move |j| (i, j)))
                .map(|(i, j)| [members[i], members[j]]);
            let pairs = pairs
                .filter(|pair| pair.iter().any(|class| own.contains(class)))
                .map(|pair| Axiom::new(Op::EquivalentClasses, &pair));
            // A large set has very many pairs, and a few make the point.
            forbidden.extend(
                pairs.filter(|pair| allowed == Equivalences::None || !stated.contains(pair)).take(members.len()),
            );
        }
        Ok(forbidden)
    }

    pub(crate) fn reason(&mut self, step: &Reason) -> Result<Vec<Axiom>> {
        let (ontology, terms) = (self.ontology, self.ontology.terms());
        let mut inferred = Vec::new();
        for &generator in &step.generators {
            inferred.extend(self.generate(generator, step.include_indirect)?);
        }
        let mut axioms: Vec<Axiom> =
            ontology.own_axioms().iter().filter(|axiom| (step.keeps)(axiom)).cloned().collect();
        let mut kept = stated(&ontology.owl.axioms);
        let plain = |axioms: &[Axiom]| -> HashSet<Axiom> {
            axioms.iter().filter(|a| a.op.is_logical_axiom() && !a.is_annotated()).cloned().collect()
        };
        let duplicates = if step.exclude_duplicates { plain(&ontology.owl.axioms) } else { plain(&axioms) };
        let own_statements = if step.annotate { stated(&axioms) } else { HashSet::default() };
        let declared: HashSet<Term> =
            ontology.own_axioms().iter().filter(|a| a.op == Op::Declaration).map(|a| a.operands()[0]).collect();
        let is_inferred = terms.name(Kind::AnnotationProperty, &[ns::OBO_IN_OWL, "is_inferred"].concat());
        let mark = [terms.compound(Op::Annotation, &[is_inferred, terms.string("true")])];

        let generated: HashSet<Axiom> = inferred.iter().filter(|_| step.include_indirect).cloned().collect();
        for axiom in inferred {
            let is_class_axiom = (Op::EquivalentClasses..=Op::DisjointUnion).contains(&axiom.op);
            let excluded = (step.exclude_tautologies && is_tautology(&axiom))
                || ((step.exclude_thing || step.exclude_duplicates) && axiom.operands().contains(&Term::THING))
                || (step.exclude_external
                    && is_class_axiom
                    && !axiom.operands().iter().any(|class| declared.contains(class)))
                || duplicates.contains(&axiom)
                || own_statements.contains(&axiom);
            if !excluded {
                let is_new = kept.insert(axiom.clone());
                axioms.push(if is_new && step.annotate { axiom.annotated(terms, &mark) } else { axiom });
            }
        }

        // An edge goes only if direct edges that stay imply it, so nothing is lost: not in a cycle, and not when the
        // filters have left some direct edge out.
        if step.remove_redundant {
            let taxonomy = self.classify()?;
            let is_class = |class| terms.kind(class) == Some(Kind::Class);
            axioms.retain(|axiom| match (axiom.op, axiom.operands()) {
                (Op::SubClassOf, &[sub, sup])
                    if !axiom.is_annotated() && sub > Term::NOTHING && is_class(sub) && is_class(sup) =>
                {
                    generated.contains(axiom) || !is_bridged(&taxonomy, &kept, sub, sup)
                }
                _ => true,
            });
        }
        Ok(axioms)
    }
}
