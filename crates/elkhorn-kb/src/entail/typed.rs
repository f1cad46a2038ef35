//! Questions about one class, property or individual, put as subsumptions.

use elkhorn_engine::Position;
use elkhorn_model::{Kind, Op, Term};
use foldhash::HashSet;
use rayon::prelude::*;

use super::goals::Goal;
use crate::answer::Answer;
use crate::error::Result;
use crate::knowledge::Asker;
use crate::task::has_some;

impl Asker<'_> {
    /// Whether `sub ⊑ sup`, for any class expressions.
    pub fn is_subsumed(&self, sub: Term, sup: Term) -> Result<Answer> {
        Ok(self.are_subsumed(&[(sub, sup)])?[0])
    }

    pub(crate) fn are_subsumed(&self, pairs: &[(Term, Term)]) -> Result<Vec<Answer>> {
        if pairs.is_empty() {
            return Ok(Vec::new());
        }
        self.answer(
            &pairs.par_iter().map(|&(sub, sup)| Goal::of_subsumption(self.terms(), sub, sup)).collect::<Vec<_>>(),
        )
    }

    pub fn is_satisfiable(&self, class: Term) -> Result<Answer> {
        Ok(match self.is_subsumed(class, Term::NOTHING)? {
            Answer::Yes => Answer::No,
            Answer::No => Answer::Yes,
            Answer::Unknown => Answer::Unknown,
        })
    }

    /// The candidates whose subsumption can be proved.
    pub(crate) fn those_with<T: Copy + Sync>(
        &self,
        candidates: Vec<T>,
        subsumption: impl Fn(T) -> (Term, Term) + Sync,
    ) -> Result<Vec<T>> {
        let answers =
            self.are_subsumed(&candidates.par_iter().map(|&candidate| subsumption(candidate)).collect::<Vec<_>>())?;
        Ok(candidates
            .into_iter()
            .zip(answers)
            .filter(|&(_, answer)| answer == Answer::Yes)
            .map(|(candidate, _)| candidate)
            .collect())
    }

    /// The nodes, sorted, whose classes can be above an expression over `seed`: those of its module.
    pub(crate) fn nodes_near(&self, seed: Term) -> Result<Vec<Position>> {
        let (terms, hierarchy) =
            (self.terms(), self.followed_hierarchy().map_or_else(|| self.inferred_hierarchy(), Ok)?);
        let mut names = HashSet::from_iter([Term::THING, Term::NOTHING]);
        let module = self.ontology.module([seed]);
        for &term in module.iter().flat_map(|&id| self.ontology.axiom(id).operands()).chain([&seed]) {
            terms.for_each_name(term, &mut |name, _| names.extend([name]));
        }
        let mut nodes: Vec<Position> = names.into_iter().filter_map(|name| hierarchy.node_of(terms, name)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    /// The most specific domains of each property.
    pub fn domains(&self, properties: &[Term]) -> Result<Vec<Vec<Term>>> {
        self.most_specific_with(properties, |property, class| (has_some(self.terms(), property), class))
    }

    /// The most specific ranges of each object property.
    pub fn ranges(&self, properties: &[Term]) -> Result<Vec<Vec<Term>>> {
        self.most_specific_with(properties, |role, class| {
            (Term::THING, self.terms().compound(Op::ObjectAllValuesFrom, &[role, class]))
        })
    }

    fn most_specific_with(
        &self,
        properties: &[Term],
        subsumption: impl Fn(Term, Term) -> (Term, Term) + Sync,
    ) -> Result<Vec<Vec<Term>>> {
        let hierarchy = self.hierarchy()?;
        let near: Vec<Vec<Position>> =
            properties.par_iter().map(|&property| self.nodes_near(property)).collect::<Result<_>>()?;
        let candidates =
            near.iter().enumerate().flat_map(|(at, nodes)| nodes.iter().map(move |&node| (at, node))).collect();
        let mut holding = vec![Vec::new(); properties.len()];
        for (at, node) in
            self.those_with(candidates, |(at, node)| subsumption(properties[at], hierarchy.entity(node)))?
        {
            holding[at].push(node);
        }
        let bottom = hierarchy.order.bottom;
        let lowest = |nodes: &Vec<Position>| {
            if nodes.contains(&bottom) { vec![bottom] } else { hierarchy.order.most_specific(nodes) }
        };
        Ok(holding.iter().map(|nodes| hierarchy.members(lowest(nodes)).collect()).collect())
    }

    /// The classes that share no instance with an expression.
    pub fn disjoint_classes(&self, class: Term) -> Result<Vec<Term>> {
        self.those_with(self.inferred_hierarchy()?.entities.to_vec(), |other| {
            (self.terms().and(&[class, other]), Term::NOTHING)
        })
    }

    pub fn different_individuals(&self, individual: Term) -> Result<Vec<Term>> {
        let (terms, nominal) = (self.terms(), |individual| self.terms().compound(Op::ObjectOneOf, &[individual]));
        let others = self.ontology.entities(Kind::NamedIndividual);
        self.those_with(others, |other| (terms.and(&[nominal(individual), nominal(other)]), Term::NOTHING))
    }
}
