//! Classes: the locations of the named ones, and lookup along a method resolution order.

use super::{Meta, Ref, Store, Tag, Value, flag};
use crate::syntax::Name;

macro_rules! known_classes {
    ($($constant:ident $name:literal)*) => {
        /// The classes that the engines and δ give to the values that they make. The prelude
        /// fills in each of these locations.
        pub mod classes {
            use super::Ref;

            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Position { $($constant),* }

            $(pub const $constant: Ref = Ref::new(Position::$constant as u32 + 1);)*

            pub(crate) const NAMES: &[&str] = &[$($name),*];
        }
    };
}

known_classes! {
    NONE "%none" BOOL "%bool" INT "%int" FLOAT "%float" COMPLEX "%complex" STR "%str"
    BYTES "%bytes" TUPLE "%tuple" LIST "%list" DICT "%dict"
    FUNCTION "%function" CODE "%code" FRAME "%frame" TRACEBACK "%traceback"
}

/// `(meta-class x)`
#[derive(Clone)]
pub struct ClassData {
    pub name: Name,
    /// The classes that a lookup searches, in order.
    pub mro: Vec<Ref>,
}

/// Where recent lookups found their answers.
pub(super) struct LookupCache {
    lines: Box<[Line; LookupCache::LINES]>,
    /// Lines from another epoch are stale.
    epoch: u32,
    /// The lines that may be about a class or a name which a partial collection can free.
    young: Vec<u16>,
}

#[derive(Clone, Copy, Default)]
struct Line {
    class: Ref,
    name: Ref,
    epoch: u32,
    /// The table that has the name, or null.
    holder: Ref,
    position: u32,
}

impl LookupCache {
    const LINES: usize = 4096;

    pub(super) fn new() -> LookupCache {
        let lines = Box::new([Line::default(); LookupCache::LINES]);
        LookupCache { lines, epoch: 1, young: Vec::new() }
    }

    /// Forgets the lines about what a partial collection is about to free.
    pub(super) fn retain(&mut self, is_live: impl Fn(Ref) -> bool) {
        for number in self.young.drain(..) {
            let line = &mut self.lines[usize::from(number)];
            if !(is_live(line.class) && is_live(line.name)) {
                *line = Line::default();
            }
        }
    }

    pub(super) fn forget(&mut self) {
        self.young.clear();
        match self.epoch.checked_add(1) {
            Some(epoch) => self.epoch = epoch,
            None => *self = LookupCache::new(),
        }
    }
}

impl Store {
    /// The location that a class name such as `%int` stands for in an `obj-val`.
    pub fn named_class(&mut self, name: Name) -> Ref {
        if let Some(class) = self.named_classes.get(&name) {
            return *class;
        }
        let class = self.alloc(Ref::NULL, Meta::Class(Box::new(ClassData { name, mro: vec![] })));
        self.named_classes.insert(name, class);
        self.recent.roots.push(class.into());
        class
    }

    /// The inverse of [`Store::named_class`].
    pub fn class_name(&self, class: Ref) -> Option<Name> {
        let Meta::Class(data) = &self.object(class).meta else { return None };
        (self.named_classes.get(&data.name) == Some(&class)).then_some(data.name)
    }

    /// The class of a value. A symbol's is null.
    #[inline(always)]
    pub fn class_of(&self, value: Value) -> Ref {
        match value.tag() {
            Tag::Ref => self.object(Ref::new(value.bits() as u32)).class,
            Tag::None => classes::NONE,
            Tag::Bool => classes::BOOL,
            Tag::Int => classes::INT,
            Tag::Float => classes::FLOAT,
            Tag::Undefined | Tag::Sym | Tag::Note => Ref::NULL,
        }
    }

    /// Any value as the class of an object.
    #[inline]
    pub fn as_class(&mut self, class: Value) -> Ref {
        class.as_ref().unwrap_or_else(|| self.alloc(Ref::NULL, Meta::Wrapped(class)))
    }

