//! OWL/XML, led by the signatures of the constructors. An element or attribute that they do not call for is an error.

use std::borrow::Cow;

use elkhorn_model::{Axiom, Kind, Op, Sort, Term};

use super::builder::{Builder, Tag};
use super::iri::{Base, is_absolute};
use super::source::Source;
use super::xml::{Document, Element, Elements, attribute_value};
use super::{Annotations, Content, MOST_LEVELS, Reading};
use crate::error::{Fault, Parsed, quoted};
use crate::{Header, Prefixes};

/// A guess that spares the store most of its growing.
const BYTES_PER_TERM: usize = 400;

pub(crate) fn read(source: Source, reading: &Reading) -> Parsed<Content> {
    let document = Document::open(source)?;
    let (mut header, base) = document.with_root(|root| header(&root, reading))?;
    header.prefixes = leading_prefixes(&document, &base);
    reading.terms.reserve(source.length() / BYTES_PER_TERM);
    let mut parts =
        document.children(starts_axiom, |elements| Parser::new(elements, &header.prefixes, &base, reading).chunk())?;
    if let Some(last) = parts.last_mut() {
        header.prefixes = std::mem::take(&mut last.header.prefixes);
    }
    let mut content = Content { header, ..Content::default() };
    content.append(parts);
    Ok(content)
}

fn starts_axiom(line: &[u8]) -> bool {
    let Some(tag) = line.trim_ascii_start().strip_prefix(b"<") else { return false };
    let Some(end) = tag.iter().take(64).position(|byte| b"> ".contains(byte)) else { return false };
    let name = str::from_utf8(&tag[..end]).ok().and_then(|name| name.rsplit(':').next());
    name.and_then(Op::from_name).is_some_and(|op| op.signature().result == Sort::Axiom)
}

/// The values of the attributes that an element may have. Those with a prefix, but for `xml:lang` and `xml:base`, are
/// XML's own business or a schema's.
#[inline]
fn attributes<'a, const N: usize>(element: &Element<'a>, names: [&str; N]) -> Parsed<[Option<Cow<'a, str>>; N]> {
    let mut values = [const { None }; N];
    for attribute in element.attributes() {
        let (name, value) = attribute?;
        match names.iter().position(|&known| known == name) {
            Some(at) if values[at].is_some() => return element.fault(format!("the attribute {name} comes twice")),
            Some(at) => values[at] = Some(attribute_value(element, value)?),
            None if name == "xmlns" || name.contains(':') => {}
            None => return element.fault(format!("<{}> has no attribute {}", element.name, quoted(name))),
        }
    }
    Ok(values)
}

fn required<'a>(element: &Element<'a>, name: &str) -> Parsed<Cow<'a, str>> {
    let [value] = attributes(element, [name])?;
    value.ok_or_else(|| Fault::at(element.offset, format!("<{}> lacks its attribute {name}", element.name)))
}

fn header(root: &Element, reading: &Reading) -> Parsed<(Header, Base)> {
    if root.local_name() != "Ontology" {
        return root.fault(format!("the root of OWL/XML is <Ontology>, not <{}>", root.name));
    }
    let [iri, version, base] = attributes(root, ["ontologyIRI", "versionIRI", "xml:base"])?;
    let mut document_base = Base::of_document(reading.base, reading.path)?;
    if let Some(base) = base.as_ref().or(iri.as_ref().filter(|_| reading.base.is_none())) {
        document_base = document_base.changed_to(base.trim_ascii());
    }
    let [iri, version] = [iri, version].map(|iri| Some(resolve(&document_base, &iri?).into_owned()));
    Ok((Header { iri, version, ..Header::default() }, document_base))
}

/// The prefixes that the document starts with, which every chunk needs. A fault is left to the chunk that has it.
fn leading_prefixes(document: &Document, base: &Base) -> Prefixes {
    let mut prefixes = Prefixes::default();
    _ = document.first_children(|mut elements| {
        while let Some(element) = elements.next_top()?.filter(|element| element.local_name() == "Prefix") {
            let (name, namespace) = prefix(&mut elements, &element, base)?;
            prefixes.insert(&name, &namespace);
        }
        Ok(())
    });
    prefixes
}

fn prefix(elements: &mut Elements, element: &Element, base: &Base) -> Parsed<(String, String)> {
    let [Some(name), Some(iri)] = attributes(element, ["name", "IRI"])? else {
        return element.fault("a <Prefix> needs the attributes name and IRI");
    };
    elements.end(element)?;
    Ok((name.trim_end_matches(':').into(), resolve(base, &iri).into_owned()))
}

