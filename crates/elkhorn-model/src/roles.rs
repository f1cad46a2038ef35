//! The role hierarchy, and what chains, ranges and functionality make of each role.

use crate::{Normal, Origin, Role, Term, reach};
use foldhash::HashMap;
use petgraph::graph::DiGraph;

/// `r₁ ∘ … ∘ rₙ ⊑ implied`
pub struct Chain {
    pub word: Box<[Role]>,
    pub implied: Role,
    pub origin: Origin,
}

/// Every table holds for inverses too.
pub struct RoleBox {
    supers: Vec<Vec<Role>>,
    subs: Vec<Vec<Role>>,
    pub chains: Vec<Chain>,
    simple: Vec<bool>,
    /// Roles that depend on each other, through inclusions and chains, share a component.
    component: Vec<usize>,
    ranges: Vec<Vec<Term>>,
    functional: Vec<bool>,
    /// The super-roles that are functional, or under an at-most-one somewhere.
    counted: Vec<Vec<Role>>,
    /// `≤1 s.C` is read as `≤1 s'`, where the role `s'` holds the `s`-edges that end in `C`.
    qualified: HashMap<(Role, Term), Role>,
}

fn reachable(start: Role, edges: &[Vec<Role>]) -> Vec<Role> {
    let mut found = reach([start], |role| edges[role.index()].iter().copied());
    found.sort_unstable();
    found
}

impl RoleBox {
    pub fn new(properties: usize, axioms: &[&(Normal, Origin)]) -> RoleBox {
        let mut qualified = HashMap::default();
        for (axiom, _) in axioms {
            if let &Normal::AtMostOne(_, role, filler) = axiom
                && filler != Term::THING
            {
                let fresh = Role::of_property(properties + qualified.len());
                qualified.entry((role, filler)).or_insert(fresh);
            }
        }
        let count = 2 * (properties + qualified.len());
        let all = || (0..count as u32).map(Role);

        let mut told = vec![Vec::new(); count];
        let mut include = |sub: Role, sup: Role| {
            told[sub.index()].push(sup);
            told[sub.inverse().index()].push(sup.inverse());
        };
        include(Role::TOP, Role::TOP.inverse());
        include(Role::BOTTOM, Role::BOTTOM.inverse());
        let (mut chains, mut ranges) = (Vec::new(), vec![Vec::new(); count]);
        let (mut functional, mut counted) = (vec![false; count], vec![false; count]);
        for &&(ref axiom, origin) in axioms {
            match *axiom {
                Normal::SubRole(sub, sup) => include(sub, sup),
                Normal::Chain(ref word, implied) => {
                    let mirrored = word.iter().rev().map(|role| role.inverse()).collect();
                    chains.push(Chain { word: word.clone(), implied, origin });
                    chains.push(Chain { word: mirrored, implied: implied.inverse(), origin });
                }
                Normal::Range(role, range) => ranges[role.index()].push(range),
                Normal::Functional(role) => (functional[role.index()], counted[role.index()]) = (true, true),
                Normal::AtMostOne(_, role, filler) => {
                    counted[qualified.get(&(role, filler)).unwrap_or(&role).index()] = true;
                }
                _ => {}
            }
        }

        let supers: Vec<Vec<Role>> = all().map(|role| reachable(role, &told)).collect();
        let mut subs = vec![Vec::new(); count];
        all().for_each(|role| supers[role.index()].iter().for_each(|sup| subs[sup.index()].push(role)));
        let mut simple = vec![true; count];
        for implied in chains.iter().map(|chain| chain.implied).chain([Role::TOP]) {
            supers[implied.index()].iter().for_each(|sup| simple[sup.index()] = false);
        }
        let inherited = |supers: &Vec<Role>| {
            let mut all: Vec<Term> = supers.iter().flat_map(|sup| &ranges[sup.index()]).copied().collect();
            all.sort_unstable();
            all.dedup();
            all
        };
        RoleBox {
            component: components(&told, &chains),
            ranges: supers.iter().map(inherited).collect(),
            counted: supers.iter().map(|up| up.iter().copied().filter(|sup| counted[sup.index()]).collect()).collect(),
            supers,
            subs,
            chains,
            simple,
            functional,
            qualified,
        }
    }

