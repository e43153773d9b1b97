//! What the two engines have in common: how they are driven, how δ reads their frames, and the
//! traps that they call.

use std::sync::LazyLock;

use super::host::working_room;
use super::{Cause, Fault, Halt, Host};
use crate::store::{Ref, Store, Value};
use crate::syntax::{Kind, Name, Span, Term};

/// Why an engine has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The term is this value.
    Value(Value),
    /// The term is `(err v)`.
    Err(Value),
    /// The fuel has run out. The engine can go on from here.
    Paused,
    Halted(Halt),
}

/// A term being evaluated.
pub trait Engine {
    /// Takes steps until there are none, or `fuel` of them.
    fn run(&mut self, fuel: Option<u64>) -> Stop;

    fn store(&mut self) -> &mut Store;

    fn host(&mut self) -> &mut dyn Host;
}

/// The marks on an engine's context.
pub trait Frames {
    /// The record of the marked frame that has `depth` marked frames inside it.
    fn record(&mut self, store: &mut Store, depth: usize) -> Option<Ref>;

    /// Brings the record of an active frame up to date. That gives its caller a record too.
    fn refresh(&mut self, store: &mut Store, record: Ref);

    /// Hears that the record of an active frame has
    /// [assignments](crate::store::FrameRecord::assigned). Only an engine that keeps variables
    /// outside the store has anything to do.
    fn take_assignments(&mut self, _store: &mut Store, _record: Ref) {}

    /// The up-to-date record of the outermost marked frame in a suspended or running coroutine.
    fn coroutine_record(&mut self, store: &mut Store, coroutine: Ref) -> Option<Ref>;

    /// The ε of the marked frame that has `depth` marked frames inside it.
    fn globals(&self, depth: usize) -> Option<Ref>;

    /// How many marked frames there are.
    fn depth(&self) -> usize;

    /// The value of the innermost `handling` mark.
    fn handled(&mut self) -> Option<Value>;

    /// The same, if the mark is inside the innermost `running`.
    fn handled_in_coroutine(&self) -> Option<Value>;

    /// The value of the innermost `handling` mark in a suspended coroutine.
    fn coroutine_handled(&self, store: &Store, coroutine: Ref) -> Option<Value>;
}

/// A place where no rule can go on, so that the prelude is asked what to do.
#[derive(Debug)]
pub enum Trap {
    /// `(%apply callee argument ...)`: the callee is not a closure, or the arity is wrong.
    Apply(Value, Vec<Value>),
    /// `(%unbound-global "name" ε)`
    UnboundGlobal(Name, Ref),
    /// `(%delete-unbound-global "name")`
    DeleteUnboundGlobal(Name),
    /// `(%undefined-local "name")`: reading or deleting a variable that has no value.
    UndefinedLocal(Option<Name>),
    /// `(%missing-field object name)`
    MissingField(Value, Value),
    /// `(%primitive-error 'kind message detail ...)`: δ failed, or a redex has the wrong shape.
    Fault(Fault),
    /// `(%overflow)`, in place of a call that would make too many frames.
    Overflow,
    /// `(%interrupt)`, before a call or a turn of a loop: there are events. Its value is dropped,
    /// and an engine skips it if the name is unbound.
    Interrupt,
    /// `(%preempt)`, at the last switch point of a quantum. It too is skipped if it is unbound.
    Preempt,
}

/// What an engine does at a trap.
pub enum Response {
    /// The redex becomes an application of the first value to the rest.
    Apply(Value, Vec<Value>),
    /// The trap's name is unbound, so the redex becomes a raise of this string.
    Raise(Value),
    Halt(Halt),
}

/// The names of the two traps that correct programs take all the time.
pub static APPLY: LazyLock<Name> = LazyLock::new(|| Name::new("%apply"));
pub static UNBOUND_GLOBAL: LazyLock<Name> = LazyLock::new(|| Name::new("%unbound-global"));

/// The handler of a trap. One that cannot take `count` arguments counts as unbound, so that one
/// trap never leads straight to another.
pub fn handler(store: &Store, trap: Name, count: usize) -> Option<Value> {
    store.reserved(trap).filter(|handler| accepts(store, *handler, count))
}

impl Trap {
    /// The name of the prelude function that handles the trap.
    pub fn name(&self) -> Name {
        match self {
            Trap::Apply(..) => *APPLY,
            Trap::UnboundGlobal(..) => *UNBOUND_GLOBAL,
            Trap::DeleteUnboundGlobal(_) => "%delete-unbound-global".into(),
            Trap::UndefinedLocal(_) => "%undefined-local".into(),
            Trap::MissingField(..) => "%missing-field".into(),
            Trap::Fault(_) => "%primitive-error".into(),
            Trap::Overflow => "%overflow".into(),
            Trap::Interrupt => "%interrupt".into(),
            Trap::Preempt => "%preempt".into(),
        }
    }

