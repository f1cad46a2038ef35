//! One of ROBOT's steps.

use std::path::Path;

use elkhorn_reasoner::release::{
    Annotate, DeclareSubsets, Equivalences, Keep, Materialize, Reason, Reduce, Relax, Select,
};
use elkhorn_reasoner::{Format, Ontology, Reasoner, Reported};

use crate::arguments::Command;
use crate::exit::Failure;
use crate::session::Session;

/// A step, with its options as the library takes them.
pub enum Planned<'c> {
    Reason { options: Reason, dump: Option<&'c Path> },
    Relax(Relax),
    Reduce(Reduce),
    Materialize { options: Materialize, discards: bool },
    Merge,
    Annotate(Annotate),
    Remove(Select),
    Filter(Select),
    Repair,
    DeclareSubsets(DeclareSubsets),
    Nothing,
}

impl<'c> Planned<'c> {
    pub fn new(session: &mut Session, command: &'c Command) -> Result<Planned<'c>, Failure> {
        Ok(match command {
            Command::Reason(step) => {
                Planned::Reason { options: step.options()?, dump: step.dump_unsatisfiable.as_deref() }
            }
            Command::Relax(step) => Planned::Relax(step.options()),
            Command::Reduce(step) => Planned::Reduce(step.options()),
            Command::Materialize(step) => {
                if step.create_new_ontology {
                    session.warn("as in ROBOT, materialize --create-new-ontology true leaves the ontology as it is");
                }
                let terms = step.terms.read(|path| session.read_text(path))?.unwrap_or_default();
                Planned::Materialize {
                    options: step.options(terms, session.global.as_robot),
                    discards: step.create_new_ontology,
                }
            }
            Command::Merge(_) => Planned::Merge,
            Command::Annotate(step) => Planned::Annotate(step.options()?),
            Command::Remove(step) | Command::Filter(step) => {
                let is_filter = matches!(command, Command::Filter(_));
                let (options, unknown) = step.options(step.terms.read(|path| session.read_text(path))?, is_filter)?;
                if let Some(first) = unknown.first() {
                    session.warn(format!(
                        "terms that are no IRI and have no known prefix: {}, such as {first:?}",
                        unknown.len()
                    ));
                }
                if is_filter { Planned::Filter(options) } else { Planned::Remove(options) }
            }
            Command::Repair(_) => Planned::Repair,
            Command::OdkNormalize(step) => Planned::DeclareSubsets(step.options()?),
            _ => Planned::Nothing,
        })
    }

    /// Whether its result is a new ontology, and no edit of the one before.
    pub fn starts_anew(&self) -> bool {
        matches!(self, Planned::Reason { options, .. } if options.keep != Keep::All)
    }
}

/// The ontology after a step, or `None` after a logical failure.
pub fn apply(session: &mut Session, reasoner: &Reasoner, step: &Planned) -> Result<Option<Ontology>, Failure> {
    let ontology = reasoner.ontology();
    let reviewed = |session: &mut Session, result: Reported<Ontology>| {
        // A later step in EL would only list the same unused axioms again, with ours among them.
        if !session.has_reasoned || result.report().reason_for_doubt().is_some() || session.wants_proof {
            session.record(result.report());
        }
        result.into_value()
    };
    let result = match step {
        Planned::Reason { options, dump } if !is_valid(session, reasoner, options.equivalences, *dump)? => {
            return Ok(None);
        }
        Planned::Materialize { .. } if !is_valid(session, reasoner, Equivalences::All, None)? => return Ok(None),
        Planned::Nothing | Planned::Materialize { discards: true, .. } => return Ok(Some(ontology.clone())),
        Planned::Reason { options, .. } => reviewed(session, reasoner.reason(options)?),
        Planned::Materialize { options, .. } => reviewed(session, reasoner.materialize(options)?),
        Planned::Relax(options) => ontology.relax(options),
        Planned::Reduce(options) => reviewed(session, reasoner.reduce(options)?),
        Planned::Merge => ontology.merge(&[]),
        Planned::Annotate(options) => ontology.annotate(options)?,
        Planned::Remove(options) => ontology.remove_selected(options),
        Planned::Filter(options) => ontology.filter(options),
        Planned::Repair => ontology.merge_axiom_annotations(),
        Planned::DeclareSubsets(options) => ontology.declare_subsets(options),
    };
    for warning in result.warnings() {
        if matches!(step, Planned::Filter(_)) { session.warn_of_loss(warning) } else { session.warn(warning) }
    }
    Ok(Some(result))
}

/// Whether the ontology is fit to release. If not, this says why.
fn is_valid(
    session: &mut Session,
    reasoner: &Reasoner,
    allowed: Equivalences,
    dump: Option<&Path>,
) -> Result<bool, Failure> {
    let check = reasoner.check()?;
    let Some(rejection) = reasoner.validate(allowed)?.into_value() else { return Ok(true) };
    session.record(check.report());
    // The list is out before the search starts, in case that is slow.
    let advice = if rejection.to_string().starts_with("equivalent") { crate::exit::advice(&rejection) } else { "" };
    session.tell(format_args!("error: {rejection}{advice}\n"));
    for explanation in reasoner.explain_rejection(&rejection)?.iter() {
        session.tell(format_args!("{}\n{explanation}", explanation.conclusion()));
    }
    if dump.is_some() && !check.unsatisfiable_classes.is_empty() {
        let (module, output) = (reasoner.unsatisfiable_module()?, session.output(dump, Format::OWL)?);
        // The chain fails, and this file is to stay.
        session.abandon_files();
        session.write(&output, |out, format| module.write(out, format).map(drop))?;
    }
    Ok(false)
}
