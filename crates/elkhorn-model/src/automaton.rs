//! For each role, a finite automaton over the paths that imply it. It reads a path backwards, from the filler.
//!
//! `∃s.C` on a left side then becomes one concept for each state, and the rules never compose edges.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use crate::{Role, RoleBox, Table, reach};

/// Beyond this an automaton costs more than composing edges does.
const MOST_STATES: usize = 400;

/// A set of roles, as an index into [`Automata::labels`]. Label `r` is the role `r` with its sub-roles.
pub type Label = u32;

/// Deterministic and minimal. State 0 is the start, and no transition enters it.
pub struct Automaton {
    pub transitions: Vec<(usize, Label, usize)>,
    pub accepting: Vec<bool>,
    /// The state after one edge of the role itself, which therefore stands for `∃s.C` itself.
    pub own: usize,
}

#[derive(Default)]
pub struct Automata {
    by_role: HashMap<Role, Arc<Automaton>>,
    /// The sets that come after the labels of single roles.
    labels: Vec<Vec<Role>>,
    label_ids: HashMap<Vec<Role>, Label>,
    /// Roles whose automaton grew too large, and accepts single edges only.
    pub abandoned: Vec<Role>,
    /// By role, whether no edge has it. Without those letters many states are one, or lead nowhere.
    absent: Vec<bool>,
}

/// `None` marks a transition that reads nothing. State 0 is the start, and paths run from 1 to 2.
struct Draft(Vec<Vec<(Option<Label>, usize)>>);

const FROM: usize = 1;
const TO: usize = 2;

impl Draft {
    fn state(&mut self) -> usize {
        self.0.push(Vec::new());
        self.0.len() - 1
    }

    fn embed(&mut self, from: usize, automaton: &Automaton, to: usize) {
        let base = self.0.len();
        self.0.extend(automaton.accepting.iter().map(|&accepts| if accepts { vec![(None, to)] } else { Vec::new() }));
        self.0[from].push((None, base));
        automaton.transitions.iter().for_each(|&(p, label, q)| self.0[base + p].push((Some(label), base + q)));
    }

    fn closure(&self, mut todo: Vec<usize>) -> Vec<usize> {
        let mut states = std::collections::BTreeSet::new();
        while let Some(state) = todo.pop() {
            if states.insert(state) {
                todo.extend(self.0[state].iter().filter(|(label, _)| label.is_none()).map(|&(_, next)| next));
            }
        }
        states.into_iter().collect()
    }
}

impl Automata {
    /// For models whose edges have only these roles and their inverses.
    pub fn over(roles: &RoleBox, occurring: impl IntoIterator<Item = Role>) -> Automata {
        let mut absent = vec![true; roles.count()];
        for role in occurring {
            absent[role.index()] = false;
            absent[role.inverse().index()] = false;
        }
        Automata { absent, ..Automata::default() }
    }

    /// The automaton of a role that [`Automata::build`] has seen.
    pub fn get(&self, role: Role) -> Option<&Automaton> {
        self.by_role.get(&role).map(Arc::as_ref)
    }

    pub fn label_count(&self, roles: &RoleBox) -> usize {
        roles.count() + self.labels.len()
    }

    /// The labels that hold each role.
    pub fn labels_by_role(&self, roles: &RoleBox) -> Table<Label> {
        let holding = |label| self.roles_of(roles, label).iter().map(move |role| (role.0, label));
        Table::from_pairs(roles.count(), (0..self.label_count(roles) as Label).flat_map(holding))
    }

    /// Sorted.
    pub fn roles_of<'a>(&'a self, roles: &'a RoleBox, label: Label) -> &'a [Role] {
        match (label as usize).checked_sub(roles.count()) {
            Some(set) => &self.labels[set],
            None => roles.subs(Role(label)),
        }
    }

    /// Exact for regular chains. For the others it accepts only some of the paths.
    pub fn build(&mut self, roles: &RoleBox, role: Role) -> Arc<Automaton> {
        if let Some(known) = self.by_role.get(&role) {
            return known.clone();
        }
        let draft = self.draft(roles, role);
        let automaton = Arc::new(self.determinize(roles, role, &draft).unwrap_or_else(|| {
            self.abandoned.push(role);
            Automaton { transitions: vec![(0, role.0, 1)], accepting: vec![false, true], own: 1 }
        }));
        self.by_role.insert(role, automaton.clone());
        automaton
    }

