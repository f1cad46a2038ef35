//! The datatypes that we know, and the values of their literals.

use base64::prelude::{BASE64_STANDARD, Engine};
use elkhorn_model::{Bound, Family, Interval, Value, ValueSpace, ns};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};
use oxsdatatypes::DateTime;

/// Arithmetic on longer numerals is quadratic, so they stay opaque.
const MOST_DIGITS: usize = 2000;

/// The levels of [`Family::Text`], from the widest.
const TEXT: [&str; 8] =
    ["PlainLiteral", "string", "normalizedString", "token", "NMTOKEN", "Name", "NCName", "language"];

pub struct Datatype {
    pub space: ValueSpace,
    /// Whether OWL 2 EL has it. Those are infinite wherever they meet, so they never call for a case split.
    pub in_profile: bool,
}

pub fn datatype(iri: &str) -> Option<Datatype> {
    let of = |family, level, in_profile| {
        Some(Datatype { space: ValueSpace::datatype(family, level, Interval::default()), in_profile })
    };
    let integers = |lower: Option<i128>, upper: Option<i128>, in_profile| {
        let bound = |n: i128| Bound { number: BigRational::from_integer(n.into()), inclusive: true };
        let interval = Interval { lower: lower.map(bound), upper: upper.map(bound) };
        Some(Datatype { space: ValueSpace::datatype(Family::Real, Value::INTEGER, interval), in_profile })
    };
    let signed = |bits: u32| integers(Some(-(1 << (bits - 1))), Some((1 << (bits - 1)) - 1), false);
    let unsigned = |bits: u32| integers(Some(0), Some((1 << bits) - 1), false);
    match iri.split_at(iri.rfind('#')? + 1) {
        (ns::RDFS, "Literal") => Some(Datatype { space: ValueSpace::All, in_profile: true }),
        (ns::OWL, "real") => of(Family::Real, 0, true),
        (ns::OWL, "rational") => of(Family::Real, Value::RATIONAL, true),
        (ns::RDF, "PlainLiteral") => of(Family::Text, 0, true),
        (ns::RDF, "XMLLiteral") => of(Family::Xml, 0, true),
        (ns::XSD, local) => match local {
            "decimal" => of(Family::Real, Value::DECIMAL, true),
            "integer" => integers(None, None, true),
            "nonNegativeInteger" => integers(Some(0), None, true),
            "positiveInteger" => integers(Some(1), None, false),
            "nonPositiveInteger" => integers(None, Some(0), false),
            "negativeInteger" => integers(None, Some(-1), false),
            "long" => signed(64),
            "int" => signed(32),
            "short" => signed(16),
            "byte" => signed(8),
            "unsignedLong" => unsigned(64),
            "unsignedInt" => unsigned(32),
            "unsignedShort" => unsigned(16),
            "unsignedByte" => unsigned(8),
            "float" => of(Family::Float, 0, false),
            "double" => of(Family::Double, 0, false),
            "boolean" => of(Family::Boolean, 0, false),
            "dateTime" => of(Family::DateTime, 0, true),
            "dateTimeStamp" => of(Family::DateTime, 1, true),
            "anyURI" => of(Family::AnyUri, 0, true),
            "hexBinary" => of(Family::HexBinary, 0, true),
            "base64Binary" => of(Family::Base64Binary, 0, true),
            _ => of(Family::Text, TEXT[1..].iter().position(|&name| name == local)? as u8 + 1, local != "language"),
        },
        _ => None,
    }
}

fn spelt(family: Family, level: u8, spelling: impl Into<Box<str>>) -> Value {
    Value { family, level, number: None, spelling: spelling.into() }
}

pub fn tagged(text: &str, language: &str) -> Value {
    spelt(Family::Text, 0, format!("{text}@{language}"))
}

/// The value that `text` spells in a datatype of this family and level. It may still lie outside the datatype.
pub fn value(text: &str, family: Family, level: u8) -> Option<Value> {
    let trimmed = text.trim_ascii();
    match family {
        Family::Real => real(Some(trimmed).filter(|text| text.len() <= MOST_DIGITS)?, level).map(Value::real),
        Family::Float => float(trimmed, family, |text| text.parse::<f32>().ok().map(f64::from)),
        Family::Double => float(trimmed, family, |text| text.parse().ok()),
        Family::Text => Some(spelt(family, text_level(text), text)),
        Family::Boolean => ["false", "true", "0", "1"]
            .iter()
            .position(|&word| word == trimmed)
            .map(|at| spelt(family, 0, ["0", "1"][at % 2])),
        Family::DateTime => date_time(trimmed),
        Family::AnyUri => Some(spelt(family, 0, trimmed)),
        Family::Other => None,
        Family::Xml => Some(spelt(family, 0, super::markup::canonical(text).unwrap_or_else(|| text.into()))),
        Family::HexBinary => {
            let valid = trimmed.len().is_multiple_of(2) && trimmed.bytes().all(|byte| byte.is_ascii_hexdigit());
            valid.then(|| spelt(family, 0, trimmed.to_ascii_uppercase()))
        }
        Family::Base64Binary => {
            let packed: String = text.split_ascii_whitespace().collect();
            // It refuses bits that padding leaves over, so each value has one spelling.
            BASE64_STANDARD.decode(&packed).is_ok().then(|| spelt(family, 0, packed))
        }
    }
}