    /// Finds the handler and its arguments.
    pub fn respond(self, store: &mut Store) -> Response {
        let arguments = match &self {
            Trap::Apply(callee, arguments) => [&[*callee], &arguments[..]].concat(),
            Trap::UnboundGlobal(name, globals) => {
                vec![store.intern(name.as_str()), (*globals).into()]
            }
            Trap::DeleteUnboundGlobal(name) => vec![store.intern(name.as_str())],
            Trap::UndefinedLocal(name) => vec![store.intern(name.map_or("", Name::as_str))],
            Trap::MissingField(object, name) => vec![*object, *name],
            Trap::Fault(fault) => match &*fault.0 {
                Cause::Halt(halt) => return Response::Halt(*halt),
                Cause::Error { kind, message, details } => {
                    [&[Value::sym(*kind), store.new_str(message.as_str())], &details[..]].concat()
                }
            },
            Trap::Overflow | Trap::Interrupt | Trap::Preempt => Vec::new(),
        };
        match handler(store, self.name(), arguments.len()) {
            Some(handler) => Response::Apply(handler, arguments),
            None => {
                let message = self.message(store);
                Response::Raise(store.new_str(message))
            }
        }
    }

    /// The string that is raised when there is no handler.
    fn message(&self, store: &Store) -> String {
        String::from(match self {
            Trap::Apply(callee, _) => match store.closure(*callee).map(|f| f.function.rest) {
                Some(None) => "arity-mismatch",
                Some(Some(_)) => "arity-mismatch-vargs",
                None => "not-a-closure",
            },
            Trap::UnboundGlobal(name, _) => return format!("unbound-global: {name}"),
            Trap::DeleteUnboundGlobal(_) => "Unbound global",
            Trap::UndefinedLocal(_) => "Uninitialized local",
            Trap::MissingField(..) => "missing-field",
            Trap::Fault(fault) => match &*fault.0 {
                Cause::Error { message, .. } => message,
                Cause::Halt(_) => "halted",
            },
            Trap::Overflow => "too-many-frames",
            Trap::Interrupt => "interrupt",
            Trap::Preempt => "preempt",
        })
    }
}

/// Whether a value is a closure that a bare `app` of `count` arguments enters.
#[inline]
pub fn accepts(store: &Store, callee: Value, count: usize) -> bool {
    store.closure(callee).is_some_and(|closure| match closure.function.rest {
        None => count == closure.function.parameters.len(),
        Some(_) => count >= closure.function.parameters.len(),
    })
}

/// Where a raise goes on from after the cleanup of a `tryfinally` that is at `form`: the last part
/// of the cleanup, if that is on a later line. Else it has no span, and a frame that it leaves is
/// where the raise came in.
pub fn span_after_cleanup(mut cleanup: &Term, form: Span) -> Span {
    while let (Kind::Seq(_, rest), 0) = (cleanup.kind(), cleanup.span().line) {
        cleanup = rest;
    }
    if cleanup.span().line > form.line { cleanup.span() } else { Span::default() }
}

/// How many frames the handler of an overflow may use.
const HANDLER_ROOM: usize = 1000;

/// How many frames of any kind there may be, not counting those that handle the overflow.
#[inline]
pub fn frame_limit(store: &Store) -> usize {
    store.recursion_limit.saturating_mul(16).saturating_add(20_000)
}

/// Whether a call may be made with `marked` marked frames active, and `all` frames of any kind. If
/// not, it becomes [`Trap::Overflow`].
///
/// The handler must have room to run, even where the limit has been lowered to far below the
/// present depth. So past the limit, only one frame in [`HANDLER_ROOM`] overflows.
#[inline]
pub fn has_room_to_call(store: &Store, callee_is_framed: bool, marked: usize, all: usize) -> bool {
    all.checked_sub(frame_limit(store)).is_none_or(|excess| excess % HANDLER_ROOM != 1)
        && !(callee_is_framed && marked >= store.recursion_limit)
}

/// Whether a `resume` may leave `marked` marked frames active, and `all` frames of any kind. If
/// not, its coroutine is done and it becomes [`Trap::Overflow`].
pub fn has_room_to_resume(store: &Store, marked: usize, all: usize) -> bool {
    marked <= store.recursion_limit && all <= frame_limit(store)
}

/// The part of a safe point that comes after any collection, for an engine whose own stack takes
/// `stack` bytes. Gives whether to call [`Trap::Interrupt`].
pub fn poll(store: &mut Store, host: &mut dyn Host, stack: usize) -> Result<bool, Halt> {
    // Only a full collection can tell that the limit has been passed.
    if host.memory_limit().is_some_and(|limit| store.pace.bytes_in_use() > limit + limit / 8) {
        store.pace.ask_for_collection();
    }
    if host.memory_limit().is_some_and(|limit| stack > working_room(limit)) {
        return Err(Halt::Memory);
    }
    if let Some(signal) = host.poll(store.pace.live)? {
        store.events.push_back(Value::int(signal.into()));
        store.interrupt_due = true;
    }
    let due = std::mem::take(&mut store.interrupt_due);
    Ok(due && handler(store, Trap::Interrupt.name(), 0).is_some())
}
