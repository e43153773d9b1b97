//! `lpy trace`

mod page;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Write};
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;

use crate::delta::engine::Stop;
use crate::link::host::{Settings, Streams};
use crate::link::{Atlas, Limit};
use crate::reference::{Reference, Rule};
use crate::trace::{Focus, Step, Tracer};
use anyhow::bail;
use page::Page;

use super::input::Origin;
use super::language::{Edits, Python};
use super::limits::Limits;
use super::run::explain;
use super::schedule::Scheduling;
use super::{Status, colour, say};

/// How many hidden steps `--open` shows, unless `--limit` says otherwise.
const OPEN_LIMIT: usize = 20_000;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    origin: Origin,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<OsString>,
    /// Trace a λπ term with no prelude
    #[arg(long, conflicts_with = "schedule")]
    bare: bool,
    /// Show the steps inside the prelude too
    #[arg(long)]
    prelude: bool,
    /// How to write each step
    #[arg(long, value_enum, default_value_t)]
    format: Layout,
    /// Write a page that steps through the run
    #[arg(long, value_name = "OUT", conflicts_with_all = ["format", "stats", "rule", "from", "output_line"])]
    html: Option<PathBuf>,
    /// Show this step, and then the steps of the prelude that are folded into it
    #[arg(long, value_name = "N", conflicts_with_all = ["bare", "prelude", "format", "stats", "rule", "from", "output_line"])]
    open: Option<NonZeroU64>,
    /// Count the steps of each rule instead
    #[arg(long)]
    stats: bool,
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
#[command(next_help_heading = "Which steps")]
struct Selection {
    /// Start at this step
    #[arg(long, value_name = "N", default_value_t = 1)]
    from: u64,
    /// Show the steps that lead to this line of the output, from the end of the line before
    #[arg(long, value_name = "N", conflicts_with_all = ["from", "stats"])]
    output_line: Option<NonZeroUsize>,
    /// Stop after showing this many steps
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// Show only the steps of these rules, such as E-App,E-Return
    #[arg(long, value_delimiter = ',', value_parser = rule_named)]
    rule: Vec<Rule>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Layout {
    /// A line for people
    #[default]
    Text,
    /// JSON Lines
    Json,
}

fn rule_named(name: &str) -> Result<Rule, String> {
    let is_named = |rule: &Rule| {
        [rule.name(), &rule.name()[2..]].iter().any(|known| known.eq_ignore_ascii_case(name))
    };
    Rule::ALL.iter().copied().find(is_named).ok_or_else(|| {
        format!(
            "the rules are {}",
            Rule::ALL.iter().map(|rule| rule.name()).collect::<Vec<_>>().join(", ")
        )
    })
}

pub fn run(all: Arguments) -> Status {
    let Arguments { origin, arguments, bare, format, selection, limits, .. } = all;
    let (shows_prelude, html, stats) = (all.prelude, all.html, all.stats);
    let input = origin.load()?.made_absolute();
    let settings =
        Settings { schedule: all.scheduling.schedule, ..all.python.choose(Some(&input))? };
    let (version, prelude) = (settings.version, all.edits.prelude(settings.version)?);
    let (atlas, open) = (Atlas::default(), all.open.map(NonZeroU64::get));
    let plain = prelude.clone();
    let prelude = if html.is_some() || open.is_some() { prelude.located(&atlas) } else { prelude };
    let program = if bare { input.notation()? } else { input.term_to_run(version)? };
    let (term, focus) = match bare {
        true => (prelude.complete(program.clone())?, Focus::everything()),
        false => (
            prelude.link(program.clone(), &input.name)?,
            Focus::on(&program, &input.name, shows_prelude),
        ),
    };
    let streams = Streams::CapturedOutput;
    let settings = Settings { program: input.program.clone(), arguments, streams, ..settings };
    let mut host = limits.host(settings, prelude);
    if html.is_some() {
        host.keep_journal();
    }
    let mut tracer = Tracer::new(Reference::new(term, host), focus, limits.fuel);
    tracer.when_waiting(ask_for_input);

    let stop = if let Some(out) = html {
        let source = if bare || input.is_notation() { None } else { Some(input.source(version)?) };
        let page =
            Page { program: &program, file: &input.name, source, prelude: plain, atlas, open };
        page.write(&mut tracer, selection, &out)?
    } else if let Some(number) = open {
        write_opened(&mut tracer, number, selection.limit, &atlas)?
    } else if stats {
        write_counts(&mut tracer, &selection, format)?
    } else {
        write_steps(&mut tracer, &selection, format)?
    };
    Ok(match stop {
        Some(Stop::Value(_)) if bare => 0,
        Some(stop) => explain(tracer.engine(), stop),
        None => 0,
    })
}

/// Shows the prompt, which is otherwise part of a step that has not ended.
pub(super) fn ask_for_input(prompt: &str) {
    _ = write!(io::stderr(), "lpy: the program is waiting for input\n{prompt}");
}

impl Selection {
    /// Hands each selected step to `show`. Gives how the run ended, unless the selection did first.
    fn each<T>(
        &self,
        tracer: &mut Tracer,
        mut take: impl FnMut(&mut Tracer) -> Result<(Rule, T), Stop>,
        mut show: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<Option<Stop>> {
        if let Err(stop) = (1..self.from).try_for_each(|_| tracer.skip().map(drop)) {
            return Ok(Some(stop));
        }
        let mut left = self.limit.unwrap_or(u64::MAX);
        while left > 0 {
            match take(tracer) {
                Ok((rule, step)) if self.rule.is_empty() || self.rule.contains(&rule) => {
                    show(step)?;
                    left -= 1;
                }
                Ok(_) => {}
                Err(stop) => return Ok(Some(stop)),
            }
        }
        Ok(tracer.stop())
    }

    /// The same for the steps that lead to one line of the output.
    fn each_toward(
        &self,
        line: usize,
        tracer: &mut Tracer,
        mut show: impl FnMut(Step) -> io::Result<()>,
    ) -> io::Result<Option<Stop>> {
        let (mut finished, mut left) = (0, self.limit.unwrap_or(u64::MAX));
        while finished < line && left > 0 {
            let step = match tracer.step() {
                Ok(step) => step,
                Err(stop) => return Ok(Some(stop)),
            };
            let before = finished;
            finished += step.output.matches('\n').count();
            let begun = finished + usize::from(!step.output.ends_with('\n'));
            let leads_there = before + 1 == line || begun >= line;
            if leads_there && (self.rule.is_empty() || self.rule.contains(&step.rule)) {
                show(step)?;
                left -= 1;
            }
        }
        Ok(tracer.stop())
    }
}

fn described(tracer: &mut Tracer) -> Result<(Rule, Step), Stop> {
    tracer.step().map(|step| (step.rule, step))
}

fn write_steps(
    tracer: &mut Tracer,
    selection: &Selection,
    layout: Layout,
) -> io::Result<Option<Stop>> {
    let is_coloured = colour::suits_output();
    let show = |step: Step| match layout {
        Layout::Text => say(step.to_text(is_coloured)),
        Layout::Json => say(step.to_json()),
    };
    match selection.output_line {
        Some(line) => selection.each_toward(line.get(), tracer, show),
        None => selection.each(tracer, described, show),
    }
}

fn write_opened(
    tracer: &mut Tracer,
    number: u64,
    limit: Option<u64>,
    atlas: &Atlas,
) -> anyhow::Result<Option<Stop>> {
    let room = limit.map_or(OPEN_LIMIT, |limit| limit as usize);
    let step =
        (1..number).try_for_each(|_| tracer.skip().map(drop)).and_then(|()| tracer.open(room));
    let step = match step {
        Ok(step) => step,
        Err(stop) if Limit::behind(stop).is_some() => return Ok(Some(stop)),
        Err(_) => bail!("the run ends before step {number}"),
    };
    let is_coloured = colour::suits_output();
    say(step.to_text(is_coloured))?;
    step.inner_lines(atlas, is_coloured).into_iter().try_for_each(say)?;
    Ok(tracer.stop())
}

fn write_counts(
    tracer: &mut Tracer,
    selection: &Selection,
    layout: Layout,
) -> io::Result<Option<Stop>> {
    let mut counts = BTreeMap::<Rule, u64>::new();
    let count = |rule| {
        *counts.entry(rule).or_default() += 1;
        Ok(())
    };
    let stop = selection.each(tracer, |tracer| tracer.skip().map(|rule| (rule, rule)), count)?;
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    for (rule, count) in &counts {
        match layout {
            Layout::Text => say(format_args!("{count:>10}  {rule}"))?,
            Layout::Json => say(serde_json::json!({ "rule": rule.name(), "count": count }))?,
        }
    }
    if let Layout::Text = layout {
        say(format_args!("{:>10}  in all", counts.iter().map(|(_, count)| count).sum::<u64>()))?;
    }
    Ok(stop)
}
