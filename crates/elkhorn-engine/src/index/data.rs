//! Data properties: which data existentials follow from which.

use elkhorn_model::{DataRange, Normal, NormalForm, Origin, Term, Value, ValueSpace, reach};
use foldhash::{HashMap, HashSet};

use super::aliases::Aliases;
use super::intervals::Intervals;
use crate::concept::Concept;

/// One value of an element: the properties that lead to it, with their super-properties, and what it may be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataSuccessor {
    pub properties: Vec<Term>,
    pub range: DataRange,
}

#[derive(Default)]
pub struct DataIndex {
    functional: HashSet<Term>,
    /// What is known of any value of each property.
    any_value: HashMap<Term, DataSuccessor>,
    /// The positive existentials, each cut by its property's ranges.
    successors: HashMap<Concept, DataSuccessor>,
    /// The negative existentials, by property and, where they have just one, by value.
    goals: HashMap<(Term, Option<Value>), Intervals>,
    /// Whether two existentials over one value can say more together than apart.
    opaque: bool,
    pub ignores_clashes: bool,
}

impl DataIndex {
    pub fn new(form: &NormalForm, axioms: &[&(Normal, Origin)], aliases: &Aliases) -> DataIndex {
        let mut index = DataIndex::default();
        let mut told = HashMap::<Term, Vec<Term>>::default();
        let mut ranges = HashMap::from_iter([(Term::BOTTOM_DATA_PROPERTY, DataRange::from(ValueSpace::Empty))]);
        for (axiom, _) in axioms {
            match axiom {
                Normal::SubDataProperty(sub, sup) => told.entry(*sub).or_default().push(*sup),
                Normal::FunctionalData(property) => _ = index.functional.insert(*property),
                Normal::DataPropertyRange(property, range) => {
                    let known = ranges.entry(*property).or_default();
                    *known = known.intersection(range);
                }
                _ => {}
            }
        }
        let any_value = |&property: &Term| {
            let properties =
                reach([property, Term::TOP_DATA_PROPERTY], |sub| told.get(&sub).into_iter().flatten().copied());
            let range =
                properties.iter().filter_map(|p| ranges.get(p)).fold(DataRange::default(), |a, b| a.intersection(b));
            (property, DataSuccessor { properties, range })
        };
        index.any_value = form.data_properties.iter().map(any_value).collect();

        let mut goals = HashMap::<_, Vec<_>>::default();
        for (axiom, _) in axioms {
            let Normal::DataExistential(concept, polarity, property, range) = axiom else { continue };
            let concept = aliases.of(*concept);
            if polarity.positive() {
                let successor = index.value_in(*property, range).expect("the property is in the signature");
                index.opaque |= successor.range.is_opaque();
                index.successors.insert(concept, successor);
            }
            if polarity.negative() {
                goals.entry((*property, range.value().cloned())).or_default().push((concept, (**range).clone()));
            }
        }
        index.goals = goals.into_iter().map(|(key, ranges)| (key, Intervals::new(ranges))).collect();
        index
    }

    /// A value of `property` in `range`. `None` if the ontology lacks the property.
    pub fn value_in(&self, property: Term, range: &DataRange) -> Option<DataSuccessor> {
        let any = self.any_value.get(&property)?;
        Some(DataSuccessor { properties: any.properties.clone(), range: any.range.intersection(range) })
    }

    /// Whether a value of `property` never tells more about another value of the same element.
    pub fn keeps_values_apart(&self, property: Term) -> bool {
        let is_plain = |any: &DataSuccessor| !any.range.is_opaque();
        !self.opaque && self.functional.is_empty() && self.any_value.get(&property).is_some_and(is_plain)
    }

    pub fn successor(&self, concept: Concept) -> Option<&DataSuccessor> {
        self.successors.get(&concept)
    }

    /// The positive existentials that are under `∃property.range`.
    pub fn within(&self, property: Term, range: &DataRange) -> impl Iterator<Item = Concept> {
        let is_within =
            move |value: &DataSuccessor| value.properties.contains(&property) && value.range.is_within(range);
        self.successors.iter().filter(move |(_, value)| is_within(value)).map(|(&concept, _)| concept)
    }

    /// The positive existentials that may have to be merged with others of the same element.
    pub fn mergeable(&self) -> impl Iterator<Item = Concept> {
        let merges =
            |successor: &DataSuccessor| self.opaque || successor.properties.iter().any(|p| self.functional.contains(p));
        self.successors.iter().filter(move |(_, successor)| merges(successor)).map(|(&concept, _)| concept)
    }

    /// ```text
    /// C ⊑ ∃p.d    p ⊑* q    d ⊆ e                          C ⊑ ∃p.∅
    /// ─────────────────────────── if ∃q.e is negative      ────────
    ///          C ⊑ ∃q.e                                     C ⊑ ⊥
    /// ```
    pub fn subsumers(&self, successor: &DataSuccessor, mut derive: impl FnMut(Concept)) {
        if successor.range.is_empty() {
            return derive(if self.ignores_clashes { Concept::THING } else { Concept::NOTHING });
        }
        for &property in &successor.properties {
            for value in [None].into_iter().chain(successor.range.value().cloned().map(Some)) {
                if let Some(goals) = self.goals.get(&(property, value)) {
                    goals.for_each_around(&successor.range, &mut derive);
                }
            }
        }
    }

    /// The values of an element with these facts.
    ///
    /// ```text
    /// C ⊑ ∃p₁.d₁    C ⊑ ∃p₂.d₂    pᵢ ⊑* f, f functional, or d₁ and d₂ are the same single value
    /// ─────────────────────────────────────────────────────────────────────────────────────────
    ///                              C ⊑ ∃(p₁ ⊓ p₂).(d₁ ∩ d₂)
    /// ```
    pub fn merged_successors(&self, facts: impl Iterator<Item = Concept>) -> Vec<DataSuccessor> {
        let same = |a: &DataSuccessor, b: &DataSuccessor| {
            a.properties.iter().any(|p| self.functional.contains(p) && b.properties.contains(p))
                || a.range.value().is_some_and(|value| b.range.value() == Some(value))
                || a.range.opaque_values.iter().any(|value| b.range.opaque_values.contains(value))
        };
        let mut merged: Vec<DataSuccessor> = Vec::new();
        for successor in facts.filter_map(|fact| self.successor(fact)) {
            let mut successor = successor.clone();
            while let Some(at) = merged.iter().position(|other| same(&successor, other)) {
                let other = merged.swap_remove(at);
                successor.range = successor.range.intersection(&other.range);
                successor.properties.extend(other.properties);
                successor.properties.sort_unstable();
                successor.properties.dedup();
            }
            merged.push(successor);
        }
        merged
    }
}
