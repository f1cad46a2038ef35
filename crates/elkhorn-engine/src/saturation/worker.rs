//! One run of one context: load it, read its sources, apply the rules, and close or suspend it.

use std::sync::Arc;

use elkhorn_model::{Ask, Gathered};
use foldhash::HashSet;

use super::context::{Branching, Found, Progress, Relation, Source};
use super::lists::Writer;
use super::offers::Offers;
use super::{Root, Saturation, Successor};
use crate::bits::Bits;
use crate::concept::Concept;
use crate::index::{Index, Propagation, Watch, flag};

pub enum Outcome {
    Closed,
    Open { first_run: bool, defers_branching: bool, again: bool },
}

/// The first `length` facts are all those of the class `parent`.
#[derive(Clone, Copy, Default)]
struct Copied {
    parent: Concept,
    length: usize,
}

/// Replaces `chosen`. Which facts pass cannot be predicted, so this does not branch on it.
#[inline]
fn select(first: Concept, facts: &[Concept], passes: impl Fn(Concept) -> bool, chosen: &mut Vec<Concept>) {
    chosen.clear();
    chosen.resize(facts.len() + 1, first);
    let mut end = 1;
    for &fact in facts {
        chosen[end] = fact;
        end += usize::from(passes(fact));
    }
    chosen.truncate(end);
}

/// The state of the context being run. Contexts themselves hold no sets.
pub struct Worker<'s> {
    pub(super) saturation: &'s Saturation,
    pub(super) index: &'s Index,
    pub(super) root: Concept,
    /// The edge, if the root is not an element.
    pub(super) edge: Option<Successor>,
    /// The labels that hold a role of the edge.
    pub(super) labels: Bits,
    /// The facts in the order of their derivation, and the same as a set.
    pub(super) facts: Vec<Concept>,
    pub(super) known: Bits,
    /// Subsumers that are still to be taken apart.
    pub(super) todo: Vec<Concept>,
    /// Those that were assumed in this run when they were known already.
    pub(super) taken_apart: HashSet<Concept>,
    /// The rules with several premises have been applied among this many facts.
    pub(super) joined: usize,
    disjuncts_grew: bool,
    copied: Copied,
    /// The edges whose targets have asked for more, with that.
    pub(super) asking: Vec<(Concept, Arc<Ask>)>,
    pub(super) has_new_wants: bool,
    /// Whether the root is an edge whose target has asked for more.
    relays_ask: bool,
    pub(super) progress: Progress,
    pub(super) offers: Offers,
    buffer: Vec<Concept>,
    writer: Writer<'s>,
    /// The rules that some facts trigger, and the results of those that apply.
    pub(super) watches: Gathered<'s, Watch>,
    pub(super) propagations: Gathered<'s, Propagation>,
    pub(super) results: Vec<Concept>,
    /// For the scheduler: sources that nobody has started, and the subscribers of this context if it grew.
    pub unstarted: Vec<Concept>,
    pub to_wake: Vec<Concept>,
}

