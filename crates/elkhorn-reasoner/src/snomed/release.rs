//! The entry to the tasks on a release.

use std::time::Instant;

use elkhorn_owl::read::Input;
use elkhorn_owl::read::rf2::{self, Authoring};

use super::classification::{self, Classification};
use super::expression::{self, Placement};
use crate::error::Result;
use crate::ontology::Ontology;
use crate::options::Options;
use crate::pool::in_pool;
use crate::runner::Runner;

/// An edition, its extensions, and perhaps a delta. Each task reads the files that it needs.
pub struct Release(rf2::Release);

impl Release {
    /// Each input is a zip or a folder. Among `snapshots` the latest row of an id wins, and a row of `delta` wins
    /// whatever its date.
    pub fn open(snapshots: &[Input], delta: Option<&Input>) -> Result<Release> {
        Ok(Release(rf2::Release::open(snapshots, delta)?))
    }

    /// Finds the normal form of every concept, and how the inferred rows must change.
    pub fn classify(&self, options: &Options) -> Result<Classification> {
        in_pool(options.threads, || {
            let (ontology, authoring) = self.load(options)?;
            classification::classify(&self.0, &authoring, Runner::new(&ontology, options.clone()))
        })
    }

    /// Places a postcoordinated expression, in SNOMED CT's compositional grammar, without adding it.
    pub fn place(&self, expression: &str, options: &Options) -> Result<Placement> {
        in_pool(options.threads, || {
            // A slip in the expression should not have to wait for the release.
            let parsed = super::grammar::parse(expression)?;
            let (ontology, authoring) = self.load(options)?;
            expression::place(&self.0, authoring, Runner::new(&ontology, options.clone()), &parsed)
        })
    }

    fn load(&self, options: &Options) -> Result<(Ontology, Authoring)> {
        let start = Instant::now();
        let (owl, authoring) = self.0.load()?;
        let mut ontology = Ontology::from_owl(owl, options.threads);
        ontology.load_time = start.elapsed();
        Ok((ontology, authoring))
    }
}
