//! What the server does with a program, and the limits on that.

use std::thread;

use serde_json::{Value as Json, json};

use super::{Server, job, output, serve, wait_until};
use crate::Folder;

/// A program that waits, and takes no processor time.
const SLEEPER: &str = "import time\ntime.sleep(250)";

fn outline(server: &Server, version: &str, source: &str) -> Json {
    let mut job = job("test", source);
    job["version"] = json!(version);
    serde_json::from_str(output(&server.post("term", job).json())).unwrap()
}

#[track_caller]
fn reaches_limit(answer: &Json, limit: &str) {
    let errors = answer["stderr"].as_str().unwrap();
    assert_eq!(answer["status"], 124, "{errors}");
    assert!(errors.ends_with(&format!("the {limit} limit was reached\n")), "{errors}");
}

#[test]
fn a_program_gets_its_input_and_is_called_main() {
    let server = Server::start(&[]);
    let mut job = job("test", "print(input() * 2)\n1 / 0");
    job["input"] = json!("é\nunread");
    let answer = server.post("run", job).json();
    assert_eq!((&answer["stdout"], &answer["status"]), (&json!("éé\n"), &json!(1)));
    assert!(answer["stderr"].as_str().unwrap().contains("File \"main.py\", line 2"), "{answer}");
    assert_eq!(server.jobs(), 0);
}

#[test]
fn the_term_comes_with_its_places_or_else_the_mistake() {
    let server = Server::start(&[]);
    let good = outline(&server, "3.11", "x = 'é' + y\nx is 1");
    let start = good["term"].as_str().unwrap().find("(%add \"é\" y)").unwrap();
    let region = json!([start, start + 13, 1, 4, 1, 12]);
    assert!(good["regions"].as_array().unwrap().contains(&region), "{good}");
    assert_eq!(good["problems"][0]["class"], "SyntaxWarning");
    let problem = json!({
        "class": "SyntaxError", "message": "invalid syntax", "needs": "3.12",
        "line": 2, "offset": 6, "endLine": 2, "endOffset": 7,
    });
    assert_eq!(outline(&server, "3.11", "\ntype X = int"), json!({ "problems": [problem] }));
}

#[test]
fn a_name_to_look_up_is_never_taken_for_an_option() {
    let answer = Server::start(&[]).ask("define", "--primitives");
    assert!(
        answer["stderr"].as_str().unwrap().contains("does not define --primitives"),
        "{answer}"
    );
}

#[test]
fn the_prelude_may_be_changed() {
    let folder = Folder::with(&[("edit.lpi", "(define (%add a b) \"changed\")")]);
    let mut command = serve(&["--no-open", "--with", "edit.lpi"]);
    let server = Server::of(command.current_dir(folder.0.path()));
    assert_eq!(output(&server.ask("run", "a = 1\nprint(a + a)")), "changed\n");
}

#[test]
fn a_program_is_isolated_whatever_the_action() {
    let folder = Folder::with(&[("private.py", "")]);
    let server = Server::start(&[]);
    let source = format!(
        "\
import posix
refused = 0
for path, flags in [('{0}/private.py', 0), ('{0}/new', posix.O_CREAT), ('new', posix.O_CREAT)]:
    try:
        posix.open(path, flags)
    except PermissionError:
        refused += 1
print(f'{{refused}} refused, {{len(posix.environ)}} variables')",
        folder.0.path().display()
    );
    for action in ["run", "explain", "step"] {
        assert!(
            output(&server.ask(action, &source)).contains("3 refused, 0 variables"),
            "{action}"
        );
    }
    assert!(!folder.0.path().join("new").exists());
}

#[test]
fn time_is_limited_and_so_is_desugaring() {
    let server = Server::start(&["--timeout", "0.2"]);
    for action in ["run", "explain", "step"] {
        reaches_limit(&server.ask(action, SLEEPER), "time");
    }
    let server = Server::start(&["--timeout", "0"]);
    reaches_limit(&server.ask("term", &"a=[b for b in c]\n".repeat(55_000)), "time");
}

#[test]
fn memory_and_output_are_limited() {
    let server = Server::start(&["--max-memory", "30M"]);
    let greedy = server.ask("run", "print('before')\nxs = []\nwhile True: xs.append('x' * 10**6)");
    reaches_limit(&greedy, "memory");
    assert_eq!(greedy["stdout"], "before\n");
    for stream in ["stdout", "stderr"] {
        let noisy = format!("import sys\nwhile True: sys.{stream}.write('x' * 10000)");
        let answer = server.ask("run", &noisy);
        assert_eq!(answer["ending"], "flooded");
        assert_eq!(answer[stream].as_str().unwrap().len(), 256 << 10);
    }
}

#[test]
fn only_four_programs_run_at_once_and_each_can_be_stopped() {
    let server = &Server::start(&[]);
    thread::scope(|threads| {
        let start = |owner| threads.spawn(move || server.post("run", job(owner, SLEEPER)).json());
        let sleepers = ["a", "b", "c", "d"].map(start);
        wait_until(|| server.jobs() == 4);
        server.post("run", job("e", "")).refuses(429, "4 programs are running");
        // An owner's new job takes the place of its old one.
        assert_eq!(output(&server.post("run", job("a", "print(1)")).json()), "1\n");
        for (owner, was_running) in [("a", false), ("b", true), ("c", true), ("d", true)] {
            assert_eq!(server.post("stop", json!({ "owner": owner })).json(), was_running);
        }
        for sleeper in sleepers {
            assert_eq!(sleeper.join().unwrap()["ending"], "stopped");
        }
    });
    assert_eq!(server.jobs(), 0);
}
