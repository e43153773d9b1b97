//! `lpy explore`

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read};
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::SIGINT;

use super::input::{Input, Origin};
use super::language::{Edits, Python};
use super::limits::{seconds, size};
use super::{Status, complain, say};
use crate::explore::report::{Report, count};
use crate::explore::{Bounds, End, Exploration, Explorer};
use crate::link::host::{Program, Settings, Streams, SystemHost};
use crate::link::is_linked;
use crate::link::schedule::Schedule;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    origin: Origin,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<OsString>,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    each: EachRun,
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
}

#[derive(clap::Args)]
#[command(next_help_heading = "How far to search")]
struct Search {
    /// Try the schedules that have at most this many preemptions
    #[arg(long, value_name = "N", default_value_t = 2)]
    preemptions: usize,
    /// Stop after this long
    #[arg(long, alias = "timeout", value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    budget: Duration,
    /// Stop after this many runs
    #[arg(long, value_name = "N")]
    runs: Option<NonZeroUsize>,
    /// Do not stop soon after the first find
    #[arg(long)]
    keep_going: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Each run")]
struct EachRun {
    /// Stop a run this many steps after its first thread starts
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    fuel: u64,
    /// Stop a run when its store outgrows this size
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "1G")]
    max_memory: usize,
    /// Allow the environment, files and processes. What one run changes there, the next one sees
    #[arg(long, overrides_with = "isolated")]
    no_isolated: bool,
    /// Deny them, which is the default
    #[arg(long)]
    isolated: bool,
}

pub fn run(all: Arguments) -> Status {
    let input = all.origin.load()?.made_absolute();
    let settings = Settings {
        program: input.program.clone(),
        arguments: all.arguments.clone(),
        isolated: !all.each.no_isolated,
        max_memory: Some(all.each.max_memory),
        schedule: Some(Schedule::default()),
        ..all.python.choose(Some(&input))?
    };
    let prelude = all.edits.prelude(settings.version)?;
    let program = input.term_to_run(settings.version)?;
    ensure!(!is_linked(&program), "{} holds a prelude of its own; explore its source", input.name);
    let term = prelude.link_to_run(program, &input.name)?;
    let Search { preemptions, budget, runs, keep_going } = all.search;
    let (runs, fuel) = (runs.map(usize::from), all.each.fuel);
    let bounds = Bounds { preemptions, budget, runs, fuel, keeps_going: keep_going };

    let is_interrupted = Arc::new(AtomicBool::new(false));
    let explore = |given: Option<&[u8]>| -> Result<(Exploration, End)> {
        let host = |timeout| {
            let streams = Streams::Captured { input: given.unwrap_or_default().into() };
            let settings = Settings { streams, timeout, ..settings.clone() };
            Box::new(SystemHost::new(settings, Box::new(prelude.clone())))
        };
        let style =
            ProgressStyle::with_template("{bar:30} {pos}/{len} runs, {elapsed} {wide_msg}")?;
        let bar = ProgressBar::new(1).with_style(style);
        let progress = |found: &Exploration| {
            show_progress(&bar, found);
            !is_interrupted.load(Ordering::Relaxed)
        };
        let (term, is_isolated, has_input) = (term.clone(), settings.isolated, given.is_some());
        let explorer =
            Explorer { term, host: &host, bounds, is_isolated, has_input, progress: &progress };
        let explored = explorer.explore();
        bar.finish_and_clear();
        Ok(explored?)
    };
    let is_idle = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register_conditional_default(SIGINT, is_idle.clone())?;
    signal_hook::flag::register(SIGINT, is_interrupted.clone())?;
    let (mut found, mut end) = explore(None)?;
    let mut given = Vec::new();
    if end == End::NeedsInput {
        is_idle.store(true, Ordering::Relaxed);
        given = standard_input()?;
        is_idle.store(false, Ordering::Relaxed);
        (found, end) = explore(Some(&given))?;
    }

    let (before, after) = all.command_around_schedule(&input, &given)?;
    let command = |schedule: &str| format!("{before} --schedule {schedule} {after}");
    let text = String::from_utf8_lossy(input.bytes());
    say(Report { found: &found, end, bounds, source: (&input.name, &text), command: &command })?;
    Ok(match end {
        _ if found.has_fault() => 1,
        End::Interrupted => 128 + SIGINT,
        _ if found.runs == 0 => 124,
        _ => 0,
    })
}

fn show_progress(bar: &ProgressBar, found: &Exploration) {
    bar.update(|state| {
        state.set_len((found.runs + found.pending.max(1)) as u64);
        state.set_pos(found.runs as u64);
    });
    let (outcomes, now) = (count(found.outcomes(), "outcome"), count(found.frontier, "preemption"));
    bar.set_message(format!("{outcomes} so far; trying {now}"));
}

/// It is read only once a run has asked for it, and every run is then given the same.
fn standard_input() -> Result<Vec<u8>> {
    if io::stdin().is_terminal() {
        complain("lpy: the program reads its input; type all of it, and then Ctrl-D");
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
    Ok(bytes)
}

impl Arguments {
    /// The command that repeats a run, as a shell reads it: what comes before `--schedule`, and after.
    fn command_around_schedule(&self, input: &Input, given: &[u8]) -> Result<(String, String)> {
        let mut before: Vec<OsString> = vec!["lpy".into(), "run".into()];
        before.extend((!self.each.no_isolated).then(|| "--isolated".into()));
        before.extend(self.python.arguments().into_iter().chain(self.edits.arguments()?));
        let text = || String::from_utf8_lossy(input.bytes()).to_string().into();
        let mut after: Vec<OsString> = match &input.program {
            Program::File(file) if file.to_string_lossy().starts_with('-') => {
                vec!["--".into(), file.into()]
            }
            Program::File(file) => vec![file.into()],
            Program::Stdin => vec!["-".into()],
            Program::Command | Program::Module => vec!["-c".into(), text()],
        };
        after.extend(self.arguments.iter().cloned());
        let joined = |words: Vec<OsString>| {
            let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
            shlex::try_join(words.iter().map(|word| &**word))
        };
        let note = match (&input.program, given) {
            (Program::Stdin, _) => "  # with the same program on standard input",
            (_, [_, ..]) => "  # with the same input",
            _ => "",
        };
        Ok((joined(before)?, joined(after)? + note))
    }
}
