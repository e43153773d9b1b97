//! The narrator as the host knows it: what it hears of, and which modules are the program's.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use super::narrator::{Moment, Narrator};
use crate::delta::engine::Frames;
use crate::delta::host::{Compilation, Goal, Program};
use crate::delta::{Fault, Halt, Outcome};
use crate::desugar::{Source, Version};
use crate::link::host::{Listener, SystemHost};
use crate::link::session::PROMPT_FILE;
use crate::store::{Store, Value};
use crate::syntax::Function;

pub(super) struct Ear {
    narrator: Rc<RefCell<Narrator>>,
    /// The file of the main program.
    main: String,
    version: Version,
    when_waiting: Option<fn(&str)>,
}

impl Ear {
    pub fn new(
        narrator: Rc<RefCell<Narrator>>,
        main: &str,
        version: Version,
        when_waiting: Option<fn(&str)>,
    ) -> Ear {
        Ear { narrator, main: main.into(), version, when_waiting }
    }

    /// Whether a file is beside the main program, or in a package that is.
    fn is_beside(&self, file: &str) -> bool {
        let folder = Path::new(&self.main).parent().filter(|folder| folder.is_absolute());
        let is_package = |folder: &Path| folder.join("__init__.py").is_file();
        let mut outward = Path::new(file).ancestors().skip(1);
        folder.is_some() && outward.find(|it| Some(*it) == folder || !is_package(it)) == folder
    }
}

impl Listener for Ear {
    fn hear(
        &mut self,
        host: &mut SystemHost,
        store: &mut Store,
        frames: &mut dyn Frames,
        event: &[Value],
    ) -> Outcome {
        let mut narrator = self.narrator.borrow_mut();
        let heard = narrator.hear(&mut Moment { host, store, frames }, event);
        heard.ok_or_else(|| Fault::expected("an event for the narrator"))?;
        if narrator.tree.failure.is_some() || narrator.tree.length > narrator.tree.options().limit {
            narrator.is_stopped = true;
            return Err(Halt::Exit(0).into());
        }
        Ok(Value::int(narrator.tree.surroundings().attention.into()))
    }

    fn adapt(&mut self, request: &Compilation, function: &Function) -> Option<Function> {
        let file = &request.file;
        let source = match (&request.source, request.goal) {
            (Program::Bytes(bytes), Goal::Module | Goal::Exec) if self.is_beside(file) => {
                Source::decode(bytes, file).ok()?
            }
            (Program::Text(text), Goal::Module)
                if self.main == PROMPT_FILE && file == PROMPT_FILE =>
            {
                Source::from_text(text, file)
            }
            _ => return None,
        };
        let sites = &mut self.narrator.borrow_mut().tree.sites;
        Some(sites.add_to_module(function, &source.in_version(self.version)))
    }

    fn before_waiting(&mut self, host: &mut SystemHost) {
        if let Some(tell) = self.when_waiting {
            let mut narrator = self.narrator.borrow_mut();
            narrator.collect_output(host);
            tell(&std::mem::take(&mut narrator.latest));
        }
    }
}
