//! The limits of completeness that only the whole role box shows.

use elkhorn_model::{Condition, Normal, NormalForm, Origin, Role, Shortfall};

use super::RoleBox;

/// `abandoned` are the roles that have no automaton for all their paths.
pub fn find(
    form: &NormalForm,
    axioms: &[&(Normal, Origin)],
    roles: &RoleBox,
    abandoned: &[Role],
    horn: bool,
) -> Vec<(Origin, Shortfall)> {
    let mut found = Vec::new();
    for &&(ref axiom, origin) in axioms {
        match *axiom {
            Normal::Range(role, range) if !horn && roles.breaches_range_restriction(role, range) => {
                found.push((origin, Shortfall::RangeAfterChain));
            }
            Normal::Functional(role) if !roles.is_simple(role) => found.push((origin, Shortfall::NotSimple)),
            _ => {}
        }
    }
    // Composing edges makes up for a missing automaton, but only where no path runs against an edge.
    let unfollowed = roles.chains.iter().filter(|chain| {
        horn && (!roles.is_regular(chain) || abandoned.iter().any(|&role| roles.is_below(chain.implied, role)))
    });
    found.extend(unfollowed.map(|chain| (chain.origin, Shortfall::IrregularChain)));

    let counted = |role| !roles.counted_supers(role).is_empty() || roles.has_qualified_super(role);
    found.extend(form.conditions.iter().filter_map(|&(origin, condition)| match condition {
        Condition::Nominal => horn.then_some((origin, Shortfall::NominalWithInverses)),
        Condition::Loop(role) => {
            (counted(role) || counted(role.inverse())).then_some((origin, Shortfall::SelfWithFunctional))
        }
        Condition::Simple(role) => (!roles.is_simple(role)).then_some((origin, Shortfall::NotSimple)),
    }));
    found
}
