//! Each edit, on both engines, cold and hot, by the command and by the library.

use std::fs;

use lpy::{Engine, Runner, Term};
use tempfile::TempDir;

use crate::{lpy, succeed};

/// A program that prints the values when their code is cold, and again once it has run hot.
fn program(setup: &str, values: &str, turns: usize) -> String {
    format!(
        "{setup}\ndef values(): return ({values},)\n\
         print(*values())\nfor _ in range({turns}): hot = values()\nprint(*hot)\n"
    )
}

/// More than the machine waits before it specialises a call in the prelude.
const HOT: usize = 450;

#[track_caller]
fn check(edit: &str, setup: &str, values: &str, expected: &str) {
    let expected = format!("{expected}\n{expected}\n");
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("edit.lpi"), edit).unwrap();
    let engines = [(Engine::Machine, "machine", HOT), (Engine::Reference, "reference", 2)];
    for (engine, name, turns) in engines {
        let python = program(setup, values, turns);
        let runner = Runner::new().engine(engine).with(edit, "edit.lpi");
        let outcome = runner.run(&Term::desugar(&python, "test.py").unwrap()).unwrap();
        let complaint = String::from_utf8_lossy(&outcome.stderr);
        assert_eq!(String::from_utf8_lossy(&outcome.stdout), expected, "{name}: {complaint}");

        let arguments = ["run", "--engine", name, "--with", "edit.lpi", "-c", &python];
        let output = succeed(lpy(folder.path()).args(arguments));
        assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{name}");
    }
}

#[test]
fn addition() {
    let (setup, values) = ("def more(n):\n n += 1\n return n", "1 + 2, sum([3, 5]), more(1)");
    check("(extend %int (def (__add__ self other) 42))", setup, values, "42 42 42");
    check("(define (%add a b) 42)", "", "1 + 2, sum([3, 5]), sum([0.5])", "42 42 42");
}

#[test]
fn ordering() {
    let setup = "from _heapq import heappush\nfrom _bisect import bisect_left\n\
                 def pushed(heap, x):\n heappush(heap, x)\n return heap";
    let values = "min([2, 1, 3]), sorted([2, 1, 3]), pushed([1], 2), bisect_left([3, 2, 1], 1)";
    let expected = "3 [3, 2, 1] [2, 1] 2";
    check("(define (%lt a b) (> a b))", setup, values, expected);
    let edit = "(extend %int (def (__lt__ self other) (> self other)))";
    check(edit, setup, values, expected);
    // Lengths are not compared as ints are.
    check(edit, "", "(1,) < (2,), [1] < [1, 0], {1} < {1, 2}", "False True True");
}

#[test]
fn equality() {
    let edit = "(extend %tuple (def (__eq__ self other) True) (def (__hash__ self) 0))";
    let values = "[a] == [b], a in {b}, a in [b], {b: 1}[a], [b].index(a), [a, b].count(a), \
                  {0: a} == {0: b}, len({a, b})";
    check(edit, "a, b = (1, 2), (3, 4)", values, "True True True 1 0 2 True 1");
    let edit = "(extend %tuple (def (__eq__ self other) False))";
    check(
        edit,
        "a, b = (1, 2), tuple([1, 2])",
        "[a] == [b], a in {b}, a in {a}",
        "False False True",
    );
}

