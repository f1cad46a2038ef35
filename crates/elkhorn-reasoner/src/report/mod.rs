//! What was not used, and where the time went.

mod summary;

use std::time::Duration;

use elkhorn_model::{Origin, Shortfall};
use elkhorn_owl::write::Functional;
use rayon::prelude::*;

use crate::ontology::Ontology;
pub use summary::{Counts, Summary};

/// An axiom, or something else in the input, that was used in part or not at all.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Unused {
    /// The keyword of the axiom in functional syntax, or what else it is: `Import`, `RDF triple` and the like.
    pub kind: String,
    /// Why it was not used in full.
    pub reason: String,
    /// The axiom in functional syntax, or the input as it stood.
    pub text: String,
    /// The file that it is in.
    pub file: String,
    /// Whether [`Logic::Horn`](crate::Logic::Horn) takes all of its constructs.
    pub horn_would_use: bool,
    /// The axiom in Manchester syntax with labels, or the input as it stood.
    pub readable: String,
}

impl Ontology {
    /// What the files hold that is no axiom to us, and the imports that are missing.
    pub fn unread(&self) -> impl Iterator<Item = Unused> {
        self.owl.documents.iter().flat_map(|document| {
            document.unread.iter().map(|unread| Unused {
                kind: unread.kind.into(),
                reason: unread.reason.into(),
                text: unread.text.clone(),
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
    unused: Vec<Unused>,
    pub(crate) times: Vec<(&'static str, Duration)>,
    /// Whether the unused axioms have been filled in from some task.
    pub(crate) is_surveyed: bool,
}

impl Report {
    /// Whether every axiom was used in full, so that whatever was not inferred does not follow.
    pub fn is_complete(&self) -> bool {
        self.unused.is_empty()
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
    }

    /// Adds what no reasoner looked at, such as [`Ontology::unread`].
    pub fn add_unused(&mut self, unused: impl IntoIterator<Item = Unused>) {
        self.unused.extend(unused);
        self.unused.sort();
        self.unused.dedup();
    }

    /// Lists what was not read, and the axioms of `shortfalls`, which is sorted. Other origins are not the user's.
    pub(crate) fn survey(&mut self, ontology: &Ontology, shortfalls: &[(Origin, Shortfall)]) {
        let (owl, prefixes) = (&ontology.owl, ontology.owl.prefixes());
        let writer = Functional::new(&owl.terms, &prefixes);
        let of_axiom = |shortfalls: &[(Origin, Shortfall)]| {
            let (origin, first) = shortfalls[0];
            let axiom = owl.axioms.get(origin.index())?;
            Some(Unused {
                kind: axiom.op.name().into(),
                reason: reason(first),
                text: writer.axiom_text(&axiom.without_annotations()),
                file: owl.document_of(origin.index())?.name.clone(),
                horn_would_use: shortfalls.iter().all(|(_, shortfall)| matches!(shortfall, Shortfall::NeedsHorn(_))),
                readable: ontology.plain_text(axiom),
            })
        };
        self.unused.par_extend(shortfalls.par_chunk_by(|a, b| a.0 == b.0).filter_map(of_axiom));
        self.unused.extend(ontology.unread());
        self.is_surveyed = true;
        self.unused.par_sort_unstable();
        self.unused.dedup();
    }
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
