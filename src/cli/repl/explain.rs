//! `:explain`. A snippet runs on a copy of what it depends on, as for `:trace`, since the session's
//! own prelude makes no remarks.

use std::io::{self, Write};

use anyhow::{Result, bail};

use super::Repl;
use crate::cli::{colour, complain};
use crate::desugar;
use crate::explain::{Explainer, Line, Options, Printer};
use crate::link::Limit;
use crate::link::host::{Answer, SystemHost};
use crate::link::session::{self, PROMPT_FILE, Request};

/// How many steps of the machine one entry may take.
const FUEL: u64 = 1_000_000_000;

impl Repl {
    pub(super) fn explain(&mut self, code: &str) -> Result<()> {
        desugar::module(&self.source(code))?;
        let prelude = self.prelude.clone().remarked();
        let mut printer = Printer::new(PROMPT_FILE, 1, false, colour::suits_output());
        let show = move |line: Line| io::stdout().write_all(printer.text(&line).as_bytes());
        let options = Options { is_focused: true, ..Options::default() };
        let explainer = Explainer::new(PROMPT_FILE, &prelude, options, show);
        let host = SystemHost::new(self.settings_of_copy(), Box::new(prelude.clone()));
        let mut engine = explainer.start_linked(session::program(&prelude)?, Box::new(host))?;

        explainer.mute(&mut *engine, true);
        self.copy_into(&mut *engine, "explain", code, FUEL)?;
        explainer.mute(&mut *engine, false);
        let request = Request::Execute { code, file: PROMPT_FILE };
        let answer = session::ask(&mut *engine, request, Some(FUEL));
        let ending = explainer.finish(&mut *engine)?;
        match answer.map_err(Limit::behind) {
            Ok(Answer::Raised { class, message, .. }) => {
                complain(format_args!("{class}: {message}"))
            }
            Err(Some(limit)) => bail!("{limit}"),
            _ if ending.is_cut_short => bail!("stopped after about {} lines", options.limit),
            _ if ending.is_empty => complain("lpy: that has no operation to explain"),
            _ => {}
        }
        Ok(())
    }
}
