//! The processes that a program starts.

use std::os::unix::process::CommandExt;

use crate::{Project, has_ended, printed, text};

/// A child and a grandchild that do not end, and ignore what they can.
pub const ENDLESS: &str = "trap '' TERM; sleep 600 & echo $$ $! >> pids; wait";

fn assert_all_ended(project: &Project, count: usize) {
    let processes = project.read("pids");
    assert_eq!(processes.split_whitespace().filter(|it| has_ended(it)).count(), count);
}

#[test]
fn the_time_limit_ends_a_child_and_its_descendants() {
    let starts = ["posix.system(command)", "posix.execv('/bin/sh', ['sh', '-c', command])"];
    for start in starts {
        let project = Project::new(&format!("import posix\ncommand = \"{ENDLESS}\"\n{start}"));
        let output = project.command(&["--timeout", "2"]).process_group(0).output().unwrap();
        assert_eq!(output.status.code(), Some(124), "{start}");
        assert!(text(&output.stderr).contains("the time limit"), "{start}");
        assert_all_ended(&project, 2);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn any_limit_ends_an_orphan_but_no_stranger() {
    let source = "import posix; posix.system('sleep 600 & echo $! > pids')\nwhile True: pass";
    let project = Project::new(source);
    let script = "sleep 600 >/dev/null 2>&1 & echo $! > stranger; run --fuel 5000000";
    assert_eq!(project.shell(script).output().unwrap().status.code(), Some(124));
    assert_all_ended(&project, 1);
    let stranger = project.read("stranger");
    assert!(!has_ended(&stranger));
    let stranger = crate::Pid::from_raw(stranger.trim().parse().unwrap()).unwrap();
    crate::kill_process(stranger, crate::Signal::KILL).unwrap();
}

#[test]
fn an_isolated_program_starts_nothing_and_changes_nothing() {
    let source = "\
import posix, fcntl, pwd, _signal
for action in ['posix.system(\"touch ran\")', 'posix.execv(\"/bin/sh\", [\"sh\"])', 'posix.setsid()',
               'posix.posix_spawn(\"/bin/sh\", [\"sh\"], {})', 'posix.mkfifo(\"ran\")', 'posix.kill(0, 0)',
               'posix.open(\"ran\", 0, dir_fd=0)', 'posix.listdir(0)', 'posix.openpty()', 'pwd.getpwall()',
               'fcntl.ioctl(0, 0)', '_signal.raise_signal(_signal.SIGSTOP)']:
    try: eval(action); print('allowed', action)
    except PermissionError: pass
try: posix.fstat(3)
except OSError: print('not inherited', posix.uname().nodename)
";
    let project = Project::new(source);
    assert_eq!(
        printed(project.shell("run --isolated 3<.").output().unwrap()),
        "not inherited localhost\n"
    );
    assert!(!project.0.path().join("ran").exists());
}

#[test]
fn exec_keeps_the_status_under_a_time_limit() {
    let project = Project::new("import posix; posix.execv('/bin/sh', ['sh', '-c', 'exit 7'])");
    assert_eq!(project.run(&["--timeout", "60"]).status.code(), Some(7));
}
