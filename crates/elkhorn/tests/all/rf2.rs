//! Small made-up SNOMED CT releases, written briefly.

use std::collections::BTreeSet;

use elkhorn::snomed::{self, Classification, Relationship, Value};
use elkhorn::{Input, Options};

use crate::support::Folder;

pub const ROOT: &str = "138875005";
pub const INFERRED: &str = "900000000000011006";
const RELATIONSHIP: &str = "relationshipGroup typeId characteristicTypeId modifierId";

/// Classes are numbered from 1, object attributes from 100, and data attributes from 200.
#[derive(Clone, Default)]
pub struct Release {
    /// The concept and the axiom.
    pub axioms: Vec<(String, String)>,
    pub inactive: Vec<&'static str>,
    pub defined: Vec<&'static str>,
    pub relationships: Vec<String>,
    pub stated: Vec<String>,
}

/// `and(…)`, `some(…)`, `group(…)` and `value(…)` stand for OWL's longer words, and a number for a concept.
fn spelt_out(axiom: &str) -> String {
    let words = axiom.split_inclusive(['(', ')', ' ']).map(|word| match word {
        "and(" => "ObjectIntersectionOf(".into(),
        "some(" => "ObjectSomeValuesFrom(".into(),
        "group(" => "ObjectSomeValuesFrom(:609096000 ".into(),
        "value(" => "DataHasValue(".into(),
        "sub(" => "SubClassOf(".into(),
        "same(" => "EquivalentClasses(".into(),
        "under(" => "SubObjectPropertyOf(".into(),
        "chain(" => "ObjectPropertyChain(".into(),
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => format!(":{word}"),
        _ => word.to_string(),
    });
    words.collect()
}

fn concepts_in(axiom: &str) -> impl Iterator<Item = &str> {
    axiom.split(['(', ')', ' ']).filter_map(|word| word.strip_prefix(':'))
}

/// `source attribute=value group`, with `is-a` for its id.
pub fn row(id: usize, active: bool, text: &str, characteristic: &str) -> String {
    let text = text.replace("is-a", "116680003");
    let [source, attribute, value, group] = text.split([' ', '=']).collect::<Vec<_>>()[..] else { panic!("{text}") };
    format!(
        "{id}\t20260101\t{}\t1\t{source}\t{value}\t{group}\t{attribute}\t{characteristic}\t900000000000451002",
        u8::from(active)
    )
}

pub fn table(columns: &str, rows: impl IntoIterator<Item = String>) -> String {
    let header = format!("id effectiveTime active moduleId {columns}").replace(' ', "\t");
    [header].into_iter().chain(rows).map(|line| line + "\r\n").collect()
}

impl Release {
    /// The axioms are separated by semicolons. Each is filed under the first concept in it.
    pub fn new(axioms: &str) -> Release {
        let axioms = axioms.split(';').map(str::trim).filter(|axiom| !axiom.is_empty()).map(spelt_out);
        let filed = |axiom: String| (concepts_in(&axiom).next().unwrap().to_string(), axiom.clone());
        Release { axioms: axioms.map(filed).collect(), ..Release::default() }
    }

    pub fn with_rows(mut self, rows: &[&str]) -> Release {
        self.relationships.extend(rows.iter().zip(1000..).map(|(text, id)| row(id, true, text, INFERRED)));
        self
    }

    pub fn with_stated(mut self, rows: &[&str]) -> Release {
        self.stated.extend(rows.iter().zip(2000..).map(|(text, id)| row(id, true, text, "900000000000010007")));
        self
    }

    /// The release is in the folder `edition`.
    pub fn folder(&self) -> Folder {
        let rows = self.relationships.iter().chain(&self.stated);
        let mut concepts: BTreeSet<&str> = self.axioms.iter().flat_map(|(_, axiom)| concepts_in(axiom)).collect();
        concepts.extend(rows.flat_map(|row| [4, 5, 7].map(|at| row.split('\t').nth(at).unwrap())));
        concepts.retain(|id| id.parse::<u64>().is_ok());
        let concept = |id: &&str| {
            let status = if self.defined.contains(id) { "900000000000073002" } else { "900000000000074008" };
            format!("{id}\t20260101\t{}\t1\t{status}", u8::from(!self.inactive.contains(id)))
        };
        let name = |id: &&str| format!("{id}\t20260101\t1\t1\t{id}\ten\t900000000000003001\tTerm {id}\t1");
        let axiom =
            |(at, (id, axiom)): (usize, &(String, String))| format!("a{at}\t20260101\t1\t1\t733073007\t{id}\t{axiom}");
        let (concrete, plain): (Vec<String>, Vec<String>) =
            self.relationships.iter().cloned().partition(|row| row.contains('#'));
        let destination = format!("sourceId destinationId {RELATIONSHIP}");
        let folder = Folder::with(&[]);
        for (file, text) in [
            ("Concept_", table("definitionStatusId", concepts.iter().map(concept))),
            ("Description_", table("conceptId languageCode typeId term caseSignificanceId", concepts.iter().map(name))),
            (
                "sRefset_OWLExpression",
                table("refsetId referencedComponentId owlExpression", self.axioms.iter().enumerate().map(axiom)),
            ),
            ("Relationship_", table(&destination, plain)),
            ("RelationshipConcreteValues_", table(&format!("sourceId value {RELATIONSHIP}"), concrete)),
            ("StatedRelationship_", table(&destination, self.stated.clone())),
        ] {
            folder.write(&format!("edition/sct2_{file}Snapshot_XX_20260101.txt"), text);
        }
        folder
    }

    pub fn classify(&self) -> Classification {
        let folder = self.folder();
        snomed::Release::open(&[Input::File(folder.path("edition"))], None).unwrap().classify(&Options::new()).unwrap()
    }

    /// The changes to the rows of one concept, such as `+is-a=2 0` or `-100=3 1 (1000)`.
    pub fn changes(&self, concept: u64) -> Vec<String> {
        let brief = |row: &Relationship| {
            let value = match &row.value {
                Value::Concept(id) => id.to_string(),
                Value::Concrete(text) => text.to_string(),
            };
            let attribute = row.attribute.to_string().replace("116680003", "is-a");
            let id = row.id.map(|id| format!(" ({id})")).unwrap_or_default();
            format!("{}{attribute}={value} {}{id}", if row.active { '+' } else { '-' }, row.group)
        };
        let mut changes: Vec<String> =
            self.classify().changes().filter(|row| row.source.0 == concept).map(brief).collect();
        changes.sort();
        changes
    }
}
