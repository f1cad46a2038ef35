//! XML's names without a colon, which also decide how the OWL API splits and shortens an IRI.

/// "º" and "µ" are letters, but not among these.
pub fn starts_name(c: char) -> bool {
    c == '_'
        || (c.is_alphabetic()
            && matches!(c, 'A'..='z' | '\u{c0}'..='\u{2ff}' | '\u{370}'..='\u{1fff}' | '\u{3001}'..='\u{d7ff}'))
}

pub fn continues_name(c: char) -> bool {
    starts_name(c) || matches!(c, '0'..='9' | '-' | '.' | '\u{b7}' | '\u{300}'..='\u{36f}')
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

/// The namespace, and the longest ending that is a name. That may be empty.
pub fn split_iri(iri: &str) -> (&str, &str) {
    let ending = iri.trim_end_matches(continues_name).len();
    let start = iri[ending..].find(starts_name).map(|start| ending + start);
    iri.split_at(start.filter(|&start| start > 0).unwrap_or(iri.len()))
}
