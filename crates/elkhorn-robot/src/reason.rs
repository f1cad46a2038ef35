//! `reason`: adds inferred axioms, and removes the subclass axioms that they make redundant.

use elkhorn_kb::{Asker, Hierarchy, Ontology, Position, Result, Taxonomy};
use elkhorn_model::{Axiom, Kind, Op, Term, ns, reach};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::generators::{Generator, generate};
use crate::reduce::order_sides;
use crate::sets::{copies, stated};
use crate::stay_in_dl::without_breaches;
use crate::validate::{Equivalences, require_valid};

/// What `reason` keeps of the ontology.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[derive(strum::EnumString, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Keep {
    /// Its axioms and imports.
    #[default]
    All,
    /// Its header and its annotation assertions.
    Annotations,
    /// Only its header.
    Nothing,
}

/// The options of `Reasoner::reason`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reason {
    /// The kinds of axioms to add. By default, only subclass axioms.
    pub generators: Vec<Generator>,
    /// The equivalences between named classes that are no error.
    pub equivalences: Equivalences,
    /// Add indirect superclasses, types and super-properties too.
    pub include_indirect: bool,
    /// Remove the subclass axioms between named classes that direct ones imply. This is on by default.
    pub remove_redundant: bool,
    /// Add no axioms that hold in every ontology.
    pub exclude_tautologies: bool,
    /// Add no axioms that mention `owl:Thing`.
    pub exclude_thing: bool,
    /// Add no axioms that the ontology or its imports have. It implies `exclude_thing`.
    pub exclude_duplicates: bool,
    /// Add no class axioms that are only about classes declared in imports.
    pub exclude_external: bool,
    /// Mark new axioms with `oboInOwl:is_inferred`.
    pub annotate: bool,
    /// What stays besides the inferred axioms.
    pub keep: Keep,
}

impl Default for Reason {
    fn default() -> Reason {
        Reason {
            generators: vec![Generator::SubClass],
            equivalences: Equivalences::All,
            include_indirect: false,
            remove_redundant: true,
            exclude_tautologies: false,
            exclude_thing: false,
            exclude_duplicates: false,
            exclude_external: false,
            annotate: false,
            keep: Keep::All,
        }
    }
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
fn is_bridged(
    hierarchy: &Hierarchy,
    positions: &HashMap<Term, Position>,
    kept: &HashSet<Axiom>,
    sub: Term,
    sup: Term,
) -> bool {
    let parents = |class| {
        let node = positions.get(&class).map(|&position| hierarchy.order.node(position));
        hierarchy.members(node.into_iter().flat_map(|node| hierarchy.order.parents(node)).copied())
    };
    if parents(sub).any(|parent| parent == sup) {
        return false;
    }
    let kept_parents = |class| parents(class).filter(move |&parent| kept.contains(&Axiom::sub_class(class, parent)));
    sup == Term::THING || reach([sub], kept_parents).contains(&sup)
}

/// The direct edges between imported classes were left out, so the reasoner must tell what the others still imply.
fn remove_implied_through_imports(
    asker: &Asker,
    taxonomy: &Taxonomy,
    wanted: &HashSet<Axiom>,
    axioms: &mut Vec<Axiom>,
) -> Result<()> {
    let (ontology, terms) = (asker.ontology, asker.terms());
    let node = |class| terms.kind(class).and_then(|_| taxonomy.node(terms.text(class)));
    let indirect_edge = |axiom: &Axiom| {
        let &[sub, sup] = axiom.operands() else { return None };
        if axiom.op != Op::SubClassOf || axiom.is_annotated() || wanted.contains(axiom) {
            return None;
        }
        let (below, above) = (node(sub)?, node(sup)?);
        (below != above && below.parents().all(|parent| parent != above)).then_some((sub, sup))
    };
    let mut edges: HashSet<(Term, Term)> = axioms.par_iter().filter_map(indirect_edge).collect();
    if edges.is_empty() {
        return Ok(());
    }
    let imported = &ontology.owl().axioms[ontology.own_axioms().len()..];
    let others = axioms.par_iter().filter(|axiom| indirect_edge(axiom).is_none()).chain(imported);
    let order = order_sides(asker, &copies(others.filter(|axiom| axiom.op.is_logical_axiom())), &edges)?;
    edges.retain(|&(sub, sup)| order.is_below(sub, sup));
    axioms.retain(|axiom| indirect_edge(axiom).is_none_or(|edge| !edges.contains(&edge)));
    Ok(())
}

pub fn reason(asker: &Asker, step: &Reason) -> Result<Ontology> {
    step.run(asker)
}

impl Reason {
    fn keeps(&self, axiom: &Axiom) -> bool {
        self.keep == Keep::All || (self.keep == Keep::Annotations && axiom.op == Op::AnnotationAssertion)
    }

