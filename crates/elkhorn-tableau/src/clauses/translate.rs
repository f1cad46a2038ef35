//! From disjunctions of class expressions to clauses, with as much as possible in their bodies.
//!
//! A clause with an empty body and several heads would have every element make a choice.

use elkhorn_model::{Axiom, Kind, Normal, Op, Role, Table, Term, Terms, View};
use foldhash::HashMap;

use super::samples::Samples;
use super::shape::{Shape, Signed};
use super::{Atom, Clause, Clauses, Existential, Limit, Meaning};
use crate::model::Spaces;

/// A greater cardinality leaves its class in doubt.
pub const MOST_COPIES: u64 = 256;

/// Each data property can take an atom for each value, so the clauses can be far larger than the axioms.
const LEAST_SIZE: usize = 2_000_000;
const SIZE_FOR_AN_AXIOM: usize = 50;

pub struct Translator<'t> {
    pub terms: &'t Terms,
    pub meanings: Vec<Meaning>,
    pub clauses: Vec<Clause>,
    pub names: HashMap<Term, Atom>,
    pub properties: Vec<Term>,
    roles: HashMap<Term, Role>,
    /// By property.
    pub loops: Vec<Atom>,
    pub role_axioms: Vec<Normal<'static>>,
    pub disjoint_roles: Vec<(Role, Role)>,
    /// `∃role.filler ⊑ result`
    pub sought: Vec<(Role, Atom, Atom)>,
    sought_atoms: HashMap<(Role, Atom), Atom>,
    implying: HashMap<Signed, Atom>,
    implied: HashMap<Signed, Atom>,
    triggers: HashMap<Signed, Trigger>,
    pub samples: Samples<'t>,
    pub value_atoms: HashMap<(Term, u32), Atom>,
    /// The atoms that the clauses may still take, and the samples that may still be looked at.
    pub room: usize,
}

/// An atom that Horn clauses derive wherever an expression holds.
#[derive(Clone, Copy)]
struct Trigger {
    atom: Atom,
    /// Whether they derive it only there.
    is_exact: bool,
}

const NO_TRIGGER: Trigger = Trigger { atom: Atom::THING, is_exact: false };

/// `classes` get an atom even if no axiom has them. `None` if the clauses would be too many.
pub fn translate(terms: &Terms, axioms: &[Axiom], classes: &[Term], spaces: Spaces) -> Option<Clauses> {
    let mut translator = Translator {
        terms,
        meanings: vec![Meaning::Name, Meaning::Name, Meaning::Name, Meaning::AboutEdge],
        clauses: Vec::new(),
        names: HashMap::from_iter([(Term::THING, Atom::THING), (Term::NOTHING, Atom::NOTHING)]),
        properties: Vec::new(),
        roles: HashMap::default(),
        loops: Vec::new(),
        role_axioms: Vec::new(),
        disjoint_roles: Vec::new(),
        sought: Vec::new(),
        sought_atoms: HashMap::default(),
        implying: HashMap::default(),
        implied: HashMap::default(),
        triggers: HashMap::default(),
        samples: Samples::new(terms, axioms, spaces),
        value_atoms: HashMap::default(),
        room: LEAST_SIZE + SIZE_FOR_AN_AXIOM * axioms.len(),
    };
    translator.role(Term::TOP_OBJECT_PROPERTY);
    translator.role(Term::BOTTOM_OBJECT_PROPERTY);
    translator.built_in();
    for axiom in axioms {
        translator.axiom(axiom);
    }
    for &class in classes {
        translator.name(class, true);
    }
    (translator.room > 0).then(|| translator.finish())
}

