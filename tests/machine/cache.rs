//! The cache of desugared modules changes nothing but speed.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use lpy::syntax::packed;
use tempfile::TempDir;

use crate::run;

const MODULE: &str = r#"
"""A docstring."""
class A:
    def f(self, a, /, *rest, k=2**70, **more):
        try:
            yield [__class__.__name__, a, k, (1.5, -2, 3j, b"\xff", "\ud800", None)]
        finally:
            del a
            k in {1, 2}
def line():
    import sys
    return sys._getframe().f_lineno
"#;

const EXPECTED: &str =
    "A docstring. ['A', 1, 1180591620717411303424, (1.5, -2, 3j, b'\\xff', '\\ud800', None)] 12\n";

fn project() -> TempDir {
    let folder = TempDir::new().unwrap();
    let script = "import m; print(m.__doc__, next(m.A().f(1)), m.line())";
    fs::write(folder.path().join("main.py"), script).unwrap();
    fs::write(folder.path().join("m.py"), MODULE).unwrap();
    folder
}

fn output(project: &TempDir, cache: &Path) -> String {
    run(&[project.path().join("main.py").to_str().unwrap()], &[("LPY_CACHE", cache.as_os_str())])
}

fn files(cache: &Path) -> Vec<PathBuf> {
    fs::read_dir(cache).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_cached_module_is_used_until_its_source_changes() {
    let project = project();
    let cache = project.path().join("cache");
    assert_eq!(output(&project, &cache), EXPECTED);
    let written = |file: &PathBuf| fs::metadata(file).unwrap().modified().unwrap();
    let before: Vec<_> = files(&cache).iter().map(written).collect();
    assert_eq!(output(&project, &cache), EXPECTED);
    assert!(!before.is_empty());
    assert_eq!(files(&cache).iter().map(written).collect::<Vec<_>>(), before);

    fs::write(project.path().join("m.py"), MODULE.replace("A doc", "B doc")).unwrap();
    assert_eq!(output(&project, &cache), EXPECTED.replacen('A', "B", 1));
}

#[test]
fn a_full_cache_loses_its_least_used_entries_and_nothing_else() {
    let (project, cache) = (project(), TempDir::new().unwrap());
    let [oldest, old, recent] = [1, 2, 3].map(|number| format!("{number:016x}.module"));
    let ages = [(&*oldest, 30), (&old, 20), (&recent, 10), ("notes.module", 40), ("notes", 40)];
    for (name, days) in ages {
        let file = fs::File::create(cache.path().join(name)).unwrap();
        let then = SystemTime::now() - Duration::from_secs(days * 86_400);
        file.set_len(120 << 20).unwrap();
        file.set_times(fs::FileTimes::new().set_accessed(then).set_modified(then)).unwrap();
    }
    assert_eq!(output(&project, cache.path()), EXPECTED);
    let kept = ages.map(|(name, _)| cache.path().join(name).exists());
    assert_eq!(kept, [false, false, true, true, true]);
}

#[test]
fn a_damaged_or_unusable_cache_does_no_harm() {
    let project = project();
    let cache = project.path().join("cache");
    output(&project, &cache);
    let damages: [fn(&mut Vec<u8>); 3] =
        [|bytes| bytes[40] ^= 1, |bytes| bytes.truncate(30), Vec::clear];
    for damage in damages {
        for file in files(&cache) {
            let mut bytes = fs::read(&file).unwrap();
            damage(&mut bytes);
            fs::write(file, bytes).unwrap();
        }
        assert_eq!(output(&project, &cache), EXPECTED);
    }
    assert_eq!(output(&project, &project.path().join("m.py/not-a-folder")), EXPECTED);
    assert_eq!(output(&project, Path::new("")), EXPECTED);
}

#[test]
fn every_test_program_can_be_cached() {
    let programs = [Path::new(env!("CARGO_MANIFEST_DIR")).join("python-tests")];
    for path in lpy::compare::programs(&programs).unwrap() {
        let source = lpy::desugar::Source::decode(&fs::read(&path).unwrap(), "m.py");
        if let Ok(function) = source.and_then(|source| lpy::desugar::module(&source)) {
            let bytes = packed::pack(&function).unwrap_or_else(|| panic!("{}", path.display()));
            assert!(packed::unpack(bytes, 0).unwrap() == function, "{}", path.display());
        }
    }
}

#[test]
fn a_file_that_is_given_to_compile_is_cached_apart_from_its_import() {
    let (project, cache) = (project(), TempDir::new().unwrap());
    let script = "import m\nnames = {}\n\
                  exec(compile(open(m.__file__, 'rb').read(), m.__file__, 'exec'), {}, names)\n\
                  print(*names)";
    fs::write(project.path().join("main.py"), script).unwrap();
    for _ in 0..2 {
        assert_eq!(output(&project, cache.path()), "__doc__ A line\n");
    }
    let is_module = |file: &&PathBuf| file.extension().is_some_and(|end| end == "module");
    assert_eq!(files(cache.path()).iter().filter(is_module).count(), 2);
}
