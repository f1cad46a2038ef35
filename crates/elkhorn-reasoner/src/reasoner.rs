//! The one entry to all tasks.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use elkhorn_kb::{
    Answer, Asker, Canceller, Check, ClassRelations, Comparison, Diff, Error, Explanations, Inferences, KnowledgeBase,
    Matches, Model, NormalForm, Options, Realization, Relating, Relation, Report, Result, Subject, Taxonomy, Verdicts,
    Wanted, relation,
};
use elkhorn_model::Kind;
use elkhorn_owl::text::{parse_axiom, parse_class};

use crate::ontology::Ontology;
use crate::reported::Reported;

/// Answers questions about an ontology. It does no work until asked, and keeps what it works out for later questions.
///
/// Any number of threads can ask at once. A clone shares all that was worked out, and can be edited on its own.
///
/// A text is in Manchester or functional syntax. A name in it is a full IRI, a prefixed name, an OBO id, a unique local name
/// or a label in single quotes.
///
/// A question fails with [`Error::Input`] if its text is malformed or has a name that cannot be found, with
/// [`Error::Inconsistent`] if it has no answer on an inconsistent ontology, and if it is cancelled or meets the deadline.
#[derive(Clone)]
pub struct Reasoner {
    ontology: Ontology,
    knowledge: Arc<KnowledgeBase>,
    options: Options,
    canceller: Canceller,
}

impl fmt::Debug for Reasoner {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Reasoner").field("options", &self.options).finish_non_exhaustive()
    }
}

impl Reasoner {
    /// A reasoner for all of OWL 2 DL that uses all cores. It keeps a clone of the ontology, which is cheap.
    pub fn new(ontology: &Ontology) -> Reasoner {
        Reasoner::with_options(ontology, Options::new())
    }

    /// A reasoner with other options.
    pub fn with_options(ontology: &Ontology, mut options: Options) -> Reasoner {
        let knowledge = Arc::new(KnowledgeBase::new(&ontology.0));
        Reasoner { ontology: ontology.clone(), knowledge, canceller: options.own_canceller(), options }
    }

    /// The ontology as it is now.
    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    /// The ontology, to add and remove axioms. The next question follows the edits, and redoes only what they can change.
    pub fn edit(&mut self) -> &mut Ontology {
        &mut self.ontology
    }

    /// A handle that stops a task from another thread.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// Lets this handle stop the tasks from now on, in place of the earlier one.
    pub fn set_canceller(&mut self, canceller: &Canceller) {
        self.options = self.options.clone().canceller(canceller);
        self.canceller = canceller.clone();
    }

    /// Sets or lifts the time from which tasks fail with [`Error::TimedOut`].
    pub fn set_deadline(&mut self, deadline: Option<Instant>) {
        self.options.control.deadline = deadline;
    }

    /// Runs a task on this reasoner's threads.
    pub(crate) fn run<T: Send>(&self, task: impl FnOnce(&Asker) -> Result<T> + Send) -> Result<Reported<T>> {
        let reported = |asker: &Asker| Ok(Reported { value: task(asker)?, report: asker.report()? });
        self.finish(self.knowledge.ask(&self.ontology.0, &self.options, reported))
    }

    /// For a task whose result others will reason with. Their reasoner may lack what a search finds.
    pub(crate) fn rewrite<T: Send>(&self, task: impl FnOnce(&Asker) -> Result<T> + Send) -> Result<Reported<T>> {
        let options = self.options.for_rewriting();
        if options.logic == self.options.logic {
            self.run(task)
        } else {
            Reasoner::with_options(&self.ontology, options).run(task)
        }
    }

    /// A cancellation stops one task.
    fn finish<T>(&self, result: Result<T>) -> Result<T> {
        if matches!(result, Err(Error::Cancelled)) {
            self.canceller.reset();
        }
        result
    }

    /// What the class hierarchy leaves open, and the times of the tasks so far. It cannot be stopped.
    pub fn report(&self) -> Report {
        let mut unstoppable = self.clone();
        unstoppable.set_canceller(&Canceller::new());
        unstoppable.set_deadline(None);
        let of_hierarchy = unstoppable.run(|asker| asker.note_doubt_about_classes());
        let mut report = of_hierarchy.expect("only the Horn logic has a limit, and its index meets none").report;
        self.phases().for_each(|(phase, time)| report.add_time(phase, time));
        report
    }

    /// The time of each phase so far.
    pub fn phases(&self) -> impl Iterator<Item = (&'static str, Duration)> {
        self.knowledge.phases(&self.ontology.0).into_iter()
    }

    /// Whether the ontology has a model.
    pub fn is_consistent(&self) -> Result<Reported<Answer>> {
        self.run(|asker| asker.consistency())
    }

