use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::lpy;

/// The trace, with `N` for the addresses and the counts that depend on the prelude.
fn trace(arguments: &[&str]) -> String {
    let mut text = lpy(&[&["trace"], arguments].concat()).stdout;
    for before in ["(ref ", "#", "(running "] {
        let mut parts = text.split(before);
        let first = parts.next().unwrap().to_string();
        text = parts.fold(first, |text, part| {
            match part.trim_start_matches(|c: char| c.is_ascii_digit()) {
                rest if rest.len() < part.len() => format!("{text}{before}N{rest}"),
                rest => format!("{text}{before}{rest}"),
            }
        });
    }
    text
}

fn steps(arguments: &[&str]) -> Vec<Value> {
    let text = lpy(&[&["trace", "--format", "json"], arguments].concat()).output();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn bare_term() {
    let text = "(let (x (alloc 1)) (frame (tryfinally (return (fetch x)) (set! x 2))))";
    assert_snapshot!(trace(&["--bare", "-c", text]));
}

#[test]
fn call_and_mutation() {
    assert_snapshot!(trace(&[
        "-c",
        "def add(xs, x):\n    xs.append(x + 1)\n\nxs = [1]\nadd(xs, 1)\nprint(xs)"
    ]));
}

#[test]
fn raise_from_the_prelude() {
    assert_snapshot!(trace(&["-c", "try:\n    1 / 0\nexcept ZeroDivisionError:\n    pass"]));
}

#[test]
fn generator() {
    assert_snapshot!(trace(&["-c", "def g():\n    yield 1\n\nx = list(g())"]));
}

#[test]
fn json_lines_hold_the_output_too() {
    let steps = steps(&["-c", "x = 1\nprint(x)"]);
    assert_eq!((&steps[0]["step"], &steps[0]["rule"]), (&json!(1), &json!("E-AssignGlobal")));
    assert_eq!(steps[0]["changes"], json!([{"in": "ε", "name": "x", "value": "1"}]));
    let printing = steps.iter().find(|step| step["stdout"] == "1\n").unwrap();
    assert_eq!((&printing["line"], &printing["result"]), (&json!(2), &json!("None")));
}

#[test]
fn steps_can_be_selected() {
    let endless = "x = 0\nwhile True: x += 1";
    let all = steps(&["-c", endless, "--limit", "40"]);
    assert_eq!(steps(&["-c", endless, "--from", "11", "--limit", "5"]), all[10..15]);
    let calls = all.iter().filter(|step| step["rule"] == "E-App").take(2).cloned();
    assert_eq!(
        steps(&["-c", endless, "--rule", "E-App", "--limit", "2"]),
        calls.collect::<Vec<_>>()
    );
    lpy(&["trace", "-c", endless, "--fuel", "100"]).fails(124, "out of fuel");
    lpy(&["trace", "-c", endless, "--rule", "E-Nothing"]).fails(2, "the rules are E-Alloc");
}

#[test]
fn the_prelude_is_shown_on_request() {
    assert!(
        steps(&["-c", "1 + x", "--prelude", "--limit", "30"])
            .iter()
            .all(|step| step["folded"] == 0)
    );
}

#[test]
fn stats_count_steps_by_rule() {
    let counts = lpy(&["trace", "--bare", "--stats", "-c", "1 (if 1 2 3) 4"]).output();
    assert_eq!(counts, "         2  E-Seq\n         1  E-IfTrue\n         3  in all\n");
}

#[test]
fn showing_a_value_runs_no_user_code() {
    let text = "class C:\n    def __repr__(self): print('ran')\nc = [C()]\nc.append(c)";
    assert!(steps(&["-c", text]).iter().all(|step| step["stdout"] == ""));
}

#[test]
fn an_endless_trace_ends_quietly_with_its_reader() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_lpy"))
        .args(["trace", "-c", "while True: pass"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(3).count(), 3);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

/// The last step of the text trace that has `part` in it.
fn line_with(source: &str, part: &str) -> String {
    let text = lpy(&["trace", "-c", source]).output();
    text.lines().rfind(|line| line.contains(part)).unwrap_or_else(|| panic!("{text}")).into()
}

#[test]
fn shared_objects_are_marked() {
    let rows = "a = [[0] * 2] * 2\nb = [[0, 0], [0, 0]]";
    assert!(line_with(rows, "ε a").ends_with("; ε a = [[0, 0]#1, [0, 0]#1]"));
    assert!(line_with(rows, "ε b").ends_with("; ε b = [[0, 0], [0, 0]]"));
    let aliases = line_with("a = b = []\nc = []\nb.append(a)", "ε a");
    assert!(aliases.ends_with("; ε a = [[…]#1]#1  ; ε b = [[…]#1]#1"), "{aliases}");
    let default = "def f(xs=[]): return xs\nx = f()";
    assert!(line_with(default, "ε x").ends_with("; ε x = []#1"));
}

#[test]
fn json_has_the_marks_apart() {
    let step = steps(&["-c", "a = [[0]] * 2", "--rule", "E-AssignGlobal"]).remove(0);
    assert_eq!(
        (&step["result"], &step["marked"]["result"]),
        (&json!("[[0], [0]]"), &json!("[[0]#1, [0]#1]"))
    );
    let change = json!({"in": "ε", "name": "a", "value": "[[0], [0]]", "marked": "[[0]#1, [0]#1]"});
    assert_eq!(step["changes"], json!([change]));
}

#[test]
fn text_leaves_out_the_variables_of_the_library() {
    let library = "def call(f, _secret=1):\n    return f()";
    let source = format!(
        "names = {{}}\nexec(compile({library:?}, 'library', 'exec'), names)\nnames['call'](lambda: 1)"
    );
    assert!(!lpy(&["trace", "-c", &source]).output().contains("; Σ _secret"));
    assert!(
        steps(&["-c", &source]).iter().any(|step| step["changes"].to_string().contains("_secret"))
    );
}

#[test]
fn a_line_has_only_so_many_changes() {
    let line =
        line_with("globals().update(dict.fromkeys('abcdefghijklmnopqrstuvwxyz', 1000))", "ε a");
    assert!(line.ends_with("; ε x = 1000  ; … 2 more"), "{line}");
}

#[test]
fn a_folded_step_can_be_opened() {
    let text = lpy(&["trace", "-c", "x = 1\ny = x + 2", "--open", "4"]).output();
    assert!(text.starts_with("    4  E-App            line 2   (%add 1 2) →* 3\n"), "{text}");
    let sum = text.lines().find(|line| line.ends_with("(#num+ 1 2) → 3")).unwrap();
    assert!(sum.contains("E-BuiltinPrim    core/operators.lpi:"), "{sum}");
    lpy(&["trace", "-c", "x = 1", "--open", "99"]).fails(2, "the run ends before step 99");
}

#[test]
fn waiting_for_input_is_announced_with_the_prompt() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_lpy"))
        .args(["trace", "-c", "print('Hi'); x = input('Name?\\n')"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let said = BufReader::new(child.stderr.take().unwrap()).lines().take(3);
    assert_eq!(
        said.map(Result::unwrap).collect::<Vec<_>>(),
        ["lpy: the program is waiting for input", "Hi", "Name?"]
    );
    child.stdin.take().unwrap().write_all(b"Ada\n").unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert!(output.contains("; ε x = \"Ada\""), "{output}");
}

#[test]
fn each_step_names_its_thread() {
    let source = include_str!("browser/threads.py");
    let steps = steps(&["-c", source, "--schedule", "v1"]);
    let on =
        |line: u64| steps.iter().rfind(|step| step["line"] == line && step["folded"] != 0).unwrap();

    assert_eq!(on(8)["thread"], json!({"number": 1, "name": "thread 1"}));
    assert_eq!(
        (&on(15)["thread"]["name"], &on(15)["result"]),
        (&json!("MainThread"), &json!("(frame …)"))
    );
    assert!(steps.iter().all(|step| !step["redex"].as_str().unwrap().starts_with("(%preempt")));
    assert!(line_with(source, "\"append\") →*").contains("line 8   [thread 1] (%getattr"));
}
