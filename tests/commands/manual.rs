//! The commands in the README and the tutorial work, and the reference has every option.
//!
//! A command in a `sh` block must succeed. One in a `console` block must print what follows it,
//! where `[...]` stands for any lines, and lines after `>>> ` or `... ` are its input.

use std::path::Path;
use std::time::Duration;
use std::{env, fs};

use assert_cmd::Command;

use crate::{Folder, lpy, outcome, pythons};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Default)]
struct Example {
    command: String,
    input: String,
    output: Vec<String>,
}

fn examples(page: &str) -> Vec<Example> {
    let (mut examples, mut block) = (Vec::<Example>::new(), None);
    for line in fs::read_to_string(Path::new(ROOT).join(page)).unwrap().lines() {
        let example = |command: &str| Example {
            command: command.replace("cargo run --release --", "lpy"),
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
    examples.retain(|it| it.command.contains("lpy ") || it.command.starts_with("cat "));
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
    for Example { command, input, output } in examples {
        let needs_cpython = command.starts_with("lpy compare") && !command.contains("--across");
        if needs_cpython && !pythons::has_python3(&command) {
            continue;
        }
        let mut shell = Command::new("bash");
        shell.args(["-o", "pipefail", "-c", &format!("exec 2>&1; {command}")]).write_stdin(input);
        shell.current_dir(folder.0.path()).env("PATH", &path).env("NO_COLOR", "1");
        shell.envs(variables.iter().copied());
        let ran = outcome(shell.env_remove("LPY_PRELUDE").timeout(Duration::from_secs(600)));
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
    check("docs/tutorial.md", &[("LPY_PYTHON_VERSION", "3.11")]);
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
    let page = fs::read_to_string(Path::new(ROOT).join("docs/commands.md")).unwrap();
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
