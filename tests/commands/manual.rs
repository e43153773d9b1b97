//! The commands in the README and the tutorial work, and the reference has every option.
//!
//! A command in a `sh` block must succeed. One in a `console` block must print what follows it,
//! where `[...]` stands for any lines, and lines after `>>> ` or `... ` are its input.
//! Cargo cannot build inside a test, so `lpy_in_place_of_cargo` says what is done for its commands.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{self, Stdio};
use std::time::Duration;
use std::{env, fs};

use assert_cmd::Command;
use rustix::process::{Pid, Signal, kill_process};

use crate::{Folder, lpy, outcome, pythons};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Default)]
struct Example {
    command: String,
    input: String,
    output: Vec<String>,
}

fn read(file: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(file)).unwrap()
}

fn examples(page: &str) -> Vec<Example> {
    let (mut examples, mut block) = (Vec::<Example>::new(), None);
    for line in read(page).lines() {
        let example = |line: &str| Example {
            command: line.split_once("  # ").map_or(line, |(command, _)| command).trim().into(),
            ..Example::default()
        };
        match (line.strip_prefix("```"), block) {
            (Some(language), None) => block = Some(language),
            (Some(_), Some(_)) => block = None,
            (None, Some("sh" | "bash" | "shell")) => examples.push(example(line)),
            (None, Some("console")) => match (line.strip_prefix("$ "), examples.last_mut()) {
                (Some(command), _) => examples.push(example(command)),
                (None, Some(last)) if line.starts_with(">>>") || line.starts_with("... ") => {
                    last.input += &format!("{}\n", line.get(4..).unwrap_or_default());
                }
                (None, last) => last.unwrap().output.push(without_locations(line)),
            },
            _ => {}
        }
    }
    examples.retain(|it| !it.command.is_empty());
    examples
}

/// The line without the numbers of locations, which change whenever the prelude does.
fn without_locations(line: &str) -> String {
    let mut kept = String::new();
    for char in line.trim_end().chars() {
        if !(char.is_ascii_digit() && (kept.ends_with("(ref ") || kept.ends_with(" #"))) {
            kept.push(char);
        }
    }
    kept
}

fn matches(shown: &[String], printed: &[String]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [gap, rest @ ..] if gap == "[...]" => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

/// What to run for a command, which is the command itself unless it is one of cargo's.
fn lpy_in_place_of_cargo(command: &str) -> Option<String> {
    match command {
        // The lpy under test stands for the installed one.
        "cargo install --locked --path ." => Some("lpy --version".into()),
        "cargo test" => {
            assert!(read(".ci/run").lines().any(|line| line == "cargo test --locked"));
            None
        }
        _ => {
            let command = command.replace("cargo run --release -- ", "lpy ");
            assert!(!command.contains("cargo "), "no test stands for `{command}`");
            Some(command)
        }
    }
}

/// Starts a playground, fetches the page at the address that it prints, and ends it as Ctrl-C would.
fn visit(server: &mut process::Command) {
    let mut server = server.stdout(Stdio::piped()).spawn().unwrap();
    let mut printed = BufReader::new(server.stdout.take().unwrap());
    let mut fetch = || {
        let (mut line, mut reply) = (String::new(), String::new());
        printed.read_line(&mut line).ok()?;
        let (host, path) = line.trim_end().split_once("http://")?.1.split_once('/')?;
        let mut stream = TcpStream::connect(host).ok()?;
        stream.set_read_timeout(Some(Duration::from_secs(300))).ok()?;
        let request = format!("GET /{path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n");
        stream.write_all(request.as_bytes()).ok()?;
        stream.read_to_string(&mut reply).ok().map(|_| reply)
    };
    // Nothing is asserted until the server has ended, so that a failure leaves none behind.
    let reply = fetch();
    kill_process(Pid::from_child(&server), Signal::INT).unwrap();
    let status = server.wait().unwrap();
    assert!(reply.as_ref().is_some_and(|it| it.starts_with("HTTP/1.1 200")), "{reply:?}");
    assert!(status.success(), "{status}");
}

/// Runs the commands of a page, with these variables set.
fn check(page: &str, variables: &[(&str, &str)]) {
    let folder = Folder::with(&[]);
    for entry in fs::read_dir(ROOT).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            std::os::unix::fs::symlink(entry.path(), folder.0.path().join(entry.file_name()))
                .unwrap();
        }
    }
    let binaries = Path::new(env!("CARGO_BIN_EXE_lpy")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let examples = examples(page);
    assert!(!examples.is_empty(), "{page} shows no command");
    let mut exports = String::new();
    for Example { command, input, output } in examples {
        let Some(command) = lpy_in_place_of_cargo(&command) else { continue };
        let needs_cpython = command.starts_with("lpy compare") && !command.contains("--across");
        if needs_cpython && !pythons::has_python3(&command) {
            continue;
        }
        let mut shell = process::Command::new("bash");
        shell.current_dir(folder.0.path()).env("PATH", &path).env("NO_COLOR", "1");
        shell.envs(variables.iter().copied()).env_remove("LPY_PRELUDE");
        shell.args(["-o", "pipefail", "-c"]);
        if command.starts_with("lpy serve") {
            if cfg!(feature = "serve") {
                visit(shell.arg(format!("{exports}exec {command} --port 0 --no-open")));
            }
            continue;
        }
        shell.arg(format!("exec 2>&1; {exports}{command}"));
        if command.starts_with("export ") {
            exports += &format!("{command}; ");
        }
        let mut shell = Command::from_std(shell);
        let ran = outcome(shell.write_stdin(input).timeout(Duration::from_secs(600)));
        let printed: Vec<String> = ran.stdout.lines().map(without_locations).collect();
        let is_right = if output.is_empty() { ran.status == 0 } else { matches(&output, &printed) };
        assert!(is_right, "in {page}, `{command}` gave {} and:\n{}", ran.status, ran.stdout);
    }
}

