//! Syntax trees as plain nested data, in the shape of Python's `ast` module, and back.

mod additions;
mod nodes;
mod plain;
mod validate;
mod validate_patterns;

use self::plain::Plain;
use super::Source;
use super::parse::{MAX_DEPTH, ast};
use crate::syntax::{Tree, descend};

/// Later lines count as this one, since a blank source takes memory for each.
const MAX_LINE: u32 = 1 << 24;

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

impl Malformed {
    /// The name of the exception's class in `builtins`.
    pub fn class(&self) -> &'static str {
        match self {
            Malformed::Type(_) => "TypeError",
            Malformed::Value(_) => "ValueError",
            Malformed::TooDeep => "RecursionError",
        }
    }
}

/// The plain form of a tree that was parsed from `source`.
pub fn export(module: &ast::Mod, source: &Source) -> Tree {
    module.export(source)
}

/// The syntax tree that `tree` describes, with a blank source that has room for its spans.
pub fn import(tree: &Tree, file: &str) -> Result<(ast::Mod, Source), Malformed> {
    let mut widths = Vec::new();
    measure(tree, &mut widths, 0)?;
    let source = Source::blank(&widths, file)
        .ok_or_else(|| Malformed::Value("line or column number is too large".to_owned()))?;
    let module = ast::Mod::import(tree, &source)?;
    validate::validate(&module)?;
    Ok((module, source))
}

/// Widens each line in `widths` to hold the spans on it.
fn measure(tree: &Tree, widths: &mut Vec<u32>, depth: u32) -> Result<(), Malformed> {
    let (children, depth) = match tree {
        Tree::Node { fields: children, .. } | Tree::Tuple(children) | Tree::FrozenSet(children) => {
            (children, depth + 1)
        }
        Tree::List(items) => (items, depth),
        Tree::Literal(_) | Tree::Ellipsis => return Ok(()),
    };
    if depth > MAX_DEPTH {
        return Err(Malformed::TooDeep);
    }
    if let Tree::Node { span: Some(span), .. } = tree {
        for (line, column) in [(span.line, span.column), (span.end_line, span.end_column)] {
            let index = line.clamp(1, MAX_LINE) as usize - 1;
            widths.resize(widths.len().max(index + 1), 0);
            widths[index] = widths[index].max(column);
        }
    }
    children.iter().try_for_each(|child| descend(|| measure(child, widths, depth)))
}
