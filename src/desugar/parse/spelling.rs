//! The dialects that read a token as another: `<>` for `!=` (PEP 401), and `async` and `await` as
//! the names that they were before Python 3.7.

use super::token::{Kind, Token};
use crate::desugar::{Feature, Source, SyntaxError};
use crate::syntax::Dialect;

const BARRY: &str = "barry_as_FLUFL";

/// Changes the tokens to those that mean the same in ordinary Python.
pub(super) fn respell(
    source: &Source,
    tokens: &mut [Token],
    dialect: Dialect,
) -> Result<(), SyntaxError> {
    if dialect.minor.is_some_and(|minor| minor < 7) && !source.has(Feature::ReservedAsync) {
        unreserve_async(tokens);
    }
    let Some(start) = dialect.barry.then_some(0).or_else(|| barry_import(source, tokens)) else {
        return Ok(());
    };
    for token in tokens[start..].iter_mut().filter(|token| token.kind == Kind::Operator) {
        match token.text {
            "<>" => token.text = "!=",
            "!=" => return Err(token.blame(source, "with Barry as BDFL, use '<>' instead of '!='")),
            _ => {}
        }
    }
    Ok(())
}

/// The index of the name in `from __future__ import barry_as_FLUFL`, if that has any effect.
fn barry_import(source: &Source, tokens: &[Token]) -> Option<usize> {
    if !source.has(Feature::BarryImport) || !source.text().contains(BARRY) {
        return None;
    }
    let mut in_future_import = false;
    tokens.windows(2).position(|pair| {
        in_future_import |= (pair[0].text, pair[1].text) == ("from", "__future__");
        in_future_import &= pair[0].kind != Kind::Newline && pair[0].text != ";";
        in_future_import && pair[0].text == BARRY
    })
}

/// Leaves them keywords only from an `async def` to the end of its body.
fn unreserve_async(tokens: &mut [Token]) {
    let (mut depth, mut definition) = (0, None);
    for index in 0..tokens.len() {
        let next = tokens.get(index + 1).copied();
        let token = &mut tokens[index];
        match (token.kind, token.text) {
            (Kind::Keyword, "async") if next.is_some_and(|next| next.text == "def") => {
                definition.get_or_insert(depth);
            }
            (Kind::Keyword, "async" | "await") if definition.is_none() => token.kind = Kind::Name,
            (Kind::Indent, _) => depth += 1,
            (Kind::Newline, _) if next.is_some_and(|next| next.kind == Kind::Indent) => {}
            (Kind::Newline | Kind::Dedent, _) => {
                depth -= i32::from(token.kind == Kind::Dedent);
                definition = definition.filter(|&outer| outer < depth);
            }
            _ => {}
        }
    }
}