    /// The inverse of [`Store::as_class`], with `'missing` for null.
    #[inline]
    pub fn class_value(&self, class: Ref) -> Value {
        match self.object(class).meta {
            Meta::Wrapped(value) => value,
            Meta::Free => Value::MISSING,
            _ => class.into(),
        }
    }

    pub fn set_class(&mut self, object: Ref, class: Ref) {
        self.disturb_object(object);
        self.object_mut(object).class = class;
    }

    /// The method resolution order of a class, or nothing for any other object.
    #[inline]
    pub fn mro(&self, class: Ref) -> &[Ref] {
        match &self.object(class).meta {
            Meta::Class(data) => &data.mro,
            _ => &[],
        }
    }

    /// The classes that follow `start` in the method resolution order of a class.
    pub fn mro_after(&self, class: Ref, start: Ref) -> &[Ref] {
        let order = self.mro(class);
        order.iter().position(|class| *class == start).map_or(&[], |at| &order[at + 1..])
    }

    /// False, and no change, if `class` is not one.
    pub fn set_mro(&mut self, class: Ref, mro: Vec<Ref>) -> bool {
        self.disturb_object(class);
        for base in &mro {
            self.field_table(*base);
        }
        let Meta::Class(data) = &mut self.object_mut(class).meta else { return false };
        data.mro = mro;
        true
    }

    #[inline]
    pub fn is_subclass(&self, class: Ref, base: Ref) -> bool {
        class == base || self.mro(class).contains(&base)
    }

    /// The first field of this name along the method resolution order of a class.
    #[inline(always)]
    pub fn class_lookup(&mut self, class: Ref, name: Value) -> Option<Value> {
        let Some(key) = name.as_ref() else { return self.lookup_among(self.mro(class), name) };
        let number = (class.index() * 0x9E5 + key.index()) % LookupCache::LINES;
        let line = &self.lookups.lines[number];
        if (line.class, line.name, line.epoch) != (class, key, self.lookups.epoch) {
            self.fill_line(number, class, key);
        }
        let Line { holder, position, .. } = self.lookups.lines[number];
        Some(self.table(holder.non_null()?).entries().get(position as usize)?.value())
    }

    #[inline(never)]
    fn fill_line(&mut self, number: usize, class: Ref, name: Ref) {
        let (holder, position) = self.locate(self.mro(class), name.into()).unwrap_or_default();
        if !(self.is_marked(class) && self.is_marked(name)) {
            if self.lookups.young.len() >= 4 * LookupCache::LINES {
                self.lookups.forget();
            }
            self.lookups.young.push(number as u16);
        }
        self.lookups.lines[number] =
            Line { class, name, epoch: self.lookups.epoch, holder, position };
        self.flags[class.index()] |= flag::SEARCHED;
        for position in 0..self.mro(class).len() {
            let base = self.mro(class)[position];
            for searched in [base, self.fields(base).unwrap_or(base)] {
                self.flags[searched.index()] |= flag::SEARCHED;
            }
        }
    }

    /// Notes that a class, or the keys of its fields, are about to change.
    #[inline]
    pub(super) fn disturb_lookups(&mut self, location: Ref) {
        if self.flags[location.index()] & flag::SEARCHED != 0 {
            self.lookups.forget();
        }
    }

    /// The first field of this name among some classes.
    #[inline(never)]
    pub fn lookup_among(&self, order: &[Ref], name: Value) -> Option<Value> {
        let (holder, position) = self.locate(order, name)?;
        Some(self.table(holder).entries()[position as usize].value())
    }

    #[inline(never)]
    fn locate(&self, order: &[Ref], name: Value) -> Option<(Ref, u32)> {
        let hash = self.name_hash(name);
        order.iter().find_map(|class| {
            let holder = self.fields(*class)?;
            Some((holder, self.find_name(self.table(holder), name, hash)? as u32))
        })
    }
}
