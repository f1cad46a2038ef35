//! Relative IRIs, and the base that they are resolved against.

use std::path::Path;

use oxiri::Iri;

use crate::error::{Fault, Parsed};

/// Whether the reference starts with a scheme.
pub(crate) fn is_absolute(reference: &str) -> bool {
    let scheme = reference.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
    reference.starts_with(|c: char| c.is_ascii_alphabetic()) && reference.as_bytes().get(scheme) == Some(&b':')
}

#[derive(Clone, PartialEq)]
pub(crate) struct Base(Iri<String>);

impl Base {
    /// The base that the user gave, or else the location of the file.
    pub fn of_document(given: Option<&str>, path: Option<&Path>) -> Parsed<Base> {
        const UNSAFE: &percent_encoding::AsciiSet =
            &percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
        if let Some(iri) = given {
            let invalid = |error| Fault::anywhere(format!("the base IRI <{iri}> is not valid: {error}"));
            return Iri::parse(iri.to_string()).map(Base).map_err(invalid);
        }
        let path = path.and_then(|path| std::path::absolute(path).ok());
        let path = path.map_or("input".into(), |path| path.to_string_lossy().replace('\\', "/"));
        let encoded = percent_encoding::utf8_percent_encode(path.trim_start_matches('/'), UNSAFE);
        Ok(Base(Iri::parse_unchecked(format!("file:///{encoded}"))))
    }

    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// The base after `xml:base` or `@base`.
    pub fn changed_to(&self, reference: &str) -> Base {
        Base(Iri::parse_unchecked(self.resolve(reference, &mut String::new()).to_string()))
    }

    /// By RFC 3986. Characters that an IRI may not have are let through, as real files have them.
    pub fn resolve<'r>(&self, reference: &'r str, buffer: &'r mut String) -> &'r str {
        if is_absolute(reference) {
            return reference;
        }
        buffer.clear();
        if reference.starts_with('#') {
            buffer.extend([self.as_str().split('#').next().unwrap_or_default(), reference]);
        } else {
            self.0.resolve_into_unchecked(reference, buffer);
        }
        buffer
    }
}
