//! Statements: the dispatch, blocks, `if` and the loops.

use rustpython_parser::ast::{Constant, Expr, Stmt};

use super::docstrings::stripped;
use super::{Lowerer, found};
use crate::desugar::Feature;
use crate::desugar::parse::string_literal;
use crate::desugar::scope::ScopeKind;
use crate::syntax::build::{
    assign, call, if_, let_, literal, local, none, return_, seq, undefined, while_,
};
use crate::syntax::{Kind, Literal, Span, Term, descend};

impl<'a> Lowerer<'a> {
    /// `(seq statement ...)`, whose value is of no account.
    pub(super) fn block(&mut self, statements: &'a [Stmt]) -> Term {
        seq(self.statements(statements))
    }

    /// A term for each statement that is run, marked with its place in the source. One that does
    /// nothing is `None`, so that a debugger can stop there.
    pub(super) fn statements(&mut self, statements: &'a [Stmt]) -> Vec<Term> {
        let has_docstring = self.unit.depth == 0 && opening_string(statements).is_some();
        let statements = &statements[usize::from(has_docstring && !self.shows_values())..];
        self.unit.depth += 1;
        let mut marked = |statement: &'a Stmt| {
            let span = self.span(statement);
            let is_spread = span.end_line != span.line && !is_compound(statement);
            let outer = std::mem::replace(&mut self.is_spread, is_spread);
            let term = self.statement(statement);
            self.is_spread = outer;
            term.map(|term| if term.span().line == 0 { term.at(span) } else { term })
        };
        let terms = descend(|| statements.iter().filter_map(&mut marked).collect());
        self.unit.depth -= 1;
        terms
    }

    /// The body of a module or a class, which also makes its annotations and its `__doc__`.
    pub(super) fn namespace_body(&mut self, statements: &'a [Stmt]) -> Vec<Term> {
        let mut terms = Vec::new();
        if let Some(doc) = self.docstring(statements).filter(|_| !self.shows_values()) {
            terms.push(self.store_name("__doc__", literal(doc)).at(self.span(&statements[0])));
        }
        terms.extend(self.statements(statements));
        self.with_annotations(terms)
    }

    /// The string that opens a body, unless docstrings are dropped.
    pub(super) fn docstring(&self, statements: &[Stmt]) -> Option<Literal> {
        match opening_string(statements)? {
            _ if self.options.optimize >= 2 => None,
            text if self.source.has(Feature::StrippedDocstrings) => {
                Some(string_literal(&stripped(text)))
            }
            text => Some(string_literal(text)),
        }
    }

    fn shows_values(&self) -> bool {
        self.is_interactive && self.unit.scope.kind == ScopeKind::Module
    }

    fn statement(&mut self, statement: &'a Stmt) -> Option<Term> {
        Some(match statement {
            Stmt::Expr(s) if self.shows_values() => call("%display", [self.expression(&s.value)]),
            Stmt::Expr(s) if s.value.is_constant_expr() => none(),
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
            Stmt::FunctionDef(s) => self.definition(statement, s.into()),
            Stmt::AsyncFunctionDef(s) => self.definition(statement, s.into()),
            Stmt::TypeAlias(s) => self.type_alias(statement, s),
            Stmt::ClassDef(s) => self.class_definition(statement, s),
            Stmt::Raise(s) => self.raise_statement(s),
            Stmt::Assert(s) => self.assertion(s)?,
            Stmt::Try(s) => self.try_statement(s),
            Stmt::TryStar(s) => self.try_star_statement(s),
            Stmt::With(s) => self.with_statement(statement, false, &s.items, &s.body),
            Stmt::AsyncWith(s) => self.with_statement(statement, true, &s.items, &s.body),
            Stmt::Match(s) => self.match_statement(s),
            Stmt::Import(s) => self.import(s),
            Stmt::ImportFrom(s) => self.import_from(s),
            Stmt::Pass(_) => none(),
            Stmt::Global(_) | Stmt::Nonlocal(_) => return None,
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
        let items = if is_async { self.expression(iterable) } else { self.iterable(iterable) };
        let iterator = iterator_of(items, is_async).at(self.narrowed(iterable));
        let store = self.store(target, local("%item"));
        let body = seq([store].into_iter().chain(self.statements(body)));
        let otherwise = self.block(otherwise);
        let_("%it", iterator, self.iterate(iterable, is_async, body, otherwise))
    }

    /// `(let (%item undefined) (while (found? (assign %item (%next %it))) body otherwise))`
    pub(super) fn iterate(
        &self,
        iterable: &Expr,
        is_async: bool,
        body: Term,
        otherwise: Term,
    ) -> Term {
        let next = call(if is_async { "%anext" } else { "%next" }, [local("%it")]);
        let next = next.at(self.narrowed(iterable));
        let_("%item", undefined(), while_(found(assign(local("%item"), next)), body, otherwise))
    }

    /// The span of an expression, if a statement that fails is reported there. Else no span, which
    /// leaves that of the statement.
    pub(super) fn narrowed(&self, part: &Expr) -> Span {
        if self.source.has(Feature::NarrowPositions) { self.span(part) } else { Span::default() }
    }
}

fn opening_string(statements: &[Stmt]) -> Option<&str> {
    match &statements.first()?.as_expr_stmt()?.value.as_constant_expr()?.value {
        Constant::Str(text) => Some(text),
        _ => None,
    }
}

fn is_compound(statement: &Stmt) -> bool {
    use Stmt::*;
    matches!(statement, If(_) | While(_) | For(_) | AsyncFor(_) | With(_) | AsyncWith(_))
        || matches!(statement, Try(_) | TryStar(_) | Match(_))
        || matches!(statement, FunctionDef(_) | AsyncFunctionDef(_) | ClassDef(_))
}

/// `(%iter iterable)`
pub(super) fn iterator_of(iterable: Term, is_async: bool) -> Term {
    call(if is_async { "%aiter" } else { "%iter" }, [iterable])
}
