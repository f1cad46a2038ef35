#!/usr/bin/env python3
"""Write a small random ontology. The same arguments give the same bytes.

el covers the OWL 2 EL profile, horn what --logic horn adds, elhif GALEN's logic alone, cyclic has inverses
around cycles, and dl is all of OWL 2 DL, with rules. All keep to OWL 2 DL's global restrictions, so that HermiT
takes them.
"""

import argparse
import random
from collections.abc import Callable, Sequence

NAMESPACE = "http://example.org/"
LOGICS = ("el", "horn", "elhif", "cyclic", "dl")

# A role may stand only under a later one. Chains imply only the complex ones.
SIMPLE, COMPLEX = [":p", ":q", ":r"], [":s", ":t"]
DATA_PROPERTIES = [":d", ":e", ":f"]

# Datatypes that overlap, with literals that lie in some and not in others.
VALUE_SPACES = [
    (
        ["xsd:integer", "xsd:nonNegativeInteger", "xsd:decimal", "owl:rational", "owl:real"],
        [
            '"1"^^xsd:integer',
            '"1.0"^^xsd:decimal',
            '"-2"^^xsd:integer',
            '"0.5"^^xsd:decimal',
            '"1/2"^^owl:rational',
            '"1/3"^^owl:rational',
        ],
    ),
    (
        [
            "rdf:PlainLiteral",
            "xsd:string",
            "xsd:normalizedString",
            "xsd:token",
            "xsd:NMTOKEN",
            "xsd:Name",
            "xsd:NCName",
        ],
        ['"a"', '"a"^^xsd:token', '"a"@en', '"a"@fr', '"a:b"', '"1a"', '"a b"', '" a"'],
    ),
    (
        ["xsd:dateTime", "xsd:dateTimeStamp", "xsd:anyURI", "xsd:hexBinary", "xsd:base64Binary", "rdf:XMLLiteral"],
        [
            '"2020-01-01T00:00:00Z"^^xsd:dateTime',
            '"2020-01-01T00:00:00"^^xsd:dateTime',
            '"a"^^xsd:anyURI',
            '"0A"^^xsd:hexBinary',
            '"0a"^^xsd:hexBinary',
        ],
    ),
]

Choices = Sequence[tuple[float, Callable[[], str]]]


