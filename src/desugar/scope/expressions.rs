//! The first pass, over expressions: names, lambdas, comprehensions and `:=`.

use std::mem::replace;

use rustpython_parser::ast::{Comprehension, Expr, ExprContext, Ranged};

use super::collect::{Collector, Visited};
use super::{Role, ScopeKind, Usage, mangle};
use crate::desugar::Feature;
use crate::desugar::parse::{TextRange, ast};
use crate::syntax::descend;

impl<'a> Collector<'a> {
    pub(super) fn expressions(&mut self, all: impl IntoIterator<Item = &'a Expr>) -> Visited {
        all.into_iter().try_for_each(|expression| self.expression(expression))
    }

    pub(super) fn expression(&mut self, expression: &'a Expr) -> Visited {
        match expression {
            Expr::Constant(_) => Ok(()),
            Expr::Name(name) => self.name(name),
            _ => descend(|| self.compound(expression)),
        }
    }

    fn compound(&mut self, expression: &'a Expr) -> Visited {
        match expression {
            Expr::Constant(_) | Expr::Name(_) => self.expression(expression),
            Expr::NamedExpr(named) => self.named_expression(named),
            Expr::Lambda(lambda) => {
                self.forbid_in_view_of_class("lambda", lambda.range)?;
                self.defaults(&lambda.args)?;
                self.within(expression, "lambda", ScopeKind::Function, |this| {
                    this.parameters(&lambda.args)?;
                    this.expression(&lambda.body)
                })
            }
            Expr::ListComp(e) => {
                self.comprehension(expression, "listcomp", &e.generators, &[&e.elt])
            }
            Expr::SetComp(e) => self.comprehension(expression, "setcomp", &e.generators, &[&e.elt]),
            Expr::DictComp(e) => {
                self.comprehension(expression, "dictcomp", &e.generators, &[&e.value, &e.key])
            }
            Expr::GeneratorExp(e) => {
                self.comprehension(expression, "genexpr", &e.generators, &[&e.elt])
            }
            Expr::Yield(e) => self.yield_expression(e.value.as_deref(), e.range),
            Expr::YieldFrom(e) => self.yield_expression(Some(&e.value), e.range),
            Expr::Await(e) => {
                self.forbid_in_annotation("await expression", e.range)?;
                self.scope().is_coroutine = true;
                self.expression(&e.value)
            }
            Expr::BoolOp(ast::ExprBoolOp { values: parts, .. })
            | Expr::JoinedStr(ast::ExprJoinedStr { values: parts, .. })
            | Expr::Set(ast::ExprSet { elts: parts, .. })
            | Expr::List(ast::ExprList { elts: parts, .. })
            | Expr::Tuple(ast::ExprTuple { elts: parts, .. }) => self.expressions(parts),
            Expr::UnaryOp(ast::ExprUnaryOp { operand: value, .. })
            | Expr::Attribute(ast::ExprAttribute { value, .. })
            | Expr::Starred(ast::ExprStarred { value, .. }) => self.expression(value),
            Expr::BinOp(e) => self.expressions([&*e.left, &e.right]),
            Expr::IfExp(e) => self.expressions([&*e.test, &e.body, &e.orelse]),
            Expr::Subscript(e) => self.expressions([&*e.value, &e.slice]),
            Expr::Dict(e) => self.expressions(e.keys.iter().flatten().chain(&e.values)),
            Expr::Compare(e) => self.expressions([&*e.left].into_iter().chain(&e.comparators)),
            Expr::Call(e) => {
                let keywords = e.keywords.iter().map(|keyword| &keyword.value);
                self.expressions([&*e.func].into_iter().chain(&e.args).chain(keywords))
            }
            Expr::FormattedValue(e) => {
                self.expressions([&*e.value].into_iter().chain(e.format_spec.as_deref()))
            }
            Expr::Slice(e) => {
                self.expressions([&e.lower, &e.upper, &e.step].into_iter().flatten().map(|e| &**e))
            }
        }
    }

    /// A function that mentions `super` also reads `__class__`.
    fn name(&mut self, name: &ast::ExprName) -> Visited {
        if name.ctx != ExprContext::Load {
            return self.note(&name.id, Usage::ASSIGNED, name.range);
        }
        self.note(&name.id, Usage::READ, name.range)?;
        if name.id.as_str() == "super" && self.scope().kind.is_function() {
            self.note("__class__", Usage::READ, name.range)?;
        }
        Ok(())
    }

    fn yield_expression(&mut self, value: Option<&'a Expr>, range: TextRange) -> Visited {
        self.forbid_in_annotation("yield expression", range)?;
        self.scope().is_generator = true;
        self.expressions(value)
    }

