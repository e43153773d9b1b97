//! What the two engines have in common in switching from one thread to another.

use super::Fault;
use crate::store::{Continuation, Coroutine, Status, Store, Value};
use crate::syntax::{Kind, Scope, Term};

/// Whether an application of this callee is a call that the program wrote, and not an operator or
/// the like. In a marked frame there is a switch point after it.
pub fn is_written_call(callee: &Term) -> bool {
    match callee.kind() {
        Kind::Id(name, Scope::Global) if name.is_reserved() => name.as_str().starts_with("%call"),
        Kind::Handle(_) => false,
        _ => true,
    }
}

/// What a `switch-thread` goes on with.
pub enum Destination {
    /// A function and its arguments.
    Fresh(Vec<Value>),
    Parked(Box<dyn Continuation>),
}

/// Checks the operands of `(switch-thread from to)`, and empties `to`, which is then done.
pub fn take_destination(store: &mut Store, from: Value, to: Value) -> Result<Destination, Fault> {
    if store.coroutine_mut(from).is_none_or(|from| from.status != Status::Done) {
        return Err(Fault::expected("a coroutine that is done"));
    }
    let is_ready = |to: &&mut Coroutine| matches!(to.status, Status::Fresh | Status::Parked);
    let to = store.coroutine_mut(to).filter(is_ready);
    let to = to.ok_or_else(|| Fault::expected("a fresh or a parked coroutine"))?;
    let done = Coroutine { status: Status::Done, start: Default::default(), context: None };
    Ok(match std::mem::replace(to, done) {
        Coroutine { status: Status::Parked, context: Some(context), .. } => {
            Destination::Parked(context)
        }
        Coroutine { start, .. } => Destination::Fresh(start.into()),
    })
}

/// Puts a whole context in a coroutine.
pub fn park(store: &mut Store, coroutine: Value, context: Box<dyn Continuation>) {
    store.pace.charge(context.bytes());
    if let Some(coroutine) = store.coroutine_mut(coroutine) {
        (coroutine.status, coroutine.context) = (Status::Parked, Some(context));
    }
}