fn integer(text: &str) -> Option<BigInt> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

fn real(text: &str, level: u8) -> Option<BigRational> {
    match level {
        Value::INTEGER => integer(text).map(BigRational::from_integer),
        Value::DECIMAL => {
            let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
            let digits = integer(&[whole, fraction].concat()).filter(|_| !fraction.starts_with(['+', '-']))?;
            Some(BigRational::new(digits, BigInt::from(10).pow(fraction.len())))
        }
        Value::RATIONAL => {
            let (numerator, denominator) = text.split_once('/')?;
            Some(BigRational::new(integer(numerator)?, integer(denominator).filter(|n| *n > BigInt::zero())?))
        }
        _ => None,
    }
}

/// The two zeros are distinct values, though they lie at one point.
fn float(text: &str, family: Family, parse: impl Fn(&str) -> Option<f64>) -> Option<Value> {
    let number = match text {
        "INF" | "+INF" => f64::INFINITY,
        "-INF" => f64::NEG_INFINITY,
        "NaN" => return Some(spelt(family, 0, text)),
        _ => parse(text).filter(|_| text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte)))?,
    };
    let beyond_all = || BigRational::from_integer(BigInt::from(number.signum() as i8) << 1100);
    let position = BigRational::from_float(number).unwrap_or_else(beyond_all);
    Some(Value { number: Some(position), ..spelt(family, 0, if number.is_sign_negative() { "-" } else { "+" }) })
}

fn text_level(text: &str) -> u8 {
    let starts_name = |c: char| {
        matches!(c, ':' | '_' | 'A'..='Z' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
            | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
            | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
            | '\u{10000}'..='\u{EFFFF}')
    };
    let in_name = |c| {
        starts_name(c)
            || matches!(c, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
    };
    let subtag = |(at, part): (usize, &str)| {
        (1..=8).contains(&part.len())
            && part.bytes().all(|byte| byte.is_ascii_alphabetic() || (at > 0 && byte.is_ascii_digit()))
    };
    let levels = [
        !text.contains(['\t', '\n', '\r']),
        !text.starts_with(' ') && !text.ends_with(' ') && !text.contains("  "),
        !text.is_empty() && text.chars().all(in_name),
        text.starts_with(starts_name),
        !text.contains(':'),
        text.split('-').enumerate().all(subtag),
    ];
    1 + levels.iter().take_while(|&&holds| holds).count() as u8
}

/// In OWL 2, one instant in two time zones is two values.
fn date_time(text: &str) -> Option<Value> {
    let instant: DateTime = text.parse().ok()?;
    Some(spelt(Family::DateTime, instant.timezone_offset().is_some().into(), instant.to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_value_are_equal() {
        let real = |text, level| value(text, Family::Real, level).unwrap();
        assert_eq!(real("1.0", Value::DECIMAL), real("+01", Value::INTEGER));
        assert_eq!(real("-.5", Value::DECIMAL), real("-2/4", Value::RATIONAL));
        assert_eq!(date_time("2023-12-31T24:00:00Z").unwrap(), date_time("2024-01-01T00:00:00.000+00:00").unwrap());
        assert_eq!(value("0a", Family::HexBinary, 0).unwrap(), value("0A", Family::HexBinary, 0).unwrap());
    }

    #[test]
    fn near_values_stay_apart() {
        assert_ne!(value("0.0", Family::Float, 0), value("-0.0", Family::Float, 0));
        assert_ne!(value("0.1", Family::Float, 0), value("0.1", Family::Double, 0));
        assert_ne!(date_time("2024-01-01T01:00:00+01:00"), date_time("2024-01-01T00:00:00Z"));
        assert_ne!(Some(tagged("a", "en")), value("a@en", Family::Text, 1));
    }

    #[test]
    fn malformed_literals_have_no_value() {
        for text in ["", ".", "1_0", "1e3", ".-5", "--1"] {
            assert_eq!(value(text, Family::Real, Value::DECIMAL), None, "{text}");
        }
        assert_eq!(date_time("2023-02-29T00:00:00"), None);
        assert_eq!(value("1/0", Family::Real, Value::RATIONAL), None);
    }
}
