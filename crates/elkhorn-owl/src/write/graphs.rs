//! OBO Graphs JSON, line for line as obographs 0.3.2 writes it. Any other axiom is left out, and counted.

use std::io::{self, Write};

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View, ns};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::contents::Contents;
use super::losses::{Loss, Losses};
use super::{Functional, in_owl_api_order, json, node_id, write_batches};
use crate::language::is_foreign;
use crate::order::{Order, axiom_place};
use crate::{Header, Prefixes};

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

/// Each graph is one document. Gives warnings of what the format cannot hold.
pub fn write_graphs(out: &mut dyn Write, terms: &Terms, graphs: &[(&Header, &[Axiom])]) -> io::Result<Vec<String>> {
    let mut losses = Losses::default();
    write!(out, "{{\n  \"graphs\" : [ ")?;
    for (number, (header, axioms)) in graphs.iter().enumerate() {
        write!(out, "{}{{", if number > 0 { ", " } else { "" })?;
        let contents = Contents::new(terms, header, axioms, &[]);
        Graph { terms, order: &contents.order }.write(out, &contents, &mut losses)?;
    }
    write!(out, " ]\n}}")?;
    Ok(losses.warnings(terms, "JSON"))
}

/// That of a graph's keys.
const DEPTH: usize = 2;

struct Graph<'t> {
    terms: &'t Terms,
    order: &'t Order<'t>,
}

/// Writes a key with its list of items, unless there is none. `separator` goes before the next key.
fn write_list<T: Sync>(
    out: &mut dyn Write,
    separator: &mut &str,
    key: &str,
    sources: &[T],
    item: impl Fn(&T) -> Option<Value> + Sync,
) -> io::Result<()> {
    let Some(first) = sources.par_iter().position_first(|source| item(source).is_some()) else { return Ok(()) };
    write!(out, "{}\n    \"{key}\" : [", std::mem::replace(separator, ","))?;
    let batches: Vec<&[T]> = sources[first..].chunks(1024).collect();
    write_batches(out, batches.len(), |batch, text| {
        for (at, value) in batches[batch].iter().filter_map(&item).enumerate() {
            text.push_str(if batch + at == 0 { " " } else { ", " });
            json::print(&value, DEPTH, text);
        }
        Ok(())
    })?;
    write!(out, " ]")
}

