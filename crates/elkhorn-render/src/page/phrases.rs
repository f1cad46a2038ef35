//! Text with entities in it, as the `Phrase` of `assets/types.d.ts`.

use elkhorn_kb::{Ontology, Step, one_line};
use serde_json::{Value, json};

/// No text that went through [`one_line`] has it.
const MARK: char = '\u{1}';

/// An entity, to put into a text for [`phrase`].
pub fn mention(iri: &str, name: &str) -> String {
    format!("{MARK}{}{MARK}{}{MARK}", one_line(iri), one_line(name))
}

/// Plain text, an IRI, a name, plain text again, and so on.
pub fn phrase(text: &str) -> Value {
    text.split(MARK).collect()
}

pub fn steps(ontology: &Ontology, steps: impl Iterator<Item = Step>) -> Value {
    let step = |step: Step| {
        let text = ontology.dressed_text(ontology.axiom(step.id), &|iri, name| mention(iri, &name));
        json!({"phrase": phrase(&text), "file": step.file, "depth": step.depth, "edited": step.is_edited})
    };
    steps.map(step).collect()
}
