//! Pipes and terminals. Signals and full disks are in tests/host.rs.

use crate::{Input, pythons};

#[test]
fn a_closed_pipe_ends_a_listing_quietly() {
    let input = Input::python(&(0..10_000).map(|n| format!("v{n} = 1\n")).collect::<String>());
    for command in ["desugar", "scopes", "trace"] {
        let outcome = input.shell(&format!(r#""$0" {command} "$1" | head -n 1"#));
        outcome.succeeds();
        assert_eq!(outcome.output.lines().count(), 1, "{command}");
    }
}

#[test]
fn a_closed_pipe_is_an_error_to_a_program() {
    let outcome = Input::python("while True: print(1)").shell(r#""$0" run "$1" | head -n 1"#);
    outcome.fails(0, "BrokenPipeError");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_fails_a_listing() {
    for command in ["desugar", "scopes", "trace"] {
        let outcome = Input::python("a = 1").shell(&format!(r#""$0" {command} "$1" >/dev/full"#));
        outcome.fails(2, "No space left");
    }
}

#[test]
fn output_and_errors_stay_in_order_on_a_terminal() {
    let input =
        Input::python("import sys\nprint(1)\nprint(2, file=sys.stderr)\nprint(3)\nexit('4')");
    let Some(python) = pythons::any_cpython("the order of output on a terminal") else { return };
    let terminal = "-c 'import pty, sys; pty.spawn(sys.argv[1:])'";
    let outcome =
        input.shell(&format!(r#"'{}' {terminal} "$0" run "$1""#, python.executable.display()));
    outcome.prints("1\r\n2\r\n3\r\n4\r\n");
}
