//! Where a session's requests and answers wait. prelude/system/session.lpi is the other side.

use super::arguments::{text, tuple};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};

calls![
    Free "next-request" next_request,
    Free "answer" answer,
];

/// One exchange with a session.
#[derive(Default)]
pub(crate) struct Mailbox {
    state: State,
    /// Whether the session is to end once it has nothing to do.
    pub is_closed: bool,
}

#[derive(Default)]
enum State {
    #[default]
    Empty,
    Asked(Datum),
    Taken,
    Answered(Answer),
}

/// What came of a request.
pub(crate) enum Answer {
    Text(String),
    Raised { class: String, message: String, traceback: String },
}

impl Mailbox {
    pub fn post(&mut self, kind: &str, subject: &str, texts: &[&str]) {
        self.state =
            State::Asked(tuple([text(kind), text(subject), tuple(texts.iter().map(text))]));
    }

    pub fn take_answer(&mut self) -> Option<Answer> {
        match std::mem::take(&mut self.state) {
            State::Answered(answer) => return Some(answer),
            other => self.state = other,
        }
        None
    }
}

/// A request, `None` while there is none, or `False` when there will be no more.
fn next_request(host: &mut SystemHost, _: Arguments) -> Reply {
    let mailbox = &mut host.mailbox;
    mailbox.state = match std::mem::take(&mut mailbox.state) {
        State::Asked(request) => {
            mailbox.state = State::Taken;
            return Ok(request);
        }
        // Only Ctrl-C can make the session drop a request.
        State::Taken => State::Answered(Answer::Raised {
            class: "KeyboardInterrupt".into(),
            message: String::new(),
            traceback: "KeyboardInterrupt\n".into(),
        }),
        other => other,
    };
    Ok(if mailbox.is_closed { Datum::Bool(false) } else { Datum::None })
}

/// `(#(text))`, or `(#(class message traceback))`
fn answer(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let parts = arguments.tuple(0)?;
    let part = |at| Ok::<_, Failure>(String::from_utf8_lossy(parts.bytes(at)?).into_owned());
    host.mailbox.state = State::Answered(match parts.is_none(1) {
        true => Answer::Text(part(0)?),
        false => Answer::Raised { class: part(0)?, message: part(1)?, traceback: part(2)? },
    });
    Ok(Datum::None)
}
