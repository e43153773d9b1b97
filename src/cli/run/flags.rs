//! The options that python3 takes, as `lpy run` offers them.

use std::ffi::OsString;

use clap::ArgAction::Count;

use crate::link::options::Options;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "As in python3")]
pub struct Flags {
    /// Write no .pyc files [variable: PYTHONDONTWRITEBYTECODE]
    #[arg(short = 'B', action = Count)]
    no_bytecode: u8,
    /// Ignore the PYTHON* variables
    #[arg(short = 'E', action = Count)]
    ignore_environment: u8,
    /// Give a prompt after the program [variable: PYTHONINSPECT]
    #[arg(short = 'i', action = Count)]
    inspect: u8,
    /// The same as -E -P -s
    #[arg(short = 'I', action = Count)]
    isolate: u8,
    /// Drop assertions; with -OO, docstrings too [variable: PYTHONOPTIMIZE]
    #[arg(short = 'O', action = Count)]
    optimise: u8,
    /// Keep the script's folder out of sys.path [variable: PYTHONSAFEPATH]
    #[arg(short = 'P', action = Count)]
    safe_path: u8,
    /// Show no greeting before the prompt
    #[arg(short = 'q', action = Count)]
    quiet: u8,
    /// Leave out the user's packages [variable: PYTHONNOUSERSITE]
    #[arg(short = 's', action = Count)]
    no_user_site: u8,
    /// Leave out all installed packages
    #[arg(short = 'S', action = Count)]
    no_site: u8,
    /// Do not buffer standard output and error [variable: PYTHONUNBUFFERED]
    #[arg(short = 'u', action = Count)]
    unbuffered: u8,
    /// Print the version of Python; with -VV, that of lpy too
    #[arg(short = 'V', action = Count)]
    pub print_version: u8,
    /// Add a filter of warnings, such as `error` [variable: PYTHONWARNINGS]
    #[arg(short = 'W', value_name = "FILTER")]
    warnings: Vec<OsString>,
    /// Pass over the first line of the script
    #[arg(short = 'x', action = Count)]
    pub skip_first_line: u8,
    /// Set an option of the implementation, such as `dev` or `utf8`
    #[arg(short = 'X', value_name = "OPTION")]
    extras: Vec<OsString>,
    /// As in a CPython that was not built for debugging, this only sets `sys.flags.debug`
    #[arg(short = 'd', action = Count, hide = true)]
    debug: u8,
    /// Warn when bytes are taken for a string; with -bb, raise an error
    #[arg(short = 'b', action = Count)]
    bytes_warning: u8,
}

impl Flags {
    /// `-IS`, under which nothing is imported unasked.
    pub fn only_sys() -> Flags {
        Flags { isolate: 1, no_site: 1, ..Flags::default() }
    }

    pub fn options(&self) -> Options {
        let counts = [
            ("b", self.bytes_warning),
            ("B", self.no_bytecode),
            ("d", self.debug),
            ("E", self.ignore_environment),
            ("i", self.inspect),
            ("I", self.isolate),
            ("O", self.optimise),
            ("P", self.safe_path),
            ("q", self.quiet),
            ("s", self.no_user_site),
            ("S", self.no_site),
            ("u", self.unbuffered),
        ];
        let letters = counts.iter().map(|(letter, count)| letter.repeat((*count).into())).collect();
        let (warnings, extras) = (self.warnings.clone(), self.extras.clone());
        Options { letters, warnings, extras, ..Options::default() }
    }
}
