//! A document in functional syntax, laid out as the OWL API does it: the declarations, a section for each kind of entity
//! with a paragraph for each, and then the other axioms.

use std::collections::BTreeMap;
use std::io::{self, Write};

use elkhorn_model::{Axiom, Kind, Op, Term, View};
use foldhash::HashMap;
use rayon::prelude::*;

use super::contents::Contents;
use super::java::{Member, turn};

use super::{Functional, clean_iri, write_items};
use crate::xml_names::{is_name, split_iri};
use crate::{Prefixes, label_in};

/// The kind, the title of its section, and that of a paragraph.
const SECTIONS: [(Kind, &str, &str); 6] = [
    (Kind::AnnotationProperty, "Annotation Properties", "Annotation Property"),
    (Kind::ObjectProperty, "Object Properties", "Object Property"),
    (Kind::DataProperty, "Data Properties", "Data Property"),
    (Kind::Datatype, "Datatypes", "Datatype"),
    (Kind::Class, "Classes", "Class"),
    (Kind::NamedIndividual, "Named Individuals", "Individual"),
];
const RULE: &str = "############################";

/// In the order of the file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Declarations(Kind, u32),
    /// The number of the section, the rank of the entity, and whether it is other than an annotation assertion.
    Paragraph(u8, u32, bool),
    Others,
}

type Placed<'a> = [(Place, &'a Axiom)];

pub(super) fn write(out: &mut dyn Write, contents: &Contents) -> io::Result<()> {
    let (terms, order) = (contents.terms, &contents.order);
    let default = contents.header.iri.as_deref().map(default_namespace);
    let mut prefixes: Vec<(&str, &str)> = default.iter().map(|namespace| ("", namespace.as_str())).collect();
    prefixes.extend(contents.header.prefixes.kept_by_robot());
    let names = spell_names(contents, &prefixes);
    let writer = Functional::as_owl_api(terms, order, &names);
    write_header(out, contents, &prefixes, &writer)?;

    let missing = contents.missing_declarations(|entity| !is_illegal_pun(contents, entity));
    let placed = order.sort_by_key(contents.axioms.par_iter().chain(&missing), |axiom| place(contents, axiom));
    let between = |start: Place, end: Place| {
        let from = |place: Place| placed.partition_point(|&(other, _)| other < place);
        &placed[from(start)..from(end)]
    };
    let lines = |axioms: &Placed, text: &mut String| {
        for (_, axiom) in axioms {
            writer.axiom(axiom, text);
            text.push('\n');
        }
        Ok(())
    };
    let write_lines = |out: &mut dyn Write, axioms: &Placed| {
        write_items(out, axioms, |axiom, text| lines(std::slice::from_ref(axiom), text))
    };
    write_lines(out, between(Place::Declarations(Kind::Class, 0), Place::Paragraph(0, 0, false)))?;

    let others = &placed[placed.partition_point(|&(place, _)| place < Place::Others)..];
    let (labels, members) = (labels(contents), members_of_lists(others));
    for ((kind, section_title, title), section) in SECTIONS.into_iter().zip(0..) {
        let paragraph =
            |rank| between(Place::Paragraph(section, rank, false), Place::Paragraph(section, rank + 1, false));
        let entities: Vec<Term> = contents.of_kind(kind).collect();
        let paragraphs: Vec<(Term, &Placed)> = entities
            .par_iter()
            .map(|&entity| (entity, paragraph(order.rank(entity))))
            .filter(|(entity, axioms)| !axioms.is_empty() || members.binary_search(entity).is_ok())
            .collect();
        if !paragraphs.is_empty() {
            writeln!(out, "{RULE}\n#   {section_title}\n{RULE}\n")?;
        }
        write_items(out, &paragraphs, |&(entity, axioms), text| {
            let name = &names[order.rank(entity) as usize];
            let label = labels.get(&order.rank(entity)).map_or(name.as_str(), |&label| terms.text(label));
            // A carriage return would end the comment too.
            let label = label.replace("\r\n", "\n").replace(['\n', '\r'], "\n# ");
            text.extend(["# ", title, ": ", name, " (", &label, ")\n\n"]);
            lines(axioms, text).map(|()| text.push('\n'))
        })?;
        if !entities.is_empty() || (kind == Kind::Datatype && contents.of_kind(Kind::Language).next().is_some()) {
            writeln!(out)?;
        }
    }
    write_lines(out, others)?;
    write!(out, ")")
}

fn default_namespace(ontology: &str) -> String {
    let end = if ontology.ends_with('/') || ontology.contains('#') { "" } else { "#" };
    [&clean_iri(ontology), end].concat()
}

fn write_header(
    out: &mut dyn Write,
    contents: &Contents,
    prefixes: &[(&str, &str)],
    writer: &Functional,
) -> io::Result<()> {
    let header = &contents.header;
    for (name, namespace) in prefixes {
        writeln!(out, "Prefix({name}:=<{namespace}>)")?;
    }
    write!(out, "\n\nOntology(")?;
    for iri in header.iri.iter().flat_map(|iri| [iri].into_iter().chain(&header.version)) {
        writeln!(out, "<{}>", clean_iri(iri))?;
    }
    let mut imports: Vec<&String> = header.imports.iter().collect();
    imports.sort_unstable_by_key(|iri| split_iri(iri));
    for import in imports {
        writeln!(out, "Import(<{}>)", clean_iri(import))?;
    }
    for annotation in contents.order.in_order(Op::Annotations, &header.annotations) {
        writeln!(out, "{}", writer.term_text(annotation))?;
    }
    writeln!(out)
}

