//! The one entry to all tasks. It keeps what they can reuse.

use std::time::Instant;

use elkhorn_model::{Axiom, Kind, Term};
use elkhorn_owl::horned::ToTerms;
use elkhorn_owl::text::{parse_axiom, parse_class};
use horned_owl::model::{AnnotatedComponent, ClassExpression, ForIRI};

use crate::classify::{self, Check, Classifier, Inferences, Realization, Relation, Taxonomy, Wanted};
use crate::diff::{self, Comparison, Diff};
use crate::entail::{self, Answer, Verdicts};
use crate::error::{Error, Result};
use crate::explain::{Explainer, Explanation, Explanations, Subject};
use crate::model::{self, Model};
use crate::ontology::Ontology;
use crate::options::{Canceller, Options};
use crate::pool::in_pool;
use crate::query::{self, Matches, QueryIndex};
use crate::release::{self, Equivalences, Materialize, Reason, Reduce, Rejection};
use crate::report::Report;
use crate::rewrite::{self, NormalForm};
use crate::runner::Runner;

/// Answers questions about one ontology. It does no work until asked, and keeps its classification for later queries.
///
/// [`OwnedReasoner`](crate::OwnedReasoner) owns its ontology instead, and can edit it.
pub struct Reasoner<'o> {
    pub(crate) runner: Runner<'o>,
    pub(crate) kept: Kept,
    canceller: Canceller,
}

/// What tasks leave behind for later ones.
#[derive(Default)]
pub(crate) struct Kept {
    classifier: Classifier,
    queries: QueryIndex,
    explainer: Explainer,
}

impl<'o> Reasoner<'o> {
    /// A reasoner for OWL 2 EL that uses all cores.
    pub fn new(ontology: &'o Ontology) -> Reasoner<'o> {
        Reasoner::with_options(ontology, Options::new())
    }

    /// A reasoner with other options.
    pub fn with_options(ontology: &'o Ontology, mut options: Options) -> Reasoner<'o> {
        let canceller = options.own_canceller();
        Reasoner { runner: Runner::new(ontology, options), kept: Kept::default(), canceller }
    }

    /// The ontology that it reasons about.
    pub fn ontology(&self) -> &'o Ontology {
        self.runner.ontology
    }

    /// A handle that stops a task from another thread.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// Lets this handle stop the tasks from now on, in place of the earlier one.
    pub fn set_canceller(&mut self, canceller: &Canceller) {
        self.runner.options = self.runner.options.clone().canceller(canceller);
        self.canceller = canceller.clone();
    }

    /// Sets or lifts the time from which tasks fail with [`Error::TimedOut`].
    pub fn set_deadline(&mut self, deadline: Option<Instant>) {
        self.runner.options.control.deadline = deadline;
    }

    /// Runs a task on this reasoner's threads.
    fn run<T: Send>(&mut self, task: impl FnOnce(&mut Runner<'o>, &mut Kept) -> Result<T> + Send) -> Result<T> {
        let Reasoner { runner, kept, canceller } = self;
        let result = in_pool(runner.options.threads, || {
            runner.options.control.check()?;
            let result = task(runner, kept)?;
            runner.options.control.check()?;
            Ok(result)
        });
        if matches!(result, Err(Error::Cancelled)) {
            canceller.reset();
        }
        result
    }

    /// The axioms that were not used in full, and the times of the tasks so far.
    pub fn report(&mut self) -> &Report {
        let runner = &mut self.runner;
        if !runner.report.is_surveyed {
            in_pool(runner.options.threads, || drop(runner.task(&[], &[])));
        }
        &runner.report
    }

    /// The time of each phase so far. Unlike [`Reasoner::report`], this never has to look at the axioms.
    pub fn phases(&self) -> impl Iterator<Item = (&'static str, std::time::Duration)> {
        self.runner.report.times.iter().copied()
    }

    /// Whether the ontology has a model. This saturates only the individuals and what they depend on.
    pub fn is_consistent(&mut self) -> Result<bool> {
        self.run(|runner, kept| kept.classifier.is_consistent(runner))
    }

    /// The class hierarchy. In that of an inconsistent ontology, all classes are unsatisfiable.
    pub fn classify(&mut self) -> Result<Taxonomy<'o>> {
        self.run(|runner, kept| kept.classifier.taxonomy(runner))
    }

    /// The hierarchy of the object properties.
    pub fn classify_object_properties(&mut self) -> Result<Taxonomy<'o>> {
        self.run(|runner, _| classify::properties(runner, Kind::ObjectProperty))
    }

