//! A comparison as text.

use std::io::{self, Write};

use super::words::{compared, findings, heading, sentence};
use crate::escape::one_line;
use crate::names::short_id;
use anstyle::{AnsiColor, Style};
use elkhorn_kb::{Answer, Change, Diff, Group, Step, Version};

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();
const RED: Style = AnsiColor::Red.on_default();
const GREEN: Style = AnsiColor::Green.on_default();
const YELLOW: Style = AnsiColor::Yellow.on_default();

struct Text<'d> {
    diff: &'d Diff,
    is_coloured: bool,
}

impl Text<'_> {
    fn paint(&self, style: Style, text: &str) -> String {
        if self.is_coloured { format!("{style}{text}{style:#}") } else { text.into() }
    }

    fn name(&self, iri: &str) -> String {
        let (name, id) = (self.diff.name(iri), short_id(iri));
        if self.diff.label(iri).is_none() {
            return one_line(&id);
        }
        format!("{} {}", one_line(name), self.paint(DIM, &format!("({})", one_line(&id))))
    }

    fn step(&self, step: &Step, version: Version) -> String {
        let text = format!("{}{}", "  ".repeat(step.depth), step.text);
        match (step.is_edited, version) {
            (false, _) => format!("  {text}"),
            (true, Version::Old) => self.paint(RED, &format!("- {text}")),
            (true, Version::New) => self.paint(GREEN, &format!("+ {text}")),
        }
    }

    fn change(&self, out: &mut dyn Write, change: &Change) -> io::Result<()> {
        write!(out, "    {}", sentence(self.diff, change, &|iri| self.name(iri)))?;
        writeln!(out, "{}", if change.is_root_cause { self.paint(RED, "  [root cause]") } else { String::new() })?;
        for step in change.explanation.iter().flat_map(|explanation| explanation.steps()) {
            writeln!(out, "      {}", self.step(&step, change.kind.version()))?;
        }
        Ok(())
    }

    fn group(&self, out: &mut dyn Write, group: &Group) -> io::Result<()> {
        writeln!(out, "\n{}", self.paint(BOLD, &heading(group)))?;
        for edit in &group.edits {
            let file = self.paint(DIM, &format!("[{}]", one_line(&edit.file)));
            writeln!(out, "  {}  {file}", self.step(edit, group.kind.version()))?;
        }
        group.changes.iter().try_for_each(|change| self.change(out, change))
    }
}

/// Writes it as text, with a terminal's colours if `is_coloured`.
pub fn write_text(diff: &Diff, out: &mut dyn Write, is_coloured: bool) -> io::Result<()> {
    let text = Text { diff, is_coloured };
    writeln!(out, "{}", headline(diff))?;
    if !diff.is_empty() {
        writeln!(out, "Compared: {}.", compared(diff))?;
    }
    for note in diff.notes() {
        writeln!(out, "{}", text.paint(YELLOW, &note))?;
    }
    for (heading, lines) in findings(diff, &|iri| text.name(iri)) {
        writeln!(out, "\n{}", text.paint(BOLD, &heading))?;
        lines.iter().try_for_each(|line| writeln!(out, "    {line}"))?;
    }
    diff.groups().iter().try_for_each(|group| text.group(out, group))
}

/// The counts, on one line.
pub fn headline(diff: &Diff) -> String {
    let counts: Vec<String> = diff.counts().map(|(kind, count)| format!("{count} {}", kind.name())).collect();
    match diff.differs() {
        Answer::No => format!("No change in {}.", compared(diff)),
        _ if counts.is_empty() => {
            format!("Nothing was found to differ in {}, but whether anything does is not known.", compared(diff))
        }
        _ => format!("Changes: {}.", counts.join(", ")),
    }
}
