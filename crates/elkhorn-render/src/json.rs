//! Parts that the JSON of several results has.

use std::io::{self, Write};

use elkhorn_kb::Relation;
use serde_json::{Value, json};

pub(crate) fn relation_json(relation: Relation<&str>) -> Value {
    match relation.literal_tag {
        None => json!({"property": relation.property, "object": relation.object}),
        Some(tag) => {
            let key = if tag.contains(':') { "datatype" } else { "language" };
            json!({"property": relation.property, "value": relation.object, key: tag})
        }
    }
}

pub(crate) fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    serde_json::to_writer_pretty(&mut out, value)?;
    writeln!(out)?;
    out.flush()
}
