//! Shortcuts for `%getattr`, `%setattr` and `%isinstance`.

use std::sync::LazyLock;

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Ref, Value};
use crate::syntax::Name;

primitives![
    Reads Shortcut "plain-attribute" attribute "(object name protocol): an attribute that takes no \
        code to get, 'missing or 'undecided. The protocol is the prelude's %attribute-protocol.",
    Writes Shortcut "set-plain-attribute!" set_attribute "(object name value protocol): sets a \
        field and gives None, if that is all that assigning to the attribute does; or 'undecided.",
    Reads Shortcut "plain-instance?" is_instance "(x classes protocol): whether x is an instance \
        of a class, or of one in a tuple; 'undecided if a hook has a say.",
];

/// The slots that prelude/core/definers.lpi and prelude/objects/descriptors.lpi describe.
struct Slots {
    lookup: u32,
    binds: u32,
    function: u32,
    receiver: u32,
    getter: u32,
    owner: u32,
    key: u32,
    has_dict: u32,
}

static SLOTS: LazyLock<Slots> = LazyLock::new(|| {
    let [lookup, binds, function, receiver, getter, owner, key, has_dict] =
        ["lookup", "binds", "function", "self", "getter", "owner", "key", "has-dict"]
            .map(|name| Name::new(name).number());
    Slots { lookup, binds, function, receiver, getter, owner, key, has_dict }
});

/// The parts of `%attribute-protocol`: names, and the builtin objects to compare with.
#[derive(Clone, Copy)]
enum Part {
    GetAttribute,
    GetAttr,
    SetAttr,
    Get,
    Set,
    Delete,
    Class,
    InstanceCheck,
    ObjectLookup,
    ModuleLookup,
    TypeLookup,
    ObjectSetAttr,
    MemberClass,
    ClassDescriptor,
    TypeInstanceCheck,
}

struct Protocol([Value; Part::TypeInstanceCheck as usize + 1]);

impl Protocol {
    #[inline(always)]
    fn read(cx: &Context, parts: Value) -> Result<Protocol, Fault> {
        cx.sequence(parts)?.try_into().map(Protocol).map_err(|_| Fault::expected("a protocol"))
    }

    #[inline(always)]
    fn part(&self, part: Part) -> Value {
        self.0[part as usize]
    }

    /// `(%special x name)`
    #[inline(always)]
    fn special(&self, cx: &mut Context, x: Value, name: Part) -> Option<Value> {
        let class = cx.class_of(x);
        cx.class_lookup(class, self.part(name))
    }

    /// Which builtin lookup an object's `__getattribute__` is, if any.
    #[inline(always)]
    fn lookup(&self, cx: &mut Context, object: Value) -> Option<Part> {
        let method = self.special(cx, object, Part::GetAttribute)?;
        let lookup = cx.slot(method, SLOTS.lookup);
        let lookups = [Part::ObjectLookup, Part::ModuleLookup, Part::TypeLookup];
        lookups.into_iter().find(|part| self.part(*part) == lookup)
    }

