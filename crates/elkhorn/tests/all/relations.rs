//! The entailed relations between classes, and what is built on them.

use std::collections::BTreeSet;

use elkhorn::release::Materialize;
use elkhorn::{Logic, Ontology, Reasoner, Relating};

use crate::random::{self, CLASSES, Generator, INDIVIDUALS, ROLES};
use crate::support::*;

const PARTS: &str = r#"TransitiveObjectProperty(:partOf) SubClassOf(:Nail ObjectSomeValuesFrom(:partOf :Finger))
    SubClassOf(:Finger ObjectSomeValuesFrom(:partOf :Hand)) SubClassOf(:Hand :Limb) EquivalentClasses(:Finger :Digit)
    ClassAssertion(:Nail :mine) AnnotationAssertion(rdfs:label :Nail "=nail	plate")"#;

fn rows(ontology: &Ontology, logic: Logic, change: impl FnOnce(&mut Relating)) -> BTreeSet<String> {
    let mut wanted = Relating::default();
    change(&mut wanted);
    let relations = reasoner(ontology, logic).class_relations(&wanted).unwrap();
    relations.rows().map(|row| [row.subject, row.property, row.object].map(local).join(" ")).collect()
}

/// A definition for each existential, whose name is its row's property and object.
fn with_named_existentials(axioms: &str) -> Ontology {
    let pairs = (0..ROLES).flat_map(|role| (0..CLASSES).map(move |class| (role, class)));
    let define = |(r, c)| format!("EquivalentClasses(:r{r}-C{c} ObjectSomeValuesFrom(:r{r} :C{c}))\n");
    ontology(&(pairs.map(define).collect::<String>() + axioms))
}

/// Adds unions, or what only the Horn logic takes, to some of the random ontologies.
fn random_case(seed: u64) -> (String, Logic) {
    let mut generator = Generator::new(seed, seed % 4 == 1);
    let mut text = random::text(&generator.axioms());
    for _ in 0..3 {
        let [a, b, c] = [(); 3].map(|()| generator.rng.usize(..CLASSES));
        let (r, s) = (generator.rng.usize(..ROLES), generator.rng.usize(..ROLES));
        text += &match (seed % 4, generator.rng.usize(..4)) {
            (2, _) => format!("SubClassOf(:C{a} ObjectUnionOf(:C{b} ObjectSomeValuesFrom(:r{r} :C{c})))\n"),
            (3, 0) => format!("SubObjectPropertyOf(ObjectInverseOf(:r{r}) :r{})\n", s.max(1)),
            (3, 1) => format!("SubClassOf(:C{a} ObjectSomeValuesFrom(ObjectInverseOf(:r{r}) :C{b}))\n"),
            (3, 2) => format!("SubClassOf(:C{a} ObjectAllValuesFrom(:r{r} :C{b}))\n"),
            (3, _) => "FunctionalObjectProperty(:r0)\n".into(),
            _ => String::new(),
        };
    }
    (text, if seed % 4 == 3 { Logic::Horn } else { Logic::El })
}

#[test]
fn the_rows_are_the_existentials_that_classification_finds() {
    let mut count = 0;
    for seed in 0..600 {
        let (text, logic) = random_case(seed);
        let named = with_named_existentials(&text);
        let realization = reasoner(&named, logic).realize().unwrap();
        let taxonomy = realization.taxonomy();
        if !taxonomy.is_consistent() {
            continue;
        }
        let mut expected = BTreeSet::new();
        let mut add = |subject: &str, above: Vec<elkhorn::Node>| {
            let names = above.into_iter().flat_map(|node| node.members()).map(local).filter(|name| name.contains('-'));
            expected.extend(names.map(|name| format!("{subject} {}", name.replace('-', " "))));
        };
        for class in (0..CLASSES).map(|n| format!("C{n}")) {
            let node = taxonomy.node(&format!("{NAMESPACE}{class}")).unwrap();
            if node != taxonomy.bottom() {
                add(&class, node.ancestors().chain([node]).collect());
            }
        }
        for individual in (0..INDIVIDUALS).map(|n| format!("i{n}")) {
            add(&individual, realization.individual(&format!("{NAMESPACE}{individual}")).unwrap().types().collect());
        }
        count += expected.len();
        assert_eq!(rows(&ontology(&text), logic, |wanted| wanted.individuals = true), expected, "seed {seed}:\n{text}");
    }
    assert!(count > 5000, "{count}");
}

