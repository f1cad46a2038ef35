//! Under the default, all questions have the same strength, and each result says what it leaves open.

use elkhorn::{Answer, Logic, Options, Reasoner, Relating, Report};
use fastrand::Rng;

use crate::support::*;

/// `#` is a digit, drawn anew each time.
const TEMPLATES: [&str; 27] = [
    "SubClassOf(:C# :C#)",
    "SubClassOf(:C# ObjectUnionOf(:C# :C#))",
    "SubClassOf(:C# ObjectUnionOf(ObjectSomeValuesFrom(:r# :C#) ObjectSomeValuesFrom(:r# :C#)))",
    "SubClassOf(:C# ObjectSomeValuesFrom(:r# :C#))",
    "SubClassOf(ObjectSomeValuesFrom(:r# :C#) :C#)",
    "SubClassOf(:C# ObjectAllValuesFrom(:r# ObjectUnionOf(:C# :C#)))",
    "SubClassOf(ObjectAllValuesFrom(:r# :C#) :C#)",
    "SubClassOf(:C# ObjectMaxCardinality(1 :r0))",
    "SubClassOf(:C# ObjectOneOf(:i# :i#))",
    "SubClassOf(:C# ObjectUnionOf(ObjectHasValue(:r# :i#) :C#))",
    "SubClassOf(:C# DataSomeValuesFrom(:d# DataOneOf(\"#\" \"#\")))",
    "SubClassOf(:C# DataAllValuesFrom(:d# DataComplementOf(DataOneOf(\"#\"))))",
    "SubClassOf(owl:Thing ObjectUnionOf(ObjectHasSelf(:r0) :C#))",
    "DisjointClasses(:C# :C#)",
    "InverseObjectProperties(:r1 :r2)",
    "SubObjectPropertyOf(:r0 :r#)",
    "SubObjectPropertyOf(ObjectPropertyChain(:r0 :r1) :r1)",
    "SubDataPropertyOf(:d# :d#)",
    "ObjectPropertyDomain(:r# ObjectUnionOf(:C# :C#))",
    "DataPropertyDomain(:d# ObjectUnionOf(:C# :C#))",
    "ClassAssertion(:C# :i#)",
    "ClassAssertion(ObjectUnionOf(:C# :C#) :i#)",
    "ClassAssertion(ObjectComplementOf(:C#) :i#)",
    "ObjectPropertyAssertion(:r# :i# :i#)",
    "ObjectPropertyAssertion(:r# :i# :i#)",
    "NegativeObjectPropertyAssertion(:r0 :i# :i#)",
    "DifferentIndividuals(:i0 :i1)",
];
const DIGITS: [char; 3] = ['0', '1', '2'];

fn fill(rng: &mut Rng, template: &str) -> String {
    template.chars().map(|c| if c == '#' { DIGITS[rng.usize(..3)] } else { c }).collect()
}

pub fn random_axioms(rng: &mut Rng) -> Vec<String> {
    let kinds = ["Class(:C", "ObjectProperty(:r", "DataProperty(:d", "NamedIndividual(:i"];
    let mut axioms: Vec<String> =
        kinds.iter().flat_map(|kind| DIGITS.map(|n| format!("Declaration({kind}{n}))"))).collect();
    for _ in 0..rng.usize(4..12) {
        let template = TEMPLATES[rng.usize(..TEMPLATES.len())];
        axioms.push(fill(rng, template));
    }
    axioms
}

