//! Questions about one class expression, property or individual.

use elkhorn_kb::{Answer, Asker, Error, Relation, Result, relation};
use elkhorn_model::{Axiom, Kind, Term};
use elkhorn_owl::text::{parse_axiom, parse_class};

use crate::reasoner::Reasoner;

fn class(asker: &Asker, text: &str) -> Result<Term> {
    Ok(parse_class(text, asker.ontology.names(), asker.options.unknown)?)
}

fn entity(asker: &Asker, kinds: &[Kind], name: &str) -> Result<Term> {
    asker.ontology.names().resolve(kinds, name, asker.options.unknown).map_err(|cause| Error::input("the name", cause))
}

/// Each list has full IRIs, sorted. It holds what can be proved, which is all unless [`Reasoner::report`] has unused axioms.
impl<'o> Reasoner<'o> {
    fn list(&self, question: impl FnOnce(&Asker<'o>) -> Result<Vec<Term>> + Send) -> Result<Vec<&'o str>> {
        self.run(|asker| {
            if !asker.is_consistent()? {
                return Err(Error::Inconsistent);
            }
            let mut iris: Vec<&str> = question(asker)?.into_iter().map(|entity| asker.terms().text(entity)).collect();
            iris.sort_unstable();
            Ok(iris)
        })
    }

    /// Whether each instance of one class expression is in another.
    ///
    /// # Errors
    /// If a text is malformed or has an unknown name, or the task is stopped.
    pub fn is_subsumed(&mut self, sub: &str, sup: &str) -> Result<Answer> {
        self.run(|asker| asker.is_subsumed(class(asker, sub)?, class(asker, sup)?))
    }

    /// [`Reasoner::entails`] for each of many axioms, which is faster than one by one.
    ///
    /// # Errors
    /// As there.
    pub fn entails_each(&mut self, axioms: &[impl AsRef<str> + Sync]) -> Result<Vec<Answer>> {
        self.run(|asker| {
            let parsed = axioms.iter().map(|text| parse_axiom(text.as_ref(), asker.ontology.names()));
            asker.answers(&parsed.collect::<Result<Vec<Axiom>, _>>()?)
        })
    }

    /// Whether a class expression can have an instance.
    ///
    /// # Errors
    /// As for [`Reasoner::is_subsumed`].
    pub fn is_satisfiable(&mut self, expression: &str) -> Result<Answer> {
        self.run(|asker| asker.is_satisfiable(class(asker, expression)?))
    }

    /// The classes that share no instance with a class expression, `owl:Nothing` too.
    ///
    /// # Errors
    /// As for [`Reasoner::query`].
    pub fn disjoint_classes(&mut self, expression: &str) -> Result<Vec<&'o str>> {
        self.list(|asker| asker.disjoint_classes(class(asker, expression)?))
    }

    /// The most specific classes of all subjects of an object or data property.
    ///
    /// # Errors
    /// If the name is unknown, the ontology is inconsistent, or the task is stopped.
    pub fn domains(&mut self, property: &str) -> Result<Vec<&'o str>> {
        self.list(|asker| {
            Ok(asker.domains(&[entity(asker, &[Kind::ObjectProperty, Kind::DataProperty], property)?])?.concat())
        })
    }

    /// The most specific classes of all objects of an object property.
    ///
    /// # Errors
    /// As for [`Reasoner::domains`].
    pub fn ranges(&mut self, property: &str) -> Result<Vec<&'o str>> {
        self.list(|asker| Ok(asker.ranges(&[entity(asker, &[Kind::ObjectProperty], property)?])?.concat()))
    }

    /// The named individuals that cannot be this one. A [`Realization`](crate::Realization) has its types and its equals.
    ///
    /// # Errors
    /// As for [`Reasoner::domains`].
    pub fn different_individuals(&mut self, individual: &str) -> Result<Vec<&'o str>> {
        self.list(|asker| asker.different_individuals(entity(asker, &[Kind::NamedIndividual], individual)?))
    }

    /// Those of [`Reasoner::relations`] that have this subject and property.
    ///
    /// # Errors
    /// As for [`Reasoner::domains`].
    pub fn property_values(&mut self, individual: &str, property: &str) -> Result<Vec<Relation<'o>>> {
        self.run(|asker| {
            let subject = entity(asker, &[Kind::NamedIndividual], individual)?;
            let property = entity(asker, &[Kind::ObjectProperty, Kind::DataProperty], property)?;
            Ok(asker.values(subject, property)?.map(|assertion| relation(asker.terms(), assertion)).collect())
        })
    }
}
