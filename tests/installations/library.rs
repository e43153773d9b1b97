//! Which library is chosen, and what happens when there is none.

use crate::machine::Machine;

#[test]
fn a_library_is_found_through_a_link_and_under_lib64() {
    let machine = Machine::new();
    machine.file("usr/bin/python3.12", "").file("usr/lib64/python3.12/os.py", "");
    machine.link("bin/python3", "usr/bin/python3.12");
    let found = machine.lpy("run").prints("sys.path[1], sys.prefix, sys.platlibdir");
    assert_eq!(found, "@/usr/lib64/python3.12 @/usr lib64");
}

#[test]
fn the_latest_release_of_a_version_manager_is_found() {
    let machine = Machine::new();
    let uv = "home/.local/share/uv/python";
    machine.python(&format!("{uv}/cpython-3.13.9-linux-x86_64-musl-long"), "3.13");
    machine.python(&format!("{uv}/cpython-3.13.10-linux"), "3.13");
    let run = machine.lpy("run --python-version 3.13").in_usual_places();
    let found = run.prints("sys.prefix");
    if found.starts_with('@') {
        assert_eq!(found, format!("@/{uv}/cpython-3.13.10-linux"));
    } else {
        crate::pythons::skip::<()>("finding the Python of uv", &format!("{found} comes first"));
    }
}

#[test]
fn the_patch_release_is_that_of_the_library() {
    let machine = Machine::new();
    machine.python("a", "3.11").python("b", "3.11").python("3.11.5", "3.11").python("c", "3.11");
    machine.file("a/include/python3.11/patchlevel.h", "#define PY_VERSION  \"3.11.13+\"\n");
    machine.file("b/lib/python3.11/_sysconfigdata__x.py", "{'srcdir': '/build/Python-3.11.2'}");
    for (prefix, expected) in [("a", 13), ("b", 2), ("3.11.5", 5), ("c", 7)] {
        let run = machine.lpy(&format!("PATH=@/{prefix}/bin run"));
        let found =
            run.prints("sys.version_info.micro, sys.version.split()[0], sys.hexversion >> 8 & 255");
        assert_eq!(found, format!("{expected} 3.11.{expected} {expected}"));
    }
}

#[test]
fn an_option_that_does_not_fit_is_refused() {
    let machine = Machine::new();
    machine.python("a", "3.12").python("next", "3.15").venv("venv", "a", "3.12", "");
    for (options, complaint) in [
        ("--stdlib a", "--stdlib names a, which is not the library of Python 3.11 to 3.14"),
        ("--stdlib absent", "--stdlib names absent, which is not the library"),
        ("--stdlib next/lib/python3.15", "which is not the library"),
        (
            "--stdlib a/lib/python3.12 --python-version 3.13",
            "--stdlib names a library of Python 3.12, but the program is to run as 3.13",
        ),
        ("--venv absent", "absent is not a virtual environment"),
        ("--venv venv --python-version 3.11", "environment venv is not for Python 3.11"),
    ] {
        machine.lpy(&format!("run {options}")).code("pass").fails(2, complaint);
    }
}

#[test]
fn without_a_library_only_its_modules_are_missing() {
    let machine = Machine::new();
    machine.python("a", "3.12").file("helper.py", "x = 1");
    for (variable, advice) in [
        ("", "install CPython 3.13, or name its lib/python3.13 folder"),
        ("LPY_STDLIB=@/absent", "LPY_STDLIB names @/absent, which is not the library"),
        ("LPY_STDLIB=@/a/lib/python3.12", "LPY_STDLIB names a library of Python 3.12, but"),
    ] {
        let run = machine.lpy(&format!("{variable} run --python-version 3.13"));
        let (status, output, errors) =
            run.code("import sys, array, math, helper; print(helper.x); import json").outcome();
        assert_eq!((status, output.as_str()), (1, "1\n"), "{errors}");
        let expected = format!("named 'json' (the standard library was not found: {advice}");
        assert!(errors.contains(&expected), "{errors}");
    }
}

#[test]
fn the_build_variables_answer_to_every_name() {
    let machine = Machine::new();
    for name in ["_sysconfigdata__", "_sysconfigdata__darwin_", "_sysconfigdata__linux_"] {
        let version = format!("__import__('{name}').build_time_vars['VERSION']");
        assert_eq!(machine.lpy("run --python-version 3.12").prints(&version), "3.12");
    }
}
