//! An XML document: its prologue, its root, and the root's children in parallel chunks.

use super::elements::{Element, Elements, Level};
use super::entities::{Entities, skip};
use crate::error::{Fault, Parsed};
use crate::read::source::{Source, StartsItem};

pub(crate) struct Document<'a> {
    source: Source<'a>,
    entities: Entities,
    /// The root's start tag, before its entities are expanded.
    root: Element<'a>,
    /// The offset after that tag.
    body: usize,
}

impl<'a> Document<'a> {
    pub fn open(source: Source<'a>) -> Parsed<Document<'a>> {
        let mut entities = Entities::default();
        let (root, body) = source.prologue(|text| {
            let mut at = after_comments(text, 0);
            if text[at..].starts_with("<!DOCTYPE") {
                at = after_comments(text, entities.declare(text, at)?);
            }
            let mut elements = Elements::new(&text[at..], Level::Prolog, true);
            let root = elements.next_top().map_err(|fault| fault.moved(at))?;
            let root = root.ok_or_else(|| Fault::at(at, "there is no root element; is the file cut short?"))?;
            Ok((Element { offset: at + root.offset, ..root }, at + elements.offset()))
        })?;
        Ok(Document { source, entities, root, body })
    }

    /// Runs `read` on the root's start tag.
    pub fn with_root<T>(&self, read: impl FnOnce(Element) -> Parsed<T>) -> Parsed<T> {
        let parse = |tag: &str| match Elements::new(tag, Level::Prolog, true).next_top()? {
            Some(root) => read(root),
            None => Err(Fault::at(0, "there is no root element")),
        };
        let tag = &self.source.head()[self.root.offset..self.body];
        self.entities.parse_expanded(tag, self.root.offset, parse).map_err(|fault| fault.moved(self.root.offset))
    }

    /// The white space before the root's first child, on its line.
    pub fn indent(&self) -> &'a str {
        let head = self.source.head();
        let before = &head[..after_comments(head, self.body)];
        &before[before.trim_end_matches([' ', '\t']).len()..]
    }

    /// Runs `read` on the start of the root's children, which may be cut off anywhere.
    pub fn first_children<T>(&self, read: impl FnOnce(Elements) -> Parsed<T>) -> Parsed<T> {
        const REACH: usize = 64 << 10;
        let text = &self.source.head()[self.body..];
        let end = (0..=REACH.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        read(Elements::new(&self.entities.expand(&text[..end], self.body)?, Level::InRoot(self.root.name), false))
    }

    /// Runs `read` on each chunk of the root's children, which it must take with [`Elements::next_top`].
    pub fn children<T: Send>(
        &self,
        starts_child: impl StartsItem,
        read: impl Fn(Elements) -> Parsed<T> + Sync,
    ) -> Parsed<Vec<T>> {
        let level = if self.root.is_empty { Level::Epilog } else { Level::InRoot(self.root.name) };
        self.source.chunks(self.body, starts_child, |chunk| {
            self.entities
                .parse_expanded(chunk.text, chunk.start, |text| read(Elements::new(text, level, chunk.is_last)))
        })
    }

    /// Runs `read` on one chunk that holds the root itself.
    pub fn whole<T: Send>(&self, read: impl Fn(Elements) -> Parsed<T> + Sync) -> Parsed<Vec<T>> {
        self.source.chunks(
            self.root.offset,
            |_: &[u8]| false,
            |chunk| {
                self.entities
                    .parse_expanded(chunk.text, chunk.start, |text| read(Elements::new(text, Level::Prolog, true)))
            },
        )
    }

    /// The document without its prologue, and with its entities expanded. It is well-formed, and at most this deep.
    #[cfg(feature = "horned-owl")]
    pub fn plain_text(&self, most_levels: usize) -> Parsed<String> {
        self.whole(|mut elements| {
            while let Some(root) = elements.next_top()? {
                elements.markup(&root, most_levels)?;
            }
            Ok(())
        })?;
        let head = self.source.head();
        let lines = head[..self.root.offset].matches('\n').collect::<String>();
        Ok(lines + &self.entities.expand(&head[self.root.offset..], self.root.offset)?)
    }
}

/// The offset after white space, comments and processing instructions.
fn after_comments(text: &str, mut at: usize) -> usize {
    loop {
        at = text.len() - text[at..].trim_start().len();
        match skip(text, at, "<?", "?>").or_else(|| skip(text, at, "<!--", "-->")) {
            Some(end) => at = end,
            None => return at,
        }
    }
}
