//! Arithmetic that is cut into pieces, so that it can be stopped, gives the same answers.

use lpy::delta::language::numbers::long::{DIGITS_READ, Long};
use lpy::store::Alarm;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Pow, Signed, Zero};
use proptest::prelude::*;

/// Runs of ones and zeros make the carries and the corrections that random words seldom do.
fn numbers() -> impl Strategy<Value = BigInt> {
    let word = prop_oneof![Just(0), Just(u32::MAX), any::<u32>()];
    let sign = prop_oneof![Just(num_bigint::Sign::Plus), Just(num_bigint::Sign::Minus)];
    (sign, prop::collection::vec(word, 0..60)).prop_map(|(sign, all)| BigInt::new(sign, all))
}

proptest! {
    #[test]
    fn small_pieces_give_what_one_piece_does(a in numbers(), b in numbers(), n in 0..40_u64) {
        let alarm = Alarm::default();
let long = Long::in_pieces(&alarm, 128);
        prop_assert_eq!(long.product(&a, &b), Ok(&a * &b));
        prop_assert_eq!(long.power(&(&a >> 999), n), Ok(Pow::pow(&a >> 999, n)));
        prop_assert_eq!(long.square_root(&a.abs()), Ok(a.abs().sqrt()));
        prop_assert_eq!(long.square_root(&(&a * &a)), Ok(a.abs()));
        prop_assert_eq!(long.digits(&a, 10), Ok(a.abs().to_string()));
        if !b.is_zero() {
            let (near, wide) = ((&a << 8000) + n, (&b << 8000) - n);
            let quotient = Long::new(&Alarm::default()).divide(&near, &wide);
            prop_assert_eq!(quotient, Ok(near.div_mod_floor(&wide)));
            prop_assert_eq!(long.divide(&a, &b), Ok(a.div_mod_floor(&b)));
            prop_assert_eq!(long.divide(&(&a * &b), &b), Ok((a.clone(), BigInt::zero())));
            let (modulus, n) = (b.abs(), BigInt::from(n));
            let base = a.mod_floor(&modulus);
            let power = long.modular_power(&base, &n, &modulus);
            prop_assert_eq!(power, Ok(base.modpow(&n, &modulus)));
            prop_assert_eq!(long.inverse(&base, &modulus), Ok(base.modinv(&modulus)));
        }
    }
}

#[test]
fn long_digits_are_read_in_parts() {
    let digits = "1200034".repeat(DIGITS_READ);
    let read = Long::new(&Alarm::default()).parse(digits.as_bytes(), 7);
    assert_eq!(read, Ok(BigInt::parse_bytes(digits.as_bytes(), 7)));
}
