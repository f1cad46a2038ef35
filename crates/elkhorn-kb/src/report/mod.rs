//! What a result leaves open, and where the time went.

mod summary;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use elkhorn_model::{Axiom, Kind, Origin, Shortfall, Term, Terms};
use elkhorn_owl::write::Functional;
use rayon::prelude::*;

use crate::ontology::{Ontology, one_line};
pub use summary::{Counts, Summary};

/// An axiom, or something else in the input, that was used in part or not at all.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Unused {
    /// The keyword of the axiom in functional syntax, or what else it is: `Import`, `RDF triple` and the like.
    pub kind: String,
    /// Why it was not used in full.
    pub reason: String,
    /// The axiom in functional syntax, or the input as it stood.
    pub text: String,
    /// The same with full IRIs.
    pub in_full: String,
    /// The file that it is in.
    pub file: String,
    /// The axiom in Manchester syntax with labels, or the input as it stood.
    pub readable: String,
}

impl Unused {
    #[doc(hidden)]
    pub fn of_axiom(kind: &str, reason: &str, text: String, file: &str, readable: String) -> Unused {
        Unused { kind: kind.into(), reason: reason.into(), in_full: text.clone(), text, file: file.into(), readable }
    }
}

impl Ontology {
    /// What the files hold that is no axiom to us, and the imports that are missing.
    pub fn unread(&self) -> impl Iterator<Item = Unused> {
        self.documents().iter().flat_map(|document| {
            document.unread.iter().map(|unread| Unused {
                kind: unread.kind.into(),
                reason: unread.reason.into(),
                text: unread.text.clone(),
                in_full: unread.text.clone(),
                file: document.name.clone(),
                readable: unread.text.clone(),
            })
        })
    }
}

/// The kinds of entities that can be in doubt.
const IN_DOUBT: [&str; 3] = ["classes", "individuals", "properties"];

/// What a result leaves open. Whatever it has, follows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub(crate) unused: Arc<[Unused]>,
    pub(crate) in_doubt: [Arc<[String]>; 3],
    pub(crate) reason_for_doubt: Option<Arc<str>>,
    /// Whether no inconsistency was found, if any was looked for.
    pub(crate) consistent: Option<bool>,
    pub(crate) times: Vec<(&'static str, Duration)>,
}

impl Report {
    /// About the entities in some expressions.
    pub(crate) fn of_doubt(terms: &Terms, subjects: &[Term], reason: String) -> Report {
        let mut iris: [BTreeSet<&str>; 3] = Default::default();
        for &subject in subjects {
            terms.for_each_name(subject, &mut |name, kind| {
                let list = match kind {
                    _ if terms.is_fresh(name) || (name.is_built_in() && name != subject) => return,
                    Kind::Class => 0,
                    Kind::NamedIndividual => 1,
                    Kind::ObjectProperty | Kind::DataProperty => 2,
                    _ => return,
                };
                iris[list].insert(terms.text(name));
            });
        }
        let in_doubt = iris.map(|iris| iris.into_iter().map(String::from).collect());
        Report { in_doubt, reason_for_doubt: Some(reason.into()), ..Report::default() }
    }

    /// Whether nothing is open, so that whatever the result lacks does not follow.
    pub fn is_complete(&self) -> bool {
        self.unused.is_empty() && self.reason_for_doubt.is_none()
    }

    /// Whether the ontology was found to have no model. Then everything follows, and nothing is open.
    pub fn is_inconsistent(&self) -> bool {
        self.consistent == Some(false)
    }

    /// The IRIs of the classes of which more may follow than the result has, sorted.
    pub fn in_doubt(&self) -> &[String] {
        &self.in_doubt[0]
    }

    /// The same for the named individuals.
    pub fn individuals_in_doubt(&self) -> &[String] {
        &self.in_doubt[1]
    }

    /// The same for the object and data properties.
    pub fn properties_in_doubt(&self) -> &[String] {
        &self.in_doubt[2]
    }

    /// Why something is in doubt, if anything is.
    pub fn reason_for_doubt(&self) -> Option<&str> {
        self.reason_for_doubt.as_deref()
    }

    /// What is open and why, on one line. It is empty for a complete result.
    pub fn shortfall(&self) -> String {
        let mut parts = Vec::new();
        for (kind, iris) in IN_DOUBT.iter().zip(&self.in_doubt) {
            match &iris[..] {
                [] => {}
                [only] => parts.push(format!("{kind} in doubt: 1, <{only}>")),
                [first, ..] => parts.push(format!("{kind} in doubt: {}, such as <{first}>", iris.len())),
            }
        }
        parts.extend(self.reason_for_doubt().map(String::from));
        if !self.unused.is_empty() {
            parts.push(format!("axioms not used in full: {} ({})", self.unused.len(), self.main_kinds()));
        }
        one_line(&parts.join("; "))
    }

    fn main_kinds(&self) -> String {
        const MOST: usize = 3;
        let mut kinds: Vec<_> = self.unused.chunk_by(|a, b| a.kind == b.kind).collect();
        kinds.sort_by_key(|kind| std::cmp::Reverse(kind.len()));
        let (main, others) = kinds.split_at(kinds.len().min(MOST));
        let mut parts: Vec<String> = main.iter().map(|kind| format!("{} × {}", kind.len(), kind[0].kind)).collect();
        if !others.is_empty() {
            parts.push(format!("and {} of other kinds", others.iter().map(|kind| kind.len()).sum::<usize>()));
        }
        parts.join(", ")
    }

