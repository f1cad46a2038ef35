//! What a call gives back, as `Reply.java` reads it: a byte of status, and then rows of texts.

use elkhorn_reasoner::{Answer, Error, Node, Result};

// Neither occurs in UTF-8.
const END_OF_FIELD: u8 = 0xFE;
const END_OF_ROW: u8 = 0xFF;

enum Status {
    Complete,
    Incomplete,
    Cancelled,
    Inconsistent,
    Failed,
}

#[derive(Default)]
pub struct Reply {
    rows: Vec<u8>,
    may_be_incomplete: bool,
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
        Reply { rows: bytes, may_be_incomplete: false }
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
            .complete_if(!answers.contains(&Answer::Unknown))
    }

    pub fn complete_if(self, is_complete: bool) -> Reply {
        Reply { may_be_incomplete: !is_complete, ..self }
    }
}

pub fn encode(result: Result<Reply>) -> Vec<u8> {
    let (status, reply) = match result {
        Ok(reply) if reply.may_be_incomplete => (Status::Incomplete, reply),
        Ok(reply) => (Status::Complete, reply),
        Err(Error::Cancelled) => (Status::Cancelled, Reply::default()),
        Err(Error::Inconsistent) => (Status::Inconsistent, Reply::default()),
        Err(error) => (Status::Failed, Reply::text(error)),
    };
    [&[status as u8], &reply.rows[..]].concat()
}
