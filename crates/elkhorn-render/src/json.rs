//! Parts that the JSON of several results has.

use std::io::{self, Write};

use elkhorn_kb::Relation;
use serde_json::{Value, json};

pub(crate) fn relation_json(relation: Relation) -> Value {
    match relation.literal_tag {
        None => json!({"property": relation.property, "object": relation.object}),
        Some(tag) => {
            let key = if tag.contains(':') { "datatype" } else { "language" };
            json!({"property": relation.property, "value": relation.object, key: tag})
        }
    }
}

/// Writes `"key": [...]`, one item a line.
pub(crate) fn json_list(out: &mut dyn Write, key: &str, items: impl Iterator<Item = Value>) -> io::Result<()> {
    write!(out, "\n  \"{key}\": [")?;
    for (position, item) in items.enumerate() {
        write!(out, "{}\n    {item}", if position > 0 { "," } else { "" })?;
    }
    write!(out, "\n  ]")
}