impl Graph<'_> {
    fn write(&self, out: &mut dyn Write, contents: &Contents, losses: &mut Losses) -> io::Result<()> {
        let header = &contents.header;
        let meta = self.meta(&header.annotations).with("version", header.version.clone());
        let separator = &mut "";
        for (key, value) in Object::default().with("id", header.iri.clone()).with("meta", meta).0 {
            let mut text = String::new();
            json::print(&value, DEPTH, &mut text);
            write!(out, "{}\n    \"{key}\" : {text}", std::mem::replace(separator, ","))?;
        }
        // A key that agrees with the order, and spares most comparisons.
        let key = |axiom: &Axiom| {
            let subject = contents.subject(axiom);
            let kind = self.terms.kind(subject).map(|kind| if kind == Kind::Iri { Kind::Class } else { kind });
            (axiom_place(self.terms, axiom), kind.is_none(), kind, self.order.rank(subject))
        };
        let sorted = self.order.sort_by_key(contents.axioms.par_iter(), key);
        let axioms: Vec<&Axiom> = sorted.into_iter().map(|(_, axiom)| axiom).collect();
        let nodes = self.nodes(&axioms);
        losses.add(axioms.par_iter().filter_map(|&axiom| Some((self.loss(axiom)?, axiom))));
        losses
            .add(nodes.par_iter().flat_map_iter(|(_, axioms)| self.outdone(axioms)).map(|axiom| (Loss::Whole, axiom)));
        write_list(out, separator, "nodes", &nodes, |(name, axioms)| Some(self.node(*name, axioms)))?;
        write_list(out, separator, "edges", &axioms, |axiom| self.edge(axiom))?;
        write_list(out, separator, "equivalentNodesSets", &axioms, |axiom| self.equivalent_nodes(axiom))?;
        write_list(out, separator, "logicalDefinitionAxioms", &axioms, |axiom| self.definition(axiom))?;
        write_list(out, separator, "domainRangeAxioms", &self.domains_and_ranges(&axioms), |one| Some(one.clone()))?;
        write_list(out, separator, "propertyChainAxioms", &axioms, |axiom| self.chain(axiom))?;
        write!(out, "{}}}", if separator.is_empty() { " " } else { "\n  " })
    }

    /// Each name that gets a node, in the order in which axioms first mention it, with those that say something of it.
    fn nodes<'a>(&self, axioms: &[&'a Axiom]) -> Vec<(Term, Vec<&'a Axiom>)> {
        let (mut nodes, mut places) = (Vec::<(Term, Vec<&Axiom>)>::new(), HashMap::default());
        let subjects: Vec<Option<Term>> = axioms.par_iter().map(|axiom| self.node_of(axiom)).collect();
        for (&axiom, subject) in axioms.iter().zip(subjects) {
            let Some(subject) = subject else { continue };
            // A class that is only the type of an individual has a node too.
            let class = (axiom.op == Op::ClassAssertion).then(|| axiom.operands()[0]);
            for name in [subject].into_iter().chain(class) {
                let place = *places.entry(self.order.rank(name)).or_insert(nodes.len());
                nodes.extend((place == nodes.len()).then(|| (name, Vec::new())));
                nodes[place].1.extend((name == subject).then_some(axiom));
            }
        }
        nodes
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
        self.order
            .in_order(Op::Annotations, annotations)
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
        let is_left_out = |&kind: &Kind| kind == Kind::Anonymous && axiom.op == Op::AnnotationAssertion;
        self.terms.kind(name).filter(|kind| !is_left_out(kind)).map(|_| name)
    }

    /// The property, if the axiom gives a label or a definition. A node has one of each.
    fn single(&self, axiom: &Axiom) -> Option<Term> {
        let (Op::AnnotationAssertion, &[property, _, value]) = (axiom.op, axiom.operands()) else { return None };
        let is_single = property == Term::LABEL || self.local_name(property, ns::OBO) == "IAO_0000115";
        (is_single && !self.is_named(value)).then_some(property)
    }

    /// Of several labels, definitions or kinds, the last in the OWL API's order stays; but no other language beats
    /// English.
    fn weakest_first<'a>(&self, axioms: &[&'a Axiom]) -> Vec<&'a Axiom> {
        let is_weak = |axiom: &Axiom| self.single(axiom).is_some() && is_foreign(self.terms, axiom.operands()[2]);
        let mut axioms = axioms.to_vec();
        axioms.sort_by_key(|axiom| (axiom.op == Op::AnnotationAssertion, !is_weak(axiom)));
        axioms
    }

    /// The labels and definitions of a node that give way to another.
    fn outdone<'a>(&self, axioms: &[&'a Axiom]) -> Vec<&'a Axiom> {
        let mut singles = self.weakest_first(axioms);
        singles.retain(|axiom| self.single(axiom).is_some());
        let text = |axiom: &Axiom| self.terms.text(axiom.operands()[2]);
        let is_outdone = |axiom: &&Axiom| {
            let winner = singles.iter().rfind(|other| self.single(other) == self.single(axiom));
            winner.is_some_and(|winner| text(winner) != text(axiom))
        };
        singles.iter().copied().filter(is_outdone).collect()
    }

    fn loss(&self, axiom: &Axiom) -> Option<Loss> {
        let keeps_annotations = match (axiom.op, axiom.operands()) {
            (Op::Declaration, _) => false,
            (Op::AnnotationAssertion, &[property, subject, value]) => {
                if self.terms.kind(subject) == Some(Kind::Anonymous) {
                    return Some(Loss::Whole);
                }
                if is_foreign(self.terms, value) {
                    return Some(Loss::Part);
                }
                let is_bare = [Term::LABEL, Term::DEPRECATED].contains(&property)
                    || self.local_name(property, ns::RDFS) == "comment"
                    || self.local_name(property, ns::OBO_IN_OWL) == "inSubset";
                !is_bare
            }
            _ if self.edge(axiom).or_else(|| self.equivalent_nodes(axiom)).is_some() => true,
            _ if self.definition(axiom).or_else(|| self.chain(axiom)).is_some() => false,
            _ if self.domains_and_ranges(&[axiom]).is_empty() => return Some(Loss::Whole),
            (op, _) => op == Op::SubClassOf,
        };
        (axiom.is_annotated() && !keeps_annotations).then_some(Loss::Part)
    }
    fn node(&self, name: Term, axioms: &[&Axiom]) -> Value {
        let (mut node, mut meta) = (Object::default().with("id", self.text(name)), Object::default());
        for axiom in self.weakest_first(axioms) {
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
        let others = || {
            let all = self.meta(assertion.annotations(self.terms)).0.remove("basicPropertyValues");
            Object::default().with("basicPropertyValues", all)
        };
        let text = || Object::default().with("val", self.text(value)).with("meta", others());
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
            // obographs takes a subset for an IRI, and so leaves a literal its quotes.
            "inSubset" if is_literal => {
                meta.push("subsets", Functional::new(self.terms, &Prefixes::default()).term_text(value))
            }
            "inSubset" => meta.push("subsets", self.text(value)),
            scope @ ("hasExactSynonym" | "hasRelatedSynonym" | "hasNarrowSynonym" | "hasBroadSynonym")
                if is_literal =>
            {
                meta.push(
                    "synonyms",
                    cited().with("pred", scope).with("synonymType", on_it("hasSynonymType").next_back()),
                )
            }
            _ => meta.push("basicPropertyValues", text().with("pred", self.text(property))),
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
        let members = self.names(&in_owl_api_order(self.terms, axiom.operands()))?;
        let set = Object::default().with("representativeNodeId", members[0].clone()).with("nodeIds", members);
        Some(set.with("meta", self.meta(axiom.annotations(self.terms))).into())
    }

    /// A definition with a nested conjunct is left out whole. The rest of it would be a condition that does not suffice.
    fn definition(&self, axiom: &Axiom) -> Option<Value> {
        if axiom.op != Op::EquivalentClasses {
            return None;
        }
        let &[class, expression] = &self.order.in_order(axiom.op, axiom.operands())[..] else { return None };
        let conjuncts =
            self.terms.operands_of(expression, Op::ObjectIntersectionOf).filter(|_| self.is_named(class))?;
        let mut definition = Object::default().with("definedClassId", self.text(class));
        for conjunct in self.order.in_order(Op::ObjectIntersectionOf, conjuncts) {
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
        let (mut objects, mut places, mut seen) = (Vec::new(), HashMap::default(), HashSet::default());
        for (role, key, value) in axioms.iter().filter_map(|axiom| fact(axiom)).filter(|fact| self.is_named(fact.0)) {
            let place = *places.entry(role).or_insert(objects.len());
            objects.extend((place == objects.len()).then(|| Object::default().with("predicateId", self.text(role))));
            if seen.insert((role, key, value.to_string())) {
                objects[place].push(key, value);
            }
        }
        objects.into_iter().map(Value::from).collect()
    }

    fn chain(&self, axiom: &Axiom) -> Option<Value> {
        let (Op::SubObjectPropertyOf, &[sub, sup]) = (axiom.op, axiom.operands()) else { return None };
        let chain = self.names(self.terms.operands_of(sub, Op::ObjectPropertyChain).filter(|_| self.is_named(sup))?)?;
        Some(json!({"predicateId": self.text(sup), "chainPredicateIds": chain}))
    }
}
