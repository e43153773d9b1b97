//! Which parts of the store an access uses. A primitive that is not named here is taken to read all
//! that it is given, and to write it too if its name ends in `!`.

use crate::delta::language::protocols::{attributes, binding};
use crate::delta::{Effect, Primitive, Role};
use crate::machine::Access;
use crate::store::{Meta, Ref, Store, Value, short_hash};

/// A part of the store, or of the world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Variable(Ref),
    Slot(Ref, u32),
    /// The entries of a table that have this short hash. It may hold the fields of an object.
    Entry(Ref, u32),
    /// An item of a list, or its length for an index that no item has.
    Item(Ref, u32),
    /// Which table holds an object's fields.
    Fields(Ref),
    /// All of a meta-value.
    Data(Ref),
    /// What system calls reach.
    World,
    /// What is too seldom changed to be followed, such as the class of an object.
    Everything,
}

/// Takes a part, and whether it is written.
pub type Note<'a> = &'a mut dyn FnMut(Part, bool);

/// How a primitive uses its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// It looks at nothing that can change, or at nothing that is followed.
    Blind,
    /// It is a shortcut through a protocol. It is refused, so that each use by the general definition
    /// can be seen.
    Refused,
    Slot {
        writes: bool,
    },
    Cell {
        writes: bool,
    },
    /// A field of the first argument, which the second names.
    Field {
        writes: bool,
    },
    /// An entry of the first argument, which the second finds as a name, a key, a hash or a
    /// position.
    Name,
    Key {
        writes: bool,
    },
    Hash {
        writes: bool,
    },
    Position {
        writes: bool,
    },
    /// An item of the first argument at the index that is second, or else its length.
    Item {
        writes: bool,
    },
    /// A field along the order of the class that is first, named by the last argument.
    Lookup,
    /// It may move the fields of an object into a table of their own.
    MovesFields,
    /// The data of the first argument. The others are only kept, or are numbers.
    First {
        writes: bool,
    },
    /// It writes the first and reads the rest.
    Into,
    /// The data of every argument.
    All {
        writes: bool,
    },
    /// The same, and all the data inside. Only the first is written.
    Deep {
        writes: bool,
    },
    System,
    Everything,
}

impl Manner {
    pub fn of(primitive: &Primitive) -> Manner {
        let writes = primitive.name.ends_with('!');
        let mut protocols = attributes::PRIMITIVES.iter().chain(binding::PRIMITIVES);
        match primitive.name {
            name if protocols.any(|shortcut| shortcut.name == name) => Manner::Refused,
            "foreseen?" | "is" | "isnot" | "identity" | "identity-hash" | "record"
            | "instance?" | "subclass?" | "make-cell" | "make-closure" | "make-coroutine"
            | "make-coroutine-of" | "make-weak" | "cursor" | "make-cursor" | "finalise-later!"
            | "observe-frame!" | "observe-value!" => Manner::Blind,
            "slot" | "set-slot!" => Manner::Slot { writes },
            "cell-get" | "cell-set!" => Manner::Cell { writes },
            "field" | "set-field!" | "remove-field!" => Manner::Field { writes },
            "table-named" | "table-has-name?" => Manner::Name,
            "table-get" | "table-set!" | "table-remove!" => Manner::Key { writes },
            "table-candidate" | "table-probe" | "table-find" | "table-add!" => {
                Manner::Hash { writes }
            }
            "table-key" | "table-value" | "table-hash" | "table-value!" | "table-remove-at!" => {
                Manner::Position { writes }
            }
            "class-lookup" | "class-lookup-after" => Manner::Lookup,
            "field-table" | "set-field-table!" => Manner::MovesFields,
            "item" | "set-item!" | "length" => Manner::Item { writes },
            "list-append!" | "list-insert!" | "deque-push-back!" | "deque-set-item!"
            | "deque-push-front!" | "deque-insert!" | "set-insert!" | "set-delete!" => {
                Manner::First { writes }
            }
            "list-extend!" | "list-assign-slice!" | "deque-extend!" | "set-fill!"
            | "buffer-splice!" => Manner::Into,
            "system" => Manner::System,
            "set-class!"
            | "set-mro!"
            | "set-closure!"
            | "set-recursion-limit!"
            | "set-max-str-digits!" => Manner::Everything,
            _ if primitive.effect == Effect::Shape => Manner::Blind,
            "unpickle-plain!" => Manner::All { writes },
            _ if primitive.role == Role::Shortcut => Manner::Deep { writes },
            _ => Manner::All { writes },
        }
    }
}

