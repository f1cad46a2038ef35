//! Times each phase on one ontology: `ELKHORN_BENCH_INPUT=/full/path cargo bench -p elkhorn-benches`.

use std::path::PathBuf;
use std::sync::LazyLock;

use divan::Bencher;
use elkhorn::snomed::{Release, Sctid, Value};
use elkhorn::{Annotations, Format, Loader, Ontology, Options, Reasoner};
use elkhorn_engine::{Completion, Control, Index, Indexed, Position, Purpose, Taxonomy};
use elkhorn_model::{Axiom, Logic, NormalForm, Op, Term, View};
use elkhorn_owl::Prefixes;
use elkhorn_owl::read::{self, Input};
use elkhorn_owl::write::Functional;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    divan::main();
}

fn input() -> PathBuf {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../ontologies/heart.ofn");
    std::env::var_os("ELKHORN_BENCH_INPUT").unwrap_or(example.into()).into()
}

static ONTOLOGY: LazyLock<Ontology> =
    LazyLock::new(|| Loader::new().annotations(Annotations::Labels).load([input()]).unwrap());
static OWL: LazyLock<elkhorn_owl::Ontology> =
    LazyLock::new(|| read::load(&Default::default(), &[Input::File(input())], &Default::default()).unwrap());
static FORM: LazyLock<NormalForm> = LazyLock::new(normal_form);

fn normal_form() -> NormalForm<'static> {
    elkhorn_owl::normalize::normalize(&OWL.terms, &[&OWL.axioms], &[], Logic::El)
}

fn indexed() -> Indexed {
    Indexed::new(&mut normal_form(), Purpose::Answers, &Control::default()).unwrap()
}

fn saturated(indexed: Indexed) -> Completion {
    Completion::of_classes(&indexed, &FORM.classes, Control::default()).unwrap()
}

#[divan::bench(sample_count = 5)]
fn load() -> Ontology {
    Loader::new().annotations(Annotations::None).load([input()]).unwrap()
}

#[divan::bench(sample_count = 5)]
fn normalize(bencher: Bencher) {
    LazyLock::force(&OWL);
    bencher.bench(normal_form);
}

#[divan::bench(sample_count = 5)]
fn index(bencher: Bencher) {
    let form = &*FORM;
    bencher.bench(|| Index::new(form, Purpose::Answers, &Control::default()).unwrap());
}

#[divan::bench(sample_count = 5)]
fn saturate(bencher: Bencher) {
    bencher.with_inputs(indexed).bench_values(saturated);
}

#[divan::bench(sample_count = 5)]
fn taxonomy(bencher: Bencher) {
    let entailments = saturated(indexed());
    let [top, bottom] = [Term::THING, Term::NOTHING]
        .map(|end| Position::at(FORM.classes.iter().position(|&class| class == end).unwrap()));
    bencher.bench(|| Taxonomy::new(&entailments, &FORM.classes, [top, bottom], &Control::default()).unwrap());
}

#[divan::bench(sample_count = 5)]
fn write(bencher: Bencher) {
    let taxonomy = Reasoner::new(&ONTOLOGY).classify().unwrap();
    bencher.bench(|| taxonomy.write(&mut std::io::sink(), Format::Functional).unwrap());
}

/// From the loaded ontology to the taxonomy. Queries and justifications are set against this.
#[divan::bench(sample_count = 5)]
fn classify(bencher: Bencher) {
    let ontology = &*ONTOLOGY;
    bencher.with_inputs(|| Reasoner::new(ontology)).bench_local_refs(|reasoner| reasoner.classify().unwrap());
}

/// The queries are the ontology's own definitions, drawn at random and parsed anew.
#[divan::bench(sample_count = 301, sample_size = 1)]
fn query(bencher: Bencher) {
    let defining =
        OWL.axioms.iter().filter(|axiom| axiom.op == Op::EquivalentClasses).flat_map(|axiom| axiom.operands());
    let expressions: Vec<Term> =
        defining.copied().filter(|&class| matches!(OWL.terms.view(class), View::Compound(..))).collect();
    let (reasoner, prefixes, mut rng) = (Reasoner::new(&ONTOLOGY), Prefixes::none(), fastrand::Rng::with_seed(1));
    let mut draw = || Functional::new(&OWL.terms, &prefixes).term_text(expressions[rng.usize(..expressions.len())]);
    let queries: Vec<String> = (0..302).map(|_| draw()).collect();
    let mut queries = queries.iter().cycle();
    let mut ask = || {
        let matches = reasoner.query(queries.next().unwrap()).unwrap();
        (matches.subclasses().len(), matches.superclasses().len())
    };
    ask();
    bencher.bench_local(ask);
}

