//! A comparison as the comment of a pull request. It shows a few changes of each group, and counts the others.

use std::io::{self, Write};

use elkhorn_kb::{Change, ChangeKind, Diff, Group, Step, Version};

use super::text::headline;
use super::words::{compared, edit, findings, heading, plural, sentence};
use crate::names::{markdown_entity, markdown_text};

/// GitHub takes 65,536 characters. This leaves room for the last line, and for what a job adds.
const LONGEST: usize = 64_000;
/// The lines of one list. New classes are what an editor meant to show, and get more.
const MOST_LINES: usize = 8;
const MOST_ADDED: usize = 30;
/// In a group. The changes of one cause have much the same reason.
const MOST_EXPLAINED: usize = 1;

pub(super) fn write_markdown(diff: &Diff, out: &mut dyn Write) -> io::Result<()> {
    let mut text = String::from("## Changes in what is entailed\n\n");
    if diff.is_empty() {
        text += &format!("{}\n", headline(diff));
    } else {
        text += &format!("Compared: {}.\n\n| Change | Count |\n|---|--:|\n", compared(diff));
        for (kind, count) in diff.counts() {
            let changes = diff.groups().iter().filter(|group| group.kind == kind).flat_map(|group| &group.changes);
            text += &format!("| {} | {count} |\n", plural(kind, changes));
        }
    }
    text.extend(diff.notes().iter().map(|note| format!("\n> {note}\n")));
    for (heading, lines) in findings(diff, &|iri| markdown_entity(iri, diff.name(iri))) {
        text += &format!("\n### {heading}\n\n");
        text.extend(lines.iter().take(MOST_LINES).map(|line| format!("- {line}\n")));
        text += &the_rest(lines.len(), MOST_LINES);
    }
    let mut left_out = 0;
    for group in diff.groups() {
        match markdown_group(diff, group) {
            section if text.len() + section.len() <= LONGEST => text += &section,
            _ => left_out += group.changes.len(),
        }
    }
    if left_out > 0 {
        text += &format!("\nChanges in further groups that do not fit here: {left_out}. TSV and JSON have all.\n");
    }
    out.write_all(text.as_bytes())
}

fn the_rest(count: usize, shown: usize) -> String {
    if count > shown { format!("- and {} more, which JSON lists\n", count - shown) } else { String::new() }
}

fn markdown_group(diff: &Diff, group: &Group) -> String {
    let mut text = format!("\n### {}\n\n", heading(group));
    text.extend(group.edits.iter().map(|edit| markdown_step(diff, edit, group.kind.version(), 0)));
    let is_added = group.kind == ChangeKind::Added;
    let most = if is_added { MOST_ADDED } else { MOST_LINES };
    text += &format!("\n<details{}><summary>Show the changes</summary>\n\n", if is_added { " open" } else { "" });
    for (number, change) in group.changes.iter().enumerate().take(most) {
        text += &markdown_change(diff, change, number < MOST_EXPLAINED);
    }
    text + &the_rest(group.changes.len(), most) + "\n</details>\n"
}

fn markdown_change(diff: &Diff, change: &Change, is_explained: bool) -> String {
    let root = if change.is_root_cause { " (root cause)" } else { "" };
    let mut text = format!("- {}{root}\n", sentence(diff, change, &|iri| markdown_entity(iri, diff.name(iri))));
    let steps = change.explanation.iter().filter(|_| is_explained).flat_map(|explanation| explanation.steps());
    text.extend(steps.map(|step| markdown_step(diff, &step, change.kind.version(), 1)));
    text
}

fn markdown_step(diff: &Diff, step: &Step, version: Version, indent: usize) -> String {
    let (ontology, indent) = (diff.ontology(version), "  ".repeat(indent + step.depth));
    let mark = if step.is_edited { format!("**{}:** ", edit(version)) } else { String::new() };
    format!("{indent}- {mark}{}\n", markdown_text(ontology, ontology.axiom(step.id)))
}