/// The OWL API shortens an IRI by cutting the base off its front, wherever that ends. So a reference is appended to
/// the base, unless it is one that only RFC 3986 gives a meaning to.
fn resolve<'r>(base: &Base, reference: &'r str) -> Cow<'r, str> {
    let reference = reference.trim_ascii();
    if is_absolute(reference) {
        Cow::Borrowed(reference)
    } else if ["#", "./", "../", "//"].iter().any(|start| reference.starts_with(start)) {
        Cow::Owned(base.resolve(reference, &mut String::new()).to_string())
    } else {
        Cow::Owned([base.as_str(), reference].concat())
    }
}

/// In the words of this syntax, where they differ.
fn describe(sort: Sort) -> &'static str {
    match sort {
        Sort::Literal => "a <Literal>",
        Sort::Entity => "an entity, such as <Class>",
        Sort::Atoms => "<Body> and <Head>",
        _ => sort.description(),
    }
}

struct Parser<'a> {
    elements: Elements<'a>,
    prefixes: Cow<'a, Prefixes>,
    base: Cow<'a, Base>,
    reading: &'a Reading<'a>,
    builder: Builder<'a>,
    operands: Vec<Term>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(elements: Elements<'a>, prefixes: &'a Prefixes, base: &'a Base, reading: &'a Reading) -> Parser<'a> {
        let (prefixes, base, builder) = (Cow::Borrowed(prefixes), Cow::Borrowed(base), Builder::in_bulk(reading.terms));
        Parser { elements, prefixes, base, reading, builder, operands: Vec::new(), depth: 0 }
    }

    fn chunk(mut self) -> Parsed<Content> {
        let mut content = Content::default();
        while let Some(element) = self.elements.next_top()? {
            match element.local_name() {
                "Prefix" => self.prefix(&element)?,
                "Import" => {
                    attributes(&element, [])?;
                    content.header.imports.push(resolve(&self.base, &self.elements.text(&element)?).into_owned());
                }
                "Annotation" => content.header.annotations.extend(self.annotation(&element)?),
                _ => content.axioms.extend(self.in_base(&element, Self::axiom)?),
            }
        }
        self.builder.finish(&mut content.axioms);
        content.header.prefixes = self.prefixes.into_owned();
        Ok(content)
    }

    fn prefix(&mut self, element: &Element<'a>) -> Parsed<()> {
        let (name, namespace) = prefix(&mut self.elements, element, &self.base)?;
        if self.prefixes.get(&name) != Some(&namespace) {
            if !self.elements.is_last_chunk() {
                return element.fault("later chunks would not know this prefix");
            }
            self.prefixes.to_mut().insert(&name, &namespace);
        }
        Ok(())
    }

    /// Reads an element with its own `xml:base`, if it has one.
    #[inline]
    fn in_base<T>(
        &mut self,
        element: &Element<'a>,
        read: impl FnOnce(&mut Self, &Element<'a>) -> Parsed<T>,
    ) -> Parsed<T> {
        let Some(reference) = element.base()? else { return read(self, element) };
        let inner = Cow::Owned(self.base.changed_to(&reference));
        let outer = std::mem::replace(&mut self.base, inner);
        let result = read(self, element);
        self.base = outer;
        result
    }

    /// `None` for an annotation that is not kept.
    fn axiom(&mut self, element: &Element<'a>) -> Parsed<Option<Axiom>> {
        let op = Op::from_name(element.local_name()).filter(|op| op.signature().result == Sort::Axiom);
        let Some(op) = op else { return element.fault(format!("expected an axiom, found <{}>", element.name)) };
        self.operands.clear();
        let annotations = self.read_operands(element, op)?;
        let is_kept = !std::mem::take(&mut self.builder.is_skipping);
        Ok(is_kept.then(|| Axiom::new(op, &self.operands).annotated(self.reading.terms, &annotations)))
    }

    /// `None` if annotations are not kept.
    fn annotation(&mut self, element: &Element<'a>) -> Parsed<Option<Term>> {
        let is_kept = self.reading.annotations == Annotations::All;
        let before = std::mem::replace(&mut self.builder.is_skipping, !is_kept);
        let annotation = self.in_base(element, |parser, element| parser.compound(element, Op::Annotation))?;
        self.builder.is_skipping = before;
        Ok(is_kept.then_some(annotation))
    }

    fn compound(&mut self, element: &Element<'a>, op: Op) -> Parsed<Term> {
        self.depth += 1;
        if self.depth > MOST_LEVELS {
            return Err(Fault::too_deep(Some(element.offset)));
        }
        let first = self.operands.len();
        let nested = self.read_operands(element, op)?;
        self.operands.extend(nested);
        let term = self.builder.compound(op, &self.operands[first..]);
        self.operands.truncate(first);
        self.depth -= 1;
        Ok(term)
    }

    /// Pushes the operands, and gives the annotations that stand among them.
    fn read_operands(&mut self, element: &Element<'a>, op: Op) -> Parsed<Vec<Term>> {
        let (signature, first, mut annotations) = (op.signature(), self.operands.len(), Vec::new());
        if let Some(operand) = self.operand_in_attribute(element, op)? {
            self.operands.push(operand);
        }
        while let Some(child) = self.elements.child(element)? {
            let position = self.operands.len() - first;
            if child.local_name() == "Annotation" && matches!(signature.result, Sort::Axiom | Sort::Annotation) {
                annotations.extend(self.annotation(&child)?);
                continue;
            }
            let Some(sort) = signature.operand(position).filter(|&sort| sort != Sort::Annotation) else {
                return child.fault(format!("<{}> has all its operands before this <{}>", element.name, child.name));
            };
            let operand = self.in_base(&child, |parser, child| parser.term(child, sort))?;
            self.operands.push(operand);
            if position == 0 && op.is_annotation_axiom() {
                self.builder.is_skipping = !self.reading.annotations.keeps(op, operand);
            }
        }
        let count = self.operands.len() - first;
        match signature.operand(count).filter(|_| count < signature.least_operands()) {
            Some(sort) => self.elements.fault(format!("<{}> ends without {}", element.name, describe(sort))),
            None => Ok(annotations),
        }
    }

    /// A cardinality, a facet, or the IRI of a variable or a built-in.
    fn operand_in_attribute(&mut self, element: &Element<'a>, op: Op) -> Parsed<Option<Term>> {
        match op.signature().fixed.first() {
            Some(Sort::Number) => match required(element, "cardinality")?.trim_ascii().parse() {
                Ok(number) => Ok(Some(self.reading.terms.number(number))),
                Err(_) => element.fault("the cardinality must be a whole number"),
            },
            Some(Sort::Iri) if op == Op::FacetRestriction => {
                Ok(Some(self.full_name(Kind::Iri, &required(element, "facet")?)))
            }
            Some(Sort::Iri) => self.named(element, Kind::Iri).map(Some),
            _ => attributes(element, []).map(|[]| None),
        }
    }

    fn term(&mut self, element: &Element<'a>, sort: Sort) -> Parsed<Term> {
        use Sort::*;
        let name = element.local_name();
        if let Some(kind) = Kind::from_keyword(name).filter(|&kind| sort.admits_entity(kind)) {
            let entity = self.named(element, kind)?;
            return self.elements.end(element).map(|()| entity);
        }
        match (name, sort) {
            ("Literal", Literal | Value | DataArgument) => self.literal(element),
            ("IRI" | "AbbreviatedIRI", Iri | Subject | Value) => {
                attributes(element, [])?;
                let text = self.elements.text(element)?;
                if text.contains('\0') {
                    element.fault("this IRI has a NUL character")
                } else if name == "IRI" {
                    Ok(self.full_name(Kind::Iri, &text))
                } else {
                    self.abbreviated_name(element, Kind::Iri, &text)
                }
            }
            ("AnonymousIndividual", Individual | IndividualArgument | Subject | Value) => {
                let id = required(element, "nodeID")?;
                self.elements.end(element)?;
                Ok(self.reading.anonymous(id.strip_prefix("_:").unwrap_or(&id)))
            }
            _ => match Op::from_name(name).filter(|op| sort.admits(op.signature().result)) {
                Some(op) => self.compound(element, op),
                None => element.fault(format!("expected {}, found <{}>", describe(sort), element.name)),
            },
        }
    }

    fn named(&mut self, element: &Element<'a>, kind: Kind) -> Parsed<Term> {
        match attributes(element, ["IRI", "abbreviatedIRI"])? {
            [Some(iri), None] => Ok(self.full_name(kind, &iri)),
            [None, Some(name)] => self.abbreviated_name(element, kind, &name),
            _ => element.fault(format!("<{}> needs one of the attributes IRI and abbreviatedIRI", element.name)),
        }
    }

    fn full_name(&mut self, kind: Kind, reference: &str) -> Term {
        if self.builder.is_skipping {
            return Term::THING;
        }
        self.builder.name(kind, ["", &resolve(&self.base, reference)])
    }

    fn abbreviated_name(&mut self, element: &Element, kind: Kind, name: &str) -> Parsed<Term> {
        let name = name.trim_ascii();
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        match self.prefixes.get(prefix) {
            Some(namespace) => Ok(self.builder.name(kind, [namespace, local])),
            None => element.fault(format!("undeclared prefix {}", quoted(&format!("{prefix}:")))),
        }
    }

    fn literal(&mut self, element: &Element<'a>) -> Parsed<Term> {
        let [datatype, language] = attributes(element, ["datatypeIRI", "xml:lang"])?;
        let text = self.elements.text(element)?;
        let datatype = datatype.map(|iri| self.full_name(Kind::Datatype, &iri));
        // Here the language is an attribute, so an "@" in a plain literal is only text.
        let tag = match (language.as_deref().unwrap_or_default(), datatype) {
            ("", Some(datatype)) if datatype != Term::PLAIN_LITERAL => Tag::Datatype(datatype),
            (language, _) => Tag::Language(language),
        };
        Ok(self.builder.literal(&text, tag))
    }
}
