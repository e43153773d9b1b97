//! `lpy compare`

use std::ffi::OsString;
use std::fs::File;
use std::io::BufWriter;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::compare::{self, Comparison, Error, Interpreter, Verdict};
use crate::link::EngineKind;
use anyhow::{Context, ensure};
use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use super::limits::seconds;
use super::{Status, colour, complain, say};

#[derive(clap::Args)]
pub struct Arguments {
    /// Python files, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The CPython 3.11 to compare with
    #[arg(long, default_value = "python3")]
    python: PathBuf,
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
}

pub fn run(Arguments { paths, python, engine, timeout, jobs, junit }: Arguments) -> Status {
    let programs = compare::programs(&paths)?;
    ensure!(!programs.is_empty(), "there are no .py files to compare");
    let comparison = Comparison {
        oracle: Interpreter { executable: python, arguments: Vec::new() },
        subject: this_program(engine)?,
        time_limit: timeout,
    };
    // The programs run in process groups of their own, which a terminal's signals do not reach.
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, stop.clone())?;
    }
    match comparison.check_oracle(&stop) {
        Err(other @ Error::WrongOracle { .. }) => complain(format_args!("lpy: warning: {other}")),
        checked => checked.context("the oracle is missing; name a CPython 3.11 with --python")?,
    }
    let unwritable = |path: &PathBuf| format!("cannot write {}", path.display());
    let report = junit.map(|path| {
        File::create(&path).with_context(|| unwritable(&path)).map(|file| (path, file))
    });
    let report = report.transpose()?;

    let bar = ProgressBar::new(programs.len() as u64)
        .with_style(ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}")?);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.map_or(0, usize::from)).build()?;
    let verdicts = pool.install(|| {
        comparison.run(&programs, &stop, |verdict| {
            bar.set_message(verdict.program.display().to_string());
            bar.inc(1);
        })
    });
    bar.finish_and_clear();
    let verdicts = match verdicts {
        Err(Error::Interrupted) => return Ok(128 + SIGINT),
        verdicts => verdicts?,
    };
    if let Some((path, file)) = report {
        compare::write_junit(&verdicts, BufWriter::new(file)).with_context(|| unwritable(&path))?;
    }
    summarise(&verdicts)
}

fn this_program(engine: EngineKind) -> anyhow::Result<Interpreter> {
    let executable = std::env::current_exe().context("cannot find the lpy executable")?;
    let engine = engine.to_possible_value().context("the engine has no name")?;
    let arguments = ["run", "--engine", engine.get_name()].map(OsString::from).to_vec();
    Ok(Interpreter { executable, arguments })
}

fn summarise(verdicts: &[Verdict]) -> Status {
    let failures: Vec<_> = verdicts.iter().filter(|verdict| !verdict.passed()).collect();
    for failure in &failures {
        say(colour::failure(&failure.to_string()))?;
    }
    say(format_args!("{} passed, {} failed", verdicts.len() - failures.len(), failures.len()))?;
    Ok((!failures.is_empty()).into())
}
