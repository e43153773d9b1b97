//! The time zone that `TZ` names, found as glibc finds it.

mod description;

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use tz::TimeZone;
use tz::timezone::{LeapSecond, LocalTimeType, Transition, TransitionRule};

use description::Description;

/// Where zone files are, unless `TZDIR` says.
const FOLDERS: [&str; 3] = ["/usr/share/zoneinfo", "/share/zoneinfo", "/etc/zoneinfo"];

/// No zone file comes near this size.
const LARGEST_FILE: u64 = 1 << 20;

/// A time zone.
pub struct Zone {
    changes: TimeZone,
    /// The names of standard and of summer time, if `TZ` itself gave them.
    names: Option<[String; 2]>,
}

/// What the clocks of a zone show at some moment.
pub struct Local<'a> {
    /// Seconds east of UTC.
    pub offset: i32,
    pub is_summer: bool,
    pub name: &'a str,
}

impl Zone {
    pub fn utc() -> Zone {
        Zone { changes: TimeZone::utc(), names: Some(["UTC".into(), "UTC".into()]) }
    }

    /// The zone for these values of `TZ` and `TZDIR`: a file if there is one, else a description.
    pub fn named(name: Option<&[u8]>, folder: Option<&[u8]>) -> Zone {
        let folder = folder.filter(|folder| !folder.is_empty());
        let name = name.map(|name| name.strip_prefix(b":").unwrap_or(name));
        if let Some(changes) = read(name.unwrap_or(b"/etc/localtime"), folder) {
            return Zone { changes, names: None };
        }
        match name {
            None | Some(b"" | b"/etc/localtime") => Zone::utc(),
            Some(text) => Zone::described(Description::read(text), folder),
        }
    }

    fn described(description: Description, folder: Option<&[u8]>) -> Zone {
        let history = description.lacks_dates.then(|| read(b"posixrules", folder)).flatten();
        let changes = description.rule().and_then(|rule| {
            let transitions = history.map(|model| transitions_like(&model, &description));
            let types = || description.types().map(Vec::from).unwrap_or_default();
            TimeZone::new(transitions.unwrap_or_default(), types(), Vec::new(), Some(rule))
                .or_else(|_| TimeZone::new(Vec::new(), types(), Vec::new(), Some(rule)))
                .ok()
        });
        Zone { changes: changes.unwrap_or_else(TimeZone::utc), names: Some(description.names) }
    }

    /// `None` if the moment is too far off for its year to be known.
    pub fn at(&self, moment: i64) -> Option<Local<'_>> {
        let zone = self.changes.as_ref();
        let kind = match (zone.transitions().last(), zone.extra_rule()) {
            (Some(last), None) if moment >= last.unix_leap_time() => {
                &zone.local_time_types()[last.local_time_type_index()]
            }
            // A yearly rule begins in 1970.
            (None, Some(TransitionRule::Alternate(_))) => {
                zone.find_local_time_type(moment.max(0)).ok()?
            }
            _ => {
                let (leaps, _) = self.leap_seconds(moment);
                zone.find_local_time_type(moment.checked_sub(leaps.into())?).ok()?
            }
        };
        let name = match &self.names {
            Some(names) => &names[usize::from(kind.is_dst())],
            None => kind.time_zone_designation(),
        };
        Some(Local { offset: kind.ut_offset(), is_summer: kind.is_dst(), name })
    }

    /// How many leap seconds the count has taken in by that moment, and whether it is one of them.
    /// Only the zones under `right/` count any.
    pub fn leap_seconds(&self, moment: i64) -> (i32, bool) {
        let leaps = self.changes.as_ref().leap_seconds();
        let past = &leaps[..leaps.partition_point(|leap| leap.unix_leap_time() <= moment)];
        let Some((last, earlier)) = past.split_last() else { return (0, false) };
        let adds = last.correction() > earlier.last().map_or(0, LeapSecond::correction);
        (last.correction(), adds && last.unix_leap_time() == moment)
    }
}

/// The zone in a file, whose name may be a whole path.
fn read(name: &[u8], folder: Option<&[u8]>) -> Option<TimeZone> {
    let within = |folder: &OsStr| {
        let path = Path::new(folder).join(OsStr::from_bytes(name));
        path.metadata().ok().filter(|file| file.is_file() && file.len() <= LARGEST_FILE)?;
        TimeZone::from_tz_data(&std::fs::read(path).ok()?).ok()
    };
    match folder {
        Some(folder) => within(OsStr::from_bytes(folder)),
        None => FOLDERS.iter().find_map(|folder| within(OsStr::new(folder))),
    }
}

/// The changes of a zone whose summer begins and ends at the same local times as the model's.
fn transitions_like(model: &TimeZone, description: &Description) -> Vec<Transition> {
    let model = model.as_ref();
    let mut before: &LocalTimeType = &model.local_time_types()[0];
    let moved = model.transitions().iter().map(|transition| {
        let shift = i64::from(before.ut_offset())
            - i64::from(description.offsets[usize::from(before.is_dst())]);
        before = &model.local_time_types()[transition.local_time_type_index()];
        Transition::new(transition.unix_leap_time().saturating_add(shift), before.is_dst().into())
    });
    moved.collect()
}
