//! The builtin modules of one version of Python.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::repeat;

use rustc_hash::FxHashSet;

use super::changes::{self, Change};
use super::file::{File, forms_of};
use super::listing;
use super::overlay::{Overlay, bound_name};
use crate::desugar::Version;
use crate::syntax::{Name, ReadError, Term, build};

/// The file of each module, and of each part of one, such as `_io.text`.
#[derive(Clone, Debug, Default)]
pub(super) struct ModuleFiles {
    files: BTreeMap<String, File>,
    /// The files that later versions lay over each module.
    changes: BTreeMap<String, Vec<File>>,
}

/// `_io` for `_io.text`.
fn owner(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

impl ModuleFiles {
    /// The modules of a version, from the files under modules/ and those under versions/.
    pub fn of(
        version: Version,
        base: impl IntoIterator<Item = File>,
        versions: impl IntoIterator<Item = File>,
    ) -> ModuleFiles {
        let mut modules = ModuleFiles::default();
        for file in base {
            let name = file.name.clone();
            modules.add(name.strip_prefix("modules/").unwrap_or(&name), file);
        }
        for (change, file) in changes::up_to(version, versions) {
            match change {
                Change::ToLinked => {}
                Change::ToModule(module) => modules.changes.entry(module).or_default().push(file),
                Change::NewModule(path) => modules.add(&path, file),
                Change::RemovedModules => {
                    listing::entries(&file.text).for_each(|module| modules.remove(module));
                }
            }
        }
        modules
    }

    /// Adds the module whose file has this path under modules/, in place of any of that name.
    fn add(&mut self, path: &str, file: File) {
        let name = path.rsplit_once('.').map_or(path, |(stem, _)| stem).replace('/', ".");
        self.changes.remove(&name);
        self.files.insert(name, file);
    }

    fn remove(&mut self, module: &str) {
        self.files.retain(|name, _| owner(name) != module);
        self.changes.remove(module);
    }

    /// The same modules, with each file changed.
    pub fn map(&self, change: impl Fn(&File) -> File) -> ModuleFiles {
        let mut modules = self.clone();
        let files = modules.files.values_mut().chain(modules.changes.values_mut().flatten());
        files.for_each(|file| *file = change(file));
        modules
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.files.keys()
    }

    pub fn file(&self, name: &str) -> Option<&File> {
        self.files.get(name)
    }

    /// The files of the modules, and then those of the changes.
    pub fn all(&self) -> impl Iterator<Item = &File> {
        self.files.values().chain(self.changes.values().flatten())
    }

    /// The modules in λπ that bind any of these names.
    pub fn binding(&self, names: &FxHashSet<Name>) -> Result<BTreeSet<&str>, ReadError> {
        let changes = self.changes.iter().flat_map(|(name, files)| repeat(name).zip(files));
        let mut modules = BTreeSet::new();
        for (name, file) in self.files.iter().chain(changes).filter(|it| it.1.is_notation()) {
            if file.forms()?.iter().filter_map(bound_name).any(|bound| names.contains(&bound)) {
                modules.insert(owner(name));
            }
        }
        Ok(modules)
    }

    fn changes_to(&self, name: &str) -> &[File] {
        self.changes.get(owner(name)).map_or(&[], Vec::as_slice)
    }

    /// The text of a module that is written in Python. Its changes run after it.
    pub fn python(&self, name: &str, file: &File) -> String {
        let files = [file].into_iter().chain(self.changes_to(name));
        files.map(|file| &*file.text).collect::<Vec<_>>().join("\n")
    }

    /// The forms of a module that is written in λπ, with its changes. It leaves out its own
    /// definition of any name that is `bound` already.
    pub fn forms(
        &self,
        name: &str,
        file: &File,
        bound: &FxHashSet<Name>,
    ) -> Result<Vec<Term>, ReadError> {
        let (mut forms, changes) = (file.forms()?, self.changes_to(name));
        let overlay = Overlay::of(forms_of(changes)?);
        if name != owner(name) {
            overlay.override_in(&mut forms);
        } else if !changes.is_empty() {
            let parts = self.files.iter().filter(|(part, _)| *part != name && owner(part) == name);
            let parts = forms_of(parts.map(|(_, file)| file).filter(|file| file.is_notation()))?;
            let module = forms.pop().unwrap_or_else(build::none);
            forms = overlay.lay_over(forms, &parts);
            forms.push(module);
        }
        forms.retain(|form| bound_name(form).is_none_or(|name| !bound.contains(&name)));
        Ok(forms)
    }
}
