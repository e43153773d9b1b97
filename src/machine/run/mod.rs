//! Running instructions.
//!
//! [`Machine::execute`] is the loop, and does only what is common and quick. For anything else it
//! pauses, and [`Machine::go_on_from`] does the instruction in general.

mod calls;
mod coroutines;
mod forms;
mod frames;
mod general;
mod raise;
mod shortcuts;

use smallvec::SmallVec;

use super::Machine;
use super::deferred::Deferred;
use super::instruction::{Op, Operand, Operands, Reg};
use super::program::Program;
use super::stack::{Frame, WINDOW, Window, window};
use crate::delta::engine::frame_limit;
use crate::delta::{Cause, Context, Fault};
use crate::store::{Closure, Meta, Ref, Store, Tag, Value, classes};
pub(super) use frames::Marks;
use shortcuts::*;

/// Why the loop has paused at the machine's `pc`.
pub(super) enum Pause {
    OutOfFuel,
    /// The instruction is not done.
    General,
    /// The instruction's primitive has a fault.
    Fault(Fault),
    /// The instruction is done, and the store needs attention before the next.
    Urgent,
}

type Values = SmallVec<[Value; 8]>;

#[inline(always)]
fn read(registers: &Window, constants: &[Value], operand: Operand) -> Value {
    match operand.register() {
        Ok(register) => registers[usize::from(register)],
        Err(number) => constants[number as usize],
    }
}

/// The values of any number of operands.
#[inline(never)]
fn gather(operands: Operands, registers: &Window, program: &Program, store: &Store) -> Values {
    let (items, read) =
        (operands.items, |at: &Operand| read(registers, &program.constants.items, *at));
    match items.get(..operands.count.into()) {
        Some(items) => items.iter().map(read).collect(),
        None if operands.count == Operands::SPREAD => {
            Values::from_slice(store.items(read(&items[0])).unwrap_or_default())
        }
        None => program.lists[operands.list_number()].iter().map(read).collect(),
    }
}

