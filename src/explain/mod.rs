//! What each operation of a program did, in the words of the prelude's remarks. docs/explain.md is
//! the manual.
//!
//! The program is rewritten to report its operations, and runs on the machine with a prelude that
//! makes its remarks. This module only arranges those, folds them, and fills in the values.

mod changes;
mod folding;
mod layout;
mod line;
mod listener;
mod narrator;
mod retelling;
mod sites;
mod text;
mod tree;
mod words;

pub use line::{Kind, Line, Origin, Place};
pub use retelling::Retelling;
pub use text::Printer;

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use crate::delta::engine::Engine;
use crate::desugar::Source;
use crate::link::host::SystemHost;
use crate::link::{EngineKind, Prelude, PreludeError, as_main, is_linked, system_host};
use crate::syntax::{self, Term};
use listener::Ear;
use narrator::Narrator;
use tree::{Destination, Tree};

/// The version of the format of `lpy explain --format json`.
pub const FORMAT: u32 = 1;

/// How much is shown.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Only what happens in the course of this line of the main program.
    pub line: Option<u32>,
    /// How many times an operation is shown to take the same course, and how deep a recursion is.
    pub repeats: usize,
    /// Whether the most ordinary steps are shown too.
    pub shows_details: bool,
    /// Whether those of the outermost operations are, as they are for a chosen line.
    pub is_focused: bool,
    /// The run is stopped once the explanation has about this many lines.
    pub limit: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options { line: None, repeats: 2, shows_details: false, is_focused: false, limit: 2000 }
    }
}

/// Why a program cannot be explained.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// It is a term that was saved with `--linked`.
    #[error(
        "cannot explain {0}: a linked term has its own prelude, without the remarks that an \
         explanation is made of; explain the Python that it came from"
    )]
    Linked(String),
    /// The prelude is a folder that an earlier lpy exported.
    #[error("cannot explain with this prelude: its order.txt lists no narration/events.lpi")]
    NoNarration,
    /// The prelude cannot be read.
    #[error(transparent)]
    Prelude(#[from] PreludeError),
}

/// What a run has left, besides the lines.
pub struct Ending {
    /// The start of what the program wrote to its standard output.
    pub output: String,
    /// The same for standard error.
    pub errors: String,
    /// The end of that, which no line has: a traceback, for example.
    pub last_errors: String,
    /// Whether the run was stopped by [`Options::limit`].
    pub is_cut_short: bool,
    /// Whether there was nothing to show.
    pub is_empty: bool,
}

/// The file that a main program says it is in. A saved desugaring names that of its Python.
pub fn file_of(program: &Term) -> Option<&str> {
    let syntax::Kind::App { arguments, .. } = program.kind() else { return None };
    Some(&arguments.first()?.kind().fun()?.function.description.as_ref()?.file)
}

/// Explains one run.
pub struct Explainer {
    narrator: Rc<RefCell<Narrator>>,
    prelude: Prelude,
    /// The file of the main program.
    main: String,
    when_waiting: Option<fn(&str)>,
}

impl Explainer {
    /// Hands each outermost line to `show` as soon as it is whole. If that fails, the run stops.
    /// The prelude must be [remarked](Prelude::remarked).
    pub fn new(
        main: &str,
        prelude: &Prelude,
        options: Options,
        show: impl FnMut(Line) -> io::Result<()> + 'static,
    ) -> Explainer {
        Explainer::to(Destination::Stream(Box::new(show)), main, prelude, options)
    }

    fn to(destination: Destination, main: &str, prelude: &Prelude, options: Options) -> Explainer {
        let narrator = Narrator::new(Tree::new(main, options, destination), prelude.clone());
        let (narrator, prelude) = (Rc::new(RefCell::new(narrator)), prelude.clone());
        Explainer { narrator, prelude, main: main.into(), when_waiting: None }
    }

    /// Has `tell` called with the latest output whenever the program is about to wait for the
    /// process's standard input.
    pub fn when_waiting(&mut self, tell: fn(&str)) {
        self.when_waiting = Some(tell);
    }

    /// An engine that is about to run `program`, which is the desugaring of `source` if there is one.
    pub fn start(
        &self,
        program: &Term,
        source: Option<&Source>,
        host: Box<SystemHost>,
    ) -> Result<Box<dyn Engine>, Error> {
        if is_linked(program) {
            return Err(Error::Linked(self.main.clone()));
        }
        let main = as_main(program.clone(), &self.main);
        let main = self.narrator.borrow_mut().tree.sites.add_to_main(&main, source);
        self.start_linked(self.prelude.link_to_run(main, &self.main)?, host)
    }

    /// The same for a program, such as a session, that will compile what is to be explained.
    pub fn start_linked(
        &self,
        program: Term,
        mut host: Box<SystemHost>,
    ) -> Result<Box<dyn Engine>, Error> {
        self.prelude.place_of("%narrator".into()).ok_or(Error::NoNarration)?;
        let version = self.prelude.version();
        host.listen(Box::new(Ear::new(
            self.narrator.clone(),
            &self.main,
            version,
            self.when_waiting,
        )));
        Ok(EngineKind::Machine.start(program, host))
    }

    /// While it is muted, nothing that runs is explained.
    pub fn mute(&self, engine: &mut dyn Engine, is_muted: bool) {
        let mut narrator = self.narrator.borrow_mut();
        system_host(engine).into_iter().for_each(|host| narrator.collect_output(host));
        narrator.tree.is_muted = is_muted;
    }

    /// Hands over the last lines, once the engine has stopped for any reason.
    pub fn finish(&self, engine: &mut dyn Engine) -> io::Result<Ending> {
        let mut narrator = self.narrator.borrow_mut();
        let is_cut_short = narrator.is_stopped;
        let last_errors = system_host(engine).map(|host| narrator.finish(host)).unwrap_or_default();
        let [output, errors] = std::mem::take(&mut narrator.written);
        let is_empty = narrator.tree.length == 0;
        let ending = Ending { output, errors, last_errors, is_cut_short, is_empty };
        narrator.tree.failure.take().map_or(Ok(ending), Err)
    }
}
