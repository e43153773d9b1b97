//! The `match` statement. A pattern becomes a list of steps, and binds its names only once every
//! step has succeeded.

use rustpython_parser::ast::{self, Pattern};

use super::assignments::unpack;
use super::conditions::{or, truth};
use super::constants::constant;
use super::{Lowerer, count, found, item, missing, nest, or_else};
use crate::syntax::build::{boolean, call, if_, let_, local, none, prim, seq, string, tuple};
use crate::syntax::{Name, Span, Term, descend};

enum Step {
    /// The match fails unless this gives `True`.
    Require(Term),
    /// A temporary for the later steps.
    Bind(Name, Term),
}

/// What matching a pattern takes, and what it captures.
#[derive(Default)]
struct Plan<'a> {
    steps: Vec<Step>,
    captures: Vec<(&'a str, Term)>,
    temporaries: usize,
}

impl Plan<'_> {
    fn require(&mut self, test: Term, span: Span) {
        self.steps.push(Step::Require(test.at(span)));
    }

    /// Evaluates `term` into the next of `%1`, `%2`, ...
    fn bind(&mut self, term: Term, span: Span) -> Term {
        self.temporaries += 1;
        let name = Name::new(&format!("%{}", self.temporaries));
        self.steps.push(Step::Bind(name, if term.is_value() { term } else { term.at(span) }));
        local(name)
    }

    /// The same, and the match fails if `term` gives `'missing`.
    fn bind_found(&mut self, term: Term, span: Span) -> Term {
        let temporary = self.bind(term, span);
        self.require(found(temporary.clone()), span);
        temporary
    }
}

/// The term that takes the steps and gives `success`, or `failure` at the first that fails.
fn run(steps: Vec<Step>, success: Term, failure: &Term) -> Term {
    steps.into_iter().rev().fold(success, |rest, step| match step {
        Step::Require(test) if rest == boolean(true) && *failure == boolean(false) => test,
        Step::Require(test) => if_(test, rest, failure.clone()),
        Step::Bind(name, term) => let_(name, term, rest),
    })
}

impl<'a> Lowerer<'a> {
    /// `(let (%subject e) (cond (test body) ...))`
    pub(super) fn match_statement(&mut self, statement: &'a ast::StmtMatch) -> Term {
        let subject = self.expression(&statement.subject);
        let cases = statement.cases.iter().map(|case| (self.case(case), self.block(&case.body)));
        let cases: Vec<(Term, Term)> = cases.collect();
        let choice = cases.into_iter().rev().fold(none(), |next, (test, body)| match test {
            test if test == boolean(true) => seq([none().at(test.span()), body]),
            test => if_(test, body, next),
        });
        let_("%subject", subject, choice)
    }

    /// A test that matches the pattern, assigns what it captured, and tries the guard.
    fn case(&mut self, case: &'a ast::MatchCase) -> Term {
        let mut plan = Plan::default();
        self.pattern(&case.pattern, local("%subject"), &mut plan);
        let span = self.span(&case.pattern);
        let stores =
            plan.captures.into_iter().map(|(name, value)| self.store_name(name, value).at(span));
        let mut success: Vec<Term> = stores.collect();
        success.push(match case.guard.as_deref().map(|guard| self.test(guard)) {
            Some(guard) if guard.span().line == 0 => guard.at(span),
            Some(guard) => guard,
            None if plan.steps.is_empty() && success.is_empty() => boolean(true).at(span),
            None => boolean(true),
        });
        run(plan.steps, seq(success), &boolean(false))
    }

    /// Adds the steps that match `subject`, an inert term.
    fn pattern(&mut self, pattern: &'a Pattern, subject: Term, plan: &mut Plan<'a>) {
        let span = self.span(pattern);
        descend(|| match pattern {
            Pattern::MatchValue(p) => {
                plan.require(truth(call("%eq", [subject, self.expression(&p.value)])), span);
            }
            Pattern::MatchSingleton(p) => {
                plan.require(prim("is", [subject, constant(&p.value)]), span);
            }
            Pattern::MatchStar(p) => plan.captures.extend(p.name.as_deref().map(|n| (n, subject))),
            Pattern::MatchAs(p) => {
                if let Some(inner) = &p.pattern {
                    self.pattern(inner, subject.clone(), plan);
                }
                plan.captures.extend(p.name.as_deref().map(|name| (name, subject)));
            }
            Pattern::MatchSequence(p) => self.sequence_pattern(&p.patterns, subject, plan, span),
            Pattern::MatchMapping(p) => self.mapping_pattern(p, subject, plan, span),
            Pattern::MatchClass(p) => self.class_pattern(p, subject, plan, span),
            Pattern::MatchOr(p) => self.alternatives(&p.patterns, subject, plan, span),
        });
    }

