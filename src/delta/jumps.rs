//! Jumps within a marked frame: where one can land, and what is left of a term from there on.

use crate::store::Jump;
use crate::syntax::build::{loop_, seq, try_except, try_finally};
use crate::syntax::{Function, Kind, Name, Scope, Span, Term, descend};

/// What is left of a term once all that comes before some part of it has been skipped.
pub struct Remainder {
    pub term: Term,
    /// How many values the skipped forms would have held: one for a `let`, and two for a cleanup.
    pub skipped: u16,
}

/// Why a jump cannot be made.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    /// It would skip the `let` of a variable that is still needed.
    Variable(Name),
    /// It would enter a handler with no exception.
    Handler,
    /// There is nowhere to land on that line or any later one.
    End,
}

type Found = Option<Result<Remainder, Obstacle>>;

/// `term from span`, if the term has a landing with that span.
pub fn remainder(term: &Term, span: Span) -> Found {
    if term.span() == span {
        return Some(Ok(Remainder { term: term.clone(), skipped: 0 }));
    }
    let within = |part: &Term| descend(|| remainder(part, span));
    let around = |part: &Term, wrap: &dyn Fn(Term) -> Term| {
        Some(within(part)?.map(|rest| Remainder { term: wrap(rest.term), ..rest }))
    };
    let skipping =
        |count, rest: Remainder| Remainder { skipped: rest.skipped.saturating_add(count), ..rest };
    match term.kind() {
        Kind::Seq(first, rest) => {
            around(first, &|e| seq([e, rest.clone()])).or_else(|| within(rest))
        }
        Kind::If(_, then, otherwise) => within(then).or_else(|| within(otherwise)),
        Kind::While(_, body, otherwise) => {
            around(body, &|e| loop_(e, term.clone())).or_else(|| within(otherwise))
        }
        Kind::TryExcept { body, name, handler, otherwise } => {
            around(body, &|e| try_except(e, *name, handler.clone(), otherwise.clone()))
                .or_else(|| within(otherwise))
                .or_else(|| Some(within(handler)?.and(Err(Obstacle::Handler))))
        }
        Kind::TryFinally(body, cleanup) => around(body, &|e| try_finally(e, cleanup.clone()))
            .or_else(|| Some(within(cleanup)?.map(|rest| skipping(2, rest)))),
        Kind::Handling(_, body) => Some(within(body)?.and(Err(Obstacle::Handler))),
        Kind::Let { name, scope: Scope::Local, body, .. } => Some(within(body)?.and_then(|rest| {
            let is_needed = rest.term.free_variables().contains(name);
            if is_needed { Err(Obstacle::Variable(*name)) } else { Ok(skipping(1, rest)) }
        })),
        _ => None,
    }
}

/// The body of a function, within the `let`s that open it.
pub fn opened(mut body: &Term) -> &Term {
    while let Kind::Let { scope: Scope::Local, body: inner, .. } = body.kind() {
        body = inner;
    }
    body
}

/// The jump from a place to the first line from `line` on that has a landing.
pub fn plan(function: &Function, from: Span, line: u32) -> Result<Jump, Obstacle> {
    let (body, mut landings) = (opened(function.body()), Vec::new());
    add_landings(body, &mut landings);
    let lines = landings.iter().map(|landing| landing.span().line);
    let line = lines.filter(|it| *it >= line).min().ok_or(Obstacle::End)?;
    let (holes, mut obstacle) = (holes_around(body, from), None);
    for landing in landings.into_iter().filter(|landing| landing.span().line == line) {
        match holes.iter().rev().find_map(|hole| remainder(hole, landing.span())) {
            Some(Ok(rest)) => return Ok(Jump { landing: landing.clone(), skipped: rest.skipped }),
            found => obstacle = obstacle.or(found.and_then(Result::err)),
        }
    }
    Err(obstacle.unwrap_or(Obstacle::End))
}

/// The parts of a form that a jump can go into. For each: whether the form waits while it runs.
fn parts(term: &Term) -> Vec<(&Term, bool)> {
    match term.kind() {
        Kind::Seq(first, rest) => vec![(first, true), (rest, false)],
        Kind::If(_, then, otherwise) => vec![(then, false), (otherwise, false)],
        Kind::While(_, body, otherwise) => vec![(body, true), (otherwise, false)],
        Kind::TryExcept { body, handler, otherwise, .. } => {
            vec![(body, true), (otherwise, false), (handler, false)]
        }
        Kind::TryFinally(body, cleanup) => vec![(body, true), (cleanup, true)],
        Kind::Handling(_, body) => vec![(body, true)],
        Kind::Let { scope: Scope::Local, body, .. } => vec![(body, false)],
        _ => Vec::new(),
    }
}

fn add_landings<'a>(term: &'a Term, landings: &mut Vec<&'a Term>) {
    landings.extend(Some(term).filter(|term| term.span().end_line != 0));
    descend(|| parts(term).into_iter().for_each(|(part, _)| add_landings(part, landings)));
}

/// The terms, outermost first, that are sure to be in the holes of the context at a place.
fn holes_around(body: &Term, place: Span) -> Vec<&Term> {
    let (mut holes, mut path) = (vec![body], Vec::new());
    if let Some(1) = path_to(body, place, &mut path) {
        holes.extend(path.into_iter().rev());
    }
    holes
}

/// Adds the parts on the way to the term with a span that a form waits for, innermost first. Gives
/// how many such terms there are, not counting one within another.
fn path_to<'a>(term: &'a Term, place: Span, path: &mut Vec<&'a Term>) -> Option<usize> {
    if term.span() == place {
        return Some(1);
    }
    let (parts, mut count) = (parts(term), 0);
    term.kind().each_child(|child| {
        if let Some(found) = descend(|| path_to(child, place, path)) {
            count += found;
            let is_awaited = |(part, waits): &(&Term, bool)| *waits && std::ptr::eq(*part, child);
            path.extend(parts.iter().any(is_awaited).then_some(child));
        }
    });
    (count > 0).then_some(count)
}
