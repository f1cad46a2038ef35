//! The axioms as clauses over atoms. An atom is something that holds of one element, or of the edge that leads to it.

mod axioms;
mod data;
mod edges;
mod samples;
mod shape;
mod translate;
mod unfold;

use std::cell::OnceCell;

use elkhorn_model::{Asks, Label, Role, RoleBox, Table, Term, Value};
use foldhash::HashMap;
use smallvec::SmallVec;

pub use translate::translate;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(pub u32);

impl Atom {
    pub const THING: Atom = Atom(0);
    pub const NOTHING: Atom = Atom(1);
    /// Stands for all that we cannot model. It is false, but a clash with it proves nothing.
    pub const DOUBT: Atom = Atom(2);
    /// The edge to this element is an assertion, so the individual has the reverse edge itself.
    pub const ASSERTED: Atom = Atom(3);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub struct Existential {
    pub role: Role,
    pub filler: Atom,
    /// `≥n` is n existentials of one group, whose successors differ.
    pub group: Option<Atom>,
    pub is_asserted: bool,
}

/// `≤most role.qualifier`
#[derive(Clone, Copy)]
pub struct Limit {
    pub most: u32,
    pub role: Role,
    pub qualifier: Atom,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Class(Term),
    Nominal(Term),
    /// It implies an expression. Making it true is harmless.
    Name,
    /// An expression implies it. Making it true may put the element, or others, in more classes.
    Trigger,
    Some(Existential),
    AtMost(Limit),
    Loop(Role),
    /// A data property, and the place of a value.
    Value(Term, u32),
    /// The edge from the predecessor has this role.
    Edge(Role),
    /// Anything else about that edge.
    AboutEdge,
}

/// If all of `body` hold, one of `heads` does.
pub struct Clause {
    pub body: Box<[Atom]>,
    /// The most harmless come first.
    pub heads: Box<[Atom]>,
}

/// An edge with a role of `label`, into an element with the triggering atom, gives its source `result`.
#[derive(Clone, Copy, Default)]
pub struct Propagation {
    pub label: Label,
    pub result: Atom,
}

pub struct Clauses {
    pub meanings: Vec<Meaning>,
    /// The clauses with one atom on each side.
    pub implications: Table<Atom>,
    pub clauses: Vec<Clause>,
    /// Each other clause, under the rarest atom of its body.
    pub watches: Table<u32>,
    pub propagations: Table<Propagation>,
    /// By role, what each atom gives to a successor. Few roles are ever on an edge.
    pub gifts: Vec<OnceCell<HashMap<Atom, SmallVec<[Atom; 4]>>>>,
    /// Each giver with its gift, by label. What every element gives needs no place in a seed, and is left out.
    pub gifts_by_label: Table<(Atom, Atom)>,
    /// Without it, a successor is given everything.
    pub asks: Option<Asks>,
    /// By role and label, whether that holds the role.
    pub labels: Vec<Vec<bool>>,
    /// The existentials, by filler.
    pub with_filler: Table<Atom>,
    /// The roles of the limits, by qualifier.
    pub counted: Table<Role>,
    pub roles: RoleBox,
    /// By role, and by property.
    pub edges: Vec<Atom>,
    pub loops: Vec<Atom>,
    /// The atoms of the classes and the individuals.
    pub names: HashMap<Term, Atom>,
    pub nominals: Vec<Atom>,
    pub properties: Vec<Term>,
    pub values: Vec<Value>,
}

impl Clauses {
    pub fn atom_count(&self) -> u32 {
        self.meanings.len() as u32
    }

    pub fn gifts_along(&self, role: Role) -> &HashMap<Atom, SmallVec<[Atom; 4]>> {
        self.gifts[role.index()].get_or_init(|| {
            let labels = (0..).zip(&self.labels[role.inverse().index()]).filter(|&(_, &holds)| holds);
            let mut gifts = HashMap::<Atom, SmallVec<_>>::default();
            for &(giver, gift) in labels.flat_map(|(label, _)| self.gifts_by_label.get(label)) {
                gifts.entry(giver).or_default().push(gift);
            }
            gifts
        })
    }

    /// `None` for an atom that the search made.
    #[inline]
    pub fn meaning(&self, atom: Atom) -> Option<&Meaning> {
        self.meanings.get(atom.index())
    }

    #[inline]
    pub fn existential(&self, atom: Atom) -> Existential {
        match self.meanings[atom.index()] {
            Meaning::Some(existential) => existential,
            _ => unreachable!("only existentials have successors"),
        }
    }

    #[inline]
    pub fn edge_role(&self, atom: Atom) -> Option<Role> {
        if let Some(&Meaning::Edge(role)) = self.meaning(atom) { Some(role) } else { None }
    }

    pub fn is_nominal(&self, atom: Atom) -> bool {
        matches!(self.meaning(atom), Some(Meaning::Nominal(_)))
    }

    pub fn is_class(&self, atom: Atom) -> bool {
        matches!(self.meaning(atom), Some(Meaning::Class(_)))
    }

    /// Whether it holds of the element itself, whatever edge leads there.
    #[inline]
    pub fn is_about_element(&self, atom: Atom) -> bool {
        !matches!(self.meaning(atom), None | Some(Meaning::Edge(_) | Meaning::AboutEdge))
    }
}