impl Translator<'_> {
    pub fn fresh(&mut self, meaning: Meaning) -> Atom {
        self.meanings.push(meaning);
        Atom(self.meanings.len() as u32 - 1)
    }

    pub fn name(&mut self, name: Term, is_class: bool) -> Atom {
        if let Some(&atom) = self.names.get(&name) {
            return atom;
        }
        let atom = self.fresh(if is_class { Meaning::Class(name) } else { Meaning::Nominal(name) });
        self.names.insert(name, atom);
        atom
    }

    pub fn name_individuals(&mut self, operands: &[Term]) {
        let terms = self.terms;
        for &operand in operands {
            terms.for_each_name(operand, &mut |name, kind| {
                if matches!(kind, Kind::NamedIndividual | Kind::Anonymous) {
                    self.name(name, false);
                }
            });
        }
    }

    pub fn role(&mut self, term: Term) -> Role {
        if let View::Compound(Op::ObjectInverseOf, &[property]) = self.terms.view(term) {
            return self.role(property).inverse();
        }
        if let Some(&role) = self.roles.get(&term) {
            return role;
        }
        let role = Role::of_property(self.properties.len());
        let own_loop = self.fresh(Meaning::Loop(role));
        self.loops.push(own_loop);
        self.properties.push(term);
        self.roles.insert(term, role);
        role
    }

    pub fn emit(&mut self, body: &[Atom], heads: &[Atom]) {
        self.room = self.room.saturating_sub(body.len() + heads.len());
        if self.room == 0 || heads.iter().any(|head| *head == Atom::THING || body.contains(head)) {
            return;
        }
        let mut body: Vec<Atom> = body.iter().copied().filter(|&atom| atom != Atom::THING).collect();
        body.sort_unstable();
        body.dedup();
        if body.is_empty() {
            body.push(Atom::THING);
        }
        let mut heads = if heads.is_empty() { vec![Atom::NOTHING] } else { heads.to_vec() };
        heads.sort_by_key(|head| match self.meanings[head.index()] {
            Meaning::AtMost(_) | Meaning::Name => 0,
            Meaning::Some(_) | Meaning::Loop(_) | Meaning::Value(..) | Meaning::Edge(_) | Meaning::AboutEdge => 1,
            Meaning::Trigger => 2,
            Meaning::Class(_) => 3,
            Meaning::Nominal(_) => 4,
        });
        heads.dedup();
        self.clauses.push(Clause { body: body.into(), heads: heads.into() });
    }

    /// The atom that `∃role.filler` implies.
    pub fn seek(&mut self, role: Role, filler: Atom) -> Atom {
        if let Some(&atom) = self.sought_atoms.get(&(role, filler)) {
            return atom;
        }
        let atom = self.fresh(Meaning::Trigger);
        self.sought.push((role, filler, atom));
        self.sought_atoms.insert((role, filler), atom);
        atom
    }

    fn trigger(&mut self, class: Signed) -> Trigger {
        if let Some(&known) = self.triggers.get(&class) {
            return known;
        }
        let trigger = match self.shape(class) {
            Shape::Is(atom) => Trigger { atom, is_exact: true },
            Shape::IsNot(_) | Shape::AtMost(..) | Shape::AtMostValues(..) => NO_TRIGGER,
            Shape::AtLeastValues(least, property, range) => {
                Trigger { atom: self.having_values(least, property, range), is_exact: true }
            }
            Shape::AtLeast(least, role, filler) => {
                let filler = self.trigger(filler);
                Trigger { atom: self.seek(role, filler.atom), is_exact: filler.is_exact && least == 1 }
            }
            Shape::And(members) => {
                let members: Vec<Trigger> = members.into_iter().map(|member| self.trigger(member)).collect();
                let body: Vec<Atom> =
                    members.iter().map(|member| member.atom).filter(|&atom| atom != Atom::THING).collect();
                let atom = match *body {
                    [] => Atom::THING,
                    [only] => only,
                    _ => self.fresh(Meaning::Trigger),
                };
                self.emit(&body, &[atom]);
                Trigger { atom, is_exact: members.iter().all(|member| member.is_exact) }
            }
            Shape::Or(members) => {
                let members: Vec<Trigger> = members.into_iter().map(|member| self.trigger(member)).collect();
                let is_everything = members.iter().any(|member| member.atom == Atom::THING);
                let atom = if is_everything { Atom::THING } else { self.fresh(Meaning::Trigger) };
                members.iter().for_each(|member| self.emit(&[member.atom], &[atom]));
                Trigger { atom, is_exact: members.iter().all(|member| member.is_exact) }
            }
        };
        self.triggers.insert(class, trigger);
        trigger
    }

    /// An atom that holds wherever the expression does.
    pub fn implied_by(&mut self, class: Signed) -> Atom {
        let trigger = self.trigger(class);
        if trigger.is_exact {
            return trigger.atom;
        }
        if let Some(&known) = self.implied.get(&class) {
            return known;
        }
        let atom = self.fresh(Meaning::Trigger);
        self.implied.insert(class, atom);
        self.disjunction(Vec::new(), vec![atom], vec![class.negated()]);
        atom
    }

    /// An atom that holds only where the expression does.
    pub fn implying(&mut self, class: Signed) -> Atom {
        if let Some(&known) = self.implying.get(&class) {
            return known;
        }
        let atom = match self.shape(class) {
            Shape::Is(atom) => return atom,
            Shape::And(members) if members.is_empty() => Atom::THING,
            Shape::Or(members) if members.is_empty() => Atom::NOTHING,
            Shape::AtLeast(least, role, filler) => self.at_least(least, role, filler),
            Shape::AtLeastValues(least, property, range) => self.with_values(least, property, range),
            // `∀r.C` of an element gives `C` to what the inverse leads from.
            Shape::AtMost(0, role, filler) => {
                let (atom, result) = (self.fresh(Meaning::Name), self.implying(filler.negated()));
                let reached = self.seek(role.inverse(), atom);
                self.emit(&[reached], &[result]);
                atom
            }
            Shape::AtMost(most, role, filler) => {
                let qualifier = self.implied_by(filler);
                self.fresh(Meaning::AtMost(Limit { most: most.try_into().unwrap_or(u32::MAX), role, qualifier }))
            }
            Shape::IsNot(_) | Shape::And(_) | Shape::Or(_) | Shape::AtMostValues(..) => {
                let atom = self.fresh(Meaning::Name);
                self.disjunction(vec![atom], Vec::new(), vec![class]);
                atom
            }
        };
        self.implying.insert(class, atom);
        atom
    }

    fn at_least(&mut self, least: u64, role: Role, filler: Signed) -> Atom {
        let existential = Existential { role, filler: self.implying(filler), group: None, is_asserted: false };
        if least == 1 {
            let atom = self.fresh(Meaning::Some(existential));
            if matches!(self.meanings[existential.filler.index()], Meaning::Nominal(_)) {
                self.emit(&[atom, existential.filler], &[self.loops[role.property()]]);
            }
            return atom;
        }
        let group = self.fresh(Meaning::Name);
        for _ in 0..least.min(MOST_COPIES) {
            let copy = self.fresh(Meaning::Some(Existential { group: Some(group), ..existential }));
            self.emit(&[group], &[copy]);
        }
        if least > MOST_COPIES {
            self.emit(&[group], &[Atom::DOUBT]);
        }
        group
    }

    /// Where all of `body` hold, one of `heads` or of `disjuncts` does.
    pub fn disjunction(&mut self, mut body: Vec<Atom>, mut heads: Vec<Atom>, mut disjuncts: Vec<Signed>) {
        let mut open = Vec::new();
        disjuncts.reverse();
        while let Some(disjunct) = disjuncts.pop() {
            match self.shape(disjunct) {
                Shape::Or(members) => disjuncts.extend(members.into_iter().rev()),
                Shape::And(members) if members.is_empty() => return,
                Shape::Is(atom) => heads.push(atom),
                Shape::AtLeast(..) | Shape::AtLeastValues(..) => heads.push(self.implying(disjunct)),
                shape => match self.trigger(disjunct.negated()) {
                    Trigger { atom, is_exact: true } => body.push(atom),
                    Trigger { atom, is_exact: false } => open.push((disjunct, shape, atom)),
                },
            }
        }
        let is_lone_head = heads.is_empty() && open.len() == 1;
        if let [(_, Shape::And(members), _)] = &*open {
            for &member in members {
                self.disjunction(body.clone(), heads.clone(), vec![member]);
            }
            return;
        }
        for (disjunct, shape, trigger) in open {
            match shape {
                // The choice is then made once at the filler, and not at each element that leads there.
                Shape::AtMost(0, role, filler) if !is_lone_head && self.trigger(filler).atom != Atom::THING => {
                    let filler = self.implied_by(filler);
                    body.push(self.seek(role, filler));
                }
                _ => {
                    heads.push(self.implying(disjunct));
                    if !is_lone_head {
                        body.push(trigger);
                    }
                }
            }
        }
        self.emit(&body, &heads);
    }

    /// Atoms that hold if at least 1, 2 and so on up to `most` of `atoms` do. A tree of counters keeps the clauses few.
    pub fn counters(&mut self, atoms: &[Atom], most: usize) -> Vec<Atom> {
        if atoms.len() < 2 {
            return atoms.to_vec();
        }
        let (left, right) = atoms.split_at(atoms.len() / 2);
        let [left, right] = [left, right].map(|half| [vec![Atom::THING], self.counters(half, most)].concat());
        let counters: Vec<Atom> = (0..most.min(atoms.len())).map(|_| self.fresh(Meaning::Trigger)).collect();
        for (on_left, &one) in left.iter().enumerate() {
            for (on_right, &other) in right.iter().enumerate().filter(|&(on_right, _)| on_left + on_right > 0) {
                if let Some(&counter) = counters.get(on_left + on_right - 1) {
                    self.emit(&[one, other], &[counter]);
                }
            }
        }
        counters
    }

    pub fn at_most_one(&mut self, atoms: &[Atom]) {
        const MOST_PAIRED: usize = 12;
        if atoms.len() > MOST_PAIRED {
            let two = self.counters(atoms, 2)[1];
            return self.emit(&[two], &[]);
        }
        for (at, &one) in atoms.iter().enumerate() {
            atoms[..at].iter().for_each(|&other| self.emit(&[one, other], &[]));
        }
    }

    fn finish(mut self) -> Clauses {
        self.room = usize::MAX;
        let edges = self.edge_rules();
        let count = self.meanings.len();
        let is_implication = |clause: &Clause| clause.body.len() == 1 && clause.heads.len() == 1;
        let (implications, clauses): (Vec<Clause>, Vec<Clause>) = self.clauses.into_iter().partition(is_implication);
        let mut uses = vec![0u32; count];
        clauses.iter().flat_map(|clause| &clause.body).for_each(|atom| uses[atom.index()] += 1);
        let rarest =
            |clause: &Clause| clause.body.iter().rev().min_by_key(|atom| uses[atom.index()]).map_or(0, |atom| atom.0);
        let atoms = || (0..).map(Atom).zip(&self.meanings);
        let fillers = atoms().filter_map(|(atom, meaning)| match meaning {
            Meaning::Some(existential) => Some((existential.filler.0, atom)),
            _ => None,
        });
        let qualifiers = self.meanings.iter().filter_map(|meaning| match meaning {
            Meaning::AtMost(limit) if limit.qualifier != Atom::THING => Some((limit.qualifier.0, limit.role)),
            _ => None,
        });
        let gifts = edges.propagations.iter().filter(|&&(giver, _)| giver != Atom::THING.0);
        let gifts = gifts.map(|&(giver, rule)| (rule.label, (Atom(giver), rule.result)));
        Clauses {
            gifts_by_label: Table::from_pairs(edges.labels[0].len(), gifts),
            implications: Table::from_pairs(
                count,
                implications.iter().map(|clause| (clause.body[0].0, clause.heads[0])),
            ),
            watches: Table::from_pairs(count, clauses.iter().map(rarest).zip(0..)),
            with_filler: Table::from_pairs(count, fillers),
            counted: Table::from_pairs(count, qualifiers),
            nominals: atoms()
                .filter(|(_, meaning)| matches!(meaning, Meaning::Nominal(_)))
                .map(|(atom, _)| atom)
                .collect(),
            propagations: Table::from_pairs(count, edges.propagations),
            gifts: vec![Default::default(); edges.roles.count()],
            asks: edges.asks,
            labels: edges.labels,
            roles: edges.roles,
            edges: edges.atoms,
            clauses,
            meanings: self.meanings,
            loops: self.loops,
            names: self.names,
            properties: self.properties,
            values: self.samples.values,
        }
    }
}
