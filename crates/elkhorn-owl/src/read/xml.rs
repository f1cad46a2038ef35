//! Makes XML safe and plain before a parser sees it: entities are expanded within a limit, and nesting is bounded.

use std::borrow::Cow;

use foldhash::HashMap;
use quick_xml::events::Event;

use crate::error::{Fault, Parsed, quoted};

/// Entities may add this many bytes, and ten times the file's size.
const MOST_EXPANSION: usize = 16 << 20;
const MOST_ENTITY_LEVELS: usize = 40;

/// `None` is an external entity, which we never open.
type Entities<'a> = HashMap<&'a str, Option<&'a str>>;

/// The text without its document type, with its entities expanded and its lines where they were.
pub(crate) fn expand(text: &str) -> Parsed<Cow<'_, str>> {
    let mut at = text.len() - text.trim_start().len();
    while let Some(end) = skip(text, at, "<?", "?>").or_else(|| skip(text, at, "<!--", "-->")) {
        at = text.len() - text[end..].trim_start().len();
    }
    let mut expanded = Cow::Borrowed(text);
    if text[at..].starts_with("<!DOCTYPE") {
        let (entities, end) = document_type(text, at)?;
        let mut plain = text[..at].to_string();
        plain.extend(text[at..end].matches('\n'));
        let mut budget = MOST_EXPANSION + 10 * text.len();
        replace(&text[end..], &entities, 0, &mut budget, &mut plain)
            .map_err(|(at, cause)| Fault::at(end + at, cause))?;
        expanded = Cow::Owned(plain);
    }
    // The text is UTF-8 by now, whatever it declares.
    let start = expanded.len() - expanded.trim_start().len();
    if let Some(end) = skip(&expanded, start, "<?xml ", "?>") {
        let declaration = expanded[start..end].to_lowercase();
        if declaration.contains("encoding") && !declaration.contains("utf-8") {
            expanded.to_mut().replace_range(start..end, &"\n".repeat(declaration.matches('\n').count()));
        }
    }
    if expanded.contains('\r') {
        expanded = Cow::Owned(expanded.replace("\r\n", "\n").replace('\r', "\n"));
    }
    Ok(expanded)
}

/// Old files have ids that are no XML names, such as `rdf:ID="1.0"`. They get a spelling that the parser allows.
pub(crate) fn mend_ids(text: &str) -> Cow<'_, str> {
    let (mut mended, mut done) = (String::new(), 0);
    for at in memchr::memmem::find_iter(text.as_bytes(), "ID=").filter(|&at| text[at + 3..].starts_with(['"', '\''])) {
        let (before, quote) = (&text[..at], &text[at + 3..at + 4]);
        let id = text[at + 4..].split(quote).next().unwrap_or_default();
        let is_name = id.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && id.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'));
        if is_name || at < done || !before.rfind(['<', '>']).is_some_and(|last| before[last..].starts_with('<')) {
            continue;
        }
        if before.ends_with(':') {
            mended.extend([&text[done..at], "about=", quote, "#", id]);
        } else if before.ends_with(":node") {
            mended.extend([&text[done..at + 4], &crate::write::node_id(id)]);
        } else {
            continue;
        }
        done = at + 4 + id.len();
    }
    if done == 0 { Cow::Borrowed(text) } else { Cow::Owned(mended + &text[done..]) }
}

/// The offset after a construct that opens at `at`.
fn skip(text: &str, at: usize, open: &str, close: &str) -> Option<usize> {
    let inside = text[at..].strip_prefix(open)?;
    Some(inside.find(close).map_or(text.len(), |end| at + open.len() + end + close.len()))
}

