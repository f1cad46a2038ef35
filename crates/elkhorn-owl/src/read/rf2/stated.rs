//! Legacy stated relationships as axioms.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use foldhash::{HashMap, HashSet};

use super::Sctid;
use super::authoring::{Concepts, Definition};
use super::package::{Package, Table};
use super::relationships::{self, Relationship, Value};
use super::table::Files;
use crate::{ReadError, Unread};

/// As in the toolkit, the concept models of extensions have no say in grouping.
const INTERNATIONAL_MODEL: &str = "723561005";
const PRECOORDINATED_CONTENT: Sctid = Sctid(723594008);
/// Part of, laterality, has active ingredient and has dose form.
const NEVER_GROUPED: [Sctid; 4] = [Sctid(123005000), Sctid(272741003), Sctid(127489000), Sctid(411116001)];

/// Which attributes stay outside a group. Any other that is stated without one gets a group of its own.
pub struct Grouping {
    pub never_grouped: HashSet<Sctid>,
}

/// The attributes of a concept or an expression, each with its restriction in OWL.
#[derive(Default)]
pub struct Refinement {
    pub ungrouped: Vec<(Sctid, Term)>,
    pub groups: Vec<Vec<Term>>,
}

impl Refinement {
    /// Without `grouping`, ungrouped attributes all stay so.
    pub fn conjuncts(&self, terms: &Terms, grouping: Option<&Grouping>) -> Vec<Term> {
        let role_group = terms.name(Kind::ObjectProperty, &Sctid::ROLE_GROUP.iri());
        let single = |&(attribute, restriction): &(Sctid, Term)| match grouping {
            Some(grouping) if !grouping.never_grouped.contains(&attribute) => terms.some(role_group, restriction),
            _ => restriction,
        };
        let groups = self.groups.iter().map(|members| terms.some(role_group, terms.and(members)));
        self.ungrouped.iter().map(single).chain(groups).collect()
    }
}

impl Grouping {
    /// From the concept model, if the release has one.
    pub(super) fn read(packages: &[Package]) -> Result<Grouping, ReadError> {
        let columns = ["referencedComponentId", "grouped", "contentTypeId", "refsetId"];
        let rules = Files::read(packages, Table::AttributeDomains)?.rows(columns, |rows| {
            let mut rules = Vec::new();
            for row in
                rows.iter().filter(|row| row.active && row.fields[1] == "0" && row.fields[3] == INTERNATIONAL_MODEL)
            {
                rules.push((row.sctid(row.fields[0], columns[0])?, row.sctid(row.fields[2], columns[2])?));
            }
            Ok(rules)
        })?;
        let rules = rules.concat();
        let mut content_types = vec![PRECOORDINATED_CONTENT];
        if rules.iter().any(|&(_, content)| content != PRECOORDINATED_CONTENT) {
            let is_child = |row: &Relationship| {
                row.active && row.attribute == Sctid::IS_A && row.value == Value::Concept(PRECOORDINATED_CONTENT)
            };
            content_types.extend(relationships::inferred(packages)?.into_iter().filter(is_child).map(|row| row.source));
        }
        let applying = rules.into_iter().filter(|(_, content)| content_types.contains(content));
        let mut never_grouped: HashSet<Sctid> = applying.map(|(attribute, _)| attribute).collect();
        if never_grouped.is_empty() {
            never_grouped.extend(NEVER_GROUPED);
        }
        Ok(Grouping { never_grouped })
    }
}

#[derive(Default)]
pub(super) struct Translated {
    pub axioms: Vec<Axiom>,
    pub definitions: Vec<Definition>,
    pub unread: Vec<Unread>,
}

fn concept(row: &Relationship) -> Option<Sctid> {
    if let Value::Concept(concept) = row.value { Some(concept) } else { None }
}

