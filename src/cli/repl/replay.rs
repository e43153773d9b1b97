//! `:trace`. Steps come from the reference engine, which cannot take over the machine's state. So
//! the entries that a snippet depends on are run again there, unseen and isolated.

use std::collections::HashSet;

use anyhow::{Result, bail};

use super::Repl;
use crate::cli::{colour, complain, say};
use crate::delta::engine::Engine;
use crate::desugar;
use crate::link::host::{Program, Settings, Streams, SystemHost};
use crate::link::session::{self, PROMPT_FILE, Request};
use crate::link::{Limit, system_host};
use crate::reference::Reference;
use crate::syntax::build;
use crate::trace::{Focus, Tracer};
use crate::{Form, Term, Version};

/// How many steps, shown or not, one entry may take.
const FUEL: u64 = 20_000_000;
/// How many steps are shown.
const SHOWN: usize = 1000;

impl Repl {
    /// The settings of a run that is to hold a copy of what has been defined.
    pub(super) fn settings_of_copy(&self) -> Settings {
        Settings {
            // As for `-m`, the modules in the current folder can be imported.
            program: Program::Module,
            isolated: true,
            streams: Streams::Captured { input: Vec::new() },
            ..self.settings.clone()
        }
    }

    /// Runs, in another session, the entries that `code` depends on. Each may take `fuel` steps.
    pub(super) fn copy_into(
        &self,
        engine: &mut dyn Engine,
        verb: &str,
        code: &str,
        fuel: u64,
    ) -> Result<()> {
        for entry in related(&self.entries, code, self.settings.version) {
            let request = Request::Execute { code: entry, file: PROMPT_FILE };
            if session::ask(engine, request, Some(fuel)).is_err() {
                let first = entry.lines().next().unwrap_or_default();
                bail!("cannot {verb} this, as it depends on `{first}`, which takes too many steps");
            }
        }
        Ok(())
    }

    pub(super) fn trace(&mut self, code: &str) -> Result<()> {
        desugar::module(&self.source(code))?;
        let host = SystemHost::new(self.settings_of_copy(), Box::new(self.prelude.clone()));
        let mut engine = Reference::new(session::program(&self.prelude)?, Box::new(host));
        self.copy_into(&mut engine, "trace", code, FUEL)?;
        if let Some(host) = system_host(&mut engine) {
            host.take_output();
            host.take_errors();
        }
        session::post(&mut engine, Request::EnterBlock(code));
        session::close(&mut engine);
        let focus = Focus::on(&build::none(), PROMPT_FILE, false);
        self.show_steps(Tracer::new(engine, focus, Some(FUEL)))
    }

    fn show_steps(&mut self, mut tracer: Tracer) -> Result<()> {
        let is_coloured = colour::suits_output();
        tracer.assume_state();
        for _ in 0..SHOWN {
            if system_host(&mut *self.engine).and_then(SystemHost::next_signal).is_some() {
                complain("KeyboardInterrupt");
                return Ok(());
            }
            match tracer.step().map_err(Limit::behind) {
                Ok(mut step) => {
                    // When the snippet ends its globals go out of view, but they are not deleted.
                    if tracer.stop().is_some() {
                        step.changes.retain(|change| change.value.is_some());
                    }
                    say(step.to_text(is_coloured))?;
                }
                Err(Some(limit)) => bail!("{limit}"),
                Err(None) => return Ok(()),
            }
        }
        bail!("stopped after {SHOWN} steps; `lpy trace` has no such limit")
    }
}

/// The entries that share a global with `code`, or with another such entry. A global that no entry
/// assigns, such as `print`, does not count.
fn related<'a>(entries: &'a [String], code: &str, version: Version) -> Vec<&'a str> {
    let all: Vec<Globals> = entries.iter().map(|entry| Globals::of(entry, version)).collect();
    let assigned: HashSet<&String> = all.iter().flat_map(|globals| &globals.assigned).collect();
    let mut wanted = Globals::of(code, version).mentioned;
    let mut is_chosen = vec![false; all.len()];
    while let Some(next) = (0..all.len()).find(|&at| {
        let mut shared = all[at].mentioned.intersection(&wanted);
        !is_chosen[at] && (all[at].imports_all || shared.any(|name| assigned.contains(name)))
    }) {
        is_chosen[next] = true;
        wanted.extend(all[next].mentioned.iter().cloned());
    }
    entries.iter().zip(is_chosen).filter(|(_, is)| *is).map(|(entry, _)| entry.as_str()).collect()
}

/// What a snippet does with globals.
#[derive(Default)]
struct Globals {
    mentioned: HashSet<String>,
    assigned: HashSet<String>,
    /// Whether it has a `from m import *`, which may assign any.
    imports_all: bool,
}

impl Globals {
    fn of(code: &str, version: Version) -> Globals {
        let global = |term: &Term| term.name().filter(|_| term.is_global()).map(String::from);
        let mut globals = Globals::default();
        for term in Term::desugar_as(code, PROMPT_FILE, version).iter().flat_map(Term::walk) {
            globals.mentioned.extend(global(&term));
            if term.form() == Form::Assign {
                globals.assigned.extend(term.parts().first().and_then(global));
            }
        }
        globals.imports_all = globals.mentioned.contains("%import-star");
        globals
    }
}
