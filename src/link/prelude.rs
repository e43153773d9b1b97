//! The text of the prelude, and linking a program with it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs, io};

use super::host::Modules;
use super::listing;
use crate::desugar::{self, Source};
use crate::syntax::{
    Description, Function, Kind, ReadError, Scope, Term, build, read_lazily, read_located,
};

include!(concat!(env!("OUT_DIR"), "/prelude.rs"));

/// The files that are linked before every program, and the builtin modules.
#[derive(Clone, Debug)]
pub struct Prelude {
    linked: Vec<File>,
    modules: Vec<File>,
}

/// One file of the prelude.
#[derive(Clone, Debug)]
pub(crate) struct File {
    /// Its path within the prelude's folder.
    pub name: Cow<'static, str>,
    pub text: Cow<'static, str>,
}

/// Why a prelude cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum PreludeError {
    /// One of its files cannot be opened.
    #[error("cannot read the prelude's {}: {error}", path.display())]
    Unreadable {
        /// The file or the folder.
        path: PathBuf,
        /// What the system said.
        error: io::Error,
    },
    /// One of its files is not λπ.
    #[error("in the prelude, {0}")]
    Malformed(ReadError),
}

impl Prelude {
    /// The prelude that is built into lpy.
    pub fn embedded() -> Prelude {
        let file = |&(name, text): &(&'static str, &'static str)| File {
            name: name.into(),
            text: text.into(),
        };
        Prelude {
            linked: LINKED.iter().map(file).collect(),
            modules: MODULES.iter().map(file).collect(),
        }
    }

    /// The prelude in a folder that is laid out as prelude/ is.
    pub fn in_folder(folder: &Path) -> Result<Prelude, PreludeError> {
        let unreadable = |name: &str| {
            let path = folder.join(name);
            |error| PreludeError::Unreadable { path, error }
        };
        let file = |name: String| {
            let text = fs::read_to_string(folder.join(&name)).map_err(unreadable(&name))?;
            Ok(File { name: name.into(), text: text.into() })
        };
        let linked = listing::linked_files(folder).map_err(unreadable("order.txt"))?;
        let modules = listing::module_files(folder).map_err(unreadable("modules"))?;
        Ok(Prelude {
            linked: linked.into_iter().map(file).collect::<Result<_, _>>()?,
            modules: modules.into_iter().map(file).collect::<Result<_, _>>()?,
        })
    }

    /// The prelude in the folder that `LPY_PRELUDE` names, or else the embedded one.
    pub fn from_environment() -> Result<Prelude, PreludeError> {
        match env::var_os("LPY_PRELUDE").filter(|folder| !folder.is_empty()) {
            Some(folder) => Prelude::in_folder(Path::new(&folder)),
            None => Ok(Prelude::embedded()),
        }
    }

    /// The prelude, and then `program` as the main script. A term that is already linked stays
    /// as it is. `file` is what tracebacks call a program that does not describe itself.
    pub fn link(&self, program: Term, file: &str) -> Result<Term, PreludeError> {
        self.link_by(File::terms, program, file)
    }

    /// [`Prelude::link`] for a term that is only to be run. Each file of the prelude is a call, so
    /// that its terms need not be kept.
    pub fn link_to_run(&self, program: Term, file: &str) -> Result<Term, PreludeError> {
        self.link_by(|file| Ok(vec![build::app(build::fun(file.function()?), [])]), program, file)
    }

    fn link_by(
        &self,
        terms_of: impl Fn(&File) -> Result<Vec<Term>, ReadError>,
        program: Term,
        file: &str,
    ) -> Result<Term, PreludeError> {
        if is_linked(&program) {
            return Ok(program);
        }
        let mut terms = Vec::new();
        for file in &self.linked {
            terms.append(&mut terms_of(file).map_err(PreludeError::Malformed)?);
        }
        terms.push(if is_main(&program) { program } else { as_script(program, file) });
        Ok(build::seq(terms))
    }

    /// Every file that is written in λπ, the linked ones first.
    pub(crate) fn notation_files(&self) -> impl Iterator<Item = &File> {
        self.linked.iter().chain(&self.modules).filter(|file| file.name.ends_with(".lpi"))
    }
}

impl File {
    /// Embedded text has been checked by the tests, so its functions are read on first use.
    fn terms(&self) -> Result<Vec<Term>, ReadError> {
        match (&self.text, &self.name) {
            (Cow::Borrowed(text), Cow::Borrowed(name)) => read_lazily(text, name),
            (text, name) => {
                Ok(read_located(text, name)?.into_iter().map(|(_, term)| term).collect())
            }
        }
    }

    /// A function of no arguments that runs the file.
    fn function(&self) -> Result<Function, ReadError> {
        if let Cow::Owned(_) = self.text {
            return Ok(Function::new(Vec::new(), None, None, build::seq(self.terms()?)));
        }
        let (file, failure) = (self.clone(), |error: ReadError| build::string(&error.to_string()));
        let body =
            move || file.terms().map_or_else(|error| build::raise(failure(error)), build::seq);
        Ok(Function::repeatable(Vec::new(), None, None, Vec::new(), body))
    }

    /// `a/b` for modules/a/b.lpi.
    fn module_path(&self) -> &str {
        let path = self.name.strip_prefix("modules/").unwrap_or(&self.name);
        path.rsplit_once('.').map_or(path, |(stem, _)| stem)
    }
}

impl Modules for Prelude {
    fn names(&self) -> Vec<String> {
        self.modules.iter().map(|file| file.module_path().replace('/', ".")).collect()
    }

    fn load(&self, name: &str) -> Option<Result<Rc<Function>, String>> {
        let path = Some(name.replace('.', "/")).filter(|_| !name.contains('/'))?;
        let file = self.modules.iter().find(|file| file.module_path() == path)?;
        Some(if file.name.ends_with(".py") {
            let source = Source::from_text(&file.text, &format!("<builtin {name}>"));
            desugar::module(&source).map_err(|error| error.to_string())
        } else {
            file.function().map(Rc::new).map_err(|error| error.to_string())
        })
    }
}

fn is_global(term: &Term, names: &[&str]) -> bool {
    matches!(term.kind(), Kind::Id(name, Scope::Global) if names.contains(&name.as_str()))
}

/// Whether the term is a call that runs a main program.
fn is_main(term: &Term) -> bool {
    let runners = ["%run-script", "%run-module", "%run-session"];
    matches!(term.kind(), Kind::App { callee, .. } if is_global(callee, &runners))
}

/// Whether the term brings a prelude of its own: one of its statements defines `%run-script`.
pub(crate) fn is_linked(mut term: &Term) -> bool {
    while let Kind::Seq(first, rest) = term.kind() {
        if matches!(first.kind(), Kind::Assign(target, _) if is_global(target, &["%run-script"])) {
            return true;
        }
        term = rest;
    }
    false
}

/// `(%run-script (lambda () {name "<module>" ...} term))`
fn as_script(term: Term, file: &str) -> Term {
    let description = Description {
        name: "<module>".into(),
        qualified_name: "<module>".into(),
        file: file.into(),
        line: 1,
        framed: true,
        traits: vec!["module".into()],
        ..Description::default()
    };
    let script = Function::new(Vec::new(), None, Some(description), term);
    build::call("%run-script", [build::fun(script)])
}
