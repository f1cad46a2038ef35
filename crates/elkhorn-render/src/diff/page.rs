//! The page of a comparison: the new hierarchy, the groups, and what the changed classes were under before.

use std::io::Write;

use elkhorn_kb::{Diff, Group, Result, Version, in_pool};
use serde_json::{Value, json};

use super::records::group_json;
use super::text::headline;
use super::words::heading;
use crate::page::document::{title, unused, write_document};
use crate::page::graph::Graph;

pub(crate) fn write_page(diff: &Diff, out: &mut (dyn Write + Send)) -> Result<()> {
    let (old, new) = (diff.taxonomy(Version::Old), diff.taxonomy(Version::New));
    let order = &old.hierarchy.order;
    let mut is_drawn = vec![false; old.hierarchy.entities.len()];
    for class in diff.changes().iter().filter_map(|change| old.position(change.subject)) {
        let node = order.node(class);
        if !is_drawn[node.index()] {
            order.ancestors(node).iter().chain([&node]).for_each(|node| is_drawn[node.index()] = true);
        }
    }
    let group = |group: &Group| {
        let mut value = group_json(diff, group);
        value["heading"] = heading(group).into();
        value
    };
    let unused = unused(diff.report(Version::Old), " (old)").chain(unused(diff.report(Version::New), " (new)"));
    let fields = json!({
        "title": format!("{} → {}", title(old.ontology), title(new.ontology)),
        "headline": headline(diff),
        "notes": diff.notes(),
        "groups": diff.groups().iter().map(group).collect::<Value>(),
        "unused": unused.collect::<Value>(),
    });
    Ok(in_pool(new.ontology.threads, || {
        write_document(out, |out| {
            write!(out, "{{\"findings\":{fields},\n\"graph\":")?;
            Graph::new(new, None, new.hierarchy.order.top, |_| true).write(out)?;
            write!(out, ",\n\"before\":")?;
            Graph::new(old, None, order.top, |node| node == order.top || is_drawn[node.index()]).write(out)?;
            write!(out, "}}")
        })
    })?)
}
