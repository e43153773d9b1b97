//! The rules and predicates of a scope, with their backquotes parsed and their uses checked.

use std::rc::Rc;

use indexmap::IndexMap;

use super::definition::{Call, Claim, Construction, Premise, Rule, Text};
use super::error::{Error, Position, Result};
use super::python::Python;
use super::terms::{Bindings, Entry, STATE, Term};

pub struct Predicate {
    pub head: Claim<Term>,
    /// The metavariables that the block is given.
    pub parameters: IndexMap<Term, String>,
    /// Those that it assigns.
    pub results: IndexMap<Term, String>,
    /// Python's number for the block.
    pub block: usize,
}

#[derive(Clone, Default)]
pub struct Language {
    /// By whether the rule is a typing rule, and its name.
    pub rules: IndexMap<(bool, String), Rc<Rule<Term>>>,
    predicates: IndexMap<String, Rc<Predicate>>,
}

impl Language {
    pub fn is_typed(&self) -> bool {
        self.rules.keys().any(|(is_typing, _)| *is_typing)
    }

    pub fn add_rule(&mut self, rule: Rule<Construction>, python: &mut Python) -> Result<()> {
        let mut parse_line = |Premise { claim, position }: Premise<Construction>| {
            Ok(Premise { claim: claim.try_map(|part| pattern(part, python))?, position })
        };
        let premises = rule.premises.into_iter().map(&mut parse_line).collect::<Result<_>>()?;
        let rule = Rule { name: rule.name, premises, conclusion: parse_line(rule.conclusion)? };
        check_flow(&rule, python)?;
        let is_typing = rule.conclusion.claim.relation().is_some();
        self.rules.insert((is_typing, rule.name.clone()), Rc::new(rule));
        Ok(())
    }

    pub fn add_predicate(
        &mut self,
        head: Call<Construction>,
        body: &Text,
        python: &mut Python,
    ) -> Result<()> {
        let name = head.name.clone();
        let head = Claim::Predicate(head).try_map(|part| pattern(part, python))?;
        let parameters = python.terms.variables(head.inputs());
        let results = python.terms.variables(head.outputs());
        let block = python.define_predicate(parameters.values().cloned().collect(), body)?;
        self.predicates.insert(name, Rc::new(Predicate { head, parameters, results, block }));
        Ok(())
    }

    /// The predicate that a call means.
    pub fn predicate(&self, call: &Call<Term>, position: Position) -> Result<&Predicate> {
        let name = &call.name;
        let unknown = || Error::mistake(position, format!("there is no predicate `{name}`"));
        let predicate = self.predicates.get(name).ok_or_else(unknown)?;
        let (inputs, outputs) = (predicate.head.inputs().len(), predicate.head.outputs().len());
        if (inputs, outputs) != (call.inputs.len(), call.outputs.len()) {
            let message = format!("`{name}` has {inputs} before its `|` and {outputs} after it");
            return Err(Error::mistake(position, message));
        }
        Ok(predicate)
    }

    /// Finds a wrong call of a predicate, even in a rule that no program uses.
    pub fn check_calls(&self) -> Result<()> {
        for premise in self.rules.values().flat_map(|rule| &rule.premises) {
            if let Claim::Predicate(call) = &premise.claim {
                self.predicate(call, premise.position)?;
            }
        }
        Ok(())
    }
}

fn pattern(construction: &Construction, python: &mut Python) -> Result<Term> {
    let terms = &mut python.terms;
    match construction {
        Construction::Variable(name) => Ok(terms.add(Entry::Variable(name.clone()))),
        Construction::State(store, gamma) => {
            let parts = [store, gamma].map(|name| terms.add(Entry::Variable(name.clone())));
            Ok(terms.add(Entry::Node(STATE, parts.into())))
        }
        Construction::Quoted(text) => python.parse_pattern(text),
    }
}

/// Checks that each metavariable gets a value before one is needed.
fn check_flow(rule: &Rule<Term>, python: &Python) -> Result<()> {
    let (terms, conclusion) = (&python.terms, &rule.conclusion.claim);
    let require = |patterns, bound: &Bindings, position| match terms.unbound(patterns, bound) {
        Some(name) => Err(Error::mistake(position, format!("nothing gives `{name}` a value"))),
        None => Ok(()),
    };
    let mut bound = Bindings::new();
    terms.unify(conclusion.inputs(), conclusion.inputs(), &mut bound);
    if conclusion.relation().is_some() {
        terms.unify(conclusion.outputs(), conclusion.outputs(), &mut bound);
    }
    for Premise { claim, position } in &rule.premises {
        require(claim.inputs(), &bound, *position)?;
        terms.unify(claim.outputs(), claim.outputs(), &mut bound);
    }
    require(conclusion.outputs(), &bound, rule.conclusion.position)
}
