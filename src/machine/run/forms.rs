//! The forms that Python programs seldom reach, run from their terms.

use std::rc::Rc;

use super::calls::Return;
use crate::delta::Fault;
use crate::delta::engine::{Stop, Trap};
use crate::machine::Machine;
use crate::machine::program::Form;
use crate::store::{Closure, Items, Meta, Ref, Store, Surroundings, Table, Value, classes};
use crate::syntax::{Collection, Environment, Function, Kind, Location, Name, Scope, Term};

impl From<Fault> for Trap {
    fn from(fault: Fault) -> Trap {
        Trap::Fault(fault)
    }
}

impl Machine {
    pub(super) fn interpret(&mut self, form: u32, operands: &[Value], back: Return) {
        let (term, variables) = match &self.program.forms[form] {
            Some(Form::Term(term, variables)) => (term, variables),
            Some(Form::Fault(fault)) => return self.trap(Trap::Fault(fault()), back),
            None => return,
        };
        let (operands, cells) = operands.split_at(operands.len() - variables.len());
        if let (Kind::Err(_), &[value]) = (term.kind(), operands) {
            return self.outcome = Some(Stop::Err(value));
        }
        if let (Kind::Switch(..), &[from, to]) = (term.kind(), operands) {
            return self
                .switch(from, to, back)
                .unwrap_or_else(|fault| self.trap(fault.into(), back));
        }
        let locals = |name| cells[variables.iter().position(|held| *held == name)?].as_ref();
        let around = Surroundings { globals: self.stack.top().globals, locals: &locals };
        match evaluate(&mut self.store, term, operands, &around) {
            Ok(value) => self.finish(back, value),
            Err(trap) => self.trap(trap, back),
        }
    }
}

fn evaluate(
    store: &mut Store,
    term: &Term,
    operands: &[Value],
    around: &Surroundings,
) -> Result<Value, Trap> {
    let globals = around.globals;
    Ok(match (term.kind(), operands) {
        (Kind::Alloc(_), &[value]) => store.alloc_holding(value).into(),
        (Kind::Fetch(_), &[pointer]) => read(store, pointee(store, pointer)?, None)?,
        (Kind::Set(..), &[pointer, value]) => {
            let location = pointee(store, pointer)?;
            store.overwrite(location, value).then_some(value).ok_or_else(unchangeable)?
        }
        (Kind::Object(_, meta), &[class]) => {
            let meta = store.meta_of(meta, around).ok_or_else(dangling)?;
            instance(store, class, meta)
        }
        (Kind::Collection(kind, ..), [class, items @ ..]) => {
            let meta = match kind {
                Collection::List => Meta::List(items.to_vec()),
                Collection::Tuple => Meta::Tuple(Items::from_slice(items)),
                Collection::Set => Meta::Set(store.set_of(items).into()),
            };
            instance(store, *class, meta)
        }
        (Kind::Fun(fun), _) => {
            store.alloc(classes::FUNCTION, Meta::Closure(store.closure_of(fun, around))).into()
        }
        (Kind::GetAttr(..), &[object, name]) => get_field(store, globals, object, name)?,
        (Kind::SetAttr(..), &[object, name, value]) => {
            let (_, name) = (pointee(store, object)?, field_name(store, name)?);
            store.set_field(store.changeable(object).ok_or_else(unchangeable)?, name, value);
            value
        }
        (&Kind::Ref(location, name), _) => read(store, existing(store, location)?, name)?,
        (Kind::Assign(target, _), &[value]) => assign(store, globals, target, value)?,
        (Kind::Delete(target), _) => match *target.kind() {
            Kind::Id(name, Scope::Global) => {
                store.remove_global(globals, name).ok_or(Trap::DeleteUnboundGlobal(name))?
            }
            _ => {
                let old = evaluate(store, target, &[], around)?;
                assign(store, globals, target, Value::UNDEFINED)?;
                old
            }
        },
        (Kind::ConstructModule(_), &[code]) => module_body(store, code)?,
        (Kind::Module(..), &[body]) => module(store, body),
        (Kind::InModule(_, outer), _) => environment(store, outer).into(),
        (Kind::Undefined, _) => Err(Fault::expected("a value, not (undefined-val)"))?,
        (Kind::Prim(name, _), _) => Err(Fault::unknown_primitive(name.as_str()))?,
        _ => store.value_of(term, around).ok_or_else(dangling)?,
    })
}

