//! Driving `%run-session`, a program that runs snippets in globals which last.

use super::host::Answer;
use super::{Prelude, PreludeError, system_host};
use crate::delta::engine::{Engine, Stop};
use crate::syntax::{Term, build};

/// An idle session asks for work in a loop, so the engine is paused this often to look for an
/// answer. The slices start short, since most requests are.
const SLICES: std::ops::Range<u64> = 128..16_384;

/// What a session can be asked.
#[derive(Clone, Copy)]
pub enum Request<'a> {
    Execute {
        code: &'a str,
        file: &'a str,
    },
    /// `str` of the expression's value.
    Evaluate(&'a str),
    /// `str` of what the value of `function` gives for these strings.
    Call {
        function: &'a str,
        arguments: &'a [&'a str],
    },
    Set {
        name: &'a str,
        text: &'a str,
    },
    /// One statement at a prompt, which shows values and reports exceptions.
    Enter(&'a str),
    /// The same for any number of statements, whose values are not shown.
    EnterBlock(&'a str),
    /// `sys.stdin.readline()`
    ReadLine,
}

/// What tracebacks call an entry at a prompt.
pub const PROMPT_FILE: &str = "<stdin>";

/// The linked program of a session.
pub fn program(prelude: &Prelude) -> Result<Term, PreludeError> {
    prelude.link_to_run(build::call("%run-session", []), "")
}

/// Leaves a request for the session, forgets the signals that came before it, and starts the clock.
pub fn post(engine: &mut dyn Engine, request: Request) {
    let Some(host) = system_host(engine) else { return };
    while host.next_signal().is_some() {}
    host.restart_limits();
    let mailbox = &mut host.mailbox;
    match request {
        Request::Execute { code, file } => mailbox.post("execute", code, &[file]),
        Request::Evaluate(expression) => mailbox.post("evaluate", expression, &[]),
        Request::Call { function, arguments } => mailbox.post("call", function, arguments),
        Request::Set { name, text } => mailbox.post("set", name, &[text]),
        Request::Enter(code) => mailbox.post("enter", code, &[PROMPT_FILE]),
        Request::EnterBlock(code) => mailbox.post("enter-block", code, &[PROMPT_FILE]),
        Request::ReadLine => mailbox.post("read-line", "", &[]),
    }
}

/// Runs a request to its answer, unless the engine stops first.
pub fn ask(engine: &mut dyn Engine, request: Request, fuel: Option<u64>) -> Result<Answer, Stop> {
    post(engine, request);
    let (mut fuel, mut slice) = (fuel.unwrap_or(u64::MAX), SLICES.start);
    loop {
        let steps = slice.min(fuel);
        let stop = engine.run(Some(steps));
        (fuel, slice) = (fuel - steps, (slice * 2).min(SLICES.end));
        if let Some(answer) = system_host(engine).and_then(|host| host.mailbox.take_answer()) {
            return Ok(answer);
        }
        if stop != Stop::Paused || fuel == 0 {
            return Err(stop);
        }
    }
}

/// Lets the session end as a script does, once it has answered what it was asked.
pub fn close(engine: &mut dyn Engine) {
    if let Some(host) = system_host(engine) {
        host.restart_limits();
        host.mailbox.is_closed = true;
    }
}
