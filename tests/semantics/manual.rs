//! docs/semantics.md states the rules that the engine has.

use lpy::reference::Rule;

#[test]
fn every_rule_is_stated_as_the_engine_states_it() {
    let manual = include_str!("../../docs/semantics.md");
    for rule in Rule::ALL {
        let [redex, contractum, condition] = rule.statement();
        let row =
            format!("| {rule} | `{redex}` | `{contractum}` | {condition} |").replace("|  |", "| |");
        assert!(manual.contains(&row), "docs/semantics.md lacks\n{row}");
    }
    assert_eq!(manual.lines().filter(|line| line.starts_with("| E-")).count(), Rule::ALL.len());
}
