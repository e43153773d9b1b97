//! A zone that `TZ` spells out, such as `CET-1CEST,M3.5.0,M10.5.0/3`.
//!
//! The C library takes as much as makes sense and has defaults for the rest. The reader of tz-rs
//! takes only what is complete.

use tz::timezone::{
    AlternateTime, Julian0WithLeap, Julian1WithoutLeap, LocalTimeType, MonthWeekDay, RuleDay,
    TransitionRule,
};

const HOUR: i32 = 3600;

/// A day of the year, and the local time on it in seconds.
type Change = (RuleDay, i32);

/// Each pair is for standard time and then for summer time.
#[derive(Default)]
pub struct Description {
    pub names: [String; 2],
    /// Seconds east of UTC.
    pub offsets: [i32; 2],
    /// When summer time begins and ends.
    summer: Option<[Change; 2]>,
    /// Whether it has summer time and does not say when.
    pub lacks_dates: bool,
}

impl Description {
    pub fn read(text: &[u8]) -> Description {
        let mut description = Description::default();
        description.fill(&mut Reader(text));
        description
    }

    /// Stops at the first part that is absent or malformed.
    fn fill(&mut self, text: &mut Reader) -> Option<()> {
        self.names[0] = text.name()?;
        self.offsets[0] = text.offset()?;
        self.names[1] = text.name()?;
        self.offsets[1] = text.offset().unwrap_or(self.offsets[0] + HOUR);
        self.lacks_dates = matches!(text.0, b"" | b",");
        // The defaults are the dates of the United States.
        self.summer = Some([text.change(3, 2)?, text.change(11, 1)?]);
        Some(())
    }

    pub fn types(&self) -> Option<[LocalTimeType; 2]> {
        let kind =
            |is_summer| LocalTimeType::new(self.offsets[usize::from(is_summer)], is_summer, None);
        Some([kind(false).ok()?, kind(true).ok()?])
    }

    pub fn rule(&self) -> Option<TransitionRule> {
        let [standard, summer] = self.types()?;
        let yearly = self.summer.and_then(|[start, end]| {
            AlternateTime::new(standard, summer, start.0, start.1, end.0, end.1).ok()
        });
        Some(yearly.map_or(TransitionRule::Fixed(standard), TransitionRule::Alternate))
    }
}

/// The text that is left.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn skip(&mut self, byte: u8) -> bool {
        self.0.strip_prefix(&[byte]).map(|rest| self.0 = rest).is_some()
    }

    fn take_while(&mut self, test: impl Fn(&u8) -> bool) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(self.0.iter().take_while(|byte| test(byte)).count());
        self.0 = rest;
        taken
    }

    fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        str::from_utf8(self.take_while(u8::is_ascii_digit)).ok()?.parse().ok()
    }

    /// A number after a mark.
    fn part<T: std::str::FromStr>(&mut self, mark: u8) -> Option<T> {
        self.skip(mark).then(|| self.number())?
    }

    /// Three letters or more. Between `<` and `>` there may also be digits and signs.
    fn name(&mut self) -> Option<String> {
        let name = if self.skip(b'<') {
            let name = self.take_while(|byte| byte.is_ascii_alphanumeric() || b"+-".contains(byte));
            self.skip(b'>').then_some(name)?
        } else {
            self.take_while(u8::is_ascii_alphabetic)
        };
        (name.len() >= 3).then(|| String::from_utf8_lossy(name).into_owned())
    }

    /// `[+-]hh[:mm[:ss]]` in seconds, with each part cut down to its greatest value.
    fn time(&mut self, most_hours: u16) -> Option<i32> {
        let is_negative = !self.skip(b'+') && self.skip(b'-');
        let hours = self.number::<u16>()?.min(most_hours);
        let [minutes, seconds] = [(); 2].map(|()| self.part::<u16>(b':').unwrap_or(0).min(59));
        let time = i32::from(hours) * HOUR + i32::from(minutes * 60 + seconds);
        Some(if is_negative { -time } else { time })
    }

    /// It is written as hours west of UTC.
    fn offset(&mut self) -> Option<i32> {
        Some(-self.time(24)?)
    }

    /// `,Jn`, `,n` or `,Mm.w.d`, and perhaps `/time`. At the end of the text, the given Sunday.
    fn change(&mut self, month: u8, week: u8) -> Option<Change> {
        self.skip(b',');
        let day = if self.0.is_empty() {
            RuleDay::MonthWeekDay(MonthWeekDay::new(month, week, 0).ok()?)
        } else if let Some(month) = self.part(b'M') {
            RuleDay::MonthWeekDay(
                MonthWeekDay::new(month, self.part(b'.')?, self.part(b'.')?).ok()?,
            )
        } else if let Some(day) = self.part(b'J') {
            RuleDay::Julian1WithoutLeap(Julian1WithoutLeap::new(day).ok()?)
        } else {
            RuleDay::Julian0WithLeap(Julian0WithLeap::new(self.number()?).ok()?)
        };
        let time = if self.skip(b'/') { self.time(167) } else { None };
        Some((day, time.unwrap_or(2 * HOUR)))
    }
}
