//! How a term lies in memory.

use std::sync::OnceLock;

use arrayvec::{ArrayString, ArrayVec};

use crate::{Kind, Op, Term, View};

/// Most IRIs and expressions fit inline, where reading them costs no second cache miss.
pub enum Node {
    ShortName(Kind, ArrayString<48>),
    Name(Kind, Box<str>),
    Literal(Term, Box<str>),
    ShortCompound(Op, ArrayVec<Term, 12>),
    Compound(Op, Box<[Term]>),
}

/// One cache line.
#[derive(Default)]
#[repr(align(64))]
pub struct Slot(pub OnceLock<Node>);

impl Node {
    pub fn new(view: View) -> Node {
        match view {
            View::Name(kind, text) => match ArrayString::from(text) {
                Ok(text) => Node::ShortName(kind, text),
                Err(_) => Node::Name(kind, text.into()),
            },
            View::Literal(text, tag) => Node::Literal(tag, text.into()),
            View::Compound(op, operands) => match ArrayVec::try_from(operands) {
                Ok(operands) => Node::ShortCompound(op, operands),
                Err(_) => Node::Compound(op, operands.into()),
            },
        }
    }

    #[inline]
    pub fn view(&self) -> View<'_> {
        match self {
            Node::ShortName(kind, text) => View::Name(*kind, text),
            Node::Name(kind, text) => View::Name(*kind, text),
            Node::Literal(tag, text) => View::Literal(text, *tag),
            Node::ShortCompound(op, operands) => View::Compound(*op, operands),
            Node::Compound(op, operands) => View::Compound(*op, operands),
        }
    }
}

const _: () = assert!(size_of::<Slot>() == 64);
