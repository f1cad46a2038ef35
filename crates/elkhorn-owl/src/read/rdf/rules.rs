//! SWRL rules. We do not reason with them, but they must be reported and written back.

use elkhorn_model::{Axiom, Kind, Op, Term};

use super::expressions::Mapper;

impl Mapper<'_> {
    pub(super) fn rule(&mut self, node: Term) -> Option<Axiom> {
        let mut atoms = |op, predicate| {
            let list = self.take(node, predicate)?;
            Some(self.terms.compound(op, &self.list(list, Self::atom)?))
        };
        Some(Axiom::new(Op::DLSafeRule, &[atoms(Op::Body, "swrl:body")?, atoms(Op::Head, "swrl:head")?]))
    }

    fn has_type(&self, node: Term, word: &str) -> bool {
        self.graph.about(node).any(|(_, triple)| self.graph.word(triple.object) == word)
    }

    fn argument(&mut self, node: Term, constant: fn(&mut Self, Term) -> Option<Term>) -> Option<Term> {
        if self.has_type(node, "swrl:Variable") {
            return Some(self.terms.compound(Op::Variable, &[self.named(node, Kind::Iri)?]));
        }
        constant(self, node)
    }

    fn atom(&mut self, node: Term) -> Option<Term> {
        let kind = self.graph.word(self.graph.only(node, "rdf:type")?.1);
        let individual = |mapper: &mut Self, node| mapper.argument(node, Self::individual);
        let data = |mapper: &mut Self, node| mapper.argument(node, Self::literal);
        if kind == "swrl:BuiltinAtom" {
            let (name, arguments) = (self.take(node, "swrl:builtin")?, self.take(node, "swrl:arguments")?);
            let operands = [vec![self.named(name, Kind::Iri)?], self.list(arguments, data)?].concat();
            return Some(self.terms.compound(Op::BuiltInAtom, &operands));
        }
        type Read<'m> = fn(&mut Mapper<'m>, Term) -> Option<Term>;
        let (first, second, property) = ("swrl:argument1", "swrl:argument2", "swrl:propertyPredicate");
        let (op, parts): (Op, &[(&str, Read)]) = match kind {
            "swrl:ClassAtom" => (Op::ClassAtom, &[("swrl:classPredicate", Self::class), (first, individual)]),
            "swrl:DataRangeAtom" => (Op::DataRangeAtom, &[("swrl:dataRange", Self::data_range), (first, data)]),
            "swrl:IndividualPropertyAtom" => {
                (Op::ObjectPropertyAtom, &[(property, Self::role), (first, individual), (second, individual)])
            }
            "swrl:DatavaluedPropertyAtom" => (
                Op::DataPropertyAtom,
                &[
                    (property, |mapper, node| mapper.named(node, Kind::DataProperty)),
                    (first, individual),
                    (second, data),
                ],
            ),
            "swrl:SameIndividualAtom" => (Op::SameIndividualAtom, &[(first, individual), (second, individual)]),
            "swrl:DifferentIndividualsAtom" => {
                (Op::DifferentIndividualsAtom, &[(first, individual), (second, individual)])
            }
            _ => return None,
        };
        let operands =
            parts.iter().map(|(predicate, read)| self.take(node, predicate).and_then(|part| read(self, part)));
        let operands: Vec<Term> = operands.collect::<Option<_>>()?;
        Some(self.terms.compound(op, &operands))
    }
}
