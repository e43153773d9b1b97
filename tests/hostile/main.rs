//! No input crashes lpy. Every run here is under a cap on memory and on processor time.

mod compression;
mod data;
mod length;
mod library;
mod limits;
mod manners;
mod nesting;
#[path = "../support/pythons.rs"]
mod pythons;

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, process};

const LPY: &str = env!("CARGO_BIN_EXE_lpy");
const CAPS: &str = "ulimit -v 2000000; ulimit -t 30";

const MACHINE: &str = "run";
const REFERENCE: &str = "run --engine reference";
const ENGINES: [&str; 2] = [MACHINE, REFERENCE];

/// A program in a file that lasts as long as this does.
struct Input {
    path: PathBuf,
    beginning: String,
}

impl Input {
    fn new(extension: &str, text: &str) -> Input {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let name = format!("hostile-{}-{number}.{extension}", process::id());
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::write(&path, text).unwrap();
        Input { path, beginning: text.chars().take(200).collect() }
    }

    fn python(text: &str) -> Input {
        Input::new("py", text)
    }

    /// Runs a line of shell, in which `$0` is lpy and `$1` is the file.
    fn shell(&self, line: &str) -> Outcome {
        let mut command = Command::new("sh");
        command.arg("-c").arg(format!("{CAPS}; {line}")).arg(LPY).arg(&self.path);
        let ended = command.env_remove("PYTHONUNBUFFERED").stdin(Stdio::null()).output().unwrap();
        let errors = String::from_utf8_lossy(&ended.stderr).into_owned();
        Outcome {
            status: ended.status.code(),
            output: String::from_utf8_lossy(&ended.stdout).into_owned(),
            story: format!("{line}: {}\n{}\n{errors:.600}", ended.status, self.beginning),
            errors,
        }
    }

    fn lpy(&self, arguments: &str) -> Outcome {
        self.shell(&format!(r#"exec "$0" {arguments} "$1""#))
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        fs::remove_file(&self.path).ok();
    }
}

struct Outcome {
    status: Option<i32>,
    output: String,
    errors: String,
    /// What a failing assertion says.
    story: String,
}

impl Outcome {
    #[track_caller]
    fn succeeds(&self) {
        assert_eq!((self.status, self.errors.as_str()), (Some(0), ""), "{}", self.story);
    }

    #[track_caller]
    fn prints(&self, output: &str) {
        self.succeeds();
        assert_eq!(self.output, output, "{}", self.story);
    }

    #[track_caller]
    fn fails(&self, status: i32, complaint: &str) {
        assert_eq!(self.status, Some(status), "{}", self.story);
        assert!(self.errors.contains(complaint), "{}", self.story);
    }
}
