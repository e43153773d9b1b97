//! What the two engines have in common in telling `%observe` of the steps of marked frames.

use std::sync::LazyLock;

use super::engine::{frame_limit, handler};
use crate::store::{Ref, Store, Value};
use crate::syntax::{Kind, Name, Span, Term};

/// The first argument of `%observe`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    Enter,
    Line,
    Turn,
    Apply,
    Applied,
    Back,
    Return,
    Raise,
    Unwind,
    Suspend,
    Resume,
    ResumeRaise,
}

impl Report {
    pub fn symbol(self) -> Value {
        Value::sym(match self {
            Report::Enter => "enter",
            Report::Line => "line",
            Report::Turn => "turn",
            Report::Apply => "apply",
            Report::Applied => "applied",
            Report::Back => "back",
            Report::Return => "return",
            Report::Raise => "raise",
            Report::Unwind => "unwind",
            Report::Suspend => "suspend",
            Report::Resume => "resume",
            Report::ResumeRaise => "resume-raise",
        })
    }
}

/// The function to report to, if observation is on and `frames` frames leave room to call it.
pub fn observer(store: &Store, frames: usize) -> Option<Value> {
    static OBSERVE: LazyLock<Name> = LazyLock::new(|| Name::new("%observe"));
    if store.is_observed && frames < frame_limit(store) {
        handler(store, *OBSERVE, 2)
    } else {
        None
    }
}

/// Notes that a frame has come to a point. Gives what to report, with the line that it was on.
pub fn pass_point(store: &mut Store, record: Ref, span: Span) -> Option<(Report, Value)> {
    let interest = &mut store.frame_record_mut(record)?.interest;
    if !interest.is_news(span) {
        return None;
    }
    let report = if std::mem::take(&mut interest.has_turned) { Report::Turn } else { Report::Line };
    Some((report, Value::int(std::mem::replace(&mut interest.line, span).line.into())))
}

/// Whether a term is on a line, given whether the term around it is.
#[inline]
pub fn is_on_a_line(term: &Term, around: bool) -> bool {
    match term.kind() {
        Kind::TryExcept { .. } | Kind::TryFinally(..) => false,
        Kind::Let { .. } | Kind::Seq(..) => around || term.span().end_line != 0,
        _ => around || term.span().line != 0,
    }
}

/// Whether there is a point where evaluation reaches the term.
pub fn has_point_at_start(term: &Term) -> bool {
    match term.kind() {
        Kind::TryExcept { .. } | Kind::TryFinally(..) | Kind::Handling(..) => {
            term.span().end_line != 0
        }
        Kind::Id(..) | Kind::Ref(..) => term.span().line != 0,
        _ => term.span().line != 0 && term.is_value(),
    }
}

/// Whether there is a point where the operands of the term have become values.
pub fn has_point_as_redex(term: &Term, is_on_a_line: bool) -> bool {
    use Kind::*;
    match term.kind() {
        App { .. } | Assign(..) => is_on_a_line,
        Prim(..) | Collection(..) | Fun(_) | Delete(_) | Return(_) | Raise(_) | Suspend(_)
        | Resume(..) | Break | Continue => term.span().line != 0,
        _ => false,
    }
}
