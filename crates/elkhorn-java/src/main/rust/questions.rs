//! The questions that need the reasoner. Their expressions and axioms are in functional syntax.

use elkhorn_reasoner::{Answer, Loader, Node, Reasoner, Result, Taxonomy};

use crate::place::{Place, distinct, nodes_of};
use crate::reply::Reply;

pub fn answer(reasoner: &mut Reasoner, loader: &Loader, question: &str, texts: &[&str]) -> Result<Reply> {
    Ok(match (question, texts) {
        ("entails", [axiom]) => Reply::answers(&[reasoner.entails(axiom)?]),
        ("entails each", axioms) => Reply::answers(&reasoner.entails_each(axioms)?),
        ("entails all", [document]) => {
            Reply::answers(&[reasoner.entails_all(&loader.load_bytes("the axioms", *document)?)?])
        }
        ("related", [relation, class]) => related(reasoner, relation, class)?,
        ("instances", [directness, class]) => {
            let matches = reasoner.query(class)?;
            let iris = if *directness == "direct" { matches.direct_instances() } else { matches.instances() };
            Reply::of([iris]).complete_if(matches.is_complete())
        }
        ("disjoint classes", [class]) => {
            Reply::nodes(nodes_of(&reasoner.classify()?, &reasoner.disjoint_classes(class)?))
        }
        ("domains" | "ranges", [directness, property]) => {
            let iris = if question == "domains" { reasoner.domains(property)? } else { reasoner.ranges(property)? };
            let taxonomy = reasoner.classify()?;
            let lowest = nodes_of(&taxonomy, &iris);
            if *directness == "direct" { Reply::nodes(lowest) } else { Reply::nodes(at_or_above(&taxonomy, lowest)) }
        }
        ("different individuals", [individual]) => Reply::of([reasoner.different_individuals(individual)?]),
        ("values", [individual, property]) => {
            let values = reasoner.property_values(individual, property)?;
            Reply::of(values.iter().map(|value| [value.object, value.literal_tag.unwrap_or_default()]))
        }
        ("explain", [axiom, most]) => {
            let justifications = reasoner.explain(axiom, most.parse().expect("a count"))?;
            let steps = justifications.iter().map(|justification| justification.steps());
            Reply::of(steps.map(|steps| steps.flat_map(|step| [step.depth.to_string(), step.axiom])))
        }
        ("spell", axioms) => {
            Reply::of([axioms.iter().map(|axiom| reasoner.ontology().spell(axiom)).collect::<Result<Vec<_>>>()?])
        }
        ("shortfall", []) => Reply::text(reasoner.report().shortfall()),
        ("unused", []) => Reply::of(reasoner.report().unused().iter().map(|unused| [&unused.reason, &unused.in_full])),
        ("in doubt", []) => Reply::of([reasoner.report().in_doubt()]),
        _ => panic!("there is no question {question:?} of {} texts", texts.len()),
    })
}

fn related(reasoner: &mut Reasoner, relation: &str, class: &str) -> Result<Reply> {
    let (matches, taxonomy) = (reasoner.query(class)?, reasoner.classify()?);
    let (top, bottom) = (taxonomy.top(), taxonomy.bottom());
    // The lists of a query leave out the two built-in classes.
    let proper = |iris: Vec<&str>| -> Vec<Node> {
        nodes_of(&taxonomy, &iris).into_iter().filter(|&node| node != top && node != bottom).collect()
    };
    let mut above = proper(matches.superclasses());
    let place = match nodes_of(&taxonomy, &matches.equivalents()).pop() {
        Some(node) => Place::At(node),
        None if !matches.is_satisfiable() => Place::At(bottom),
        None if above.is_empty() && reasoner.is_subsumed("owl:Thing", class)? == Answer::Yes => Place::At(top),
        None => {
            above.push(top);
            Place::Between { above, below: proper(matches.subclasses()) }
        }
    };
    Ok(Reply::nodes(place.related(&taxonomy, relation)).complete_if(matches.is_complete()))
}

fn at_or_above<'t>(taxonomy: &'t Taxonomy, nodes: Vec<Node<'t>>) -> Vec<Node<'t>> {
    distinct(
        nodes.into_iter().flat_map(|node| Place::At(node).related(taxonomy, "ANCESTORS").into_iter().chain([node])),
    )
}
