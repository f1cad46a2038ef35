//! The shape of each kind of class expression.

use elkhorn_model::{Kind, Op, Term, View};

use super::shape::{Shape, Signed};
use super::translate::Translator;

impl Translator<'_> {
    pub fn shape(&mut self, class: Signed) -> Shape {
        let shape = self.plain_shape(class.term);
        if class.is_plain { shape } else { shape.negated() }
    }

    fn plain_shape(&mut self, class: Term) -> Shape {
        let (op, operands) = match self.terms.view(class) {
            _ if class == Term::THING => return Shape::And(Vec::new()),
            _ if class == Term::NOTHING => return Shape::Or(Vec::new()),
            View::Name(kind, _) => return Shape::Is(self.name(class, kind == Kind::Class)),
            View::Compound(op, operands) => (op, operands),
            View::Literal(..) => unreachable!("a literal is no class expression"),
        };
        let members = || operands.iter().copied().map(Signed::plain).collect();
        match (op, operands) {
            (Op::ObjectIntersectionOf | Op::ObjectUnionOf | Op::ObjectOneOf, &[only, ref rest @ ..])
                if rest.iter().all(|&other| other == only) =>
            {
                self.plain_shape(only)
            }
            (Op::ObjectIntersectionOf, _) => Shape::And(members()),
            (Op::ObjectUnionOf | Op::ObjectOneOf, _) => Shape::Or(members()),
            (Op::ObjectComplementOf, &[operand]) => self.plain_shape(operand).negated(),
            (Op::ObjectSomeValuesFrom | Op::ObjectHasValue, &[role, filler]) => {
                Shape::AtLeast(1, self.role(role), Signed::plain(filler))
            }
            (Op::ObjectAllValuesFrom, &[role, filler]) => Shape::AtMost(0, self.role(role), Signed::complement(filler)),
            (Op::ObjectHasSelf, &[role]) => {
                let role = self.role(role);
                Shape::Is(self.loops[role.property()])
            }
            (Op::DataSomeValuesFrom | Op::DataHasValue, &[property, range]) => {
                Shape::AtLeastValues(1, property, Signed::plain(range))
            }
            (Op::DataAllValuesFrom, &[property, range]) => Shape::AtMostValues(0, property, Signed::complement(range)),
            _ => self.cardinality(op, operands),
        }
    }

    fn cardinality(&mut self, op: Op, operands: &[Term]) -> Shape {
        let number: u64 = self.terms.text(operands[0]).parse().unwrap_or(u64::MAX);
        let filler = |any| Signed::plain(operands.get(2).copied().unwrap_or(any));
        let both = |ops: [Op; 2]| Shape::And(ops.map(|op| Signed::plain(self.terms.compound(op, operands))).into());
        match op {
            Op::ObjectExactCardinality => both([Op::ObjectMinCardinality, Op::ObjectMaxCardinality]),
            Op::DataExactCardinality => both([Op::DataMinCardinality, Op::DataMaxCardinality]),
            Op::ObjectMinCardinality | Op::DataMinCardinality if number == 0 => Shape::And(Vec::new()),
            Op::ObjectMinCardinality => Shape::AtLeast(number, self.role(operands[1]), filler(Term::THING)),
            Op::ObjectMaxCardinality => Shape::AtMost(number, self.role(operands[1]), filler(Term::THING)),
            Op::DataMinCardinality => Shape::AtLeastValues(number, operands[1], filler(Term::RDFS_LITERAL)),
            Op::DataMaxCardinality => Shape::AtMostValues(number, operands[1], filler(Term::RDFS_LITERAL)),
            _ => unreachable!("{op:?} makes no class expression"),
        }
    }
}
