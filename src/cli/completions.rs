//! `lpy completions`

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Lpy, Status};

#[derive(clap::Args)]
pub struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub fn run(Arguments { shell }: Arguments) -> Status {
    // The generator panics if it cannot write, so it is not given the real output.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Lpy::command(), "lpy", &mut script);
    io::stdout().write_all(&script)?;
    Ok(0)
}
