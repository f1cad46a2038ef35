//! Triples over the term store, indexed by subject.

use std::path::Path;

use elkhorn_model::{Kind, Table, Term, Terms, ns};
use foldhash::HashMap;
use oxrdfxml::RdfXmlParser;
use oxttl::{NTriplesParser, TurtleParser, TurtleSyntaxError};
use rayon::prelude::*;

use crate::error::{Fault, Parsed};
use crate::read::{Content, Reading, Syntax, chunk_starts};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Triple {
    pub subject: Term,
    pub predicate: Term,
    pub object: Term,
}

pub(crate) struct Graph {
    /// Distinct, in the order of the file.
    pub(super) triples: Vec<Triple>,
    by_subject: Table<u32>,
    /// The short names, such as `owl:Class`, of the built-in IRIs that are predicates or types here.
    words: HashMap<Term, String>,
    /// The node that stands for the ontology.
    pub(super) ontology: Option<Term>,
}

/// Turns a parser's triples into terms.
struct Interner<'a> {
    reading: &'a Reading<'a>,
    /// Parsers make up random ids for blank nodes. Numbering those keeps our output the same from run to run.
    made_up: Option<HashMap<oxrdf::BlankNode, Term>>,
    last_subject: Option<(oxrdf::NamedOrBlankNode, Term)>,
    predicates: HashMap<oxrdf::NamedNode, Term>,
}

impl<'a> Interner<'a> {
    fn new(reading: &'a Reading, renumbers: bool) -> Interner<'a> {
        Interner {
            reading,
            made_up: renumbers.then(HashMap::default),
            last_subject: None,
            predicates: HashMap::default(),
        }
    }

    fn iri(&self, node: &oxrdf::NamedNode) -> Term {
        self.reading.terms.name(Kind::Iri, node.as_str().trim_start_matches('\0'))
    }

    fn blank(&mut self, node: &oxrdf::BlankNode) -> Term {
        let Some(numbered) = self.made_up.as_mut().filter(|_| node.as_str().len() > 20) else {
            return self.reading.anonymous(node.as_str());
        };
        let number = numbered.len();
        *numbered
            .entry(node.clone())
            .or_insert_with(|| self.reading.anonymous(&format!("anonymous-node-number-{number}")))
    }

    fn triple(&mut self, triple: oxrdf::Triple) -> Triple {
        let terms = self.reading.terms;
        let subject = match (&self.last_subject, &triple.subject) {
            (Some((last, term)), subject) if last == subject => *term,
            (_, oxrdf::NamedOrBlankNode::NamedNode(node)) => self.iri(node),
            (_, oxrdf::NamedOrBlankNode::BlankNode(node)) => self.blank(node),
        };
        self.last_subject = Some((triple.subject, subject));
        let predicate =
            *self.predicates.entry(triple.predicate).or_insert_with_key(|node| terms.name(Kind::Iri, node.as_str()));
        let object = match &triple.object {
            oxrdf::Term::NamedNode(node) => self.iri(node),
            oxrdf::Term::BlankNode(node) => self.blank(node),
            oxrdf::Term::Literal(literal) => match literal.language() {
                Some("") => terms.string(literal.value()),
                Some(language) => terms.tagged(literal.value(), language),
                None => terms.literal(literal.value(), terms.name(Kind::Datatype, literal.datatype().as_str())),
            },
        };
        Triple { subject, predicate, object }
    }
}

fn turtle_fault(base: usize, error: &TurtleSyntaxError) -> Fault {
    Fault::at(base + error.location().start.offset as usize, error.message())
}

fn file_iri(path: Option<&Path>) -> String {
    const UNSAFE: &percent_encoding::AsciiSet =
        &percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let path = path
        .and_then(|path| std::path::absolute(path).ok())
        .map_or("input".into(), |path| path.to_string_lossy().replace('\\', "/"));
    format!("file:///{}", percent_encoding::utf8_percent_encode(path.trim_start_matches('/'), UNSAFE))
}

fn n_triples(text: &str, reading: &Reading) -> Parsed<Vec<Triple>> {
    let chunk = |range: &[usize]| {
        let mut interner = Interner::new(reading, false);
        let parser = NTriplesParser::new().lenient().for_slice(&text[range[0]..range[1]]);
        parser.map(|triple| Ok(interner.triple(triple.map_err(|error| turtle_fault(range[0], &error))?))).collect()
    };
    let chunks: Vec<Parsed<Vec<Triple>>> =
        chunk_starts(text, 0, |_| true).par_windows(2).with_max_len(1).map(chunk).collect();
    Ok(chunks.into_iter().collect::<Parsed<Vec<_>>>()?.concat())
}

fn parse(text: &str, syntax: Syntax, base: &str, reading: &Reading, content: &mut Content) -> Parsed<Vec<Triple>> {
    let bad_base = |error| Fault::anywhere(format!("the base IRI <{base}> is not valid: {error}"));
    let (mut interner, mut triples) = (Interner::new(reading, true), Vec::new());
    let prefixes = &mut content.header.prefixes;
    if syntax == Syntax::RdfXml {
        let mut parser = RdfXmlParser::new().lenient().with_base_iri(base).map_err(bad_base)?.for_slice(text);
        while let Some(triple) = parser.next() {
            let triple =
                triple.map_err(|error| Fault::at((parser.buffer_position() as usize).saturating_sub(1), error))?;
            if triples.is_empty() {
                parser.prefixes().for_each(|(name, namespace)| prefixes.insert(name, namespace));
            }
            triples.push(interner.triple(triple));
        }
        return Ok(triples);
    }
    let mut parser = TurtleParser::new().lenient().with_base_iri(base).map_err(bad_base)?;
    for (name, namespace) in prefixes.iter() {
        parser = parser.with_prefix(name, namespace).map_err(Fault::anywhere)?;
    }
    let mut parser = parser.for_slice(text);
    for triple in parser.by_ref() {
        triples.push(interner.triple(triple.map_err(|error| turtle_fault(0, &error))?));
    }
    parser.prefixes().for_each(|(name, namespace)| prefixes.insert(name, namespace));
    Ok(triples)
}

impl Graph {
    /// The triples, and the part of the header that imports are resolved by.
    pub fn read(text: &str, syntax: Syntax, path: Option<&Path>, reading: &Reading) -> Parsed<(Content, Graph)> {
        let mut content = Content::default();
        let base = reading.base.map_or_else(|| file_iri(path), String::from);
        // Turtle can start like N-Triples, and includes it.
        let triples = match (syntax == Syntax::NTriples).then(|| n_triples(text, reading)) {
            Some(Ok(triples)) => triples,
            _ => parse(text, syntax, &base, reading, &mut content)?,
        };
        let mut graph = Graph::new(triples, reading.terms);
        graph.find_header(reading.terms, &mut content);
        Ok((content, graph))
    }

