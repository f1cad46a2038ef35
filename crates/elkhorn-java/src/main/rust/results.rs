//! The last results of a session. Any thread can look things up in them, whatever the reasoner is doing.

use std::sync::Arc;

use elkhorn_reasoner::{Ontology, OwnedReasoner, RealizationSnapshot, Reasoner, Result, TaxonomySnapshot};

use crate::place::Place;
use crate::reply::Reply;

/// Java has each part prepared before it looks there.
#[derive(Clone, Default)]
pub struct Results {
    ontology: Option<Ontology>,
    /// Of the classes, the object properties and the data properties.
    hierarchies: [Option<Arc<TaxonomySnapshot>>; 3],
    individuals: Option<Arc<RealizationSnapshot>>,
}

fn slot(hierarchy: &str) -> usize {
    let names = ["CLASSES", "OBJECT_PROPERTIES", "DATA_PROPERTIES"];
    names.iter().position(|&name| name == hierarchy).expect("the name of a hierarchy")
}

impl Results {
    /// Works out the part that a `Stage` in Java names, and says whether the ontology is consistent.
    pub fn prepare(&mut self, reasoner: &OwnedReasoner, stage: &str) -> Result<bool> {
        self.ontology = Some(reasoner.ontology().clone());
        if !reasoner.ask(Reasoner::is_consistent)? {
            return Ok(false);
        }
        let taxonomy = match stage {
            "CONSISTENCY" => return Ok(true),
            "INDIVIDUALS" => {
                self.individuals = Some(Arc::new(reasoner.realize()?.snapshot()));
                return Ok(true);
            }
            "CLASSES" => reasoner.classify()?,
            "OBJECT_PROPERTIES" => reasoner.ask(Reasoner::classify_object_properties)?,
            _ => reasoner.ask(Reasoner::classify_data_properties)?,
        };
        self.hierarchies[slot(stage)] = Some(Arc::new(taxonomy.snapshot()));
        Ok(true)
    }

    pub fn look_up(&self, question: &[&str]) -> Result<Reply> {
        let hierarchy = |name| self.hierarchies[slot(name)].as_ref().expect("it was prepared").view();
        let individuals = || self.individuals.as_ref().expect("they were prepared").view();
        Ok(match *question {
            ["nodes", name] => Reply::nodes(hierarchy(name).nodes()),
            ["related", name, relation, iri] => {
                let taxonomy = hierarchy(name);
                Reply::nodes(Place::of_name(&taxonomy, iri).related(&taxonomy, relation))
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
