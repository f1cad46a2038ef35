//! The normal form of a postcoordinated expression and of its nested values, from those of the concepts above them.

use std::cell::RefCell;

use elkhorn_kb::{Answer, Asker, Error, Location, Position, Result};
use elkhorn_model::{Term, reach};
use smallvec::SmallVec;

use crate::attributes::Attribute;
use crate::groups::{Filler, Group, Member, Reader};
use crate::normal_form::{NormalForms, offer};

/// A satisfiable expression.
pub(crate) struct Placed {
    pub class: Term,
    pub place: Location,
    pub groups: Vec<Group>,
}

/// The nested values of one expression, each after those inside it.
pub(crate) struct Values<'a> {
    pub asker: &'a Asker<'a>,
    pub forms: &'a NormalForms,
    pub nested: Vec<Placed>,
    /// Why a question of `covers` got no answer.
    stopped: RefCell<Option<Error>>,
}

impl<'a> Values<'a> {
    pub fn new(asker: &'a Asker<'a>, forms: &'a NormalForms) -> Values<'a> {
        Values { asker, forms, nested: Vec::new(), stopped: RefCell::default() }
    }

    /// `own` are the groups that the expression states.
    pub fn normal_form(&self, class: Term, place: Location, mut own: Vec<Group>) -> Result<Placed> {
        let NormalForms { terms, taxonomy, attributes, .. } = self.forms;
        let reader = Reader { terms, taxonomy, attributes };
        for group in &mut own {
            group.members.sort_unstable_by(|a, b| reader.compare_members(a, b));
        }
        own.sort_unstable_by(|a, b| reader.compare_groups(a, b));
        for group in &mut own {
            for member in std::mem::take(&mut group.members) {
                offer(&mut group.members, member, |a, b| self.covers(a, b));
            }
        }
        let parents = taxonomy.hierarchy.order.most_specific(&place.above);
        let mut kept = SmallVec::<[&Group; 16]>::new();
        for group in own.iter().chain(parents.into_iter().flat_map(|parent| self.forms.groups(parent))) {
            offer(&mut kept, group, |narrow, broad| {
                broad.members.iter().all(|&broad| narrow.members.iter().any(|&narrow| self.covers(narrow, broad)))
            });
        }
        let groups = kept.into_iter().cloned().collect();
        self.stopped.take().map_or(Ok(Placed { class, place, groups }), Err)
    }

    /// The two rules of the module `covering`, for nested values too.
    fn covers(&self, narrow: Member, broad: Member) -> bool {
        let attributes = &self.forms.attributes;
        if !matches!((narrow.filler, broad.filler), (Filler::Nested(_), _) | (_, Filler::Nested(_))) {
            return self.forms.covering().covers(narrow, broad);
        }
        let reaches = |step| {
            reach([narrow.filler], |value| self.steps(step, value))
                .into_iter()
                .any(|value| self.is_below(value, broad.filler))
        };
        let mut chains = attributes.chains(broad.attribute).iter();
        (attributes.is_below(narrow.attribute, broad.attribute) && self.is_below(narrow.filler, broad.filler))
            || chains.any(|chain| attributes.is_below(narrow.attribute, chain.first) && reaches(chain.step))
    }

    fn steps(&self, step: Attribute, from: Filler) -> Vec<Filler> {
        match from {
            Filler::Concept(class) => {
                self.forms.covering().values(step, class).iter().copied().map(Filler::Concept).collect()
            }
            Filler::Nested(number) => {
                let members = self.nested[number as usize].groups.iter().flat_map(|group| &group.members);
                members.filter(|member| member.attribute == step).map(|member| member.filler).collect()
            }
            Filler::Literal(_) => Vec::new(),
        }
    }

    fn is_below(&self, sub: Filler, sup: Filler) -> bool {
        let hierarchy = &self.forms.taxonomy.hierarchy;
        let class = |value| match value {
            Filler::Concept(position) => Some(hierarchy.entity(position)),
            Filler::Nested(number) => Some(self.nested[number as usize].class),
            Filler::Literal(_) => None,
        };
        let is_above = |number: u32, class: Position| {
            self.nested[number as usize].place.above.binary_search(&hierarchy.order.node(class)).is_ok()
        };
        match (sub, sup, class(sub).zip(class(sup))) {
            (Filler::Nested(number), Filler::Concept(sup), _) => is_above(number, sup),
            (_, _, Some((sub, sup))) => match self.asker.is_subsumed(sub, sup) {
                Ok(answer) => answer == Answer::Yes,
                Err(error) => {
                    self.stopped.replace(Some(error));
                    false
                }
            },
            (_, _, None) => false,
        }
    }
}
