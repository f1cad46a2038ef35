//! What was not used, and where the time went.

mod summary;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use elkhorn_model::{Axiom, Origin, Shortfall};
use elkhorn_owl::write::Functional;
use rayon::prelude::*;

use crate::ontology::Ontology;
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
    /// Whether `Logic::Horn` takes all of its constructs.
    pub horn_would_use: bool,
    /// The axiom in Manchester syntax with labels, or the input as it stood.
    pub readable: String,
}

impl Unused {
    #[doc(hidden)]
    pub fn of_axiom(kind: &str, reason: &str, text: String, file: &str, readable: String) -> Unused {
        Unused {
            kind: kind.into(),
            reason: reason.into(),
            in_full: text.clone(),
            text,
            file: file.into(),
            horn_would_use: false,
            readable,
        }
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
                horn_would_use: false,
                readable: unread.text.clone(),
            })
        })
    }
}

/// What a reasoner could not use, and where its time went.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) unused: Arc<[Unused]>,
    pub(crate) in_doubt: Arc<[String]>,
    pub(crate) reason_for_doubt: Option<Arc<str>>,
    pub(crate) times: Vec<(&'static str, Duration)>,
}

impl Report {
    /// Whether every axiom was used in full and no class is in doubt, so that whatever was not inferred does not follow.
    pub fn is_complete(&self) -> bool {
        self.unused.is_empty() && self.in_doubt.is_empty()
    }

    /// Under `Logic::Dl`, the IRIs of the classes that may have superclasses which were not found, sorted.
    pub fn in_doubt(&self) -> &[String] {
        &self.in_doubt
    }

    /// Why those could not be proven, if there are any.
    pub fn reason_for_doubt(&self) -> Option<&str> {
        self.reason_for_doubt.as_deref()
    }

    /// What stands in the way of completeness, as counts: `axioms not used in full: 3` and the like.
    pub fn shortfall(&self) -> String {
        let doubt =
            self.reason_for_doubt().map(|reason| format!("classes in doubt: {}, as {reason}", self.in_doubt.len()));
        let unused = (!self.unused.is_empty()).then(|| format!("axioms not used in full: {}", self.unused.len()));
        doubt.into_iter().chain(unused).collect::<Vec<_>>().join("; ")
    }

    /// Sorted by kind, reason and text.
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

    /// Adds the times and the unused axioms of another report.
    pub fn merge(&mut self, other: &Report) {
        for &(phase, time) in &other.times {
            self.add_time(phase, time);
        }
        self.add_unused(other.unused.iter().cloned());
        self.in_doubt =
            BTreeSet::from_iter(self.in_doubt.iter().chain(&*other.in_doubt).cloned()).into_iter().collect();
        self.reason_for_doubt = self.reason_for_doubt.take().or_else(|| other.reason_for_doubt.clone());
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
    horn_would_use: bool,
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
            horn_would_use: shortfalls.iter().all(|(_, shortfall)| matches!(shortfall, Shortfall::NeedsHorn(_))),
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
        horn_would_use: remark.horn_would_use,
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
