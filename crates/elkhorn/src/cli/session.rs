//! What all commands share: the resolved options, loading, writing, and talking to the user.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use elkhorn_owl::read::Input;
use elkhorn_owl::write::write_file;
use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{self, Global};
use super::formats::{InputFormatName, Output};
use super::{Exit, Failure, summary};
use crate::{Annotations, Error, Format, Loader, Logic, Ontology, Options, Reader, Reasoner, Report};

pub struct Session {
    pub global: Global,
    start: Instant,
    progress: ProgressBar,
    /// Gathered from each reasoner of the run.
    pub report: Report,
    pub counts: Vec<(&'static str, usize)>,
    pub consistent: Option<bool>,
    pub warnings: Vec<String>,
}

impl Session {
    pub fn new(global: Global) -> Session {
        let progress = if global.quiet { ProgressBar::hidden() } else { ProgressBar::new_spinner() };
        if !progress.is_hidden() {
            progress.enable_steady_tick(Duration::from_millis(100));
        }
        let (report, counts, consistent, warnings) = Default::default();
        Session { global, start: Instant::now(), progress, report, counts, consistent, warnings }
    }

    pub fn threads(&self) -> usize {
        self.global.threads.map_or(0, usize::from)
    }

    fn show_phase(&self, phase: &'static str) {
        self.progress.set_style(ProgressStyle::default_spinner());
        self.progress.set_message(phase);
    }

    /// A line on standard error, even under `--quiet`.
    pub fn tell(&self, text: impl std::fmt::Display) {
        self.progress.suspend(|| _ = writeln!(io::stderr(), "{text}"));
    }

    pub fn note(&self, text: impl std::fmt::Display) {
        if !self.global.quiet {
            self.tell(text);
        }
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = crate::output::one_line(&warning.into());
        self.note(format_args!("warning: {warning}"));
        self.warnings.push(warning);
    }

    /// The entities of `beside` count as declared.
    pub fn load_beside(
        &mut self,
        paths: &[PathBuf],
        annotations: Annotations,
        beside: Option<&Ontology>,
    ) -> Result<Ontology, Failure> {
        self.show_phase("reading");
        let global = &self.global;
        let mut loader = Loader::new()
            .threads(self.threads())
            .annotations(annotations)
            .ignore_missing_imports(global.ignore_missing_imports);
        loader =
            loader.reader(if global.reader == Some(arguments::Reader::Horned) { Reader::Horned } else { Reader::Auto });
        loader = global.catalog.iter().fold(loader, Loader::catalog);
        loader = global.base.iter().fold(loader, Loader::base);
        loader = global
            .input_format
            .filter(|_| beside.is_none())
            .map(InputFormatName::format)
            .into_iter()
            .fold(loader, Loader::format);
        let input =
            |path: &PathBuf| if path == Path::new("-") { Input::StandardInput } else { Input::File(path.clone()) };
        let ontology = loader.load_inputs(&paths.iter().map(input).collect::<Vec<_>>(), beside)?;
        ontology.warnings().for_each(|warning| self.warn(warning));
        self.show_phase("reasoning");
        Ok(ontology)
    }

    /// The ontology is never freed: the process ends sooner without that.
    pub fn load(&mut self, paths: &[PathBuf], annotations: Annotations) -> Result<&'static Ontology, Failure> {
        let ontology = self.load_beside(paths, annotations, None)?;
        self.counts.push(("logical axioms", ontology.logical_axiom_count()));
        Ok(Box::leak(Box::new(ontology)))
    }

    pub fn reasoner<'o>(&self, ontology: &'o Ontology) -> Reasoner<'o> {
        let logic = if self.global.logic == Some(arguments::Logic::Horn) { Logic::Horn } else { Logic::El };
        let mut options = self
            .global
            .max_contexts
            .into_iter()
            .fold(Options::new().logic(logic).threads(self.threads()), Options::max_contexts);
        if !self.progress.is_hidden() {
            let bar = self.progress.clone();
            let style = ProgressStyle::with_template("{spinner} {msg} {wide_bar} {human_pos}/{human_len}")
                .expect("the template is valid");
            options = options.progress(move |done, total| {
                bar.set_style(style.clone());
                bar.set_length(total as u64);
                bar.set_position(done as u64);
            });
        }
        Reasoner::with_options(ontology, options)
    }

    /// Takes in a reasoner's report. Under `--strict`, unused axioms end the run here, unless the ontology is
    /// inconsistent, which no further axiom could change.
    pub fn review(&mut self, reasoner: &mut Reasoner) -> Result<(), Failure> {
        reasoner.report();
        self.report.merge(std::mem::take(&mut reasoner.report));
        match self.global.strict && !self.report.is_complete() && self.consistent != Some(false) {
            true => Err(Failure::Strict),
            false => Ok(()),
        }
    }

    pub fn output(&self, path: Option<&Path>, formats: &[Format]) -> Result<Output, Failure> {
        Output::choose(path, self.global.format, formats)
    }

    pub fn write(
        &mut self,
        output: &Output,
        write: impl FnOnce(&mut (dyn Write + Send), Format) -> crate::Result<()>,
    ) -> Result<(), Failure> {
        let start = Instant::now();
        self.show_phase("writing");
        let write = |out: &mut (dyn Write + Send)| {
            write(out, output.format)
                .map_err(|error| if let Error::Output(error) = error { error } else { io::Error::other(error) })
        };
        let written = match &output.path {
            Some(path) => write_file(path, write),
            None => self.progress.suspend(|| {
                let mut out = BufWriter::new(io::stdout());
                write(&mut out).and_then(|()| out.flush())
            }),
        };
        self.report.add_time("write", start.elapsed());
        match written {
            // A reader that has seen enough does not change the answer.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                let name = output.path.as_deref().unwrap_or(Path::new("standard output")).display().to_string();
                Err(Failure::Write(name, error))
            }
            _ => Ok(()),
        }
    }

    /// Writes text to a file, or to standard output.
    pub fn print(&mut self, path: Option<&Path>, text: &str) -> Result<(), Failure> {
        self.write(&Output::to(path, Format::Text), |out, _| Ok(out.write_all(text.as_bytes())?))
    }

    /// Says how the run went, and writes the report.
    pub fn finish(mut self, outcome: Result<Exit, Failure>) -> Exit {
        self.progress.finish_and_clear();
        let exit = match outcome {
            Ok(exit) => exit,
            Err(Failure::Strict) => Exit::NotKnown,
            Err(Failure::Task(error @ Error::Inconsistent)) => {
                self.consistent = Some(false);
                self.tell(error);
                Exit::No
            }
            Err(failure) => {
                self.tell(format_args!("error: {failure}"));
                return Exit::Failed;
            }
        };
        let fails_strictly = self.global.strict && exit == Exit::NotKnown && !self.report.is_complete();
        if !self.report.is_complete() && (fails_strictly || !self.global.quiet) {
            self.tell(summary::unused(&self.report, fails_strictly));
        }
        self.note(summary::counts(&self.counts, self.start.elapsed()));
        if let Some(path) = self.global.report.take()
            && let Err(failure) = self.print(Some(&path), &summary::json(&self, self.start.elapsed()))
        {
            self.tell(format_args!("error: {failure}"));
            return Exit::Failed;
        }
        exit
    }
}
