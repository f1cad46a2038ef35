//! What a run says about itself: on standard error, and in `--report`.

use std::time::Duration;

use serde_json::{Map, Value, json};

use super::arguments::Logic;
use super::session::Session;
use crate::output::one_line;
use crate::{Report, Unused};

const EXAMPLE_LENGTH: usize = 160;

fn groups(report: &Report) -> impl Iterator<Item = &[Unused]> {
    report.unused().chunk_by(|a, b| (&a.kind, &a.reason) == (&b.kind, &b.reason))
}

pub fn unused(report: &Report, is_error: bool) -> String {
    let (severity, count) = (if is_error { "error (--strict)" } else { "warning" }, report.unused().len());
    let mut text = format!("{severity}: the result may be incomplete; axioms not used in full: {count}");
    for group in groups(report) {
        let example = group.iter().min_by_key(|unused| unused.text.len()).map_or("", |unused| &unused.text);
        let ellipsis = if example.chars().count() > EXAMPLE_LENGTH { "…" } else { "" };
        let example: String = one_line(example).chars().take(EXAMPLE_LENGTH).collect();
        text += &format!("\n  {} × {}: {}\n      {example}{ellipsis}", group.len(), group[0].kind, group[0].reason);
    }
    match report.unused().iter().filter(|unused| unused.horn_would_use).count() {
        0 => text,
        usable => format!("{text}\n  --logic horn would use {usable} of them"),
    }
}

pub fn counts(counts: &[(&str, usize)], time: Duration) -> String {
    let counts: Vec<String> =
        counts.iter().filter(|(_, count)| *count > 0).map(|(name, count)| format!("{name}: {count}, ")).collect();
    format!("{}time: {:.2} s", counts.concat(), time.as_secs_f64())
}

pub fn json(session: &Session, time: Duration) -> String {
    let report = &session.report;
    let mut counts: Map<String, Value> =
        session.counts.iter().map(|&(name, count)| (name.replace(' ', "_"), count.into())).collect();
    counts.insert("unused_axioms".into(), report.unused().len().into());
    let seconds: Map<String, Value> = report
        .phases()
        .chain([("total", time)])
        .map(|(phase, time)| (phase.into(), time.as_secs_f64().into()))
        .collect();
    let axiom =
        |unused: &Unused| json!({"axiom": unused.text, "file": unused.file, "horn_would_use": unused.horn_would_use});
    let group = |group: &[Unused]| {
        let axioms: Vec<Value> = group.iter().map(axiom).collect();
        json!({"kind": group[0].kind, "reason": group[0].reason, "count": group.len(), "axioms": axioms})
    };
    let report = json!({
        "version": env!("CARGO_PKG_VERSION"),
        "logic": if session.global.logic == Some(Logic::Horn) { "horn" } else { "el" },
        "complete": report.is_complete(),
        "consistent": session.consistent,
        "counts": counts,
        "seconds": seconds,
        "warnings": session.warnings,
        "unused": groups(report).map(group).collect::<Vec<_>>(),
    });
    format!("{report:#}\n")
}
