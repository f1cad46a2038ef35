//! The options of every command.

use std::path::PathBuf;

use clap::{ArgAction, Args};
use elkhorn_reasoner::{Format, InputFormat, Language, Logic, MOST_THREADS, Reader};

use super::choice::choice;

#[derive(Args, Default)]
#[command(next_help_heading = "Options of every command")]
pub struct Global {
    /// dl is all of OWL 2 DL; el gives ELK's answer; horn adds inverse and functional properties to that [default: dl]
    #[arg(long, global = true, ignore_case = true, value_parser = choice::<Logic>())]
    pub logic: Option<Logic>,
    /// The number of threads [default: one for each core]
    #[arg(long, short = 'w', alias = "workers", global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS as i64))]
    pub threads: Option<u16>,
    /// Exit with 3, and write no result, unless it is proven complete
    #[arg(long, global = true)]
    pub strict: bool,
    /// Write what is open, counts and times as JSON
    #[arg(long, global = true, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Print no progress, summary or warnings
    #[arg(long, short, global = true)]
    pub quiet: bool,
    /// Show an example of each kind of unused axiom
    #[arg(long, short, global = true, action = ArgAction::Count)]
    pub verbose: u8,
    /// The language of labels, such as pt; none shows local names [default: English, or else any]
    #[arg(long, global = true, value_name = "TAG", value_parser = language)]
    pub language: Option<Language>,
    /// The format of the result [default: by the extension of -o]
    #[arg(long, global = true, ignore_case = true, value_name = "F", value_parser = choice::<Format>())]
    pub format: Option<Format>,
    /// The format of the inputs [default: by their content]
    #[arg(long, global = true, ignore_case = true, value_name = "F", value_parser = choice::<InputFormat>())]
    pub input_format: Option<InputFormat>,
    /// The XML catalog of imports [default: catalog-v001.xml beside the input]
    #[arg(long, global = true, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    /// Go on without imports that are not found; the result is then incomplete
    #[arg(long, global = true)]
    pub ignore_missing_imports: bool,
    /// The base of relative IRIs in RDF, and of names in GRAIL
    #[arg(long, global = true, value_name = "IRI")]
    pub base: Option<String>,
    /// horned forces horned-owl's own parsers [default: auto]
    #[arg(long, global = true, value_parser = choice::<Reader>())]
    pub reader: Option<Reader>,
    /// Give up, with exit code 2, after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<std::time::Duration>,
    /// Give up, with exit code 2, at this much resident memory, such as 500M or 4G
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<usize>,
    /// Caps the work on inverse and functional properties; past it, dl only searches, and horn fails
    #[arg(long, global = true, value_name = "N")]
    pub max_contexts: Option<usize>,
    /// Whether this is a line of `elkhorn robot`.
    #[arg(skip)]
    pub as_robot: bool,
    /// ROBOT's `--strict`.
    #[arg(skip)]
    pub strict_parsing: bool,
}

impl Global {
    /// The options of a chain of steps, where later ones win.
    pub fn then(self, later: Global) -> Global {
        Global {
            logic: later.logic.or(self.logic),
            threads: later.threads.or(self.threads),
            strict: later.strict || self.strict,
            report: later.report.or(self.report),
            quiet: later.quiet || self.quiet,
            verbose: later.verbose.max(self.verbose),
            language: later.language.or(self.language),
            format: later.format.or(self.format),
            input_format: later.input_format.or(self.input_format),
            catalog: later.catalog.or(self.catalog),
            ignore_missing_imports: later.ignore_missing_imports || self.ignore_missing_imports,
            base: later.base.or(self.base),
            reader: later.reader.or(self.reader),
            timeout: later.timeout.or(self.timeout),
            max_memory: later.max_memory.or(self.max_memory),
            as_robot: later.as_robot || self.as_robot,
            strict_parsing: later.strict_parsing || self.strict_parsing,
            max_contexts: later.max_contexts.or(self.max_contexts),
        }
    }
}

fn seconds(text: &str) -> Result<std::time::Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| std::time::Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

/// In powers of 1024, as Java's `-Xmx` has it.
fn size(text: &str) -> Result<usize, &'static str> {
    let bytes =
        parse_size::Config::new().with_binary().parse_size(text).ok().and_then(|bytes| usize::try_from(bytes).ok());
    bytes.filter(|&bytes| bytes >= 1 << 20).ok_or("expected 1M or more, such as 500M or 4G")
}

fn language(text: &str) -> Result<Language, &'static str> {
    let is_subtag = |part: &str| (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if text.split('-').all(is_subtag) {
        Ok(Language::from_name(text))
    } else {
        Err("expected a tag such as pt-BR, or none")
    }
}
