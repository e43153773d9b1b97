//! Valid code that cannot be what was meant.

use super::Checker;
use crate::desugar::parse::ast::{self, CmpOp, Constant, Expr, ExprContext, Operator, UnaryOp};
use crate::desugar::parse::{Joined, TextRange};
use crate::desugar::parse::{Meaning, meaning};
use crate::desugar::{Category, Feature};

/// How many operators deep to look for constants. Deeper ones get no warning.
const FOLDING_DEPTH: u32 = 8;

impl Checker<'_> {
    pub(super) fn warn_of_assertion(&self, it: &ast::StmtAssert) {
        if it.test.as_tuple_expr().is_some_and(|tuple| !tuple.elts.is_empty()) {
            let message = "assertion is always true, perhaps remove parentheses?";
            self.source.warn(Category::Syntax, it.range, message);
        }
    }

    pub(super) fn warn_of_expression(&self, expression: &Expr) {
        match expression {
            Expr::Compare(it) => self.warn_of_identity(it),
            Expr::Call(it) => {
                if let Some(class) = evident_class(&it.func, self.folding_depth())
                    .filter(|&class| class != "function")
                {
                    self.missed_comma(&it.func, format!("'{class}' object is not callable"));
                }
            }
            Expr::Subscript(it) if it.ctx == ExprContext::Load => self.warn_of_subscript(it),
            _ => {}
        }
    }

    fn folding_depth(&self) -> u32 {
        if self.source.has(Feature::UnfoldedWarnings) { 0 } else { FOLDING_DEPTH }
    }

    /// `x is 1`
    fn warn_of_identity(&self, it: &ast::ExprCompare) {
        let literal = |operand| {
            let class = constant_class(operand, self.folding_depth());
            class.filter(|&class| !matches!(class, "NoneType" | "bool" | "ellipsis"))
        };
        let lefts = std::iter::once(&*it.left).chain(&it.comparators);
        let message =
            it.ops.iter().zip(lefts.zip(&it.comparators)).find_map(|(op, (left, right))| {
                let meant = match op {
                    CmpOp::Is => "==",
                    CmpOp::IsNot => "!=",
                    _ => return None,
                };
                let class = literal(left).or_else(|| literal(right))?;
                let is_named = self.source.has(Feature::ClassInIdentityWarning);
                let what = if is_named { format!("'{class}'") } else { "a".to_owned() };
                Some(format!(r#""{}" with {what} literal. Did you mean "{meant}"?"#, op.as_str()))
            });
        if let Some(message) = message {
            self.source.warn(Category::Syntax, it.range, message);
        }
    }

    /// `[[1, 2] [3, 4]]`
    fn warn_of_subscript(&self, it: &ast::ExprSubscript) {
        match evident_class(&it.value, self.folding_depth()) {
            None | Some("dict") => {}
            Some(class @ ("str" | "bytes" | "tuple" | "list")) => {
                if let Some(index) =
                    evident_class(&it.slice, self.folding_depth()).filter(|it| !is_integer(it))
                {
                    let fault = format!("{class} indices must be integers or slices, not {index}");
                    self.missed_comma(&it.value, fault);
                }
            }
            Some(class) => {
                self.missed_comma(&it.value, format!("'{class}' object is not subscriptable"));
            }
        }
    }

    fn missed_comma(&self, after: &Expr, fault: String) {
        let range: TextRange = ast::Ranged::range(after);
        self.source.warn(Category::Syntax, range, format!("{fault}; perhaps you missed a comma?"));
    }
}

fn is_integer(class: &str) -> bool {
    matches!(class, "int" | "bool")
}

/// The class of an expression's value, if its form shows it.
fn evident_class(expression: &Expr, depth: u32) -> Option<&'static str> {
    Some(match expression {
        Expr::Tuple(_) => "tuple",
        Expr::List(_) | Expr::ListComp(_) => "list",
        Expr::Dict(_) | Expr::DictComp(_) => "dict",
        Expr::Set(_) | Expr::SetComp(_) => "set",
        Expr::GeneratorExp(_) => "generator",
        Expr::Lambda(_) => "function",
        Expr::JoinedStr(it) if matches!(Joined::of(it), Joined::Template(_)) => {
            "string.templatelib.Template"
        }
        Expr::JoinedStr(_) => "str",
        _ => return constant_class(expression, depth),
    })
}

/// The class of the constant that CPython folds an expression to, looking `depth` operators down.
fn constant_class(expression: &Expr, depth: u32) -> Option<&'static str> {
    let class_of = |part| constant_class(part, depth.checked_sub(1)?);
    let rank = |class| ["bool", "int", "float", "complex"].iter().position(|&it| it == class);
    match expression {
        Expr::Constant(it) => Some(match it.value {
            Constant::None => "NoneType",
            Constant::Bool(_) => "bool",
            Constant::Str(_) => "str",
            Constant::Bytes(_) => "bytes",
            Constant::Int(_) => "int",
            Constant::Tuple(_) if matches!(meaning(&it.value), Meaning::FrozenSet(_)) => {
                "frozenset"
            }
            Constant::Tuple(_) => "tuple",
            Constant::Float(_) => "float",
            Constant::Complex { .. } => "complex",
            Constant::Ellipsis => "ellipsis",
        }),
        Expr::Tuple(it) => {
            // A tuple of constants counts as one even where nothing is folded.
            let is_constant = |item| match item {
                &Expr::Tuple(_) => crate::syntax::descend(|| constant_class(item, depth)).is_some(),
                _ => constant_class(item, depth.saturating_sub(1)).is_some(),
            };
            it.elts.iter().all(is_constant).then_some("tuple")
        }
        Expr::UnaryOp(it) => match (it.op, class_of(&it.operand)?) {
            (UnaryOp::Not, _) => Some("bool"),
            (_, "bool" | "int") => Some("int"),
            (UnaryOp::UAdd | UnaryOp::USub, class @ ("float" | "complex")) => Some(class),
            _ => None,
        },
        Expr::BinOp(it) if matches!(it.op, Operator::Add | Operator::Sub | Operator::Mult) => {
            let (left, right) = (class_of(&it.left)?, class_of(&it.right)?);
            match rank(left).zip(rank(right)) {
                Some((a, b)) => Some(["int", "int", "float", "complex"][a.max(b)]),
                None => (it.op == Operator::Add && left == right).then_some(left),
            }
        }
        _ => None,
    }
}
