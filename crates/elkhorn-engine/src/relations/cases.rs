//! What a union gives: the classes that a walk finds from every one of its members.

use foldhash::HashMap;

use super::findings::{Case, Findings};
use super::scratch::Scratch;
use crate::taxonomy::{Position, Taxonomy};

/// The most specific classes of each case that has any.
#[derive(Default)]
pub(super) struct Cases(HashMap<Case, Vec<Position>>);

impl Cases {
    /// For `needed`, and all cases that their members lead to. `walk` gives what each member of a case finds.
    pub fn new(order: &Taxonomy, mut needed: Vec<Case>, walk: impl Fn(Case, &mut Scratch) -> Vec<Findings>) -> Cases {
        let (mut scratch, mut of_members) = (Scratch::default(), HashMap::<Case, Vec<Findings>>::default());
        while let Some(case) = needed.pop() {
            of_members.entry(case).or_insert_with(|| {
                let members = walk(case, &mut scratch);
                needed.extend(members.iter().flat_map(|member| &member.cases));
                members
            });
        }
        // A member may lead to other unions, so this repeats until nothing is new.
        let (mut cases, mut has_grown) = (Cases::default(), true);
        while std::mem::take(&mut has_grown) {
            for (&case, members) in &of_members {
                let common = cases.common_classes(order, members, &mut scratch);
                if common != cases.get(case) {
                    cases.0.insert(case, common);
                    has_grown = true;
                }
            }
        }
        cases
    }

    pub fn get(&self, case: Case) -> &[Position] {
        self.0.get(&case).map_or(&[], Vec::as_slice)
    }

    /// The most specific ones, sorted.
    fn common_classes(&self, order: &Taxonomy, members: &[Findings], scratch: &mut Scratch) -> Vec<Position> {
        let mut common: Option<Vec<Position>> = None;
        for Findings { classes, cases } in members {
            let lowest: Vec<Position> = cases.iter().flat_map(|&case| self.get(case)).chain(classes).copied().collect();
            let mut all = scratch.with_ancestors(order, &lowest);
            all.retain(|class| common.as_ref().is_none_or(|common| common.binary_search(class).is_ok()));
            if all.is_empty() {
                return Vec::new();
            }
            common = Some(all);
        }
        scratch.most_specific(order, &common.unwrap_or_default())
    }
}
