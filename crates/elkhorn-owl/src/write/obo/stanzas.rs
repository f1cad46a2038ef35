//! The header and the stanzas. The header comes first but is made last, since it holds what the stanzas could not.

use std::io;

use elkhorn_model::{Axiom, Op, Term, ns};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::OboOptions;
use super::clause::{Clause, push_comment, push_id};
use super::document::{Document, Entry, Source};
use super::ids::ontology_id;
use super::order::Stanza;
use super::owner::owner;
use crate::Header;
use crate::write::contents::Contents;
use crate::write::functional;
use crate::write::java::{Member, turn};

const AT_MOST_ONCE: [&str; 14] = [
    "is_anonymous",
    "name",
    "def",
    "comment",
    "is_anti_symmetric",
    "is_cyclic",
    "is_reflexive",
    "is_symmetric",
    "is_transitive",
    "is_functional",
    "is_inverse_functional",
    "is_obsolete",
    "created_by",
    "creation_date",
];
const ONCE_IN_HEADER: [&str; 5] = ["ontology", "date", "default-namespace", "saved-by", "auto-generated-by"];
const ONCE_IN_TYPEDEF: [&str; 4] = ["domain", "range", "is_metadata_tag", "is_class_level"];

struct Writer<'a> {
    document: &'a Document<'a>,
    options: &'a OboOptions,
    /// By the term of the IRI.
    names: HashMap<Term, &'a str>,
    /// The place of each tag, in each kind of stanza.
    ranks: HashMap<(Stanza, &'static str), usize>,
}

#[derive(Default)]
struct Part<'a> {
    text: String,
    untranslated: Vec<&'a Axiom>,
}

/// The text of the file, in parts. `labelled` has further labels to name entities by.
pub fn render<'a>(
    document: &'a Document<'a>,
    header: &'a Header,
    axioms: &'a [Axiom],
    labelled: [&'a [Axiom]; 2],
    options: &'a OboOptions,
) -> io::Result<Vec<String>> {
    let (terms, (entries, merged)) = (document.terms, document.entries());
    let ranks = [Stanza::Header, Stanza::Term, Stanza::Typedef]
        .into_iter()
        .flat_map(|stanza| stanza.tags().into_iter().enumerate().map(move |(rank, tag)| ((stanza, tag), rank)))
        .collect();
    let names = names(document, &entries, labelled);
    let writer = Writer { document, options, names, ranks };
    let stanzas: Vec<&[Entry]> = entries.chunk_by(|a, b| (a.stanza, &a.id) == (b.stanza, &b.id)).collect();
    let of_batch = |stanzas: &[&'_ [Entry<'a>]]| {
        let mut part = Part::default();
        stanzas.iter().try_for_each(|entries| writer.stanza(entries, &mut part)).map(|()| part)
    };
    let parts: Vec<io::Result<Part>> = stanzas.par_chunks(256).map(of_batch).collect();
    let parts: Vec<Part> = parts.into_iter().collect::<io::Result<_>>()?;

    let has_no_stanza = |axiom: &&Axiom| {
        !matches!(axiom.op, Op::Declaration | Op::AnnotationAssertion) && owner(terms, axiom).is_none()
    };
    let mut untranslated: Vec<&Axiom> = axioms.par_iter().filter(has_no_stanza).collect();
    untranslated.extend(parts.iter().flat_map(|part| &part.untranslated));
    untranslated
        .extend(merged.into_iter().flat_map(|entity| document.about(entity)).filter(|a| !document.tells_of_merge(a)));
    Ok([writer.header(header, untranslated)?].into_iter().chain(parts.into_iter().map(|part| part.text)).collect())
}

