//! Seeded mutations of a sample of each syntax. Any outcome will do but a panic, a hang or a stack overflow.

use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use elkhorn::{Annotations, Format, InputFormat, Loader, Logic, Options, Reasoner};
use fastrand::Rng;

use crate::constructs;
use crate::readers::REFSET_HEADER;
use crate::round_trips::{n_triples, triples};
use crate::support::*;

const CASES: u64 = 400;
const HANG: Duration = Duration::from_secs(60);
const PIECES: [&str; 20] = [
    "(",
    ")",
    "\"",
    "'",
    "\\",
    "<",
    ">",
    "&",
    "\n",
    "\t",
    "\0",
    "é",
    "_:b",
    "^^",
    "@",
    "#",
    "{",
    "[",
    "99999999999999999999",
    "owl:Thing",
];

fn mutate(rng: &mut Rng, sample: &[u8]) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=bytes.len());
        let end = bytes.len().min(at + rng.usize(..40));
        // Swapping whole words or lines keeps the syntax valid more often, and so reaches the later phases.
        let separator = if rng.bool() { b' ' } else { b'\n' };
        let mut parts: Vec<&[u8]> = bytes.split(|&byte| byte == separator).collect();
        let (a, b) = (rng.usize(..parts.len()), rng.usize(..parts.len()));
        parts[a] = parts[b];
        match rng.usize(..9) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..end)),
            2 => bytes.insert(at, rng.u8(..)),
            3 => drop(bytes.splice(at..at, PIECES[rng.usize(..PIECES.len())].bytes())),
            4 => drop(bytes.splice(at..at, bytes[at..end].repeat(if rng.bool() { 1 } else { rng.usize(..300) }))),
            _ => bytes = parts.join(&separator),
        }
    }
    bytes
}

/// Whether the input was read.
fn exercise(bytes: Vec<u8>, format: InputFormat, seed: u64) -> bool {
    let loader = Loader::new().threads(1).annotations([Annotations::All, Annotations::None][seed as usize % 2]);
    let ontology = match if seed.is_multiple_of(3) { loader } else { loader.format(format) }.load_bytes("mutant", bytes)
    {
        Ok(ontology) => ontology,
        Err(error) => {
            assert!(error.to_string().starts_with("mutant"), "{error}");
            return false;
        }
    };
    let logic = [Logic::El, Logic::Horn, Logic::Dl, Logic::Dl, Logic::Dl][seed as usize % 5];
    _ = Reasoner::with_options(&ontology, Options::new().threads(1).logic(logic).max_contexts(10_000)).realize();
    _ = ontology.write(
        &mut Vec::new(),
        [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle][seed as usize / 2 % 4],
    );
    true
}

/// `scripts/fuzz` sets the variable that makes this run for longer.
fn fuzz(format: InputFormat, sample: String) {
    let deadline = std::env::var("ELKHORN_FUZZ_SECONDS")
        .ok()
        .map(|seconds| Instant::now() + Duration::from_secs(seconds.parse().unwrap()));
    let last_input = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("fuzz-{format:?}"));
    let (beat, beats) = channel();
    // With a pool of its own, a reader that hangs cannot starve the others.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(64 << 20).build().unwrap();
    let run = move || {
        assert!(exercise(sample.clone().into(), format, 1), "the sample itself is valid");
        for seed in (0..).take_while(|&seed| deadline.map_or(seed < CASES, |deadline| Instant::now() < deadline)) {
            let bytes = mutate(&mut Rng::with_seed(seed), sample.as_bytes());
            if deadline.is_some() {
                std::fs::write(&last_input, &bytes).unwrap();
            }
            beat.send(exercise(bytes, format, seed)).unwrap();
        }
    };
    let worker = std::thread::spawn(move || pool.install(run));
    let (mut cases, mut read) = (0, 0);
    loop {
        match beats.recv_timeout(HANG) {
            Ok(was_read) => (cases, read) = (cases + 1, read + u64::from(was_read)),
            Err(RecvTimeoutError::Timeout) => panic!("{format:?}: seed {cases} hangs"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    assert!(worker.join().is_ok(), "{format:?}: seed {cases} panics");
    assert!(0 < read && read < cases, "the mutants must reach both the errors and the later phases");
    println!("{format:?}: {cases} cases, {read} of them read");
}

fn every_construct(format: Format) -> String {
    written(&whole(example_text("every-construct.ofn")).unwrap(), format)
}

#[test]
fn functional() {
    fuzz(InputFormat::Functional, example_text("every-construct.ofn"));
}

#[test]
fn obo() {
    fuzz(InputFormat::Obo, example_text("plants.obo"));
}

#[test]
fn turtle() {
    fuzz(InputFormat::Turtle, every_construct(Format::Turtle));
}

#[test]
fn rdf_xml() {
    let text = every_construct(Format::RdfXml)
        .replace("about=\"http://example.org/all#", "about=\"&all;")
        .replace("about=\"&all;G\"", "ID=\"7\"");
    fuzz(
        InputFormat::RdfXml,
        text.replacen("?>", "?>\n<!DOCTYPE rdf:RDF [ <!ENTITY all 'http://example.org/all#'> ]>", 1),
    );
}

#[test]
fn owl_xml() {
    fuzz(InputFormat::OwlXml, every_construct(Format::OwlXml));
}

#[test]
fn manchester() {
    fuzz(InputFormat::Manchester, constructs::ontology(1, 1).manchester);
}

#[test]
fn one_triple_a_line() {
    fuzz(InputFormat::NTriples, n_triples(&triples(&whole(example_text("every-construct.ofn")).unwrap())));
}

#[test]
fn rf2() {
    let row = |n| {
        format!(
            "id{}\t2026010{n}\t1\t1\t733073007\t{n}\tSubClassOf(:{n} ObjectSomeValuesFrom(:9 :{}))\r\n",
            n / 2,
            n + 1
        )
    };
    fuzz(InputFormat::Rf2, REFSET_HEADER.to_string() + &(1..8).map(row).collect::<String>());
}

#[test]
fn grail() {
    fuzz(InputFormat::Grail, example_text("bicycles.grail"));
}

#[test]
fn typed_axioms() {
    let ontology = whole(example_text("every-construct.ofn")).unwrap();
    let samples = [
        "A and inverse (r) some {a , b} SubClassOf: not d some xsd:integer[>= 1] or s max 1 'B'",
        "r o s SubPropertyOf t",
        "a e \"x\"@fr",
        "HasKey(:K (:u) (d))",
    ];
    let answered = (0..CASES).filter(|&seed| {
        let bytes = mutate(&mut Rng::with_seed(seed), samples[seed as usize % samples.len()].as_bytes());
        Reasoner::new(&ontology).entails(&String::from_utf8_lossy(&bytes)).is_ok()
    });
    assert!((1..CASES as usize).contains(&answered.count()));
}
