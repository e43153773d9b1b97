//! What is defined in a scope, with its backquotes parsed and its uses checked.

mod flow;
mod grammar;

use std::rc::Rc;

use indexmap::IndexMap;

use super::definition::{Claim, Construction, Kind, Premise, Rule, Shape, Text};
use super::error::{Error, Position, Result};
use super::grammar::Grammar;
use super::matching::{Bindings, Matcher, Memory};
use super::parse::{Purpose, parse};
use super::python::Python;
use super::terms::{EMPTY_MAP, Entry, HOLE, Operation, STATE, Term};

#[derive(Clone)]
pub enum Predicate {
    Block(Rc<Block>),
    Clauses(Vec<Rc<Rule<Term>>>),
    Builtin(Builtin),
}

/// A predicate that is written in Python.
pub struct Block {
    pub head: Claim<Term>,
    /// The metavariables that the block is given.
    pub parameters: Vec<Term>,
    /// Those that it assigns.
    pub results: Vec<Term>,
    /// Python's number for the block.
    pub number: usize,
}

#[derive(Clone, Copy)]
pub enum Builtin {
    /// `free(x, e)`
    Free,
    /// `fresh(x, e | y)`
    Fresh,
    /// `new(map | n)`
    New,
}

#[derive(Clone)]
pub struct Language {
    pub grammar: Grammar,
    /// By whether they are typing rules, and their name. One `reduce` may use a name many times.
    rules: IndexMap<(bool, String), Vec<Rc<Rule<Term>>>>,
    predicates: IndexMap<Rc<str>, Predicate>,
    /// The pattern of `programs : t`.
    pub program_type: Option<Term>,
    /// Where each syntax and set was defined.
    positions: IndexMap<Term, Position>,
}

impl Predicate {
    /// How many inputs and outputs it has.
    fn arity(&self) -> (usize, usize) {
        let of = |head: &Claim<Term>| (head.inputs.len(), head.outputs.len());
        match self {
            Predicate::Block(block) => of(&block.head),
            Predicate::Clauses(clauses) => of(&clauses[0].conclusion.claim),
            Predicate::Builtin(Builtin::Free) => (2, 0),
            Predicate::Builtin(Builtin::Fresh) => (2, 1),
            Predicate::Builtin(Builtin::New) => (1, 1),
        }
    }
}

impl Language {
    pub fn new() -> Language {
        let builtins = [("free", Builtin::Free), ("fresh", Builtin::Fresh), ("new", Builtin::New)];
        let predicates = builtins.map(|(name, it)| (name.into(), Predicate::Builtin(it))).into();
        let (grammar, rules, program_type, positions) = Default::default();
        Language { grammar, rules, predicates, program_type, positions }
    }

    /// The rules for transitions and for typings.
    pub fn rules(&self) -> impl Iterator<Item = &Rc<Rule<Term>>> {
        self.rules.values().flatten()
    }

    pub fn is_typed(&self) -> bool {
        self.rules.keys().any(|(is_typing, _)| *is_typing)
    }

    /// Adds the rules of one item, and gives them as they were parsed.
    pub fn add_rules(
        &mut self,
        rules: Vec<Rule<Construction>>,
        python: &mut Python,
    ) -> Result<Vec<Rc<Rule<Term>>>> {
        let mut added: Vec<Rc<Rule<Term>>> = Vec::new();
        for rule in rules {
            let rule = Rc::new(self.parse_rule(rule, python)?);
            if rule.shape == Shape::Clause {
                self.add_clause(&rule)?;
            } else {
                let key = (rule.conclusion.claim.is_typing(), rule.name.clone());
                let namesakes = self.rules.entry(key).or_default();
                if added.iter().all(|earlier| earlier.name != rule.name) {
                    namesakes.clear();
                }
                namesakes.push(rule.clone());
            }
            added.push(rule);
        }
        Ok(added)
    }

    fn add_clause(&mut self, clause: &Rc<Rule<Term>>) -> Result<()> {
        let (name, mut clauses) = (clause.name.as_str(), Vec::new());
        if let Some(Predicate::Clauses(earlier)) = self.predicates.get(name) {
            clauses.clone_from(earlier);
            self.predicate(name, &clause.conclusion)?;
        }
        clauses.push(clause.clone());
        self.predicates.insert(name.into(), Predicate::Clauses(clauses));
        Ok(())
    }

    fn parse_rule(&self, rule: Rule<Construction>, python: &mut Python) -> Result<Rule<Term>> {
        let Rule { name, shape, premises, conclusion } = rule;
        let mut parse_line = |Premise { claim, position }: Premise<Construction>| {
            Ok(Premise { claim: claim.try_map(|it| self.pattern(it, position, python))?, position })
        };
        let premises = premises.into_iter().map(&mut parse_line).collect::<Result<_>>()?;
        let mut rule = Rule { name, shape, premises, conclusion: parse_line(conclusion)? };
        if let Shape::Reduction { .. } = shape {
            rule.conclusion.claim.outputs[1] = self.state_after(&rule, python);
        }
        flow::check(&rule, &self.grammar, &python.terms)?;
        Ok(rule)
    }