    /// How a class attribute is bound to an instance, unless that takes code.
    #[inline(always)]
    fn binding(&self, cx: &mut Context, attribute: Value) -> Option<Binding> {
        let class = cx.class_of(attribute).into();
        match cx.slot(class, SLOTS.binds).as_ref() {
            Some(bound) => Some(Binding::Method(bound)),
            None if class == self.part(Part::MemberClass) => Some(Binding::Member),
            None => self.special(cx, attribute, Part::Get).is_none().then_some(Binding::Itself),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Binding {
    Itself,
    /// As a bound method of this class.
    Method(Ref),
    /// By reading a slot, which comes before any field.
    Member,
}

fn attribute(cx: &mut Context, [object, name, protocol]: [Value; 3]) -> Outcome {
    let protocol = Protocol::read(cx, protocol)?;
    Ok(find_attribute(cx, object, name, &protocol).unwrap_or(Value::UNDECIDED))
}

#[inline(always)]
fn find_attribute(
    cx: &mut Context,
    object: Value,
    name: Value,
    protocol: &Protocol,
) -> Option<Value> {
    let (lookup, class) = (protocol.lookup(cx, object)?, cx.class_of(object));
    let inherited = match cx.class_lookup(class, name) {
        Some(attribute) => Some((attribute, protocol.binding(cx, attribute)?)),
        None => None,
    };
    if let Some((member, Binding::Member)) = inherited {
        return read_member(cx, member, object);
    }
    if let Part::TypeLookup = lookup {
        if let Some(own) = cx.class_lookup(object.as_ref()?, name) {
            return protocol.binding(cx, own).map(|_| own);
        }
    } else if let Some(field) = cx.field(object, name) {
        return Some(field);
    }
    match inherited {
        Some((function, Binding::Method(class))) => {
            let method = cx.alloc(class, Meta::nothing());
            cx.set_slot(method, SLOTS.function, function);
            cx.set_slot(method, SLOTS.receiver, object);
            Some(method.into())
        }
        Some((attribute, _)) => Some(attribute),
        None if matches!(lookup, Part::ModuleLookup) => None,
        None => protocol.special(cx, object, Part::GetAttr).is_none().then_some(Value::MISSING),
    }
}

fn read_member(cx: &Context, member: Value, object: Value) -> Option<Value> {
    let is_stored = cx.slot(member, SLOTS.getter) == Value::MISSING
        && cx.is_subclass(cx.class_of(object), cx.slot(member, SLOTS.owner).as_ref()?);
    let value = cx.slot(object, cx.slot(member, SLOTS.key).sym_number()?);
    (is_stored && value != Value::MISSING).then_some(value)
}

fn set_attribute(cx: &mut Context, [object, name, value, protocol]: [Value; 4]) -> Outcome {
    let (protocol, class) = (Protocol::read(cx, protocol)?, cx.class_of(object));
    let is_plain = cx.slot(class.into(), SLOTS.has_dict) == Value::TRUE
        && protocol.special(cx, object, Part::SetAttr) == Some(protocol.part(Part::ObjectSetAttr))
        && cx.class_lookup(class, name).is_none_or(|attribute| {
            [Part::Set, Part::Delete]
                .iter()
                .all(|it| protocol.special(cx, attribute, *it).is_none())
        });
    if !is_plain {
        return Ok(Value::UNDECIDED);
    }
    let object = cx.target(object)?;
    cx.set_field(object, name, value);
    Ok(Value::NONE)
}

fn is_instance(cx: &mut Context, [x, classes, protocol]: [Value; 3]) -> Outcome {
    let (protocol, class) = (Protocol::read(cx, protocol)?, cx.class_of(x));
    let mut claims_own_class = false;
    for position in 0.. {
        let base = match cx.meta(classes) {
            Some(Meta::Tuple(bases)) => bases.get(position).copied(),
            _ => Some(classes).filter(|_| position == 0),
        };
        let Some(base) = base else { break };
        if base == class.into() {
            return Ok(Value::TRUE);
        }
        let check = protocol.special(cx, base, Part::InstanceCheck);
        let is_plain = check == Some(protocol.part(Part::TypeInstanceCheck))
            && matches!(cx.meta(base), Some(Meta::Class(_)));
        let Some(base) = base.as_ref().filter(|_| is_plain) else { return Ok(Value::UNDECIDED) };
        if cx.is_subclass(class, base) {
            return Ok(Value::TRUE);
        }
        claims_own_class = claims_own_class
            || protocol.special(cx, x, Part::Class) == Some(protocol.part(Part::ClassDescriptor))
                && protocol.lookup(cx, x).is_some();
        if !claims_own_class {
            return Ok(Value::UNDECIDED);
        }
    }
    Ok(Value::FALSE)
}
