//! A comparison in full, for programs: TSV and JSON.

use std::io::{self, Write};

use elkhorn_owl::Format;
use serde_json::{Map, Value, json};

use super::comparison::Diff;
use super::types::{Change, ChangeKind, Group, Version};
use crate::classify::json_list;
use crate::error::{Error, Result};
use crate::escape::{self, tsv};
use crate::explain::Step;

impl Diff<'_> {
    /// Writes it as text, Markdown, TSV, JSON or a page of HTML.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        match format {
            Format::Text => Ok(self.write_text(out, false)?),
            Format::Markdown => Ok(self.write_markdown(out)?),
            Format::Tsv => Ok(self.write_tsv(out)?),
            Format::Json => Ok(self.write_json(out)?),
            Format::Html => self.write_page(out),
            _ => Err(Error::Unsupported(format!("a comparison cannot be written as {}", format.name()))),
        }
    }

    fn write_tsv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "change\tsubject\tobject\tsubject_label\tobject_label")?;
        for change in self.changes() {
            let classes = [Some(change.subject), change.object];
            let [subject, object] = classes.map(|iri| tsv(&escape::iri(iri.unwrap_or_default())));
            let labels = classes.map(|iri| tsv(iri.and_then(|iri| self.label(iri)).unwrap_or_default()));
            writeln!(out, "{}\t{subject}\t{object}\t{}", change.kind.name(), labels.join("\t"))?;
        }
        Ok(())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{")?;
        for version in [Version::Old, Version::New] {
            let (consistent, unused) = (self.taxonomy(version).is_consistent(), self.report(version).unused().len());
            write!(out, "\n  \"{}\": {},", version.name(), json!({"consistent": consistent, "unused_axioms": unused}))?;
        }
        let counts: Map<String, Value> =
            ChangeKind::ALL.iter().map(|&kind| (kind.name().into(), self.count(kind).into())).collect();
        let left_out = json!({"causes": self.without_cause(), "explanations": self.without_explanation()});
        write!(out, "\n  \"counts\": {},\n  \"left_out\": {left_out},", Value::from(counts))?;
        json_list(out, "groups", self.groups().iter().map(|group| self.group_json(group)))?;
        writeln!(out, "\n}}")
    }

    pub(crate) fn group_json(&self, group: &Group) -> Value {
        let change = |change: &Change| {
            json!({
                "subject": change.subject,
                "object": change.object,
                "subject_label": self.label(change.subject),
                "object_label": change.object.and_then(|object| self.label(object)),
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
}

fn step_json(step: &Step) -> Value {
    json!({"axiom": step.axiom, "text": step.text, "file": step.file, "depth": step.depth, "edited": step.is_edited})
}
