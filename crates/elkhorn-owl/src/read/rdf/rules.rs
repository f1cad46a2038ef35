//! SWRL rules. We do not reason with them, but they must be reported and written back.

use elkhorn_model::{Axiom, Kind, Op, Term};

use super::graph::Node;
use super::mapper::Mapper;
use super::vocabulary::Word;

type Read<'m> = fn(&mut Mapper<'m>, Node) -> Option<Term>;

impl<'m> Mapper<'m> {
    pub fn rule(&mut self, node: Node) -> Option<Axiom> {
        let mut atoms = |op, predicate| {
            let list = self.take(node, predicate)?;
            Some(self.terms.compound(op, &self.list(list, Self::atom)?))
        };
        Some(Axiom::new(Op::DLSafeRule, &[atoms(Op::Body, Word::Body)?, atoms(Op::Head, Word::Head)?]))
    }

    fn argument(&mut self, node: Node, constant: Read<'m>) -> Option<Term> {
        if self.graph.has(node, |triple| triple.type_word() == Word::Variable) {
            return Some(self.terms.compound(Op::Variable, &[self.named(node, Kind::Iri)?]));
        }
        constant(self, node)
    }

    fn atom(&mut self, node: Node) -> Option<Term> {
        use Word::*;
        let individual: Read = |mapper, node| mapper.argument(node, Self::individual);
        let data: Read = |mapper, node| mapper.argument(node, Self::literal);
        let data_property: Read = |mapper, node| mapper.named(node, Kind::DataProperty);
        let [first, second] = [Argument1, Argument2].map(|argument| (argument, individual));
        let (op, parts): (Op, &[(Word, Read)]) = match self.graph.only(node, Type)?.word() {
            BuiltinAtom => {
                let (name, arguments) = (self.take(node, BuiltinPredicate)?, self.take(node, Arguments)?);
                let operands = [vec![self.named(name, Kind::Iri)?], self.list(arguments, data)?].concat();
                return Some(self.terms.compound(Op::BuiltInAtom, &operands));
            }
            ClassAtom => (Op::ClassAtom, &[(ClassPredicate, Self::class), first]),
            DataRangeAtom => (Op::DataRangeAtom, &[(DataRangePredicate, Self::data_range), (Argument1, data)]),
            IndividualPropertyAtom => (Op::ObjectPropertyAtom, &[(PropertyPredicate, Self::role), first, second]),
            DatavaluedPropertyAtom => {
                (Op::DataPropertyAtom, &[(PropertyPredicate, data_property), first, (Argument2, data)])
            }
            SameIndividualAtom => (Op::SameIndividualAtom, &[first, second]),
            DifferentIndividualsAtom => (Op::DifferentIndividualsAtom, &[first, second]),
            _ => return None,
        };
        let operands =
            parts.iter().map(|&(predicate, read)| self.take(node, predicate).and_then(|part| read(self, part)));
        let operands: Vec<Term> = operands.collect::<Option<_>>()?;
        Some(self.terms.compound(op, &operands))
    }
}
