//! Annotations and type parameters, which are evaluated apart from the code around them and so may
//! not yield to it or bind its names.

use super::{Checked, Checker, Owner};
use crate::desugar::Feature;
use crate::desugar::parse::ast::{self, Expr};
use crate::desugar::parse::{TextRange, TypeParameterKind, type_parameters};

impl Checker<'_> {
    /// Checks an expression, which may be starred, in the scope that messages call `name`.
    fn lazy(&mut self, name: &'static str, expression: &Expr) -> Checked {
        let items = std::slice::from_ref(expression);
        self.inside(Owner::Lazy(name), |checker| checker.items(items)).map(drop)
    }

    pub(super) fn annotation(&mut self, annotation: &Expr) -> Checked {
        let (source, items) = (self.source, std::slice::from_ref(annotation));
        if self.future.annotations {
            let check = || self.inside(Owner::Annotation, |checker| checker.items(items));
            source.without_warnings(check).map(drop)
        } else if source.has(Feature::DeferredAnnotations) {
            self.lazy("an annotation", annotation)
        } else {
            self.items(items)
        }
    }

    pub(super) fn type_alias(&mut self, alias: &ast::StmtTypeAlias) -> Checked {
        self.type_parameters(&alias.type_params)?;
        self.lazy("a type alias", &alias.value)?;
        match &*alias.name {
            Expr::Name(name) => {
                self.binding(&name.id, self.place(Feature::BlamedTargets, name.range, alias.range))
            }
            _ => Ok(()),
        }
    }

    /// Checks type parameters, and then the part of their definition that can see them.
    pub(super) fn generic(
        &mut self,
        held: &[ast::TypeParam],
        part: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        if held.is_empty() {
            return part(self);
        }
        self.type_parameters(held)?;
        self.inside(Owner::Lazy("the definition of a generic"), part).map(drop)
    }

    fn type_parameters(&mut self, held: &[ast::TypeParam]) -> Checked {
        let mut follows_default = false;
        for parameter in type_parameters(held) {
            let (name, range) = (parameter.name.as_str(), parameter.range);
            self.binding(name, range)?;
            if let Some(bound) = parameter.bound {
                let is_told =
                    bound.is_tuple_expr() && self.source.has(Feature::TypeParameterDefaults);
                self.lazy(if is_told { "a TypeVar constraint" } else { "a TypeVar bound" }, bound)?;
            }
            if let Some(default) = parameter.default {
                follows_default = true;
                let scope = match parameter.kind {
                    TypeParameterKind::TypeVar => "a TypeVar default",
                    TypeParameterKind::TypeVarTuple => "a TypeVarTuple default",
                    TypeParameterKind::ParamSpec => "a ParamSpec default",
                };
                self.lazy(scope, default)?;
            } else if follows_default {
                let message =
                    format!("non-default type parameter '{name}' follows default type parameter");
                return self.refuse(range, message);
            }
        }
        Ok(())
    }

    /// Refuses a `yield`, `await` or `named` expression if it stands in one of these scopes.
    pub(super) fn refuse_if_lazy(&self, kind: &str, range: TextRange) -> Checked {
        let scope = match self.unit.owner {
            Owner::Annotation => "an annotation",
            Owner::Lazy(name) => name,
            _ => return Ok(()),
        };
        self.refuse(
            range,
            match self.source.has(Feature::TypeParameters) {
                true => format!("{kind} expression cannot be used within {scope}"),
                false => format!("'{kind} expression' can not be used within {scope}"),
            },
        )
    }
}
