//! Primitives on the marks of the context, the records of frames, and coroutines.

use crate::delta::engine::accepts;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Binding, Coroutine, FrameRecord, Meta, Ref, Status, Value, unpack_span};

primitives![
    Writes "frame" frame "(depth): the marked frame that far out from the innermost, or 'missing.",
    Writes "globals" globals "(depth): the ε of that frame, or 'missing.",
    Writes "frame-depth" depth "(): how many marked frames are active.",
    Writes "frame-code" code "(frame): its code.",
    Writes "frame-globals" frame_globals "(frame): its ε.",
    Writes "frame-line" line "(frame): the line that it has got to.",
    Writes "frame-span" span "(frame): the line, end line, column and end column of that place.",
    Writes "frame-back" back "(frame): the frame that called it, or None.",
    Writes "frame-locals" locals "(frame): a list of pairs of a name and its value or 'missing.",
    Writes "frame-set-local!" set_local "(frame index value): assigns the variable at that index in \
        `frame-locals`.",
    Writes "frame-active?" is_active "(frame): whether it is in the running context.",
    Writes "frame-ended?" has_ended "(frame): whether it has been left, and not just suspended.",
    Writes "frame-clear!" clear "(frame): lets go of the locals of a frame that has been left.",
    Pure "span-parts" span_parts "(span): a traceback's line, column, end line or 0, and end column.",
    Writes "handled" handled "(): the value of the innermost `handling` mark, or None.",
    Writes "handled-in-coroutine" handled_in_coroutine "(): the same, within the innermost \
        running coroutine.",
    Writes "recursion-limit" recursion_limit "(): how many marked frames may be active.",
    Writes "set-recursion-limit!" set_recursion_limit "(count): sets that.",
    Reads "make-coroutine" ..make_coroutine "(class f argument ...): one that will apply f.",
    Reads "coroutine-status" status "(coroutine): 'fresh, 'suspended, 'running, 'done or 'parked.",
    Reads "coroutine-suspended?" is_suspended "(coroutine): whether it is 'suspended.",
    Reads "coroutine-start" start "(coroutine): while it is fresh, a tuple of f and its arguments.",
    Writes "coroutine-frame" coroutine_frame "(coroutine): its outermost marked frame, or None.",
    Writes "coroutine-handled" coroutine_handled "(coroutine): `handled` inside a suspended one.",
    Writes "coroutine-finish!" finish "(coroutine): drops its context, unless it is running.",
    Writes "set-quantum!" set_quantum "(count): has `%preempt` called at the switch point that is \
        so far on, or at none for 0. Gives how many were left.",
];

fn frame(cx: &mut Context, [depth]: [Value; 1]) -> Outcome {
    let depth = cx.natural(depth)?;
    Ok(cx.frames.record(cx.store, depth).map_or(Value::MISSING, Value::from))
}

fn globals(cx: &mut Context, [depth]: [Value; 1]) -> Outcome {
    Ok(cx.frames.globals(cx.natural(depth)?).map_or(Value::MISSING, Value::from))
}

fn depth(cx: &mut Context, []: [Value; 0]) -> Outcome {
    Ok(Value::count(cx.frames.depth()))
}

/// The record of a frame, as it was last left.
pub(super) fn record<'a>(cx: &'a mut Context, frame: Value) -> Result<&'a mut FrameRecord, Fault> {
    let record = frame.as_ref().and_then(|frame| cx.store.frame_record_mut(frame));
    record.ok_or_else(|| Fault::expected("a frame"))
}

/// The record of a frame, up to date.
pub(super) fn current<'a>(cx: &'a mut Context, frame: Value) -> Result<&'a mut FrameRecord, Fault> {
    if record(cx, frame)?.active {
        cx.frames.refresh(cx.store, frame.as_ref().unwrap_or_default());
    }
    record(cx, frame)
}

fn code(cx: &mut Context, [frame]: [Value; 1]) -> Outcome {
    let function = record(cx, frame)?.function.clone();
    Ok(cx.code_object(&function).into())
}

fn frame_globals(cx: &mut Context, [frame]: [Value; 1]) -> Outcome {
    Ok(record(cx, frame)?.globals.into())
}

fn line(cx: &mut Context, [frame]: [Value; 1]) -> Outcome {
    let record = current(cx, frame)?;
    let first = record.function.description.as_ref().map_or(0, |description| description.line);
    Ok(Value::int(if record.span.line == 0 { first } else { record.span.line }.into()))
}

fn span(cx: &mut Context, [frame]: [Value; 1]) -> Outcome {
    let span = current(cx, frame)?.span;
    let parts = [span.line, span.end_line, span.column, span.end_column];
    Ok(cx.new_tuple(&parts.map(|part| Value::int(part.into()))))
}

fn back(cx: &mut Context, [frame]: [Value; 1]) -> Outcome {
    Ok(current(cx, frame)?.back.non_null().map_or(Value::NONE, Value::from))
}

fn locals(cx: &mut Context, [frame]: [Value; 1]) -> Outcome {
    let bindings = current(cx, frame)?.locals.clone();
    let pairs = bindings.into_iter().map(|(name, binding)| {
        let value = match binding {
            Binding::Value(value) => value,
            Binding::Cell(cell) => cx.fetch(cell),
        };
        let name = cx.intern(name.as_str());
        cx.new_tuple(&[name, if value.is_defined() { value } else { Value::MISSING }])
    });
    let pairs = pairs.collect();
    Ok(cx.new_list(pairs))
}

