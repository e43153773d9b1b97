//! Primitives that read the templates of `%` and `str.format`, and fill them in with plain data.

pub mod braces;
pub mod percent;
pub mod specification;

use crate::delta::language::numbers::formatting::{float_repr, int_repr};
use crate::delta::{Context, Fault};
use crate::store::{Tag, Value, classes};

/// `str(x)`, if `x` is an exact string, int or float.
fn plain_text(cx: &mut Context, value: Value) -> Result<Option<Value>, Fault> {
    Ok(Some(match value.tag() {
        Tag::Int => int_repr(cx, [value])?,
        Tag::Float => float_repr(cx, [value])?,
        _ if cx.class_of(value) == classes::STR => value,
        _ => return Ok(None),
    }))
}
