//! Streams that compress or decompress. Each format makes its own, and one loop runs them all.

pub mod bzip2;
pub mod deflate;
pub mod lzma;
mod zlib;

use crate::delta::{Context, Fault, Halt, Outcome};
use crate::store::{Meta, Native, Value};

primitives![
    Writes "code-stream!" code "(stream data start most flush): passes the bytes from `start` \
        through it, for at most `most` bytes, or any number if that is negative. `flush` is \
        zlib's number: 0 for none and 4 to finish. Gives #(output stop state reason), where the \
        state is 'hungry, 'full, 'ended or a failure, and the reason is zlib's own or None.",
    Reads "copy-stream" copy "(class stream): another in the same state, or 'missing.",
    Writes "close-stream!" close "(stream): frees its memory. It then fails with 'misuse.",
];

/// The number of the flush that ends a stream.
const FINISH: i32 = 4;

/// The room for output in the first steps; the last serves for the rest. Where zlib does not
/// compress, it cuts its blocks to fit the room, and these sizes give CPython's blocks.
const ROOMS: [usize; 5] = [32 << 10, 64 << 10, 256 << 10, 1 << 20, 4 << 20];

/// How many bytes, read or written, are worth one step of fuel.
const BYTES_PER_STEP: usize = 4;

/// One direction of one format.
trait Coder {
    /// Reads and writes as much as it can.
    fn step(&mut self, input: &[u8], output: &mut [u8], flush: i32) -> Step;

    /// How much it may be given to read in one step, so that a limit can stop it in good time.
    fn stride(&self) -> usize;

    /// Roughly how much memory it has in use.
    fn memory(&self) -> usize;

    /// Another in the same state, if the format allows.
    fn fork(&self) -> Option<Box<dyn Coder>> {
        None
    }

    /// Its own words for its last failure.
    fn reason(&self) -> Option<String> {
        None
    }
}

struct Step {
    read: usize,
    written: usize,
    /// Whether the stream has ended.
    ended: Result<bool, Failure>,
}

#[derive(Clone, Copy)]
enum Failure {
    Corrupt,
    OtherFormat,
    BadOptions,
    UnsupportedCheck,
    NeedsDictionary,
    WrongDictionary,
    /// The stream needs more memory than its maker allowed.
    OverLimit,
    OutOfMemory,
    Misuse,
}

impl Failure {
    fn symbol(self) -> Outcome {
        Ok(Value::sym(match self {
            Failure::Corrupt => "corrupt",
            Failure::OtherFormat => "other-format",
            Failure::BadOptions => "bad-options",
            Failure::UnsupportedCheck => "unsupported-check",
            Failure::NeedsDictionary => "needs-dictionary",
            Failure::WrongDictionary => "wrong-dictionary",
            Failure::OverLimit => "over-limit",
            Failure::Misuse => "misuse",
            Failure::OutOfMemory => return Err(Fault::out_of_memory()),
        }))
    }
}

/// The meta-value of a stream, which has no coder once it is closed.
struct Stream(Option<Box<dyn Coder>>);

impl Native for Stream {
    fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |coder| coder.memory())
    }
}

/// A new stream, or the symbol of the failure to make one.
fn give(cx: &mut Context, class: Value, made: Result<impl Coder + 'static, Failure>) -> Outcome {
    match made {
        Ok(coder) => Ok(cx.instance(class, Meta::Native(Box::new(Stream(Some(Box::new(coder))))))),
        Err(failure) => failure.symbol(),
    }
}

/// An integer that fits the type which a library takes.
fn setting<T: TryFrom<i64>>(cx: &Context, value: Value) -> Result<T, Fault> {
    T::try_from(cx.word(value)?).map_err(|_| Fault::expected("a setting that is in range"))
}

/// Why the loop stopped.
enum State {
    Hungry,
    Full,
    Ended,
    Failed(Failure),
}

/// What a run of a stream is asked for, and how far it has got.
struct Run {
    data: Value,
    position: usize,
    most: usize,
    flush: i32,
    output: Vec<u8>,
}

fn code(cx: &mut Context, [stream, data, start, most, flush]: [Value; 5]) -> Outcome {
    let mut run = Run {
        data,
        position: cx.natural(start)?.min(cx.bytes(data)?.len()),
        most: usize::try_from(cx.word(most)?).unwrap_or(usize::MAX),
        flush: setting(cx, flush)?,
        output: Vec::new(),
    };
    // The coder is out of the store while it reads from there.
    let mut coder = cx.native_mut::<Stream>(stream)?.0.take();
    let state = match &mut coder {
        Some(coder) => run.until_stopped(cx, &mut **coder),
        None => Ok(State::Failed(Failure::Misuse)),
    };
    let reason = coder.as_ref().and_then(|coder| coder.reason());
    cx.native_mut::<Stream>(stream)?.0 = coder;
    let state = match state? {
        State::Hungry => Value::sym("hungry"),
        State::Full => Value::sym("full"),
        State::Ended => Value::sym("ended"),
        State::Failed(failure) => failure.symbol()?,
    };
    run.output.shrink_to_fit();
    let output = cx.new_bytes(run.output);
    let reason = reason.map_or(Value::NONE, |reason| cx.new_str(reason));
    Ok(cx.new_tuple(&[output, Value::int(run.position as i64), state, reason]))
}

impl Run {
    fn until_stopped(&mut self, cx: &mut Context, coder: &mut dyn Coder) -> Result<State, Fault> {
        let mut filled = 0;
        loop {
            let before = self.output.len();
            let room = ROOMS[filled.min(ROOMS.len() - 1)].min(self.most - before);
            self.output.try_reserve(room).map_err(|_| Fault::out_of_memory())?;
            self.output.resize(before + room, 0);

            let rest = &cx.bytes(self.data)?[self.position..];
            let (left, memory) = (rest.len(), coder.memory());
            let input = &rest[..left.min(coder.stride())];
            let flush = if input.len() == left { self.flush } else { 0 };
            let step = coder.step(input, &mut self.output[before..], flush);
            self.position += step.read;
            self.output.truncate(before + step.written);

            cx.pace.charge(coder.memory().saturating_sub(memory));
            cx.ensure_room(self.output.len() + coder.memory())?;
            cx.host.spend(((step.read + step.written) / BYTES_PER_STEP) as u64)?;
            cx.alarm.silent().ok_or(Halt::Time)?;

            let has_moved = step.read + step.written > 0;
            match step.ended {
                Err(failure) => return Ok(State::Failed(failure)),
                Ok(true) => return Ok(State::Ended),
                _ if self.output.len() == self.most => return Ok(State::Full),
                _ if step.written == room => filled += 1,
                _ if has_moved && (step.read < left || flush == FINISH) => {}
                _ => return Ok(State::Hungry),
            }
        }
    }
}

fn copy(cx: &mut Context, [class, stream]: [Value; 2]) -> Outcome {
    Ok(match cx.native::<Stream>(stream)?.0.as_ref().and_then(|coder| coder.fork()) {
        Some(coder) => cx.instance(class, Meta::Native(Box::new(Stream(Some(coder))))),
        None => Value::MISSING,
    })
}

fn close(cx: &mut Context, [stream]: [Value; 1]) -> Outcome {
    cx.native_mut::<Stream>(stream)?.0 = None;
    Ok(Value::NONE)
}
