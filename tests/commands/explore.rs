//! `lpy explore`, and `--schedule`.

use crate::{Folder, Outcome, lpy, outcome};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/threads");

/// No test depends on how quickly its search goes.
const EXPLORE: [&str; 3] = ["explore", "--budget", "280"];

fn example(name: &str) -> String {
    format!("{EXAMPLES}/{name}.py")
}

fn explore(arguments: &[&str]) -> Outcome {
    lpy(&[&EXPLORE, arguments].concat())
}

/// A program in which each of these functions is a thread, and `last` comes after they have ended.
fn program(first: &str, targets: &str, last: &str) -> String {
    format!(
        "import threading, time\n{first}\nthreads = [threading.Thread(target=f) for f in ({targets},)]\n\
         for t in threads: t.start()\nfor t in threads: t.join()\n{last}"
    )
}

impl Outcome {
    /// The report of a search that must have found something, and must say all of this.
    #[track_caller]
    fn finds(self, phrases: &[&str]) -> String {
        assert_eq!(self.status, 1, "{}{}", self.stdout, self.stderr);
        phrases.iter().for_each(|it| assert!(self.stdout.contains(it), "{it}:\n{}", self.stdout));
        self.stdout
    }

    #[track_caller]
    fn finds_nothing(self) {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        assert!(self.stdout.starts_with("No race was found"), "{}", self.stdout);
        assert!(self.stdout.contains("The search is complete"), "{}", self.stdout);
    }
}

/// The words after `lpy run` in each command of a report.
fn commands(report: &str) -> Vec<Vec<String>> {
    let parts = report.split("To repeat it:\n    lpy run ").skip(1);
    parts.map(|part| shlex::split(part.split("\n\n").next().unwrap()).unwrap()).collect()
}

fn repeat(options: &[&str], command: &[String]) -> Outcome {
    let words = command.iter().map(String::as_str);
    lpy(&options.iter().copied().chain(words).collect::<Vec<_>>())
}

fn outputs(report: &str) -> Vec<String> {
    let mut all: Vec<_> = commands(report).iter().map(|it| repeat(&["run"], it).output()).collect();
    all.sort();
    all
}

#[test]
fn a_lost_update_is_found_and_repeats() {
    let phrases =
        ["Found 3 outcomes", "is preempted at line 13", "    balance\n      read by Thread-1"];
    let report = explore(&[&example("lost_update")]).finds(&phrases);
    assert_eq!(outputs(&report), ["110\n", "220\n", "330\n"]);
}

#[test]
fn a_check_then_act_is_found_and_repeats() {
    let report = explore(&[&example("check_then_act")]).finds(&["Found 2 outcomes", "cache['db']"]);
    assert_eq!(outputs(&report), ["connections: 1\n", "connections: 2\n"]);
}

#[test]
fn a_deadlock_is_found_and_repeats() {
    let phrases = ["a deadlock", "current.lock, the lock made at line 9", "savings.lock"];
    let commands = commands(&explore(&[&example("deadlock")]).finds(&phrases));
    assert_eq!(repeat(&["run"], &commands[0]).output(), "115 85\n");
    repeat(&["run"], &commands[1]).fails(1, "Deadlock");
}

#[test]
fn the_corrected_programs_have_no_race() {
    for name in ["lost_update_fixed", "check_then_act_fixed", "deadlock_fixed"] {
        explore(&[&example(name)]).finds_nothing();
    }
}

/// A lost update that needs no library, so that the reference engine starts quickly.
const BARE_THREADS: &str = "import _thread
n, done = 0, _thread.allocate_lock()
def add():
    global n
    n += int(1)
def work():
    add()
    done.release()
done.acquire()
_thread.start_new_thread(work, ())
add()
done.acquire()
print(n)";

/// The command that loses that update.
fn losing_command() -> Vec<String> {
    commands(&explore(&["-c", BARE_THREADS]).finds(&["Found 2 outcomes"])).remove(1)
}

#[test]
fn a_schedule_means_the_same_everywhere() {
    let command = losing_command();
    for options in [&["run"][..], &["run", "--engine", "reference"], &["run", "--no-shortcuts"]] {
        assert_eq!(repeat(options, &command).output(), "1\n");
    }
    let schedule = command[2].parse().unwrap();
    let term = lpy::Term::desugar(BARE_THREADS, "race.py").unwrap();
    assert_eq!(lpy::Runner::new().schedule(schedule).run(&term).unwrap().stdout, b"1\n");
}

#[test]
fn a_bad_or_stale_schedule_is_refused() {
    for (schedule, complaint) in [
        ("3L9T0", "a schedule begins with v1"),
        ("v2-1T1", "is in format 2"),
        ("v1-3L9", "`3L9` is not a switch"),
        ("v1-0T1", "`0T1` is not a switch"),
        ("v1-1L99T1", "at 1L99T1: MainThread is on line 3, and not on line 99"),
        ("v1-1T7", "thread 7 cannot run there"),
        ("v1-900T1", "the program ended before that choice"),
    ] {
        lpy(&["run", "--schedule", schedule, "-c", BARE_THREADS]).fails(2, complaint);
    }
    let term = lpy::Term::desugar("pass", "plain.py").unwrap();
    let ran = lpy::Runner::new().schedule("v1-1T1".parse().unwrap()).run(&term);
    assert!(matches!(ran, Err(lpy::Error::Schedule(_))), "{ran:?}");
}

#[test]
fn time_and_chance_are_made_up() {
    let code =
        "import time, posix\ntime.sleep(3600)\nprint(round(time.monotonic()), posix.urandom(8))";
    let [first, second] = [(); 2].map(|()| lpy(&["run", "--schedule", "v1", "-c", code]).output());
    assert!(first.starts_with("4600 ") && first == second, "{first}{second}");
}

