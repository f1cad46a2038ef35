//! Finds entities by the names that people use for them.

use std::sync::{Arc, OnceLock};

use elkhorn_model::{Axiom, Kind, Mentions, Term, Terms, ns};
use foldhash::HashMap;
use smallvec::SmallVec;

use crate::error::quoted;
use crate::{Ontology, Prefixes, label_in};

/// What to do with a full or prefixed name that the ontology does not have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unknown {
    Accept,
    Refuse,
}

type Lookup = HashMap<Box<str>, SmallVec<[Term; 1]>>;

/// The names of an ontology as it was loaded, and what edits have changed since.
pub struct Names {
    loaded: Arc<Loaded>,
    /// By how much the mentions of each entity have grown.
    mentions: HashMap<Term, i64>,
    /// The same for each pair of subject and label.
    labels: HashMap<(Term, Term), i64>,
}

struct Loaded {
    terms: Arc<Terms>,
    prefixes: Prefixes,
    mentions: Mentions,
    by_local_name: OnceLock<Lookup>,
    /// Pairs of subject and label, and those by label. The look-ups are built on first use, as IRIs need neither.
    labels: Vec<(Term, Term)>,
    by_label: OnceLock<Lookup>,
    /// The IRIs of the relations that OBO files know by a short id.
    shorthands: HashMap<String, String>,
    /// The entities by what comes before the colon in their OBO ids.
    by_id_space: OnceLock<Lookup>,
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

fn id_space(iri: &str) -> Option<&str> {
    Some(iri.strip_prefix(ns::OBO)?.split_once('_')?.0)
}

/// These are in every signature.
fn is_standing(entity: Term) -> bool {
    entity.is_built_in() || entity == Term::RDFS_LITERAL
}

impl Loaded {
    fn entities(&self) -> impl Iterator<Item = Term> {
        (0..=Term::RDFS_LITERAL.0).map(Term).chain(self.mentions.entities().filter(|&entity| !is_standing(entity)))
    }

    fn by_local_name(&self) -> &Lookup {
        self.by_local_name
            .get_or_init(|| lookup(self.entities().map(|entity| (local_name(self.terms.text(entity)), entity))))
    }

    fn by_label(&self) -> &Lookup {
        self.by_label
            .get_or_init(|| lookup(self.labels.iter().map(|&(subject, label)| (self.terms.text(label), subject))))
    }

    fn by_id_space(&self) -> &Lookup {
        let with_space = |entity| Some((id_space(self.terms.text(entity))?, entity));
        self.by_id_space.get_or_init(|| lookup(self.entities().filter_map(with_space)))
    }
}

impl Names {
    pub fn new(ontology: &Ontology) -> Names {
        let loaded = Loaded {
            terms: ontology.terms.clone(),
            prefixes: ontology.prefixes(),
            mentions: Mentions::new(&ontology.terms, &ontology.axioms),
            labels: ontology.all_labels().collect(),
            shorthands: ontology
                .documents
                .iter()
                .rev()
                .flat_map(|document| document.header.shorthands.clone())
                .collect(),
            by_local_name: OnceLock::new(),
            by_label: OnceLock::new(),
            by_id_space: OnceLock::new(),
        };
        Names { loaded: Arc::new(loaded), mentions: HashMap::default(), labels: HashMap::default() }
    }

    /// The names after some edits, at a cost that depends only on those.
    pub fn edited<'a>(
        &self,
        added: impl Iterator<Item = &'a Axiom>,
        removed: impl Iterator<Item = &'a Axiom>,
    ) -> Names {
        let (mut mentions, mut labels) = (self.mentions.clone(), self.labels.clone());
        for (axiom, change) in added.map(|axiom| (axiom, 1)).chain(removed.map(|axiom| (axiom, -1))) {
            Mentions::for_each(self.terms(), axiom, |entity| *mentions.entry(entity).or_default() += change);
            if let Some(pair) = label_in(axiom) {
                *labels.entry(pair).or_default() += change;
            }
        }
        Names { loaded: self.loaded.clone(), mentions, labels }
    }

    pub fn terms(&self) -> &Terms {
        &self.loaded.terms
    }

    pub fn entities(&self) -> impl Iterator<Item = Term> {
        self.loaded.entities().filter(|&entity| self.contains(entity)).chain(self.new_entities())
    }

    fn new_entities(&self) -> impl Iterator<Item = Term> {
        let is_new =
            |&entity: &Term| !is_standing(entity) && !self.loaded.mentions.contains(entity) && self.contains(entity);
        self.mentions.keys().copied().filter(is_new)
    }

    pub fn contains(&self, entity: Term) -> bool {
        is_standing(entity)
            || i64::from(self.loaded.mentions.count(entity)) + self.mentions.get(&entity).unwrap_or(&0) > 0
    }

    /// It may list entities that are gone.
    fn with_local_name(&self, name: &str) -> Vec<Term> {
        let new = self.new_entities().filter(|&entity| local_name(self.terms().text(entity)) == name);
        self.loaded.by_local_name().get(name).into_iter().flatten().copied().chain(new).collect()
    }

