//! What holds of every parsed tree, and so must be checked in one that a program made.

use rustpython_parser::ast::{self, Expr, ExprContext, Stmt};

use super::Malformed;
use super::validate_patterns::{pattern, starless};
use crate::desugar::parse::{Node, type_parameters};
use crate::syntax::descend;

pub(super) type Valid = Result<(), Malformed>;

pub(super) fn require(condition: bool, message: &str) -> Valid {
    if condition { Ok(()) } else { Err(Malformed::Value(message.to_owned())) }
}

pub(super) fn validate(module: &ast::Mod) -> Valid {
    match module {
        ast::Mod::Module(ast::ModModule { body, .. })
        | ast::Mod::Interactive(ast::ModInteractive { body, .. }) => {
            body.iter().try_for_each(|it| node(Node::Stmt(it), ExprContext::Load))
        }
        ast::Mod::Expression(it) => node(Node::Expr(&it.body), ExprContext::Load),
        ast::Mod::FunctionType(_) => Ok(()),
    }
}

/// Checks the annotations of parameters, which come before the number of their defaults.
pub(super) fn annotations(all: &ast::Arguments) -> Valid {
    let named = all.posonlyargs.iter().chain(&all.args).chain(&all.kwonlyargs).map(|it| &it.def);
    let parameters = named.chain(all.vararg.as_deref()).chain(all.kwarg.as_deref());
    let mut annotations = parameters.filter_map(|it| it.annotation.as_deref());
    annotations.try_for_each(|it| node(Node::Expr(it), ExprContext::Load))
}

/// Checks a node, which if it is an expression is used as `context` says.
fn node(this: Node, context: ExprContext) -> Valid {
    let (mut targets, mut usage) = (Vec::new(), ExprContext::Store);
    match this {
        Node::Stmt(it) => {
            statement(it, &mut targets)?;
            usage = if it.is_delete_stmt() { ExprContext::Del } else { usage };
        }
        Node::Expr(it) => {
            check_context(it, context)?;
            expression(it, &mut targets)?;
        }
        Node::Pattern(it) => pattern(it)?,
    }
    let inherited = match this {
        Node::Expr(Expr::Tuple(_) | Expr::List(_) | Expr::Starred(_)) => context,
        _ => ExprContext::Load,
    };
    // Children come in the order in which the targets were listed.
    let mut targets = targets.into_iter().peekable();
    descend(|| {
        this.each_child(&mut |child| {
            let is_child =
                |target: &&Expr| matches!(child, Node::Expr(it) if std::ptr::eq(it, *target));
            let context = targets.next_if(is_child).map_or(inherited, |_| usage);
            node(child, context)
        })
    })
}

fn check_context(expression: &Expr, needed: ExprContext) -> Valid {
    let message = match expression {
        Expr::Name(ast::ExprName { ctx, .. })
        | Expr::Attribute(ast::ExprAttribute { ctx, .. })
        | Expr::Subscript(ast::ExprSubscript { ctx, .. })
        | Expr::Starred(ast::ExprStarred { ctx, .. })
        | Expr::List(ast::ExprList { ctx, .. })
        | Expr::Tuple(ast::ExprTuple { ctx, .. }) => (*ctx != needed)
            .then(|| format!("expression must have {needed:?} context but has {ctx:?} instead")),
        _ => (needed != ExprContext::Load)
            .then(|| format!("expression which can't be assigned to in {needed:?} context")),
    };
    message.map_or(Ok(()), |message| Err(Malformed::Value(message)))
}

fn filled<T>(items: &[T], field: &str, class: &str) -> Valid {
    if items.is_empty() { require(false, &format!("empty {field} on {class}")) } else { Ok(()) }
}

