//! Saved terms run as they did.

use std::fs;

use lpy::{Ending, Runner, Term, Version};
use tempfile::TempDir;

use crate::{frozen, lpy, printed, pythons, text};

#[track_caller]
fn runs_the_language(command: &str) {
    let output = lpy(command).output().unwrap();
    let errors = text(&output.stderr);
    assert_eq!(text(&output.stdout), frozen("language.out"), "{command}: {errors}");
    assert!(errors.ends_with("RuntimeError: the end\n"), "{command}: {errors}");
    assert!(errors.contains("language.py\", line 124, in <module>"), "{command}: {errors}");
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn in_either_notation_on_either_engine() {
    for term in ["language.short.lpi", "language.explicit.lpi"] {
        for options in ["--engine machine", "--engine reference", "--no-shortcuts"] {
            runs_the_language(&format!("run {options} {term}"));
        }
    }
}

#[test]
fn through_the_library() {
    let term = Term::parse(&frozen("language.short.lpi"), "language.short.lpi").unwrap();
    assert_eq!(term.python_version(), Version::V3_11);
    assert_eq!(text(&Runner::new().run(&term).unwrap().stdout), frozen("language.out"));
}

#[test]
fn an_old_prelude_runs_what_is_desugared_today() {
    for engine in ["machine", "reference"] {
        runs_the_language(&format!("run --engine {engine} launcher.linked.lpi language.py"));
    }
}

#[test]
fn an_old_prelude_loads_the_builtin_modules_of_today() {
    for options in ["--engine machine", "--engine reference", "--no-shortcuts"] {
        let mut command = lpy(&format!("run {options} launcher.linked.lpi builtin_modules.py"));
        command.env("LPY_PYTHON_VERSION", "3.13");
        assert_eq!(printed(command), frozen("builtin_modules.out"));
    }
}

#[test]
fn an_old_prelude_imports_the_library() {
    if pythons::has_library(Version::V3_11, "importing from an old linked term") {
        assert_eq!(printed(lpy("run launcher.linked.lpi library.py")), frozen("library.out"));
    }
}

#[test]
fn an_old_prelude_runs_bare() {
    let output = printed(lpy("run --bare launcher.linked.lpi builtin_modules.py"));
    assert_eq!(output, frozen("builtin_modules.out") + "(obj-val %int (meta-num 0) ())\n");
}

#[test]
fn an_old_prelude_keeps_the_edits_that_were_made_to_it() {
    let (folder, saved) = (TempDir::new().unwrap(), frozen("launcher.linked.lpi"));
    let (term, script) = (folder.path().join("edited.lpi"), folder.path().join("sum.py"));
    fs::write(&term, saved.replacen("(%binary a b \"__matmul__\" \"__rmatmul__\" \"@\")", "42", 1))
        .unwrap();
    fs::write(&script, "import math; print(math.pi @ 2)").unwrap();
    let mut command = lpy("run");
    command.args([term, script]);
    assert_eq!(printed(command), "42\n");
}

#[test]
fn each_primitive_is_still_declared() {
    for line in frozen("primitives.txt").lines() {
        let (name, arity) = line.split_once(' ').unwrap();
        let primitive = lpy::delta::primitive(name).unwrap_or_else(|| panic!("#{name} is gone"));
        assert!(primitive.arity.is_none() || primitive.arity == arity.parse().ok(), "#{name}");
    }
}

/// These are the names that the desugarer wrote, and those that the manual offered.
#[test]
fn each_name_is_still_linked() {
    let names = frozen("names.txt");
    let term = Term::parse(&format!("(seq {names} None)"), "names.lpi").unwrap();
    let outcome = Runner::new().run(&term).unwrap();
    assert_eq!((outcome.ending, &*text(&outcome.stderr)), (Ending::Exit(0), ""));
}
