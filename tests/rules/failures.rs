//! Programs that are stuck, ill-typed, ambiguous or endless.

use crate::{example, rules, sums};

#[test]
fn division_by_zero_is_stuck_at_its_premise() {
    for name in ["ifarith-big", "ifarith-small"] {
        let outcome = rules(&example(name), &["-c", "(not (div 1 (plus 1 -1)))"]);
        outcome.fails(1, &["stuck", "Div (line", "needs divide(1, 0 | $n)", "does not hold"]);
    }
}

#[test]
fn a_term_that_no_rule_matches_is_stuck() {
    sums("code `1 + 2`", &[]).fails(1, &["a.rules:2:7: stuck: ", "1 + 2", "no rule"]);
}

#[test]
fn a_premise_with_the_wrong_result_shows_that_result() {
    rules(&example("mini-python"), &["-c", "3(4)"]).fails(1, &["Call (line", "but <3> => 3"]);
}

#[test]
fn an_ill_typed_program_does_not_start() {
    let outcome = rules(&example("while"), &["-c", "var b: bool = True in b := 1 < b"]);
    outcome.fails(1, &["ill-typed", "Assign (line", "Less (line", "{b: bool} |- b : int"]);
    assert_eq!(outcome.stdout, "");
}

#[test]
fn the_type_is_checked_again_after_a_step() {
    let program = "while True do (var x: int = 1 in skip) end";
    let parts = ["ill-typed: after a step by SequenceStep, Declare", "needs fresh({x: int}, x)"];
    rules(&example("while"), &["-c", program]).fails(1, &parts);
}

#[test]
fn two_results_are_ambiguous() {
    let either_side = example("ifarith-small").replace("rational(n0)\n    <e1", "<e1");
    let outcome = rules(&either_side, &[]);
    let (left, right) = ("<(div 4 (plus 3 -1))>  [DivLeft", "<(div (plus 2 2) 2)>  [DivRight");
    outcome.fails(1, &["ambiguous: two rules", left, right]);
}

#[test]
fn two_rules_with_one_result_are_not_ambiguous() {
    let both = "semantics(A) { --- <n, s> => n, s } semantics(B) { --- <`1`, s> => `1`, s }";
    assert_eq!(sums(both, &["-c", "1"]).output(), "1\n");
}

#[test]
fn fuel_and_depth_are_bounded() {
    let endless = "semantics(Again) { --- <e, s> => <e, s> } code `1`";
    sums(endless, &[]).fails(124, &["out of fuel"]);
    let deep = "semantics(Grow) { <`$e + 1`, s> => s --- <e, s> => s } code `1`";
    sums(deep, &[]).fails(124, &["deeper than 2000"]);
    sums(deep, &["--depth", "7"]).fails(124, &["deeper than 7"]);
    sums(deep, &["--fuel", "7"]).fails(124, &["out of fuel"]);
}

#[test]
fn a_rule_cannot_prove_itself() {
    let circle = "semantics(Circle) { <e, s> => s --- <e, s> => s } code `1`";
    sums(circle, &[]).fails(1, &["stuck", "depends on itself"]);
}
