//! `lpy compare`. A shell script stands in for CPython where a test needs the two to differ.

mod exceptions;
mod files;
#[path = "../support/pythons.rs"]
mod pythons;
mod recordings;
mod verdicts;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    folder
}

fn oracle(version: &str, body: &str) -> String {
    format!("#!/bin/sh\ncase $1 in -V) echo Python {version}; exit;; -c) exit;; esac\n{body}\n")
}

fn command(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lpy"));
    command.arg("compare").args(arguments.split(' ')).current_dir(folder);
    command
}

/// The exit status, standard output and standard error.
fn compare(folder: &TempDir, arguments: &str) -> (i32, String, String) {
    let done = command(folder, arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
}

/// Compares with a real CPython, and gives the exit status and the output.
fn with_cpython(folder: &TempDir, what: &str) -> Option<impl Fn(&str) -> (i32, String)> {
    let python = pythons::any_cpython(what)?.executable.display();
    Some(move |arguments: &str| {
        let (status, output, errors) = compare(folder, &format!("--python {python} {arguments}"));
        assert_eq!(errors, "");
        (status, output)
    })
}

fn eventually(condition: impl Fn() -> bool) -> bool {
    (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        condition()
    })
}

/// Whether the process whose number is in this file has ended.
fn has_ended(file: &Path) -> bool {
    let number = fs::read_to_string(file).unwrap();
    let state = Command::new("ps").args(["-o", "stat=", "-p", number.trim()]).output().unwrap();
    matches!(state.stdout.trim_ascii(), [] | [b'Z', ..])
}

const STARTS_A_CHILD: &str = "sleep 600 &\necho $! > child.new\nmv child.new child\nwait";

#[test]
fn programs_that_agree_pass() {
    let folder = folder(&[
        ("prints.py", "print(hash('a'), open('inner/data').read())"),
        ("inner/raises.py", "print(1)\n{}['key']"),
        ("inner/refused.py", "print 1"),
        ("inner/data", "text"),
        (".hidden/skipped.py", "import sys; print(sys.executable)"),
    ]);
    let Some(compare) = with_cpython(&folder, "a comparison with CPython") else { return };
    let (status, output) = compare(".");
    assert!(status == 0 && output.ends_with("\n3 passed, 0 failed\n"), "{output}");
}

#[test]
fn lpy_takes_the_version_and_the_library_of_each_cpython() {
    let code = "import keyword, posixpath, sys\n\
                print(sys.version_info[:2], posixpath.realpath(keyword.__file__))";
    let folder = folder(&[("a.py", code)]);
    pythons::any_cpython("following the oracle");
    for python in pythons::installed() {
        let arguments = format!("--python {} a.py", python.executable.display());
        assert_eq!(compare(&folder, &arguments), (0, "1 passed, 0 failed\n".into(), String::new()));
    }
}

/// A shim that starts `real` only in the top folder, and `real`, which has a virtual environment.
#[test]
fn a_shim_is_resolved_once_and_its_packages_are_taken() {
    let real = "#!/bin/sh\ntop=${0%/*}\ncase $1 in\n\
                -c) printf 'Python 3.12.1\\n%s\\n%s\\n%s\\nflags' $0 $top/python3.12 $top/venv;;\n\
                *) echo 12 library package;;\nesac";
    let folder = folder(&[
        ("shim", "#!/bin/sh\n[ -e real ] && exec \"$PWD/real\" \"$@\"\necho another Python"),
        ("real", real),
        ("python3.12/os.py", "name = 'library'"),
        ("venv/pyvenv.cfg", "version = 3.12.1"),
        ("venv/lib/python3.12/site-packages/own.py", "name = 'package'"),
        ("inner/a.py", "import os, own, sys; print(sys.version_info[1], os.name, own.name)"),
    ]);
    let done = command(&folder, "--python ./shim inner").env("LPY_PYTHON_VERSION", "3.13").output();
    assert_eq!(String::from_utf8(done.unwrap().stdout).unwrap(), "1 passed, 0 failed\n");
}

