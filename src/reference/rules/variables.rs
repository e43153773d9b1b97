//! Rules that bind, read, assign and delete variables.

use super::{Reduced, dangling, to_term, to_value, unchangeable};
use crate::delta::Fault;
use crate::delta::engine::Trap;
use crate::reference::{Reference, Rule};
use crate::store::{Ref, Value};
use crate::syntax::{Location, Name, Term, build};

/// E-UnboundId: `(id x local)` → `(raise "Unbound identifier")`
pub(super) fn unbound_id() -> Reduced {
    to_term(Rule::UnboundId, build::raise(build::string("Unbound identifier")))
}

impl Reference {
    /// E-LetLocal: `(let (x local = v) in e)` → `e[x := r]`
    pub(super) fn let_local(&mut self, name: Name, value: Value, body: &Term) -> Reduced {
        let location = self.store.alloc_variable(value).number();
        self.context.note_variable(name, location, body);
        to_term(Rule::LetLocal, self.substituted(body, &[(name, location)]))
    }

    /// E-LetGlobal: `(let (x global = v) in e)` → `e`
    pub(super) fn let_global(&mut self, name: Name, value: Value, body: &Term) -> Reduced {
        self.bind_global(name, value)?;
        to_term(Rule::LetGlobal, body.clone())
    }

    /// E-GetVar: `r` → `v`, else E-GetVarUndef
    pub(super) fn get_var(&mut self, location: Location, name: Option<Name>) -> Reduced {
        let value = self.location(location).map(|variable| self.store.fetch(variable))?;
        if !value.is_defined() {
            return Ok(self.trap(Rule::GetVarUndef, Trap::UndefinedLocal(name)));
        }
        to_value(Rule::GetVar, value)
    }

    /// E-GetGlobal: `(id x global)` → `v`, else E-UnboundGlobal
    pub(super) fn get_global(&mut self, name: Name) -> Reduced {
        match self.store.global(self.globals, name) {
            Some(value) => to_value(Rule::GetGlobal, value),
            None => Ok(self.trap(Rule::UnboundGlobal, Trap::UnboundGlobal(name, self.globals))),
        }
    }

    /// E-AssignLocal: `(assign r := v)` → `v`
    pub(super) fn assign_local(&mut self, location: Location, value: Value) -> Reduced {
        self.write_variable(location, value)?;
        to_value(Rule::AssignLocal, value)
    }

    /// E-AssignGlobal: `(assign (id x global) := v)` → `v`
    pub(super) fn assign_global(&mut self, name: Name, value: Value) -> Reduced {
        self.bind_global(name, value)?;
        to_value(Rule::AssignGlobal, value)
    }

    /// E-DeleteLocal: `(delete r)` → `v`, else E-GetVarUndef
    pub(super) fn delete_local(&mut self, location: Location, name: Option<Name>) -> Reduced {
        let value = self.location(location).map(|variable| self.store.fetch(variable))?;
        if !value.is_defined() {
            return Ok(self.trap(Rule::GetVarUndef, Trap::UndefinedLocal(name)));
        }
        self.write_variable(location, Value::UNDEFINED)?;
        to_value(Rule::DeleteLocal, value)
    }

    /// E-DeleteGlobal: `(delete (id x global))` → `v`, else E-DeleteNoGlobal
    pub(super) fn delete_global(&mut self, name: Name) -> Reduced {
        match self.store.remove_global(self.globals, name) {
            Some(value) => to_value(Rule::DeleteGlobal, value),
            None => Ok(self.trap(Rule::DeleteNoGlobal, Trap::DeleteUnboundGlobal(name))),
        }
    }

    fn location(&self, location: Location) -> Result<Ref, Fault> {
        self.store.location(location).ok_or_else(dangling)
    }

    fn write_variable(&mut self, location: Location, value: Value) -> Result<(), Fault> {
        let is_written = self.location(location).map(|at| self.store.assign(at, value))?;
        if is_written { Ok(()) } else { Err(unchangeable()) }
    }

    fn bind_global(&mut self, name: Name, value: Value) -> Result<(), Fault> {
        if self.store.set_global(self.globals, name, value) {
            return Ok(());
        }
        Err(Fault::new("type", format!("{name} is already bound")))
    }
}
