//! The terms of concepts, as the annotations that snomed-owl-toolkit exports.

use elkhorn_model::{Axiom, Kind, Op, Term};
use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use super::package::{Package, Table};
use super::table::{Files, Row};
use super::{NAMESPACE, Sctid};
use crate::ReadError;
use crate::read::{Annotations, Reading};

const COLUMNS: [&str; 4] = ["typeId", "conceptId", "languageCode", "term"];
const FULLY_SPECIFIED_NAME: &str = "900000000000003001";
const SYNONYM: &str = "900000000000013009";
const DEFINITION: &str = "900000000000550004";
const PREFERRED: &str = "900000000000548007";
const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";

/// The language reference sets that stand for a dialect.
const DIALECTS: [(&str, &[u64]); 10] = [
    ("us", &[900000000000509007]),
    ("gb", &[900000000000508004]),
    ("au", &[32570271000036106]),
    ("be", &[21000172104, 31000172101, 120961000172108, 711000172101, 701000172104]),
    ("ir", &[21000220103]),
    ("nz", &[271000210107]),
    ("nb", &[61000202103]),
    ("nn", &[91000202106]),
    ("ch", &[2041000195100, 2021000195106, 2031000195108]),
    ("ca", &[20581000087109, 19491000087109]),
];

/// The language reference sets that have a description.
#[derive(Default)]
struct Acceptance {
    preferred_in: SmallVec<[Sctid; 2]>,
    acceptable_in: SmallVec<[Sctid; 2]>,
}

impl Acceptance {
    /// The dialect, if just one prefers the term; or, for a synonym that none prefers, if just one accepts it.
    fn dialect(&self, is_synonym: bool) -> Option<&'static str> {
        let sets = if is_synonym && self.preferred_in.is_empty() { &self.acceptable_in } else { &self.preferred_in };
        let [only] = **sets else { return None };
        DIALECTS.iter().find(|(_, sets)| sets.contains(&only.0)).map(|&(dialect, _)| dialect)
    }
}

fn acceptances(packages: &[Package]) -> Result<HashMap<Sctid, Acceptance>, ReadError> {
    let columns = ["refsetId", "referencedComponentId", "acceptabilityId"];
    let batches = Files::read(packages, Table::Languages)?.rows(columns, |rows| {
        let mut found = Vec::new();
        for row in rows.iter().filter(|row| row.active) {
            let [set, description, acceptability] = row.fields;
            found.push((row.sctid(set, columns[0])?, row.sctid(description, columns[1])?, acceptability == PREFERRED));
        }
        Ok(found)
    })?;
    let mut all = HashMap::<Sctid, Acceptance>::default();
    for (set, description, is_preferred) in batches.into_iter().flatten() {
        let acceptance = all.entry(description).or_default();
        let sets = if is_preferred { &mut acceptance.preferred_in } else { &mut acceptance.acceptable_in };
        if !sets.contains(&set) {
            sets.push(set);
        }
    }
    Ok(all)
}

/// The annotations that `reading` keeps, in batches, and the warnings about their files.
pub(super) fn annotations(
    packages: &[Package],
    reading: &Reading,
) -> Result<(Vec<Vec<Axiom>>, Vec<String>), ReadError> {
    if reading.annotations == Annotations::None {
        return Ok(Default::default());
    }
    let terms = reading.terms;
    let keeps_all = reading.annotations == Annotations::All;
    let acceptances = if keeps_all { acceptances(packages)? } else { HashMap::default() };
    let skos = |local| terms.name(Kind::AnnotationProperty, &[SKOS, local].concat());
    let annotation = |row: &Row<4>| {
        let [kind, concept, language, term] = row.fields;
        let acceptance = Sctid::parse(row.id).and_then(|id| acceptances.get(&id));
        let property = match kind {
            FULLY_SPECIFIED_NAME => Term::LABEL,
            _ if !keeps_all => return None,
            SYNONYM if acceptance.is_some_and(|sets| !sets.preferred_in.is_empty()) => skos("prefLabel"),
            DEFINITION => skos("definition"),
            _ => skos("altLabel"),
        };
        let text = match acceptance.and_then(|sets| sets.dialect(kind == SYNONYM)) {
            Some(dialect) => terms.tagged(term, &format!("{language}-{dialect}")),
            None => terms.tagged(term, language),
        };
        let subject = terms.name(Kind::Iri, &[NAMESPACE, concept].concat());
        Some(Axiom::new(Op::AnnotationAssertion, &[property, subject, text]))
    };
    let (mut batches, mut warnings) = (Vec::new(), Vec::new());
    for &table in if keeps_all { &[Table::Descriptions, Table::TextDefinitions][..] } else { &[Table::Descriptions] } {
        let files = Files::read(packages, table)?;
        batches.extend(
            files.rows(COLUMNS, |rows| Ok(rows.iter().filter(|row| row.active).filter_map(annotation).collect()))?,
        );
        warnings.extend(files.warnings());
    }
    Ok((batches, warnings))
}

/// The fully specified names of the concepts that are `wanted`, in English if there is one.
pub(super) fn names(packages: &[Package], wanted: &HashSet<Sctid>) -> Result<HashMap<Sctid, String>, ReadError> {
    let name = |row: &Row<4>| {
        let [kind, concept, language, term] = row.fields;
        let concept = Sctid::parse(concept).filter(|concept| wanted.contains(concept))?;
        (row.active && kind == FULLY_SPECIFIED_NAME).then(|| (language != "en", term.to_string(), concept))
    };
    let files = Files::read(packages, Table::Descriptions)?;
    let mut found = files.rows(COLUMNS, |rows| Ok(rows.iter().filter_map(name).collect::<Vec<_>>()))?.concat();
    found.sort_unstable();
    // The best comes last, and so stays.
    Ok(found.into_iter().rev().map(|(_, term, concept)| (concept, term)).collect())
}
