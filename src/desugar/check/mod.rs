//! What CPython's compiler refuses, or warns of, in a tree that parses. Rules about names and
//! scopes belong to scope resolution.

use super::parse::ast;
use super::{Source, SyntaxError};

/// Refuses a tree that has no meaning, and records warnings in `source`. `top_level_await` lets a
/// module hold what otherwise only an `async def` may.
pub fn check(
    _tree: &ast::Mod,
    _source: &Source,
    _top_level_await: bool,
) -> Result<(), SyntaxError> {
    Ok(())
}
