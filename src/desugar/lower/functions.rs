//! `def`, `lambda` and decorators.

use rustpython_parser::ast::{self, Expr, Ranged, Stmt};

use super::displays::dict_of;
use super::type_parameters::{Generic, made_parameters};
use super::unit::Header;
use super::{Lowerer, ended};
use crate::desugar::Feature;
use crate::desugar::definition::Definition;
use crate::syntax::build::{app, call, fun, local, none, seq, tuple};
use crate::syntax::{Signature, Term};

impl<'a> Lowerer<'a> {
    /// `def f(a, b): body` ⇒ `(assign f (lambda (a b) {name "f"} body None))`
    pub(super) fn definition(&mut self, node: &'a Stmt, definition: Definition<'a>) -> Term {
        let Definition { name, type_parameters, parameters, decorators, .. } = definition;
        self.decorated(node, name, decorators, |this, line| {
            let mut defaults = this.all_defaults(parameters);
            if type_parameters.is_empty() {
                return this.defined_function(node, definition, line, defaults);
            }
            // Defaults do not see the type parameters, so they are passed into their scope.
            let mut passed = Vec::new();
            for (name, value) in ["%defaults", "%keyword-defaults"].into_iter().zip(&mut defaults) {
                if *value != none() {
                    passed.push((name, std::mem::replace(value, local(name))));
                }
            }
            let generic = Generic { node, name, line, parameters: type_parameters, passed };
            this.generic(generic, |this| {
                let function = this.defined_function(node, definition, line, defaults);
                call("%with-type-parameters", [function, made_parameters()])
            })
        })
    }

    /// With deferred annotations, `(%with-annotate function (lambda (format) annotations))`.
    fn defined_function(
        &mut self,
        node: &Stmt,
        definition: Definition<'a>,
        line: u32,
        [defaults, keyword_defaults]: [Term; 2],
    ) -> Term {
        let Definition { name, parameters, body, .. } = definition;
        let (annotations, annotate) = match self.source.has(Feature::DeferredAnnotations) {
            true => (none(), self.function_annotate(node, definition)),
            false => (self.function_annotations(definition), None),
        };
        let header = Header { doc: self.docstring(body), ..self.header(name, line, parameters) };
        let extras = [defaults, keyword_defaults, annotations];
        let function = self.function_value(node, header, parameters, extras, |this| {
            seq(ended(this.statements(body)))
        });
        match annotate {
            Some(annotate) => call("%with-annotate", [function, annotate]),
            None => function,
        }
    }

    /// `lambda a: e` ⇒ `(lambda (a) {name "<lambda>"} e)`
    pub(super) fn lambda(&mut self, node: &Expr, lambda: &'a ast::ExprLambda) -> Term {
        let header = self.header("<lambda>", self.span(node).line, &lambda.args);
        let [defaults, keyword_defaults] = self.all_defaults(&lambda.args);
        let extras = [defaults, keyword_defaults, none()];
        self.function_value(node, header, &lambda.args, extras, |this| this.result(&lambda.body))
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
        extras: [Term; 3],
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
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

    fn all_defaults(&mut self, parameters: &'a ast::Arguments) -> [Term; 2] {
        [self.defaults(parameters), self.keyword_defaults(parameters)]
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
