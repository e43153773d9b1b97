//! The Mersenne Twister, MT19937. Python shows its whole state, which no crate for it does.

use num_bigint::BigUint;

use crate::delta::language::numbers::arithmetic::reserve_bits;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Native, Value};

primitives![
    Reads "make-twister" make "(class): a generator of random numbers, as if seeded with 0.",
    Writes "twister-seed!" seed "(twister n): starts it from the magnitude of an integer.",
    Writes "twister-float!" float "(twister): a float from 0 up to 1.",
    Writes "twister-bits!" bits "(twister count): an integer of that many random bits.",
    Reads "twister-state" state "(twister): a tuple of its 624 words and its position.",
    Writes "twister-restore!" restore "(twister state): gives it such a state.",
];

const WORDS: usize = 624;

struct Twister {
    words: [u32; WORDS],
    position: usize,
}

impl Native for Twister {}

impl Twister {
    /// Matsumoto and Nishimura's `init_by_array`.
    fn new(key: &[u32]) -> Twister {
        let spread = |word: u32, factor: u32| (word ^ (word >> 30)).wrapping_mul(factor);
        let mut words = [19_650_218; WORDS];
        for i in 1..WORDS {
            words[i] = spread(words[i - 1], 1_812_433_253).wrapping_add(i as u32);
        }
        let keyed = WORDS.max(key.len());
        for (round, i) in (0..keyed + WORDS - 1).zip((1..WORDS).cycle()) {
            words[i] = if round < keyed {
                let j = round % key.len();
                (words[i] ^ spread(words[i - 1], 1_664_525))
                    .wrapping_add(key[j].wrapping_add(j as u32))
            } else {
                (words[i] ^ spread(words[i - 1], 1_566_083_941)).wrapping_sub(i as u32)
            };
            if i == WORDS - 1 {
                words[0] = words[i];
            }
        }
        words[0] = 1 << 31;
        Twister { words, position: WORDS }
    }

    fn twist(&mut self) {
        for i in 0..WORDS {
            let joined = self.words[i] & (1 << 31) | self.words[(i + 1) % WORDS] & !(1 << 31);
            self.words[i] =
                self.words[(i + 397) % WORDS] ^ (joined >> 1) ^ ((joined & 1) * 0x9908_B0DF);
        }
        self.position = 0;
    }

    /// The top `count` bits of the next word, for a count from 1 to 32.
    #[inline]
    fn take(&mut self, count: usize) -> u32 {
        if self.position >= WORDS {
            self.twist();
        }
        let mut word = self.words[self.position];
        self.position += 1;
        word ^= word >> 11;
        word ^= (word << 7) & 0x9D2C_5680;
        word ^= (word << 15) & 0xEFC6_0000;
        (word ^ (word >> 18)) >> (32 - count)
    }
}

fn make(cx: &mut Context, [class]: [Value; 1]) -> Outcome {
    Ok(cx.instance(class, Meta::Native(Box::new(Twister::new(&[0])))))
}

fn seed(cx: &mut Context, [twister, number]: [Value; 2]) -> Outcome {
    let key = cx.integer(number)?.magnitude().to_u32_digits();
    *cx.native_mut(twister)? = Twister::new(if key.is_empty() { &[0] } else { &key });
    Ok(Value::NONE)
}

fn float(cx: &mut Context, [twister]: [Value; 1]) -> Outcome {
    let twister = cx.native_mut::<Twister>(twister)?;
    let bits = u64::from(twister.take(27)) << 26 | u64::from(twister.take(26));
    Ok(Value::float(bits as f64 / (1_u64 << 53) as f64))
}

fn bits(cx: &mut Context, [twister, count]: [Value; 2]) -> Outcome {
    let count = cx.natural(count)?;
    reserve_bits(cx, count as u64)?;
    let twister = cx.native_mut::<Twister>(twister)?;
    if let 1..=32 = count {
        return Ok(Value::int(twister.take(count).into()));
    }
    let words = (0..count).step_by(32).map(|taken| twister.take((count - taken).min(32))).collect();
    Ok(cx.new_int(BigUint::new(words)))
}

fn state(cx: &mut Context, [twister]: [Value; 1]) -> Outcome {
    let twister = cx.native::<Twister>(twister)?;
    let words = twister.words.iter().map(|&word| Value::int(word.into()));
    let state = words.chain([Value::count(twister.position)]).collect();
    Ok(cx.tuple_from(state))
}

fn restore(cx: &mut Context, [twister, state]: [Value; 2]) -> Outcome {
    let Some((position, given)) = cx.sequence(state)?.split_last().filter(|s| s.1.len() == WORDS)
    else {
        return Err(Fault::value("state vector is the wrong size"));
    };
    let mut words = [0; WORDS];
    for (word, given) in words.iter_mut().zip(given) {
        *word = cx.integer(*given)?.iter_u32_digits().next().unwrap_or(0);
    }
    let Ok(position @ ..=WORDS) = usize::try_from(cx.word(*position)?) else {
        return Err(Fault::value("invalid state"));
    };
    *cx.native_mut(twister)? = Twister { words, position };
    Ok(Value::NONE)
}
