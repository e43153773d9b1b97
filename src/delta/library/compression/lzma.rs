//! The formats of LZMA: .xz, the older .lzma, and raw data.
//!
//! A filter is `#(id properties)`, with the properties as .xz stores them. For LZMA1 and LZMA2 it
//! is `#(id preset dictionary lc lp pb mode nice-length match-finder depth)`, where any of the last
//! four may be None, for that of the preset.

use liblzma::stream::{
    Action, Check, Error, Filters, LzmaOptions, MatchFinder, Mode, Status, Stream,
};

use super::{Coder, FINISH, Failure, Step, give, setting};
use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Reads "make-lzma-encoder" make_encoder "(class 'format check filters): a stream that writes \
        'xz, 'alone or 'raw, or the symbol of a failure.",
    Reads "make-lzma-decoder" make_decoder "(class 'format memory-limit filters): the same, to \
        read those or 'auto. Only 'raw uses the filters.",
];

const LZMA1: i64 = 0x4000_0000_0000_0001;
const LZMA2: i64 = 0x21;

/// The memory of a coder apart from its dictionary.
const TABLES: usize = 128 << 10;

enum Role {
    Encoder,
    /// It may have up to this much memory.
    Decoder(u64),
}

struct Lzma {
    stream: Stream,
    role: Role,
    /// The size of the dictionary, as far as it is known.
    dictionary: usize,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        match error {
            Error::Data => Failure::Corrupt,
            Error::Options => Failure::BadOptions,
            Error::Format => Failure::OtherFormat,
            Error::MemLimit => Failure::OverLimit,
            Error::Mem => Failure::OutOfMemory,
            Error::UnsupportedCheck => Failure::UnsupportedCheck,
            Error::Program | Error::NoCheck => Failure::Misuse,
        }
    }
}

impl Lzma {
    /// A decoder does not tell the size of its dictionary. So its limit starts low, and is raised
    /// until it is enough. Gives whether it now is.
    fn allow_more(&mut self) -> bool {
        let Role::Decoder(most) = self.role else { return false };
        let mut limit = self.stream.memlimit();
        while limit < most {
            limit = limit.saturating_add(limit / 8 + 1).min(most);
            if self.stream.set_memlimit(limit).is_ok() {
                self.dictionary = limit as usize;
                return true;
            }
        }
        false
    }
}

impl Coder for Lzma {
    fn step(&mut self, input: &[u8], output: &mut [u8], flush: i32) -> Step {
        let action = if flush == FINISH { Action::Finish } else { Action::Run };
        let before = (self.stream.total_in(), self.stream.total_out());
        let (mut read, mut written) = (0, 0);
        loop {
            let status = self.stream.process(&input[read..], &mut output[written..], action);
            read = (self.stream.total_in() - before.0) as usize;
            written = (self.stream.total_out() - before.1) as usize;
            if status != Err(Error::MemLimit) || !self.allow_more() {
                let ended = status.map(|status| status == Status::StreamEnd).map_err(Failure::from);
                return Step { read, written, ended };
            }
        }
    }

    fn stride(&self) -> usize {
        64 << 10
    }

    /// The system supplies the pages of a dictionary only as it fills. An encoder also has a tree
    /// over it, and a hash table that is written at random.
    fn memory(&self) -> usize {
        let (read, written) = (self.stream.total_in() as usize, self.stream.total_out() as usize);
        TABLES
            + match self.role {
                Role::Encoder => {
                    10 * read.min(self.dictionary)
                        + read.saturating_mul(1024).min(2 * self.dictionary)
                }
                Role::Decoder(_) => written.min(self.dictionary),
            }
    }
}

/// The filters of a stream, with the last options of LZMA among them.
struct Chain {
    filters: Filters,
    options: Option<LzmaOptions>,
    dictionary: usize,
}

impl Chain {
    /// The inner error is for a chain that is well formed, but cannot be used.
    fn read(cx: &Context, filters: Value) -> Result<Result<Chain, Failure>, Fault> {
        let mut chain = Chain { filters: Filters::new(), options: None, dictionary: 0 };
        for &filter in cx.sequence(filters)? {
            let added = match *cx.sequence(filter)? {
                [id, properties] => chain.add_simple(cx.word(id)?, cx.bytes(properties)?),
                [id, preset, size, lc, lp, pb, mode, nice, finder, depth] => {
                    let mut sizes = [0; 5];
                    for (number, value) in sizes.iter_mut().zip([preset, size, lc, lp, pb]) {
                        *number = setting(cx, value)?;
                    }
                    let mut tuning = [None; 4];
                    for (number, value) in tuning.iter_mut().zip([mode, nice, finder, depth]) {
                        *number = (value != Value::NONE).then(|| setting(cx, value)).transpose()?;
                    }
                    chain.add_lzma(cx.word(id)?, sizes, tuning)
                }
                _ => return Err(Fault::expected("a filter")),
            };
            if let Err(failure) = added {
                return Ok(Err(failure));
            }
        }
        Ok(Ok(chain))
    }

