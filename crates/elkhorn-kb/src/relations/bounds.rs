//! Finds the objects of each property: by rules, and then among those that only the model of a search has.

use std::sync::{Arc, OnceLock};

use elkhorn_engine::{Concept, Position, RelationModel, Scratch, Walk};
use elkhorn_model::{Kind, Polarity, Term};
use elkhorn_owl::normalize::Probe;
use elkhorn_tableau::Inspector;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::objects::Related;
use crate::error::{Error, Result};
use crate::iri_order::by_iri;
use crate::knowledge::{Asker, Hierarchy, Inferred, Objects};
use crate::options::Options;
use crate::pool::cached;
use crate::report::Report;
use crate::search::Proof;

/// The model shares its nodes among all classes, so with inverses and chains it can seem to relate most to most. A property
/// stays open once its paths meet this many nodes, or this many rows would have to be tried.
const MOST_NODES: usize = 20_000_000;
const MOST_CANDIDATES: usize = 20_000;

/// Inverses and chains have tangled a model that has this many nodes, and four for each subject. Each walk may cross it all.
const MOST_FURTHER_NODES: usize = 20_000;

/// So many existentials are looked for in one saturation.
const MOST_PROBES: usize = 200_000;

fn objects(inferred: Inferred, doubt: Report) -> Arc<Objects> {
    Arc::new(Objects { inferred, by_cases: HashMap::default(), doubt, subjects: OnceLock::new() })
}

fn own(objects: &mut Arc<Objects>) -> &mut Objects {
    Arc::get_mut(objects).expect("they were just made")
}

