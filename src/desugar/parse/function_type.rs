//! The signature in a function's type comment: `(a, *b, **c) -> d`. It is read as the pair
//! `f(a, *b, **c), d`.

use rustpython_parser::ast::{self, Expr, Ranged};
use rustpython_parser::text_size::{TextRange, TextSize};

use super::mend::{Rejection, mend};
use super::token::{Kind, Token};
use super::{Mode, rewrite};
use crate::desugar::Source;

/// The tree of tokens that the diagnoser has found to be a signature.
pub(super) fn build(source: &Source, tokens: &[Token]) -> Result<ast::Mod, Rejection> {
    let callee = Token { kind: Kind::Name, brackets: 0, text: "f", range: TextRange::default() };
    let comma = |&it: &Token<'_>| it.kind == Kind::Operator && it.text == "->";
    let rest = tokens.iter().map(|it| if comma(it) { Token { text: ",", ..*it } } else { *it });
    let tokens: Vec<Token> = std::iter::once(callee).chain(rest).collect();
    let mut tree = rewrite::build(source, &tokens, Mode::Eval).map_err(Rejection::Grammar)?;
    mend(&mut tree, source, &tokens, 0)?;
    let pair = tree.expression().and_then(|it| it.body.tuple_expr()).map(|it| it.elts);
    let Ok([Expr::Call(call), returns]) = <[Expr; 2]>::try_from(pair.unwrap_or_default()) else {
        return Err(Rejection::Grammar(TextSize::default()));
    };
    let unstarred = call.args.into_iter().map(|argument| match argument {
        Expr::Starred(it) => *it.value,
        plain => plain,
    });
    let argtypes = unstarred.chain(call.keywords.into_iter().map(|it| it.value)).collect();
    let range = call.range.cover(returns.range());
    Ok(ast::ModFunctionType { range, argtypes, returns: Box::new(returns) }.into())
}
