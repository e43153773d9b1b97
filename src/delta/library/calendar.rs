//! The Gregorian calendar, and numbers of a fixed width, for dates and times.
//!
//! Days are numbered from 1, which is the first of January of the year 1.

use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Pure "day-of-date" day_of_date "(year month day): the number of that day. A month or a day \
        that is out of range runs on into the next, or back.",
    Pure "date-of-day" date_of_day "(number): #(year month day).",
    Pure "date-field" date_field "(number position): one of those three.",
    Pure Shortcut "iso-fields" iso_fields "(data): #(year month day hour minute second microsecond \
        offset), unchecked, for text as `isoformat` usually writes it; else 'undecided. The offset \
        is in minutes, or None.",
    Pure "padded-digits" padded_digits "(n width): a word in decimal, with zeros after any sign up \
        to a width, which may be up to 20.",
];

/// Within this file a year begins in March, so that a leap day is the last of one.
const FIRST_OF_MARCH_IN_YEAR_0: i64 = -305;
const DAYS_IN_400_YEARS: i64 = 146_097;

/// A word that is small enough for the sums below.
fn moderate(cx: &Context, number: Value) -> Result<i64, Fault> {
    let number = cx.word(number)?;
    if number.unsigned_abs() < 1 << 50 {
        Ok(number)
    } else {
        Err(Fault::overflow("date value out of range"))
    }
}

/// From March, the months have 31, 30, 31, 30 and 31 days, over and over.
fn days_before_month(month: i64) -> i64 {
    (month * 153 + 2) / 5
}

fn day_of_date(cx: &mut Context, [year, month, day]: [Value; 3]) -> Outcome {
    let months = moderate(cx, year)? * 12 + moderate(cx, month)? - 3;
    let (years, month) = (months.div_euclid(12), months.rem_euclid(12));
    let leap_days = years.div_euclid(4) - years.div_euclid(100) + years.div_euclid(400);
    let days = years * 365 + leap_days + days_before_month(month) + moderate(cx, day)? - 1;
    Ok(Value::int(FIRST_OF_MARCH_IN_YEAR_0 + days))
}

fn date(number: i64) -> [i64; 3] {
    // In quarters of a day, every century is as long as the next, and so is every year of one.
    let quarters = (number - FIRST_OF_MARCH_IN_YEAR_0) * 4 + 3;
    let century = quarters.div_euclid(DAYS_IN_400_YEARS);
    let quarters = quarters.rem_euclid(DAYS_IN_400_YEARS) | 3;
    let (year, day) = (century * 100 + quarters / 1461, quarters % 1461 / 4);
    let month = (day * 5 + 2) / 153;
    [year + month / 10, (month + 2) % 12 + 1, day - days_before_month(month) + 1]
}

fn date_of_day(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    let date = date(moderate(cx, number)?);
    Ok(cx.new_tuple(&date.map(Value::int)))
}

fn date_field(cx: &mut Context, [number, position]: [Value; 2]) -> Outcome {
    let field = date(moderate(cx, number)?).get(cx.natural(position)?).copied();
    field.map(Value::int).ok_or_else(|| Fault::expected("a position from 0 to 2"))
}

/// The numbers at the start of the text, and what is left, if it begins as the pattern does. In a
/// pattern, `0` is any digit, and a run of them is a number.
fn numbers<'a, const N: usize>(text: &'a [u8], pattern: &[u8]) -> Option<([i64; N], &'a [u8])> {
    let (start, rest) = text.split_at_checked(pattern.len())?;
    let (mut numbers, mut position) = ([0; N], 0);
    for (&byte, &wanted) in start.iter().zip(pattern) {
        match wanted {
            b'0' => {
                numbers[position] =
                    numbers[position] * 10 + i64::from(char::from(byte).to_digit(10)?)
            }
            _ if byte == wanted => position += 1,
            _ => return None,
        }
    }
    Some((numbers, rest))
}

/// The hour, minute, second, microsecond and offset, in the text that follows a date.
fn time_fields(text: &[u8]) -> Option<([i64; 4], Option<i64>)> {
    let time = match text {
        [] => return Some(([0; 4], None)),
        [b'T' | b' ', time @ ..] => time,
        _ => return None,
    };
    let (clock, zone) = numbers(time, b"00:00:00.000000")
        .or_else(|| {
            numbers(time, b"00:00:00.000").map(|([h, m, s, ms], rest)| ([h, m, s, ms * 1000], rest))
        })
        .or_else(|| numbers(time, b"00:00:00"))
        .or_else(|| numbers(time, b"00:00"))?;
    let offset = match zone {
        [] => None,
        [b'Z'] => Some(0),
        [sign @ (b'+' | b'-'), size @ ..] => {
            let ([hours, minutes], []) = numbers(size, b"00:00")? else { return None };
            Some((hours * 60 + minutes) * if *sign == b'-' { -1 } else { 1 })
        }
        _ => return None,
    };
    Some((clock, offset))
}

fn iso_fields(cx: &mut Context, [data]: [Value; 1]) -> Outcome {
    let read = numbers::<3>(cx.bytes(data)?, b"0000-00-00")
        .and_then(|(date, rest)| Some((date, time_fields(rest)?)));
    let Some((date, (clock, offset))) = read else { return Ok(Value::UNDECIDED) };
    let mut fields = [offset.map_or(Value::NONE, Value::int); 8];
    for (field, number) in fields.iter_mut().zip(date.into_iter().chain(clock)) {
        *field = Value::int(number);
    }
    Ok(cx.new_tuple(&fields))
}

fn padded_digits(cx: &mut Context, [number, width]: [Value; 2]) -> Outcome {
    const ZEROS: &str = "00000000000000000000";
    let (number, width) = (cx.word(number)?, cx.natural(width)?);
    if width > ZEROS.len() {
        return Err(Fault::expected("a width of at most 20"));
    }
    let mut buffer = itoa::Buffer::new();
    let (sign, digits) = (if number < 0 { "-" } else { "" }, buffer.format(number.unsigned_abs()));
    let zeros = &ZEROS[..width.saturating_sub(sign.len() + digits.len())];
    Ok(cx.new_str([sign, zeros, digits].concat()))
}