    /// Matches each pattern against the item of `items` at its position.
    fn each_pattern(
        &mut self,
        patterns: impl IntoIterator<Item = &'a Pattern>,
        items: &Term,
        plan: &mut Plan<'a>,
    ) {
        for (position, pattern) in patterns.into_iter().enumerate() {
            self.pattern(pattern, item(items, position), plan);
        }
    }

    /// `[a, b]` requires `(%sequence-of? s 2)` and unpacks. With `*_` it indexes instead.
    fn sequence_pattern(
        &mut self,
        patterns: &'a [Pattern],
        subject: Term,
        plan: &mut Plan<'a>,
        span: Span,
    ) {
        let (length, star) = (patterns.len(), patterns.iter().position(Pattern::is_match_star));
        let has_shape = match star {
            None => call("%sequence-of?", [subject.clone(), count(length)]),
            Some(_) => call("%sequence-of-at-least?", [subject.clone(), count(length - 1)]),
        };
        plan.require(has_shape, span);
        if patterns.iter().all(is_wildcard) {
            return;
        }
        let Some(star) = star.filter(|&star| is_wildcard(&patterns[star])) else {
            let items = plan.bind(unpack(subject, length, star), span);
            return self.each_pattern(patterns, &items, plan);
        };
        for (position, pattern) in patterns.iter().enumerate().filter(|(_, p)| !is_wildcard(p)) {
            let index = match position < star {
                true => count(position),
                false => prim("num-", [call("%len", [subject.clone()]), count(length - position)]),
            };
            let value = plan.bind(call("%getitem", [subject.clone(), index]), span);
            self.pattern(pattern, value, plan);
        }
    }

    /// `{k: p, **rest}` requires `(%mapping-of-at-least? s 1)` and `(%match-keys s #(k))`.
    fn mapping_pattern(
        &mut self,
        pattern: &'a ast::PatternMatchMapping,
        subject: Term,
        plan: &mut Plan<'a>,
        span: Span,
    ) {
        let length = count(pattern.keys.len());
        plan.require(call("%mapping-of-at-least?", [subject.clone(), length]), span);
        if pattern.keys.is_empty() && pattern.rest.is_none() {
            return;
        }
        let mut keys = self.tuple_display(&pattern.keys);
        if !keys.is_value() {
            keys = plan.bind(keys, span);
        }
        let values = plan.bind_found(call("%match-keys", [subject.clone(), keys.clone()]), span);
        self.each_pattern(&pattern.patterns, &values, plan);
        if let Some(name) = &pattern.rest {
            let rest = plan.bind(call("%without-keys", [subject, keys]), span);
            plan.captures.push((name, rest));
        }
    }

    /// `C(p, k=q)` requires `(%match-class s C 1 #("k"))`, which gives the attributes.
    fn class_pattern(
        &mut self,
        pattern: &'a ast::PatternMatchClass,
        subject: Term,
        plan: &mut Plan<'a>,
        span: Span,
    ) {
        let names = tuple(pattern.kwd_attrs.iter().map(|name| string(name)));
        let parts = [subject, self.expression(&pattern.cls), count(pattern.patterns.len()), names];
        let attributes = plan.bind_found(call("%match-class", parts), span);
        self.each_pattern(pattern.patterns.iter().chain(&pattern.kwd_patterns), &attributes, plan);
    }

    /// `p | q` is `(or p q)`. If they capture, each gives a tuple of its captures or `'missing`.
    fn alternatives(
        &mut self,
        patterns: &'a [Pattern],
        subject: Term,
        plan: &mut Plan<'a>,
        span: Span,
    ) {
        let mut names: Vec<&str> = Vec::new();
        let mut attempts = Vec::new();
        for pattern in patterns {
            let mut inner = Plan { temporaries: plan.temporaries, ..Plan::default() };
            self.pattern(pattern, subject.clone(), &mut inner);
            if attempts.is_empty() {
                names.extend(inner.captures.iter().map(|(name, _)| name));
            }
            inner.captures.sort_by_key(|(name, _)| names.iter().position(|first| first == name));
            let values = inner.captures.into_iter().map(|(_, value)| value);
            attempts.push(match names.is_empty() {
                true => run(inner.steps, boolean(true), &boolean(false)),
                false => run(inner.steps, tuple(values), &missing()),
            });
        }
        if names.is_empty() {
            return plan.require(nest(attempts, or), span);
        }
        let values = plan.bind_found(nest(attempts, or_else), span);
        let captures = names.into_iter().enumerate().map(|(at, name)| (name, item(&values, at)));
        plan.captures.extend(captures);
    }
}

/// `_` or `*_`
fn is_wildcard(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::MatchAs(pattern) => pattern.name.is_none(),
        Pattern::MatchStar(pattern) => pattern.name.is_none(),
        _ => false,
    }
}
