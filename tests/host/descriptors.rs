//! A program's descriptors are those of the process.

use std::io::{Read, Write};
use std::process::Stdio;

use crate::{Project, printed, text};

#[test]
fn a_path_under_dev_fd_names_the_programs_descriptor() {
    let source = "\
import posix
posix.dup(1)
print(open(f'/dev/fd/{posix.open(\"first\", 0)}').read(), posix.read(7, 9), open('/dev/fd/8').read())
";
    let project = Project::new(source).with("first", "1").with("second", "2").with("third", "3");
    assert_eq!(printed(project.shell("run 7<second 8<third").output().unwrap()), "1 b'2' 3\n");
}

#[test]
fn closing_standard_output_ends_it() {
    let project = Project::new("import posix; posix.close(1); posix._exit(len(posix.read(0, 9)))");
    let mut command = project.command(&["--timeout", "60"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_to_end(&mut Vec::new()).unwrap();
    child.stdin.take().unwrap().write_all(b"abc").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_closed_standard_stream_is_none() {
    let source = "print('lost')\nimport sys\nprint(sys.stdin, sys.stdout, file=sys.stderr)";
    let output = Project::new(source).shell("run <&- >&-").output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), "None None\n"));
}

#[test]
fn a_limit_is_named_though_errors_are_redirected() {
    let source = "import posix; posix.dup2(posix.open('/dev/null', 1), 2)\nwhile True: pass";
    assert!(text(&Project::new(source).run(&["--fuel", "5000000"]).stderr).contains("out of fuel"));
}

#[test]
fn a_limit_on_the_size_of_files_is_an_error_and_spares_the_cache() {
    let source = "\
import errno, large
try: open('out', 'wb', 0).writelines([bytes(5000)] * 2)
except OSError as error: print(errno.errorcode[error.errno])
";
    let project = Project::new(source).with("app/large.py", &"x = [1, 2]\n".repeat(500));
    let mut command = project.shell("ulimit -f 1; run");
    command.env("LPY_CACHE", project.0.path().join("cache"));
    assert_eq!(printed(command.output().unwrap()), "EFBIG\n");
}
