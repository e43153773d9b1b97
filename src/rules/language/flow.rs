//! Checks that each metavariable of a rule gets a value before one is needed.

use indexmap::IndexSet;

use crate::rules::definition::{Kind, Premise, Rule};
use crate::rules::error::{Error, Position, Result};
use crate::rules::grammar::Grammar;
use crate::rules::terms::{Entry, Operation, Term, Terms, stem};

pub fn check(rule: &Rule<Term>, grammar: &Grammar, terms: &Terms) -> Result<()> {
    let Premise { claim: conclusion, position: end } = &rule.conclusion;
    let missing = |patterns: &[Term], bound: &IndexSet<Term>| {
        terms.variables(patterns).into_iter().find(|variable| !bound.contains(variable))
    };
    let require = |patterns: &[Term], bound: &IndexSet<Term>, position| {
        missing(patterns, bound).map_or(Ok(()), |it| Err(unbound(it, position, terms)))
    };
    check_matchable(&conclusion.inputs, *end, terms)?;
    check_state(&rule.conclusion, grammar, terms)?;
    let mut bound = terms.variables(&conclusion.inputs);
    if conclusion.is_typing() && computed(&conclusion.outputs, terms).is_empty() {
        bound.extend(terms.variables(&conclusion.outputs));
    }
    for Premise { claim, position } in &rule.premises {
        let (known, matched) = match (&claim.kind, &claim.inputs[..]) {
            (Kind::Equal, &[left, right]) if missing(&[left], &bound).is_none() => {
                (vec![left], vec![right])
            }
            (Kind::Equal | Kind::Member, &[left, right]) => (vec![right], vec![left]),
            _ => (claim.inputs.clone(), claim.outputs.clone()),
        };
        require(&computed(&matched, terms), &bound, *position)?;
        require(&known, &bound, *position)?;
        if !claim.is_denied {
            bound.extend(terms.variables(&matched));
        }
    }
    require(&conclusion.outputs, &bound, *end)
}

pub fn unbound(variable: Term, position: Position, terms: &Terms) -> Error {
    Error::mistake(position, format!("nothing gives `{}` a value", terms.name(variable)))
}

/// The parts of these patterns that can be built, but not matched.
fn computed(patterns: &[Term], terms: &Terms) -> Vec<Term> {
    let mut all = terms.subpatterns(patterns);
    all.retain(|&it| matches!(terms[it], Entry::Operation(kind, _) if kind != Operation::Plug));
    all
}

pub fn check_matchable(patterns: &[Term], position: Position, terms: &Terms) -> Result<()> {
    if computed(patterns, terms).is_empty() {
        return Ok(());
    }
    let message = "a substitution or an operation on a map cannot be matched; put it in a premise";
    Err(Error::mistake(position, message))
}

/// A rule whose state is called `s` could never apply if `s` stood only for strings.
fn check_state(conclusion: &Premise<Term>, grammar: &Grammar, terms: &Terms) -> Result<()> {
    let (state, role) = match conclusion.claim.kind {
        Kind::Transition(_) => (conclusion.claim.inputs[1], "a state"),
        Kind::Typing(_) => (conclusion.claim.inputs[0], "Γ"),
        _ => return Ok(()),
    };
    match &terms[state] {
        Entry::Variable(name, syntax)
            if grammar.restricts(*syntax) && !grammar.sets.contains_key(syntax) =>
        {
            let syntax = stem(name);
            let message = format!("`{name}` ranges over syntax({syntax}), so it cannot be {role}");
            Err(Error::mistake(conclusion.position, message))
        }
        _ => Ok(()),
    }
}
