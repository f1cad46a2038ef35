//! A comparison in full, for programs: TSV and JSON.

use std::io::{self, Write};

use elkhorn_kb::{Change, ChangeKind, Diff, Group, Step, Version};
use serde_json::{Map, Value, json};

use crate::escape::{self, tsv};
use crate::json::json_list;

pub(super) fn write_tsv(diff: &Diff, out: &mut dyn Write) -> io::Result<()> {
    let last_column = |text: &str| if diff.comparison.relations { format!("\t{text}") } else { String::new() };
    writeln!(out, "change\tsubject\tobject\tsubject_label\tobject_label{}", last_column("relation"))?;
    for change in diff.changes() {
        let classes = [Some(change.subject), change.object];
        let [subject, object] = classes.map(|iri| tsv(&escape::iri(iri.unwrap_or_default())));
        let labels = classes.map(|iri| tsv(iri.and_then(|iri| diff.label(iri)).unwrap_or_default()));
        let relation = last_column(&tsv(&escape::iri(change.relation().unwrap_or_default())));
        writeln!(out, "{}\t{subject}\t{object}\t{}{relation}", change.kind.name(), labels.join("\t"))?;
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
    let [removed, added] = diff.edit_counts;
    let axioms = json!({"added": added, "removed": removed, "other": diff.other_edits()});
    write!(out, "\n  \"relations_compared\": {},\n  \"edited_axioms\": {axioms},", diff.comparison.relations)?;
    let entity = |iri: &&str| json!({"iri": iri, "label": diff.label(iri)});
    json_list(out, "new_equivalences", diff.equivalences.iter().map(|members| members.iter().map(entity).collect()))?;
    write!(out, ",")?;
    let obsolete = |iri: &&str| json!({"iri": iri, "label": diff.label(iri), "replaced_by": diff.ontology(Version::New).replacements(iri)});
    json_list(out, "made_obsolete", diff.obsolete.iter().map(obsolete))?;
    write!(out, ",")?;
    json_list(out, "groups", diff.groups().iter().map(|group| group_json(diff, group)))?;
    writeln!(out, "\n}}")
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
