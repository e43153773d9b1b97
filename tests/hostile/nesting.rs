//! Deep programs are refused or run, by every subcommand.

use crate::{ENGINES, Input, MACHINE, REFERENCE};

fn chains(depth: usize) -> [String; 5] {
    let prefixed = |prefix: &str| prefix.repeat(depth) + "a";
    let suffixed = |suffix: &str| "a".to_owned() + &suffix.repeat(depth);
    [
        prefixed("-"),
        prefixed("not "),
        prefixed("a if not a else "),
        suffixed(".real"),
        suffixed("+a"),
    ]
}

#[test]
fn python_past_the_limit_is_refused() {
    let brackets = "[".repeat(100_000) + &"]".repeat(100_000);
    let lambdas = "lambda: ".repeat(100_000) + "a";
    for command in [MACHINE, REFERENCE, "desugar", "scopes", "trace"] {
        Input::python(&brackets).lpy(command).fails(1, "too many nested parentheses");
        for text in chains(200_000).iter().chain([&lambdas]) {
            Input::python(text).lpy(command).fails(1, "nested more than 4000 levels deep");
        }
    }
}

#[test]
fn the_prompt_goes_on_after_a_refusal() {
    for entry in ["", ":desugar ", ":scopes ", ":trace "] {
        let input = Input::python(&format!("{entry}{}1\nprint('next')\n", "-".repeat(100_000)));
        for engine in ["machine", "reference"] {
            let outcome = input.shell(&format!(r#"exec "$0" repl --engine {engine} <"$1""#));
            outcome.fails(0, "nested more than 4000 levels deep");
            assert_eq!(outcome.output, "next\n");
        }
    }
}

#[test]
fn a_comparison_outlives_a_refusal() {
    if !crate::pythons::has_python3("comparing a refused program") {
        return;
    }
    let outcome = Input::python(&("[".repeat(100_000) + &"]".repeat(100_000))).lpy("compare");
    assert!(outcome.output.contains("1 passed, 0 failed"), "{}", outcome.story);
}

#[test]
fn deep_rules_are_refused() {
    let language = include_str!("../../examples/rules/ifarith-big.rules");
    let code = format!("{language} code `{}1{}`", "(not ".repeat(100_000), ")".repeat(100_000));
    Input::new("rules", &code).lpy("rules").fails(1, "the term is nested too deeply");
    Input::new("rules", &"{".repeat(100_000)).lpy("rules").fails(1, "nested too deeply");
}

#[test]
fn a_program_can_catch_the_refusal() {
    let input =
        Input::python("try: eval('-' * 100000 + '1')\nexcept RecursionError: print('deep')");
    input.lpy(MACHINE).prints("deep\n");
}

#[test]
#[ignore = "slow"]
fn python_within_the_limit_runs() {
    for chain in chains(3900).into_iter().chain(["lambda: ".repeat(1000) + "a"]) {
        let input = Input::python(&format!("a = 1\nx = {chain}\nprint('ran')"));
        for engine in ENGINES {
            input.lpy(engine).prints("ran\n");
        }
        for command in ["desugar", "desugar --format json", "scopes", "trace --limit 5"] {
            assert_eq!(input.lpy(command).status, Some(0), "{command}: {chain:.40}");
        }
    }
}

fn nested(opening: &str, depth: usize) -> Input {
    Input::new("lpi", &format!("{}1{}", opening.repeat(depth), ")".repeat(depth)))
}

const FORMS: [&str; 4] = ["#(", "(lambda () ", "(let (x 1) ", "(%add 1 "];

#[test]
fn notation_past_the_limit_is_refused() {
    for opening in FORMS {
        for command in [MACHINE, REFERENCE, "desugar", "trace"] {
            nested(opening, 200_000).lpy(command).fails(1, "brackets nest more than 100000 deep");
        }
    }
}

#[test]
#[ignore = "slow"]
fn notation_within_the_limit_runs() {
    for opening in FORMS {
        for engine in ENGINES {
            nested(opening, 50_000).lpy(engine).prints("");
        }
    }
}
