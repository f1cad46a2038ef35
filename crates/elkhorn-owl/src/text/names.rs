//! Finds entities by the names that people use for them.

use std::sync::{Arc, OnceLock};

use elkhorn_model::{Kind, Term, Terms, ns};
use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use crate::error::quoted;
use crate::{Ontology, Prefixes};

/// What to do with a full or prefixed name that the ontology does not have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unknown {
    Accept,
    Refuse,
}

type Lookup = HashMap<Box<str>, SmallVec<[Term; 1]>>;

pub struct Names {
    terms: Arc<Terms>,
    prefixes: Prefixes,
    entities: HashSet<Term>,
    by_local_name: OnceLock<Lookup>,
    /// Pairs of subject and label, and those by label. The look-ups are built on first use, as IRIs need neither.
    labels: Vec<(Term, Term)>,
    by_label: OnceLock<Lookup>,
    /// The IRIs of the relations that OBO files know by a short id.
    shorthands: HashMap<String, String>,
    /// What comes before the colon in the OBO ids of the entities.
    id_spaces: OnceLock<HashSet<String>>,
}

pub(super) fn local_name(iri: &str) -> &str {
    let trimmed = iri.trim_end_matches(['/', '#']);
    trimmed.rsplit(['#', '/', ':']).next().unwrap_or(trimmed)
}

fn lookup<'a>(pairs: impl Iterator<Item = (&'a str, Term)>) -> Lookup {
    let mut lookup = Lookup::default();
    pairs.for_each(|(key, term)| lookup.entry(key.into()).or_default().push(term));
    lookup
}

impl Names {
    pub fn new(ontology: &Ontology) -> Names {
        let mut entities = ontology.entities();
        entities.extend([Term::THING, Term::NOTHING, Term::TOP_OBJECT_PROPERTY, Term::BOTTOM_OBJECT_PROPERTY]);
        entities.extend([Term::TOP_DATA_PROPERTY, Term::BOTTOM_DATA_PROPERTY, Term::RDFS_LITERAL]);
        let (terms, prefixes, labels) = (ontology.terms.clone(), ontology.prefixes(), ontology.all_labels().collect());
        let shorthands =
            ontology.documents.iter().rev().flat_map(|document| document.header.shorthands.clone()).collect();
        Names {
            terms,
            prefixes,
            entities,
            labels,
            shorthands,
            by_local_name: OnceLock::new(),
            by_label: OnceLock::new(),
            id_spaces: OnceLock::new(),
        }
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    pub fn entities(&self) -> impl Iterator<Item = Term> {
        self.entities.iter().copied()
    }

    pub fn contains(&self, entity: Term) -> bool {
        self.entities.contains(&entity)
    }

    fn by_local_name(&self) -> &Lookup {
        self.by_local_name
            .get_or_init(|| lookup(self.entities.iter().map(|&entity| (local_name(self.terms.text(entity)), entity))))
    }

    fn by_label(&self) -> &Lookup {
        self.by_label
            .get_or_init(|| lookup(self.labels.iter().map(|&(subject, label)| (self.terms.text(label), subject))))
    }

    fn has_id_space(&self, name: &str) -> bool {
        let space = |&entity: &Term| Some(self.terms.text(entity).strip_prefix(ns::OBO)?.split_once('_')?.0);
        let all =
            || self.entities.iter().filter_map(space).collect::<HashSet<_>>().into_iter().map(String::from).collect();
        self.id_spaces.get_or_init(all).contains(name)
    }

    /// The IRIs that a name with a colon or brackets can stand for, the likeliest first.
    fn iris(&self, name: &str) -> Vec<String> {
        if let Some(iri) = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return vec![iri.into()];
        }
        match name.split_once(':').filter(|_| !name.starts_with('\'')) {
            Some((prefix, local)) if local.starts_with("//") || prefix == "urn" => vec![name.into()],
            Some((prefix, local)) => {
                let declared = self.prefixes.get(prefix).map(|namespace| [namespace, local].concat());
                declared.into_iter().chain([format!("{}{prefix}_{local}", ns::OBO)]).collect()
            }
            None => Vec::new(),
        }
    }