fn dangling() -> Fault {
    Fault::expected("a reference that does not dangle")
}

fn unchangeable() -> Fault {
    Fault::expected("a location that can change")
}

fn existing(store: &Store, location: Location) -> Result<Ref, Fault> {
    store.location(location).ok_or_else(dangling)
}

fn pointee(store: &Store, pointer: Value) -> Result<Ref, Fault> {
    store.pointee(pointer).ok_or_else(|| Fault::expected("a pointer"))
}

fn field_name(store: &Store, name: Value) -> Result<Value, Fault> {
    store.str(name).map(|_| name).ok_or_else(|| Fault::expected("a string"))
}

fn instance(store: &mut Store, class: Value, meta: Meta) -> Value {
    let class = store.as_class(class);
    store.alloc(class, meta).into()
}

fn read(store: &mut Store, location: Ref, name: Option<Name>) -> Result<Value, Trap> {
    Some(store.fetch(location)).filter(|value| value.is_defined()).ok_or(Trap::UndefinedLocal(name))
}

fn assign(store: &mut Store, globals: Ref, target: &Term, value: Value) -> Result<Value, Fault> {
    let fault = match *target.kind() {
        Kind::Id(name, Scope::Global) if store.set_global(globals, name, value) => {
            return Ok(value);
        }
        Kind::Id(name, _) => Fault::new("type", format!("{name} is already bound")),
        Kind::Ref(location, _) if store.assign(existing(store, location)?, value) => {
            return Ok(value);
        }
        _ => unchangeable(),
    };
    Err(fault)
}

fn get_field(store: &mut Store, globals: Ref, object: Value, name: Value) -> Result<Value, Trap> {
    if let Some(value) = store.field(object, field_name(store, name)?) {
        return Ok(value);
    }
    let class = store.class_of(object);
    let named = store.class_name(class).and_then(|name| store.global(globals, name));
    let class = named.unwrap_or_else(|| store.class_value(class));
    store.inherited_field(class, name).ok_or(Trap::MissingField(object, name))
}

/// A closure of the body of some code, under a new ε.
fn module_body(store: &mut Store, code: Value) -> Result<Value, Fault> {
    let Some(Meta::Code(code, cells)) = store.meta(code) else {
        return Err(Fault::expected("code"));
    };
    let function = Function::new(Vec::new(), None, None, code.body().clone());
    let cell =
        |name| code.free().iter().zip(cells).find(|(held, _)| *held == name).map(|(_, at)| *at);
    let captured = function.free().iter().map(|name| cell(name).unwrap_or_default()).collect();
    let closure = Closure::new(Rc::new(function), captured, store.new_table(Table::new()));
    Ok(store.alloc(classes::FUNCTION, Meta::Closure(closure)).into())
}

/// The module whose fields are the ε of its body.
fn module(store: &mut Store, body: Value) -> Value {
    let class = store.named_class("$module".into());
    let (module, globals) =
        (store.alloc(class, Meta::nothing()), store.closure(body).map(|f| f.globals));
    store.set_field_table(module, globals.unwrap_or_default());
    module.into()
}

fn environment(store: &mut Store, written: &Environment) -> Ref {
    let bindings = match written {
        Environment::Bindings(bindings) => &**bindings,
        Environment::Table(table) => match store.location(*table) {
            Some(table) if matches!(store.object(table).meta, Meta::Table(_)) => return table,
            _ => &[],
        },
    };
    let table = store.new_table(Table::new());
    for (name, location) in bindings {
        let value = store.fetch(store.location(*location).unwrap_or_default());
        store.set_global(table, *name, value);
    }
    table
}
