//! What each program is run under.

use std::ffi::OsString;
use std::path::{self, PathBuf};
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use super::Arguments;
use crate::cli::complain;
use crate::compare::{Across, Comparison, Interpreter, Oracle};
use crate::desugar::Version;
use crate::link::installation::{Installation, Library, Request, default_version};

pub enum Runs {
    WithOracle(Comparison),
    Across(Across),
}

impl Runs {
    pub fn plan(arguments: &Arguments, stop: &AtomicBool) -> Result<Runs> {
        match arguments.across.is_empty() {
            true => with_oracle(arguments, stop).map(Runs::WithOracle),
            false => across(arguments).map(Runs::Across),
        }
    }
}

/// lpy follows the oracle, except where an option says otherwise.
fn with_oracle(arguments: &Arguments, stop: &AtomicBool) -> Result<Comparison> {
    let (python, oracle) = (&arguments.python, find_oracle(arguments, stop)?);
    let version = match python.python_version.or(oracle.version) {
        Some(version) => version,
        None => python.version(None)?.0,
    };
    python.check(version)?;
    let mut imports = python.request();
    if oracle.version == Some(version) {
        imports.stdlib = imports.stdlib.or(oracle.imports.stdlib);
        imports.venv = imports.venv.or(oracle.imports.venv);
    } else {
        let name = arguments.oracle.as_ref().unwrap_or(&oracle.interpreter.executable).display();
        let release = &oracle.release;
        complain(format_args!(
            "lpy: warning: {name} is {release}, but lpy follows Python {version}"
        ));
    }
    let subject = this_program(arguments, version, imports)?;
    Ok(Comparison { oracle: oracle.interpreter, subject, time_limit: arguments.timeout })
}

/// The one that is named; or else `python3`, unless the options ask for another version.
fn find_oracle(arguments: &Arguments, stop: &AtomicBool) -> Result<Oracle> {
    let missing = "the oracle is missing; name a CPython with --python";
    if let Some(command) = &arguments.oracle {
        return Oracle::resolve(command, stop).context(missing);
    }
    let (request, usual) = (arguments.python.request(), Oracle::resolve("python3".as_ref(), stop));
    let version = match arguments.python.stated()? {
        Some((version, _)) => version,
        None if request.stdlib.is_some() || request.names_venv() => default_version(&request).0,
        None => return usual.context(missing),
    };
    arguments.python.check(version)?;
    if !request.names_venv() && usual.as_ref().is_ok_and(|it| it.version == Some(version)) {
        return Ok(usual?);
    }
    let venv = request.active_venv().filter(|venv| venv.version == Some(version));
    let in_venv =
        venv.as_ref().map(|venv| venv.folder.join("bin/python3")).filter(|it| it.is_file());
    let installed = || Library::search(version, venv.as_ref()).ok()?.executable();
    let command = in_venv.or_else(installed).unwrap_or_else(|| format!("python{version}").into());
    let oracle = Oracle::resolve(&command, stop).ok().filter(|it| it.version == Some(version));
    oracle.with_context(|| format!("the oracle is missing; name a CPython {version} with --python"))
}

/// Each library is found here, once, so that a program's folder has no say in it.
fn across(arguments: &Arguments) -> Result<Across> {
    let mut versions: Vec<(Version, Interpreter)> = Vec::new();
    for &version in &arguments.across {
        ensure!(versions.iter().all(|it| it.0 != version), "--across names {version} twice");
        let Installation { library, venv, .. } =
            Installation::find(version, &Request::default(), false);
        let library = library.or_else(|_| Library::search(version, venv.as_ref()));
        if let Err(advice) = &library {
            complain(format_args!("lpy: warning: Python {version} has no library; {advice}"));
        }
        let stdlib = library.ok().map(|library| library.folder);
        let venv = Some(venv.map_or("none".into(), |venv| venv.folder));
        versions.push((version, this_program(arguments, version, Request { stdlib, venv })?));
    }
    ensure!(versions.len() > 1, "--across needs two versions or more, as in --across 3.11,3.14");
    Ok(Across { versions, time_limit: arguments.timeout })
}

fn this_program(all: &Arguments, version: Version, imports: Request) -> Result<Interpreter> {
    // A mistake in `--with` is reported once, and not as a difference in every program.
    all.edits.prelude(version)?;
    let executable = std::env::current_exe().context("cannot find the lpy executable")?;
    let engine = all.engine.to_possible_value().context("the engine has no name")?;
    let options = ["run", "--engine", engine.get_name(), "--python-version", version.number()];
    let mut arguments = options.map(OsString::from).to_vec();
    for (option, word, name) in
        [("--stdlib", "builtin", imports.stdlib), ("--venv", "none", imports.venv)]
    {
        if let Some(name) = name {
            arguments.extend([option.into(), anchored(name, word)?.into_os_string()]);
        }
    }
    arguments.extend(all.edits.arguments()?);
    Ok(Interpreter { executable, arguments })
}

/// A folder's name that holds in any other folder, or else the word that stands in place of one.
fn anchored(name: PathBuf, word: &str) -> Result<PathBuf> {
    Ok(if name.as_os_str() == word { name } else { path::absolute(name)? })
}
