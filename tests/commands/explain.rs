//! `lpy explain`, and `:explain` at the prompt.

use std::fs;
use std::path::Path;

use lpy::Version;
use serde_json::Value as Json;

use crate::{Folder, Outcome, lpy, outcome, pythons};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn explain_in(folder: &Folder, options: &[&str]) -> Outcome {
    let mut command = folder.command(&[&["explain", "main.py"], options].concat());
    outcome(command.env("LPY_PYTHON_VERSION", "3.11"))
}

fn explain(program: &str, options: &[&str]) -> Outcome {
    explain_in(&Folder::with(&[("main.py", program)]), options)
}

/// Asserts that these lines come in this order, with any indentation and any others between.
#[track_caller]
fn assert_tells(text: &str, expected: &str) {
    let squeezed = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut lines = text.lines().map(squeezed);
    for wanted in expected.trim().lines().map(squeezed) {
        assert!(lines.any(|line| line == wanted), "no `{wanted}` in its place in:\n{text}");
    }
}

/// Each program in explained/ has what is said of it beside it. That is the same in every version,
/// since the programs keep to what has not changed.
#[test]
fn each_protocol_is_explained_in_each_version() {
    let folder = Path::new(ROOT).join("tests/commands/explained");
    for name in ["operators", "objects", "control"] {
        let program = folder.join(format!("{name}.py"));
        let expected = fs::read_to_string(program.with_extension("txt")).unwrap();
        for version in Version::ALL {
            let options =
                ["explain", "--python-version", version.number(), program.to_str().unwrap()];
            assert_eq!(lpy(&options).output(), expected, "{name} in {version}");
        }
    }
}

#[test]
fn loops_and_recursions_are_folded_but_a_turn_that_goes_another_way_is_not() {
    let program = "\
def down(n):
    return n and down(n - 1)
down(50)
for x in [1, 2, 3, 4, 'a', 5]:
    print(x * 2)
for i in range(1000):
    1 / (900 - i)
";
    let ran = explain(program, &[]);
    ran.fails(1, "ZeroDivisionError: division by zero");
    assert!(ran.stdout.lines().count() < 70, "{}", ran.stdout);
    assert_tells(
        &ran.stdout,
        "down(48), line 1, gave 0
         … 145 more operations within it
         int.__mul__(2, 2) gave 4
         … lines 4 to 5, 3 more times
         printed 6 ⏎ 8
         str.__mul__('a', 2) gave 'aa'
         tuple_iterator.__next__(<tuple_iterator>) had no more
         … lines 6 to 7, 899 more times
         7 1 / (900 - i)
         raised ZeroDivisionError('division by zero')",
    );
    assert_tells(&explain(program, &["--line", "5", "--repeats", "4"]).stdout, "printed 8");
}

#[test]
fn one_line_is_explained_in_detail_wherever_it_runs() {
    let program = "def f(xs):\n    return len(xs)\nprint(f('ab'))\nf([])\nif False:\n    f(1)\n";
    let expected = "\
2  len is not a global, so it came from the builtins
2  len(xs) gave 2
2  len is not a global, so it came from the builtins
2  len(xs) gave 0
";
    assert_eq!(explain(program, &["--line", "2"]).output(), expected);
    explain(program, &["--line", "6"]).fails(0, "no operation on line 6 ran");
    explain(program, &["--line", "7"]).fails(2, "has no line 7: its last is 6");
}

#[test]
fn an_endless_program_is_explained_as_far_as_it_got() {
    let program = "def main():\n    while True:\n        print(1 + 1)\nmain()\n";
    let ran = explain(program, &["--fuel", "300000"]);
    ran.fails(124, "out of fuel");
    assert_tells(&ran.stdout, "4 main(), line 1\nint.__add__(1, 1) gave 2\nprinted 2");
    let ran = explain(program, &["--all", "--limit", "50"]);
    ran.fails(0, "stopped after about 50 lines");
    assert!((45..60).contains(&ran.stdout.lines().count()), "{}", ran.stdout);
}

