//! `lpy serve`

mod browser;

use std::env;
use std::io::{self, Read};
use std::os::unix::net::UnixStream;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::desugar::Version;
use crate::link::installation::{Installation, Library, Request};
use crate::serve::outline::outline;
use crate::serve::{Playground, Settings};

use super::input::Origin;
use super::language::{Edits, Python};
use super::limits::{Limits, seconds, size};
use super::{Status, complain, say};

#[derive(clap::Args)]
#[command(disable_help_subcommand = true)]
pub struct Arguments {
    /// The port to listen on, or 0 for any that is free
    #[arg(long, value_name = "N", default_value_t = 8314)]
    port: u16,
    /// Print the address, and do not open a browser
    #[arg(long)]
    no_open: bool,
    /// Stop each program after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    timeout: Duration,
    /// Stop each program when its store outgrows this size
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "256M")]
    max_memory: usize,
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
    #[command(subcommand)]
    errand: Option<Errand>,
}

/// What the server asks of another lpy, and no other command does.
#[derive(clap::Subcommand)]
enum Errand {
    #[command(hide = true)]
    Outline(Outline),
}

#[derive(clap::Args)]
struct Outline {
    #[command(flatten)]
    origin: Origin,
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments) -> Status {
    let Arguments { port, no_open, timeout, max_memory, python, edits, errand } = arguments;
    if let Some(Errand::Outline(arguments)) = errand {
        return print_outline(arguments);
    }
    let (version, _) = python.version(None)?;
    // A mistake in `--with` is told now, and not at each run.
    edits.prelude(version)?;
    let settings = Settings {
        executable: env::current_exe().context("cannot find lpy's own executable")?,
        version,
        installations: installations(version, &python.request()),
        edits: edits.arguments()?,
        timeout,
        max_memory,
    };
    let mut signals = signals()?;
    let playground = Playground::start(port, settings).map_err(|error| match error.kind() {
        io::ErrorKind::AddrInUse => {
            anyhow!("port {port} is in use; choose another with --port, or any with --port 0")
        }
        _ => anyhow!("cannot listen on port {port}: {error}"),
    })?;
    say(format_args!("The playground is at {}\nPress Ctrl-C to close it.", playground.address()))?;
    if !no_open {
        browser::open(playground.address());
    }
    signals.read_exact(&mut [0])?;
    playground.close();
    Ok(0)
}

/// The options choose the library and the packages of one version. The others use what is installed.
fn installations(chosen: Version, request: &Request) -> Vec<Installation> {
    let find = |version: &Version| {
        let mut found = Installation::find(*version, request, true);
        if *version != chosen && found.library.is_err() {
            found.library = Library::search(*version, None);
        } else if let Err(why) = &found.library {
            complain(format_args!(
                "lpy: Python {version} has no standard library, so most imports will fail: {why}"
            ));
        }
        found
    };
    Version::ALL.iter().map(find).collect()
}

/// A stream that has a byte to read once lpy has been asked to end.
fn signals() -> Result<UnixStream> {
    let (reader, writer) = UnixStream::pair()?;
    for signal in [SIGINT, SIGTERM] {
        signal_hook::low_level::pipe::register(signal, writer.try_clone()?)?;
    }
    Ok(reader)
}

fn print_outline(Outline { origin, python, edits, limits }: Outline) -> Status {
    let input = origin.load()?;
    let settings = python.choose(Some(&input))?;
    let version = settings.version;
    // Nothing is run, but the host watches the time and the memory that desugaring takes.
    let _host = limits.host(settings, edits.prelude(version)?);
    say(outline(input.source(version)))?;
    Ok(0)
}
