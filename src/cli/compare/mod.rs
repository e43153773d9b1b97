//! `lpy compare`

mod sides;

use std::fs::File;
use std::io::BufWriter;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::compare::{self, Error, Exclusion, Finding, Masks, Rules, Verdict};
use crate::desugar::Version;
use crate::link::EngineKind;
use anyhow::{Context, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use regex_lite::Regex;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use super::language::{Edits, Python};
use super::limits::seconds;
use super::{Status, colour, say};

#[derive(clap::Args)]
pub struct Arguments {
    /// Python files, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The CPython to compare with, whose version, library and packages lpy takes [default: python3]
    #[arg(long = "python", value_name = "PYTHON")]
    oracle: Option<PathBuf>,
    /// Compare these versions of lpy's own, such as 3.11,3.14, and use no CPython
    #[arg(long, value_name = "VERSIONS", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["oracle", "python_version", "stdlib", "venv"])]
    across: Vec<Version>,
    /// Save what CPython does with each program beside it, and compare nothing
    #[arg(long, conflicts_with_all = ["across", "recorded"])]
    record: bool,
    /// Compare with what --record saved, and use no CPython
    #[arg(long, conflicts_with_all = ["across", "oracle"])]
    recorded: bool,
    /// Leave out the files and folders that match, such as 'draft_*' or 'week1/old'
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<Exclusion>,
    /// Hide what matches in each line of the results, such as '\d+ ms'
    #[arg(long, value_name = "REGEX")]
    mask: Vec<Regex>,
    /// Give each run its own copy of the program's folder, and compare the files written too
    #[arg(long)]
    fresh_folder: bool,
    /// Fail a program that dies, even in the same way on both sides
    #[arg(long)]
    must_succeed: bool,
    /// The engine that takes the steps
    #[arg(long, value_enum, default_value_t)]
    engine: EngineKind,
    /// How long one run of one program may take
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    timeout: Duration,
    /// How many programs to run at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Also write the results to this file, as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
}

pub fn run(arguments: Arguments) -> Status {
    let programs = compare::programs_except(&arguments.paths, &arguments.exclude)?;
    ensure!(!programs.is_empty(), "there are no .py files to compare");
    // The programs run in process groups of their own, which a terminal's signals do not reach.
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, stop.clone())?;
    }
    let sides = match sides::plan(&arguments, &stop) {
        Err(_) if stop.load(Ordering::Relaxed) => return Ok(128 + SIGINT),
        sides => sides?,
    };
    let Arguments { jobs, junit, record, timeout, fresh_folder, must_succeed, mask, .. } =
        arguments;
    let rules = Rules { time_limit: timeout, fresh_folder, must_succeed, masks: Masks(mask) };
    let unwritable = |path: &PathBuf| format!("cannot write {}", path.display());
    let report = junit.map(|path| {
        File::create(&path).with_context(|| unwritable(&path)).map(|file| (path, file))
    });
    let report = report.transpose()?;

    let bar = ProgressBar::new(programs.len() as u64)
        .with_style(ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}")?);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.map_or(0, usize::from)).build()?;
    let progress = |verdict: &Verdict| {
        bar.set_message(verdict.program.display().to_string());
        bar.inc(1);
    };
    let verdicts = pool.install(|| sides.compare(&programs, &rules, &stop, progress));
    bar.finish_and_clear();
    let verdicts = match verdicts {
        Err(Error::Interrupted) => return Ok(128 + SIGINT),
        verdicts => verdicts?,
    };
    if let Some((path, file)) = report {
        compare::write_junit(&verdicts, BufWriter::new(file)).with_context(|| unwritable(&path))?;
    }
    summarise(&verdicts, if record { "recorded" } else { "passed" })
}

fn summarise(verdicts: &[Verdict], success: &str) -> Status {
    let (mut passed, mut failed, mut skipped) = (0, 0, 0);
    for verdict in verdicts {
        match verdict.finding {
            Finding::Passed => passed += 1,
            Finding::Died(_) => {
                passed += 1;
                say(format_args!("DIED {}", verdict.to_string().trim_end()))?;
            }
            Finding::Failed { .. } => {
                failed += 1;
                say(colour::failure(&verdict.to_string()))?;
            }
            Finding::Skipped { .. } => {
                skipped += 1;
                say(format_args!("SKIPPED {verdict}"))?;
            }
        }
    }
    let rest = if skipped > 0 { format!(", {skipped} skipped") } else { String::new() };
    say(format_args!("{passed} {success}, {failed} failed{rest}"))?;
    Ok(match (failed, skipped) {
        (0, 0) => 0,
        (0, _) => 2,
        _ => 1,
    })
}