/// Notes the parts that an access is about to use. `manner` is asked about a primitive.
pub fn of_access(
    store: &Store,
    access: &Access,
    manner: impl FnOnce(&'static Primitive) -> Manner,
    note: Note,
) {
    match *access {
        Access::Location { location, writes } => _ = variable(store, location, writes, note),
        Access::Field { object, name, writes } => _ = field(store, object, name, writes, note),
        Access::Global { globals, name, writes } => {
            note(Part::Entry(globals, store.name_hash(name)), writes);
        }
        Access::Data { object, writes } => data(store, object, writes, note),
        Access::Primitive(primitive, arguments) => {
            of_primitive(store, manner(primitive), arguments, note);
        }
    }
}

/// Gives nothing if the arguments are wrong, so that the primitive will do nothing.
fn of_primitive(store: &Store, manner: Manner, arguments: &[Value], note: Note) -> Option<()> {
    let (&first, rest) = arguments.split_first()?;
    let second = rest.first().copied().unwrap_or(Value::NONE);
    match manner {
        Manner::Blind | Manner::Refused => {}
        Manner::Slot { writes } => note(Part::Slot(first.as_ref()?, second.sym_number()?), writes),
        Manner::Cell { writes } => variable(store, first, writes, note)?,
        Manner::Field { writes } => field(store, first, second, writes, note)?,
        Manner::Name => note(Part::Entry(first.as_ref()?, store.name_hash(second)), false),
        Manner::Key { writes } => {
            note(Part::Entry(first.as_ref()?, short_hash(store.plain_hash(second)?)), writes);
        }
        Manner::Hash { writes } => {
            let kept = second.as_float().map(|kept| kept as u32);
            let hash = kept.or_else(|| store.unboxed(second).as_int().map(short_hash))?;
            note(Part::Entry(first.as_ref()?, hash), writes);
        }
        Manner::Position { writes } => {
            let entry = store.table(first.as_ref()?).entries().get(second.as_int()? as usize);
            match entry.filter(|entry| entry.is_live()) {
                Some(entry) => note(Part::Entry(first.as_ref()?, entry.hash), writes),
                None => data(store, first, false, note),
            }
        }
        Manner::Item { writes } => match store.meta(first)? {
            Meta::List(items) => {
                let length = items.len() as i64;
                let index =
                    store.unboxed(second).as_int().map(|at| if at < 0 { at + length } else { at });
                let index = index.filter(|at| (0..length).contains(at));
                note(Part::Item(first.as_ref()?, index.map_or(u32::MAX, |at| at as u32)), writes);
            }
            _ => data(store, first, writes, note),
        },
        Manner::Lookup => {
            let (class, name) = (first.as_ref()?, *rest.last()?);
            let order = match rest {
                [start, _] => store.mro_after(class, start.as_ref()?),
                _ => store.mro(class),
            };
            for class in order {
                field(store, (*class).into(), name, false, note);
                if store.field((*class).into(), name).is_some() {
                    break;
                }
            }
        }
        Manner::MovesFields => {
            let object = first.as_ref()?;
            note(Part::Fields(object), store.object(object).dict == Ref::NULL || !rest.is_empty());
        }
        Manner::First { writes } => data(store, first, writes, note),
        Manner::Into => {
            data(store, first, true, note);
            rest.iter().for_each(|other| data(store, *other, false, note));
        }
        Manner::All { writes } => {
            arguments.iter().for_each(|any| data(store, *any, writes, note));
            if writes && let Some(object) = first.as_ref() {
                let slots = store.object(object).slots.iter();
                let is_record = matches!(store.object(object).meta, Meta::Fields(_));
                slots.filter(|_| is_record).for_each(|it| note(Part::Slot(object, it.name), true));
            }
        }
        Manner::Deep { writes } => {
            data(store, first, writes, note);
            read_deeply(store, arguments, note);
        }
        Manner::System => {
            read_deeply(store, rest, note);
            note(Part::World, !is_private_call(first.as_sym()?.as_str()));
        }
        Manner::Everything => note(Part::Everything, true),
    }
    Some(())
}

/// Whether a system call changes nothing that another thread's could show. The clocks are left out
/// of the search: to follow them would make any two threads that read one conflict.
fn is_private_call(name: &str) -> bool {
    matches!(name, "clock" | "seconds" | "process-id" | "identity" | "processors" | "wanted")
}

fn variable(store: &Store, location: Value, writes: bool, note: Note) -> Option<()> {
    match store.meta(location)? {
        Meta::Variable(_) => note(Part::Variable(location.as_ref()?), writes),
        _ if writes => note(Part::Everything, true),
        _ => note(Part::Data(location.as_ref()?), false),
    }
    Some(())
}

/// An object may have no table of fields until its first is set.
fn field(store: &Store, object: Value, name: Value, writes: bool, note: Note) -> Option<()> {
    let (object, table) = (object.as_ref()?, store.fields(object.as_ref()?));
    note(Part::Fields(object), writes && table.is_none());
    note(Part::Entry(table?, store.name_hash(name)), writes);
    Some(())
}

fn data(store: &Store, value: Value, writes: bool, note: Note) {
    use Meta::{Buffer, Coroutine, Cursor, List, Native, Set, Table};
    let (Some(object), Some(meta)) = (value.as_ref(), store.meta(value)) else { return };
    if let List(_) | Table(_) | Set(_) | Buffer(_) | Cursor(_) | Coroutine(_) | Native(_) = meta {
        note(Part::Data(object), writes);
    }
    if let Cursor(cursor) = meta
        && let Some(source) = cursor.source()
    {
        data(store, source.into(), false, note);
    }
}

fn read_deeply(store: &Store, values: &[Value], note: Note) {
    let (mut pending, mut seen) = (values.to_vec(), rustc_hash::FxHashSet::default());
    while let Some(value) = pending.pop() {
        match store.meta(value) {
            None | Some(Meta::Text(_)) => continue,
            Some(_) if !seen.insert(value) => continue,
            Some(Meta::List(items)) => pending.extend(items),
            Some(Meta::Tuple(items)) => pending.extend(items.iter()),
            Some(Meta::Table(table)) => pending.extend(table.iter().map(|entry| entry.value())),
            Some(_) => {}
        }
        data(store, value, false, note);
    }
}
