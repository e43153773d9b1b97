//! Reads a command line that runs a program. As in python3, the options end where the program is
//! named, which may be in the middle of a word: `-Bmpip install -q`. clap cannot tell that, and
//! takes time to set up, so it is given the options alone, and only if there are any.

use std::cell::LazyCell;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;

use clap::{Args, Command, FromArgMatches};

use super::{ABOUT, Arguments};

/// The options, each in a word of its own, and the rest.
#[derive(Default)]
struct Parts {
    options: Vec<OsString>,
    file: Vec<OsString>,
    code: Vec<OsString>,
    module: Vec<OsString>,
}

pub fn command() -> Command {
    Arguments::augment_args(Command::new("run").bin_name("lpy run")).about(ABOUT)
}

/// Ends the process if the words are wrong, or ask for help.
pub fn parse(words: &[OsString]) -> Arguments {
    let command = LazyCell::new(command);
    let takes_value = |name: &[u8]| {
        let mut options = command.get_arguments();
        let found = options.find(|option| option.get_long().map(str::as_bytes) == Some(name));
        found.is_some_and(|option| option.get_action().takes_values())
    };
    let Parts { options, file, code, module } = split(words, takes_value);
    let parsed = if options.is_empty() {
        Arguments::default()
    } else {
        let matches = command.clone().no_binary_name(true).get_matches_from(options);
        Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    };
    Arguments { file, code, module, ..parsed }
}

fn split(words: &[OsString], takes_value: impl Fn(&[u8]) -> bool) -> Parts {
    let (mut parts, mut words) = (Parts::default(), words.iter().cloned());
    while let Some(word) = words.next() {
        match word.as_bytes() {
            b"--" => parts.file.extend(&mut words),
            // In python3's place, this is the long form of -V.
            b"--version" => parts.options.push("-V".into()),
            [b'-', b'-', name @ ..] => {
                let value = takes_value(name).then(|| words.next()).flatten();
                parts.options.extend([word].into_iter().chain(value));
            }
            [b'-', letters @ ..] if !letters.is_empty() => parts.add_letters(letters, &mut words),
            _ => parts.file.extend([word].into_iter().chain(&mut words)),
        }
    }
    parts
}

impl Parts {
    /// A letter that takes a value has the rest of its word, or else the next word.
    fn add_letters(&mut self, letters: &[u8], words: &mut impl Iterator<Item = OsString>) {
        let option = |parts: &[&[u8]]| OsStr::from_bytes(&parts.concat()).to_owned();
        let end = letters.iter().position(|letter| b"cmWX".contains(letter));
        let (plain, rest) = letters.split_at(end.unwrap_or(letters.len()));
        if !plain.is_empty() {
            self.options.push(option(&[b"-", plain]));
        }
        let Some((&letter, attached)) = rest.split_first() else { return };
        let value = match attached {
            [] => words.next(),
            [b'=', value @ ..] | value => Some(option(&[value])),
        };
        match (letter, value) {
            (b'c', Some(code)) => self.code.extend([code].into_iter().chain(words)),
            (b'm', Some(module)) => self.module.extend([module].into_iter().chain(words)),
            (_, Some(value)) => {
                self.options.push(option(&[&[b'-', letter, b'='], value.as_bytes()]))
            }
            (_, None) => self.options.push(option(&[&[b'-', letter]])),
        }
    }
}
