use std::sync::Arc;
use std::time::Instant;

use elkhorn_engine::Entailments;
use elkhorn_model::{Axiom, Kind, Op, Polarity, Term};
use elkhorn_owl::normalize::Probe;

use crate::options::in_pool;
use crate::task::{Task, by_iri, name_each};
use crate::taxonomy::Hierarchy;
use crate::{Ontology, Options, Report, Result, Taxonomy};

/// Answers questions about one ontology. It does no work until asked, and keeps its classification for later queries.
pub struct Reasoner<'o> {
    pub(crate) ontology: &'o Ontology,
    pub(crate) options: Options,
    pub(crate) report: Report,
    /// Whether the report has been filled from some task.
    is_surveyed: bool,
    /// What a check left behind: all classes saturated, but not yet ordered.
    checked: Option<(Task, Entailments)>,
    pub(crate) classified: Option<Classified>,
    pub(crate) modules: Option<crate::explain::Modules>,
}

pub(crate) struct Classified {
    pub task: Task,
    pub entailments: Entailments,
    pub hierarchy: Arc<Hierarchy>,
    /// Built by the first query. The inner `None` means that queries must saturate again.
    pub shortcut: Option<Option<crate::query::Shortcut>>,
}

/// What [`Reasoner::check`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check<'o> {
    /// Whether the ontology has a model. If not, the lists are empty.
    pub consistent: bool,
    /// The IRIs of the classes that can have no instance, sorted.
    pub unsatisfiable_classes: Vec<&'o str>,
    /// The IRIs of the object and data properties that can relate nothing, sorted.
    pub unsatisfiable_properties: Vec<&'o str>,
}

impl Check<'_> {
    /// Whether the ontology is consistent and nothing in it is unsatisfiable.
    pub fn is_coherent(&self) -> bool {
        self.consistent && self.unsatisfiable_classes.is_empty() && self.unsatisfiable_properties.is_empty()
    }
}

impl<'o> Reasoner<'o> {
    /// A reasoner for OWL 2 EL that uses all cores.
    pub fn new(ontology: &'o Ontology) -> Reasoner<'o> {
        Reasoner::with_options(ontology, Options::new())
    }

    /// A reasoner with other options.
    pub fn with_options(ontology: &'o Ontology, options: Options) -> Reasoner<'o> {
        let mut report = Report::default();
        report.add_time("load", ontology.load_time);
        Reasoner { ontology, options, report, is_surveyed: false, checked: None, classified: None, modules: None }
    }

    /// The axioms that were not used in full, and the times of the tasks so far.
    pub fn report(&mut self) -> &Report {
        if !self.is_surveyed {
            self.run(|reasoner| reasoner.task(&[], &[]));
        }
        &self.report
    }

    /// Whether the ontology has a model. This saturates only the individuals and what they depend on.
    pub fn is_consistent(&mut self) -> Result<bool> {
        if let Some(classified) = &self.classified {
            return Ok(classified.entailments.is_consistent());
        }
        self.run(|reasoner| {
            let task = reasoner.task(&[], &[]);
            Ok(reasoner.saturate(&task, &[])?.is_consistent())
        })
    }

    /// The class hierarchy. In that of an inconsistent ontology, all classes are unsatisfiable.
    pub fn classify(&mut self) -> Result<Taxonomy<'o>> {
        let hierarchy = self.run(|reasoner| reasoner.classified().map(|classified| classified.hierarchy.clone()))?;
        Ok(Taxonomy { ontology: self.ontology, hierarchy })
    }

    /// The hierarchy of the object properties.
    pub fn classify_object_properties(&mut self) -> Result<Taxonomy<'o>> {
        let (terms, filler) = (self.ontology.terms(), self.ontology.terms().fresh(Kind::Class, "filler"));
        self.classify_properties(Kind::ObjectProperty, |role| terms.some(role, filler))
    }

