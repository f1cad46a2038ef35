//! The contexts that no rule reads in full.

use elkhorn_model::{Role, Term};
use rayon::prelude::*;

use super::RoleBox;
use super::aliases::Aliases;
use super::compile::Rules;
use crate::atomics::Marks;
use crate::bits::Bits;

#[derive(Default)]
pub struct Readers {
    /// The classes that no other context reads.
    pub leaves: Bits,
    /// The fillers that no union has. Of those that are expressions, EL reads only what has a propagation.
    pub fillers: Bits,
}

impl Readers {
    pub fn new(bound: usize, rules: &[Rules], roles: &RoleBox, aliases: &Aliases, classes: &Bits) -> Readers {
        let [read, fillers, disjuncts] = [(); 3].map(|()| Marks::new(bound));
        rules.par_iter().for_each(|rules| {
            for (_, subsumer) in rules.told.iter().chain(&rules.parts).chain(&rules.disjuncts) {
                if classes.contains(subsumer.0) {
                    read.insert(subsumer.0);
                }
            }
            rules.links.iter().for_each(|(_, link)| fillers.insert(link.filler.0));
            rules.disjuncts.iter().for_each(|(_, disjunct)| disjuncts.insert(disjunct.0));
        });
        let ranges = (0..roles.count() as u32).flat_map(|role| roles.ranges(Role(role)));
        ranges.chain(&[Term::THING, Term::NOTHING]).for_each(|&class| read.insert(aliases.of(class).0));
        Readers {
            leaves: Bits::of(bound, |id| classes.contains(id) & !read.contains(id) & !fillers.contains(id)),
            fillers: Bits::of(bound, |id| fillers.contains(id) & !disjuncts.contains(id)),
        }
    }
}
