//! From what a user asks about to the conclusions to explain.

use elkhorn_model::{Axiom, Term};
use elkhorn_owl::text::parse_axiom;
use foldhash::HashSet;

use super::explanation::Explanations;
use super::roots::root_causes;

use crate::answer::{Answer, inconsistency};
use crate::error::Result;
use crate::knowledge::{Asker, Findings};
use crate::ontology::Ontology;
use crate::task::has_some;

/// What to explain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subject {
    /// An axiom in functional or Manchester syntax.
    Axiom(String),
    /// That the ontology has no model.
    Inconsistency,
    /// That some classes and properties are unsatisfiable; or the inconsistency, if there is one.
    Unsatisfiable(Selection),
}

/// The unsatisfiable classes to explain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// Those that do not just follow from others.
    Roots,
    /// All, root causes first.
    All,
    /// None: only name them all.
    List,
    /// This many, root causes first.
    Some(usize),
}

impl<Text: AsRef<str> + ?Sized> From<&Text> for Subject {
    fn from(axiom: &Text) -> Subject {
        Subject::Axiom(axiom.as_ref().into())
    }
}

/// What a check found, as conclusions.
pub struct Faults {
    pub roots: Vec<Axiom>,
    pub following: Vec<Axiom>,
}

impl Faults {
    pub fn new(ontology: &Ontology, findings: &Findings) -> Faults {
        if findings.consistent == Answer::No {
            return Faults { roots: vec![inconsistency()], following: Vec::new() };
        }
        let (terms, empty) = (ontology.terms(), |class| Axiom::sub_class(class, Term::NOTHING));
        let roots = root_causes(terms, &ontology.owl().axioms, &findings.classes);
        let is_root: HashSet<Term> = roots.iter().copied().collect();
        let properties = findings.properties.iter().map(|&property| has_some(terms, property));
        Faults {
            roots: roots.into_iter().chain(properties).map(empty).collect(),
            following: findings.classes.iter().copied().filter(|class| !is_root.contains(class)).map(empty).collect(),
        }
    }
}

impl Asker<'_> {
    pub fn explain_subject(&self, subject: &Subject, most: usize) -> Result<Explanations> {
        let selection = match subject {
            Subject::Axiom(text) => {
                return self.explain_each(vec![parse_axiom(text, self.ontology.names())?], most);
            }
            Subject::Inconsistency => return self.explain_each(vec![inconsistency()], most),
            Subject::Unsatisfiable(selection) => *selection,
        };
        let Faults { roots, following } = Faults::new(self.ontology, self.findings()?);
        let (root_count, mut conclusions) = (roots.len(), [roots, following].concat());
        let all = conclusions.len();
        match selection {
            Selection::Roots => conclusions.truncate(root_count),
            Selection::Some(count) => conclusions.truncate(count),
            Selection::All | Selection::List => {}
        }
        let following = all - conclusions.len().max(root_count);
        let explanations = self.explain_each(conclusions, if selection == Selection::List { 0 } else { most })?;
        Ok(Explanations { following, ..explanations })
    }
}
