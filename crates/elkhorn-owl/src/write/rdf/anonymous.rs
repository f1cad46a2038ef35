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
    /// Those that an axiom about something else mentions.
    pub mentioned: HashSet<Term>,
    mentions: HashMap<Term, usize>,
}

impl<'a> Anonymous<'a> {
    /// Each axiom comes with the anonymous individual that it is about, if there is one.
    pub fn new(contents: &Contents, axioms: impl Iterator<Item = (&'a Axiom, Option<Term>)>) -> Anonymous<'a> {
        let mut anonymous = Anonymous::default();
        anonymous.note(contents, &contents.header.annotations, None, 1);
        for (axiom, subject) in axioms {
            // The OWL API counts no subject of these, and the values of annotations twice.
            let uncounted =
                matches!(axiom.op, Op::ClassAssertion | Op::DataPropertyAssertion | Op::AnnotationAssertion);
            for (at, &operand) in axiom.operands().iter().enumerate() {
                anonymous.note(contents, &[operand], subject, usize::from(!(uncounted && at == 1)));
            }
            anonymous.note(contents, axiom.annotations(contents.terms), subject, 2);
            if let Some(subject) = subject {
                anonymous.unwritten.entry(subject).or_default().push(axiom);
            }
        }
        anonymous
    }

    fn note(&mut self, contents: &Contents, parts: &[Term], subject: Option<Term>, weight: usize) {
        for &part in parts {
            contents.terms.for_each_name(part, &mut |name, kind| {
                if kind == Kind::Anonymous {
                    *self.mentions.entry(name).or_default() += weight;
                    self.mentioned.extend((Some(name) != subject).then_some(name));
                }
            });
        }
    }

    pub fn needs_id(&self, individual: Term) -> bool {
        self.mentions.get(&individual).is_some_and(|&count| count > 1)
    }
}
