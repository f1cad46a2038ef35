//! One case for each rule that random EL ontologies do not reach.

use elkhorn::Answer::{No, Unknown, Yes};
use elkhorn::{Answer, Error, Logic, Ontology, Options, Reasoner};

use crate::support::*;

/// `∃r.C` is spelt `some(:r :C)`.
#[track_caller]
fn check(logic: Logic, axioms: &str, questions: &[(&str, Answer)]) {
    let axioms = axioms
        .replace("some(", "ObjectSomeValuesFrom(")
        .replace("and(", "ObjectIntersectionOf(")
        .replace("inv(", "ObjectInverseOf(");
    for &(question, answer) in questions {
        assert_eq!(ask(logic, &axioms, question), answer, "{question}");
    }
}

#[test]
fn nominals_meet_only_if_the_class_has_an_instance() {
    let axioms = "SubClassOf(:A some(:r and(:B ObjectOneOf(:o)))) SubClassOf(:A ObjectHasValue(:s :o)) SubClassOf(:C ObjectHasValue(:s :o))";
    check(Logic::El, axioms, &[("A SubClassOf s some B", Yes), ("C SubClassOf s some B", No), ("o Type B", No)]);
    check(Logic::El, &format!("{axioms} ClassAssertion(:A :a)"), &[("o Type B", Yes), ("C SubClassOf s some B", Yes)]);
}

#[test]
fn self_comes_from_an_individual_but_not_from_a_cycle() {
    let axioms = "SubClassOf(:A some(:r :A)) ObjectPropertyAssertion(:r :a :a) ReflexiveObjectProperty(:s) ObjectPropertyRange(:s :B)";
    check(
        Logic::El,
        axioms,
        &[
            ("A SubClassOf r Self", No),
            ("a Type r Self", Yes),
            ("A SubClassOf s some A and B", Yes),
            ("Reflexive: s", Yes),
        ],
    );
}

#[test]
fn the_top_and_bottom_properties() {
    let axioms = "SubClassOf(some(owl:topObjectProperty :A) :B) SubClassOf(:C some(:r :A)) SubObjectPropertyOf(:s owl:bottomObjectProperty)";
    check(
        Logic::El,
        axioms,
        &[("C SubClassOf B", Yes), ("Thing SubClassOf B", No), ("s some A SubClassOf Nothing", Yes)],
    );
}

#[test]
fn keys_merge_named_individuals_only() {
    let axioms = r#"HasKey(:P () (:id)) ClassAssertion(:P :a) ClassAssertion(:P :b) ClassAssertion(:Q :b)
        DataPropertyAssertion(:id :a "1"^^xsd:integer) DataPropertyAssertion(:id :b "1.0"^^xsd:decimal)
        ClassAssertion(some(:r and(:P :R DataHasValue(:id "1"^^xsd:integer))) :a)"#;
    check(
        Logic::El,
        axioms,
        &[
            ("a SameAs b", Yes),
            ("a Type Q", Yes),
            ("a Type R", No),
            ("HasKey(:P (:r) (:id))", Yes),
            ("HasKey(:R (:r) ())", No),
        ],
    );
}

