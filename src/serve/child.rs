//! One job, done by another lpy in a folder of its own.

use std::fs::{self, Permissions};
use std::io::{self, Read, Seek, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::{self, Path};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{env, thread};

use serde_json::{Value as Json, json};

use super::Settings;
use super::job::{Job, SCRIPT};
use crate::link::installation::PARENT;

/// The most bytes of standard error.
const MAX_ERRORS: usize = 256 << 10;

/// The child keeps its own time limit. It is killed if it is still there so long after that.
const GRACE: Duration = Duration::from_secs(5);

const INTERVAL: Duration = Duration::from_millis(4);

enum Ending {
    Exit(i32),
    Signal(i32),
    Stopped,
    Overdue,
    Flooded,
}

/// Does a job, unless `stop` is set first. Gives what the child wrote, and how it ended.
pub fn run(job: &Job, settings: &Settings, stop: &AtomicBool) -> io::Result<Json> {
    let private = Permissions::from_mode(0o700);
    let temporary = tempfile::Builder::new().prefix("lpy-").permissions(private).tempdir()?;
    let folder = temporary.path().canonicalize()?;
    fs::write(folder.join(SCRIPT), job.source)?;
    let mut child = command(job, settings, &folder)?.spawn()?;

    let (mut stdout, mut stderr, flood) = (Vec::new(), Vec::new(), AtomicBool::new(false));
    let (output, errors) = (child.stdout.take(), child.stderr.take());
    let ending = thread::scope(|threads| {
        threads.spawn(|| gather(output, job.action.max_output(), &mut stdout, &flood));
        threads.spawn(|| gather(errors, MAX_ERRORS, &mut stderr, &flood));
        let ending = watch(&mut child, settings.timeout.saturating_add(GRACE), stop, &flood);
        // These fail only if the child has gone. It is isolated, so it has no children.
        let _ = child.kill();
        let _ = child.wait();
        ending
    })?;

    // The folder means nothing to the user, who knows the program as main.py.
    let prefix = format!("{}/", folder.display());
    let text = |bytes| String::from_utf8_lossy(bytes).replace(&prefix, "");
    let (ending, status) = match if flood.into_inner() { Ending::Flooded } else { ending } {
        Ending::Exit(status) => ("exit", Some(status)),
        Ending::Signal(number) => ("signal", Some(number)),
        Ending::Stopped => ("stopped", None),
        Ending::Overdue => ("overdue", None),
        Ending::Flooded => ("flooded", None),
    };
    Ok(
        json!({ "stdout": text(&stdout), "stderr": text(&stderr), "ending": ending, "status": status }),
    )
}

fn command(job: &Job, settings: &Settings, folder: &Path) -> io::Result<Command> {
    // A file, unlike a pipe, need not be read.
    let mut input = tempfile::tempfile()?;
    input.write_all(job.input.as_bytes())?;
    input.rewind()?;
    let mut command = Command::new(&settings.executable);
    command.args(job.arguments(settings)).current_dir(folder);
    command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped());
    // The arguments say which Python is meant.
    command.env_remove("LPY_STDLIB").env_remove(PARENT);
    command.env_remove("CLICOLOR_FORCE").env("NO_COLOR", "1");
    for name in ["LPY_PRELUDE", "LPY_CACHE"] {
        if let Some(place) = env::var_os(name).filter(|place| !place.is_empty()) {
            command.env(name, path::absolute(place)?);
        }
    }
    Ok(command)
}

/// Reads up to `limit` bytes, and sets `flood` if there are more.
fn gather(pipe: Option<impl Read>, limit: usize, bytes: &mut Vec<u8>, flood: &AtomicBool) {
    let Some(mut pipe) = pipe else { return };
    // What was read before an error is all that there is to show.
    let _ = pipe.by_ref().take(limit as u64 + 1).read_to_end(bytes);
    if bytes.len() > limit {
        bytes.truncate(limit);
        flood.store(true, Ordering::Relaxed);
        // If the pipe were closed, the program would get an error that is not its own.
        let _ = io::copy(&mut pipe, &mut io::sink());
    }
}

fn watch(
    child: &mut Child,
    patience: Duration,
    stop: &AtomicBool,
    flood: &AtomicBool,
) -> io::Result<Ending> {
    let start = Instant::now();
    loop {
        if let Some(status) = child.try_wait()? {
            let signal = Ending::Signal(status.signal().unwrap_or_default());
            return Ok(status.code().map_or(signal, Ending::Exit));
        } else if stop.load(Ordering::Relaxed) {
            return Ok(Ending::Stopped);
        } else if flood.load(Ordering::Relaxed) {
            return Ok(Ending::Flooded);
        } else if start.elapsed() > patience {
            return Ok(Ending::Overdue);
        }
        thread::sleep(INTERVAL);
    }
}
