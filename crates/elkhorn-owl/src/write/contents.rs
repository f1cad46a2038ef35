//! What a document holds: its axioms, its names in order, and the declarations that it lacks.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use rayon::prelude::*;

use crate::Header;
use crate::order::Order;
use crate::vocabulary::needs_no_declaration;

/// A set of names that threads fill together.
pub struct Marks(Vec<AtomicBool>);

impl Marks {
    fn new(terms: &Terms) -> Marks {
        Marks((0..terms.bound()).into_par_iter().map(|_| AtomicBool::new(false)).collect())
    }

    fn insert(&self, name: Term) {
        // Most are there already, and a write would take the cache line from the other threads.
        if !self.contains(name) {
            self.0[name.index()].store(true, Relaxed);
        }
    }

    fn insert_all_in(&self, terms: &Terms, axioms: &[Axiom]) {
        let parts = axioms.par_iter().flat_map_iter(|axiom| axiom.operands().iter().chain(axiom.annotations(terms)));
        parts.for_each(|&part| terms.for_each_name(part, &mut |name, _| self.insert(name)));
    }

    pub fn contains(&self, name: Term) -> bool {
        self.0[name.index()].load(Relaxed)
    }

    pub fn members(&self) -> impl ParallelIterator<Item = Term> {
        (0..self.0.len() as u32).into_par_iter().map(Term).filter(|&name| self.contains(name))
    }
}

fn names_in(terms: &Terms, header: &Header, axioms: &[Axiom]) -> Vec<Term> {
    let names = Marks::new(terms);
    names.insert_all_in(terms, axioms);
    header.annotations.iter().for_each(|&one| terms.for_each_name(one, &mut |name, _| names.insert(name)));
    names.members().collect()
}

/// The entities, in no order.
pub fn signature(terms: &Terms, header: &Header, axioms: &[Axiom]) -> Vec<Term> {
    let mut names = names_in(terms, header, axioms);
    names.retain(|&name| terms.kind(name).and_then(Kind::keyword).is_some());
    names
}

pub struct Contents<'a> {
    pub terms: &'a Terms,
    /// With the prefixes that can be written.
    pub header: Header,
    pub axioms: &'a [Axiom],
    pub imported: &'a [Axiom],
    pub order: Order<'a>,
    /// The names of the axioms and the header, in order.
    pub names: Vec<Term>,
    /// Where the names of each rank start.
    starts: Vec<u32>,
    /// The names that the imports use.
    pub in_imports: Marks,
    declared: Marks,
}

impl<'a> Contents<'a> {
    pub fn new(terms: &'a Terms, header: &Header, axioms: &'a [Axiom], imported: &'a [Axiom]) -> Contents<'a> {
        let (in_imports, declared) = (Marks::new(terms), Marks::new(terms));
        in_imports.insert_all_in(terms, imported);
        let declarations = axioms.par_iter().chain(imported).filter(|axiom| axiom.op == Op::Declaration);
        declarations.for_each(|declaration| declared.insert(declaration.operands()[0]));

        let mut names = names_in(terms, header, axioms);
        let order = Order::ranking(terms, &mut names);
        let is_first = |&at: &usize| at == 0 || order.rank(names[at - 1]) != order.rank(names[at]);
        let starts = (0..names.len()).filter(is_first).chain([names.len()]).map(|at| at as u32).collect();
        let header = Header { prefixes: header.prefixes.writable(), ..header.clone() };
        Contents { terms, header, axioms, imported, order, names, starts, in_imports, declared }
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = Term> {
        self.names.iter().copied().filter(move |&name| self.terms.kind(name) == Some(kind))
    }

    /// The names of all kinds that have the IRI of this rank.
    pub fn of_rank(&self, rank: u32) -> &[Term] {
        &self.names[self.starts[rank as usize - 1] as usize..self.starts[rank as usize] as usize]
    }

    pub fn rank_count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    /// The entities that have the IRI of a name.
    pub fn entities_like(&self, name: Term) -> impl Iterator<Item = Term> {
        self.of_rank(self.order.rank(name)).iter().copied().filter(|&other| self.is_entity(other))
    }

    fn is_entity(&self, name: Term) -> bool {
        self.terms.kind(name).and_then(Kind::keyword).is_some()
    }

    /// Declarations of the entities that neither the document nor an import declares, if `is_wanted`.
    pub fn missing_declarations(&self, is_wanted: impl Fn(Term) -> bool + Sync) -> Vec<Axiom> {
        let is_missing = |&&name: &&Term| {
            !self.declared.contains(name)
                && self.is_entity(name)
                && !needs_no_declaration(self.terms, name)
                && is_wanted(name)
        };
        self.names.par_iter().filter(is_missing).map(|&entity| Axiom::new(Op::Declaration, &[entity])).collect()
    }

    /// The operand that an axiom is about. It may be an expression.
    pub fn subject(&self, axiom: &Axiom) -> Term {
        let operands = axiom.operands();
        match axiom.op {
            Op::AnnotationAssertion => operands[1],
            op if op.is_assertion() => operands[1],
            op => self.order.in_order(op, operands)[0],
        }
    }
}
