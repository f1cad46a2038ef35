//! Data restrictions, as clauses over an atom for each property and sample.

use elkhorn_model::Term;

use super::shape::Signed;
use super::translate::{MOST_COPIES, Translator};
use super::{Atom, Meaning};

impl Translator<'_> {
    fn value(&mut self, property: Term, sample: u32) -> Atom {
        if let Some(&atom) = self.value_atoms.get(&(property, sample)) {
            return atom;
        }
        let atom = self.fresh(Meaning::Value(property, sample));
        self.value_atoms.insert((property, sample), atom);
        atom
    }

    /// The atoms of the samples that are surely in a range, and whether those stand for all its values.
    fn values_in(&mut self, property: Term, range: Signed) -> (Vec<Atom>, bool) {
        if let Some(sample) = self.samples.of_literal(range.term).filter(|_| range.is_plain) {
            return (vec![self.value(property, sample)], true);
        }
        self.room = self.room.saturating_sub(self.samples.values.len());
        let members = if self.room > 0 { self.samples.members(range.term) } else { Vec::new() };
        // The last samples are no literal's, and so set off the fewest rules.
        let inside = (0..members.len() as u32).rev().filter(|&sample| members[sample as usize] == Some(range.is_plain));
        (inside.map(|sample| self.value(property, sample)).collect(), self.samples.is_exact && !members.contains(&None))
    }

    /// An atom that holds where the property has so many values in the range.
    pub fn having_values(&mut self, least: u64, property: Term, range: Signed) -> Atom {
        let ((values, _), atom) = (self.values_in(property, range), self.fresh(Meaning::Trigger));
        let causes = match least {
            1 => values,
            _ if least > MOST_COPIES => Vec::new(),
            _ => self.counters(&values, least as usize).into_iter().skip(least as usize - 1).collect(),
        };
        causes.into_iter().for_each(|cause| self.emit(&[cause], &[atom]));
        atom
    }

    /// An atom that gives the property so many values in the range.
    pub fn with_values(&mut self, least: u64, property: Term, range: Signed) -> Atom {
        let ((values, is_exact), atom) = (self.values_in(property, range), self.fresh(Meaning::Name));
        let escape = if is_exact { &[][..] } else { &[Atom::DOUBT] };
        if least <= values.len() as u64 {
            self.room = self.room.saturating_sub((least as usize - 1) * values.len());
        }
        if least == 1 || least > values.len() as u64 || self.room == 0 {
            self.emit(&[atom], &[if least == 1 { &values[..] } else { &[] }, escape].concat());
            return atom;
        }
        // `wanted[k]` asks for k + 1 more values among the samples from here on, and either takes this one or passes.
        let mut wanted: Vec<Atom> = (0..least).map(|_| self.fresh(Meaning::Name)).collect();
        self.emit(&[atom], &[&wanted[wanted.len() - 1..], escape].concat());
        for (at, &value) in values.iter().enumerate() {
            let left = values.len() - at - 1;
            let next: Vec<Atom> =
                (0..wanted.len()).map(|k| if k < left { self.fresh(Meaning::Name) } else { Atom::NOTHING }).collect();
            for (k, &wish) in wanted.iter().enumerate() {
                let taking = self.fresh(Meaning::Name);
                self.emit(&[wish], &[taking, next[k]]);
                self.emit(&[taking], &[value]);
                self.emit(&[taking], &[k.checked_sub(1).map_or(Atom::THING, |fewer| next[fewer])]);
            }
            wanted = next;
        }
        atom
    }

    fn all_samples(&self) -> std::ops::Range<u32> {
        if self.room > 0 { 0..self.samples.values.len() as u32 } else { 0..0 }
    }

    pub fn sub_data_property(&mut self, sub: Term, sup: Term) {
        for sample in self.all_samples().filter(|_| sup != Term::TOP_DATA_PROPERTY) {
            let (own, inherited) = (self.value(sub, sample), self.value(sup, sample));
            self.emit(&[own], &[inherited]);
        }
    }

    pub fn disjoint_data_properties(&mut self, properties: &[Term]) {
        for sample in self.all_samples() {
            let atoms: Vec<Atom> = properties.iter().map(|&property| self.value(property, sample)).collect();
            self.at_most_one(&atoms);
        }
    }
}
