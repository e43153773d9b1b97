//! Arithmetic on finite decimal numbers whose digits fit 128 bits, well within the limits of the
//! exponent. Numbers and contexts are records, as prelude/modules/_decimal/rounding.lpi has them.
//! The prelude deals with the rest, and with whatever would raise a flag or spring a trap.

use std::cmp::Ordering;
use std::sync::LazyLock;

use num_traits::ToPrimitive;
use thin_vec::thin_vec;

use super::digits::{POWERS, count_of, new_short};
use crate::delta::{Context, Outcome};
use crate::store::{Meta, Real, Slot, Value};
use crate::syntax::Name;

primitives![
    Reads Shortcut "decimal-add" add "(class context x y): the sum of two instances of the class \
        or words, or 'undecided.",
    Reads Shortcut "decimal-subtract" subtract "(class context x y): the same for the difference.",
    Reads Shortcut "decimal-multiply" multiply "(class context x y): the same for the product.",
    Reads Shortcut "decimal-divide" divide "(class context x y): the same for the quotient.",
    Reads Shortcut "decimal-rescale" rescale "(class context rounding x exponent): x, rounded to \
        that exponent, or 'undecided.",
    Reads Shortcut "decimal-order" order "(class x y): -1, 0 or 1 as x is below, equal to or above \
        y; or 'undecided.",
];

/// The bits of two conditions, as prelude/modules/_decimal/signals.lpi has them.
const INEXACT: i64 = 0x20;
const ROUNDED: i64 = 0x200;

/// The numbers of the symbols that name slots and ways of rounding.
struct Names {
    number: [u32; 3],
    special: u32,
    context: [u32; 7],
    roundings: [u32; 4],
}

static NAMES: LazyLock<Names> = LazyLock::new(|| {
    let number = |text| Name::new(text).number();
    Names {
        number: ["negative", "coefficient", "exponent"].map(number),
        special: number("special"),
        context: ["precision", "rounding", "emin", "emax", "clamp", "flags", "traps"].map(number),
        roundings: ["ROUND_HALF_EVEN", "ROUND_HALF_UP", "ROUND_DOWN", "ROUND_UP"].map(number),
    }
});

/// The values of slots that an object has in this order, perhaps among others.
#[inline]
fn slots<const N: usize>(cx: &Context, object: Value, names: &[u32; N]) -> Option<[Value; N]> {
    let mut slots = cx.object(object.as_ref()?).slots.iter();
    let mut values = [Value::MISSING; N];
    for (value, name) in values.iter_mut().zip(names) {
        *value = slots.find(|slot| slot.name == *name)?.value();
    }
    Some(values)
}

#[derive(Clone, Copy)]
struct Number {
    negative: bool,
    coefficient: u128,
    exponent: i64,
}

impl Number {
    #[inline]
    fn read(cx: &Context, class: Value, value: Value) -> Option<Number> {
        if let Some(word) = value.as_int() {
            let coefficient = word.unsigned_abs().into();
            return Some(Number { negative: word < 0, coefficient, exponent: 0 });
        }
        let is_finite = cx.slot(value, NAMES.special) == Value::MISSING;
        (is_finite && Value::from(cx.class_of(value)) == class).then_some(())?;
        let [negative, coefficient, exponent] = slots(cx, value, &NAMES.number)?;
        let coefficient = match cx.real(coefficient)? {
            Real::Word(word) => word.try_into().ok()?,
            Real::Big(big) => big.to_u128()?,
            Real::Float(_) => return None,
        };
        let exponent = i32::try_from(exponent.as_int()?).ok()?.into();
        Some(Number { negative: negative == Value::TRUE, coefficient, exponent })
    }

    #[inline]
    fn store(self, cx: &mut Context, class: Value) -> Value {
        let [negative, coefficient, exponent] = NAMES.number;
        let slots = thin_vec![
            Slot::new(negative, self.negative.into()),
            Slot::new(coefficient, new_short(cx, self.coefficient)),
            Slot::new(exponent, Value::int(self.exponent)),
        ];
        cx.pace.charge(size_of_val(&*slots));
        let class = cx.as_class(class);
        let object = cx.alloc_small(class, Meta::nothing());
        cx.object_mut(object).slots = slots;
        object.into()
    }

    /// The coefficient, once the exponent has been lowered to this.
    #[inline]
    fn digits_at(self, exponent: i64) -> Option<u128> {
        self.coefficient.checked_mul(power(self.exponent - exponent)?)
    }

    fn signed_digits_at(self, exponent: i64) -> Option<i128> {
        let digits = i128::try_from(self.digits_at(exponent)?).ok()?;
        Some(if self.negative { -digits } else { digits })
    }
}

#[inline]
fn power(count: i64) -> Option<u128> {
    POWERS.get(usize::try_from(count).ok()?).copied()
}

struct Rules {
    precision: i64,
    rounding: Value,
    /// The exponents of a first digit that need neither clamping nor a signal.
    adjusted: std::ops::Range<i64>,
    /// The conditions that are flagged already, and are not trapped.
    silent: i64,
}

impl Rules {
    #[inline]
    fn read(cx: &Context, context: Value) -> Option<Rules> {
        let [precision, rounding, emin, emax, clamp, flags, traps] =
            slots(cx, context, &NAMES.context)?;
        let precision = precision.as_int().filter(|_| clamp == Value::int(0))?;
        let silent = flags.as_int()? & !traps.as_int()?;
        Some(Rules { precision, rounding, adjusted: emin.as_int()?..emax.as_int()?, silent })
    }