fn names<'a>(document: &'a Document, entries: &[Entry], labelled: [&'a [Axiom]; 2]) -> HashMap<Term, &'a str> {
    let (terms, mut names) = (document.terms, HashMap::<Term, &str>::default());
    for axiom in labelled.into_iter().flatten().filter(|axiom| axiom.op == Op::AnnotationAssertion) {
        if let &[Term::LABEL, subject, label] = axiom.operands() {
            let best = names.entry(subject).or_insert(terms.text(label));
            *best = terms.text(label).min(best);
        }
    }
    let own = |entry: &Entry| match entry.source {
        Source::Described(entity) => Some((document.subject(entity), terms.text(document.value_of(entity, "name")?))),
        _ => None,
    };
    names.extend(entries.par_iter().filter_map(own).collect::<Vec<_>>());
    names
}

impl<'a> Writer<'a> {
    fn stanza(&self, entries: &[Entry<'a>], part: &mut Part<'a>) -> io::Result<()> {
        let (document, Entry { stanza, id, .. }) = (self.document, &entries[0]);
        let (mut clauses, mut logical, mut entity) = (Vec::new(), Vec::new(), None);
        for entry in entries {
            match &entry.source {
                Source::Alternative(id) => clauses.push(Clause::new("alt_id", [id.clone()])),
                &Source::Described(described) => {
                    for axiom in document.about(described) {
                        let pair = [axiom.operands()[0], axiom.operands()[2]];
                        match document.annotation(*stanza, pair, axiom.annotations(document.terms)) {
                            Ok(clause) => clauses.extend(clause.map(|clause| Clause { source: Some(axiom), ..clause })),
                            Err(()) => part.untranslated.push(axiom),
                        }
                    }
                }
                &Source::Owner(owner) => {
                    entity = Some(owner);
                    logical.extend(document.owned_by(owner));
                }
            }
        }
        logical.sort_unstable();
        logical.dedup();
        let mut definitions = Vec::new();
        for axiom in logical {
            let translation = document.logical(axiom);
            if let Some(clause) =
                translation.clauses.first().filter(|clause| matches!(clause.tag, "intersection_of" | "union_of"))
            {
                definitions.push((clause.tag, axiom));
            }
            part.untranslated.extend((!translation.is_whole).then_some(axiom));
            let source = Some(axiom);
            clauses.extend(translation.clauses.into_iter().map(|clause| Clause { source, ..clause }));
        }
        // The lines of two definitions read as one, which follows from them but says less.
        let has_rival = |&&(tag, _): &&(&str, &Axiom)| definitions.iter().filter(|other| other.0 == tag).count() > 1;
        part.untranslated.extend(definitions.iter().filter(has_rival).map(|&(_, axiom)| axiom));

        part.text.push_str(if *stanza == Stanza::Term { "[Term]\nid: " } else { "[Typedef]\nid: " });
        push_id(id, &mut part.text);
        if let Some(name) =
            entity.filter(|_| clauses.iter().all(|clause| clause.tag != "name")).and_then(|e| self.name(e))
        {
            push_comment(name, &mut part.text);
        }
        part.text.push('\n');
        self.clauses(*stanza, id, clauses, &mut part.text)
    }

    fn name(&self, entity: Term) -> Option<&'a str> {
        self.names.get(&self.document.subject(entity)).copied()
    }

    /// Sorts, checks and writes the clauses, and the empty line after them.
    fn clauses(&self, stanza: Stanza, id: &str, clauses: Vec<Clause<'a>>, out: &mut String) -> io::Result<()> {
        let rank = |tag| {
            self.ranks.get(&(stanza, tag)).copied().unwrap_or_else(|| {
                let tags: HashSet<&str> = clauses.iter().map(|clause| clause.tag).chain(["id"]).collect();
                self.ranks.len() + turn(Member::Tag(tag), tags.len()) as usize
            })
        };
        let mut sorted: Vec<(usize, &Clause)> = clauses.iter().map(|clause| (rank(clause.tag), clause)).collect();
        sorted.sort_unstable_by(|a, b| {
            (a.0, a.1.tag)
                .cmp(&(b.0, b.1.tag))
                .then_with(|| a.1.compare(b.1))
                .then_with(|| a.1.content().cmp(&b.1.content()))
        });
        sorted.dedup_by(|a, b| a.1.content() == b.1.content() && !matches!(a.1.tag, "intersection_of" | "union_of"));
        // Lines that differ only in what follows their values stay in the order of their axioms.
        for tied in sorted.chunk_by_mut(|a, b| a.1.tag == b.1.tag && a.1.compare(b.1).is_eq()) {
            tied.sort_by_key(|(_, clause)| clause.source.map(|axiom| self.document.turn(axiom)));
        }
        for run in sorted.chunk_by(|a, b| a.1.tag == b.1.tag) {
            let tag = run[0].1.tag;
            let is_single = || {
                AT_MOST_ONCE.contains(&tag)
                    || (stanza == Stanza::Header && ONCE_IN_HEADER.contains(&tag))
                    || (stanza == Stanza::Typedef && ONCE_IN_TYPEDEF.contains(&tag))
            };
            if run.len() > 1 && !self.options.unchecked && is_single() {
                let cause = format!("OBO allows one {tag} for {id}, which has {}", run.len());
                return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
            }
            run.iter().for_each(|(_, clause)| clause.write(&|entity| self.name(entity), out));
        }
        out.push('\n');
        Ok(())
    }

    fn header(&self, header: &'a Header, mut untranslated: Vec<&'a Axiom>) -> io::Result<String> {
        let (document, terms, id) = (self.document, self.document.terms, ontology_id(header));
        let mut clauses = vec![Clause::new("format-version", ["1.2".into()]), Clause::new("ontology", [id.into()])];
        if let Some(version) = &header.version {
            let version =
                version.replace(ns::OBO, "").replacen(&format!("{id}/"), "", 1).replace(&format!("/{id}.owl"), "");
            clauses.push(Clause::new("data-version", [version.into()]));
        }
        clauses.extend(header.imports.iter().map(|iri| Clause::new("import", [iri.into()])));
        clauses.extend(
            document.ids.spaces.iter().map(|(name, space)| Clause::new("idspace", [name.into(), space.into()])),
        );
        let mut left_over = Header::default();
        for &annotation in &header.annotations {
            let Some(&[property, value, ref on_it @ ..]) = terms.operands_of(annotation, Op::Annotation) else {
                continue;
            };
            match document.annotation(Stanza::Header, [property, value], on_it) {
                Ok(clause) => clauses.extend(clause),
                Err(()) => left_over.annotations.push(annotation),
            }
        }
        untranslated.retain(|axiom| {
            let clause =
                (axiom.op == Op::SubAnnotationPropertyOf).then(|| document.definition_of_property(axiom)).flatten();
            clause.map(|clause| clauses.push(clause)).is_none()
        });
        if !(self.options.drop_untranslatable_axioms || untranslated.is_empty() && left_over.annotations.is_empty()) {
            let (mut text, untranslated): (_, Vec<Axiom>) = (Vec::new(), untranslated.into_iter().cloned().collect());
            functional::write(&mut text, &Contents::new(terms, &left_over, &untranslated, &[]))?;
            clauses.push(Clause::new("owl-axioms", [String::from_utf8_lossy(&text).to_string().into()]));
        }
        let mut text = String::new();
        self.clauses(Stanza::Header, "the header", clauses, &mut text).map(|()| text)
    }
}
