//! What is known of an ontology, and how questions come by it.
//!
//! Each piece is worked out when a question first needs it, and never changes. So any number of threads can read it, and
//! a question that is stopped loses only the piece that it was working on.

mod asker;
mod compile;
mod follow;
mod hierarchy;
mod pieces;
mod shared;
mod skeleton;

use std::sync::Arc;
use std::time::Duration;

use parking_lot::{Mutex, MutexGuard};

use crate::error::Result;
use crate::ontology::Ontology;
use crate::options::Options;
use crate::pool::in_pool;
pub use asker::{Asker, Source};
pub use hierarchy::Hierarchy;
pub(crate) use pieces::{Cases, Inferred, Knowledge, Objects};
pub use pieces::{Findings, Types};
pub(crate) use shared::MANY_QUESTIONS;

/// How often a thread that waits for another's classification looks whether it was cancelled.
const PULSE: Duration = Duration::from_millis(5);

/// An ontology with all that was worked out about it, in one logic.
pub struct KnowledgeBase {
    knowledge: Mutex<Arc<Knowledge>>,
    /// Held by a question that may do the work that all need, so that it is done once.
    first: Mutex<()>,
}

// A panic leaves each piece either whole or absent.
impl std::panic::RefUnwindSafe for KnowledgeBase {}

impl KnowledgeBase {
    pub fn new(ontology: &Ontology) -> KnowledgeBase {
        KnowledgeBase { knowledge: Mutex::new(Arc::new(Knowledge::new(ontology))), first: Mutex::new(()) }
    }

    /// Runs a question on the threads of `options`. If `ontology` is not the one last asked about, the knowledge follows the edits between the two.
    pub fn ask<'o, T: Send>(
        &self,
        ontology: &'o Ontology,
        options: &Options,
        question: impl FnOnce(&Asker<'o>) -> Result<T> + Send,
    ) -> Result<T> {
        let _turn = self.wait_for_turn(ontology, options)?;
        let asker = Asker::with(ontology, options.clone(), self.knowledge_of(ontology));
        in_pool(options.threads, move || {
            asker.check()?;
            asker.follow_edits()?;
            let answer = question(&asker)?;
            asker.check()?;
            Ok(answer)
        })
    }

    /// For a short question that the caller's own thread can answer sooner than the pool would take it up. `None` unless the
    /// ontology is classified.
    pub fn classified<'o>(&self, ontology: &'o Ontology, options: &Options) -> Option<Asker<'o>> {
        let knowledge = Some(self.knowledge_of(ontology)).filter(|knowledge| knowledge.hierarchy.get().is_some())?;
        Some(Asker::with(ontology, options.clone(), knowledge))
    }

    /// A thread of a pool never waits: the thread that it would wait for may need it.
    fn wait_for_turn(&self, ontology: &Ontology, options: &Options) -> Result<Option<MutexGuard<'_, ()>>> {
        while rayon::current_thread_index().is_none() && !self.knowledge_of(ontology).is_ready() {
            if let Some(turn) = self.first.try_lock_for(PULSE) {
                return Ok((!self.knowledge_of(ontology).is_ready()).then_some(turn));
            }
            options.control.check()?;
        }
        Ok(None)
    }

    fn knowledge_of(&self, ontology: &Ontology) -> Arc<Knowledge> {
        let mut knowledge = self.knowledge.lock();
        if !knowledge.ontology.is_same(ontology) {
            let earlier = std::mem::replace(&mut *knowledge, Arc::new(Knowledge::new(ontology)));
            *knowledge = Arc::new(Knowledge::after(earlier, ontology));
        }
        knowledge.clone()
    }

    pub fn phases(&self, ontology: &Ontology) -> Vec<(&'static str, Duration)> {
        self.knowledge_of(ontology).times.lock().times.clone()
    }

    /// Frees all but the times.
    pub fn forget(&self) {
        let mut knowledge = self.knowledge.lock();
        let fresh = Knowledge::new(&knowledge.ontology);
        *fresh.times.lock() = knowledge.times.lock().clone();
        *knowledge = Arc::new(fresh);
    }
}
