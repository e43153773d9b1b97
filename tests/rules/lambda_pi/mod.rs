//! examples/rules/lambda-pi.rules and the reference engine take the same steps to the same results.

mod results;
mod terms;

use std::collections::BTreeSet;

use lpy::delta::Host;
use lpy::delta::engine::{Engine, Stop};
use lpy::reference::{Reference, Rule};
use lpy::syntax::{Format, Kind, Term, print_line, read};
use serde_json::Value;

use crate::{example, rules, samples};

/// A random term that takes more steps than this is passed over.
const MOST_STEPS: usize = 300;

/// The rules that the file leaves to the engines, by how their names begin.
const LEFT_OUT: [&str; 5] = ["E-Overflow", "E-Interrupt", "E-Preempt", "E-Observe", "E-Jump"];

#[derive(Debug, PartialEq)]
struct Run {
    rules: Vec<String>,
    result: String,
}

/// A term in the explicit notation, and what is expected of it.
type Case = (String, Run);

struct NoHost;

impl Host for NoHost {}

fn on_the_reference_engine(text: &str) -> Option<Case> {
    let term = read(text, "test.lpi").unwrap_or_else(|error| panic!("{error}\n{text}"));
    let (mut engine, mut rules) = (Reference::new(term.clone(), Box::new(NoHost)), Vec::new());
    let result = loop {
        match engine.step() {
            Ok(_) if rules.len() == MOST_STEPS => return None,
            Ok(rule) => rules.push(rule.name().to_string()),
            Err(Stop::Value(value)) => break engine.store().term_of(value),
            Err(Stop::Err(value)) => break Term::new(Kind::Err(engine.store().term_of(value))),
            Err(stop) => panic!("{stop:?} in {text}"),
        }
    };
    let result = results::comparable(&print_line(&result, Format::Explicit));
    Some((print_line(&term, Format::Explicit), Run { rules, result }))
}

/// Runs the cases by the file, each from its first state.
fn check(cases: &[Case]) {
    let file = example("lambda-pi");
    let (definition, _) = file.split_once("\ncode ").unwrap();
    let state = definition.split("\n\n").find(|it| it.starts_with("state =")).unwrap();
    let code: String = cases.iter().map(|(term, _)| format!("\n{state} code `{term}`")).collect();
    let outcome = rules(&format!("{definition}{code}"), &["--trace=rules"]);
    let mut lines = outcome.stdout.lines();
    let mut differences = Vec::new();
    for (term, expected) in cases {
        let steps = lines.by_ref().take_while(|line| !["Value", "Error"].contains(line));
        // The file's other rules are those that λπ does not count as steps.
        let rules = steps.filter(|rule| rule.starts_with("E-")).map(String::from).collect();
        let short = read(term, "test.lpi").unwrap();
        let Some(result) = lines.next() else {
            differences
                .push(format!("{short}\n  engine: {expected:?}\n  {:.3000}", outcome.stderr));
            break;
        };
        let run = Run { rules, result: results::comparable(result) };
        if run != *expected {
            differences.push(format!("{short}\n  engine: {expected:?}\n  file:   {run:?}"));
        }
    }
    differences.sort_by_key(String::len);
    let shortest = differences[..differences.len().min(5)].join("\n\n");
    assert!(differences.is_empty(), "{} terms differ, such as\n{shortest}", differences.len());
}

fn random(count: usize) -> Vec<Case> {
    let programs = samples(terms::program(), count * 2);
    let cases: Vec<_> =
        programs.iter().filter_map(|it| on_the_reference_engine(it)).take(count).collect();
    assert_eq!(cases.len(), count);
    cases
}

fn rules_of_the_file() -> BTreeSet<String> {
    let file = example("lambda-pi");
    let names = file.lines().filter_map(|line| Some(line.trim_start().split_once(':')?.0));
    names.filter(|name| name.starts_with("E-")).map(String::from).collect()
}

#[test]
fn the_file_has_the_rules_of_the_engine_and_runs_its_example() {
    let names = Rule::ALL.iter().map(|rule| rule.name().to_string());
    let core = names.filter(|name| !LEFT_OUT.iter().any(|start| name.starts_with(start)));
    assert_eq!(rules_of_the_file(), core.collect());
    assert_eq!(rules(&example("lambda-pi"), &[]).output(), "(obj-val %int (meta-num 2) ())\n");
}

#[test]
fn the_recorded_terms_agree() {
    let case = |line| {
        let recorded: Value = serde_json::from_str(line).unwrap();
        let (term, run) = on_the_reference_engine(recorded["term"].as_str().unwrap()).unwrap();
        assert_eq!(Value::from(run.rules.clone()), recorded["rules"]);
        assert_eq!(run.result, results::comparable(recorded["result"].as_str().unwrap()));
        (term, run)
    };
    let cases: Vec<_> = include_str!("../../semantics/core.jsonl").lines().map(case).collect();
    assert_eq!(cases.len(), 53);
    check(&cases);
}

#[test]
fn some_random_terms_agree() {
    check(&random(100));
}

#[test]
#[ignore = "it takes some seconds"]
fn a_thousand_random_terms_agree_and_reach_every_rule() {
    let cases = random(1000);
    check(&cases);
    let reached = cases.into_iter().flat_map(|(_, run)| run.rules).collect::<BTreeSet<_>>();
    assert_eq!(reached, rules_of_the_file());
}
