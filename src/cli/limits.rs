//! The options that bound a run and say what it may see.

use std::time::Duration;

use crate::link::Prelude;
use crate::link::host::{Settings, SystemHost};

use super::complain;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this many steps
    #[arg(long, value_name = "N")]
    pub fuel: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Stop when the store outgrows this size, such as 200M
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<usize>,
    /// Deny the environment, and the file system but for imports
    #[arg(long)]
    pub isolated: bool,
}

impl Limits {
    /// A host for `settings` within these limits, whose clock starts now.
    pub fn host(&self, settings: Settings, prelude: Prelude) -> Box<SystemHost> {
        let Limits { fuel, timeout, max_memory, isolated } = *self;
        let settings = Settings { fuel, timeout, max_memory, isolated, ..settings };
        let host = SystemHost::new(settings, Box::new(prelude));
        host.watch_limits(|limit| {
            complain(format_args!("lpy: {limit}"));
            std::process::exit(124)
        });
        Box::new(host)
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    duration.ok_or("expected a number of seconds, such as 2.5")
}

pub fn size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        _ => None,
    };
    let number = number.trim().parse::<f64>().ok().filter(|number| *number >= 0.0);
    let bytes = number.zip(shift).map(|(number, shift)| (number * f64::from(1 << shift)) as usize);
    bytes.ok_or("expected a size, such as 4096, 64K, 200M or 1.5G")
}