/// Holds each kind of result against `entails` on a reasoner that was asked nothing else.
#[test]
fn no_two_questions_disagree() {
    let (mut proven, mut by_cases) = (0, 0);
    for seed in 0..seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let text = random_axioms(rng).join("\n");
        let ontology = ontology(&text);
        let (all, other, horn) = (Reasoner::new(&ontology), Reasoner::new(&ontology), reasoner(&ontology, Logic::Horn));
        if all.is_consistent().unwrap() == Answer::No {
            continue;
        }
        let mut compare = |axiom: String, is_listed: bool, report: &Report| {
            let answer = *other.entails(&axiom).unwrap();
            let context = format!("seed {seed}, {axiom}, {answer:?}:\n{text}");
            assert!(!is_listed || answer == Answer::Yes, "listed, but not entailed: {context}");
            assert!(is_listed || answer != Answer::Yes || !report.is_complete(), "missing in silence: {context}");
            proven += usize::from(report.is_complete() && answer != Answer::Unknown);
            if is_listed && horn.entails(&axiom).unwrap() != Answer::Yes {
                by_cases += 1;
                assert_eq!(all.explain(&axiom, 1).unwrap().len(), 1, "not explained: {context}");
            }
        };
        let iri = |letter: char, digit: char| format!("{NAMESPACE}{letter}{digit}");
        let pairs = || DIGITS.into_iter().flat_map(|one| DIGITS.map(|other| (one, other)));

        for (op, letter, taxonomy) in [
            ("SubClassOf", 'C', all.classify().unwrap()),
            ("SubObjectPropertyOf", 'r', all.classify_object_properties().unwrap()),
            ("SubDataPropertyOf", 'd', all.classify_data_properties().unwrap()),
        ] {
            for (a, b) in pairs() {
                let [sub, sup] = [a, b].map(|digit| taxonomy.node(&iri(letter, digit)).unwrap());
                let is_below = sub == sup || sub == taxonomy.bottom() || sub.ancestors().any(|above| above == sup);
                compare(format!("{op}(:{letter}{a} :{letter}{b})"), is_below, taxonomy.report());
            }
        }
        let (types, values) = (all.realize().unwrap(), all.relations().unwrap());
        let rows = all.class_relations(&Relating::default()).unwrap();
        for (a, b) in pairs() {
            let individual = types.individual(&iri('i', a)).unwrap();
            let has_type = individual.types().flat_map(|node| node.members()).any(|class| class == iri('C', b));
            compare(format!("ClassAssertion(:C{b} :i{a})"), has_type, types.report());
            let is_same = a == b || individual.same_as().any(|same| same.iri() == iri('i', b));
            compare(format!("SameIndividual(:i{a} :i{b})"), is_same, types.report());
            for n in DIGITS {
                let has = |property: &str, object: &str| {
                    values
                        .iter()
                        .any(|one| one.subject == iri('i', a) && one.property == property && one.object == object)
                };
                compare(
                    format!("ObjectPropertyAssertion(:r{n} :i{a} :i{b})"),
                    has(&iri('r', n), &iri('i', b)),
                    values.report(),
                );
                compare(
                    format!("DataPropertyAssertion(:d{n} :i{a} \"{b}\")"),
                    has(&iri('d', n), &b.to_string()),
                    values.report(),
                );
                if types.taxonomy().node(&iri('C', a)) != Some(types.taxonomy().bottom()) {
                    let row = [iri('C', a), iri('r', n), iri('C', b)];
                    let is_row = rows.rows().any(|one| [one.subject, one.property, one.object] == row);
                    compare(format!("SubClassOf(:C{a} ObjectSomeValuesFrom(:r{n} :C{b}))"), is_row, rows.report());
                }
            }
        }
        for template in [":C#", "ObjectSomeValuesFrom(:r# :C#)", "ObjectAllValuesFrom(:r# ObjectUnionOf(:C# :C#))"] {
            let class = fill(rng, template);
            let matches = all.query(&class).unwrap();
            for n in DIGITS {
                let has = |iris: Vec<&str>| iris.iter().chain(&matches.equivalents()).any(|own| *own == iri('C', n));
                compare(format!("SubClassOf(:C{n} {class})"), has(matches.subclasses()), matches.report());
                compare(format!("SubClassOf({class} :C{n})"), has(matches.superclasses()), matches.report());
                let is_instance = matches.instances().contains(&&*iri('i', n));
                compare(format!("ClassAssertion({class} :i{n})"), is_instance, matches.report());
            }
        }
    }
    assert!(proven > 2000 && by_cases > 20, "only {proven} answers were proven, and {by_cases} needed cases");
}

const LIMBS: &str = "SubClassOf(:Limb ObjectUnionOf(:Arm :Leg)) SubClassOf(:Wing :Limb) DisjointClasses(:Wing :Leg)";

#[test]
fn any_number_of_candidates_is_decided() {
    let limbs: String = (0..300).map(|n| format!("ClassAssertion(:Limb :a{n})\n")).collect();
    // Whichever side `b` is on, `a` or `b` is an arm beside a leg.
    let neighbours = "ClassAssertion(:Arm :a) ClassAssertion(:Limb :b) ClassAssertion(:Leg :c)
        ObjectPropertyAssertion(:by :a :b) ObjectPropertyAssertion(:by :b :c)
        ObjectPropertyAssertion(:has :z :a) ObjectPropertyAssertion(:has :z :b)
        SubClassOf(ObjectSomeValuesFrom(:has ObjectIntersectionOf(:Arm ObjectSomeValuesFrom(:by :Leg))) :Mixed)";
    let reasoner = Reasoner::new(&ontology(&format!("{LIMBS} {limbs} {neighbours}")));
    for (class, instance) in [("Arm", "a"), ("Mixed", "z")] {
        let matches = reasoner.query(class).unwrap();
        assert!(matches.is_complete());
        assert_eq!(matches.instances().into_iter().map(local).collect::<Vec<_>>(), [instance]);
    }
}

