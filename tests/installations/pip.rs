//! pip installs a wheel. It comes from the copy that an installed library's `ensurepip` has.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::pythons::{self, CPython};

const LPY: &str = env!("CARGO_BIN_EXE_lpy");
const WHEEL: &str = "tool-1.0-py3-none-any.whl";

/// Builds the wheel, and unpacks pip's own into `unpacked`.
const PREPARE: &str = r#"
import sys, zipfile
with zipfile.ZipFile(sys.argv[1], "w", zipfile.ZIP_DEFLATED) as wheel:
    wheel.writestr("tool.py", "import sys\ndef main(): print(sys.prefix.endswith('/env'))\n")
    for name, text in {
        "METADATA": "Metadata-Version: 2.1\nName: tool\nVersion: 1.0\n",
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "entry_points.txt": "[console_scripts]\ntool = tool:main\n",
        "RECORD": "",
    }.items():
        wheel.writestr("tool-1.0.dist-info/" + name, text)
zipfile.ZipFile(sys.argv[2]).extractall("unpacked")
"#;

/// Debian keeps the wheel apart from the library.
fn wheel_of_pip(python: &CPython) -> Option<PathBuf> {
    let apart = python.library.starts_with("/usr/lib").then(|| "/usr/share/python-wheels".into());
    let folders = [python.library.join("ensurepip/_bundled")].into_iter().chain(apart);
    let mut entries = folders.flat_map(fs::read_dir).flatten().flatten();
    Some(entries.find(|it| it.file_name().as_encoded_bytes().starts_with(b"pip-"))?.path())
}

#[test]
#[ignore = "slow"]
fn pip_installs_into_a_folder_and_into_a_virtual_environment() {
    let found = pythons::installed().iter().find_map(|it| Some((it, wheel_of_pip(it)?)));
    let Some((python, pip)) = found.or_else(|| pythons::skip("pip", "no library has its wheel"))
    else {
        return;
    };
    let folder = tempfile::tempdir().unwrap();
    let run = |program: &Path, words: &str, rest: &[&OsStr]| {
        let mut command = Command::new(folder.path().join(program));
        command.args(words.split_whitespace()).args(rest).current_dir(&folder);
        command.env("LPY_STDLIB", &python.library).env("PYTHONPATH", "unpacked");
        command.env("LPY_CACHE", concat!(env!("CARGO_TARGET_TMPDIR"), "/modules"));
        let done = command.env_remove("LPY_PYTHON_VERSION").output().unwrap();
        assert!(done.status.success(), "{words}: {}", String::from_utf8_lossy(&done.stderr));
        String::from_utf8(done.stdout).unwrap()
    };
    let install = "-m pip --isolated install --no-index --no-compile --disable-pip-version-check";
    fs::create_dir(folder.path().join("unpacked")).unwrap();
    run(LPY.as_ref(), "-c", &[PREPARE.as_ref(), WHEEL.as_ref(), pip.as_ref()]);

    run(LPY.as_ref(), &format!("--venv none {install} --target libs {WHEEL}"), &[]);
    assert!(folder.path().join("libs/tool.py").is_file());

    run(LPY.as_ref(), "-m venv --without-pip env", &[]);
    let report = run("env/bin/python".as_ref(), &format!("{install} {WHEEL}"), &[]);
    assert!(report.contains("Successfully installed tool-1.0"), "{report}");
    assert_eq!(run("env/bin/tool".as_ref(), "", &[]), "True\n");
}
