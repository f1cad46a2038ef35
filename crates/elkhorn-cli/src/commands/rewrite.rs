//! `normalize` and `model`.

use elkhorn_reasoner::{Annotations, Error, Format, Logic, NormalForm};

use crate::arguments::{Files, Normalize};
use crate::exit::{Exit, Outcome};
use crate::session::Session;

pub fn normalize(session: &mut Session, command: &Normalize) -> Outcome {
    let output = session.output(command.files.output.as_deref(), Format::OWL)?;
    if command.to == NormalForm::Eli {
        session.summary.logic = Logic::Horn;
    }
    let mut reasoner = session.start(&command.files.inputs.inputs, Annotations::None)?;
    let normalized = reasoner.normalize(command.to)?;
    session.review(&mut reasoner)?;
    session.write(&output, |out, format| normalized.write(out, format))?;
    Ok(Exit::Yes)
}

pub fn model(session: &mut Session, files: &Files) -> Outcome {
    let output = session.output(files.output.as_deref(), &[Format::OWL, &[Format::Json, Format::Dot]].concat())?;
    let annotations = if output.format == Format::Dot { Annotations::Labels } else { Annotations::None };
    let mut reasoner = session.start(&files.inputs.inputs, annotations)?;
    let model = reasoner.model();
    session.summary.consistent = Some(!matches!(model, Err(Error::Inconsistent)));
    session.review(&mut reasoner)?;
    let model = model?;
    for note in model.notes() {
        session.warn(note);
    }
    session.summary.counts.elements = Some(model.elements().count());
    session.write(&output, |out, format| model.write(out, format))?;
    Ok(Exit::Yes)
}
