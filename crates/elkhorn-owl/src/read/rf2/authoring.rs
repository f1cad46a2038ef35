//! What a release says besides its axioms, and the normal form needs.

use elkhorn_model::Axiom;
use foldhash::HashMap;

use super::Sctid;
use super::package::{Package, Table};
use super::table::Files;
use crate::ReadError;

const DEFINED: Sctid = Sctid(900000000000073002);

/// An axiom, and the concept whose row holds it.
pub struct Definition {
    pub concept: Sctid,
    pub axiom: Axiom,
}

#[derive(Default)]
pub struct Authoring {
    pub concepts: Concepts,
    /// A concept's stated relationships are here as they were grouped, not as they are reasoned with.
    pub definitions: Vec<Definition>,
    /// The latest date of a concept, an axiom or their files.
    pub date: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Inactive,
    Primitive,
    Defined,
}

#[derive(Default)]
pub struct Concepts {
    statuses: HashMap<Sctid, Status>,
    pub(super) date: Option<u32>,
}

impl Concepts {
    pub(super) fn read(packages: &[Package]) -> Result<Concepts, ReadError> {
        let files = Files::read(packages, Table::Concepts)?;
        let batches = files.rows(["definitionStatusId"], |rows| {
            let mut concepts = Vec::with_capacity(rows.len());
            for row in rows {
                let status = match row.sctid(row.fields[0], "definitionStatusId")? {
                    _ if !row.active => Status::Inactive,
                    DEFINED => Status::Defined,
                    _ => Status::Primitive,
                };
                concepts.push((row.sctid(row.id, "id")?, status));
            }
            Ok((concepts, rows.iter().filter_map(|row| row.time).max()))
        })?;
        let mut all = Concepts::default();
        all.statuses.reserve(batches.iter().map(|(concepts, _)| concepts.len()).sum());
        for (concepts, date) in batches {
            all.statuses.extend(concepts);
            all.date = all.date.max(date);
        }
        Ok(all)
    }

    /// A concept that no file lists is not inactive: its edition may just not be among the inputs.
    #[inline]
    pub fn is_inactive(&self, concept: Sctid) -> bool {
        self.statuses.get(&concept) == Some(&Status::Inactive)
    }

    pub fn is_listed(&self, concept: Sctid) -> bool {
        self.statuses.contains_key(&concept)
    }

    pub(super) fn is_defined(&self, concept: Sctid) -> bool {
        self.statuses.get(&concept) == Some(&Status::Defined)
    }

    /// In no order.
    pub fn active(&self) -> impl Iterator<Item = Sctid> {
        self.statuses.iter().filter(|&(_, &status)| status != Status::Inactive).map(|(&concept, _)| concept)
    }
}
