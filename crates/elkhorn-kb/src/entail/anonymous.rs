//! In a conclusion, an anonymous individual says "there is something". Trees of them become class expressions.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use elkhorn_owl::read::MOST_LEVELS;
use foldhash::{HashMap, HashSet};

pub(crate) fn mentions_anonymous(terms: &Terms, axiom: &Axiom) -> bool {
    let mut found = false;
    axiom.for_each_name(terms, |_, kind| found |= kind == Kind::Anonymous);
    found
}

#[derive(Default)]
struct Trees {
    classes: HashMap<Term, Vec<Term>>,
    children: HashMap<Term, Vec<(Term, Term)>>,
    rolled: HashSet<Term>,
}

impl Trees {
    fn roll_up(&mut self, terms: &Terms, node: Term, depth: usize) -> Option<Term> {
        if depth > MOST_LEVELS / 2 || !self.rolled.insert(node) {
            return None;
        }
        let mut conjuncts = self.classes.remove(&node).unwrap_or_default();
        for (role, child) in self.children.remove(&node).unwrap_or_default() {
            conjuncts.push(terms.some(role, self.roll_up(terms, child, depth + 1)?));
        }
        Some(terms.and(&conjuncts))
    }
}

/// Axioms without anonymous individuals that say the same as all of `axioms`, or `None` if those do not form trees.
pub(crate) fn roll_up(terms: &Terms, axioms: &[&Axiom]) -> Option<Vec<Axiom>> {
    let is_anonymous = |term| terms.kind(term) == Some(Kind::Anonymous);
    let (mut trees, mut subjects, mut objects) = (Trees::default(), Vec::new(), HashSet::default());
    for axiom in axioms {
        let (subject, class) = match (axiom.op, axiom.operands()) {
            (Op::ClassAssertion, &[class, subject]) => (subject, Some(class)),
            (Op::DataPropertyAssertion, &[property, subject, value]) => {
                (subject, Some(terms.compound(Op::DataHasValue, &[property, value])))
            }
            (Op::ObjectPropertyAssertion, &[role, subject, object]) if is_anonymous(object) => {
                trees.children.entry(subject).or_default().push((role, object));
                objects.insert(object);
                (subject, None)
            }
            (Op::ObjectPropertyAssertion, &[role, subject, object]) => {
                (subject, Some(terms.compound(Op::ObjectHasValue, &[role, object])))
            }
            _ => return None,
        };
        trees.classes.entry(subject).or_default().extend(class);
        subjects.push(subject);
    }
    let mut rolled = Vec::new();
    for root in subjects.into_iter().filter(|subject| !objects.contains(subject)) {
        if !trees.rolled.contains(&root) {
            let class = trees.roll_up(terms, root, 0)?;
            rolled.push(if is_anonymous(root) {
                Axiom::sub_class(Term::THING, terms.some(Term::TOP_OBJECT_PROPERTY, class))
            } else {
                Axiom::new(Op::ClassAssertion, &[class, root])
            });
        }
    }
    (trees.classes.is_empty() && !rolled.iter().any(|axiom| mentions_anonymous(terms, axiom))).then_some(rolled)
}
