//! Which programs pass, and what is said of those that do not.

use std::fs;
use std::process::Command;

use crate::{compare, folder, oracle, with_cpython};

const TRACEBACK: &str = "Traceback (most recent call last):\n  File \"a\", line 1, in <module>\n";

/// An oracle that dies with this on its standard error.
fn dying(report: &str) -> String {
    oracle("3.11.0", &format!("cat >&2 <<'END'\n{report}\nEND\nexit 1"))
}

#[test]
fn the_class_and_the_whole_message_count() {
    let folder = folder(&[
        ("oracle", &dying(&format!("noise\n{TRACEBACK}TypeError: a\nb"))),
        ("class.py", "raise ValueError('a\\nb')"),
        ("message.py", "raise TypeError('c\\nb')"),
        ("same.py", "def f(): raise TypeError('a\\nb')\nf()"),
    ]);
    let (_, output, _) = compare(&folder, "--python ./oracle .");
    assert!(output.contains("FAILED ./class.py"), "{output}");
    assert!(output.contains("-[stderr] TypeError: a\n+[stderr] TypeError: c\n"), "{output}");
    assert!(output.contains("raised by ./class.py:1: raise ValueError"), "{output}");
    assert!(output.ends_with("1 passed, 2 failed\n"), "{output}");
}

#[test]
fn the_members_of_a_group_count() {
    let report = "  + Exception Group Traceback (most recent call last):
  |   File \"a\", line 9, in <module>
  | ExceptionGroup: g (1 sub-exception)
  +-+---------------- 1 ----------------
    | Traceback (most recent call last):
    |   File \"a\", line 2, in f
    | KeyError: 1
    +------------------------------------";
    let folder = folder(&[
        ("oracle", &dying(report)),
        ("other.py", "raise ExceptionGroup('g', [KeyError(2)])"),
        ("same.py", "raise ExceptionGroup('g', [KeyError(1)])"),
    ]);
    assert_eq!(compare(&folder, "--python ./oracle same.py").0, 0);
    assert_eq!(compare(&folder, "--python ./oracle other.py").0, 1);
}

#[test]
fn programs_that_die_on_both_sides_are_listed() {
    let folder = folder(&[("a.py", "input()"), ("b.py", "raise SystemExit(3)"), ("c.py", "")]);
    let Some(compare) = with_cpython(&folder, "programs that die") else { return };
    let listed = "DIED a.py: both sides end with EOFError: EOF when reading a line\n\
                  DIED b.py: both sides end with exit status 3\n3 passed, 0 failed\n";
    assert_eq!(compare("a.py b.py c.py"), (0, listed.into()));
    let (status, output) = compare("--must-succeed a.py b.py c.py");
    assert!(status == 1 && output.ends_with("\n1 passed, 2 failed\n"), "{output}");
}

#[test]
fn addresses_are_masked_and_other_numbers_are_not() {
    let folder = folder(&[
        ("oracle", &oracle("3.11.0", "echo '<object object at 0x7fee12345670> <R at 0x10> 7 ms'")),
        ("a.py", "print(object(), '<R at 0x10> 7 ms')"),
        ("b.py", "print(object(), '<R at 0x20> 7 ms')"),
        ("c.py", "print(object(), '<R at 0x10> 12 ms')"),
    ]);
    for (arguments, status) in
        [("a.py", 0), ("b.py", 1), ("c.py", 1), ("--mask \\d+.ms c.py", 0), ("--mask ( c.py", 2)]
    {
        assert_eq!(compare(&folder, &format!("--python ./oracle {arguments}")).0, status);
    }
}

#[test]
fn lpy_is_not_blamed_for_a_program_that_is_not_repeatable() {
    let oracle = oracle("3.11.0", "echo $$");
    let folder = folder(&[("oracle", &oracle), ("a.py", "print(0)"), ("b.py", "1 / 0")]);
    let (status, output, _) = compare(&folder, "--python ./oracle a.py");
    assert!(output.starts_with("SKIPPED a.py: it is not repeatable"), "{output}");
    assert!(status == 2 && output.ends_with("0 passed, 0 failed, 1 skipped\n"), "{output}");
    assert_eq!(compare(&folder, "--python ./oracle b.py").0, 1);
    assert_eq!(compare(&folder, "--python ./oracle --record a.py").0, 2);
    assert!(!folder.path().join("a.recorded").exists());
}

