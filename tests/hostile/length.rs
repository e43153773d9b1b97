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
    for count in [5000, 50_000] {
        let body = lines(count, |number| format!("  v{number} = {number}\n"));
        let text = format!("def f():\n{body}  print(len(locals()), v4999)\nf()");
        runs(&text, &format!("{count} 4999\n"));
    }
}

#[test]
fn too_many_locals_for_the_machine_are_an_error() {
    let body = lines(70_000, |number| format!("  v{number} = 0\n"));
    Input::python(&format!("def f():\n{body}f()")).lpy(MACHINE).fails(1, "too-many-variables");
}

#[test]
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
fn long_conditions() {
    runs(
        &format!("a = 1\nprint({}a, {}a)", "a and ".repeat(5000), "a <= ".repeat(5000)),
        "1 True\n",
    );
}
