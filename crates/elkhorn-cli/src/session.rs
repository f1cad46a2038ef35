//! What all commands share: the resolved options, loading, writing, and talking to the user.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use elkhorn_reasoner::escape::one_line;
use elkhorn_reasoner::{
    Annotations, Error, Format, Input, Loader, Logic, Ontology, Options, Reasoner, Report, Summary, Transaction,
    read_text, write_file,
};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::arguments::Global;
use crate::exit::{Exit, Failure, Outcome};
use crate::messages;
use crate::output::Output;
use crate::overwrite::Guard;

/// How much standard error says of incompleteness, without `--verbose`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WarningLength {
    /// The result says it, on the same screen.
    None,
    OneLine,
    Full,
}

pub struct Session {
    pub warning_length: WarningLength,
    pub global: Global,
    /// Gathered from each reasoner of the run.
    pub summary: Summary,
    /// That of the next reasoner. The summary has that of the first.
    logic: Logic,
    pub has_reasoned: bool,
    /// Whether this step names a complete reasoner, whose answer nothing less can stand for.
    pub wants_proof: bool,
    pub lacks_proof: bool,
    /// For the next inputs.
    pub allows_empty: bool,
    pub delta: Option<PathBuf>,
    pub guard: Guard,
    /// While there is one, files are replaced together.
    files: Option<Transaction>,
    start: Instant,
    progress: ProgressBar,
}

pub fn inputs(paths: &[PathBuf]) -> Vec<Input> {
    let input = |path: &PathBuf| if path == Path::new("-") { Input::StandardInput } else { Input::File(path.clone()) };
    paths.iter().map(input).collect()
}

impl Session {
    pub fn new(global: Global) -> Session {
        let progress = if global.quiet || global.as_robot { ProgressBar::hidden() } else { ProgressBar::new_spinner() };
        if !progress.is_hidden() {
            progress.enable_steady_tick(Duration::from_millis(100));
        }
        let mut summary = Summary::default();
        summary.logic = global.logic.unwrap_or_default();
        Session {
            guard: Guard::new(global.report.as_deref()),
            global,
            logic: summary.logic,
            has_reasoned: false,
            wants_proof: false,
            lacks_proof: false,
            summary,
            warning_length: WarningLength::Full,
            allows_empty: false,
            delta: None,
            files: None,
            start: Instant::now(),
            progress,
        }
    }

    fn threads(&self) -> usize {
        self.global.threads.map_or(0, usize::from)
    }

    pub fn show_phase(&self, phase: &'static str) {
        self.progress.set_style(ProgressStyle::default_spinner());
        self.progress.set_message(phase);
    }

    /// A line on standard error, even under `--quiet`.
    pub fn tell(&self, text: impl std::fmt::Display) {
        self.progress.suspend(|| _ = writeln!(io::stderr(), "{text}"));
    }

    fn is_quiet(&self) -> bool {
        self.global.quiet || self.global.as_robot
    }

    pub fn note(&self, text: impl std::fmt::Display) {
        if !self.is_quiet() {
            self.tell(text);
        }
    }

    pub fn warn(&mut self, warning: impl AsRef<str>) {
        let warning = one_line(warning.as_ref());
        self.note(format_args!("warning: {warning}"));
        self.summary.warnings.push(warning);
    }

    /// A warning that shows under `elkhorn robot` too.
    pub fn warn_of_loss(&mut self, warning: impl AsRef<str>) {
        if self.global.as_robot && !self.global.quiet {
            self.tell(format_args!("elkhorn: warning: {}", one_line(warning.as_ref())));
        }
        self.warn(warning);
    }

    /// With every option but the format, which is that of the main inputs only.
    pub fn loader(&self, mut annotations: Annotations) -> Loader {
        let global = &self.global;
        if global.verbose > 0 && annotations == Annotations::None {
            annotations = Annotations::Labels;
        }
        let mut loader = Loader::new()
            .threads(self.threads())
            .annotations(annotations)
            .ignore_missing_imports(global.ignore_missing_imports)
            .reader(global.reader.unwrap_or_default())
            .language(global.language.clone().unwrap_or_default());
        if let Some(catalog) = &global.catalog {
            loader = loader.catalog(catalog);
        }
        if let Some(base) = &global.base {
            loader = loader.base(base);
        }
        loader
    }

