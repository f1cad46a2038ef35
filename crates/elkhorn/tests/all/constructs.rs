//! Random ontologies of every construct, spelt in functional and in Manchester syntax by one grammar.

use fastrand::Rng;

/// The sorts of the operands, one letter each, and the two spellings, in which `$1` is the first operand.
///
/// Small letters are names: `c` class, `r` object property, `d` data property, `i` individual, `t` datatype,
/// `a` annotation property. Capitals: `C` class expression, `R` property or inverse, `D` data range, `L` literal,
/// `N` number, `A` annotations of an axiom, `V` annotation value.
type Production = (&'static str, &'static str, &'static str);

const CLASSES: &[Production] = &[
    ("CC", "ObjectIntersectionOf($1 $2)", "($1 and $2)"),
    ("CCC", "ObjectUnionOf($1 ObjectIntersectionOf($2 $3))", "($1 or $2 and $3)"),
    ("C", "ObjectComplementOf($1)", "(not $1)"),
    ("ii", "ObjectOneOf($1 $2)", "{$1, $2}"),
    ("RC", "ObjectSomeValuesFrom($1 $2)", "($1 some $2)"),
    ("RC", "ObjectAllValuesFrom($1 $2)", "($1 only $2)"),
    ("Ri", "ObjectHasValue($1 $2)", "($1 value $2)"),
    ("R", "ObjectHasSelf($1)", "($1 Self)"),
    ("NR", "ObjectMinCardinality($1 $2)", "($2 min $1)"),
    ("NRC", "ObjectMaxCardinality($1 $2 $3)", "($2 max $1 $3)"),
    ("NRC", "ObjectExactCardinality($1 $2 $3)", "($2 exactly $1 $3)"),
    ("dD", "DataSomeValuesFrom($1 $2)", "($1 some $2)"),
    ("dDC", "ObjectIntersectionOf(DataAllValuesFrom($1 $2) $3)", "($1 only $2 and $3)"),
    ("dL", "DataHasValue($1 $2)", "($1 value $2)"),
    ("NdD", "DataMinCardinality($1 $2 $3)", "($2 min $1 $3)"),
    ("Nd", "DataMaxCardinality($1 $2)", "($2 max $1)"),
    ("NdD", "DataExactCardinality($1 $2 $3)", "($2 exactly $1 $3)"),
];

const DATA_RANGES: &[Production] = &[
    ("tD", "DataIntersectionOf($1 $2)", "($1 and $2)"),
    ("tD", "DataUnionOf($1 $2)", "($1 or $2)"),
    ("D", "DataComplementOf($1)", "(not $1)"),
    ("L", "DataOneOf($1 \"other\")", "{$1, \"other\"}"),
    ("N", "DatatypeRestriction(xsd:integer xsd:minInclusive \"$1\"^^xsd:integer)", "xsd:integer[>= $1]"),
    ("N", "DatatypeRestriction(xsd:string xsd:maxLength \"$1\"^^xsd:integer)", "xsd:string[maxLength $1]"),
];

const LITERALS: &[Production] = &[
    ("", r#""""#, r#""""#),
    ("", r#"" a@b \"c\" \\ <&> ]]> # no comment ""#, r#"" a@b \"c\" \\ <&> ]]> # no comment ""#),
    ("", "\"two\nClass: lines .\"@en-gb", "\"two\nClass: lines .\"@en-gb"),
    ("", r#""-12"^^xsd:integer"#, "-12"),
    ("", r#""1.50"^^xsd:decimal"#, "1.50"),
    ("", r#""1.5"^^xsd:float"#, "1.5f"),
    ("t", r#""é😀"^^$1"#, r#""é😀"^^$1"#),
];

const ANNOTATIONS: &[Production] = &[
    ("aV", "Annotation($1 $2) ", "Annotations: $1 $2 "),
    ("aVaV", "Annotation($1 $2) Annotation($3 $4) ", "Annotations: $1 $2, $3 $4 "),
    ("aVaV", "Annotation(Annotation($1 $2) $3 $4) ", "Annotations: Annotations: $1 $2 $3 $4 "),
];

const AXIOMS: &[Production] = &[
    ("AcaV", "AnnotationAssertion($1$3 $2 $4)", "Class: $2 Annotations: $1$3 $4"),
    ("Aaa", "SubAnnotationPropertyOf($1$2 $3)", "AnnotationProperty: $2 SubPropertyOf: $1$3"),
    ("Aac", "AnnotationPropertyDomain($1$2 $3)", "AnnotationProperty: $2 Domain: $1$3"),
    ("Aac", "AnnotationPropertyRange($1$2 $3)", "AnnotationProperty: $2 Range: $1$3"),
    ("AcC", "SubClassOf($1$2 $3)", "Class: $2 SubClassOf: $1$3"),
    ("AcCC", "SubClassOf($1$2 $3)\nSubClassOf($2 $4)", "Class: $2 SubClassOf: $1$3, $4"),
    ("ArCC", "SubClassOf($1ObjectSomeValuesFrom($2 $3) $4)", "Class: $2 some $3 SubClassOf: $1$4"),
    ("AcC", "EquivalentClasses($1$2 $3)", "Class: $2 EquivalentTo: $1$3"),
    ("ACC", "EquivalentClasses($1$2 $3)", "EquivalentClasses: $1$2, $3"),
    ("AcC", "DisjointClasses($1$2 $3)", "Class: $2 DisjointWith: $1$3"),
    ("ACCC", "DisjointClasses($1$2 $3 $4)", "DisjointClasses: $1$2, $3, $4"),
    ("AcCC", "DisjointUnion($1$2 $3 $4)", "Class: $2 DisjointUnionOf: $1$3, $4"),
    ("AcRd", "HasKey($1$2 ($3) ($4))", "Class: $2 HasKey: $1$3, $4"),
    ("ArR", "SubObjectPropertyOf($1$2 $3)", "ObjectProperty: $2 SubPropertyOf: $1$3"),
    ("ArRR", "SubObjectPropertyOf($1ObjectPropertyChain($3 $4) $2)", "ObjectProperty: $2 SubPropertyChain: $1$3 o $4"),
    ("ArR", "EquivalentObjectProperties($1$2 $3)", "ObjectProperty: $2 EquivalentTo: $1$3"),
    ("ArRR", "DisjointObjectProperties($1$2 $3 $4)", "DisjointProperties: $1$2, $3, $4"),
    ("Arr", "InverseObjectProperties($1$2 $3)", "ObjectProperty: $2 InverseOf: $1$3"),
    ("ArC", "ObjectPropertyDomain($1$2 $3)", "ObjectProperty: $2 Domain: $1$3"),
    ("ArC", "ObjectPropertyRange($1$2 $3)", "ObjectProperty: $2 Range: $1$3"),
    ("Ar", "FunctionalObjectProperty($1$2)", "ObjectProperty: $2 Characteristics: $1Functional"),
    ("Ar", "InverseFunctionalObjectProperty($1$2)", "ObjectProperty: $2 Characteristics: $1InverseFunctional"),
    ("Ar", "ReflexiveObjectProperty($1$2)", "ObjectProperty: $2 Characteristics: $1Reflexive"),
    ("Ar", "IrreflexiveObjectProperty($1$2)", "ObjectProperty: $2 Characteristics: $1Irreflexive"),
    ("Ar", "SymmetricObjectProperty($1$2)", "ObjectProperty: $2 Characteristics: $1Symmetric"),
    ("Ar", "AsymmetricObjectProperty($1$2)", "ObjectProperty: $2 Characteristics: $1Asymmetric"),
    ("Ar", "TransitiveObjectProperty($1$2)", "ObjectProperty: $2 Characteristics: $1Transitive"),
    ("Add", "SubDataPropertyOf($1$2 $3)", "DataProperty: $2 SubPropertyOf: $1$3"),
    ("Add", "EquivalentDataProperties($1$2 $3)", "EquivalentProperties: $1$2, $3"),
    ("Add", "DisjointDataProperties($1$2 $3)", "DataProperty: $2 DisjointWith: $1$3"),
    ("AdC", "DataPropertyDomain($1$2 $3)", "DataProperty: $2 Domain: $1$3"),
    ("AdD", "DataPropertyRange($1$2 $3)", "DataProperty: $2 Range: $1$3"),
    ("Ad", "FunctionalDataProperty($1$2)", "DataProperty: $2 Characteristics: $1Functional"),
    ("AtD", "DatatypeDefinition($1$2 $3)", "Datatype: $2 EquivalentTo: $1$3"),
    ("Aii", "SameIndividual($1$2 $3)", "Individual: $2 SameAs: $1$3"),
    ("Aiii", "DifferentIndividuals($1$2 $3 $4)", "DifferentIndividuals: $1$2, $3, $4"),
    ("AiC", "ClassAssertion($1$3 $2)", "Individual: $2 Types: $1$3"),
    ("Airi", "ObjectPropertyAssertion($1$3 $2 $4)", "Individual: $2 Facts: $1$3 $4"),
    ("Airi", "NegativeObjectPropertyAssertion($1$3 $2 $4)", "Individual: $2 Facts: $1not $3 $4"),
    ("AidL", "DataPropertyAssertion($1$3 $2 $4)", "Individual: $2 Facts: $1$3 $4"),
    ("AidL", "NegativeDataPropertyAssertion($1$3 $2 $4)", "Individual: $2 Facts: $1not $3 $4"),
    (
        "cri",
        "DLSafeRule(Body(ClassAtom($1 Variable(<urn:v>))) Head(ObjectPropertyAtom($2 Variable(<urn:v>) $3)))",
        "Rule: $1(?<urn:v>) -> $2(?<urn:v>, $3)",
    ),
];

const PREFIX: &str = "http://example.org/random#";

#[derive(Default)]
pub struct Spellings {
    pub functional: String,
    pub manchester: String,
}

impl Spellings {
    fn same(text: String) -> Spellings {
        Spellings { functional: text.clone(), manchester: text }
    }
}

struct Generator {
    rng: Rng,
    names: usize,
    declarations: Spellings,
}

impl Generator {
    /// Each name is new, so that no set has a member twice.
    fn name(&mut self, keyword: &str, frame: &str) -> Spellings {
        self.names += 1;
        let name = match self.rng.usize(..3) {
            0 => format!(":n{}", self.names),
            1 => format!(":Été-{}", self.names),
            _ => format!("<urn:x:a(b),c/n{}>", self.names),
        };
        self.declarations.functional += &format!("Declaration({keyword}({name}))\n");
        self.declarations.manchester += &format!("{frame}: {name}\n");
        Spellings::same(name)
    }

    fn operand(&mut self, sort: char, depth: usize) -> Spellings {
        let is_leaf = depth > 2 || self.rng.bool();
        match sort {
            'C' if !is_leaf => self.one_of(CLASSES, depth + 1),
            'D' if !is_leaf => self.one_of(DATA_RANGES, depth + 1),
            'R' if !is_leaf => self.expand(&("r", "ObjectInverseOf($1)", "inverse ($1)"), depth),
            'A' if !is_leaf => self.one_of(ANNOTATIONS, depth),
            'A' => Spellings::default(),
            'V' if is_leaf => self.operand('c', depth),
            'L' | 'V' => self.one_of(LITERALS, depth),
            'N' => Spellings::same(self.rng.usize(..4).to_string()),
            'c' | 'C' => self.name("Class", "Class"),
            'r' | 'R' => self.name("ObjectProperty", "ObjectProperty"),
            't' | 'D' => self.name("Datatype", "Datatype"),
            'd' => self.name("DataProperty", "DataProperty"),
            'a' => self.name("AnnotationProperty", "AnnotationProperty"),
            'i' => self.name("NamedIndividual", "Individual"),
            _ => panic!("no sort {sort}"),
        }
    }

    fn one_of(&mut self, productions: &[Production], depth: usize) -> Spellings {
        let production = &productions[self.rng.usize(..productions.len())];
        self.expand(production, depth)
    }

    fn expand(&mut self, &(sorts, functional, manchester): &Production, depth: usize) -> Spellings {
        let mut result = Spellings { functional: functional.into(), manchester: manchester.into() };
        for (position, sort) in sorts.chars().enumerate() {
            let (operand, place) = (self.operand(sort, depth), format!("${}", position + 1));
            result.functional = result.functional.replace(&place, &operand.functional);
            result.manchester = result.manchester.replace(&place, &operand.manchester);
        }
        result
    }
}

/// An ontology with `rounds` axioms of each kind.
pub fn ontology(seed: u64, rounds: usize) -> Spellings {
    let mut generator = Generator { rng: Rng::with_seed(seed), names: 0, declarations: Spellings::default() };
    let mut axioms = Spellings::default();
    for production in AXIOMS.iter().cycle().take(rounds * AXIOMS.len()) {
        let axiom = generator.expand(production, 0);
        axioms.functional += &(axiom.functional + "\n");
        axioms.manchester += &(axiom.manchester + "\n");
    }
    let declarations = generator.declarations;
    let xsd = "http://www.w3.org/2001/XMLSchema#";
    Spellings {
        functional: format!(
            "Prefix(:=<{PREFIX}>)\nPrefix(xsd:=<{xsd}>)\nOntology(<urn:o>\n{}{})\n",
            declarations.functional, axioms.functional
        ),
        // Declared last, so that no kind is known where it is used.
        manchester: format!(
            "Prefix: : <{PREFIX}>\nOntology: <urn:o>\n{}{}",
            axioms.manchester, declarations.manchester
        ),
    }
}