#[test]
fn modules_beside_the_program_are_explained_and_the_library_is_not() {
    let program = "import twice, textwrap\nimport twice\ntextwrap.dedent(twice.of(' a'))\n";
    let folder =
        Folder::with(&[("main.py", program), ("twice.py", "def of(x):\n    return x * 2\n")]);
    let text = explain_in(&folder, &[]).output();
    assert_tells(
        &text,
        "twice was in sys.modules already, so it did not run again
         of(' a'), line 1, gave ' a a'
         2 x * 2 (twice.py)
         3 textwrap.dedent(twice.of(' a')) gave 'a a'",
    );
    assert!(text.contains("textwrap.py, put it in sys.modules as textwrap, and ran it"), "{text}");
    assert!(text.lines().count() < 14, "{text}");
}

#[test]
fn values_are_written_without_running_the_programs_code() {
    let program = "\
class Loud:
    def __repr__(self): raise SystemExit(3)
    def __eq__(self, other): raise SystemExit(4)
    __hash__ = None
xs = [Loud(), float('inf'), \"it's\\n\"]
xs.append(xs)
";
    let expected =
        r#"xs is now [<Loud #1>, inf, "it's\n", […]#1]#1, and so is xs[3]: they are one object"#;
    assert_tells(&explain(program, &[]).output(), expected);
}

#[test]
fn an_overlay_changes_the_explanation_and_has_remarks_of_its_own() {
    let overlay = r#"
(extend %int
  (def (__add__ self other) @"ignored {self} and {other}" 42))

(define (%neg x)
  @(after (%sign-kept x result))
  x)

@(define (%sign-kept x result) "the sign of {x} stayed, so it is {result}")
"#;
    let folder = Folder::with(&[("main.py", "x = 1 + 2\n-x\n"), ("mine.lpi", overlay)]);
    let text = explain_in(&folder, &["--with", "mine.lpi", "--prelude"]).output();
    assert_tells(
        &text,
        "ignored 1 and 2 ; %int.__add__ mine.lpi:3
         2 -x ; %neg mine.lpi:5
         the sign of 42 stayed, so it is 42 ; %neg mine.lpi:6",
    );
    assert!(text.contains("int.__add__(1, 2) gave 42"), "{text}");

    folder.write("mine.lpi", "(define (%neg x)\n  @\"to {(%no-such x)}\" x)");
    let checked = folder.lpy(&["prelude", "--check", "--with", "mine.lpi"]);
    assert_eq!((checked.status, &*checked.stdout), (1, "mine.lpi:2: %no-such is not defined\n"));
    folder.write("mine.lpi", "(define (%neg x)\n  @\"to {x\" x)");
    explain_in(&folder, &["--with", "mine.lpi"])
        .fails(2, "mine.lpi:2:8: a hole is one term and a `}`");
}

#[test]
fn json_has_the_tree_and_names_the_line_of_each_remark_in_the_prelude() {
    let ran = explain("print(1 + 2)\nraise SystemExit(3)\n", &["--format", "json"]);
    let document: Json = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!((ran.status, &document["status"], &document["version"]), (3, &3.into(), &1.into()));
    assert_eq!((&document["python"], &document["stdout"]), (&"3.11".into(), &"3\n".into()));
    let sum = &document["lines"][1];
    assert_eq!((&sum["kind"], &sum["text"]), (&"operation".into(), &"1 + 2".into()));
    assert_eq!((&sum["span"]["column"], &sum["span"]["end_column"]), (&6.into(), &11.into()));
    assert_eq!(document["lines"][2]["lines"][0]["kind"], "output");

    let written_at = |origin: &Json| {
        let file = Path::new(ROOT).join("prelude").join(origin["file"].as_str().unwrap());
        let line = origin["line"].as_u64().unwrap() as usize;
        fs::read_to_string(file).unwrap().lines().nth(line - 1).unwrap().trim().to_owned()
    };
    assert_eq!(written_at(&sum["prelude"]), "(define (%add a b)");
    assert_eq!(sum["lines"][0]["prelude"]["definition"], "%try-operand");
    assert_eq!(written_at(&sum["lines"][0]["prelude"]), "@(call) (%invoke method self other))))");
}

#[test]
fn a_saved_desugaring_is_explained_and_a_linked_term_is_refused() {
    let folder = Folder::with(&[]);
    folder.write("plain.lpi", &folder.lpy(&["desugar", "-c", "1 + 2.5"]).output());
    let text = folder.lpy(&["explain", "plain.lpi"]).output();
    assert_tells(&text, "1 (%add 1 2.5)\nfloat.__radd__(2.5, 1) gave 3.5");
    folder.write("linked.lpi", "(define (%run-script main) (main))\n(%run-script (lambda () 0))");
    folder.lpy(&["explain", "linked.lpi"]).fails(2, "a linked term has its own prelude");
}

#[test]
fn the_prompt_explains_a_snippet_on_a_copy() {
    let entries = "\
class A:
    def __radd__(self, other): return other * 2

a, xs = A(), []
:explain xs.append(1 + a)
xs
";
    let ran = outcome(Folder::with(&[]).command(&["repl"]).write_stdin(entries)).output();
    assert_tells(&ran, "A.__radd__(a, 1), line 2, gave 2\n2 other * 2\nxs is now [2]\n[]");
    assert!(!ran.contains("made the class"), "{ran}");
}

#[test]
fn each_thread_is_named_when_it_takes_over() {
    let program = "\
import _thread
def work(lock):
    1 + 2
    lock.release()
lock = _thread.allocate_lock()
lock.acquire()
_thread.start_new_thread(work, (lock,))
lock.acquire()
3 * 4
";
    assert_tells(
        &explain(program, &[]).output(),
        "-- MainThread --
         -- thread 1 --
         int.__add__(1, 2) gave 3
         -- MainThread --
         int.__mul__(3, 4) gave 12",
    );
}

#[test]
#[ignore = "imports asyncio"]
fn a_script_with_asyncio_reads_in_a_screen() {
    let program = "\
import asyncio
async def work(n):
    await asyncio.sleep(0)
    return n
async def main():
    print(await asyncio.gather(work(1), work(2)))
asyncio.run(main())
";
    if pythons::has_library(Version::V3_11, "explaining asyncio") {
        let text = explain(program, &[]).output();
        assert!(
            text.lines().count() <= 30 && text.lines().skip(2).all(|it| it.len() < 100),
            "{text}"
        );
        assert_tells(
            &text,
            "started <coroutine work #1>, which had to wait at line 3
             started <coroutine work #2>, which had to wait at line 3
             resumed <coroutine work #1> at line 3, which returned 1
             the await gave [1, 2]
             printed [1, 2]",
        );
    }
}

#[test]
#[ignore = "runs many programs twice"]
fn explaining_a_program_does_not_change_what_it_does() {
    for topic in ["objects", "generators", "statements"] {
        let entries = fs::read_dir(Path::new(ROOT).join("python-tests").join(topic)).unwrap();
        let mut programs: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        programs.retain(|path| path.extension().is_some_and(|extension| extension == "py"));
        programs.sort();
        for program in programs.iter().step_by(6).map(|path| path.to_str().unwrap()) {
            let explained = lpy(&["explain", "--format", "json", "--limit", "1000000", program]);
            let document: Json = serde_json::from_str(&explained.stdout).unwrap();
            let ran = lpy(&["run", program]);
            assert_eq!(
                (&document["stdout"], explained.status),
                (&ran.stdout.into(), ran.status),
                "{program}"
            );
        }
    }
}

/// manual.rs runs these commands, and checks that they print just what the page shows.
#[test]
fn the_tutorial_answers_seven_questions_each_in_under_fifteen_lines() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/tutorial.md")).unwrap();
    let answers = page.split("```").filter_map(|block| block.split_once("\n$ lpy explain "));
    let lengths: Vec<usize> = answers
        .inspect(|(_, answer)| assert!(!answer.contains("[...]"), "{answer}"))
        .map(|(_, answer)| answer.lines().skip(1).filter(|line| !line.starts_with("$ ")).count())
        .collect();
    assert!(
        lengths.len() == 7 && lengths.iter().all(|length| (1..15).contains(length)),
        "{lengths:?}"
    );
}

#[test]
fn a_remark_leaves_nothing_in_a_term_that_is_not_being_explained() {
    let remarked = r#"
@(define (%helper x) "a ) in {x}")
(define (%f x) @"about {x}" @(after (when result "gave {result}")) (#not @(quietly) x))
@(define %last 1)"#;
    let read = |text| lpy::syntax::read(text, "test.lpi").unwrap();
    assert_eq!(read(remarked), read("(define (%f x) (#not x))"));
}