    pub fn load(&mut self, paths: &[PathBuf], annotations: Annotations) -> Result<Ontology, Failure> {
        self.show_phase("reading");
        let mut loader = self.loader(annotations).allow_empty(self.allows_empty);
        if let Some(delta) = inputs(self.delta.as_slice()).pop() {
            loader = loader.delta(delta);
        }
        if let Some(format) = self.global.input_format {
            loader = loader.format(format);
        }
        let ontology = loader.load_inputs(&inputs(paths))?;
        self.note_inputs(&ontology)?;
        for path in paths.iter().chain(&self.delta).chain(&self.global.catalog) {
            self.guard.note_input(path)?;
        }
        self.summary.counts.logical_axioms = Some(ontology.logical_axiom_count());
        self.show_phase("reasoning");
        Ok(ontology)
    }

    /// Passes on the warnings of an ontology that was just read, and guards its files.
    pub fn note_inputs(&mut self, ontology: &Ontology) -> Result<(), Failure> {
        for warning in ontology.warnings() {
            self.warn(warning);
        }
        ontology.files().try_for_each(|file| self.guard.note_input(Path::new(file)))
    }

    /// A file of terms, prefixes or expressions; `-` is standard input.
    pub fn read_text(&mut self, path: &Path) -> Result<String, Failure> {
        self.guard.note_input(path)?;
        let text = if path == Path::new("-") { read_text(io::stdin()) } else { File::open(path).and_then(read_text) };
        text.map_err(|error| Failure::Usage(format!("cannot read {}: {error}", path.display())))
    }

    /// The reasoner is never freed: the process ends sooner without that.
    pub fn start(&mut self, paths: &[PathBuf], annotations: Annotations) -> Result<ManuallyDrop<Reasoner>, Failure> {
        let ontology = self.load(paths, annotations)?;
        Ok(ManuallyDrop::new(self.reasoner(&ontology)))
    }

    /// Sets the logic of the next reasoner, unless `--logic` names one.
    pub fn prefer(&mut self, logic: Logic) {
        self.logic = self.global.logic.unwrap_or(logic);
        if !self.has_reasoned {
            self.summary.logic = self.logic;
        }
    }

    /// As options of a command that is to reason in the same way.
    pub fn logic_option(&self) -> String {
        if self.logic == Logic::default() { String::new() } else { format!(" --logic {}", self.logic.name()) }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::new().logic(self.logic).threads(self.threads());
        if let Some(contexts) = self.global.max_contexts {
            options = options.max_contexts(contexts);
        }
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
        options
    }

    pub fn reasoner(&self, ontology: &Ontology) -> Reasoner {
        Reasoner::with_options(ontology, self.options())
    }

    /// Takes in what a result leaves open.
    pub fn record(&mut self, report: &Report) {
        self.has_reasoned = true;
        self.lacks_proof |= self.wants_proof && report.warning().is_some();
        self.summary.report.merge(report);
    }

    /// When a reasoner has done all its work.
    pub fn record_times(&mut self, reasoner: &Reasoner) {
        reasoner.phases().for_each(|(phase, time)| self.summary.report.add_time(phase, time));
    }

    /// Where a proof is wanted, whatever is open ends the run here.
    pub fn enforce_strict(&self) -> Result<(), Failure> {
        if self.lacks_proof || (self.global.strict && self.summary.report.warning().is_some()) {
            Err(Failure::Strict)
        } else {
            Ok(())
        }
    }

    /// All three, for the last result of a reasoner.
    pub fn review(&mut self, reasoner: &Reasoner, report: &Report) -> Result<(), Failure> {
        self.record(report);
        self.record_times(reasoner);
        self.enforce_strict()
    }

    pub fn output(&mut self, path: Option<&Path>, formats: &[Format]) -> Result<Output, Failure> {
        let output = Output::choose(path, self.global.format, formats)?;
        self.warn_of_extension(&output);
        Ok(output)
    }

    /// For a command whose result is always text.
    pub fn text_output(&mut self, command: &str, path: Option<&Path>) -> Result<Output, Failure> {
        if self.global.format.is_some_and(|format| format != Format::Text) {
            return Err(Failure::Usage(format!("{command} writes only text; --report gives JSON about the run")));
        }
        let output = Output::to(path, Format::Text);
        self.warn_of_extension(&output);
        Ok(output)
    }

