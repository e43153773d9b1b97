use crate::{Folder, lpy, outcome};

const ARGUMENTS: &str = "import sys; print(sys.argv)";

#[test]
fn a_program_comes_from_a_file_a_command_or_standard_input() {
    let folder = Folder::with(&[("a.py", ARGUMENTS)]);
    assert_eq!(folder.lpy(&["run", "a.py", "-c", "--fuel"]).output(), "['a.py', '-c', '--fuel']\n");
    assert_eq!(folder.lpy(&["run", "-c", ARGUMENTS, "-x", "y"]).output(), "['-c', '-x', 'y']\n");
    assert_eq!(
        outcome(folder.command(&["run", "-", "x"]).write_stdin(ARGUMENTS)).output(),
        "['-', 'x']\n"
    );
}

#[test]
fn a_term_is_linked_and_run_as_the_main_module() {
    let folder = Folder::with(&[("a.lpi", "(print __name__ (%add 1 2)) (%getitem [] 0)")]);
    let outcome = folder.lpy(&["run", "a.lpi"]);
    assert_eq!(outcome.stdout, "__main__ 3\n");
    outcome.fails(1, "IndexError: list index out of range");
}

#[test]
fn a_bare_term_prints_what_it_becomes() {
    assert_eq!(
        lpy(&["run", "--bare", "-c", "(+ 1 2)"]).output(),
        "(obj-val %int (meta-num 3) ())\n"
    );
    let raised = lpy(&["run", "--bare", "-c", "(raise 'a)"]);
    assert_eq!((raised.status, raised.stdout.as_str()), (1, "(err (sym \"a\"))\n"));
}

#[test]
fn the_exit_status_says_how_the_run_ended() {
    lpy(&["run", "-c", "raise SystemExit(7)"]).fails(7, "");
    lpy(&["run", "-c", "1 / 0"]).fails(1, "ZeroDivisionError: division by zero");
    lpy(&["run", "-c", "1 +"]).fails(1, "SyntaxError: invalid syntax");
    lpy(&["run", "--bare", "-c", "\n (f"]).fails(1, "<string>:2:2: this bracket is never closed");
    lpy(&["run", "absent.py"]).fails(2, "cannot read absent.py");
    lpy(&["run"]).fails(2, "Usage");
    lpy(&["run", "--max-memory", "lots", "-c", "1"]).fails(2, "expected a size");
}

#[test]
fn running_out_of_fuel_cannot_be_caught_and_keeps_the_output() {
    let endless = "print('before')\ntry:\n    while True: pass\nfinally:\n    print('after')";
    let outcome = lpy(&["run", "--fuel", "2000000", "-c", endless]);
    outcome.fails(124, "out of fuel");
    assert_eq!(outcome.stdout, "before\n");
}

#[test]
fn fuel_counts_the_rules_of_the_reference_engine() {
    let with =
        |fuel| lpy(&["run", "--engine", "reference", "--bare", "--fuel", fuel, "-c", "1 2 3"]);
    assert_eq!((with("1").status, with("2").status), (124, 0));
}
