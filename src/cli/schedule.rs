//! The option that says which thread runs when.

use crate::link::schedule::Schedule;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Threads")]
pub struct Scheduling {
    /// Switch threads as this schedule says, with a made-up clock; `lpy explore` prints schedules
    #[arg(long, value_name = "S")]
    pub schedule: Option<Schedule>,
}
