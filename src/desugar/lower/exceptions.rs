//! `raise`, `assert`, `try` and `with`.

use rustpython_parser::ast::{self, ExceptHandler, Stmt};

use super::{Lowerer, found, when};
use crate::desugar::Feature;
use crate::syntax::Term;
use crate::syntax::build::{
    app, call, global, handling, if_, let_, local, none, raise, seq, try_except, try_finally,
};

impl<'a> Lowerer<'a> {
    /// `raise x` ⇒ `(%raise x)`, and a bare `raise` ⇒ `(raise (%current-exception))`
    pub(super) fn raise_statement(&mut self, statement: &'a ast::StmtRaise) -> Term {
        let Some(exception) = &statement.exc else { return raise(call("%current-exception", [])) };
        let exception = self.expression(exception);
        match &statement.cause {
            None => call("%raise", [exception]),
            Some(cause) => call("%raise-from", [exception, self.expression(cause)]),
        }
    }

    /// `assert t, m` ⇒ `(unless (%truth t) (%raise (%AssertionError m)))`
    pub(super) fn assertion(&mut self, statement: &'a ast::StmtAssert) -> Option<Term> {
        if self.options.optimize > 0 {
            return None;
        }
        let test = self.test(&statement.test);
        let message = statement.msg.as_deref().map(|message| self.expression(message));
        let error = app(global("%AssertionError"), message);
        // 3.11 leaves the position of a comparison in force for the rest of the statement.
        let is_left_over =
            statement.test.is_compare_expr() && !self.source.has(Feature::OwnPositions);
        let marked = if is_left_over { self.span(&*statement.test) } else { self.span(statement) };
        let span = self.narrowed(&statement.test).or(marked);
        let failure = call("%raise", [if span == marked { error } else { error.at(marked) }]);
        Some(if_(test, none(), failure.at(span)))
    }

    /// The first `except` clause that matches runs:
    ///
    /// ```text
    /// (tryexcept body
    ///   %e (handling %e (cond ((%matches? %e class) handler) ... (else (raise %e))))
    ///   otherwise)
    /// ```
    pub(super) fn try_statement(&mut self, statement: &'a ast::StmtTry) -> Term {
        let mut body = self.block(&statement.body);
        if !statement.handlers.is_empty() {
            let otherwise = self.block(&statement.orelse);
            let mut clauses = Vec::new();
            for ExceptHandler::ExceptHandler(handler) in &statement.handlers {
                let class = handler.type_.as_deref().map(|class| self.expression(class));
                clauses.push((class, self.handler(handler, exception()), self.span(handler)));
            }
            // A bare `except` has no test to mark, so its line goes on the `handling` or on a `None`.
            let only = if let [(None, _, span)] = clauses[..] { Some(span) } else { None };
            let choice =
                clauses.into_iter().rev().fold(raise(exception()), |next, clause| match clause {
                    (Some(class), handler, span) => {
                        if_(call("%matches?", [exception(), class]), handler, next).at(span)
                    }
                    (None, handler, _) if only.is_some() => handler,
                    (None, handler, span) => seq([none().at(span), handler]),
                });
            let handler = handling(exception(), choice).at(only.unwrap_or_default());
            body = try_except(body, "%e", handler, otherwise);
        }
        self.finally(body, &statement.finalbody)
    }

    /// Each `except*` clause takes its part of what is left of the exception:
    ///
    /// ```text
    /// (let (%group (%begin-except-star %e))
    ///   (let (%part (%take-part! %group class))
    ///     (when (found? %part)
    ///       (tryexcept (handling %part handler) %raised (%note-raised! %group %raised) None)))
    ///   ...
    ///   (let (%rest (%end-except-star %group)) (when (found? %rest) (raise %rest))))
    /// ```
    pub(super) fn try_star_statement(&mut self, statement: &'a ast::StmtTryStar) -> Term {
        let (group, part, rest) = (local("%group"), local("%part"), local("%rest"));
        let body = self.block(&statement.body);
        let mut steps = Vec::new();
        for ExceptHandler::ExceptHandler(handler) in &statement.handlers {
            let taken = call("%take-part!", [group.clone(), self.optional(&handler.type_)]);
            let handle = handling(part.clone(), self.handler(handler, part.clone()));
            let note = call("%note-raised!", [group.clone(), local("%raised")]);
            let guarded = when(found(part.clone()), try_except(handle, "%raised", note, none()));
            steps.push(let_("%part", taken, guarded).at(self.span(handler)));
        }
        let raise_rest = when(found(rest.clone()), raise(rest));
        steps.push(let_("%rest", call("%end-except-star", [group]), raise_rest));
        let clauses = let_("%group", call("%begin-except-star", [exception()]), seq(steps));
        let otherwise = self.block(&statement.orelse);
        let body = try_except(body, "%e", handling(exception(), clauses), otherwise);
        self.finally(body, &statement.finalbody)
    }

    /// `as x: body` ⇒ `(seq (assign x %e) (tryfinally body (seq (assign x None) (delete x))))`
    fn handler(&mut self, handler: &'a ast::ExceptHandlerExceptHandler, caught: Term) -> Term {
        let Some(name) = &handler.name else { return self.block(&handler.body) };
        let bind = self.store_name(name, caught);
        let body = self.block(&handler.body);
        let unbind = seq([self.store_name(name, none()), self.delete_name(name)]);
        seq([bind, try_finally(body, unbind)])
    }

    fn finally(&mut self, body: Term, cleanup: &'a [Stmt]) -> Term {
        self.unit.has_cleanup = true;
        if cleanup.is_empty() { body } else { try_finally(body, self.block(cleanup)) }
    }

    /// Each item of a `with` wraps those after it:
    ///
    /// ```text
    /// (let (%context (%with-enter manager))
    ///   (tryfinally
    ///     (tryexcept (seq (assign x (#item %context 0)) body)
    ///                %e (handling %e (unless (%with-exit-raising %context %e) (raise %e))) None)
    ///     (%with-exit %context)))
    /// ```
    pub(super) fn with_statement(
        &mut self,
        statement: &Stmt,
        is_async: bool,
        items: &'a [ast::WithItem],
        body: &'a [Stmt],
    ) -> Term {
        self.unit.has_cleanup = true;
        let (enter, exit_raising, exit) = match is_async {
            true => ("%async-with-enter", "%async-with-exit-raising", "%async-with-exit"),
            false => ("%with-enter", "%with-exit-raising", "%with-exit"),
        };
        let context = local("%context");
        let mut levels = Vec::new();
        for item in items {
            let manager = self.expression(&item.context_expr);
            let target = item.optional_vars.as_deref();
            let store = target.map(|target| match self.store(target, super::item(&context, 0)) {
                store if store.span().line == 0 => store.at(self.span(target)),
                store => store,
            });
            let span = self.narrowed(&item.context_expr).or(self.span(statement));
            levels.push((manager, store, span));
        }
        levels.into_iter().rev().fold(self.block(body), |body, (manager, store, span)| {
            let is_suppressed = call(exit_raising, [context.clone(), exception()]).at(span);
            let handler = handling(exception(), if_(is_suppressed, none(), raise(exception())));
            let body = try_except(seq(store.into_iter().chain([body])), "%e", handler, none());
            let_(
                "%context",
                call(enter, [manager]),
                try_finally(body, call(exit, [context.clone()]).at(span)),
            )
            .at(span)
        })
    }
}

/// The exception that was caught.
fn exception() -> Term {
    local("%e")
}
