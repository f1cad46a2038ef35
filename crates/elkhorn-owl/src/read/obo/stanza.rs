//! The OBO tags that become logical axioms.

use std::borrow::Cow;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use foldhash::HashMap;

use super::clause::{Clause, Cursor, Qualifiers};
use super::ids::Ids;
use crate::Unread;
use crate::error::{Fault, Parsed, quoted};
use crate::read::{Content, Reading};

/// One `intersection_of` or `union_of`. A term may have several stanzas, so these are joined at the end.
pub struct Operand {
    pub class: Term,
    pub op: Op,
    pub operand: Term,
    pub annotations: Vec<Term>,
}

pub struct Translator<'a> {
    text: &'a str,
    pub ids: &'a Ids,
    pub reading: &'a Reading<'a>,
    pub terms: &'a Terms,
    pub content: Content,
    pub operands: Vec<Operand>,
    pub tags: HashMap<String, Term>,
    /// The relations of restrictions by id. A file has few, and repeats them in most stanzas.
    roles: HashMap<String, Term>,
    iri: String,
}

impl<'a> Translator<'a> {
    pub fn new(text: &'a str, ids: &'a Ids, reading: &'a Reading) -> Translator<'a> {
        Translator {
            text,
            ids,
            reading,
            terms: reading.terms,
            content: Content::default(),
            operands: Vec::new(),
            tags: HashMap::default(),
            roles: HashMap::default(),
            iri: String::new(),
        }
    }

    pub fn entity(&mut self, kind: Kind, id: &str) -> Term {
        self.ids.write_iri(id, &mut self.iri);
        self.terms.name(kind, &self.iri)
    }

    pub fn relation(&mut self, kind: Kind, id: &str) -> Term {
        self.entity(kind, self.ids.relation(id))
    }

    fn role(&mut self, id: &str) -> Term {
        if let Some(&role) = self.roles.get(id) {
            return role;
        }
        let role = self.relation(Kind::ObjectProperty, id);
        self.roles.insert(id.to_string(), role);
        role
    }

    fn word<'c>(&self, cursor: &mut Cursor<'c>, clause: Clause) -> Parsed<Cow<'c, str>> {
        cursor
            .word()
            .ok_or_else(|| Fault::at_part(self.text, cursor.0, format!("{} lacks an id here", quoted(clause.tag))))
    }

    /// The qualifiers that end a logical clause. Anything else there would be lost, so it is an error.
    fn end<'c>(&self, mut cursor: Cursor<'c>) -> Parsed<Qualifiers<'c>> {
        let qualifiers = cursor.qualifiers();
        if cursor.is_done() {
            return Ok(qualifiers);
        }
        let rest = cursor.0.trim_start();
        Err(Fault::at_part(self.text, rest, format!("unexpected {}; a comment starts with \"!\"", quoted(rest))))
    }

    fn add(&mut self, op: Op, operands: &[Term], qualifiers: &Qualifiers) {
        let annotations = self.qualifier_annotations(qualifiers);
        self.content.axioms.push(Axiom::new(op, operands).annotated(self.terms, &annotations));
    }

    fn leave_unread(&mut self, reason: &'static str, text: String) {
        self.content.unread.push(Unread { kind: "OBO clause", reason, text });
    }

    pub fn stanza(&mut self, kind: &str, clauses: &[Clause]) -> Parsed<()> {
        let mut ids = clauses.iter().filter(|clause| clause.tag == "id");
        let first = ids.next().ok_or_else(|| Fault::at_part(self.text, kind, "this stanza has no id"))?;
        if let Some(second) = ids.next() {
            return Err(second.fault(self.text, "a second id in one stanza; is a [Term] line missing?"));
        }
        let id = self.word(&mut Cursor(first.rest), *first)?;
        let typedef = self.ids.typedefs.get(&*id).filter(|_| kind == "Typedef");
        let kind = match kind {
            "Term" => Kind::Class,
            "Typedef" if typedef.is_some_and(|typedef| typedef.is_metadata) => Kind::AnnotationProperty,
            "Typedef" => Kind::ObjectProperty,
            "Instance" => Kind::NamedIndividual,
            _ => {
                self.leave_unread("OBO has no such stanza", format!("[{kind}] id: {id}"));
                return Ok(());
            }
        };
        let entity = if typedef.is_some() { self.relation(kind, &id) } else { self.entity(kind, &id) };
        self.content.axioms.push(Axiom::new(Op::Declaration, &[entity]));
        for &clause in clauses {
            if clause.tag == "alt_id" && kind != Kind::AnnotationProperty {
                Cursor(clause.rest).word().inspect(|id| self.alternative(entity, kind, id));
            }
            let logical = match kind {
                _ if clause.tag == "relationship" && self.is_metadata(clause) => false,
                _ if is_misplaced(clause.tag, kind) => {
                    let text = format!("<{}> {}:{}", self.terms.text(entity), clause.tag, clause.rest);
                    self.leave_unread("this kind of stanza cannot have it, so it is only an annotation", text);
                    false
                }
                Kind::Class => self.term_clause(entity, clause)?,
                Kind::ObjectProperty => self.typedef_clause(entity, clause)?,
                Kind::NamedIndividual => self.instance_clause(entity, clause)?,
                _ => self.metadata_clause(entity, clause)?,
            };
            if !logical {
                self.annotate(entity, clause);
            }
        }
        if self.keeps_all() {
            let subject = self.terms.as_kind(entity, Kind::Iri);
            if let Some(namespace) =
                self.ids.default_namespace.as_ref().filter(|_| !clauses.iter().any(|c| c.tag == "namespace"))
            {
                self.assert_text("namespace", subject, namespace);
            }
            if typedef.is_some_and(|typedef| typedef.expansion.is_some()) {
                self.assert_text("shorthand", subject, &id);
            }
        }
        Ok(())
    }

    fn is_metadata(&self, clause: Clause) -> bool {
        Cursor(clause.rest).word().is_some_and(|id| self.ids.is_metadata(&id))
    }

    /// These return whether the clause was logical.
    fn term_clause(&mut self, class: Term, clause: Clause) -> Parsed<bool> {
        let op = match clause.tag {
            "is_a" | "relationship" => Op::SubClassOf,
            "equivalent_to" => Op::EquivalentClasses,
            "disjoint_from" => Op::DisjointClasses,
            "intersection_of" => Op::ObjectIntersectionOf,
            "union_of" => Op::ObjectUnionOf,
            _ => return Ok(false),
        };
        let mut cursor = Cursor(clause.rest);
        let first = self.word(&mut cursor, clause)?;
        let second = match clause.tag {
            "relationship" => Some(self.word(&mut cursor, clause)?),
            "intersection_of" | "union_of" => cursor.word(),
            _ => None,
        };
        let qualifiers = self.end(cursor)?;
        let operand = match second {
            Some(filler) => self.restriction(&first, &filler, &qualifiers, clause)?,
            None => self.entity(Kind::Class, &first),
        };
        if matches!(op, Op::ObjectIntersectionOf | Op::ObjectUnionOf) {
            let annotations = self.qualifier_annotations(&qualifiers);
            self.operands.push(Operand { class, op, operand, annotations });
            return Ok(true);
        }
        let subject = match (qualifier(&qualifiers, "gci_relation"), qualifier(&qualifiers, "gci_filler")) {
            (None, None) => class,
            (Some(relation), Some(filler)) => {
                self.terms.and(&[class, self.restriction(relation, filler, &Vec::new(), clause)?])
            }
            _ => return Err(clause.fault(self.text, "gci_relation and gci_filler must come together")),
        };
        self.add(op, &[subject, operand], &qualifiers);
        Ok(true)
    }

    fn restriction(
        &mut self,
        relation: &str,
        filler_id: &str,
        qualifiers: &Qualifiers,
        clause: Clause,
    ) -> Parsed<Term> {
        let (terms, text) = (self.terms, self.text);
        let (role, filler) = (self.role(relation), self.entity(Kind::Class, filler_id));
        // As in the OWL API. It gives a filler without a stanza a node in JSON.
        if self.keeps_all() {
            self.content.axioms.push(Axiom::new(Op::Declaration, &[filler]));
        }
        let number = |key| {
            let parsed = qualifier(qualifiers, key).map(str::parse::<u64>).transpose();
            parsed.map_err(|_| clause.fault(text, format!("{key} must be a whole number")))
        };
        let is = |key| qualifier(qualifiers, key) == Some("true");
        let counted = |op, n| terms.compound(op, &[terms.number(n), role, filler]);
        let only = |filler| terms.compound(Op::ObjectAllValuesFrom, &[role, filler]);
        Ok(match (number("cardinality")?, number("minCardinality")?, number("maxCardinality")?) {
            (Some(exact @ 1..), ..) => counted(Op::ObjectExactCardinality, exact),
            (Some(0), ..) | (_, _, Some(0)) => only(terms.compound(Op::ObjectComplementOf, &[filler])),
            (_, Some(min), Some(max)) => {
                terms.and(&[counted(Op::ObjectMinCardinality, min), counted(Op::ObjectMaxCardinality, max)])
            }
            (_, Some(min), None) => counted(Op::ObjectMinCardinality, min),
            (_, None, Some(max)) => counted(Op::ObjectMaxCardinality, max),
            _ if is("all_only") && is("all_some") => terms.and(&[terms.some(role, filler), only(filler)]),
            _ if is("all_only") => only(filler),
            _ if self.ids.typedefs.get(relation).is_some_and(|typedef| typedef.is_class_level) => {
                terms.compound(Op::ObjectHasValue, &[role, terms.as_kind(filler, Kind::NamedIndividual)])
            }
            _ => terms.some(role, filler),
        })
    }

    fn typedef_clause(&mut self, role: Term, clause: Clause) -> Parsed<bool> {
        let mut cursor = Cursor(clause.rest);
        let (op, arity) = match clause.tag {
            "is_transitive" => (Op::TransitiveObjectProperty, 0),
            "is_symmetric" => (Op::SymmetricObjectProperty, 0),
            "is_asymmetric" => (Op::AsymmetricObjectProperty, 0),
            "is_reflexive" => (Op::ReflexiveObjectProperty, 0),
            "is_functional" => (Op::FunctionalObjectProperty, 0),
            "is_inverse_functional" => (Op::InverseFunctionalObjectProperty, 0),
            "domain" => (Op::ObjectPropertyDomain, 1),
            "range" => (Op::ObjectPropertyRange, 1),
            "is_a" => (Op::SubObjectPropertyOf, 1),
            "inverse_of" => (Op::InverseObjectProperties, 1),
            "equivalent_to" => (Op::EquivalentObjectProperties, 1),
            "disjoint_from" => (Op::DisjointObjectProperties, 1),
            "transitive_over" => (Op::ObjectPropertyChain, 1),
            "holds_over_chain" | "equivalent_to_chain" => (Op::ObjectPropertyChain, 2),
            "intersection_of" | "union_of" | "relationship" => {
                let text = format!("<{}> {}:{}", self.terms.text(role), clause.tag, clause.rest);
                self.leave_unread("OWL cannot say this of a relation", text);
                return Ok(true);
            }
            _ => return Ok(false),
        };
        if arity == 0 {
            match cursor.word().unwrap_or_default().to_lowercase().as_str() {
                "true" => {}
                "false" => return Ok(false),
                _ => {
                    let text = format!("<{}> {}:{}", self.terms.text(role), clause.tag, clause.rest);
                    self.leave_unread("its value is neither true nor false", text);
                    return Ok(true);
                }
            }
        }
        let mut operands = if arity == 2 { Vec::new() } else { vec![role] };
        for _ in 0..arity {
            let id = self.word(&mut cursor, clause)?;
            let is_class = matches!(op, Op::ObjectPropertyDomain | Op::ObjectPropertyRange);
            operands.push(if is_class {
                self.entity(Kind::Class, &id)
            } else {
                self.relation(Kind::ObjectProperty, &id)
            });
        }
        while let Some(id) = if arity == 2 { cursor.word() } else { None } {
            operands.push(self.relation(Kind::ObjectProperty, &id));
        }
        let mut qualifiers = self.end(cursor)?;
        if clause.tag == "equivalent_to_chain" {
            qualifiers.push(("IAO:isReversiblePropertyChain", "true".into()));
        }
        match op {
            Op::ObjectPropertyChain => {
                self.add(Op::SubObjectPropertyOf, &[self.terms.compound(op, &operands), role], &qualifiers)
            }
            _ => self.add(op, &operands, &qualifiers),
        }
        Ok(true)
    }

    fn metadata_clause(&mut self, property: Term, clause: Clause) -> Parsed<bool> {
        if clause.tag == "is_a" && self.keeps_all() {
            let id = self.word(&mut Cursor(clause.rest), clause)?;
            let parent = self.relation(Kind::AnnotationProperty, &id);
            self.add(Op::SubAnnotationPropertyOf, &[property, parent], &Vec::new());
        }
        Ok(clause.tag == "is_a")
    }

    fn instance_clause(&mut self, individual: Term, clause: Clause) -> Parsed<bool> {
        if !matches!(clause.tag, "instance_of" | "relationship") {
            return Ok(false);
        }
        let mut cursor = Cursor(clause.rest);
        let first = self.word(&mut cursor, clause)?;
        let (op, operands) = if clause.tag == "instance_of" {
            (Op::ClassAssertion, vec![self.entity(Kind::Class, &first), individual])
        } else {
            let object = self.word(&mut cursor, clause)?;
            let role = self.relation(Kind::ObjectProperty, &first);
            (Op::ObjectPropertyAssertion, vec![role, individual, self.entity(Kind::NamedIndividual, &object)])
        };
        let qualifiers = self.end(cursor)?;
        self.add(op, &operands, &qualifiers);
        Ok(true)
    }
}

/// Whether the tag would be logical in another kind of stanza, and is likely meant so here.
fn is_misplaced(tag: &str, kind: Kind) -> bool {
    match kind {
        Kind::Class => matches!(tag, "instance_of" | "inverse_of" | "transitive_over" | "holds_over_chain"),
        Kind::NamedIndividual => {
            matches!(tag, "is_a" | "intersection_of" | "union_of" | "equivalent_to" | "disjoint_from")
        }
        _ => false,
    }
}

fn qualifier<'q>(qualifiers: &'q Qualifiers, key: &str) -> Option<&'q str> {
    qualifiers.iter().find(|(name, _)| *name == key).map(|(_, value)| &**value)
}
