//! Whether an ontology is fit to release.

use std::fmt;

use elkhorn_kb::{Asker, Error, Explanations, Faults, Ontology, Result, inconsistency};
use elkhorn_model::{Axiom, Kind, Mentions, Op, Term};
use foldhash::{HashMap, HashSet};

use crate::sets::stated;

/// The most causes that a rejection displays.
const MOST_LISTED: usize = 20;

/// Which equivalences between named classes a release may have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[derive(strum::EnumString, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Equivalences {
    /// Any.
    #[default]
    #[strum(to_string = "all", serialize = "true")]
    All,
    /// None.
    #[strum(to_string = "none", serialize = "false")]
    None,
    /// Those that an axiom states of just these two classes.
    AssertedOnly,
}

/// Why an ontology is not fit to release. It displays as a heading and the first causes.
pub struct Rejection {
    ontology: Ontology,
    heading: String,
    /// Never empty.
    causes: Vec<Axiom>,
}

/// One justification of the first cause.
pub fn explain_rejection(asker: &Asker, rejection: &Rejection) -> Result<Explanations> {
    asker.explain_each(vec![rejection.causes[0].copy_to(rejection.ontology.terms(), asker.terms())], 1)
}

impl fmt::Debug for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Rejection").field(&self.to_string()).finish()
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.heading)?;
        let terms = self.ontology.terms();
        for cause in self.causes.iter().take(MOST_LISTED).filter(|&cause| *cause != inconsistency()) {
            let mut names = Vec::new();
            cause.for_each_name(terms, |name, kind| {
                let is_filler = cause.op == Op::SubClassOf && (name.is_built_in() || kind == Kind::Datatype);
                if !is_filler {
                    names.push(self.ontology.describe(terms.text(name)));
                }
            });
            names.sort_unstable();
            write!(f, "\n  {}", names.join(" = "))?;
        }
        if self.causes.len() > MOST_LISTED {
            write!(f, "\n  and {} more", self.causes.len() - MOST_LISTED)?;
        }
        Ok(())
    }
}

pub fn validate(asker: &Asker, allowed: Equivalences) -> Result<Option<Rejection>> {
    let ontology = asker.ontology;
    let findings = asker.findings()?;
    let Faults { roots, following } = Faults::new(ontology, findings);
    let (heading, causes) = if asker.is_inconsistent()? {
        ("the ontology is inconsistent".into(), roots)
    } else if !roots.is_empty() {
        let counts = format!("root causes: {}, classes that follow from them: {}", roots.len(), following.len());
        (format!("unsatisfiable classes or properties; {counts}"), roots)
    } else {
        let heading = "equivalent classes that are not allowed".into();
        (heading, forbidden_equivalences(asker, allowed)?)
    };
    Ok((!causes.is_empty()).then_some(Rejection { ontology: ontology.clone(), heading, causes }))
}

pub(crate) fn require_valid(asker: &Asker, allowed: Equivalences) -> Result<()> {
    match validate(asker, allowed)? {
        Some(rejection) => Err(Error::Rejected(rejection.to_string())),
        None => Ok(()),
    }
}

/// The classes that an axiom about just the two makes each equivalent to, sorted.
fn stated_equivalents(ontology: &Ontology) -> HashMap<Term, Vec<Term>> {
    let (terms, mut partners) = (ontology.terms(), HashMap::<Term, Vec<Term>>::default());
    for axiom in ontology.owl().axioms.iter().filter(|axiom| axiom.op == Op::EquivalentClasses) {
        if let &[a, b] = axiom.operands()
            && a != b
            && terms.kind(a).and(terms.kind(b)).is_some()
        {
            [(a, b), (b, a)].into_iter().for_each(|(class, partner)| partners.entry(class).or_default().push(partner));
        }
    }
    for partners in partners.values_mut() {
        partners.sort_unstable_by(|&a, &b| terms.compare(a, b));
        partners.dedup();
    }
    partners
}

/// The pairs of equivalent classes that `allowed` forbids.
fn forbidden_equivalences(asker: &Asker, allowed: Equivalences) -> Result<Vec<Axiom>> {
    if allowed == Equivalences::All {
        return Ok(Vec::new());
    }
    let hierarchy = asker.hierarchy()?;
    let sets: Vec<_> = hierarchy.nodes().filter(|&node| hierarchy.order.members(node).len() > 1).collect();
    if sets.is_empty() {
        return Ok(Vec::new());
    }
    let (own, stated) =
        (Mentions::new(asker.terms(), asker.ontology.own_axioms()), stated(&asker.ontology.owl().axioms));
    let (partners, mut forbidden) = (stated_equivalents(asker.ontology), Vec::new());
    for node in sets {
        let members: Vec<Term> = hierarchy.members([node]).collect();
        let pairs = members.iter().enumerate().flat_map(|(at, &a)| members[at + 1..].iter().map(move |&b| [a, b]));
        // The first pair gets explained, and two classes far apart in a long chain would take all of it.
        let near = members.iter().filter_map(|member| match *partners.get(member)?.as_slice() {
            [partner, ..] if allowed == Equivalences::None => Some([*member, partner]),
            [one, other, ..] => Some([one, other]),
            _ => None,
        });
        let mut seen = HashSet::default();
        let pairs = (near.chain(pairs))
            .filter(|pair| pair.iter().any(|&class| own.contains(class)))
            .map(|pair| Axiom::new(Op::EquivalentClasses, &pair))
            .filter(|pair| (allowed == Equivalences::None || !stated.contains(pair)) && seen.insert(pair.clone()));
        // A large set has very many pairs, and a few make the point.
        forbidden.extend(pairs.take(members.len()));
    }
    Ok(forbidden)
}
