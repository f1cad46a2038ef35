use std::fmt;

/// A position in a text, counted from 1, with the text around it.
#[derive(Clone, Debug)]
pub struct Place {
    pub line: usize,
    pub column: usize,
    excerpt: String,
    /// The characters of the excerpt that come before the position.
    lead: usize,
}

const EXCERPT_REACH: usize = 80;

impl Place {
    fn new(text: &str, offset: usize) -> Place {
        let offset = (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let start = text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let column = text[start..offset].chars().count();
        let lead = column.min(EXCERPT_REACH);
        let line = text[start..].chars().skip(column - lead).take_while(|&c| c != '\n' && c != '\r');
        Place {
            line: memchr::memchr_iter(b'\n', &text.as_bytes()[..start]).count() + 1,
            column: column + 1,
            excerpt: line.take(lead + EXCERPT_REACH).map(|c| if c.is_control() { ' ' } else { c }).collect(),
            lead,
        }
    }
}

/// Input that we cannot read.
#[derive(Clone, Debug)]
pub struct ReadError {
    /// The file or the argument.
    pub source: String,
    pub place: Option<Box<Place>>,
    pub cause: String,
    /// Whether the input seems to be in a syntax that we have no reader for, as opposed to being faulty.
    pub is_foreign: bool,
}

impl ReadError {
    pub(crate) fn foreign(self) -> ReadError {
        ReadError { is_foreign: true, ..self }
    }

    pub fn new(source: impl fmt::Display, cause: impl fmt::Display) -> ReadError {
        ReadError { source: source.to_string(), place: None, cause: cause.to_string(), is_foreign: false }
    }

    /// At an offset of `text`.
    pub fn at(source: &str, text: &str, offset: usize, cause: impl fmt::Display) -> ReadError {
        Fault::at(offset, cause).locate(source, text)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // A cause can quote the input, which must not steer the terminal.
        let cause: String = self.cause.chars().map(|c| if c.is_control() && c != '\n' { ' ' } else { c }).collect();
        match self.place.as_deref() {
            None => write!(f, "{}: {cause}", self.source),
            Some(Place { line, column, excerpt, lead }) => {
                write!(f, "{}:{line}:{column}: {cause}\n  {excerpt}\n  {:lead$}^", self.source, "")
            }
        }
    }
}

impl std::error::Error for ReadError {}

/// An error of a parser, which knows the offset but not the file.
#[derive(Debug)]
pub(crate) struct Fault {
    pub offset: Option<usize>,
    pub cause: String,
}

pub(crate) type Parsed<T> = Result<T, Fault>;

impl Fault {
    pub fn at(offset: usize, cause: impl fmt::Display) -> Fault {
        Fault { offset: Some(offset), cause: cause.to_string() }
    }

    pub fn anywhere(cause: impl fmt::Display) -> Fault {
        Fault { offset: None, cause: cause.to_string() }
    }

    /// At the start of `part`, which is a slice of `text`.
    pub fn at_part(text: &str, part: &str, cause: impl fmt::Display) -> Fault {
        Fault::at(offset_of(text, part), cause)
    }

    pub fn too_deep(offset: Option<usize>) -> Fault {
        Fault {
            offset,
            cause: format!("nested more than {} levels deep, which is the limit", crate::vocabulary::MOST_LEVELS),
        }
    }

    /// The fault of a part that starts at this offset of the whole.
    pub fn moved(self, start: usize) -> Fault {
        Fault { offset: self.offset.map(|offset| start + offset), ..self }
    }

    pub fn locate(self, source: &str, text: &str) -> ReadError {
        let place = self.offset.map(|offset| Box::new(Place::new(text, offset)));
        ReadError { source: source.to_string(), place, cause: self.cause, is_foreign: false }
    }
}

pub(crate) fn offset_of(text: &str, part: &str) -> usize {
    part.as_ptr().addr().saturating_sub(text.as_ptr().addr())
}

/// The start of some input, quoted, for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// A word that is not the name of a format or the like.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownName(String);

impl UnknownName {
    pub(crate) fn new(what: &str, name: &str) -> UnknownName {
        UnknownName(format!("{name:?} is no {what}"))
    }
}

impl std::fmt::Display for UnknownName {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for UnknownName {}