    fn draft(&mut self, roles: &RoleBox, role: Role) -> Draft {
        let mut draft = Draft(vec![vec![(None, FROM)], vec![(Some(role.0), TO)], Vec::new()]);
        let same = |other| roles.are_equivalent(other, role);
        let mut embedded = Vec::new();
        for chain in roles.chains.iter().filter(|chain| roles.is_below(chain.implied, role)) {
            let (from, word, to) = match *chain.word {
                _ if !roles.depend_on_each_other(chain.implied, role) => {
                    if !embedded.contains(&chain.implied) {
                        embedded.push(chain.implied);
                        draft.embed(FROM, &self.build(roles, chain.implied), TO);
                    }
                    continue;
                }
                [first, last] if same(first) && same(last) => (TO, &[][..], FROM),
                [first, ref rest @ ..] if same(first) => (FROM, rest, FROM),
                [ref rest @ .., last] if same(last) => (TO, rest, TO),
                ref word => (FROM, word, TO),
            };
            let mut at = from;
            for &step in word.iter().rev() {
                let next = draft.state();
                if roles.is_simple(step) || roles.depend_on_each_other(step, role) {
                    draft.0[at].push((Some(step.0), next));
                } else {
                    draft.embed(at, &self.build(roles, step), next);
                }
                at = next;
            }
            draft.0[at].push((None, to));
        }
        draft
    }

    /// The letters of a draft: classes of roles that no label tells apart, each with the labels that hold it.
    fn alphabet(&self, roles: &RoleBox, own: Role, draft: &Draft) -> Vec<(Vec<Label>, Vec<Role>)> {
        let mut labels: Vec<Label> = draft.0.iter().flatten().filter_map(|&(label, _)| label).collect();
        labels.sort_unstable();
        labels.dedup();
        let mut labels_of = BTreeMap::<Role, Vec<Label>>::new();
        for label in labels {
            let occurs = |role: &&Role| **role == own || self.absent.get(role.index()) != Some(&true);
            self.roles_of(roles, label)
                .iter()
                .filter(occurs)
                .for_each(|&role| labels_of.entry(role).or_default().push(label));
        }
        let mut letters = BTreeMap::<Vec<Label>, Vec<Role>>::new();
        labels_of.into_iter().for_each(|(role, labels)| letters.entry(labels).or_default().push(role));
        letters.into_iter().collect()
    }

    fn determinize(&mut self, roles: &RoleBox, role: Role, draft: &Draft) -> Option<Automaton> {
        let letters = self.alphabet(roles, role, draft);
        let mut subsets = vec![draft.closure(vec![0])];
        let mut ids = HashMap::default();
        let mut rows: Vec<Vec<Option<usize>>> = Vec::new();
        while let Some(subset) = subsets.get(rows.len()) {
            let moves: Vec<(Label, usize)> = subset
                .iter()
                .flat_map(|&state| &draft.0[state])
                .filter_map(|&(label, to)| Some((label?, to)))
                .collect();
            let mut step = |labels: &[Label]| {
                let next: Vec<usize> = moves.iter().filter(|(l, _)| labels.contains(l)).map(|&(_, to)| to).collect();
                (!next.is_empty()).then(|| {
                    *ids.entry(draft.closure(next)).or_insert_with_key(|subset| {
                        subsets.push(subset.clone());
                        subsets.len() - 1
                    })
                })
            };
            rows.push(letters.iter().map(|(labels, _)| step(labels)).collect());
            if subsets.len() > 8 * MOST_STATES {
                return None;
            }
        }

        let accepts: Vec<bool> = subsets.iter().map(|subset| subset.contains(&TO)).collect();
        drop_dead_ends(&mut rows, &accepts);
        let (block, count) = minimize(&rows, &accepts);
        if count > MOST_STATES {
            return None;
        }
        let mut automaton = Automaton { transitions: Vec::new(), accepting: Vec::new(), own: 0 };
        for (state, row) in rows.iter().enumerate() {
            // Blocks are numbered in the order of their first states.
            if block[state] < automaton.accepting.len() {
                continue;
            }
            automaton.accepting.push(accepts[state]);
            let mut by_target = BTreeMap::<usize, Vec<Role>>::new();
            for (next, (_, members)) in row.iter().zip(&letters) {
                next.iter().for_each(|&next| by_target.entry(block[next]).or_default().extend(members));
            }
            for (target, members) in by_target {
                if state == 0 && members.contains(&role) {
                    automaton.own = target;
                }
                automaton.transitions.push((block[state], self.label(roles, members), target));
            }
        }
        Some(automaton)
    }

