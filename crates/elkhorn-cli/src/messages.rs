//! What a run says about itself on standard error.

use elkhorn_reasoner::escape::one_line;
use elkhorn_reasoner::{Logic, Report, Summary};

const MAIN_KINDS: usize = 3;
const EXAMPLE_LENGTH: usize = 160;

/// At most three lines, unless it is `verbose`.
pub fn unused(Summary { report, logic, .. }: &Summary, is_error: bool, verbose: bool) -> String {
    let severity = if is_error { "error (--strict)" } else { "warning" };
    let mut lines = vec![format!("{severity}: the result may be incomplete; {}", one_line(&report.shortfall()))];
    if report.unused().is_empty() {
        return lines.remove(0) + "\n  --report lists them";
    }
    let mut hints = Vec::new();
    if *logic != Logic::Dl {
        hints.push("--logic dl reasons with the rest, and proves what it can".into());
    }
    let usable = report.unused().iter().filter(|unused| unused.horn_would_use).count();
    if usable > 0 {
        hints.push(format!("--logic horn would use {usable} of them"));
    }
    if verbose {
        lines.extend(examples(report));
    } else {
        lines.push(main_kinds(report));
        hints.push("--verbose shows examples".into());
    }
    if !hints.is_empty() {
        lines.push(hints.join("; "));
    }
    lines.join("\n  ")
}

pub fn unused_in_one_line(report: &Report) -> String {
    let kinds = if report.unused().is_empty() { String::new() } else { format!(" ({})", main_kinds(report)) };
    format!("elkhorn: {}{kinds}", one_line(&report.shortfall()))
}

fn main_kinds(report: &Report) -> String {
    let mut kinds: Vec<_> = report.unused().chunk_by(|a, b| a.kind == b.kind).collect();
    kinds.sort_by_key(|kind| std::cmp::Reverse(kind.len()));
    let (main, others) = kinds.split_at(kinds.len().min(MAIN_KINDS));
    let mut parts: Vec<String> = main.iter().map(|kind| format!("{} × {}", kind.len(), kind[0].kind)).collect();
    if !others.is_empty() {
        parts.push(format!("and {} of other kinds", others.iter().map(|kind| kind.len()).sum::<usize>()));
    }
    parts.join(", ")
}

fn examples(report: &Report) -> impl Iterator<Item = String> {
    report.groups().map(|group| {
        let example = group.iter().map(|unused| &*unused.readable).min_by_key(|text| text.len()).unwrap_or_default();
        let ellipsis = if example.chars().count() > EXAMPLE_LENGTH { "…" } else { "" };
        let example: String = one_line(example).chars().take(EXAMPLE_LENGTH).collect();
        format!("{} × {}: {}\n      {example}{ellipsis}", group.len(), group[0].kind, group[0].reason)
    })
}

pub fn counts(summary: &Summary) -> String {
    // The rows of a release have a sentence of their own.
    let known = summary.counts.known().filter(|&(name, count)| count > 0 && !name.starts_with("rows_"));
    let counts: String = known.map(|(name, count)| format!("{}: {count}, ", name.replace('_', " "))).collect();
    let is_proven = summary.logic == Logic::Dl && summary.report.is_complete() && summary.counts.classes.is_some();
    let proof = if is_proven { "proven complete, " } else { "" };
    format!("{counts}{proof}time: {:.2} s", summary.time.as_secs_f64())
}
