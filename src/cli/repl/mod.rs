//! `lpy repl`

mod explain;
mod lines;
mod replay;

use std::io::{self, IsTerminal};

use anyhow::{Result, bail};

use super::language::{Edits, Python};
use super::{Status, complain, report, say};
use crate::delta::engine::{Engine, Stop};
use crate::desugar::parse::is_unfinished;
use crate::desugar::{self, Mode, Source};
use crate::link::host::{Answer, Settings, SystemHost};
use crate::link::options::Line;
use crate::link::session::{self, PROMPT_FILE, Request};
use crate::link::{EngineKind, Prelude, system_host};
use crate::syntax::{Format, print};
use lines::Terminal;
pub use lines::edit_line;

const HELP: &str = "\
Enter Python, with an empty line to end a block, or one of these:
  :desugar CODE   print the λπ term that CODE means
  :scopes CODE    show how each name in CODE is resolved
  :explain CODE   tell what each operation of CODE does, run on a copy of what you have defined
  :trace CODE     show the steps of CODE, run on such a copy
  :help           show this
  :quit           leave, as Ctrl-D does";

#[derive(clap::Args)]
pub struct Arguments {
    /// The engine that takes the steps
    #[arg(long, value_enum, default_value_t)]
    engine: EngineKind,
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
}

struct Repl {
    engine: Box<dyn Engine>,
    /// Absent when the input is piped.
    terminal: Option<Terminal>,
    prelude: Prelude,
    settings: Settings,
    /// The Python that has been entered.
    entries: Vec<String>,
    /// How the session's program has ended, once it has.
    stop: Option<Stop>,
}

pub fn run(Arguments { engine, python, edits }: Arguments) -> Status {
    let settings = python.choose(None)?;
    let prelude = edits.prelude(settings.version)?;
    let host = SystemHost::new(settings.clone(), Box::new(prelude.clone()));
    let engine = engine.start(session::program(&prelude)?, Box::new(host));
    let terminal = io::stdin().is_terminal().then(Terminal::open).transpose()?;
    if terminal.is_some() {
        let (version, python) = (env!("CARGO_PKG_VERSION"), settings.version);
        complain(format_args!("lpy {version}, Python {python} in λπ. :help lists the commands."));
    }
    let mut repl = Repl { engine, terminal, prelude, settings, entries: Vec::new(), stop: None };
    let conversation = repl.converse();
    session::close(&mut *repl.engine);
    let stop = repl.stop.unwrap_or_else(|| repl.engine.run(None));
    conversation.map(|()| super::run::explain(&mut *repl.engine, stop))
}

/// The `:command` that an entry starts with, if any, and the Python in it.
fn split(entry: &str) -> (Option<&str>, &str) {
    match entry.trim_start().strip_prefix(':') {
        Some(rest) => {
            let (command, code) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            (Some(command), code.trim_start())
        }
        None => (None, entry),
    }
}

impl Repl {
    fn source(&self, code: &str) -> Source {
        Source::from_text(code, PROMPT_FILE).in_version(self.settings.version)
    }

    fn converse(&mut self) -> Result<()> {
        while self.stop.is_none()
            && let Some(entry) = self.read_entry()?
        {
            match split(&entry) {
                (None, code) => self.enter(code),
                (Some("quit"), _) => break,
                (Some(command), code) => {
                    if let Err(error) = self.obey(command, code) {
                        report(&error);
                    }
                }
            }
        }
        Ok(())
    }

    /// Lines up to the end of a statement, or `None` at the end of the input.
    fn read_entry(&mut self) -> Result<Option<String>> {
        let mut lines = Vec::new();
        loop {
            match self.read_line(if lines.is_empty() { ">>> " } else { "... " })? {
                Line::Text(line) => lines.push(line),
                Line::Cancelled => {
                    complain("KeyboardInterrupt");
                    lines.clear();
                    continue;
                }
                Line::End if lines.is_empty() => return Ok(None),
                Line::End => break,
            }
            let entry = lines.join("\n");
            let (_, code) = split(&entry);
            if is_blank(code) || !is_unfinished(&self.source(code), Mode::Single) {
                break;
            }
        }
        let entry = lines.join("\n");
        if let Some(terminal) = &mut self.terminal {
            terminal.remember(entry.trim_end());
        }
        Ok(Some(entry))
    }

    /// Piped lines come through `sys.stdin`, so that `input()` shares its buffer with the prompt.
    fn read_line(&mut self, prompt: &str) -> Result<Line> {
        if let Some(terminal) = &mut self.terminal {
            return terminal.read(prompt);
        }
        Ok(match self.ask(Request::ReadLine) {
            Some(Answer::Text(line)) if !line.is_empty() => {
                Line::Text(line.trim_end_matches(['\n', '\r']).into())
            }
            Some(Answer::Raised { class, .. }) if class == "KeyboardInterrupt" => Line::Cancelled,
            Some(Answer::Raised { class, message, .. }) => {
                bail!("cannot read standard input: {class}: {message}")
            }
            _ => Line::End,
        })
    }

    fn enter(&mut self, code: &str) {
        if is_blank(code) {
            return;
        }
        let code = format!("{code}\n");
        let parses = |mode| desugar::parse(&self.source(&code), mode).is_ok();
        // Several statements come at once when they are pasted.
        let is_block = !parses(Mode::Single) && parses(Mode::Exec);
        let request = if is_block { Request::EnterBlock(&code) } else { Request::Enter(&code) };
        if let Some(Answer::Raised { traceback, .. }) = self.ask(request) {
            complain(traceback.trim_end());
        }
        self.entries.push(code);
    }

    fn obey(&mut self, command: &str, code: &str) -> Result<()> {
        match command {
            "help" => say(HELP)?,
            "desugar" | "scopes" | "explain" | "trace" if is_blank(code) => {
                bail!(":{command} needs some Python after it, as in `:{command} 1 + 2`")
            }
            "desugar" => say(print(desugar::module(&self.source(code))?.body(), Format::Short))?,
            "scopes" => say(desugar::scopes(&self.source(code))?.to_string().trim_end())?,
            "explain" => self.explain(code)?,
            "trace" => self.trace(code)?,
            _ => bail!("there is no command :{command}; :help lists those that there are"),
        }
        Ok(())
    }

    fn ask(&mut self, request: Request) -> Option<Answer> {
        let answer = session::ask(&mut *self.engine, request, None);
        system_host(&mut *self.engine).into_iter().for_each(SystemHost::flush);
        answer.inspect_err(|stop| self.stop = Some(*stop)).ok()
    }
}

/// Whether there is nothing but space and comments.
fn is_blank(code: &str) -> bool {
    code.lines().map(str::trim_start).all(|line| line.is_empty() || line.starts_with('#'))
}