class Generator:
    def __init__(self, logic: str, seed: int) -> None:
        self.random = random.Random(f"{logic} {seed}")
        self.logic, self.pick = logic, self.random.choice
        self.classes = [f":C{n}" for n in range(self.random.randint(4, 8))]
        self.individuals = [":a", ":b", ":c"]
        self.datatypes, self.literals = self.pick(VALUE_SPACES)
        # Each ontology has some of the features only. With all at once, most would be inconsistent.
        self.nominals, self.data, self.loops, self.top = (
            logic == "el" and self.chance(p) for p in (0.5, 0.4, 0.3, 0.15)
        )
        if logic == "horn":
            self.nominals, self.loops = self.chance(0.3), self.chance(0.3)
        self.abox = logic != "elhif" and self.chance(0.6)
        self.defined = self.data and self.chance(0.3)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def one_of(self, choices: Choices) -> str:
        return self.random.choices([make for _, make in choices], [weight for weight, _ in choices])[0]()

    def two(self, names: list[str]) -> str:
        return " ".join(self.random.sample(names, 2))

    def role(self, among: list[str] = SIMPLE + COMPLEX) -> str:
        name = self.pick(among)
        return f"ObjectInverseOf({name})" if self.logic != "el" and self.chance(0.35) else name

    def individual(self) -> str:
        return self.pick(self.individuals)

    def data_range(self) -> str:
        return self.one_of(
            [
                (4, lambda: self.pick([*self.datatypes, "rdfs:Literal"])),
                (1, lambda: f"DataOneOf({self.pick(self.literals)})"),
                (1, lambda: f"DataIntersectionOf({self.two(self.datatypes)})"),
                (self.defined, lambda: ":Defined"),
            ]
        )

    def concept(self, depth: int = 2, right: bool = False) -> str:
        def inner() -> str:
            return self.concept(depth - 1, right)

        nested, horn = depth > 0, self.logic == "horn" and right and depth > 0
        return self.one_of(
            [
                (6, lambda: self.pick(self.classes)),
                (0.3, lambda: "owl:Thing"),
                (
                    2 * nested,
                    lambda: f"ObjectIntersectionOf({self.pick(self.classes)} {self.restriction(depth, right)})",
                ),
                (1 * nested, lambda: f"ObjectIntersectionOf({self.two(self.classes)})"),
                (5 * nested, lambda: self.restriction(depth, right)),
                (1 * self.nominals, lambda: f"ObjectOneOf({self.individual()})"),
                (1 * horn, lambda: f"ObjectAllValuesFrom({self.role()} {inner()})"),
                (
                    0.7 * horn,
                    lambda: f"ObjectMaxCardinality(1 {self.role(SIMPLE)} {self.pick([*self.classes[:3], ''])})",
                ),
                (0.3 * horn, lambda: f"ObjectMinCardinality(1 {self.role(SIMPLE)} {inner()})"),
            ]
        )

    def restriction(self, depth: int, right: bool) -> str:
        return self.one_of(
            [
                (6, lambda: f"ObjectSomeValuesFrom({self.role()} {self.concept(depth - 1, right)})"),
                (1 * self.nominals, lambda: f"ObjectHasValue({self.role()} {self.individual()})"),
                (1.5 * self.loops, lambda: f"ObjectHasSelf({self.role(SIMPLE)})"),
                (1 * self.top, lambda: f"ObjectSomeValuesFrom(owl:topObjectProperty {self.pick(self.classes)})"),
                (2 * self.data, lambda: f"DataSomeValuesFrom({self.pick(DATA_PROPERTIES)} {self.data_range()})"),
                (2 * self.data, lambda: f"DataHasValue({self.pick(DATA_PROPERTIES)} {self.pick(self.literals)})"),
            ]
        )

    def sub_role(self) -> str:
        sub, sup = sorted(self.random.sample(SIMPLE + COMPLEX, 2))
        return f"SubObjectPropertyOf({self.role([sub])} {sup})"

    def chain(self) -> str:
        implied = self.pick(COMPLEX)
        lower = [role for role in SIMPLE + COMPLEX if role < implied]
        word = self.pick(
            [
                [implied, self.role(lower)],
                [self.role(lower), implied],
                [self.role(lower) for _ in range(self.pick([2, 2, 3]))],
            ]
        )
        return f"SubObjectPropertyOf(ObjectPropertyChain({' '.join(word)}) {implied})"

    def assertion(self) -> str:
        subject = "_:x" if self.chance(0.1) else self.individual()
        data, value = self.pick(DATA_PROPERTIES), self.pick(self.literals)
        return self.one_of(
            [
                (4, lambda: f"ClassAssertion({self.concept(1, True)} {subject})"),
                (5, lambda: f"ObjectPropertyAssertion({self.role()} {self.individual()} {subject})"),
                (0.4, lambda: f"NegativeObjectPropertyAssertion({self.role(SIMPLE)} {self.two(self.individuals)})"),
                (0.3, lambda: f"SameIndividual({self.two(self.individuals)})"),
                (0.4, lambda: f"DifferentIndividuals({self.two(self.individuals)})"),
                (1, lambda: f"HasKey({self.pick([*self.classes[:2], 'owl:Thing'])} ({self.pick(SIMPLE)}) ())"),
                (4 * self.data, lambda: f"DataPropertyAssertion({data} {subject} {value})"),
                (0.4 * self.data, lambda: f"NegativeDataPropertyAssertion({data} {self.individual()} {value})"),
                (1.5 * self.data, lambda: f"HasKey({self.pick([*self.classes[:2], 'owl:Thing'])} () ({data}))"),
            ]
        )

    def axiom(self) -> str:
        name, data, inverses, bottom = (
            self.pick(self.classes),
            self.pick(DATA_PROPERTIES),
            self.logic != "el",
            self.logic != "elhif",
        )
        return self.one_of(
            [
                (7, lambda: f"SubClassOf({name} {self.concept(right=True)})"),
                (4, lambda: f"SubClassOf({self.restriction(2, False)} {self.concept(1, True)})"),
                (1, lambda: f"SubClassOf({self.concept()} {name})"),
                (2, lambda: f"EquivalentClasses({name} {self.concept()})"),
                (
                    0.5 * bottom,
                    lambda: f"DisjointClasses({' '.join(self.random.sample(self.classes, self.pick([2, 3])))})",
                ),
                (2, self.sub_role),
                (0.1, lambda: f"EquivalentObjectProperties({self.two(SIMPLE)})"),
                (0.05 * bottom, lambda: f"SubObjectPropertyOf({self.pick(SIMPLE)} owl:bottomObjectProperty)"),
                (0.8 * bottom, self.chain),
                (0.6, lambda: f"TransitiveObjectProperty({self.pick(COMPLEX)})"),
                (0.6, lambda: f"ObjectPropertyDomain({self.role()} {self.concept(1, True)})"),
                (0.8, lambda: f"ObjectPropertyRange({self.role(SIMPLE + COMPLEX * inverses)} {self.concept(1, True)})"),
                (0.4 * self.loops, lambda: f"ReflexiveObjectProperty({self.role()})"),
                (7 * self.abox, self.assertion),
                (1 * self.data, lambda: f"SubDataPropertyOf({self.two(DATA_PROPERTIES)})"),
                (0.2 * self.data, lambda: f"EquivalentDataProperties({self.two(DATA_PROPERTIES)})"),
                (1 * self.data, lambda: f"FunctionalDataProperty({data})"),
                (0.5 * self.data, lambda: f"DataPropertyDomain({data} {name})"),
                (0.6 * self.data, lambda: f"DataPropertyRange({data} {self.data_range()})"),
                (2.5 * inverses, lambda: f"{self.pick(['', 'Inverse'])}FunctionalObjectProperty({self.pick(SIMPLE)})"),
                (0.3 * inverses, lambda: f"InverseObjectProperties({self.two(SIMPLE)})"),
                (0.3 * inverses, lambda: f"SymmetricObjectProperty({self.pick(SIMPLE)})"),
            ]
        )

    def ontology(self) -> str:
        kinds = [
            ("Class", self.classes),
            ("ObjectProperty", SIMPLE + COMPLEX),
            ("DataProperty", DATA_PROPERTIES * self.data),
        ]
        lines = [f"Prefix(:=<{NAMESPACE}>)", "Ontology("]
        lines += [f"Declaration({kind}({name}))" for kind, names in kinds for name in names]
        if self.defined:
            lines += [
                "Declaration(Datatype(:Defined))",
                f"DatatypeDefinition(:Defined DataIntersectionOf({self.two(self.datatypes)}))",
            ]
        return "\n".join([*lines, *(self.axiom() for _ in range(self.random.randint(8, 22))), ")\n"])


