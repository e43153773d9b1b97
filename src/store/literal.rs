//! From values as they are written to values in the store, and back.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{
    ClassData, Closure, Items, Lookup, Meta, Ref, Store, Str, Table, Tag, Text, Value, classes,
    hash_identity, short_hash,
};
use crate::syntax::{
    Class, Fun, Function, Kind, Literal, MetaVal, Name, ObjVal, Term, build, descend,
};

/// What the functions inside a written value close over.
pub struct Surroundings<'a> {
    pub globals: Ref,
    /// The location of a local variable that nothing has been substituted for.
    pub locals: &'a dyn Fn(Name) -> Option<Ref>,
}

impl Store {
    /// The value of a literal.
    pub fn literal(&mut self, literal: &Literal) -> Value {
        match literal {
            Literal::None => Value::NONE,
            Literal::Bool(truth) => Value::bool(*truth),
            Literal::Int(number) => Value::int(*number),
            Literal::BigInt(number) => self.new_int((**number).clone()),
            Literal::Float(number) => Value::from_parts(Tag::Float, number.to_bits()),
            Literal::Complex(real, imaginary) => self.new_complex(*real, *imaginary),
            Literal::Str(text) => self.intern(text),
            Literal::SurrogateStr(points) => self.intern_str(Str::Wide(points)),
            Literal::Bytes(bytes) => self.new_bytes(bytes.to_vec()),
            Literal::Sym(name) => Value::sym(*name),
        }
    }

    /// The value of a term that is one. `None` if it is not, or a reference in it dangles.
    /// A term with no function or reference inside gives the very same value each time.
    pub fn value_of(&mut self, term: &Term, around: &Surroundings) -> Option<Value> {
        use Literal::{BigInt, Bytes, Complex};
        match term.kind() {
            Kind::Handle(handle) => return Some((*handle).into()),
            Kind::Pointer(number) => {
                return self.pointee(self.location(*number)?.into()).map(Value::from);
            }
            Kind::Literal(BigInt(_) | Bytes(_) | Complex(..)) | Kind::ObjVal(_) => {}
            Kind::Literal(literal) => return Some(self.literal(literal)),
            _ => return None,
        }
        if let Some((_, value)) = self.literals.get(&term.address()) {
            return Some(*value);
        }
        let value = match term.kind() {
            Kind::ObjVal(object) => descend(|| self.object_of(object, around))?,
            Kind::Literal(literal) => self.literal(literal),
            _ => return None,
        };
        if term.is_constant() {
            self.literals.insert(term.address(), (term.clone(), value));
            self.recent.roots.push(value);
        }
        Some(value)
    }

    fn object_of(&mut self, object: &ObjVal, around: &Surroundings) -> Option<Value> {
        let class = match &object.class {
            Class::Named(name) => self.named_class(*name),
            Class::Value(class) => {
                self.value_of(class, around).map(|class| self.as_class(class))?
            }
        };
        let value = match (class, self.meta_of(&object.meta, around)?, object.fields.is_empty()) {
            (classes::TUPLE, Meta::Tuple(items), true) if items.is_empty() => Store::EMPTY_TUPLE,
            (classes::BOOL, Meta::Number(n), true) if matches!(n.as_int(), Some(0 | 1)) => {
                Value::bool(n.bits() == 1)
            }
            (_, Meta::Number(number), true) if class == self.class_of(number) => number,
            (_, meta, _) => self.alloc_value(class, meta),
        };
        for (name, location) in object.fields.iter().rev() {
            let (name, field) = (self.intern(name), self.fetch(self.location(*location)?));
            if field.is_defined() {
                self.set_field(value.as_ref()?, name, field);
            }
        }
        Some(value)
    }

    /// The meta-value that is written so. `None` if a reference in it dangles.
    pub fn meta_of(&mut self, meta: &MetaVal, around: &Surroundings) -> Option<Meta> {
        let mut values = |terms: &[Term]| -> Option<Vec<Value>> {
            terms.iter().map(|term| self.value_of(term, around)).collect()
        };
        Some(match meta {
            MetaVal::Nothing | MetaVal::Opaque(_) => Meta::nothing(),
            MetaVal::Atom(literal) => {
                let value = self.literal(literal);
                value.as_ref().map_or(Meta::Number(value), |atom| self.copy(atom).meta)
            }
            MetaVal::List(items) => Meta::List(values(items)?),
            MetaVal::Tuple(items) => Meta::Tuple(Items::from_vec(values(items)?)),
            MetaVal::Set(items) => {
                values(items).map(|items| Meta::Set(self.set_of(&items).into()))?
            }
            MetaVal::Dict(pairs) => {
                let mut table = Table::new();
                for (key, value) in pairs {
                    let (key, value) = (self.value_of(key, around)?, self.value_of(value, around)?);
                    match self.find(&table, key) {
                        Lookup::Found(position) => _ = table.entry_mut(position)?.try_set(value),
                        Lookup::Absent(hash) => table.push(short_hash(hash), key, value),
                        Lookup::Undecided => table.push(short_hash(hash_identity(key)), key, value),
                    }
                }
                Meta::Table(table)
            }
            MetaVal::Class(name) => Meta::Class(Box::new(ClassData { name: *name, mro: vec![] })),
            MetaVal::Code(_, fun) => {
                Meta::Code(fun.function.clone(), self.captures_of(fun, around).to_vec().into())
            }
            MetaVal::Closure(fun) => Meta::Closure(self.closure_of(fun, around)),
        })
    }

