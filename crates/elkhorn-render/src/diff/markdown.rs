//! A comparison as the comment of a pull request.

use std::io::{self, Write};

use elkhorn_kb::{Change, Diff, Group, Step, Version};

use super::words::{edit, heading};
use crate::names::{markdown_entity, markdown_text};
/// GitHub takes 65,536 characters. This leaves room for the last line, and for what a job adds.
const LONGEST: usize = 64_000;
/// So that the first group leaves room for the others.
const LONGEST_GROUP: usize = 8_000;

pub(super) fn write_markdown(diff: &Diff, out: &mut dyn Write) -> io::Result<()> {
    let mut text = String::from("## Changes in what is entailed\n\n");
    if diff.is_empty() {
        text += "None.\n";
    } else {
        text += "| Change | Count |\n|---|--:|\n";
        text.extend(diff.counts().map(|(kind, count)| format!("| {} | {count} |\n", kind.plural())));
    }
    text.extend(diff.notes().iter().map(|note| format!("\n> {note}\n")));
    let mut left_out = 0;
    for group in diff.groups() {
        let room = if diff.groups().len() == 1 { LONGEST } else { LONGEST_GROUP };
        let room = room.min(LONGEST.saturating_sub(text.len()));
        match markdown_group(diff, group, room) {
            Some(section) => text += &section,
            None => left_out += group.changes.len(),
        }
    }
    if left_out > 0 {
        text += &format!("\nChanges in further groups that do not fit here: {left_out}. TSV and JSON have all.\n");
    }
    out.write_all(text.as_bytes())
}

/// `None` if not even the heading fits in `room`.
fn markdown_group(diff: &Diff, group: &Group, room: usize) -> Option<String> {
    const ENDING: usize = 100;
    let mut text = format!("\n### {}\n\n", heading(group));
    text.extend(group.edits.iter().map(|edit| markdown_step(diff, edit, group.kind.version(), 0)));
    text += "\n<details><summary>Show the changes</summary>\n\n";
    let mut left = room.checked_sub(text.len() + ENDING)?;
    for (shown, change) in group.changes.iter().enumerate() {
        let item = markdown_change(diff, change);
        if item.len() > left {
            text += &format!("- and {} more, which TSV and JSON list\n", group.changes.len() - shown);
            break;
        }
        left -= item.len();
        text += &item;
    }
    Some(text + "\n</details>\n")
}

fn markdown_change(diff: &Diff, change: &Change) -> String {
    let class = |iri| markdown_entity(iri, diff.name(change.kind, iri));
    let object = change.object.map(|object| format!(" SubClassOf {}", class(object))).unwrap_or_default();
    let root = if change.is_root_cause { " (root cause)" } else { "" };
    let mut text = format!("- {}{object}{root}\n", class(change.subject));
    let steps = change.explanation.iter().flat_map(|explanation| explanation.steps());
    text.extend(steps.map(|step| markdown_step(diff, &step, change.kind.version(), 1)));
    text
}

fn markdown_step(diff: &Diff, step: &Step, version: Version, indent: usize) -> String {
    let (ontology, indent) = (diff.ontology(version), "  ".repeat(indent + step.depth));
    let mark = if step.is_edited { format!("**{}:** ", edit(version)) } else { String::new() };
    format!("{indent}- {mark}{}\n", markdown_text(ontology, ontology.axiom(step.id)))
}
