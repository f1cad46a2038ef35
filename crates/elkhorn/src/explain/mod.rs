//! Why an axiom follows. Nothing is recorded during classification: we cut a module, and shrink it.

mod modules;
mod pinpoint;
mod roots;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use elkhorn_owl::Prefixes;
use elkhorn_owl::text::parse_axiom;
use elkhorn_owl::write::Functional;

use crate::entailment::proves;
use crate::{Format, Ontology, Reasoner, Result};
pub(crate) use modules::Modules;
pub(crate) use roots::root_causes;

/// A justification: some of the ontology's axioms from which a conclusion follows, and of which none can be left out.
///
/// It displays as an indented chain of steps.
#[derive(Clone)]
pub struct Explanation<'o> {
    pub(crate) ontology: &'o Ontology,
    conclusion: Axiom,
    /// The depth of each step, and the position of its axiom.
    pub(crate) steps: Vec<(usize, usize)>,
}

/// One axiom of an [`Explanation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<'o> {
    /// How far to indent it: a step is about a name that the last step of lesser depth brought in.
    pub depth: usize,
    /// The axiom in functional syntax with full IRIs, without annotations.
    pub axiom: String,
    /// The axiom in Manchester syntax with labels.
    pub text: String,
    /// The file that it is in.
    pub file: &'o str,
}

impl<'o> Explanation<'o> {
    /// Writes it as text, Markdown or JSON; or, in an OWL format, its axioms as an ontology.
    pub fn write(&self, out: &mut (dyn std::io::Write + Send), format: Format) -> Result<()> {
        crate::output::write_explanations(
            self.ontology,
            &[(self.conclusion.clone(), vec![self.clone()])],
            0,
            out,
            format,
        )
    }

    /// The axioms, in an order for reading. A tautology has none.
    pub fn steps(&self) -> impl Iterator<Item = Step<'o>> {
        let owl = &self.ontology.owl;
        self.steps.iter().map(move |&(depth, position)| Step {
            depth,
            axiom: Functional::new(&owl.terms, &Prefixes::none())
                .axiom_text(&owl.axioms[position].without_annotations()),
            text: crate::output::plain_text(self.ontology, &owl.axioms[position]),
            file: owl.document_of(position).map_or("", |document| &document.name),
        })
    }
}

impl<'o> Reasoner<'o> {
    /// Up to `most` justifications of an axiom, the shortest first, or none if no proof is found. The axiom is given as
    /// to [`Reasoner::entails`].
    ///
    /// To explain an inconsistency, give `SubClassOf(owl:Thing owl:Nothing)`.
    pub fn explain(&mut self, axiom: &str, most: usize) -> Result<Vec<Explanation<'o>>> {
        self.run(|reasoner| reasoner.explain_axiom(&parse_axiom(axiom, reasoner.ontology.names())?, most))
    }

    /// The positions of the axioms that can bear on `seed`.
    fn module(&mut self, seed: &[Term]) -> Vec<usize> {
        let (terms, axioms) = (self.ontology.terms(), &self.ontology.owl.axioms);
        self.modules.get_or_insert_with(|| Modules::new(terms, axioms)).extract(terms, axioms, seed)
    }

    /// The module of `seed` as an ontology, with the labels of its entities.
    pub(crate) fn module_with_labels(&mut self, seed: &[Term]) -> Ontology {
        let (ontology, terms) = (self.ontology, self.ontology.terms());
        let mut axioms: Vec<Axiom> = self.module(seed).into_iter().map(|at| ontology.owl.axioms[at].clone()).collect();
        let mut subjects = foldhash::HashSet::default();
        axioms.iter().for_each(|axiom| {
            axiom.for_each_name(terms, |name, _| _ = subjects.insert(terms.as_kind(name, Kind::Iri)))
        });
        let labels = ontology.owl.all_labels().filter(|(subject, _)| subjects.contains(subject));
        axioms
            .extend(labels.map(|(subject, label)| Axiom::new(Op::AnnotationAssertion, &[Term::LABEL, subject, label])));
        ontology.derived(ontology.owl.terms.clone(), axioms)
    }

    pub(crate) fn explain_axiom(&mut self, conclusion: &Axiom, most: usize) -> Result<Vec<Explanation<'o>>> {
        self.timed("explain", |reasoner| {
            let (ontology, mut seed) = (reasoner.ontology, Vec::new());
            conclusion.for_each_name(ontology.terms(), |name, _| seed.push(name));
            let module = reasoner.module(&seed);
            // The cost of a run grows with its store, so the module gets a small one.
            let terms = Terms::default();
            let copies: Vec<Axiom> =
                module.iter().map(|&at| ontology.owl.axioms[at].copy_to(ontology.terms(), &terms)).collect();
            let (goal, mut options) = (conclusion.copy_to(ontology.terms(), &terms), reasoner.options.clone());
            options.control.progress = None;
            let suffices = |set: &[usize]| {
                proves(&terms, &set.iter().map(|&at| copies[at].clone()).collect::<Vec<_>>(), &goal, &options)
            };
            let explanation = |set: pinpoint::Set| {
                let steps = in_reading_order(ontology, conclusion, set.into_iter().map(|at| module[at]).collect());
                Explanation { ontology, conclusion: conclusion.without_annotations(), steps }
            };
            Ok(pinpoint::justifications(module.len(), most, suffices)?.into_iter().map(explanation).collect())
        })
    }
}

/// The entities of some terms, as they are written.
fn entities(terms: &Terms, op: Op, operands: &[Term], found: &mut Vec<Term>) {
    for operand in terms.in_order(op, operands) {
        match terms.view(operand) {
            elkhorn_model::View::Compound(op, operands) => entities(terms, op, operands, found),
            elkhorn_model::View::Name(kind, _) if kind != Kind::Number && operand > Term::NOTHING => {
                found.push(operand)
            }
            _ => {}
        }
    }
}

/// Starts from the conclusion's subject, and puts each axiom under the one that brought in the name it is about.
fn in_reading_order(ontology: &Ontology, conclusion: &Axiom, positions: Vec<usize>) -> Vec<(usize, usize)> {
    let terms = ontology.terms();
    let names = |axiom: &Axiom| {
        let mut names = Vec::new();
        let is_assertion = axiom.op >= Op::ClassAssertion && axiom.op != Op::DLSafeRule;
        names.extend(is_assertion.then(|| axiom.operands()[1]));
        entities(terms, axiom.op, axiom.operands(), &mut names);
        names
    };
    let mut left: Vec<(usize, Vec<Term>)> =
        positions.into_iter().map(|at| (at, names(&ontology.owl.axioms[at]))).collect();
    let mut todo: Vec<(usize, Term)> = names(conclusion).into_iter().take(1).map(|name| (0, name)).collect();
    let (mut steps, mut known) = (Vec::new(), Vec::<Term>::new());
    while !left.is_empty() {
        // When a chain ends, the next starts at the axiom with the fewest names that are new.
        let newness = |names: &[Term]| names.iter().filter(|name| !known.contains(name)).count();
        let (depth, next) = match todo.last() {
            Some(&(depth, name)) => (depth, left.iter().position(|(_, names)| names.first() == Some(&name))),
            None => (0, (0..left.len()).min_by_key(|&at| newness(&left[at].1))),
        };
        let Some(next) = next else {
            todo.pop();
            continue;
        };
        let (position, names) = left.remove(next);
        steps.push((depth, position));
        todo.extend(names.iter().skip(1).rev().filter(|name| !known.contains(name)).map(|&name| (depth + 1, name)));
        known.extend(names);
    }
    steps
}