    fn add_simple(&mut self, id: i64, properties: &[u8]) -> Result<(), Failure> {
        let add = match id {
            3 => Filters::delta_properties,
            4 => Filters::x86_properties,
            5 => Filters::powerpc_properties,
            6 => Filters::ia64_properties,
            7 => Filters::arm_properties,
            8 => Filters::arm_thumb_properties,
            9 => Filters::sparc_properties,
            _ => return Err(Failure::BadOptions),
        };
        add(&mut self.filters, properties)?;
        Ok(())
    }

    fn add_lzma(
        &mut self,
        id: i64,
        [preset, size, lc, lp, pb]: [u32; 5],
        [mode, nice, finder, depth]: [Option<u32>; 4],
    ) -> Result<(), Failure> {
        let mut options = LzmaOptions::new_preset(preset).map_err(|_| Failure::BadOptions)?;
        options
            .dict_size(size)
            .literal_context_bits(lc)
            .literal_position_bits(lp)
            .position_bits(pb);
        if let Some(mode) = mode {
            options.mode(match mode {
                1 => Mode::Fast,
                2 => Mode::Normal,
                _ => return Err(Failure::BadOptions),
            });
        }
        if let Some(finder) = finder {
            options.match_finder(match finder {
                0x03 => MatchFinder::HashChain3,
                0x04 => MatchFinder::HashChain4,
                0x12 => MatchFinder::BinaryTree2,
                0x13 => MatchFinder::BinaryTree3,
                0x14 => MatchFinder::BinaryTree4,
                _ => return Err(Failure::BadOptions),
            });
        }
        if let Some(nice) = nice {
            options.nice_len(nice);
        }
        if let Some(depth) = depth {
            options.depth(depth);
        }
        match id {
            LZMA1 => self.filters.lzma1(&options),
            LZMA2 => self.filters.lzma2(&options),
            _ => return Err(Failure::BadOptions),
        };
        (self.options, self.dictionary) = (Some(options), size as usize);
        Ok(())
    }
}

fn check_numbered(number: i64) -> Result<Check, Failure> {
    match number {
        0 => Ok(Check::None),
        1 => Ok(Check::Crc32),
        4 => Ok(Check::Crc64),
        10 => Ok(Check::Sha256),
        2..=15 => Err(Failure::UnsupportedCheck),
        _ => Err(Failure::Misuse),
    }
}

fn make_encoder(cx: &mut Context, [class, format, check, filters]: [Value; 4]) -> Outcome {
    let (format, check) = (cx.symbol(format)?, cx.word(check)?);
    let made = Chain::read(cx, filters)?.and_then(|chain| {
        let stream = match (format.as_str(), &chain.options) {
            ("xz", _) => Stream::new_stream_encoder(&chain.filters, check_numbered(check)?)?,
            ("alone", Some(options)) => Stream::new_lzma_encoder(options)?,
            ("raw", _) => Stream::new_raw_encoder(&chain.filters)?,
            _ => return Err(Failure::BadOptions),
        };
        Ok(Lzma { stream, role: Role::Encoder, dictionary: chain.dictionary })
    });
    give(cx, class, made)
}

fn make_decoder(cx: &mut Context, [class, format, limit, filters]: [Value; 4]) -> Outcome {
    let format = cx.symbol(format)?;
    let most = u64::try_from(&*cx.integer(limit)?).unwrap_or(u64::MAX);
    let first = most.min(TABLES as u64);
    let made = Chain::read(cx, filters)?.and_then(|chain| {
        let stream = match format.as_str() {
            "auto" => Stream::new_auto_decoder(first, 0)?,
            "xz" => Stream::new_stream_decoder(first, 0)?,
            "alone" => Stream::new_lzma_decoder(first)?,
            "raw" => Stream::new_raw_decoder(&chain.filters)?,
            _ => return Err(Failure::BadOptions),
        };
        Ok(Lzma { stream, role: Role::Decoder(most), dictionary: chain.dictionary })
    });
    give(cx, class, made)
}
