//! The three files of a result, named and laid out as snomed-owl-toolkit has them. Snowstorm reads them by position.

use std::io::{self, Write};
use std::path::Path;

use elkhorn_kb::{Error, Result, in_pool};
use elkhorn_owl::read::rf2::{Relationship, Sctid, Value};
use elkhorn_owl::write::{write_batches, write_file};
use rayon::prelude::*;
use uuid::Uuid;

use crate::archive::{Piece, write_zip};
use crate::classification::Classification;

/// The rows to write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rows {
    /// Those that change.
    #[default]
    Delta,
    /// All inferred rows: the previous ones, active or not, with the changes applied.
    Snapshot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum File {
    Relationships,
    ConcreteValues,
    Equivalents,
}

const FILES: [File; 3] = [File::Relationships, File::ConcreteValues, File::Equivalents];

impl File {
    fn name(self, rows: Rows, date: u32) -> String {
        let stem = match self {
            File::Relationships => "sct2_Relationship_",
            File::ConcreteValues => "sct2_RelationshipConcreteValues_",
            File::Equivalents => "der2_sRefset_EquivalentConceptSimpleMap",
        };
        format!("RF2/{stem}{rows:?}_Classification_{date}.txt")
    }

    fn header(self) -> String {
        const RELATIONSHIP: &str = "relationshipGroup\ttypeId\tcharacteristicTypeId\tmodifierId";
        let columns = match self {
            File::Relationships => format!("sourceId\tdestinationId\t{RELATIONSHIP}"),
            File::ConcreteValues => format!("sourceId\tvalue\t{RELATIONSHIP}"),
            File::Equivalents => "refsetId\treferencedComponentId\tmapTarget".into(),
        };
        format!("id\teffectiveTime\tactive\tmoduleId\t{columns}\r\n")
    }
}

fn push_row(row: &Relationship, text: &mut String) {
    fn cell(number: Option<u64>, text: &mut String) {
        if let Some(number) = number {
            text.push_str(itoa::Buffer::new().format(number));
        }
        text.push('\t');
    }
    let id = |id: Sctid| id.0;
    for number in
        [row.id.map(id), row.time.map(u64::from), Some(row.active.into()), row.module.map(id), Some(row.source.0)]
    {
        cell(number, text);
    }
    match &row.value {
        Value::Concept(destination) => cell(Some(destination.0), text),
        Value::Concrete(value) => text.extend([value, "\t"]),
    }
    cell(Some(row.group.into()), text);
    cell(Some(row.attribute.0), text);
    let modifier = if row.is_universal { Relationship::UNIVERSAL } else { Relationship::EXISTENTIAL };
    text.extend([Relationship::INFERRED, "\t", modifier, "\r\n"]);
}

impl Classification {
    /// Writes the relationships, the concrete values and the equivalent concepts as a zip file.
    pub fn write_zip(&self, out: &mut (dyn Write + Send), rows: Rows) -> Result<()> {
        self.require_satisfiable()?;
        in_pool(self.threads, || {
            let mut entries = Vec::new();
            for file in FILES {
                let piece = |text: &mut String, part| {
                    text.clear();
                    self.render(file, rows, part, text);
                    (!text.is_empty()).then(|| Piece::new(text.as_bytes()))
                };
                let pieces = (0..=self.batches.len()).into_par_iter().map_init(String::new, piece).flatten();
                entries.push((file.name(rows, self.date), pieces.collect::<io::Result<_>>()?));
            }
            Ok(write_zip(out, &entries)?)
        })
    }

    /// Writes the same files into `RF2` in a folder, which is made if need be.
    pub fn write_folder(&self, folder: &Path, rows: Rows) -> Result<()> {
        self.require_satisfiable()?;
        std::fs::create_dir_all(folder.join("RF2"))?;
        in_pool(self.threads, || {
            for file in FILES {
                write_file(&folder.join(file.name(rows, self.date)), |out| {
                    write_batches(out, self.batches.len() + 1, |part, text| {
                        self.render(file, rows, part, text);
                        Ok(())
                    })
                })?;
            }
            Ok(())
        })
    }

    fn require_satisfiable(&self) -> Result<()> {
        match self.unsatisfiable() {
            [] => Ok(()),
            [first, ..] => Err(Error::Rejected(format!("there are unsatisfiable concepts, such as {first}"))),
        }
    }

    /// Part 0 has the header, and each later one a batch of rows.
    fn render(&self, file: File, rows: Rows, part: usize, text: &mut String) {
        if part == 0 {
            text.push_str(&file.header());
            if file == File::Equivalents {
                self.push_equivalents(text);
            }
        } else if file != File::Equivalents {
            let batch = &self.batches[part - 1];
            let unchanged = if rows == Rows::Snapshot { &batch.unchanged[..] } else { &[] };
            for row in unchanged.iter().map(|&at| &self.previous[at]).chain(&batch.changed) {
                if matches!(row.value, Value::Concrete(_)) == (file == File::ConcreteValues) {
                    push_row(row, text);
                }
            }
        }
    }

    /// The ids come from the members, so a set keeps its id from run to run.
    fn push_equivalents(&self, text: &mut String) {
        for set in self.equivalents() {
            let members: Vec<String> = set.iter().map(|concept| concept.id.iri()).collect();
            let set_id = Uuid::new_v5(&Uuid::NAMESPACE_URL, members.join(" ").as_bytes());
            for (concept, iri) in set.iter().zip(&members) {
                text.push_str(&format!(
                    "{}\t\t1\t\t\t{}\t{set_id}\r\n",
                    Uuid::new_v5(&set_id, iri.as_bytes()),
                    concept.id
                ));
            }
        }
    }
}
