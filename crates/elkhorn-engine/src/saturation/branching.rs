//! The Horn rules, for inverse and functional roles. `M` and `N` are conjunctions.

use std::cmp::Reverse;

use elkhorn_model::Role;
use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

use super::context::{Relation, Source};
use super::offers::Offers;
use super::redundant::find_redundant;
use super::worker::Worker;
use super::{Root, Saturation, Successor, is_clash};
use crate::bits::Bits;
use crate::concept::Concept;
use crate::index::{Concepts, Link, Roles, flag};

/// The links of an element that must share one successor, and the roles of the edge to it.
#[derive(Default)]
struct Bundle {
    links: Concepts,
    roles: Roles,
    /// The position of the latest fact that shaped it.
    latest: usize,
}

/// Following so many links costs less than finding the redundant ones.
const FEW_LINKS: usize = 4;

/// Stands for the edge to the predecessor among the links.
const PREDECESSOR: Concept = Concept::THING;

/// ```text
/// M ⊑ ∃R₁.N₁    M ⊑ ∃R₂.N₂    Rᵢ ⊑* s    M ⊑ ≤1 s
/// ───────────────────────────────────────────────
///            M ⊑ ∃(R₁ ⊓ R₂).(N₁ ⊓ N₂)
/// ```
///
/// With `back`, the roles of an edge to a predecessor, that edge is bundled too and comes first.
fn bundles(saturation: &Saturation, facts: &[Concept], back: &[Role]) -> Vec<Bundle> {
    let index = &*saturation.index;
    let mut members: Vec<(Concept, Role, usize)> = back.iter().map(|&role| (PREDECESSOR, role, 0)).collect();
    let mut limited: SmallVec<[(Role, usize); 4]> = SmallVec::new();
    for (position, &fact) in facts.iter().enumerate() {
        if !index.has(fact, flag::LINK | flag::ON_DEMAND | flag::AT_MOST_ONE) {
            continue;
        }
        if let Some(link) = index.link(fact) {
            members.push((fact, link.role, position));
        } else if let Some(&Root::Gain(link, role)) = saturation.roots.get(fact) {
            members.push((link, role, position));
        }
        limited.extend(index.at_most_one.get(fact.0).iter().map(|&role| (role, position)));
    }
    members.sort_unstable();

    let mut sets = UnionFind::<usize>::new(members.len());
    let mut counted: Vec<(Role, usize)> = Vec::new();
    for at in 0..members.len() {
        if at > 0 && members[at - 1].0 == members[at].0 {
            sets.union(at - 1, at);
        }
        for &role in index.roles.counted_supers(members[at].1) {
            let limit = limited.iter().find(|&&(limited, _)| limited == role);
            if limit.is_some() || index.roles.is_functional(role) {
                counted.push((role, at));
                members[at].2 = members[at].2.max(limit.map_or(0, |&(_, position)| position));
            }
        }
    }
    counted.sort_unstable();
    for pair in counted.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        sets.union(pair[0].1, pair[1].1);
    }

    let (mut bundles, mut numbers) = (Vec::<Bundle>::new(), vec![None; members.len()]);
    for (at, &(link, role, position)) in members.iter().enumerate() {
        let number = *numbers[sets.find_mut(at)].get_or_insert_with(|| {
            bundles.push(Bundle::default());
            bundles.len() - 1
        });
        let bundle = &mut bundles[number];
        if bundle.links.last() != Some(&link) {
            bundle.links.push(link);
        }
        if !bundle.roles.iter().any(|&known| index.roles.is_below(known, role)) {
            bundle.roles.retain(|&mut known| !index.roles.is_below(role, known));
            bundle.roles.push(role);
        }
        bundle.latest = bundle.latest.max(position);
    }
    bundles
}