#[test]
fn materialize_states_the_direct_ones_among_all_existentials() {
    let mut count = 0;
    for seed in 0..400 {
        let (text, logic) = random_case(seed);
        // Each class is described, so each gets its superclasses.
        let text = (0..CLASSES).map(|n| format!("SubClassOf(:C{n} owl:Thing)\n")).collect::<String>() + &text;
        let (original, named) = (ontology(&text), with_named_existentials(&text));
        let Ok(result) = reasoner(&original, logic).materialize(&Materialize::default()) else { continue };
        let taxonomy = reasoner(&named, logic).classify().unwrap();
        let mut expected = lines(&original);
        for class in (0..CLASSES).map(|n| format!("{NAMESPACE}C{n}")) {
            for parent in taxonomy.node(&class).unwrap().parents().flat_map(|node| node.members()).map(local) {
                let parent = match parent.split_once('-') {
                    Some((_, filler)) if filler == local(&class) => continue,
                    Some((role, filler)) => format!("ObjectSomeValuesFrom(<{NAMESPACE}{role}> <{NAMESPACE}{filler}>)"),
                    None if parent == "Thing" => continue,
                    None => format!("<{NAMESPACE}{parent}>"),
                };
                count += usize::from(expected.insert(format!("SubClassOf(<{class}> {parent})")));
            }
        }
        let found = lines(&result);
        assert!(found == expected, "{:?} and {:?}, seed {seed}:\n{text}", &found - &expected, &expected - &found);
    }
    assert!(count > 500, "{count}");
}

#[test]
fn a_path_may_come_back_only_by_the_edge_that_it_went_down() {
    let chain = "SubObjectPropertyOf(ObjectPropertyChain(:r ObjectInverseOf(:s)) :t)
        SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:A ObjectSomeValuesFrom(:s :B))";
    let has_row = |more: &str| rows(&ontology(&format!("{chain} {more}")), Logic::Horn, |_| ()).contains("A t A");
    assert!(!has_row(""));
    assert!(has_row("SubObjectPropertyOf(:r :f) SubObjectPropertyOf(:s :f) FunctionalObjectProperty(:f)"));
}

/// The chain is too long for each of its stops to keep what it leads to.
#[test]
fn a_long_transitive_chain_has_all_its_rows() {
    const LENGTH: usize = 300;
    let step = |n| format!("SubClassOf(:C{} ObjectSomeValuesFrom(:r :C{n}))\n", n + 1);
    let ending = "SubClassOf(:C0 ObjectUnionOf(ObjectSomeValuesFrom(:r :Left) ObjectSomeValuesFrom(:r :Right)))
        SubClassOf(:Left :Side) SubClassOf(:Right :Side) TransitiveObjectProperty(:r)";
    let chain = ontology(&((0..LENGTH).map(step).collect::<String>() + ending));
    let rows_of = |n| (0..n).map(move |end| format!("C{n} r C{end}")).chain([format!("C{n} r Side")]);
    assert!(rows(&chain, Logic::El, |_| {}) == (0..=LENGTH).flat_map(rows_of).collect());
}

#[test]
fn direct_rows_have_the_most_specific_objects() {
    let direct = rows(&ontology(PARTS), Logic::El, |wanted| (wanted.direct, wanted.subclasses) = (true, true));
    let expected = "Digit partOf Hand,Digit subClassOf Finger,Finger partOf Hand,Finger subClassOf Digit,\
        Hand subClassOf Limb,Nail partOf Digit,Nail partOf Finger,Nail partOf Hand";
    assert_eq!(Vec::from_iter(direct).join(","), expected);
}

#[test]
fn ancestors_and_descendants_follow_the_properties_given() {
    let ontology = ontology(PARTS);
    let (reasoner, via) = (Reasoner::new(&ontology), ["partOf".to_string()]);
    let names = |iris: elkhorn::Reported<Vec<String>>| iris.into_iter().map(local).collect::<Vec<_>>().join(" ");
    assert_eq!(names(reasoner.ancestors("Nail", &via).unwrap()), "Digit Finger Hand Limb");
    assert_eq!(names(reasoner.ancestors("Nail", &[]).unwrap()), "");
    assert_eq!(names(reasoner.descendants("Limb", &via).unwrap()), "Digit Finger Hand Nail");
    assert!(reasoner.ancestors("Nail", &["partOff".into()]).unwrap_err().to_string().contains("did you mean partOf"));
}

#[test]
fn each_format_has_the_same_rows_at_any_thread_count() {
    let many: String =
        (0..900).map(|n| format!("SubClassOf(:N{n} ObjectSomeValuesFrom(:partOf :N{}))\n", n / 3)).collect();
    let folder = Folder::with(&[("parts.ofn", &document(PARTS)), ("many.ofn", &document(&(many + PARTS)))]);
    let run = |options: &str| folder.succeeds(&format!("relations many.ofn --subclasses --individuals {options}"));
    let triples = run("--format nt -w 1");
    assert!(triples == run("--format nt -w 5"));
    assert_eq!(run("").lines().count(), triples.lines().count() + 1);
    let turtle = run("--format ttl");
    let parsed = oxttl::TurtleParser::new().for_slice(&turtle).map(|triple| format!("{} .\n", triple.unwrap()));
    assert!(parsed.collect::<String>() == triples);
    let table = folder.succeeds("relations parts.ofn --curies --direct --property partOf");
    assert!(table.contains(":Nail\t'=nail\\tplate\t:partOf\t:Hand\t\n"), "{table}");
    folder.fails("relations parts.ofn --property nothing", 2, "no property \"nothing\"");
    folder.fails("relations parts.ofn -o rows.owl", 2, "tsv, nt, ttl");
}

