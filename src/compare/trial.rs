//! The runs of one program.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use super::case::Case;
use super::execution::Job;
use super::folder::{Listing, Scratch};
use super::outcome::{Changes, Ending, Outcome};
use super::{Error, Interpreter, Rules, exception};

pub struct Trial<'a> {
    pub case: Case,
    pub rules: Rules,
    /// Whether results must not depend on where the folder is, as when they are saved.
    pub is_portable: bool,
    stop: &'a AtomicBool,
    scratch: OnceCell<Scratch>,
    /// The real folder before any run, unless no run is to be there.
    at_first: Option<Listing>,
}

/// One run.
pub struct Run {
    /// Masked.
    pub outcome: Outcome,
    /// Its standard output and error as they were written.
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
}

impl<'a> Trial<'a> {
    pub fn of(program: &Path, rules: Rules, stop: &'a AtomicBool) -> Result<Trial<'a>, Error> {
        let case = Case::of(program)?;
        let at_first = (!rules.fresh_folder).then(|| Listing::watch(&case.folder));
        Ok(Trial { case, rules, is_portable: false, stop, scratch: OnceCell::new(), at_first })
    }

    /// Runs the program where the rules say.
    pub fn run(&self, interpreter: &Interpreter) -> Result<Run, Error> {
        self.run_in(interpreter, self.rules.fresh_folder)
    }

    pub fn run_in(&self, interpreter: &Interpreter, is_fresh: bool) -> Result<Run, Error> {
        let copy = is_fresh.then(|| self.fresh_copy()).transpose()?;
        let folder = copy.as_ref().map_or(&self.case.folder, |(scratch, _)| &scratch.copy);
        // An absolute path cannot be taken for an option.
        let program = OsString::from(folder.join(&self.case.name));
        let job = Job {
            folder,
            arguments: &[&[program], &self.case.arguments[..]].concat(),
            input: self.case.input.as_deref(),
            time_limit: self.rules.time_limit,
        };
        let (ending, output, errors) = interpreter.execute(&job, self.stop)?;
        let exception =
            if ending == Ending::Exit(0) { Vec::new() } else { exception::uncaught(&errors) };
        let files = copy.as_ref().map_or(Changes::new(), |(it, before)| it.changes_since(before));
        let plain = Outcome { output, ending, exception, files };
        let hidden = (is_fresh || self.is_portable).then_some(folder.as_path());
        Ok(Run { outcome: self.rules.masks.apply(&plain, hidden), output: plain.output, errors })
    }

    fn fresh_copy(&self) -> Result<(&Scratch, Listing), Error> {
        let unfit = |error| Error::Unfit(format!("cannot copy its folder: {error}"));
        let scratch = match self.scratch.get() {
            Some(scratch) => scratch,
            None => {
                let new = Scratch::new(&self.case.folder).map_err(unfit)?;
                self.scratch.get_or_init(|| new)
            }
        };
        Ok((scratch, scratch.refill().map_err(unfit)?))
    }

    /// Whether anything in the real folder has changed, by this program or by one beside it.
    pub fn is_folder_changed(&self) -> bool {
        let has_changed =
            |first: &Listing| first.changes(&Listing::watch(&self.case.folder)).next().is_some();
        !self.rules.fresh_folder && self.at_first.as_ref().is_some_and(has_changed)
    }

    /// The path from the program's folder to a file that a run has named, if it is in there.
    pub fn within_folder<'p>(&self, file: &'p Path) -> Option<&'p Path> {
        let mut folders =
            self.scratch.get().map(|it| &it.copy).into_iter().chain([&self.case.folder]);
        folders.find_map(|folder| file.strip_prefix(folder).ok())
    }
}