/// ```text
/// M ⊑ ∃R.N    M ⊑ A    R⁻ ⊑* s
/// ──────────────────────────── if ∃s.A is negative
///      M ⊑ ∃R.(N ⊓ ∃s.A)
/// ```
///
/// An individual reads its neighbours' facts through its own links, so an edge to one gives nothing.
fn successor(saturation: &Saturation, facts: &[Concept], bundle: Bundle, asks: bool, offers: &mut Offers) -> Successor {
    let Bundle { links, mut roles, .. } = bundle;
    roles.sort_unstable();
    let members = || links.iter().filter_map(|&link| saturation.index.link(link));
    let (link, fillers) = (links[0], members().map(|link| link.filler).collect());
    if let Some(assertion) = members().find(|link| link.asserted) {
        return Successor { link, roles, target: assertion.filler };
    }
    let gifts = &offers.along(&saturation.index, facts, &roles).gifts;
    // An element that asks may be given more, so it must hear even those that it has nothing for.
    let is_worthwhile = asks || (!gifts.is_empty() && saturation.has_many_contexts());
    if is_worthwhile && let Some(asks) = saturation.index.asks().filter(|asks| asks.has_gifts(&roles)) {
        let target = saturation.asker(&roles, fillers);
        return Successor { link, target: saturation.grant(asks, target, gifts), roles };
    }
    let mut gifts = gifts.clone();
    gifts.sort_unstable();
    Successor { link, target: saturation.target(&roles, fillers, gifts.into()), roles }
}

/// The edges that leave an element with these final facts.
pub(crate) fn successors(saturation: &Saturation, facts: &[Concept]) -> Vec<Successor> {
    let index = &*saturation.index;
    if !index.horn {
        return facts
            .iter()
            .filter(|&&fact| index.has(fact, flag::LINK))
            .filter_map(|&link| saturation.successor(link))
            .collect();
    }
    let mut offers = Offers::default();
    bundles(saturation, facts, &[])
        .into_iter()
        .map(|bundle| successor(saturation, facts, bundle, false, &mut offers))
        .collect()
}

/// The same without those that the successor of another serves.
pub(crate) fn needed_successors(saturation: &Saturation, facts: &[Concept]) -> Vec<Successor> {
    let (index, mut scratch) = (&*saturation.index, Bits::default());
    if index.horn {
        let bundles = needed(saturation, bundles(saturation, facts, &[]), &mut scratch);
        let mut offers = Offers::default();
        return bundles.into_iter().map(|bundle| successor(saturation, facts, bundle, false, &mut offers)).collect();
    }
    // The latest are usually the strongest.
    let (ids, links): (Vec<Concept>, Vec<Link>) =
        facts.iter().rev().filter_map(|&fact| Some((fact, *index.link(fact)?))).unzip();
    let redundant = if links.len() > FEW_LINKS { find_redundant(saturation, &links, &mut scratch) } else { Vec::new() };
    let needed = ids.into_iter().enumerate().filter(|&(at, _)| redundant.get(at) != Some(&true));
    needed.filter_map(|(_, link)| saturation.successor(link)).collect()
}

/// Without those that the successor of another serves.
fn needed(saturation: &Saturation, bundles: Vec<Bundle>, scratch: &mut Bits) -> Vec<Bundle> {
    let lone_link = |bundle: &Bundle| match (&*bundle.links, &*bundle.roles) {
        (&[link], &[role]) => {
            saturation.index.link(link).filter(|link| !link.asserted).map(|&link| Link { role, ..link })
        }
        _ => None,
    };
    if bundles.len() < 2 {
        return bundles;
    }
    let (mut lone, mut needed): (Vec<Bundle>, Vec<Bundle>) =
        bundles.into_iter().partition(|bundle| lone_link(bundle).is_some());
    // The latest are usually the strongest.
    lone.sort_unstable_by_key(|bundle| Reverse(bundle.latest));
    let redundant = find_redundant(saturation, &lone.iter().filter_map(lone_link).collect::<Vec<_>>(), scratch);
    needed.extend(lone.into_iter().zip(redundant).filter(|(_, redundant)| !redundant).map(|(bundle, _)| bundle));
    needed
}

