//! What a page says of each class besides its place: synonyms, a definition, and direct relations.

use elkhorn_kb::{Ontology, Position, Related, Result, Scratch, Taxonomy};
use elkhorn_model::{Kind, Op, Term};
use foldhash::HashSet;
use rayon::prelude::*;
use serde_json::{Map, Value, json};

/// By the number of each entity that has any, the `Description` of `assets/types.d.ts`.
pub fn descriptions(ontology: &Ontology, entities: &[Term]) -> Map<String, Value> {
    if !ontology.has_descriptions() {
        return Map::new();
    }
    let describe = |(number, &entity): (usize, &Term)| {
        let iri = ontology.terms().text(entity);
        let mut synonyms: Vec<&str> = ontology.synonyms(iri).iter().map(|synonym| synonym.text).collect();
        synonyms.dedup();
        let fields = [
            ("definition", json!(ontology.definition(iri))),
            ("synonyms", json!(synonyms)),
            ("mergedIds", json!(ontology.merged_ids(iri))),
            ("obsolete", json!(ontology.is_obsolete(iri).then_some(true))),
            ("replacedBy", json!(ontology.replacements(iri))),
        ];
        let present = fields.into_iter().filter(|(_, value)| !value.is_null() && value != &json!([]));
        let description: Map<String, Value> = present.map(|(key, value)| (key.into(), value)).collect();
        (!description.is_empty()).then(|| (number.to_string(), description.into()))
    };
    entities.par_iter().enumerate().filter_map(describe).collect::<Vec<_>>().into_iter().collect()
}

/// The direct relations, less those that only repeat another.
pub struct Relations {
    pub related: Related,
    properties: Taxonomy,
    /// By the place of each property: its position in `properties`, and whether it is stated to be transitive.
    traits: Vec<(Position, bool)>,
}

impl Relations {
    pub fn new(taxonomy: &Taxonomy) -> Result<Option<Relations>> {
        let (ontology, asker) = (&taxonomy.ontology, taxonomy.source.asker(&taxonomy.ontology));
        let properties = asker.object_properties(None)?;
        if properties.is_empty() || !taxonomy.is_consistent() || taxonomy.hierarchy.kind != Kind::Class {
            return Ok(None);
        }
        let (related, properties) = (asker.related(properties)?, asker.properties(Kind::ObjectProperty)?);
        let transitivity = ontology.owl().axioms.iter().filter(|axiom| axiom.op == Op::TransitiveObjectProperty);
        let transitive: HashSet<Term> = transitivity.map(|axiom| axiom.operands()[0]).collect();
        let traits = related.properties.iter().filter_map(|&property| {
            Some((properties.hierarchy.node_of(ontology.terms(), property)?, transitive.contains(&property)))
        });
        Ok(Some(Relations { traits: traits.collect(), related, properties }))
    }

    /// The most specific objects of a node, each with the place of its property.
    pub fn direct(&self, node: Position, scratch: &mut Scratch) -> Vec<(usize, Position)> {
        let objects = |property| {
            self.related
                .objects(node.index(), property, true, scratch)
                .into_iter()
                .map(move |object| (property, object))
        };
        (0..self.traits.len()).flat_map(objects).collect()
    }

    /// Those rows of a node that follow from no other by a sub-property or a transitive step. `all` has the rows of each node.
    pub fn plain(&self, rows: &[(usize, Position)], all: &[Vec<(usize, Position)>]) -> Vec<(usize, Position)> {
        let (order, properties) = (&self.related.hierarchy.order, &self.properties.hierarchy.order);
        let is_below = |sub: usize, sup: usize| properties.is_below(self.traits[sub].0, self.traits[sup].0);
        let has_row = |node: Position, row: (usize, Position)| all[node.index()].binary_search(&row).is_ok();
        let repeats = |&(property, object): &(usize, Position)| {
            rows.iter().any(|&(other, lower)| match other == property {
                true => {
                    self.traits[property].1 && has_row(lower, (property, object)) && !has_row(object, (property, lower))
                }
                false => order.node(lower) == object && is_below(other, property) && !is_below(property, other),
            })
        };
        rows.iter().copied().filter(|row| !repeats(row)).collect()
    }
}
