//! An expression back to text, as `from __future__ import annotations` stores it.

mod literals;

use rustpython_parser::ast::{self, BoolOp, Constant, ConversionFlag, Expr, Operator, UnaryOp};

use crate::desugar::parse::Joined;
use crate::syntax::descend;

/// How tightly an expression binds. One is put in parentheses where a higher level is wanted.
type Level = u8;

const TUPLE: Level = 0;
const TEST: Level = 1;
const OR: Level = 2;
const AND: Level = 3;
const NOT: Level = 4;
const COMPARISON: Level = 5;
const BIT_OR: Level = 6;
const BIT_XOR: Level = 7;
const BIT_AND: Level = 8;
const SHIFT: Level = 9;
const SUM: Level = 10;
const PRODUCT: Level = 11;
const FACTOR: Level = 12;
const POWER: Level = 13;
const AWAIT: Level = 14;
const ATOM: Level = 15;

pub(super) fn unparse(expression: &Expr) -> String {
    at(TEST, expression)
}

/// The text of `expression`, where one of the `wanted` level must stand.
fn at(wanted: Level, expression: &Expr) -> String {
    let (level, text) = descend(|| bare(expression));
    if level < wanted { format!("({text})") } else { text }
}

fn joined<'a>(level: Level, parts: impl IntoIterator<Item = &'a Expr>, separator: &str) -> String {
    parts.into_iter().map(|part| at(level, part)).collect::<Vec<_>>().join(separator)
}

fn bare(expression: &Expr) -> (Level, String) {
    match expression {
        Expr::BoolOp(e) if e.op == BoolOp::And => (AND, joined(AND + 1, &e.values, " and ")),
        Expr::BoolOp(e) => (OR, joined(OR + 1, &e.values, " or ")),
        Expr::NamedExpr(e) => (TUPLE, joined(ATOM, [&*e.target, &e.value], " := ")),
        Expr::BinOp(e) => {
            let (level, sign) = binary_operator(e.op);
            let (left, right) =
                if level == POWER { (level + 1, level) } else { (level, level + 1) };
            (level, format!("{} {sign} {}", at(left, &e.left), at(right, &e.right)))
        }
        Expr::UnaryOp(e) => {
            let (level, sign) = match e.op {
                UnaryOp::Not => (NOT, "not "),
                UnaryOp::Invert => (FACTOR, "~"),
                UnaryOp::UAdd => (FACTOR, "+"),
                UnaryOp::USub => (FACTOR, "-"),
            };
            (level, format!("{sign}{}", at(level, &e.operand)))
        }
        Expr::Lambda(e) => {
            let is_spaced = !(e.args.posonlyargs.is_empty() && e.args.args.is_empty());
            let space = if is_spaced { " " } else { "" };
            (TEST, format!("lambda{space}{}: {}", parameters(&e.args), unparse(&e.body)))
        }
        Expr::IfExp(e) => {
            let choice = joined(TEST + 1, [&*e.body, &e.test], " if ");
            (TEST, format!("{choice} else {}", unparse(&e.orelse)))
        }
        Expr::Compare(e) => {
            let links = e.ops.iter().zip(&e.comparators);
            let links = links.map(|(op, e)| format!(" {} {}", op.as_str(), at(COMPARISON + 1, e)));
            (COMPARISON, at(COMPARISON + 1, &e.left) + &links.collect::<String>())
        }
        Expr::Await(e) => (AWAIT, format!("await {}", at(ATOM, &e.value))),
        Expr::Tuple(e) if !e.elts.is_empty() => {
            (TUPLE, joined(TEST, &e.elts, ", ") + if e.elts.len() == 1 { "," } else { "" })
        }
        _ => (ATOM, atom(expression)),
    }
}

/// The text of an expression that never needs parentheses.
fn atom(expression: &Expr) -> String {
    match expression {
        Expr::Name(e) => e.id.to_string(),
        Expr::Constant(e) => e.kind.clone().unwrap_or_default() + &literals::constant(&e.value),
        Expr::List(e) => format!("[{}]", joined(TEST, &e.elts, ", ")),
        Expr::Set(e) => format!("{{{}}}", joined(TEST, &e.elts, ", ")),
        Expr::Dict(e) => {
            let entries = e.keys.iter().zip(&e.values).map(|entry| match entry {
                (Some(key), value) => joined(TEST, [key, value], ": "),
                (None, mapping) => format!("**{}", at(BIT_OR, mapping)),
            });
            format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
        }
        Expr::ListComp(e) => format!("[{}{}]", unparse(&e.elt), clauses(&e.generators)),
        Expr::SetComp(e) => format!("{{{}{}}}", unparse(&e.elt), clauses(&e.generators)),
        Expr::GeneratorExp(e) => format!("({}{})", unparse(&e.elt), clauses(&e.generators)),
        Expr::DictComp(e) => {
            format!("{{{}{}}}", joined(TEST, [&*e.key, &e.value], ": "), clauses(&e.generators))
        }
        Expr::Yield(e) => format!("(yield{})", prefixed(" ", &e.value)),
        Expr::YieldFrom(e) => format!("(yield from {})", unparse(&e.value)),
        Expr::Call(e) => at(ATOM, &e.func) + &arguments(e),
        Expr::Attribute(e) => {
            let is_integer = e.value.as_constant_expr().is_some_and(|e| e.value.is_int());
            format!("{}{}.{}", at(ATOM, &e.value), if is_integer { " " } else { "" }, e.attr)
        }
        Expr::Subscript(e) => format!("{}[{}]", at(ATOM, &e.value), at(TUPLE, &e.slice)),
        Expr::Starred(e) => format!("*{}", at(BIT_OR, &e.value)),
        Expr::Slice(e) => {
            format!(
                "{}:{}{}",
                prefixed("", &e.lower),
                prefixed("", &e.upper),
                prefixed(":", &e.step)
            )
        }
        Expr::JoinedStr(_) | Expr::FormattedValue(_) => {
            let joined = expression.as_joined_str_expr().map(Joined::of);
            let prefix =
                if matches!(joined, None | Some(Joined::Formatted(_))) { 'f' } else { 't' };
            format!("{prefix}{}", literals::constant(&Constant::Str(template(expression))))
        }
        _ => "()".to_owned(),
    }
}

