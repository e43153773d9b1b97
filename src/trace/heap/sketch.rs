//! A box of the picture as one step leaves it. It holds values and no text for them, so that it is
//! quick to make, and to compare with the one before.

use std::borrow::Cow;

use crate::reference::CallIdentity;
use crate::store::{Ref, Value};
use crate::syntax::Name;

/// What a box is of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    /// The list of frames, which is the root of the picture.
    Stack,
    /// The globals in this table.
    Globals(Ref),
    Call(CallIdentity),
    Object(Ref),
}

/// How the page draws a box. The names are those of its styles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Stack,
    Globals,
    Frame,
    Cell,
    Sequence,
    Set,
    Dict,
    Instance,
    Class,
    Function,
    Generator,
}

impl Shape {
    pub fn name(self) -> &'static str {
        match self {
            Shape::Stack => "stack",
            Shape::Globals => "globals",
            Shape::Frame => "frame",
            Shape::Cell => "cell",
            Shape::Sequence => "sequence",
            Shape::Set => "set",
            Shape::Dict => "dict",
            Shape::Instance => "instance",
            Shape::Class => "class",
            Shape::Function => "function",
            Shape::Generator => "generator",
        }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Sketch {
    pub shape: Shape,
    pub title: Cow<'static, str>,
    /// A remark beside the title, such as the line that a frame is on.
    pub note: String,
    pub rows: Vec<Row>,
    /// A hash of what it was made from.
    pub stamp: Option<u64>,
}

impl Sketch {
    pub fn new(shape: Shape, title: impl Into<Cow<'static, str>>, rows: Vec<Row>) -> Sketch {
        Sketch { shape, title: title.into(), note: String::new(), rows, stamp: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Row {
    pub label: Label,
    pub held: Held,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    None,
    Index(usize),
    Variable(Name),
    /// The default of this parameter.
    Default(Name),
    /// A field or a global, by the string that names it.
    Field(Value),
    /// The key of an entry.
    Key(Value),
    /// A part that has no name in Python, such as the value that a frame returns.
    Aside(&'static str),
    /// In the stack: the frame that takes the next step.
    Innermost,
    /// In the stack: a thread's number and name, and whether it runs. Its frames follow.
    Thread(i64, Value, bool),
    /// So many rows or frames are left out.
    Gap(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Held {
    Nothing,
    /// A value that is written where it is held.
    Inline(Value),
    /// A function that is written so, and the tuple of its defaults, which is part of its text.
    Function(Ref, Value),
    /// The tail of an arrow.
    Arrow(Subject),
    /// An object that the picture has no room for.
    Beyond(Ref),
}
