//! Where the OWL API puts each axiom in RDF/XML. The axioms of one place are mapped together, and make one block.

use elkhorn_model::{Axiom, Kind, Op, Term};

use super::vocabulary::all_disjoint;
use crate::write::contents::Contents;

/// In the order of the file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    AnnotationProperties,
    Datatypes,
    ObjectProperties,
    DataProperties,
    Classes,
    Individuals,
    Anonymous,
    /// Of IRIs that name no entity, or several.
    Annotations,
    General,
    Rules,
}

impl Section {
    fn of(kind: Option<Kind>) -> Section {
        match kind {
            Some(Kind::AnnotationProperty) => Section::AnnotationProperties,
            Some(Kind::Datatype) => Section::Datatypes,
            Some(Kind::ObjectProperty) => Section::ObjectProperties,
            Some(Kind::DataProperty) => Section::DataProperties,
            Some(Kind::Class) => Section::Classes,
            Some(Kind::NamedIndividual) => Section::Individuals,
            Some(Kind::Anonymous) => Section::Anonymous,
            Some(_) => Section::Annotations,
            None => Section::General,
        }
    }

    pub fn title(self) -> Option<&'static str> {
        Some(match self {
            Section::AnnotationProperties => "Annotation properties",
            Section::Datatypes => "Datatypes",
            Section::ObjectProperties => "Object Properties",
            Section::DataProperties => "Data properties",
            Section::Classes => "Classes",
            Section::Individuals => "Individuals",
            Section::Anonymous => return None,
            Section::Annotations => "Annotations",
            Section::General => "General axioms",
            Section::Rules => "Rules",
        })
    }
}

/// The section, and in it the subject with its rank. Those without a subject have `owl:Thing`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub section: Section,
    rank: u32,
    pub subject: Term,
}

impl Place {
    pub fn of(contents: &Contents, axiom: &Axiom) -> Place {
        let (terms, operands) = (contents.terms, axiom.operands());
        let without_subject = |section| Place { section, rank: 0, subject: Term::THING };
        let named = |role| terms.operands_of(role, Op::ObjectInverseOf).map_or(role, |named| named[0]);
        let mut subject = match axiom.op {
            Op::DLSafeRule => return without_subject(Section::Rules),
            op if all_disjoint(op, operands.len()).is_some() => return without_subject(Section::General),
            Op::SubObjectPropertyOf if terms.operands_of(operands[0], Op::ObjectPropertyChain).is_some() => {
                named(operands[1])
            }
            Op::ObjectPropertyAssertion if terms.kind(operands[0]).is_none() => operands[2],
            _ => named(contents.subject(axiom)),
        };
        if terms.kind(subject) == Some(Kind::Iri) {
            let mut entities = contents.entities_like(subject);
            subject = entities.next().filter(|_| entities.next().is_none()).unwrap_or(subject);
        }
        match Section::of(terms.kind(subject)) {
            Section::General => without_subject(Section::General),
            section => Place { section, rank: contents.order.rank(subject), subject },
        }
    }

    /// Each general axiom is a block of its own.
    pub fn shares_block_with(self, other: Place) -> bool {
        self == other && self.section != Section::General
    }
}
