//! From IRIs to OBO ids, tags and names.

use std::borrow::Cow;

use elkhorn_model::{Kind, Term, Terms, ns};
use foldhash::{HashMap, HashSet};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::order::known_tag;
use crate::obo::{expand_id, is_word, tag_of_property};
use crate::write::clean_iri;
use crate::{Header, Prefixes};

const ENDS_A_KEY: &AsciiSet = &CONTROLS.add(b' ').add(b'=').add(b'{').add(b'}').add(b'\\');

/// How an annotation property is written.
pub struct Property {
    /// The key of a qualifier.
    pub key: String,
    /// The tag of a clause, if it is not a `property_value`.
    pub tag: Option<&'static str>,
}

pub struct Ids<'a> {
    terms: &'a Terms,
    pub spaces: Prefixes,
    /// By the IRI of a property.
    pub shorthands: HashMap<&'a str, &'a str>,
    /// IRIs that are written in full, because their id would stand for another.
    pub in_full: HashSet<&'a str>,
    pub properties: HashMap<Term, Property>,
    /// The properties that have each key.
    pub with_key: HashMap<String, Vec<Term>>,
}

/// The value of the tag `ontology`.
pub fn ontology_id(header: &Header) -> &str {
    let iri = header.iri.as_deref().unwrap_or_default();
    iri.strip_prefix(ns::OBO).map_or(iri, |id| id.strip_suffix(".owl").unwrap_or(id))
}

/// As Java splits: without empty parts at the end.
fn parts<'t>(text: &'t str, separator: &str) -> smallvec::SmallVec<[&'t str; 4]> {
    text.trim_end_matches(separator).split(separator).collect()
}

impl<'a> Ids<'a> {
    pub fn new(terms: &'a Terms, header: &'a Header) -> Ids<'a> {
        let is_space = |&(name, namespace): &(&str, &str)| {
            let is_obo = namespace.starts_with(ns::OBO) || ns::OBO.starts_with(namespace);
            is_word(name)
                && is_word(namespace)
                && !is_obo
                && ![ns::OWL, ns::RDF, ns::RDFS, ns::XSD, ns::XML].contains(&namespace)
        };
        let spaces = header.prefixes.iter().filter(is_space).collect();
        Ids {
            terms,
            spaces,
            shorthands: HashMap::default(),
            in_full: HashSet::default(),
            properties: HashMap::default(),
            with_key: HashMap::default(),
        }
    }

    pub fn add_property(&mut self, property: Term) {
        let iri = self.terms.text(property);
        let key = tag_of_property(iri).map_or_else(|| self.of_iri(iri).into_owned(), String::from);
        let key = utf8_percent_encode(&key, ENDS_A_KEY).to_string();
        self.with_key.entry(key.clone()).or_default().push(property);
        self.properties.insert(property, Property { tag: known_tag(&key), key });
    }

    /// The id of a name. A property goes by its shorthand.
    pub fn of(&self, name: Term) -> Cow<'a, str> {
        let iri = self.terms.text(name);
        let is_property = matches!(self.terms.kind(name), Some(Kind::ObjectProperty | Kind::AnnotationProperty));
        match is_property.then(|| self.shorthands.get(iri)).flatten() {
            Some(&shorthand) => shorthand.into(),
            None => self.of_iri(iri),
        }
    }

    /// An IRI is written in full where ROBOT's id for it could not be read.
    pub fn of_iri(&self, iri: &'a str) -> Cow<'a, str> {
        match self.as_in_robot(iri) {
            id if is_word(&id) => id,
            _ => clean_iri(iri),
        }
    }

    fn as_in_robot(&self, iri: &'a str) -> Cow<'a, str> {
        if !self.in_full.is_empty() && self.in_full.contains(iri) {
            return iri.into();
        }
        if let Some((space, digits)) = iri.strip_prefix(ns::OBO).and_then(|id| id.split_once('_'))
            && !digits.is_empty()
            && digits.bytes().all(|byte| byte.is_ascii_digit())
            && space.bytes().all(|byte| byte.is_ascii_alphanumeric())
        {
            return [space, ":", digits].concat().into();
        }
        if let Some((name, local)) = self.spaces.splits(iri).next() {
            return format!("{name}:{local}").into();
        }
        let last = iri.rsplit('/').next().unwrap_or(iri);
        match (&parts(last, "#_")[..], &parts(last, "#")[..], &parts(last, "_")[..]) {
            ([space, local, ..], ..) => format!("{space}:{local}").into(),
            (_, [space @ ("owl" | "rdf" | "rdfs"), local, ..], _) => format!("{space}:{local}").into(),
            (_, &[_, local, ..], _) => local.into(),
            _ if last.contains('#') => iri.into(),
            (.., [space, local]) => {
                format!("{space}:{}", percent_decode_str(&local.replace('+', " ")).decode_utf8_lossy()).into()
            }
            (.., [space @ .., digits]) if space.len() > 1 && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                format!("{}:{digits}", space.join("_")).into()
            }
            _ => iri.into(),
        }
    }

    /// Whether a reader would get this entity back from its id. `unprefixed` is the namespace of ids without a prefix.
    pub fn leads_back(&self, entity: Term, unprefixed: &str) -> bool {
        let (iri, mut read) = (self.terms.text(entity), String::new());
        // A relation with a shorthand has its id as an xref.
        expand_id(&self.of_iri(iri), &self.spaces, unprefixed, &mut read);
        read == iri
    }

    /// Whether a reader would get this IRI back from its id, without the help of the tag `ontology`.
    pub fn reads_back(&self, iri: &'a str) -> bool {
        let id = self.of_iri(iri);
        let is_plain = |local: &str| local.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-".contains(&byte));
        id.split_once(':').is_some_and(|(space, local)| {
            let declared = self.spaces.get(space);
            is_plain(local)
                && iri == declared.map_or_else(|| format!("{}{space}_{local}", ns::OBO), |d| [d, local].concat())
        })
    }
}
