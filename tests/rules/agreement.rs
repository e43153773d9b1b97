//! Random terms mean the same by different routes. The seed is fixed.

use proptest::prelude::*;

use crate::{example, lpy, rules, samples};

/// The result of each program in an example's language, or None where it is stuck.
fn results(language: &str, programs: &[String]) -> Vec<Option<String>> {
    let definition = example(language);
    let (definition, _) = definition.split_once("\ncode ").unwrap();
    let mut results = Vec::new();
    while results.len() < programs.len() {
        let code: String =
            programs[results.len()..].iter().map(|p| format!("code `{p}`\n")).collect();
        let outcome = rules(&format!("{definition}{code}"), &[]);
        results.extend(outcome.stdout.lines().map(|line| Some(line.to_string())));
        if results.len() < programs.len() {
            outcome.fails(1, &["stuck", "needs divide("]);
            results.push(None);
        }
    }
    results
}

fn ifarith() -> impl Strategy<Value = String> {
    (-3..6).prop_map(|n: i32| n.to_string()).prop_recursive(4, 24, 3, |term| {
        (0..6, [term.clone(), term.clone(), term]).prop_map(|(form, [a, b, c])| match form {
            0 => format!("(div {a} {b})"),
            1 => format!("(not {a})"),
            2 | 3 => format!("(if {a} {b} {c})"),
            _ => format!("(plus {a} {b})"),
        })
    })
}

#[test]
fn big_and_small_steps_agree_on_ifarith() {
    let programs = samples(ifarith(), 60);
    let (big, small) = (results("ifarith-big", &programs), results("ifarith-small", &programs));
    for ((program, big), small) in programs.iter().zip(&big).zip(&small) {
        assert_eq!(big, small, "{program}");
    }
    assert!(big.contains(&None) && big.iter().flatten().any(|result| result.contains('/')));
}

/// A term of Mini-Python, and its spelling in Python.
type Spellings = (String, String);

fn bind(name: &str, value: &Spellings, body: &Spellings) -> Spellings {
    let python = format!("(lambda {name}: {})({})", body.1, value.1);
    (format!("(let {name} = {} in {})", value.0, body.0), python)
}

fn lambda(name: &str, body: &Spellings) -> Spellings {
    (format!("(λ{name}. {})", body.0), format!("(lambda {name}: {})", body.1))
}

fn call(function: &Spellings, argument: &Spellings) -> Spellings {
    (format!("{}({})", function.0, argument.0), format!("{}({})", function.1, argument.1))
}

fn atom(text: &str) -> Spellings {
    (text.into(), text.into())
}

/// Closed terms that give numbers: x and y are always numbers, and f is always a function.
/// So few names are shadowed often, which tells lexical scope from dynamic.
fn mini_python() -> impl Strategy<Value = Spellings> {
    let name = || prop::sample::select(&["x", "y"][..]);
    let leaf = prop_oneof![(0..100).prop_map(|n: i32| atom(&n.to_string())), name().prop_map(atom)];
    let number = leaf.prop_recursive(4, 40, 2, move |term| {
        let parts = [term.clone(), term.clone(), term];
        (0..7, name(), name(), parts).prop_map(|(form, x, y, [a, b, c])| match form {
            0 => bind(x, &a, &b),
            1 => bind("f", &lambda(x, &a), &b),
            2 => call(&atom("f"), &a),
            3 => call(&call(&lambda(x, &lambda(y, &a)), &b), &c),
            4 => call(&lambda("f", &a), &lambda(x, &b)),
            _ => (format!("({} + {})", a.0, b.0), format!("({} + {})", a.1, b.1)),
        })
    });
    number.prop_map(|body| {
        let body = bind("f", &lambda("y", &atom("x + y")), &body);
        bind("x", &atom("1000"), &bind("y", &atom("20000"), &body))
    })
}

#[test]
fn mini_python_agrees_with_python() {
    let (programs, python): (Vec<_>, Vec<_>) = samples(mini_python(), 100).into_iter().unzip();
    let script: String = python.iter().map(|term| format!("print({term})\n")).collect();
    let expected = lpy("run", "a.py", &script, &[]).output();
    assert_eq!(expected.lines().count(), programs.len());
    let results = results("mini-python", &programs);
    for ((program, result), expected) in programs.iter().zip(results).zip(expected.lines()) {
        assert_eq!(result.as_deref(), Some(expected), "{program}");
    }
}
