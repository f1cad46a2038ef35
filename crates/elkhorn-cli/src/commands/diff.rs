//! `diff`.

use std::mem::ManuallyDrop;
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use elkhorn_reasoner::{Annotations, Answer, Comparison, Format, Version};

use crate::arguments::Diff;
use crate::exit::{Exit, Failure, Outcome};
use crate::session::{Session, WarningLength};

const FORMATS: [Format; 5] = [Format::Text, Format::Markdown, Format::Tsv, Format::Json, Format::Html];

pub fn diff(session: &mut Session, command: &Diff) -> Outcome {
    if command.old == Path::new("-") && command.new == Path::new("-") {
        return Err(Failure::usage("only one version can come from standard input"));
    }
    let output = session.output(command.output.as_deref(), &FORMATS)?;
    let mut comparison = Comparison::default();
    comparison.only = command.only.clone();
    comparison.explain = command.explain;
    comparison.relations = command.relations;
    comparison.most = command.max.unwrap_or(comparison.most);
    if output.format == Format::Tsv {
        if command.explain {
            return Err(Failure::usage("TSV has no place for explanations; use text, md, json or html"));
        }
        comparison.most = 0;
    }

    let annotations = match output.format {
        Format::Html => Annotations::All,
        Format::Tsv => Annotations::Labels,
        _ => Annotations::Status,
    };
    let catalog = session.global.catalog.clone();
    session.global.catalog = command.old_catalog.clone().or(catalog.clone());
    let old = session.start(std::slice::from_ref(&command.old), annotations)?;
    session.global.catalog = catalog;
    let new = session.start(std::slice::from_ref(&command.new), annotations)?;
    let diff = ManuallyDrop::new(old.diff(&new, &comparison)?);

    let versions = [Version::Old, Version::New].into_iter();
    let inconsistent: Vec<Version> = versions.filter(|&version| !diff.taxonomy(version).is_consistent()).collect();
    session.summary.counts.classes = Some(diff.taxonomy(Version::New).entity_count());
    session.summary.counts.changes = Some(diff.changes().len());
    session.record_times(&old);
    session.review(&new, diff.report())?;
    let says_it = output.path.is_none() && matches!(output.format, Format::Text | Format::Markdown);
    session.warning_length = if says_it { WarningLength::None } else { WarningLength::OneLine };
    let is_coloured = output.path.is_none() && AutoStream::choice(&std::io::stdout()) != ColorChoice::Never;
    session.write(&output, |out, format| match format {
        Format::Text => Ok(diff.write_text(out, is_coloured)?),
        _ => diff.write(out, format),
    })?;
    for version in &inconsistent {
        session.tell(format_args!("the {} version is inconsistent", version.name()));
    }
    Ok(match diff.differs() {
        _ if !inconsistent.is_empty() => Exit::No,
        Answer::Yes if command.exit_code => Exit::No,
        Answer::Unknown if command.exit_code => Exit::NotKnown,
        _ => Exit::Yes,
    })
}
