//! `def`, `lambda` and decorators.

use rustpython_parser::ast::{self, Expr, Ranged, Stmt};

use super::displays::dict_of;
use super::unit::Header;
use super::{Lowerer, ended};
use crate::syntax::build::{app, call, fun, none, seq, tuple};
use crate::syntax::{Signature, Term};

/// What `def` and `async def` have in common.
pub(super) struct Definition<'a> {
    pub(super) name: &'a str,
    pub(super) parameters: &'a ast::Arguments,
    pub(super) returns: Option<&'a Expr>,
    pub(super) decorators: &'a [Expr],
    pub(super) body: &'a [Stmt],
}

impl<'a> Lowerer<'a> {
    /// `def f(a, b): body` ⇒ `(assign f (lambda (a b) {name "f"} body None))`
    pub(super) fn definition(&mut self, node: &Stmt, definition: Definition<'a>) -> Term {
        let Definition { name, parameters, returns, decorators, body } = definition;
        self.decorated(node, name, decorators, |this, line| {
            let header =
                Header { doc: this.docstring(body), ..this.header(name, line, parameters) };
            this.function_value(node, header, parameters, returns, |this| {
                seq(ended(this.statements(body)))
            })
        })
    }

    /// `lambda a: e` ⇒ `(lambda (a) {name "<lambda>"} e)`
    pub(super) fn lambda(&mut self, node: &Expr, lambda: &'a ast::ExprLambda) -> Term {
        let header = self.header("<lambda>", self.span(node).line, &lambda.args);
        self.function_value(node, header, &lambda.args, None, |this| this.result(&lambda.body))
    }

    /// `@d @e def f` ⇒ `(assign f (d (e function)))`. `define` is given the first line.
    pub(super) fn decorated(
        &mut self,
        node: &Stmt,
        name: &str,
        decorators: &'a [Expr],
        define: impl FnOnce(&mut Self, u32) -> Term,
    ) -> Term {
        let start = decorators.first().map_or(node.start(), Ranged::start);
        let decorators: Vec<_> =
            decorators.iter().map(|e| (self.expression(e), self.span(e))).collect();
        let mut value = define(self, self.source.line_number(start));
        if !decorators.is_empty() {
            value = value.at(self.span(node));
        }
        for (decorator, span) in decorators.into_iter().rev() {
            value = app(decorator, [value]).at(span);
        }
        self.store_name(name, value)
    }

    fn header(&self, name: &'a str, line: u32, parameters: &ast::Arguments) -> Header<'a> {
        let ast::Arguments { posonlyargs, args, vararg, kwonlyargs, kwarg, .. } = parameters;
        let named = posonlyargs.iter().chain(args).chain(kwonlyargs).map(|p| &p.def);
        Header {
            parameters: named.chain(kwarg.as_deref()).map(|p| self.mangle(&p.arg)).collect(),
            rest: vararg.as_ref().map(|parameter| self.mangle(&parameter.arg)),
            signature: Signature {
                positional_only: posonlyargs.len() as u32,
                keyword_only: kwonlyargs.len() as u32,
                keyword_rest: kwarg.is_some(),
            },
            ..Header::new(name, line)
        }
    }

    /// A bare closure where λπ binds arguments as Python does, and otherwise
    /// `(%make-function closure defaults keyword-defaults annotations)`.
    fn function_value<Node>(
        &mut self,
        node: &Node,
        header: Header,
        parameters: &'a ast::Arguments,
        returns: Option<&'a Expr>,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let extras = [
            self.defaults(parameters),
            self.keyword_defaults(parameters),
            self.function_annotations(parameters, returns),
        ];
        let has_positional = !(parameters.posonlyargs.is_empty() && parameters.args.is_empty());
        let closure = self.within(node, header.name, |this| {
            this.unit.receiver = header.parameters.first().copied().filter(|_| has_positional);
            let body = body(this);
            fun(this.function(&header, body))
        });
        let is_positional = parameters.kwonlyargs.is_empty() && parameters.kwarg.is_none();
        if is_positional && extras.iter().all(|extra| *extra == none()) {
            return closure;
        }
        call("%make-function", [closure].into_iter().chain(extras))
    }

    fn defaults(&mut self, parameters: &'a ast::Arguments) -> Term {
        let positional = parameters.posonlyargs.iter().chain(&parameters.args);
        let defaults = positional.filter_map(|parameter| parameter.default.as_deref());
        let values: Vec<Term> = defaults.map(|default| self.expression(default)).collect();
        if values.is_empty() { none() } else { tuple(values) }
    }

    fn keyword_defaults(&mut self, parameters: &'a ast::Arguments) -> Term {
        let mut entries = Vec::new();
        for parameter in &parameters.kwonlyargs {
            if let Some(default) = &parameter.default {
                entries.extend([self.mangled_string(&parameter.def.arg), self.expression(default)]);
            }
        }
        if entries.is_empty() { none() } else { dict_of(entries) }
    }
}