    /// The closure that a `fun` makes.
    pub fn closure_of(&self, fun: &Fun, around: &Surroundings) -> Closure {
        Closure::new(fun.function.clone(), self.captures_of(fun, around), around.globals)
    }

    fn captures_of(&self, fun: &Fun, around: &Surroundings) -> SmallVec<[Ref; 4]> {
        let locate = |name: &Name| match fun.location_of(*name) {
            Some(number) => self.location(number),
            None => (around.locals)(*name),
        };
        fun.function.free().iter().map(|name| locate(name).unwrap_or_default()).collect()
    }

    /// A value as a term with no handles. Each field of an `obj-val` is given a new location.
    pub fn term_of(&mut self, value: Value) -> Term {
        let literal = match (value.tag(), self.pointee(value), value.as_ref()) {
            (_, Some(location), _) => return Term::new(Kind::Pointer(location.number())),
            (_, None, Some(object)) => return descend(|| self.term_of_object(object)),
            (Tag::None, ..) => Literal::None,
            (Tag::Bool, ..) => Literal::Bool(value == Value::TRUE),
            (Tag::Int, ..) => Literal::Int(value.bits() as i64),
            (Tag::Float, ..) => Literal::Float(f64::from_bits(value.bits())),
            _ => return value.as_sym().map_or_else(build::undefined, build::sym),
        };
        build::literal(literal)
    }

    /// What a location holds, as a term with no handles.
    pub fn term_of_object(&mut self, location: Ref) -> Term {
        let (class, meta) = (self.object(location).class, self.object(location).meta.copy());
        if let Meta::Variable(value) | Meta::Wrapped(value) = meta {
            return self.term_of(value);
        }
        let meta = self.written_meta(location, meta);
        let entries = self.fields(location).map(|table| self.table(table).copy());
        let mut fields = Vec::new();
        for entry in entries.unwrap_or_default().iter().rev() {
            let name = self.str(entry.key()).map(|name| name.to_string()).unwrap_or_default();
            fields.push((name.into(), self.alloc_variable(entry.value()).number()));
        }
        let class = match self.class_name(class) {
            Some(name) => Class::Named(name),
            None => Class::Value(self.term_of(self.class_value(class))),
        };
        match (&class, meta) {
            (Class::Named(name), MetaVal::Atom(atom))
                if fields.is_empty() && atom.class_name() == Some(name.as_str()) =>
            {
                build::literal(atom)
            }
            (_, meta) => Term::new(Kind::ObjVal(Box::new(ObjVal { class, meta, fields }))),
        }
    }

    fn written_meta(&mut self, location: Ref, meta: Meta) -> MetaVal {
        let mut terms = |values: &[Value]| values.iter().map(|item| self.term_of(*item)).collect();
        match meta {
            Meta::Number(number) => MetaVal::Atom(match number.tag() {
                Tag::None => Literal::None,
                Tag::Float => Literal::Float(f64::from_bits(number.bits())),
                _ => Literal::Int(number.bits() as i64),
            }),
            Meta::BigInt(number) => MetaVal::Atom(Literal::integer(number)),
            Meta::Complex(real, imaginary) => MetaVal::Atom(Literal::Complex(real, imaginary)),
            Meta::Text(Text { .. }) => {
                let points = self.str(location.into()).into_iter().flat_map(Str::points);
                MetaVal::Atom(Literal::string(&points.collect::<Vec<u32>>()))
            }
            Meta::Bytes(bytes) | Meta::Buffer(bytes) => {
                MetaVal::Atom(Literal::Bytes(bytes[..].into()))
            }
            Meta::List(items) => MetaVal::List(terms(&items)),
            Meta::Tuple(items) => MetaVal::Tuple(terms(&items)),
            Meta::Set(set) => MetaVal::Set(set.iter().map(|(_, key)| self.term_of(key)).collect()),
            Meta::Table(table) => {
                let pair = |e: &super::Entry| (self.term_of(e.key()), self.term_of(e.value()));
                MetaVal::Dict(table.iter().map(pair).collect())
            }
            Meta::Class(class) => MetaVal::Class(class.name),
            Meta::Code(function, captured) => {
                MetaVal::Code("name".into(), fun(function, &captured))
            }
            Meta::Closure(closure) => MetaVal::Closure(fun(closure.function, &closure.captured)),
            _ => match self.object(location).meta.kind() {
                super::MetaKind::Fields => MetaVal::Nothing,
                kind => MetaVal::Opaque(Name::new(&format!("{kind:?}").to_lowercase())),
            },
        }
    }
}

fn fun(function: Rc<Function>, captured: &[Ref]) -> Fun {
    let pairs = function.free().iter().zip(captured).filter(|(_, cell)| **cell != Ref::NULL);
    let substituted = pairs.map(|(name, cell)| (*name, cell.number())).collect();
    Fun { function, substituted }
}