    /// What to tell the user, unless the result is complete or the ontology inconsistent.
    pub fn warning(&self) -> Option<String> {
        let is_open = !self.is_complete() && !self.is_inconsistent();
        is_open.then(|| format!("the result may be incomplete; {}", self.shortfall()))
    }

    /// What the logic cannot use, and what could not be read, sorted by kind, reason and text.
    pub fn unused(&self) -> &[Unused] {
        &self.unused
    }

    /// The unused axioms in runs of the same kind and reason.
    pub fn groups(&self) -> impl Iterator<Item = &[Unused]> {
        self.unused.chunk_by(|a, b| (&a.kind, &a.reason) == (&b.kind, &b.reason))
    }

    /// The time of each phase so far, in the order in which they first ran.
    pub fn phases(&self) -> impl Iterator<Item = (&str, Duration)> {
        self.times.iter().copied()
    }

    /// Adds to the time of a phase, such as one of the caller's own.
    pub fn add_time(&mut self, phase: &'static str, time: Duration) {
        match self.times.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, total)) => *total += time,
            None => self.times.push((phase, time)),
        }
    }

    /// Adds the times of another report, and what that leaves open.
    pub fn merge(&mut self, other: &Report) {
        for &(phase, time) in &other.times {
            self.add_time(phase, time);
        }
        self.add_unused(other.unused.iter().cloned());
        for (own, more) in self.in_doubt.iter_mut().zip(&other.in_doubt) {
            if own.is_empty() {
                *own = more.clone();
            } else if own != more && !more.is_empty() {
                *own = BTreeSet::from_iter(own.iter().chain(&**more).cloned()).into_iter().collect();
            }
        }
        // Whichever thread was first, the same reason stays.
        self.reason_for_doubt = self.reason_for_doubt.iter().chain(&other.reason_for_doubt).min().cloned();
        self.consistent = self.consistent.into_iter().chain(other.consistent).min();
    }

    /// Adds what no reasoner looked at, such as `Ontology::unread`.
    pub fn add_unused(&mut self, unused: impl IntoIterator<Item = Unused>) {
        let mut all: Vec<Unused> = unused.into_iter().collect();
        if !all.is_empty() {
            all.extend_from_slice(&self.unused);
            all.sort();
            all.dedup();
            self.unused = all.into();
        }
    }
}

/// An axiom that was not used in full, before it is put into words.
pub(crate) struct Remark {
    axiom: Axiom,
    document: usize,
    shortfall: Shortfall,
}

/// `shortfalls` is sorted. Origins beyond the ontology's axioms are not the user's.
pub(crate) fn remarks(ontology: &Ontology, shortfalls: &[(Origin, Shortfall)]) -> Vec<Remark> {
    let owl = ontology.owl();
    let of_axiom = |shortfalls: &[(Origin, Shortfall)]| {
        let (origin, shortfall) = shortfalls[0];
        Some(Remark {
            axiom: owl.axioms.get(origin.index())?.without_annotations(),
            document: owl.documents.iter().position(|document| document.axioms.contains(&origin.index()))?,
            shortfall,
        })
    };
    shortfalls.chunk_by(|a, b| a.0 == b.0).filter_map(of_axiom).collect()
}

/// The remarks and what was not read, sorted.
pub(crate) fn unused(ontology: &Ontology, remarks: &[Remark]) -> Arc<[Unused]> {
    let prefixes = ontology.prefixes();
    let writer = Functional::new(ontology.terms(), &prefixes);
    let in_words = |remark: &Remark| Unused {
        kind: remark.axiom.op.name().into(),
        reason: reason(remark.shortfall),
        text: writer.axiom_text(&remark.axiom),
        in_full: Functional::new(ontology.terms(), &elkhorn_owl::Prefixes::none()).axiom_text(&remark.axiom),
        file: ontology.file(remark.document).into(),
        readable: ontology.plain_text(&remark.axiom),
    };
    let mut unused: Vec<Unused> = remarks.par_iter().map(in_words).collect();
    unused.extend(ontology.unread());
    unused.par_sort_unstable();
    unused.dedup();
    unused.into()
}

fn reason(shortfall: Shortfall) -> String {
    match shortfall {
        Shortfall::Unsupported(construct) => format!("{construct} is not supported"),
        Shortfall::OnLeftSide(construct) => format!("{construct} is not supported on a left side"),
        Shortfall::NeedsHorn(construct) => format!("{construct} is outside OWL 2 EL"),
        Shortfall::Approximated(construct) => format!("the rules for {construct} are sound but may miss a case"),
        Shortfall::RangeAfterChain => {
            "a chain implies the property, and the chain's last property lacks this range".into()
        }
        Shortfall::IrregularChain => "the chain is irregular, and may miss a case together with inverses".into(),
        Shortfall::NotSimple => "the property is transitive or implied by a chain, which OWL 2 forbids here".into(),
        Shortfall::NominalWithInverses => {
            "nominals and the top property may miss a case together with inverse or functional properties".into()
        }
        Shortfall::SelfWithFunctional => "Self may miss a case on a functional property".into(),
    }
}
