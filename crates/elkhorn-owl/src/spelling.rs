//! Names, literals and axioms as text, for the writers and for messages about what was read.

use std::borrow::Cow;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};

use crate::Prefixes;
use crate::order::{Operands, Order};
use crate::vocabulary::SCOPE_MARK;

/// Lenient readers accept IRIs that no syntax can write. The offending characters are percent-encoded.
pub fn clean_iri(iri: &str) -> Cow<'_, str> {
    const ILLEGAL: [bool; 256] = crate::byte_set(b"<>\"{}|^`\\\x7f");
    let is_illegal = |byte: u8| ILLEGAL[usize::from(byte)];
    if !crate::has_byte(iri, is_illegal) {
        return Cow::Borrowed(iri);
    }
    let encode =
        |c: char| if c.is_ascii() && is_illegal(c as u8) { format!("%{:02X}", c as u8) } else { c.to_string() };
    Cow::Owned(iri.chars().map(encode).collect())
}

/// The id of an anonymous individual, in characters that every syntax allows. No two of one store get the same.
pub(crate) fn node_id<'i>(terms: &Terms, id: &'i str) -> Cow<'i, str> {
    let is_plain = |id: &str| {
        id.starts_with(|c: char| c.is_ascii_alphabetic())
            && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_')
    };
    let mut spelling = match id.rsplit_once(SCOPE_MARK) {
        None if is_plain(id) => return Cow::Borrowed(id),
        Some((own, scope)) if is_plain(own) && scope.parse::<usize>().is_ok() => format!("{own}-of-document-{scope}"),
        _ => id.bytes().fold("encoded-".into(), |text: String, byte| text + &format!("{byte:02x}")),
    };
    // A file that we wrote has such ids as its own.
    while terms.has_name(Kind::Anonymous, &spelling) {
        spelling.push('-');
    }
    Cow::Owned(spelling)
}

/// The language, or else the datatype unless that is `xsd:string`.
pub(crate) fn literal_tag(terms: &Terms, tag: Term) -> Option<(Kind, &str)> {
    match terms.view(tag) {
        View::Name(kind, text) if tag != Term::XSD_STRING => Some((kind, text)),
        _ => None,
    }
}

/// A language tag in the shape that Turtle and functional syntax require.
pub(crate) fn clean_language(language: &str) -> String {
    language.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-")
}

/// The operands as every syntax wants them: in order, and two at least where the grammar asks for that.
///
/// With the OWL API's order comes its way with an intersection or a union of one, which it leaves as it is.
pub(crate) fn written_operands(terms: &Terms, order: Option<&Order>, op: Op, operands: &[Term]) -> Operands {
    let mut operands = order.map_or_else(|| terms.in_order(op, operands), |order| order.in_order(op, operands));
    let repeats = (is_boolean(op) && order.is_none())
        || matches!(
            op,
            Op::EquivalentClasses | Op::EquivalentObjectProperties | Op::EquivalentDataProperties | Op::SameIndividual
        );
    if repeats && operands.len() == 1 {
        operands.push(operands[0]);
    }
    operands
}

fn is_boolean(op: Op) -> bool {
    matches!(op, Op::ObjectIntersectionOf | Op::ObjectUnionOf | Op::DataIntersectionOf | Op::DataUnionOf)
}

/// Functional syntax.
pub struct Functional<'a> {
    terms: &'a Terms,
    style: Style<'a>,
}

