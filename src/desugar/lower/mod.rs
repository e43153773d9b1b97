//! Lowering: a checked tree and its scopes to λπ. Each function shows its template.
//!
//! Temporaries are locals whose names begin with `%`. The term for a Python expression or
//! statement never mentions a temporary of the template around it, so they need no fresh names.
//!
//! Parts are lowered in the order that CPython compiles them, which is the order of `co_varnames`.

mod annotations;
mod assignments;
mod calls;
mod classes;
mod comprehensions;
mod conditions;
mod constants;
mod displays;
mod docstrings;
mod exceptions;
mod expressions;
mod functions;
mod imports;
mod names;
mod patterns;
mod statements;
mod strings;
mod type_parameters;
mod unit;
mod unparse;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use rustpython_parser::ast::Ranged;

use super::parse::ast;
use super::scope::{Binding, Scopes};
use super::{Options, Source};
use crate::syntax::build::{self, if_, let_, local, none, prim, seq, sym};
use crate::syntax::{Function, Kind, Literal, Name, Scope, Span, Term};
use unit::{Header, Unit};

/// Where the names of the top level live.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TopLevel {
    /// In ε.
    Globals,
    /// In the mapping `%namespace`, and failing that in ε.
    Namespace,
}

struct Lowerer<'a> {
    source: &'a Source,
    scopes: &'a Scopes,
    options: Options,
    top_level: TopLevel,
    /// Whether an expression statement of the top level shows its value.
    is_interactive: bool,
    /// Whether the simple statement or the expression that is being lowered has several lines.
    is_spread: bool,
    /// The function, class body or module that is being lowered.
    unit: Unit<'a>,
    /// The constants that have an identity, by their text.
    constants: FxHashMap<&'a str, Term>,
    /// For each class that is being lowered, the attributes that its functions assign on `self`.
    static_attributes: Vec<BTreeSet<&'a str>>,
}

/// The function whose body is the top level of `tree`.
pub(super) fn lower(
    tree: &ast::Mod,
    source: &Source,
    scopes: &Scopes,
    options: Options,
    top_level: TopLevel,
) -> Function {
    let (is_interactive, unit) = (tree.is_interactive(), Unit::module(scopes.module()));
    let (constants, static_attributes) = Default::default();
    let mut lowerer = Lowerer {
        source,
        scopes,
        options,
        top_level,
        is_interactive,
        is_spread: false,
        unit,
        constants,
        static_attributes,
    };
    let body = match tree {
        ast::Mod::Module(module) => seq(ended(lowerer.namespace_body(&module.body))),
        ast::Mod::Interactive(input) => seq(ended(lowerer.namespace_body(&input.body))),
        ast::Mod::Expression(input) => lowerer.result(&input.body),
        ast::Mod::FunctionType(_) => none(),
    };
    let mut header = Header::new("<module>", 1);
    if top_level == TopLevel::Namespace {
        header.parameters.push(names::NAMESPACE.into());
    }
    lowerer.function(&header, body)
}

impl Lowerer<'_> {
    fn span(&self, node: &impl Ranged) -> Span {
        self.source.span(node.range())
    }

    /// Whether evaluating `term` has no effect, and gives the same value whenever it is done.
    fn is_inert(&self, term: &Term) -> bool {
        match term.kind() {
            Kind::Id(name, Scope::Local) => {
                let is_hidden =
                    |scope: &&super::scope::Scope| scope.binding(*name) == Binding::Cell;
                name.is_reserved()
                    || (self.unit.scope.is_fixed_parameter(*name)
                        && !self.unit.comprehensions.iter().any(is_hidden))
            }
            Kind::Prim(name, parts) if name.as_str() == "item" => {
                parts.iter().all(|part| self.is_inert(part))
            }
            _ => term.is_value(),
        }
    }

    /// Adds a step that evaluates `term` into a temporary, and gives a term for its value. An inert
    /// term stands for itself.
    fn hold(&self, steps: &mut Lets, name: &str, term: Term) -> Term {
        if self.is_inert(&term) {
            return term;
        }
        steps.0.push((name.into(), term));
        local(name)
    }
}

/// Temporaries to bind, in order.
#[derive(Default)]
struct Lets(Vec<(Name, Term)>);

impl Lets {
    /// `(let (name bound ...) body)`
    fn around(self, body: Term) -> Term {
        self.0.into_iter().rev().fold(body, |body, (name, bound)| let_(name, bound, body))
    }
}

/// The statements of a function, which gives `None` if it reaches their end.
fn ended(mut statements: Vec<Term>) -> Vec<Term> {
    let is_end =
        |last: &Term| matches!(last.kind(), Kind::Return(_) | Kind::Literal(Literal::None));
    if !statements.last().is_some_and(is_end) {
        statements.push(none());
    }
    statements
}

/// `'missing`
fn missing() -> Term {
    sym("missing")
}

/// `(found? term)`
fn found(term: Term) -> Term {
    prim("isnot", [term, missing()])
}

/// `(or-else first second)`
fn or_else(first: Term, second: Term) -> Term {
    let_("%t", first, if_(found(local("%t")), local("%t"), second))
}

/// `(when test body)`
fn when(test: Term, body: Term) -> Term {
    if_(test, body, none())
}

/// `(#item tuple position)`
fn item(tuple: &Term, position: usize) -> Term {
    prim("item", [tuple.clone(), count(position)])
}

fn count(number: usize) -> Term {
    build::int(number as i64)
}

/// Joins terms from the right, without recursion: `a b c` gives `join(a, join(b, c))`.
fn nest(terms: Vec<Term>, join: impl Fn(Term, Term) -> Term) -> Term {
    terms.into_iter().rev().reduce(|rest, first| join(first, rest)).unwrap_or_else(none)
}
