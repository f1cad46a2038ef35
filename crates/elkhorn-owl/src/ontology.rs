use std::ops::Range;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};
use foldhash::HashMap;

use crate::{Language, Prefixes};

/// What a document says about itself.
#[derive(Clone, Debug, Default)]
pub struct Header {
    pub iri: Option<String>,
    pub version: Option<String>,
    pub imports: Vec<String>,
    pub annotations: Vec<Term>,
    pub prefixes: Prefixes,
    /// The ids by which an OBO file knows its relations, with their IRIs.
    pub shorthands: Vec<(String, String)>,
    /// The classes and restrictions that `relax` has joined. In ROBOT's RDF such a restriction is the very node of the
    /// definition, and so the blank nodes after it have other numbers.
    pub relaxed: Vec<[Term; 2]>,
}

/// Something in the input that did not become an axiom.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unread {
    pub kind: &'static str,
    pub reason: &'static str,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Document {
    /// The file, as the user would name it.
    pub name: String,
    pub header: Header,
    /// Its part of [`Ontology::axioms`].
    pub axioms: Range<usize>,
    pub unread: Vec<Unread>,
    /// Whether the user named it, as opposed to an import.
    pub is_input: bool,
    /// The names of the documents that its imports were found in.
    pub imported: Vec<String>,
}

impl Document {
    /// What an ontology without inputs has, for axioms to be added to.
    pub fn empty() -> Document {
        Document {
            name: "the edits".into(),
            header: Header::default(),
            axioms: 0..0,
            unread: Vec::new(),
            is_input: true,
            imported: Vec::new(),
        }
    }
}

/// Documents with their imports. The inputs come first.
#[derive(Clone, Default)]
pub struct Ontology {
    pub terms: std::sync::Arc<Terms>,
    pub axioms: Vec<Axiom>,
    pub documents: Vec<Document>,
    pub warnings: Vec<String>,
}

/// The subject and the literal, if the axiom gives an `rdfs:label`.
pub fn label_in(axiom: &Axiom) -> Option<(Term, Term)> {
    match (axiom.op, axiom.operands()) {
        (Op::AnnotationAssertion, &[Term::LABEL, subject, value]) => Some((subject, value)),
        _ => None,
    }
}

impl Ontology {
    /// The document that the axiom at this position is from.
    pub fn document_of(&self, axiom: usize) -> Option<&Document> {
        self.documents.iter().find(|document| document.axioms.contains(&axiom))
    }

    /// The prefixes of all documents. Earlier documents win.
    pub fn prefixes(&self) -> Prefixes {
        let mut prefixes = Prefixes::default();
        let declared = self.documents.iter().rev().flat_map(|document| document.header.prefixes.iter());
        declared.for_each(|(name, namespace)| prefixes.insert(name, namespace));
        prefixes
    }

    /// Each `rdfs:label`, as the subject and the literal.
    pub fn all_labels(&self) -> impl Iterator<Item = (Term, Term)> {
        self.axioms.iter().filter_map(label_in)
    }

    /// One label for each IRI: of those that fit the language best, the first in the alphabet.
    pub fn labels(&self, language: &Language) -> HashMap<Term, Term> {
        let rank = |label: Term| match self.terms.view(label) {
            View::Literal(text, tag) => {
                let tag = (self.terms.kind(tag) == Some(Kind::Language)).then(|| self.terms.text(tag));
                language.rank(tag).map(|rank| (rank, text))
            }
            _ => language.rank(None).map(|_| (u8::MAX, self.terms.text(label))),
        };
        let mut candidates: Vec<(Term, Term)> = self.all_labels().collect();
        if *language != Language::Any {
            candidates.retain(|&(_, label)| rank(label).is_some());
        }
        let mut labels = HashMap::with_capacity_and_hasher(candidates.len(), Default::default());
        for (subject, label) in candidates {
            let improve = |best: &mut Term| *best = std::cmp::min_by_key(*best, label, |&label| rank(label));
            labels.entry(subject).and_modify(improve).or_insert(label);
        }
        labels
    }
}
