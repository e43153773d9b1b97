//! The Gregorian calendar, and numbers of a fixed width, for dates and times.
//!
//! Days are numbered from 1, which is the first of January of the year 1.

use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Pure "day-of-date" day_of_date "(year month day): the number of that day. A month or a day \
        that is out of range runs on into the next, or back.",
    Pure "date-of-day" date_of_day "(number): #(year month day).",
    Pure "digits-at" digits_at "(string start count): the integer that so many ASCII digits there \
        stand for, or 'missing. There may be up to 18.",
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

fn date_of_day(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    // In quarters of a day, every century is as long as the next, and so is every year of one.
    let quarters = (moderate(cx, number)? - FIRST_OF_MARCH_IN_YEAR_0) * 4 + 3;
    let century = quarters.div_euclid(DAYS_IN_400_YEARS);
    let quarters = quarters.rem_euclid(DAYS_IN_400_YEARS) | 3;
    let (year, day) = (century * 100 + quarters / 1461, quarters % 1461 / 4);
    let month = (day * 5 + 2) / 153;
    let date = [year + month / 10, (month + 2) % 12 + 1, day - days_before_month(month) + 1];
    Ok(cx.new_tuple(&date.map(Value::int)))
}

fn digits_at(cx: &mut Context, [string, start, count]: [Value; 3]) -> Outcome {
    let (text, start, count) = (cx.text(string)?, cx.natural(start)?, cx.natural(count)?);
    if count > 18 {
        return Err(Fault::expected("at most 18 digits"));
    }
    let number = (start..start + count).try_fold(0, |number, index| {
        Some(number * 10 + i64::from(char::from_u32(text.get(index)?)?.to_digit(10)?))
    });
    Ok(number.map_or(Value::MISSING, Value::int))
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
