//! The page of a comparison: the new hierarchy, the groups, and what the changed classes were under before.

use std::io::Write;

use elkhorn_kb::{Change, Diff, Group, Result, Version, in_pool};
use serde_json::{Value, json};

use super::text::headline;
use super::words::{compared, findings, heading, sentence};
use crate::page::document::{Page, explain_command, title, unused, write_document};
use crate::page::graph::Graph;
use crate::page::phrases::{mention, phrase, steps};

pub(crate) fn write_page(diff: &Diff, out: &mut (dyn Write + Send)) -> Result<()> {
    let (old, new) = (diff.taxonomy(Version::Old), diff.taxonomy(Version::New));
    let order = &old.hierarchy.order;
    let mut is_drawn = vec![false; old.hierarchy.entities.len()];
    for class in diff.changes().iter().filter_map(|change| old.position(&change.subject)) {
        let node = order.node(class);
        if !is_drawn[node.index()] {
            order.ancestors(node).iter().chain([&node]).for_each(|node| is_drawn[node.index()] = true);
        }
    }
    let name = |iri: &str| mention(iri, diff.name(iri));
    let group = |group: &Group| {
        let ontology = diff.ontology(group.kind.version());
        let change = |change: &Change| {
            json!({
                "subject": change.subject,
                "object": change.object,
                "phrase": phrase(&sentence(diff, change, &name)),
                "rootCause": change.is_root_cause,
                "justification": change.explanation.as_ref().map(|found| steps(ontology, found.steps())),
            })
        };
        json!({
            "heading": heading(group),
            "change": group.kind.name(),
            "version": group.kind.version().name(),
            "edits": steps(ontology, group.edits.iter().cloned()),
            "changes": group.changes.iter().map(change).collect::<Value>(),
        })
    };
    let section = |(heading, lines): (String, Vec<String>)| json!({"heading": heading, "items": lines.iter().map(|line| phrase(line)).collect::<Value>()});
    let unused = unused(old, " (old)").chain(unused(new, " (new)"));
    let fields = json!({
        "title": format!("{} → {}", title(&old.ontology), title(&new.ontology)),
        "headline": headline(diff),
        "notes": diff.notes(),
        "compared": compared(diff),
        "warnings": diff.warnings(),
        "command": explain_command(new),
        "sections": findings(diff, &name).into_iter().map(section).collect::<Value>(),
        "groups": diff.groups().iter().map(group).collect::<Value>(),
        "unused": unused.collect::<Value>(),
    });
    in_pool(new.ontology.threads, || {
        let graph = Graph::new(new, None, new.hierarchy.order.top, |_| true).with_relations(new)?;
        let before = Graph::new(old, None, order.top, |node| node == order.top || is_drawn[node.index()]);
        Ok(write_document(out, &Page { findings: fields, graph: graph.columns(), before: Some(before.columns()) })?)
    })
}
