//! Primitives on objects, their fields and their classes.

use crate::delta::{Context, Fault, Outcome};
use crate::store::{ClassData, Meta, Ref, Slot, Store, Text, Value};
use crate::syntax::Name;

primitives![
    Shape "class-of" class_of "(x): its class, or 'missing for a symbol.",
    Writes "set-class!" set_class "(object class): changes its class, and gives the object.",
    Reads "record" ..record "(class 'slot value ...): a new object with these private fields.",
    Reads "with-class" with_class "(class x): a new object with a copy of the meta-value of x.",
    Reads "slot" slot "(object 'slot): a private field, or 'missing.",
    Writes "set-slot!" set_slot "(object 'slot value): sets a private field, and gives the value.",
    Reads "field" field "(object name): the object's own field, or 'missing.",
    Writes "set-field!" set_field "(object name value): sets the object's own field.",
    Writes "remove-field!" remove_field "(object name): removes a field; its value, or 'missing.",
    Writes "field-table" field_table "(object): its fields, as a live %dict.",
    Writes "set-field-table!" set_field_table "(object table): makes the table its fields.",
    Writes "named-class" named_class "('name): the class that this name stands for in an obj-val.",
    Reads "make-class" make_class "(metaclass): a new class, with an empty MRO.",
    Writes "set-mro!" set_mro "(class classes): sets the order in which lookups search.",
    Reads "mro" mro "(class): that order, as a new tuple.",
    Reads "class-lookup" class_lookup "(class name): the first such field in the MRO, or 'missing.",
    Reads "class-lookup-after" lookup_after "(class start name): the same, from just after start.",
    Reads "subclass?" is_subclass "(class base): whether base is the class or in its MRO.",
    Reads "instance?" is_instance "(x base): the same for the class of x.",
    Reads Shortcut "instance-of-any?" is_instance_of_any "(x bases metaclass): the same for any of \
        several; 'undecided on meeting one whose class is not the metaclass.",
];

fn class_of(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(cx.class_value(cx.class_of(value)))
}

fn set_class(cx: &mut Context, [object, class]: [Value; 2]) -> Outcome {
    let (target, class) = (cx.target(object)?, cx.as_class(class));
    cx.set_class(target, class);
    Ok(object)
}

fn slot_name(name: Value) -> Result<u32, Fault> {
    name.sym_number().ok_or_else(|| Fault::expected("a symbol"))
}

fn record(cx: &mut Context, arguments: &[Value]) -> Outcome {
    let Some((class, (pairs, []))) = arguments.split_first().map(|(c, rest)| (c, rest.as_chunks()))
    else {
        return Err(Fault::arity("record", arguments.len()));
    };
    let mut slots = thin_vec::ThinVec::with_capacity(pairs.len());
    for &[name, value] in pairs {
        slots.push(Slot::new(slot_name(name)?, value));
    }
    cx.pace.charge(size_of_val(&*slots));
    let class = cx.as_class(*class);
    let object = cx.alloc(class, Meta::nothing());
    cx.object_mut(object).slots = slots;
    Ok(object.into())
}

fn with_class(cx: &mut Context, [class, value]: [Value; 2]) -> Outcome {
    let meta = match (cx.str(value), cx.meta(value)) {
        (Some(text), _) => Meta::Text(Text::from(text)),
        (_, Some(Meta::Variable(_) | Meta::Wrapped(_) | Meta::Fields(_))) => Meta::nothing(),
        (_, Some(meta)) => meta.copy(),
        _ if value.sym_number().is_some() => Meta::nothing(),
        _ => Meta::Number(value),
    };
    Ok(cx.instance(class, meta))
}

fn slot(cx: &mut Context, [object, name]: [Value; 2]) -> Outcome {
    Ok(cx.slot(object, slot_name(name)?))
}

