//! The text of the prelude, and linking a program with it.

use std::cell::{LazyCell, OnceCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, io};

use rustc_hash::FxHashSet;

use super::atlas::Atlas;
use super::changes::{self, Change};
use super::file::{File, forms_of, function_of};
use super::host::Modules;
use super::modules::ModuleFiles;
use super::overlay::{Overlay, bound_name, gather_names};
use super::program::{as_main, is_linked, split_linked};
use super::{embedded, listing, supply};
use crate::desugar::{self, Source, Version};
use crate::syntax::{Function, Name, ReadError, Term, build, text};

/// What one version of Python means: the files that are linked before every program, and the
/// builtin modules.
#[derive(Clone, Debug)]
pub struct Prelude {
    version: Version,
    linked: Rc<[File]>,
    /// What the versions lay over the linked files.
    changes: Rc<[File]>,
    /// What the user lays over all that.
    edits: Vec<File>,
    /// They are gathered only if a program imports one.
    modules: Rc<LazyCell<ModuleFiles, Box<dyn FnOnce() -> ModuleFiles>>>,
    /// The names that linking has bound besides those of `linked`. Modules do not bind them again.
    bound: Rc<OnceCell<FxHashSet<Name>>>,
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
    /// Its folder has nothing for the version that was asked for.
    #[error("the prelude in {} has no versions/{version}", folder.display())]
    NoSuchVersion {
        /// The prelude's folder.
        folder: PathBuf,
        /// The version that it lacks.
        version: Version,
    },
}

impl Prelude {
    /// The prelude that is built into lpy.
    pub fn embedded(version: Version) -> Prelude {
        let modules = move || ModuleFiles::of(version, embedded::modules(), embedded::versions());
        Prelude::of_files(version, embedded::linked(), embedded::versions(), modules)
    }

    /// The prelude in a folder that is laid out as prelude/ is.
    pub fn in_folder(folder: &Path, version: Version) -> Result<Prelude, PreludeError> {
        let [linked, modules, versions, _] = files_in(folder)?;
        if version != Version::V3_11 && !folder.join("versions").join(version.number()).is_dir() {
            return Err(PreludeError::NoSuchVersion { folder: folder.into(), version });
        }
        let modules = ModuleFiles::of(version, modules, versions.clone());
        Ok(Prelude::of_files(version, linked, versions, || modules))
    }

    /// The prelude in the folder that `LPY_PRELUDE` names, or else the embedded one.
    pub fn from_environment(version: Version) -> Result<Prelude, PreludeError> {
        match chosen_folder() {
            Some(folder) => Prelude::in_folder(&folder, version),
            None => Ok(Prelude::embedded(version)),
        }
    }

    /// Every file of that prelude, for all versions.
    pub(crate) fn files_from_environment() -> Result<Vec<File>, PreludeError> {
        Ok(match chosen_folder() {
            Some(folder) => files_in(&folder)?.concat(),
            None => {
                let others = embedded::modules().chain(embedded::versions());
                embedded::linked().into_iter().chain(others).chain([embedded::order()]).collect()
            }
        })
    }

    fn of_files(
        version: Version,
        linked: Vec<File>,
        versions: impl IntoIterator<Item = File>,
        modules: impl FnOnce() -> ModuleFiles + 'static,
    ) -> Prelude {
        let changes = changes::up_to(version, versions)
            .filter_map(|(change, file)| matches!(change, Change::ToLinked).then_some(file));
        Prelude {
            version,
            linked: linked.into(),
            changes: changes.collect(),
            edits: Vec::new(),
            modules: Rc::new(LazyCell::new(Box::new(modules))),
            bound: Rc::default(),
        }
    }

    /// The same, with every shortcut turned off.
    pub fn without_shortcuts(mut self) -> Prelude {
        self.edits.push(File::new("--no-shortcuts", "(define %shortcuts False)"));
        self.bound = Rc::default();
        self
    }