enum Style<'a> {
    Plain(&'a Prefixes),
    /// With each name as it is written, by its rank.
    OwlApi(&'a Order<'a>, &'a [String]),
}

impl<'a> Functional<'a> {
    pub fn new(terms: &'a Terms, prefixes: &'a Prefixes) -> Functional<'a> {
        Functional { terms, style: Style::Plain(prefixes) }
    }

    pub(crate) fn as_owl_api(terms: &'a Terms, order: &'a Order, names: &'a [String]) -> Functional<'a> {
        Functional { terms, style: Style::OwlApi(order, names) }
    }

    fn order(&self) -> Option<&Order<'a>> {
        match self.style {
            Style::Plain(_) => None,
            Style::OwlApi(order, _) => Some(order),
        }
    }

    pub fn axiom_text(&self, axiom: &Axiom) -> String {
        let mut text = String::new();
        self.axiom(axiom, &mut text);
        text
    }

    pub fn term_text(&self, term: Term) -> String {
        let mut text = String::new();
        self.term(term, &mut text);
        text
    }

    pub(crate) fn axiom(&self, axiom: &Axiom, out: &mut String) {
        self.compound(axiom.op, axiom.annotations(self.terms), axiom.operands(), out);
    }

    fn iri(&self, name: Term, iri: &str, out: &mut String) {
        let prefixes = match self.style {
            Style::Plain(prefixes) => prefixes,
            Style::OwlApi(order, names) => return out.push_str(&names[order.rank(name) as usize]),
        };
        match prefixes.shorten(iri) {
            Some((prefix, local)) => out.extend([prefix, ":", local]),
            None => {
                out.push('<');
                out.push_str(&clean_iri(iri));
                out.push('>');
            }
        }
    }

    pub(crate) fn term(&self, term: Term, out: &mut String) {
        match self.terms.view(term) {
            View::Name(Kind::Anonymous, id) => out.extend(["_:", &node_id(self.terms, id)]),
            View::Name(Kind::Number, digits) => out.push_str(digits),
            View::Name(_, iri) => self.iri(term, iri, out),
            View::Literal(text, tag) => {
                out.push('"');
                if text.contains(['"', '\\']) {
                    out.push_str(&text.replace('\\', "\\\\").replace('"', "\\\""));
                } else {
                    out.push_str(text);
                }
                out.push('"');
                match literal_tag(self.terms, tag) {
                    Some((Kind::Language, language)) => out.extend(["@", &clean_language(language)]),
                    Some((_, datatype)) => {
                        out.push_str("^^");
                        self.iri(tag, datatype, out);
                    }
                    None => {}
                }
            }
            View::Compound(Op::FacetRestriction, operands) => self.list(operands, out),
            View::Compound(Op::Annotation, operands) => {
                self.compound(Op::Annotation, &operands[2..], &operands[..2], out)
            }
            View::Compound(op, &[only]) if is_boolean(op) && self.order().is_some() => self.term(only, out),
            // The OWL API swaps a pair of atoms each time that it writes a rule.
            View::Compound(op @ (Op::Body | Op::Head), &[first, second]) if self.order().is_some() => {
                self.compound(op, &[], &[second, first], out)
            }
            View::Compound(op, operands) => self.compound(op, &[], operands, out),
        }
    }

    pub(crate) fn list(&self, terms: &[Term], out: &mut String) {
        for (position, &term) in terms.iter().enumerate() {
            out.extend((position > 0).then_some(' '));
            self.term(term, out);
        }
    }

    pub(crate) fn compound(&self, op: Op, annotations: &[Term], operands: &[Term], out: &mut String) {
        out.extend([op.name(), "("]);
        if !annotations.is_empty() {
            self.list(&written_operands(self.terms, self.order(), Op::Annotations, annotations), out);
            out.push(' ');
        }
        self.operands(op, &written_operands(self.terms, self.order(), op, operands), out);
        out.push(')');
    }

    /// An axiom on a line of its own, with its operands in the order given.
    pub fn line(&self, op: Op, operands: &[Term], out: &mut String) {
        out.extend([op.name(), "("]);
        self.operands(op, operands, out);
        out.push_str(")\n");
    }

    pub(crate) fn operands(&self, op: Op, operands: &[Term], out: &mut String) {
        match op {
            Op::Declaration => {
                out.extend([self.terms.kind(operands[0]).and_then(Kind::keyword).unwrap_or_default(), "("]);
                self.term(operands[0], out);
                out.push(')');
            }
            Op::HasKey => {
                let (data, roles): (Vec<Term>, Vec<Term>) =
                    operands[1..].iter().partition(|&&p| self.terms.kind(p) == Some(Kind::DataProperty));
                self.term(operands[0], out);
                for properties in [roles, data] {
                    out.push_str(" (");
                    self.list(&properties, out);
                    out.push(')');
                }
            }
            Op::DLSafeRule if self.order().is_some() => operands.iter().for_each(|&atoms| self.term(atoms, out)),
            _ => self.list(operands, out),
        }
    }
}
