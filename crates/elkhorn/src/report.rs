use std::time::Duration;

use elkhorn_model::{Origin, Shortfall};
use elkhorn_owl::write::Functional;
use rayon::prelude::*;

use crate::Ontology;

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
}

/// What a reasoner could not use, and where its time went.
#[derive(Clone, Debug, Default)]
pub struct Report {
    unused: Vec<Unused>,
    phases: Vec<(&'static str, Duration)>,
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

    /// The time of each phase so far, in the order in which they first ran.
    pub fn phases(&self) -> impl Iterator<Item = (&str, Duration)> {
        self.phases.iter().copied()
    }

    pub(crate) fn add_time(&mut self, phase: &'static str, time: Duration) {
        match self.phases.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, total)) => *total += time,
            None => self.phases.push((phase, time)),
        }
    }

    pub(crate) fn phases_into(&self, total: &mut Report) {
        self.phases.iter().for_each(|&(phase, time)| total.add_time(phase, time));
    }

    pub(crate) fn merge(&mut self, other: Report) {
        other.phases_into(self);
        self.unused.extend(other.unused);
        self.unused.sort();
        self.unused.dedup();
    }

    /// Lists what was not read, and the axioms of `shortfalls`, which is sorted. Other origins are not the user's.
    pub(crate) fn add_unused(&mut self, ontology: &Ontology, shortfalls: &[(Origin, Shortfall)]) {
        let (owl, prefixes) = (&ontology.owl, ontology.owl.prefixes());
        let writer = Functional::new(&owl.terms, &prefixes);
        let of_axiom = |shortfalls: &[(Origin, Shortfall)]| {
            let (origin, first) = shortfalls[0];
            let axiom = owl.axioms.get(origin as usize)?;
            Some(Unused {
                kind: axiom.op.name().into(),
                reason: reason(first),
                text: writer.axiom_text(&axiom.without_annotations()),
                file: owl.document_of(origin as usize)?.name.clone(),
                horn_would_use: shortfalls.iter().all(|(_, shortfall)| matches!(shortfall, Shortfall::NeedsHorn(_))),
            })
        };
        self.unused.par_extend(shortfalls.par_chunk_by(|a, b| a.0 == b.0).filter_map(of_axiom));
        for document in &owl.documents {
            self.unused.extend(document.unread.iter().map(|unread| Unused {
                kind: unread.kind.into(),
                reason: unread.reason.into(),
                text: unread.text.clone(),
                file: document.name.clone(),
                horn_would_use: false,
            }));
        }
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