    fn warn_of_extension(&mut self, output: &Output) {
        if let (None, Some(warning)) = (self.global.format, output.mismatch()) {
            self.warn(warning);
        }
    }

    pub fn write(
        &mut self,
        output: &Output,
        write: impl FnOnce(&mut (dyn Write + Send), Format) -> elkhorn_reasoner::Result<()>,
    ) -> Result<(), Failure> {
        if let Some(path) = &output.path {
            self.guard.note_output(path, output.is_edit)?;
        }
        let start = Instant::now();
        self.show_phase("writing");
        let write = |out: &mut (dyn Write + Send)| {
            write(out, output.format)
                .map_err(|error| if let Error::Output(error) = error { error } else { io::Error::other(error) })
        };
        let written = match (&output.path, &mut self.files) {
            (Some(path), Some(files)) => files.write(path, write),
            (Some(path), None) => write_file(path, write),
            (None, _) => {
                // The bar would be drawn among the lines.
                if io::stdout().is_terminal() {
                    self.progress.finish_and_clear();
                    self.progress.set_draw_target(ProgressDrawTarget::hidden());
                }
                let mut out = BufWriter::new(io::stdout());
                write(&mut out).and_then(|()| out.flush())
            }
        };
        self.summary.report.add_time("write", start.elapsed());
        match written {
            // A reader that has seen enough does not change the answer.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Write(output.name(), error)),
            _ => Ok(()),
        }
    }

    /// From now on, files are only prepared.
    pub fn begin_files(&mut self) {
        self.files = Some(Transaction::new());
    }

    /// Lets the files so far be read. They can still be taken back.
    pub fn publish_files(&mut self) -> Result<(), Failure> {
        let published = self.files.as_mut().map_or(Ok(()), Transaction::publish);
        published.map_err(|error| Failure::Write("the files of this line".into(), error))
    }

    pub fn commit_files(&mut self) -> Result<(), Failure> {
        let committed = self.files.take().map_or(Ok(()), Transaction::commit);
        committed.map_err(|error| Failure::Write("the files of this line".into(), error))
    }

    pub fn abandon_files(&mut self) {
        self.files = None;
    }

    pub fn print(&mut self, output: &Output, text: impl AsRef<[u8]>) -> Result<(), Failure> {
        self.write(output, |out, _| Ok(out.write_all(text.as_ref())?))
    }

    /// Says how the run went, and writes the report.
    pub fn finish(mut self, outcome: Outcome) -> Exit {
        self.progress.finish_and_clear();
        let exit = match outcome {
            Ok(exit) => exit,
            Err(Failure::Strict) => Exit::NotKnown,
            Err(Failure::Loss(loss)) => {
                self.tell(format_args!("error (--strict): {}", one_line(&loss)));
                Exit::NotKnown
            }
            Err(Failure::Task(error @ Error::Inconsistent)) => {
                self.summary.set_inconsistent();
                self.tell(format_args!(
                    "{error}; \"elkhorn explain --inconsistency{}\" shows why",
                    self.logic_option()
                ));
                Exit::No
            }
            Err(failure) => {
                self.tell(format_args!("error: {failure}"));
                return Exit::Failed;
            }
        };
        let is_error = (self.global.strict || self.lacks_proof) && exit == Exit::NotKnown;
        if let Some(warning) = messages::open(&self.summary, is_error, self.global.verbose > 0)
            && (is_error || !self.global.quiet)
        {
            let first_line = warning.lines().next().unwrap_or_default();
            match self.warning_length {
                _ if self.global.as_robot => self.tell(format_args!("elkhorn: {first_line}")),
                WarningLength::None if self.global.verbose == 0 => {}
                WarningLength::OneLine if self.global.verbose == 0 => self.tell(first_line),
                _ => self.tell(warning),
            }
        }
        self.summary.time = self.start.elapsed();
        let is_proven = self.has_reasoned && self.summary.report.is_complete() && exit != Exit::NotKnown;
        self.note(messages::counts(&self.summary, is_proven));
        self.guard = Guard::default();
        if let Some(path) = self.global.report.take()
            && let Err(failure) = self.print(&Output::to(Some(&path), Format::Json), self.summary.to_json())
        {
            self.tell(format_args!("error: {failure}"));
            return Exit::Failed;
        }
        exit
    }
}
