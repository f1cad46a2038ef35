//! What a successor asks its predecessor for. The architecture page shows that it misses nothing else.
//!
//! A *gift* is an atom that an edge can pass down. Most are *states* of an automaton, which matter only where they complete
//! a rule. All other atoms are *solid*.

use std::collections::BTreeMap;

use fixedbitset::{Block, FixedBitSet};

use crate::{Label, Role, Table};

/// Each successor keeps sets of gifts. With more than this, those take more room than asking saves.
const MOST_GIFTS: usize = 1 << 15;

/// Both the saturation and the search have these two atoms.
const THING: u32 = 0;
const NOTHING: u32 = 1;

/// An edge with a role of `label`, into an element with `giver`, gives its source `result`.
#[derive(Clone, Copy, Default)]
pub struct Transfer {
    pub giver: u32,
    pub label: Label,
    pub result: u32,
}

/// A set of gifts, by their numbers.
pub type Wants = FixedBitSet;

/// With the atom that it is filed under, `other` makes an element want some states, unless it has `excuse`.
#[derive(Clone, Copy, Default)]
struct Trigger {
    other: u32,
    excuse: u32,
    /// A list in [`Asks::wanted`].
    states: u32,
}

/// What can go down the edges of one role.
struct Along {
    given: Wants,
    /// The solid gifts, and those that can come back up.
    always: Wants,
    /// By gift, the atoms that give it.
    givers: Table<u32>,
}

pub struct Asks {
    /// By atom.
    numbers: Vec<Option<u16>>,
    gifts: Vec<u32>,
    triggers: Table<Trigger>,
    /// Sets of states, as the blocks that are not empty.
    wanted: Table<(usize, Block)>,
    along: Vec<Option<Along>>,
}

/// What one successor asks for. It only grows.
#[derive(Clone, Default)]
pub struct Ask {
    gifts: Wants,
    /// What the predecessor must want in turn, since it would give one of those.
    pub givers: Wants,
    /// It is zero until the successor has been looked at.
    pub version: u32,
}

impl Ask {
    /// In words of four bytes.
    pub fn size(&self) -> usize {
        (self.gifts.len() + self.givers.len()) / 32
    }
}

impl Asks {
    /// `labels` has those of each role, and `descending` the roles that an edge to a successor can have. `None` if there is
    /// nothing to ask for, or too much.
    pub fn new(
        atom_count: usize,
        transfers: &[Transfer],
        labels: &Table<Label>,
        descending: &[Role],
        is_solid: impl Fn(u32) -> bool,
    ) -> Option<Asks> {
        let label_count = transfers.iter().map(|transfer| transfer.label as usize + 1).max()?;
        let by_label = Table::from_pairs(label_count, transfers.iter().map(|&transfer| (transfer.label, transfer)));
        let rising = |role: Role| labels.get(role.0).iter().flat_map(|&label| by_label.get(label));
        let mut gifts: Vec<u32> =
            descending.iter().flat_map(|role| rising(role.inverse())).map(|transfer| transfer.result).collect();
        gifts.sort_unstable();
        gifts.dedup();
        if gifts.is_empty() || gifts.len() > MOST_GIFTS {
            return None;
        }
        let mut numbers = vec![None; atom_count];
        for (number, &gift) in gifts.iter().enumerate() {
            numbers[gift as usize] = Some(number as u16);
        }
        let number = |atom: u32| numbers[atom as usize].map(usize::from);
        let solid: Wants = (0..gifts.len()).filter(|&at| is_solid(gifts[at])).collect();

        let mut along: Vec<Option<Along>> = Vec::new();
        // A role without gifts counts too: on a merged edge, those of another can come back up along it.
        for &role in descending {
            let givers: Vec<(u32, u32)> = rising(role.inverse())
                .filter_map(|transfer| Some((number(transfer.result)? as u32, transfer.giver)))
                .collect();
            let mut always = solid.clone();
            always.extend(rising(role).filter_map(|transfer| number(transfer.giver)));
            let given = givers.iter().map(|&(gift, _)| gift as usize).collect();
            along.resize_with(along.len().max(role.index() + 1), || None);
            let givers = if givers.is_empty() { Table::default() } else { Table::from_pairs(gifts.len(), givers) };
            along[role.index()] = Some(Along { given, always, givers });
        }
        Some(Asks { numbers, gifts, triggers: Table::default(), wanted: Table::default(), along })
    }

