//! One run of one program, within limits on its time and output.

use std::ffi::OsStr;
use std::fmt::{self, Write};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};

use super::{Error, Interpreter};

/// A program that writes more than this many bytes is taken to be running away.
const OUTPUT_LIMIT: u64 = 64 << 20;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It exited with this status.
    Exit(i32),
    /// It died of this signal.
    Signal(i32),
    /// It was killed at the time limit.
    TimedOut,
    /// It was killed for writing too much.
    Flooded,
}

/// All that is compared of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// Its standard output.
    pub output: Vec<u8>,
    /// How it ended.
    pub ending: Ending,
    /// If it failed, the last line of its standard error.
    pub exception: Vec<u8>,
}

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
    pub(super) fn execute(
        &self,
        folder: &Path,
        argument: &OsStr,
        time_limit: Duration,
        stop: &AtomicBool,
    ) -> Result<Outcome, Error> {
        self.watch(folder, argument, time_limit, stop)
            .map_err(|reason| Error::Unrunnable { interpreter: self.executable.clone(), reason })?
            .ok_or(Error::Interrupted)
    }

    /// The outcome, or `None` if told to stop.
    fn watch(
        &self,
        folder: &Path,
        argument: &OsStr,
        time_limit: Duration,
        stop: &AtomicBool,
    ) -> io::Result<Option<Outcome>> {
        // Files, unlike pipes, need no reader, and no stray descendant can keep one from ending.
        let (output, errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
        let mut command = self.command(folder)?;
        command.arg(argument).stdout(output.try_clone()?).stderr(errors.try_clone()?);
        let (mut group, start) = (Group(command.spawn()?), Instant::now());
        let ending = loop {
            if let Some(status) = group.0.try_wait()? {
                let signal = Ending::Signal(status.signal().unwrap_or_default());
                break status.code().map_or(signal, Ending::Exit);
            } else if stop.load(Ordering::Relaxed) {
                return Ok(None);
            } else if start.elapsed() > time_limit {
                break Ending::TimedOut;
            } else if output.metadata()?.len() + errors.metadata()?.len() > OUTPUT_LIMIT {
                break Ending::Flooded;
            }
            let pause = start.elapsed() / 10;
            std::thread::sleep(pause.clamp(Duration::from_millis(1), Duration::from_millis(20)));
        };
        drop(group);
        let errors = if ending == Ending::Exit(0) { Vec::new() } else { contents(errors)? };
        let last_line = errors.trim_ascii().rsplit(|&byte| byte == b'\n').next();
        let exception = last_line.unwrap_or_default().to_vec();
        Ok(Some(Outcome { output: contents(output)?, ending, exception }))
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

impl Ending {
    /// Whether the program ended without being killed for passing a limit.
    pub fn is_finished(self) -> bool {
        matches!(self, Ending::Exit(_) | Ending::Signal(_))
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ending::Exit(status) => write!(out, "exit status {status}"),
            Ending::Signal(signal) => write!(out, "killed by signal {signal}"),
            Ending::TimedOut => write!(out, "timed out"),
            Ending::Flooded => write!(out, "wrote more than {} MiB", OUTPUT_LIMIT >> 20),
        }
    }
}

/// The output, and then lines in brackets for how the run ended.
impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write_visibly(out, &self.output)?;
        if self.output.last().is_some_and(|&last| last != b'\n') {
            out.write_str("[no newline]\n")?;
        }
        if !self.exception.is_empty() {
            out.write_str("[stderr] ")?;
            write_visibly(out, &self.exception)?;
            out.write_char('\n')?;
        }
        writeln!(out, "[{}]", self.ending)
    }
}

/// Escapes what a terminal or an XML file would not show.
fn write_visibly(out: &mut fmt::Formatter, bytes: &[u8]) -> fmt::Result {
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' | '\t' => out.write_char(character)?,
                '\0'..' ' | '\x7f'..'\u{a0}' | '\u{fffe}' | '\u{ffff}' => {
                    write!(out, "{}", character.escape_default())?;
                }
                _ => out.write_char(character)?,
            }
        }
        write!(out, "{}", chunk.invalid().escape_ascii())?;
    }
    Ok(())
}
