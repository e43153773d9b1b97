//! The subcommands that run, print and trace programs.

mod browser;
mod colour;
mod completions;
mod desugar;
mod explain;
mod explore;
mod manual;
mod marshal;
mod options;
mod page;
mod prelude;
#[path = "../support/pythons.rs"]
mod pythons;
mod reduction;
mod repl;
mod run;
mod saved_text;
mod scopes;
#[cfg_attr(not(feature = "serve"), path = "serve/absent.rs")]
mod serve;
mod threads;
mod trace;

use std::fs;
use std::time::Duration;

use assert_cmd::Command;
use tempfile::TempDir;

/// A folder to run lpy in.
struct Folder(TempDir);

struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lpy"));
        command.args(arguments).current_dir(self.0.path()).env_remove("LPY_PRELUDE");
        command.timeout(Duration::from_secs(300));
        command
    }

    fn lpy(&self, arguments: &[&str]) -> Outcome {
        outcome(&mut self.command(arguments))
    }
}

fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

fn lpy(arguments: &[&str]) -> Outcome {
    Folder::with(&[]).lpy(arguments)
}

impl Outcome {
    /// The standard output of a run that must have succeeded.
    #[track_caller]
    fn output(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    fn fails(&self, status: i32, complaint: &str) {
        assert_eq!(self.status, status, "{}", self.stderr);
        assert!(self.stderr.contains(complaint), "{}", self.stderr);
    }
}
