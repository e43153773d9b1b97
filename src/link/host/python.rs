//! The system calls that tell a program of its library and its packages.

use std::path::Path;

use super::arguments::{int, text, tuple};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::Datum;
use crate::link::installation::{Installation, Library, Packages};

calls![
    Free "library" library,
    Free "why-no-library" why_no_library,
    Free "patch-release" patch_release,
    Free "prefixes" prefixes,
    Free "site-flags" site_flags,
    Free "packages" packages,
    Free "path-files" path_files,
];

impl SystemHost {
    /// It is looked for only when a program first needs it.
    fn installation(&self) -> &Installation {
        let settings = &self.settings;
        self.installation.get_or_init(|| {
            Installation::find(settings.version, &settings.python, settings.isolated)
        })
    }

    fn library(&self) -> Option<&Library> {
        self.installation().library.as_ref().ok()
    }

    fn packages(&self) -> &Packages {
        self.packages.get_or_init(|| self.installation().packages())
    }

    /// Whether a path with no link in it is in the library, or in a folder of packages.
    pub(super) fn is_installed(&self, real: &Path) -> bool {
        let holds = |folder: &Path| folder.canonicalize().is_ok_and(|at| real.starts_with(at));
        self.library().is_some_and(|library| real.starts_with(&library.folder))
            || self.packages().folders.iter().any(|(folder, _)| holds(folder))
    }
}

/// The folder of CPython's library, or `None`.
fn library(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(host.library().map_or(Datum::None, |library| text(&library.folder)))
}

/// What to do about there being no library, or `None`.
fn why_no_library(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(host.installation().library.as_ref().err().map_or(Datum::None, |why| text(why.to_string())))
}

/// The third number of the library's version, or `None` if it cannot be known.
fn patch_release(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(host.library().and_then(Library::patch_release).map_or(Datum::None, int))
}

/// `sys.prefix`, `sys.base_prefix` and `sys.platlibdir`.
fn prefixes(host: &mut SystemHost, _: Arguments) -> Reply {
    let prefixes = [host.installation().prefix(), host.installation().base_prefix()];
    let prefixes = prefixes.map(|prefix| text(prefix.unwrap_or(Path::new(""))));
    let platform = text(host.library().map_or("lib", Library::platform_folder));
    Ok(tuple(prefixes.into_iter().chain([platform])))
}

/// Whether the user's packages are denied, whether they are in use, and whether the
/// installation's are.
fn site_flags(host: &mut SystemHost, _: Arguments) -> Reply {
    let found = host.installation();
    let flags = [found.denies_user_site(), found.has_user_site(), found.includes_system()];
    Ok(tuple(flags.map(Datum::Bool)))
}

/// The folders that follow the library in `sys.path`.
fn packages(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(tuple(host.packages().folders.iter().map(|(folder, _)| text(folder))))
}

/// The `.pth` files whose code is to be run.
fn path_files(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(tuple(host.packages().to_run.iter().map(text)))
}
