//! One `OWLReasoner`. Java sends what needs the reasoner from one thread at a time, and the rest from any.

use std::sync::Arc;

use elkhorn_reasoner::{Canceller, Loader, Logic, Options, Reasoner, Result};
use parking_lot::{MappedMutexGuard, Mutex, MutexGuard};

use crate::questions;
use crate::reply::Reply;
use crate::results::Results;

pub struct Session {
    pub canceller: Canceller,
    options: Options,
    loader: Loader,
    /// The classes or individuals that are done, and their total.
    progress: Arc<Mutex<[usize; 2]>>,
    reasoner: Mutex<Option<Reasoner>>,
    results: Mutex<Results>,
}

impl Session {
    pub fn new(logic: &str, threads: usize) -> Session {
        let logic: Logic = logic.parse().expect("the name of a logic");
        let (canceller, progress) = (Canceller::new(), Arc::<Mutex<[usize; 2]>>::default());
        let (counted, restarted) = (progress.clone(), progress.clone());
        let options = Options::new().logic(logic).threads(threads).allow_new_names(true).canceller(&canceller);
        let options = options.progress(move |done, total| *counted.lock() = [done, total]);
        let options = options.on_phase(move |_| *restarted.lock() = [0, 0]);
        let loader = Loader::new().threads(threads);
        Session { canceller, options, loader, progress, reasoner: Mutex::default(), results: Mutex::default() }
    }

    /// Takes a document in functional syntax, in pieces.
    pub fn load(&self, pieces: Vec<Vec<u8>>) -> Result<Reply> {
        let mut text = Vec::with_capacity(pieces.iter().map(Vec::len).sum());
        pieces.into_iter().for_each(|piece| text.extend(piece));
        let ontology = self.loader.load_bytes("the ontology", text)?;
        *self.reasoner.lock() = Some(Reasoner::with_options(&ontology, self.options.clone()));
        Ok(Reply::default())
    }

    fn reasoner(&self) -> MappedMutexGuard<'_, Reasoner> {
        MutexGuard::map(self.reasoner.lock(), |reasoner| reasoner.as_mut().expect("it was loaded"))
    }

    fn results(&self) -> Results {
        self.results.lock().clone()
    }

    pub fn run(&self, command: &str, texts: &[&str]) -> Result<Reply> {
        match (command, texts) {
            ("cancel", []) => self.canceller.cancel(),
            ("resume", []) => {
                self.canceller.reset();
                *self.progress.lock() = [0, 0];
            }
            ("add", _) => _ = self.reasoner().edit().add_all(texts)?,
            ("remove", _) => _ = self.reasoner().edit().remove_all(texts)?,
            ("progress", []) => return Ok(Reply::of([self.progress.lock().map(|count| count.to_string())])),
            ("look up", _) => return self.results().look_up(texts),
            ("prepare", [stage]) => {
                let mut results = self.results();
                let reply = results.prepare(&self.reasoner(), stage)?;
                *self.results.lock() = results;
                return Ok(reply);
            }
            _ => return questions::answer(&self.reasoner(), &self.loader, command, texts),
        }
        Ok(Reply::default())
    }
}
