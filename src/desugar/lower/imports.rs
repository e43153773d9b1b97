//! The import statements.

use rustpython_parser::ast;

use super::Lowerer;
use crate::syntax::Term;
use crate::syntax::build::{call, int, let_, local, none, seq, string, tuple};

impl Lowerer<'_> {
    /// `import a.b` ⇒ `(assign a (%import "a.b" None 0 None))`, and
    /// `import a.b as c` ⇒ `(assign c (%import-from (%import "a.b" None 0 None) "b"))`
    pub(super) fn import(&mut self, statement: &ast::StmtImport) -> Term {
        let steps = statement.names.iter().map(|alias| {
            let package = self.load_module(&alias.name, none(), 0);
            let mut parts = alias.name.split('.');
            let first = parts.next().unwrap_or_default();
            let Some(name) = &alias.asname else { return self.store_name(first, package) };
            let module = parts.fold(package, |module, part| self.member(module, part));
            self.store_name(name, module)
        });
        seq(steps.collect::<Vec<Term>>())
    }

    /// `from m import x` ⇒
    /// `(let (%from (%import "m" #("x") 0 None)) (assign x (%import-from %from "x")))`
    pub(super) fn import_from(&mut self, statement: &ast::StmtImportFrom) -> Term {
        let names = tuple(statement.names.iter().map(|alias| string(&alias.name)));
        let level = statement.level.map_or(0, |level| level.to_u32());
        let module = self.load_module(statement.module.as_deref().unwrap_or(""), names, level);
        if statement.names.iter().any(|alias| alias.name.as_str() == "*") {
            return call("%import-star", [module, self.namespace()]);
        }
        let steps = statement.names.iter().map(|alias| {
            let value = self.member(local("%from"), &alias.name);
            self.store_name(alias.asname.as_ref().unwrap_or(&alias.name), value)
        });
        let_("%from", module, seq(steps.collect::<Vec<Term>>()))
    }

    fn load_module(&self, name: &str, names: Term, level: u32) -> Term {
        call("%import", [self.mangled_string(name), names, int(level.into()), self.namespace()])
    }

    fn member(&self, module: Term, name: &str) -> Term {
        call("%import-from", [module, self.mangled_string(name)])
    }
}
