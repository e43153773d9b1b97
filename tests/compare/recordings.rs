//! `--record` and `--recorded`.

use std::fs;

use tempfile::TempDir;

use crate::{compare, folder, oracle};

const PROGRAM: &str = "\
import sys
open('log', 'w').write('took 5 ms\\n')
sys.stdout.buffer.write(b'%d\\n\\n\\\\\\xff\\r\\nend ' % sys.version_info[1])
raise ValueError('no')
";

const ORACLE: &str = "echo took $$ ms > log; printf '13\\n\\n\\\\\\377\\r\\nend '\n\
                      echo ValueError: no >&2; exit 1";

/// Format 1, which every later lpy must read.
const RECORDING: &str = r"lpy recording, format 1
oracle Python 3.13.0
inputs cb4917ee46db866ad610bfd00230768098dd50f6996b9f5aec03c632c3a4ae2f
fresh-folder
mask \\d+.ms
output
| 13
|
| \\\xff\x0d
| end\x20
no-newline
file log
| took …
exception
| ValueError: no
exit status 1
";

fn with_recording(text: &str) -> TempDir {
    folder(&[("a.py", PROGRAM), ("a.recorded", text), ("oracle", &oracle("3.13.0", ORACLE))])
}

#[test]
fn a_recording_is_text() {
    let folder = with_recording("");
    let arguments = "--python ./oracle --record --fresh-folder --mask \\d+.ms a.py";
    assert!(compare(&folder, arguments).1.ends_with("\n1 recorded, 0 failed\n"));
    assert_eq!(fs::read_to_string(folder.path().join("a.recorded")).unwrap(), RECORDING);
}

#[test]
fn a_recording_brings_its_version_and_its_options() {
    for text in [RECORDING.into(), format!("\u{feff}{}", RECORDING.replace('\n', " \r\n"))] {
        let folder = with_recording(&text);
        let (status, output, _) = compare(&folder, "--recorded a.py");
        assert!(status == 0 && output.ends_with("\n1 passed, 0 failed\n"), "{output}");
        assert!(!folder.path().join("log").exists());
    }
    let (status, output, _) =
        compare(&with_recording(RECORDING), "--recorded --python-version 3.12 a.py");
    assert!(status == 1 && output.contains("-13\n+12\n"), "{output}");
}

#[test]
fn a_program_that_has_changed_does_not_pass() {
    for (name, text) in [("a.py", format!("# new\n{PROGRAM}")), ("a.args", "new".into())] {
        let folder = with_recording(RECORDING);
        fs::write(folder.path().join(name), text).unwrap();
        let (status, output, _) = compare(&folder, "--recorded a.py");
        assert!(status == 1 && output.contains("has changed since it was recorded"), "{output}");
    }
}

#[test]
fn a_recording_that_cannot_be_used_is_named() {
    for (text, complaint) in [
        (RECORDING.replace("format 1", "format 2"), "a.recorded has format 2"),
        (RECORDING.replace("exit status 1\n", ""), "a.recorded is incomplete"),
        (RECORDING.replace("| 13", "<<<<<<< HEAD"), "a.recorded is damaged at line 7"),
        (RECORDING.replace("3.13.0", "3.9.1"), "recorded with Python 3.9.1"),
        ("my notes".into(), "a.recorded is not a recording"),
    ] {
        let (status, output, _) = compare(&with_recording(&text), "--recorded a.py");
        assert!(status == 2 && output.contains(complaint), "{output}");
    }
    let (status, output, _) = compare(&folder(&[("a.py", "")]), "--recorded a.py");
    assert!(status == 2 && output.contains("a.recorded does not exist"), "{output}");
}

#[test]
fn a_file_of_another_kind_is_not_replaced() {
    let folder = with_recording("my notes");
    let arguments = "--python ./oracle --record --fresh-folder --mask \\d+.ms a.py";
    assert_eq!(compare(&folder, arguments).0, 2);
    assert_eq!(fs::read_to_string(folder.path().join("a.recorded")).unwrap(), "my notes");
}