impl<'s> Worker<'s> {
    pub fn new(saturation: &'s Saturation) -> Worker<'s> {
        Worker {
            saturation,
            index: &saturation.index,
            root: Concept::THING,
            edge: None,
            labels: Bits::default(),
            facts: Vec::new(),
            known: Bits::new(saturation.index.concept_count()),
            todo: Vec::new(),
            taken_apart: HashSet::default(),
            joined: 0,
            disjuncts_grew: false,
            copied: Copied::default(),
            asking: Vec::new(),
            has_new_wants: false,
            relays_ask: false,
            progress: Progress::default(),
            offers: Offers::default(),
            buffer: Vec::new(),
            writer: saturation.lists.writer(),
            watches: Gathered::default(),
            propagations: Gathered::default(),
            results: Vec::new(),
            unstarted: Vec::new(),
            to_wake: Vec::new(),
        }
    }

    /// Visits the contexts that `root` is sure to read.
    pub fn for_each_premise(&self, root: Concept, mut visit: impl FnMut(Concept)) {
        fn walk(index: &Index, concepts: &[Concept], visit: &mut impl FnMut(Concept)) {
            for &concept in concepts {
                if index.is_inherited(concept) {
                    visit(concept);
                } else {
                    walk(index, index.parts.get(concept.0), visit);
                }
            }
        }
        let index = self.index;
        if let Some(edge) = self.saturation.successor(root) {
            return visit(edge.target);
        }
        match self.saturation.roots.get(root) {
            Some(Root::Conjunction { assumed, .. }) => walk(index, assumed, &mut visit),
            _ => [&index.parts, &index.told].iter().for_each(|table| walk(index, table.get(root.0), &mut visit)),
        }
    }

    pub fn run(&mut self, root: Concept) -> Outcome {
        let (index, context) = (self.index, self.saturation.context(root));
        self.root = root;
        self.edge = self.saturation.successor(root);
        let roles = self.edge.as_ref().map(|edge| edge.roles.clone()).unwrap_or_default();
        let labels = || roles.iter().flat_map(|role| index.labels.get(role.0)).copied();
        for label in labels() {
            self.labels.insert(label);
        }

        self.progress = context.begin(&mut self.facts);
        for fact in &self.facts {
            self.known.insert(fact.0);
        }
        self.joined = self.facts.len();
        self.disjuncts_grew = false;
        self.copied = Copied::default();
        let first_run = self.facts.is_empty();

        if first_run {
            self.start();
        } else {
            for source in std::mem::take(&mut self.progress.sources) {
                self.read(source, false);
            }
        }
        self.saturate();

        let clash = self.known.contains(Concept::NOTHING.0);
        let has_asked = std::mem::take(&mut self.has_new_wants) && !clash && self.publish_ask();
        if std::mem::take(&mut self.relays_ask) || has_asked {
            context.wake_all(&mut self.to_wake);
        }
        let outcome = if clash || self.progress.sources.is_empty() {
            if clash {
                self.facts.push(Concept::NOTHING);
            }
            self.todo.clear();
            self.asking.clear();
            let facts = if !clash && self.abridge(first_run) { &self.buffer } else { &self.facts };
            context.close(facts, &mut self.writer, &mut self.to_wake);
            Outcome::Closed
        } else {
            let defers_branching = self.must_branch() && self.progress.branching != Branching::Deferred;
            if defers_branching {
                self.progress.branching = Branching::Deferred;
            }
            let progress = std::mem::take(&mut self.progress);
            let again = context.suspend(&self.facts, progress, !self.unstarted.is_empty(), &mut self.to_wake);
            Outcome::Open { first_run, defers_branching, again }
        };
        self.known.clear(self.facts.drain(..).map(|fact| fact.0));
        self.labels.clear(labels());
        self.taken_apart.clear();
        self.offers.clear();
        outcome
    }

    /// Puts into the buffer the facts that will be read again, unless that may be all.
    fn abridge(&mut self, first_run: bool) -> bool {
        let (index, root) = (self.index, self.root);
        if self.saturation.is_leaf(root) {
            let Copied { parent, length } = self.copied;
            select(parent, &self.facts[length..], |fact| index.classes.contains(fact.0), &mut self.buffer);
            return true;
        }

        // After an earlier run, subscribers hold positions in the whole list.
        let abridges = self.saturation.is_filler(root) && first_run;
        if abridges {
            select(root, &self.facts, |fact| index.propagations.has(fact.0) & (fact != root), &mut self.buffer);
        }
        abridges
    }

    fn start(&mut self) {
        let (index, root) = (self.index, self.root);
        if let Some(edge) = self.edge.clone() {
            self.note(root);
            let ranges = edge.roles.iter().flat_map(|role| index.roles.ranges(role.inverse()));
            self.todo.extend(ranges.map(|&range| index.id(range)));
            return self.subscribe(edge.target, Relation::Successor);
        }
        self.copy_largest_parent();
        self.note(root);
        self.todo.push(Concept::THING);
        self.todo.extend(self.saturation.assumptions.get(&root).into_iter().flatten());
        match self.saturation.roots.get(root) {
            Some(Root::Conjunction { assumed, given, .. }) => {
                self.todo.extend(assumed);
                given.iter().for_each(|&fact| self.derive(fact));
            }
            Some(Root::Value(value)) => index.data.subsumers(value, |subsumer| self.derive(subsumer)),
            _ => {
                self.todo.extend(index.told.get(root.0));
                self.todo.extend(index.parts.get(root.0));
                index.disjuncts.get(root.0).iter().for_each(|&disjunct| self.subscribe(disjunct, Relation::Disjunct));
            }
        }
    }

    /// No rule has anything to add among the facts of a closed element, so the largest parent is taken unexamined.
    /// An edge leaves the rules with several premises to its source, which must apply them across its edges anyway.
    fn copy_largest_parent(&mut self) {
        let (mut parent, mut largest): (Concept, &[Concept]) = (Concept::THING, &[]);
        self.for_each_premise(self.root, |premise| {
            if !self.saturation.is_edge(premise) {
                let facts = self.saturation.closed(premise).unwrap_or_default();
                if facts.len() > largest.len() && !super::is_clash(facts) {
                    (parent, largest) = (premise, facts);
                }
            }
        });
        self.facts.extend(largest);
        for fact in largest {
            self.known.insert(fact.0);
        }
        self.joined = largest.len();
        // An element that asks must hear from all its successors.
        if self.index.has(parent, flag::CLASS | flag::NOMINAL) && self.saturation.entered_by(self.root).is_none() {
            self.progress.branched = largest.len();
        }
        if parent != Concept::THING && self.index.classes.contains(parent.0) {
            self.copied = Copied { parent, length: largest.len() };
        }
    }

    fn saturate(&mut self) {
        while !self.known.contains(Concept::NOTHING.0) {
            if let Some(subsumer) = self.todo.pop() {
                self.assume(subsumer);
            } else if std::mem::take(&mut self.disjuncts_grew) {
                self.intersect_disjuncts();
            } else if self.joined < self.facts.len() && self.edge.is_none() {
                self.join_new_facts();
            } else if self.must_branch() && self.may_branch() {
                self.progress.branching = Branching::NotAsked;
                self.branch();
            } else if !self.asking.is_empty() {
                self.answer_asks();
            } else {
                break;
            }
        }
        if self.progress.branching == Branching::Due {
            self.progress.branching = Branching::NotAsked;
        }
    }

    /// A predecessor waits for the first ask of its successor, so that is not put off.
    fn may_branch(&self) -> bool {
        self.progress.branching == Branching::Due
            || self.progress.sources.is_empty()
            || (self.progress.branched == 0 && self.saturation.entered_by(self.root).is_some())
    }

    fn must_branch(&self) -> bool {
        self.index.horn && self.edge.is_none() && self.progress.branched < self.facts.len()
    }

    /// Records a fact whose direct consequences come from elsewhere. Returns whether it is new.
    #[inline]
    pub(super) fn note(&mut self, fact: Concept) -> bool {
        let new = self.known.insert(fact.0);
        if new {
            self.facts.push(fact);
        }
        new
    }

    pub(super) fn subscribe(&mut self, context: Concept, relation: Relation) {
        self.read(Source { context, relation, cursor: 0, asked: 0 }, true);
    }

    /// Applies the rules to what a source has gained, and keeps the source if it is still open.
    pub(super) fn read(&mut self, mut source: Source, subscribing: bool) {
        let (saturation, cursor) = (self.saturation, source.cursor as usize);
        if let Some(facts) = saturation.closed(source.context) {
            self.hear_ask(&mut source);
            return self.use_source(source, &facts[cursor..]);
        }
        let mut gained = std::mem::take(&mut self.buffer);
        gained.clear();
        let found = saturation.context(source.context).read(cursor, subscribing.then_some(self.root), &mut gained);
        self.hear_ask(&mut source);
        if found == Found::Closed {
            self.use_source(source, &saturation.list(source.context)[cursor..]);
        } else {
            if found == Found::Unstarted && subscribing {
                self.unstarted.push(source.context);
            }
            self.progress.sources.push(Source { cursor: (cursor + gained.len()) as u32, ..source });
            self.use_source(source, &gained);
        }
        self.buffer = gained;
    }

    /// It comes after the subscription, so that no later version goes unheard.
    #[inline]
    fn hear_ask(&mut self, source: &mut Source) {
        let target = match source.relation {
            Relation::Successor if self.index.horn => source.context,
            Relation::Asker(target) => target,
            _ => return,
        };
        if let Some(ask) = self.saturation.ask_after(target, source.asked) {
            source.asked = ask.version;
            match source.relation {
                Relation::Asker(_) => self.asking.push((source.context, ask)),
                _ => self.relays_ask = true,
            }
        }
    }

    fn use_source(&mut self, source: Source, gained: &[Concept]) {
        match source.relation {
            _ if gained.is_empty() => {}
            Relation::Parent => self.inherit(gained),
            // The id of the edge comes first, and no rule needs it.
            Relation::Asker(_) => self.inherit(&gained[usize::from(gained[0] == source.context)..]),
            Relation::Successor => {
                self.compose_existentials(gained);
                if self.index.horn {
                    self.learn_from_successor(source.context, gained);
                }
            }
            Relation::Disjunct => self.disjuncts_grew = true,
        }
    }
}
