//! Long, flat programs run. Work that grew with the square of their length would pass the caps.

use crate::{ENGINES, Input, MACHINE};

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
#[ignore = "slow"]
fn many_statements() {
    runs(&format!("a = 0\n{}print(a)", "a = a + 1\n".repeat(100_000)), "100000\n");
}

#[test]
fn a_long_list() {
    runs(&format!("a = 1\nprint(len([{}]))", "a, 2, ".repeat(100_000)), "200000\n");
}

#[test]
#[ignore = "slow"]
fn many_branches() {
    let branches = lines(1000, |number| format!("elif a == {number}: print({number})\n"));
    runs(&format!("a = 999\nif a < 0: pass\n{branches}"), "999\n");
}

#[test]
#[ignore = "slow"]
fn many_locals() {
    for count in [5000, 50_000] {
        let body = lines(count, |number| format!("  v{number} = {number}\n"));
        let text = format!("def f():\n{body}  print(len(locals()), v4999)\nf()");
        runs(&text, &format!("{count} 4999\n"));
    }
}

#[test]
#[ignore = "slow"]
fn more_locals_than_the_machine_has_registers() {
    let body = lines(70_000, |number| format!("  v{number} = {number}\n"));
    let uses = "
  def bump():
    nonlocal v69999
    v69999 += v1
  bump()
  del v69998
  yield len(locals()), locals()['v69999']
  try: v69998
  except UnboundLocalError: yield v69997";
    runs(&format!("def f():\n{body}{uses}\nprint(*f())"), "(70000, 70000) 69997\n");
}

#[test]
#[ignore = "slow"]
fn many_decorators() {
    let (head, decorators) = ("def d(f): return f + 1\n", "@d\n".repeat(100_000));
    runs(&format!("{head}{decorators}@lambda f: f()\ndef f(): return 0\nprint(f)"), "100000\n");
}

#[test]
fn too_many_parameters_for_the_machine_are_an_exception() {
    let parameters = lines(70_000, |number| format!("p{number}, "));
    let call = "try: f(*range(70_000))\nexcept OverflowError as error: print(error)";
    let outcome = Input::python(&format!("def f({parameters}): pass\n{call}")).lpy(MACHINE);
    outcome.succeeds();
    assert!(outcome.output.contains("so many parameters"), "{}", outcome.story);
}

#[test]
#[ignore = "slow"]
fn a_long_program_can_be_listed() {
    let input = Input::python(&lines(100_000, |number| format!("v{number} = 1\n")));
    for command in ["desugar", "desugar --format json", "scopes"] {
        assert!(input.lpy(command).output.contains("v99999"), "{command}");
    }
}

#[test]
fn a_chain_of_seqs_is_not_nesting() {
    let text = format!("(let (x 1) {}'last{})", "(seq x ".repeat(200_000), ")".repeat(200_000));
    let input = Input::new("lpi", &text);
    for engine in ENGINES {
        input.lpy(&format!("{engine} --bare")).prints("(sym \"last\")\n");
    }
    for command in ["desugar", "desugar --format explicit", "desugar --format json"] {
        assert!(input.lpy(command).output.contains("last"), "{command}");
    }
    assert_eq!(input.lpy("trace --bare --limit 3").output.lines().count(), 3);
}

#[test]
#[ignore = "slow"]
fn long_conditions() {
    runs(
        &format!("a = 1\nprint({}a, {}a)", "a and ".repeat(5000), "a <= ".repeat(5000)),
        "1 True\n",
    );
    runs(&format!("a = 0\nprint({}7)", "a or ".repeat(70_000)), "7\n");
}
