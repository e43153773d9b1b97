//! Terms whose rules and results were recorded from the Redex model.

use lpy::syntax::{Format, print_line};
use serde_json::{Value, json};

use crate::{reduce, start};

#[test]
fn each_case_gives_the_recorded_rules_and_result() {
    let cases: Vec<Value> = include_str!("core.jsonl")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(cases.len(), 53);
    for case in cases {
        let (rules, result) = reduce(start(case["term"].as_str().unwrap()), 1000);
        assert_eq!(json!(rules), case["rules"], "{}", case["name"]);
        assert_eq!(
            print_line(&result.unwrap(), Format::Explicit),
            case["result"],
            "{}",
            case["name"]
        );
    }
}
