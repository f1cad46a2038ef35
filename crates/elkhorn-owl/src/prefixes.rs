use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Included, Unbounded};

use elkhorn_model::ns;

use crate::xml_names::is_name;

/// Prefix names, without their colon, and the namespaces that they stand for.
#[derive(Clone, Debug, PartialEq)]
pub struct Prefixes {
    namespaces: BTreeMap<String, String>,
    names: BTreeMap<String, BTreeSet<String>>,
}

impl<'a> FromIterator<(&'a str, &'a str)> for Prefixes {
    fn from_iter<I: IntoIterator<Item = (&'a str, &'a str)>>(pairs: I) -> Prefixes {
        let mut prefixes = Prefixes::none();
        for (name, namespace) in pairs {
            prefixes.insert(name, namespace);
        }
        prefixes
    }
}

const STANDARD: [(&str, &str); 5] =
    [("owl", ns::OWL), ("rdf", ns::RDF), ("rdfs", ns::RDFS), ("xml", ns::XML), ("xsd", ns::XSD)];

/// The standard prefixes, which files often use without declaring them.
impl Default for Prefixes {
    fn default() -> Self {
        STANDARD.into_iter().collect()
    }
}

/// Whether every syntax that we write takes this as the local part of a name.
fn is_plain(local: &str) -> bool {
    let word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    local.bytes().next().is_some_and(word) && local.bytes().all(|byte| word(byte) || byte == b'-')
}

impl Prefixes {
    pub fn none() -> Prefixes {
        Prefixes { namespaces: BTreeMap::new(), names: BTreeMap::new() }
    }

    pub fn insert(&mut self, name: &str, namespace: &str) {
        let old = self.namespaces.insert(name.into(), namespace.into());
        if let Some(names) = old.and_then(|old| self.names.get_mut(&old)) {
            names.remove(name);
        }
        self.names.entry(namespace.into()).or_default().insert(name.into());
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        // The empty name is the commonest. Comparing empty strings is slow, as their pointers lead nowhere.
        let entry =
            if name.is_empty() { self.namespaces.first_key_value() } else { self.namespaces.get_key_value(name) };
        entry.filter(|(found, _)| found.len() == name.len()).map(|(_, namespace)| namespace.as_str())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.namespaces.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()))
    }

    /// Those that any syntax can declare, with the standard ones in their standard meaning.
    pub fn writable(&self) -> Prefixes {
        let valid = |name: &str| {
            name.is_empty()
                || (is_name(name) && name.starts_with(|c: char| c.is_ascii_alphabetic()) && !name.ends_with('.'))
        };
        let usable = |&(name, namespace): &(&str, &str)| {
            let is_reserved = name.to_lowercase().starts_with("xml") || [ns::XML, ns::XMLNS].contains(&namespace);
            valid(name) && !is_reserved && oxiri::Iri::parse(namespace).is_ok()
        };
        self.iter().filter(usable).chain(STANDARD).collect()
    }

    /// Those that ROBOT keeps from its input, in the OWL API's order. It drops the one without a name.
    pub(crate) fn kept_by_robot(&self) -> Vec<(&str, &str)> {
        let mut kept: Vec<(&str, &str)> = self.iter().filter(|(name, _)| !name.is_empty()).collect();
        kept.sort_by_key(|(name, _)| name.len());
        kept
    }

    /// The prefix name and the local part, by the longest namespace that fits.
    pub fn shorten<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        self.splits(iri).find(|(_, local)| is_plain(local))
    }

    /// Each way to write an IRI as a prefix name and a local part, the longest namespace first.
    pub fn splits<'a>(&'a self, iri: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
        // The namespace before `start` in the alphabet either begins it, or shows how much of it any other can share.
        let mut rest = Some(iri);
        std::iter::from_fn(move || {
            loop {
                let start = rest?;
                let (namespace, names) = self.names.range::<str, _>((Unbounded, Included(start))).next_back()?;
                let shared = namespace.bytes().zip(start.bytes()).take_while(|(a, b)| a == b).count();
                let fits = shared == namespace.len();
                let end = if fits { shared.checked_sub(1) } else { Some(shared) };
                rest = end.and_then(|end| (0..=end).rev().find_map(|end| start.get(..end)));
                if let Some(name) = names.first().filter(|_| fits) {
                    return Some((name.as_str(), &iri[shared..]));
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_are_all_namespaces_that_fit_from_the_longest_on() {
        let pairs = [("a", "é/"), ("b", "é/x"), ("c", "é/xa"), ("d", "é/xyz"), ("e", "è"), ("f", "é/x"), ("c", "")];
        let prefixes: Prefixes = pairs.into_iter().collect();
        assert_eq!(prefixes.splits("é/xy").collect::<Vec<_>>(), [("b", "y"), ("a", "xy"), ("c", "é/xy")]);
        assert_eq!(prefixes.shorten("é/x"), Some(("a", "x")));
    }
}
