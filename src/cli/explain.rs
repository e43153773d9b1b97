//! `lpy explain`

use std::cell::RefCell;
use std::ffi::OsString;
use std::io::{self, Write};
use std::num::{NonZeroU32, NonZeroUsize};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::ensure;
use serde_json::json;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::input::Origin;
use super::language::{Edits, Python};
use super::limits::Limits;
use super::schedule::Scheduling;
use super::{Status, colour, complain, say};
use crate::delta::Halt;
use crate::delta::engine::{Engine, Stop};
use crate::explain::{Explainer, FORMAT, Line, Options, Printer, file_of};
use crate::link::host::{Settings, Streams};
use crate::link::{Limit, exit_status, system_host};

/// How many steps are taken between two looks for Ctrl-C.
const SLICE: u64 = 1 << 20;
/// How a run ends at Ctrl-C.
const INTERRUPTED: Stop = Stop::Halted(Halt::Exit(128 + SIGINT));

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    origin: Origin,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<OsString>,
    /// Name the definition in the prelude that is behind each line
    #[arg(long)]
    prelude: bool,
    /// How to write the explanation
    #[arg(long, value_enum, default_value_t)]
    format: Layout,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    scheduling: Scheduling,
}

#[derive(clap::Args)]
#[command(next_help_heading = "How much")]
struct Selection {
    /// Explain only this line of the program, and what it calls
    #[arg(long, value_name = "N")]
    line: Option<NonZeroU32>,
    /// Show this many like turns of a loop, and levels of a recursion [default: 2]
    #[arg(long, value_name = "N", conflicts_with = "all")]
    repeats: Option<NonZeroUsize>,
    /// Fold no loop, and show the most ordinary steps too
    #[arg(long)]
    all: bool,
    /// Stop the program once the explanation has about this many lines
    #[arg(long, value_name = "N", default_value_t = Options::default().limit)]
    limit: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Layout {
    /// A tree for people
    #[default]
    Text,
    /// One JSON document
    Json,
}

impl Selection {
    fn options(&self) -> Options {
        let usual = if self.all { usize::MAX } else { Options::default().repeats };
        let (line, repeats) =
            (self.line.map(NonZeroU32::get), self.repeats.map_or(usual, NonZeroUsize::get));
        Options {
            line,
            repeats,
            shows_details: self.all,
            is_focused: line.is_some(),
            limit: self.limit,
        }
    }
}

pub fn run(all: Arguments) -> Status {
    let Arguments { origin, arguments, format, limits, .. } = all;
    let (input, options) = (origin.load()?.made_absolute(), all.selection.options());
    let settings =
        Settings { schedule: all.scheduling.schedule, ..all.python.choose(Some(&input))? };
    let (version, prelude) = (settings.version, all.edits.prelude(settings.version)?.remarked());
    let streams = Streams::CapturedOutput;
    let settings = Settings { program: input.program.clone(), arguments, streams, ..settings };
    let host = limits.host(settings, prelude.clone());
    let program = input.term_to_run(version)?;
    let source = if input.is_notation() { None } else { Some(input.source(version)?) };
    let length = source.as_ref().map_or(999, |source| source.text().lines().count());
    if let (Some(line), Some(_)) = (options.line, &source) {
        ensure!(line as usize <= length, "{} has no line {line}: its last is {length}", input.name);
    }

    let trees = Rc::new(RefCell::new(Vec::new()));
    let main = file_of(&program).unwrap_or(&input.name);
    let mut printer = Printer::new(main, length, all.prelude, colour::suits_output());
    let kept = trees.clone();
    let show = move |line: Line| {
        match format {
            Layout::Text => io::stdout().write_all(printer.text(&line).as_bytes())?,
            Layout::Json => kept.borrow_mut().push(line.to_json()),
        }
        Ok(())
    };
    let mut explainer = Explainer::new(main, &prelude, options, show);
    explainer.when_waiting(super::trace::ask_for_input);
    let mut engine = explainer.start(&program, source.as_ref(), host)?;
    let stop = run_until_interrupted(&mut *engine, limits.fuel)?;
    let ending = explainer.finish(&mut *engine)?;

    let cut = format!(
        "stopped after about {} lines; --limit raises that, and --line picks one",
        options.limit
    );
    let notice = if stop == INTERRUPTED {
        Some("interrupted".into())
    } else {
        ending.is_cut_short.then_some(cut)
    };
    if format == Layout::Json {
        say(json!({
            "version": FORMAT,
            "python": version.number(),
            "file": input.name,
            "lines": trees.take(),
            "stdout": ending.output,
            "stderr": ending.errors,
            "status": exit_status(stop),
            "notice": notice.clone().or_else(|| Some(Limit::behind(stop)?.to_string())),
        }))?;
    } else {
        io::stderr().write_all(ending.last_errors.as_bytes())?;
        if ending.is_empty {
            complain(nothing_to_explain(options));
        }
    }
    if let Some(notice) = notice {
        complain(format_args!("lpy: {notice}"));
        // It is no fault of a schedule that the rest of it has not been used.
        system_host(&mut *engine).into_iter().for_each(|host| host.follower = None);
    }
    Ok(super::run::explain(&mut *engine, stop))
}

/// Ctrl-C stops the run, so that what is under way is still explained. A second one is not caught.
fn run_until_interrupted(engine: &mut dyn Engine, fuel: Option<u64>) -> io::Result<Stop> {
    let is_interrupted = Arc::new(AtomicBool::new(false));
    flag::register_conditional_default(SIGINT, is_interrupted.clone())?;
    flag::register(SIGINT, is_interrupted.clone())?;
    let mut fuel = fuel.unwrap_or(u64::MAX);
    while !is_interrupted.load(Ordering::Relaxed) {
        let stop = engine.run(Some(SLICE.min(fuel)));
        fuel = fuel.saturating_sub(SLICE);
        if stop != Stop::Paused || fuel == 0 {
            return Ok(stop);
        }
    }
    Ok(INTERRUPTED)
}

fn nothing_to_explain(options: Options) -> String {
    match options.line {
        Some(line) => format!("lpy: no operation on line {line} ran"),
        None if options.shows_details => "lpy: no operation ran".into(),
        None => "lpy: only the most ordinary steps ran; --all shows those".into(),
    }
}
