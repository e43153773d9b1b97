//! Primitives that say what `%observe` is to hear of, and the one that `lpy explain` hears through.

use super::frames::{current, record};
use crate::delta::jumps::{Obstacle, plan};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Applications, Value};

primitives![
    Writes "observe!" observe "(on): turns observation on or off, and gives whether it was on.",
    Writes "observe-frame!" observe_frame "(frame lines applications): whether to report its \
        lines, and which applications: True, False, or those of a callee with a certain slot.",
    Writes "observe-value!" observe_value "(frame): asks for a report when the call that it is \
        making gives a value.",
    Writes "frame-jump!" jump "(frame line): has a frame that is reporting a line go on from this \
        one, or the next with a landing. Gives that line, or else what is in the way: 'end, 'handler, \
        or the name of a variable.",
    Writes "narrate" ..narrate "('event part ...): tells whoever is explaining the run, and gives \
        their attention from now on. That is 0 if there is nobody.",
];

fn narrate(cx: &mut Context, event: &[Value]) -> Outcome {
    cx.host.narrate(cx.store, cx.frames, event)
}

fn observe(cx: &mut Context, [on]: [Value; 1]) -> Outcome {
    let on = cx.is_truthy(on);
    cx.pace.ask_for_attention();
    Ok(std::mem::replace(&mut cx.is_observed, on).into())
}

fn observe_frame(cx: &mut Context, [frame, lines, applications]: [Value; 3]) -> Outcome {
    let applications = match (applications, applications.sym_number()) {
        (Value::TRUE, _) => Applications::All,
        (Value::FALSE, _) => Applications::None,
        (_, Some(slot)) => Applications::WithSlot(slot),
        _ => return Err(Fault::expected("a boolean or a symbol")),
    };
    let lines = cx.is_truthy(lines);
    if lines && !record(cx, frame)?.interest.lines {
        let record = current(cx, frame)?;
        (record.interest.line, record.interest.has_turned) = (record.span, false);
    }
    let interest = &mut record(cx, frame)?.interest;
    (interest.lines, interest.applications) = (lines, applications);
    cx.pace.ask_for_attention();
    Ok(Value::NONE)
}

fn observe_value(cx: &mut Context, [frame]: [Value; 1]) -> Outcome {
    record(cx, frame)?.interest.awaits_value = true;
    cx.pace.ask_for_attention();
    Ok(Value::NONE)
}

fn jump(cx: &mut Context, [frame, line]: [Value; 2]) -> Outcome {
    let line = u32::try_from(cx.natural(line)?).unwrap_or(u32::MAX);
    let record = current(cx, frame)?;
    if !record.active {
        return Err(Fault::expected("an active frame"));
    }
    match plan(&record.function, record.span, line) {
        Ok(jump) => {
            let line = jump.landing.span().line;
            (record.jump, record.interest.is_jumping) = (Some(jump), true);
            cx.pace.ask_for_attention();
            Ok(Value::int(line.into()))
        }
        Err(Obstacle::Variable(name)) => Ok(cx.intern(name.as_str())),
        Err(Obstacle::Handler) => Ok(Value::sym("handler")),
        Err(Obstacle::End) => Ok(Value::sym("end")),
    }
}
