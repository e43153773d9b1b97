//! The deflate format: bare, or wrapped as by zlib or gzip.

use std::rc::Rc;

use libz_sys as z;

use super::zlib::{self, Code, Direction, ZStream};
use super::{Coder, Failure, Step, give, setting};
use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Reads "make-deflater" make_deflater "(class level method window memory strategy dictionary): \
        a stream with zlib's settings, or the symbol of a failure. The dictionary may be None.",
    Reads "make-inflater" make_inflater "(class window dictionary): the same, to decompress.",
    Reads "adler32" adler32 "(data start): the Adler-32 sum, carried on from an earlier one.",
    Pure "zlib-version" version "(): the version of zlib, as a string.",
];

/// The largest window, and the tables beside it.
const INFLATER_MEMORY: usize = 40 << 10;

struct Flate {
    stream: ZStream,
    /// What an inflater will use, if its header asks for a dictionary.
    dictionary: Option<Rc<[u8]>>,
    memory: usize,
    stride: usize,
}

fn failure(code: Code) -> Failure {
    match code {
        z::Z_NEED_DICT => Failure::NeedsDictionary,
        z::Z_DATA_ERROR => Failure::Corrupt,
        z::Z_MEM_ERROR => Failure::OutOfMemory,
        _ => Failure::Misuse,
    }
}

impl Coder for Flate {
    fn step(&mut self, input: &[u8], output: &mut [u8], flush: i32) -> Step {
        let inflates = self.stream.direction() == Direction::Inflate;
        let flush = if inflates { z::Z_SYNC_FLUSH } else { flush };
        let (read, written, code) = self.stream.run(input, output, flush);
        let ended = match (code, &self.dictionary) {
            (z::Z_OK | z::Z_BUF_ERROR, _) => Ok(false),
            (z::Z_STREAM_END, _) => Ok(true),
            (z::Z_NEED_DICT, Some(words)) => match self.stream.set_dictionary(words) {
                z::Z_OK => {
                    let rest = self.step(&input[read..], output, flush);
                    return Step { read: read + rest.read, ..rest };
                }
                _ => Err(Failure::WrongDictionary),
            },
            _ => Err(failure(code)),
        };
        Step { read, written, ended }
    }

    fn stride(&self) -> usize {
        self.stride
    }

    fn memory(&self) -> usize {
        self.memory + self.dictionary.as_ref().map_or(0, |words| words.len())
    }

    fn fork(&self) -> Option<Box<dyn Coder>> {
        let (stream, dictionary) = (self.stream.copy().ok()?, self.dictionary.clone());
        Some(Box::new(Flate { stream, dictionary, ..*self }))
    }

    fn reason(&self) -> Option<String> {
        self.stream.message()
    }
}

fn dictionary<'a>(cx: &'a Context, words: Value) -> Result<Option<&'a [u8]>, Fault> {
    (words != Value::NONE).then(|| cx.bytes(words)).transpose()
}

fn primed(mut stream: ZStream, words: Option<&[u8]>) -> Result<ZStream, Failure> {
    match words.map(|words| stream.set_dictionary(words)) {
        None | Some(z::Z_OK) => Ok(stream),
        Some(_) => Err(Failure::WrongDictionary),
    }
}

fn make_deflater(cx: &mut Context, [class, given @ .., words]: [Value; 7]) -> Outcome {
    let mut settings = [0; 5];
    for (setting_of_zlib, value) in settings.iter_mut().zip(given) {
        *setting_of_zlib = setting(cx, value)?;
    }
    let ([level, _, _, memory_level, _], words) = (settings, dictionary(cx, words)?);
    let stream = ZStream::deflater(settings).map_err(failure).and_then(|it| primed(it, words));
    // At level 0 the work is only copying, and the blocks would show where the input was cut.
    let stride = if level == 0 { usize::MAX } else { 256 << 10 };
    let made = stream.map(|stream| {
        let memory = (134 << 10) + (512 << memory_level);
        Flate { stream, dictionary: None, memory, stride }
    });
    give(cx, class, made)
}

fn make_inflater(cx: &mut Context, [class, window, words]: [Value; 3]) -> Outcome {
    let (window, words) = (setting(cx, window)?, dictionary(cx, words)?);
    // Bare data has no header to ask for the dictionary.
    let (at_once, when_asked) = if window < 0 { (words, None) } else { (None, words) };
    let stream = ZStream::inflater(window).map_err(failure).and_then(|it| primed(it, at_once));
    let dictionary = when_asked.map(Rc::from);
    let made =
        stream.map(|stream| Flate { stream, dictionary, memory: INFLATER_MEMORY, stride: 1 << 20 });
    give(cx, class, made)
}

fn adler32(cx: &mut Context, [data, start]: [Value; 2]) -> Outcome {
    Ok(Value::int(zlib::adler32(setting(cx, start)?, cx.bytes(data)?).into()))
}

fn version(cx: &mut Context, []: [Value; 0]) -> Outcome {
    Ok(cx.new_str(zlib::version()))
}
