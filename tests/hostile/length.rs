//! Long, flat programs run. Work that grew with the square of their length would pass the caps.

use crate::{ENGINES, Input, MACHINE, REFERENCE};

fn runs(text: &str, output: &str) {
    let input = Input::python(text);
    for engine in ENGINES {
        input.lpy(engine).prints(output);
    }
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn many_statements() {
    runs(&format!("a = 0\n{}print(a)", "a = a + 1\n".repeat(100_000)), "100000\n");
}

#[test]
fn a_long_list() {
    runs(&format!("a = 1\nprint(len([{}]))", "a, 2, ".repeat(100_000)), "200000\n");
}

#[test]
fn many_branches() {
    let branches = lines(1000, |number| format!("elif a == {number}: print({number})\n"));
    runs(&format!("a = 999\nif a < 0: pass\n{branches}"), "999\n");
}

#[test]
fn many_locals() {
    // Each `let` substitutes through the rest, so the reference engine is quadratic in them.
    for (engine, count) in [(MACHINE, 5000), (REFERENCE, 500)] {
        let body = lines(count, |number| format!("  v{number} = {number}\n"));
        let input = Input::python(&format!("def f():\n{body}  print(len(locals()), v499)\nf()"));
        input.lpy(engine).prints(&format!("{count} 499\n"));
    }
}

#[test]
fn long_conditions() {
    runs(
        &format!("a = 1\nprint({}a, {}a)", "a and ".repeat(5000), "a <= ".repeat(5000)),
        "1 True\n",
    );
}
