//! Where each expression may stand.

use rustc_hash::FxHashMap;

use super::{Checked, Checker, Owner};
use crate::desugar::Feature;
use crate::desugar::parse::ast::{self, Expr, ExprContext, Ranged};
use crate::desugar::parse::{Node, TextRange};

/// How many targets CPython allows before a starred one.
pub(super) const MAX_BEFORE_STAR: usize = 255;

const GENERATOR: &str = "generator expression";

impl Checker<'_> {
    pub(super) fn expressions<'e>(&mut self, all: impl IntoIterator<Item = &'e Expr>) -> Checked {
        all.into_iter().try_for_each(|expression| self.expression(expression))
    }

    pub(super) fn expression(&mut self, expression: &Expr) -> Checked {
        let range = expression.range();
        self.warn_of_expression(expression);
        match expression {
            Expr::Constant(_) => return Ok(()),
            Expr::Name(it) => {
                return match it.ctx {
                    ExprContext::Store => self.binding(&it.id, range),
                    ExprContext::Del if &it.id == "__debug__" => {
                        self.refuse(range, "cannot delete __debug__")
                    }
                    _ => Ok(()),
                };
            }
            Expr::Attribute(it) if it.ctx == ExprContext::Store => self.binding(&it.attr, range)?,
            Expr::Attribute(it)
                if it.ctx == ExprContext::Del
                    && &it.attr == "__debug__"
                    && self.source.has(Feature::BlamedTargets) =>
            {
                return self.refuse(range, "cannot delete __debug__");
            }
            Expr::Starred(it) if it.ctx == ExprContext::Store => {
                return self.refuse(range, "starred assignment target must be in a list or tuple");
            }
            Expr::Starred(_) if self.unit.owner != Owner::Annotation => {
                return self.refuse(range, "can't use starred expression here");
            }
            Expr::Tuple(ast::ExprTuple { elts, ctx, .. })
            | Expr::List(ast::ExprList { elts, ctx, .. }) => {
                if *ctx == ExprContext::Store {
                    self.unpacking(elts, range)?;
                }
                return self.items(elts);
            }
            Expr::Set(it) => return self.items(&it.elts),
            Expr::Call(it) => {
                crate::syntax::descend(|| self.expression(&it.func))?;
                return self.arguments(&it.args, &it.keywords, range);
            }
            Expr::Lambda(it) => {
                crate::syntax::descend(|| self.defaults(&it.args))?;
                self.parameters(&it.args, range)?;
                return self.inside(Owner::Function, |inner| inner.expression(&it.body)).map(drop);
            }
            Expr::ListComp(it) => {
                return self.comprehension("list comprehension", range, &it.generators, &[&it.elt]);
            }
            Expr::SetComp(it) => {
                return self.comprehension("set comprehension", range, &it.generators, &[&it.elt]);
            }
            Expr::DictComp(it) => {
                let results = [&*it.key, &it.value];
                return self.comprehension("dict comprehension", range, &it.generators, &results);
            }
            Expr::GeneratorExp(it) => {
                return self.comprehension(GENERATOR, range, &it.generators, &[&it.elt]);
            }
            Expr::Yield(_) | Expr::YieldFrom(_) => self.yield_expression(expression)?,
            Expr::Await(_) => self.await_expression(range)?,
            Expr::NamedExpr(_) => self.refuse_if_lazy("named", range)?,
            _ => {}
        }
        self.children(Node::Expr(expression))
    }

    /// Expressions of which any may be starred.
    pub(super) fn items(&mut self, items: &[Expr]) -> Checked {
        let unstarred =
            items.iter().map(|item| item.as_starred_expr().map_or(item, |it| &it.value));
        crate::syntax::descend(|| self.expressions(unstarred))
    }

    fn unpacking(&self, targets: &[Expr], range: TextRange) -> Checked {
        match targets.iter().position(Expr::is_starred_expr) {
            Some(at) if at > MAX_BEFORE_STAR => {
                self.refuse(range, "too many expressions in star-unpacking assignment")
            }
            Some(at) if targets[at + 1..].iter().any(Expr::is_starred_expr) => {
                self.refuse(range, "multiple starred expressions in assignment")
            }
            _ => Ok(()),
        }
    }

    pub(super) fn arguments(
        &mut self,
        positional: &[Expr],
        keywords: &[ast::Keyword],
        call: TextRange,
    ) -> Checked {
        let (mut later, mut repetition) = (FxHashMap::default(), None);
        for keyword in keywords.iter().rev() {
            let Some(name) = keyword.arg.as_deref() else { continue };
            self.binding(name, self.place(Feature::BlamedNames, keyword.range, call))?;
            if keywords.len() > 1
                && let Some(again) = later.insert(name, keyword.range)
            {
                repetition = Some((name, again));
            }
        }
        if let Some((name, range)) = repetition {
            return self.refuse(range, format!("keyword argument repeated: {name}"));
        }
        self.items(positional)?;
        crate::syntax::descend(|| self.expressions(keywords.iter().map(|it| &it.value)))
    }

    pub(super) fn defaults(&mut self, all: &ast::Arguments) -> Checked {
        let named = all.posonlyargs.iter().chain(&all.args).chain(&all.kwonlyargs);
        self.expressions(named.filter_map(|it| it.default.as_deref()))
    }

    /// The names and annotations of parameters.
    pub(super) fn parameters(&mut self, all: &ast::Arguments, function: TextRange) -> Checked {
        let named = all.posonlyargs.iter().chain(&all.args).chain(&all.kwonlyargs);
        let starred = all.vararg.iter().chain(&all.kwarg).map(|it| &**it);
        for parameter in named.map(|it| &it.def).chain(starred) {
            self.binding(
                &parameter.arg,
                self.place(Feature::BlamedNames, parameter.range, function),
            )?;
            parameter.annotation.iter().try_for_each(|it| self.annotation(it))?;
        }
        Ok(())
    }

    fn comprehension(
        &mut self,
        name: &'static str,
        range: TextRange,
        clauses: &[ast::Comprehension],
        results: &[&Expr],
    ) -> Checked {
        let unit = self.inside(Owner::Comprehension(name), |checker| {
            for (index, clause) in clauses.iter().enumerate() {
                checker.unit.awaits |= clause.is_async;
                checker.expressions((index > 0).then_some(&clause.iter))?;
                checker.expression(&clause.target)?;
                checker.expressions(&clause.ifs)?;
            }
            checker.expressions(results.iter().copied())
        })?;
        let is_compiled =
            self.unit.owner != Owner::Annotation || self.source.has(Feature::DeferredAnnotations);
        if unit.awaits && name != GENERATOR && is_compiled {
            if !self.may_await() {
                let message = "asynchronous comprehension outside of an asynchronous function";
                return self.refuse(range, message);
            }
            self.unit.awaits = true;
        }
        // The first iterable is evaluated outside the comprehension.
        self.expressions(clauses.first().map(|clause| &clause.iter))
    }

    fn yield_expression(&mut self, expression: &Expr) -> Checked {
        let range = expression.range();
        self.unit.yields = true;
        match self.unit.owner {
            Owner::Annotation | Owner::Lazy(_) => self.refuse_if_lazy("yield", range),
            Owner::Comprehension(name) => self.refuse(range, format!("'yield' inside {name}")),
            Owner::Module | Owner::Class
                if expression.is_yield_from_expr()
                    && self.source.has(Feature::YieldFromMessage) =>
            {
                self.refuse(range, "'yield from' outside function")
            }
            Owner::Module | Owner::Class => self.refuse(range, "'yield' outside function"),
            Owner::AsyncFunction if expression.is_yield_from_expr() => {
                self.refuse(range, "'yield from' inside async function")
            }
            Owner::Function | Owner::AsyncFunction => Ok(()),
        }
    }

    fn await_expression(&mut self, range: TextRange) -> Checked {
        self.unit.awaits = true;
        match self.unit.owner {
            _ if self.may_await() => Ok(()),
            Owner::Annotation | Owner::Lazy(_) => self.refuse_if_lazy("await", range),
            Owner::Function => self.refuse(range, "'await' outside async function"),
            _ => self.refuse(range, "'await' outside function"),
        }
    }
}
