//! Which processes are the program's, so that it waits for no others and a limit ends them all.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use rustix::process::{Pid, getpgid, getpgrp};

use crate::link::host::raw::{processes, signals};
use crate::link::host::stream::lock;

/// A clone is the same family.
#[derive(Clone, Default)]
pub struct Family(Arc<Mutex<Members>>);

#[derive(Default)]
struct Members {
    /// Those that the program has started, and has not yet seen the end of.
    children: BTreeSet<i32>,
    /// If the process takes in its children's orphans: the children that it had before it did.
    strangers: Option<BTreeSet<i32>>,
}

impl Family {
    /// From now on a process whose parent ends becomes a child of this one, where it can be found.
    pub fn take_in_orphans(&self) {
        #[cfg(target_os = "linux")]
        lock(&self.0).strangers.get_or_insert_with(|| {
            rustix::process::set_child_subreaper(Some(rustix::process::getpid())).ok();
            // A shell can leave it some, as for `lpy run x.py > >(tee log)`.
            match is_child(-1) {
                true => children_of(&[std::process::id() as i32].into()),
                false => BTreeSet::new(),
            }
        });
    }

    pub fn add(&self, child: i32) {
        lock(&self.0).children.insert(child);
    }

    pub fn forget(&self, child: i32) {
        lock(&self.0).children.remove(&child);
    }

    /// The children that `waitpid` means by a number.
    pub fn choose(&self, chosen: i32) -> Vec<i32> {
        let group_of = |child| getpgid(Pid::from_raw(child)).ok().map(Pid::as_raw_pid);
        let is_chosen = |child: &i32| match chosen {
            1.. => *child == chosen,
            -1 => true,
            0 => group_of(*child).is_none_or(|group| group == getpgrp().as_raw_pid()),
            _ => group_of(*child).is_none_or(|group| -group == chosen),
        };
        lock(&self.0).children.iter().copied().filter(is_chosen).collect()
    }

    /// Kills the children and all their descendants. Each is stopped before its own children are
    /// looked for, so that it can start no more.
    pub fn end(&self) {
        let members = lock(&self.0);
        let (mut doomed, own) = (BTreeSet::new(), std::process::id() as i32);
        let mut found: BTreeSet<_> =
            members.children.iter().copied().filter(|it| is_child(*it)).collect();
        loop {
            if let Some(strangers) = &members.strangers {
                found.extend(children_of(&[own].into()).difference(strangers));
            }
            found.retain(|process| doomed.insert(*process));
            found.retain(|process| signals::send(*process, libc::SIGSTOP).is_ok());
            if found.is_empty() {
                break;
            }
            found = children_of(&doomed);
        }
        doomed.retain(|process| signals::send(*process, libc::SIGKILL).is_ok());
        // Each that is reaped may leave orphans to be reaped in turn.
        while let Some(child) = doomed.iter().copied().find(|process| is_child(*process)) {
            processes::wait(child, 0).ok();
            doomed.remove(&child);
        }
    }
}

/// Whether a number is still that of a child. Once one has been reaped, it may be anyone's.
fn is_child(process: i32) -> bool {
    processes::examine(process, libc::WEXITED | libc::WNOHANG | libc::WNOWAIT).is_ok()
}

#[cfg(target_os = "linux")]
fn children_of(parents: &BTreeSet<i32>) -> BTreeSet<i32> {
    let child = |entry: std::fs::DirEntry| {
        let process = entry.file_name().to_str()?.parse().ok()?;
        let status = std::fs::read(entry.path().join("stat")).ok()?;
        // The parent is the second field after the name, which is in parentheses.
        let fields = str::from_utf8(status.rsplit(|byte| *byte == b')').next()?).ok()?;
        parents.contains(&fields.split_whitespace().nth(1)?.parse().ok()?).then_some(process)
    };
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(child).collect()
}

#[cfg(not(target_os = "linux"))]
fn children_of(parents: &BTreeSet<i32>) -> BTreeSet<i32> {
    let parents: Vec<_> = parents.iter().map(i32::to_string).collect();
    let search =
        std::process::Command::new("/usr/bin/pgrep").args(["-P", &parents.join(",")]).output();
    let found = search.map(|output| output.stdout).unwrap_or_default();
    String::from_utf8_lossy(&found).lines().filter_map(|line| line.parse().ok()).collect()
}
