//! Questions to a model that was checked. Whatever is surely false in it does not follow from the axioms.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};

use super::graph::Graph;
use super::roles::Roles;
use super::truth::Truth;
use crate::model::{Model, Spaces};

pub struct Inspector<'t>(Truth<'t>);

/// Whether the graph can tell the truth of an expression. It does not show the top properties, and a sample value stands
/// for others only as far as the bounds of the axioms go.
pub fn can_inspect(terms: &Terms, term: Term) -> bool {
    match terms.view(term) {
        View::Compound(Op::DatatypeRestriction, _) => false,
        View::Compound(_, operands) => operands.iter().all(|&operand| can_inspect(terms, operand)),
        View::Name(..) | View::Literal(..) => term != Term::TOP_OBJECT_PROPERTY && term != Term::TOP_DATA_PROPERTY,
    }
}

impl<'t> Inspector<'t> {
    /// `asked` are the expressions and properties that questions will have.
    pub fn new(terms: &'t Terms, axioms: &[Axiom], model: &'t Model, spaces: Spaces<'t>, asked: &[Term]) -> Self {
        let mut properties = model.properties.clone();
        for &term in asked {
            terms.for_each_name(term, &mut |name, kind| {
                if kind == Kind::ObjectProperty && !properties.contains(&name) {
                    properties.push(name);
                }
            });
        }
        Inspector(Truth::new(terms, model, Graph::new(model, Roles::new(terms, axioms, &properties)), spaces))
    }

    /// Whether a witness is surely no instance.
    pub fn is_outside(&self, witness: u32, class: Term) -> bool {
        self.0.is(witness, class, false)
    }

    /// At least the nodes that an object property relates a witness to, sorted.
    pub fn objects(&self, witness: u32, property: Term) -> Vec<u32> {
        self.0.starts(self.0.graph.roles.get(property).inverse(), &[witness])
    }
}
