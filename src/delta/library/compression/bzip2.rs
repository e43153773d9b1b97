//! The bzip2 format.

use bzip2::{Action, Compress, Compression, Decompress, Error, Status};

use super::{Coder, FINISH, Failure, Step, give, setting};
use crate::delta::{Context, Outcome};
use crate::store::Value;

primitives![
    Reads "make-bzip2-encoder" make_encoder "(class level): a stream, or the symbol of a failure.",
    Reads "make-bzip2-decoder" make_decoder "(class): a stream that decompresses.",
];

/// The size of a block, for each level.
const BLOCK: usize = 100_000;

const STRIDE: usize = 256 << 10;

fn has_ended(status: Result<Status, Error>) -> Result<bool, Failure> {
    match status {
        Ok(Status::MemNeeded) => Err(Failure::OutOfMemory),
        Ok(status) => Ok(status == Status::StreamEnd),
        Err(Error::Data | Error::DataMagic) => Err(Failure::Corrupt),
        Err(Error::Sequence | Error::Param) => Err(Failure::Misuse),
    }
}

struct Encoder {
    stream: Compress,
    block: usize,
}

impl Coder for Encoder {
    fn step(&mut self, input: &[u8], output: &mut [u8], flush: i32) -> Step {
        // The crate panics if it can do nothing.
        if output.is_empty() {
            return Step { read: 0, written: 0, ended: Ok(false) };
        }
        let stream = &mut self.stream;
        let (read, written) = (stream.total_in(), stream.total_out());
        let action = if flush == FINISH { Action::Finish } else { Action::Run };
        let ended = has_ended(stream.compress(input, output, action));
        let (read, written) = (stream.total_in() - read, stream.total_out() - written);
        Step { read: read as usize, written: written as usize, ended }
    }

    fn stride(&self) -> usize {
        STRIDE
    }

    fn memory(&self) -> usize {
        (400 << 10) + 8 * self.block.min(self.stream.total_in() as usize)
    }
}

struct Decoder {
    stream: Decompress,
    /// A stream that has failed is in no state to go on.
    failure: Option<Failure>,
}

impl Coder for Decoder {
    fn step(&mut self, input: &[u8], output: &mut [u8], _: i32) -> Step {
        if let Some(failure) = self.failure {
            return Step { read: 0, written: 0, ended: Err(failure) };
        }
        let stream = &mut self.stream;
        let (read, written) = (stream.total_in(), stream.total_out());
        let ended = has_ended(stream.decompress(input, output));
        self.failure = ended.err();
        let (read, written) = (stream.total_in() - read, stream.total_out() - written);
        Step { read: read as usize, written: written as usize, ended }
    }

    fn stride(&self) -> usize {
        STRIDE
    }

    /// A few bytes can fill the largest block.
    fn memory(&self) -> usize {
        (64 << 10) + if self.stream.total_in() > 0 { 4 * 9 * BLOCK } else { 0 }
    }
}

fn make_encoder(cx: &mut Context, [class, level]: [Value; 2]) -> Outcome {
    let level = Compression::try_new(setting(cx, level)?).ok_or(Failure::BadOptions);
    let made = level.map(|level| Encoder {
        stream: Compress::new(level, 0),
        block: BLOCK * level.level() as usize,
    });
    give(cx, class, made)
}

fn make_decoder(cx: &mut Context, [class]: [Value; 1]) -> Outcome {
    give(cx, class, Ok(Decoder { stream: Decompress::new(false), failure: None }))
}
