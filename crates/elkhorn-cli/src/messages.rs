//! What a run says about itself on standard error.

use elkhorn_reasoner::escape::one_line;
use elkhorn_reasoner::{Logic, Report, Summary};

const EXAMPLE_LENGTH: usize = 160;

/// Two lines on what is open, unless it is `verbose`.
pub fn open(Summary { report, logic, .. }: &Summary, is_error: bool, verbose: bool) -> Option<String> {
    let severity = if is_error { "error" } else { "warning" };
    let mut lines = vec![format!("{severity}: {}", report.warning()?)];
    let mut hints = vec!["--report lists them"];
    if verbose {
        lines.extend(examples(report));
    } else if !report.unused().is_empty() {
        hints.push("--verbose shows examples");
    }
    if *logic != Logic::Dl {
        hints.push("--logic dl reasons with the rest");
    }
    lines.push(hints.join("; "));
    Some(lines.join("\n  "))
}

fn examples(report: &Report) -> impl Iterator<Item = String> {
    report.groups().map(|group| {
        let example = group.iter().map(|unused| &*unused.readable).min_by_key(|text| text.len()).unwrap_or_default();
        let ellipsis = if example.chars().count() > EXAMPLE_LENGTH { "…" } else { "" };
        let example: String = one_line(example).chars().take(EXAMPLE_LENGTH).collect();
        format!("{} × {}: {}\n      {example}{ellipsis}", group.len(), group[0].kind, group[0].reason)
    })
}

pub fn counts(summary: &Summary, is_proven: bool) -> String {
    // The rows of a release have a sentence of their own.
    let known = summary.counts.known().filter(|&(name, count)| count > 0 && !name.starts_with("rows_"));
    let counts: String = known.map(|(name, count)| format!("{}: {count}, ", name.replace('_', " "))).collect();
    let proof = if is_proven { "proven complete, " } else { "" };
    format!("{counts}{proof}time: {:.2} s", summary.time.as_secs_f64())
}