/// The kind of each attribute: whatever lies below the roots of the attributes, by rows or by axioms.
fn attributes(terms: &Terms, rows: &[Relationship], axioms: &[&[Axiom]], concepts: &Concepts) -> HashMap<Sctid, Kind> {
    let mut children = HashMap::<Sctid, Vec<Sctid>>::default();
    for row in rows.iter().filter(|row| row.attribute == Sctid::IS_A) {
        children.entry(concept(row).unwrap_or_default()).or_default().push(row.source);
    }
    for axiom in axioms.iter().copied().flatten() {
        if let (Op::SubObjectPropertyOf | Op::SubDataPropertyOf, &[sub, sup]) = (axiom.op, axiom.operands())
            && let [Some(sub), Some(sup)] = [sub, sup].map(|property| Sctid::from_iri(terms.text(property)))
        {
            children.entry(sup).or_default().push(sub);
        }
    }
    // Releases before 2018 have one root for all attributes.
    let is_recent = concepts.is_listed(Sctid::OBJECT_ATTRIBUTE) || children.contains_key(&Sctid::OBJECT_ATTRIBUTE);
    let object_root = if is_recent { Sctid::OBJECT_ATTRIBUTE } else { Sctid::ATTRIBUTE };
    let mut kinds = HashMap::default();
    for (root, kind) in [(Sctid::DATA_ATTRIBUTE, Kind::DataProperty), (object_root, Kind::ObjectProperty)] {
        let mut todo = vec![root];
        while let Some(parent) = todo.pop() {
            for &child in children.get(&parent).into_iter().flatten() {
                if let std::collections::hash_map::Entry::Vacant(entry) = kinds.entry(child) {
                    entry.insert(kind);
                    todo.push(child);
                }
            }
        }
    }
    kinds
}

/// `rows` are sorted by source. Those of one concept form one axiom.
pub(super) fn translate(
    terms: &Terms,
    rows: &[Relationship],
    axioms: &[&[Axiom]],
    concepts: &Concepts,
    grouping: &Grouping,
) -> Translated {
    let kinds = attributes(terms, rows, axioms, concepts);
    let name = |kind, id: Sctid| terms.name(kind, &id.iri());
    let mut result = Translated::default();
    for own in rows.chunk_by(|a, b| a.source == b.source).filter(|own| !concepts.is_inactive(own[0].source)) {
        let (source, kind) = (own[0].source, kinds.get(&own[0].source).copied());
        let is_whole = own.iter().all(|row| !row.is_universal);
        let (mut parents, mut refinement) = (Vec::new(), Refinement::default());
        let mut own: Vec<&Relationship> = own.iter().collect();
        own.sort_unstable_by_key(|row| row.group);
        let mut last_group = 0;
        for row in own {
            let value = concept(row).unwrap_or_default();
            if row.is_universal || (kind.is_some() && row.attribute != Sctid::IS_A) {
                let reason = if row.is_universal { "it is universal" } else { "an attribute can have only parents" };
                let text = format!("{source} {} {value}", row.attribute);
                result.unread.push(Unread { kind: "RF2 stated relationship", reason, text });
            } else if row.attribute == Sctid::IS_A {
                parents.push(value);
            } else {
                let restriction = terms.some(name(Kind::ObjectProperty, row.attribute), name(Kind::Class, value));
                match refinement.groups.last_mut() {
                    _ if row.group == 0 => refinement.ungrouped.push((row.attribute, restriction)),
                    Some(group) if row.group == last_group => group.push(restriction),
                    _ => refinement.groups.push(vec![restriction]),
                }
                last_group = row.group;
            }
        }
        if let Some(kind) = kind {
            let op = if kind == Kind::DataProperty { Op::SubDataPropertyOf } else { Op::SubObjectPropertyOf };
            for parent in parents {
                let axiom = Axiom::new(op, &[name(kind, source), name(kind, parent)]);
                result.definitions.push(Definition { concept: source, axiom: axiom.clone() });
                result.axioms.push(axiom);
            }
            continue;
        }
        // With a row left out, the rest would be a sufficient condition that nobody stated.
        let op = if concepts.is_defined(source) && is_whole { Op::EquivalentClasses } else { Op::SubClassOf };
        let axiom = |grouping| {
            let mut conjuncts = refinement.conjuncts(terms, grouping);
            conjuncts.extend(parents.iter().map(|&parent| name(Kind::Class, parent)));
            conjuncts.sort_unstable();
            conjuncts.dedup();
            Axiom::new(op, &[name(Kind::Class, source), terms.and(&conjuncts)])
        };
        result.axioms.push(axiom(Some(grouping)));
        result.definitions.push(Definition { concept: source, axiom: axiom(None) });
    }
    result
}
