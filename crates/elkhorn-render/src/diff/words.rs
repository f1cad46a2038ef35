//! What changes are called.

use elkhorn_kb::{Group, Version};

/// What the edit did to an axiom that only this version has.
pub(crate) fn edit(version: Version) -> &'static str {
    match version {
        Version::Old => "removed",
        Version::New => "added",
    }
}

pub(crate) fn heading(group: &Group) -> String {
    let (plural, count) = (group.kind.plural(), group.changes.len());
    let title = format!("{}{}: {count}", plural[..1].to_uppercase(), &plural[1..]);
    match group.edits.len() {
        0 => title,
        1 => format!("{title}, from this {} axiom", edit(group.kind.version())),
        edits => format!("{title}, from these {edits} {} axioms", edit(group.kind.version())),
    }
}
