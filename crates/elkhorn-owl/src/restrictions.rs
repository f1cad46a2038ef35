//! The global restrictions of OWL 2 DL on object properties (Structural Specification, section 11.2).

use elkhorn_model::{Axiom, Logic, Op, Role, RoleBox, Term, Terms, View};
use foldhash::HashMap;

use crate::normalize::normalize;

/// How an axiom takes an ontology out of OWL 2 DL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Breach {
    /// It counts or forbids edges of this property, which is transitive or implied by a chain.
    NotSimple(Term),
    /// It is a chain that no finite automaton can follow.
    Irregular,
}

fn shapes_the_hierarchy(op: Op) -> bool {
    use Op::*;
    matches!(
        op,
        SubObjectPropertyOf
            | EquivalentObjectProperties
            | InverseObjectProperties
            | SymmetricObjectProperty
            | TransitiveObjectProperty
    )
}

/// Visits the properties that an axiom or an expression needs to be simple.
fn for_each_counted(terms: &Terms, op: Op, operands: &[Term], visit: &mut impl FnMut(Term)) {
    use Op::*;
    let counted = match op {
        ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality => &operands[1..2],
        ObjectHasSelf
        | FunctionalObjectProperty
        | InverseFunctionalObjectProperty
        | IrreflexiveObjectProperty
        | AsymmetricObjectProperty
        | DisjointObjectProperties => operands,
        _ => &[],
    };
    for &role in counted {
        visit(terms.operands_of(role, ObjectInverseOf).map_or(role, |named| named[0]));
    }
    for &operand in operands {
        if let View::Compound(op, operands) = terms.view(operand) {
            for_each_counted(terms, op, operands, visit);
        }
    }
}

/// Whether the restrictions have anything to say about an axiom.
pub fn is_restricted(terms: &Terms, axiom: &Axiom) -> bool {
    let mut counts = false;
    for_each_counted(terms, axiom.op, axiom.operands(), &mut |_| counts = true);
    counts || shapes_the_hierarchy(axiom.op)
}

/// Each with the position of its axiom, sorted.
pub fn breaches(terms: &Terms, axioms: &[&Axiom]) -> Vec<(usize, Breach)> {
    let places: Vec<usize> = (0..axioms.len()).filter(|&at| shapes_the_hierarchy(axioms[at].op)).collect();
    let hierarchy: Vec<Axiom> = places.iter().map(|&at| axioms[at].clone()).collect();
    let form = normalize(terms, &[&hierarchy], &[], Logic::Horn);
    let roles = RoleBox::new(form.object_properties.len(), &form.axioms().collect::<Vec<_>>());
    let role_of: HashMap<Term, Role> =
        form.object_properties.iter().copied().zip((0..).map(Role::of_property)).collect();

    let irregular = roles.chains.iter().filter(|chain| !roles.is_regular(chain));
    let mut found: Vec<_> = irregular.map(|chain| (places[chain.origin.index()], Breach::Irregular)).collect();
    for (at, axiom) in axioms.iter().enumerate() {
        for_each_counted(terms, axiom.op, axiom.operands(), &mut |property| {
            if role_of.get(&property).is_some_and(|&role| !roles.is_simple(role)) {
                found.push((at, Breach::NotSimple(property)));
            }
        });
    }
    found.sort_unstable();
    found.dedup();
    found
}
