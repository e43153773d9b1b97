//! The system calls on what a process may use, and has used.

use super::arguments::{done, int, tuple};
use super::raw::{facts, processes};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};

calls![
    World "resource-limit" limit,
    Process "set-resource-limit" set_limit,
    Free "resource-usage" usage,
    Free "page-size" page_size,
    World "system-limit" system_limit,
    World "system-string" system_string,
    World "load" load,
];

/// `(resource)`: the soft and the hard limit that the process has on it, or None for no limit.
fn limit(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let limits = processes::limit(arguments.int(0)?)?;
    Ok(tuple(limits.map(|it| if it == libc::RLIM_INFINITY { Datum::None } else { int(it) })))
}

/// `(resource soft hard)`
fn set_limit(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let limit = |at| -> Result<u64, Failure> {
        Ok(arguments.optional(at, Arguments::int)?.unwrap_or(libc::RLIM_INFINITY))
    };
    done(processes::set_limit(arguments.int(0)?, [limit(1)?, limit(2)?]))
}

/// The fields of `resource.struct_rusage`.
pub fn describe(it: &libc::rusage) -> Datum {
    let times = [it.ru_utime, it.ru_stime].map(|time| processes::duration(time).as_secs_f64());
    let memory = [it.ru_maxrss, it.ru_ixrss, it.ru_idrss, it.ru_isrss];
    let paging = [it.ru_minflt, it.ru_majflt, it.ru_nswap, it.ru_inblock, it.ru_oublock];
    let events = [it.ru_msgsnd, it.ru_msgrcv, it.ru_nsignals, it.ru_nvcsw, it.ru_nivcsw];
    let counts = memory.into_iter().chain(paging).chain(events).map(int);
    tuple(times.map(Datum::Float).into_iter().chain(counts))
}

/// `(who)`
fn usage(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(describe(&processes::usage(arguments.int(0)?)?))
}

fn page_size(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(int(facts::system_limit(libc::_SC_PAGESIZE)?))
}

/// `(name)`: `sysconf`
fn system_limit(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(int(facts::system_limit(arguments.int(0)?)?))
}

/// `(name)`: `confstr`, or `None`.
fn system_string(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(facts::system_string(arguments.int(0)?)?.map_or(Datum::None, Datum::Text))
}

/// The three load averages, or `None`.
fn load(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(facts::load_averages().map_or(Datum::None, |loads| tuple(loads.map(Datum::Float))))
}
