//! Sets, contexts, reductions, clauses, maps and sequences.

use crate::rules;

const LISTS: &str = "
syntax(n) natural
syntax(e) n | `[$e,...]` | `$e1 ++ $e2` left 10 | `abort $e` level 20 | `reset $e` level 20
  | `capture` | `<$K>` | `$e1 @ $e2` left 5 | `count`
v ::= n | `[$v...]` | `<$K>`
F ::= `[$v..., □, $e...]` | `□ ++ $e` | `$v ++ □` | `abort □` | `□ @ $e` | `$v @ □`
K ::= [] | F[K]
E ::= K | K[`reset $E`]
semantics(Value) { --- <v, s> => v, s }
reduce in E with (store, G) {
  Append:  `[$v1...] ++ [$v2...]` --> `[$v1..., $v2...]`
  Reset:   `reset $v` --> v
  Abort:   `reset $K[abort $v]` --> v
  Capture: `reset $K[capture]` --> `<$K>`
  Resume:  `<$K> @ $v` --> `reset $K[$v]`
  Count:   `count` --> n where new(store | n) and store' = store[n -> 0]
}
";

fn run(more: &str, program: &str) -> crate::Outcome {
    rules(&format!("{LISTS}{more}"), &["-c", program])
}

#[test]
fn a_context_orders_evaluation() {
    assert_eq!(run("", "[count, [count] ++ [count]] ++ [count]").output(), "[0, [1, 2], 3]\n");
    assert_eq!(run("", "[reset [count, abort 7, count], count]").output(), "[7, 1]\n");
}

#[test]
fn a_context_is_a_term_that_can_be_kept_and_filled() {
    assert_eq!(run("", "reset [1, capture]").output(), "<[1, □]>\n");
    let nested = "(reset [reset [1, capture], capture]) @ 2";
    assert_eq!(run("", nested).output(), "[<[1, □]>, 2]\n");
}

#[test]
fn a_stuck_term_shows_where_evaluation_has_come_to() {
    run("", "[0, 1 ++ 2, 3 ++ 4]").fails(1, &["stuck", "has come to 1 ++ 2\n"]);
    let endless = LISTS.replace("semantics(Value) { --- <v, s> => v, s }", "");
    rules(&endless, &["-c", "1"]).fails(1, &["stuck", "a run ends only by a rule such as"]);
}

#[test]
fn two_ways_to_split_a_term_are_ambiguous() {
    run("F ::= ... | `$e ++ □`", "[count] ++ [count]").fails(1, &["ambiguous"]);
}

#[test]
fn otherwise_waits_for_every_other_rule() {
    let more = "reduce in E { Pair: `$v1 ++ $v2` --> `[$v1, $v2]` where otherwise }";
    assert_eq!(run(more, "[1 ++ 2, [1] ++ [2]]").output(), "[[1, 2], [1, 2]]\n");
}

#[test]
fn clauses_may_recur_and_deny() {
    let more = "
        unique([] | [])
        unique([v, v1...] | v2...) where v in v1... and unique(v1... | v2...)
        unique([v, v1...] | [v, v2...]) where v not in v1... and unique(v1... | v2...)
        has_list(v1...) where `[$v2...]` in v1...
        reduce in E { Unique: `0 @ [$v...]` --> `[$v1...]`
            where not has_list(v...) and unique(v... | v1...) }";
    assert_eq!(run(more, "0 @ [1, 2, 1, 3, 2]").output(), "[1, 3, 2]\n");
    run(more, "0 @ [[]]").fails(1, &["Unique (line", "needs not has_list([[]])", "does not hold"]);
}

#[test]
fn maps_can_be_written_changed_and_read() {
    let more = r"state = ({1 -> 2, 3 -> 4}, {})
        semantics(Take) { --- <`0 @ $n`, (m, G)> => (m[m(n) -> n] \ n, G) }";
    assert_eq!(run(more, "0 @ 1").output(), "{3: 4, 2: 1}\n");
    run(more, "0 @ 5").fails(1, &["Take (line", "needs {1: 2, 3: 4}(5)", "which has no value"]);
}

#[test]
fn a_deep_context_needs_no_deep_derivation() {
    let program = format!("{}count{}", "[".repeat(3000), "]".repeat(3000));
    assert_eq!(run("", &program).output().trim_end(), program.replace("count", "0"));
}
