//! What a program can do to the world, and what becomes of its output, where CPython is no oracle.

mod children;
mod descriptors;
mod guest;
mod signals;

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Output, Stdio};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Once};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

/// A folder that holds `app/main.py`, and in which that is run.
struct Project(TempDir);

impl Project {
    fn new(source: &str) -> Project {
        // A test that is run in the background ignores Ctrl-C, and lpy would inherit that.
        static HEARD: Once = Once::new();
        HEARD.call_once(|| {
            let always = Arc::new(AtomicBool::new(true));
            signal_hook::flag::register_conditional_default(Signal::INT.as_raw(), always).unwrap();
        });
        let project = Project(TempDir::new().unwrap());
        fs::create_dir(project.0.path().join("app")).unwrap();
        project.with("app/main.py", source)
    }

    fn with(self, name: &str, content: &str) -> Project {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    fn command(&self, options: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lpy"));
        command.current_dir(&self.0).env_remove("PYTHONUNBUFFERED");
        command.arg("run").args(options).arg("app/main.py");
        command
    }

    fn run(&self, options: &[&str]) -> Output {
        self.command(options).output().unwrap()
    }

    /// A shell, in a process group of its own, where `run` becomes lpy and runs the program.
    fn shell(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        let script = format!("run() {{ exec \"$0\" run \"$@\" app/main.py; }}; {script}");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_lpy")]).process_group(0);
        command.current_dir(&self.0).env_remove("PYTHONUNBUFFERED");
        command
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

/// The standard output of a run that has succeeded.
fn printed(output: Output) -> String {
    assert!(output.status.success(), "{}: {}", output.status, text(&output.stderr));
    text(&output.stdout).to_owned()
}

/// Whether a process has ended. It may not have been reaped.
fn has_ended(process: &str) -> bool {
    let number = Pid::from_raw(process.trim().parse().unwrap()).unwrap();
    let status = fs::read_to_string(format!("/proc/{}/stat", process.trim()));
    rustix::process::test_kill_process(number).is_err()
        || status.is_ok_and(|it| it.contains(") Z "))
}

#[test]
fn output_outlives_every_end_of_a_run() {
    let ends = [("", 0), ("1 / 0", 1), ("exit(3)", 3), ("while True: pass", 124)];
    for (end, status) in ends {
        let project =
            Project::new(&format!("f = open('out', 'w'); f.write('kept'); print(1)\n{end}"));
        let output = project.run(&["--fuel", "3000000"]);
        assert_eq!(output.status.code(), Some(status), "{end}");
        assert_eq!((project.read("out").as_str(), text(&output.stdout)), ("kept", "1\n"), "{end}");
    }
}

#[test]
fn a_finaliser_can_write_to_an_unclosed_file() {
    let project = Project::new(
        "log = open('out', 'w')\nclass A:\n  def __del__(self): log.write('last')\na = A()",
    );
    assert_eq!(text(&project.run(&[]).stderr), "");
    assert_eq!(project.read("out"), "last");
}

#[test]
fn unclosed_files_do_not_use_up_the_descriptors() {
    let project = Project::new("print(sum(len(open('app/main.py').read(1)) for _ in range(60)))");
    let script = format!("ulimit -n 20; exec '{}' run app/main.py", env!("CARGO_BIN_EXE_lpy"));
    let output = Command::new("sh").current_dir(&project.0).args(["-c", &script]).output().unwrap();
    assert_eq!(text(&output.stdout), "60\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_a_failing_status() {
    for source in ["print(1)", "print(1, flush=True)", "open('/dev/full', 'w').write('x')"] {
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        let output = Project::new(source).command(&[]).stdout(full).output().unwrap();
        assert!(!output.status.success(), "{source}");
        assert!(text(&output.stderr).contains("OSError: [Errno 28]"), "{source}");
    }
}

#[test]
fn ctrl_c_interrupts_a_loop_a_sleep_and_a_read() {
    for wait in ["while True: pass", "time.sleep(600)", "input()"] {
        let source =
            format!("import time\ntry:\n  print(flush=True)\n  {wait}\nfinally: print('left')");
        let project = Project::new(&source);
        let mut command = project.command(&["--timeout", "60"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        let _input = child.stdin.take();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        lines.next();
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), "left", "{wait}");
        assert_eq!(child.wait().unwrap().signal(), Some(Signal::INT.as_raw()), "{wait}");
    }
}

#[test]
fn the_time_limit_ends_a_wait() {
    for wait in ["time.sleep(600)", "posix.read(r, 1)", "posix.write(w, bytes(10**7))"] {
        let source =
            format!("import posix, time\nr, w = posix.pipe()\ntry: {wait}\nfinally: print(1)");
        let output = Project::new(&source).run(&["--timeout", "1"]);
        assert_eq!((output.status.code(), text(&output.stdout)), (Some(124), ""), "{wait}");
    }
}

#[test]
fn an_isolated_program_can_only_import() {
    let source = "\
import posix, helper, keyword
print(helper.value, keyword.iskeyword('if'), posix.environ)
for action in ['open(\"app/data\")', 'open(\"app/helper.py\", \"a\")', 'open(\"new\", \"w\")',
               'open(\"outside.py\")', 'open(\"app/../outside.py\")', 'open(\"app/link.py\")',
               'posix.listdir()', 'posix.stat(\"absent\")', 'posix.remove(\"app/data\")']:
    try: eval(action); print('allowed', action)
    except PermissionError: pass
";
    let project = Project::new(source).with("app/helper.py", "value = 1").with("app/data", "");
    let project = project.with("outside.py", "");
    std::os::unix::fs::symlink("../outside.py", project.0.path().join("app/link.py")).unwrap();
    let output = project.run(&["--isolated"]);
    assert_eq!((text(&output.stdout), text(&output.stderr)), ("1 True {}\n", ""));
}

#[test]
fn each_error_number_has_its_class() {
    let source = "\
import errno
for name in 'EPERM ENOENT EAGAIN EINPROGRESS ESHUTDOWN ECONNRESET ETIMEDOUT EIO'.split():
    print(type(OSError(getattr(errno, name), '')).__name__, end=' ')
";
    let expected = "PermissionError FileNotFoundError BlockingIOError BlockingIOError \
                    BrokenPipeError ConnectionResetError TimeoutError OSError ";
    assert_eq!(text(&Project::new(source).run(&[]).stdout), expected);
}

#[test]
fn what_is_out_of_scope_says_so() {
    let output = Project::new("import _socket; _socket.socket()").run(&[]);
    assert!(text(&output.stderr).contains("does not support network sockets"));
}