fn set_slot(cx: &mut Context, [object, name, value]: [Value; 3]) -> Outcome {
    let object = object.as_ref().filter(|_| object != Store::EMPTY_TUPLE);
    let object = object.ok_or_else(|| Fault::expected("a pointer"))?;
    cx.set_slot(object, slot_name(name)?, value);
    Ok(value)
}

fn field(cx: &mut Context, [object, name]: [Value; 2]) -> Outcome {
    Ok(cx.field(object, name).unwrap_or(Value::MISSING))
}

fn set_field(cx: &mut Context, [object, name, value]: [Value; 3]) -> Outcome {
    let object = cx.target(object)?;
    cx.set_field(object, name, value);
    Ok(Value::NONE)
}

fn remove_field(cx: &mut Context, [object, name]: [Value; 2]) -> Outcome {
    let table = cx.fields(cx.target(object)?);
    Ok(table.and_then(|table| cx.remove_named(table, name)).unwrap_or(Value::MISSING))
}

fn field_table(cx: &mut Context, [object]: [Value; 1]) -> Outcome {
    let object = cx.target(object)?;
    Ok(cx.field_table(object).into())
}

fn set_field_table(cx: &mut Context, [object, table]: [Value; 2]) -> Outcome {
    let (object, table) = (cx.target(object)?, cx.dict(table)?);
    cx.set_field_table(object, table);
    Ok(Value::NONE)
}

fn named_class(cx: &mut Context, [name]: [Value; 1]) -> Outcome {
    let name = cx.symbol(name)?;
    Ok(cx.named_class(name).into())
}

fn make_class(cx: &mut Context, [metaclass]: [Value; 1]) -> Outcome {
    let data = ClassData { name: Name::new("class"), mro: Vec::new() };
    Ok(cx.instance(metaclass, Meta::Class(Box::new(data))))
}

fn set_mro(cx: &mut Context, [class, order]: [Value; 2]) -> Outcome {
    let as_class = |class: &Value| match (class.as_ref(), cx.meta(*class)) {
        (Some(class), Some(Meta::Class(_))) => Ok(class),
        _ => Err(Fault::expected("a class")),
    };
    let order = cx.sequence(order)?.iter().map(as_class).collect::<Result<_, _>>()?;
    let class = as_class(&class)?;
    cx.set_mro(class, order);
    Ok(Value::NONE)
}

fn location(class: Value) -> Ref {
    class.as_ref().unwrap_or_default()
}

fn mro(cx: &mut Context, [class]: [Value; 1]) -> Outcome {
    let order = cx.mro(location(class)).iter().map(|&class| class.into()).collect();
    Ok(cx.tuple_from(order))
}

fn class_lookup(cx: &mut Context, [class, name]: [Value; 2]) -> Outcome {
    Ok(cx.class_lookup(location(class), name).unwrap_or(Value::MISSING))
}

fn lookup_after(cx: &mut Context, [class, start, name]: [Value; 3]) -> Outcome {
    let order = cx.mro_after(location(class), location(start));
    Ok(cx.lookup_among(order, name).unwrap_or(Value::MISSING))
}

fn is_subclass(cx: &mut Context, [class, base]: [Value; 2]) -> Outcome {
    let classes = class.as_ref().zip(base.as_ref());
    Ok(classes.is_some_and(|(class, base)| cx.is_subclass(class, base)).into())
}

fn is_instance_of_any(cx: &mut Context, [value, bases, metaclass]: [Value; 3]) -> Outcome {
    let class = cx.class_of(value);
    for &base in cx.sequence(bases)? {
        if Value::from(cx.class_of(base)) != metaclass {
            return Ok(Value::UNDECIDED);
        }
        if cx.is_subclass(class, location(base)) {
            return Ok(Value::TRUE);
        }
    }
    Ok(Value::FALSE)
}

fn is_instance(cx: &mut Context, [value, base]: [Value; 2]) -> Outcome {
    Ok(base.as_ref().is_some_and(|base| cx.is_subclass(cx.class_of(value), base)).into())
}
