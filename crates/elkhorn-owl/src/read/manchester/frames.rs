//! The frames of a document, and their sections.

use elkhorn_model::{Axiom, Kind, Op, Term};

use super::expressions::{Parser, Realm, is_literal};
use super::keywords::{Keyword, restriction};
use super::rules::{self, DocumentParser};
use crate::error::{Parsed, quoted};
use crate::read::{Annotations, Content, Reading};

/// What a frame is about.
#[derive(Clone, Copy)]
struct Subject<'a> {
    term: Term,
    kind: Kind,
    /// `None` for an expression.
    name: Option<&'a str>,
}

pub(super) struct Frames<'a> {
    parser: DocumentParser<'a>,
    reading: &'a Reading<'a>,
    content: Content,
}

impl<'a> Frames<'a> {
    /// The axioms of a chunk, and the guesses about its undeclared properties.
    pub fn read(parser: DocumentParser<'a>, reading: &'a Reading) -> Parsed<(Content, Vec<(String, Realm)>)> {
        let mut frames = Frames { parser, reading, content: Content::default() };
        while !frames.parser.peek(0).is_empty() {
            frames.frame()?;
        }
        let Frames { parser, mut content, .. } = frames;
        parser.builder.finish(&mut content.axioms);
        Ok((content, parser.vocabulary.guesses))
    }

    fn add(&mut self, op: Op, operands: &[Term], annotations: &[Term]) {
        if !op.is_annotation_axiom() || self.reading.annotations.keeps(op, operands[0]) {
            self.content.axioms.push(Axiom::new(op, operands).annotated(self.reading.terms, annotations));
        }
    }

    fn frame(&mut self) -> Parsed<()> {
        use Keyword::*;
        let keyword =
            Keyword::of(self.parser.peek(0)).filter(|&keyword| keyword.starts_frame() || keyword == Annotations);
        let Some(keyword) = keyword else {
            return self.parser.expected("\",\", a section such as \"SubClassOf:\", or a frame such as \"Class:\"");
        };
        if keyword == Annotations {
            let annotations = self.annotations()?;
            self.content.header.annotations.extend(annotations);
            return Ok(());
        }
        self.parser.next();
        match keyword {
            // The first pass has read these.
            Prefix => _ = [self.parser.next(), self.parser.next()],
            Import => _ = self.parser.name(Kind::Iri)?,
            Ontology => {
                for _ in 0..2 {
                    if DocumentParser::is_name(self.parser.peek(0)) {
                        self.parser.next();
                    }
                }
            }
            Class => self.entity_frame(Kind::Class)?,
            ObjectProperty => self.entity_frame(Kind::ObjectProperty)?,
            DataProperty => self.entity_frame(Kind::DataProperty)?,
            AnnotationProperty => self.entity_frame(Kind::AnnotationProperty)?,
            Individual => self.entity_frame(Kind::NamedIndividual)?,
            Datatype => self.entity_frame(Kind::Datatype)?,
            _ => {
                let annotations = self.annotations()?;
                let (op, operands) = self.lone_axiom(keyword)?;
                self.add(op, &operands, &annotations);
            }
        }
        Ok(())
    }

    /// The axioms that are about no one entity.
    fn lone_axiom(&mut self, keyword: Keyword) -> Parsed<(Op, Vec<Term>)> {
        let parser = &mut self.parser;
        let ops = match keyword {
            Keyword::EquivalentClasses => return Ok((Op::EquivalentClasses, classes(parser)?)),
            Keyword::DisjointClasses => return Ok((Op::DisjointClasses, classes(parser)?)),
            Keyword::SameIndividual => return Ok((Op::SameIndividual, parser.separated(&[","], Parser::individual)?)),
            Keyword::DifferentIndividuals => {
                return Ok((Op::DifferentIndividuals, parser.separated(&[","], Parser::individual)?));
            }
            Keyword::EquivalentProperties => [Op::EquivalentObjectProperties, Op::EquivalentDataProperties],
            Keyword::DisjointProperties => [Op::DisjointObjectProperties, Op::DisjointDataProperties],
            _ => return Ok((Op::DLSafeRule, rules::rule(parser)?)),
        };
        let start = parser.peek(0);
        let members = parser.separated(&[","], |parser| parser.property(Realm::Object))?;
        let (properties, realms): (Vec<Term>, Vec<Realm>) = members.into_iter().unzip();
        if realms.iter().any(|&realm| realm != realms[0]) {
            return parser.fault_at(start, "these are not all object properties, nor all declared data properties");
        }
        Ok((realms[0].pick(ops), properties))
    }

    fn entity_frame(&mut self, kind: Kind) -> Parsed<()> {
        let annotations = self.annotations()?;
        let parser = &mut self.parser;
        let (first, before) = (parser.peek(0), parser.rest().len());
        let term = match kind {
            Kind::Class => parser.expression(Realm::Object)?,
            Kind::ObjectProperty => parser.role()?,
            _ => parser.name(kind)?,
        };
        let subject = Subject { term, kind, name: (parser.rest().len() + 1 == before).then_some(first) };
        if subject.name.is_some_and(|name| !name.starts_with("_:")) {
            self.add(Op::Declaration, &[term], &annotations);
        } else if !annotations.is_empty() {
            return parser.fault_at(first, "only the declaration of a name can have annotations");
        }
        while let Some(keyword) = Keyword::of(self.parser.peek(0)).filter(|keyword| !keyword.starts_frame()) {
            let token = self.parser.next();
            loop {
                self.item(subject, keyword, token)?;
                if !self.parser.accept(",") {
                    break;
                }
            }
        }
        Ok(())
    }

