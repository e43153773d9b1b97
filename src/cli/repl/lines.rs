//! Line editing and history.

use std::env;
use std::path::PathBuf;

use anyhow::{Context as _, Result};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use crate::cli::complain;
use crate::link::options::Line;

/// Reads one line for the prompt of `-i`, with the same history as `lpy repl`.
pub fn edit_line(prompt: &str) -> Line {
    let line = Terminal::open().and_then(|mut terminal| {
        let line = terminal.read(prompt)?;
        if let Line::Text(text) = &line {
            terminal.remember(text.trim_end());
        }
        Ok(line)
    });
    line.unwrap_or_else(|error| {
        complain(format_args!("lpy: {error:#}"));
        Line::End
    })
}

pub struct Terminal {
    editor: Editor<Indenter, DefaultHistory>,
    history: Option<PathBuf>,
}

impl Terminal {
    pub fn open() -> Result<Terminal> {
        // A prompt that did not check the cursor would erase output that has no final newline.
        let config =
            Config::builder().check_cursor_position(true).completion_type(CompletionType::List);
        let mut editor = Editor::with_config(config.max_history_size(1000)?.build())?;
        editor.set_helper(Some(Indenter));
        let history = match env::var_os("LPY_HISTORY") {
            Some(file) => (!file.is_empty()).then(|| file.into()),
            None => env::home_dir().map(|home| home.join(".lpy_history")),
        };
        let mut terminal = Terminal { editor, history };
        if terminal.history.as_ref().is_some_and(|file| file.exists()) {
            terminal.with_history(|editor, file| editor.load_history(file));
        }
        Ok(terminal)
    }

    pub fn read(&mut self, prompt: &str) -> Result<Line> {
        match self.editor.readline(prompt) {
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                complain("lpy: that line was not UTF-8");
                Ok(Line::Cancelled)
            }
            line => line.map(Line::Text).context("cannot read from the terminal"),
        }
    }

    /// Saves the entry at once, so that no way of leaving loses it.
    pub fn remember(&mut self, entry: &str) {
        if self.editor.add_history_entry(entry).unwrap_or(false) {
            self.with_history(|editor, file| editor.append_history(file));
        }
    }

    /// A file that fails once is left alone.
    fn with_history(
        &mut self,
        act: impl FnOnce(&mut Editor<Indenter, DefaultHistory>, &PathBuf) -> rustyline::Result<()>,
    ) {
        if let Some(file) = &self.history
            && let Err(error) = act(&mut self.editor, file)
        {
            complain(format_args!("lpy: cannot keep the history in {}: {error}", file.display()));
            self.history = None;
        }
    }
}

/// Makes Tab indent.
struct Indenter;

impl Completer for Indenter {
    type Candidate = String;

    fn complete(&self, _: &str, at: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        Ok((at, vec!["    ".into()]))
    }
}

impl Hinter for Indenter {
    type Hint = String;
}

impl Highlighter for Indenter {}
impl Validator for Indenter {}
impl Helper for Indenter {}
