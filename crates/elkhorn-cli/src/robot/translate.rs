//! From ROBOT's words to ours. Whatever has no sure meaning here is a reason to hand the line over.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, CommandFactory};

use crate::arguments::{Cli, Line, STEPS};

/// The formats that we write, by ROBOT's names.
const FORMATS: [&str; 6] = ["obo", "owl", "ttl", "owx", "ofn", "json"];

/// Steps that take any word other than `true` and `yes` for false. The others know only `true` and `false`.
const LENIENT: [&str; 3] = ["reason", "reduce", "materialize"];

/// The options that ROBOT takes before the first step, and in any step.
#[derive(Clone, Default)]
struct Common {
    catalog: Option<String>,
    /// As options of a step.
    prefixes: Vec<String>,
    strict: bool,
}

struct Translator<'w> {
    words: std::iter::Peekable<std::vec::IntoIter<&'w str>>,
    program: clap::Command,
}

/// An option's name without its dashes, and a value that is joined to it.
fn split(word: &str) -> (&str, Option<&str>) {
    let option = word.strip_prefix("--").or(word.strip_prefix('-')).unwrap_or(word);
    option.split_once('=').map_or((option, None), |(name, value)| (name, Some(value)))
}

/// ROBOT's parser takes off a pair of quotation marks around a value that has no others.
fn unquoted(value: &str) -> &str {
    let inner = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(value)
}

/// The line, or what we lack to run it.
pub fn translate(words: &[OsString]) -> Result<Line, String> {
    let words: Vec<&str> =
        words.iter().map(|word| word.to_str()).collect::<Option<_>>().ok_or("an argument is not Unicode")?;
    let mut translator = Translator { words: words.into_iter().peekable(), program: Cli::command() };
    let (mut line, mut global) = (Line::default(), Common::default());
    while let Some(word) = translator.next_option() {
        translator.common(word, &mut global)?;
    }
    let mut catalogs = Vec::new();
    while let Some(step) = translator.words.next() {
        if !STEPS.contains(&step) {
            return Err(format!("Elkhorn has no step {step:?}"));
        }
        let mut common = global.clone();
        let words = translator.step(step, &mut common)?;
        line.push(&words).map_err(|error| first_line(&error.to_string()))?;
        let inputs = words.iter().filter(|word| word.as_encoded_bytes().starts_with(b"--input=")).count();
        if inputs > 1 && step != "merge" {
            return Err(format!("{step} has several inputs"));
        }
        if inputs > 0 {
            line.global.strict_parsing |= common.strict;
            catalogs.push(common.catalog);
        }
    }
    if line.commands.is_empty() {
        return Err("there is no step".into());
    }
    catalogs.dedup();
    if catalogs.len() > 1 {
        return Err("Elkhorn takes one catalog for a whole line".into());
    }
    // ROBOT goes on without a catalog that is missing.
    line.global.catalog = catalogs.pop().flatten().map(Into::into).filter(|path: &std::path::PathBuf| path.exists());
    line.global.as_robot = true;
    Ok(line)
}

fn first_line(error: &str) -> String {
    let lines = error.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
    lines.map(str::trim).collect::<Vec<_>>().join(" ")
}

impl<'w> Translator<'w> {
    fn next_option(&mut self) -> Option<&'w str> {
        self.words.next_if(|word| word.starts_with('-'))
    }

    fn value(&mut self, word: &'w str) -> Result<&'w str, String> {
        split(word).1.or_else(|| self.words.next()).map(unquoted).ok_or_else(|| format!("{word} lacks a value"))
    }

    fn common(&mut self, word: &'w str, common: &mut Common) -> Result<(), String> {
        match split(word).0 {
            "v" | "vv" | "vvv" | "verbose" | "very-verbose" | "very-very-verbose" => {}
            "strict" => common.strict = true,
            // The first one counts.
            "catalog" => common.catalog = common.catalog.take().or(Some(self.value(word)?.into())),
            "p" | "prefix" => common.prefixes.push(format!("--prefix={}", self.value(word)?)),
            name @ ("add-prefix" | "add-prefixes") => common.prefixes.push(format!("--{name}={}", self.value(word)?)),
            _ => return Err(format!("Elkhorn has no option {word:?} here")),
        }
        Ok(())
    }

    /// The option of a step that has this short or long name.
    fn option(&self, step: &str, name: &str) -> Option<Arg> {
        let name = if (step, name) == ("convert", "format") { "f" } else { name };
        let is_named = |option: &&Arg| {
            option.get_long() == Some(name) || option.get_short().is_some_and(|c| c.to_string() == name)
        };
        let option = self.program.find_subcommand(step)?.get_arguments().find(is_named).filter(|_| name != "delta")?;
        // Every option of ROBOT's steps has a value, and a prefix may also come before the step.
        (option.get_action().takes_values() && !name.contains("prefix")).then(|| option.clone())
    }

    fn step(&mut self, step: &str, common: &mut Common) -> Result<Vec<OsString>, String> {
        let (mut words, mut format, mut outputs) = (vec![step.to_string()], None, Vec::new());
        while let Some(word) = self.next_option() {
            let Some(option) = self.option(step, split(word).0) else {
                if (step, word) == ("merge", "-p") {
                    return Err("Elkhorn has no option \"-p\" of merge".into());
                }
                self.common(word, common).map_err(|cause| cause.replace(" here", &format!(" of {step}")))?;
                continue;
            };
            let (name, value) = (option.get_long().unwrap_or("format"), self.value(word)?);
            let value_names = option.get_value_names().unwrap_or_default();
            if value_names.len() > 1 {
                words.extend([format!("--{name}"), value.into()]);
                words.extend(self.words.by_ref().take(value_names.len() - 1).map(|value| unquoted(value).to_string()));
                continue;
            }
            let is_switch = value_names.first().is_some_and(|name| name == "BOOL");
            let value = match value {
                "true" | "false" => value,
                _ if !is_switch => value,
                _ if !LENIENT.contains(&step) => return Err(format!("{word} of {step} is neither true nor false")),
                _ if ["true", "yes"].contains(&value.trim().to_lowercase().as_str()) => "true",
                _ => "false",
            };
            match name {
                "format" => format = Some(value),
                "output" => outputs.push(value),
                "input" if value == "-" => return Err("to ROBOT, \"-\" is a file".into()),
                _ => {}
            }
            words.push(format!("--{name}={value}"));
        }
        for output in outputs {
            let extension = Path::new(output).extension().and_then(|extension| extension.to_str()).unwrap_or_default();
            let name = format.filter(|_| extension != "gz").unwrap_or(extension).to_lowercase();
            if !FORMATS.contains(&name.as_str()) {
                return Err(format!("Elkhorn does not write {output:?} as {name:?}"));
            }
        }
        if step != "explain" {
            words.extend(common.prefixes.iter().cloned());
        }
        Ok(words.into_iter().map(OsString::from).collect())
    }
}
