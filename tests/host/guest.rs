//! A program that the Rust library runs leaves the process as it found it.

use std::os::unix::fs::PermissionsExt;
use std::time::{Duration, Instant};
use std::{env, fs};

use lpy::{Ending, Limit, Outcome, Runner, Term};

use crate::{Project, has_ended, text};

/// Runs a program that starts by going to the project's folder.
fn run_in(project: &Project, runner: Runner, source: &str) -> Outcome {
    let source = format!("import posix\nposix.chdir({:?})\n{source}", project.0.path());
    runner.run(&Term::desugar(&source, "guest.py").unwrap()).unwrap()
}

fn printed(outcome: Outcome) -> String {
    assert_eq!(outcome.ending, Ending::Exit(0), "{}", text(&outcome.stderr));
    text(&outcome.stdout).to_owned()
}

#[test]
fn its_folder_and_mask_are_its_own() {
    let (project, folder) = (Project::new(""), env::current_dir().unwrap());
    let mode =
        |name| fs::metadata(project.0.path().join(name)).unwrap().permissions().mode() & 0o777;
    let source = "\
posix.umask(0)
open('open', 'w').close()
posix.mkdir('shared')
print(posix.umask(0o77))
open('closed', 'w').close()
open('open', 'w').close()
posix.fchdir(posix.open('app', 0))
print(posix.listdir(), posix.getcwd().endswith('/app'), flush=True)
posix.system('ls; umask')
";
    let expected = "0\n['main.py'] True\nmain.py\n0077\n";
    assert_eq!(printed(run_in(&project, Runner::new(), source)), expected);
    assert_eq!(["open", "shared", "closed"].map(mode), [0o666, 0o777, 0o600]);
    assert_eq!(env::current_dir().unwrap(), folder);
    fs::write(project.0.path().join("later"), "").unwrap();
    assert_eq!(mode("later"), mode("app/main.py"));
    let asked = printed(run_in(&project, Runner::new(), "print(0o666 & ~posix.umask(0))"));
    assert_eq!(asked, format!("{}\n", mode("later")));
}

#[test]
fn it_cannot_change_the_process() {
    let source = "\
import resource
for action in ['posix.setsid()', 'posix.setpgrp()', 'posix.nice(0)', 'posix.setuid(posix.getuid())',
               'resource.setrlimit(resource.RLIMIT_CORE, resource.getrlimit(resource.RLIMIT_CORE))']:
    try: eval(action); print('allowed', action)
    except (PermissionError, ValueError): pass
try: posix.wait()
except ChildProcessError: posix.execv('/bin/sh', ['sh', '-c', 'echo replaced; exit 7'])
";
    let mut own = std::process::Command::new("true").spawn().unwrap();
    let outcome = run_in(&Project::new(""), Runner::new(), source);
    assert_eq!((outcome.ending, text(&outcome.stdout)), (Ending::Exit(7), "replaced\n"));
    assert!(own.wait().unwrap().success());
}

#[test]
fn its_children_and_paths_lead_to_its_streams() {
    let source = "\
print(posix.read(0, 2), flush=True)
posix.system('cat; head -c 200000 /dev/zero >&2')
with open('/dev/stdout', 'w') as out: out.write(open(f'/dev/fd/{posix.open(\"app/main.py\", 0)}').read())
";
    let outcome = run_in(&Project::new("text"), Runner::new().input("abcd"), source);
    assert_eq!(outcome.stderr.len(), 200_000);
    assert_eq!(printed(outcome), "b'ab'\ncdtext");
}

#[test]
fn its_timer_ends_a_wait_inside_the_system() {
    let outcome = run_in(&Project::new(""), Runner::new(), &crate::signals::interrupted_waits());
    assert_eq!(printed(outcome), "ended ".repeat(4));
}

#[test]
fn a_limit_ends_its_children() {
    let project = Project::new("");
    let runner = Runner::new().timeout(Duration::from_secs(2));
    let outcome =
        run_in(&project, runner, &format!("posix.system(\"{}\")", crate::children::ENDLESS));
    assert_eq!(outcome.ending, Ending::Limit(Limit::Time));
    // A grandchild is not ours to wait for.
    let deadline = Instant::now() + Duration::from_secs(10);
    while !project.read("pids").split_whitespace().all(has_ended) {
        assert!(Instant::now() < deadline);
        std::thread::sleep(Duration::from_millis(10));
    }

    let outcome = run_in(&project, Runner::new().max_memory(20 << 20), "posix.system('yes')");
    assert_eq!(outcome.ending, Ending::Limit(Limit::Memory));
}
