//! Sums of floats that lose nothing to rounding on the way.

use crate::delta::language::numbers::conversion::scale;
use crate::delta::language::numbers::to_float;
use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Reads "float-sum" sum "(items): the float nearest to the exact sum; 'undecided unless each \
        item is a float or a word.",
    Reads "float-norm" norm "(items): the square root of the sum of the squares of real numbers.",
];

/// The rounded sum, and exactly what the rounding lost.
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let (large, small) = if a.abs() < b.abs() { (b, a) } else { (a, b) };
    let sum = large + small;
    (sum, small - (sum - large))
}

/// Shewchuk's expansion: an exact sum, as floats whose bits do not overlap, smallest first.
#[derive(Default)]
struct Expansion(Vec<f64>);

impl Expansion {
    /// Adds a finite number. False if the sum overflows.
    fn add(&mut self, mut number: f64) -> bool {
        self.0.retain_mut(|part| {
            (number, *part) = two_sum(number, *part);
            *part != 0.0
        });
        self.0.extend((number != 0.0).then_some(number));
        number.is_finite()
    }

    fn nearest(mut self) -> f64 {
        let (mut sum, mut lost) = (0.0, 0.0);
        while let Some(part) = self.0.pop_if(|_| lost == 0.0) {
            (sum, lost) = two_sum(sum, part);
        }
        // What looked like a tie is none if the smaller parts lean the same way.
        let leans = self.0.last().is_some_and(|next| (*next < 0.0) == (lost < 0.0));
        let other = sum + 2.0 * lost;
        if leans && other - sum == 2.0 * lost { other } else { sum }
    }
}

fn sum(cx: &mut Context, [items]: [Value; 1]) -> Outcome {
    let is_plain = |item: &Value| item.as_int().is_some() || cx.unboxed(*item).as_float().is_some();
    if !cx.sequence(items)?.iter().all(is_plain) {
        return Ok(Value::UNDECIDED);
    }
    let (mut finite, mut infinite, mut has_nan) = (Expansion::default(), 0.0_f64, false);
    for &item in cx.sequence(items)? {
        let number = cx.float(item)?;
        if !number.is_finite() {
            has_nan |= number.is_nan();
            infinite += if number.is_nan() { 0.0 } else { number };
            finite = Expansion::default();
        } else if !finite.add(number) {
            return Err(Fault::overflow("intermediate overflow in fsum"));
        }
    }
    Ok(Value::float(match infinite {
        _ if infinite.is_nan() => return Err(Fault::value("-inf + inf in fsum")),
        _ if has_nan => f64::NAN,
        0.0 => finite.nearest(),
        _ => infinite,
    }))
}

fn norm(cx: &mut Context, [items]: [Value; 1]) -> Outcome {
    let sizes = cx.sequence(items)?.iter().map(|&item| to_float(cx, item).map(f64::abs));
    let sizes = sizes.collect::<Result<smallvec::SmallVec<[f64; 4]>, _>>()?;
    let largest = sizes.iter().copied().fold(0.0, f64::max);
    if largest.is_finite() && sizes.iter().any(|size| size.is_nan()) {
        return Ok(Value::float(f64::NAN));
    }
    if largest == 0.0 || largest.is_infinite() {
        return Ok(Value::float(largest));
    }
    // The squares are scaled to near 1 and summed in twice a float's precision. One step of
    // Newton's method then brings the root to that precision too.
    let exponent = i64::from(libm::frexp(largest).1);
    let (mut high, mut low) = (0.0, 0.0);
    for size in sizes.iter().map(|&size| scale(size, -exponent)) {
        let (sum, lost) = two_sum(high, size * size);
        (high, low) = (sum, low + lost + size.mul_add(size, -size * size));
    }
    let root = high.sqrt();
    let refined = root + (root.mul_add(-root, high) + low) / (2.0 * root);
    Ok(Value::float(scale(refined, exponent)))
}