    fn forbid_in_view_of_class(&mut self, what: &str, range: TextRange) -> Visited {
        if self.scope().sees_class() && !self.source.has(Feature::NestingInClassAnnotations) {
            let message = format!("Cannot use {what} in annotation scope within class scope");
            return self.refuse(range, message);
        }
        Ok(())
    }

    /// With type parameters came other annotation scopes and other words, which `check` has.
    fn forbid_in_annotation(&mut self, what: &str, range: TextRange) -> Visited {
        if self.scope().kind == ScopeKind::Annotation && !self.source.has(Feature::TypeParameters) {
            return self.refuse(range, format!("'{what}' can not be used within an annotation"));
        }
        Ok(())
    }

    /// The first iterable belongs to the enclosing scope, and all else to a new one.
    fn comprehension(
        &mut self,
        node: &Expr,
        name: &str,
        clauses: &'a [Comprehension],
        results: &[&'a Expr],
    ) -> Visited {
        self.forbid_in_view_of_class("comprehension", node.range())?;
        clauses.iter().take(1).try_for_each(|first| self.iterable(&first.iter))?;
        let is_generator = node.is_generator_exp_expr();
        let is_inlined = self.source.has(Feature::InlinedComprehensions)
            && !is_generator
            && !self.scope().sees_class();
        let awaits = self.within(node, name, ScopeKind::Comprehension, |this| {
            this.scope().is_inlined = is_inlined;
            this.note(".0", Usage::PARAMETER, node.range())?;
            for (position, clause) in clauses.iter().enumerate() {
                this.in_iteration_target = true;
                this.expression(&clause.target)?;
                this.in_iteration_target = false;
                if position > 0 {
                    this.iterable(&clause.iter)?;
                }
                this.expressions(&clause.ifs)?;
                this.scope().is_coroutine |= clause.is_async;
            }
            this.expressions(results.iter().copied())?;
            this.scope().is_generator = is_generator;
            Ok(this.scope().is_coroutine)
        })?;
        self.scope().is_coroutine |= awaits && !is_generator;
        Ok(())
    }

    fn iterable(&mut self, iterable: &'a Expr) -> Visited {
        let outer = replace(&mut self.in_iterable, true);
        self.expression(iterable)?;
        self.in_iterable = outer;
        Ok(())
    }

    fn named_expression(&mut self, named: &'a ast::ExprNamedExpr) -> Visited {
        self.forbid_in_annotation("named expression", named.range)?;
        if self.in_iterable {
            let message =
                "assignment expression cannot be used in a comprehension iterable expression";
            return self.refuse(named.range, message);
        }
        if let (ScopeKind::Comprehension, Expr::Name(target)) = (self.scope().kind, &*named.target)
        {
            self.bind_outside_comprehensions(&target.id, target.range)?;
        }
        self.expressions([&*named.value, &named.target])
    }

    /// In a comprehension, `name := value` binds in the nearest scope that is not one.
    fn bind_outside_comprehensions(&mut self, name: &str, range: TextRange) -> Visited {
        let mangled = mangle(self.class, name);
        let mut next = Some(self.current);
        while let Some(index) = next {
            let scope = &mut self.table.scopes[index];
            let usage = scope.usage(mangled);
            let is_exempt = !usage.any_of(Usage::ASSIGNED)
                && self.source.has(Feature::RebindingNamesReadByTargets);
            match scope.kind {
                ScopeKind::Comprehension if usage.any_of(Usage::ITERATED) && !is_exempt => {
                    let message =
                        "assignment expression cannot rebind comprehension iteration variable";
                    return self.refuse(range, format!("{message} '{name}'"));
                }
                ScopeKind::Comprehension => next = scope.parent,
                ScopeKind::Annotation => match scope.role {
                    Some(Role::TypeParameters) => {
                        return self.cannot_bind("within the definition of a generic", range);
                    }
                    Some(Role::TypeVariable) => {
                        return self.cannot_bind("in a TypeVar bound", range);
                    }
                    Some(Role::TypeAlias) => return self.cannot_bind("in a type alias", range),
                    Some(Role::Annotations) | None => next = scope.parent,
                },
                ScopeKind::Module => return self.declare(name, Usage::GLOBAL, range),
                ScopeKind::Function => {
                    scope.symbol(mangled).usage = usage | Usage::ASSIGNED;
                    let is_global = usage.any_of(Usage::GLOBAL);
                    let way = if is_global { Usage::GLOBAL } else { Usage::NONLOCAL };
                    return self.declare(name, way, range);
                }
                ScopeKind::Class => return self.cannot_bind("in a class body", range),
            }
        }
        Ok(())
    }

    fn cannot_bind(&self, place: &str, range: TextRange) -> Visited {
        let message = "assignment expression within a comprehension cannot be used";
        self.refuse(range, format!("{message} {place}"))
    }
}
