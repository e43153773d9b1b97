//! Calls, with every kind of argument.

use rustpython_parser::ast::{self, Expr, Keyword};

use super::displays::{MOST_PENDING, dict_of, grown, result};
use super::{Lets, Lowerer};
use crate::desugar::scope::Binding;
use crate::syntax::build::{app, call, local, string, tuple};
use crate::syntax::{Kind, Name, Term};

/// A call with more arguments than this passes them in a tuple and a dict.
const MOST_ARGUMENTS: usize = 255;

impl<'a> Lowerer<'a> {
    pub(super) fn call_expression(&mut self, node: &'a ast::ExprCall) -> Term {
        let callee = self.expression(&node.func);
        if let Some(receiver) = self.receiver_of_super(node) {
            return call("%super", [callee, local("__class__"), local(receiver)]);
        }
        let term = self.call(callee, Vec::new(), &node.args, &node.keywords);
        match &*node.func {
            Expr::Attribute(method) if self.is_method_call(node, method) => {
                term.at(self.attribute_span(self.span(node), method))
            }
            _ => term,
        }
    }

    /// In a method, `super()` ⇒ `(%super super __class__ self)`. Elsewhere it is a plain call, and
    /// the prelude looks in the frame.
    fn receiver_of_super(&self, node: &ast::ExprCall) -> Option<Name> {
        let scope = self.unit.scope;
        let is_bare_super = matches!(&*node.func, Expr::Name(name) if name.id.as_str() == "super")
            && node.args.is_empty()
            && node.keywords.is_empty()
            && scope.binding("__class__".into()) == Binding::Free;
        self.unit.receiver.filter(|name| is_bare_super && scope.is_unassigned_parameter(*name))
    }

    /// Whether CPython compiles this as a method call, whose line is that of the method's name.
    fn is_method_call(&self, node: &ast::ExprCall, method: &ast::ExprAttribute) -> bool {
        let is_imported = |name: &ast::ExprName| self.scopes.module().imports(name.id.as_str());
        let pending =
            node.args.len() + node.keywords.len() + usize::from(!node.keywords.is_empty());
        pending < MOST_PENDING
            && !has_stars(&node.args, &node.keywords)
            && !method.value.as_name_expr().is_some_and(is_imported)
    }

    /// `f(a, b)` ⇒ `(f a b)`, and `f(a, k=b)` ⇒ `(%call f #("k") a b)`. The `leading` arguments
    /// come before those that are written.
    pub(super) fn call(
        &mut self,
        callee: Term,
        mut leading: Vec<Term>,
        positional: &'a [Expr],
        keywords: &'a [Keyword],
    ) -> Term {
        if has_stars(positional, keywords) || positional.len() + keywords.len() > MOST_ARGUMENTS {
            return self.call_with_stars(callee, leading, positional, keywords);
        }
        let values = positional.iter().chain(keywords.iter().map(|keyword| &keyword.value));
        leading.extend(values.map(|value| self.expression(value)));
        if keywords.is_empty() {
            return app(callee, leading);
        }
        let names = keywords.iter().filter_map(|keyword| keyword.arg.as_deref()).map(string);
        call("%call", [callee, tuple(names)].into_iter().chain(leading))
    }

    /// `f(*xs)` ⇒ `(%call-star f xs)`, `f(a, *xs)` ⇒ `(f a . (%spread xs))`, and
    /// `f(*xs, **m)` ⇒ `(%call-star-star f xs m)`
    fn call_with_stars(
        &mut self,
        callee: Term,
        mut leading: Vec<Term>,
        positional: &'a [Expr],
        keywords: &'a [Keyword],
    ) -> Term {
        let positional = match positional {
            [Expr::Starred(only)] if leading.is_empty() => self.expression(&only.value),
            [plain @ .., Expr::Starred(last)]
                if keywords.is_empty() && plain.len() < MOST_PENDING && !has_stars(plain, &[]) =>
            {
                leading.extend(plain.iter().map(|argument| self.expression(argument)));
                let star = Some(call("%spread", [self.expression(&last.value)]));
                return Term::new(Kind::App { callee, arguments: leading.into(), star });
            }
            _ if leading.is_empty() => self.tuple_display(positional),
            _ => call("%add", [tuple(leading), self.tuple_display(positional)]),
        };
        match keywords {
            [] => call("%call-star", [callee, positional]),
            [Keyword { arg: None, value, .. }] => {
                call("%call-star-star", [callee, positional, self.expression(value)])
            }
            _ => {
                let mut lets = Lets::default();
                let callee = self.hold(&mut lets, "%callee", callee);
                let keywords = self.merged_keywords(&callee, keywords);
                lets.around(call("%call-star-star", [callee, positional, keywords]))
            }
        }
    }

    /// `k=v, **m` ⇒
    /// `(let (%result (%dict-display #("k" v))) (%merge-keywords! f %result m) %result)`
    fn merged_keywords(&mut self, callee: &Term, keywords: &'a [Keyword]) -> Term {
        let mut start = dict_of(Vec::new());
        let mut merges = Vec::new();
        for (position, run) in
            keywords.chunk_by(|a, b| a.arg.is_some() && b.arg.is_some()).enumerate()
        {
            let mapping = match run {
                [Keyword { arg: None, value, .. }] => self.expression(value),
                _ if position == 0 => {
                    start = self.keyword_dict(run);
                    continue;
                }
                _ => self.keyword_dict(run),
            };
            merges.push(call("%merge-keywords!", [callee.clone(), result(), mapping]));
        }
        grown(start, merges)
    }

    fn keyword_dict(&mut self, keywords: &'a [Keyword]) -> Term {
        let pairs = keywords.iter().flat_map(|keyword| {
            [string(keyword.arg.as_deref().unwrap_or_default()), self.expression(&keyword.value)]
        });
        dict_of(pairs.collect())
    }
}

fn has_stars(positional: &[Expr], keywords: &[Keyword]) -> bool {
    positional.iter().any(Expr::is_starred_expr) || keywords.iter().any(|k| k.arg.is_none())
}
