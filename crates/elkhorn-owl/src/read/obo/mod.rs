//! A lenient reader of the OBO flat file format, which gives the OWL that the OWL API gives.

mod annotations;
mod clause;
mod ids;
mod stanza;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, ns};
use rayon::prelude::*;

use super::source::{Chunk, Source};
use super::{Annotations, Content, Reading, functional};
use crate::error::{Fault, Parsed, offset_of, quoted};
use crate::obo::{VIEW_RELATION, unprefixed_namespace};
use clause::{Clause, Cursor, Line, lines};
use ids::Ids;
use stanza::{Operand, Translator};

fn starts_stanza(line: &[u8]) -> bool {
    line.starts_with(b"[")
}

/// The clauses before the first stanza, and the offset of that.
fn header(text: &str) -> Parsed<(Vec<Clause<'_>>, usize)> {
    let header = clauses(text, text)?;
    let first = lines(text).find_map(|line| if let Line::Stanza(kind) = line { Some(kind) } else { None });
    Ok((header, first.map_or(text.len(), |kind| text[..offset_of(text, kind)].rfind('[').unwrap_or(0))))
}

/// With all annotations.
const BYTES_PER_TERM: usize = 70;

pub(crate) fn read(source: Source, reading: &Reading) -> Parsed<Content> {
    let (text, (header, body)) = (source.head(), source.prologue(header)?);
    let ids = ids(source, &header, body)?;
    if reading.annotations == Annotations::All {
        reading.terms.reserve(source.length() / BYTES_PER_TERM);
    }
    let mut content = translate_header(text, &header, &ids, reading)?;
    let translate = |Chunk { text, is_last, .. }: Chunk| {
        if is_last && matches!(source, Source::File(_)) && !text.ends_with('\n') {
            return Err(Fault::anywhere("only the whole text tells whether the last line is cut short"));
        }
        let mut translator = Translator::new(text, &ids, reading);
        let (mut kind, mut clauses) = (None, Vec::new());
        for line in lines(text).chain([Line::Stanza("")]) {
            match line {
                Line::Clause(clause) => clauses.push(clause),
                Line::Malformed(line) => return Err(malformed(text, line)),
                Line::Stanza(next) => {
                    kind.replace(next).map(|kind| translator.stanza(kind, &clauses)).transpose()?;
                    clauses.clear();
                }
            }
        }
        Ok((translator.content, translator.operands))
    };
    let (parts, operands): (Vec<Content>, Vec<Vec<Operand>>) =
        source.chunks(body, starts_stanza, translate)?.into_iter().unzip();
    content.append(parts);
    if let Source::Text(text) = source {
        content.warnings.extend(cut_in_last_line(text));
    }
    content.header.shorthands = ids.shorthands();
    let mut operands: Vec<Operand> = operands.into_iter().flatten().collect();
    operands.par_sort_unstable_by_key(|operand| (operand.class, operand.op, operand.operand));
    let view = value(&header, VIEW_RELATION);
    let definition = |group: &[Operand]| {
        let mut members: Vec<_> = group.iter().map(|member| member.operand).collect();
        members.dedup();
        let expression = match *members {
            [only] if view.is_none() => only,
            _ => reading.terms.compound(group[0].op, &members),
        };
        let annotations: Vec<_> = group.iter().flat_map(|member| &member.annotations).copied().collect();
        Axiom::new(Op::EquivalentClasses, &[group[0].class, expression]).annotated(reading.terms, &annotations)
    };
    content.batches.push(operands.par_chunk_by(|a, b| (a.class, a.op) == (b.class, b.op)).map(definition).collect());
    if let Some(id) = view {
        let relation = Translator::new(text, &ids, reading).entity(Kind::ObjectProperty, &id);
        let axioms = content.batches.par_iter_mut().flatten();
        axioms.for_each(|axiom| view_definition(reading.terms, relation, axiom));
    }
    Ok(content)
}

/// A warning, if the text stops inside a clause. An id that is cut short is another id.
fn cut_in_last_line(text: &str) -> Option<String> {
    let last = text.rsplit(['\n', '\r']).next()?.trim_ascii();
    let Line::Clause(clause) = lines(last).next()? else { return None };
    let word = clause.rest.split_ascii_whitespace().next_back().unwrap_or_default();
    let is_defined = || {
        let defines = |line| matches!(line, Line::Clause(Clause { tag: "id", rest }) if Cursor(rest).word().is_some_and(|id| id == word));
        clause.tag != "id" && lines(text).any(defines)
    };
    let is_whole =
        last.contains('!') || last.ends_with([']', '}']) || ["true", "false"].contains(&word) || is_defined();
    (!is_whole).then(|| format!("the last line, {}, has no line break; is the file cut short?", quoted(last)))
}

