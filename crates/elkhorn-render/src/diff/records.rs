//! A comparison in full, for programs: TSV and JSON.

use std::io::{self, Write};

use elkhorn_kb::{Change, ChangeKind, Diff, Group, Step, Version};
use serde_json::{Map, Value, json};

use crate::escape::{self, tsv};

pub(super) fn write_tsv(diff: &Diff, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "change\tsubject\tobject\tsubject_label\tobject_label\trelation")?;
    for change in diff.changes() {
        let classes = [Some(&*change.subject), change.object.as_deref()];
        let [subject, object] = classes.map(|iri| tsv(&escape::iri(iri.unwrap_or_default())));
        let labels = classes.map(|iri| tsv(iri.and_then(|iri| diff.label(iri)).unwrap_or_default()));
        let relation = tsv(&escape::iri(change.relation().unwrap_or_default()));
        writeln!(out, "{}\t{subject}\t{object}\t{}\t{relation}", change.kind.name(), labels.join("\t"))?;
    }
    Ok(())
}

pub(super) fn to_json(diff: &Diff) -> Value {
    let version = |version| {
        let mut fields = diff.report_of(version).doubt_json();
        fields.insert("consistent".into(), diff.taxonomy(version).is_consistent().into());
        fields.insert("unused_axioms".into(), diff.report_of(version).unused().len().into());
        fields
    };
    let counts: Map<String, Value> =
        ChangeKind::ALL.iter().map(|&kind| (kind.name().into(), diff.count(kind).into())).collect();
    let [removed, added] = diff.edit_counts;
    let entities =
        |iris: &Vec<String>| iris.iter().map(|iri| json!({"iri": iri, "label": diff.label(iri)})).collect::<Value>();
    let obsolete = |iri: &String| json!({"iri": iri, "label": diff.label(iri), "replaced_by": diff.ontology(Version::New).replacements(iri)});
    json!({
        "old": version(Version::Old),
        "new": version(Version::New),
        "counts": counts,
        "left_out": {"causes": diff.without_cause(), "explanations": diff.without_explanation()},
        "relations_compared": diff.comparison.relations,
        "edited_axioms": {"added": added, "removed": removed, "other": diff.other_edits()},
        "new_equivalences": diff.new_equivalences().iter().map(entities).collect::<Value>(),
        "made_obsolete": diff.made_obsolete().iter().map(obsolete).collect::<Value>(),
        "groups": diff.groups().iter().map(|group| group_json(diff, group)).collect::<Value>(),
    })
}

fn group_json(diff: &Diff, group: &Group) -> Value {
    let change = |change: &Change| {
        let landing = diff.landing(change);
        json!({
            "relation": change.relation(),
            "relation_label": change.relation().and_then(|relation| diff.label(relation)),
            "parents": landing.as_ref().map(|[parents, _]| parents),
            "children": landing.as_ref().map(|[_, children]| children),
            "subject": change.subject,
            "object": change.object,
            "subject_label": diff.label(&change.subject),
            "object_label": change.object.as_ref().and_then(|object| diff.label(object)),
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