    /// The hierarchy of the data properties.
    pub fn classify_data_properties(&mut self) -> Result<Taxonomy<'o>> {
        self.run(|runner, _| classify::properties(runner, Kind::DataProperty))
    }

    /// Finds whether the ontology is consistent, and its unsatisfiable classes and properties.
    pub fn check(&mut self) -> Result<Check<'o>> {
        self.run(|runner, kept| Ok(kept.classifier.check(runner)?.with_iris(runner.terms())))
    }

    /// Classifies the ontology, and places its individuals in the hierarchy.
    pub fn realize(&mut self) -> Result<Realization<'o>> {
        self.run(|runner, kept| classify::realize(runner, &mut kept.classifier))
    }

    /// All property assertions that hold for named individuals, sorted, but for those of the top properties.
    pub fn relations(&mut self) -> Result<Vec<Relation<'o>>> {
        self.run(|runner, _| {
            let assertions = classify::assertions(runner)?;
            Ok(assertions.iter().map(|assertion| Relation::of(runner.terms(), assertion)).collect())
        })
    }

    /// The results of several tasks as one, to write or to hand to horned-owl.
    pub fn inferences(&mut self, wanted: &Wanted) -> Result<Inferences<'o>> {
        self.run(|runner, kept| classify::infer(runner, &mut kept.classifier, wanted))
    }

    /// Whether an axiom in functional or Manchester syntax follows. Only what it depends on is saturated.
    ///
    /// A name is a full IRI, a prefixed name, an OBO id, a unique local name or a label in single quotes.
    pub fn entails(&mut self, axiom: &str) -> Result<Answer> {
        Ok(self.decide(axiom)?.answer)
    }

    /// Whether all logical axioms of another ontology follow.
    pub fn entails_all(&mut self, conclusions: &Ontology) -> Result<Answer> {
        Ok(self.decide_all(conclusions)?.answer)
    }

    /// Whether one of horned-owl's axioms follows.
    pub fn entails_component<A: ForIRI>(&mut self, axiom: impl Into<AnnotatedComponent<A>>) -> Result<Answer> {
        let axiom = self.axiom_of(&axiom.into())?;
        self.run(|runner, _| Ok(entail::verdicts(runner, &[axiom])?.answer))
    }

    /// [`Reasoner::entails`], with the details.
    pub fn decide(&mut self, axiom: &str) -> Result<Verdicts> {
        self.run(|runner, _| entail::verdicts(runner, &[parse_axiom(axiom, runner.ontology.names())?]))
    }

    /// [`Reasoner::entails_all`], with the axioms that do not follow.
    pub fn decide_all(&mut self, conclusions: &Ontology) -> Result<Verdicts> {
        self.run(|runner, _| entail::verdicts_on_ontology(runner, conclusions))
    }

    /// Places a class expression, in Manchester or functional syntax, in the hierarchy.
    ///
    /// The first query classifies the ontology. Later ones reuse that saturation if they are made of classes,
    /// intersections and existentials, and if the ontology needs only the local rules of EL.
    pub fn query(&mut self, class: &str) -> Result<Matches<'o>> {
        let class = self.run(|runner, _| Ok(parse_class(class, runner.ontology.names())?))?;
        self.query_term(class)
    }

    /// [`Reasoner::query`] for one of horned-owl's class expressions, over the ontology's own names.
    pub fn query_expression<A: ForIRI>(&mut self, class: &ClassExpression<A>) -> Result<Matches<'o>> {
        let class = ToTerms::new(self.runner.terms()).class(class)?;
        if let Some(iri) = self.ontology().unknown_among(&[class]).first() {
            return Err(Error::input("the class", format!("the ontology does not mention <{iri}>")));
        }
        self.query_term(class)
    }

    fn query_term(&mut self, class: Term) -> Result<Matches<'o>> {
        self.run(|runner, kept| query::query(runner, &mut kept.classifier, &mut kept.queries, class))
    }

    /// Up to `most` justifications of an axiom, the shortest first, or none if no proof is found. The axiom is given as
    /// to [`Reasoner::entails`].
    ///
    /// To explain an inconsistency, give `SubClassOf(owl:Thing owl:Nothing)`.
    pub fn explain(&mut self, axiom: &str, most: usize) -> Result<Vec<Explanation<'o>>> {
        self.run(|runner, kept| kept.explainer.explain(runner, &parse_axiom(axiom, runner.ontology.names())?, most))
    }

    /// [`Reasoner::explain`] for one of horned-owl's axioms.
    pub fn explain_component<A: ForIRI>(
        &mut self,
        axiom: impl Into<AnnotatedComponent<A>>,
        most: usize,
    ) -> Result<Vec<Explanation<'o>>> {
        let axiom = self.axiom_of(&axiom.into())?;
        self.run(|runner, kept| kept.explainer.explain(runner, &axiom, most))
    }

    /// Up to `most` justifications of each conclusion of a subject, such as the unsatisfiable classes.
    pub fn explain_subject(&mut self, subject: &Subject, most: usize) -> Result<Explanations<'o>> {
        self.run(|runner, kept| kept.explainer.explain_subject(runner, &mut kept.classifier, subject, most))
    }

    /// What `new` entails and this one does not, the reverse, and the edited axioms that cause it.
    pub fn diff(&mut self, new: &mut Reasoner<'o>, comparison: &Comparison) -> Result<Diff<'o>> {
        let before = self.classify()?;
        // Only the taxonomy is needed, and the next saturation can have the memory of this one.
        self.kept = Kept::default();
        let taxonomies = [before, new.classify()?];
        new.run(|runner, _| diff::compare(&self.runner, runner, taxonomies, comparison))
    }

    /// Builds the canonical model.
    pub fn model(&mut self) -> Result<Model<'o>> {
        self.run(|runner, _| model::canonical_model(runner.ontology, &runner.options))
    }

    /// Rewrites the logical axioms, imports included. Those that the logic cannot use in full are kept as they are.
    pub fn normalize(&mut self, form: NormalForm) -> Result<Ontology> {
        self.run(|runner, _| rewrite::normalize(runner.ontology, runner.options.logic, form))
    }

    /// Why the ontology is not fit to release, if it is not: it is inconsistent, something in it is unsatisfiable, or
    /// it has equivalent classes that `allowed` forbids.
    pub fn validate(&mut self, allowed: Equivalences) -> Result<Option<Rejection<'o>>> {
        self.run(|runner, kept| release::validate(runner, &mut kept.classifier, allowed))
    }

    /// One justification of the first cause of a rejection.
    pub fn explain_rejection(&mut self, rejection: &Rejection) -> Result<Explanations<'o>> {
        let cause = rejection.first_cause(self.runner.terms());
        self.run(|runner, kept| kept.explainer.explain_each(runner, vec![cause], 1))
    }

    /// The axioms that can bear on the unsatisfiable classes, with labels, as a small ontology to debug.
    pub fn unsatisfiable_module(&mut self) -> Result<Ontology> {
        self.run(|runner, kept| {
            let classes = &kept.classifier.check(runner)?.classes;
            Ok(kept.explainer.module_with_labels(runner.ontology, classes))
        })
    }

    /// ROBOT's `reason`: the ontology with the inferred axioms. It fails with [`Error::Rejected`] where
    /// [`Reasoner::validate`] finds a reason.
    pub fn reason(&mut self, step: &Reason) -> Result<Ontology> {
        self.run(|runner, kept| step.run(runner, &mut kept.classifier))
    }

    /// ROBOT's `reduce`: the ontology without the subclass axioms that others imply.
    pub fn reduce(&mut self, step: &Reduce) -> Result<Ontology> {
        self.run(|runner, kept| step.run(runner, &mut kept.classifier))
    }

    /// ROBOT's `materialize`: the ontology with the direct existential superclasses of each class. It fails with
    /// [`Error::Rejected`] if something is unsatisfiable.
    pub fn materialize(&mut self, step: &Materialize) -> Result<Ontology> {
        self.run(|runner, kept| step.run(runner, &mut kept.classifier))
    }

    fn axiom_of<A: ForIRI>(&self, component: &AnnotatedComponent<A>) -> Result<Axiom> {
        Ok(ToTerms::new(self.runner.terms()).lone_axiom(component)?)
    }
}
