//! What holds of every parsed pattern, and so must be checked in one that a program made.

use rustpython_parser::ast::{Constant, Expr, Identifier, Operator, Pattern, UnaryOp};

use super::validate::{Valid, name, require};

/// Checks one pattern, but not those inside it.
pub(super) fn pattern(pattern: &Pattern) -> Valid {
    match pattern {
        Pattern::MatchValue(it) => value(&it.value),
        Pattern::MatchSingleton(it) => {
            require(is_singleton(&it.value), "MatchSingleton can only contain True, False and None")
        }
        Pattern::MatchSequence(_) => Ok(()),
        Pattern::MatchMapping(it) => {
            let message = "MatchMapping doesn't have the same number of keys as patterns";
            require(it.keys.len() == it.patterns.len(), message)?;
            capture(&it.rest)?;
            let is_value = |key: &&Expr| !constant(key).is_some_and(is_singleton);
            it.keys.iter().filter(is_value).try_for_each(value)?;
            starless(&it.patterns)
        }
        Pattern::MatchClass(it) => {
            let message =
                "MatchClass doesn't have the same number of keyword attributes as patterns";
            require(it.kwd_attrs.len() == it.kwd_patterns.len(), message)?;
            let path =
                std::iter::successors(Some(&it.cls), |it| Some(&it.as_attribute_expr()?.value));
            let message = "MatchClass cls field can only contain Name or Attribute nodes.";
            require(path.last().is_some_and(|first| first.is_name_expr()), message)?;
            it.kwd_attrs.iter().try_for_each(name)?;
            starless(it.patterns.iter().chain(&it.kwd_patterns))
        }
        Pattern::MatchStar(it) => capture(&it.name),
        Pattern::MatchAs(it) => {
            capture(&it.name)?;
            let message = "MatchAs must specify a target name if a pattern is given";
            require(it.pattern.is_none() || it.name.is_some(), message)?;
            starless(it.pattern.as_deref())
        }
        Pattern::MatchOr(it) => {
            require(it.patterns.len() > 1, "MatchOr requires at least 2 patterns")?;
            starless(&it.patterns)
        }
    }
}

/// A star belongs directly in a sequence.
pub(super) fn starless<'a>(patterns: impl IntoIterator<Item = &'a Pattern>) -> Valid {
    require(!patterns.into_iter().any(Pattern::is_match_star), "can't use MatchStar here")
}

fn capture(target: &Option<Identifier>) -> Valid {
    require(target.as_deref() != Some("_"), "can't capture name '_' in patterns")?;
    target.iter().try_for_each(name)
}

fn constant(expression: &Expr) -> Option<&Constant> {
    expression.as_constant_expr().map(|it| &it.value)
}

fn is_singleton(constant: &Constant) -> bool {
    matches!(constant, Constant::None | Constant::Bool(_))
}

/// The constant `x`, for `x` or `-x`.
fn signed(expression: &Expr) -> Option<&Constant> {
    let negation = expression.as_unary_op_expr().filter(|it| it.op == UnaryOp::USub);
    constant(negation.map_or(expression, |it| &it.operand))
}

fn value(expression: &Expr) -> Valid {
    let is_real = |number: &Constant| number.is_int() || number.is_float();
    let is_valid = match expression {
        Expr::Constant(it) => {
            let is_odd = is_singleton(&it.value) || it.value.is_tuple() || it.value.is_ellipsis();
            return require(!is_odd, "unexpected constant inside of a literal pattern");
        }
        // A later check refuses an f-string, in other words.
        Expr::Attribute(_) | Expr::JoinedStr(_) => true,
        Expr::UnaryOp(_) => signed(expression).is_some_and(|it| is_real(it) || it.is_complex()),
        Expr::BinOp(it) => {
            matches!(it.op, Operator::Add | Operator::Sub)
                && signed(&it.left).is_some_and(is_real)
                && constant(&it.right).is_some_and(Constant::is_complex)
        }
        _ => false,
    };
    require(is_valid, "patterns may only match literals and attribute lookups")
}
