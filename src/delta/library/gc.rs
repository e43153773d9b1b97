//! Primitives that survey Σ: what there is, and what refers to what.

use crate::delta::{Context, Outcome};
use crate::store::{Meta, Ref, Value};

primitives![
    Writes "objects" objects "(): a list of every object that has a class.",
    Writes "referents" referents "(x): a list of the objects that it holds.",
    Writes "referrers" referrers "(items): a list of the objects that hold any of these.",
    Writes "finalised?" is_finalised "(x): whether `finalise-later!` has made an event of it.",
    Writes "interned?" is_interned "(x): whether it is the string that `intern` gives for its text.",
    Writes "interned-count" interned_count "(): how many such strings there are.",
];

fn is_object(cx: &Context, location: Ref) -> bool {
    matches!(cx.object(cx.object(location).class).meta, Meta::Class(_))
}

fn objects(cx: &mut Context, []: [Value; 0]) -> Outcome {
    cx.finish_sweep();
    let all = cx.locations().filter(|location| is_object(cx, *location));
    let all = all.map(Value::from).collect();
    Ok(cx.new_list(all))
}

fn referents(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let mut held = Vec::new();
    if let Some(location) = value.as_ref() {
        held.extend(cx.items(value).into_iter().flatten().filter(|item| item.as_ref().is_none()));
        let class = cx.object(location).class;
        let others = cx.referents(location).into_iter().filter(|other| *other != class);
        held.extend(others.filter(|other| is_object(cx, *other)).map(Value::from));
    }
    Ok(cx.new_list(held))
}

fn referrers(cx: &mut Context, [items]: [Value; 1]) -> Outcome {
    let targets: Vec<Ref> = cx.sequence(items)?.iter().filter_map(|item| item.as_ref()).collect();
    let all = cx.referrers(&targets).into_iter().filter(|location| is_object(cx, *location));
    let all = all.map(Value::from).collect();
    Ok(cx.new_list(all))
}

fn is_interned(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(cx.is_interned(value).into())
}

fn interned_count(cx: &mut Context, []: [Value; 0]) -> Outcome {
    Ok(Value::count(cx.interned_count()))
}

fn is_finalised(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(value.as_ref().is_some_and(|location| cx.is_finalised(location)).into())
}