    fn new(mut triples: Vec<Triple>, terms: &Terms) -> Graph {
        let mut seen = foldhash::HashSet::default();
        seen.reserve(triples.len());
        triples.retain(|&triple| seen.insert(triple));
        let rdf_type = terms.name(Kind::Iri, &[ns::RDF, "type"].concat());
        let used =
            triples.iter().flat_map(|t| [t.predicate].into_iter().chain((t.predicate == rdf_type).then_some(t.object)));
        let word = |term: Term| {
            let namespaces = [("owl:", ns::OWL), ("rdf:", ns::RDF), ("rdfs:", ns::RDFS), ("swrl:", ns::SWRL)];
            let iri = Some(terms.text(term)).filter(|_| terms.kind(term) == Some(Kind::Iri))?;
            namespaces
                .iter()
                .find_map(|(prefix, namespace)| Some((term, [prefix, iri.strip_prefix(namespace)?].concat())))
        };
        let words = used.collect::<foldhash::HashSet<Term>>().into_iter().filter_map(word).collect();
        let by_subject = Table::from_pairs(terms.bound(), triples.iter().map(|triple| triple.subject.0).zip(0..));
        Graph { triples, by_subject, words, ontology: None }
    }

    fn find_header(&mut self, terms: &Terms, content: &mut Content) {
        let graph = &*self;
        let with = |word: &'static str| graph.triples.iter().filter(move |triple| graph.word(triple.predicate) == word);
        let imported: Vec<Term> = with("owl:imports").map(|triple| triple.object).collect();
        let mut named: Vec<Term> =
            with("rdf:type").filter(|t| self.word(t.object) == "owl:Ontology").map(|t| t.subject).collect();
        // Other ontologies are typed too where they are imported or are a prior version.
        let mentioned = |node| self.triples.iter().any(|triple| triple.object == node && triple.subject != node);
        if named.len() > 1 {
            named.sort_by_cached_key(|&node| (mentioned(node), terms.text(node)));
        }
        self.ontology = named.first().copied();
        let iri = |node| (terms.kind(node) == Some(Kind::Iri)).then(|| terms.text(node).to_string());
        content.header.iri = self.ontology.and_then(iri);
        content.header.version =
            self.ontology.and_then(|node| self.only(node, "owl:versionIRI")).and_then(|(_, version)| iri(version));
        content.header.imports = imported.into_iter().map(|node| terms.text(node).to_string()).collect();
    }

    /// The short name of a built-in predicate or type, and otherwise nothing.
    pub(super) fn word(&self, term: Term) -> &str {
        self.words.get(&term).map_or("", String::as_str)
    }

    /// The triples about `subject`, with their positions.
    pub(super) fn about(&self, subject: Term) -> impl Iterator<Item = (usize, Triple)> + Clone {
        self.by_subject.get(subject.0).iter().map(|&at| (at as usize, self.triples[at as usize]))
    }

    /// The position and object of the triple with this subject and built-in predicate, if there is exactly one.
    pub(super) fn only(&self, subject: Term, predicate: &str) -> Option<(usize, Term)> {
        let mut found = self.about(subject).filter(|(_, triple)| self.word(triple.predicate) == predicate);
        found.next().filter(|_| found.next().is_none()).map(|(at, triple)| (at, triple.object))
    }

    /// The cells of a list, unless it is broken, forked or cyclic.
    pub(super) fn list(&self, terms: &Terms, mut node: Term) -> Option<Vec<Cell>> {
        let (mut cells, mut landmark) = (Vec::new(), node);
        while terms.text(node).strip_prefix(ns::RDF) != Some("nil") {
            let ((first, member), (rest, next)) = (self.only(node, "rdf:first")?, self.only(node, "rdf:rest")?);
            cells.push(Cell { member, triples: [first, rest] });
            node = Some(next).filter(|&next| next != landmark)?;
            // Brent's way to find a cycle without a set.
            if cells.len().is_power_of_two() {
                landmark = node;
            }
        }
        Some(cells)
    }
}

pub(super) struct Cell {
    pub member: Term,
    /// The positions of its `rdf:first` and `rdf:rest`.
    pub triples: [usize; 2],
}
