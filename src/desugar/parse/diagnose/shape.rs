//! The little that messages need to know of an expression.

use rustpython_parser::text_size::TextRange;

/// What an expression is being used as the target of.
#[derive(Clone, Copy)]
pub(super) enum Use {
    Assignment,
    Deletion,
    /// A `for`, whose target was read together with `in` and what follows.
    Loop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Name,
    Attribute,
    Subscript,
    Starred,
    List,
    Tuple,
    Generator,
    /// Anything else, by what messages call it.
    Other(&'static str),
}

impl Form {
    /// An operation with no name of its own.
    pub const OPERATION: Form = Form::Other("expression");

    pub fn description(self) -> &'static str {
        match self {
            Form::Name => "name",
            Form::Attribute => "attribute",
            Form::Subscript => "subscript",
            Form::Starred => "starred",
            Form::List => "list",
            Form::Tuple => "tuple",
            Form::Generator => "generator expression",
            Form::Other(description) => description,
        }
    }

    pub fn is_single_target(self) -> bool {
        matches!(self, Form::Name | Form::Attribute | Form::Subscript)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub form: Form,
    pub range: TextRange,
    /// For each [`Use`], the first part that cannot be such a target.
    misfits: [Option<(Form, TextRange)>; 3],
}

impl Shape {
    pub fn new(form: Form, range: TextRange) -> Shape {
        Shape { form, range, misfits: [(!form.is_single_target()).then_some((form, range)); 3] }
    }

    pub fn sequence(form: Form, range: TextRange, items: &[Shape]) -> Shape {
        let misfits = std::array::from_fn(|at| items.iter().find_map(|item| item.misfits[at]));
        Shape { form, range, misfits }
    }

    pub fn starred(range: TextRange, operand: Shape) -> Shape {
        let mut misfits = operand.misfits;
        misfits[Use::Deletion as usize] = Some((Form::Starred, range));
        Shape { form: Form::Starred, range, misfits }
    }

    /// A comparison, which is `member in ...` if `member` is given.
    pub fn comparison(range: TextRange, member: Option<Shape>) -> Shape {
        let mut shape = Shape::new(Form::Other("comparison"), range);
        shape.misfits[Use::Loop as usize] = member.and_then(|it| it.misfit(Use::Loop));
        shape
    }

    pub fn misfit(&self, usage: Use) -> Option<(Form, TextRange)> {
        self.misfits[usage as usize]
    }
}
