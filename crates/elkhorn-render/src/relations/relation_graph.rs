//! The output of the tool relation-graph.

use std::io::Write;

use elkhorn_kb::{ClassRelations, Position, Predicate, Result};
use elkhorn_model::ns;
use elkhorn_owl::Prefixes;
use elkhorn_owl::write::clean_iri;

use super::in_brackets;
use super::stream::{Spellings, stream};

/// What relation-graph makes of a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[derive(strum::EnumString, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "UPPERCASE", ascii_case_insensitive)]
pub enum RelationGraphMode {
    /// One triple, in N-Triples.
    #[default]
    Rdf,
    /// The triples of an existential restriction, in N-Triples.
    Owl,
    /// Three columns without a header, with CURIEs.
    Tsv,
}

/// The options of relation-graph that shape its output, with its defaults.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RelationGraph {
    /// The form of a row.
    pub mode: RelationGraphMode,
    /// Whether a class is listed under itself.
    pub reflexive_subclasses: bool,
    /// If not, equivalent classes get `owl:equivalentClass`.
    pub equivalence_as_subclass: bool,
    /// If not, only individuals are subjects.
    pub output_classes: bool,
    /// Names and namespaces for TSV, besides `rdf`, `rdfs`, `owl`, `xsd` and `dc`.
    pub prefixes: Vec<(String, String)>,
    /// Whether TSV shortens the OBO IRIs that no prefix fits.
    pub obo_prefixes: bool,
}

impl Default for RelationGraph {
    fn default() -> RelationGraph {
        RelationGraph {
            mode: RelationGraphMode::Rdf,
            reflexive_subclasses: true,
            equivalence_as_subclass: true,
            output_classes: true,
            prefixes: Vec::new(),
            obo_prefixes: true,
        }
    }
}

const STANDARD: [(&str, &str); 5] = [
    ("rdf", ns::RDF),
    ("rdfs", ns::RDFS),
    ("owl", ns::OWL),
    ("xsd", ns::XSD),
    ("dc", "http://purl.org/dc/elements/1.1/"),
];

/// Gives the number of rows.
pub fn write_as_relation_graph(
    relations: &ClassRelations,
    out: &mut (dyn Write + Send),
    style: &RelationGraph,
) -> Result<usize> {
    let added = style.prefixes.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()));
    let prefixes: Prefixes = STANDARD.into_iter().chain(added).collect();
    let is_tsv = style.mode == RelationGraphMode::Tsv;
    let spell = |iri: &str| match (prefixes.splits(iri).next(), iri.strip_prefix(ns::OBO)) {
        _ if !is_tsv => in_brackets(iri),
        (Some((name, local)), _) => clean_iri(&format!("{name}:{local}")).into_owned(),
        (None, Some(id)) if style.obo_prefixes => clean_iri(&id.replacen('_', ":", 1)).into_owned(),
        (None, _) => clean_iri(iri).into_owned(),
    };
    let (gap, end) = if is_tsv { ("\t", "\n") } else { (" ", " .\n") };
    let triple = |text: &mut String, [subject, predicate, object]: [&str; 3]| {
        text.extend([subject, gap, predicate, gap, object, end]);
    };
    let names = Spellings::new(relations, spell);
    let [equivalent, restriction, on_property, some_values, ontology] =
        ["equivalentClass", "Restriction", "onProperty", "someValuesFrom", "Ontology"]
            .map(|word| spell(&[ns::OWL, word].concat()));
    let type_of = names.predicate(Predicate::Type);
    if style.mode == RelationGraphMode::Owl {
        writeln!(out, "_:ontology {type_of} {ontology} .")?;
    }
    let hierarchy = &relations.related.hierarchy;
    stream(relations, out, |subject, predicate, objects, text| {
        let (is_class, class) = (subject < hierarchy.entities.len(), Position::at(subject));
        if is_class && !style.output_classes {
            return 0;
        }
        let mut count = 0;
        for &object in objects {
            let mut row = [names.subject(subject), names.predicate(predicate), names.object(object)];
            match predicate {
                Predicate::SubClassOf if object == class && !style.reflexive_subclasses => continue,
                Predicate::SubClassOf if !style.equivalence_as_subclass => {
                    if hierarchy.order.node(object) == hierarchy.order.node(class) {
                        row[1] = &equivalent;
                    }
                    triple(text, row);
                }
                Predicate::Property(property) if style.mode == RelationGraphMode::Owl => {
                    let node = format!("_:r{subject}x{property}x{}", object.0);
                    triple(
                        text,
                        [row[0], if is_class { names.predicate(Predicate::SubClassOf) } else { type_of }, &node],
                    );
                    triple(text, [&node, type_of, &restriction]);
                    triple(text, [&node, &on_property, row[1]]);
                    triple(text, [&node, &some_values, row[2]]);
                }
                _ => triple(text, row),
            }
            count += 1;
        }
        count
    })
}
