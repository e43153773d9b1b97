//! lpy gives CPython's tree, positions included, its warnings, or its error.
//!
//! The .txt files hold a program to a line, with ⏎ for a newline and ␌ for a form feed.

use std::process::Command;

use lpy::desugar::{Mode, Source, parse, tree};

use crate::verdict;

fn programs(list: &str) -> Vec<String> {
    list.lines().map(|line| line.replace('⏎', "\n").replace('␌', "\x0c")).collect()
}

/// Checks every program, and gives how many CPython refuses.
fn agree(mode: Mode, programs: &[String]) -> usize {
    let texts: Vec<&str> = programs.iter().map(String::as_str).collect();
    let expected = verdict::of_cpython(mode, &texts);
    let differences: Vec<String> = std::iter::zip(texts, &expected)
        .map(|(text, expected)| (text, expected, verdict::of_lpy(mode, text)))
        .filter(|(_, expected, found)| *expected != found)
        .map(|(text, expected, found)| {
            let (expected, found) = (expected.to_string(), found.to_string());
            format!("{text:.200}\n  CPython: {expected:.600}\n  lpy:     {found:.600}")
        })
        .collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    expected.iter().filter(|verdict| verdict.get("error").is_some()).count()
}

#[test]
fn valid_programs_have_cpythons_trees() {
    assert_eq!(agree(Mode::Exec, &programs(include_str!("accepted.txt"))), 0);
}

#[test]
fn likely_mistakes_have_cpythons_warnings() {
    assert_eq!(agree(Mode::Exec, &programs(include_str!("warned.txt"))), 0);
}

#[test]
fn mistakes_have_cpythons_errors() {
    let programs = programs(include_str!("refused.txt"));
    assert_eq!(agree(Mode::Exec, &programs), programs.len());
}

#[test]
fn eval_takes_one_expression() {
    let programs = programs("a, b⏎⏎\n(*a, b)\na * b\n*a, b\na, *b\nx = 1\n 1\n(yield)\na⏎b");
    assert_eq!(agree(Mode::Eval, &programs), 6);
}

#[test]
fn single_takes_one_statement() {
    let programs = programs("a; b\nif a:⏎  b⏎  c⏎\na⏎# done⏎\na⏎b\nif a:⏎  b⏎c⏎");
    assert_eq!(agree(Mode::Single, &programs), 2);
}

#[test]
fn blocks_nest_twenty_deep() {
    let loops = |count| (0..count).map(|at| " ".repeat(at) + "while x:\n").collect::<String>();
    let programs = [20, 21].map(|count| loops(count) + &" ".repeat(count) + "pass");
    assert_eq!(agree(Mode::Exec, &programs), 1);
}

#[test]
fn library_modules_have_cpythons_trees() {
    let script = "import dataclasses, traceback, fractions, asyncio.tasks as t\n\
                  for m in dataclasses, traceback, fractions, t: print(m.__file__)";
    let paths = Command::new("python3").args(["-c", script]).output().unwrap().stdout;
    let paths = String::from_utf8(paths).unwrap();
    let texts: Vec<_> = paths.lines().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    assert_eq!((texts.len(), agree(Mode::Exec, &texts)), (4, 0));
}

#[test]
fn trees_survive_the_trip_through_plain_data() {
    for text in programs(include_str!("accepted.txt")) {
        let source = Source::from_text(&text, "<test>");
        let plain = tree::export(&parse(&source, Mode::Exec).unwrap(), &source);
        let (tree, blank) = tree::import(&plain, "<test>").unwrap();
        assert_eq!(tree::export(&tree, &blank), plain, "{text}");
    }
}

#[test]
fn a_report_quotes_the_line_under_carets() {
    let source = Source::from_text("if x:\n    print('é', a b)\n", "script.py");
    let expected = [
        "  File \"script.py\", line 2",
        "    print('é', a b)",
        "               ^^^",
        "SyntaxError: invalid syntax. Perhaps you forgot a comma?",
    ];
    assert_eq!(parse(&source, Mode::Exec).unwrap_err().to_string(), expected.join("\n"));
}

#[test]
fn a_mistake_in_a_field_is_shown_where_it_stands() {
    let error = parse(&Source::from_text("x = f'''\n {a b}'''", "f.py"), Mode::Exec).unwrap_err();
    assert_eq!(error.message, "f-string: invalid syntax. Perhaps you forgot a comma?");
    assert_eq!((error.line, error.offset, error.end_offset), (2, 3, 6));
}