    /// The hierarchy of the data properties.
    pub fn classify_data_properties(&mut self) -> Result<Taxonomy<'o>> {
        let (terms, range) = (self.ontology.terms(), self.ontology.terms().fresh(Kind::Datatype, "range"));
        self.classify_properties(Kind::DataProperty, |property| {
            terms.compound(Op::DataSomeValuesFrom, &[property, range])
        })
    }

    /// `r ⊑ s` exactly if `∃r.X ⊑ ∃s.X` for a fresh `X`.
    fn classify_properties(&mut self, kind: Kind, restriction: impl Fn(Term) -> Term + Send) -> Result<Taxonomy<'o>> {
        let hierarchy = self.run(move |reasoner| -> Result<Hierarchy> {
            let properties = reasoner.properties(kind);
            let restrictions: Vec<Term> = properties.iter().map(|&property| restriction(property)).collect();
            let (classes, definitions) = name_each(reasoner.ontology.terms(), &restrictions);
            let task = reasoner.task_aside(&definitions, &[]);
            Ok(Hierarchy::new(kind, properties, &classes, &reasoner.saturate(&task, &classes)?))
        })?;
        Ok(Taxonomy { ontology: self.ontology, hierarchy: Arc::new(hierarchy) })
    }

    /// Finds whether the ontology is consistent, and its unsatisfiable classes and properties.
    pub fn check(&mut self) -> Result<Check<'o>> {
        self.run(|reasoner| {
            let terms = reasoner.ontology.terms();
            let mut properties =
                [Kind::ObjectProperty, Kind::DataProperty].map(|kind| reasoner.properties(kind)).concat();
            properties
                .retain(|property| ![Term::BOTTOM_OBJECT_PROPERTY, Term::BOTTOM_DATA_PROPERTY].contains(property));
            let probes: Vec<Probe> =
                properties.iter().map(|&p| (crate::entailment::has_some(terms, p), Polarity::POSITIVE)).collect();
            let task = reasoner.task(&[], &probes);
            let goals: Vec<Term> =
                task.form.classes.iter().copied().chain(probes.iter().map(|probe| probe.0)).collect();
            let entailments = reasoner.saturate(&task, &goals)?;
            let consistent = entailments.is_consistent();
            let is_empty = |class| consistent && class != Term::NOTHING && entailments.is_unsatisfiable(class);
            let classes = task.form.classes.iter().copied().filter(|&class| is_empty(class));
            let properties =
                properties.iter().zip(&probes).filter(|(_, probe)| is_empty(probe.0)).map(|(&property, _)| property);
            let iris = |names: Vec<Term>| by_iri(terms, &names).into_iter().map(|name| terms.text(name)).collect();
            let (unsatisfiable_classes, unsatisfiable_properties) =
                (iris(classes.collect()), iris(properties.collect()));
            reasoner.checked = reasoner.classified.is_none().then_some((task, entailments));
            Ok(Check { consistent, unsatisfiable_classes, unsatisfiable_properties })
        })
    }

    /// The properties of one kind, with the top and bottom ones, sorted.
    pub(crate) fn properties(&self, kind: Kind) -> Vec<Term> {
        let terms = self.ontology.terms();
        by_iri(
            terms,
            &self.ontology.names().entities().filter(|&entity| terms.kind(entity) == Some(kind)).collect::<Vec<_>>(),
        )
    }

    /// Runs `work` on this reasoner's threads.
    pub(crate) fn run<T: Send>(&mut self, work: impl FnOnce(&mut Self) -> T + Send) -> T {
        in_pool(self.options.threads, || work(self))
    }

    pub(crate) fn timed<T>(&mut self, phase: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        let start = Instant::now();
        let result = work(self);
        self.report.add_time(phase, start.elapsed());
        result
    }

    /// The ontology with further axioms and probes. Whatever it cannot use goes into the report.
    pub(crate) fn task(&mut self, extra: &[Axiom], probes: &[Probe]) -> Task {
        let task = self.task_aside(extra, probes);
        if !std::mem::replace(&mut self.is_surveyed, true) {
            self.report.add_unused(self.ontology, &task.shortfalls);
        }
        task
    }

    /// The same, for a task whose additions could cause shortfalls of their own.
    pub(crate) fn task_aside(&mut self, extra: &[Axiom], probes: &[Probe]) -> Task {
        let start = Instant::now();
        let task = Task::new(self.ontology.terms(), &[&self.ontology.owl.axioms, extra], probes, &self.options);
        self.report.add_time("normalize", task.normalize_time);
        self.report.add_time("index", start.elapsed().saturating_sub(task.normalize_time));
        task
    }

    pub(crate) fn saturate(&mut self, task: &Task, goals: &[Term]) -> Result<Entailments> {
        self.timed("saturate", |reasoner| task.saturate(goals, &reasoner.options))
    }

    /// Saturates and orders all classes of a task.
    pub(crate) fn classify_task(&mut self, task: Task) -> Result<Classified> {
        let entailments = self.saturate(&task, &task.form.classes)?;
        Ok(self.order(task, entailments))
    }

    fn order(&mut self, task: Task, entailments: Entailments) -> Classified {
        let hierarchy = self.timed("taxonomy", |reasoner| {
            let classes = by_iri(reasoner.ontology.terms(), &task.form.classes);
            Arc::new(Hierarchy::new(Kind::Class, classes.clone(), &classes, &entailments))
        });
        Classified { task, entailments, hierarchy, shortcut: None }
    }

    pub(crate) fn classified(&mut self) -> Result<&mut Classified> {
        let classified = match (self.classified.take(), self.checked.take()) {
            (Some(classified), _) => classified,
            (None, Some((task, entailments))) => self.order(task, entailments),
            (None, None) => {
                let task = self.task(&[], &[]);
                self.classify_task(task)?
            }
        };
        Ok(self.classified.insert(classified))
    }
}
