//! Comprehensions and generator expressions. Each is a function of its first iterator.

use rustpython_parser::ast::{self, Comprehension, Expr};

use super::displays::{dict_of, grown, result};
use super::statements::{iterate, iterator_of};
use super::unit::Header;
use super::{Lowerer, when};
use crate::syntax::Term;
use crate::syntax::build::{app, call, fun, let_, list, local, none, prim, return_, seq, tuple};

impl<'a> Lowerer<'a> {
    /// `[e for ...]` builds `[]` with `(#list-append! %result e)`.
    pub(super) fn list_comprehension(&mut self, node: &Expr, parts: &'a ast::ExprListComp) -> Term {
        self.comprehension(node, "<listcomp>", &parts.generators, Some(list([])), |this| {
            prim("list-append!", [result(), this.expression(&parts.elt)])
        })
    }

    /// `{e for ...}` builds a set with `(%set-add! %result e)`.
    pub(super) fn set_comprehension(&mut self, node: &Expr, parts: &'a ast::ExprSetComp) -> Term {
        let empty = call("%set-of", [tuple([])]);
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
        let iterator = iterator_of(self.iterable(&first.iter), first.is_async);
        match suspension {
            None => app(code, [iterator]),
            Some((_, maker)) if has_result => call("%await", [call(maker, [code, iterator])]),
            Some((_, maker)) => call(maker, [code, iterator]),
        }
    }

    /// A loop for each `for` and a `when` for each `if`. The first loop walks the parameter `%it`.
    fn loops(
        &mut self,
        clauses: &'a [Comprehension],
        innermost: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let mut levels = Vec::new();
        for clause in clauses {
            let iterable = (!levels.is_empty()).then(|| self.iterable(&clause.iter));
            let store = self.store(&clause.target, local("%item"));
            let tests: Vec<Term> = clause.ifs.iter().map(|test| self.test(test)).collect();
            levels.push((iterable, store, tests, clause.is_async));
        }
        levels.into_iter().rev().fold(
            innermost(self),
            |body, (iterable, store, tests, is_async)| {
                let body = tests.into_iter().rev().fold(body, |body, test| when(test, body));
                let each = iterate(is_async, seq([store, body]), none());
                match iterable {
                    Some(iterable) => let_("%it", iterator_of(iterable, is_async), each),
                    None => each,
                }
            },
        )
    }
}
