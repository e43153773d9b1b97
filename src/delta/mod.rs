//! δ, the primitives. Each reads and writes Σ and returns; none applies a closure.
//!
//! A primitive takes data of any class and gives data of the builtin classes. It leaves type checks
//! to the prelude, and gives `'missing` for "there is none" and `'undecided` when the answer
//! depends on user code.

/// Declares a file's primitives: for each, its [`Effect`], name, function and description. A
/// function takes `[Value; N]`, or `&[Value]` if `..` stands before it. The word `Shortcut` after
/// the effect gives its [`Role`].
macro_rules! primitives {
    ($($effect:ident $($role:ident)? $name:literal
        $($function:ident)? $(..$variadic:ident)? $about:literal,)*) => {
        pub const PRIMITIVES: &[$crate::delta::Primitive] = &[$(
            $crate::delta::Primitive {
                name: $name,
                effect: $crate::delta::Effect::$effect,
                role: [$($crate::delta::Role::$role,)? $crate::delta::Role::Definition][0],
                about: $about,
                $(arity: Some($crate::delta::arity($function)),
                  run: |cx, arguments| match arguments.try_into() {
                      Ok(arguments) => cx.in_time(|cx| $function(cx, arguments)),
                      Err(_) => Err($crate::delta::Fault::arity($name, arguments.len())),
                  },)?
                $(arity: None, run: |cx, arguments| cx.in_time(|cx| $variadic(cx, arguments)),)?
            }
        ),*];
    };
}

mod context;
pub mod engine;
mod fault;
pub mod host;
pub mod jumps;
pub mod language;
pub mod library;
pub mod observation;
pub mod threads;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use context::Context;
pub use fault::{Cause, Fault, Halt, Outcome};
pub use host::Host;

use crate::store::Value;

/// A heading, and the primitives under it.
pub type Group = (&'static str, &'static [Primitive]);

/// What an engine may assume of a primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Its result is decided by the class and the kind of meta-value of each argument.
    Shape,
    /// It changes nothing, and when its arguments are immutable, equal ones give an equal and
    /// immutable result.
    Pure,
    /// It may allocate, but changes nothing that exists, and does not use the host or the frames.
    Reads,
    /// Nothing.
    Writes,
}

/// Whether Python's meaning rests on a primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is the only definition of what it does.
    Definition,
    /// It does quickly what the prelude also defines, and is used only in a `by-shortcut`.
    Shortcut,
}

/// One case of δ.
pub struct Primitive {
    pub name: &'static str,
    /// How many arguments it takes, if that is fixed.
    pub arity: Option<usize>,
    pub effect: Effect,
    pub role: Role,
    /// Its arguments and what it does, in a line.
    pub about: &'static str,
    /// Applies it. A wrong number of arguments is a fault.
    pub run: fn(&mut Context, &[Value]) -> Outcome,
}

const fn arity<const N: usize>(_: fn(&mut Context, [Value; N]) -> Outcome) -> usize {
    N
}

fn all() -> impl Iterator<Item = &'static Primitive> {
    language::GROUPS.iter().chain(library::GROUPS).flat_map(|(_, primitives)| *primitives)
}

/// The primitive with this name.
pub fn primitive(name: &str) -> Option<&'static Primitive> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Primitive>> =
        LazyLock::new(|| all().map(|primitive| (primitive.name, primitive)).collect());
    BY_NAME.get(name).copied()
}
