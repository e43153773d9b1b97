//! Code that has been marshalled is for one build and one version of Python.

use super::Folder;

const DUMP: &str = r#"
import marshal, _io
_io.open("code", "wb", 0).write(marshal.dumps(compile("print(6 * 7)", "<s>", "exec")))
"#;

const LOAD: &str = r#"
import marshal, _io
try:
    exec(marshal.load(_io.open("code", "rb")))
except ValueError as error:
    print(error)
"#;

const DAMAGE: &str = r#"
import marshal
whole, kept = marshal.dumps(compile("lambda x: [x, 'y']", "<s>", "eval")), []
for place in range(1, len(whole)):
    try:
        kept.append(marshal.loads(whole[:place] + bytes([whole[place] ^ 4]) + whole[place + 1:]))
    except (EOFError, ValueError):
        pass
print(kept)
marshal.loads(b"\xe3" + bytes(40))
"#;

fn run(folder: &Folder, version: &str, program: &str) -> super::Outcome {
    folder.lpy(&["run", "--python-version", version, "-c", program])
}

#[test]
fn code_is_loaded_only_in_the_version_that_dumped_it() {
    let folder = Folder::with(&[]);
    run(&folder, "3.11", DUMP).output();
    assert_eq!(run(&folder, "3.11", LOAD).output(), "42\n");
    assert_eq!(
        run(&folder, "3.12", LOAD).output(),
        "bad marshal data (code that is damaged, or from another build of lpy)\n"
    );
}

#[test]
fn damaged_code_and_bytecode_are_refused() {
    let outcome = run(&Folder::with(&[]), "3.11", DAMAGE);
    assert_eq!(outcome.stdout, "[]\n");
    assert!(outcome.stderr.ends_with("(bytecode of CPython, which lpy cannot run)\n"));
}

#[cfg(feature = "builtin-library")]
#[test]
fn a_compiled_file_has_a_name_and_a_magic_number_of_its_own() {
    const COMPILE: &str = r#"
import py_compile, runpy
path = py_compile.compile("seven.py")
with open(path, "rb") as file:
    print(path, 0x6000 <= int.from_bytes(file.read(2), "little") < 0xA000)
runpy.run_path(path)
"#;
    let folder = Folder::with(&[("seven.py", "print(7)")]);
    assert_eq!(run(&folder, "3.14", COMPILE).output(), "__pycache__/seven.lpy-314.pyc True\n7\n");
}
