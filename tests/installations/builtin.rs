//! The library that is built in.

use lpy::{Runner, Term, Version};

use crate::machine::Machine;

const FOLDER: &str = "/lpy-builtin/lib/python3.14";

#[test]
fn it_serves_when_no_other_does_or_it_is_asked_for() {
    let machine = Machine::new();
    machine.python("a", "3.11").python("d", "3.14");
    for (words, library) in [
        ("run", FOLDER),
        ("PATH=@/a/bin run --python-version 3.14", FOLDER),
        ("PATH=@/d/bin run", "@/d/lib/python3.14"),
        ("PATH=@/a/bin:@/d/bin run --stdlib builtin", FOLDER),
        ("PATH=@/a/bin:@/d/bin LPY_STDLIB=builtin run", FOLDER),
    ] {
        assert_eq!(machine.lpy(words).prints("sys.path[1]"), library, "{words}");
    }
    let mismatch = "--stdlib names a library of Python 3.14, but the program is to run as 3.11";
    machine.lpy("run --stdlib builtin --python-version 3.11").code("pass").fails(2, mismatch);
}

#[test]
fn the_rust_api_can_ask_for_it() {
    let code = "import keyword; print(keyword.__file__)";
    let term = Term::desugar_as(code, "a.py", Version::V3_14).unwrap();
    let outcome = Runner::new().stdlib("builtin").isolated(true).run(&term).unwrap();
    assert_eq!(String::from_utf8(outcome.stdout).unwrap(), format!("{FOLDER}/keyword.py\n"));
}

#[test]
fn it_is_like_a_disk_that_cannot_be_written() {
    let code = "\
import errno, keyword, os
file = keyword.__file__
folder = os.path.dirname(file)
with open(file, 'rb') as source:
    content = source.read()
    assert source.seek(-5, 2) == len(content) - 5 and source.read() == content[-5:]
    assert os.fstat(source.fileno()) == os.stat(file) and os.stat(file).st_size == len(content)
assert os.path.realpath(folder + '/json/../keyword.py') == file
assert not os.path.samefile(file, os.__file__)
assert os.sys.stdlib_module_names & {'json', 'os', 'LICENSE'} == {'json', 'os'}
print(os.access(file, os.R_OK), os.access(file, os.W_OK), os.listdir(os.path.dirname(folder)))
print(*[(entry.name, entry.is_dir()) for entry in os.scandir(folder + '/string')])
for action, path in [(open, folder), (open, file + 'x'), (os.stat, file + '/'), (os.listdir, file),
                     (os.remove, file), (os.mkdir, folder), (lambda it: open(it, 'a'), file)]:
    try: action(path)
    except OSError as error: print(errno.errorcode[error.errno], end=' ')";
    let expected = "True False ['python3.14']\n('__init__.py', False) ('templatelib.py', False)\n\
                    EISDIR ENOENT ENOTDIR ENOTDIR EROFS EEXIST EROFS";
    for words in ["run", "run --isolated"] {
        assert_eq!(Machine::new().lpy(words).code(code).output(), expected, "{words}");
    }
}

#[test]
fn its_modules_can_be_looked_into() {
    let code = "\
import importlib.util, inspect, json, pkgutil, sys
del sys.path[0]
print(*[module.name for module in pkgutil.iter_modules(json.__path__)])
print(inspect.getsource(json.loads).split('(')[0], pkgutil.get_data('json', 'tool.py')[:3])
print(importlib.util.find_spec('this').origin, importlib.util.find_spec('_dummy_thread'))
json.loads(1)";
    let expected = format!(
        "__main__ decoder encoder scanner tool\ndef loads b'\"\"\"'\n{FOLDER}/this.py None\n"
    );
    for words in ["run", "run --isolated"] {
        let (status, output, errors) = Machine::new().lpy(words).code(code).outcome();
        assert_eq!((status, &output), (1, &expected), "{errors}");
        assert!(
            errors.contains("in loads\n    raise TypeError(f'the JSON object must"),
            "{errors}"
        );
    }
}

#[test]
fn its_packages_are_where_cpython_has_them() {
    let code = "import site, sysconfig; print(site.USER_SITE, sysconfig.get_path('stdlib'))";
    let expected = format!("@/home/.local/lib/python3.14/site-packages {FOLDER}");
    assert_eq!(Machine::new().lpy("run").code(code).output(), expected);
}

#[test]
fn importlib_finds_the_build_variables_by_any_name() {
    let code = "import importlib; print(importlib.import_module('_sysconfigdata__').build_time_vars['VERSION'])";
    assert_eq!(Machine::new().lpy("run").code(code).output(), "3.14");
}

#[test]
fn its_licence_can_be_printed() {
    let licences = Machine::new().lpy("info --licences").output();
    assert!(licences.starts_with("MIT License"), "{licences}");
    assert!(licences.contains("PYTHON SOFTWARE FOUNDATION LICENSE VERSION 2"), "{licences}");
}

#[test]
fn versions_are_compared_with_no_cpython() {
    let machine = Machine::new();
    machine.file("same.py", "print(1)").file("sum.py", "print(sum([0.1] * 10))");
    machine.file("imports.py", "import keyword");
    let run = |words: &str| machine.lpy(&format!("compare --across {words}")).outcome();
    let (status, output, errors) = run("3.11,3.12,3.14 --junit report.xml .");
    let expected = "\
SKIPPED ./imports.py: it needs the library of Python 3.11 and that of 3.12, which is not installed

FAILED ./sum.py: the output differs
--- 3.11
+++ 3.12
@@ -1,2 +1,2 @@
-0.9999999999999999
+1.0
 [exit status 0]
printed by ./sum.py:1: print(sum([0.1] * 10))
to see the steps: lpy trace --python-version 3.12 --output-line 1 sum.py

1 passed, 1 failed, 1 skipped
";
    assert_eq!((status, output.as_str()), (1, expected));
    assert!(errors.contains("Python 3.11 has no library; install CPython 3.11"), "{errors}");
    assert_eq!(run("3.12,3.14 same.py sum.py").1, "2 passed, 0 failed\n");
    assert_eq!((run("3.12,3.14 same.py").0, run("3.12,3.14 imports.py").0), (0, 2));
    machine.lpy("compare --across 3.14 same.py").fails(2, "needs two versions or more");
    machine.lpy("compare --across 3.14,3.14 same.py").fails(2, "names 3.14 twice");
}

#[test]
fn a_builtin_module_that_failed_to_load_fails_again_with_its_reason() {
    let code = "\
import sys
sys.modules['_collections_abc'] = None
for _ in range(2):
    try: import array
    except ImportError as error: print(error.name)";
    assert_eq!(Machine::new().lpy("run").code(code).output(), "_collections_abc\n_collections_abc");
}