    fn run<'o>(&self, asker: &Asker<'o>) -> Result<Ontology> {
        require_valid(asker, self.equivalences)?;
        let (ontology, terms) = (asker.ontology, asker.terms());
        let mut inferred = Vec::new();
        for &generator in &self.generators {
            inferred.extend(generate(asker, generator, self.include_indirect)?);
        }
        let inferred = without_breaches(terms, &ontology.owl().axioms, inferred);
        let own = ontology.own_axioms();
        let retained = if self.keep == Keep::All { own } else { &[] };
        let plain = |axioms: &'o [Axiom]| -> HashSet<&'o Axiom> {
            axioms.par_iter().filter(|a| a.op.is_logical_axiom() && !a.is_annotated()).collect()
        };
        let (mut kept, duplicates) = rayon::join(
            || stated(&ontology.owl().axioms),
            || plain(if self.exclude_duplicates { &ontology.owl().axioms } else { retained }),
        );
        let own_statements = stated(if self.annotate { retained } else { &[] });
        let declarations = own.iter().filter(|a| self.exclude_external && a.op == Op::Declaration);
        let declared: HashSet<Term> = declarations.map(|a| a.operands()[0]).collect();
        let is_inferred = terms.name(Kind::AnnotationProperty, &[ns::OBO_IN_OWL, "is_inferred"].concat());
        let mark = [terms.compound(Op::Annotation, &[is_inferred, terms.string("true")])];

        let generated: HashSet<Axiom> = inferred.iter().filter(|_| self.include_indirect).cloned().collect();
        let mut added = Vec::new();
        for axiom in inferred {
            let is_class_axiom = (Op::EquivalentClasses..=Op::DisjointUnion).contains(&axiom.op);
            let excluded = (self.exclude_tautologies && is_tautology(&axiom))
                || ((self.exclude_thing || self.exclude_duplicates) && axiom.operands().contains(&Term::THING))
                || (self.exclude_external
                    && is_class_axiom
                    && !axiom.operands().iter().any(|class| declared.contains(class)))
                || duplicates.contains(&axiom)
                || own_statements.contains(&axiom);
            if !excluded {
                let is_new = kept.insert(axiom.clone());
                added.push(if is_new && self.annotate { axiom.annotated(terms, &mark) } else { axiom });
            }
        }

        // An edge goes only if direct edges that stay imply it, so nothing is lost: not in a cycle, and not when the
        // filters have left some direct edge out.
        let taxonomy = self.remove_redundant.then(|| asker.taxonomy()).transpose()?;
        let classes = taxonomy.iter().flat_map(|taxonomy| taxonomy.hierarchy.entities.iter().copied());
        let positions: HashMap<Term, Position> = classes.zip((0..).map(Position)).collect();
        let is_class = |class| terms.kind(class) == Some(Kind::Class);
        let stays = |axiom: &&Axiom| match (&taxonomy, axiom.op, axiom.operands()) {
            (Some(taxonomy), Op::SubClassOf, &[sub, sup])
                if !axiom.is_annotated() && !sub.is_built_in() && is_class(sub) && is_class(sup) =>
            {
                generated.contains(axiom) || !is_bridged(&taxonomy.hierarchy, &positions, &kept, sub, sup)
            }
            _ => true,
        };
        let candidates = own.par_iter().filter(|axiom| self.keeps(axiom)).chain(&added);
        let mut axioms = copies(candidates.filter(stays));
        if let Some(taxonomy) = taxonomy.filter(|_| self.exclude_external && self.keep == Keep::All) {
            remove_implied_through_imports(asker, &taxonomy, &generated, &mut axioms)?;
        }
        let result = ontology.with_own_axioms(axioms);
        Ok(if self.keep == Keep::All { result } else { result.without_imports() })
    }
}
