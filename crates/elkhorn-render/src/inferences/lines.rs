//! Renders statements in parallel.

use std::io::{self, Write};

use elkhorn_kb::{Inferences, Section};
use elkhorn_model::{Op, Term};
use elkhorn_owl::write::write_batches;

/// Writes each statement as `line` renders it.
pub(super) fn write_lines(
    inferences: &Inferences,
    out: &mut dyn Write,
    line: impl Fn(Op, &[Term], &mut String) + Sync,
) -> io::Result<()> {
    const BATCH: usize = 1024;
    let sections = inferences.sections();
    let batches: Vec<(&Section, usize)> = sections
        .iter()
        .flat_map(|section| (0..section.count).step_by(BATCH).map(move |first| (section, first)))
        .collect();
    write_batches(out, batches.len(), |batch, text| {
        let (Section { count, statements }, first) = batches[batch];
        // Names lie anywhere in memory, so they are listed and drawn in before they are rendered.
        let (mut shapes, mut names) = (Vec::new(), Vec::new());
        for at in first..(first + BATCH).min(*count) {
            statements(at, &mut |op, operands| {
                shapes.push((op, names.len()..names.len() + operands.len()));
                names.extend_from_slice(operands);
            });
        }
        inferences.ontology.terms().prefetch(&names);
        shapes.into_iter().for_each(|(op, operands)| line(op, &names[operands], text));
        Ok(())
    })
}
