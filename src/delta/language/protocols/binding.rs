//! A shortcut for `%enter`, which binds arguments to parameters.

use smallvec::SmallVec;

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Store, Str, StrBuf, Table, Value};
use crate::syntax::{Function, Name};

primitives![
    Reads Shortcut "bind-arguments" bind "(closure defaults keyword-defaults names arguments): a \
        tuple of what to apply the closure to, or 'undecided if the arguments do not fit.",
];

/// The value of each parameter, in order. It is undefined until it is known.
type Bound = SmallVec<[Value; 16]>;

fn bind(
    cx: &mut Context,
    [closure, defaults, keyword_defaults, names, arguments]: [Value; 5],
) -> Outcome {
    let function = &cx.closure(closure).ok_or_else(|| Fault::expected("a closure"))?.function;
    let (names, arguments) = (cx.sequence(names)?, cx.sequence(arguments)?);
    let defaults = Defaults {
        positional: cx.items(defaults).unwrap_or_default(),
        keyword: cx.dict(keyword_defaults).ok().map(|table| cx.table(table)),
    };
    let Some((mut bound, others)) = arrange(cx, function, defaults, names, arguments) else {
        return Ok(Value::UNDECIDED);
    };
    if let Some((position, keywords)) = others {
        bound[position] = cx.new_table(keywords).into();
    }
    Ok(cx.new_tuple(&bound))
}

struct Defaults<'a> {
    positional: &'a [Value],
    keyword: Option<&'a Table>,
}

/// The values, and for `**kwargs` its position among them and its entries.
#[inline(always)]
fn arrange(
    store: &Store,
    function: &Function,
    defaults: Defaults,
    names: &[Value],
    arguments: &[Value],
) -> Option<(Bound, Option<(usize, Table)>)> {
    let signature = function.description.as_ref().map(|it| it.signature).unwrap_or_default();
    let named = function.parameters.len().checked_sub(signature.keyword_rest.into())?;
    let positional = named.checked_sub(signature.keyword_only as usize)?;
    let (given, keywords) = arguments.split_at(arguments.len().checked_sub(names.len())?);
    let (given, rest) = given.split_at(given.len().min(positional));
    if !rest.is_empty() && function.rest.is_none() {
        return None;
    }
    let mut bound = Bound::from_slice(given);
    bound.resize(function.parameters.len(), Value::UNDEFINED);
    bound.extend_from_slice(rest);

    let mut others = signature.keyword_rest.then(Table::new);
    for (&name, &value) in names.iter().zip(keywords) {
        let text = store.str(name)?;
        let mut positions = signature.positional_only as usize..named;
        match positions.find(|&at| spells(text, function.parameters[at])) {
            Some(position) if bound[position].is_defined() => return None,
            Some(position) => bound[position] = value,
            None => others.as_mut()?.push(store.name_hash(name), name, value),
        }
    }

    for (position, value) in bound[..named].iter_mut().enumerate().skip(given.len()) {
        if value.is_defined() {
            continue;
        }
        *value = if position < positional {
            *defaults.positional.iter().nth_back(positional - position - 1)?
        } else {
            let parameter = function.parameters[position];
            let is_named = |key| store.str(key).is_some_and(|text| spells(text, parameter));
            defaults.keyword?.iter().find(|entry| is_named(entry.key()))?.value()
        };
    }
    Some((bound, others.map(|table| (named, table))))
}

#[inline]
fn spells(text: Str, name: Name) -> bool {
    let name = name.as_str();
    match text {
        Str::Narrow(points) if points.is_ascii() => points == name.as_bytes(),
        _ => text == StrBuf::from(name).as_str(),
    }
}