fn set_local(cx: &mut Context, [frame, index, value]: [Value; 3]) -> Outcome {
    let index = cx.natural(index)?;
    let record = current(cx, frame)?;
    match record.locals.get_mut(index).ok_or_else(|| Fault::expected("the index of a local"))? {
        &mut (_, Binding::Cell(cell)) => _ = cx.assign(cell, value),
        (_, Binding::Value(held)) => {
            *held = value;
            record.assigned.retain(|earlier| *earlier != index);
            record.assigned.push(index);
            if record.active {
                cx.frames.take_assignments(cx.store, frame.as_ref().unwrap_or_default());
            }
        }
    }
    Ok(Value::NONE)
}

fn is_active(cx: &mut Context, [frame]: [Value; 1]) -> Outcome {
    Ok(record(cx, frame)?.active.into())
}

fn has_ended(cx: &mut Context, [frame]: [Value; 1]) -> Outcome {
    Ok(record(cx, frame)?.has_ended.into())
}

fn clear(cx: &mut Context, [frame]: [Value; 1]) -> Outcome {
    record(cx, frame)?.locals.clear();
    Ok(Value::NONE)
}

fn span_parts(cx: &mut Context, [span]: [Value; 1]) -> Outcome {
    let span = unpack_span(cx.word(span)?);
    let parts = [span.line, span.column, span.end_line, span.end_column];
    Ok(cx.new_tuple(&parts.map(|part| Value::int(part.into()))))
}

fn handled(cx: &mut Context, []: [Value; 0]) -> Outcome {
    Ok(cx.frames.handled().unwrap_or(Value::NONE))
}

fn handled_in_coroutine(cx: &mut Context, []: [Value; 0]) -> Outcome {
    Ok(cx.frames.handled_in_coroutine().unwrap_or(Value::NONE))
}

fn recursion_limit(cx: &mut Context, []: [Value; 0]) -> Outcome {
    Ok(Value::count(cx.recursion_limit))
}

fn set_recursion_limit(cx: &mut Context, [count]: [Value; 1]) -> Outcome {
    cx.recursion_limit = cx.natural(count)?;
    cx.pace.ask_for_attention();
    Ok(Value::NONE)
}

fn set_quantum(cx: &mut Context, [count]: [Value; 1]) -> Outcome {
    let count = cx.natural(count)? as u64;
    if count > 0 && !cx.quantum.has_been_set {
        cx.pace.ask_for_attention();
    }
    Ok(Value::count(cx.quantum.set(count) as usize))
}

fn make_coroutine(cx: &mut Context, arguments: &[Value]) -> Outcome {
    let [class, start @ ..] = arguments else { return Err(Fault::arity("make-coroutine", 0)) };
    if start.is_empty() {
        return Err(Fault::arity("make-coroutine", 1));
    }
    let coroutine = Coroutine { status: Status::Fresh, start: start.into(), context: None };
    Ok(cx.instance(*class, Meta::Coroutine(coroutine)))
}

fn coroutine<'a>(cx: &'a mut Context, value: Value) -> Result<&'a mut Coroutine, Fault> {
    cx.store.coroutine_mut(value).ok_or_else(|| Fault::expected("a coroutine"))
}

fn status(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(coroutine(cx, value)?.status.symbol())
}

fn is_suspended(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok((coroutine(cx, value)?.status == Status::Suspended).into())
}

fn start(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let start = coroutine(cx, value)?.start.to_vec();
    Ok(cx.tuple_from(start))
}

fn coroutine_frame(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let record = match coroutine(cx, value)?.status {
        Status::Fresh => {
            coroutine(cx, value)?.first_frame().or_else(|| frame_before_start(cx, value))
        }
        Status::Done | Status::Parked => None,
        _ => cx.frames.coroutine_record(cx.store, value.as_ref().unwrap_or_default()),
    };
    Ok(record.map_or(Value::NONE, Value::from))
}

/// A record of the frame that a fresh coroutine will make.
fn frame_before_start(cx: &mut Context, coroutine: Value) -> Option<Ref> {
    let start = cx.coroutine_mut(coroutine)?.start.clone();
    let (callee, arguments) = start.split_first()?;
    let closure = cx.closure(*callee)?.clone();
    let given = closure.function.parameters.iter().zip(arguments);
    let captured = closure.function.free().iter().zip(&closure.captured);
    let given = given.map(|(name, value)| (*name, Binding::Value(*value)));
    let locals = given.chain(captured.map(|(name, cell)| (*name, Binding::Cell(*cell)))).collect();
    let frame = cx.new_frame_record(closure.function.clone(), closure.globals);
    let record = cx.frame_record_mut(frame)?;
    (record.locals, record.active) = (locals, false);
    if closure.function.is_framed() && accepts(cx, *callee, arguments.len()) {
        cx.coroutine_mut(coroutine)?.set_first_frame(frame);
    }
    Some(frame)
}

fn coroutine_handled(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let handled = cx.frames.coroutine_handled(cx.store, cx.target(value)?);
    Ok(handled.unwrap_or(Value::NONE))
}

fn finish(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let coroutine = coroutine(cx, value)?;
    if coroutine.status != Status::Running {
        *coroutine = Coroutine { status: Status::Done, start: Default::default(), context: None };
    }
    Ok(Value::NONE)
}