fn document_type(text: &str, start: usize) -> Parsed<(Entities<'_>, usize)> {
    let (mut entities, mut at, mut depth) = (Entities::default(), start, 0);
    while let Some(next) = text[at..].find(['<', '>', '"', '\'']) {
        at += next;
        let skipped =
            [("<!--", "-->"), ("\"", "\""), ("'", "'")].iter().find_map(|(open, close)| skip(text, at, open, close));
        if let Some(end) = skipped {
            at = end;
            continue;
        }
        if let Some(rest) = text[at..].strip_prefix("<!ENTITY") {
            let (name, value) = rest.trim_start().split_once(char::is_whitespace).unwrap_or_default();
            let value = value.trim_start();
            let quote = value.chars().next().filter(|c| matches!(c, '"' | '\''));
            entities.entry(name).or_insert(quote.and_then(|quote| value[1..].split(quote).next()));
        }
        depth += if text[at..].starts_with('<') { 1 } else { -1 };
        at += 1;
        if depth == 0 {
            return Ok((entities, at));
        }
    }
    Err(Fault::at(start, "this document type is never closed; is the file cut short?"))
}

fn replace(
    text: &str,
    entities: &Entities,
    level: usize,
    budget: &mut usize,
    out: &mut String,
) -> Result<(), (usize, String)> {
    // Inside an entity, a quote must not end the attribute that the entity stands in.
    let plain = level > 0 && !text.contains('<');
    let mut at = 0;
    while let Some(next) = memchr::memchr2(b'&', if plain { b'&' } else { b'<' }, &text.as_bytes()[at..]) {
        push(out, &text[at..at + next], plain);
        at += next;
        let name = text[at..]
            .strip_prefix('&')
            .and_then(|rest| Some(&rest[..rest.bytes().take(200).position(|b| b == b';')?]));
        let Some((name, value)) =
            name.and_then(|name| entities.get_key_value(name)).filter(|(name, _)| !is_predefined(name))
        else {
            let end = skip(text, at, "<!--", "-->").or_else(|| skip(text, at, "<![CDATA[", "]]>")).unwrap_or(at + 1);
            out.push_str(&text[at..end]);
            at = end;
            continue;
        };
        let value =
            value.ok_or_else(|| (at, format!("{} is an external entity, and those are never opened", quoted(name))))?;
        *budget = budget.checked_sub(value.len() + 1).filter(|_| level < MOST_ENTITY_LEVELS).ok_or_else(|| {
            (
                at,
                format!("XML entity expansion is over the limit ({} MiB and ten times the file)", MOST_EXPANSION >> 20),
            )
        })?;
        replace(value, entities, level + 1, budget, out).map_err(|(_, cause)| (at, cause))?;
        at += name.len() + 2;
    }
    push(out, &text[at..], plain);
    Ok(())
}

fn is_predefined(name: &str) -> bool {
    matches!(name, "amp" | "lt" | "gt" | "quot" | "apos")
}

fn push(out: &mut String, text: &str, escape_quotes: bool) {
    if escape_quotes && text.contains(['"', '\'']) {
        out.push_str(&text.replace('"', "&quot;").replace('\'', "&apos;"));
    } else {
        out.push_str(text);
    }
}

/// Checks that there is one root element, that it is closed, and that it nests at most `most_levels` deep.
pub(crate) fn check(text: &str, most_levels: usize) -> Parsed<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    let (mut depth, mut roots) = (0, 0);
    loop {
        let at = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| Fault::at(reader.error_position() as usize, error))?;
        roots += usize::from(depth == 0 && matches!(event, Event::Start(_) | Event::Empty(_)));
        match event {
            _ if roots > 1 => return Err(Fault::at(at, "a second root element; were two files joined?")),
            Event::Start(_) if depth >= most_levels => return Err(Fault::too_deep(Some(at))),
            Event::Start(_) => depth += 1,
            Event::End(_) => depth -= 1,
            Event::DocType(_) => return Err(Fault::at(at, "a document type must come once, before the root element")),
            Event::Eof if depth == 0 && roots == 1 => return Ok(()),
            Event::Eof => return Err(Fault::at(at, "the file ends before its root element does; is it cut short?")),
            _ => {}
        }
    }
}
