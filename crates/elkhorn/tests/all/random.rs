//! Small seeded ontologies, with cycles of every kind.

use std::fmt;

use fastrand::Rng;

pub const CLASSES: usize = 7;
pub const ROLES: usize = 4;
pub const INDIVIDUALS: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Thing,
    Nothing,
    Named(usize),
    Nominal(usize),
    And(Box<Class>, Box<Class>),
    Some(usize, Box<Class>),
    Loop(usize),
}

#[derive(Clone, Debug)]
pub enum Axiom {
    Sub(Class, Class),
    Equivalent(Class, Class),
    Disjoint(Vec<Class>),
    /// One role is a plain inclusion. Chains may be irregular.
    Chain(Vec<usize>, usize),
    Range(usize, Class),
    Instance(usize, Class),
    Related(usize, usize, usize),
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Class::Thing => write!(f, "owl:Thing"),
            Class::Nothing => write!(f, "owl:Nothing"),
            Class::Named(n) => write!(f, ":C{n}"),
            Class::Nominal(n) => write!(f, "ObjectOneOf(:i{n})"),
            Class::And(a, b) => write!(f, "ObjectIntersectionOf({a} {b})"),
            Class::Some(role, filler) => write!(f, "ObjectSomeValuesFrom(:r{role} {filler})"),
            Class::Loop(role) => write!(f, "ObjectHasSelf(:r{role})"),
        }
    }
}

impl fmt::Display for Axiom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Axiom::Sub(sub, sup) => write!(f, "SubClassOf({sub} {sup})"),
            Axiom::Equivalent(a, b) => write!(f, "EquivalentClasses({a} {b})"),
            Axiom::Disjoint(members) => {
                write!(f, "DisjointClasses({})", members.iter().map(|c| format!("{c} ")).collect::<String>())
            }
            Axiom::Chain(word, sup) if word.len() == 1 => write!(f, "SubObjectPropertyOf(:r{} :r{sup})", word[0]),
            Axiom::Chain(word, sup) => {
                write!(
                    f,
                    "SubObjectPropertyOf(ObjectPropertyChain({}) :r{sup})",
                    word.iter().map(|r| format!(":r{r} ")).collect::<String>()
                )
            }
            Axiom::Range(role, class) => write!(f, "ObjectPropertyRange(:r{role} {class})"),
            Axiom::Instance(a, class) => write!(f, "ClassAssertion({class} :i{a})"),
            Axiom::Related(role, a, b) => write!(f, "ObjectPropertyAssertion(:r{role} :i{a} :i{b})"),
        }
    }
}

pub struct Generator {
    pub rng: Rng,
    /// Whether classes may have nominals and Self, which the reference does not know.
    pub exotic: bool,
}

impl Generator {
    pub fn new(seed: u64, exotic: bool) -> Generator {
        Generator { rng: Rng::with_seed(seed), exotic }
    }

    fn named(&mut self) -> Class {
        Class::Named(self.rng.usize(..CLASSES))
    }

    pub fn class(&mut self, depth: usize) -> Class {
        match self.rng.usize(..if depth == 0 { 20 } else { 40 }) {
            0 => Class::Thing,
            1 if self.exotic => Class::Nominal(self.rng.usize(..INDIVIDUALS)),
            2 if self.exotic => Class::Loop(0),
            1..20 => self.named(),
            20..26 => Class::And(self.class(depth - 1).into(), self.class(depth - 1).into()),
            _ => Class::Some(self.rng.usize(..ROLES), self.class(depth - 1).into()),
        }
    }

    /// Role 0 is implied by no other, so it can have ranges and Self.
    pub fn axiom(&mut self) -> Axiom {
        let individual = |rng: &mut Rng| rng.usize(..INDIVIDUALS);
        match self.rng.usize(..40) {
            0..15 => Axiom::Sub(self.named(), self.class(2)),
            15..22 => Axiom::Sub(self.class(2), self.class(1)),
            22..27 => Axiom::Equivalent(self.named(), self.class(2)),
            27 => {
                let first = self.rng.usize(..CLASSES);
                Axiom::Disjoint((0..self.rng.usize(2..4)).map(|n| Class::Named((first + n) % CLASSES)).collect())
            }
            28..34 => Axiom::Chain(
                (0..self.rng.usize(1..4)).map(|_| self.rng.usize(..ROLES)).collect(),
                self.rng.usize(1..ROLES),
            ),
            34 => Axiom::Range(0, self.class(1)),
            35..37 => Axiom::Instance(individual(&mut self.rng), self.class(1)),
            _ => Axiom::Related(self.rng.usize(..ROLES), individual(&mut self.rng), individual(&mut self.rng)),
        }
    }

    pub fn axioms(&mut self) -> Vec<Axiom> {
        (0..self.rng.usize(5..24)).map(|_| self.axiom()).collect()
    }
}

/// With every name declared.
pub fn text(axioms: &[Axiom]) -> String {
    let kinds = [("Class", 'C', CLASSES), ("ObjectProperty", 'r', ROLES), ("NamedIndividual", 'i', INDIVIDUALS)];
    let declarations = kinds
        .into_iter()
        .flat_map(|(kind, letter, count)| (0..count).map(move |n| format!("Declaration({kind}(:{letter}{n}))\n")));
    declarations.chain(axioms.iter().map(|axiom| format!("{axiom}\n"))).collect()
}
