//! Arithmetic on long integers that can be stopped.
//!
//! num-bigint cannot be, so under a time limit a long operation is cut into pieces that it does in
//! milliseconds, and the alarm is heard between them. With no limit, all is one piece.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};

use crate::delta::Halt;
use crate::store::Alarm;

/// How many bits the operands of one piece of work have.
const PIECE: u64 = 1 << 20;

/// With a divisor of more bits than this, num-bigint takes as long for a short quotient as for a
/// long one.
const LONG_DIVISOR: u64 = 4096;

/// How many digits num-bigint reads at once. It takes quadratic time.
pub const DIGITS_READ: usize = 1 << 14;

#[derive(Clone, Copy)]
pub struct Long<'a> {
    alarm: &'a Alarm,
    piece: u64,
}

/// The high part of a number, and its low `bits`.
fn split(number: &BigInt, bits: u64) -> (BigInt, BigInt) {
    let high = number >> bits;
    let low = number - (&high << bits);
    (high, low)
}

impl Long<'_> {
    pub fn new(alarm: &Alarm) -> Long<'_> {
        Long::in_pieces(alarm, if alarm.is_set() { PIECE } else { u64::MAX })
    }

    /// The operands of each piece of work have this many bits.
    pub fn in_pieces(alarm: &Alarm, piece: u64) -> Long<'_> {
        Long { alarm, piece }
    }

    pub fn listen(self) -> Result<(), Halt> {
        self.alarm.silent().ok_or(Halt::Time)
    }

    /// Whether the product of operands of these many bits is one piece of work.
    fn is_short(self, a: u64, b: u64) -> bool {
        a.saturating_mul(b) <= self.piece.saturating_mul(self.piece)
    }

    /// Karatsuba's method.
    pub fn product(self, a: &BigInt, b: &BigInt) -> Result<BigInt, Halt> {
        self.listen()?;
        if self.is_short(a.bits(), b.bits()) {
            return Ok(a * b);
        }
        let (a, b) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
        let half = a.bits() / 2;
        let (a_high, a_low) = split(a, half);
        if b.bits() <= half {
            return Ok((self.product(&a_high, b)? << half) + self.product(&a_low, b)?);
        }
        let (b_high, b_low) = split(b, half);
        let (high, low) = (self.product(&a_high, &b_high)?, self.product(&a_low, &b_low)?);
        let middle = self.product(&(a_high + a_low), &(b_high + b_low))? - &high - &low;
        Ok((((high << half) + middle) << half) + low)
    }

    /// The quotient, rounded down, and the remainder, for a divisor that is not zero.
    pub fn divide(self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt), Halt> {
        const GUARD: u64 = 64;
        self.listen()?;
        let wanted = a.bits().saturating_sub(b.bits());
        let is_short = b.bits() > LONG_DIVISOR && wanted < b.bits() / 4;
        if !is_short && a.bits() / 2 <= self.piece || b.bits() <= GUARD {
            return Ok(a.div_mod_floor(b));
        }
        if b.is_negative() {
            return self.divide(&-a, &-b).map(|(quotient, remainder)| (quotient, -remainder));
        }
        if let excess @ 1.. = b.bits().saturating_sub(wanted + GUARD) {
            // The leading bits decide a short quotient, to within one.
            let (mut quotient, _) = self.divide(&(a >> excess), &(b >> excess))?;
            let mut remainder = a - self.product(&quotient, b)?;
            while remainder.is_negative() || remainder >= *b {
                let step = remainder.signum();
                (remainder, quotient) = (remainder - &step * b, quotient + step);
            }
            return Ok((quotient, remainder));
        }
        let half = wanted / 2;
        let (high, low) = split(a, half);
        let (upper, carried) = self.divide(&high, b)?;
        let (lower, remainder) = self.divide(&((carried << half) + low), b)?;
        Ok(((upper << half) + lower, remainder))
    }

    pub fn remainder(self, a: &BigInt, b: &BigInt) -> Result<BigInt, Halt> {
        self.divide(a, b).map(|(_, remainder)| remainder)
    }

    pub fn power(self, base: &BigInt, exponent: u64) -> Result<BigInt, Halt> {
        if exponent <= 1 || base.bits().saturating_mul(exponent) <= self.piece {
            return Ok(Pow::pow(base, exponent));
        }
        let root = self.power(base, exponent / 2)?;
        let square = self.product(&root, &root)?;
        if exponent.is_odd() { self.product(&square, base) } else { Ok(square) }
    }

    /// For a base from zero up to the modulus, and an exponent that is not negative.
    pub fn modular_power(
        self,
        base: &BigInt,
        exponent: &BigInt,
        modulus: &BigInt,
    ) -> Result<BigInt, Halt> {
        let bits = modulus.bits().max(1024);
        if self.is_short(bits * 8, bits.saturating_mul(exponent.bits())) {
            return Ok(base.modpow(exponent, modulus));
        }
        let times = |a: &BigInt, b: &BigInt| self.remainder(&self.product(a, b)?, modulus);
        (0..exponent.bits()).rev().try_fold(BigInt::one() % modulus, |power, bit| {
            let square = times(&power, &power)?;
            if exponent.bit(bit) { times(&square, base) } else { Ok(square) }
        })
    }

    /// The extended algorithm of Euclid, for a number from zero up to the modulus.
    pub fn inverse(self, number: &BigInt, modulus: &BigInt) -> Result<Option<BigInt>, Halt> {
        let (mut larger, mut smaller) = (modulus.clone(), number.clone());
        let (mut factor, mut next) = (BigInt::zero(), BigInt::one());
        while !smaller.is_zero() {
            let (quotient, remainder) = self.divide(&larger, &smaller)?;
            let after = factor - self.product(&quotient, &next)?;
            (larger, smaller, factor, next) = (smaller, remainder, next, after);
        }
        larger.is_one().then(|| self.remainder(&factor, modulus)).transpose()
    }

    /// One step of Newton's method from the root of the upper half.
    pub fn square_root(self, number: &BigInt) -> Result<BigInt, Halt> {
        if number.bits() <= self.piece / 4 {
            return Ok(number.sqrt());
        }
        let quarter = number.bits() / 4;
        let above = (self.square_root(&(number >> (2 * quarter)))? + 1_u8) << quarter;
        let mut root = (self.divide(number, &above)?.0 + above) >> 1_u8;
        while self.product(&root, &root)? > *number {
            root -= 1_u8;
        }
        Ok(root)
    }

    /// The digits of a number's magnitude.
    pub fn digits(self, number: &BigInt, radix: u32) -> Result<String, Halt> {
        if number.bits() <= self.piece || radix.is_power_of_two() {
            return Ok(number.magnitude().to_str_radix(radix));
        }
        let places = number.bits() / 2 / u64::from(radix.ilog2());
        let (high, low) = self.divide(&number.abs(), &self.power(&radix.into(), places)?)?;
        let (high, low) = (self.digits(&high, radix)?, self.digits(&low, radix)?);
        Ok(high + &"0".repeat(places as usize - low.len()) + &low)
    }

    /// The number that has these digits, if they are digits.
    pub fn parse(self, digits: &[u8], radix: u32) -> Result<Option<BigInt>, Halt> {
        if digits.len() <= DIGITS_READ || radix.is_power_of_two() {
            return Ok(BigInt::parse_bytes(digits, radix));
        }
        let (high, low) = digits.split_at(digits.len() / 2);
        let unit = self.power(&radix.into(), low.len() as u64)?;
        let parts = self.parse(high, radix)?.zip(self.parse(low, radix)?);
        parts.map(|(high, low)| Ok(self.product(&high, &unit)? + low)).transpose()
    }
}
