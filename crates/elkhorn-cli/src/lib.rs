//! The `elkhorn` command: arguments, progress, messages and exit codes. It does no reasoning of its own.
//!
//! This crate is internal. Only the crate `elkhorn` is a stable interface.

mod allocator;
mod arguments;
mod commands;
mod exit;
mod limits;
mod messages;
mod output;
mod overwrite;
#[cfg(target_os = "linux")]
mod pages;
mod robot;
mod session;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

pub use allocator::Allocator;
use arguments::{Command, Elk, Line};
use elkhorn_reasoner::Error;
use exit::{Exit, Failure, Outcome};
use session::Session;

/// Expressions nest up to a thousand levels, and a main thread may have little stack.
const STACK: usize = 32 << 20;

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    #[cfg(target_os = "linux")]
    pages::hold_back_huge_ones();
    ExitCode::from(run(std::env::args_os().collect()))
}

/// Runs a command line, whose first word is the program, and gives the exit code.
///
/// The process should end afterwards: large results are never freed, and a timeout ends the process.
pub fn run(words: Vec<OsString>) -> u8 {
    allocator::exit_when_exhausted();
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || run_words(&words)) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => run_words(&words),
        }
    })
}

fn run_words(words: &[OsString]) -> u8 {
    let mut robot_words = None;
    let line = match robots_part(words) {
        Some(words) => match Line::of_options(&words.own) {
            Ok(own) => match robot::translate(&words.robots) {
                Ok(line) => {
                    robot_words = Some(words);
                    Ok(Line { global: line.global.then(own.global), ..line })
                }
                Err(reason) => return robot::hand_over(&words, &reason, own.global.quiet),
            },
            Err(error) => Err(error),
        },
        None => Line::parse(words),
    };
    let Line { elk, commands, global } = match line {
        Ok(line) => line,
        Err(error) => {
            _ = error.print();
            return error.exit_code() as u8;
        }
    };
    if let Err(error) = limits::enforce(global.timeout, global.max_memory) {
        _ = writeln!(std::io::stderr(), "error: {error}");
        return Exit::Failed as u8;
    }
    #[cfg(target_os = "linux")]
    if commands.len() > 1 {
        pages::expect_a_chain();
    }
    let mut session = Session::new(global);
    match (dispatch(&mut session, elk, &commands), robot_words) {
        // The chain has taken back its files.
        (Err(Failure::Task(Error::Input(error))), Some(words)) if error.is_other_syntax() => {
            limits::lift();
            robot::hand_over(
                &words,
                &format!("Elkhorn does not read the syntax of {}", error.input()),
                session.global.quiet,
            )
        }
        (Err(Failure::Strict), Some(words)) if session.lacks_proof && robot::is_at_hand() => {
            limits::lift();
            let reason = format!("Elkhorn cannot prove its result ({})", session.summary.report.shortfall());
            robot::hand_over(&words, &reason, session.global.quiet)
        }
        (outcome, _) => session.finish(outcome) as u8,
    }
}

/// The words of `elkhorn robot`. Our own options may come before that word too.
fn robots_part(words: &[OsString]) -> Option<robot::Words> {
    // Most lines are not ROBOT's, and should not pay for a look at the options.
    if !words.iter().any(|word| word == "robot") {
        return None;
    }
    let mut separated = robot::separate(words.get(1..)?);
    match &separated.robots[..] {
        [first, arguments @ ..] if first == "robot" && arguments != ["--help"] && !arguments.is_empty() => {
            separated.robots.remove(0);
            Some(separated)
        }
        _ => None,
    }
}

fn dispatch(session: &mut Session, elk: Elk, line: &[Command]) -> Outcome {
    let Some(first) = line.first() else { return commands::elk(session, elk) };
    if elk.is_used() {
        return Err(Failure::usage("-i, -o, -c, -r and -s cannot come before a command"));
    }
    match first {
        Command::Classify(command) => commands::classify(session, command),
        Command::Realize(command) => commands::realize(session, command),
        Command::Relations(command) => commands::relations(session, command),
        Command::RelationGraph(command) => commands::relation_graph(session, command),
        Command::Check(inputs) => commands::check(session, inputs),
        Command::Entails(command) => commands::entails(session, command),
        Command::Query(command) => commands::query(session, command),
        Command::Diff(command) => commands::diff(session, command),
        Command::Normalize(command) => commands::normalize(session, command),
        Command::Model(files) => commands::model(session, files),
        Command::Snomed(command) => commands::snomed(session, command),
        Command::Explain(command) if !session.global.as_robot => {
            commands::choose_logic(session, first);
            commands::explain(session, command, None)
        }
        Command::Completions { shell } => commands::completions(session, *shell),
        Command::Man => commands::man(session),
        Command::Robot { .. } => Err(Failure::usage("ROBOT's options must come after \"robot\"")),
        _ => commands::steps(session, line),
    }
}
