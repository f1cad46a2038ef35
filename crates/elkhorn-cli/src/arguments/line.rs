//! A whole command line, with all its steps.

use std::ffi::OsString;

use clap::Parser;

use super::commands::{Cli, Command, Elk};
use super::global::Global;
use super::step::Next;

const STEPS: [&str; 5] = ["reason", "relax", "reduce", "materialize", "explain"];

pub struct Line {
    pub elk: Elk,
    pub commands: Vec<Command>,
    pub global: Global,
}

impl Line {
    /// ROBOT's steps follow each other on one line. Each is parsed as a command line of its own.
    pub fn parse(words: &[OsString]) -> Result<Line, clap::Error> {
        let Cli { mut command, elk, mut global } = Cli::try_parse_from(join_optional_values(words))?;
        let mut commands = Vec::new();
        while let Some(current) = command.take() {
            if let Some(Next::Words(words)) = current.step().and_then(|step| step.next.as_ref()) {
                if !STEPS.iter().any(|step| words[0] == *step) {
                    let (word, steps) = (&words[0], STEPS.join(", "));
                    let cause = format!("Elkhorn has no step {word:?}; it chains {steps}, and the input follows -i\n");
                    return Err(clap::Error::raw(clap::error::ErrorKind::InvalidSubcommand, cause));
                }
                let next = Cli::try_parse_from([&["elkhorn".into()], &words[..]].concat())?;
                (command, global) = (next.command, global.then(next.global));
            }
            commands.push(current);
        }
        Ok(Line { elk, commands, global })
    }
}

/// ROBOT's `--unsatisfiable` takes a value and ours takes none, so a value is joined to it before clap sees it.
fn join_optional_values(arguments: &[OsString]) -> Vec<OsString> {
    let is_value = |word: &str| ["all", "root", "most_general", "list"].contains(&word) || word.starts_with("random:");
    let mut joined = Vec::<OsString>::new();
    for argument in arguments {
        match (joined.last_mut(), argument.to_str()) {
            (Some(flag), Some(word)) if (flag == "--unsatisfiable" || flag == "-u") && is_value(word) => {
                *flag = format!("--unsatisfiable={word}").into()
            }
            _ => joined.push(argument.clone()),
        }
    }
    joined
}
