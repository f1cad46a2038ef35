//! Options whose value is one of a few names.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// The first name of each value is shown, and the others are aliases.
pub fn choice<T: Copy + Send + Sync + 'static>(table: &'static [(T, &[&str])]) -> impl TypedValueParser<Value = T> {
    let names = table.iter().map(|(_, names)| PossibleValue::new(names[0]).aliases(&names[1..]));
    PossibleValuesParser::new(names).map(|name| find(table, &name).expect("the name is one of the table's"))
}

pub fn find<T: Copy>(table: &[(T, &[&str])], name: &str) -> Option<T> {
    let found = table.iter().find(|(_, names)| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
    found.map(|&(value, _)| value)
}