#[test]
fn the_readme_is_true() {
    check("README.md", &[]);
}

#[test]
fn the_tutorial_is_true() {
    check("docs/tutorial.md", &[]);
}

/// `check` sees only `sh` and `console` blocks, so these two pages may have a command nowhere else.
/// A sentence may name one, as in `lpy explain`, if a command that is run starts with those words.
#[test]
fn the_readme_and_the_tutorial_have_no_command_that_is_not_run() {
    for page in ["README.md", "docs/tutorial.md"] {
        let (text, examples) = (read(page), examples(page));
        let parts: Vec<&str> = text.split("\n```").collect();
        for block in parts.iter().skip(1).step_by(2) {
            let is_run = block.starts_with("sh\n") || block.starts_with("console\n$ ");
            assert!(is_run, "in {page}, this block is not run:\n{block}");
        }
        for prose in parts.iter().step_by(2) {
            let has_block = ["```", "~~~", "\n\n    "].iter().any(|start| prose.contains(start));
            assert!(!has_block, "in {page}, a block here is not run:\n{prose}");
            for code in prose.split('`').skip(1).step_by(2) {
                let words: Vec<&str> = code.split_whitespace().collect();
                let is_command =
                    matches!(words[..], ["lpy" | "cargo" | "export" | "python3", _, ..]);
                let start = format!("{} ", words.join(" "));
                let is_run =
                    examples.iter().any(|it| format!("{} ", it.command).starts_with(&start));
                assert!(!is_command || is_run, "in {page}, `{code}` is not run");
            }
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = read("README.md");
    let (_, table) = readme.split_once("\n## Manual\n").unwrap();
    for entry in fs::read_dir(Path::new(ROOT).join("docs")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(!name.ends_with(".md") || table.contains(&format!("(docs/{name})")), "{name}");
    }
}

#[test]
fn the_page_on_explaining_is_true() {
    check("docs/explain.md", &[("LPY_PYTHON_VERSION", "3.11")]);
}

#[test]
fn the_page_on_tracing_is_true() {
    check("docs/tracing.md", &[]);
}

#[test]
fn the_page_on_versions_is_true() {
    check("docs/versions.md", &[]);
}

#[test]
fn the_page_on_races_is_true() {
    check("docs/explore.md", &[]);
}

#[test]
fn the_reference_has_every_command_and_option() {
    let page = read("docs/commands.md");
    let help = lpy(&["-h"]).output();
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"run"), "{help}");
    for command in commands.into_iter().filter(|command| *command != "help") {
        assert!(page.contains(&format!("## `lpy {command}")), "lpy {command} is missing");
        let help = lpy(&[command, "-h"]).output();
        let words = help.split(|char: char| !char.is_alphanumeric() && char != '-');
        for option in words.filter(|word| word.starts_with("--") && *word != "--help") {
            assert!(page.contains(option), "lpy {command} {option} is missing");
        }
    }
}
