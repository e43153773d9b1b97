//! The loop.

use super::calls::Return;
use super::common_cases::*;
use super::observation::Horizon;
use super::view::View;
use super::{Marks, Pause, Values, coroutines, gather};
use crate::delta::engine::frame_limit;
use crate::delta::{Cause, Context};
use crate::machine::Machine;
use crate::machine::deferred::Deferred;
use crate::machine::instruction::{Op, Operands, Reg};
use crate::machine::program::{Code, Program};
use crate::machine::stack::{Frame, WINDOW};
use crate::store::{Closure, Meta, Ref, Store, Tag, Value};
use crate::syntax::Resumption;

#[inline(never)]
fn gather_many(operands: Operands, view: View, program: &Program, store: &Store) -> Values {
    gather(operands, |operand| view.get(operand), program, store)
}

impl Machine {
    /// Runs instructions until one needs more than this loop does. If it is `METERED`, each takes
    /// one unit of fuel. If it is `OBSERVED`, it stops at the [`Horizon`].
    #[inline(never)]
    pub(crate) fn execute<const METERED: bool, const OBSERVED: bool>(
        &mut self,
        fuel: &mut u64,
    ) -> Pause {
        let Machine { store, host, program, stack, several, .. } = self;
        let mut view = View::new(program, stack);
        let mut pc = self.pc;
        let horizon = if OBSERVED { Horizon::of(stack, store) } else { Horizon::default() };

        // Any other pause than the general one.
        macro_rules! leave {
            ($pause:expr) => {{
                self.pc = pc;
                return $pause;
            }};
        }
        loop {
            if METERED {
                let Some(left) = fuel.checked_sub(1) else { leave!(Pause::OutOfFuel) };
                *fuel = left;
            }
            let instruction = view.instruction(pc);

            macro_rules! put {
                ($dst:expr, $value:expr) => {{
                    view.set($dst, $value);
                    instruction.next
                }};
            }
            macro_rules! fail {
                () => {{
                    std::hint::cold_path();
                    instruction.fail
                }};
            }
            macro_rules! pause {
                () => {{
                    std::hint::cold_path();
                    break;
                }};
            }
            // The value is an option, and `None` fails.
            macro_rules! attempt {
                ($dst:expr, $value:expr) => {
                    match $value {
                        Some(value) => put!($dst, value),
                        None => fail!(),
                    }
                };
            }
            macro_rules! test {
                ($holds:expr) => {
                    if $holds { instruction.next } else { fail!() }
                };
            }
            // The outcome is an option, and `None` fails.
            macro_rules! compare {
                ($outcome:expr, $otherwise:expr) => {
                    match $outcome {
                        Some(true) => instruction.next,
                        Some(false) => {
                            std::hint::cold_path();
                            $otherwise
                        }
                        None => fail!(),
                    }
                };
            }
            macro_rules! on_ints {
                ($op:expr, $operation:expr) => {
                    attempt!($op.dst, ints(view.get($op.a), view.get($op.b), $operation))
                };
            }
            macro_rules! on_floats {
                ($op:expr, $operation:expr) => {
                    attempt!($op.dst, floats(view.get($op.a), view.get($op.b), $operation))
                };
            }
            // Binds a slice of the values of some operands.
            macro_rules! with_values {
                ($operands:expr, |$values:ident| $body:expr) => {{
                    let count = usize::from($operands.count);
                    if count <= Operands::INLINE {
                        let few = [
                            view.get(($operands).items[0]),
                            view.get(($operands).items[1]),
                            view.get(($operands).items[2]),
                        ];
                        let $values = &few[..count];
                        $body
                    } else if let Some(room) = several.get_mut(..count) {
                        let listed = &program.lists[$operands.list_number()];
                        room.iter_mut().zip(listed).for_each(|(value, at)| *value = view.get(*at));
                        let $values = &*room;
                        $body
                    } else {
                        let $values = &*gather_many($operands, view, program, store);
                        $body
                    }
                }};
            }
            // Enters a closure whose arguments are `first`, if there is one, and then `arguments`.
            macro_rules! call {
                ($dst:expr, $top:expr, $callee:expr, $closure:expr, $first:expr, $arguments:expr $(, $packed:expr)?) => {{
                    let Closure { code, globals, .. } = *$closure;
                    let (compiled, first): (_, Option<Value>) = (&program.codes[code], $first);
                    let (skip, count) = (u8::from(first.is_some()), $arguments.count);
                    if compiled.arity != u16::from(count) + u16::from(skip) $(+ $packed)? || store.pace.tick() {
                        pause!();
                    }
                    if let Some(first) = first {
                        view.set($top, first);
                    }
                    let start = $top.wrapping_add(skip.into());
                    if usize::from(count) <= Operands::INLINE {
                        // An operand that is not used is a constant, and can be copied too.
                        view.set(start, view.get(($arguments).items[0]));
                        if count > 1 {
                            view.set(start.wrapping_add(1), view.get(($arguments).items[1]));
                            view.set(start.wrapping_add(2), view.get(($arguments).items[2]));
                        }
                    } else {
                        let mut register = start;
                        for item in &program.lists[$arguments.list_number()] {
                            view.set(register, view.get(*item));
                            register = register.wrapping_add(1);
                        }
                    }
                    let (depth, caller) = (stack.frames.len(), stack.top_mut());
                    caller.pc = pc;
                    let base = caller.base as usize + usize::from($top);
                    let is_deep = depth >= store.recursion_limit
                        && (stack.marked >= store.recursion_limit || depth >= frame_limit(store));
                    if is_deep || stack.registers.len() < base + WINDOW {
                        pause!();
                    }
                    stack.marked += usize::from(compiled.framed);
                    let frame = Frame::new(base, code, $callee, globals, compiled.framed);
                    stack.frames.push(Frame { return_to: instruction.next, result: $dst, ..frame });
                    view.turn_to(stack, base);
                    compiled.entry
                }};
            }
            // Goes on in whichever frame is now on top, with a value in one of its registers.
            macro_rules! switch {
                ($value:expr, $destination:expr) => {{
                    let value = $value;
                    let Some((result, to)): Option<(Reg, _)> = $destination else { pause!() };
                    view.follow(stack);
                    view.set(result, value);
                    to
                }};
            }

            pc = match instruction.op {
                Op::Move { dst, a } => put!(dst, view.get(a)),
                Op::MoveUnder { dst, a, table } => {
                    attempt!(dst, (stack.top().globals == table).then(|| view.get(a)))
                }
                Op::MoveFound { dst, copy, a } => match view.get(a) {
                    Value::MISSING => fail!(),
                    value => {
                        view.set(copy, value);
                        put!(dst, value)
                    }
                },
                Op::MoveSized { dst, a, ref shape, length: count } => {
                    let fits = length(store, view.get(a), shape) == Some(Value::int(count.into()));
                    attempt!(dst, fits.then(|| view.get(a)))
                }
                Op::Read { dst, variable, .. } => match view.register(variable) {
                    value if value.is_defined() => put!(dst, value),
                    _ => pause!(),
                },
                Op::Clear { first, count } => {
                    (0..count).for_each(|at| view.set(first.wrapping_add(at), Value::UNDEFINED));
                    instruction.next
                }
                Op::MakeCell { dst, a } => put!(dst, cell(store, view.get(a))),
                Op::Captures { first } => {
                    let closure = store.closure(stack.top().closure.into());
                    for (offset, cell) in (0..).zip(closure.map_or(&[][..], |f| &f.captured)) {
                        view.set(first.wrapping_add(offset), (*cell).into());
                    }
                    instruction.next
                }
                Op::ReadCell { dst, cell, .. } => match store.meta(view.register(cell)) {
                    Some(&Meta::Variable(value)) if value.is_defined() => put!(dst, value),
                    _ => pause!(),
                },
                Op::WriteCell { cell, a } => {
                    match write_cell(store, view.register(cell), view.get(a)) {
                        Some(()) => instruction.next,
                        None => pause!(),
                    }
                }
                Op::Global { dst, name, hint } => {
                    let Meta::Table(globals) = &store.object(stack.top().globals).meta else {
                        pause!()
                    };
                    match globals.entries().get(hint as usize) {
                        Some(entry) if entry.key() == name.into() => put!(dst, entry.value()),
                        _ => pause!(),
                    }
                }
                Op::SetGlobal { a, name, hint } => {
                    if !set_global(store, stack.top().globals, name, hint, view.get(a)) {
                        pause!();
                    }
                    instruction.next
                }
                Op::Reserved { dst, name } => match store.reserved(name) {
                    Some(value) => put!(dst, value),
                    None => pause!(),
                },

                Op::Closure { dst, code, ref cells } => {
                    let globals = stack.top().globals;
                    attempt!(
                        dst,
                        with_values!(*cells, |all| closure(store, program, code, globals, all))
                    )
                }
                Op::Tuple { dst, items: Operands { items: [a, b, _], count: 2 } } => {
                    put!(dst, pair(store, view.get(a), view.get(b)))
                }
                Op::Tuple { dst, ref items } => {
                    put!(dst, with_values!(*items, |all| tuple(store, all)))
                }
                Op::List { dst, ref items } => {
                    put!(dst, with_values!(*items, |all| list(store, all)))
                }
                Op::Object { dst, class } => put!(dst, object(store, class)),

                Op::Call { dst, top, callee, ref arguments } => {
                    let callee = view.get(callee);
                    match (callee.as_ref(), store.closure(callee)) {
                        (Some(at), Some(closure)) => call!(dst, top, at, closure, None, *arguments),
                        _ if instruction.fail != 0 => fail!(),
                        _ => pause!(),
                    }
                }
                Op::CallPacked { dst, top, callee, ref arguments } => {
                    let callee = view.get(callee);
                    let Some((at, closure)) = callee.as_ref().zip(store.closure(callee)) else {
                        pause!()
                    };
                    call!(dst, top, at, closure, None, *arguments, Code::PACKED)
                }
                Op::Warm { dst, top, star, callee, ref arguments } => {
                    let callee = view.get(callee);
                    let callee = callee.as_ref().zip(store.closure(callee));
                    let (Some((at, closure)), false, 1..) = (callee, star, instruction.fail) else {
                        pause!()
                    };
                    let entry = call!(dst, top, at, closure, None, *arguments);
                    view.count_down(pc);
                    entry
                }
                Op::CallDeferred { dst, top, callee, template, ref arguments } => {
                    let parts = Deferred::unpack(view.register(callee));
                    let parts = parts.filter(|parts| parts.template == template);
                    match parts.and_then(|parts| Some((parts, store.closure(parts.first.into())?)))
                    {
                        Some((Deferred { first, second, .. }, closure)) => {
                            call!(dst, top, first, closure, Some(second.into()), *arguments)
                        }
                        None => fail!(),
                    }
                }
                Op::Return { a } => {
                    switch!(
                        view.get(a),
                        stack.pop_plain_frame().or_else(|| coroutines::finish(stack, store))
                    )
                }
                Op::GoTo { address } => match view.register(address).as_int() {
                    Some(0) => instruction.next,
                    Some(address) => address as u32,
                    None => fail!(),
                },
                Op::Tick => {
                    if store.pace.tick() {
                        pause!();
                    }
                    instruction.next
                }
                Op::SwitchPoint { .. } => {
                    if store.quantum.pass() {
                        pause!();
                    }
                    instruction.next
                }
                Op::Suspend { dst, top, a } => {
                    stack.top_mut().pc = pc;
                    switch!(
                        view.get(a),
                        coroutines::suspend(stack, store, top, dst, instruction.next)
                    )
                }
                Op::Resume { dst, top, how, coroutine, a } => {
                    let (Resumption::Value, coroutine) = (how, view.get(coroutine)) else {
                        pause!()
                    };
                    stack.top_mut().pc = pc;
                    let (value, to) = (view.get(a), instruction.next);
                    match coroutines::resume(stack, store, program, coroutine, top, dst, to) {
                        None => {
                            let back = Return { to, result: dst, top };
                            let entry = coroutines::start(stack, store, program, coroutine, back);
                            let Some(entry) = entry else { pause!() };
                            view.follow(stack);
                            entry
                        }
                        destination => switch!(value, destination),
                    }
                }
                Op::Prim { dst, primitive, expected, ref arguments } => {
                    let run = program.primitives[usize::from(primitive)].run;
                    let outcome = with_values!(*arguments, |arguments| {
                        let frames = &mut Marks { stack, program, pc };
                        run(&mut Context { store, host: &mut **host, frames }, arguments)
                    });
                    match outcome {
                        Ok(value) if !is_expected(value, expected) => fail!(),
                        Ok(value) if store.pace.urgent => {
                            view.set(dst, value);
                            leave!(Pause::Urgent)
                        }
                        Ok(value) => put!(dst, value),
                        Err(fault)
                            if instruction.fail == 0 || matches!(*fault.0, Cause::Halt(_)) =>
                        {
                            leave!(Pause::Fault(fault))
                        }
                        Err(_) => fail!(),
                    }
                }

                Op::Truthy { a } => test!(is_truthy(store, view.get(a))),
                Op::Falsy { a } => test!(!is_truthy(store, view.get(a))),
                Op::Is { a, b } => test!(view.get(a) == view.get(b)),
                Op::IsNot { a, b } => test!(view.get(a) != view.get(b)),
                Op::HasTag { a, tag } => test!(view.register(a).tag() == tag),
                Op::HasShape { a, ref shape } => {
                    test!(shaped(store, view.register(a), shape).is_some())
                }
                Op::HasCode { a, code } => {
                    test!(
                        store.closure(view.register(a)).is_some_and(|closure| closure.code == code)
                    )
                }
                Op::HasGlobals { table } => test!(stack.top().globals == table),
                Op::HasLength { dst, a, ref shape, length: count } => {
                    let found = length(store, view.get(a), shape);
                    attempt!(dst, found.filter(|found| *found == Value::int(count.into())))
                }
                Op::HasKeys { a, ref shape, keys } => {
                    test!(has_keys(store, view.get(a), shape, keys) == Some(true))
                }
                Op::LacksField { a, ref shape, name, hash } => {
                    test!(lacks_field(store, view.get(a), shape, name, hash))
                }
                Op::TruthIs { expected, a, tag, ref shape, otherwise } => {
                    let value = view.register(a);
                    let fits = value.tag() == tag
                        && (tag != Tag::Ref || shaped(store, value, shape).is_some());
                    compare!(fits.then(|| is_truthy(store, value) == expected), otherwise)
                }
                Op::SuspensionIs { expected, a, ref shape, otherwise } => {
                    compare!(
                        is_suspended(store, view.get(a), shape).map(|is| is == expected),
                        otherwise
                    )
                }
                Op::IntCompare { orders, a, b, otherwise } => {
                    let both = view.get(a).as_int().zip(view.get(b).as_int());
                    compare!(both.map(|(a, b)| orders.admits_ints(a, b)), otherwise)
                }
                Op::FloatCompare { orders, a, b, otherwise } => {
                    let both = view.get(a).as_float().zip(view.get(b).as_float());
                    compare!(both.map(|(a, b)| orders.admits_floats(a, b)), otherwise)
                }

                Op::IntAdd(op) => on_ints!(op, i64::checked_add),
                Op::IntSubtract(op) => on_ints!(op, i64::checked_sub),
                Op::IntMultiply(op) => on_ints!(op, i64::checked_mul),
                Op::IntFloorDivide(op) => on_ints!(op, |a, b| Some(divide(a, b)?.0)),
                Op::IntModulo(op) => on_ints!(op, |a, b| Some(divide(a, b)?.1)),
                Op::IntAnd(op) => on_ints!(op, |a, b| Some(a & b)),
                Op::IntOr(op) => on_ints!(op, |a, b| Some(a | b)),
                Op::IntXor(op) => on_ints!(op, |a, b| Some(a ^ b)),
                Op::IntShiftLeft(op) => on_ints!(op, shift_left),
                Op::IntShiftRight(op) => on_ints!(op, |a, b| (b >= 0).then(|| a >> b.min(63))),
                Op::FloatAdd(op) => on_floats!(op, |a, b| Some(a + b)),
                Op::FloatSubtract(op) => on_floats!(op, |a, b| Some(a - b)),
                Op::FloatMultiply(op) => on_floats!(op, |a, b| Some(a * b)),
                Op::FloatDivide(op) => on_floats!(op, |a, b| (b != 0.0).then(|| a / b)),
                Op::IntToFloat { dst, a } => attempt!(dst, exact_float(view.get(a))),
                Op::Identical { dst, expected, a, b } => {
                    put!(dst, Value::bool((view.get(a) == view.get(b)) == expected))
                }
                Op::ClassOf { dst, a } => put!(dst, store.class_value(store.class_of(view.get(a)))),
                Op::ClassLookup { dst, class, name } => {
                    let class = view.get(class).as_ref().unwrap_or_default();
                    put!(dst, store.class_lookup(class, view.get(name)).unwrap_or(Value::MISSING))
                }
                Op::Length { dst, a, ref shape } => {
                    attempt!(dst, length(store, view.get(a), shape))
                }
                Op::Item { dst, found, a, ref shape, index } => {
                    attempt!(dst, wanted(item(store, view.get(a), shape, view.get(index)), found))
                }
                Op::Items { a, start, count, ref dsts } => {
                    match items(store, view.register(a), start, count) {
                        Some(items) => {
                            dsts.iter().zip(items).for_each(|(dst, item)| view.set(*dst, *item));
                            instruction.next
                        }
                        None => fail!(),
                    }
                }
                Op::SetItem { a, ref shape, index, value } => {
                    test!(
                        set_item(store, view.get(a), shape, view.get(index), view.get(value))
                            .is_some()
                    )
                }
                Op::Append { a, ref shape, value } => {
                    test!(append(store, view.get(a), shape, view.get(value)).is_some())
                }
                Op::TableGet { dst, found, a, ref shape, key } => {
                    attempt!(
                        dst,
                        wanted(table_get(store, view.get(a), shape, view.get(key)), found)
                    )
                }
                Op::TableSet { a, ref shape, key, value } => {
                    test!(
                        table_set(store, view.get(a), shape, view.get(key), view.get(value))
                            .is_some()
                    )
                }
                Op::Slot { dst, found, a, ref shape, name } => {
                    attempt!(dst, wanted(slot(store, view.get(a), shape, name), found))
                }
                Op::SetSlot { a, ref shape, name, value } => {
                    test!(set_slot(store, view.get(a), shape, name, view.get(value)).is_some())
                }
                Op::Field { dst, hint, a, ref shape, name, hash } => {
                    attempt!(dst, wanted(field(store, view.get(a), shape, name, hash, hint), true))
                }
                Op::SetField { hint, a, ref shape, name, hash, value } => {
                    let (object, value) = (view.get(a), view.get(value));
                    test!(set_field(store, object, shape, (name, hash, hint), value).is_some())
                }
                Op::Advance { dst, copy, a, ref shape, otherwise } => {
                    match advance(store, view.get(a), shape) {
                        Some(Value::MISSING) => {
                            view.set(dst, Value::MISSING);
                            otherwise
                        }
                        Some(item) => {
                            view.set(copy, item);
                            put!(dst, item)
                        }
                        None => fail!(),
                    }
                }

                Op::Defer { dst, template, a, ref shape, first, name, hash } => {
                    let second = view.register(a);
                    let fits = name == Ref::NULL || lacks_field(store, second, shape, name, hash);
                    let second = second.as_ref().filter(|_| fits);
                    attempt!(
                        dst,
                        second.and_then(|second| Deferred { template, first, second }.pack())
                    )
                }
                Op::Undefer { dst, template, a, first } => {
                    let parts = Deferred::unpack(view.register(a));
                    let parts = parts.filter(|it| (it.template, it.first) == (template, first));
                    attempt!(dst, parts.map(|parts| parts.second.into()))
                }

                Op::SwapGlobals { .. }
                | Op::CallStar { .. }
                | Op::Raise { .. }
                | Op::Form { .. } => pause!(),
            };
            if OBSERVED && horizon.is_reached(stack, &view.instruction(pc).op) {
                leave!(Pause::OutOfFuel)
            }
        }
        leave!(Pause::General)
    }
}
