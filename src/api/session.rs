//! Snippets of Python that share their globals.

use std::fmt;

use super::{Ending, Error, Exception, Outcome};
use crate::delta::engine::{Engine, Stop};
use crate::link::host::{Answer, SystemHost};
use crate::link::session::{self, Request};
use crate::link::system_host;

/// A running Python program, whose globals last from one snippet to the next. See
/// [`Runner::session`](super::Runner::session).
///
/// An exception, even `SystemExit`, gives [`Error::Raised`] and the session goes on. A limit ends
/// it: that call and every later one give [`Error::Ended`].
pub struct Session {
    engine: Box<dyn Engine>,
    fuel: Option<u64>,
    stop: Option<Stop>,
}

impl Session {
    /// Runs the prelude's set-up, which costs the snippets no fuel.
    pub(super) fn start(engine: Box<dyn Engine>, fuel: Option<u64>) -> Result<Session, Error> {
        let mut session = Session { engine, fuel: None, stop: None };
        session.execute("")?;
        Ok(Session { fuel, ..session })
    }

    /// Runs statements.
    pub fn execute(&mut self, code: &str) -> Result<(), Error> {
        self.execute_as(code, "<string>")
    }

    /// The same, with the name that tracebacks give them.
    pub fn execute_as(&mut self, code: &str, file: &str) -> Result<(), Error> {
        self.ask(Request::Execute { code, file }).map(drop)
    }

    /// The `str` of an expression's value.
    pub fn evaluate(&mut self, expression: &str) -> Result<String, Error> {
        self.ask(Request::Evaluate(expression))
    }

    /// Calls the value of the expression `function` with strings, and gives the `str` of the result.
    pub fn call(&mut self, function: &str, arguments: &[&str]) -> Result<String, Error> {
        self.ask(Request::Call { function, arguments })
    }

    /// Binds a global to a string.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), Error> {
        self.ask(Request::Set { name, text }).map(drop)
    }

    /// What has been written to standard output since it was last taken.
    pub fn take_stdout(&mut self) -> Vec<u8> {
        system_host(&mut *self.engine).map(SystemHost::take_output).unwrap_or_default()
    }

    /// The same for standard error.
    pub fn take_stderr(&mut self) -> Vec<u8> {
        system_host(&mut *self.engine).map(SystemHost::take_errors).unwrap_or_default()
    }

    /// Ends the session as a script ends, with its `atexit` functions and finalisers. Dropping a
    /// session runs neither.
    pub fn finish(mut self) -> Outcome {
        session::close(&mut *self.engine);
        let stop = self.stop.unwrap_or_else(|| self.engine.run(self.fuel));
        Outcome::of(&mut *self.engine, stop, false)
    }

    fn ask(&mut self, request: Request) -> Result<String, Error> {
        let engine = &mut *self.engine;
        match self.stop.map_or_else(|| session::ask(engine, request, self.fuel), Err) {
            Ok(Answer::Text(text)) => Ok(text),
            Ok(Answer::Raised { class, message, traceback }) => {
                Err(Error::Raised(Exception { class, message, traceback }))
            }
            Err(stop) => {
                self.stop = Some(stop);
                Err(Error::Ended(Ending::of(engine, stop, false)))
            }
        }
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Session").field("is_over", &self.stop.is_some()).finish_non_exhaustive()
    }
}
