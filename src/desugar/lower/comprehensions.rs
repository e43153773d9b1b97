//! Comprehensions and generator expressions. Each is a function of its first iterator, or a loop
//! in the frame around it.

use rustpython_parser::ast::{self, Comprehension, Expr};

use super::displays::{dict_of, grown, result};
use super::statements::iterator_of;
use super::unit::Header;
use super::{Lowerer, when};
use crate::desugar::scope::{Binding, Scope};
use crate::syntax::build::{
    app, assign, call, delete, fun, let_, list, local, none, prim, return_, seq, try_finally,
    tuple, undefined,
};
use crate::syntax::{Name, Term};

/// The variable of the frame that holds `name` for an inlined comprehension, such as `x~1`. The
/// number tells it from the frame's own `x`, and from that of a comprehension further out.
pub(super) fn frame_variable(name: Name, depth: usize) -> Name {
    Name::new(&format!("{name}~{}", depth + 1))
}

impl<'a> Lowerer<'a> {
    /// `[e for ...]` builds `[]` with `(#list-append! %result e)`.
    pub(super) fn list_comprehension(&mut self, node: &Expr, parts: &'a ast::ExprListComp) -> Term {
        self.comprehension(node, "<listcomp>", &parts.generators, Some(list([])), |this| {
            prim("list-append!", [result(), this.expression(&parts.elt)])
        })
    }

    /// `{e for ...}` builds a set with `(%set-add! %result e)`.
    pub(super) fn set_comprehension(&mut self, node: &Expr, parts: &'a ast::ExprSetComp) -> Term {
        let empty = call("%set-display", [tuple([])]);
        self.comprehension(node, "<setcomp>", &parts.generators, Some(empty), |this| {
            call("%set-add!", [result(), this.expression(&parts.elt)])
        })
    }

    /// `{k: v for ...}` builds a dict with `(%dict-set! %result k v)`.
    pub(super) fn dict_comprehension(&mut self, node: &Expr, parts: &'a ast::ExprDictComp) -> Term {
        let empty = dict_of(Vec::new());
        self.comprehension(node, "<dictcomp>", &parts.generators, Some(empty), |this| {
            let (key, value) = (this.expression(&parts.key), this.expression(&parts.value));
            call("%dict-set!", [result(), key, value])
        })
    }

    /// `(e for ...)` builds nothing, and yields `e`.
    pub(super) fn generator_expression(
        &mut self,
        node: &Expr,
        parts: &'a ast::ExprGeneratorExp,
    ) -> Term {
        self.comprehension(node, "<genexpr>", &parts.generators, None, |this| {
            let value = this.expression(&parts.elt);
            this.yield_(value)
        })
    }

    /// `((lambda (%it) {name} (return (let (%result empty) loops %result))) (%iter xs))`. Code that
    /// can be suspended is not applied but given to its maker, and awaited if it has a result.
    fn comprehension(
        &mut self,
        node: &Expr,
        name: &str,
        clauses: &'a [Comprehension],
        empty: Option<Term>,
        innermost: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let Some(first) = clauses.first() else { return none() };
        let scope = self.scopes.opened_by(node);
        if scope.is_inlined {
            let iterator = self.iterator(&first.iter, first.is_async);
            let body = self.inlined(scope, |this| {
                grown(empty.unwrap_or_else(none), vec![this.loops(clauses, innermost)])
                    .at(this.span(node))
            });
            return let_("%it", iterator, body);
        }
        let (span, has_result) = (self.span(node), empty.is_some());
        let (code, suspension) = self.within(node, name, |this| {
            let loops = this.loops(clauses, innermost);
            let body = match empty {
                Some(empty) => return_(grown(empty, vec![loops])),
                None => seq([loops, none()]),
            };
            let header = Header { parameters: vec!["%it".into()], ..Header::new(name, span.line) };
            (fun(this.code(&header, body.at(span))), this.unit.suspension())
        });
        let iterator = self.iterator(&first.iter, first.is_async);
        match suspension {
            None => app(code, [iterator]),
            Some((_, maker)) if has_result => call("%await", [call(maker, [code, iterator])]),
            Some((_, maker)) => call(maker, [code, iterator]),
        }
    }

    /// `(tryfinally body (seq (assign x~1 None) (delete x~1)))`. A variable that a closure captures
    /// must be a new one each time, so it has a `let` of its own as well.
    fn inlined(&mut self, scope: &'a Scope, body: impl FnOnce(&mut Self) -> Term) -> Term {
        let (mut captured, mut cleanup) = (Vec::new(), Vec::new());
        for (name, binding) in scope.symbols().filter(|(name, _)| name.as_str() != ".0") {
            if let Binding::Local | Binding::Cell = binding {
                let variable = frame_variable(name, self.unit.comprehensions.len());
                self.unit.locals.insert(variable);
                cleanup.extend([assign(local(variable), none()), delete(local(variable))]);
                captured.extend((binding == Binding::Cell).then_some(name));
            }
        }
        self.unit.comprehensions.push(scope);
        let body = body(self);
        self.unit.comprehensions.pop();
        let body = captured.into_iter().fold(body, |body, name| let_(name, undefined(), body));
        try_finally(body, seq(cleanup))
    }

    /// `(%iter iterable)`
    fn iterator(&mut self, iterable: &'a Expr, is_async: bool) -> Term {
        let term = iterator_of(self.iterable(iterable), is_async);
        term.at(self.narrowed(iterable))
    }

    /// A loop for each `for` and a `when` for each `if`. The first loop walks the parameter `%it`.
    fn loops(
        &mut self,
        clauses: &'a [Comprehension],
        innermost: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let mut levels = Vec::new();
        for clause in clauses {
            let iterator =
                (!levels.is_empty()).then(|| self.iterator(&clause.iter, clause.is_async));
            let store = self.store(&clause.target, local("%item"));
            let tests: Vec<Term> = clause.ifs.iter().map(|test| self.test(test)).collect();
            levels.push((iterator, store, tests, clause));
        }
        levels.into_iter().rev().fold(innermost(self), |body, (iterator, store, tests, clause)| {
            let body = tests.into_iter().rev().fold(body, |body, test| when(test, body));
            let each = self.iterate(&clause.iter, clause.is_async, seq([store, body]), none());
            match iterator {
                Some(iterator) => let_("%it", iterator, each),
                None => each,
            }
        })
    }
}
