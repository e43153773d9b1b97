//! Rules that allocate, read and write objects and their fields, and the rule for δ.

use super::{Reduced, dangling, to_value, unchangeable};
use crate::delta::engine::Trap;
use crate::delta::{Context, Fault, primitive};
use crate::reference::{Reference, Rule};
use crate::store::{Items, Meta, Ref, Value};
use crate::syntax::{MetaVal, Name};

impl Reference {
    /// E-Alloc: `(alloc v)` → `p`
    pub(super) fn alloc(&mut self, value: Value) -> Reduced {
        to_value(Rule::Alloc, self.store.alloc_holding(value))
    }

    /// E-Fetch: `(fetch p)` → `v`
    pub(super) fn fetch(&mut self, pointer: Value) -> Reduced {
        let value = self.pointee(pointer).map(|location| self.store.fetch(location))?;
        if !value.is_defined() {
            return Ok(self.trap(Rule::GetVarUndef, Trap::UndefinedLocal(None)));
        }
        to_value(Rule::Fetch, value)
    }

    /// E-Set!: `(set! p v)` → `v`
    pub(super) fn set(&mut self, pointer: Value, value: Value) -> Reduced {
        if !self.pointee(pointer).map(|location| self.store.overwrite(location, value))? {
            return Err(unchangeable());
        }
        to_value(Rule::Set, value)
    }

    /// E-Object: `(object v mval)` → `p`
    pub(super) fn object(&mut self, class: Value, meta: &MetaVal) -> Reduced {
        let around = self.surroundings();
        let meta = self.store.meta_of(meta, &around).ok_or_else(dangling)?;
        to_value(Rule::Object, self.instance(class, meta))
    }

    /// E-List: `(list v (v ...))` → `p`
    pub(super) fn list(&mut self, class: Value, items: &[Value]) -> Reduced {
        to_value(Rule::List, self.instance(class, Meta::List(items.to_vec())))
    }

    /// E-Tuple: `(tuple v (v ...))` → `p`
    pub(super) fn tuple(&mut self, class: Value, items: &[Value]) -> Reduced {
        to_value(Rule::Tuple, self.instance(class, Meta::Tuple(Items::from_slice(items))))
    }

    /// E-Set: `(set v (v ...))` → `p`
    pub(super) fn make_set(&mut self, class: Value, items: &[Value]) -> Reduced {
        let set = self.store.set_of(items);
        to_value(Rule::MakeSet, self.instance(class, Meta::Set(set.into())))
    }

    /// E-BuiltinPrim: `(builtin-prim op (v ...))` → `δ(op, v ...)`, else E-PrimError
    pub(super) fn builtin_prim(&mut self, operator: Name, arguments: &[Value]) -> Reduced {
        let Reference { store, host, context, .. } = self;
        let cx = &mut Context { store, host: &mut **host, frames: context };
        let outcome = match primitive(operator.as_str()) {
            Some(primitive) => (primitive.run)(cx, arguments),
            None => Err(Fault::unknown_primitive(operator.as_str())),
        };
        match outcome {
            Ok(value) => to_value(Rule::BuiltinPrim, value),
            Err(fault) => Ok(self.trap(Rule::PrimError, Trap::Fault(fault))),
        }
    }

    /// E-GetField: `(get-attr p s)` → `v`
    pub(super) fn get_field(&mut self, object: Value, name: Value) -> Reduced {
        self.check_field_name(name)?;
        match self.store.field(object, name) {
            Some(value) => to_value(Rule::GetField, value),
            None => self.get_class_field(object, name),
        }
    }

    /// E-GetField-Class and E-GetField-Class/Id: `(get-attr p s)` → `v`, else E-MissingField
    fn get_class_field(&mut self, object: Value, name: Value) -> Reduced {
        let class = self.store.class_of(object);
        let named = self.store.class_name(class).and_then(|x| self.store.global(self.globals, x));
        let (rule, class) = match named {
            Some(class) => (Rule::GetFieldClassId, class),
            None => (Rule::GetFieldClass, self.store.class_value(class)),
        };
        match self.store.inherited_field(class, name) {
            Some(value) => to_value(rule, value),
            None => Ok(self.trap(Rule::MissingField, Trap::MissingField(object, name))),
        }
    }

    /// E-SetFieldAdd and E-SetFieldUpdate: `(set-attr p s := v)` → `v`
    pub(super) fn set_field(&mut self, object: Value, name: Value, value: Value) -> Reduced {
        self.pointee(object)?;
        self.check_field_name(name)?;
        let object = self.store.changeable(object).ok_or_else(unchangeable)?;
        let is_new = self.store.set_field(object, name, value);
        to_value(if is_new { Rule::SetFieldAdd } else { Rule::SetFieldUpdate }, value)
    }

    fn check_field_name(&self, name: Value) -> Result<(), Fault> {
        self.store.str(name).map(drop).ok_or_else(|| Fault::expected("a string"))
    }

    fn pointee(&self, pointer: Value) -> Result<Ref, Fault> {
        self.store.pointee(pointer).ok_or_else(|| Fault::expected("a pointer"))
    }

    fn instance(&mut self, class: Value, meta: Meta) -> Ref {
        let class = self.store.as_class(class);
        self.store.alloc(class, meta)
    }
}
