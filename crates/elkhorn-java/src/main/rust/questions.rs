//! The questions that need the reasoner. Their expressions and axioms are in functional syntax.

use elkhorn_reasoner::{Answer, Loader, Matches, Node, Reasoner, Reported, Result, Taxonomy};

use crate::place::{Place, distinct, nodes_of};
use crate::reply::Reply;

pub fn answer(reasoner: &Reasoner, loader: &Loader, question: &str, texts: &[&str]) -> Result<Reply> {
    let reply = match (question, texts) {
        ("entails", [axiom]) => reasoner.entails(axiom)?.map(|answer| Reply::answers(&[answer])),
        ("entails each", axioms) => reasoner.entails_each(axioms)?.map(|answers| Reply::answers(&answers)),
        ("entails all", [document]) => {
            reasoner.entails_all(&loader.load_bytes("the axioms", *document)?)?.map(|all| Reply::answers(&[all.answer]))
        }
        ("related", [relation, class]) => related(reasoner, relation, class)?,
        ("instances", ["direct", class]) => {
            reasoner.query(class)?.map(|matches| Reply::of([matches.direct_instances()]))
        }
        ("instances", [_, class]) => reasoner.query(class)?.map(|matches| Reply::of([matches.instances()])),
        ("disjoint classes", [class]) => {
            let taxonomy = reasoner.classify()?;
            reasoner.disjoint_classes(class)?.map(|iris| Reply::nodes(nodes_of(&taxonomy, &iris)))
        }
        ("domains" | "ranges", [directness, property]) => {
            let iris = if question == "domains" { reasoner.domains(property)? } else { reasoner.ranges(property)? };
            let taxonomy = reasoner.classify()?;
            let lowest = nodes_of(&taxonomy, &iris);
            iris.map(|_| Reply::nodes(if *directness == "direct" { lowest } else { at_or_above(&taxonomy, lowest) }))
        }
        ("different individuals", [individual]) => {
            reasoner.different_individuals(individual)?.map(|iris| Reply::of([iris]))
        }
        ("values", [individual, property]) => reasoner.property_values(individual, property)?.map(|values| {
            Reply::of(values.into_iter().map(|value| [value.object, value.literal_tag.unwrap_or_default()]))
        }),
        ("explain", [axiom, most]) => reasoner.explain(*axiom, most.parse().expect("a count"))?.map(|justifications| {
            let steps = justifications.iter().map(|justification| justification.steps());
            Reply::of(steps.map(|steps| steps.flat_map(|step| [step.depth.to_string(), step.axiom])))
        }),
        ("spell", axioms) => {
            return Ok(Reply::of([axioms
                .iter()
                .map(|axiom| reasoner.ontology().spell(axiom))
                .collect::<Result<Vec<_>>>()?]));
        }
        ("unused", []) => {
            return Ok(Reply::of(reasoner.report().unused().iter().map(|one| [&one.reason, &one.in_full])));
        }
        ("in doubt", []) => {
            let report = reasoner.report();
            return Ok(Reply::of([
                report.in_doubt().to_vec(),
                Vec::from_iter(report.reason_for_doubt().map(String::from)),
            ]));
        }
        _ => panic!("there is no question {question:?} of {} texts", texts.len()),
    };
    Ok(reply.into())
}

fn related(reasoner: &Reasoner, relation: &str, class: &str) -> Result<Reported<Reply>> {
    let (matches, taxonomy) = (reasoner.query(class)?, reasoner.classify()?);
    let place = place(reasoner, &taxonomy, &matches, class)?;
    Ok(matches.map(|_| Reply::nodes(place.related(&taxonomy, relation))))
}

fn place<'t>(reasoner: &Reasoner, taxonomy: &'t Taxonomy, matches: &Matches, class: &str) -> Result<Place<'t>> {
    let (top, bottom) = (taxonomy.top(), taxonomy.bottom());
    // The lists of a query leave out the two built-in classes.
    let proper = |iris: Vec<&str>| -> Vec<Node> {
        nodes_of(taxonomy, &iris).into_iter().filter(|&node| node != top && node != bottom).collect()
    };
    let mut above = proper(matches.superclasses());
    Ok(match nodes_of(taxonomy, &matches.equivalents()).pop() {
        Some(node) => Place::At(node),
        None if !matches.is_satisfiable() => Place::At(bottom),
        None if above.is_empty() && reasoner.is_subsumed("owl:Thing", class)? == Answer::Yes => Place::At(top),
        None => {
            above.push(top);
            Place::Between { above, below: proper(matches.subclasses()) }
        }
    })
}

fn at_or_above<'t>(taxonomy: &'t Taxonomy, nodes: Vec<Node<'t>>) -> Vec<Node<'t>> {
    distinct(
        nodes.into_iter().flat_map(|node| Place::At(node).related(taxonomy, "ANCESTORS").into_iter().chain([node])),
    )
}
