//! JSON as obographs has Jackson print it.

use std::fmt::Write;

use serde_json::Value;

/// Each kind of object has its keys in this order.
const KEYS: [&str; 30] = [
    "id",
    "lbl",
    "type",
    "propertyType",
    "sub",
    "synonymType",
    "pred",
    "obj",
    "val",
    "definition",
    "comments",
    "subsets",
    "synonyms",
    "xrefs",
    "basicPropertyValues",
    "version",
    "deprecated",
    "representativeNodeId",
    "nodeIds",
    "definedClassId",
    "genusIds",
    "restrictions",
    "propertyId",
    "fillerId",
    "predicateId",
    "domainClassIds",
    "rangeClassIds",
    "allValuesFromEdges",
    "chainPredicateIds",
    "meta",
];

/// Only objects indent. The items of an array follow each other on one line.
pub fn print(value: &Value, depth: usize, out: &mut String) {
    match value {
        Value::String(text) => string(text, out),
        Value::Array(items) => {
            for (at, item) in items.iter().enumerate() {
                out.push_str(if at == 0 { "[ " } else { ", " });
                print(item, depth, out);
            }
            out.push_str(" ]");
        }
        Value::Object(members) if members.is_empty() => out.push_str("{ }"),
        Value::Object(members) => {
            let mut members: smallvec::SmallVec<[_; 8]> = members.iter().collect();
            members.sort_unstable_by_key(|(key, _)| KEYS.iter().position(|known| known == key));
            for (at, (key, value)) in members.into_iter().enumerate() {
                out.push(if at == 0 { '{' } else { ',' });
                new_line(depth + 1, out);
                out.extend(["\"", key, "\" : "]);
                print(value, depth + 1, out);
            }
            new_line(depth, out);
            out.push('}');
        }
        other => out.push_str(&other.to_string()),
    }
}

fn new_line(depth: usize, out: &mut String) {
    out.push('\n');
    out.extend(std::iter::repeat_n("  ", depth));
}

fn string(text: &str, out: &mut String) {
    out.push('"');
    if crate::has_byte(text, |byte| matches!(byte, 0..0x20 | b'"' | b'\\' | 0xF0..)) {
        text.chars().for_each(|c| escaped(c, out));
    } else {
        out.push_str(text);
    }
    out.push('"');
}

fn escaped(c: char, out: &mut String) {
    match c {
        '"' | '\\' => out.extend(['\\', c]),
        '\n' => out.push_str("\\n"),
        '\r' => out.push_str("\\r"),
        '\t' => out.push_str("\\t"),
        '\u{8}' => out.push_str("\\b"),
        '\u{c}' => out.push_str("\\f"),
        ' '..='\u{ffff}' => out.push(c),
        _ => c.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(out, "\\u{unit:04X}")),
    }
}
