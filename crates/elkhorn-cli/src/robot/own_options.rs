//! Elkhorn's own options on a line of ROBOT's. ROBOT has none of these names, but for `-q` in two steps.

use std::ffi::OsString;

use clap::CommandFactory;

use crate::arguments::Cli;

/// The options of every command that have a meaning of ROBOT's on its line.
const ROBOTS: [&str; 5] = ["strict", "verbose", "format", "input-format", "catalog"];
/// The steps whose `-q` names a query.
const WITH_QUERIES: [&str; 2] = ["query", "verify"];

pub struct Words {
    pub own: Vec<OsString>,
    pub robots: Vec<OsString>,
}

pub fn separate(words: &[OsString]) -> Words {
    let mut program = Cli::command();
    program.build();
    let mut separated = Words { own: Vec::new(), robots: Vec::new() };
    let mut words = words.iter();
    while let Some(word) = words.next() {
        let text = word.to_str().unwrap_or_default();
        let is_query = separated.robots.iter().any(|earlier| WITH_QUERIES.iter().any(|step| earlier == step));
        let (name, has_value) = match text.strip_prefix("--") {
            Some(option) => option.split_once('=').map_or((option, false), |(name, _)| (name, true)),
            None if text == "-q" && !is_query => ("quiet", false),
            None if text == "-w" && separated.robots.iter().all(|earlier| earlier == "robot") => ("threads", false),
            None => ("", false),
        };
        let own = program.get_arguments().find(|option| option.is_global_set() && option.get_long() == Some(name));
        match own.filter(|_| !ROBOTS.contains(&name)) {
            Some(option) => {
                separated.own.push(word.clone());
                if option.get_action().takes_values() && !has_value {
                    separated.own.extend(words.next().cloned());
                }
            }
            None => separated.robots.push(word.clone()),
        }
    }
    separated
}
