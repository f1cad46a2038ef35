//! The last results of a session. Any thread can look things up in them, whatever the reasoner is doing.

use std::sync::Arc;

use elkhorn_reasoner::{Answer, Ontology, Realization, Reasoner, Result, Taxonomy};

use crate::place::Place;
use crate::reply::Reply;

/// Java has each part prepared before it looks there.
#[derive(Clone, Default)]
pub struct Results {
    ontology: Option<Ontology>,
    /// Of the classes, the object properties and the data properties.
    hierarchies: [Option<Arc<Taxonomy>>; 3],
    individuals: Option<Arc<Realization>>,
}

fn slot(hierarchy: &str) -> usize {
    let names = ["CLASSES", "OBJECT_PROPERTIES", "DATA_PROPERTIES"];
    names.iter().position(|&name| name == hierarchy).expect("the name of a hierarchy")
}

impl Results {
    /// Works out the part that a `Stage` in Java names, and says whether the ontology may be consistent.
    pub fn prepare(&mut self, reasoner: &Reasoner, stage: &str) -> Result<Reply> {
        self.ontology = Some(reasoner.ontology().clone());
        let consistent = reasoner.is_consistent()?;
        let taxonomy = match stage {
            _ if consistent == Answer::No => return Ok(Reply::text(false)),
            "CONSISTENCY" => return Ok(consistent.map(|_| Reply::text(true)).into()),
            "INDIVIDUALS" => {
                let keep = |realization| self.individuals = Some(Arc::new(realization));
                return Ok(reasoner.realize()?.map(keep).map(|()| Reply::text(true)).into());
            }
            "CLASSES" => reasoner.classify()?,
            "OBJECT_PROPERTIES" => reasoner.classify_object_properties()?,
            _ => reasoner.classify_data_properties()?,
        };
        let keep = |taxonomy| self.hierarchies[slot(stage)] = Some(Arc::new(taxonomy));
        Ok(taxonomy.map(keep).map(|()| Reply::text(true)).into())
    }

    pub fn look_up(&self, question: &[&str]) -> Result<Reply> {
        let hierarchy = |name| self.hierarchies[slot(name)].as_deref().expect("it was prepared");
        let individuals = || self.individuals.as_deref().expect("they were prepared");
        Ok(match *question {
            ["nodes", name] => Reply::nodes(hierarchy(name).nodes()),
            ["related", name, relation, iri] => {
                let taxonomy = hierarchy(name);
                Reply::nodes(Place::of_name(taxonomy, iri).related(taxonomy, relation))
            }
            ["satisfiable", iri] => {
                let taxonomy = hierarchy("CLASSES");
                Reply::text(taxonomy.node(iri) != Some(taxonomy.bottom()))
            }
            ["individuals"] => Reply::of([individuals().individuals().map(|individual| individual.iri())]),
            ["types", relation, iri] => {
                let realization = individuals();
                let (taxonomy, individual) = (realization.taxonomy(), realization.individual(iri));
                let above = individual.into_iter().flat_map(|individual| individual.types());
                let above = above.filter(|&node| node != taxonomy.top()).chain([taxonomy.top()]).collect();
                Reply::nodes(Place::Between { above, below: Vec::new() }.related(taxonomy, relation))
            }
            ["same", iri] => {
                let realization = individuals();
                Reply::of(realization.individual(iri).map(|one| one.same_as().map(|other| other.iri()).chain([iri])))
            }
            ["new names", declaration] => {
                Reply::of([self.ontology.as_ref().expect("it was prepared").new_names(declaration)?])
            }
            _ => panic!("there is no look-up {question:?}"),
        })
    }
}
