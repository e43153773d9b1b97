//! The system calls that tell a program how it was started, and where.

use std::env;
use std::io::Read;
use std::path::{Path, PathBuf};

use rustix::process;

use super::arguments::{int, text, tuple};
use super::{Arguments, Program, Reply, SystemHost};
use crate::delta::Halt;
use crate::delta::host::{Datum, Failure};

calls![
    Free "arguments" arguments,
    Free "first-path" first_path,
    Free "command" command,
    Free "builtin-modules" builtin_modules,
    Free "executable" executable,
    Free "platform" platform,
    Free "identity" identity,
    Free "process-id" process_id,
    Free "processors" processors,
    Free "random" random,
    Free "exit" exit,
    World "machine" machine,
    World "environment" environment,
    World "variable" variable,
];

/// `sys.argv`
fn arguments(host: &mut SystemHost, _: Arguments) -> Reply {
    let first = match &host.settings.program {
        Program::File(script) => text(script),
        Program::Command => text("-c"),
        Program::Module => text("-m"),
        Program::Stdin => text("-"),
    };
    Ok(tuple([first].into_iter().chain(host.settings.arguments.iter().map(text))))
}

/// `sys.path[0]`
fn first_path(host: &mut SystemHost, _: Arguments) -> Reply {
    let folder = match &host.settings.program {
        Program::File(script) => script.canonicalize().ok().and_then(|script| {
            if script.is_dir() { Some(script) } else { script.parent().map(Path::to_owned) }
        }),
        Program::Module => env::current_dir().ok(),
        Program::Command | Program::Stdin => None,
    };
    Ok(text(folder.unwrap_or_default()))
}

/// The text of `-c`, or `None` for any other program.
fn command(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(host.settings.command.clone().map_or(Datum::None, Datum::Text))
}

fn builtin_modules(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(tuple(host.modules.names().into_iter().map(text)))
}

fn executable(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(text(env::current_exe().unwrap_or_else(|_| PathBuf::new())))
}

/// `sys.platform`, `sys.byteorder` and the version of lpy.
fn platform(_: &mut SystemHost, _: Arguments) -> Reply {
    let system = if cfg!(target_os = "macos") { "darwin" } else { env::consts::OS };
    let order = if cfg!(target_endian = "big") { "big" } else { "little" };
    Ok(tuple([system, order, env!("CARGO_PKG_VERSION")].map(text)))
}

/// The process, its parent, its real and effective user, and its real and effective group.
fn identity(_: &mut SystemHost, _: Arguments) -> Reply {
    let parent = process::Pid::as_raw(process::getppid());
    let users = [process::getuid(), process::geteuid()].map(|user| int(user.as_raw()));
    let groups = [process::getgid(), process::getegid()].map(|group| int(group.as_raw()));
    Ok(tuple([int(std::process::id()), int(parent)].into_iter().chain(users).chain(groups)))
}

fn process_id(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(int(std::process::id()))
}

fn processors(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(std::thread::available_parallelism().map_or(Datum::None, |count| int(count.get() as u64)))
}

/// `(count)`: that many unpredictable bytes.
fn random(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let count: usize = arguments.int(0)?;
    if host.settings.max_memory.is_some_and(|limit| count > limit) {
        return Err(Halt::Memory.into());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(count).or(Err(Failure::Os(libc::ENOMEM)))?;
    match &mut host.simulation {
        Some(simulation) => bytes.extend(simulation.random().take(count)),
        None => {
            _ = std::fs::File::open("/dev/urandom")?.take(count as u64).read_to_end(&mut bytes)?
        }
    }
    Ok(Datum::Bytes(bytes))
}

/// `(status)`: ends the run at once. As `os._exit` promises, buffered output is not written.
fn exit(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let status = arguments.int(0)?;
    host.descriptors.abandon_queues();
    Err(Halt::Exit(status).into())
}

/// `os.uname()`
fn machine(_: &mut SystemHost, _: Arguments) -> Reply {
    let names = rustix::system::uname();
    let parts =
        [names.sysname(), names.nodename(), names.release(), names.version(), names.machine()];
    Ok(tuple(parts.map(|part| Datum::Text(part.to_bytes().to_vec()))))
}

/// The name and the value of each variable, as bytes.
fn environment(_: &mut SystemHost, _: Arguments) -> Reply {
    let bytes = |part: std::ffi::OsString| Datum::Bytes(part.into_encoded_bytes());
    Ok(tuple(env::vars_os().map(|(name, value)| tuple([name, value].map(bytes)))))
}

/// `(name)`: its value, or `None`.
fn variable(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(env::var_os(arguments.path(0)?).map_or(Datum::None, text))
}
