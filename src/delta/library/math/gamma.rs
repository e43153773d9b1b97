//! The gamma function, by Lanczos's approximation with 13 terms. CPython uses it in place of the C
//! library's, so the last digits agree with CPython's only if this does too. A pole gives a NaN.

use std::f64::consts::PI;

const G: f64 = 6.024_680_040_776_73;

/// The series, as a ratio of polynomials: the coefficients of each power of x, from the lowest.
const SERIES: [(f64, f64); 13] = [
    (23_531_376_880.410_76, 0.0),
    (42_919_803_642.649_1, 39_916_800.0),
    (35_711_959_237.355_67, 120_543_840.0),
    (17_921_034_426.037_21, 150_917_976.0),
    (6_039_542_586.352_028, 105_258_076.0),
    (1_439_720_407.311_721_6, 45_995_730.0),
    (248_874_557.862_054_17, 13_339_535.0),
    (31_426_415.585_400_194, 2_637_558.0),
    (2_876_370.628_935_372_5, 357_423.0),
    (186_056.265_395_223_48, 32_670.0),
    (8_071.672_002_365_816, 1_925.0),
    (210.824_277_751_579_36, 66.0),
    (2.506_628_274_631_000_2, 1.0),
];

/// Below this, Γ(x) is 1/x to the precision of a float.
const TINY: f64 = 1e-20;

fn series(x: f64) -> f64 {
    // For a large x, powers of 1/x keep both polynomials in range.
    let (above, below) = if x < 5.0 {
        SERIES.iter().rfold((0.0, 0.0), |sum, term| (sum.0 * x + term.0, sum.1 * x + term.1))
    } else {
        SERIES.iter().fold((0.0, 0.0), |sum, term| (sum.0 / x + term.0, sum.1 / x + term.1))
    };
    above / below
}

/// sin(πx) for a positive x, which is reduced exactly before it is multiplied.
fn sin_pi(x: f64) -> f64 {
    let turn = x % 2.0;
    match (2.0 * turn).round() as u8 {
        0 => (PI * turn).sin(),
        1 => (PI * (turn - 0.5)).cos(),
        2 => (PI * (1.0 - turn)).sin(),
        3 => -(PI * (turn - 1.5)).cos(),
        _ => (PI * (turn - 2.0)).sin(),
    }
}

pub fn gamma(x: f64) -> f64 {
    let size = x.abs();
    match x {
        _ if x.is_nan() || (x <= 0.0 && x == x.floor()) => f64::NAN,
        ..=23.0 if x == x.floor() => (1..x as u8).map(f64::from).product(),
        _ if size < TINY => 1.0 / x,
        200.0.. => f64::INFINITY,
        ..-200.0 => -0.0 / sin_pi(size),
        _ => {
            let offset = G - 0.5;
            let y = size + offset;
            let lost = if size > offset { y - size - offset } else { y - offset - size };
            let correction = lost * G / y;
            // The power is applied in two halves where the whole would overflow.
            let (power, rest) = if size < 140.0 {
                (y.powf(size - 0.5), 1.0)
            } else {
                (y.powf(size / 2.0 - 0.25), y.powf(size / 2.0 - 0.25))
            };
            if x < 0.0 {
                let reflected = -PI / sin_pi(size) / size * y.exp() / series(size);
                (reflected - correction * reflected) / power / rest
            } else {
                let scaled = series(size) / y.exp();
                (scaled + correction * scaled) * power * rest
            }
        }
    }
}

pub fn log_gamma(x: f64) -> f64 {
    let size = x.abs();
    match x {
        _ if !x.is_finite() => size,
        ..=0.0 if x == x.floor() => f64::NAN,
        1.0 | 2.0 => 0.0,
        _ if size < TINY => -size.ln(),
        _ => {
            let log = series(size).ln() - G + (size - 0.5) * ((size + G - 0.5).ln() - 1.0);
            if x < 0.0 { PI.ln() - sin_pi(size).abs().ln() - size.ln() - log } else { log }
        }
    }
}
