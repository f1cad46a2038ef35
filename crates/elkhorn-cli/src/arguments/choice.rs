//! Options whose value is one of a few names.

use std::fmt::Debug;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use strum::{EnumMessage, VariantArray};

/// The usual name of each value is shown, and the others are aliases.
pub fn choice<T>() -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + VariantArray + EnumMessage + Into<&'static str> + FromStr<Err: Debug>,
{
    let names = T::VARIANTS.iter().map(|&value| PossibleValue::new(value.into()).aliases(value.get_serializations()));
    PossibleValuesParser::new(names).map(|name| name.parse().expect("it is one of the names"))
}