    /// The same, with this λπ laid over it. A shortcut could pass over the change, so all are off.
    pub fn with(self, text: String, name: String) -> Result<Prelude, ReadError> {
        let file = File::new(name, text::tidy(&text).into_owned());
        let loading = self.loading_for(&file.forms()?)?;
        let mut prelude = self.without_shortcuts();
        prelude.edits.extend([loading, file]);
        Ok(prelude)
    }

    /// The same, read so that each term has a span. `atlas` finds that in the text.
    pub fn located(self, atlas: &Atlas) -> Prelude {
        let atlas = atlas.clone();
        self.with_each_file(move |file| file.located(&atlas))
    }

    /// The same, read so that it makes its remarks. It can run only for a listener.
    pub fn remarked(self) -> Prelude {
        self.with_each_file(File::remarked)
    }

    /// The file and the line of the `define` that binds a name before every program.
    pub fn place_of(&self, name: Name) -> Option<(&str, usize)> {
        let starts = [format!("(define ({name} "), format!("(define {name} ")];
        let files: Vec<&File> = self.linked.iter().chain(self.overlays()).collect();
        files.into_iter().rev().find_map(|file| {
            let at = starts.iter().find_map(|start| file.text.find(start))?;
            Some((&*file.name, file.text[..at].matches('\n').count() + 1))
        })
    }

    fn with_each_file(self, change: impl Fn(&File) -> File + 'static) -> Prelude {
        Prelude {
            version: self.version,
            linked: self.linked.iter().map(&change).collect(),
            changes: self.changes.iter().map(&change).collect(),
            edits: self.edits.iter().map(&change).collect(),
            modules: Rc::new(LazyCell::new(Box::new(move || self.modules.map(change)))),
            bound: Rc::default(),
        }
    }

    /// A file that loads each builtin module whose names an edit uses, so that it can extend them.
    fn loading_for(&self, edit: &[Term]) -> Result<File, ReadError> {
        let mut names = FxHashSet::default();
        edit.iter().for_each(|form| gather_names(form, &mut names));
        let earlier = forms_of(self.linked.iter().chain(self.overlays()))?;
        earlier.iter().chain(edit).filter_map(bound_name).for_each(|name| _ = names.remove(&name));
        let modules = if names.is_empty() { None } else { Some(self.modules.binding(&names)?) };
        let load = |module| format!("(%builtin-module \"{module}\")\n");
        let text: String = modules.into_iter().flatten().map(load).collect();
        Ok(File::new("--with", text))
    }

    /// The version of Python that it defines.
    pub fn version(&self) -> Version {
        self.version
    }

    /// The prelude, and then `program` as the main script. A term that is already linked is only
    /// [completed](Prelude::complete). `file` is what tracebacks call a program that does not
    /// describe itself.
    pub fn link(&self, program: Term, file: &str) -> Result<Term, PreludeError> {
        if is_linked(&program) {
            return self.complete(program);
        }
        let forms = self.forms().map_err(PreludeError::Malformed)?;
        Ok(build::seq(forms.into_iter().chain([as_main(program, file)])))
    }

    /// A linked term keeps its own prelude, and gains what that lacks of this one. Any other term
    /// stays as it is.
    pub fn complete(&self, program: Term) -> Result<Term, PreludeError> {
        if !is_linked(&program) {
            return Ok(program);
        }
        let (saved, main) = split_linked(&program);
        let forms = self.completed(saved).map_err(PreludeError::Malformed)?;
        Ok(build::seq(forms.into_iter().chain([main])))
    }