    /// `name` is a full IRI, a prefixed name, an OBO id, a local name or a label. The entity is of one of `kinds`.
    pub fn resolve(&self, kinds: &[Kind], name: &str, unknown: Unknown) -> Result<Term, String> {
        if let Some(entity) = self.find(kinds, name, unknown)? {
            return Ok(entity);
        }
        let (label, iris) = (unquoted(name), self.iris(name));
        if kinds[0] == Kind::Datatype && label.is_none() && iris.is_empty() {
            return Ok(self.terms.name(Kind::Datatype, &[ns::XSD, name].concat()));
        }
        let plain = label.as_deref().unwrap_or(name);
        let sought = iris.first().map_or(plain, |iri| local_name(iri));
        let suggestions = self.suggestions(sought, |iri| self.known(kinds, iri).is_some());
        Err(format!("the ontology has no {} {}{suggestions}", describe(kinds[0]), quoted(plain)))
    }

    fn known(&self, kinds: &[Kind], iri: &str) -> Option<Term> {
        kinds.iter().map(|&kind| self.terms.name(kind, iri)).find(|entity| self.entities.contains(entity))
    }

    /// The same without the slow search for near misses. It fails only if the name is ambiguous.
    pub fn find(&self, kinds: &[Kind], name: &str, unknown: Unknown) -> Result<Option<Term>, String> {
        let known = |iri: &str| self.known(kinds, iri);
        let iris = self.iris(name);
        if let Some(entity) = iris.iter().find_map(|iri| known(iri)) {
            return Ok(Some(entity));
        }
        let is_entity = !matches!(kinds[0], Kind::Datatype | Kind::Iri | Kind::AnnotationProperty);
        let is_spelt_out = name.starts_with('<')
            || name.split_once(':').is_some_and(|(p, rest)| {
                self.prefixes.get(p).is_some()
                    || rest.starts_with("//")
                    || (is_entity && unknown == Unknown::Accept && self.has_id_space(p))
            });
        if is_spelt_out && !iris.is_empty() && (unknown == Unknown::Accept || !is_entity) {
            return Ok(Some(self.terms.name(kinds[0], &iris[0])));
        }
        let label = unquoted(name);
        let plain = label.as_deref().unwrap_or(name);
        let lookups =
            if label.is_some() { [Self::by_label, Self::by_local_name] } else { [Self::by_local_name, Self::by_label] };
        for lookup in lookups {
            let mut found: Vec<Term> = lookup(self)
                .get(plain)
                .into_iter()
                .flatten()
                .filter_map(|&term| known(self.terms.text(term)))
                .collect();
            found.sort_unstable_by_key(|&entity| self.terms.text(entity));
            found.dedup();
            match *found {
                [] => {}
                [only] => return Ok(Some(only)),
                _ => {
                    let iris: Vec<String> =
                        found.iter().take(5).map(|&entity| format!("<{}>", self.terms.text(entity))).collect();
                    return Err(format!("{} is ambiguous: it could be {}", quoted(plain), iris.join(" or ")));
                }
            }
        }
        Ok(self.shorthands.get(plain).and_then(|iri| known(iri)))
    }

    fn suggestions(&self, sought: &str, fits: impl Fn(&str) -> bool) -> String {
        let sought = sought.to_lowercase();
        let local_names = self.by_local_name().iter().map(|entry| (entry, ""));
        let mut near = Vec::new();
        for ((name, terms), quote) in local_names.chain(self.by_label().iter().map(|entry| (entry, "'"))) {
            if name.len().abs_diff(sought.len()) <= 1 + sought.len() / 2 {
                let distance = strsim::osa_distance(&name.to_lowercase(), &sought);
                if distance <= 1 + sought.len() / 3 && terms.iter().any(|&term| fits(self.terms.text(term))) {
                    near.push((distance, format!("{quote}{name}{quote}")));
                }
            }
        }
        near.sort_unstable();
        let nearest: Vec<String> = near.into_iter().take(3).map(|(_, name)| name).collect();
        if nearest.is_empty() { String::new() } else { format!("; did you mean {}?", nearest.join(" or ")) }
    }
}

/// The label between single quotes.
fn unquoted(name: &str) -> Option<String> {
    Some(name.strip_prefix('\'')?.strip_suffix('\'')?.replace("\\'", "'").replace("\\\\", "\\"))
}

fn describe(kind: Kind) -> &'static str {
    match kind {
        Kind::Class => "class",
        Kind::NamedIndividual => "individual",
        Kind::Datatype => "datatype",
        Kind::ObjectProperty | Kind::DataProperty | Kind::AnnotationProperty => "property",
        Kind::Iri | Kind::Anonymous | Kind::Language | Kind::Number => "name",
    }
}
