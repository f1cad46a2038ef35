//! OBO Graphs JSON, with what obographs 0.3.1 puts in it. Any other axiom is left out.

use std::collections::BTreeMap;
use std::io::{self, Write};

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View, ns};
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::obo::{in_owl_api_order, owl_api_order};
use super::{Group, node_id, sort, write_batches};
use crate::Header;
use crate::language::is_foreign;

/// An object in which, as in the schema, nothing empty has a key.
#[derive(Default)]
struct Object(Map<String, Value>);

impl Object {
    fn with(mut self, key: &str, value: impl Into<Value>) -> Object {
        self.set(key, value);
        self
    }

    fn set(&mut self, key: &str, value: impl Into<Value>) {
        let value = value.into();
        let is_empty = value.is_null() || value == "" || value == json!([]) || value == json!({});
        if !is_empty {
            self.0.insert(key.into(), value);
        }
    }

    fn push(&mut self, key: &str, value: impl Into<Value>) {
        if let Value::Array(list) = self.0.entry(key).or_insert(json!([])) {
            list.push(value.into());
        }
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Value {
        object.0.into()
    }
}

/// Each graph is one document.
pub fn write_graphs(out: &mut dyn Write, terms: &Terms, graphs: &[(&Header, &[Axiom])]) -> io::Result<()> {
    write!(out, "{{\"graphs\": [")?;
    for (number, (header, axioms)) in graphs.iter().enumerate() {
        write!(out, "{}{{", if number > 0 { ", " } else { "" })?;
        Graph { terms }.write(out, header, axioms)?;
        write!(out, "\n}}")?;
    }
    writeln!(out, "]}}")
}

struct Graph<'t> {
    terms: &'t Terms,
}

/// Writes `"key": [...]`, with one item a line, unless there is none. `separator` goes before the next key.
fn write_list<T: Sync>(
    out: &mut dyn Write,
    separator: &mut &str,
    key: &str,
    sources: &[T],
    item: impl Fn(&T) -> Option<Value> + Sync,
) -> io::Result<()> {
    let Some(first) = sources.par_iter().position_first(|source| item(source).is_some()) else { return Ok(()) };
    write!(out, "{}\n  \"{key}\": [", std::mem::replace(separator, ","))?;
    let batches: Vec<&[T]> = sources[first..].chunks(1024).collect();
    write_batches(out, batches.len(), |batch, text| {
        for (at, value) in batches[batch].iter().filter_map(&item).enumerate() {
            text.extend([if batch + at == 0 { "\n    " } else { ",\n    " }, &value.to_string()]);
        }
        Ok(())
    })?;
    write!(out, "\n  ]")
}

