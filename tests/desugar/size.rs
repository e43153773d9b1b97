//! Long programs desugar on a small stack, into terms that grow no faster than they do.

use lpy::desugar::{self, Source};
use lpy::syntax::{Term, descend};

fn size(term: &Term) -> usize {
    descend(|| {
        let mut total = 1 + term.kind().fun().map_or(0, |fun| size(fun.function.body()));
        term.kind().each_child(|child| total += size(child));
        total
    })
}

/// Desugars `before`, then `count` parts, then `after`.
fn check(before: &str, count: usize, part: impl Fn(usize) -> String, after: &str) {
    let text = format!("{before}{}{after}\n", (0..count).map(part).collect::<String>());
    let size = size(&desugar::script(&Source::from_text(&text, "long.py")).unwrap());
    assert!((count..count * 40).contains(&size), "{size} terms for {count} parts");
}

#[test]
fn many_statements() {
    check("", 100_000, |n| format!("x = x + {n}\n"), "");
}

#[test]
fn many_items() {
    check("x = [", 200_000, |n| format!("{n}, "), "]");
    check("x = [", 50_000, |n| format!("f({n}), "), "]");
    check("x = {", 50_000, |n| format!("{n}: f({n}), "), "}");
    check("f(", 5_000, |n| format!("k{n}=x, "), ")");
}

#[test]
fn many_locals() {
    check("def f():\n", 5_000, |n| format!("  v{n} = lambda: v{n}\n"), "");
}

#[test]
fn many_branches() {
    check("if x: pass\n", 1_000, |n| format!("elif x == {n}: y = {n}\n"), "");
    check("match x:\n", 5_000, |n| format!("  case [{n}, y]: pass\n"), "");
    check("x = ", 20_000, |n| format!("(a and f({n})) or "), "b");
    check("x = ", 20_000, |n| format!("f({n}) < "), "b");
}
