//! The one entry to all tasks.

use std::fmt;
use std::sync::Arc;
use std::time::Instant;

use elkhorn_kb::{
    Answer, Asker, Canceller, Check, Comparison, Error, KnowledgeBase, Matches, NormalForm, Options, Relation, Report,
    Result, Subject, Verdicts, Wanted, relation,
};
use elkhorn_model::Kind;
use elkhorn_owl::text::{parse_axiom, parse_class};

use crate::diff::Diff;
use crate::explanation::{Explanation, Explanations};
use crate::hierarchy::{Inferences, Realization, Taxonomy};
use crate::model::Model;
use crate::ontology::Ontology;

/// Answers questions about one ontology. It does no work until asked, and keeps what it works out for later questions.
///
/// [`OwnedReasoner`](crate::OwnedReasoner) owns its ontology instead, can edit it, and serves many threads at once.
pub struct Reasoner<'o> {
    ontology: &'o Ontology,
    knowledge: Arc<KnowledgeBase>,
    options: Options,
    canceller: Canceller,
    /// What [`Reasoner::report`] lends out.
    report: Report,
}

impl fmt::Debug for Reasoner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Reasoner").field("options", &self.options).finish_non_exhaustive()
    }
}

impl<'o> Reasoner<'o> {
    /// A reasoner for OWL 2 EL that uses all cores.
    pub fn new(ontology: &'o Ontology) -> Reasoner<'o> {
        Reasoner::with_options(ontology, Options::new())
    }

    /// A reasoner with other options.
    pub fn with_options(ontology: &'o Ontology, options: Options) -> Reasoner<'o> {
        Reasoner::sharing(ontology, Arc::new(KnowledgeBase::new(&ontology.0)), options)
    }

    pub(crate) fn sharing(ontology: &'o Ontology, knowledge: Arc<KnowledgeBase>, mut options: Options) -> Reasoner<'o> {
        Reasoner { ontology, knowledge, canceller: options.own_canceller(), options, report: Report::default() }
    }

    /// The ontology that it reasons about.
    pub fn ontology(&self) -> &'o Ontology {
        self.ontology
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
    pub(crate) fn run<T: Send>(&self, task: impl FnOnce(&Asker<'o>) -> Result<T> + Send) -> Result<T> {
        self.finish(self.knowledge.ask(&self.ontology.0, &self.options, task))
    }

    /// A cancellation stops one task.
    fn finish<T>(&self, result: Result<T>) -> Result<T> {
        if matches!(result, Err(Error::Cancelled)) {
            self.canceller.reset();
        }
        result
    }

    /// The axioms that were not used in full, and the times of the tasks so far.
    pub fn report(&mut self) -> &Report {
        self.report = self.knowledge.report(&self.ontology.0, &self.options);
        &self.report
    }

    /// The time of each phase so far. Unlike [`Reasoner::report`], this never has to look at the axioms.
    pub fn phases(&self) -> impl Iterator<Item = (&'static str, std::time::Duration)> {
        self.knowledge.phases(&self.ontology.0).into_iter()
    }

    /// Whether the ontology has a model. This saturates only the individuals and what they depend on.
    ///
    /// # Errors
    /// If the task is cancelled or meets a limit.
    pub fn is_consistent(&mut self) -> Result<bool> {
        self.run(Asker::is_consistent)
    }

    /// The class hierarchy. In that of an inconsistent ontology, all classes are unsatisfiable.
    ///
    /// # Errors
    /// If the task is cancelled or meets a limit.
    pub fn classify(&mut self) -> Result<Taxonomy<'o>> {
        self.run(Asker::taxonomy).map(Taxonomy)
    }

    /// The hierarchy of the object properties.
    ///
    /// # Errors
    /// If the task is cancelled or meets a limit.
    pub fn classify_object_properties(&mut self) -> Result<Taxonomy<'o>> {
        self.run(|asker| asker.properties(Kind::ObjectProperty)).map(Taxonomy)
    }

    /// The hierarchy of the data properties.
    ///
    /// # Errors
    /// If the task is cancelled or meets a limit.
    pub fn classify_data_properties(&mut self) -> Result<Taxonomy<'o>> {
        self.run(|asker| asker.properties(Kind::DataProperty)).map(Taxonomy)
    }

    /// Finds whether the ontology is consistent, and its unsatisfiable classes and properties.
    ///
    /// # Errors
    /// If the task is cancelled or meets a limit.
    pub fn check(&mut self) -> Result<Check<'o>> {
        self.run(|asker| Ok(asker.findings()?.with_iris(asker.terms())))
    }