    /// The class hierarchy. In that of an inconsistent ontology, all classes are unsatisfiable.
    pub fn classify(&self) -> Result<Reported<Taxonomy>> {
        self.run(|asker| asker.taxonomy())
    }

    /// The hierarchy of the object properties.
    pub fn classify_object_properties(&self) -> Result<Reported<Taxonomy>> {
        self.run(|asker| asker.properties(Kind::ObjectProperty))
    }

    /// The hierarchy of the data properties.
    pub fn classify_data_properties(&self) -> Result<Reported<Taxonomy>> {
        self.run(|asker| asker.properties(Kind::DataProperty))
    }

    /// Finds whether the ontology is consistent, and its unsatisfiable classes and properties.
    pub fn check(&self) -> Result<Reported<Check>> {
        self.run(|asker| asker.coherence())
    }

    /// Classifies the ontology, and places its individuals in the hierarchy.
    pub fn realize(&self) -> Result<Reported<Realization>> {
        self.run(|asker| asker.realization())
    }

    /// All property assertions that hold for named individuals, sorted, but for those of the top properties.
    pub fn relations(&self) -> Result<Reported<Vec<Relation>>> {
        self.run(|asker| Ok(asker.assertions()?.iter().map(|axiom| relation(asker.terms(), axiom).owned()).collect()))
    }

    /// What each class is related to, by some properties or all.
    pub fn class_relations(&self, wanted: &Relating) -> Result<Reported<ClassRelations>> {
        self.run(|asker| asker.class_relations(wanted))
    }

    /// The results of several tasks as one, to write or to hand to horned-owl.
    pub fn inferences(&self, wanted: &Wanted) -> Result<Reported<Inferences>> {
        self.run(|asker| asker.inferences(wanted))
    }

    /// Whether an axiom follows.
    pub fn entails(&self, axiom: &str) -> Result<Reported<Answer>> {
        // So few words cannot nest deeply enough to need the stack of the pool's threads.
        const FEW_WORDS: usize = 120;
        let is_short = axiom.split(|c: char| c.is_whitespace() || "(<'".contains(c)).nth(FEW_WORDS).is_none();
        if let Some(asker) = self.knowledge.classified(&self.ontology.0, &self.options).filter(|_| is_short)
            && let Some(answer) = self.finish(asker.answer_at_once(&parse_axiom(axiom, asker.ontology.names())?))?
        {
            return Ok(Reported { value: answer, report: asker.report()? });
        }
        self.run(|asker| asker.entails(&parse_axiom(axiom, asker.ontology.names())?))
    }

    /// Whether all logical axioms of another ontology follow, and which do not.
    pub fn entails_all(&self, conclusions: &Ontology) -> Result<Reported<Verdicts>> {
        self.run(|asker| asker.verdicts(&conclusions.0))
    }

    /// Places a class expression in the hierarchy.
    pub fn query(&self, class: &str) -> Result<Reported<Matches>> {
        self.run(|asker| asker.query(parse_class(class, asker.ontology.names(), asker.options.unknown)?))
    }

    /// Up to `most` justifications of an axiom, the shortest first, or of each conclusion of another [`Subject`].
    pub fn explain(&self, subject: impl Into<Subject>, most: usize) -> Result<Reported<Explanations>> {
        let subject = subject.into();
        self.run(|asker| asker.explain_subject(&subject, most))
    }

    /// The axioms that can bear on the unsatisfiable classes, with labels, as a small ontology to debug.
    pub fn unsatisfiable_module(&self) -> Result<Reported<Ontology>> {
        self.run(|asker| Ok(Ontology(asker.ontology.module_with_labels(&asker.findings()?.classes))))
    }

    /// What `new` entails and this one does not, the reverse, and the edited axioms that cause it.
    pub fn diff(&self, new: &Reasoner, comparison: &Comparison) -> Result<Reported<Diff>> {
        let before = self.run(|asker| asker.for_comparison(comparison))?;
        // Nothing else is needed, and the next saturation can have the memory of this one, unless others use it.
        if Arc::strong_count(&self.knowledge) == 1 {
            self.knowledge.forget();
        }
        let mut diff = new.run(|asker| asker.compare(before.value, comparison))?;
        diff.report.merge(&before.report);
        Ok(diff)
    }

    /// Builds the canonical model, in EL unless a logic was named.
    pub fn model(&self) -> Result<Reported<Model>> {
        self.rewrite(|asker| asker.model())
    }

    /// Rewrites the logical axioms, imports included, in EL unless a logic was named. Those that the logic cannot use in full
    /// are kept as they are. [`NormalForm::Eli`] fails on an ontology outside its logic.
    pub fn normalize(&self, form: NormalForm) -> Result<Reported<Ontology>> {
        self.rewrite(|asker| asker.normalize(form).map(Ontology))
    }
}
