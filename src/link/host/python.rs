//! The system calls that tell a program of its library, its packages and python3's options.

use std::path::{self, Path};

use super::arguments::{int, text, tuple};
use super::{Arguments, Program, Reply, SystemHost};
use crate::delta::host::Datum;
use crate::link::installation::{Installation, Library, PARENT, Packages};
use crate::link::options::Line;

calls![
    Free "library" library,
    Free "why-no-library" why_no_library,
    Free "patch-release" patch_release,
    Free "prefixes" prefixes,
    Free "site-flags" site_flags,
    Free "packages" packages,
    Free "path-files" path_files,
    Free "bequest" bequest,
    Free "has-options" has_options,
    Free "options" options,
    Free "command-line" command_line,
    Free "script-file" script_file,
    Free "edit-line" edit_line,
];

impl SystemHost {
    /// It is looked for only when a program first needs it.
    fn installation(&self) -> &Installation {
        let settings = &self.settings;
        self.installation.get_or_init(|| {
            Installation::find(settings.version, &settings.python, settings.isolated)
        })
    }

    pub(super) fn library(&self) -> Option<&Library> {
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

/// The name and the value of the variable that gives a child this version, library and packages.
fn bequest(host: &mut SystemHost, _: Arguments) -> Reply {
    let parts = [PARENT.into(), host.installation().bequest().into_encoded_bytes()];
    Ok(tuple(parts.map(Datum::Bytes)))
}

fn has_options(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(Datum::Bool(host.settings.python.options.need_obeying() || host.follower.is_some()))
}

/// The letters, the values of `-W` and of `-X`, whether no program is named, whether there is only
/// a prompt, the byte of output to locate or `None`, and whether there is a schedule.
fn options(host: &mut SystemHost, _: Arguments) -> Reply {
    let options = &host.settings.python.options;
    Ok(tuple([
        text(&options.letters),
        tuple(options.warnings.iter().map(text)),
        tuple(options.extras.iter().map(text)),
        Datum::Bool(options.is_unnamed),
        Datum::Bool(options.only_prompts),
        options.locate_output.map_or(Datum::None, int),
        Datum::Bool(host.follower.is_some()),
    ]))
}

/// The link that lpy was started through or `None`, and the words of the command, if there is one.
fn command_line(host: &mut SystemHost, _: Arguments) -> Reply {
    let options = &host.settings.python.options;
    let link = options.executable.as_ref().map_or(Datum::None, text);
    Ok(tuple([link, tuple(options.command_line.iter().map(text))]))
}

/// The absolute path of the script, or `None`.
fn script_file(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(match &host.settings.program {
        Program::File(script) => text(path::absolute(script)?),
        _ => Datum::None,
    })
}

/// `(prompt)`: a line from the terminal, which is empty at the end of the input; `False` for
/// Ctrl-C; or `None` if lines cannot be edited.
fn edit_line(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let Some(edit) = host.settings.python.options.editor else { return Ok(Datum::None) };
    Ok(match edit(&String::from_utf8_lossy(arguments.bytes(0)?)) {
        Line::Text(line) => text(line + "\n"),
        Line::Cancelled => Datum::Bool(false),
        Line::End => text(""),
    })
}
