//! Signals from outside. Each program is in a process group of its own.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use rustix::process::{Pid, Signal, WaitOptions, kill_process, waitpid};

use crate::{Project, printed};

/// What a program can wait for inside the system.
const WAITS: &str = "[
    lambda: open(posix.pipe()[1], 'wb', 0).writelines([bytes(10**6)] * 2),
    lambda: open('fifo'),
    lambda: open('fifo', 'w'),
    lambda: [fcntl.flock(posix.open('app/main.py', 0), fcntl.LOCK_EX) for _ in 'ab'],
]";

/// A program that starts each wait, and prints when a timer has ended it.
pub fn interrupted_waits() -> String {
    format!(
        "\
import _signal as signal, fcntl, posix
posix.mkfifo('fifo')
signal.signal(signal.SIGALRM, signal.default_int_handler)
for wait in {WAITS}:
    try: signal.setitimer(0, 0.1); wait()
    except KeyboardInterrupt: print(end='ended ')
"
    )
}

#[test]
fn a_signal_ends_a_wait_inside_the_system() {
    for script in ["run", "run --timeout 60"] {
        let output = Project::new(&interrupted_waits()).shell(script).output().unwrap();
        assert_eq!(printed(output), "ended ".repeat(4), "{script}");
    }
}

#[test]
fn a_signal_leaves_no_builtin_module_half_loaded() {
    let source = "\
import _signal as signal
signal.signal(signal.SIGALRM, signal.default_int_handler)
try:
    signal.setitimer(0, 0.0005)
    import _datetime
    while True: pass
except KeyboardInterrupt:
    import _datetime
    print(_datetime.date(2000, 1, 2))
";
    assert_eq!(printed(Project::new(source).run(&[])), "2000-01-02\n");
}

#[test]
fn what_the_parent_ignores_stays_ignored() {
    let source = "\
import posix
posix.kill(0, 2)
import _signal as signal
print([signal.getsignal(it) for it in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)], posix.kill(0, 0))
";
    let output = Project::new(source).shell("trap '' HUP INT; run").output().unwrap();
    assert_eq!(printed(output), "[1, 1, 0] None\n");
}

#[test]
fn two_interrupts_do_not_end_a_program_that_ignores_or_handles_them() {
    let source = "\
import _signal as signal, posix
for action in signal.SIG_IGN, lambda *_: None:
    signal.signal(signal.SIGINT, action)
    child = posix.posix_spawn('/bin/sh', ['sh', '-c', 'kill -INT $PPID; kill -INT $PPID'], {})
    print(posix.waitpid(child, 0)[1])
";
    assert_eq!(printed(Project::new(source).shell("run").output().unwrap()), "0\n0\n");
}

#[test]
fn a_program_can_stop_itself_and_go_on() {
    let source = "import _signal, posix; posix.kill(posix.getpid(), _signal.SIGSTOP); print('on')";
    let project = Project::new(source);
    let child = project.shell("run").stdout(Stdio::piped()).spawn().unwrap();
    let process = Pid::from_child(&child);
    assert!(waitpid(Some(process), WaitOptions::UNTRACED).unwrap().unwrap().1.stopped());
    kill_process(process, Signal::CONT).unwrap();
    assert_eq!(printed(child.wait_with_output().unwrap()), "on\n");
}

#[test]
fn a_signal_has_its_default_action_again_when_its_handler_is_removed() {
    let source = "\
import _signal as signal
signal.signal(signal.SIGTERM, print)
signal.signal(signal.SIGTERM, signal.SIG_DFL)
print(flush=True)
signal.pause()
";
    let project = Project::new(source);
    let mut child = project.shell("run --timeout 60").stdout(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).lines().next();
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
}
