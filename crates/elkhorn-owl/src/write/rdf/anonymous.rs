//! The anonymous individuals of a document. In RDF/XML each is described where it is first met.

use elkhorn_model::{Axiom, Kind, Op, Term};
use foldhash::{HashMap, HashSet};

use crate::write::contents::Contents;

#[derive(Default)]
pub struct Anonymous<'a> {
    /// The axioms about each that are still to be written, in order.
    pub unwritten: HashMap<Term, Vec<&'a Axiom>>,
    /// The numbers of those that were met.
    pub numbers: HashMap<Term, u32>,
    /// Those that are mentioned other than as the subject of an axiom.
    pub mentioned: HashSet<Term>,
    mentions: HashMap<Term, usize>,
}

impl<'a> Anonymous<'a> {
    /// Each axiom comes with the anonymous individual that it is about, if there is one.
    pub fn new(contents: &Contents, axioms: impl Iterator<Item = (&'a Axiom, Option<Term>)>) -> Anonymous<'a> {
        let mut anonymous = Anonymous::default();
        anonymous.note(contents, &contents.header.annotations, &mut None, 1);
        for (axiom, subject) in axioms {
            let mut unseen = subject;
            // The OWL API counts no subject of these, and the values of annotations twice.
            let uncounted =
                matches!(axiom.op, Op::ClassAssertion | Op::DataPropertyAssertion | Op::AnnotationAssertion);
            for (at, &operand) in axiom.operands().iter().enumerate() {
                anonymous.note(contents, &[operand], &mut unseen, usize::from(!(uncounted && at == 1)));
            }
            anonymous.note(contents, axiom.annotations(contents.terms), &mut unseen, 2);
            if let Some(subject) = subject {
                anonymous.unwritten.entry(subject).or_default().push(axiom);
            }
        }
        anonymous
    }

    /// The first occurrence of `subject` takes it.
    fn note(&mut self, contents: &Contents, parts: &[Term], subject: &mut Option<Term>, weight: usize) {
        for &part in parts {
            contents.terms.for_each_name(part, &mut |name, kind| {
                if kind == Kind::Anonymous {
                    *self.mentions.entry(name).or_default() += weight;
                    self.mentioned.extend(subject.take_if(|subject| *subject == name).is_none().then_some(name));
                }
            });
        }
    }

    /// Those that were never met hang on a cycle, which cannot be nested.
    pub fn give_ids_to_the_unwritten(&mut self) {
        self.mentions.extend(self.unwritten.keys().map(|&individual| (individual, 2)));
    }

    pub fn needs_id(&self, individual: Term) -> bool {
        self.mentions.get(&individual).is_some_and(|&count| count > 1)
    }
}
