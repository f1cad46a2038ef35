use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use elkhorn::{Annotations, Answer, Format, Loader, Logic, Ontology, Options, Reasoner};

pub const NAMESPACE: &str = "http://example.org/";

/// The number of seeds of a property test. `ELKHORN_SEEDS` gives more.
pub fn seeds(usual: u64) -> u64 {
    std::env::var("ELKHORN_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

pub fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../ontologies").join(name)
}

pub fn example_text(name: &str) -> String {
    std::fs::read_to_string(example(name)).unwrap()
}

pub fn document(axioms: &str) -> String {
    format!("Prefix(:=<{NAMESPACE}>)\nOntology(\n{axioms}\n)\n")
}

pub fn ontology(axioms: &str) -> Ontology {
    Ontology::parse(&document(axioms)).unwrap()
}

pub fn reasoner(ontology: &Ontology, logic: Logic) -> Reasoner {
    Reasoner::with_options(ontology, Options::new().logic(logic))
}

pub fn ask(logic: Logic, axioms: &str, question: &str) -> Answer {
    *reasoner(&ontology(axioms), logic).entails(question).unwrap()
}

pub fn local(iri: impl AsRef<str>) -> String {
    iri.as_ref().rsplit(['/', '#']).next().unwrap().to_string()
}

pub fn whole(bytes: impl Into<Vec<u8>>) -> elkhorn::Result<Ontology> {
    Loader::new().annotations(Annotations::All).load_bytes("sample", bytes)
}

pub fn with_labels(text: &str) -> elkhorn::Result<Ontology> {
    Loader::new().annotations(Annotations::Labels).load_bytes("sample", text)
}

pub fn written(ontology: &Ontology, format: Format) -> String {
    let mut bytes = Vec::new();
    ontology.write(&mut bytes, format).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn classified(ontology: &Ontology, options: Options) -> String {
    let mut bytes = Vec::new();
    Reasoner::with_options(ontology, options).realize().unwrap().write(&mut bytes, Format::Functional).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The lines of the ontology in functional syntax with full IRIs, whatever its prefixes were.
pub fn lines(ontology: &Ontology) -> BTreeSet<String> {
    let text = written(ontology, Format::Functional);
    let declared = text.lines().filter_map(|line| line.strip_prefix("Prefix(")?.strip_suffix(">)")?.split_once("=<"));
    let prefixes: Vec<(&str, &str)> = declared.collect();
    let expand = |word: &str| {
        let (name, end) = word.split_at(word.trim_end_matches(['(', ')', ' ', '^']).len());
        let full = prefixes
            .iter()
            .find_map(|(prefix, namespace)| Some(format!("<{namespace}{}>{end}", name.strip_prefix(prefix)?)));
        full.unwrap_or(word.into())
    };
    // The version has a line of its own.
    let text = text.replace(">\n<", "> <");
    let axioms = text.lines().filter(|line| is_content(line) && !line.starts_with("Prefix("));
    with_telling_ids(axioms.map(|line| words(line).map(expand).collect()).collect())
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split_inclusive(['(', ')', ' ', '^'])
}

fn is_content(line: &str) -> bool {
    !line.is_empty() && !line.starts_with('#')
}

/// RDF/XML keeps no id of an anonymous individual, so each is named after the lines that it is in.
fn with_telling_ids(lines: Vec<String>) -> BTreeSet<String> {
    fn id(word: &str) -> Option<&str> {
        word.starts_with("_:").then(|| word.trim_end_matches([')', ' ']))
    }
    let mut places = BTreeMap::<&str, BTreeSet<String>>::new();
    for line in &lines {
        let masked: String = words(line).map(|word| if id(word).is_some() { "_ " } else { word }).collect();
        words(line).filter_map(id).for_each(|id| _ = places.entry(id).or_default().insert(masked.clone()));
    }
    let hash = |id: &str| BuildHasherDefault::<DefaultHasher>::default().hash_one(&places[id]);
    let renamed = |word: &str| id(word).map_or(word.into(), |id| word.replace(id, &format!("_:{}", hash(id))));
    lines.iter().map(|line| words(line).map(renamed).collect()).collect()
}

/// A document in functional syntax without its comments, and with the prefix of [`document`].
pub fn with_short_names(text: &str) -> String {
    let lines = text.lines().filter(|line| is_content(line)).map(|line| format!("{line}\n")).collect::<String>();
    let mut parts = lines.split(&format!("<{NAMESPACE}")).map(String::from).collect::<Vec<_>>();
    parts[1..].iter_mut().for_each(|part| *part = part.replacen('>', "", 1));
    parts.join(":")
}

/// A folder to run the binary in.
pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_elkhorn"));
        let parts = words.split('"').enumerate();
        command.args(
            parts.flat_map(|(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }),
        );
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    /// `words` are split at spaces, except inside double quotes.
    pub fn run(&self, words: &str) -> Run {
        let output = self.command(words).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap(), out, err }
    }

    #[track_caller]
    pub fn succeeds(&self, words: &str) -> String {
        let run = self.run(words);
        assert_eq!(run.code, 0, "{words}: {}", run.err);
        run.out
    }

    #[track_caller]
    pub fn fails(&self, words: &str, code: i32, message: &str) {
        let run = self.run(words);
        assert!(run.code == code && run.err.contains(message), "{words}: exit {}: {}", run.code, run.err);
    }
}