#[test]
fn environments_and_what_is_excluded_are_passed_over() {
    let wrong = "print('wrong')";
    let folder = folder(&[
        ("oracle", &oracle("3.11.0", "")),
        ("week/a.py", ""),
        ("week/draft_b.py", wrong),
        ("week/old/c.py", wrong),
        ("old/d.py", ""),
        ("any name/pyvenv.cfg", ""),
        ("any name/lib/e.py", wrong),
    ]);
    let arguments = "--python ./oracle --exclude draft_* --exclude ./week/old/ .";
    assert_eq!(compare(&folder, arguments).1, "2 passed, 0 failed\n");
}

#[test]
fn input_and_arguments_lie_beside_the_program() {
    let oracle = oracle("3.11.0", "shift; read -r line; echo \"$line|$1|$2\"");
    let code = "import sys; print(input(), *sys.argv[1:], sep='|')";
    let folder = folder(&[("oracle", &oracle), ("a.py", code), ("a.stdin", "\u{feff}é\n")]);
    let in_utf16 = "\u{feff}-n\r\n'b c'\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    fs::write(folder.path().join("a.args"), in_utf16.collect::<Vec<_>>()).unwrap();
    assert_eq!(compare(&folder, "--python ./oracle a.py").1, "1 passed, 0 failed\n");
    assert_eq!(compare(&folder, "--python ./oracle --record a.py").0, 0);
    assert!(fs::read_to_string(folder.path().join("a.recorded")).unwrap().contains("| é|-n|b c\n"));
    fs::write(folder.path().join("a.args"), "it's").unwrap();
    let (status, output, _) = compare(&folder, "--python ./oracle a.py");
    assert!(status == 2 && output.contains("a.args has an unclosed quotation"), "{output}");
}

#[test]
fn the_line_that_printed_a_difference_is_named_with_a_command_that_shows_it() {
    let folder = folder(&[
        ("oracle", &oracle("3.11.0", "printf 'one\\ntwo three\\nfour\\n'")),
        ("my work/a.py", "import b\nprint('one')\nprint('two', end=' ')\nb.f()\nprint('four')"),
        ("my work/b.py", "def f():\n    print(input())"),
        ("my work/a.stdin", "tree\n"),
    ]);
    let (_, output, _) = compare(&folder, "--python ./oracle --exclude b.py .");
    assert!(output.contains("printed by ./my work/b.py:2: print(input())\n"), "{output}");
    let command = output.lines().find_map(|line| line.strip_prefix("to see the steps: ")).unwrap();
    let script = format!("lpy() {{ \"$0\" \"$@\"; }}; {command}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_lpy")]).current_dir(&folder);
    let steps = String::from_utf8(shell.output().unwrap().stdout).unwrap();
    assert!(steps.lines().last().is_some_and(|step| step.contains("tree")), "{steps}");
    assert!(!steps.contains("\"one\"") && !steps.contains("'one'"), "{steps}");
}

#[test]
fn junit_is_well_formed_whatever_a_file_is_called() {
    let folder = folder(&[("oracle", &oracle("3.11.0", "")), ("a\x01/b\x1b.py", "print(1)")]);
    assert_eq!(compare(&folder, "--python ./oracle --junit report.xml .").0, 1);
    let report = fs::read_to_string(folder.path().join("report.xml")).unwrap();
    assert!(report.contains(r#"name="b\u{1b}.py""#), "{report}");
    assert!(!report.contains(|it: char| it.is_control() && it != '\n'), "{report}");
}

#[test]
fn lpy_is_not_its_own_oracle() {
    let arguments = format!("--python {} a.py", env!("CARGO_BIN_EXE_lpy"));
    let (status, _, errors) = compare(&folder(&[("a.py", "")]), &arguments);
    assert!(status == 2 && errors.contains("is lpy itself"), "{errors}");
}
