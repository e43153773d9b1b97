//! A program can neither catch a limit nor outlast it, and what it has printed is kept.

use crate::{ENGINES, Input, MACHINE};

pub const FUEL: (&str, &str) = ("--fuel 3000000", "the step limit was reached");
const TIME: (&str, &str) = ("--timeout 2", "the time limit was reached");
pub const MEMORY: (&str, &str) = ("--max-memory 30M", "the memory limit was reached");

const BACKTRACKING: &str = "import re; re.match('(a+)+b', 'a' * 60)";

#[track_caller]
fn stops(engine: &str, (option, complaint): (&str, &str), statement: &str) {
    let text = format!("print('kept')\ntry:\n  {statement}\nfinally:\n  print('caught')");
    let outcome = Input::python(&text).lpy(&format!("{engine} {option}"));
    outcome.fails(124, complaint);
    assert_eq!(outcome.output, "kept\n", "{statement}");
}

#[test]
fn each_limit_ends_a_loop() {
    for engine in ENGINES {
        stops(engine, FUEL, "while True: pass");
        stops(engine, TIME, "while True: pass");
        stops(engine, MEMORY, "while True: globals()[object()] = 'a' * 10000");
    }
}

#[test]
fn fuel_ends_a_long_primitive() {
    let statements = [
        "7 ** 10**8",
        "n = (1 << 10**8) - 1; n * n",
        "n = (1 << 10**8) - 1; n // (n >> 5 * 10**7)",
        "n = (1 << 10**6) - 1; pow(3, n, n)",
        "import math; math.factorial(10**7)",
        "import math; math.isqrt(3 << 10**8)",
        "import sys; sys.set_int_max_str_digits(0); str(1 << 10**8)",
        "import sys; sys.set_int_max_str_digits(0); int('7' * 10**7)",
        "sum(range(10**12))",
        "1.5 in range(10**12)",
        BACKTRACKING,
    ];
    for statement in statements {
        stops(MACHINE, FUEL, statement);
    }
}

#[test]
#[ignore = "slow"]
fn time_ends_a_long_primitive() {
    for statement in ["7 ** 10**9", BACKTRACKING] {
        stops(MACHINE, TIME, statement);
    }
}

#[test]
fn the_limits_count_the_desugaring_of_the_script() {
    // Nothing of it would run: there is a mistake at its end.
    let input = Input::python(&format!("{}1 = 2", "a = a + 1\n".repeat(2_000_000)));
    input.lpy("run --timeout 0.1").fails(124, TIME.1);
    input.lpy(&format!("run {}", MEMORY.0)).fails(124, MEMORY.1);
}

#[test]
fn memory_ends_a_large_primitive() {
    for statement in ["'a' * 10**9", "set(range(10**8))", "repr(['a' * 10**6] * 10**4)"] {
        stops(MACHINE, MEMORY, statement);
    }
}

#[test]
#[ignore = "slow"]
fn memory_outside_the_store_counts() {
    let recursion = "import sys; sys.setrecursionlimit(10**9); f = lambda: f(); f()";
    for statement in [recursion, "eval('1,' * 10**7)"] {
        stops(MACHINE, MEMORY, statement);
    }
}

#[test]
fn garbage_does_not_count() {
    let input = Input::python("for i in range(300): x = [i] * 100000\nprint('done')");
    input.lpy(&format!("run {}", MEMORY.0)).prints("done\n");
}
