//! Annotations of variables and parameters, evaluated, deferred or kept as text.

use rustpython_parser::ast::{self, Expr, Stmt};

use super::assignments::unpack;
use super::displays::{dict_of, grown, result};
use super::unit::Header;
use super::unparse::unparse;
use super::{Lets, Lowerer, count, item, when};
use crate::desugar::Feature;
use crate::desugar::definition::Definition;
use crate::desugar::scope::{Role, ScopeKind};
use crate::syntax::build::{assign, call, fun, local, none, seq, string, tuple};
use crate::syntax::{Signature, Term};

const ANNOTATE: &str = "__annotate__";

/// The set of the numbers of the annotated assignments that have run, of those that might not.
const REACHED: &str = "__conditional_annotations__";

/// The annotations of the variables of a class or a module, when they are left for `__annotate__`.
#[derive(Default)]
pub(super) struct Deferred<'a> {
    /// Each name with its annotation, and its number if it is conditional.
    entries: Vec<(&'a str, &'a Expr, Option<usize>)>,
    conditional: usize,
}

impl<'a> Lowerer<'a> {
    fn defers_annotations(&self) -> bool {
        self.source.has(Feature::DeferredAnnotations) && !self.options.future_annotations
    }

    /// The statements of a module or a class, with what its annotations need. If they are not
    /// deferred, that is `(%prepare-annotations namespace)`.
    pub(super) fn with_annotations(&mut self, statements: Vec<Term>) -> Vec<Term> {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let Deferred { entries, conditional } = std::mem::take(&mut self.unit.deferred);
        let is_class = self.unit.scope.kind == ScopeKind::Class;
        if self.unit.scope.has_annotations && !self.defers_annotations() {
            before.push(call("%prepare-annotations", [self.namespace()]));
        }
        // A module can be asked for its annotations while it is still running.
        match self.variables_annotate(entries) {
            Some(annotate) if is_class => {
                after.push(self.store_name("__annotate_func__", annotate))
            }
            Some(annotate) => before.push(self.store_name(ANNOTATE, annotate)),
            None => {}
        }
        if conditional > 0 {
            let empty = call("%set-of", [tuple([])]);
            before.push(if is_class {
                self.unit.locals.insert(REACHED.into());
                assign(local(REACHED), empty)
            } else {
                self.store_name(REACHED, empty)
            });
        }
        [before, statements, after].concat()
    }

    /// Leaves an annotation for `__annotate__`. In a module or in a compound statement, it counts
    /// only once `(%set-add! __conditional_annotations__ number)` has run.
    fn defer(&mut self, name: &'a str, annotation: &'a Expr) -> Option<Term> {
        let is_class = self.unit.scope.kind == ScopeKind::Class;
        let deferred = &mut self.unit.deferred;
        let number = (!is_class || self.unit.depth > 1).then_some(deferred.conditional);
        deferred.entries.push((name, annotation, number));
        deferred.conditional = number? + 1;
        let reached = if is_class { local(REACHED) } else { self.load_name(REACHED) };
        Some(call("%set-add!", [reached, count(number?)]))
    }

    /// `__annotate__` for a class or a module. It builds a dict with `(%dict-set! %result "x" t)`.
    fn variables_annotate(
        &mut self,
        entries: Vec<(&'a str, &'a Expr, Option<usize>)>,
    ) -> Option<Term> {
        let scope = self.scopes.annotations_of(self.unit.scope).filter(|_| !entries.is_empty())?;
        let (is_class, line) = (self.unit.scope.kind == ScopeKind::Class, self.unit.scope.line);
        Some(self.enter(scope, self.qualified(ANNOTATE), |this| {
            let mut additions = Vec::new();
            for (name, annotation, number) in entries {
                let entry = [result(), this.mangled_string(name), this.expression(annotation)];
                let addition = call("%dict-set!", entry);
                additions.push(match number {
                    Some(number) => {
                        let reached =
                            if is_class { local(REACHED) } else { this.load_name(REACHED) };
                        when(call("%contains", [reached, count(number)]), addition)
                    }
                    None => addition,
                });
            }
            this.annotate(if is_class { line } else { 1 }, grown(dict_of(Vec::new()), additions))
        }))
    }

    /// `__annotate__` for a function, if it has annotations.
    pub(super) fn function_annotate(
        &mut self,
        node: &Stmt,
        function: Definition<'a>,
    ) -> Option<Term> {
        let scope = self.scopes.opened_for(Role::Annotations, node);
        self.enter(scope, self.qualified(ANNOTATE), |this| {
            let annotations = this.function_annotations(function);
            (annotations != none()).then(|| this.annotate(scope.line, annotations))
        })
    }

    /// Its parameter is `format`, unless that would hide a variable that an annotation uses.
    fn annotate(&self, line: u32, annotations: Term) -> Term {
        let is_taken = annotations.free_variables().contains(&"format".into());
        let parameter = if is_taken { ".format" } else { "format" };
        self.taking_format(Header::new(ANNOTATE, line), parameter, annotations)
    }

    /// `(lambda (format) {positional-only 1} (%check-annotation-format format) value)`
    pub(super) fn taking_format(&self, header: Header, parameter: &str, value: Term) -> Term {
        let signature = Signature { positional_only: 1, ..Signature::default() };
        let header = Header { parameters: vec![parameter.into()], signature, ..header };
        fun(self.code(&header, seq([call("%check-annotation-format", [local(parameter)]), value])))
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
            Expr::Name(name) if statement.simple && self.defers_annotations() => {
                steps.extend(self.defer(&name.id, &statement.annotation));
            }
            Expr::Name(name) if statement.simple => {
                let mut lets = Lets::default();
                let value = self.annotation(&statement.annotation);
                let value = self.hold(&mut lets, "%value", value);
                let place = [self.load_name("__annotations__"), self.mangled_string(&name.id)];
                steps.push(lets.around(call("%setitem", place.into_iter().chain([value]))));
            }
            _ if self.options.future_annotations || self.defers_annotations() => {}
            _ => steps.push(self.expression(&statement.annotation)),
        }
        (!steps.is_empty()).then(|| seq(steps))
    }

    /// The dict of a function's annotations, or `None`.
    pub(super) fn function_annotations(&mut self, function: Definition<'a>) -> Term {
        let Definition { parameters, returns, .. } = function;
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
