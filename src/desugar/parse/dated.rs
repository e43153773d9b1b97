//! The `feature_version` of `ast.parse`, which refuses syntax that is newer than Python 3.minor.

use rustpython_parser::ast::{self, ExceptHandler, Expr, Operator, Ranged, Stmt, TypeParam};
use rustpython_parser::text_size::TextSize;

use super::token::{Kind, Token};
use super::{Joined, Node, type_parameters};
use crate::desugar::{Feature, Source, SyntaxError};
use crate::syntax::descend;

type Allowed = Result<(), SyntaxError>;

/// Refuses the first construct to end that Python 3.`minor` lacks.
pub(super) fn refuse_later_syntax(
    tree: &ast::Mod,
    source: &Source,
    tokens: &[Token],
    minor: u32,
) -> Allowed {
    let dater = Dater { source, tokens, minor };
    if let Some(number) = tokens.iter().find(|it| it.kind == Kind::Number && it.text.contains('_'))
    {
        dater.needs(6, "Underscores in numeric literals are", number.range.start())?;
    }
    match tree {
        ast::Mod::Module(ast::ModModule { body, .. })
        | ast::Mod::Interactive(ast::ModInteractive { body, .. }) => {
            body.iter().try_for_each(|it| dater.node(Node::Stmt(it)))
        }
        ast::Mod::Expression(it) => dater.node(Node::Expr(&it.body)),
        ast::Mod::FunctionType(it) => {
            it.argtypes.iter().chain([&*it.returns]).try_for_each(|it| dater.node(Node::Expr(it)))
        }
    }
}

struct Dater<'a> {
    source: &'a Source,
    tokens: &'a [Token<'a>],
    minor: u32,
}

