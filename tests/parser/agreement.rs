//! In each version, lpy gives CPython's tree, positions included, its warnings, or its error.
//!
//! The .txt files hold a program to a line, with ⏎ for a newline and ␌ for a form feed. What CPython
//! made of each is in recorded.jsonl.

use std::env;

use lpy::Version;
use lpy::desugar::{Mode, Source, parse, tree};
use serde_json::Value;

use crate::recording::{Program, Recording};
use crate::{pythons, verdict};

const ACCEPTED: &str = include_str!("accepted.txt");
const WARNED: &str = include_str!("warned.txt");
const REFUSED: &str = include_str!("refused.txt");
const VERSIONED: &str = include_str!("versioned.txt");
const EXPRESSIONS: &str = "a, b⏎⏎\n(*a, b)\na * b\n*a, b\na, *b\nx = 1\n 1\n(yield)\na⏎b";
const TYPED: &str = "a; b\nif a:⏎  b⏎  c⏎\na⏎# done⏎\na⏎b\nif a:⏎  b⏎c⏎";

fn programs(mode: Mode, list: &str) -> Vec<Program> {
    list.lines().map(|line| (mode, line.replace('⏎', "\n").replace('␌', "\x0c"))).collect()
}

fn nested_loops() -> Vec<Program> {
    let loops = |count| (0..count).map(|at| " ".repeat(at) + "while x:\n").collect::<String>();
    [20, 21, 22].map(|count| (Mode::Exec, loops(count) + &" ".repeat(count) + "pass")).into()
}

fn all_programs() -> Vec<Program> {
    let modules = [ACCEPTED, WARNED, REFUSED, VERSIONED].map(|list| programs(Mode::Exec, list));
    let others = [programs(Mode::Eval, EXPRESSIONS), programs(Mode::Single, TYPED), nested_loops()];
    [modules.concat(), others.concat()].concat()
}

fn difference(version: Version, text: &str, expected: &Value, found: &Value) -> Option<String> {
    let (expected, found) = (expected.to_string(), found.to_string());
    (expected != found).then(|| {
        format!("{version}: {text:.200}\n  expected {expected:.900}\n  found    {found:.900}")
    })
}

/// Checks every program in every version, and gives how many each version refuses.
fn agree(programs: &[Program]) -> Vec<usize> {
    let (recording, mut differences, mut counts) = (Recording::read(), Vec::new(), Vec::new());
    for &version in Version::ALL {
        let mut refused = 0;
        for program in programs {
            let found = verdict::abridged(verdict::of_lpy(version, program));
            refused += usize::from(found.get("error").is_some());
            let expected = recording.verdict(version, program).unwrap_or(&Value::Null);
            differences.extend(difference(version, &program.1, expected, &found));
        }
        counts.push(refused);
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    counts
}

#[test]
fn valid_programs_have_cpythons_trees() {
    assert_eq!(agree(&programs(Mode::Exec, ACCEPTED)), [0; 4]);
}

#[test]
fn likely_mistakes_have_cpythons_warnings() {
    assert_eq!(agree(&programs(Mode::Exec, WARNED)), [0; 4]);
}

#[test]
fn mistakes_have_cpythons_errors() {
    let programs = programs(Mode::Exec, REFUSED);
    assert_eq!(agree(&programs)[0], programs.len());
}

#[test]
fn each_version_has_its_own_syntax_and_messages() {
    let refused = agree(&programs(Mode::Exec, VERSIONED));
    assert!(refused.is_sorted_by(|older, newer| older > newer), "{refused:?}");
}

#[test]
fn eval_takes_one_expression() {
    assert_eq!(agree(&programs(Mode::Eval, EXPRESSIONS)), [6; 4]);
}

#[test]
fn single_takes_one_statement() {
    assert_eq!(agree(&programs(Mode::Single, TYPED)), [2; 4]);
}

#[test]
fn blocks_nest_about_twenty_deep() {
    assert_eq!(agree(&nested_loops()), [2, 2, 1, 1]);
}

/// Messages change between patch releases, so only the releases that were recorded are asked. With
/// `LPY_RECORD` set, this records the latest installed release of each version instead.
#[test]
#[ignore = "needs CPython"]
fn each_installed_cpython_gives_the_recorded_verdicts() {
    let (programs, mut recording) = (all_programs(), Recording::read());
    let is_recording = env::var_os("LPY_RECORD").is_some();
    let mut differences = Vec::new();
    for &version in Version::ALL {
        let (what, release) = ("checking the parser's recording", recording.release(version));
        let python = match is_recording {
            true => pythons::cpython(version, what),
            false => (pythons::installed().iter().find(|python| python.release == release))
                .or_else(|| pythons::skip(what, &format!("CPython {release} is not installed"))),
        };
        let Some(python) = python else { continue };
        let verdicts = verdict::of_cpython(python, &programs).into_iter().map(verdict::abridged);
        if is_recording {
            recording.replace(python, programs.iter().cloned().zip(verdicts));
            continue;
        }
        for (program, found) in programs.iter().zip(verdicts) {
            let expected = recording.verdict(version, program).unwrap_or(&Value::Null);
            differences.extend(difference(version, &program.1, expected, &found));
        }
    }
    if is_recording {
        recording.write(&programs);
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
#[ignore = "needs CPython"]
fn library_modules_have_the_trees_of_each_installed_cpython() {
    pythons::any_cpython("comparing the trees of library modules");
    for python in pythons::installed() {
        for name in ["dataclasses", "traceback", "fractions", "typing", "asyncio/tasks"] {
            let path = python.library.join(name).with_extension("py");
            let program = [(Mode::Exec, std::fs::read_to_string(&path).unwrap())];
            let expected = verdict::of_cpython(python, &program).remove(0);
            assert!(expected.get("tree").is_some(), "{expected}");
            assert!(verdict::of_lpy(python.version, &program[0]) == expected, "{}", path.display());
        }
    }
}

#[test]
fn trees_survive_the_trip_through_plain_data() {
    for &version in Version::ALL {
        for (mode, text) in all_programs() {
            let source = Source::from_text(&text, "<test>").in_version(version);
            let Ok(parsed) = parse(&source, mode) else { continue };
            let plain = tree::export(&parsed, &source);
            let (tree, blank) = tree::import(&plain, "<test>").unwrap();
            assert_eq!(tree::export(&tree, &blank.in_version(version)), plain, "{text}");
        }
    }
}
