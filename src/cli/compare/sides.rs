//! What each program is run under.

use std::ffi::OsString;
use std::path::{self, PathBuf};
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use super::Arguments;
use crate::cli::complain;
use crate::compare::{Interpreter, Oracle, Sides, Subject};
use crate::desugar::Version;
use crate::link::installation::{Installation, Library, NoLibrary, Request, default_version};

pub fn plan(arguments: &Arguments, stop: &AtomicBool) -> Result<Sides> {
    if !arguments.across.is_empty() {
        return across(arguments).map(Sides::Across);
    } else if arguments.recorded {
        return for_recordings(arguments).map(Sides::Recorded);
    }
    let oracle = find_oracle(arguments, stop)?;
    let real = |program: &PathBuf| program.canonicalize().ok();
    let own = std::env::current_exe().ok();
    ensure!(
        own.is_none() || real(&oracle.interpreter.executable) != own.as_ref().and_then(real),
        "{} is lpy itself; name a CPython with --python",
        oracle.interpreter.executable.display()
    );
    if arguments.record {
        return Ok(Sides::Record(oracle));
    }
    let subject = following(&oracle, arguments)?;
    Ok(Sides::WithOracle(oracle, subject))
}

/// lpy follows the oracle, except where an option says otherwise.
fn following(oracle: &Oracle, arguments: &Arguments) -> Result<Subject> {
    let python = &arguments.python;
    let version = match python.python_version.or(oracle.version) {
        Some(version) => version,
        None => python.version(None)?.0,
    };
    python.check(version)?;
    let mut imports = python.request();
    if oracle.version == Some(version) {
        imports.stdlib = imports.stdlib.or(oracle.imports.stdlib.clone());
        imports.venv = imports.venv.or(oracle.imports.venv.clone());
    } else {
        let name = arguments.oracle.as_ref().unwrap_or(&oracle.interpreter.executable).display();
        let release = &oracle.release;
        complain(format_args!(
            "lpy: warning: {name} is {release}, but lpy follows Python {version}"
        ));
    }
    this_program(arguments, version, imports)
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

fn across(arguments: &Arguments) -> Result<Vec<Subject>> {
    let mut subjects: Vec<Subject> = Vec::new();
    for &version in &arguments.across {
        ensure!(subjects.iter().all(|it| it.version != version), "--across names {version} twice");
        let (imports, lack) = imports_for(version, &Request::default());
        if let Some(advice) = lack {
            complain(format_args!("lpy: warning: Python {version} has no library; {advice}"));
        }
        subjects.push(this_program(arguments, version, imports)?);
    }
    ensure!(subjects.len() > 1, "--across needs two versions or more, as in --across 3.11,3.14");
    Ok(subjects)
}

/// Every version, for each recording to take its own, unless the options settle on one.
fn for_recordings(arguments: &Arguments) -> Result<Vec<Subject>> {
    let (python, request) = (&arguments.python, arguments.python.request());
    let is_settled = python.python_version.is_some()
        || request.by.is_none() && (request.stdlib.is_some() || request.names_venv());
    let versions = if is_settled { vec![python.version(None)?.0] } else { Version::ALL.to_vec() };
    let subject = |version| this_program(arguments, version, imports_for(version, &request).0);
    versions.into_iter().map(subject).collect()
}

/// Each library is found here, once, so that a program's folder has no say in it.
fn imports_for(version: Version, request: &Request) -> (Request, Option<NoLibrary>) {
    let Installation { library, venv, .. } = Installation::find(version, request, false);
    let library = library.or_else(|_| Library::search(version, venv.as_ref()));
    let stdlib = library.as_ref().ok().map(|library| library.folder.clone());
    let venv = Some(venv.map_or("none".into(), |venv| venv.folder));
    (Request { stdlib, venv, ..Request::default() }, library.err())
}

fn this_program(all: &Arguments, version: Version, imports: Request) -> Result<Subject> {
    // A mistake in `--with` is reported once, and not as a difference in every program.
    all.edits.prelude(version)?;
    let executable = std::env::current_exe().context("cannot find the lpy executable")?;
    let engine = all.engine.to_possible_value().context("the engine has no name")?;
    let mut trace_options = ["--python-version", version.number()].map(OsString::from).to_vec();
    trace_options.extend(all.edits.arguments()?);
    let mut arguments = ["run", "--engine", engine.get_name()].map(OsString::from).to_vec();
    arguments.extend(trace_options.clone());
    let (usual, _) = imports_for(version, &Request::default());
    for (option, word, name, usual) in [
        ("--stdlib", "builtin", imports.stdlib, usual.stdlib),
        ("--venv", "none", imports.venv, usual.venv),
    ] {
        let Some(name) = name else { continue };
        let is_usual = usual.as_ref() == Some(&name);
        let words = [option.into(), anchored(name, word)?.into_os_string()];
        trace_options.extend(words.iter().filter(|_| !is_usual).cloned());
        arguments.extend(words);
    }
    Ok(Subject { version, interpreter: Interpreter { executable, arguments }, trace_options })
}

/// A folder's name that holds in any other folder, or else the word that stands in place of one.
fn anchored(name: PathBuf, word: &str) -> Result<PathBuf> {
    Ok(if name.as_os_str() == word { name } else { path::absolute(name)? })
}
