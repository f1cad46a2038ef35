//! A comparison in full, for programs: TSV and JSON.

use std::io::{self, Write};

use elkhorn_kb::{Change, ChangeKind, Diff, Group, Step, Version};
use serde_json::{Map, Value, json};

use crate::escape::{self, tsv};
use crate::json::json_list;

pub(super) fn write_tsv(diff: &Diff, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "change\tsubject\tobject\tsubject_label\tobject_label")?;
    for change in diff.changes() {
        let classes = [Some(change.subject), change.object];
        let [subject, object] = classes.map(|iri| tsv(&escape::iri(iri.unwrap_or_default())));
        let labels = classes.map(|iri| tsv(iri.and_then(|iri| diff.label(iri)).unwrap_or_default()));
        writeln!(out, "{}\t{subject}\t{object}\t{}", change.kind.name(), labels.join("\t"))?;
    }
    Ok(())
}

pub(super) fn write_json(diff: &Diff, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{")?;
    for version in [Version::Old, Version::New] {
        let (consistent, unused) = (diff.taxonomy(version).is_consistent(), diff.report(version).unused().len());
        write!(out, "\n  \"{}\": {},", version.name(), json!({"consistent": consistent, "unused_axioms": unused}))?;
    }
    let counts: Map<String, Value> =
        ChangeKind::ALL.iter().map(|&kind| (kind.name().into(), diff.count(kind).into())).collect();
    let left_out = json!({"causes": diff.without_cause(), "explanations": diff.without_explanation()});
    write!(out, "\n  \"counts\": {},\n  \"left_out\": {left_out},", Value::from(counts))?;
    json_list(out, "groups", diff.groups().iter().map(|group| group_json(diff, group)))?;
    writeln!(out, "\n}}")
}

pub(crate) fn group_json(diff: &Diff, group: &Group) -> Value {
    let change = |change: &Change| {
        json!({
            "subject": change.subject,
            "object": change.object,
            "subject_label": diff.label(change.subject),
            "object_label": change.object.and_then(|object| diff.label(object)),
            "root_cause": change.is_root_cause,
            "justification": change.explanation.as_ref().map(|found| found.steps().map(|step| step_json(&step)).collect::<Value>()),
        })
    };
    json!({
        "change": group.kind.name(),
        "version": group.kind.version().name(),
        "edits": group.edits.iter().map(step_json).collect::<Value>(),
        "changes": group.changes.iter().map(change).collect::<Value>(),
    })
}

fn step_json(step: &Step) -> Value {
    json!({"axiom": step.axiom, "text": step.text, "file": step.file, "depth": step.depth, "edited": step.is_edited})
}