fn class_axioms() -> Vec<&'static Axiom> {
    OWL.axioms.iter().filter(|axiom| matches!(axiom.op, Op::SubClassOf | Op::EquivalentClasses)).collect()
}

/// A class axiom drawn at random, or its left side under the right side of another. It is parsed anew each time.
#[divan::bench(sample_count = 2000, sample_size = 1, threads = [1, 2])]
fn entails(bencher: Bencher) {
    let (reasoner, axioms, prefixes) = (Reasoner::new(&ONTOLOGY.clone()), class_axioms(), Prefixes::none());
    reasoner.classify().unwrap();
    let draw = || {
        let [one, other] = [(); 2].map(|()| axioms[fastrand::usize(..axioms.len())]);
        let mixed = Axiom::sub_class(one.operands()[0], other.operands()[1]);
        Functional::new(&OWL.terms, &prefixes).axiom_text(if fastrand::bool() { one } else { &mixed })
    };
    reasoner.entails(&draw()).unwrap();
    bencher.with_inputs(draw).bench_refs(|axiom| reasoner.entails(axiom).unwrap());
}

/// A concept of the release in `ELKHORN_BENCH_RELEASE`, refined by one relationship of another, both drawn at random.
#[divan::bench(sample_count = 1000, sample_size = 1)]
fn place(bencher: Bencher) {
    let Some(path) = std::env::var_os("ELKHORN_BENCH_RELEASE") else { return };
    let (release, options) = (Release::open(&[Input::File(path.into())], None).unwrap(), Options::new());
    let classification = release.classify(&options).unwrap();
    let rows: Vec<_> = classification
        .changes()
        .chain(classification.kept())
        .filter(|row| row.active && row.attribute != Sctid::IS_A)
        .collect();
    let draw = || {
        let [one, other] = [(); 2].map(|()| rows[fastrand::usize(..rows.len())]);
        match &other.value {
            Value::Concept(value) => format!("{} : {} = {value}", one.source, other.attribute),
            Value::Concrete(value) => format!("{} : {} = {value}", one.source, other.attribute),
        }
    };
    release.place(&draw(), &options).unwrap();
    bencher.with_inputs(draw).bench_refs(|expression| release.place(expression, &options).unwrap());
}

/// The first justification after a classification, of a direct edge drawn at random.
#[divan::bench(sample_count = 5, sample_size = 1)]
fn explain(bencher: Bencher) {
    let rng = std::cell::RefCell::new(fastrand::Rng::with_seed(1));
    let classified = || {
        let reasoner = Reasoner::new(&ONTOLOGY);
        let taxonomy = reasoner.classify().unwrap();
        let edges: Vec<_> =
            taxonomy.nodes().flat_map(|sub| sub.parents().map(move |sup| (sub.iri(), sup.iri()))).collect();
        let (sub, sup) = edges[rng.borrow_mut().usize(..edges.len())];
        (reasoner, format!("SubClassOf(<{sub}> <{sup}>)"))
    };
    bencher
        .with_inputs(classified)
        .bench_local_refs(|(reasoner, axiom)| assert_eq!(reasoner.explain(&*axiom, 1).unwrap().len(), 1));
}

/// Removes one class axiom, drawn at random, or adds it back; and classifies again. The first edit is the slowest.
#[divan::bench(sample_count = 200, sample_size = 1)]
fn edit(bencher: Bencher) {
    let axioms = class_axioms();
    let (prefixes, mut rng) = (Prefixes::none(), fastrand::Rng::with_seed(1));
    let mut reasoner = Reasoner::new(&ONTOLOGY.clone());
    reasoner.classify().unwrap();
    let mut removed: Option<String> = None;
    bencher.bench_local(|| {
        if let Some(axiom) = removed.take() {
            reasoner.edit().add(&axiom).unwrap();
        } else {
            let axiom = Functional::new(&OWL.terms, &prefixes).axiom_text(axioms[rng.usize(..axioms.len())]);
            assert!(reasoner.edit().remove(removed.insert(axiom)).unwrap());
        }
        reasoner.classify().unwrap().is_consistent()
    });
}
