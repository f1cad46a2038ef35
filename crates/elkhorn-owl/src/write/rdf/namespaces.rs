//! The namespaces of a file in RDF/XML, and the names of its properties' elements.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;

use elkhorn_model::{Kind, Op, Term, Terms, ns};
use foldhash::HashMap;
use rayon::prelude::*;

use crate::spelling::clean_iri;
use crate::write::contents::Contents;
use crate::write::java::{Member, turn};
use crate::xml_names::{continues_name, split_iri, starts_name};

const USUAL: [(&str, &str); 2] =
    [("dc", "http://purl.org/dc/elements/1.1/"), ("skos", "http://www.w3.org/2004/02/skos/core#")];
const OF_RULES: [(&str, &str); 2] = [("swrl", ns::SWRL), ("swrlb", "http://www.w3.org/2003/11/swrlb#")];

pub struct Namespaces {
    /// That of the elements without a prefix.
    pub default: Option<String>,
    /// Whether each built-in name is written as in [`Node::Word`](super::graph::Node::Word).
    pub has_usual_words: bool,
    /// By namespace.
    prefixes: BTreeMap<String, String>,
    /// The number that the next prefix gets whose name is taken.
    next_number: usize,
    elements: HashMap<Term, String>,
}

/// The namespace and the local name, unless XML or RDF/XML gives them a meaning that is not a property's.
fn split(iri: &str) -> Option<(&str, &str)> {
    const SYNTAX: &str =
        "RDF Description ID about resource nodeID parseType datatype li bagID aboutEach aboutEachPrefix";
    let (namespace, local) = split_iri(iri);
    let is_syntax = namespace == ns::RDF && SYNTAX.split(' ').any(|word| word == local);
    Some((namespace, local)).filter(|_| !local.is_empty() && !is_syntax && ![ns::XML, ns::XMLNS].contains(&namespace))
}

/// The last word of a namespace that can start a name, up to its first dot.
fn prefix_stem(namespace: &str) -> &str {
    let words = namespace.rsplit(|c| !continues_name(c)).filter_map(|word| Some(&word[word.find(starts_name)?..]));
    let stem = words.filter_map(|word| word.split('.').next()).next();
    stem.filter(|stem| !["xml", "xmlns"].contains(stem)).unwrap_or("p")
}

/// Those of annotations and assertions, in the order in which the OWL API comes to them. It counts the imports' too.
fn properties(contents: &Contents) -> Vec<Term> {
    let terms = contents.terms;
    let assertions = contents
        .axioms
        .par_iter()
        .filter(|axiom| matches!(axiom.op, Op::ObjectPropertyAssertion | Op::DataPropertyAssertion));
    let named = |role| terms.operands_of(role, Op::ObjectInverseOf).map_or(role, |named| named[0]);
    let mut properties: Vec<Term> = assertions.map(|assertion| named(assertion.operands()[0])).collect();
    properties.extend(contents.of_kind(Kind::AnnotationProperty));
    properties
        .par_extend(contents.in_imports.members().filter(|&name| terms.kind(name) == Some(Kind::AnnotationProperty)));
    properties.par_sort_unstable();
    properties.dedup();
    let size = properties.len();
    properties.sort_by_cached_key(|&property| (turn(Member::Property(terms, property), size), terms.text(property)));
    properties
}

impl Namespaces {
    pub fn as_owl_api(contents: &Contents) -> Namespaces {
        let header = &contents.header;
        let default = header.iri.as_deref().map_or(ns::OWL.into(), |iri| {
            [&*clean_iri(iri), if iri.ends_with(['#', '/']) { "" } else { "#" }].concat()
        });
        // XML does not let these be the default.
        let default = Some(default).filter(|namespace| ![ns::XML, ns::XMLNS].contains(&namespace.as_str()));
        let has_rules = contents.axioms.par_iter().any(|axiom| axiom.op == Op::DLSafeRule);
        let mut declared = header.prefixes.kept_by_robot();
        declared.extend(OF_RULES.into_iter().filter(|_| has_rules));
        Namespaces::new(contents, default, declared)
    }

    pub fn plain(contents: &Contents) -> Namespaces {
        let declared = contents.header.prefixes.iter().filter(|&(name, _)| name != "xml").chain([OF_RULES[0]]);
        Namespaces::new(contents, None, declared.collect())
    }

    /// Of the pairs with one name or one namespace, the last counts.
    fn new(contents: &Contents, default: Option<String>, declared: Vec<(&str, &str)>) -> Namespaces {
        let mut all = Namespaces {
            default,
            has_usual_words: false,
            prefixes: BTreeMap::new(),
            next_number: 1,
            elements: HashMap::default(),
        };
        for (name, namespace) in declared {
            all.prefixes.retain(|_, other| other != name);
            all.prefixes.insert(namespace.into(), name.into());
        }
        all.has_usual_words =
            [("owl", ns::OWL), ("rdf", ns::RDF), ("rdfs", ns::RDFS), OF_RULES[0]].iter().all(|&(name, namespace)| {
                all.default.as_deref() != Some(namespace)
                    && all.prefixes.get(namespace).is_none_or(|declared| declared == name)
            });
        for property in properties(contents) {
            if let Some((namespace, local)) = split(contents.terms.text(property)) {
                all.declare(namespace);
                all.elements.insert(property, all.qualified(namespace, local));
            }
        }
        all
    }

    fn declare(&mut self, namespace: &str) {
        if self.prefixes.contains_key(namespace) {
            return;
        }
        let usual = USUAL.iter().find(|usual| usual.1 == namespace).map(|usual| usual.0);
        let stem = usual.unwrap_or_else(|| prefix_stem(namespace));
        let mut name = stem.to_string();
        let is_kept_free = |name: &str| usual.is_none() && USUAL.iter().any(|usual| usual.0 == name);
        while self.prefixes.values().any(|other| *other == name) || is_kept_free(&name) {
            name = format!("{stem}{}", self.next_number);
            self.next_number += 1;
        }
        self.prefixes.insert(namespace.into(), name);
    }

    /// Each prefix with its namespace.
    pub fn declarations(&self) -> impl Iterator<Item = (&str, &str)> {
        self.prefixes.iter().map(|(namespace, name)| (name.as_str(), namespace.as_str()))
    }

    /// For a namespace that is declared.
    pub fn qualified(&self, namespace: &str, local: &str) -> String {
        if self.default.as_deref() == Some(namespace) {
            return local.into();
        }
        self.prefixed(namespace, local)
    }

    pub fn prefixed(&self, namespace: &str, local: &str) -> String {
        [&self.prefixes[namespace], ":", local].concat()
    }

    /// A facet is an element too, but it is in no signature.
    pub fn element(&self, terms: &Terms, property: Term) -> io::Result<Cow<'_, str>> {
        if let Some(name) = self.elements.get(&property) {
            return Ok(name.into());
        }
        let iri = terms.text(property);
        let (namespace, local) =
            split(iri).filter(|(namespace, _)| self.prefixes.contains_key(*namespace)).ok_or_else(|| {
                let cause = format!(
                    "RDF/XML cannot write the property <{iri}>, which does not end in an XML name that it allows; \
                 choose another format"
                );
                io::Error::new(io::ErrorKind::InvalidData, cause)
            })?;
        Ok(self.qualified(namespace, local).into())
    }
}
