//! Annotations of variables and parameters, evaluated or kept as text.

use rustpython_parser::ast::{self, Expr};

use super::assignments::unpack;
use super::displays::dict_of;
use super::unparse::unparse;
use super::{Lets, Lowerer, item};
use crate::syntax::Term;
use crate::syntax::build::{call, none, seq, string};

impl<'a> Lowerer<'a> {
    /// `(%prepare-annotations namespace)`, if this module or class annotates a variable.
    pub(super) fn prepare_annotations(&self) -> Option<Term> {
        self.unit.scope.has_annotations.then(|| call("%prepare-annotations", [self.namespace()]))
    }

    /// `x: t = v` ⇒ `(seq (assign x v) (%setitem __annotations__ "x" t))`. A function evaluates no
    /// annotation, and only that of a plain name is kept.
    pub(super) fn annotated_assignment(
        &mut self,
        statement: &'a ast::StmtAnnAssign,
    ) -> Option<Term> {
        let mut steps = Vec::new();
        match (&statement.value, &*statement.target) {
            (Some(value), target) => {
                let value = self.expression(value);
                steps.push(self.store(target, value));
            }
            (None, Expr::Attribute(target)) => steps.push(self.expression(&target.value)),
            (None, Expr::Subscript(target)) => {
                steps.extend([self.expression(&target.value), self.expression(&target.slice)]);
            }
            (None, _) => {}
        }
        match &*statement.target {
            _ if self.unit.scope.kind.is_function() => {}
            Expr::Name(name) if statement.simple => {
                let mut lets = Lets::default();
                let value = self.annotation(&statement.annotation);
                let value = self.hold(&mut lets, "%value", value);
                let place = [self.load_name("__annotations__"), self.mangled_string(&name.id)];
                steps.push(lets.around(call("%setitem", place.into_iter().chain([value]))));
            }
            _ if self.options.future_annotations => {}
            _ => steps.push(self.expression(&statement.annotation)),
        }
        (!steps.is_empty()).then(|| seq(steps))
    }

    /// The dict of a function's annotations, or `None`.
    pub(super) fn function_annotations(
        &mut self,
        parameters: &'a ast::Arguments,
        returns: Option<&'a Expr>,
    ) -> Term {
        let ast::Arguments { posonlyargs, args, vararg, kwonlyargs, kwarg, .. } = parameters;
        let positional = args.iter().chain(posonlyargs).map(|parameter| &parameter.def);
        let keyword_only = kwonlyargs.iter().map(|parameter| &parameter.def);
        let all = positional.chain(vararg.as_deref()).chain(keyword_only).chain(kwarg.as_deref());
        let mut entries = Vec::new();
        for parameter in all {
            if let Some(annotation) = &parameter.annotation {
                entries.extend([self.mangled_string(&parameter.arg), self.annotation(annotation)]);
            }
        }
        if let Some(annotation) = returns {
            entries.extend([string("return"), self.annotation(annotation)]);
        }
        if entries.is_empty() { none() } else { dict_of(entries) }
    }

    /// In `*args: *Ts`, the annotation is the one item of `Ts`.
    pub(super) fn starred_annotation(&mut self, starred: &'a ast::ExprStarred) -> Term {
        item(&unpack(self.expression(&starred.value), 1, None), 0)
    }

    fn annotation(&mut self, annotation: &'a Expr) -> Term {
        if self.options.future_annotations {
            return string(&unparse(annotation));
        }
        self.expression(annotation)
    }
}
