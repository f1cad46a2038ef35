//! A whole command line, with all its steps.

use std::ffi::OsString;

use clap::Parser;

use super::commands::{Cli, Command, Elk};
use super::global::Global;
use super::step::Next;

/// The commands that can follow each other.
pub const STEPS: [&str; 12] = [
    "reason",
    "relax",
    "reduce",
    "materialize",
    "explain",
    "merge",
    "annotate",
    "remove",
    "filter",
    "repair",
    "odk:normalize",
    "convert",
];

#[derive(Default)]
pub struct Line {
    pub elk: Elk,
    pub commands: Vec<Command>,
    pub global: Global,
}

impl Line {
    /// ROBOT's steps follow each other on one line. Each is parsed as a command line of its own.
    pub fn parse(words: &[OsString]) -> Result<Line, clap::Error> {
        let mut line = Line::default();
        line.push(&join_optional_values(words.get(1..).unwrap_or_default()))?;
        while let Some(Next::Words(words)) =
            line.commands.last().and_then(Command::step).and_then(|step| step.next.as_ref())
        {
            if !STEPS.iter().any(|step| words[0] == *step) {
                let (word, steps) = (&words[0], STEPS.join(", "));
                let cause = format!("Elkhorn has no step {word:?}; it chains {steps}, and the input follows -i\n");
                return Err(clap::Error::raw(clap::error::ErrorKind::InvalidSubcommand, cause));
            }
            line.push(&words.clone())?;
        }
        Ok(line)
    }

    /// A line without a command.
    pub fn of_options(words: &[OsString]) -> Result<Line, clap::Error> {
        let mut line = Line::default();
        if !words.is_empty() {
            line.push(words)?;
        }
        Ok(line)
    }

    /// Adds the first command of these words.
    pub fn push(&mut self, words: &[OsString]) -> Result<(), clap::Error> {
        let Cli { mut command, elk, mut global } = Cli::try_parse_from([&["elkhorn".into()], words].concat())?;
        if let Some(Command::Convert(step)) = &mut command {
            step.format = step.format.or(global.format.take());
        }
        if self.commands.is_empty() {
            self.elk = elk;
        }
        self.commands.extend(command);
        self.global = std::mem::take(&mut self.global).then(global);
        Ok(())
    }
}

/// ROBOT's `--unsatisfiable` and relation-graph's `--verbose` take a value and ours take none, so these are mended
/// before clap sees them.
fn join_optional_values(arguments: &[OsString]) -> Vec<OsString> {
    let is_value = |word: &str| ["all", "root", "most_general", "list"].contains(&word) || word.starts_with("random:");
    let (mut joined, is_graph) = (Vec::<OsString>::new(), arguments.iter().any(|word| word == "relation-graph"));
    for argument in arguments {
        match (joined.last_mut(), argument.to_str()) {
            (Some(flag), Some(word)) if (flag == "--unsatisfiable" || flag == "-u") && is_value(word) => {
                *flag = format!("--unsatisfiable={word}").into()
            }
            (Some(flag), Some("true" | "1" | "false" | "0")) if flag == "--verbose" && is_graph => _ = joined.pop(),
            _ => joined.push(argument.clone()),
        }
    }
    joined
}