#[test]
fn a_result_is_open_only_for_its_own_sake() {
    let reasoner = Reasoner::new(&ontology(LIMBS));
    let beyond = reasoner.is_subsumed("Arm", "owl:topObjectProperty some (Arm and not Wing)").unwrap();
    assert!(beyond == Answer::Unknown && beyond.report().in_doubt() == [format!("{NAMESPACE}Arm")]);
    assert!(reasoner.classify().unwrap().is_complete() && reasoner.report().is_complete());
}

#[test]
fn a_verdict_without_a_proof_is_not_known() {
    let rule = "DLSafeRule(Body(BuiltInAtom(<urn:unheard> Variable(:x))) Head(ClassAtom(:B :a)))";
    let folder = Folder::with(&[
        ("in.ofn", &document(&format!("ClassAssertion(:A :a) {rule}"))),
        ("limbs.ofn", &document(LIMBS)),
    ]);
    for (file, logic) in [("in.ofn", ""), ("limbs.ofn", "--logic el")] {
        let lines = [
            "check",
            "explain --unsatisfiable",
            &format!("diff --exit-code {file}"),
            "entails --axiom \"owl:Thing SubClassOf owl:Nothing\"",
        ];
        for line in lines {
            let run = folder.run(&format!("{line} {file} {logic}"));
            assert!(run.code == 3 && (run.out + &run.err).contains("not known"), "{line} {file}: {}", run.err);
        }
        folder.fails(&format!("classify {file} {logic}"), 0, "may be incomplete");
    }
    folder.fails("realize in.ofn --strict", 3, "individuals in doubt: 1");
    assert!(folder.succeeds("classify in.ofn --format json").contains("\"complete\": false"));
    assert!(folder.succeeds("classify limbs.ofn --format html").contains("proven complete"));
    folder.fails("robot reason -i in.ofn --reasoner hermit -o out.ofn", 3, "unheard");
    assert!(!folder.path("out.ofn").exists());
}

#[test]
fn each_step_has_the_logic_that_its_user_means() {
    let folder = Folder::with(&[("in.ofn", &document(LIMBS))]);
    for (line, finds_the_arm) in [
        ("reason", true),
        ("reason -r ELK", false),
        ("robot reason", false),
        ("robot reason --reasoner HermiT", true),
        ("robot --logic dl reason -r ELK", true),
    ] {
        folder.succeeds(&format!("{line} -i in.ofn -o out.ofn"));
        assert_eq!(
            with_short_names(&folder.read("out.ofn")).contains("SubClassOf(:Wing :Arm)"),
            finds_the_arm,
            "{line}"
        );
    }
    folder.succeeds("reason -i in.ofn reduce -o out.ofn");
    assert!(with_short_names(&folder.read("out.ofn")).contains("SubClassOf(:Wing :Arm)"));
}

#[test]
fn the_search_makes_up_for_rules_that_run_out_of_contexts() {
    let axioms =
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:A ObjectAllValuesFrom(:r :C)) ClassAssertion(:A :a)
        SubClassOf(ObjectSomeValuesFrom(:r :C) :D)";
    let reasoner = Reasoner::with_options(&ontology(axioms), Options::new().max_contexts(0));
    let matches = reasoner.query("r some C").unwrap();
    assert!(matches.is_complete() && matches.instances().len() == 1 && matches.subclasses().len() == 1);
    assert!(reasoner.class_relations(&Relating::default()).unwrap().rows().any(|row| local(row.object) == "C"));
    assert!(reasoner.relations().unwrap().is_complete());
    assert_eq!(reasoner.explain("A SubClassOf D", 1).unwrap()[0].steps().count(), 3);
}

#[test]
fn deep_cardinalities_and_many_values_stay_within_the_budget() {
    let nested = "ObjectExactCardinality(1 :r ".repeat(40) + ":B" + &")".repeat(40);
    let values =
        (0..8000).map(|n| format!("DataPropertyAssertion(:d{} :i{n} \"{n}\") DataPropertyDomain(:d{0} :A)\n", n % 400));
    for axioms in [format!("EquivalentClasses(:A {nested})"), values.collect()] {
        let taxonomy = Reasoner::new(&ontology(&format!("{LIMBS} {axioms}"))).classify().unwrap();
        let wing = taxonomy.node(&format!("{NAMESPACE}Wing")).unwrap();
        let has_all = wing.parents().count() == 2;
        assert!(has_all || (wing.parents().count() == 1 && taxonomy.report().shortfall().contains("budget")));
    }
}