impl Graph<'_> {
    fn write(&self, out: &mut dyn Write, header: &Header, axioms: &[Axiom]) -> io::Result<()> {
        let sorted = sort(self.terms, axioms.iter().collect());
        let meta = self.meta(&header.annotations).with("version", header.version.clone());
        let mut separator = "";
        for (key, value) in Object::default().with("id", header.iri.clone()).with("meta", meta).0 {
            write!(out, "{}\n  \"{key}\": {value}", std::mem::replace(&mut separator, ","))?;
        }
        // A class that is only the type of an individual has a node too.
        let types =
            sorted.iter().filter(|(_, axiom)| axiom.op == Op::ClassAssertion).map(|(_, axiom)| axiom.operands()[0]);
        let mut bare: BTreeMap<&str, &Group> =
            types.filter(|&class| self.is_named(class)).map(|class| (self.terms.text(class), &[][..])).collect();
        let mut nodes: Vec<(&str, &Group)> = Vec::new();
        for group in sorted.chunk_by(|a, b| a.0 == b.0).filter(|group| group[0].0 != u32::MAX) {
            if let Some(subject) = group.iter().find_map(|(_, axiom)| self.node_of(axiom)) {
                bare.remove(self.terms.text(subject));
                nodes.push((self.terms.text(subject), group));
            }
        }
        nodes.extend(bare);
        let axioms: Vec<&Axiom> = sorted.iter().map(|&(_, axiom)| axiom).collect();
        let separator = &mut separator;
        write_list(out, separator, "nodes", &nodes, |&(id, group)| Some(self.node(id, group)))?;
        write_list(out, separator, "edges", &axioms, |axiom| self.edge(axiom))?;
        write_list(out, separator, "equivalentNodesSets", &axioms, |axiom| self.equivalent_nodes(axiom))?;
        write_list(out, separator, "logicalDefinitionAxioms", &axioms, |axiom| self.definition(axiom))?;
        write_list(out, separator, "domainRangeAxioms", &self.domains_and_ranges(&axioms), |one| Some(one.clone()))?;
        write_list(out, separator, "propertyChainAxioms", &axioms, |axiom| self.chain(axiom))
    }

    fn is_named(&self, term: Term) -> bool {
        self.terms.kind(term).is_some()
    }

    fn text(&self, term: Term) -> Value {
        match self.terms.view(term) {
            View::Name(Kind::Anonymous, id) => format!("_:{}", node_id(self.terms, id)).into(),
            _ => self.terms.text(term).into(),
        }
    }

    fn local_name(&self, property: Term, namespace: &str) -> &str {
        self.terms.text(property).strip_prefix(namespace).unwrap_or_default()
    }

    fn is_deprecation(&self, property: Term, value: Term) -> bool {
        let is_true = matches!(self.terms.view(value), View::Literal("true" | "1", tag) if self.local_name(tag, ns::XSD) == "boolean");
        is_true && self.local_name(property, ns::OWL) == "deprecated"
    }

    fn pairs(&self, annotations: &[Term]) -> Vec<[Term; 2]> {
        let mut sorted = annotations.to_vec();
        sorted.sort_unstable_by(|&a, &b| owl_api_order(self.terms, a, b));
        sorted
            .into_iter()
            .filter_map(|one| self.terms.operands_of(one, Op::Annotation))
            .map(|pair| [pair[0], pair[1]])
            .collect()
    }

    fn property_value(&self, property: Term, value: Term) -> Object {
        Object::default().with("pred", self.text(property)).with("val", self.text(value))
    }

    fn meta(&self, annotations: &[Term]) -> Object {
        let mut meta = Object::default();
        for [property, value] in self.pairs(annotations) {
            match self.local_name(property, ns::OBO_IN_OWL) {
                _ if self.is_deprecation(property, value) => meta.set("deprecated", true),
                "hasDbXref" => meta.push("xrefs", Object::default().with("val", self.text(value))),
                "inSubset" | "hasSynonymType" => meta.push("subsets", self.text(value)),
                _ => meta.push("basicPropertyValues", self.property_value(property, value)),
            }
        }
        meta
    }

    /// The name that an axiom gives a node.
    fn node_of(&self, axiom: &Axiom) -> Option<Term> {
        let operands = axiom.operands();
        let name = match axiom.op {
            Op::Declaration if self.terms.kind(operands[0]) != Some(Kind::Datatype) => operands[0],
            Op::SubClassOf => operands[0],
            Op::ClassAssertion if self.is_named(operands[0]) => operands[1],
            Op::ObjectPropertyAssertion => operands[1],
            Op::AnnotationAssertion if self.local_name(operands[0], ns::OBO_IN_OWL) != "id" => operands[1],
            _ => return None,
        };
        self.terms.kind(name).filter(|&kind| kind != Kind::Anonymous).map(|_| name)
    }

    /// Of several labels, definitions or kinds, the last in the OWL API's order stays; but no other language beats
    /// English.
    fn node(&self, id: &str, group: &Group) -> Value {
        let (mut node, mut meta) = (Object::default().with("id", id), Object::default());
        let mut axioms: Vec<&Axiom> = group.iter().map(|&(_, axiom)| axiom).collect();
        let last = |axiom: &Axiom| axiom.operands()[axiom.operands().len() - 1];
        axioms.sort_by(|a, b| {
            let is_assertion = a.op == Op::AnnotationAssertion;
            a.op.cmp(&b.op).then_with(|| {
                if is_assertion { owl_api_order(self.terms, last(a), last(b)) } else { a.compare(b, self.terms) }
            })
        });
        let is_single = |axiom: &Axiom| {
            let property = axiom.operands()[0];
            property == Term::LABEL || self.local_name(property, ns::OBO) == "IAO_0000115"
        };
        axioms.sort_by_key(|axiom| (axiom.op, !(is_single(axiom) && is_foreign(self.terms, last(axiom)))));
        for axiom in axioms {
            let (kind, property_kind) = match (axiom.op, self.terms.kind(axiom.operands()[0])) {
                (Op::Declaration | Op::SubClassOf, Some(Kind::Class)) => ("CLASS", ""),
                (Op::Declaration, Some(Kind::NamedIndividual)) => ("INDIVIDUAL", ""),
                (Op::Declaration, Some(Kind::ObjectProperty)) => ("PROPERTY", "OBJECT"),
                (Op::Declaration, Some(Kind::DataProperty)) => ("PROPERTY", "DATA"),
                (Op::Declaration, Some(Kind::AnnotationProperty)) => ("PROPERTY", "ANNOTATION"),
                (Op::AnnotationAssertion, _) => {
                    self.annotate(axiom, &mut node, &mut meta);
                    continue;
                }
                _ => continue,
            };
            node.0.remove("propertyType");
            node = node.with("type", kind).with("propertyType", property_kind);
        }
        node.with("meta", meta).into()
    }

    fn annotate(&self, assertion: &Axiom, node: &mut Object, meta: &mut Object) {
        let (property, value) = (assertion.operands()[0], assertion.operands()[2]);
        let on_it = |local: &'static str| {
            let pairs = self.pairs(assertion.annotations(self.terms)).into_iter();
            pairs.filter(move |pair| self.local_name(pair[0], ns::OBO_IN_OWL) == local).map(|pair| self.text(pair[1]))
        };
        let text = || Object::default().with("val", self.text(value));
        let cited = || text().with("xrefs", on_it("hasDbXref").collect::<Value>());
        let is_literal = !self.is_named(value);
        match self.local_name(property, ns::OBO_IN_OWL) {
            _ if is_literal && property == Term::LABEL => node.set("lbl", self.text(value)),
            _ if is_literal && self.local_name(property, ns::OBO) == "IAO_0000115" => meta.set("definition", cited()),
            _ if is_literal && self.local_name(property, ns::RDFS) == "comment" => {
                meta.push("comments", self.text(value))
            }
            _ if self.is_deprecation(property, value) => meta.set("deprecated", true),
            "id" => {}
            "hasDbXref" if is_literal => meta.push("xrefs", text()),
            "inSubset" => meta.push("subsets", self.text(value)),
            scope @ ("hasExactSynonym" | "hasRelatedSynonym" | "hasNarrowSynonym" | "hasBroadSynonym")
                if is_literal =>
            {
                meta.push(
                    "synonyms",
                    cited().with("pred", scope).with("synonymType", on_it("hasSynonymType").next_back()),
                )
            }
            _ => meta.push("basicPropertyValues", self.property_value(property, value)),
        }
    }

    /// The property and the class of a restriction, if both are named.
    fn restriction(&self, class: Term, op: Op) -> Option<[Term; 2]> {
        <[Term; 2]>::try_from(self.terms.operands_of(class, op)?)
            .ok()
            .filter(|names| names.iter().all(|&n| self.is_named(n)))
    }

    fn edge_between(&self, sub: Term, pred: Value, obj: Term, axiom: &Axiom) -> Option<Value> {
        let edge = Object::default().with("sub", self.text(sub)).with("pred", pred).with("obj", self.text(obj));
        (self.is_named(sub) && self.is_named(obj))
            .then(|| edge.with("meta", self.meta(axiom.annotations(self.terms))).into())
    }

    fn edge(&self, axiom: &Axiom) -> Option<Value> {
        let (sub, pred, obj) = match (axiom.op, axiom.operands()) {
            (Op::SubClassOf, &[sub, sup]) => match self.restriction(sup, Op::ObjectSomeValuesFrom) {
                Some([role, filler]) => (sub, self.text(role), filler),
                None => (sub, "is_a".into(), sup),
            },
            (Op::ClassAssertion, &[class, individual]) => (individual, "type".into(), class),
            (Op::ObjectPropertyAssertion, &[role, subject, object]) if self.is_named(role) => {
                (subject, self.text(role), object)
            }
            (Op::SubObjectPropertyOf, &[sub, sup]) => (sub, "subPropertyOf".into(), sup),
            (Op::InverseObjectProperties, pair) => {
                let pair = in_owl_api_order(self.terms, pair);
                (pair[0], "inverseOf".into(), pair[pair.len() - 1])
            }
            _ => return None,
        };
        self.edge_between(sub, pred, obj, axiom)
    }

    fn names(&self, names: &[Term]) -> Option<Value> {
        names.iter().map(|&name| self.is_named(name).then(|| self.text(name))).collect()
    }

    fn equivalent_nodes(&self, axiom: &Axiom) -> Option<Value> {
        if axiom.op != Op::EquivalentClasses {
            return None;
        }
        let members = self.names(&self.terms.in_order(axiom.op, axiom.operands()))?;
        let set = Object::default().with("representativeNodeId", members[0].clone()).with("nodeIds", members);
        Some(set.with("meta", self.meta(axiom.annotations(self.terms))).into())
    }

    /// A definition with a nested conjunct is left out whole. The rest of it would be a condition that does not suffice.
    fn definition(&self, axiom: &Axiom) -> Option<Value> {
        if axiom.op != Op::EquivalentClasses {
            return None;
        }
        let &[class, expression] = &self.terms.in_order(axiom.op, axiom.operands())[..] else { return None };
        let conjuncts =
            self.terms.operands_of(expression, Op::ObjectIntersectionOf).filter(|_| self.is_named(class))?;
        let mut definition = Object::default().with("definedClassId", self.text(class));
        for conjunct in self.terms.in_order(Op::ObjectIntersectionOf, conjuncts) {
            if self.is_named(conjunct) {
                definition.push("genusIds", self.text(conjunct));
            } else {
                let [role, filler] = self.restriction(conjunct, Op::ObjectSomeValuesFrom)?;
                definition.push("restrictions", json!({"propertyId": self.text(role), "fillerId": self.text(filler)}));
            }
        }
        Some(definition.into())
    }

    fn domains_and_ranges(&self, axioms: &[&Axiom]) -> Vec<Value> {
        let fact = |axiom: &Axiom| match (axiom.op, axiom.operands()) {
            (Op::ObjectPropertyDomain, &[role, class]) if self.is_named(class) => {
                Some((role, "domainClassIds", self.text(class)))
            }
            (Op::ObjectPropertyRange, &[role, class]) if self.is_named(class) => {
                Some((role, "rangeClassIds", self.text(class)))
            }
            (Op::SubClassOf, &[sub, sup]) => {
                let [role, filler] = self.restriction(sup, Op::ObjectAllValuesFrom)?;
                Some((role, "allValuesFromEdges", self.edge_between(sub, self.text(role), filler, axiom)?))
            }
            _ => None,
        };
        let mut facts: Vec<_> =
            axioms.iter().filter_map(|axiom| fact(axiom)).filter(|fact| self.is_named(fact.0)).collect();
        facts.sort_by_cached_key(|(role, key, value)| (self.terms.text(*role), *key, value.to_string()));
        facts.dedup();
        let of_property = |facts: &[(Term, &str, Value)]| {
            let mut all = Object::default().with("predicateId", self.text(facts[0].0));
            facts.iter().for_each(|(_, key, value)| all.push(key, value.clone()));
            all.into()
        };
        facts.chunk_by(|a, b| a.0 == b.0).map(of_property).collect()
    }

    fn chain(&self, axiom: &Axiom) -> Option<Value> {
        let (Op::SubObjectPropertyOf, &[sub, sup]) = (axiom.op, axiom.operands()) else { return None };
        let chain = self.names(self.terms.operands_of(sub, Op::ObjectPropertyChain).filter(|_| self.is_named(sup))?)?;
        Some(json!({"predicateId": self.text(sup), "chainPredicateIds": chain}))
    }
}
