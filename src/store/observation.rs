//! What the observer has asked to hear of one marked frame.

use super::{Meta, Ref, Store, Value};
use crate::syntax::{Span, Term};

/// Which of the applications in a frame's own body are reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Applications {
    #[default]
    None,
    /// Those of a callee that has this slot.
    WithSlot(u32),
    All,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Interest {
    pub lines: bool,
    pub applications: Applications,
    /// Whether to report, once, that the call which it is making has given a value.
    pub awaits_value: bool,
    /// Whether the record has a [`Jump`].
    pub is_jumping: bool,
    /// Where the frame came to the line that it is on.
    pub line: Span,
    /// Whether a loop has turned since then.
    pub has_turned: bool,
}

/// A jump that a frame is about to make.
pub struct Jump {
    /// A part of the function's body.
    pub landing: Term,
    /// How many values would have been held by the forms that it enters from the side.
    pub skipped: u16,
}

impl Interest {
    /// Whether anything is reported between the frame's coming and going.
    pub fn is_close(self) -> bool {
        self.lines
            || self.awaits_value
            || self.is_jumping
            || self.applications != Applications::None
    }

    /// Whether a point with this span is reported.
    pub fn is_news(self, span: Span) -> bool {
        self.lines && (self.has_turned || span.line != self.line.line)
    }

    /// Where the frame is said to be as it is left, given where the engine has got to.
    pub fn last_place(self, span: Span) -> Span {
        if self.lines { self.line.or(span) } else { span }
    }

    pub fn takes_in(self, callee: Value, store: &Store) -> bool {
        match self.applications {
            Applications::None => false,
            Applications::WithSlot(name) => store.slot(callee, name) != Value::MISSING,
            Applications::All => true,
        }
    }
}

impl Store {
    /// The interest in the frame with this record, which may be null.
    pub fn interest(&self, record: Ref) -> Interest {
        match &self.object(record).meta {
            Meta::Frame(record) => record.interest,
            _ => Interest::default(),
        }
    }

    /// Whether the frame with this record awaited a value. It no longer does.
    pub fn take_wait(&mut self, record: Ref) -> bool {
        let record = self.frame_record_mut(record);
        record.is_some_and(|record| std::mem::take(&mut record.interest.awaits_value))
    }

    /// The jump that the frame with this record is to make. It is then on the line of the landing.
    pub fn take_jump(&mut self, record: Ref) -> Option<Jump> {
        let record = self.frame_record_mut(record)?;
        let jump = record.jump.take()?;
        (record.interest.is_jumping, record.interest.line) = (false, jump.landing.span());
        Some(jump)
    }

    /// Notes that a loop has turned in the frame with this record.
    pub fn note_turn(&mut self, record: Ref) {
        if let Some(record) = self.frame_record_mut(record) {
            record.interest.has_turned = true;
        }
    }
}