    fn with_label(&self, text: &str) -> Vec<Term> {
        let mut subjects = self.loaded.by_label().get(text).map_or(Vec::new(), |subjects| subjects.to_vec());
        let edited = self.labels.iter().filter(|((_, label), _)| self.terms().text(*label) == text);
        for (&(subject, _), &change) in edited {
            for _ in 0..change {
                subjects.push(subject);
            }
            for _ in change..0 {
                if let Some(at) = subjects.iter().position(|&other| other == subject) {
                    subjects.swap_remove(at);
                }
            }
        }
        subjects
    }

    fn has_id_space(&self, name: &str) -> bool {
        self.loaded.by_id_space().get(name).into_iter().flatten().any(|&entity| self.contains(entity))
            || self.new_entities().any(|entity| id_space(self.terms().text(entity)) == Some(name))
    }

    /// The OBO id, or else a prefixed name, or else the IRI itself. [`Names::find`] leads back from each.
    pub fn curie(&self, iri: &str) -> String {
        let is_word =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let means_obo = |space: &str| {
            self.loaded.prefixes.get(space).is_none_or(|declared| declared == format!("{}{space}_", ns::OBO))
        };
        let obo_id = iri.strip_prefix(ns::OBO).and_then(|id| id.rsplit_once('_'));
        let obo_id = obo_id.filter(|&(space, local)| is_word(space) && is_word(local) && means_obo(space));
        obo_id
            .or_else(|| self.loaded.prefixes.shorten(iri))
            .map_or(iri.into(), |(name, local)| format!("{name}:{local}"))
    }

    /// The IRIs that a name with a colon or brackets can stand for, the likeliest first.
    fn iris(&self, name: &str) -> Vec<String> {
        if let Some(iri) = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return vec![iri.into()];
        }
        match name.split_once(':').filter(|_| !name.starts_with('\'')) {
            Some((prefix, local)) if local.starts_with("//") || prefix == "urn" => vec![name.into()],
            Some((prefix, local)) => {
                let declared = self.loaded.prefixes.get(prefix).map(|namespace| [namespace, local].concat());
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
            return Ok(self.terms().name(Kind::Datatype, &[ns::XSD, name].concat()));
        }
        let plain = label.as_deref().unwrap_or(name);
        let sought = iris.first().map_or(plain, |iri| local_name(iri));
        let suggestions = self.suggestions(sought, |iri| self.known(kinds, iri).is_some());
        Err(format!("the ontology has no {} {}{suggestions}", describe(kinds[0]), quoted(plain)))
    }

    fn known(&self, kinds: &[Kind], iri: &str) -> Option<Term> {
        kinds.iter().map(|&kind| self.terms().name(kind, iri)).find(|entity| self.contains(*entity))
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
                self.loaded.prefixes.get(p).is_some()
                    || rest.starts_with("//")
                    || (is_entity && unknown == Unknown::Accept && self.has_id_space(p))
            });
        if is_spelt_out && !iris.is_empty() && (unknown == Unknown::Accept || !is_entity) {
            return Ok(Some(self.terms().name(kinds[0], &iris[0])));
        }
        let label = unquoted(name);
        let plain = label.as_deref().unwrap_or(name);
        let lookups = if label.is_some() {
            [Self::with_label, Self::with_local_name]
        } else {
            [Self::with_local_name, Self::with_label]
        };
        for lookup in lookups {
            let mut found: Vec<Term> =
                lookup(self, plain).into_iter().filter_map(|term| known(self.terms().text(term))).collect();
            found.sort_unstable_by_key(|&entity| self.terms().text(entity));
            found.dedup();
            match *found {
                [] => {}
                [only] => return Ok(Some(only)),
                _ => {
                    let iris: Vec<String> =
                        found.iter().take(5).map(|&entity| format!("<{}>", self.terms().text(entity))).collect();
                    return Err(format!("{} is ambiguous: it could be {}", quoted(plain), iris.join(" or ")));
                }
            }
        }
        Ok(self.loaded.shorthands.get(plain).and_then(|iri| known(iri)))
    }

    fn suggestions(&self, sought: &str, fits: impl Fn(&str) -> bool) -> String {
        let sought = sought.to_lowercase();
        let distance = |name: &str| {
            let is_alike = name.len().abs_diff(sought.len()) <= 1 + sought.len() / 2;
            is_alike
                .then(|| strsim::osa_distance(&name.to_lowercase(), &sought))
                .filter(|&distance| distance <= 1 + sought.len() / 3)
        };
        let fits = |terms: Vec<Term>| terms.into_iter().any(|term| fits(self.terms().text(term)));
        let mut near = Vec::new();
        let new_names = self.new_entities().map(|entity| local_name(self.terms().text(entity)));
        for name in self.loaded.by_local_name().keys().map(|name| &**name).chain(new_names) {
            near.extend(
                distance(name)
                    .filter(|_| fits(self.with_local_name(name)))
                    .map(|distance| (distance, name.to_string())),
            );
        }
        let new_labels = self.labels.keys().map(|&(_, label)| self.terms().text(label));
        for name in self.loaded.by_label().keys().map(|name| &**name).chain(new_labels) {
            near.extend(
                distance(name).filter(|_| fits(self.with_label(name))).map(|distance| (distance, format!("'{name}'"))),
            );
        }
        near.sort_unstable();
        near.dedup();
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