class CaseGenerator(Generator):
    """Adds what needs reasoning by cases."""

    def __init__(self, seed: int) -> None:
        super().__init__("dl", seed)
        self.nominals, self.data, self.loops, self.top, self.counts, self.rules = map(
            self.chance, (0.3, 0.3, 0.25, 0.05, 0.6, 0.15)
        )
        self.abox = self.chance(0.5)
        self.datatypes = ["xsd:integer", "xsd:nonNegativeInteger", "xsd:decimal", "xsd:boolean", "xsd:string"]
        self.literals = [*(f'"{n}"^^xsd:integer' for n in range(4)), '"true"^^xsd:boolean', '"a"']

    def data_range(self) -> str:
        low = self.random.randint(0, 3)
        bounds = [
            f'xsd:minInclusive "{low}"^^xsd:integer',
            f'xsd:maxExclusive "{low + self.pick([1, 2])}"^^xsd:integer',
        ]
        return self.one_of(
            [
                (3, super().data_range),
                (3, lambda: f"DatatypeRestriction(xsd:integer {self.pick([*bounds, ' '.join(bounds)])})"),
                (1, lambda: f"DataOneOf({self.two(self.literals)})"),
                (1, lambda: f"DataComplementOf({self.data_range()})"),
                (0.5, lambda: f"DataUnionOf({self.data_range()} {self.pick(self.datatypes)})"),
            ]
        )

    def concept(self, depth: int = 2, right: bool = False) -> str:
        def inner() -> str:
            return self.concept(depth - 1)

        nested, data = depth > 0, self.pick(DATA_PROPERTIES)
        bound = f"{self.pick(['Min', 'Max', 'Exact'])}Cardinality({self.pick([0, 1, 1, 2, 2, 3])}"
        return self.one_of(
            [
                (7, lambda: Generator.concept(self, depth)),
                (1.5 * nested, lambda: f"ObjectUnionOf({self.pick(self.classes)} {inner()})"),
                (1 * nested, lambda: f"ObjectComplementOf({inner()})"),
                (1.5 * nested, lambda: f"ObjectAllValuesFrom({self.role()} {inner()})"),
                (1.5 * nested * self.counts, lambda: f"Object{bound} {self.role(SIMPLE)} {self.pick([inner(), ''])})"),
                (0.4 * self.nominals, lambda: f"ObjectOneOf({self.two(self.individuals)})"),
                (0.6 * self.data, lambda: f"DataAllValuesFrom({data} {self.data_range()})"),
                (0.6 * self.data, lambda: f"Data{bound} {data} {self.pick([self.data_range(), ''])})"),
            ]
        )

    def rule(self) -> str:
        x, y = "Variable(:x)", "Variable(:y)"
        body = f"ClassAtom({self.pick(self.classes)} {x}) ObjectPropertyAtom({self.pick(SIMPLE)} {x} {y})"
        heads = [f"ClassAtom({self.pick(self.classes)} {y})", f"ObjectPropertyAtom({self.pick(SIMPLE)} {y} {x})"]
        return f"DLSafeRule(Body({body}) Head({self.pick(heads)}))"

    def axiom(self) -> str:
        return self.one_of(
            [
                (14, super().axiom),
                (3, lambda: f"SubClassOf({self.pick(self.classes)} {self.concept()})"),
                (0.6, lambda: f"DisjointUnion({' '.join(self.random.sample(self.classes, 3))})"),
                (0.3, lambda: f"DisjointObjectProperties({self.two(SIMPLE)})"),
                (0.3, lambda: f"{self.pick(['Irreflexive', 'Asymmetric'])}ObjectProperty({self.pick(SIMPLE)})"),
                (0.2 * self.data, lambda: f"DisjointDataProperties({self.two(DATA_PROPERTIES)})"),
                (2 * self.rules, self.rule),
            ]
        )


