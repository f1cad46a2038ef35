//! Defines each class expression, for the sides that it occurs on.
//!
//! An expression is its own concept name. Where we have no rule for it, it stays a bare name: that is sound on both
//! sides, and the axiom is reported.

use std::sync::atomic::Ordering::Relaxed;

use elkhorn_model::{Condition, Kind, Logic, Normal, Op, Polarity, Role, Shortfall, Term, View};

use super::Translator;

/// In a term's mark, the two lowest bits are the sides that are defined.
const SEEN: u8 = 1 << 2;
/// Two more are the sides on which there is nothing to report, so that nobody need look inside again.
const SETTLED_SHIFT: u8 = 3;

impl<'t> Translator<'_, 't> {
    /// Sets bits in a term's mark, and returns those that were not set.
    fn mark(&self, term: Term, bits: u8) -> u8 {
        let mark = self.marks.at(term.0);
        if mark.load(Relaxed) & bits == bits { 0 } else { bits & !mark.fetch_or(bits, Relaxed) }
    }

    /// Adds a name to the signature.
    pub(super) fn register(&mut self, name: Term, kind: Kind) {
        let list = match kind {
            Kind::Class => &mut self.batch.classes,
            Kind::NamedIndividual => &mut self.batch.named_individuals,
            Kind::Anonymous => &mut self.batch.anonymous_individuals,
            Kind::DataProperty => &mut self.batch.data_properties,
            Kind::ObjectProperty => {
                self.role(name);
                return;
            }
            Kind::AnnotationProperty | Kind::Datatype | Kind::Iri | Kind::Language | Kind::Number => return,
        };
        let mark = self.marks.at(name.0);
        if mark.load(Relaxed) & SEEN == 0 && mark.fetch_or(SEEN, Relaxed) & SEEN == 0 {
            list.push(name);
        }
    }

    pub(super) fn register_all(&mut self, terms: &[Term]) {
        let store = self.terms;
        terms.iter().for_each(|&term| store.for_each_name(term, &mut |name, kind| self.register(name, kind)));
    }

    pub(super) fn role(&mut self, term: Term) -> Role {
        if let Some(&role) = self.recent_roles.get(&term) {
            return role;
        }
        let role = match self.terms.view(term) {
            View::Compound(_, &[property]) => self.role(property).inverse(),
            _ => self.properties.role(term),
        };
        self.recent_roles.insert(term, role);
        role
    }

    /// Whether the logic has this construct. If not, the axiom is reported.
    pub(super) fn allows_horn(&mut self, construct: &'static str) -> bool {
        if self.logic == Logic::El {
            self.fall_short(Shortfall::NeedsHorn(construct));
        }
        self.logic == Logic::Horn
    }

    /// The role, if the logic has it.
    pub(super) fn usable_role(&mut self, term: Term) -> Option<Role> {
        let role = self.role(term);
        if role.property() == Role::TOP.property() {
            self.require(Condition::Nominal);
        }
        (!role.is_inverse() || self.allows_horn("ObjectInverseOf")).then_some(role)
    }

    pub(super) fn individual(&mut self, individual: Term) -> Term {
        self.register_all(&[individual]);
        individual
    }

    /// An individual inside a class expression.
    fn nominal(&mut self, individual: Term) -> Term {
        self.require(Condition::Nominal);
        self.individual(individual)
    }

    pub(super) fn class(&mut self, term: Term, polarity: Polarity) -> Term {
        let settled = polarity.0 << SETTLED_SHIFT;
        if self.marks.at(term.0).load(Relaxed) & settled == settled && polarity != Polarity::NONE {
            return term;
        }
        let remarks = self.remarks;
        match self.terms.view(term) {
            View::Compound(op, operands) if polarity != Polarity::NONE => {
                let new = Polarity(self.mark(term, polarity.0));
                self.define(term, op, operands, polarity, new);
            }
            _ => self.register_all(&[term]),
        }
        if remarks == self.remarks {
            self.mark(term, settled);
        }
        term
    }

    /// `new` are the sides of `polarity` that nobody has defined yet.
    fn define(&mut self, term: Term, op: Op, operands: &'t [Term], polarity: Polarity, new: Polarity) {
        let positive = polarity.if_positive();
        match (op, operands) {
            (Op::ObjectIntersectionOf, _) => {
                operands.iter().for_each(|&conjunct| _ = self.class(conjunct, polarity));
                self.emit_for(new, Normal::Conjunction(term, new, operands));
            }
            (Op::ObjectSomeValuesFrom, &[role, filler]) => {
                let filler = self.class(filler, polarity);
                self.usable_role(role)
                    .inspect(|&role| self.emit_for(new, Normal::Existential(term, new, role, filler)));
            }
            (Op::ObjectHasValue, &[role, individual]) => {
                let filler = self.nominal(individual);
                self.usable_role(role)
                    .inspect(|&role| self.emit_for(new, Normal::Existential(term, new, role, filler)));
            }
            (Op::ObjectOneOf, &[only, ref rest @ ..]) if rest.iter().all(|&other| other == only) => {
                let nominal = self.nominal(only);
                self.emit_for(new, Normal::Definition(nominal, term));
            }
            (Op::ObjectOneOf | Op::ObjectUnionOf, _) => {
                for &member in operands {
                    let member =
                        if op == Op::ObjectOneOf { self.nominal(member) } else { self.class(member, polarity) };
                    self.emit_for(Polarity(new.0 & Polarity::NEGATIVE.0), Normal::Inclusion(member, term));
                }
                if polarity.positive() && operands.iter().any(|&member| member != operands[0]) {
                    self.fall_short(Shortfall::Approximated("a union on a right side"));
                }
                self.emit_for(new.if_positive(), Normal::Union(term, operands));
            }
            (Op::ObjectHasSelf, &[role]) => {
                let role = Role::of_property(self.role(role).property());
                self.self_conditions(role, polarity);
                self.emit_for(new, Normal::HasSelf(term, new, role));
            }
            (Op::ObjectComplementOf, &[operand]) => self.excludes(term, operand, op, polarity, new),
            (Op::ObjectAllValuesFrom, &[role, filler]) => {
                let excluded = self.terms.operands_of(filler, Op::ObjectComplementOf).map(|operands| operands[0]);
                if let Some(excluded) = excluded.or((filler == Term::NOTHING).then_some(Term::THING)) {
                    return self.excludes(term, self.terms.some(role, excluded), op, polarity, new);
                }
                self.right_side_only(op, polarity);
                let (role, filler) = (self.role(role), self.class(filler, positive));
                if positive.positive() && self.allows_horn(op.name()) {
                    self.emit_for(new.if_positive(), Normal::Universal(term, role, filler));
                }
            }
            (Op::ObjectMinCardinality | Op::ObjectMaxCardinality | Op::ObjectExactCardinality, &[_, role, ..]) => {
                let filler = operands.get(2).copied().unwrap_or(Term::THING);
                self.cardinality(term, op, operands, self.terms.some(role, filler), polarity, new);
            }
            (Op::DataMinCardinality | Op::DataMaxCardinality | Op::DataExactCardinality, &[_, property, ..]) => {
                let range = operands.get(2).copied().unwrap_or(Term::RDFS_LITERAL);
                let some = self.terms.compound(Op::DataSomeValuesFrom, &[property, range]);
                self.cardinality(term, op, operands, some, polarity, new);
            }
            (Op::DataSomeValuesFrom | Op::DataHasValue, &[property, range]) => {
                self.data_existential(term, property, range, polarity, new)
            }
            _ => {
                self.register_all(operands);
                self.fall_short(Shortfall::Unsupported(op.name()));
            }
        }
    }

    fn emit_for(&mut self, new: Polarity, axiom: Normal<'t>) {
        if new != Polarity::NONE {
            self.emit(axiom);
        }
    }

    fn right_side_only(&mut self, op: Op, polarity: Polarity) {
        if polarity.negative() {
            self.fall_short(Shortfall::OnLeftSide(op.name()));
        }
    }

    fn self_conditions(&mut self, role: Role, polarity: Polarity) {
        if polarity.positive() {
            self.require(Condition::Loop(role));
        }
        if polarity.negative() {
            self.require(Condition::Simple(role));
        }
    }

    /// `term` is the complement of `excluded`.
    fn excludes(&mut self, term: Term, excluded: Term, op: Op, polarity: Polarity, new: Polarity) {
        self.right_side_only(op, polarity);
        let excluded = self.class(excluded, if polarity.positive() { Polarity::NEGATIVE } else { Polarity::NONE });
        self.emit_for(new.if_positive(), Normal::Disjoint(Box::new([term, excluded])));
    }

    /// `term` is equivalent to `other` on the sides in `polarity`.
    fn means(&mut self, term: Term, other: Term, polarity: Polarity, new: Polarity) {
        let other = self.class(other, polarity);
        self.emit_for(Polarity(new.0 & polarity.0 & Polarity::POSITIVE.0), Normal::Inclusion(term, other));
        self.emit_for(Polarity(new.0 & polarity.0 & Polarity::NEGATIVE.0), Normal::Inclusion(other, term));
    }

    /// `some` is the existential with the same property and filler.
    fn cardinality(&mut self, term: Term, op: Op, operands: &[Term], some: Term, polarity: Polarity, new: Polarity) {
        self.register_all(operands);
        let at_least = !matches!(op, Op::ObjectMaxCardinality | Op::DataMaxCardinality);
        let at_most = !matches!(op, Op::ObjectMinCardinality | Op::DataMinCardinality);
        let number = self.terms.text(operands[0]);
        match number {
            "0" if at_most => return self.excludes(term, some, op, polarity, new),
            "0" => return self.means(term, Term::THING, polarity, new),
            "1" if !at_most => return self.means(term, some, polarity, new),
            _ if at_least => self.means(term, some, polarity.if_positive(), new),
            _ => {}
        }
        if number != "1" || op.is_data_restriction() {
            return self.fall_short(if at_least {
                Shortfall::Approximated(op.name())
            } else {
                Shortfall::Unsupported(op.name())
            });
        }
        self.right_side_only(op, polarity);
        if polarity.positive() {
            let (role, filler) = (self.role(operands[1]), operands.get(2).copied().unwrap_or(Term::THING));
            let filler = self.class(filler, Polarity::NEGATIVE);
            if self.allows_horn(op.name()) {
                self.require(Condition::Simple(role));
                self.emit_for(new.if_positive(), Normal::AtMostOne(term, role, filler));
            }
        }
    }

    fn data_existential(&mut self, term: Term, property: Term, range: Term, polarity: Polarity, new: Polarity) {
        self.register(property, Kind::DataProperty);
        let evaluated = self.data_range(range);
        if property == Term::TOP_DATA_PROPERTY && !evaluated.is_opaque() && !evaluated.is_empty() {
            return self.means(term, Term::THING, polarity, new);
        }
        self.emit_for(new, Normal::DataExistential(term, new, property, Box::new(evaluated)));
        if let (View::Compound(op @ (Op::DataOneOf | Op::DataUnionOf), members @ [_, _, ..]), true) =
            (self.terms.view(range), polarity.negative())
        {
            let op = if op == Op::DataOneOf { Op::DataHasValue } else { Op::DataSomeValuesFrom };
            members.iter().for_each(|&member| {
                self.means(term, self.terms.compound(op, &[property, member]), Polarity::NEGATIVE, new)
            });
        }
    }

    pub(super) fn data_range(&mut self, range: Term) -> elkhorn_model::DataRange {
        let evaluated = self.datatypes.evaluate(range);
        evaluated.shortfall.inspect(|&shortfall| self.fall_short(shortfall));
        evaluated.range
    }
}
