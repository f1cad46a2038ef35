//! What the axioms state about attributes: their parents and their chains.

use elkhorn_model::{Axiom, Op, Term, Terms, reach};
use elkhorn_owl::read::rf2::{Definition, Sctid};
use foldhash::HashMap;

use crate::findings::Inexpressible;

/// The place of an attribute among all, by id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Attribute(u32);

/// `first ∘ step ⊑` the attribute that has this chain.
#[derive(Clone, Copy)]
pub(crate) struct Chain {
    pub first: Attribute,
    pub step: Attribute,
}

#[derive(Clone, Default)]
struct Facts {
    id: Sctid,
    parents: Vec<Attribute>,
    /// With itself, sorted.
    ancestors: Vec<Attribute>,
    chains: Vec<Chain>,
    is_annotation: bool,
}

pub(crate) struct Attributes {
    facts: Vec<Facts>,
    by_term: HashMap<Term, Attribute>,
}

impl Attribute {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Attributes {
    /// `properties` are the object and data properties of the release.
    pub fn new(
        terms: &Terms,
        properties: &[Term],
        definitions: &[Definition],
        faults: &mut Vec<Inexpressible>,
    ) -> Self {
        let annotation_axioms = definitions.iter().map(|d| &d.axiom).filter(|a| a.op == Op::SubAnnotationPropertyOf);
        let all = properties.iter().chain(annotation_axioms.flat_map(Axiom::operands));
        let named: Vec<(Term, Sctid)> = all.filter_map(|&p| Some((p, Sctid::from_iri(terms.text(p))?))).collect();
        let mut ids: Vec<Sctid> = named.iter().map(|&(_, id)| id).collect();
        ids.sort_unstable();
        ids.dedup();
        let attribute = |id| Attribute(ids.partition_point(|&other| other < id) as u32);
        let mut attributes = Attributes {
            facts: ids.iter().map(|&id| Facts { id, ..Facts::default() }).collect(),
            by_term: named.into_iter().map(|(term, id)| (term, attribute(id))).collect(),
        };
        for definition in definitions {
            if attributes.add(terms, &definition.axiom).is_none() {
                faults.push(Inexpressible::new(
                    definition,
                    "only a parent, or a chain of two attributes, has a normal form",
                ));
            }
        }
        for at in 0..ids.len() {
            attributes.facts[at].ancestors = attributes.climb(Attribute(at as u32));
        }
        attributes
    }

    /// `None` if the axiom is about attributes, and the normal form cannot use it.
    fn add(&mut self, terms: &Terms, axiom: &Axiom) -> Option<()> {
        match (axiom.op, axiom.operands()) {
            (Op::SubObjectPropertyOf | Op::SubDataPropertyOf | Op::SubAnnotationPropertyOf, &[sub, sup]) => {
                let sup = self.of(sup)?;
                match terms.operands_of(sub, Op::ObjectPropertyChain) {
                    Some(&[first, step]) => {
                        let chain = Chain { first: self.of(first)?, step: self.of(step)? };
                        self.facts[sup.index()].chains.push(chain);
                    }
                    Some(_) => return None,
                    None => {
                        let sub = self.of(sub)?;
                        self.facts[sub.index()].parents.push(sup);
                        self.facts[sub.index()].is_annotation |= axiom.op == Op::SubAnnotationPropertyOf;
                    }
                }
            }
            (Op::TransitiveObjectProperty, &[role]) => {
                let role = self.of(role)?;
                self.facts[role.index()].chains.push(Chain { first: role, step: role });
            }
            (Op::EquivalentObjectProperties | Op::EquivalentDataProperties, _) => return None,
            _ => {}
        }
        Some(())
    }

    fn climb(&self, start: Attribute) -> Vec<Attribute> {
        let mut found = reach([start], |attribute| self.facts[attribute.index()].parents.iter().copied());
        found.sort_unstable();
        found
    }

    /// The attributes that end a chain.
    pub fn steps(&self) -> Vec<Attribute> {
        self.all()
            .filter(|&step| self.facts.iter().any(|facts| facts.chains.iter().any(|chain| chain.step == step)))
            .collect()
    }

    pub fn all(&self) -> impl Iterator<Item = Attribute> + use<> {
        (0..self.facts.len() as u32).map(Attribute)
    }

    #[inline]
    pub fn of(&self, property: Term) -> Option<Attribute> {
        self.by_term.get(&property).copied()
    }

    #[inline]
    pub fn id(&self, attribute: Attribute) -> Sctid {
        self.facts[attribute.index()].id
    }

    #[inline]
    pub fn is_below(&self, sub: Attribute, sup: Attribute) -> bool {
        sub == sup || self.facts[sub.index()].ancestors.contains(&sup)
    }

    #[inline]
    pub fn chains(&self, attribute: Attribute) -> &[Chain] {
        &self.facts[attribute.index()].chains
    }

    /// The stated parents, redundant ones too. An attribute outside the concept model has none.
    pub fn parents(&self, attribute: Attribute) -> impl Iterator<Item = Sctid> {
        let facts = &self.facts[attribute.index()];
        let roots = [Sctid::OBJECT_ATTRIBUTE, Sctid::DATA_ATTRIBUTE, Sctid::ATTRIBUTE];
        let is_placed = facts.is_annotation || facts.ancestors.iter().any(|&above| roots.contains(&self.id(above)));
        facts.parents.iter().filter(move |_| is_placed).map(|&parent| self.id(parent))
    }
}
