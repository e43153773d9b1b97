//! Reading, assigning and deleting a name, wherever its scope says that it lives.

use super::comprehensions::frame_variable;
use super::{Lowerer, TopLevel, or_else};
use crate::desugar::scope::{Binding, CLASS_DICT, ScopeKind, mangle};
use crate::syntax::build::{assign, boolean, call, delete, global, local, none, string};
use crate::syntax::{Name, Term};

/// The parameter of a class body, and of code made by `compile`.
pub(super) const NAMESPACE: &str = "%namespace";

/// The cell of the enclosing `__class__`, for a class body that hides it with one of its own.
pub(super) const OUTER_CLASS_CELL: &str = "%outer-class-cell";

/// Where a name lives.
enum Place {
    /// In a variable of λπ.
    Variable(Term),
    /// In a variable that an inlined comprehension makes for its closures. This variable of the
    /// frame keeps a copy, for `locals()`.
    Copied(Name),
    /// In `%namespace`.
    Namespace,
    /// In [`OUTER_CLASS_CELL`].
    OuterClassCell,
}

impl Lowerer<'_> {
    pub(super) fn mangle(&self, name: &str) -> Name {
        mangle(self.unit.class, name)
    }

    /// The name as a string, such as `%getattr` takes.
    pub(super) fn mangled_string(&self, name: &str) -> Term {
        if name.starts_with("__") { string(self.mangle(name).as_str()) } else { string(name) }
    }

    /// Whether the current unit keeps its names in `%namespace`.
    pub(super) fn has_namespace(&self) -> bool {
        match self.unit.scope.kind {
            ScopeKind::Module => self.top_level == TopLevel::Namespace,
            kind => kind == ScopeKind::Class,
        }
    }

    /// `%namespace` if there is one, else `None`.
    pub(super) fn namespace(&self) -> Term {
        if self.has_namespace() { local(NAMESPACE) } else { none() }
    }

    /// `x` ⇒ `x`, or with a namespace `(or-else (%find-name %namespace "x") x)`
    pub(super) fn load_name(&mut self, name: &str) -> Term {
        if name == "__debug__" {
            return boolean(self.options.optimize == 0);
        }
        let name = self.mangle(name);
        let variable = match self.place(name) {
            Place::Variable(variable) => variable,
            Place::Copied(_) => local(name),
            Place::Namespace => global(name),
            Place::OuterClassCell => call("%getattr", outer_class_cell()),
        };
        match self.mapping_before(name) {
            Some(mapping) => {
                or_else(call("%find-name", [local(mapping), string(name.as_str())]), variable)
            }
            None => variable,
        }
    }

    /// The mapping in which a name is looked for before its variable is read. A comprehension sees
    /// the namespace of a module, and not that of a class.
    fn mapping_before(&self, name: Name) -> Option<&'static str> {
        let scope = self.unit.comprehensions.last().unwrap_or(&self.unit.scope);
        match scope.binding(name) {
            Binding::GlobalExplicit => None,
            Binding::GlobalImplicit | Binding::Free if scope.sees_class() => Some(CLASS_DICT),
            Binding::GlobalImplicit if self.unit.scope.kind == ScopeKind::Module => {
                self.has_namespace().then_some(NAMESPACE)
            }
            _ => (self.has_namespace() && !scope.is_inlined).then_some(NAMESPACE),
        }
    }

    /// `x = value` ⇒ `(assign x value)` or `(%store-name %namespace "x" value)`. Both give it.
    pub(super) fn store_name(&mut self, name: &str, value: Term) -> Term {
        let name = self.mangle(name);
        match self.place(name) {
            Place::Variable(variable) => assign(variable, value),
            Place::Copied(copy) => assign(local(copy), assign(local(name), value)),
            Place::Namespace => call("%store-name", entry(name).into_iter().chain([value])),
            Place::OuterClassCell => call("%store-cell", [local(OUTER_CLASS_CELL), value]),
        }
    }

    /// `del x` ⇒ `(delete x)` or `(%delete-name %namespace "x")`
    pub(super) fn delete_name(&mut self, name: &str) -> Term {
        let name = self.mangle(name);
        match self.place(name) {
            Place::Variable(variable) => delete(variable),
            Place::Copied(_) => delete(local(name)),
            Place::Namespace => call("%delete-name", entry(name)),
            Place::OuterClassCell => call("%delattr", outer_class_cell()),
        }
    }

    fn place(&mut self, name: Name) -> Place {
        for (depth, comprehension) in self.unit.comprehensions.iter().enumerate().rev() {
            return match comprehension.binding(name) {
                Binding::Local => Place::Variable(local(frame_variable(name, depth))),
                Binding::Cell => Place::Copied(frame_variable(name, depth)),
                Binding::Free if depth > 0 || self.unit.scope.kind.is_function() => continue,
                Binding::Free => Place::Variable(local(name)),
                Binding::GlobalExplicit | Binding::GlobalImplicit => Place::Variable(global(name)),
            };
        }
        let scope = self.unit.scope;
        match scope.binding(name) {
            Binding::Free if scope.has_class_cell && name.as_str() == "__class__" => {
                Place::OuterClassCell
            }
            Binding::Free | Binding::Cell => Place::Variable(local(name)),
            Binding::Local if scope.kind.is_function() => {
                self.unit.locals.insert(name);
                Place::Variable(local(name))
            }
            Binding::Local | Binding::GlobalImplicit if self.has_namespace() => Place::Namespace,
            _ => Place::Variable(global(name)),
        }
    }
}

fn entry(name: Name) -> [Term; 2] {
    [local(NAMESPACE), string(name.as_str())]
}

fn outer_class_cell() -> [Term; 2] {
    [local(OUTER_CLASS_CELL), string("cell_contents")]
}
