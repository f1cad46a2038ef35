//! Renders the rows of a few subjects at a time, in parallel, and writes them in order.

use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use elkhorn_kb::{ClassRelations, Position, Predicate, Result, Scratch};
use elkhorn_owl::write::write_batches;
use rayon::prelude::*;

/// Each name is in many rows, and is spelt once.
pub struct Spellings {
    subjects: Vec<String>,
    properties: Vec<String>,
    sub_class_of: String,
    type_of: String,
}

impl Spellings {
    pub fn new(relations: &ClassRelations, spell: impl Fn(&str) -> String + Sync) -> Spellings {
        let (terms, related) = (relations.ontology.terms(), &relations.related);
        let subjects = (0..relations.subject_count()).into_par_iter();
        Spellings {
            subjects: subjects.map(|subject| spell(terms.text(related.subject(subject)))).collect(),
            properties: related.properties.iter().map(|&property| spell(terms.text(property))).collect(),
            sub_class_of: spell(relations.iri(Predicate::SubClassOf)),
            type_of: spell(relations.iri(Predicate::Type)),
        }
    }

    pub fn subject(&self, subject: usize) -> &str {
        &self.subjects[subject]
    }

    pub fn object(&self, class: Position) -> &str {
        &self.subjects[class.index()]
    }

    pub fn predicate(&self, predicate: Predicate) -> &str {
        match predicate {
            Predicate::SubClassOf => &self.sub_class_of,
            Predicate::Type => &self.type_of,
            Predicate::Property(at) => &self.properties[at],
        }
    }
}

/// `render` gets a subject, a predicate and its objects, and says how many rows it made of them. This gives their sum.
pub fn stream(
    relations: &ClassRelations,
    out: &mut (dyn Write + Send),
    render: impl Fn(usize, Predicate, &[Position], &mut String) -> usize + Sync,
) -> Result<usize> {
    // More properties give a subject more rows, and a batch should stay small.
    let size = (1024 / (1 + relations.related.properties.len())).clamp(8, 128);
    let (total, done, rows) = (relations.subject_count(), AtomicUsize::new(0), AtomicUsize::new(0));
    write_batches(out, total.div_ceil(size), |batch, text| {
        let (subjects, mut scratch, mut count) = (batch * size..total.min((batch + 1) * size), Scratch::default(), 0);
        for subject in subjects.clone() {
            relations
                .about(subject, &mut scratch, |predicate, objects| count += render(subject, predicate, objects, text));
        }
        rows.fetch_add(count, Relaxed);
        if let Some(report) = &relations.options.control.progress {
            report(done.fetch_add(subjects.len(), Relaxed) + subjects.len(), total);
        }
        Ok(())
    })?;
    Ok(rows.into_inner())
}