impl Asker<'_> {
    /// For object properties of the ontology.
    pub fn related(&self, properties: Vec<Term>) -> Result<Related> {
        if !self.hierarchy()?.consistent {
            return Err(Error::Inconsistent);
        }
        let (hierarchy, types) = (self.hierarchy()?.clone(), self.types()?.clone());
        let mut missing = properties.clone();
        missing.retain(|property| !self.knowledge.objects.lock().contains_key(property));
        if !missing.is_empty() {
            let (inferred, has_gap) = self.lower_bound(|rules| rules.inferred_objects(&missing))?;
            let mut new =
                Related { hierarchy: hierarchy.clone(), types: types.clone(), properties: missing, objects: inferred };
            if has_gap {
                self.add_objects_by_cases(&mut new)?;
            }
            self.knowledge.objects.lock().extend(new.properties.into_iter().zip(new.objects));
        }
        let objects: Vec<_> =
            properties.iter().map(|property| self.knowledge.objects.lock()[property].clone()).collect();
        objects.iter().for_each(|objects| self.leave_open(&objects.doubt));
        Ok(Related { hierarchy, types, properties, objects })
    }

    /// Without the rules for `owl:Nothing`, an unsatisfiable class keeps its rows. The others keep what a search found.
    pub(super) fn with_unsatisfiable_classes(&self, properties: Vec<Term>) -> Result<Related> {
        let mut lemmas = self.compiled()?.lemmas.clone();
        lemmas.retain(|lemma| !lemma.operands().contains(&Term::NOTHING));
        let ontology = self.ontology.with_more_axioms(lemmas);
        let mut related = self.by_rules(|logic| {
            let asker = Asker::new(&ontology, &Options { logic, without_bottom: true, ..self.options.clone() });
            asker.related(properties.clone())
        })?;
        if !self.is_inconsistent()? {
            let proven = self.related(properties)?;
            for (objects, proven) in related.objects.iter_mut().zip(&proven.objects) {
                own(objects).by_cases = proven.by_cases.clone();
            }
            related.types = proven.types;
        }
        Ok(related)
    }

    fn add_objects_by_cases(&self, related: &mut Related) -> Result<()> {
        let (terms, hierarchy) = (self.terms(), related.hierarchy.clone());
        let most_nodes = MOST_FURTHER_NODES + 4 * related.subject_count();
        let walkable = self.proof()?.filter(|proof| proof.has_model() && proof.node_count() <= most_nodes);
        let gaps: Vec<Option<Vec<(usize, Position)>>> = match walkable {
            Some(proof) => proof.inspect(&related.properties, |model, copies| {
                let gap = |(at, &copy): (usize, &Term)| self.rows_beyond(related, at, proof, model, copy);
                self.timed("relations", || {
                    copies.par_iter().enumerate().with_max_len(1).map(gap).collect::<Result<_>>()
                })
            })?,
            None => vec![None; related.properties.len()],
        };
        let rows = gaps.iter().enumerate().flat_map(|(at, gap)| gap.iter().flatten().map(move |&row| (at, row)));
        let subsumption = |(at, (subject, object)): (usize, (usize, Position))| {
            (related.subject(subject), terms.some(related.properties[at], hierarchy.entity(object)))
        };
        let rows: Vec<_> = rows.collect();
        let (answers, doubt) =
            self.apart(|asker| asker.are_subsumed(&rows.iter().map(|&row| subsumption(row)).collect::<Vec<_>>()))?;

        let mut is_open: Vec<bool> = gaps.iter().map(Option::is_none).collect();
        for ((at, (subject, object)), answer) in rows.into_iter().zip(answers) {
            match answer.known() {
                Some(true) => own(&mut related.objects[at]).by_cases.entry(subject).or_default().push(object),
                Some(false) => {}
                None => is_open[at] |= !doubt.is_complete(),
            }
        }
        for at in (0..is_open.len()).filter(|&at| is_open[at]) {
            let property = [related.properties[at]];
            own(&mut related.objects[at]).doubt = match (doubt.reason_for_doubt(), &gaps[at]) {
                (Some(reason), Some(_)) => Report::of_doubt(terms, &property, reason.into()),
                _ if self.proof()?.is_some_and(Proof::has_model) => {
                    Report::of_doubt(terms, &property, "the model leaves too many relations to try one by one".into())
                }
                _ => self.apart(|asker| asker.leave_unbounded(&property))?.1,
            };
        }
        Ok(())
    }

    /// The subjects and objects that the model may relate by one property, and the rules do not. `None` if they are too many.
    /// A subject without a witness is in doubt already.
    fn rows_beyond(
        &self,
        related: &Related,
        at: usize,
        proof: &Proof,
        model: &Inspector,
        property: Term,
    ) -> Result<Option<Vec<(usize, Position)>>> {
        let (hierarchy, mut scratch) = (&related.hierarchy, Scratch::default());
        let nodes: HashMap<Term, Position> =
            hierarchy.positions().map(|class| (hierarchy.entity(class), hierarchy.order.node(class))).collect();
        let (mut rows, mut met) = (Vec::new(), 0);
        for subject in 0..related.subject_count() {
            self.check()?;
            let mut open: Option<HashSet<Position>> = None;
            for witness in proof.witnesses(related.subject(subject)) {
                let ends = model.objects(witness, property);
                met += ends.len();
                let mut possible = HashSet::from_iter(ends.first().map(|_| hierarchy.order.top));
                possible.extend(ends.into_iter().flat_map(|end| proof.classes_of(end)).map(|class| nodes[&class]));
                if let Some(earlier) = &open {
                    possible.retain(|node| earlier.contains(node));
                } else if !possible.is_empty() {
                    let known = related.lowest_objects(subject, at, &mut scratch);
                    scratch.with_ancestors(&hierarchy.order, &known).iter().for_each(|node| _ = possible.remove(node));
                }
                if open.insert(possible).is_empty() {
                    break;
                }
            }
            rows.extend(open.into_iter().flatten().map(|object| (subject, object)));
            if met > MOST_NODES || rows.len() > MOST_CANDIDATES {
                return Ok(None);
            }
        }
        Ok(Some(rows))
    }

    fn inferred_objects(&self, properties: &[Term]) -> Result<Vec<Arc<Objects>>> {
        let hierarchy = self.hierarchy()?;
        let subjects = || -> Result<Vec<Term>> {
            Ok([&hierarchy.entities[..], &by_iri(self.terms(), self.signature(Kind::NamedIndividual)?)].concat())
        };
        let walks: Vec<Option<Walk>> = self.timed("relations", || {
            let model = cached(&self.knowledge.relation_model, || -> Result<_> {
                let model = RelationModel::new(self.classes()?, &hierarchy.order, &subjects()?, &self.options.control)?;
                Ok(model.map(Arc::new))
            })?;
            let walk = |&property: &Term| {
                self.check()?;
                Ok(model.as_ref().and_then(|model| Walk::new(model, &hierarchy.order, property)))
            };
            properties.par_iter().with_max_len(1).map(walk).collect::<Result<_>>()
        })?;
        let walkless = properties.iter().zip(&walks).filter(|(_, walk)| walk.is_none());
        let walkless: Vec<Term> = walkless.map(|(&property, _)| property).collect();
        let mut listed = Vec::new();
        for batch in walkless.chunks(1 + MOST_PROBES / hierarchy.entities.len()) {
            listed.extend(self.list_objects(batch, hierarchy, &subjects()?)?);
        }
        let mut listed = listed.into_iter();
        let walked = |walk| objects(Inferred::Walk(Box::new(walk)), Report::default());
        Ok(walks.into_iter().filter_map(|walk| walk.map(walked).or_else(|| listed.next())).collect())
    }

    /// Where no one model has all paths, a saturation of its own looks for `∃property.D`, for each class `D`.
    fn list_objects(&self, properties: &[Term], hierarchy: &Hierarchy, subjects: &[Term]) -> Result<Vec<Arc<Objects>>> {
        let nodes: Vec<Position> = hierarchy.nodes().filter(|&node| node != hierarchy.order.bottom).collect();
        let rows = (0..properties.len()).flat_map(|at| nodes.iter().map(move |&node| (at, node)));
        let probe = |(at, node): (usize, Position)| {
            (self.terms().some(properties[at], hierarchy.entity(node)), Polarity::NEGATIVE)
        };
        let probes: Vec<Probe> = rows.clone().map(probe).collect();
        let task = self.task(self.options.logic, &[&self.ontology.owl().axioms], &probes)?;
        let entailments = self.timed("saturate", || task.saturate(&hierarchy.entities, &self.options))?;
        let mut sought = vec![HashMap::<Concept, Vec<Position>>::default(); properties.len()];
        for (&(probe, _), (at, node)) in probes.iter().zip(rows) {
            sought[at].entry(task.index().id(probe)).or_default().push(node);
        }
        let of_property = |(sought, &property): (&HashMap<Concept, Vec<Position>>, &Term)| {
            let lowest = |scratch: &mut Scratch, &subject: &Term| {
                let facts = entailments.subsumers(task.index().id(subject));
                let nodes: Vec<Position> =
                    facts.iter().filter_map(|fact| sought.get(fact)).flatten().copied().collect();
                scratch.most_specific(&hierarchy.order, &nodes)
            };
            let lists = subjects.par_iter().map_init(Scratch::default, lowest).collect();
            Ok(objects(Inferred::Listed(lists), self.doubt_of_probes(&task, &[property])?))
        };
        sought.iter().zip(properties).map(of_property).collect()
    }
}