const CASELESS: &str = "(extend %str
  (def (__hash__ self) (#str-hash (#text-lower self)))
  (def (__eq__ self other)
    (if (#str? other) (#str= (#text-lower self) (#text-lower other)) %NotImplemented)))";

#[test]
fn hashing() {
    let values = "hash(('A',)) == hash(('a',)), {'Ab': 1}['aB'], 'AB' in {'aB'}, \
                  dict(Ab=1).copy().pop('AB'), {'Ab': 1, 'aB': 2}";
    check(CASELESS, "", values, "True 1 True 1 {'Ab': 2}");
    let never_the_same = "(define %hashes []) \
        (extend %str (def (__hash__ self) (#list-append! %hashes None) (#length %hashes)))";
    check(never_the_same, "", "'a' in {'a': 1}, 'a' in {'a'}", "False False");
}

#[test]
fn names_are_still_found_when_strings_hash_otherwise() {
    let setup = "class Box: pass\nbox = Box()\nbox.One = 1\nvars(box)['Two'] = 2\n\
                 globals()['Three'] = 3\nvars(box)['Four'] = 0\ndel box.Four\nbox.Four = 4";
    let values = "vars(box)['One'], box.Two, Three, vars(box)['Four'], \
                  (lambda Five: Five)(**{'Five': 5})";
    check(CASELESS, setup, values, "1 2 3 4 5");
    check("(extend %str (def (__hash__ self) 7))", setup, values, "1 2 3 4 5");
}

#[test]
fn formatting() {
    let values = "'%s' % 5, '{} {}'.format(1, 'a'), f'{5}', str(5), [5], 5";
    check("(extend %int (def (__repr__ self) \"N\"))", "", values, "N N a N N [N] N");
    check("(define (%fill-template t p n) \"F\")", "", "'{} {}'.format(1, 'a')", "F");
    check("(extend %str (def (__format__ self spec) \"F\"))", "", "f'{\"a\"}'", "F");
}

#[test]
fn truth() {
    let values = "bool(5), not 5, 1 if 5 else 2, any([5]), 1 < 2";
    check("(extend %int (def (__bool__ self) False))", "", values, "False True 2 False True");
    check("(extend %list (def (__len__ self) 3))", "", "len([]), bool([])", "3 True");
}

#[test]
fn items() {
    let edit = "(extend %list (def (__getitem__ self key) 9))";
    check(edit, "from _bisect import bisect_left", "[1][0], bisect_left([1, 2], 5)", "9 0");
    let edit = "(extend %dict (def (__getitem__ self key) \"x\"))";
    check(edit, "", "{}[1], '%(a)s' % {'a': 1}, 'a'.translate({})", "x x x");
}

#[test]
fn iteration() {
    let setup = "def second(xs):\n a, b = xs\n return b";
    let values = "list([0]), tuple([0]), sum([0]), max([0]), sorted([0]), set([0]), second([0, 0]), \
                  bytes([0]), (0, *[0])";
    let expected = r"[2, 1] (2, 1) 3 2 [1, 2] {1, 2} 1 b'\x02\x01' (0, 2, 1)";
    check("(extend %list (def (__iter__ self) (%iter #(2 1))))", setup, values, expected);
    let edit = "(extend %list-iterator (next (self) 'missing))";
    check(edit, "", "list([1]), repr('-'.join(['a']))", "[] ''");
    let edit = "(extend %generator (next (self) 'missing))";
    check(edit, "def g(): yield from (x for x in [1])", "next(g(), 0)", "0");
}

#[test]
fn conversions_and_checks() {
    let edit = "(extend %float (def (__int__ self) 7) (def (__abs__ self) 8))
                (extend %int (def (__float__ self) 9.0))";
    check(edit, "import math", "int(1.5), abs(1.5), float(1), math.sqrt(1)", "7 8 9.0 3.0");
    let edit = "(extend %type (def (__instancecheck__ self x) True))";
    check(edit, "", "isinstance(1, str), isinstance(1, (str, list))", "True True");
}

#[test]
fn the_classes_and_functions_of_a_module() {
    let edit = "(extend %deque (def (__len__ self) 42)) (provide %math (def (sqrt x) x))";
    let setup = "from _collections import deque\nimport math";
    check(edit, setup, "len(deque()), math.sqrt(9)", "42 9");
    let edit = "(extend %text-wrapper
      (def (write self text) (#system 'write 1 (#path-bytes (#text-upper text)))))";
    check(edit, "", "'a'", "A");
}

#[test]
fn shortcuts_can_be_turned_off_without_an_edit() {
    let program = Term::parse("(if %shortcuts (raise (%SystemExit 3)) None)", "test.lpi").unwrap();
    let ending = |are_on| Runner::new().shortcuts(are_on).run(&program).unwrap().ending;
    assert_eq!((ending(true), ending(false)), (lpy::Ending::Exit(3), lpy::Ending::Exit(0)));
}
