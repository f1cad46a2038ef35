//! `snomed`.

use std::mem::ManuallyDrop;
use std::path::Path;
use std::time::Instant;

use elkhorn_reasoner::Format;
use elkhorn_reasoner::snomed::{Classification, Concept, Release, Rows};

use crate::arguments::Snomed;
use crate::exit::{Exit, Failure, Outcome};
use crate::output::Output;
use crate::session::{Session, inputs};

/// The most concepts or sets in one message.
const MOST_LISTED: usize = 20;

pub fn snomed(session: &mut Session, command: &Snomed) -> Outcome {
    session.show_phase("classifying");
    command.releases.iter().chain(&command.delta).try_for_each(|path| session.guard.note_input(path))?;
    let release = Release::open(&inputs(&command.releases), inputs(command.delta.as_slice()).first())?;
    if let Some(expression) = &command.expression {
        return super::place::place(session, &release, expression, command.output.as_deref());
    }
    if session.global.format.is_some() {
        return Err(Failure::usage("snomed writes only RF2, as a zip or a folder"));
    }
    let date = date_of_build()?;
    let mut classification = ManuallyDrop::new(release.classify(&session.options())?);
    if let Some(date) = date {
        classification.set_date(date);
    }
    session.summary.counts.concepts = Some(classification.concept_count());
    session.summary.counts.unsatisfiable_classes = Some(classification.unsatisfiable().len());
    session.record(classification.report());
    for warning in classification.warnings() {
        session.warn(warning);
    }
    report_authoring_errors(session, command, &classification);
    if !classification.unsatisfiable().is_empty() {
        return Ok(Exit::No);
    }
    session.enforce_strict()?;
    if let Some(path) = &command.output {
        write(session, &classification, path, if command.snapshot { Rows::Snapshot } else { Rows::Delta })?;
    }

    let added = classification.changes().filter(|row| row.active).count();
    let (retired, kept) = (classification.changes().count() - added, classification.kept().count());
    let counts = &mut session.summary.counts;
    counts.rows_added = Some(added);
    counts.rows_retired = Some(retired);
    counts.rows_kept = Some(kept);
    if added + retired == 0 {
        session.note(format_args!("the release is already classified: all {kept} inferred rows are kept"));
        return Ok(Exit::Yes);
    }
    let unwritten = if command.output.is_none() { "; -o writes them" } else { "" };
    session.note(format_args!("the inferred rows change: {added} added, {retired} retired, {kept} kept{unwritten}"));
    Ok(if command.exit_code { Exit::No } else { Exit::Yes })
}

/// From `SOURCE_DATE_EPOCH`, as reproducible builds set it.
fn date_of_build() -> Result<Option<u32>, Failure> {
    let Some(value) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|value| !value.is_empty()) else { return Ok(None) };
    let seconds = value.to_str().and_then(|digits| digits.parse().ok()).filter(|&seconds| seconds >= 0);
    let time = seconds.and_then(|seconds| time::UtcDateTime::from_unix_timestamp(seconds).ok());
    let time = time.ok_or_else(|| Failure::usage("SOURCE_DATE_EPOCH is not a number of seconds since 1970"))?;
    Ok(Some(time.year() as u32 * 10_000 + time.month() as u32 * 100 + u32::from(time.day())))
}

fn write(session: &mut Session, classification: &Classification, path: &Path, rows: Rows) -> Result<(), Failure> {
    let is_zip = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"));
    if !path.is_dir() && (is_zip || path.exists() || path == Path::new("-")) {
        return session.write(&Output::to(Some(path), Format::Text), |out, _| classification.write_zip(out, rows));
    }
    session.show_phase("writing");
    let start = Instant::now();
    let written = classification.write_folder(path, rows);
    session.summary.report.add_time("write", start.elapsed());
    written.map_err(|error| Failure::Write(path.display().to_string(), std::io::Error::other(error)))
}

fn joined(concepts: &[Concept], separator: &str) -> String {
    concepts.iter().map(Concept::to_string).collect::<Vec<_>>().join(separator)
}

fn for_a_shell(path: &Path) -> String {
    let text = path.display().to_string();
    if text.chars().all(|c| c.is_alphanumeric() || "/._-+".contains(c)) {
        text
    } else {
        format!("'{}'", text.replace('\'', "'\\''"))
    }
}

fn report_authoring_errors(session: &mut Session, command: &Snomed, classification: &Classification) {
    let mut explain = String::from("elkhorn explain");
    explain += &session.logic_option();
    for release in &command.releases {
        explain += &format!(" {}", for_a_shell(release));
    }
    if let Some(delta) = &command.delta {
        explain += &format!(" --delta {}", for_a_shell(delta));
    }
    let sets = classification.equivalents();
    for set in sets.iter().take(MOST_LISTED) {
        session.warn(format!("equivalent concepts: {}", joined(set, " = ")));
    }
    if let Some(set) = sets.first() {
        let question = format!("--axiom 'EquivalentClasses(:{} :{})'", set[0].id, set[1].id);
        let count = sets.len();
        session.warn(format!("sets of equivalent concepts: {count}; \"{explain} {question}\" shows why"));
    }
    let unsatisfiable = classification.unsatisfiable();
    if !unsatisfiable.is_empty() {
        let listed = joined(&unsatisfiable[..unsatisfiable.len().min(MOST_LISTED)], "\n  ");
        session.tell(format_args!(
            "error: unsatisfiable concepts, so nothing is written: {}\n  {listed}\n\"{explain} --unsatisfiable\" shows why",
            unsatisfiable.len()
        ));
    }
}