/// With a view relation `r`, a definition `A ≡ C` stands for `A ≡ ∃r.C`.
fn view_definition(terms: &Terms, relation: Term, axiom: &mut Axiom) {
    let is_named = |class: Term| terms.kind(class).is_some();
    if axiom.op == Op::EquivalentClasses && axiom.operands().iter().filter(|&&class| is_named(class)).count() == 1 {
        let viewed = |&class: &Term| if is_named(class) { class } else { terms.some(relation, class) };
        let members: Vec<Term> = axiom.operands().iter().map(viewed).collect();
        *axiom = Axiom::new(axiom.op, &members).annotated(terms, axiom.annotations(terms));
    }
}

fn malformed(text: &str, line: &str) -> Fault {
    Fault::at_part(text, line, format!("expected \"tag: value\" or a stanza such as [Term], found {}", quoted(line)))
}

/// The clauses of `part` up to its first stanza.
fn clauses<'a>(text: &str, part: &'a str) -> Parsed<Vec<Clause<'a>>> {
    let clauses = lines(part).map_while(|line| match line {
        Line::Clause(clause) => Some(Ok(clause)),
        Line::Malformed(line) => Some(Err(malformed(text, line))),
        Line::Stanza(_) => None,
    });
    clauses.collect()
}

fn value(header: &[Clause], tag: &str) -> Option<String> {
    header.iter().find(|clause| clause.tag == tag).map(|clause| Cursor(clause.rest).text().into_owned())
}

/// Relations are defined after the terms that use them, so they are found first.
fn ids(source: Source, header: &[Clause], body: usize) -> Parsed<Ids> {
    let mut ids = Ids {
        unprefixed: unprefixed_namespace(value(header, "ontology").as_deref().unwrap_or("TEMP")),
        default_namespace: value(header, "default-namespace"),
        ..Ids::default()
    };
    for mut cursor in header.iter().filter(|clause| clause.tag == "idspace").map(|clause| Cursor(clause.rest)) {
        cursor.word().zip(cursor.word()).inspect(|(name, namespace)| ids.spaces.insert(name, namespace));
    }
    let finder = memchr::memmem::Finder::new("Typedef");
    // They are few, so the text that has them is kept.
    let from_first = |Chunk { text, .. }: Chunk| {
        let mut starts = finder.find_iter(text.as_bytes()).filter_map(|at| typedef_around(text, at));
        Ok(starts.next().map(|start| text[start..].to_string()))
    };
    for text in source.chunks(body, starts_stanza, from_first)?.into_iter().flatten() {
        for at in finder.find_iter(text.as_bytes()).filter(|&at| typedef_around(&text, at).is_some()) {
            let next_line = text[at..].find(['\n', '\r']).map_or(text.len(), |end| at + end);
            // The second pass reports a malformed line, with its place.
            ids.add_typedef(&clauses(&text, &text[next_line..]).unwrap_or_default());
        }
    }
    ids.find_metadata_tags();
    Ok(ids)
}

/// The offset of the bracket, if the word `Typedef` at `at` opens a stanza.
fn typedef_around(text: &str, at: usize) -> Option<usize> {
    let before = text[..at].trim_end_matches([' ', '\t']).strip_suffix('[')?;
    let rest = before.trim_end_matches([' ', '\t']);
    (rest.is_empty() || rest.ends_with(['\n', '\r'])).then_some(before.len())
}

fn translate_header(text: &str, header: &[Clause], ids: &Ids, reading: &Reading) -> Parsed<Content> {
    let mut translator = Translator::new(text, ids, reading);
    let ontology = value(header, "ontology");
    let iri = |id: &str| if id.contains(':') { id.to_string() } else { format!("{}{id}.owl", ns::OBO) };
    translator.content.header.iri = ontology.as_deref().map(iri);
    let version = |(id, version): (String, String)| {
        if version.contains("://") { version } else { format!("{}{id}/{version}/{id}.owl", ns::OBO) }
    };
    translator.content.header.version = ontology.zip(value(header, "data-version")).map(version);
    translator.content.header.prefixes = ids.spaces.clone();
    for &clause in header {
        match clause.tag {
            "ontology" | "data-version" | "idspace" => {}
            "import" => {
                let id = Cursor(clause.rest).text();
                translator.content.header.imports.push(if id.contains('.') { id.into_owned() } else { iri(&id) });
            }
            "owl-axioms" => {
                let embedded = functional::read(Source::Text(&Cursor(clause.rest).whole()), reading);
                let fault = |fault: Fault| clause.fault(text, format!("in owl-axioms: {}", fault.cause));
                translator.content.append(vec![embedded.map_err(fault)?]);
            }
            "id" | "is_a" => {
                return Err(clause.fault(text, "this belongs in a stanza; is a [Term] line missing?"));
            }
            _ if !translator.keeps_all() => {}
            "subsetdef" | "synonymtypedef" => translator.define_property(clause),
            _ => {
                let (property, value, nested) = translator.annotation_of(clause);
                let annotation = reading.terms.compound(Op::Annotation, &[vec![property, value], nested].concat());
                translator.content.header.annotations.push(annotation);
            }
        }
    }
    Ok(translator.content)
}