    /// Drops some digits. `more` says that others follow them, which are not all zero.
    fn cut(&self, number: Number, count: i64, more: bool) -> Option<Number> {
        let unit = power(count)?;
        let kept = number.coefficient / unit;
        let rest = number.coefficient - kept * unit;
        let is_inexact = rest != 0 || more;
        let conditions = if is_inexact { INEXACT | ROUNDED } else { ROUNDED };
        (conditions & !self.silent == 0).then_some(())?;
        let side = rest.cmp(&(unit / 2)).then(more.cmp(&false));
        let [half_even, half_up, down, up] = NAMES.roundings;
        let is_away = match self.rounding.sym_number()? {
            way if way == half_even => side.then((kept % 2).cmp(&0)) == Ordering::Greater,
            way if way == half_up => side != Ordering::Less,
            way if way == down => false,
            way if way == up => is_inexact,
            _ => return None,
        };
        let coefficient = kept + u128::from(is_away);
        Some(Number { coefficient, exponent: number.exponent + count, ..number })
    }

    #[inline]
    fn holds(&self, number: Number) -> bool {
        let digits = count_of(number.coefficient);
        digits <= self.precision && self.adjusted.contains(&(number.exponent + digits - 1))
    }

    #[inline]
    fn fit(&self, number: Number, more: bool) -> Option<Number> {
        if self.holds(number) {
            return Some(number);
        }
        let digits = count_of(number.coefficient);
        let is_normal = self.adjusted.contains(&(number.exponent + digits - 1));
        self.cut(number, is_normal.then_some(digits - self.precision)?, more)
            .filter(|rounded| self.holds(*rounded))
    }
}

#[inline]
fn operate(
    cx: &mut Context,
    [class, context, x, y]: [Value; 4],
    operation: impl FnOnce(&Rules, Number, Number) -> Option<Number>,
) -> Outcome {
    let (x, y) = (Number::read(cx, class, x), Number::read(cx, class, y));
    let result = Rules::read(cx, context).and_then(|rules| operation(&rules, x?, y?));
    Ok(result.map_or(Value::UNDECIDED, |number| number.store(cx, class)))
}

/// The sign of a sum of zero depends on more than this looks at.
#[inline]
fn sum(rules: &Rules, x: Number, y: Number) -> Option<Number> {
    let exponent = x.exponent.min(y.exponent);
    let sum = x.signed_digits_at(exponent)?.checked_add(y.signed_digits_at(exponent)?)?;
    let coefficient = Some(sum.unsigned_abs()).filter(|digits| *digits != 0)?;
    rules.fit(Number { negative: sum < 0, coefficient, exponent }, false)
}

fn add(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    operate(cx, arguments, sum)
}

fn subtract(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    operate(cx, arguments, |rules, x, y| sum(rules, x, Number { negative: !y.negative, ..y }))
}

fn multiply(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    operate(cx, arguments, |rules, x, y| {
        let coefficient = x.coefficient.checked_mul(y.coefficient)?;
        let (negative, exponent) = (x.negative != y.negative, x.exponent + y.exponent);
        rules.fit(Number { negative, coefficient, exponent }, false)
    })
}

fn divide(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    operate(cx, arguments, |rules, x, y| {
        let wanted = count_of(y.coefficient) - count_of(x.coefficient) + 1;
        let mut places = rules.precision.checked_add(wanted)?.max(0);
        let dividend = x.coefficient.checked_mul(power(places)?)?;
        let mut coefficient = dividend.checked_div(y.coefficient)?;
        let more = coefficient * y.coefficient != dividend;
        // An exact quotient gives back as many of those places as it can.
        for step in [32, 16, 8, 4, 2, 1] {
            if !more && step <= places && coefficient.is_multiple_of(power(step)?) {
                (coefficient, places) = (coefficient / power(step)?, places - step);
            }
        }
        let (negative, exponent) = (x.negative != y.negative, x.exponent - y.exponent - places);
        rules.fit(Number { negative, coefficient, exponent }, more)
    })
}

fn rescale(cx: &mut Context, [class, context, rounding, x, exponent]: [Value; 5]) -> Outcome {
    let result = Rules::read(cx, context).and_then(|rules| {
        let (rules, x) = (Rules { rounding, ..rules }, Number::read(cx, class, x)?);
        let exponent = i64::from(i32::try_from(exponent.as_int()?).ok()?);
        let result = match exponent - x.exponent {
            count @ 1.. => rules.cut(x, count, false)?,
            _ => Number { coefficient: x.digits_at(exponent)?, exponent, ..x },
        };
        rules.holds(result).then_some(result)
    });
    Ok(result.map_or(Value::UNDECIDED, |number| number.store(cx, class)))
}

fn order(cx: &mut Context, [class, x, y]: [Value; 3]) -> Outcome {
    let order = Number::read(cx, class, x).zip(Number::read(cx, class, y)).and_then(|(x, y)| {
        let exponent = x.exponent.min(y.exponent);
        Some(x.signed_digits_at(exponent)?.cmp(&y.signed_digits_at(exponent)?))
    });
    Ok(order.map_or(Value::UNDECIDED, |order| Value::int(order as i64)))
}
