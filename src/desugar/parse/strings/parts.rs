//! A string as it is put together.

use rustpython_parser::ast::{self, Constant, Expr};
use rustpython_parser::text_size::TextRange;

/// Constants and fields, and then the text since the last field.
#[derive(Default)]
pub(super) struct Parts {
    values: Vec<Expr>,
    text: String,
    /// Where that text stands, and the `kind` of its first piece.
    place: Option<(TextRange, Option<String>)>,
}

impl Parts {
    /// Where to add the piece of text that stands at `range`.
    pub fn text(&mut self, range: TextRange, kind: Option<String>) -> &mut String {
        let (whole, _) = self.place.get_or_insert((range, kind));
        *whole = whole.cover(range);
        &mut self.text
    }

    pub fn field(&mut self, field: Expr) {
        self.end_text();
        self.values.push(field);
    }

    fn end_text(&mut self) {
        if let Some((range, kind)) = self.place.take().filter(|_| !self.text.is_empty()) {
            let value = Constant::Str(std::mem::take(&mut self.text));
            self.values.push(ast::ExprConstant { range, value, kind }.into());
        }
    }

    /// The text of a string that has no fields.
    pub fn into_text(self) -> String {
        self.text
    }

    pub fn finish(mut self) -> Vec<Expr> {
        self.end_text();
        self.values
    }
}
