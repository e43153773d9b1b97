//! The reference engine, against docs/semantics.md.

mod core_cases;
mod extensions;
mod holes;
mod long_integers;
mod manual;
mod primitives;
mod properties;
#[path = "../support/terms.rs"]
mod terms;

use lpy::delta::Host;
use lpy::delta::engine::{Engine, Stop};
use lpy::reference::Reference;
use lpy::syntax::{Kind, Term, read};

struct NoHost;

impl Host for NoHost {}

fn term(text: &str) -> Term {
    read(text, "test.lpi").unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn start(text: &str) -> Reference {
    Reference::new(term(text), Box::new(NoHost))
}

/// The rules that apply, and the final term unless the fuel runs out first.
fn reduce(mut engine: Reference, fuel: usize) -> (Vec<&'static str>, Option<Term>) {
    let mut rules = Vec::new();
    while rules.len() < fuel {
        let result = match engine.step() {
            Ok(rule) => {
                rules.push(rule.name());
                continue;
            }
            Err(Stop::Value(value)) => engine.store().term_of(value),
            Err(Stop::Err(value)) => Term::new(Kind::Err(engine.store().term_of(value))),
            Err(stop) => panic!("{stop:?}"),
        };
        return (rules, Some(result));
    }
    (rules, None)
}

/// Asserts that `text` reduces to `expected`, and that `rule` is among the rules that apply.
#[track_caller]
fn check(text: &str, rule: &str, expected: &str) {
    let mut engine = start(text);
    engine.store().pace.always = true;
    let (rules, result) = reduce(engine, 1_000_000);
    assert_eq!(result.map(|term| term.to_string()), Some(term(expected).to_string()), "{rules:?}");
    assert!(rules.contains(&rule), "{rule} is not in {rules:?}");
}