impl Worker<'_> {
    /// Makes a successor for each bundle that a new fact has changed.
    pub(super) fn branch(&mut self) {
        let index = self.index;
        self.qualify_incoming_edges();
        let seen = std::mem::replace(&mut self.progress.branched, self.facts.len());
        let saturation = self.saturation;
        let asks = saturation.entered_by(self.root).and_then(|_| index.asks());
        if let Some(asks) = asks {
            self.find_wants(asks);
        }
        let (facts, offers) = (&self.facts, &mut self.offers);
        let mut changed = bundles(saturation, &self.facts, &[]);
        changed.retain(|bundle| {
            bundle.latest >= seen || {
                let gives =
                    |&role: &Role| facts[seen..].iter().any(|fact| index.gifts_along(role).givers.contains(fact.0));
                bundle.roles.iter().any(gives) && offers.along(index, facts, &bundle.roles).needed > seen
            }
        });
        let is_outdated = |id: Concept| match saturation.roots.get(id) {
            Some(Root::Successor(edge)) => changed.iter().any(|bundle| bundle.links.contains(&edge.link)),
            _ => false,
        };
        self.asking.retain(|&(id, _)| !is_outdated(id));
        let is_replaced =
            |source: &mut Source| matches!(source.relation, Relation::Asker(_)) && is_outdated(source.context);
        let replaced: Vec<Source> = self.progress.sources.extract_if(.., is_replaced).collect();

        let needed = needed(saturation, changed, &mut offers.scratch);
        let edges: Vec<Successor> =
            needed.into_iter().map(|bundle| successor(saturation, facts, bundle, asks.is_some(), offers)).collect();
        for edge in edges {
            let is_same = |source: &&Source| {
                source.relation == Relation::Asker(edge.target)
                    && saturation.successor(source.context).as_ref() == Some(&edge)
            };
            if let Some(&source) = replaced.iter().find(is_same) {
                self.read(Source { asked: 0, ..source }, false);
            } else if saturation.entered_by(edge.target).is_some() {
                self.follow(edge);
            } else if saturation.successor(edge.link).as_ref() != Some(&edge) {
                self.todo.push(saturation.roots.intern(Root::Successor(edge)));
            }
        }
    }

    fn gain(&mut self, link: Concept, role: Role) {
        self.note(self.saturation.roots.intern(Root::Gain(link, role)));
    }

    /// ```text
    /// M ⊑ ∃R.N    M ⊑ A    R⁻ ⊑* s
    /// ──────────────────────────── if ≤1 s.A occurs, and s' is its role
    ///      M ⊑ ∃(R ⊓ s'⁻).N
    /// ```
    fn qualify_incoming_edges(&mut self) {
        let index = self.index;
        if index.qualifiers.is_empty() {
            return;
        }
        let qualifiers: Vec<(Role, Role)> =
            self.facts.iter().flat_map(|fact| index.qualifiers.get(fact.0)).copied().collect();
        for bundle in bundles(self.saturation, &self.facts, &[]) {
            for &(role, qualified) in &qualifiers {
                if bundle.roles.iter().any(|own| index.roles.is_below(own.inverse(), role)) {
                    self.gain(bundle.links[0], qualified.inverse());
                }
            }
        }
    }

    /// In the context of an edge `∃R.N`:
    ///
    /// ```text
    /// N ⊑ A    R ⊑* s                          N ⊑ ∃R₂.N₂    R⁻ ⊑* s    R₂ ⊑* s    N ⊑ ≤1 s
    /// ─────────────── if ≤1 s.A occurs         ────────────────────────────────────────────
    /// ⊑ ∃(R ⊓ s').N                                      ⊑ N₂      ⊑ ∃(R ⊓ R₂⁻).N
    /// ```
    pub(super) fn learn_from_successor(&mut self, target: Concept, gained: &[Concept]) {
        let index = self.index;
        let Some(Successor { link, roles, .. }) = self.edge.clone().filter(|_| !is_clash(gained)) else { return };
        let has = |role| roles.iter().any(|&own| index.roles.is_below(own, role));
        for &fact in gained.iter().filter(|&&fact| index.qualifiers.has(fact.0)) {
            for &(_, qualified) in index.qualifiers.get(fact.0).iter().filter(|&&(role, _)| has(role)) {
                self.gain(link, qualified);
            }
        }

        let back: Roles = roles.iter().map(|role| role.inverse()).collect();
        if back.iter().all(|&role| index.roles.counted_supers(role).is_empty())
            || !gained.iter().any(|&fact| index.has(fact, flag::LINK | flag::ON_DEMAND | flag::AT_MOST_ONE))
        {
            return;
        }
        let merged = bundles(self.saturation, &self.saturation.snapshot(target), &back).swap_remove(0);
        self.todo.extend(merged.links.iter().filter_map(|&link| index.link(link)).map(|link| link.filler));
        merged.roles.iter().filter(|role| !has(role.inverse())).for_each(|role| self.gain(link, role.inverse()));
    }
}
