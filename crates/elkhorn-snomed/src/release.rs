//! The entry to the tasks on a release.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use elkhorn_kb::{Asker, Ontology, Options, Result, in_pool};
use elkhorn_owl::read::Input;
use elkhorn_owl::read::rf2::{self, Authoring};

use crate::classification::{self, Classification};
use crate::placement::{Placement, Placer};

/// An edition, its extensions, and perhaps a delta. Each task reads the files that it needs.
pub struct Release {
    files: rf2::Release,
    /// What the first expression worked out, for the next.
    placer: Mutex<Option<Arc<Placer>>>,
}

impl std::fmt::Debug for Release {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_tuple("Release").field(&self.files.name()).finish()
    }
}

impl Release {
    /// Each input is a zip or a folder. Among `snapshots` the latest row of an id wins, and a row of `delta` wins
    /// whatever its date.
    pub fn open(snapshots: &[Input], delta: Option<&Input>) -> Result<Release> {
        Ok(Release { files: rf2::Release::open(snapshots, delta)?, placer: Mutex::default() })
    }

    /// Finds the normal form of every concept, and how the inferred rows must change.
    pub fn classify(&self, options: &Options) -> Result<Classification> {
        in_pool(options.threads, || {
            let (ontology, authoring) = self.load(options)?;
            classification::classify(&self.files, &authoring, &Asker::new(&ontology, options))
        })
    }

    /// Places a postcoordinated expression, in SNOMED CT's compositional grammar, without adding it.
    ///
    /// The first call classifies the release. Later ones in the same logic reuse that, from any thread.
    pub fn place(&self, expression: &str, options: &Options) -> Result<Placement> {
        in_pool(options.threads, || {
            // A slip in the expression should not have to wait for the release.
            let statement = crate::grammar::parse(expression)?;
            self.placer(options)?.place(&statement, options)
        })
    }

    fn placer(&self, options: &Options) -> Result<Arc<Placer>> {
        let kept = || self.placer.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(placer) = kept().clone().filter(|placer| placer.logic == options.logic) {
            return Ok(placer);
        }
        let (ontology, authoring) = self.load(options)?;
        let placer = Arc::new(Placer::new(&self.files, ontology, authoring, options)?);
        Ok(kept().insert(placer).clone())
    }

    fn load(&self, options: &Options) -> Result<(Ontology, Authoring)> {
        let start = Instant::now();
        let (owl, authoring) = self.files.load()?;
        let mut ontology = Ontology::from_owl(owl, options.threads);
        ontology.load_time = start.elapsed();
        Ok((ontology, authoring))
    }
}
