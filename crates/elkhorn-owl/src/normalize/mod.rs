//! The one translation from OWL to the normal form.

mod axioms;
mod data;
mod expressions;
mod literals;
mod markup;

use std::sync::atomic::AtomicU8;

use elkhorn_model::{
    Axiom, Condition, Kind, Logic, Normal, NormalForm, Op, Origin, Polarity, Role, Shortfall, Slots, Term, Terms,
};
use foldhash::HashMap;
use parking_lot::Mutex;
use rayon::prelude::*;

pub use axioms::ring;
pub use data::Datatypes;

const BATCH: usize = 4096;

/// A class expression to define besides those of the axioms, for the sides that a question needs.
pub type Probe = (Term, Polarity);

/// Numbers the object properties.
#[derive(Default)]
struct Properties(Mutex<(Vec<Term>, HashMap<Term, Role>)>);

impl Properties {
    fn role(&self, property: Term) -> Role {
        let (terms, roles) = &mut *self.0.lock();
        *roles.entry(property).or_insert_with(|| {
            terms.push(property);
            Role::of_property(terms.len() - 1)
        })
    }

    fn term(&self, role: Role) -> Term {
        self.0.lock().0[role.property()]
    }
}

/// Translates one batch.
struct Translator<'s, 't> {
    terms: &'t Terms,
    logic: Logic,
    datatypes: &'s Datatypes<'t>,
    properties: &'s Properties,
    /// What has been done for each term, by any translator.
    marks: &'s Slots<AtomicU8>,
    recent_roles: HashMap<Term, Role>,
    origin: Origin,
    /// The number of shortfalls and conditions so far.
    remarks: usize,
    axioms: Vec<(Normal<'t>, Origin)>,
    batch: NormalForm<'t>,
}

impl<'t> Translator<'_, 't> {
    fn emit(&mut self, axiom: Normal<'t>) {
        self.axioms.push((axiom, self.origin));
    }

    fn fall_short(&mut self, shortfall: Shortfall) {
        self.remarks += 1;
        self.batch.shortfalls.push((self.origin, shortfall));
    }

    fn require(&mut self, condition: Condition) {
        self.remarks += 1;
        self.batch.conditions.push((self.origin, condition));
    }
}

/// The value of a literal, if we can tell it.
pub fn value_of(terms: &Terms, literal: Term) -> Option<elkhorn_model::Value> {
    Datatypes::new(terms, &[]).evaluate(literal).range.value().cloned()
}

enum Work<'a> {
    Axioms(&'a [Axiom]),
    Probes(&'a [Probe]),
}

/// Origins count through all of `parts`, and then through `probes`.
pub fn normalize<'t>(terms: &'t Terms, parts: &[&[Axiom]], probes: &[Probe], logic: Logic) -> NormalForm<'t> {
    // What the search by cases adds is not part of the normal form.
    let logic = if logic == Logic::Dl { Logic::Horn } else { logic };
    let all = parts.par_iter().flat_map(|part| part.par_iter().with_min_len(BATCH));
    let datatypes = Datatypes::new(terms, &all.filter(|axiom| axiom.op == Op::DatatypeDefinition).collect::<Vec<_>>());
    let (properties, marks) = (Properties::default(), Slots::default());
    let translator = |origin| Translator {
        terms,
        logic,
        datatypes: &datatypes,
        properties: &properties,
        marks: &marks,
        recent_roles: HashMap::default(),
        origin,
        remarks: 0,
        axioms: Vec::new(),
        batch: NormalForm::default(),
    };
    let mut built_in = translator(Origin::default());
    built_in.register(Term::THING, Kind::Class);
    built_in.register_all(&[Term::NOTHING, Term::TOP_OBJECT_PROPERTY, Term::BOTTOM_OBJECT_PROPERTY]);
    built_in.register_all(&[Term::TOP_DATA_PROPERTY, Term::BOTTOM_DATA_PROPERTY]);

    let (mut work, mut next) = (Vec::new(), Origin::default());
    for chunk in parts.iter().flat_map(|part| part.chunks(BATCH)) {
        work.push((next, Work::Axioms(chunk)));
        next = next.after(chunk.len());
    }
    for chunk in probes.chunks(BATCH) {
        work.push((next, Work::Probes(chunk)));
        next = next.after(chunk.len());
    }
    let translate = |(origin, work): (Origin, Work)| {
        let mut translator = translator(origin);
        match work {
            Work::Axioms(axioms) => {
                for axiom in axioms {
                    translator.axiom(axiom);
                    translator.origin = translator.origin.after(1);
                }
            }
            Work::Probes(probes) => {
                for &(class, polarity) in probes {
                    translator.class(class, polarity);
                    translator.origin = translator.origin.after(1);
                }
            }
        }
        translator.axioms.shrink_to_fit();
        (translator.axioms, translator.batch)
    };
    let batches: Vec<_> = work.into_par_iter().with_max_len(1).map(translate).collect();

    let mut form = built_in.batch;
    for (axioms, batch) in batches {
        form.batches.push(axioms);
        form.classes.extend(batch.classes);
        form.named_individuals.extend(batch.named_individuals);
        form.anonymous_individuals.extend(batch.anonymous_individuals);
        form.data_properties.extend(batch.data_properties);
        form.conditions.extend(batch.conditions);
        form.shortfalls.extend(batch.shortfalls);
    }
    NormalForm { logic, concept_bound: terms.bound(), object_properties: properties.0.into_inner().0, ..form }
}
