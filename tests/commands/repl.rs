//! `lpy repl`, on piped input.

use crate::{Folder, Outcome, outcome};

fn repl(input: &str) -> Outcome {
    outcome(Folder::with(&[]).command(&["repl"]).write_stdin(input))
}

#[test]
fn keeps_its_state_and_shows_values() {
    let input = "x = 20\n\n# nothing\ndef f(y):\n    return x + y\n\nf(\n1)\n_ * 2\n'a'\nNone\n";
    assert_eq!(repl(input).output(), "21\n42\n'a'\n");
}

#[test]
fn runs_a_block_that_the_input_ends_in() {
    assert_eq!(repl("for i in range(2):\n    print(i)").output(), "0\n1\n");
}

#[test]
fn survives_errors() {
    let ran = repl("x = 1\n1 / 0\n1 +\n:what\n:trace\n:scopes 1 +\nraise KeyboardInterrupt\nx\n");
    for complaint in ["ZeroDivisionError", "SyntaxError", ":what", "needs", "KeyboardInterrupt"] {
        ran.fails(0, complaint);
    }
    assert_eq!(ran.stdout, "1\n");
}

#[test]
fn shares_its_input_with_the_program() {
    assert_eq!(repl("name = input()\nworld\nname\n").output(), "'world'\n");
}

#[test]
fn ends_as_a_script_does() {
    let ran = repl("import atexit\nf = atexit.register(print, 'bye')\nraise SystemExit(3)\n1\n");
    assert_eq!((ran.status, ran.stdout.as_str()), (3, "bye\n"));
    assert_eq!(repl(":quit\n1\n").output(), "");
}

#[test]
fn desugars_and_resolves_a_snippet() {
    let output = repl(":desugar a + b\n:scopes def f(x):\n  return lambda: x\n\n").output();
    assert!(output.contains("(%add a b)") && output.contains("x  cell"), "{output}");
}

#[test]
fn a_trace_that_changes_no_global_reports_none() {
    let output = repl("a, b = 0, 5\n:trace a or b\n").output();
    assert!(output.contains("b → 5") && !output.contains('ε'), "{output}");
}

#[test]
fn traces_on_a_copy_of_the_entries_that_matter() {
    let slow = "n = sum(i for i in range(500_000))";
    let input = format!("xs = [1]\nys = xs\n{slow}\nys.append(2)\n:trace xs.append(3)\nxs\n");
    let output = repl(&input).output();
    assert!(output.contains("xs → [1, 2]") && output.ends_with("\n[1, 2]\n"), "{output}");
}
