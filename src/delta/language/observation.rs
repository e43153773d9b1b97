//! Primitives that say what `%observe` is to hear of.

use super::frames::{current, record};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Applications, Value};

primitives![
    Writes "observe!" observe "(on): turns observation on or off, and gives whether it was on.",
    Writes "observe-frame!" observe_frame "(frame lines applications): whether to report its \
        lines, and which applications: True, False, or those of a callee with a certain slot.",
    Writes "observe-value!" observe_value "(frame): asks for a report when the call that it is \
        making gives a value.",
];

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