#[test]
fn relation_graph_takes_its_own_flags() {
    let faulty = format!("{PARTS} DisjointClasses(:Nail :Limb) SubClassOf(:Odd :Nail) SubClassOf(:Odd :Limb)");
    let prefixes = "# ours\nEX: \"http://example.org/\"\nEX: 'http://example.org/'\nN: http://example.org/Na\n";
    let folder = Folder::with(&[("in.ofn", &document(&faulty)), ("p.yaml", prefixes), ("bad.yaml", "a: b\nc: [d]")]);
    let line = "relation-graph --ontology-file in.ofn --output-file out.tmp";
    let run = |options: &str| folder.succeeds(&format!("{line} {options}")) + &folder.read("out.tmp");
    let table = run(
        "--mode TSV --prefixes p.yaml --output-subclasses true --equivalence-as-subclass false --output-individuals 1",
    );
    for row in ["N:il\tEX:partOf\tEX:Limb", "EX:Digit\towl:equivalentClass\tEX:Finger", "EX:mine\trdf:type\tN:il"] {
        assert!(table.lines().any(|line| line == row), "{row}");
    }
    assert!(!table.contains("Odd"));
    assert!(run("--mode tsv --prefixes p.yaml --disable-owl-nothing true").contains("EX:Odd\tEX:partOf\tEX:Hand\n"));
    assert_eq!(run("--output-classes false --output-subclasses true"), "");
    assert_eq!(run("--property http://example.org/other"), "");
    let restrictions = lines(&Ontology::parse(&run("--mode OWL")).unwrap());
    let row = format!("SubClassOf(<{NAMESPACE}Nail> ObjectSomeValuesFrom(<{NAMESPACE}partOf> <{NAMESPACE}Limb>))");
    assert!(restrictions.contains(&row));
    folder.fails(&format!("{line} --prefixes bad.yaml"), 2, "bad.yaml: line 2");
}

#[test]
fn a_query_gives_tsv_and_json() {
    let folder = Folder::with(&[("in.ofn", &document(PARTS))]);
    let query = "query in.ofn --class \"partOf some Finger\" --subclasses";
    assert_eq!(
        folder.succeeds(&format!("{query} --format tsv")),
        format!("iri\tlabel\n{NAMESPACE}Nail\t'=nail\\tplate\n")
    );
    let json: serde_json::Value = serde_json::from_str(&folder.succeeds(&format!("{query} --format json"))).unwrap();
    assert_eq!(json["matches"][0]["label"], "=nail\tplate");
    folder.succeeds(&format!("{query} -o out.tsv"));
    assert!(folder.read("out.tsv").starts_with("iri\tlabel"));
}

#[test]
fn annotations_lead_from_old_ids_to_current_terms() {
    let obsolete = "\n[Term]\nid: PL:8\nname: old\nis_obsolete: true\nreplaced_by: PL:30\n\
        \n[Term]\nid: PL:9\nis_obsolete: true\nreplaced_by: PL:9\n";
    let ontology = Ontology::parse(&(example_text("plants.obo") + obsolete)).unwrap();
    let iri = |name| ontology.find(name).unwrap().unwrap();
    assert_eq!(
        ontology.synonyms(iri("flower")).iter().map(|one| (one.text, one.scope)).collect::<Vec<_>>(),
        [("blossom", "exact")]
    );
    assert_eq!(ontology.definition(iri("flower")), Some("The part that makes \"seeds\"! {really}"));
    assert_eq!(ontology.replacements(iri("PL:8")), [iri("PL:30")]);
    let current =
        ["PL:8", "PL:30", "PL:3", "PL:9"].map(|name| ontology.current(name).unwrap().map(|iri| ontology.curie(iri)));
    assert_eq!(current, [Some("PL:3".into()), Some("PL:3".into()), Some("PL:3".into()), None]);
    let reasoner = Reasoner::new(&ontology);
    let taxonomy = reasoner.classify().unwrap();
    assert_eq!(taxonomy.current_roots().map(|node| ontology.curie(node.iri())).collect::<Vec<_>>(), ["EX:5", "PL:1"]);
    assert_eq!(reasoner.ancestors("PL:30", &[]).unwrap(), *reasoner.ancestors("petal", &[]).unwrap());
}
