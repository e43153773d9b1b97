//! What each instruction does, where that is common and quick.
//!
//! To add an instruction, add its arm to the table at the end. Both the loop and native code then
//! run it. An arm gives the address of the next instruction, by a method of [`Running`]. One that
//! pauses has changed nothing, and needs its general case in `general.rs`.

use super::common_cases::*;
use super::running::Running;
use crate::machine::Machine;
use crate::machine::deferred::Deferred;
use crate::machine::instruction::{Op, Pc};
use crate::machine::native::{Routine, routine};
use crate::machine::program::Code;
use crate::store::{Tag, Value};
use crate::syntax::Resumption;

/// Makes two things of one table: `step`, which runs any instruction, and for native code a
/// routine for each kind of instruction, which is `step` without the choice.
macro_rules! instructions {
    (|$it:ident| $($name:ident $fields:tt => $body:expr,)*) => {
        /// Runs an instruction, and gives the address of the next.
        #[inline(always)]
        pub(crate) fn step($it: &mut Running) -> Pc {
            let view = $it.view;
            match view.instruction($it.pc).op {
                $(Op::$name $fields => $body,)*
            }
        }

        pub(crate) fn routine_for(op: &Op) -> Routine {
            match op {
                $(Op::$name { .. } => routine!($name, |$it| {
                    let view = $it.view;
                    let Op::$name $fields = view.instruction($it.pc).op else {
                        return $it.pause();
                    };
                    $body
                }),)*
            }
        }
    };
}

