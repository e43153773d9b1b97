//! A Python syntax tree as plain nested data, which passes between the desugarer and δ.

use super::{Literal, Span};

/// A node of Python's `ast` module, or the value of one of its fields.
#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    /// An instance of one of the module's classes.
    Node {
        /// The name of the class.
        class: std::borrow::Cow<'static, str>,
        /// Where it stands, if its class has a `lineno`.
        span: Option<Span>,
        /// The values of the class's `_fields`, in order.
        fields: Vec<Tree>,
    },
    /// A list of children.
    List(Vec<Tree>),
    /// A name, a constant, or `None` for a missing child.
    Literal(Literal),
    /// The constant `...`.
    Ellipsis,
    /// A constant tuple, which only a tree made by a program holds.
    Tuple(Vec<Tree>),
    /// A constant frozen set, likewise.
    FrozenSet(Vec<Tree>),
}

/// The arguments of `compile` that change how a text is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    /// Whether `# type:` comments are part of the grammar.
    pub type_comments: bool,
    /// Whether `!=` is written `<>`.
    pub barry: bool,
    /// Refuses the syntax that came after Python 3.minor.
    pub minor: Option<u32>,
}
