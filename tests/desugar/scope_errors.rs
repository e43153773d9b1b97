//! Programs that misuse a name are refused with CPython's message, at CPython's place.

use lpy::desugar::{self, Source, SyntaxError, Version};
use serde_json::json;

const ORACLE: &str = "
import json, sys
for program in json.load(sys.stdin):
    try:
        compile(program, '<case>', 'exec')
        print('null')
    except SyntaxError as e:
        print(json.dumps([e.msg, e.lineno, e.offset, e.end_lineno, e.end_offset]))
";

const REFUSED: &[&str] = &[
    "nonlocal x",
    "def f():\n  nonlocal x",
    "x = 1\ndef f():\n  nonlocal x",
    "def f():\n  global x\n  def g():\n    nonlocal x",
    "class C:\n  x = 1\n  def f():\n    nonlocal x",
    "class C:\n  def f():\n    nonlocal __x",
    "def f(x):\n  global x",
    "def f(x):\n  nonlocal x",
    "def f():\n  print(x)\n  global x",
    "def f():\n  x = 1\n  global y, x",
    "def f():\n  del x\n  nonlocal x",
    "x = 1\nglobal x",
    "def f():\n  x: int\n  global x",
    "def f():\n  global x\n  x: int = 1",
    "def f(x):\n  def g():\n    nonlocal x\n    x: int",
    "def f(x):\n  def g():\n    global x\n    nonlocal x",
    "def f(a, b, a): pass",
    "def f(a, *a): pass",
    "def f(*a, **a): pass",
    "lambda a, /, *, a: 0",
    "class C:\n  def f(__a, _C__a): pass",
    "def f():\n  from os import *",
    "class C:\n  from os import *",
    "[i := 0 for i in xs]",
    "[[(j := 0) for i in xs] for j in xs]",
    "[i for i in xs if (j := 0) for j in xs]",
    "[i for i in (j := xs)]",
    "[i for i in xs for k in (j := xs)]",
    "[i for i in (lambda: (j := xs))()]",
    "[i for i in [j := k for k in xs]]",
    "class C:\n  [j := 0 for i in xs]",
    "from __future__ import annotations\nx: (y := 1)",
    "from __future__ import annotations\ndef f(x: (yield)): pass",
    "from __future__ import annotations\nasync def f():\n  x: await y",
];

const ACCEPTED: &[&str] = &[
    "global x\nx: int = 1",
    "def f():\n  import x\n  global x",
    "def f():\n  global x\n  (x): int = 1",
    "class C:\n  def f():\n    nonlocal __class__",
    "def f():\n  [j := i for i in xs]\n  def g():\n    nonlocal j",
    "class C:\n  lambda: [j := 0 for i in xs]",
    "from __future__ import annotations\nx: lambda: (yield)",
];

/// These misuse type parameters or annotation scopes, which came with Python 3.12.
const REFUSED_GENERICS: &[&str] = &[
    "def f[T, *T](): pass",
    "class C[__T, _C__T]: pass",
    "def f[T]():\n  nonlocal T",
    "class C[T]:\n  def f():\n    T\n    def g():\n      nonlocal T",
    "class C[T]([x := 1 for _ in xs]): pass",
    "def f[T: [x := 1 for _ in xs]](): pass",
    "type A = [x := 1 for _ in xs]",
    "def f[T](x: (y := 1)): pass",
    "def f():\n  type A = (yield)",
    "async def f():\n  class C[T: await x]: pass",
];

const ACCEPTED_GENERICS: &[&str] = &[
    "def f[T](T): pass",
    "def f[T]():\n  T = 1\n  def g():\n    nonlocal T",
    "def f[T](x=(y := 1)): pass",
    "type A = lambda: (yield)",
];

/// Each program that the version has the syntax for, and whether it is refused.
fn cases(version: Version) -> Vec<(&'static str, bool)> {
    let mut groups = vec![(REFUSED, true), (ACCEPTED, false)];
    if version >= Version::V3_12 {
        groups.extend([(REFUSED_GENERICS, true), (ACCEPTED_GENERICS, false)]);
    }
    groups.into_iter().flat_map(|(all, refused)| all.iter().map(move |it| (*it, refused))).collect()
}

fn error_in(program: &str, version: Version) -> Option<SyntaxError> {
    desugar::module(&Source::from_text(program, "<case>").in_version(version)).err()
}

#[test]
fn every_version_refuses_a_misused_name() {
    for &version in Version::ALL {
        for (program, is_refused) in cases(version) {
            assert_eq!(error_in(program, version).is_some(), is_refused, "{version}: {program}");
        }
    }
}

#[test]
fn only_3_12_refuses_a_function_inside_an_annotation_scope_of_a_class() {
    for program in ["class C:\n  type A = lambda: 0", "class C:\n  def f[T: [x for x in y]](): 0"] {
        let message = error_in(program, Version::V3_12).unwrap().message;
        assert!(message.ends_with("in annotation scope within class scope"), "{message}");
        assert!(error_in(program, Version::V3_13).is_none());
    }
}

#[test]
fn scope_errors_are_cpythons() {
    for python in crate::oracles("the messages of scope errors") {
        let programs: Vec<&str> = cases(python.version).iter().map(|case| case.0).collect();
        let errors = crate::ask_python(python, ORACLE, &json!(programs));
        for (program, expected) in programs.iter().zip(errors) {
            let actual = error_in(program, python.version)
                .map(|e| json!([e.message, e.line, e.offset, e.end_line, e.end_offset]));
            assert_eq!(json!(actual), expected, "{}: {program}", python.release);
        }
    }
}
