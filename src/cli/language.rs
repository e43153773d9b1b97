//! The options that say which Python is meant.

use std::env;
use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};

use super::input::Input;
use crate::desugar::Version;
use crate::link::host::Settings;
use crate::link::installation::{
    Implied, Reason, Request, default_version, is_called_python, place_of_command,
};
use crate::link::{Prelude, is_linked};
use crate::syntax::text;

/// The options that choose a version, its library and its packages.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Which Python")]
pub struct Python {
    /// 3.11, 3.12, 3.13 or 3.14 [default: LPY_PYTHON_VERSION, else as `lpy info` says]
    #[arg(long, value_name = "VERSION")]
    pub python_version: Option<Version>,
    /// The folder of the standard library, or `builtin` [default: LPY_STDLIB, else the one installed]
    #[arg(long, value_name = "DIR")]
    stdlib: Option<PathBuf>,
    /// The virtual environment to import packages from, or `none` [default: the active one]
    #[arg(long, value_name = "DIR")]
    venv: Option<PathBuf>,
    /// A script that may have been installed in a virtual environment, and so belongs to that.
    #[arg(skip)]
    pub script: Option<PathBuf>,
}

/// A link to lpy that stands for a Python.
#[derive(Clone)]
pub struct Link {
    pub path: PathBuf,
    implied: Option<Implied>,
}

/// The link that lpy was started through, if it is in a virtual environment or has Python's name.
pub fn own_link() -> Option<Link> {
    static LINK: LazyLock<Option<Link>> = LazyLock::new(|| {
        let path = place_of_command(Path::new(&env::args_os().next()?))?;
        let implied =
            Implied::by_place(&path, "the command's folder").or_else(|| Implied::by_name(&path));
        (implied.is_some() || is_called_python(&path)).then_some(Link { path, implied })
    });
    LINK.clone()
}

impl Python {
    /// The settings of a run of `input`, in the chosen version.
    pub fn choose(&self, input: Option<&Input>) -> Result<Settings> {
        let (version, _) = self.version(input)?;
        let command = input.and_then(Input::command);
        Ok(Settings { version, python: self.request(), command, ..Settings::default() })
    }

    /// The options that were given, for another lpy that runs in this folder.
    pub fn arguments(&self) -> Vec<OsString> {
        let version = self.python_version.map(|version| version.to_string().into());
        let [stdlib, venv] = [&self.stdlib, &self.venv].map(|it| it.clone().map(Into::into));
        let options = [("--python-version", version), ("--stdlib", stdlib), ("--venv", venv)];
        options
            .into_iter()
            .filter_map(|(name, value)| Some([name.into(), value?]))
            .flatten()
            .collect()
    }

    pub fn request(&self) -> Request {
        let (stdlib, venv) = (self.stdlib.clone(), self.venv.clone());
        self.implied().map_or(Request { stdlib, venv, ..Request::default() }, |it| it.request)
    }

    /// What the way in which lpy was started says, unless an option says otherwise. The parent is
    /// followed unless a link or a script belongs to another Python than the parent's.
    fn implied(&self) -> Option<Implied> {
        if self.stdlib.is_some() || self.venv.is_some() {
            return None;
        }
        let by_script = || {
            Implied::by_place(&path::absolute(self.script.as_ref()?).ok()?, "the script's folder")
        };
        let own = own_link().and_then(|link| link.implied).or_else(by_script);
        let fits = |parent: &Implied| {
            own.as_ref().is_none_or(|Implied { version, request }| {
                *version == parent.version
                    && (request.venv.is_none() || request.venv == parent.request.venv)
            })
        };
        let implied = Implied::by_parent().filter(fits).or(own);
        implied.filter(|it| self.python_version.is_none_or(|version| version == it.version))
    }

    /// The version, and the reason for it.
    pub fn version(&self, input: Option<&Input>) -> Result<(Version, Reason)> {
        let stated = match input {
            Some(input) => self.stated_for(input)?,
            None => self.stated()?,
        };
        let (version, reason) = stated.unwrap_or_else(|| default_version(&self.request()));
        self.check(version)?;
        Ok((version, reason))
    }

    /// The version that the option states, or else the way of starting, or else the variable.
    pub fn stated(&self) -> Result<Option<(Version, Reason)>> {
        if self.python_version.is_none()
            && let Some(Implied { version, request: Request { by: Some(by), .. } }) = self.implied()
        {
            return Ok(Some((version, Reason::Stated(by.into()))));
        }
        let (version, by) = match (self.python_version, env::var_os("LPY_PYTHON_VERSION")) {
            (Some(version), _) => (version, "--python-version"),
            (None, Some(text)) if !text.is_empty() => {
                let version = text.to_string_lossy().parse::<Version>();
                (version.context("LPY_PYTHON_VERSION is wrong")?, "LPY_PYTHON_VERSION")
            }
            _ => return Ok(None),
        };
        Ok(Some((version, Reason::Stated(by.into()))))
    }

    /// A saved term states a version too. One that is linked holds that version's prelude, so it can
    /// run in no other.
    fn stated_for(&self, input: &Input) -> Result<Option<(Version, Reason)>> {
        let Some(own) = input.saved_version()? else { return self.stated() };
        if let Some((other, reason)) = self.stated()?
            && other != own
        {
            if !is_linked(&input.notation()?) {
                return Ok(Some((other, reason)));
            }
            ensure!(
                self.python_version.is_none(),
                "{} is linked with the prelude of Python {own}, so it cannot run as {other}",
                input.name
            );
        }
        Ok(Some((own, Reason::Stated(input.name.clone()))))
    }

    /// Refuses a `--stdlib` or a `--venv` that does not fit a version.
    pub fn check(&self, version: Version) -> Result<()> {
        let request = self.request();
        if self.stdlib.is_some()
            && let Some(library) = request.named_library()
        {
            library?.for_version(version)?;
        }
        if let Some(name) = self.venv.as_ref().filter(|_| request.names_venv()) {
            let (name, venv) = (name.display(), request.active_venv());
            let venv = venv.with_context(|| format!("{name} is not a virtual environment"))?;
            let fits = venv.version == Some(version);
            ensure!(fits, "the virtual environment {name} is not for Python {version}");
        }
        Ok(())
    }
}

/// The options that change the prelude.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Changing the prelude")]
pub struct Edits {
    /// Lay this λπ over the prelude, and turn shortcuts off
    #[arg(long, value_name = "FILE.lpi")]
    with: Vec<PathBuf>,
    /// Run the general definitions alone
    #[arg(long)]
    no_shortcuts: bool,
}

impl Edits {
    /// The same options, for another lpy that may run in another folder.
    pub fn arguments(&self) -> Result<Vec<OsString>> {
        let mut arguments = Vec::from_iter(self.no_shortcuts.then(|| "--no-shortcuts".into()));
        for file in &self.with {
            arguments.extend(["--with".into(), path::absolute(file)?.into_os_string()]);
        }
        Ok(arguments)
    }

    /// The prelude of a version, with these changes.
    pub fn prelude(&self, version: Version) -> Result<Prelude> {
        let mut prelude = Prelude::from_environment(version)?;
        if self.no_shortcuts {
            prelude = prelude.without_shortcuts();
        }
        for file in &self.with {
            let name = file.display().to_string();
            let text = text::read_file(file).with_context(|| format!("cannot read {name}"))?;
            prelude = prelude.with(text, name)?;
        }
        Ok(prelude)
    }
}
