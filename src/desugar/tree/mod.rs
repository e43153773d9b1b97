//! Syntax trees as plain nested data, in the shape of Python's `ast` module, and back.

mod nodes;
mod plain;
mod validate;

use rustpython_parser::text_size::TextRange;

use self::plain::Plain;
use super::Source;
use super::parse::{MAX_DEPTH, ast};
use crate::syntax::{Literal, Span, descend};

/// A node of the `ast` module, or the value of one of its fields.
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
}

/// Why plain data is not a syntax tree.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Malformed {
    /// A `TypeError`: something stands where another sort of thing must.
    #[error("{0}")]
    Type(String),
    /// A `ValueError`: no text would parse to this.
    #[error("{0}")]
    Value(String),
    /// A `RecursionError`.
    #[error("maximum recursion depth exceeded during compilation")]
    TooDeep,
}

impl Tree {
    /// The plain form of a tree that was parsed from `source`.
    pub fn of(module: &ast::Mod, source: &Source) -> Tree {
        module.export(source)
    }

    /// The syntax tree that this describes, with a blank source that has room for its spans.
    pub fn to_syntax(&self, file: &str) -> Result<(ast::Mod, Source), Malformed> {
        let mut widths = Vec::new();
        self.measure(&mut widths, 0)?;
        let source = Source::blank(&widths, file)
            .ok_or_else(|| Malformed::Value("line or column number is too large".to_owned()))?;
        let module = ast::Mod::import(self, &source)?;
        validate::validate(&module)?;
        Ok((module, source))
    }

    /// Widens each line in `widths` to hold the spans on it.
    fn measure(&self, widths: &mut Vec<u32>, depth: u32) -> Result<(), Malformed> {
        let (children, depth) = match self {
            Tree::Node { fields, .. } => (fields, depth + 1),
            Tree::List(items) => (items, depth),
            Tree::Tuple(items) => (items, depth + 1),
            Tree::Literal(_) | Tree::Ellipsis => return Ok(()),
        };
        if depth > MAX_DEPTH {
            return Err(Malformed::TooDeep);
        }
        if let Tree::Node { span: Some(span), .. } = self {
            for (line, column) in [(span.line, span.column), (span.end_line, span.end_column)] {
                let index = line.clamp(1, MAX_LINE) as usize - 1;
                widths.resize(widths.len().max(index + 1), 0);
                widths[index] = widths[index].max(column);
            }
        }
        children.iter().try_for_each(|child| descend(|| child.measure(widths, depth)))
    }

    fn range(&self, source: &Source) -> TextRange {
        match self {
            Tree::Node { span: Some(span), .. } => source.range(*span),
            _ => TextRange::default(),
        }
    }
}

/// Later lines count as this one, since a blank source takes memory for each.
const MAX_LINE: u32 = 1 << 24;