fn prefixed(prefix: &str, expression: &Option<Box<Expr>>) -> String {
    expression.as_ref().map(|e| format!("{prefix}{}", unparse(e))).unwrap_or_default()
}

fn clauses(clauses: &[ast::Comprehension]) -> String {
    let mut text = String::new();
    for clause in clauses {
        let (target, iterable) = (at(TUPLE, &clause.target), at(TEST + 1, &clause.iter));
        text += if clause.is_async { " async" } else { "" };
        text += &format!(" for {target} in {iterable}");
        text.extend(clause.ifs.iter().map(|test| format!(" if {}", at(TEST + 1, test))));
    }
    text
}

fn arguments(call: &ast::ExprCall) -> String {
    if let ([only @ Expr::GeneratorExp(_)], []) = (&call.args[..], &call.keywords[..]) {
        return atom(only);
    }
    let keywords = call.keywords.iter().map(|keyword| match &keyword.arg {
        Some(name) => format!("{name}={}", unparse(&keyword.value)),
        None => format!("**{}", unparse(&keyword.value)),
    });
    format!("({})", call.args.iter().map(unparse).chain(keywords).collect::<Vec<_>>().join(", "))
}

fn parameters(all: &ast::Arguments) -> String {
    let named = |p: &ast::ArgWithDefault| format!("{}{}", p.def.arg, prefixed("=", &p.default));
    let mut parts: Vec<String> = all.posonlyargs.iter().map(named).collect();
    if !parts.is_empty() {
        parts.push("/".to_owned());
    }
    parts.extend(all.args.iter().map(named));
    if all.vararg.is_some() || !all.kwonlyargs.is_empty() {
        parts.push(format!("*{}", all.vararg.as_ref().map_or("", |rest| rest.arg.as_str())));
    }
    parts.extend(all.kwonlyargs.iter().map(named));
    parts.extend(all.kwarg.iter().map(|rest| format!("**{}", rest.arg)));
    parts.join(", ")
}

/// What stands between the quotes of an f-string or a template string, before escaping.
fn template(part: &Expr) -> String {
    match part {
        Expr::JoinedStr(e) => match Joined::of(e) {
            Joined::Formatted(parts) | Joined::Template(parts) => {
                descend(|| parts.iter().map(template).collect())
            }
            Joined::Interpolation(Constant::Str(text), e) => field(text, e),
            Joined::Interpolation(_, e) => field(&at(TEST + 1, &e.value), e),
        },
        Expr::Constant(ast::ExprConstant { value: Constant::Str(text), .. }) => {
            text.replace('{', "{{").replace('}', "}}")
        }
        Expr::FormattedValue(e) => field(&at(TEST + 1, &e.value), e),
        _ => String::new(),
    }
}

/// A field whose expression is written `value`.
fn field(value: &str, field: &ast::ExprFormattedValue) -> String {
    let space = if value.starts_with('{') { " " } else { "" };
    let conversion = match field.conversion {
        ConversionFlag::None => "",
        ConversionFlag::Str => "!s",
        ConversionFlag::Repr => "!r",
        ConversionFlag::Ascii => "!a",
    };
    let spec = field.format_spec.as_ref().map(|spec| format!(":{}", template(spec)));
    format!("{{{space}{value}{conversion}{}}}", spec.unwrap_or_default())
}

fn binary_operator(operator: Operator) -> (Level, &'static str) {
    match operator {
        Operator::Add => (SUM, "+"),
        Operator::Sub => (SUM, "-"),
        Operator::Mult => (PRODUCT, "*"),
        Operator::MatMult => (PRODUCT, "@"),
        Operator::Div => (PRODUCT, "/"),
        Operator::FloorDiv => (PRODUCT, "//"),
        Operator::Mod => (PRODUCT, "%"),
        Operator::Pow => (POWER, "**"),
        Operator::LShift => (SHIFT, "<<"),
        Operator::RShift => (SHIFT, ">>"),
        Operator::BitOr => (BIT_OR, "|"),
        Operator::BitXor => (BIT_XOR, "^"),
        Operator::BitAnd => (BIT_AND, "&"),
    }
}
