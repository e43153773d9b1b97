//! `lpy serve`, in a build that has no playground.

use std::ffi::OsString;

use anyhow::bail;

use super::Status;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(hide = true, allow_hyphen_values = true)]
    ignored: Vec<OsString>,
}

pub fn run(_: Arguments) -> Status {
    bail!(
        "this lpy has no playground, since it was built without the cargo feature `serve`; \
         install it again with `--features serve`"
    )
}
