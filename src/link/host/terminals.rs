//! The system calls on terminals.

use std::os::fd::BorrowedFd;

use rustix::io::Errno;
use rustix::termios::{self, Action, OptionalActions, QueueSelector, SpecialCodeIndex};
use rustix::termios::{ControlModes, InputModes, LocalModes, OutputModes};

use super::arguments::{done, int, text, tuple};
use super::stream::private;
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};

calls![
    Free "terminal?" is_terminal,
    Free "terminal-size" size,
    Free "terminal-settings" settings,
    World "set-terminal-settings" set_settings,
    World "terminal-name" name,
    World "terminal-group" group,
    World "set-terminal-group" set_group,
    World "drain-terminal" drain,
    World "flush-terminal" flush,
    World "pause-terminal" pause,
    World "break-terminal" send_break,
    World "open-terminal" open,
];

macro_rules! special_codes {
    ($($name:ident)*) => { [$((libc::$name, SpecialCodeIndex::$name)),*] };
}

/// The place of each special character in C's array.
const SPECIAL_CODES: [(usize, SpecialCodeIndex); 16] = special_codes!(
    VINTR VQUIT VERASE VKILL VEOF VTIME VMIN VSTART VSTOP VSUSP VEOL VREPRINT VDISCARD VWERASE VLNEXT
    VEOL2
);

/// Acts on the terminal whose descriptor is the first argument.
fn with_terminal<T, E: Into<Failure>>(
    host: &SystemHost,
    arguments: Arguments,
    act: impl FnOnce(BorrowedFd) -> Result<T, E>,
) -> Result<T, Failure> {
    act(host.stream(arguments)?.system().or(Err(Errno::NOTTY))?).map_err(E::into)
}

fn is_terminal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let stream = host.stream(arguments);
    Ok(Datum::Bool(stream.is_ok_and(|stream| stream.system().is_ok_and(termios::isatty))))
}

/// `(descriptor)`: its columns and lines.
fn size(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let size = with_terminal(host, arguments, |it| termios::tcgetwinsize(it))?;
    Ok(tuple([size.ws_col, size.ws_row].map(int)))
}

/// `(descriptor)`: its input, output, control and local modes, its input and output speeds in
/// bauds, and its special characters.
fn settings(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let it = with_terminal(host, arguments, |it| termios::tcgetattr(it))?;
    let mut codes = vec![0; libc::NCCS];
    SPECIAL_CODES.iter().for_each(|&(at, index)| codes[at] = it.special_codes[index]);
    let modes = [
        it.input_modes.bits(),
        it.output_modes.bits(),
        it.control_modes.bits(),
        it.local_modes.bits(),
    ];
    let speeds = [it.input_speed(), it.output_speed()].map(int);
    Ok(tuple(modes.map(int).into_iter().chain(speeds).chain([Datum::Bytes(codes)])))
}

/// `(descriptor when settings)`
fn set_settings(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (mut it, new) =
        (with_terminal(host, arguments, |it| termios::tcgetattr(it))?, arguments.tuple(2)?);
    let when = match arguments.int(1)? {
        libc::TCSANOW => OptionalActions::Now,
        libc::TCSADRAIN => OptionalActions::Drain,
        libc::TCSAFLUSH => OptionalActions::Flush,
        _ => return Err(Errno::INVAL.into()),
    };
    let modes = |position| new.int::<i64>(position).map(|bits| bits as libc::tcflag_t);
    it.input_modes = InputModes::from_bits_retain(modes(0)?);
    it.output_modes = OutputModes::from_bits_retain(modes(1)?);
    it.control_modes = ControlModes::from_bits_retain(modes(2)?);
    it.local_modes = LocalModes::from_bits_retain(modes(3)?);
    let (input_speed, output_speed) = (new.int(4)?, new.int(5)?);
    it.set_output_speed(output_speed)?;
    // Linux takes the output's speed for the input's, unless the control modes have another.
    if input_speed != output_speed || !cfg!(target_os = "linux") {
        it.set_input_speed(input_speed)?;
    }
    for (at, index) in SPECIAL_CODES {
        it.special_codes[index] = *new.bytes(6)?.get(at).ok_or(Failure::Misuse)?;
    }
    done(with_terminal(host, arguments, |terminal| termios::tcsetattr(terminal, when, &it)))
}

fn name(host: &mut SystemHost, arguments: Arguments) -> Reply {
    with_terminal(host, arguments, |it| nix::unistd::ttyname(it)).map(text)
}

/// `(descriptor)`: the process group in its foreground.
fn group(host: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(int(with_terminal(host, arguments, |it| nix::unistd::tcgetpgrp(it))?.as_raw()))
}

/// `(descriptor group)`
fn set_group(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let group = nix::unistd::Pid::from_raw(arguments.int(1)?);
    done(with_terminal(host, arguments, |it| nix::unistd::tcsetpgrp(it, group)))
}

fn drain(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(with_terminal(host, arguments, |it| termios::tcdrain(it)))
}

/// `(descriptor queue)`
fn flush(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let queue = match arguments.int(1)? {
        libc::TCIFLUSH => QueueSelector::IFlush,
        libc::TCOFLUSH => QueueSelector::OFlush,
        libc::TCIOFLUSH => QueueSelector::IOFlush,
        _ => return Err(Errno::INVAL.into()),
    };
    done(with_terminal(host, arguments, |it| termios::tcflush(it, queue)))
}

/// `(descriptor action)`: `tcflow`
fn pause(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let action = match arguments.int(1)? {
        libc::TCOOFF => Action::OOff,
        libc::TCOON => Action::OOn,
        libc::TCIOFF => Action::IOff,
        libc::TCION => Action::IOn,
        _ => return Err(Errno::INVAL.into()),
    };
    done(with_terminal(host, arguments, |it| termios::tcflow(it, action)))
}

/// `(descriptor duration)`
fn send_break(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let duration = arguments.int(1)?;
    done(with_terminal(host, arguments, |it| nix::sys::termios::tcsendbreak(it, duration)))
}

/// The two ends of a new pseudo-terminal.
fn open(host: &mut SystemHost, _: Arguments) -> Reply {
    let ends = nix::pty::openpty(None, None)?;
    Ok(host.add_pair((private(ends.master)?, private(ends.slave)?)))
}