#[test]
fn data_is_compared_by_value() {
    let axioms = r#"FunctionalDataProperty(:f) SubDataPropertyOf(:p :f) SubDataPropertyOf(:q :f) DataPropertyRange(:p xsd:integer)
        DatatypeDefinition(:Count xsd:nonNegativeInteger)"#;
    let questions = [
        ("p value 1 and q value 2 SubClassOf Nothing", Yes),
        ("p value 1 and q value 1.0 SubClassOf Nothing", No),
        ("p value 1 and q some rdfs:Literal SubClassOf q some Count", Yes),
        (r#"p value "a" SubClassOf Nothing"#, Yes),
        (r#"q value "a"@en SubClassOf q value "a"@fr"#, No),
        ("p Range xsd:decimal", Yes),
        ("q Range xsd:decimal", No),
        ("Functional: p", Yes),
        ("p some xsd:integer[> 17] SubClassOf p some xsd:decimal[>= 18]", Yes),
        ("p some xsd:integer[> 16] SubClassOf p some xsd:decimal[>= 18]", Unknown),
        (r#"q value "x"^^<urn:odd> and q value "y"^^<urn:odd> SubClassOf Nothing"#, Unknown),
    ];
    check(Logic::El, axioms, &questions);
}

#[test]
fn what_is_approximated_gives_yes_or_unknown() {
    let union = "SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :D) SubClassOf(:C :D)";
    check(Logic::El, union, &[("A SubClassOf D", Yes), ("A SubClassOf B", Unknown)]);
    let breach = "SubObjectPropertyOf(ObjectPropertyChain(:s :t) :r) ObjectPropertyRange(:r :B) Declaration(Class(:A))";
    let question = "s some (t some A) SubClassOf s some (t some B)";
    check(Logic::El, breach, &[(question, Unknown)]);
    check(Logic::Horn, breach, &[(question, Yes)]);
}

#[test]
fn an_anonymous_individual_in_a_conclusion_is_existential() {
    let premises = ontology("ClassAssertion(ObjectSomeValuesFrom(:r :A) :a)");
    let follows = |axioms| Reasoner::new(&premises).entails_all(&ontology(axioms)).unwrap();
    assert_eq!(follows("ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:A _:x)"), Yes);
    assert_eq!(follows("ClassAssertion(:A _:x)"), Yes);
    assert_eq!(follows("ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:B _:x)"), No);
    assert_eq!(follows("ObjectPropertyAssertion(:r _:x _:x)"), Unknown);
}

#[test]
fn horn_passes_facts_forwards_and_merges_successors() {
    let axioms = "SubClassOf(:A and(some(:r :B) some(:s :C) ObjectAllValuesFrom(:t :D))) SubObjectPropertyOf(:r :f) SubObjectPropertyOf(:s :f)
        FunctionalObjectProperty(:f) SubObjectPropertyOf(:r :t) TransitiveObjectProperty(:t) SubClassOf(:B some(:t :E))
        SubClassOf(:C some(:g :F)) SubObjectPropertyOf(inv(:s) :g) FunctionalObjectProperty(:g)";
    let questions =
        ["A SubClassOf s some (B and C)", "A SubClassOf t some (E and D)", "A SubClassOf F", "Functional: r"];
    check(Logic::Horn, axioms, &questions.map(|question| (question, Yes)));
    check(Logic::El, axioms, &questions.map(|question| (question, Unknown)));
    check(Logic::Horn, axioms, &[("A SubClassOf D", No)]);
}

#[test]
fn at_most_one_counts_only_its_filler() {
    let axioms = "SubClassOf(:A and(ObjectMaxCardinality(1 :r :Q) some(:r and(:Q :B)) some(:r and(:Q :C)) some(:r :D)))
        ClassAssertion(:A :a) ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :a :c) ObjectPropertyAssertion(:r :a :d)
        ClassAssertion(:Q :b) ClassAssertion(:Q :c)";
    let questions = [
        ("A SubClassOf r some (B and C)", Yes),
        ("A SubClassOf r some (B and D)", No),
        ("b SameAs c", Yes),
        ("b Type B", Yes),
        ("d Type B", No),
    ];
    check(Logic::Horn, axioms, &questions);
}

#[test]
fn the_cap_on_contexts_ends_the_run() {
    let ontology = Ontology::load(example("valves.ofn")).unwrap();
    let result = Reasoner::with_options(&ontology, Options::new().logic(Logic::Horn).max_contexts(1)).classify();
    assert!(matches!(result, Err(Error::TooManyContexts(1))));
}

#[test]
fn property_hierarchies_use_the_whole_ontology() {
    let ontology = ontology(
        "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) ReflexiveObjectProperty(:s) ObjectPropertyDomain(:u owl:Nothing) SubDataPropertyOf(:p :q)",
    );
    let reasoner = Reasoner::new(&ontology);
    let parents = |taxonomy: elkhorn::Reported<elkhorn::Taxonomy>, name: &str| {
        taxonomy.node(&format!("{NAMESPACE}{name}")).unwrap().parents().map(|p| local(p.iri())).collect::<Vec<_>>()
    };
    assert_eq!(parents(reasoner.classify_object_properties().unwrap(), "r"), ["t"]);
    assert_eq!(parents(reasoner.classify_object_properties().unwrap(), "t"), ["topObjectProperty"]);
    assert_eq!(parents(reasoner.classify_data_properties().unwrap(), "p"), ["q"]);
    assert_eq!(reasoner.check().unwrap().unsatisfiable_properties, [format!("{NAMESPACE}u")]);
}

#[test]
fn each_axiom_outside_the_logic_is_reported() {
    let unused = |axiom: &str, logic| reasoner(&ontology(axiom), logic).report().unused().len();
    let horn = [
        "SymmetricObjectProperty(:r)",
        "SubClassOf(:A ObjectAllValuesFrom(:r :B))",
        "SubClassOf(:A ObjectExactCardinality(1 :r))",
    ];
    for axiom in horn {
        assert_eq!((unused(axiom, Logic::El), unused(axiom, Logic::Horn)), (1, 0), "{axiom}");
    }
    let beyond = [
        "AsymmetricObjectProperty(:r)",
        "DisjointDataProperties(:p :q)",
        "SubClassOf(ObjectAllValuesFrom(:r :B) :A)",
        "EquivalentClasses(:A ObjectComplementOf(:B))",
        "SubClassOf(:A ObjectSomeValuesFrom(:r ObjectMinCardinality(2 :r)))",
        "SubClassOf(:A DataAllValuesFrom(:p xsd:string))",
        "DataPropertyRange(:p xsd:boolean)",
        "TransitiveObjectProperty(:r) IrreflexiveObjectProperty(:r)",
        "DLSafeRule(Body() Head(ClassAtom(:A :a)))",
    ];
    for axiom in beyond {
        assert_eq!((unused(axiom, Logic::El), unused(axiom, Logic::Horn)), (1, 1), "{axiom}");
    }
    assert_eq!(unused("SymmetricObjectProperty(:r) SubClassOf(:A ObjectHasValue(:r :a))", Logic::Horn), 1);
}
