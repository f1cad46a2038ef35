//! Functional syntax, one axiom a line.

use std::io::{self, Write};

use elkhorn_model::{Op, Terms};

use super::{Functional, Group, clean_iri, write_groups};
use crate::Header;

pub(super) fn write_header(out: &mut dyn Write, terms: &Terms, header: &Header) -> io::Result<()> {
    let writer = Functional::new(terms, &header.prefixes);
    for (name, namespace) in header.prefixes.iter() {
        writeln!(out, "Prefix({name}:=<{namespace}>)")?;
    }
    let names = header.iri.iter().flat_map(|iri| [iri].into_iter().chain(&header.version));
    writeln!(out, "Ontology({}", names.map(|iri| format!("<{}>", clean_iri(iri))).collect::<Vec<_>>().join(" "))?;
    for import in &header.imports {
        writeln!(out, "Import(<{}>)", clean_iri(import))?;
    }
    for annotation in terms.in_order(Op::Annotations, &header.annotations) {
        writeln!(out, "{}", writer.term_text(annotation))?;
    }
    Ok(())
}

pub(super) fn write(out: &mut dyn Write, terms: &Terms, header: &Header, groups: &[&Group]) -> io::Result<()> {
    let writer = Functional::new(terms, &header.prefixes);
    write_header(out, terms, header)?;
    write_groups(out, groups, |group, text| {
        for (_, axiom) in group {
            writer.axiom(axiom, text);
            text.push('\n');
        }
        Ok(())
    })?;
    writeln!(out, ")")
}
