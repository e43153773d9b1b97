//! The options that python3 takes. The host only carries them: prelude/modules/sys/options.lpi
//! says what they mean.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

/// The variables that must be obeyed before a program starts. Any other waits until it matters.
const EARLY_VARIABLES: [&str; 12] = [
    "PYTHONDEBUG",
    "PYTHONDEVMODE",
    "PYTHONFAULTHANDLER",
    "PYTHONINSPECT",
    "PYTHONINTMAXSTRDIGITS",
    "PYTHONOPTIMIZE",
    "PYTHONPYCACHEPREFIX",
    "PYTHONSAFEPATH",
    "PYTHONUTF8",
    "PYTHONWARNDEFAULTENCODING",
    "PYTHONWARNINGS",
    "PYTHON_CPU_COUNT",
];

/// How the command was started, in python3's terms.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The options that take no value, each as often as it was given: `BOO` for `-B -OO`.
    pub letters: String,
    /// The value of each `-W`.
    pub warnings: Vec<OsString>,
    /// The value of each `-X`.
    pub extras: Vec<OsString>,
    /// Whether a variable of the environment stands for an option.
    pub has_variables: bool,
    /// Whether the command names no program, not even `-`.
    pub is_unnamed: bool,
    /// Whether standard input is read at a prompt, in place of a program.
    pub only_prompts: bool,
    /// Ends the run once it has written this byte of its output, and reports the frames.
    pub locate_output: Option<u64>,
    /// `sys.orig_argv`
    pub command_line: Vec<OsString>,
    /// `sys.executable`, if lpy was started through a link that says which Python it is.
    pub executable: Option<PathBuf>,
    /// Shows a prompt at the terminal, and lets a line be edited there.
    pub editor: Option<fn(&str) -> Line>,
}

/// What a prompt is answered with.
pub enum Line {
    Text(String),
    /// Ctrl-C
    Cancelled,
    /// Ctrl-D
    End,
}

impl Options {
    /// Whether any of these letters was given.
    pub fn has(&self, letters: &str) -> bool {
        self.letters.contains(|letter| letters.contains(letter))
    }

    /// Looks for the variables that stand for options, unless `-E` or `-I` forbids it.
    pub fn read_environment(&mut self) {
        let is_set = |name: &&str| env::var_os(name).is_some_and(|value| !value.is_empty());
        self.has_variables = !self.has("EI") && EARLY_VARIABLES.iter().any(is_set);
    }

    /// Whether the prelude has anything to do before the program starts.
    pub fn need_obeying(&self) -> bool {
        !(self.letters.is_empty() && self.warnings.is_empty() && self.extras.is_empty())
            || self.has_variables
            || self.is_unnamed
            || self.only_prompts
            || self.locate_output.is_some()
    }
}
