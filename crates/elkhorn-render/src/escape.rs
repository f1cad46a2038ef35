//! Users' text stays text in each format.

pub use elkhorn_kb::one_line;

/// With the characters percent-encoded that no syntax allows in an IRI.
pub fn iri(iri: &str) -> std::borrow::Cow<'_, str> {
    elkhorn_owl::write::clean_iri(iri)
}

/// A cell that a spreadsheet takes neither for a formula nor for the start of a quotation.
pub fn tsv(text: &str) -> String {
    let is_active = text.starts_with(['=', '+', '-', '@', '"']) && text.parse::<f64>().is_err();
    let escaped = text.replace('\\', "\\\\").replace('\t', "\\t").replace('\n', "\\n").replace('\r', "\\r");
    [if is_active { "'" } else { "" }, &one_line(&escaped)].concat()
}

/// With its quotes. Graphviz reads HTML entities inside them too, and takes a long string only in pieces.
pub(crate) fn dot(lines: &[&str]) -> String {
    const LONGEST_PIECE: usize = 4000;
    let (mut text, mut piece) = (String::from('"'), 0);
    for (number, line) in lines.iter().enumerate() {
        text.push_str(if number > 0 { "\\n" } else { "" });
        for c in one_line(line).chars() {
            if text.len() - piece > LONGEST_PIECE {
                text.push_str("\" + \"");
                piece = text.len();
            }
            match c {
                '\\' | '"' => text.extend(['\\', c]),
                '&' => text.push_str("&amp;"),
                _ => text.push(c),
            }
        }
    }
    text + "\""
}

pub(crate) fn markdown(text: &str) -> String {
    one_line(text)
        .chars()
        .flat_map(|c| ("\\`*_[]<>&#|~!$".contains(c).then_some('\\')).into_iter().chain([c]))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_text_is_defused() {
        assert_eq!(tsv("=SUM(A1)\tx\n"), "'=SUM(A1)\\tx\\n");
        assert_eq!(tsv("-1.5"), "-1.5");
        assert_eq!(dot(&["a\"]; \\N &lt;", "b"]), r#""a\"]; \\N &amp;lt;\nb""#);
        let long = dot(&[&"\\".repeat(20_000)]);
        assert!(long.split(" + ").all(|piece| piece.len() < 16_000 && piece.len() % 2 == 0), "no escape is cut");
        assert_eq!(long.matches('\\').count(), 40_000);
        assert_eq!(markdown("[x](y) <b>\n"), r"\[x\](y) \<b\> ");
        assert_eq!(one_line("a\u{1b}[2Jb"), "a [2Jb");
    }
}
