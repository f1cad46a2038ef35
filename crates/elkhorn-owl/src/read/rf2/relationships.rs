//! The rows of the relationship files.

use std::sync::Arc;

use rayon::prelude::*;

use super::Sctid;
use super::package::{Package, Table};
use super::table::{Files, Row};
use crate::ReadError;
use crate::error::Parsed;

/// What a relationship leads to.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// A concept.
    Concept(Sctid),
    /// A number or a string, as RF2 spells it: `#5` or `"text"`.
    Concrete(Arc<str>),
}

/// One row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relationship {
    /// A new row has none.
    pub id: Option<Sctid>,
    /// Such as 20260131. A row that is not published yet has none.
    pub time: Option<u32>,
    /// Whether it holds, as opposed to being retired.
    pub active: bool,
    /// A new or changed row has none.
    pub module: Option<Sctid>,
    /// The concept that it is about.
    pub source: Sctid,
    /// The destination, or the concrete value.
    pub value: Value,
    /// 0 is no group.
    pub group: u32,
    /// The type.
    pub attribute: Sctid,
    /// Whether its modifier is the universal one, which no classifier writes.
    pub is_universal: bool,
}

impl Relationship {
    /// The characteristic type of inferred rows.
    pub const INFERRED: &str = "900000000000011006";
    /// The modifier of all rows that a classifier writes.
    pub const EXISTENTIAL: &str = "900000000000451002";
    /// The other modifier.
    pub const UNIVERSAL: &str = "900000000000452009";

    /// A new active row.
    pub fn new(source: Sctid, attribute: Sctid, value: Value, group: u32) -> Relationship {
        Relationship {
            id: None,
            time: None,
            active: true,
            module: None,
            source,
            value,
            group,
            attribute,
            is_universal: false,
        }
    }
}

const STATED: &str = "900000000000010007";

fn parse(row: &Row<6>, table: Table) -> Parsed<Relationship> {
    let [source, value, group, attribute, _, modifier] = row.fields;
    let optional = |cell: &str, column| (!cell.is_empty()).then(|| row.sctid(cell, column)).transpose();
    let is_number = |digits: &str| digits.parse::<f64>().is_ok_and(f64::is_finite);
    let is_string = value.len() > 1 && value.starts_with('"') && value.ends_with('"');
    let value = if table != Table::ConcreteValues {
        Value::Concept(row.sctid(value, "destinationId")?)
    } else if is_string || value.strip_prefix('#').is_some_and(is_number) || ["true", "false"].contains(&value) {
        Value::Concrete(value.into())
    } else {
        return Err(row.fault(value, "value", "a number like #5 or a string in quotes"));
    };
    if ![Relationship::EXISTENTIAL, Relationship::UNIVERSAL].contains(&modifier) {
        return Err(row.fault(modifier, "modifierId", "that of some or all"));
    }
    Ok(Relationship {
        id: optional(row.id, "id")?,
        time: row.time,
        active: row.active,
        module: optional(row.module, "moduleId")?,
        source: row.sctid(source, "sourceId")?,
        value,
        group: group.parse().map_err(|_| row.fault(group, "relationshipGroup", "a number"))?,
        attribute: row.sctid(attribute, "typeId")?,
        is_universal: modifier == Relationship::UNIVERSAL,
    })
}

/// The stated rows of the stated table, or the inferred rows of another. Additional rows are neither.
fn read(packages: &[Package], table: Table) -> Result<Vec<Vec<Relationship>>, ReadError> {
    let value = if table == Table::ConcreteValues { "value" } else { "destinationId" };
    let columns = ["sourceId", value, "relationshipGroup", "typeId", "characteristicTypeId", "modifierId"];
    let wanted = if table == Table::Stated { STATED } else { Relationship::INFERRED };
    Files::read(packages, table)?.rows(columns, |rows| {
        let mut relationships = Vec::with_capacity(rows.len());
        for row in rows {
            if row.fields[4] != wanted {
                row.sctid(row.fields[4], "characteristicTypeId")?;
            } else if row.active || table != Table::Stated {
                relationships.push(parse(row, table)?);
            }
        }
        Ok(relationships)
    })
}

fn by_source(batches: Vec<Vec<Relationship>>) -> Vec<Relationship> {
    let mut rows = Vec::with_capacity(batches.iter().map(Vec::len).sum());
    for batch in batches {
        rows.extend(batch);
    }
    rows.par_sort_unstable_by_key(|row| row.source);
    rows
}

/// The active ones, sorted by source.
pub(super) fn stated(packages: &[Package]) -> Result<Vec<Relationship>, ReadError> {
    read(packages, Table::Stated).map(by_source)
}

/// Active or not, sorted by source.
pub(super) fn inferred(packages: &[Package]) -> Result<Vec<Relationship>, ReadError> {
    let (plain, concrete) =
        rayon::join(|| read(packages, Table::Relationships), || read(packages, Table::ConcreteValues));
    Ok(by_source(plain?.into_iter().chain(concrete?).collect()))
}