impl Dater<'_> {
    /// The tokens from `place` on, of which there is at least the last.
    fn tokens_from(&self, place: TextSize) -> &[Token<'_>] {
        let index = self.tokens.partition_point(|token| token.range.start() < place);
        &self.tokens[index.min(self.tokens.len() - 1)..]
    }

    /// Blames the token at `place`, unless the version is `since` or later.
    fn needs(&self, since: u32, subject: &str, place: TextSize) -> Allowed {
        if self.minor >= since {
            return Ok(());
        }
        let message = format!("{subject} only supported in Python 3.{since} and greater");
        Err(self.tokens_from(place)[0].blame(self.source, message))
    }

    fn node(&self, node: Node) -> Allowed {
        descend(|| node.each_child(&mut |child| self.node(child)))?;
        match node {
            Node::Stmt(statement) => self.statement(statement),
            Node::Expr(expression) => self.expression(expression),
            Node::Pattern(_) => Ok(()),
        }
    }

    fn statement(&self, statement: &Stmt) -> Allowed {
        let needs = |since, subject| self.needs(since, subject, statement.end());
        match statement {
            Stmt::FunctionDef(it) => {
                self.type_parameters(&it.type_params)?;
                self.parameters(&it.args)
            }
            Stmt::AsyncFunctionDef(it) => {
                self.type_parameters(&it.type_params)?;
                self.parameters(&it.args)?;
                needs(5, "Async functions are")
            }
            Stmt::ClassDef(it) => self.type_parameters(&it.type_params),
            Stmt::TypeAlias(it) => {
                self.type_parameters(&it.type_params)?;
                needs(12, "Type statement is")
            }
            Stmt::AsyncFor(_) => needs(5, "Async for loops are"),
            Stmt::AsyncWith(_) => needs(5, "Async with statements are"),
            Stmt::With(it) if self.has_dated_parentheses(it) => {
                needs(9, "Parenthesized context managers are")
            }
            Stmt::AugAssign(it) if it.op == Operator::MatMult => {
                self.needs(5, "The '@' operator is", it.target.end())
            }
            Stmt::AnnAssign(it) if it.simple => needs(6, "Variable annotation syntax is"),
            Stmt::AnnAssign(_) => needs(6, "Variable annotations syntax is"),
            Stmt::Match(_) => needs(10, "Pattern matching is"),
            Stmt::Try(it) => self.handlers(&it.handlers),
            Stmt::TryStar(it) => {
                self.handlers(&it.handlers)?;
                needs(11, "Exception groups are")
            }
            _ => Ok(()),
        }
    }

    fn expression(&self, expression: &Expr) -> Allowed {
        let needs = |since, subject| self.needs(since, subject, expression.end());
        match expression {
            Expr::BinOp(it) if it.op == Operator::MatMult => needs(5, "The '@' operator is"),
            Expr::Await(_) => needs(5, "Await expressions are"),
            Expr::NamedExpr(_) => needs(8, "Assignment expressions are"),
            Expr::Lambda(it) => self.parameters(&it.args),
            Expr::JoinedStr(it) if matches!(Joined::of(it), Joined::Template(_)) => {
                needs(14, "t-strings are")
            }
            Expr::JoinedStr(_) if !self.source.has(Feature::GrammaticalFStrings) => {
                needs(6, "Format strings are")
            }
            Expr::FormattedValue(it) if self.has_dated_equals(&it.value) => {
                needs(8, "f-string: self documenting expressions are")
            }
            Expr::ListComp(ast::ExprListComp { generators, .. })
            | Expr::SetComp(ast::ExprSetComp { generators, .. })
            | Expr::DictComp(ast::ExprDictComp { generators, .. })
            | Expr::GeneratorExp(ast::ExprGeneratorExp { generators, .. }) => {
                let clause = generators.iter().find(|clause| clause.is_async);
                clause
                    .map_or(Ok(()), |it| self.needs(6, "Async comprehensions are", it.range.end()))
            }
            _ => Ok(()),
        }
    }

    fn parameters(&self, all: &ast::Arguments) -> Allowed {
        let Some(last) = all.posonlyargs.last() else { return Ok(()) };
        let end = last.default.as_ref().map_or(last.def.end(), |default| default.end());
        let slash = self.tokens_from(end).iter().find(|token| token.text == "/");
        self.needs(8, "Positional-only parameters are", slash.map_or(end, |it| it.range.end()))
    }

    fn type_parameters(&self, held: &[TypeParam]) -> Allowed {
        for default in type_parameters(held).filter_map(|parameter| parameter.default) {
            self.needs(13, "Type parameter defaults are", default.end())?;
        }
        held.last().map_or(Ok(()), |last| self.needs(12, "Type parameter lists are", last.end()))
    }

    /// A tuple has no parentheses if it starts where its first item does, or that item's own.
    fn handlers(&self, handlers: &[ExceptHandler]) -> Allowed {
        for ExceptHandler::ExceptHandler(handler) in handlers {
            let Some(Expr::Tuple(tuple)) = handler.type_.as_deref() else { continue };
            let tokens = self.tokens_from(tuple.start()).iter();
            let mut inside = tokens.take_while(|token| token.range.start() < tuple.end());
            if inside.any(|token| token.text == "," && token.brackets == 0) {
                self.needs(14, "except expressions without parentheses are", handler.end())?;
            }
        }
        Ok(())
    }

    /// Whether the value of a field is followed by `=`, in a version that minds.
    fn has_dated_equals(&self, value: &Expr) -> bool {
        let rest = self.source.text().get(value.end().to_usize()..).unwrap_or("");
        !self.source.has(Feature::GrammaticalFStrings)
            && rest.trim_start_matches([' ', '\t', '\n', ')']).starts_with('=')
    }

    /// Whether one pair of parentheses holds all the items, in a version that minds.
    fn has_dated_parentheses(&self, with: &ast::StmtWith) -> bool {
        let [_, open, rest @ ..] = self.tokens_from(with.start()) else { return false };
        let after = rest.iter().skip_while(|token| token.brackets > 0).nth(1);
        !self.source.has(Feature::UndatedWithParentheses)
            && open.text == "("
            && after.is_some_and(|token| token.text == ":")
            && with.items.iter().all(|item| item.context_expr.start() > open.range.start())
    }
}