impl Machine {
    /// Runs instructions until one needs more than this loop does. If it is `METERED`, each takes
    /// one unit of fuel.
    pub(super) fn execute<const METERED: bool>(&mut self, fuel: &mut u64) -> Pause {
        let Machine { store, host, program, stack, .. } = self;
        let mut pc = self.pc;
        let mut registers = stack.window();

        let pause = loop {
            if METERED {
                let Some(left) = fuel.checked_sub(1) else { break Pause::OutOfFuel };
                *fuel = left;
            }
            let instruction = &program.instructions[pc];
            let next = instruction.next;

            macro_rules! get {
                ($operand:expr) => {
                    read(registers, &program.constants.items, $operand)
                };
            }
            macro_rules! register {
                ($register:expr) => {
                    registers[usize::from($register)]
                };
            }
            macro_rules! put {
                ($dst:expr, $value:expr) => {{
                    register!($dst) = $value;
                    next
                }};
            }
            // The value is an option, and `None` fails.
            macro_rules! attempt {
                ($dst:expr, $value:expr) => {
                    match $value {
                        Some(value) => put!($dst, value),
                        None => instruction.fail,
                    }
                };
            }
            macro_rules! test {
                ($holds:expr) => {
                    if $holds {
                        next
                    } else {
                        std::hint::black_box(());
                        instruction.fail
                    }
                };
            }
            macro_rules! on_ints {
                ($op:expr, $operation:expr) => {
                    attempt!($op.dst, ints(get!($op.a), get!($op.b), $operation))
                };
            }
            macro_rules! on_floats {
                ($op:expr, $operation:expr) => {
                    attempt!($op.dst, floats(get!($op.a), get!($op.b), $operation))
                };
            }
            macro_rules! compare {
                ($orders:expr, $a:expr, $b:expr, $otherwise:expr) => {
                    match ($a, $b) {
                        (Some(a), Some(b)) if $orders.admits(a, b) => next,
                        (Some(_), Some(_)) => {
                            std::hint::black_box(());
                            $otherwise
                        }
                        _ => instruction.fail,
                    }
                };
            }
            // Binds a slice of the values of some operands.
            macro_rules! with_values {
                ($operands:expr, |$values:ident| $body:expr) => {{
                    let (few, many);
                    let $values: &[Value] = if usize::from($operands.count) <= Operands::INLINE {
                        let items = $operands.items;
                        few = [get!(items[0]), get!(items[1]), get!(items[2])];
                        &few[..usize::from($operands.count)]
                    } else {
                        many = gather($operands, registers, program, store);
                        &many
                    };
                    $body
                }};
            }
            // Enters a closure whose arguments are `first`, if there is one, and then `arguments`.
            macro_rules! call {
                ($dst:expr, $top:expr, $callee:expr, $closure:expr, $first:expr, $arguments:expr) => {{
                    let Closure { code, globals, .. } = *$closure;
                    let (compiled, first): (_, Option<Value>) = (&program.codes[code], $first);
                    let (skip, count) = (Reg::from(first.is_some()), $arguments.count);
                    if compiled.arity != Some(count.wrapping_add(skip as u8)) || store.pace.tick() {
                        break Pause::General;
                    }
                    if let Some(first) = first {
                        register!($top) = first;
                    }
                    let start = $top.wrapping_add(skip);
                    if usize::from(count) <= Operands::INLINE {
                        let items = $arguments.items;
                        for offset in 0..Operands::INLINE as u8 {
                            if offset < count {
                                let value = get!(items[usize::from(offset)]);
                                register!(start.wrapping_add(offset.into())) = value;
                            }
                        }
                    } else {
                        let items = program.lists[$arguments.list_number()].iter();
                        for (offset, item) in (0..).zip(items) {
                            register!(start.wrapping_add(offset)) = get!(*item);
                        }
                    }
                    let caller = stack.top_mut();
                    caller.pc = pc;
                    let base = caller.base as usize + usize::from($top);
                    if stack.marked >= store.recursion_limit
                        || stack.frames.len() >= frame_limit(store)
                        || stack.registers.len() < base + WINDOW
                    {
                        break Pause::General;
                    }
                    stack.marked += usize::from(compiled.framed);
                    let frame = Frame::new(base, code, $callee, globals, compiled.framed);
                    stack.frames.push(Frame { return_to: next, result: $dst, ..frame });
                    registers = window(&mut stack.registers, base);
                    compiled.entry
                }};
            }

            pc = match instruction.op {
                Op::Move { dst, a } => put!(dst, get!(a)),
                Op::Read { dst, variable, .. } if register!(variable).is_defined() => {
                    put!(dst, register!(variable))
                }
                Op::Clear { first, count } => {
                    (0..count).for_each(|at| register!(first.wrapping_add(at)) = Value::UNDEFINED);
                    next
                }
                Op::MakeCell { dst, a } => put!(dst, store.alloc_variable(get!(a)).into()),
                Op::Captures { first } => {
                    let closure = store.closure(stack.top().closure.into());
                    registers = stack.window();
                    for (offset, cell) in (0..).zip(closure.map_or(&[][..], |f| &f.captured)) {
                        register!(first.wrapping_add(offset)) = (*cell).into();
                    }
                    next
                }
                Op::ReadCell { dst, cell, .. } => match store.meta(register!(cell)) {
                    Some(&Meta::Variable(value)) if value.is_defined() => put!(dst, value),
                    _ => break Pause::General,
                },
                Op::WriteCell { cell, a } => {
                    let value = get!(a);
                    match store.meta_mut(register!(cell)) {
                        Some(Meta::Variable(held)) => *held = value,
                        _ => break Pause::General,
                    }
                    next
                }
                Op::Global { dst, name, hint } => {
                    let entry = store.table(stack.top().globals).entries().get(hint as usize);
                    registers = stack.window();
                    match entry {
                        Some(entry) if entry.key() == name.into() => put!(dst, entry.value()),
                        _ => break Pause::General,
                    }
                }
                Op::SetGlobal { a, name, hint } => {
                    let value = get!(a);
                    if !set_global(store, stack.top().globals, name, hint, value) {
                        break Pause::General;
                    }
                    registers = stack.window();
                    next
                }
                Op::Reserved { dst, name } => match store.reserved(name) {
                    Some(value) => put!(dst, value),
                    None => break Pause::General,
                },

                Op::Closure { dst, code, cells } => {
                    let location = |cell: &Value| cell.as_ref().unwrap_or_default();
                    let captured =
                        with_values!(cells, |cells| cells.iter().map(location).collect());
                    let Some(function) = program.codes[code].function.clone() else {
                        break Pause::General;
                    };
                    let closure =
                        Closure { function, captured, globals: stack.top().globals, code };
                    registers = stack.window();
                    put!(dst, store.alloc(classes::FUNCTION, Meta::Closure(closure)).into())
                }
                Op::Tuple { dst, items } => {
                    put!(dst, with_values!(items, |all| store.new_tuple(all)))
                }
                Op::List { dst, items } => {
                    put!(dst, with_values!(items, |items| store.new_list(items.to_vec())))
                }

                Op::Call { dst, top, callee, arguments } => {
                    let callee = get!(callee);
                    match (callee.as_ref(), store.closure(callee)) {
                        (Some(at), Some(closure)) => call!(dst, top, at, closure, None, arguments),
                        _ if instruction.fail != 0 => instruction.fail,
                        _ => break Pause::General,
                    }
                }
                Op::Warm { dst, top, star: false, callee, arguments } if instruction.fail != 0 => {
                    let callee = get!(callee);
                    let Some((at, closure)) = callee.as_ref().zip(store.closure(callee)) else {
                        break Pause::General;
                    };
                    let entry = call!(dst, top, at, closure, None, arguments);
                    program.instructions[pc].fail -= 1;
                    entry
                }
                Op::CallDeferred { dst, top, callee, template, arguments } => {
                    let parts =
                        Deferred::unpack(register!(callee)).filter(|d| d.template == template);
                    match parts.and_then(|parts| Some((parts, store.closure(parts.first.into())?)))
                    {
                        Some((Deferred { first, second, .. }, closure)) => {
                            call!(dst, top, first, closure, Some(second.into()), arguments)
                        }
                        None => instruction.fail,
                    }
                }
                Op::Return { a } => {
                    let value = get!(a);
                    let &Frame { return_to, result, framed, special: false, .. } = stack.top()
                    else {
                        break Pause::General;
                    };
                    stack.frames.pop();
                    stack.marked -= usize::from(framed);
                    registers = stack.window();
                    register!(result) = value;
                    return_to
                }
                Op::GoTo { address } => match register!(address).as_int() {
                    Some(0) => next,
                    Some(address) => address as u32,
                    None => instruction.fail,
                },
                Op::Tick if !store.pace.tick() => next,
                Op::Suspend { dst, top, a } => {
                    let value = get!(a);
                    stack.top_mut().pc = pc;
                    let Some((result, return_to)) =
                        coroutines::suspend(stack, store, top, dst, next)
                    else {
                        break Pause::General;
                    };
                    registers = stack.window();
                    register!(result) = value;
                    return_to
                }
                Op::Resume { dst, top, how: crate::syntax::Resumption::Value, coroutine, a } => {
                    let (coroutine, value) = (get!(coroutine), get!(a));
                    stack.top_mut().pc = pc;
                    let Some((result, resume_at)) =
                        coroutines::resume(stack, store, coroutine, top, dst, next)
                    else {
                        break Pause::General;
                    };
                    registers = stack.window();
                    register!(result) = value;
                    resume_at
                }
                Op::Prim { dst, primitive, found, arguments } => {
                    let run = program.primitives[usize::from(primitive)].run;
                    let outcome = with_values!(arguments, |arguments| {
                        let frames = &mut Marks { stack, program, pc };
                        run(&mut Context { store, host: &mut **host, frames }, arguments)
                    });
                    registers = stack.window();
                    match outcome {
                        Ok(value) if found && value.tag() == Tag::Sym => instruction.fail,
                        Ok(value) if store.pace.urgent => {
                            register!(dst) = value;
                            break Pause::Urgent;
                        }
                        Ok(value) => put!(dst, value),
                        Err(fault)
                            if instruction.fail == 0 || matches!(*fault.0, Cause::Halt(_)) =>
                        {
                            break Pause::Fault(fault);
                        }
                        Err(_) => instruction.fail,
                    }
                }

                Op::Truthy { a } => test!(is_truthy(store, get!(a))),
                Op::Falsy { a } => test!(!is_truthy(store, get!(a))),
                Op::Is { a, b } => test!(get!(a) == get!(b)),
                Op::IsNot { a, b } => test!(get!(a) != get!(b)),
                Op::HasTag { a, tag } => test!(register!(a).tag() == tag),
                Op::HasShape { a, shape } => test!(shaped(store, register!(a), shape).is_some()),
                Op::HasCode { a, code } => {
                    test!(store.closure(register!(a)).is_some_and(|closure| closure.code == code))
                }
                Op::HasGlobals { table } => {
                    let holds = stack.top().globals == table;
                    registers = stack.window();
                    test!(holds)
                }
                Op::LacksField { a, shape, name, hash } => {
                    test!(lacks_field(store, get!(a), shape, name, hash))
                }
                Op::IntCompare { orders, a, b, otherwise } => {
                    compare!(orders, get!(a).as_int(), get!(b).as_int(), otherwise)
                }
                Op::FloatCompare { orders, a, b, otherwise } => {
                    compare!(orders, get!(a).as_float(), get!(b).as_float(), otherwise)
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
                Op::IntToFloat { dst, a } => attempt!(dst, exact_float(get!(a))),
                Op::ClassOf { dst, a } => put!(dst, store.class_value(store.class_of(get!(a)))),
                Op::Length { dst, a, shape } => attempt!(dst, length(store, get!(a), shape)),
                Op::Item { dst, found, a, shape, index } => {
                    attempt!(dst, wanted(item(store, get!(a), shape, get!(index)), found))
                }
                Op::SetItem { a, shape, index, value } => {
                    test!(set_item(store, get!(a), shape, get!(index), get!(value)).is_some())
                }
                Op::Append { a, shape, value } => {
                    test!(append(store, get!(a), shape, get!(value)).is_some())
                }
                Op::TableGet { dst, found, a, shape, key } => {
                    attempt!(dst, wanted(table_get(store, get!(a), shape, get!(key)), found))
                }
                Op::TableSet { a, shape, key, value } => {
                    test!(table_set(store, get!(a), shape, get!(key), get!(value)).is_some())
                }
                Op::Slot { dst, found, a, shape, name } => {
                    attempt!(dst, wanted(slot(store, get!(a), shape, name), found))
                }
                Op::SetSlot { a, shape, name, value } => {
                    test!(set_slot(store, get!(a), shape, name, get!(value)).is_some())
                }
                Op::Field { dst, hint, a, shape, name, hash } => {
                    attempt!(dst, wanted(field(store, get!(a), shape, name, hash, hint), true))
                }
                Op::SetField { hint, a, shape, name, hash, value } => {
                    test!(
                        set_field(store, get!(a), shape, (name, hash, hint), get!(value)).is_some()
                    )
                }
                Op::Advance { dst, copy, a, shape, otherwise } => {
                    match advance(store, get!(a), shape) {
                        Some(Value::MISSING) => {
                            register!(dst) = Value::MISSING;
                            otherwise
                        }
                        Some(item) => {
                            register!(copy) = item;
                            put!(dst, item)
                        }
                        None => instruction.fail,
                    }
                }

                Op::Defer { dst, template, a, shape, first, name, hash } => {
                    let second = register!(a);
                    let fits = name == Ref::NULL || lacks_field(store, second, shape, name, hash);
                    let second = second.as_ref().filter(|_| fits);
                    attempt!(
                        dst,
                        second.and_then(|second| Deferred { template, first, second }.pack())
                    )
                }
                Op::Undefer { dst, template, a, first } => {
                    let parts = Deferred::unpack(register!(a));
                    let parts =
                        parts.filter(|parts| (parts.template, parts.first) == (template, first));
                    attempt!(dst, parts.map(|parts| parts.second.into()))
                }

                _ => break Pause::General,
            };
        };
        self.pc = pc;
        pause
    }
}
