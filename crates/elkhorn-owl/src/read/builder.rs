//! Makes the terms of a chunk for a parser.

use elkhorn_model::{Axiom, Draft, Kind, Op, Term, Terms};

/// What follows the text of a literal.
pub(crate) enum Tag<'t> {
    Datatype(Term),
    /// It may be empty.
    Language(&'t str),
}

pub(crate) struct Builder<'a> {
    pub terms: &'a Terms,
    /// While set, nothing is stored and every term is `owl:Thing`: for annotations that are checked but not kept.
    pub is_skipping: bool,
    /// While there is one, the operands of logical axioms get provisional ids from it.
    draft: Option<Draft>,
    iri: String,
}

impl<'a> Builder<'a> {
    /// Gives each term its final id at once.
    pub fn new(terms: &'a Terms) -> Builder<'a> {
        Builder { terms, is_skipping: false, draft: None, iri: String::new() }
    }

    /// Interns the terms together in [`Builder::finish`], which is faster. Until then they cannot be looked into.
    pub fn in_bulk(terms: &'a Terms) -> Builder<'a> {
        Builder { draft: Some(Draft::default()), ..Builder::new(terms) }
    }

    pub fn finish(self, axioms: &mut [Axiom]) {
        if let Some(draft) = self.draft {
            let interned = draft.intern(self.terms);
            axioms.iter_mut().for_each(|axiom| axiom.finish(&interned));
        }
    }

    /// The IRI comes as a namespace and a local part.
    #[inline]
    pub fn name(&mut self, kind: Kind, iri: [&str; 2]) -> Term {
        match &mut self.draft {
            _ if self.is_skipping => Term::THING,
            // Literals and annotations are interned at once, so they need the final ids of their parts.
            Some(draft) if !matches!(kind, Kind::Datatype | Kind::AnnotationProperty | Kind::Iri) => {
                draft.name(kind, iri)
            }
            _ => {
                self.iri.clear();
                self.iri.extend(iri);
                self.terms.name(kind, &self.iri)
            }
        }
    }

    #[inline]
    pub fn compound(&mut self, op: Op, operands: &[Term]) -> Term {
        match &mut self.draft {
            _ if self.is_skipping => Term::THING,
            Some(draft) if op != Op::Annotation => draft.compound(op, operands),
            _ => self.terms.compound(op, operands),
        }
    }

    pub fn literal(&self, text: &str, tag: Tag) -> Term {
        match tag {
            _ if self.is_skipping => Term::THING,
            Tag::Datatype(datatype) => self.terms.literal(text, datatype),
            Tag::Language("") => self.terms.string(text),
            Tag::Language(language) => self.terms.tagged(text, language),
        }
    }
}