fn statement<'a>(statement: &'a Stmt, targets: &mut Vec<&'a Expr>) -> Valid {
    match statement {
        Stmt::FunctionDef(it) => {
            filled(&it.body, "body", "FunctionDef").and(generic(&it.type_params))
        }
        Stmt::AsyncFunctionDef(it) => {
            filled(&it.body, "body", "AsyncFunctionDef").and(generic(&it.type_params))
        }
        Stmt::ClassDef(it) => filled(&it.body, "body", "ClassDef").and(generic(&it.type_params)),
        Stmt::While(it) => filled(&it.body, "body", "While"),
        Stmt::If(it) => filled(&it.body, "body", "If"),
        Stmt::Import(it) => filled(&it.names, "names", "Import"),
        Stmt::ImportFrom(it) => filled(&it.names, "names", "ImportFrom"),
        Stmt::Global(it) => filled(&it.names, "names", "Global"),
        Stmt::Nonlocal(it) => filled(&it.names, "names", "Nonlocal"),
        Stmt::Delete(it) => {
            targets.extend(&it.targets);
            filled(&it.targets, "targets", "Delete")
        }
        Stmt::TypeAlias(it) => {
            targets.push(&it.name);
            match it.name.is_name_expr() {
                true => generic(&it.type_params),
                false => Err(Malformed::Type("TypeAlias with non-Name name".to_owned())),
            }
        }
        Stmt::Assign(it) => {
            targets.extend(&it.targets);
            filled(&it.targets, "targets", "Assign")
        }
        Stmt::AnnAssign(it) if it.simple && !it.target.is_name_expr() => {
            Err(Malformed::Type("AnnAssign with simple non-Name target".to_owned()))
        }
        Stmt::AugAssign(ast::StmtAugAssign { target, .. })
        | Stmt::AnnAssign(ast::StmtAnnAssign { target, .. }) => {
            targets.push(target);
            check_context(target, ExprContext::Store)?;
            let single =
                matches!(**target, Expr::Name(_) | Expr::Attribute(_) | Expr::Subscript(_));
            require(single, "the target must be a name, an attribute or a subscript")
        }
        Stmt::For(ast::StmtFor { target, body, .. })
        | Stmt::AsyncFor(ast::StmtAsyncFor { target, body, .. }) => {
            targets.push(target);
            filled(body, "body", if statement.is_for_stmt() { "For" } else { "AsyncFor" })
        }
        Stmt::With(ast::StmtWith { items, body, .. })
        | Stmt::AsyncWith(ast::StmtAsyncWith { items, body, .. }) => {
            let class = if statement.is_with_stmt() { "With" } else { "AsyncWith" };
            targets.extend(items.iter().filter_map(|item| item.optional_vars.as_deref()));
            filled(items, "items", class).and(filled(body, "body", class))
        }
        Stmt::Match(it) => {
            filled(&it.cases, "cases", "Match")?;
            starless(it.cases.iter().map(|case| &case.pattern))?;
            it.cases.iter().try_for_each(|case| filled(&case.body, "body", "match_case"))
        }
        Stmt::Raise(it) => {
            require(it.exc.is_some() || it.cause.is_none(), "Raise with cause but no exception")
        }
        Stmt::Try(ast::StmtTry { body, handlers, orelse, finalbody, .. })
        | Stmt::TryStar(ast::StmtTryStar { body, handlers, orelse, finalbody, .. }) => {
            let class = if statement.is_try_stmt() { "Try" } else { "TryStar" };
            filled(body, "body", class)?;
            if handlers.is_empty() {
                let message = format!("{class} has neither except handlers nor finalbody");
                require(!finalbody.is_empty(), &message)?;
                require(orelse.is_empty(), &format!("{class} has orelse but no except handlers"))?;
            }
            handlers.iter().try_for_each(|ast::ExceptHandler::ExceptHandler(handler)| {
                filled(&handler.body, "body", "ExceptHandler")
            })
        }
        _ => Ok(()),
    }
}

fn expression<'a>(expression: &'a Expr, targets: &mut Vec<&'a Expr>) -> Valid {
    match expression {
        Expr::BoolOp(it) => require(it.values.len() > 1, "BoolOp with less than 2 values"),
        Expr::NamedExpr(it) => {
            targets.push(&it.target);
            match it.target.is_name_expr() {
                true => Ok(()),
                false => Err(Malformed::Type("NamedExpr target must be a Name".to_owned())),
            }
        }
        Expr::Dict(it) => require(
            it.keys.len() == it.values.len(),
            "Dict doesn't have the same number of keys as values",
        ),
        Expr::Compare(it) => {
            require(!it.comparators.is_empty(), "Compare with no comparators")?;
            let message = "Compare has a different number of comparators and operands";
            require(it.comparators.len() == it.ops.len(), message)
        }
        Expr::ListComp(ast::ExprListComp { generators, .. })
        | Expr::SetComp(ast::ExprSetComp { generators, .. })
        | Expr::DictComp(ast::ExprDictComp { generators, .. })
        | Expr::GeneratorExp(ast::ExprGeneratorExp { generators, .. }) => {
            targets.extend(generators.iter().map(|clause| &clause.target));
            require(!generators.is_empty(), "comprehension with no generators")
        }
        Expr::Name(it) => name(&it.id),
        _ => Ok(()),
    }
}

pub(super) fn name(name: &ast::Identifier) -> Valid {
    match name.as_str() {
        "None" | "True" | "False" => {
            require(false, &format!("identifier field can't represent '{name}' constant"))
        }
        _ => Ok(()),
    }
}

fn generic(held: &[ast::TypeParam]) -> Valid {
    type_parameters(held).try_for_each(|parameter| name(parameter.name))
}
