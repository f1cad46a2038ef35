//! `snomed --expression`.

use std::path::Path;

use elkhorn_reasoner::escape::one_line;
use elkhorn_reasoner::snomed::{Placement, Release};
use elkhorn_reasoner::{Error, Format};

use crate::exit::{Exit, Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

/// The file that the argument names, unless it is the id of a concept.
fn file_of(argument: &str) -> Option<&Path> {
    let path = Path::new(argument);
    (argument == "-" || (path.exists() && !argument.bytes().all(|byte| byte.is_ascii_digit()))).then_some(path)
}

fn in_words(placement: &Placement) -> String {
    if !placement.satisfiable {
        return "unsatisfiable\n".into();
    }
    let parents = placement.parents.iter().map(|concept| format!("parent: {concept}\n"));
    let equivalents = placement.equivalents.iter().map(|concept| format!("equivalent: {concept}\n"));
    parents.chain(equivalents).chain([format!("normal form: {}\n", placement.normal_form)]).collect()
}

pub fn place(session: &mut Session, release: &Release, argument: &str, path: Option<&Path>) -> Outcome {
    let file = file_of(argument);
    let by_extension =
        path.and_then(Path::extension).is_some_and(|extension| extension == "json" || extension == "jsonl");
    let output = match session.global.format {
        Some(Format::Json) => Output::to(path, Format::Json),
        None if by_extension && file.is_some() => Output::to(path, Format::Json),
        None | Some(Format::Text) => session.text_output("snomed --expression", path)?,
        Some(_) => return Err(Failure::usage("snomed --expression writes only text or JSON")),
    };
    let text = file.map(|file| session.read_text(file)).transpose()?;
    let expressions: Vec<(usize, &str)> = match &text {
        Some(text) => (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).collect(),
        None => vec![(1, argument)],
    };
    let (options, mut answers, mut exit) = (session.options(), String::new(), Exit::Yes);
    for (line, expression) in expressions {
        let placement = release.place(expression, &options).map_err(|error| match (error, file) {
            (Error::Input(fault), Some(file)) if fault.input() == "the expression" => {
                let column = fault.position().map(|(_, column)| format!(":{column}")).unwrap_or_default();
                Failure::Usage(format!("{}:{line}{column}: {}", file.display(), fault.cause()))
            }
            (error, _) => error.into(),
        })?;
        session.record(&placement.report);
        if !placement.satisfiable {
            exit = Exit::No;
        }
        answers += &match (output.format, file) {
            (Format::Json, _) => placement.to_json(expression) + "\n",
            (_, Some(_)) => format!("expression: {}\n{}\n", one_line(expression.trim()), in_words(&placement)),
            (_, None) => in_words(&placement),
        };
    }
    if exit == Exit::Yes {
        session.enforce_strict()?;
    }
    session.print(&output, answers)?;
    Ok(exit)
}
