//! One run of one program, within limits on its time and output.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};

use super::outcome::{Ending, OUTPUT_LIMIT};
use super::{Error, Interpreter};

/// What an interpreter is to do.
pub struct Job<'a> {
    pub folder: &'a Path,
    /// What follows the interpreter's own arguments.
    pub arguments: &'a [OsString],
    pub input: Option<&'a [u8]>,
    pub time_limit: Duration,
}

/// How a run ended, its standard output and its standard error.
type Results = (Ending, Vec<u8>, Vec<u8>);

/// A process that leads a group of its own, all of which is killed when this is dropped.
struct Group(Child);

impl Drop for Group {
    fn drop(&mut self) {
        // These fail only if there is nothing left to kill or wait for.
        let _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Interpreter {
    pub(super) fn execute(&self, job: &Job, stop: &AtomicBool) -> Result<Results, Error> {
        self.watch(job, stop)
            .map_err(|reason| Error::Unrunnable { interpreter: self.executable.clone(), reason })?
            .ok_or(Error::Interrupted)
    }

    /// `None` if told to stop.
    fn watch(&self, job: &Job, stop: &AtomicBool) -> io::Result<Option<Results>> {
        // Files, unlike pipes, need no reader, and no stray descendant can keep one from ending.
        let (output, errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
        let mut command = self.command(job.folder)?;
        if let Some(input) = job.input {
            let mut file = tempfile::tempfile()?;
            file.write_all(input)?;
            file.rewind()?;
            command.stdin(file);
        }
        command.args(job.arguments).stdout(output.try_clone()?).stderr(errors.try_clone()?);
        let (mut group, start) = (Group(command.spawn()?), Instant::now());
        let ending = loop {
            if let Some(status) = group.0.try_wait()? {
                let signal = Ending::Signal(status.signal().unwrap_or_default());
                break status.code().map_or(signal, Ending::Exit);
            } else if stop.load(Ordering::Relaxed) {
                return Ok(None);
            } else if start.elapsed() > job.time_limit {
                break Ending::TimedOut;
            } else if output.metadata()?.len() + errors.metadata()?.len() > OUTPUT_LIMIT {
                break Ending::Flooded;
            }
            let pause = start.elapsed() / 10;
            std::thread::sleep(pause.clamp(Duration::from_millis(1), Duration::from_millis(20)));
        };
        drop(group);
        Ok(Some((ending, contents(output)?, contents(errors)?)))
    }

    fn command(&self, folder: &Path) -> io::Result<Command> {
        // A relative path would otherwise be read from the program's folder.
        let mut command = match self.executable.components().count() {
            0 | 1 => Command::new(&self.executable),
            _ => Command::new(std::path::absolute(&self.executable)?),
        };
        command.args(&self.arguments).current_dir(folder).stdin(Stdio::null()).process_group(0);
        command.envs([("PYTHONHASHSEED", "0"), ("PYTHONDONTWRITEBYTECODE", "1")]);
        Ok(command)
    }
}

fn contents(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(OUTPUT_LIMIT).read_to_end(&mut bytes)?;
    Ok(bytes)
}
