//! The fields of objects: public ones named by strings, and private ones named by symbols.

use super::{Fact, Meta, Ref, Slot, Store, Table, Value};

impl Store {
    /// The location of the table that holds an object's fields, if it has one.
    #[inline(always)]
    pub fn fields(&self, object: Ref) -> Option<Ref> {
        let held = self.object(object);
        match held.meta {
            _ if held.dict != Ref::NULL => Some(held.dict),
            Meta::Fields(_) => Some(object),
            _ => None,
        }
    }

    /// An object's own field.
    #[inline]
    pub fn field(&self, object: Value, name: Value) -> Option<Value> {
        self.get_named(self.fields(object.as_ref()?)?, name)
    }

    /// Sets an object's own field. Gives whether the field is new.
    pub fn set_field(&mut self, object: Ref, name: Value, value: Value) -> bool {
        let table = self.fields(object).unwrap_or_else(|| self.field_table(object));
        self.set_named(table, name, value)
    }

    /// The fields of an object as a `%dict`. A change to either shows in the other.
    pub fn field_table(&mut self, object: Ref) -> Ref {
        if let Some(dict) = self.object(object).dict.non_null() {
            return dict;
        }
        let table = match &mut self.object_mut(object).meta {
            Meta::Fields(table) => std::mem::take(table),
            _ => Table::new(),
        };
        let dict = self.new_table(table);
        self.set_field_table(object, dict);
        dict
    }

    /// Makes a table the fields of an object.
    pub fn set_field_table(&mut self, object: Ref, dict: Ref) {
        self.disturb_object(object);
        let held = self.object_mut(object);
        held.dict = dict;
        match &mut held.meta {
            Meta::Fields(table) => *table = Table::new(),
            Meta::Class(_) => {
                if let Some(table) = self.table_mut(dict) {
                    table.watched = true;
                }
            }
            _ => {}
        }
    }

    /// A private field, or `'missing`.
    #[inline(always)]
    pub fn slot(&self, object: Value, name: u32) -> Value {
        object.as_ref().and_then(|at| self.object(at).slot(name)).unwrap_or(Value::MISSING)
    }

    /// Sets a private field.
    #[inline]
    pub fn set_slot(&mut self, object: Ref, name: u32, value: Value) {
        let slots = &mut self.object_mut(object).slots;
        match slots.iter_mut().find(|slot| slot.name == name) {
            Some(slot) => {
                if std::mem::replace(slot, Slot::new(name, value)).watched {
                    self.disturb(Fact::Slot(object, name));
                }
            }
            None => {
                slots.push(Slot::new(name, value));
                self.pace.charge(size_of::<Slot>());
                if self.is_watched(object) {
                    self.disturb(Fact::Slot(object, name));
                }
            }
        }
    }

    /// The model's lookup for `get-attr`: the first field of this name among the classes in the
    /// `__mro__` field of `class`.
    pub fn inherited_field(&mut self, class: Value, name: Value) -> Option<Value> {
        let key = self.intern("__mro__");
        let order = self.items(self.field(class, key)?)?;
        order.iter().find_map(|class| self.field(*class, name))
    }
}
