//! The contexts that no rule reads in full.

use elkhorn_model::{Role, Term};

use super::aliases::Aliases;
use super::compile::Rules;
use super::roles::RoleBox;
use crate::bits::Bits;

#[derive(Default)]
pub struct Readers {
    /// The classes that no other context reads.
    pub leaves: Bits,
    /// The fillers that no union has. Of those that are expressions, EL reads only what has a propagation.
    pub fillers: Bits,
}

impl Readers {
    pub fn new(rules: &[Rules], roles: &RoleBox, aliases: &Aliases, classes: &Bits) -> Readers {
        let (mut leaves, mut fillers) = (classes.clone(), Bits::default());
        for rules in rules {
            for subsumers in [&rules.told, &rules.parts, &rules.disjuncts] {
                subsumers.iter().for_each(|(_, subsumer)| leaves.remove(subsumer.0));
            }
            for (_, link) in &rules.links {
                leaves.remove(link.filler.0);
                fillers.insert(link.filler.0);
            }
        }
        rules.iter().flat_map(|rules| &rules.disjuncts).for_each(|(_, disjunct)| fillers.remove(disjunct.0));
        let ranges = (0..roles.count() as u32).flat_map(|role| roles.ranges(Role(role)));
        ranges.chain(&[Term::THING, Term::NOTHING]).for_each(|&class| leaves.remove(aliases.of(class).0));
        Readers { leaves, fillers }
    }
}
