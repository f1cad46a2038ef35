//! What a call gives back, as `Reply.java` reads it: a byte of status, and then rows of texts. The first row
//! says what is open, if anything is.

use elkhorn_reasoner::{Answer, Error, Node, Reported, Result};

// Neither occurs in UTF-8.
const END_OF_FIELD: u8 = 0xFE;
const END_OF_ROW: u8 = 0xFF;

enum Status {
    Done,
    Cancelled,
    Inconsistent,
    Failed,
}

#[derive(Default)]
pub struct Reply {
    rows: Vec<u8>,
    shortfall: String,
}

impl From<Reported<Reply>> for Reply {
    fn from(reply: Reported<Reply>) -> Reply {
        let shortfall = if reply.report().is_inconsistent() { String::new() } else { reply.report().shortfall() };
        Reply { shortfall, ..reply.into_value() }
    }
}

impl Reply {
    pub fn of<R: IntoIterator<Item: AsRef<str>>>(rows: impl IntoIterator<Item = R>) -> Reply {
        let mut bytes = Vec::new();
        for row in rows {
            for field in row {
                bytes.extend(field.as_ref().as_bytes());
                bytes.push(END_OF_FIELD);
            }
            bytes.push(END_OF_ROW);
        }
        Reply { rows: bytes, shortfall: String::new() }
    }

    pub fn text(text: impl ToString) -> Reply {
        Reply::of([[text.to_string()]])
    }

    pub fn nodes<'t>(nodes: impl IntoIterator<Item = Node<'t>>) -> Reply {
        Reply::of(nodes.into_iter().map(Node::members))
    }

    /// One row, which says of each whether it was proved.
    pub fn answers(answers: &[Answer]) -> Reply {
        Reply::of([answers.iter().map(|&answer| (answer == Answer::Yes).to_string())])
    }
}

pub fn encode(result: Result<Reply>) -> Vec<u8> {
    let (status, reply) = match result {
        Ok(reply) => (Status::Done, reply),
        Err(Error::Cancelled) => (Status::Cancelled, Reply::default()),
        Err(Error::Inconsistent) => (Status::Inconsistent, Reply::default()),
        Err(error) => (Status::Failed, Reply::text(error)),
    };
    [&[status as u8], &Reply::text(&reply.shortfall).rows[..], &reply.rows[..]].concat()
}