    /// Takes the rules within an element, each as its body and one of its heads.
    ///
    /// ```text
    /// A₁ … Aₙ    A₁ ⊓ … ⊓ Aₙ ⊓ S₁ ⊓ … ⊓ Sₘ ⊑ B    S₁ … Sᵢ₋₁
    /// ───────────────────────────────────────────────────
    ///                    Sᵢ is wanted
    /// ```
    ///
    /// To leave a premise out only makes for more wants, so two are looked at.
    pub fn with_rules<B: AsRef<[u32]>>(mut self, rules: impl Iterator<Item = (B, u32)>) -> Asks {
        let rules: Vec<(B, u32)> =
            rules.filter(|(body, _)| body.as_ref().iter().any(|&atom| self.number(atom).is_some())).collect();
        let mut uses = vec![0u32; self.numbers.len()];
        rules.iter().flat_map(|(body, _)| body.as_ref()).for_each(|&atom| uses[atom as usize] += 1);

        let mut wanted = BTreeMap::<[u32; 3], Vec<usize>>::new();
        for (body, head) in &rules {
            let mut body = body.as_ref().to_vec();
            body.sort_unstable_by_key(|&atom| (self.number(atom).is_some(), uses[atom as usize], atom));
            body.dedup();
            // Where a conjunction holds, so do mostly its states.
            let excuse = if body.len() == 1 { *head } else { NOTHING };
            for (at, &atom) in body.iter().enumerate() {
                let Some(state) = self.number(atom) else { continue };
                let earlier = body[..at].iter().copied();
                let (states, solid): (Vec<u32>, Vec<u32>) = earlier.partition(|&atom| self.number(atom).is_some());
                let mut premises = states.into_iter().rev().chain(solid);
                let key = [premises.next().unwrap_or(THING), premises.next().unwrap_or(THING), excuse];
                wanted.entry(key).or_default().push(state);
            }
        }
        let mut triggers = Vec::new();
        for (states, ([first, other, excuse], numbers)) in (0..).zip(wanted) {
            triggers.push((first, Trigger { other, excuse, states }));
            let set: Wants = numbers.into_iter().collect();
            self.wanted.push(set.as_slice().iter().copied().enumerate().filter(|&(_, block)| block != 0));
        }
        self.triggers = Table::from_pairs(self.numbers.len(), triggers);
        self
    }

    #[inline]
    fn number(&self, atom: u32) -> Option<usize> {
        self.numbers.get(atom as usize)?.map(usize::from)
    }

    fn along(&self, roles: &[Role]) -> impl Iterator<Item = &Along> + Clone {
        roles.iter().filter_map(|role| self.along.get(role.index())?.as_ref())
    }

    /// Whether anything can go down an edge with these roles.
    pub fn has_gifts(&self, roles: &[Role]) -> bool {
        self.along(roles).any(|along| !along.givers.is_empty())
    }

    /// The gifts among some atoms.
    pub fn among(&self, atoms: &[u32]) -> Wants {
        atoms.iter().filter_map(|&atom| self.number(atom)).collect()
    }

    pub fn everything(&self) -> Wants {
        Wants::with_capacity_and_blocks(self.gifts.len(), std::iter::repeat(Block::MAX))
    }

    /// The states that would complete a rule in an element with these facts.
    pub fn wants(&self, facts: impl Iterator<Item = u32>, has: impl Fn(u32) -> bool) -> Wants {
        let mut wants = Wants::with_capacity(self.gifts.len());
        let blocks = wants.as_mut_slice();
        for trigger in facts.filter(|&fact| self.triggers.has(fact)).flat_map(|fact| self.triggers.get(fact)) {
            if has(trigger.other) && !has(trigger.excuse) {
                self.wanted.get(trigger.states).iter().for_each(|&(at, block)| blocks[at] |= block);
            }
        }
        wants
    }

    /// Has the successor at the end of an edge with `roles` ask for the `wants` that it lacks, and for what is always asked.
    /// Gives the atoms that would give what is new.
    pub fn extend(&self, ask: &mut Ask, roles: &[Role], wants: &Wants, has: impl Fn(u32) -> bool) -> Vec<u32> {
        let (mut new, mut given) = (wants.clone(), Wants::new());
        for along in self.along(roles) {
            new.union_with(&along.always);
            given.union_with(&along.given);
        }
        new.intersect_with(&given);
        new.difference_with(&ask.gifts);
        ask.gifts.grow(self.gifts.len());
        ask.givers.grow(self.gifts.len());
        let mut givers = Vec::new();
        for gift in new.ones().filter(|&gift| !has(self.gifts[gift])) {
            ask.gifts.insert(gift);
            self.along(roles).for_each(|along| givers.extend_from_slice(along.givers.get(gift as u32)));
        }
        ask.givers.extend(givers.iter().filter_map(|&giver| self.number(giver)));
        if ask.version == 0 || !givers.is_empty() {
            ask.version += 1;
        }
        givers
    }

    #[inline]
    pub fn is_asked(&self, ask: &Ask, gift: u32) -> bool {
        self.number(gift).is_some_and(|number| ask.gifts.contains(number))
    }
}