#[test]
fn the_bounds_are_kept_and_reported() {
    let report = explore(&["--preemptions", "0", "-c", BARE_THREADS]).output();
    assert!(report.ends_with("complete within its bound of 0 preemptions.\n"), "{report}");
    let report = explore(&["--runs", "1", "-c", BARE_THREADS]).output();
    assert!(report.contains("not complete") && report.contains("up to 0 preemptions"), "{report}");
    let endless = lpy(&["explore", "--budget", "0.2", "-c", "while True: pass"]);
    assert_eq!(
        (endless.status, endless.stdout.lines().next()),
        (124, Some("No run came to an end."))
    );
}

#[test]
fn a_program_with_no_threads_has_one_run() {
    assert!(explore(&["-c", "print(1)"]).output().starts_with("Only the main thread ran"));
    explore(&["-c", "open('/etc/passwd')"]).finds(&["an uncaught exception", "PermissionError"]);
    explore(&["-c", "raise SystemExit(1)"]).output();
    explore(&["-c", "def"]).fails(1, "SyntaxError");
}

#[test]
#[ignore = "each search imports threading"]
fn sleeps_order_nothing_but_timeouts_are_not_spurious() {
    let add = "n = 0\ndef add():\n global n\n old = n\n time.sleep(0.5)\n n = old + 1";
    explore(&["-c", &program(add, "add, add", "print(n)")])
        .finds(&["Found 2 outcomes", "sleeps at"]);
    let wait =
        "e = threading.Event()\ndef wait(): print(e.wait(5))\ndef late(): time.sleep(1); e.set()";
    explore(&["-c", &program(wait, "wait, late", "")]).finds_nothing();
}

#[test]
#[ignore = "each search imports threading"]
fn threads_that_spin_poll_or_never_end() {
    let flag = "up = False\ndef lift():\n global up\n up = True\ndef watch():\n while not up:";
    for body in ["pass", "time.sleep(0.1)"] {
        explore(&["-c", &program(&format!("{flag} {body}"), "watch, lift", "")]).finds_nothing();
    }
    explore(&["-c", &program(&format!("{flag} pass"), "watch", "")]).finds(&["spin for ever"]);
    let count = program("def count():\n n = 0\n while True: n += 1", "count", "");
    let report = explore(&["--fuel", "300000", "--runs", "2", "-c", &count]).output();
    assert!(
        report.contains("no end within 300000 steps") && report.contains("not complete"),
        "{report}"
    );
}

#[test]
#[ignore = "each search imports threading"]
fn each_kind_of_shared_thing_is_followed_and_named() {
    for (first, body, last, name) in [
        ("class A: pass\na = A(); a.n = 0", "a.n += int(1)", "a.n", "    a.n\n"),
        ("class A: n = 0", "A.n += int(1)", "A.n", "    A.n\n"),
        ("xs = [[1]]", "len(xs[0]) and xs[0].pop()", "", "    xs[0]\n"),
        ("d = {}", "d[threading.get_ident()] = 1", "d", "Found 2 outcomes"),
        ("import queue; q = queue.Queue(); q.put(1)", "q.empty() or q.get()", "", "    q\n"),
        ("g = (abs(i) for i in range(2))", "next(g)", "", "generator already executing"),
        ("", "print(threading.current_thread().name)", "", "    the output\n"),
    ] {
        let code = program(&format!("{first}\ndef f(): {body}"), "f, f", &format!("print({last})"));
        explore(&["--preemptions", "1", "-c", &code]).finds(&[name]);
    }
}

#[test]
#[ignore = "each search imports threading"]
fn threads_that_write_other_items_add_no_runs() {
    let runs = |targets: &str| {
        let first = format!("xs, d = [0, 0], {{1: 0, 2: 0}}\ndef f(): {targets}");
        let second = "\ndef g(): xs[1] = abs(1); d[2] = abs(1)";
        explore(&["-c", &program(&(first + second), "f, g", "")]).output()
    };
    assert_eq!(runs("xs[0] = abs(1); d[1] = abs(1)"), runs("x = abs(1); y = abs(1)"));
}

#[test]
fn a_trace_and_an_explanation_show_which_thread_steps() {
    let command = losing_command();
    let trace = repeat(&["trace"], &command).output();
    assert!(trace.contains("[thread 1] (assign n 1)"), "{trace}");
    assert!(trace.contains("[MainThread] (assign n 1)"), "{trace}");
    let explanation = repeat(&["explain", "--all"], &command).output();
    assert!(explanation.contains("-- MainThread --"), "{explanation}");
    assert!(explanation.contains("-- thread "), "{explanation}");
}

#[test]
#[ignore = "each search imports threading"]
fn a_daemon_may_be_cut_off() {
    let code =
        "import threading\ndef f(): print('late')\nthreading.Thread(target=f, daemon=True).start()";
    assert_eq!(outputs(&explore(&["-c", code]).finds(&["Found 2 outcomes"])), ["", "late\n"]);
}

#[test]
#[ignore = "each search imports threading"]
fn every_run_gets_the_same_input_and_its_own_pipes() {
    let folder = Folder::with(&[("read.py", &program("def f(): print(input())", "f", ""))]);
    let mut command = folder.command(&[&EXPLORE[..], &["read.py"]].concat());
    outcome(command.write_stdin("a line\n")).finds_nothing();
    let pipe = "import os\nr, w = os.pipe()\ndef put(): os.write(w, b'x'); os.close(w)\n\
                def get(): print(os.read(r, 9), os.read(r, 9))";
    explore(&["-c", &program(pipe, "get, put", "")]).finds_nothing();
}