/// By rank. Of several prefixes for one namespace, the last is used.
fn spell_names(contents: &Contents, prefixes: &[(&str, &str)]) -> Vec<String> {
    let by_namespace: BTreeMap<&str, &str> = prefixes.iter().map(|&(name, namespace)| (namespace, name)).collect();
    let used: Prefixes = by_namespace.iter().map(|(&namespace, &name)| (name, namespace)).collect();
    let is_qualified_name = |local: &str| local.splitn(2, ':').all(is_name);
    let spell = |rank| {
        let iri = if rank == 0 { "" } else { contents.terms.text(contents.of_rank(rank)[0]) };
        let (namespace, local) = split_iri(iri);
        let exact = by_namespace.get(namespace).map(|&name| (name, local));
        match exact.or_else(|| used.splits(iri).find(|(_, local)| is_qualified_name(local))) {
            Some((name, local)) if !local.is_empty() => [name, ":", local].concat(),
            _ => ["<", &clean_iri(iri), ">"].concat(),
        }
    };
    (0..contents.rank_count() + 1).into_par_iter().map(spell).collect()
}

/// Whether its IRI names two kinds of property, or a class and a datatype.
fn is_illegal_pun(contents: &Contents, entity: Term) -> bool {
    let count = |kinds: &[Kind]| {
        let is_one = |&other: &Term| contents.terms.kind(other).is_some_and(|kind| kinds.contains(&kind));
        contents.entities_like(entity).filter(is_one).count()
    };
    count(&[Kind::ObjectProperty, Kind::DataProperty, Kind::AnnotationProperty]) > 1
        || count(&[Kind::Class, Kind::Datatype]) > 1
}

/// These are among the other axioms, but their members get a paragraph all the same.
fn is_list(axiom: &Axiom) -> bool {
    axiom.op == Op::DifferentIndividuals || (axiom.op == Op::DisjointClasses && axiom.operands().len() > 2)
}

/// Sorted.
fn members_of_lists(others: &Placed) -> Vec<Term> {
    let lists = others.iter().filter(|(_, axiom)| is_list(axiom));
    let mut members: Vec<Term> = lists.flat_map(|(_, axiom)| axiom.operands()).copied().collect();
    members.sort_unstable();
    members
}

fn place(contents: &Contents, axiom: &Axiom) -> Place {
    let (terms, subject) = (contents.terms, contents.subject(axiom));
    let section = |entity| SECTIONS.iter().position(|section| Some(section.0) == terms.kind(entity));
    let section = match (axiom.op, terms.kind(subject)) {
        (Op::Declaration, Some(kind)) => return Place::Declarations(kind, contents.order.rank(subject)),
        (Op::AnnotationAssertion, Some(Kind::Iri)) => contents.entities_like(subject).filter_map(section).min(),
        _ if axiom.op == Op::HasKey || is_list(axiom) => None,
        _ => section(subject),
    };
    section.map_or(Place::Others, |section| {
        Place::Paragraph(section as u8, contents.order.rank(subject), axiom.op != Op::AnnotationAssertion)
    })
}

/// By rank. Of several, the OWL API shows the one that it comes to first, and the document's own before an import's.
fn labels(contents: &Contents) -> HashMap<u32, Term> {
    let (terms, mut labels) = (contents.terms, HashMap::default());
    let rank_of = |subject: Term| match contents.order.rank(subject) {
        // Only an import annotates it.
        0 => {
            let has = |&(kind, _): &(Kind, &str)| terms.has_name(kind, terms.text(subject));
            let entities = Kind::ENTITIES.into_iter().filter(has).map(|(kind, _)| terms.as_kind(subject, kind));
            entities.map(|entity| contents.order.rank(entity)).max().unwrap_or_default()
        }
        rank => rank,
    };
    for axioms in [contents.imported, contents.axioms] {
        let mut sizes = vec![0_u32; terms.bound()];
        let assertions = axioms.iter().filter(|axiom| axiom.op == Op::AnnotationAssertion);
        assertions.for_each(|assertion| sizes[assertion.operands()[1].index()] += 1);
        let mut first = HashMap::<Term, &Axiom>::default();
        for axiom in axioms {
            if let Some((subject, label)) = label_in(axiom)
                && matches!(terms.view(label), View::Literal(..))
            {
                let turn = |axiom| turn(Member::Axiom(terms, axiom), sizes[subject.index()] as usize);
                let compare = |&a: &_, &b: &_| turn(a).cmp(&turn(b)).then_with(|| contents.order.axioms(a, b));
                first
                    .entry(subject)
                    .and_modify(|kept| *kept = std::cmp::min_by(*kept, axiom, compare))
                    .or_insert(axiom);
            }
        }
        labels.extend(first.into_iter().map(|(subject, axiom)| (rank_of(subject), axiom.operands()[2])));
    }
    labels
}
