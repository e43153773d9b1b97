//! The system calls on clocks and the time zone.

use rustix::io::Errno;
use rustix::time::ClockId;
use tz::TimeZone;

use super::arguments::{done, int, text, tuple};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};

calls![
    Free "seconds" seconds,
    Free "clock" clock,
    Free "clock-resolution" resolution,
    Free "sleep" sleep,
    Free "zone" zone,
    Free "set-zone" set_zone,
];

fn clock_id(arguments: Arguments) -> Result<ClockId, Failure> {
    Ok(match arguments.int(0)? {
        libc::CLOCK_REALTIME => ClockId::Realtime,
        libc::CLOCK_MONOTONIC => ClockId::Monotonic,
        libc::CLOCK_PROCESS_CPUTIME_ID => ClockId::ProcessCPUTime,
        libc::CLOCK_THREAD_CPUTIME_ID => ClockId::ThreadCPUTime,
        _ => return Err(Errno::INVAL.into()),
    })
}

fn nanoseconds(time: rustix::time::Timespec) -> Datum {
    int(i128::from(time.tv_sec) * 1_000_000_000 + i128::from(time.tv_nsec))
}

/// `(clock)`: its reading in nanoseconds.
fn clock(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(nanoseconds(rustix::time::clock_gettime(clock_id(arguments)?)))
}

/// `(clock)`: its reading in seconds.
fn seconds(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let time = rustix::time::clock_gettime(clock_id(arguments)?);
    Ok(Datum::Float(time.tv_sec as f64 + time.tv_nsec as f64 / 1e9))
}

fn resolution(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(nanoseconds(rustix::time::clock_getres(clock_id(arguments)?)))
}

/// `(seconds)`
fn sleep(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(host.wait_for(&mut [], Some(arguments.duration(0)?)))
}

/// The zone that a value of `TZ` names. One that names nothing is UTC, as in C.
fn zone_named(name: Option<&str>) -> TimeZone {
    name.map_or_else(TimeZone::local, TimeZone::from_posix_tz).unwrap_or_else(|_| TimeZone::utc())
}

/// `(seconds)`: at that moment, the local offset from UTC, whether it is summer time, and its name.
fn zone(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let zone = host.zone.get_or_init(|| match host.settings.isolated {
        true => TimeZone::utc(),
        false => zone_named(std::env::var("TZ").ok().as_deref()),
    });
    let local = zone.find_local_time_type(arguments.int(0)?).or(Err(Errno::OVERFLOW))?;
    let name = Some(local.time_zone_designation()).filter(|name| !name.is_empty());
    Ok(tuple([int(local.ut_offset()), int(local.is_dst()), text(name.unwrap_or("UTC"))]))
}

/// `(name)`, which may be `None`. A name can be a path, so an isolated program stays in UTC.
fn set_zone(host: &mut SystemHost, arguments: Arguments) -> Reply {
    if !host.settings.isolated {
        let name = arguments.bytes(0).ok().map(String::from_utf8_lossy);
        host.zone = zone_named(name.as_deref()).into();
    }
    Ok(Datum::None)
}