    /// [`Prelude::link`] for a term that is only to be run. The prelude is made of calls, so that
    /// its terms need not be kept.
    pub fn link_to_run(&self, program: Term, file: &str) -> Result<Term, PreludeError> {
        if is_linked(&program) {
            return self.complete(program);
        }
        let functions: Result<Vec<Function>, _> = if self.overlays().next().is_none() {
            let function = |file: File| function_of(file.is_packed(), move || file.forms());
            self.linked.iter().cloned().map(function).collect()
        } else {
            let prelude = self.clone();
            function_of(self.is_packed(), move || prelude.forms()).map(|whole| vec![whole])
        };
        let calls = functions.map_err(PreludeError::Malformed)?.into_iter();
        let calls = calls.map(|function| build::app(build::fun(function), []));
        Ok(build::seq(calls.chain([as_main(program, file)])))
    }

    fn is_packed(&self) -> bool {
        self.linked.iter().all(File::is_packed)
    }

    fn overlays(&self) -> impl Iterator<Item = &File> {
        self.changes.iter().chain(&self.edits)
    }

    /// The forms that go before a program.
    fn forms(&self) -> Result<Vec<Term>, ReadError> {
        let overlay = Overlay::of(forms_of(self.overlays())?);
        self.bound.get_or_init(|| overlay.names().collect());
        Ok(overlay.lay_over(forms_of(&*self.linked)?, &[]))
    }

    /// The forms of a saved prelude, with what they lack of this one, and with the user's edits.
    fn completed(&self, saved: Vec<Term>) -> Result<Vec<Term>, ReadError> {
        let changes = Overlay::of(forms_of(&*self.changes)?);
        let present = changes.lay_over(forms_of(&*self.linked)?, &[]);
        let edits = Overlay::of(forms_of(&self.edits)?);
        let forms = edits.lay_over(supply::supply(saved, present), &[]);
        self.bound.get_or_init(|| supply::names_bound_in(&forms));
        Ok(forms)
    }

    /// Whether this is one of the user's files.
    pub(super) fn is_edit(&self, file: &File) -> bool {
        self.edits.iter().any(|edit| std::ptr::eq(edit, file))
    }

    /// Every file that is written in λπ: the linked ones, those laid over them, and the modules.
    pub(crate) fn notation_files(&self) -> impl Iterator<Item = &File> {
        let files = self.linked.iter().chain(self.overlays()).chain(self.modules.all());
        files.filter(|file| file.is_notation())
    }
}

fn chosen_folder() -> Option<PathBuf> {
    env::var_os("LPY_PRELUDE").filter(|folder| !folder.is_empty()).map(PathBuf::from)
}

/// The files of a folder: the linked ones, the modules, the versions, and order.txt itself.
fn files_in(folder: &Path) -> Result<[Vec<File>; 4], PreludeError> {
    let unreadable = |name: &str| {
        let path = folder.join(name);
        |error| PreludeError::Unreadable { path, error }
    };
    let file = |name: String| {
        let text = text::read_file(&folder.join(&name)).map_err(unreadable(&name))?;
        Ok(File::new(name, text))
    };
    let files = |names: Vec<String>| names.into_iter().map(file).collect::<Result<Vec<_>, _>>();
    let under = |part| files(listing::files_under(folder, part).map_err(unreadable(part))?);
    let linked = files(listing::linked_files(folder).map_err(unreadable("order.txt"))?)?;
    Ok([linked, under("modules")?, under("versions")?, files(vec!["order.txt".into()])?])
}

impl Modules for Prelude {
    fn names(&self) -> Vec<String> {
        self.modules.names().cloned().collect()
    }

    fn load(&self, name: &str) -> Option<Result<Rc<Function>, String>> {
        let file = self.modules.file(name)?.clone();
        if !file.is_notation() {
            let text = self.modules.python(name, &file);
            let source = Source::from_text(&text, &format!("<builtin {name}>"));
            let module = desugar::module(&source.in_version(self.version));
            return Some(module.map_err(|error| error.to_string()));
        }
        let (modules, bound, name) = (self.modules.clone(), self.bound.clone(), name.to_owned());
        let forms = move || modules.forms(&name, &file, bound.get_or_init(FxHashSet::default));
        Some(function_of(self.is_packed(), forms).map(Rc::new).map_err(|error| error.to_string()))
    }
}