    pub fn count(&self) -> usize {
        self.supers.len()
    }

    /// `sub ⊑* sup`
    pub fn is_below(&self, sub: Role, sup: Role) -> bool {
        self.supers(sub).binary_search(&sup).is_ok()
    }

    pub fn are_equivalent(&self, a: Role, b: Role) -> bool {
        self.is_below(a, b) && self.is_below(b, a)
    }

    /// With the role itself, sorted.
    pub fn supers(&self, role: Role) -> &[Role] {
        &self.supers[role.index()]
    }

    /// With the role itself, sorted.
    pub fn subs(&self, role: Role) -> &[Role] {
        &self.subs[role.index()]
    }

    /// Whether the top property is among the edges that can imply the role.
    pub fn rests_on_top(&self, role: Role) -> bool {
        let steps = |role| {
            let chains = self.chains.iter().filter(move |chain| self.is_below(chain.implied, role));
            chains.flat_map(|chain| chain.word.iter().copied())
        };
        !self.is_simple(role) && reach([role], steps).into_iter().any(|step| self.is_below(Role::TOP, step))
    }

    /// Whether no chain implies the role.
    pub fn is_simple(&self, role: Role) -> bool {
        self.simple[role.index()]
    }

    pub fn depend_on_each_other(&self, a: Role, b: Role) -> bool {
        self.component[a.index()] == self.component[b.index()]
    }

    /// Whether the chain recurses only as `s ∘ s`, `s ∘ w` or `w ∘ s`, which a finite automaton can follow.
    pub fn is_regular(&self, chain: &Chain) -> bool {
        let same = |role| self.are_equivalent(role, chain.implied);
        let lower = |word: &[Role]| !word.iter().any(|&role| self.depend_on_each_other(role, chain.implied));
        match *chain.word {
            [first, last] if same(first) && same(last) => true,
            [first, ref rest @ ..] if same(first) => lower(rest),
            [ref rest @ .., last] if same(last) => lower(rest),
            ref word => lower(word),
        }
    }

    /// The ranges of the role and of its super-roles.
    pub fn ranges(&self, role: Role) -> &[Term] {
        &self.ranges[role.index()]
    }

    /// Whether a chain implies `role` without its last role having `range`, against the EL profile's restriction.
    pub fn breaches_range_restriction(&self, role: Role, range: Term) -> bool {
        range != Term::THING
            && self.chains.iter().any(|chain| {
                self.is_below(chain.implied, role) && !self.ranges(chain.word[chain.word.len() - 1]).contains(&range)
            })
    }

    pub fn is_functional(&self, role: Role) -> bool {
        self.functional[role.index()]
    }

    pub fn counted_supers(&self, role: Role) -> &[Role] {
        &self.counted[role.index()]
    }

    pub fn has_qualified_super(&self, role: Role) -> bool {
        self.qualified.keys().any(|&(sup, _)| self.is_below(role, sup))
    }

    /// The role that `≤1 role.filler` counts.
    pub fn qualified(&self, role: Role, filler: Term) -> Role {
        self.qualified.get(&(role, filler)).copied().unwrap_or(role)
    }
}

fn components(told: &[Vec<Role>], chains: &[Chain]) -> Vec<usize> {
    let inclusions = (0..).zip(told).flat_map(|(sub, supers)| supers.iter().map(move |sup| (sub, sup.0)));
    let members = chains.iter().flat_map(|chain| chain.word.iter().map(|role| (role.0, chain.implied.0)));
    let mut component: Vec<usize> = (0..told.len()).collect();
    for roles in petgraph::algo::kosaraju_scc(&DiGraph::<(), ()>::from_edges(inclusions.chain(members))) {
        roles.iter().for_each(|role| component[role.index()] = roles[0].index());
    }
    component
}
