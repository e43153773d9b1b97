//! Type parameters and the `type` statement.

use rustpython_parser::ast::{self, Expr, Stmt};

use super::Lowerer;
use super::unit::Header;
use crate::desugar::Feature;
use crate::desugar::parse::{TypeParameter, TypeParameterKind, type_parameters};
use crate::desugar::scope::{Privacy, Role};
use crate::syntax::Term;
use crate::syntax::build::{app, call, fun, int, let_, local, none, return_, string, sym, tuple};

const PARAMETERS: &str = "%type-parameters";

/// A definition that has type parameters.
pub(super) struct Generic<'a> {
    pub(super) node: &'a Stmt,
    pub(super) name: &'a str,
    pub(super) line: u32,
    pub(super) parameters: &'a [ast::TypeParam],
    /// What is evaluated outside the scope of the type parameters, and its name inside.
    pub(super) passed: Vec<(&'static str, Term)>,
}

/// The tuple of the type parameters, for the definition that they belong to.
pub(super) fn made_parameters() -> Term {
    local(PARAMETERS)
}

impl<'a> Lowerer<'a> {
    /// The type parameters are the variables of a function, which is called at once:
    ///
    /// ```text
    /// ((lambda () {name "<generic parameters of f>"}
    ///    (let (T undefined)
    ///      (return (let (%type-parameters #((assign T (%type-variable "T")))) definition)))))
    /// ```
    pub(super) fn generic(
        &mut self,
        generic: Generic<'a>,
        definition: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let Generic { node, name, line, parameters, passed } = generic;
        let (name, span) = (format!("<generic parameters of {name}>"), self.span(node));
        let names = passed.iter().map(|(name, _)| (*name).into()).collect();
        let header = Header { parameters: names, ..Header::new(&name, line) };
        let scope = self.scopes.opened_for(Role::TypeParameters, node);
        let function = self.enter(scope, self.qualified(&name), |this| {
            if let Stmt::ClassDef(class) = node {
                this.unit.class = Some(Privacy::Heading(class));
            }
            let made: Vec<Term> =
                type_parameters(parameters).map(|it| this.parameter(it)).collect();
            let body = let_(PARAMETERS, tuple(made), definition(this));
            fun(this.code(&header, return_(body).at(span)))
        });
        app(function, passed.into_iter().map(|(_, value)| value))
    }

    /// `T: b = d` ⇒ `(assign T (%deferring (%deferring (%type-variable "T") 'bound b) 'default d))`,
    /// where `b` and `d` are functions.
    fn parameter(&mut self, parameter: TypeParameter<'a>) -> Term {
        let TypeParameter { kind, name, bound, default, range } = parameter;
        let maker = match kind {
            TypeParameterKind::TypeVar => "%type-variable",
            TypeParameterKind::TypeVarTuple => "%type-variable-tuple",
            TypeParameterKind::ParamSpec => "%parameter-specification",
        };
        let limit = if bound.is_some_and(Expr::is_tuple_expr) { "constraints" } else { "bound" };
        let mut value = call(maker, [string(name)]);
        for (key, part) in [(limit, bound), ("default", default)] {
            if let Some(part) = part {
                let evaluator = self.evaluator(Role::TypeVariable, part, name, part);
                value = call("%deferring", [value, sym(key), evaluator]);
            }
        }
        self.store_name(name, value).at(self.source.span(range))
    }

    /// `type A = v` ⇒ `(assign A (%type-alias "A" #() (lambda () {name "A"} v)))`
    pub(super) fn type_alias(&mut self, node: &'a Stmt, alias: &'a ast::StmtTypeAlias) -> Term {
        let name = alias.name.as_name_expr().map_or("", |name| &name.id);
        let make = |this: &mut Self, parameters| {
            let evaluator = this.evaluator(Role::TypeAlias, node, name, &alias.value);
            call("%type-alias", [string(name), parameters, evaluator])
        };
        let value = if alias.type_params.is_empty() {
            make(self, tuple([]))
        } else {
            let (line, parameters) = (self.span(node).line, &alias.type_params);
            let generic = Generic { node, name, line, parameters, passed: Vec::new() };
            self.generic(generic, |this| make(this, made_parameters()))
        };
        self.store_name(name, value)
    }

    /// The function that evaluates `value` when it is first needed. Where annotations are deferred
    /// too, it takes a format as `__annotate__` does, and that has a default.
    fn evaluator<Node>(&mut self, role: Role, node: &Node, name: &str, value: &'a Expr) -> Term {
        let scope = self.scopes.opened_for(role, node);
        self.enter(scope, self.qualified(name), |this| {
            let (header, body) = (Header::new(name, scope.line), this.result(value));
            if !this.source.has(Feature::DeferredAnnotations) {
                return fun(this.code(&header, body));
            }
            let closure = this.taking_format(header, ".format", body);
            call("%make-function", [closure, tuple([int(1)]), none(), none()])
        })
    }
}