    fn label(&mut self, roles: &RoleBox, mut members: Vec<Role>) -> Label {
        members.sort_unstable();
        *self.label_ids.entry(members).or_insert_with_key(|members| {
            self.labels.push(members.clone());
            (roles.count() + self.labels.len() - 1) as Label
        })
    }
}

/// Takes out the transitions after which nothing is accepted.
fn drop_dead_ends(rows: &mut [Vec<Option<usize>>], accepts: &[bool]) {
    let steps = (0..).zip(&*rows).flat_map(|(from, row)| row.iter().flatten().map(move |&to| (to as u32, from)));
    let before = Table::from_pairs(rows.len(), steps);
    let accepting = (0..rows.len() as u32).filter(|&state| accepts[state as usize]);
    let mut is_live = vec![false; rows.len()];
    for state in reach(accepting, |state| before.get(state).iter().copied()) {
        is_live[state as usize] = true;
    }
    rows.iter_mut().flatten().for_each(|next| *next = next.filter(|&next| is_live[next]));
}

/// Moore's partition refinement, with the start kept apart. Gives each state's block, and the number of blocks.
fn minimize(rows: &[Vec<Option<usize>>], accepts: &[bool]) -> (Vec<usize>, usize) {
    let mut block: Vec<usize> = (0..rows.len()).map(|s| if s == 0 { 0 } else { 1 + usize::from(accepts[s]) }).collect();
    let mut count = 0;
    loop {
        let mut ids = HashMap::default();
        let refine = |(row, own): (&Vec<Option<usize>>, &usize)| {
            let behaviour: Vec<Option<usize>> = row.iter().map(|next| next.map(|next| block[next])).collect();
            let fresh = ids.len();
            *ids.entry((*own, behaviour)).or_insert(fresh)
        };
        block = rows.iter().zip(&block).map(refine).collect();
        if ids.len() == std::mem::replace(&mut count, ids.len()) {
            return (block, count);
        }
    }
}

/// An automaton with its labels spelt out, to walk in a model.
pub struct Paths {
    automaton: Arc<Automaton>,
    /// The roles of each transition, sorted.
    roles: Vec<Vec<Role>>,
}

impl Paths {
    pub fn new(roles: &RoleBox, role: Role) -> Option<Paths> {
        let mut automata = Automata::default();
        let automaton = automata.build(roles, role);
        if !automata.abandoned.is_empty() || roles.rests_on_top(role) {
            return None;
        }
        let labels = automaton.transitions.iter().map(|&(_, label, _)| automata.roles_of(roles, label).to_vec());
        Some(Paths { roles: labels.collect(), automaton })
    }

    /// The states at the start of a path. State 0 is at its end.
    pub fn accepting(&self) -> impl Iterator<Item = usize> {
        (0..self.automaton.accepting.len()).filter(|&state| self.accepts(state))
    }

    pub fn accepts(&self, state: usize) -> bool {
        self.automaton.accepting[state]
    }

    pub fn state_count(&self) -> usize {
        self.automaton.accepting.len()
    }

    /// The state at the start of one edge of the role itself.
    pub fn own(&self) -> usize {
        self.automaton.own
    }

    /// Each as the state at the source of an edge, its role, and the state at its target.
    pub fn transitions(&self) -> impl Iterator<Item = (usize, Role, usize)> {
        let transitions = self.automaton.transitions.iter().zip(&self.roles);
        transitions.flat_map(|(&(from, _, to), roles)| roles.iter().map(move |&role| (to, role, from)))
    }

    /// For an edge of `role`, each state at its target with one that it gives its source.
    pub fn steps(&self, role: Role) -> impl Iterator<Item = (usize, usize)> {
        let transitions = self.automaton.transitions.iter().zip(&self.roles);
        transitions.filter(move |(_, roles)| roles.binary_search(&role).is_ok()).map(|(&(from, _, to), _)| (from, to))
    }
}