instructions! { |it|
    // Variables.
    Move { dst, a } => it.put(dst, it.get(a)),
    Read { dst, variable, .. } => {
        it.put_or_pause(dst, Some(it.register(variable)).filter(|value| value.is_defined()))
    },
    MoveUnder { dst, a, table } => it.put_or_fail(dst, (it.globals() == table).then(|| it.get(a))),
    MoveFound { dst, copy, a } => match it.get(a) {
        Value::MISSING => it.fail(),
        value => it.put_twice(dst, copy, value),
    },
    MoveSized { dst, a, ref shape, length } => {
        it.put_or_fail(dst, has_length(it.store(), it.get(a), shape, length).then(|| it.get(a)))
    },
    Clear { first, count } => it.put_all(first, (0..count).map(|_| Value::UNDEFINED)),
    MakeCell { dst, a } => {
        let cell = it.on([a], |store, [value]| cell(store, value));
        it.put(dst, cell)
    },
    Captures { first } => {
        let closure = it.store().closure(it.machine.stack.top().closure.into());
        let cells = closure.map_or(&[][..], |closure| &closure.captured);
        it.put_all(first, cells.iter().map(|cell| Value::from(*cell)))
    },
    ReadCell { dst, cell, .. } => it.put_or_pause(dst, read_cell(it.store(), it.register(cell))),
    WriteCell { cell, a } => {
        let done = it.on([cell.into(), a], |store, [cell, value]| write_cell(store, cell, value));
        it.pause_unless(done.is_some())
    },
    Global { dst, name, hint } => it.put_or_pause(dst, global(it.store(), it.globals(), name, hint)),
    SetGlobal { a, name, hint } => {
        let globals = it.globals();
        let is_done = it.on([a], |store, [value]| set_global(store, globals, name, hint, value));
        it.pause_unless(is_done)
    },
    Reserved { dst, name } => it.put_or_pause(dst, it.store().reserved(name)),
    SwapGlobals { .. } => it.pause(),

    // Allocation.
    Closure { dst, code, ref cells } => {
        let globals = it.globals();
        let made = it.on_all(cells, |Machine { store, program, .. }, cells| {
            closure(store, program, code, globals, cells)
        });
        it.put_or_fail(dst, made)
    },
    Tuple { dst, ref items } => {
        let made = it.on_all(items, |machine, items| tuple(&mut machine.store, items));
        it.put(dst, made)
    },
    List { dst, ref items } => {
        let made = it.on_all(items, |machine, items| list(&mut machine.store, items));
        it.put(dst, made)
    },
    Object { dst, class } => {
        let made = object(&mut it.machine.store, class);
        it.put(dst, made)
    },

    // Control.
    Call { dst, top, callee, ref arguments } => match it.get(callee) {
        callee if it.store().closure(callee).is_none() => it.fail(),
        callee => it.call((dst, top), callee, None, arguments, 0),
    },
    CallStar { .. } => it.pause(),
    CallPacked { dst, top, callee, ref arguments } => {
        it.call((dst, top), it.get(callee), None, arguments, Code::PACKED)
    },
    Warm { dst, top, star, callee, ref arguments } => {
        if star || it.view.instruction(it.pc).fail == 0 {
            it.pause()
        } else {
            let entry = it.call((dst, top), it.get(callee), None, arguments, 0);
            it.view.count_down(it.pc, u32::from(entry != 0));
            entry
        }
    },
    CallDeferred { dst, top, callee, template, ref arguments } => {
        match Deferred::unpack(it.register(callee)).filter(|parts| parts.template == template) {
            Some(Deferred { first, second, .. }) if it.store().closure(first.into()).is_some() => {
                it.call((dst, top), first.into(), Some(second.into()), arguments, 0)
            }
            _ => it.fail(),
        }
    },
    Return { a } => it.return_(it.get(a)),
    Raise { .. } => it.pause(),
    GoTo { address } => match it.register(address).as_int() {
        Some(0) => it.next(),
        Some(address) => address as Pc,
        None => it.fail(),
    },
    Tick {} => {
        let is_due = it.machine.store.pace.tick();
        it.pause_unless(!is_due)
    },
    SwitchPoint { .. } => {
        let is_last = it.machine.store.quantum.pass();
        it.pause_unless(!is_last)
    },
    Suspend { dst, top, a } => it.suspend(dst, top, it.get(a)),
    Resume { dst, top, how, coroutine, a } => match how {
        Resumption::Value => it.resume(dst, top, it.get(coroutine), it.get(a)),
        Resumption::Raise => it.pause(),
    },
    Form { .. } => it.pause(),
    Prim { dst, primitive, expected, ref arguments } => {
        it.primitive(dst, primitive, expected, arguments)
    },

    // Tests.
    Truthy { a } => it.fail_unless(is_truthy(it.store(), it.get(a))),
    Falsy { a } => it.fail_unless(!is_truthy(it.store(), it.get(a))),
    Is { a, b } => it.fail_unless(it.get(a) == it.get(b)),
    IsNot { a, b } => it.fail_unless(it.get(a) != it.get(b)),
    HasTag { a, tag } => it.fail_unless(it.register(a).tag() == tag),
    HasShape { a, ref shape } => it.fail_unless(shaped(it.store(), it.register(a), shape).is_some()),
    HasCode { a, code } => {
        it.fail_unless(it.store().closure(it.register(a)).is_some_and(|held| held.code == code))
    },
    HasGlobals { table } => it.fail_unless(it.globals() == table),
    HasLength { dst, a, ref shape, length } => {
        let fits = has_length(it.store(), it.get(a), shape, length);
        it.put_or_fail(dst, fits.then(|| Value::int(length.into())))
    },
    HasKeys { a, ref shape, keys } => {
        it.fail_unless(has_keys(it.store(), it.get(a), shape, keys) == Some(true))
    },
    LacksField { a, ref shape, name, hash } => {
        it.fail_unless(lacks_field(it.store(), it.get(a), shape, name, hash))
    },

    // Comparisons.
    TruthIs { expected, a, tag, ref shape, otherwise } => {
        let value = it.register(a);
        let fits =
            value.tag() == tag && (tag != Tag::Ref || shaped(it.store(), value, shape).is_some());
        it.compare(fits.then(|| is_truthy(it.store(), value) == expected), otherwise)
    },
    SuspensionIs { expected, a, ref shape, otherwise } => {
        it.compare(is_suspended(it.store(), it.get(a), shape).map(|is| is == expected), otherwise)
    },
    IntCompare { orders, a, b, otherwise } => {
        let both = it.get(a).as_int().zip(it.get(b).as_int());
        it.compare(both.map(|(a, b)| orders.admits_ints(a, b)), otherwise)
    },
    FloatCompare { orders, a, b, otherwise } => {
        let both = it.get(a).as_float().zip(it.get(b).as_float());
        it.compare(both.map(|(a, b)| orders.admits_floats(a, b)), otherwise)
    },

    // The common cases of primitives.
    IntAdd(op) => it.on_ints(op, i64::checked_add),
    IntSubtract(op) => it.on_ints(op, i64::checked_sub),
    IntMultiply(op) => it.on_ints(op, i64::checked_mul),
    IntFloorDivide(op) => it.on_ints(op, |a, b| Some(divide(a, b)?.0)),
    IntModulo(op) => it.on_ints(op, |a, b| Some(divide(a, b)?.1)),
    IntAnd(op) => it.on_ints(op, |a, b| Some(a & b)),
    IntOr(op) => it.on_ints(op, |a, b| Some(a | b)),
    IntXor(op) => it.on_ints(op, |a, b| Some(a ^ b)),
    IntShiftLeft(op) => it.on_ints(op, shift_left),
    IntShiftRight(op) => it.on_ints(op, |a, b| (b >= 0).then(|| a >> b.min(63))),
    FloatAdd(op) => it.on_floats(op, |a, b| Some(a + b)),
    FloatSubtract(op) => it.on_floats(op, |a, b| Some(a - b)),
    FloatMultiply(op) => it.on_floats(op, |a, b| Some(a * b)),
    FloatDivide(op) => it.on_floats(op, |a, b| (b != 0.0).then(|| a / b)),
    IntToFloat { dst, a } => it.put_or_fail(dst, exact_float(it.get(a))),
    Identical { dst, expected, a, b } => {
        it.put(dst, Value::bool((it.get(a) == it.get(b)) == expected))
    },
    ClassOf { dst, a } => it.put(dst, it.store().class_value(it.store().class_of(it.get(a)))),
    ClassLookup { dst, class, name } => {
        let found = it.on([class, name], |store, [class, name]| {
            store.class_lookup(class.as_ref().unwrap_or_default(), name)
        });
        it.put(dst, found.unwrap_or(Value::MISSING))
    },
    Length { dst, a, ref shape } => it.put_or_fail(dst, length(it.store(), it.get(a), shape)),
    Item { dst, found, a, ref shape, index } => {
        let item = it.on([a, index], |store, [data, index]| item(store, data, shape, index));
        it.put_or_fail(dst, wanted(item, found))
    },
    Items { a, start, count, ref dsts } => match items(it.store(), it.register(a), start, count) {
        Some(items) => {
            dsts.iter().zip(items).for_each(|(dst, item)| it.view.set(*dst, *item));
            it.next()
        }
        None => it.fail(),
    },
    SetItem { a, ref shape, index, value } => {
        let done = it.on([a, index, value], |store, [list, index, value]| {
            set_item(store, list, shape, index, value)
        });
        it.fail_unless(done.is_some())
    },
    Append { a, ref shape, value } => {
        let done = it.on([a, value], |store, [list, value]| append(store, list, shape, value));
        it.fail_unless(done.is_some())
    },
    TableGet { dst, found, a, ref shape, key } => {
        it.put_or_fail(dst, wanted(table_get(it.store(), it.get(a), shape, it.get(key)), found))
    },
    TableSet { a, ref shape, key, value } => {
        let done = it.on([a, key, value], |store, [table, key, value]| {
            table_set(store, table, shape, key, value)
        });
        it.fail_unless(done.is_some())
    },
    Slot { dst, found, a, ref shape, name } => {
        it.put_or_fail(dst, wanted(slot(it.store(), it.get(a), shape, name), found))
    },
    SetSlot { a, ref shape, name, value } => {
        let done =
            it.on([a, value], |store, [object, value]| set_slot(store, object, shape, name, value));
        it.fail_unless(done.is_some())
    },
    Field { dst, hint, a, ref shape, name, hash } => {
        it.put_or_fail(dst, wanted(field(it.store(), it.get(a), shape, name, hash, hint.position), true))
    },
    SetField { hint, a, ref shape, name, hash, value } => {
        let done = it.on([a, value], |store, [object, value]| {
            set_field(store, object, shape, (name, hash, hint.position), value)
        });
        it.fail_unless(done.is_some())
    },
    Advance { dst, copy, a, ref shape, otherwise } => {
        match it.on([a], |store, [cursor]| advance(store, cursor, shape)) {
            Some(Value::MISSING) => {
                it.view.set(dst, Value::MISSING);
                otherwise
            }
            Some(item) => it.put_twice(dst, copy, item),
            None => it.fail(),
        }
    },

    // Deferred objects.
    Defer { dst, template, a, ref shape, first, name, hash } => {
        let second = it.register(a);
        let fits = name.non_null().is_none() || lacks_field(it.store(), second, shape, name, hash);
        let second = second.as_ref().filter(|_| fits);
        it.put_or_fail(dst, second.and_then(|second| Deferred { template, first, second }.pack()))
    },
    Undefer { dst, template, a, first } => {
        let parts = Deferred::unpack(it.register(a));
        let parts = parts.filter(|parts| (parts.template, parts.first) == (template, first));
        it.put_or_fail(dst, parts.map(|parts| parts.second.into()))
    },
}
