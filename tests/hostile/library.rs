//! In the library no watchdog can end the process, so each long primitive must stop by itself.

use std::time::Duration;

use lpy::{Ending, Engine, Limit, Runner, Term};

use crate::{Input, pythons};

/// Set in the copy of this test binary that runs under the caps.
const IS_CAPPED: &str = "LPY_TEST_IS_CAPPED";

/// Runs the body of the calling test in a process of its own, which the caps apply to.
pub fn capped(body: impl FnOnce()) {
    if std::env::var_os(IS_CAPPED).is_some() {
        return body();
    }
    let (binary, thread) = (std::env::current_exe().unwrap(), std::thread::current());
    let (binary, test) = (binary.display(), thread.name().unwrap());
    let line =
        format!("{IS_CAPPED}=1 exec '{binary}' --exact {test} --include-ignored --nocapture");
    let outcome = Input::python("").shell(&line);
    outcome.succeeds();
    assert!(outcome.output.contains("1 passed"), "{}", outcome.output);
}

/// A program in a version of Python whose library it can import.
fn with_library(python: &str) -> Term {
    Term::desugar_as(python, "test.py", pythons::versions_with_a_library()[0]).unwrap()
}

/// Runs each statement after `setup`, in a program of its own.
pub fn stop(runner: &Runner, limit: Limit, setup: &str, statements: &[&str]) {
    for statement in statements {
        let python = format!("{setup}\ntry:\n  {statement}\nfinally:\n  print('caught')");
        let outcome = runner.run(&with_library(&python)).unwrap();
        assert_eq!((outcome.ending, outcome.stdout), (Ending::Limit(limit), vec![]), "{statement}");
    }
}

pub fn timed() -> Runner {
    Runner::new().timeout(Duration::from_millis(500))
}

#[test]
#[ignore = "slow"]
fn time_ends_arithmetic() {
    let setup = "import math, sys; sys.set_int_max_str_digits(0); n = (1 << 2 * 10**8) // 1000003";
    let statements = [
        "7 ** 10**9",
        "n * n",
        "n // ((1 << 10**8) // 1000033)",
        "pow(3, n, 7**30)",
        "pow(n + 1, -1, (1 << 2 * 10**8) // 1000033 + 7**100000)",
        "math.gcd(n, n + 7**100000)",
        "math.isqrt(n)",
        "math.factorial(5 * 10**7)",
        "str(n)",
        "int('7' * 3 * 10**7)",
    ];
    capped(|| stop(&timed(), Limit::Time, setup, &statements));
}

#[test]
fn time_ends_a_walk_of_shared_data() {
    let setup = "\
def shared(depth): return (shared(depth - 1),) * 1000 if depth else 1
s = 'a' * 10**7; t = (s + 'b')[:-1]";
    let statements = [
        "hash(shared(8))",
        "shared(8) == shared(8)",
        "sorted([shared(4), shared(4)])",
        "sorted([s, t] * 10**5)",
        "([s] * 10**6).count(t)",
        "s.strip('b' * 10**6 + 'a')",
        "while s == t: pass",
    ];
    capped(|| stop(&timed(), Limit::Time, setup, &statements));
}

#[test]
fn time_ends_matching_and_compiling() {
    let statements = [
        "import re; re.match('(a+)+b', 'a' * 60)",
        "import re; re.findall('(?=(.*))', 'a' * 10**6)",
        "import re; re.search('.*?b', 'a' * 10**6)",
        "eval('1,' * 5 * 10**6)",
    ];
    capped(|| stop(&timed(), Limit::Time, "", &statements));
}

#[test]
fn time_ends_a_primitive_on_the_reference_engine() {
    let program = Term::desugar("print('kept'); 7 ** 10**9", "test.py").unwrap();
    capped(|| {
        let outcome = Runner::new()
            .timeout(Duration::from_secs(2))
            .engine(Engine::Reference)
            .run(&program)
            .unwrap();
        assert_eq!(
            (outcome.ending, &*outcome.stdout),
            (Ending::Limit(Limit::Time), &b"kept\n"[..])
        );
    });
}

#[test]
fn a_session_that_has_waited_has_its_time_again() {
    let mut session = Runner::new().timeout(Duration::from_secs(2)).session().unwrap();
    std::thread::sleep(Duration::from_millis(2200));
    assert_eq!(session.evaluate("sorted([(2, 'b'), (1, 'a')])[0]").unwrap(), "(1, 'a')");
}

#[test]
fn memory_ends_a_large_primitive() {
    let recursion = "import sys; sys.setrecursionlimit(10**9); f = lambda: f(); f()";
    let statements = [
        recursion,
        "7 ** 10**9",
        "eval('1,' * 10**7)",
        "list('€' * 3 * 10**6)",
        "import re; re.findall('(?=(.{10000}))', 'a' * 30000)",
        "import json; json.loads('[' + '[],' * 5 * 10**6 + '1]')",
        "import csv, io; csv.writer(io.StringIO()).writerow(['a' * 10**6] * 10**4)",
        "while True: print('a' * 10**5, file=__import__('sys').stderr)",
    ];
    let runner = Runner::new().max_memory(30 << 20);
    capped(|| {
        stop(&runner, Limit::Memory, "", &statements);
        stop(&runner.engine(Engine::Reference), Limit::Memory, "", &[recursion]);
    });
}

/// Under a time limit, long arithmetic and sorting take paths of their own.
#[test]
fn a_time_limit_changes_no_result() {
    let python = "\
import math, random, sys
sys.set_int_max_str_digits(0)
a, b = 3 ** 1_500_000, -7 ** 400_000
m = 2 ** 4423 - 1
results = a * b, *divmod(a, b), math.isqrt(-b), pow(5, a >> 2_365_000, m), int(str(b)) - b
print([result % 1_000_000_007 for result in results])
random.seed(1)
pairs = [(random.choice('abcdef'), number) for number in range(300)]
for reverse in False, True:
    print(sorted(pairs, key=lambda pair: pair[0], reverse=reverse), sorted(pairs, reverse=reverse))";
    let program = with_library(python);
    let free = Runner::new().run(&program).unwrap();
    assert_eq!(free.ending, Ending::Exit(0));
    assert_eq!(Runner::new().timeout(Duration::from_secs(600)).run(&program).unwrap(), free);
}
