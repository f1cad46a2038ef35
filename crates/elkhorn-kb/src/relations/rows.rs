//! The relations as rows, which are worked out for one subject at a time.

use elkhorn_engine::{Position, Scratch};
use elkhorn_model::{Kind, Term, ns};
use elkhorn_owl::text::Unknown;

use super::objects::Related;
use crate::classify::Relation;
use crate::error::{Error, Result};
use crate::iri_order::by_iri;
use crate::knowledge::Asker;
use crate::ontology::Ontology;

/// The options of `Reasoner::class_relations`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Relating {
    /// The object properties, named as in a query. `None` means all.
    pub properties: Option<Vec<String>>,
    /// Adds `rdfs:subClassOf` for each subsumption, that of a class under itself too.
    pub subclasses: bool,
    /// Adds the rows whose subject is an individual, and with `subclasses` its `rdf:type`s.
    pub individuals: bool,
    /// Keeps, for each subject and property, the most specific objects. For `rdfs:subClassOf` those are the equivalent
    /// classes and the direct parents.
    pub direct: bool,
    /// Does without the rules that make a class unsatisfiable, so that such a class keeps its rows.
    pub keep_unsatisfiable: bool,
}

/// The middle of a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Predicate {
    SubClassOf,
    Type,
    /// By its place among the properties.
    Property(usize),
}

/// The rows `C r D` with `C ⊑ ∃r.D`, sorted by subject. None has `owl:Thing` or an unsatisfiable class.
///
/// Rows are worked out as they are read, so there can be more than memory holds.
#[derive(Clone)]
pub struct ClassRelations {
    #[doc(hidden)]
    pub ontology: Ontology,
    #[doc(hidden)]
    pub related: Related,
    #[doc(hidden)]
    pub wanted: Relating,
    #[doc(hidden)]
    pub options: crate::Options,
    iris: [String; 2],
}

impl Asker<'_> {
    /// The object properties of these names, sorted. `None` means all.
    pub fn object_properties(&self, names: Option<&[String]>) -> Result<Vec<Term>> {
        let Some(names) = names else { return Ok(self.ontology.proper_properties(Kind::ObjectProperty)) };
        let resolve = |name: &String| self.ontology.names().resolve(&[Kind::ObjectProperty], name, Unknown::Refuse);
        let found = names.iter().map(resolve).collect::<Result<Vec<Term>, String>>();
        let mut properties = by_iri(self.terms(), &found.map_err(|cause| Error::input("the property", cause))?);
        properties.retain(|property| !property.is_built_in());
        properties.dedup();
        Ok(properties)
    }

    pub fn class_relations(&self, wanted: &Relating) -> Result<ClassRelations> {
        let properties = self.object_properties(wanted.properties.as_deref())?;
        let order = &self.hierarchy()?.order;
        let related = if wanted.keep_unsatisfiable && order.members(order.bottom).len() > 1 {
            self.with_unsatisfiable_classes(properties)?
        } else {
            self.related(properties)?
        };
        Ok(ClassRelations {
            ontology: self.ontology.clone(),
            related,
            wanted: wanted.clone(),
            options: self.options.clone(),
            iris: [[ns::RDFS, "subClassOf"].concat(), [ns::RDF, "type"].concat()],
        })
    }
}

impl ClassRelations {
    /// All rows. The property of a subsumption is `rdfs:subClassOf`, and that of a type `rdf:type`, each as a full IRI.
    pub fn rows(&self) -> impl Iterator<Item = Relation<&str>> {
        self.rows_of(0..self.subject_count())
    }

    /// The rows of some subjects, for a caller that reads in parts.
    pub fn rows_of(&self, subjects: std::ops::Range<usize>) -> impl Iterator<Item = Relation<&str>> {
        let (terms, related, mut scratch) = (self.ontology.terms(), &self.related, Scratch::default());
        (subjects.start..subjects.end.min(self.subject_count())).flat_map(move |subject| {
            let (iri, mut rows) = (terms.text(related.subject(subject)), Vec::new());
            self.about(subject, &mut scratch, |predicate, objects| {
                let objects = objects.iter().map(|&object| terms.text(related.hierarchy.entity(object)));
                rows.extend(objects.map(|object| Relation::between(iri, self.iri(predicate), object)));
            });
            rows
        })
    }

    /// The number of classes and individuals that could be subjects.
    pub fn subject_count(&self) -> usize {
        if self.wanted.individuals { self.related.subject_count() } else { self.related.hierarchy.entities.len() }
    }

    #[doc(hidden)]
    pub fn iri(&self, predicate: Predicate) -> &str {
        match predicate {
            Predicate::SubClassOf => &self.iris[0],
            Predicate::Type => &self.iris[1],
            Predicate::Property(at) => self.ontology.terms().text(self.related.properties[at]),
        }
    }

    /// Visits each predicate that a subject has objects for, with the positions of those, sorted.
    #[doc(hidden)]
    pub fn about(&self, subject: usize, scratch: &mut Scratch, mut visit: impl FnMut(Predicate, &[Position])) {
        let Related { hierarchy, types, properties, .. } = &self.related;
        let (order, direct) = (&hierarchy.order, self.wanted.direct);
        let individual = subject.checked_sub(hierarchy.entities.len());
        let class = Position::at(subject);
        if individual.is_none() && (class == order.top || order.node(class) == order.bottom) {
            return;
        }
        let mut visit_members = |predicate, nodes: Vec<Position>| {
            let mut classes: Vec<Position> = nodes.iter().flat_map(|&node| order.members(node)).copied().collect();
            let is_trivial = |object| direct && predicate == Predicate::SubClassOf && object == class;
            classes.retain(|&object| object != order.top && !is_trivial(object));
            classes.sort_unstable();
            if !classes.is_empty() {
                visit(predicate, &classes);
            }
        };
        if self.wanted.subclasses {
            let (predicate, lowest) = match individual {
                Some(individual) => (Predicate::Type, types.direct[individual].clone()),
                None => (Predicate::SubClassOf, [&[order.node(class)], order.parents(order.node(class))].concat()),
            };
            visit_members(predicate, if direct { lowest } else { scratch.with_ancestors(order, &lowest) });
        }
        for property in 0..properties.len() {
            visit_members(Predicate::Property(property), self.related.objects(subject, property, direct, scratch));
        }
    }
}
