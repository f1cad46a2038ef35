//! Questions about one class expression, property or individual.

use elkhorn_kb::{Answer, Asker, Error, Position, Related, Relation, Result, relation};
use elkhorn_model::{Axiom, Kind, Term};
use elkhorn_owl::text::{parse_axiom, parse_class};

use crate::reasoner::Reasoner;
use crate::reported::Reported;

const PROPERTIES: &[Kind] = &[Kind::ObjectProperty, Kind::DataProperty];

fn class(asker: &Asker, text: &str) -> Result<Term> {
    Ok(parse_class(text, asker.ontology.names(), asker.options.unknown)?)
}

fn entity(asker: &Asker, kinds: &[Kind], name: &str) -> Result<Term> {
    asker.ontology.names().resolve(kinds, name, asker.options.unknown).map_err(|cause| Error::input("the name", cause))
}

fn steps(
    asker: &Asker,
    class: &str,
    via: &[String],
    walk: fn(&Related, Position) -> Vec<Position>,
) -> Result<Vec<Term>> {
    let ontology = asker.ontology;
    let iri = match ontology.resolve(Kind::Class, class) {
        Ok(iri) => ontology.merged_into(iri).filter(|_| ontology.label(iri).is_none()).unwrap_or(iri),
        Err(error) => ontology.merged_into(class).ok_or(error)?,
    };
    let related = asker.related(asker.object_properties(Some(via))?)?;
    let hierarchy = &related.hierarchy;
    let position = hierarchy.position(asker.terms(), iri);
    let node = hierarchy.order.node(position.ok_or_else(|| Error::input("the name", format!("<{iri}> is no class")))?);
    let nodes = if node == hierarchy.order.bottom { Vec::new() } else { walk(&related, node) };
    Ok(hierarchy.members(nodes).filter(|class| !class.is_built_in()).collect())
}

/// Each list has full IRIs, sorted.
impl Reasoner {
    fn list(&self, question: impl FnOnce(&Asker) -> Result<Vec<Term>> + Send) -> Result<Reported<Vec<String>>> {
        self.run(|asker| {
            if asker.is_inconsistent()? {
                return Err(Error::Inconsistent);
            }
            let mut iris: Vec<String> =
                question(asker)?.into_iter().map(|entity| asker.terms().text(entity).into()).collect();
            iris.sort_unstable();
            Ok(iris)
        })
    }

    /// Whether each instance of one class expression is in another.
    pub fn is_subsumed(&self, sub: &str, sup: &str) -> Result<Reported<Answer>> {
        self.run(|asker| asker.is_subsumed(class(asker, sub)?, class(asker, sup)?))
    }

    /// [`Reasoner::entails`] for each of many axioms, which is faster than one by one.
    pub fn entails_each(&self, axioms: &[impl AsRef<str> + Sync]) -> Result<Reported<Vec<Answer>>> {
        self.run(|asker| {
            let parsed = axioms.iter().map(|text| parse_axiom(text.as_ref(), asker.ontology.names()));
            asker.answers(&parsed.collect::<Result<Vec<Axiom>, _>>()?)
        })
    }

    /// Whether a class expression can have an instance.
    pub fn is_satisfiable(&self, expression: &str) -> Result<Reported<Answer>> {
        self.run(|asker| asker.is_satisfiable(class(asker, expression)?))
    }

    /// The classes that share no instance with a class expression, `owl:Nothing` too.
    pub fn disjoint_classes(&self, expression: &str) -> Result<Reported<Vec<String>>> {
        self.list(|asker| asker.disjoint_classes(class(asker, expression)?))
    }

    /// The most specific classes of all subjects of an object or data property.
    pub fn domains(&self, property: &str) -> Result<Reported<Vec<String>>> {
        self.list(|asker| Ok(asker.domains(&[entity(asker, PROPERTIES, property)?])?.concat()))
    }

    /// The most specific classes of all objects of an object property.
    pub fn ranges(&self, property: &str) -> Result<Reported<Vec<String>>> {
        self.list(|asker| Ok(asker.ranges(&[entity(asker, &[Kind::ObjectProperty], property)?])?.concat()))
    }

    /// The named individuals that cannot be this one. A [`Realization`](crate::Realization) has its types and its equals.
    pub fn different_individuals(&self, individual: &str) -> Result<Reported<Vec<String>>> {
        self.list(|asker| asker.different_individuals(entity(asker, &[Kind::NamedIndividual], individual)?))
    }

    /// Those of [`Reasoner::relations`] that have this subject and property.
    pub fn property_values(&self, individual: &str, property: &str) -> Result<Reported<Vec<Relation>>> {
        self.run(|asker| {
            let values = asker
                .values(entity(asker, &[Kind::NamedIndividual], individual)?, entity(asker, PROPERTIES, property)?)?;
            Ok(values.map(|assertion| relation(asker.terms(), assertion).owned()).collect())
        })
    }

    /// The classes that steps along is-a and the properties `via` lead to, without `owl:Thing` and the class's own
    /// equivalents. An id that was merged into another stands for that.
    pub fn ancestors(&self, class: &str, via: &[String]) -> Result<Reported<Vec<String>>> {
        self.list(|asker| steps(asker, class, via, Related::ancestors))
    }

    /// The satisfiable classes that have this one among their [`Reasoner::ancestors`].
    pub fn descendants(&self, class: &str, via: &[String]) -> Result<Reported<Vec<String>>> {
        self.list(|asker| steps(asker, class, via, Related::descendants))
    }
}
