//! Programs that write files.

use std::fs;
use std::os::unix::fs::symlink;

use crate::{compare, folder, oracle};

const WRITES: &str = "mkdir results && cat data > results/a && rm data && pwd -P";

fn writer(text: &str) -> String {
    format!(
        "import posix\nposix.mkdir('results')\nopen('results/a', 'w').write({text})\n\
         posix.remove('data')\nprint(posix.getcwd())"
    )
}

#[test]
fn each_side_gets_its_own_copy_and_the_files_are_compared() {
    let folder = folder(&[
        ("oracle", &oracle("3.11.0", WRITES)),
        ("data", "text\n"),
        ("same.py", &writer("open('data').read()")),
        ("other.py", &writer("'wrong\\n'")),
    ]);
    let (_, output, _) = compare(&folder, "--python ./oracle --fresh-folder other.py same.py");
    assert!(output.starts_with("FAILED other.py: the files that it wrote differ"), "{output}");
    assert!(output.contains("-[file results/a] text\n+[file results/a] wrong\n"), "{output}");
    assert!(output.ends_with("1 passed, 1 failed\n"), "{output}");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
}

#[test]
fn in_the_real_folder_a_difference_names_the_option() {
    let code = writer("open('data').read()");
    let folder = folder(&[("oracle", &oracle("3.11.0", WRITES)), ("data", ""), ("a.py", &code)]);
    let (status, output, _) = compare(&folder, "--python ./oracle a.py");
    assert!(
        status == 1 && output.contains("changed files in its folder; --fresh-folder"),
        "{output}"
    );
}

#[test]
fn no_write_through_a_link_reaches_the_original() {
    let folder = folder(&[
        ("oracle", &oracle("3.11.0", "printf new > near; printf new > far")),
        ("outside", "old"),
        ("in/inside", "old"),
        ("in/a.py", "for name in 'near', 'far': open(name, 'w').write('new')"),
    ]);
    let place = |name| folder.path().join(name);
    symlink(place("in/inside"), place("in/near")).unwrap();
    symlink("../outside", place("in/far")).unwrap();
    assert_eq!(compare(&folder, "--python ./oracle --fresh-folder in").1, "1 passed, 0 failed\n");
    for name in ["outside", "in/inside"] {
        assert_eq!(fs::read_to_string(place(name)).unwrap(), "old");
    }
}