#[test]
fn changes_to_the_prelude_reach_a_program_in_another_folder() {
    let folder = folder(&[
        ("oracle", &oracle("3.11.0", "echo 42")),
        ("subtract.lpi", "(define (%sub a b) 42)"),
        ("inner/a.py", "x = 1; print(x - 2)"),
    ]);
    assert_eq!(compare(&folder, "--python ./oracle --with subtract.lpi inner").0, 0);
    assert_eq!(compare(&folder, "--python ./oracle --no-shortcuts inner").0, 1);
}

#[test]
fn different_output_is_shown_as_a_diff() {
    let oracle = oracle("3.11.0", "printf 'a\\nb\\377\\n'");
    let folder = folder(&[("a.py", "print('a\\nc\\r', end='')"), ("oracle", &oracle)]);
    let expected = "FAILED a.py: the output differs\n--- python\n+++ lpy\n@@ -1,3 +1,3 @@\n \
                    a\n-b\\xff\n+c\\r[no newline]\n [exit status 0]\n\
                    printed by a.py:1: print('a\\nc\\r', end='')\n\
                    to see the steps: lpy trace --python-version 3.11 --output-line 2 a.py\n\n\
                    0 passed, 1 failed\n";
    assert_eq!(compare(&folder, "--python ./oracle a.py"), (1, expected.into(), String::new()));
}

#[test]
fn the_status_and_the_exception_count() {
    let oracle = oracle("3.11.0", "echo Traceback >&2; echo ValueError: a >&2; exit 1");
    let folder = folder(&[
        ("same.py", "raise ValueError('a')"),
        ("message.py", "raise ValueError('<b>')"),
        ("status.py", ""),
        ("oracle", &oracle),
    ]);
    let (status, output, _) = compare(&folder, "--python ./oracle --junit report.xml .");
    assert_eq!(status, 1);
    assert!(output.contains("message.py: the exception differs"), "{output}");
    assert!(output.contains("status.py: python: exit status 1; lpy: exit status 0"), "{output}");
    assert!(output.ends_with("1 passed, 2 failed\n"), "{output}");
    let report = fs::read_to_string(folder.path().join("report.xml")).unwrap();
    assert!(report.contains(r#"tests="3" failures="2""#), "{report}");
    assert!(report.contains("+[stderr] ValueError: &lt;b&gt;"), "{report}");
}

#[test]
fn a_program_that_times_out_is_killed_with_its_children() {
    let oracle = oracle("3.11.0", STARTS_A_CHILD);
    let folder = folder(&[("a.py", "while True: pass"), ("oracle", &oracle)]);
    let (status, output, _) = compare(&folder, "--python ./oracle --timeout 2 a.py");
    assert_eq!(status, 1);
    assert!(output.starts_with("FAILED a.py: python: timed out; lpy: timed out"), "{output}");
    assert!(eventually(|| has_ended(&folder.path().join("child"))));
}

#[test]
fn an_interrupt_kills_the_programs() {
    let folder = folder(&[("a.py", ""), ("oracle", &oracle("3.11.0", STARTS_A_CHILD))]);
    let mut running = command(&folder, "--python ./oracle a.py").spawn().unwrap();
    let child = folder.path().join("child");
    assert!(eventually(|| child.exists()));
    kill_process(Pid::from_child(&running), Signal::INT).unwrap();
    assert_eq!(running.wait().unwrap().code(), Some(130));
    assert!(eventually(|| has_ended(&child)));
}

#[test]
fn trouble_is_named() {
    let folder = folder(&[("a.py", ""), ("empty/data", ""), ("old", &oracle("3.9.1", ""))]);
    for (arguments, status, complaint) in [
        ("--python ./absent a.py", 2, "the oracle is missing"),
        ("--python ./old a.py", 0, "./old is Python 3.9.1, but lpy follows Python 3.1"),
        ("--python ./old --python-version 3.13 a.py", 0, "but lpy follows Python 3.13"),
        ("--python ./old --with absent.lpi a.py", 2, "cannot read absent.lpi"),
        ("absent.py", 2, "cannot read absent.py"),
        ("empty", 2, "there are no .py files"),
        ("--python ./old --junit absent/report.xml a.py", 2, "cannot write absent/report.xml"),
    ] {
        let (found, _, errors) = compare(&folder, arguments);
        assert!(found == status && errors.contains(complaint), "{arguments}: {found} {errors}");
    }
}
