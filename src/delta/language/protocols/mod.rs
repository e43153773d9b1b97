//! Shortcuts through the commonest protocols, for calls that an engine has not specialised. Each
//! gives `'undecided` wherever the prelude's definition would run code or raise.

pub mod attributes;
pub mod binding;

use crate::delta::{Context, Outcome};
use crate::store::Value;

primitives![
    Reads Shortcut "foreseen?" ..is_foreseen "(x ...): False. An engine may say True where it \
        knows these values ahead of time, and need not evaluate them. So it may only choose \
        between ways to the same answer.",
];

fn is_foreseen(_: &mut Context, _: &[Value]) -> Outcome {
    Ok(Value::FALSE)
}
