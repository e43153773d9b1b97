//! Programs that misuse a name are refused with CPython's message, at CPython's place.

use lpy::desugar::{self, Source};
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

#[test]
fn scope_errors_are_cpythons() {
    let programs = [REFUSED, ACCEPTED].concat();
    for (program, expected) in programs.iter().zip(crate::ask_python(ORACLE, &json!(programs))) {
        assert_eq!(expected.is_null(), ACCEPTED.contains(program), "{program}");
        let error = desugar::module(&Source::from_text(program, "<case>")).err();
        let actual = error.map(|e| json!([e.message, e.line, e.offset, e.end_line, e.end_offset]));
        assert_eq!(json!(actual), expected, "{program}");
    }
}
