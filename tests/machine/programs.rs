//! What the machine promises of whole Python programs.

use std::fs;
use std::path::Path;

use crate::run;

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.file_type().unwrap().is_dir() {
            true => copy_folder(&entry.path(), &to.join(entry.file_name())),
            false => _ = fs::copy(entry.path(), to.join(entry.file_name())).unwrap(),
        }
    }
}

#[test]
fn an_altered_add_changes_plus_on_both_engines() {
    let folder = tempfile::tempdir().unwrap();
    copy_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("prelude"), folder.path());
    let operators = folder.path().join("core/operators.lpi");
    let text = fs::read_to_string(&operators).unwrap();
    assert!(text.contains("(#num+ a b)"));
    fs::write(&operators, text.replacen("(#num+ a b)", "(#num* a b)", 1)).unwrap();

    let script = "print({n + 5 for n in [3] * 1000})";
    for engine in ["machine", "reference"] {
        let altered = [("LPY_PRELUDE", folder.path().as_os_str())];
        assert_eq!(run(&["--engine", engine, "-c", script], &altered), "{15}\n");
    }
}

#[test]
fn a_recursion_a_million_deep_completes() {
    let script = "
import sys
sys.setrecursionlimit(1_000_010)
def depth(n): return depth(n - 1) + 1 if n else 0
print(depth(1_000_000))";
    assert_eq!(run(&["-c", script], &[]), "1000000\n");
}

#[test]
fn cycles_are_freed_on_both_engines() {
    let script = "
class Node: pass
for _ in range(4000):
    node = Node()
    node.cycle = [node] * 5000
print('done')";
    for engine in ["machine", "reference"] {
        assert_eq!(run(&["--engine", engine, "--max-memory", "30M", "-c", script], &[]), "done\n");
    }
}

#[test]
fn the_code_of_dead_functions_is_freed() {
    let script = "print(sum(eval(f'[{n} for _ in range(2)]')[0] for n in range(30_000)))";
    assert_eq!(run(&["--max-memory", "20M", "-c", script], &[]), "449985000\n");
}