    /// Classifies the ontology, and places its individuals in the hierarchy.
    ///
    /// # Errors
    /// If the task is cancelled or meets a limit.
    pub fn realize(&mut self) -> Result<Realization<'o>> {
        self.run(Asker::realization).map(Realization::of)
    }

    /// All property assertions that hold for named individuals, sorted, but for those of the top properties.
    ///
    /// # Errors
    /// If the ontology is inconsistent, or the task is stopped.
    pub fn relations(&mut self) -> Result<Vec<Relation<'o>>> {
        self.run(|asker| Ok(asker.assertions()?.iter().map(|assertion| relation(asker.terms(), assertion)).collect()))
    }

    /// The results of several tasks as one, to write or to hand to horned-owl.
    ///
    /// # Errors
    /// If the root cannot be found, or the task is stopped.
    pub fn inferences(&mut self, wanted: &Wanted) -> Result<Inferences<'o>> {
        self.run(|asker| asker.inferences(wanted)).map(Inferences::of)
    }

    /// Whether an axiom in functional or Manchester syntax follows. Only what it depends on is saturated.
    ///
    /// A name is a full IRI, a prefixed name, an OBO id, a unique local name or a label in single quotes.
    ///
    /// # Errors
    /// If the text is malformed or has a name that cannot be found, or the task is stopped.
    pub fn entails(&mut self, axiom: &str) -> Result<Answer> {
        Ok(self.decide(axiom)?.answer)
    }

    /// Whether all logical axioms of another ontology follow.
    ///
    /// # Errors
    /// If the task is cancelled or meets a limit.
    pub fn entails_all(&mut self, conclusions: &Ontology) -> Result<Answer> {
        Ok(self.decide_all(conclusions)?.answer)
    }

    /// [`Reasoner::entails`], with the details.
    ///
    /// # Errors
    /// If the text is malformed or has a name that cannot be found, or the task is stopped.
    pub fn decide(&mut self, axiom: &str) -> Result<Verdicts> {
        // So few words cannot nest deeply enough to need the stack of the pool's threads.
        const FEW_WORDS: usize = 120;
        let is_short = axiom.split(|c: char| c.is_whitespace() || "(<'".contains(c)).nth(FEW_WORDS).is_none();
        if let Some(asker) = self.knowledge.classified(&self.ontology.0, &self.options).filter(|_| is_short)
            && let Some(verdicts) = self.finish(asker.verdict_at_once(&parse_axiom(axiom, asker.ontology.names())?))?
        {
            return Ok(verdicts);
        }
        self.run(|asker| asker.verdicts(&[parse_axiom(axiom, asker.ontology.names())?]))
    }

    /// [`Reasoner::entails_all`], with the axioms that do not follow.
    ///
    /// # Errors
    /// If the task is cancelled or meets a limit.
    pub fn decide_all(&mut self, conclusions: &Ontology) -> Result<Verdicts> {
        self.run(|asker| asker.verdicts_on_ontology(&conclusions.0))
    }

    /// Places a class expression, in Manchester or functional syntax, in the hierarchy.
    ///
    /// The first query classifies the ontology. Later ones reuse that saturation if they are made of classes,
    /// intersections and existentials, and if the ontology needs only the local rules of EL.
    ///
    /// # Errors
    /// If the text is malformed or has an unknown name, the ontology is inconsistent, or the task is stopped.
    pub fn query(&mut self, class: &str) -> Result<Matches<'o>> {
        self.run(|asker| asker.query(parse_class(class, asker.ontology.names(), asker.options.unknown)?))
    }

    /// Up to `most` justifications of an axiom, the shortest first, or none if no proof is found. The axiom is given as
    /// to [`Reasoner::entails`].
    ///
    /// To explain an inconsistency, give `SubClassOf(owl:Thing owl:Nothing)`.
    ///
    /// # Errors
    /// If the text is malformed or has a name that cannot be found, or the task is stopped.
    pub fn explain(&mut self, axiom: &str, most: usize) -> Result<Vec<Explanation<'o>>> {
        let found = self.run(|asker| asker.explain(&parse_axiom(axiom, asker.ontology.names())?, most))?;
        Ok(found.into_iter().map(Explanation).collect())
    }

    /// Up to `most` justifications of each conclusion of a subject, such as the unsatisfiable classes.
    ///
    /// # Errors
    /// If the text is malformed or has a name that cannot be found, or the task is stopped.
    pub fn explain_subject(&mut self, subject: &Subject, most: usize) -> Result<Explanations<'o>> {
        self.run(|asker| asker.explain_subject(subject, most)).map(Explanations::of)
    }

    /// The axioms that can bear on the unsatisfiable classes, with labels, as a small ontology to debug.
    ///
    /// # Errors
    /// If the task is cancelled or meets a limit.
    pub fn unsatisfiable_module(&mut self) -> Result<Ontology> {
        self.run(|asker| Ok(Ontology(asker.ontology.module_with_labels(&asker.findings()?.classes))))
    }

    /// What `new` entails and this one does not, the reverse, and the edited axioms that cause it.
    ///
    /// # Errors
    /// If no class has a prefix of [`Comparison::only`], or the task is stopped.
    pub fn diff(&mut self, new: &mut Reasoner<'o>, comparison: &Comparison) -> Result<Diff<'o>> {
        let before = self.run(|asker| asker.for_comparison(comparison))?;
        // Nothing else is needed, and the next saturation can have the memory of this one, unless others use it.
        if Arc::strong_count(&self.knowledge) == 1 {
            self.knowledge.forget();
        }
        new.run(|asker| asker.compare(before, comparison)).map(Diff::of)
    }

    /// Builds the canonical model.
    ///
    /// # Errors
    /// If the ontology is inconsistent, or the task is stopped.
    pub fn model(&mut self) -> Result<Model<'o>> {
        self.run(Asker::model).map(Model)
    }

    /// Rewrites the logical axioms, imports included. Those that the logic cannot use in full are kept as they are.
    ///
    /// # Errors
    /// If the ontology is outside the logic that `form` needs, or the task is stopped.
    pub fn normalize(&mut self, form: NormalForm) -> Result<Ontology> {
        self.run(|asker| asker.normalize(form)).map(Ontology)
    }
}
