//! Prepares the literals of OWL/XML for horned-owl.
//!
//! Where it expects a literal, it takes any element for one and reads on to the next `</Literal>`, or for ever. So each
//! such place must hold a literal, with an end tag and plain text.

use std::borrow::Cow;
use std::ops::Range;

use elkhorn_model::{Op, Sort};
use quick_xml::escape::partial_escape;
use quick_xml::events::Event;

use crate::error::{Fault, Parsed};

/// An element that is open.
struct Parent {
    op: Option<Op>,
    is_literal: bool,
    operands: usize,
}

impl Parent {
    fn new(name: &[u8]) -> Parent {
        let op = str::from_utf8(name).ok().and_then(Op::from_name);
        // The first operand of a facet is an attribute.
        Parent { op, is_literal: name == b"Literal", operands: usize::from(op == Some(Op::FacetRestriction)) }
    }

    fn wants_literal_at(&self, position: usize) -> bool {
        self.op.is_some_and(|op| op.signature().operand(position) == Some(Sort::Literal))
    }

    fn add_child(&mut self, name: &[u8], at: usize) -> Parsed<()> {
        let is_operand = name != b"Annotation" || self.operands > 0 || self.op.is_none_or(|op| !op.is_logical_axiom());
        if self.is_literal {
            return Err(Fault::at(at, "a Literal holds only text; write \"<\" as \"&lt;\""));
        } else if is_operand && self.wants_literal_at(self.operands) && name != b"Literal" {
            return Err(Fault::at(at, "expected a Literal here"));
        }
        self.operands += usize::from(is_operand);
        Ok(())
    }

    fn close(&self, at: usize) -> Parsed<()> {
        let least = self.op.map_or(0, |op| op.signature().least_operands());
        match (self.operands..least).any(|position| self.wants_literal_at(position)) {
            true => Err(Fault::at(at, "this element ends without its Literal")),
            false => Ok(()),
        }
    }
}

/// A fault of the XML itself is left to the check that follows.
pub(crate) fn mend_literals(text: &str) -> Parsed<Cow<'_, str>> {
    let (mut reader, mut open) = (quick_xml::Reader::from_str(text), Vec::<Parent>::new());
    let (mut mended, mut done) = (String::new(), 0);
    let mut replace = |range: Range<usize>, new: &str| {
        mended.extend([&text[done..range.start], new]);
        done = range.end;
    };
    loop {
        let (start, event) = (reader.buffer_position() as usize, reader.read_event());
        let (end, in_literal) = (reader.buffer_position() as usize, open.last().is_some_and(|last| last.is_literal));
        match &event {
            Ok(Event::Start(element) | Event::Empty(element)) => {
                let name = element.local_name();
                open.last_mut().map(|parent| parent.add_child(name.as_ref(), start)).transpose()?;
                let child = Parent::new(name.as_ref());
                match event {
                    Ok(Event::Start(_)) => open.push(child),
                    _ if child.is_literal => {
                        replace(end - 2..end, &format!("></{}>", String::from_utf8_lossy(element.name().as_ref())));
                    }
                    _ => child.close(start)?,
                }
            }
            Ok(Event::End(_)) => _ = open.pop().map(|parent| parent.close(start)).transpose()?,
            Ok(Event::CData(data)) if in_literal => replace(start..end, &partial_escape(String::from_utf8_lossy(data))),
            Ok(Event::Comment(_) | Event::PI(_) | Event::Decl(_)) if in_literal => replace(start..end, ""),
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
    }
    Ok(if done == 0 { Cow::Borrowed(text) } else { Cow::Owned(mended + &text[done..]) })
}
