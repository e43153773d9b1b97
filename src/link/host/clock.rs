//! The system calls on clocks and the time zone.

use std::os::unix::ffi::OsStringExt;

use rustix::io::Errno;
use rustix::time::ClockId;

use super::arguments::{done, int, text, tuple};
use super::zone::Zone;
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};

calls![
    Free "seconds" seconds,
    Free "clock" clock,
    Free "clock-resolution" resolution,
    Free "sleep" sleep,
    Free "zone" zone,
    Free "set-zone" set_zone,
    Free "set-zone-within" set_zone_within,
    Free "leap-seconds" leap_seconds,
];

fn clock_id(arguments: Arguments) -> Result<ClockId, Failure> {
    Ok(match arguments.int(0)? {
        libc::CLOCK_REALTIME => ClockId::Realtime,
        libc::CLOCK_MONOTONIC => ClockId::Monotonic,
        libc::CLOCK_PROCESS_CPUTIME_ID => ClockId::ProcessCPUTime,
        libc::CLOCK_THREAD_CPUTIME_ID => ClockId::ThreadCPUTime,
        #[cfg(target_os = "linux")]
        libc::CLOCK_MONOTONIC_RAW => ClockId::MonotonicRaw,
        #[cfg(target_os = "linux")]
        libc::CLOCK_BOOTTIME => ClockId::Boottime,
        // It has the resolution of the real clock, and `reading` gives its time.
        #[cfg(target_os = "linux")]
        libc::CLOCK_TAI => ClockId::Realtime,
        _ => return Err(Errno::INVAL.into()),
    })
}

fn reading(host: &mut SystemHost, arguments: Arguments) -> Result<rustix::time::Timespec, Failure> {
    if let Some(simulation) = &mut host.simulation {
        let time = simulation.read(clock_id(arguments)? == ClockId::Realtime);
        return time.try_into().or(Err(Failure::Range));
    }
    #[cfg(target_os = "linux")]
    if arguments.int::<i32>(0)? == libc::CLOCK_TAI {
        return Ok(rustix::time::clock_gettime_dynamic(rustix::time::DynamicClockId::Tai)?);
    }
    Ok(rustix::time::clock_gettime(clock_id(arguments)?))
}

fn nanoseconds(time: rustix::time::Timespec) -> Datum {
    int(i128::from(time.tv_sec) * 1_000_000_000 + i128::from(time.tv_nsec))
}

/// `(clock)`: its reading in nanoseconds.
fn clock(host: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(nanoseconds(reading(host, arguments)?))
}

/// `(clock)`: its reading in seconds.
fn seconds(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let time = reading(host, arguments)?;
    Ok(Datum::Float(time.tv_sec as f64 + time.tv_nsec as f64 / 1e9))
}

fn resolution(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(nanoseconds(rustix::time::clock_getres(clock_id(arguments)?)))
}

/// `(seconds)`
fn sleep(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(host.wait_for(&mut [], Some(arguments.duration(0)?)))
}

/// At first it is the zone that the process's environment names.
fn current_zone(host: &SystemHost) -> &Zone {
    host.zone.get_or_init(|| match host.settings.isolated {
        true => Zone::utc(),
        false => Zone::named(variable("TZ").as_deref(), variable("TZDIR").as_deref()),
    })
}

fn variable(name: &str) -> Option<Vec<u8>> {
    std::env::var_os(name).map(OsStringExt::into_vec)
}

/// `(seconds)`: at that moment, the local offset from UTC, whether it is summer time, and its name.
fn zone(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let local = current_zone(host).at(arguments.int(0)?).ok_or(Errno::OVERFLOW)?;
    Ok(tuple([int(local.offset), int(local.is_summer), text(local.name)]))
}

/// `(seconds)`: how many leap seconds the zone has counted by then, and whether that is one.
fn leap_seconds(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (count, is_leap) = current_zone(host).leap_seconds(arguments.int(0)?);
    Ok(tuple([int(count), int(is_leap)]))
}

/// `(name)`, which may be `None`.
fn set_zone(host: &mut SystemHost, arguments: Arguments) -> Reply {
    change_zone(host, arguments.bytes(0).ok(), variable("TZDIR").as_deref())
}

/// `(name folder)`: the values of `TZ` and `TZDIR`, each of which may be `None`.
fn set_zone_within(host: &mut SystemHost, arguments: Arguments) -> Reply {
    change_zone(host, arguments.bytes(0).ok(), arguments.bytes(1).ok())
}

/// A name can be a path, so an isolated program stays in UTC.
fn change_zone(host: &mut SystemHost, name: Option<&[u8]>, folder: Option<&[u8]>) -> Reply {
    if !host.settings.isolated {
        host.zone = Zone::named(name, folder).into();
    }
    Ok(Datum::None)
}