    /// The state that a reduction leaves: a part is primed if the rule has it so anywhere.
    fn state_after(&self, reduction: &Rule<Term>, python: &mut Python) -> Term {
        let (terms, before) = (&mut python.terms, reduction.conclusion.claim.inputs[1]);
        let claims = reduction.premises.iter().map(|it| &it.claim).filter(|it| !it.is_denied);
        let patterns = claims.flat_map(|claim| claim.inputs.iter().chain(&claim.outputs));
        let patterns = patterns.chain(&reduction.conclusion.claim.inputs[..1]);
        let mentioned = terms.variables(&patterns.copied().collect::<Vec<_>>());
        let primed = terms.variables(&[before]).into_iter().filter_map(|part| {
            let after = terms.variable(&format!("{}'", terms.name(part)));
            mentioned.contains(&after).then_some((part, after))
        });
        let primed: Bindings = primed.collect();
        Matcher::new(terms, &self.grammar, &mut Memory::default()).fill(before, &primed)
    }

    pub fn add_predicate(
        &mut self,
        head: &Claim<Construction>,
        body: &Text,
        python: &mut Python,
    ) -> Result<Claim<Term>> {
        let head = head.try_map(|part| self.pattern(part, body.position, python))?;
        flow::check_matchable(&head.inputs, body.position, &python.terms)?;
        let parameters = Vec::from_iter(python.terms.variables(&head.inputs));
        let results = Vec::from_iter(python.terms.variables(&head.outputs));
        let number = python.define_predicate(&parameters, body)?;
        if let Kind::Predicate(name) = &head.kind {
            let block = Block { head: head.clone(), parameters, results, number };
            self.predicates.insert(name.clone(), Predicate::Block(Rc::new(block)));
        }
        Ok(head)
    }

    /// The predicate that a call means.
    pub fn predicate(&self, name: &str, call: &Premise<Term>) -> Result<&Predicate> {
        let unknown = || Error::mistake(call.position, format!("there is no predicate `{name}`"));
        let predicate = self.predicates.get(name).ok_or_else(unknown)?;
        let (inputs, outputs) = predicate.arity();
        if (inputs, outputs) != (call.claim.inputs.len(), call.claim.outputs.len()) {
            let message = format!("`{name}` has {inputs} before its `|` and {outputs} after it");
            return Err(Error::mistake(call.position, message));
        }
        Ok(predicate)
    }

    /// Finds what is wrong between items, even in those that no program uses.
    pub fn check(&self, python: &Python) -> Result<()> {
        self.check_grammar(&python.terms)?;
        let clauses = self.predicates.values().flat_map(|predicate| match predicate {
            Predicate::Clauses(clauses) => &clauses[..],
            _ => &[],
        });
        for premise in self.rules().chain(clauses).flat_map(|rule| &rule.premises) {
            if let Kind::Predicate(name) = &premise.claim.kind {
                self.predicate(name, premise)?;
            }
        }
        Ok(())
    }

    /// The term or the pattern that a construction means.
    pub fn pattern(&self, it: &Construction, at: Position, python: &mut Python) -> Result<Term> {
        let mut all = |parts: &[Construction]| -> Result<Rc<[Term]>> {
            parts.iter().map(|part| self.pattern(part, at, python)).collect()
        };
        let entry = match it {
            Construction::Quoted(text) => {
                return parse(text, Purpose::Pattern, &self.grammar, python);
            }
            Construction::Variable(name) => return Ok(python.terms.variable(name)),
            Construction::Hole => return Ok(HOLE),
            Construction::EmptyMap => return Ok(EMPTY_MAP),
            Construction::Integer(number) => Entry::Integer(number.clone()),
            Construction::Text(text) => Entry::Text(text.as_str().into()),
            Construction::Sequence(items) => Entry::Sequence(all(items)?),
            Construction::State(parts) => Entry::Node(STATE, all(parts)?),
            Construction::Operation(operation, parts) => Entry::Operation(*operation, all(parts)?),
        };
        if let Entry::Operation(Operation::Plug, parts) = &entry
            && !self.grammar.is_context(parts[0], &python.terms)
        {
            let name = python.terms.name(parts[0]);
            let message =
                format!("`{name}` is not a context; define one first, as `E ::= □ | ...`");
            return Err(Error::mistake(at, message));
        }
        Ok(python.terms.add(entry))
    }

    /// The same, for a construction that must not have metavariables.
    pub fn term(&self, it: &Construction, at: Position, python: &mut Python) -> Result<Term> {
        let pattern = self.pattern(it, at, python)?;
        let (terms, memory) = (&mut python.terms, &mut Memory::default());
        let term = Matcher::new(terms, &self.grammar, memory).fill(pattern, &Bindings::default());
        match terms.variables(&[term]).first() {
            Some(&variable) => Err(flow::unbound(variable, at, terms)),
            None if terms.are_known(&[term]) => Ok(term),
            None => Err(Error::mistake(at, "an operation here has no value")),
        }
    }
}
