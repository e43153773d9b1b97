//! What a text is to be read as.

/// What a source holds: the `mode` argument of `compile`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A module.
    Exec,
    /// One expression.
    Eval,
    /// One statement typed at a prompt.
    Single,
    /// The signature in a type comment, such as `(int) -> str`.
    FunctionType,
}
