//! The page of a comparison: the new hierarchy, the groups, and what the changed classes were under before.

use std::io::Write;

use serde_json::{Value, json};

use super::document::{title, unused, write_document};
use super::graph::Graph;
use crate::diff::{Diff, Group, Version};
use crate::error::Result;
use crate::pool::in_pool;

impl Diff<'_> {
    pub(crate) fn write_page(&self, out: &mut (dyn Write + Send)) -> Result<()> {
        let (old, new) = (self.taxonomy(Version::Old), self.taxonomy(Version::New));
        let order = &old.hierarchy.order;
        let mut is_drawn = vec![false; old.hierarchy.entities.len()];
        for class in self.changes().iter().filter_map(|change| old.position(change.subject)) {
            let node = order.node(class);
            if !is_drawn[node.index()] {
                order.ancestors(node).iter().chain([&node]).for_each(|node| is_drawn[node.index()] = true);
            }
        }
        let group = |group: &Group| {
            let mut value = self.group_json(group);
            value["heading"] = group.heading().into();
            value
        };
        let unused = unused(self.report(Version::Old), " (old)").chain(unused(self.report(Version::New), " (new)"));
        let fields = json!({
            "title": format!("{} → {}", title(old.ontology), title(new.ontology)),
            "headline": self.headline(),
            "notes": self.notes(),
            "groups": self.groups().iter().map(group).collect::<Value>(),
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
}
