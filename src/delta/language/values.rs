//! Primitives on values of any kind.

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, MetaKind, Tag, Value, hash_identity};

primitives![
    Pure "is" is "(a b): whether they are the very same value.",
    Pure "isnot" is_not "(a b): the opposite of `is`.",
    Pure "not" not "(x): whether x is false to `if`.",
    Pure "identity" identity "(x): an integer that no other live value has.",
    Pure "identity-hash" identity_hash "(x): the hash of a value that equals only itself.",
    Pure Shortcut "plain-hash" plain_hash "(x): the hash of plain data, else 'undecided.",
    Pure Shortcut "plain-same?" plain_same "(a b): `a is b or a == b` for plain data, else \
        'undecided.",
    Pure "symbol" symbol "(text): the symbol with this name.",
    Pure "symbol-name" symbol_name "(symbol): its name.",
    Writes "intern" intern "(text): the equal string that literals share.",
    Shape "symbol?" is_symbol "(x): whether it is a symbol.",
    Shape "word?" is_word "(x): whether it is an exact %int that fits a word.",
    Shape "unallocated-number?" is_unallocated_number "(x): whether it is a word or an exact %float.",
    Shape "int?" is_int "(x): whether its meta-value is an integer.",
    Shape "float?" is_float "(x): whether its meta-value is a float.",
    Shape "str?" is_str "(x): whether its meta-value is a string.",
    Shape "bytes?" is_bytes "(x): whether its meta-value is a byte string that cannot change.",
    Shape "buffer?" is_buffer "(x): whether its meta-value is a byte string that can.",
    Shape "list?" is_list "(x): whether its meta-value is a list.",
    Shape "tuple?" is_tuple "(x): whether its meta-value is a tuple.",
    Shape "table?" is_table "(x): whether its meta-value is a table.",
    Shape "set?" is_set "(x): whether its meta-value is a set.",
    Shape "class?" is_class "(x): whether its meta-value is a class.",
    Shape "is-func?" is_closure "(x): whether its meta-value is a closure.",
];

fn is(_: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    Ok((a == b).into())
}

fn is_not(_: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    Ok((a != b).into())
}

fn not(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok((!cx.is_truthy(value)).into())
}

fn identity(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(match value.tag() {
        Tag::Ref => Value::int(0x7F00_0000_0000 + (value.bits() as i64) * 64),
        tag => cx.new_int(u128::from(value.bits()) << 4 | (tag as u128 + 1)),
    })
}

fn identity_hash(_: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(Value::int(hash_identity(value)))
}

fn plain_hash(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(cx.plain_hash(value).map_or(Value::UNDECIDED, Value::int))
}

fn plain_same(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    Ok(cx.plain_equal(a, b).map_or(Value::UNDECIDED, Value::bool))
}

fn symbol(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    Ok(Value::sym(cx.text(text)?.to_string().as_str()))
}

fn symbol_name(cx: &mut Context, [symbol]: [Value; 1]) -> Outcome {
    let name = cx.symbol(symbol)?;
    Ok(cx.intern(name.as_str()))
}

fn intern(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    cx.intern_value(text).ok_or_else(|| Fault::expected("a string"))
}

fn is_symbol(_: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok((value.tag() == Tag::Sym).into())
}

fn is_word(_: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok((value.tag() == Tag::Int).into())
}

fn is_unallocated_number(_: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(matches!(value.tag(), Tag::Int | Tag::Float).into())
}

fn is_int(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let big = matches!(cx.meta(value), Some(Meta::BigInt(_)));
    Ok((big || matches!(cx.unboxed(value).tag(), Tag::Int | Tag::Bool)).into())
}

fn is_float(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok((cx.unboxed(value).tag() == Tag::Float).into())
}

macro_rules! kind_tests {
    ($($function:ident $kind:ident)*) => {$(
        fn $function(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
            Ok((cx.meta(value).map(Meta::kind) == Some(MetaKind::$kind)).into())
        }
    )*};
}

kind_tests! {
    is_str Text is_bytes Bytes is_buffer Buffer is_list List is_tuple Tuple is_table Table
    is_set Set is_class Class is_closure Closure
}
