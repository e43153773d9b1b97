//! Rules that change ε for the extent of a term.

use super::calls::captured_variables;
use super::{Reduced, to_term, to_value};
use crate::delta::Fault;
use crate::reference::{Layer, Reference, Rule, substitute, value_term};
use crate::store::{Meta, Ref, Table, Value};
use crate::syntax::build::{assign, seq};
use crate::syntax::{Environment, Kind, Term};

/// E-Module: `(module v e)` → `e`
pub(super) fn module(body: &Term) -> Reduced {
    to_term(Rule::Module, body.clone())
}

impl Reference {
    /// E-ConstructModule: `(construct-module p)` → `(seq (in-module e ε) (alloc m))`
    pub(super) fn construct_module(&mut self, code: Value) -> Reduced {
        let Some(Meta::Code(function, captured)) = self.store.meta(code) else {
            return Err(Fault::expected("code"));
        };
        let body = substitute(function.body(), &captured_variables(function, captured));
        let (class, table) = (self.store.named_class("$module".into()), self.new_table());
        let module = self.store.alloc_value(class, Meta::nothing());
        self.store.set_field_table(module.as_ref().unwrap_or_default(), table);
        let allocation = Term::new(Kind::Alloc(value_term(module)));
        to_term(Rule::ConstructModule, seq([self.in_module(table, body), allocation]))
    }

    /// E-WithGlobals: `(with-globals p e)` → `(seq (in-module (assign r := e) ε) r)`
    pub(super) fn with_globals(&mut self, table: Value, body: &Term) -> Reduced {
        let (Some(table), Some(Meta::Table(_))) =
            (self.store.pointee(table), self.store.meta(table))
        else {
            return Err(Fault::expected("a table"));
        };
        let result = Term::new(Kind::Ref(self.store.alloc_variable(Value::NONE).number(), None));
        let body = self.in_module(table, assign(result.clone(), body.clone()));
        to_term(Rule::WithGlobals, seq([body, result]))
    }

    /// E-ModuleDone: `(in-module v ε)` → `None`
    pub(super) fn module_done(&mut self, in_module: &Layer) -> Reduced {
        self.leave(in_module);
        to_value(Rule::ModuleDone, Value::NONE)
    }

    /// Makes `table` the ε, and gives the form that brings the present one back after `body`.
    fn in_module(&mut self, table: Ref, body: Term) -> Term {
        let outer = std::mem::replace(&mut self.globals, table);
        Term::new(Kind::InModule(body, Environment::Table(outer.number())))
    }

    /// An environment as it is written, as a table. A reference that dangles binds nothing.
    pub(super) fn table_of(&mut self, environment: &Environment) -> Ref {
        match environment {
            Environment::Table(table) => (self.store.location(*table))
                .filter(|table| matches!(self.store.object(*table).meta, Meta::Table(_)))
                .unwrap_or_else(|| self.new_table()),
            Environment::Bindings(bindings) => {
                let table = self.new_table();
                for (name, location) in bindings {
                    let location = self.store.location(*location).unwrap_or_default();
                    let value = self.store.fetch(location);
                    self.store.set_global(table, *name, value);
                }
                table
            }
        }
    }

    fn new_table(&mut self) -> Ref {
        self.store.new_table(Table::new())
    }
}
