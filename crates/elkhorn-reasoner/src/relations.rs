//! The entailed relations between classes, such as what is part of what.

use std::fmt;
use std::io::Write;

use elkhorn_kb::{self as kb, Asker, Error, Position, Related, Relating, Relation, Result, Scratch, in_pool};
use elkhorn_model::Kind;
use elkhorn_owl::Format;
use elkhorn_render::relations::{self as render, RelationGraph};

use crate::reasoner::Reasoner;

/// The rows `C r D` with `C ⊑ ∃r.D`, sorted by subject. None has `owl:Thing` or an unsatisfiable class.
///
/// Rows are worked out as they are read, so there can be more than memory holds. Later edits do not change them.
#[derive(Clone)]
pub struct ClassRelations(kb::ClassRelations, usize);

impl fmt::Debug for ClassRelations {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("ClassRelations").field("wanted", &self.0.wanted).finish_non_exhaustive()
    }
}

impl ClassRelations {
    /// All rows. The property of a subsumption is `rdfs:subClassOf`, and that of a type `rdf:type`, each as a full IRI.
    pub fn rows(&self) -> impl Iterator<Item = Relation<'_>> {
        self.rows_of(0..self.subject_count())
    }

    /// The number of classes and individuals that could be subjects.
    pub fn subject_count(&self) -> usize {
        self.0.subject_count()
    }

    /// The rows of some of those, for a caller that reads in parts.
    pub fn rows_of(&self, subjects: std::ops::Range<usize>) -> impl Iterator<Item = Relation<'_>> {
        let (terms, related, mut scratch) = (self.0.ontology.terms(), &self.0.related, Scratch::default());
        (subjects.start..subjects.end.min(self.subject_count())).flat_map(move |subject| {
            let (iri, mut rows) = (terms.text(related.subject(subject)), Vec::new());
            self.0.about(subject, &mut scratch, |predicate, objects| {
                let objects = objects.iter().map(|&object| terms.text(related.hierarchy.entity(object)));
                rows.extend(objects.map(|object| Relation::between(iri, self.0.iri(predicate), object)));
            });
            rows
        })
    }

    /// Writes them as TSV, N-Triples or Turtle, and gives the number of rows.
    ///
    /// # Errors
    /// If the format is another, or `out` fails.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<usize> {
        in_pool(self.1, || render::write(&self.0, out, format, false))
    }

    /// Writes them as TSV with the names of [`Ontology::curie`](crate::Ontology::curie), and gives the number of rows.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_with_curies(&self, out: &mut (dyn Write + Send)) -> Result<usize> {
        in_pool(self.1, || render::write(&self.0, out, Format::Tsv, true))
    }

    /// Writes them as the tool relation-graph does, and gives the number of rows.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_as_relation_graph(&self, out: &mut (dyn Write + Send), style: &RelationGraph) -> Result<usize> {
        in_pool(self.1, || render::write_as_relation_graph(&self.0, out, style))
    }
}

impl<'o> Reasoner<'o> {
    /// What each class is related to, by some properties or all.
    ///
    /// # Errors
    /// If a property is unknown, the ontology is inconsistent, or the task is stopped.
    pub fn class_relations(&mut self, wanted: &Relating) -> Result<ClassRelations> {
        self.run(|asker| Ok(ClassRelations(asker.class_relations(wanted)?, asker.options.threads)))
    }

    /// The classes that steps along is-a and the properties `via` lead to, sorted, without `owl:Thing` and the class's
    /// own equivalents. An id that was merged into another stands for that.
    ///
    /// # Errors
    /// If a name is unknown, the ontology is inconsistent, or the task is stopped.
    pub fn ancestors(&mut self, class: &str, via: &[String]) -> Result<Vec<&'o str>> {
        self.run(|asker| steps(asker, class, via, Related::ancestors))
    }

    /// The satisfiable classes that have this one among their [`Reasoner::ancestors`].
    ///
    /// # Errors
    /// As there.
    pub fn descendants(&mut self, class: &str, via: &[String]) -> Result<Vec<&'o str>> {
        self.run(|asker| steps(asker, class, via, Related::descendants))
    }
}

fn steps<'o>(
    asker: &Asker<'o>,
    class: &str,
    via: &[String],
    walk: fn(&Related, Position) -> Vec<Position>,
) -> Result<Vec<&'o str>> {
    let (ontology, terms) = (asker.ontology, asker.terms());
    let iri = match ontology.resolve(Kind::Class, class) {
        Ok(iri) => ontology.merged_into(iri).filter(|_| ontology.label(iri).is_none()).unwrap_or(iri),
        Err(error) => ontology.merged_into(class).ok_or(error)?,
    };
    let related = asker.related(asker.object_properties(Some(via))?)?;
    let hierarchy = &related.hierarchy;
    let position =
        hierarchy.position(terms, iri).ok_or_else(|| Error::input("the name", format!("<{iri}> is no class")))?;
    let node = hierarchy.order.node(position);
    let nodes = if node == hierarchy.order.bottom { Vec::new() } else { walk(&related, node) };
    let classes = hierarchy.members(nodes).filter(|class| !class.is_built_in());
    let mut iris: Vec<&str> = classes.map(|class| terms.text(class)).collect();
    iris.sort_unstable();
    Ok(iris)
}