    /// One axiom of the section that `token` started.
    fn item(&mut self, subject: Subject<'a>, keyword: Keyword, token: &str) -> Parsed<()> {
        let annotations = self.annotations()?;
        let (parser, term) = (&mut self.parser, subject.term);
        let axiom = match (subject.kind, keyword) {
            (_, Keyword::Annotations) => match subject.name {
                Some(name) => return self.assertion(name, &annotations),
                None => None,
            },
            (Kind::Class, Keyword::DisjointUnionOf) if subject.name.is_some() => {
                Some((Op::DisjointUnion, [vec![term], classes(parser)?].concat()))
            }
            (Kind::Class, Keyword::HasKey) => Some((Op::HasKey, key(parser, term)?)),
            (Kind::Class, _) => parser.about_class(keyword, term)?,
            (Kind::ObjectProperty, Keyword::SubPropertyChain) => {
                let chain = parser.separated(&["o"], Parser::role)?;
                let sub =
                    if let [only] = *chain { only } else { parser.builder.compound(Op::ObjectPropertyChain, &chain) };
                Some((Op::SubObjectPropertyOf, vec![sub, term]))
            }
            (Kind::ObjectProperty, _) => parser.about_property(keyword, term, Realm::Object)?,
            (Kind::DataProperty, _) => parser.about_property(keyword, term, Realm::Data)?,
            (Kind::NamedIndividual, _) => parser.about_individual(keyword, term)?,
            (Kind::Datatype, Keyword::EquivalentTo) => {
                Some((Op::DatatypeDefinition, vec![term, parser.expression(Realm::Data)?]))
            }
            (Kind::AnnotationProperty, Keyword::SubPropertyOf) => {
                Some((Op::SubAnnotationPropertyOf, vec![term, parser.name(Kind::AnnotationProperty)?]))
            }
            (Kind::AnnotationProperty, Keyword::Domain) => {
                Some((Op::AnnotationPropertyDomain, vec![term, parser.name(Kind::Iri)?]))
            }
            (Kind::AnnotationProperty, Keyword::Range) => {
                Some((Op::AnnotationPropertyRange, vec![term, parser.name(Kind::Iri)?]))
            }
            _ => None,
        };
        let Some((op, operands)) = axiom else {
            let what = if subject.name.is_some() { subject.kind.description() } else { "an expression" };
            return self.parser.fault_at(token, format!("the frame of {what} has no section {}", quoted(token)));
        };
        self.add(op, &operands, &annotations);
        Ok(())
    }

    fn assertion(&mut self, subject: &'a str, annotations: &[Term]) -> Parsed<()> {
        let parser = &mut self.parser;
        parser.builder.is_skipping = self.reading.annotations == Annotations::None;
        let property = parser.name(Kind::AnnotationProperty)?;
        parser.builder.is_skipping = !self.reading.annotations.keeps(Op::AnnotationAssertion, property);
        let value = annotation_value(parser)?;
        if !std::mem::take(&mut parser.builder.is_skipping) {
            let subject = parser.name_at(subject, Kind::Iri)?;
            self.add(Op::AnnotationAssertion, &[property, subject, value], annotations);
        }
        Ok(())
    }

    /// Those after `Annotations:`, if that comes next. They are empty unless all annotations are kept.
    #[inline]
    fn annotations(&mut self) -> Parsed<Vec<Term>> {
        let is_kept = self.reading.annotations == Annotations::All;
        self.parser.builder.is_skipping = !is_kept;
        let annotations = annotation_list(&mut self.parser)?;
        self.parser.builder.is_skipping = false;
        Ok(if is_kept { annotations } else { Vec::new() })
    }
}

#[inline]
fn annotation_list(parser: &mut DocumentParser) -> Parsed<Vec<Term>> {
    if !parser.accept("Annotations:") {
        return Ok(Vec::new());
    }
    parser.separated(&[","], |parser| {
        let nested = parser.deeper(annotation_list)?;
        let mut operands = vec![parser.name(Kind::AnnotationProperty)?, annotation_value(parser)?];
        operands.extend(nested);
        Ok(parser.builder.compound(Op::Annotation, &operands))
    })
}

fn annotation_value(parser: &mut DocumentParser) -> Parsed<Term> {
    if is_literal(parser.peek(0)) { parser.literal() } else { parser.name(Kind::Iri) }
}

fn classes(parser: &mut DocumentParser) -> Parsed<Vec<Term>> {
    parser.separated(&[","], |parser| parser.expression(Realm::Object))
}

/// The specification puts spaces between the properties of a key, and the OWL API commas.
fn key(parser: &mut DocumentParser, class: Term) -> Parsed<Vec<Term>> {
    let mut operands = vec![class];
    while DocumentParser::is_name(parser.peek(0)) && restriction(parser.peek(1)).is_none() {
        operands.push(parser.property(Realm::Object)?.0);
        if parser.peek(0) == "," && DocumentParser::is_name(parser.peek(1)) {
            parser.next();
        }
    }
    Ok(operands)
}
