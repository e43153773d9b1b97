//! Primitives that speak to the collector.

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Value};

primitives![
    Writes "collect!" collect "(): collects before the next step.",
    Writes "search-young!" search_young "(): before the next step, finds which objects that are \
        newer than the last collection are unreachable, and clears the weak references to them.",
    Writes "expect-items!" expect_items "(count size): says that so many rows of items are about to \
        be made, so that garbage may be freed first.",
    Writes "collected" collected "(): how many containers the last `collect!` found in cycles.",
    Writes "set-automatic-collection!" set_automatic "(on): whether to collect unasked.",
    Writes "finalise-later!" finalise_later "(object): makes it an event once it is unreachable.",
    Writes "finalise-all!" finalise_all "(): makes events of all such objects now.",
    Writes "next-event!" next_event "(): an object, a weak reference or a signal; or 'missing.",
    Writes "make-weak" make_weak "(class object notifies): a weak reference, an event if it notifies.",
    Reads "weak-target" weak_target "(weak): what it refers to, or 'missing once that is collected.",
    Writes "weak-references-to" weak_references_to "(x): a list of them, the oldest first.",
];

fn collect(cx: &mut Context, []: [Value; 0]) -> Outcome {
    cx.pace.ask_for_collection();
    Ok(Value::NONE)
}

fn search_young(cx: &mut Context, []: [Value; 0]) -> Outcome {
    cx.pace.ask_for_search();
    Ok(Value::NONE)
}

fn expect_items(cx: &mut Context, [count, size]: [Value; 2]) -> Outcome {
    let items = cx.natural(count)?.saturating_mul(cx.natural(size)?);
    cx.pace.expect(items.saturating_mul(size_of::<Value>()));
    Ok(Value::NONE)
}

fn collected(cx: &mut Context, []: [Value; 0]) -> Outcome {
    Ok(Value::count(cx.pace.freed))
}

fn set_automatic(cx: &mut Context, [on]: [Value; 1]) -> Outcome {
    cx.pace.automatic = cx.is_truthy(on);
    Ok(Value::NONE)
}

fn finalise_later(cx: &mut Context, [object]: [Value; 1]) -> Outcome {
    let target = cx.target(object)?;
    cx.finalise_later(target);
    Ok(object)
}

fn finalise_all(cx: &mut Context, []: [Value; 0]) -> Outcome {
    cx.finalise_all();
    Ok(Value::NONE)
}

fn next_event(cx: &mut Context, []: [Value; 0]) -> Outcome {
    Ok(cx.events.pop_front().unwrap_or(Value::MISSING))
}

fn make_weak(cx: &mut Context, [class, object, notifies]: [Value; 3]) -> Outcome {
    let (class, target, notifies) =
        (cx.as_class(class), cx.target(object)?, cx.is_truthy(notifies));
    Ok(cx.new_weak(class, target, notifies).into())
}

fn weak_target(cx: &mut Context, [weak]: [Value; 1]) -> Outcome {
    match cx.meta(weak) {
        Some(Meta::Weak(target, _)) => Ok(target.non_null().map_or(Value::MISSING, Value::from)),
        _ => Err(Fault::expected("a weak reference")),
    }
}

fn weak_references_to(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let all = value.as_ref().into_iter().flat_map(|target| cx.weak_references_to(target));
    let all = all.map(Value::from).collect();
    Ok(cx.new_list(all))
}