def cyclic(seed: int) -> str:
    """Classes that lead back to themselves along transitive properties, and definitions that look both ways."""
    rng = random.Random(seed)

    def name() -> str:
        return f":C{rng.randrange(6)}"

    def some(inverse_share: float) -> str:
        role = rng.choice([":s", ":s", ":t", ":p"])
        role = f"ObjectInverseOf({role})" if rng.random() < inverse_share else role
        return f"ObjectSomeValuesFrom({role} {some(inverse_share) if rng.random() < 0.2 else name()})"

    choices = [
        "SubObjectPropertyOf(:p :s)",
        "SubObjectPropertyOf(ObjectPropertyChain(:t :s) :t)",
        "FunctionalObjectProperty(:p)",
    ]
    axioms = ["TransitiveObjectProperty(:s)", *(axiom for axiom in choices if rng.random() < 0.3)]
    for _ in range(rng.randint(1, 2)):
        looping = name()
        axioms.append(f"SubClassOf({looping} ObjectSomeValuesFrom(:s {looping}))")
    axioms += [f"SubClassOf({name()} {rng.choice([name(), some(0.1), some(0.1)])})" for _ in range(rng.randint(2, 5))]
    axioms += [f"SubClassOf({some(0.2)} {name()})" for _ in range(rng.randint(1, 3))]
    axioms += [f"SubClassOf(ObjectIntersectionOf({name()} {some(0.8)}) {name()})" for _ in range(rng.randint(1, 3))]
    return "\n".join([f"Prefix(:=<{NAMESPACE}>)", "Ontology(", *axioms, ")\n"])


def ontology(logic: str, seed: int) -> str:
    if logic == "cyclic":
        return cyclic(seed)
    return (CaseGenerator(seed) if logic == "dl" else Generator(logic, seed)).ontology()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logic", choices=LOGICS)
    parser.add_argument("seed", type=int)
    options = parser.parse_args()
    print(ontology(options.logic, options.seed), end="")
