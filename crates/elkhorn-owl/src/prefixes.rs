use std::collections::BTreeMap;

use elkhorn_model::ns;

/// Prefix names, without their colon, and the namespaces that they stand for.
#[derive(Clone, Debug, PartialEq)]
pub struct Prefixes(BTreeMap<String, String>);

/// The standard prefixes, which files often use without declaring them.
impl Default for Prefixes {
    fn default() -> Self {
        let standard = [("owl", ns::OWL), ("rdf", ns::RDF), ("rdfs", ns::RDFS), ("xml", ns::XML), ("xsd", ns::XSD)];
        Prefixes(standard.map(|(name, namespace)| (name.to_string(), namespace.to_string())).into())
    }
}

/// Whether every syntax that we write takes this as the local part of a name.
fn is_plain(local: &str) -> bool {
    let word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    local.bytes().next().is_some_and(word) && local.bytes().all(|byte| word(byte) || byte == b'-')
}

impl Prefixes {
    pub fn none() -> Prefixes {
        Prefixes(BTreeMap::new())
    }

    pub fn insert(&mut self, name: &str, namespace: &str) {
        self.0.insert(name.to_string(), namespace.to_string());
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        // The empty name is the commonest. Comparing empty strings is slow, as their pointers lead nowhere.
        let entry = if name.is_empty() { self.0.first_key_value() } else { self.0.get_key_value(name) };
        entry.filter(|(found, _)| found.len() == name.len()).map(|(_, namespace)| namespace.as_str())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()))
    }

    /// Those that any syntax can declare, with the standard ones in their standard meaning.
    pub fn writable(&self) -> Prefixes {
        let valid =
            |name: &str| name.is_empty() || (is_plain(name) && name.starts_with(|c: char| c.is_ascii_alphabetic()));
        let usable = |(name, namespace): &(&String, &String)| {
            let is_reserved =
                name.to_lowercase().starts_with("xml") || [ns::XML, ns::XMLNS].contains(&namespace.as_str());
            valid(name) && !is_reserved && oxiri::Iri::parse(namespace.as_str()).is_ok()
        };
        let own = self.0.iter().filter(usable).map(|(name, namespace)| (name.clone(), namespace.clone()));
        Prefixes(own.chain(Prefixes::default().0).collect())
    }

    /// The prefix name and the local part, by the longest namespace that fits.
    pub fn shorten<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        let fits = self.iter().filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)));
        fits.filter(|(_, local)| is_plain(local)).min_by_key(|(_, local)| local.len())
    }
}
