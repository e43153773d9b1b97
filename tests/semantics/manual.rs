//! docs/semantics.md states the rules that the engine has, and the examples in the manual hold.

use lpy::delta::engine::{Engine, Stop};
use lpy::machine::Machine;
use lpy::reference::Rule;
use lpy::syntax::{Kind, Term};

use crate::{NoHost, reduce, start, term};

const SEMANTICS: &str = include_str!("../../docs/semantics.md");
const MODEL: &str = include_str!("../../docs/redex-model.md");

/// Each term in the `scheme` blocks of a page, with the result that follows its `⇒`.
fn examples(page: &str) -> Vec<(String, &str)> {
    let (mut examples, mut text) = (Vec::new(), String::new());
    for block in page.split("```scheme\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            text += &format!("{line}\n");
            if let Some((_, result)) = line.split_once("; ⇒ ") {
                examples.push((std::mem::take(&mut text), result));
            }
        }
        assert_eq!(text, "", "an example has no result");
    }
    examples
}

fn result(engine: &mut dyn Engine) -> String {
    match engine.run(Some(100_000)) {
        Stop::Value(value) => engine.store().term_of(value).to_string(),
        Stop::Err(value) => Term::new(Kind::Err(engine.store().term_of(value))).to_string(),
        stop => format!("{stop:?}"),
    }
}

#[test]
fn every_example_has_its_result_on_both_engines() {
    let all = [examples(SEMANTICS), examples(MODEL)].concat();
    assert!(all.len() > 50);
    let mut wrong = String::new();
    for (text, expected) in all {
        let mut machine = Machine::new(term(&text), Box::new(NoHost));
        let results = [result(&mut start(&text)), result(&mut machine)];
        if results.iter().any(|result| *result != term(expected).to_string()) {
            wrong += &format!("{text}gives {results:?}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_handling_of_two_values_takes_no_step() {
    assert_eq!(reduce(start("(handling 1 2)"), 10), (vec![], Some(term("2"))));
}

#[test]
fn each_primitive_of_the_model_has_a_counterpart() {
    let quoted = |cell: &'static str| cell.split('`').skip(1).step_by(2);
    let rows = MODEL.split_once("## Primitives").unwrap().1.lines();
    let (mut count, mut namesakes) = (0, 0);
    for row in rows.filter(|row| row.starts_with("| `")) {
        let cells: Vec<&str> = row.split('|').collect();
        count += quoted(cells[1]).count();
        namesakes += quoted(cells[1]).filter_map(lpy::delta::primitive).count();
        for name in quoted(cells[2]).filter_map(|name| name.strip_prefix('#')) {
            assert!(lpy::delta::primitive(name).is_some(), "δ lacks {name}");
        }
    }
    assert_eq!((count, namesakes), (45, 18));
}

#[test]
fn every_rule_is_stated_as_the_engine_states_it() {
    for rule in Rule::ALL {
        let [redex, contractum, condition] = rule.statement();
        let row =
            format!("| {rule} | `{redex}` | `{contractum}` | {condition} |").replace("|  |", "| |");
        assert!(SEMANTICS.contains(&row), "docs/semantics.md lacks\n{row}");
    }
    assert_eq!(SEMANTICS.lines().filter(|line| line.starts_with("| E-")).count(), Rule::ALL.len());
}
