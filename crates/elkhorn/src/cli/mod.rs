//! The `elkhorn` binary. This module is public only so that `main` can call it, and is no stable interface.

mod arguments;
mod commands;
mod explain;
mod formats;
mod robot;
mod session;
mod steps;
mod summary;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

use crate::Error;
use crate::options::in_pool;
use arguments::{Cli, Command, Elk, Global};
use robot::Next;
use session::Session;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Yes = 0,
    No = 1,
    Failed = 2,
    NotKnown = 3,
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Task(#[from] Error),
    #[error("{0}")]
    Usage(String),
    #[error("cannot write {0}: {1}")]
    Write(String, std::io::Error),
    #[error("some axioms were not used in full")]
    Strict,
}

impl From<elkhorn_owl::ReadError> for Failure {
    fn from(error: elkhorn_owl::ReadError) -> Failure {
        Failure::Task(error.into())
    }
}

/// Runs the command line.
pub fn main() -> ExitCode {
    let (elk, commands, global) = match parse(arguments::join_optional_values(std::env::args_os())) {
        Ok(parsed) => parsed,
        Err(error) => {
            _ = error.print();
            return ExitCode::from(error.exit_code() as u8);
        }
    };
    global.timeout.inspect(|&limit| give_up_after(limit));
    let mut session = Session::new(global);
    let outcome = in_pool(session.threads(), || run(&mut session, elk, commands));
    ExitCode::from(session.finish(outcome) as u8)
}

/// ROBOT's steps follow each other on one line. Each is parsed as a command line of its own.
fn parse(words: Vec<OsString>) -> Result<(Elk, Vec<Command>, Global), clap::Error> {
    let Cli { mut command, elk, mut global } = Cli::try_parse_from(words)?;
    let mut commands = Vec::new();
    while let Some(mut current) = command.take() {
        if let Some(Next::Words(words)) = steps::step_of(&mut current).and_then(|step| step.next.take()) {
            if !["reason", "relax", "reduce", "materialize", "explain"].iter().any(|step| words[0] == *step) {
                let cause = format!(
                    "Elkhorn has no step {:?}; it chains reason, relax, reduce, materialize and explain, \
                     and the input follows -i\n",
                    words[0]
                );
                return Err(clap::Error::raw(clap::error::ErrorKind::InvalidSubcommand, cause));
            }
            let next = Cli::try_parse_from(["elkhorn".into()].into_iter().chain(words))?;
            (command, global) = (next.command, global.then(next.global));
        }
        commands.push(current);
    }
    Ok((elk, commands, global))
}

fn run(session: &mut Session, elk: Elk, mut commands: Vec<Command>) -> Result<Exit, Failure> {
    let uses_elk_flags = elk.input.is_some() || elk.output.is_some() || elk.classify || elk.realize || elk.satisfiable;
    match commands.first_mut() {
        None => commands::elk(session, elk),
        Some(_) if uses_elk_flags => Err(Failure::Usage("-i, -o, -c, -r and -s cannot come before a command".into())),
        Some(Command::Classify(command)) => commands::classify(session, &command.hierarchy, command.properties),
        Some(Command::Realize(command)) => commands::realize(session, &command.hierarchy, command.relations),
        Some(Command::Check(inputs)) => commands::check(session, inputs),
        Some(Command::Entails(command)) => commands::entails(session, command),
        Some(Command::Query(command)) => commands::query(session, command),
        Some(Command::Normalize(command)) => commands::normalize(session, command),
        Some(Command::Model(files)) => commands::model(session, files),
        Some(Command::Explain(command)) => explain::run(session, command, None),
        Some(Command::Reason(_) | Command::Relax(_) | Command::Reduce(_) | Command::Materialize(_)) => {
            steps::run(session, commands)
        }
    }
}

/// A thread of its own can end the run wherever it is, inside a dependency's parser too.
fn give_up_after(limit: Duration) {
    std::thread::spawn(move || {
        std::thread::sleep(limit);
        elkhorn_owl::write::discard_unfinished_files();
        _ = writeln!(std::io::stderr(), "error: no result within the timeout of {} s", limit.as_secs_f64());
        std::process::exit(Exit::Failed as i32);
    });
}
