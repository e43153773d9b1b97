//! Statements: the dispatch, blocks, `if` and the loops.

use rustpython_parser::ast::{self, Constant, Expr, Stmt};

use super::functions::Definition;
use super::{Lowerer, found};
use crate::desugar::parse::string_literal;
use crate::desugar::scope::ScopeKind;
use crate::syntax::build::{
    assign, call, if_, let_, literal, local, return_, seq, undefined, while_,
};
use crate::syntax::{Kind, Literal, Term, descend};

impl<'a> Lowerer<'a> {
    /// `(seq statement ...)`, whose value is of no account.
    pub(super) fn block(&mut self, statements: &'a [Stmt]) -> Term {
        seq(self.statements(statements))
    }

    /// A term for each statement that does anything, marked with its place in the source.
    pub(super) fn statements(&mut self, statements: &'a [Stmt]) -> Vec<Term> {
        let mut marked = |statement: &'a Stmt| {
            let term = self.statement(statement)?;
            Some(if term.span().line == 0 { term.at(self.span(statement)) } else { term })
        };
        descend(|| statements.iter().filter_map(&mut marked).collect())
    }

    /// The body of a module or a class, which first makes its `__annotations__` and `__doc__`.
    pub(super) fn namespace_body(&mut self, statements: &'a [Stmt]) -> Vec<Term> {
        let mut terms = Vec::from_iter(self.prepare_annotations());
        if let Some(doc) = self.docstring(statements).filter(|_| !self.shows_values()) {
            terms.push(self.store_name("__doc__", literal(doc)));
        }
        terms.extend(self.statements(statements));
        terms
    }

    /// The string that opens a body, unless docstrings are dropped.
    pub(super) fn docstring(&self, statements: &[Stmt]) -> Option<Literal> {
        match &statements.first()?.as_expr_stmt()?.value.as_constant_expr()?.value {
            Constant::Str(text) if self.options.optimize < 2 => Some(string_literal(text)),
            _ => None,
        }
    }

    fn shows_values(&self) -> bool {
        self.is_interactive && self.unit.scope.kind == ScopeKind::Module
    }

    fn statement(&mut self, statement: &'a Stmt) -> Option<Term> {
        Some(match statement {
            Stmt::Expr(s) if self.shows_values() => call("%display", [self.expression(&s.value)]),
            Stmt::Expr(s) if s.value.is_constant_expr() => return None,
            Stmt::Expr(s) => self.expression(&s.value),
            Stmt::Assign(s) => self.assignment(&s.targets, &s.value),
            Stmt::AugAssign(s) => self.augmented_assignment(s),
            Stmt::AnnAssign(s) => self.annotated_assignment(s)?,
            Stmt::Delete(s) => self.delete_all(&s.targets),
            Stmt::Return(s) => return_(self.optional(&s.value)),
            Stmt::If(s) => if_(self.test(&s.test), self.block(&s.body), self.block(&s.orelse)),
            Stmt::While(s) => {
                while_(self.test(&s.test), self.block(&s.body), self.block(&s.orelse))
            }
            Stmt::For(s) => self.for_loop(false, &s.target, &s.iter, &s.body, &s.orelse),
            Stmt::AsyncFor(s) => self.for_loop(true, &s.target, &s.iter, &s.body, &s.orelse),
            Stmt::Break(_) => Term::new(Kind::Break),
            Stmt::Continue(_) => Term::new(Kind::Continue),
            Stmt::FunctionDef(ast::StmtFunctionDef {
                name,
                args,
                body,
                decorator_list,
                returns,
                ..
            })
            | Stmt::AsyncFunctionDef(ast::StmtAsyncFunctionDef {
                name,
                args,
                body,
                decorator_list,
                returns,
                ..
            }) => {
                let (parameters, decorators, returns) = (args, decorator_list, returns.as_deref());
                self.definition(
                    statement,
                    Definition { name, parameters, returns, decorators, body },
                )
            }
            Stmt::ClassDef(s) => self.class_definition(statement, s),
            Stmt::Raise(s) => self.raise_statement(s),
            Stmt::Assert(s) => self.assertion(s)?,
            Stmt::Try(s) => self.try_statement(s),
            Stmt::TryStar(s) => self.try_star_statement(s),
            Stmt::With(s) => self.with_statement(false, &s.items, &s.body),
            Stmt::AsyncWith(s) => self.with_statement(true, &s.items, &s.body),
            Stmt::Match(s) => self.match_statement(s),
            Stmt::Import(s) => self.import(s),
            Stmt::ImportFrom(s) => self.import_from(s),
            Stmt::Pass(_) | Stmt::Global(_) | Stmt::Nonlocal(_) | Stmt::TypeAlias(_) => {
                return None;
            }
        })
    }

    /// `for x in xs` ⇒ `(let (%it (%iter xs)) loop)`, where the loop begins `(assign x %item)`.
    fn for_loop(
        &mut self,
        is_async: bool,
        target: &'a Expr,
        iterable: &'a Expr,
        body: &'a [Stmt],
        otherwise: &'a [Stmt],
    ) -> Term {
        let iterable = if is_async { self.expression(iterable) } else { self.iterable(iterable) };
        let store = self.store(target, local("%item"));
        let body = seq([store].into_iter().chain(self.statements(body)));
        let_("%it", iterator_of(iterable, is_async), iterate(is_async, body, self.block(otherwise)))
    }
}

/// `(%iter iterable)`
pub(super) fn iterator_of(iterable: Term, is_async: bool) -> Term {
    call(if is_async { "%aiter" } else { "%iter" }, [iterable])
}

/// `(let (%item undefined) (while (found? (assign %item (%next %it))) body otherwise))`
pub(super) fn iterate(is_async: bool, body: Term, otherwise: Term) -> Term {
    let next = call(if is_async { "%anext" } else { "%next" }, [local("%it")]);
    let_("%item", undefined(), while_(found(assign(local("%item"), next)), body, otherwise))
}
