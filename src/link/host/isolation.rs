//! What `--isolated` allows. Every system call passes through [`permit`].

use std::path::Path;

use super::{Arguments, Program, SystemHost};
use crate::delta::host::Failure;

/// What a system call reaches. All but a free one may see a file, so output is written out first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Nothing but the run's own state, its folder's name, its descriptors, and the clock.
    Free,
    /// The names under its first argument, a path. Import needs that.
    Looks,
    /// The file that its first argument names, with the flags in its second.
    Opens,
    /// What lasts as long as the process, such as its user. A guest may not change that.
    Process,
    /// Another program, which is to be run. The call writes out files itself.
    Starts,
    /// Anything else.
    World,
}

/// Refuses a call that an isolated program may not make.
pub fn permit(host: &SystemHost, access: Access, arguments: Arguments) -> Result<(), Failure> {
    let allowed = match access {
        Access::Free => true,
        Access::Looks | Access::Opens if arguments.path(0).is_err() => false,
        Access::Looks => reach(host, arguments.path(0)?)?.is_some(),
        Access::Opens => {
            let only_reads = arguments.int::<i32>(1)? & !libc::O_CLOEXEC == libc::O_RDONLY;
            only_reads && reach(host, arguments.path(0)?)? == Some(Reach::Source)
        }
        Access::Process | Access::Starts | Access::World => false,
    };
    if allowed { Ok(()) } else { Err(Failure::Os(libc::EACCES)) }
}

#[derive(PartialEq, Eq)]
enum Reach {
    Source,
    Other,
}

/// What a path is, if it leads into the script's folder, the library or its packages. That a path is
/// absent is only told of those folders.
fn reach(host: &SystemHost, path: &Path) -> Result<Option<Reach>, Failure> {
    let script = match &host.settings.program {
        Program::File(script) => script.canonicalize().ok(),
        _ => None,
    };
    let folder = match &host.settings.program {
        Program::Module => std::env::current_dir().ok(),
        _ if script.as_deref().is_some_and(Path::is_dir) => script.clone(),
        _ => script.as_deref().and_then(Path::parent).map(Path::to_owned),
    };
    let is_inside = |real: &Path| {
        folder.as_ref().is_some_and(|folder| real.starts_with(folder)) || host.is_installed(real)
    };
    match path.canonicalize() {
        Ok(real) if !is_inside(&real) => Ok(None),
        Ok(real) if real.extension().is_some_and(|end| end == "py") => Ok(Some(Reach::Source)),
        Ok(real) => Ok(Some(if Some(real) == script { Reach::Source } else { Reach::Other })),
        Err(error) => match path.ancestors().find_map(|outer| outer.canonicalize().ok()) {
            Some(real) if is_inside(&real) && !path.is_symlink() => Err(error.into()),
            _ => Ok(None),
        },
    }
}
