//! The system calls on users and groups.

use std::ffi::CString;

use nix::unistd::{self, Gid, Group, Uid, User};

use super::arguments::{done, int, text, tuple};
use super::raw::{facts, processes};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::Datum;

calls![
    World "user" user,
    World "group" group,
    World "user-names" user_names,
    World "group-names" group_names,
    World "login-name" login_name,
    World "other-groups" other_groups,
    Process "set-user" set_user,
    Process "set-group" set_group,
    Process "set-users" set_users,
    Process "set-groups" set_groups,
    Process "set-other-groups" set_other_groups,
];

fn string(string: CString) -> Datum {
    Datum::Text(string.into_bytes())
}

/// `(name)`, or `(number)`: the fields of `pwd.struct_passwd`, or `None`.
fn user(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let found = match arguments.bytes(0) {
        Ok(name) => User::from_name(&String::from_utf8_lossy(name)),
        Err(_) => User::from_uid(Uid::from_raw(arguments.int(0)?)),
    };
    Ok(found.ok().flatten().map_or(Datum::None, |it| {
        let (user, group) = (int(it.uid.as_raw()), int(it.gid.as_raw()));
        let (home, shell) = (text(it.dir), text(it.shell));
        tuple([text(it.name), string(it.passwd), user, group, string(it.gecos), home, shell])
    }))
}

/// `(name)`, or `(number)`: the fields of `grp.struct_group`, or `None`.
fn group(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let found = match arguments.bytes(0) {
        Ok(name) => Group::from_name(&String::from_utf8_lossy(name)),
        Err(_) => Group::from_gid(Gid::from_raw(arguments.int(0)?)),
    };
    Ok(found.ok().flatten().map_or(Datum::None, |it| {
        let members = tuple(it.mem.iter().map(text));
        tuple([text(it.name), string(it.passwd), int(it.gid.as_raw()), members])
    }))
}

fn user_names(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(tuple(facts::user_names().into_iter().map(Datum::Text)))
}

fn group_names(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(tuple(facts::group_names().into_iter().map(Datum::Text)))
}

fn login_name(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(Datum::Text(facts::login_name()?))
}

/// The supplementary groups of the process.
fn other_groups(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(tuple(rustix::process::getgroups()?.into_iter().map(|group| int(group.as_raw()))))
}

/// `(user only-effective)`
fn set_user(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let user = Uid::from_raw(arguments.int(0)?);
    done(if arguments.flag(1)? { unistd::seteuid(user) } else { unistd::setuid(user) })
}

/// `(group only-effective)`
fn set_group(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let group = Gid::from_raw(arguments.int(0)?);
    done(if arguments.flag(1)? { unistd::setegid(group) } else { unistd::setgid(group) })
}

/// `(real effective)`
fn set_users(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(processes::set_users(arguments.int(0)?, arguments.int(1)?))
}

/// `(real effective)`
fn set_groups(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(processes::set_groups(arguments.int(0)?, arguments.int(1)?))
}

/// `(groups)`
fn set_other_groups(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(processes::set_other_groups(&arguments.each(0, Arguments::int)?))
}
