//! `normalize` and `model`.

use elkhorn_reasoner::{Annotations, Format, Logic, NormalForm};

use crate::arguments::{Files, Normalize};
use crate::exit::{Exit, Outcome};
use crate::session::Session;

pub fn normalize(session: &mut Session, command: &Normalize) -> Outcome {
    let output = session.output(command.files.output.as_deref(), Format::OWL)?;
    session.prefer(Logic::El);
    if command.to == NormalForm::Eli {
        session.global.logic = None;
        session.prefer(Logic::Horn);
    }
    let reasoner = session.start(&command.files.inputs.inputs, Annotations::None)?;
    let normalized = reasoner.normalize(command.to)?;
    session.review(&reasoner, normalized.report())?;
    session.write(&output, |out, format| normalized.write(out, format).map(drop))?;
    Ok(Exit::Yes)
}

pub fn model(session: &mut Session, files: &Files) -> Outcome {
    let output = session.output(files.output.as_deref(), &[Format::OWL, &[Format::Json, Format::Dot]].concat())?;
    session.prefer(Logic::El);
    let annotations = if output.format == Format::Dot { Annotations::Labels } else { Annotations::None };
    let reasoner = session.start(&files.inputs.inputs, annotations)?;
    let model = reasoner.model()?;
    session.review(&reasoner, model.report())?;
    for note in model.notes() {
        session.warn(note);
    }
    session.summary.counts.elements = Some(model.elements().count());
    session.write(&output, |out, format| model.write(out, format))?;
    Ok(Exit::Yes)
}
