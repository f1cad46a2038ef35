//! The names of a document. Declarations tell their kinds, in it or in another document.

use std::borrow::Cow;

use elkhorn_model::{Kind, Term, Terms, ns};
use foldhash::{HashMap, HashSet};

use super::expressions::{Realm, Vocabulary};
use super::keywords::Keyword;
use super::lexer::Dialect;
use crate::Prefixes;
use crate::error::quoted;
use crate::read::Reading;
use crate::read::builder::Builder;

/// The OWL API writes this prefix without declaring it.
pub(super) const SWRL_BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";

/// The datatypes that need no prefix.
const DATATYPES: [(&str, &str); 4] = [
    (
        ns::XSD,
        "string integer decimal float double boolean dateTime dateTimeStamp date anyURI long int short byte \
         nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger unsignedLong unsignedInt unsignedShort \
         unsignedByte normalizedString token language Name NCName NMTOKEN hexBinary base64Binary",
    ),
    (ns::RDFS, "Literal"),
    (ns::RDF, "PlainLiteral XMLLiteral langString"),
    (ns::OWL, "real rational"),
];

pub(super) fn starts_frame(line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    let Some(colon) = line.iter().take(24).position(|&byte| byte == b':') else { return false };
    let keyword = str::from_utf8(&line[..=colon]).ok().and_then(Keyword::of);
    keyword.is_some_and(Keyword::starts_frame) && line.get(colon + 1).is_some_and(u8::is_ascii_whitespace)
}

/// Expands names by the prefixes of a document.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a>(&'a Prefixes);

impl<'a> Scope<'a> {
    pub fn new(prefixes: &'a Prefixes) -> Scope<'a> {
        Scope(prefixes)
    }

    /// The namespace and the local part.
    #[inline]
    fn split<'n>(self, name: &'n str) -> Result<(&'a str, Cow<'n, str>), String> {
        if let Some(iri) = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return Ok(("", Cow::Borrowed(iri)));
        }
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let namespace = match self.0.get(prefix) {
            Some(namespace) => namespace,
            None if prefix == "swrlb" => SWRL_BUILT_INS,
            None if prefix.is_empty() => {
                return Err(format!(
                    "{} needs a default prefix, as in \"Prefix: : <http://example.org/>\"",
                    quoted(name)
                ));
            }
            None => return Err(format!("undeclared prefix {}", quoted(&name[..=prefix.len()]))),
        };
        Ok((namespace, if local.contains('\\') { Cow::Owned(local.replace('\\', "")) } else { Cow::Borrowed(local) }))
    }

    pub fn iri(self, name: &str) -> Result<String, String> {
        self.split(name).map(|(namespace, local)| [namespace, &local].concat())
    }
}

/// The IRIs of the declared entities, each with its kind.
pub(super) struct Declared<'a>(HashSet<(&'a str, Kind)>);

impl<'a> Declared<'a> {
    pub fn new(terms: &'a Terms, entities: impl Iterator<Item = Term>) -> Declared<'a> {
        Declared(entities.filter_map(|entity| Some((terms.text(entity), terms.kind(entity)?))).collect())
    }
}

pub(super) struct DocumentNames<'a> {
    pub scope: Scope<'a>,
    declared: &'a Declared<'a>,
    reading: &'a Reading<'a>,
    /// By their spelling, and the realm that was likely.
    properties: HashMap<(&'a str, Realm), (Term, Realm)>,
    /// The undeclared properties, with the realm that their use suggested.
    pub guesses: Vec<(String, Realm)>,
    has_own_datatypes: bool,
}

impl<'a> DocumentNames<'a> {
    pub fn new(scope: Scope<'a>, declared: &'a Declared<'a>, has_own_datatypes: bool, reading: &'a Reading) -> Self {
        DocumentNames {
            scope,
            declared,
            reading,
            properties: HashMap::default(),
            guesses: Vec::new(),
            has_own_datatypes,
        }
    }

    pub fn is_declared(&self, name: &str, kind: Kind) -> bool {
        self.scope.iri(name).is_ok_and(|iri| self.declared.0.contains(&(iri.as_str(), kind)))
    }

    /// The namespace of a built-in name without its prefix, unless the document declares a name of its own like it.
    #[inline]
    fn built_in(&self, kind: Kind, name: &str) -> Option<&'static str> {
        let namespace = match (kind, name) {
            (Kind::Class, "Thing" | "Nothing") => ns::OWL,
            (Kind::ObjectProperty, "topObjectProperty" | "bottomObjectProperty") => ns::OWL,
            (Kind::DataProperty, "topDataProperty" | "bottomDataProperty") => ns::OWL,
            (Kind::Datatype, _) if !name.contains(':') => {
                DATATYPES.iter().find(|(_, locals)| locals.split(' ').any(|local| local == name))?.0
            }
            _ => return None,
        };
        (!self.is_declared(name, kind)).then_some(namespace)
    }
}

impl<'a> Vocabulary<'a> for DocumentNames<'a> {
    const DIALECT: Dialect = Dialect::Document;

    #[inline]
    fn entity(&mut self, builder: &mut Builder, kind: Kind, name: &'a str) -> Result<Term, String> {
        if let Some(id) = name.strip_prefix("_:").filter(|_| matches!(kind, Kind::NamedIndividual | Kind::Iri)) {
            return Ok(self.reading.anonymous(id));
        }
        if let Some(namespace) = self.built_in(kind, name) {
            return Ok(builder.name(kind, [namespace, name]));
        }
        let (namespace, local) = self.scope.split(name)?;
        Ok(builder.name(kind, [namespace, &local]))
    }

    #[inline]
    fn property(&mut self, builder: &mut Builder, name: &'a str, likely: Realm) -> Result<(Term, Realm), String> {
        if let Some(&known) = self.properties.get(&(name, likely)) {
            return Ok(known);
        }
        let is_known = |realm: &Realm| {
            self.is_declared(name, realm.property_kind()) || self.built_in(realm.property_kind(), name).is_some()
        };
        let realm = match [likely, Realm::Object, Realm::Data].into_iter().find(is_known) {
            Some(realm) => realm,
            None => {
                self.guesses.push((self.scope.iri(name)?, likely));
                likely
            }
        };
        let property = (self.entity(builder, realm.property_kind(), name)?, realm);
        self.properties.insert((name, likely), property);
        Ok(property)
    }

    #[inline]
    fn is_datatype(&self, name: &str) -> bool {
        let is_built_in = |namespace: &str, local: &str| {
            let iri = if namespace.is_empty() { local } else { namespace };
            iri.starts_with("http://www.w3.org/")
                && crate::vocabulary::is_built_in_datatype(&[namespace, local].concat())
        };
        self.built_in(Kind::Datatype, name).is_some()
            || self.scope.split(name).is_ok_and(|(namespace, local)| is_built_in(namespace, &local))
            || (self.has_own_datatypes && self.is_declared(name, Kind::Datatype))
    }
}
