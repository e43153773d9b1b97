//! Applications ahead of time: which are inlined, and what is left of the others.

use std::rc::Rc;

use super::known::{Content, Known, Scoped};
use super::path::{Control, Layer};
use super::specialiser::{Refusal, Specialiser, Traced};
use super::stub::{Draft, Target};
use crate::delta::engine::{APPLY, UNBOUND_GLOBAL, accepts, handler};
use crate::machine::deferred::{Deferred, Template};
use crate::machine::instruction::{Op, Operand, Port};
use crate::store::{Fact, Meta, Ref, Value};
use crate::syntax::{Function, Kind, Name, Term, descend};

/// Calls in a stub get stubs of their own, down to this depth.
const MOST_NESTING: u8 = 4;
const MOST_INLINED: usize = 160;

/// Whether a term assigns any of these variables, outside the functions within it.
fn assigns(term: &Term, variables: &[Name]) -> bool {
    let is_one =
        |target: &Term| matches!(target.kind(), Kind::Id(name, _) if variables.contains(name));
    let mut found =
        matches!(term.kind(), Kind::Assign(target, _) | Kind::Delete(target) if is_one(target));
    if term.assigns_locals() {
        descend(|| term.kind().each_child(|child| found = found || assigns(child, variables)));
    }
    found
}

impl Specialiser<'_> {
    /// Starts on the state's call. `given` is the value of the operand that the stub has so far.
    pub(super) fn begin(&mut self, given: Option<(Operand, Known)>) -> Traced<Control> {
        let (callee, arguments, star) = match self.state.call.instruction.op {
            Op::Warm { callee, arguments, star, .. } => (callee, arguments, star),
            Op::Global { name, .. } => return self.unbound_global(name.into()),
            _ => return Err(Refusal(None)),
        };
        let arguments = self.machine.program.unpack(arguments).filter(|all| all.len() < 64);
        let operands = [vec![callee], arguments.ok_or(Refusal(None))?].concat();
        let load = |operand| {
            given
                .filter(|(at, _)| *at == operand)
                .map_or_else(|| self.load(operand), |(_, known)| known)
        };
        let mut operands: Vec<Known> = operands.into_iter().map(load).collect();
        let callee = operands.remove(0);

        let closure =
            self.as_constant(callee).and_then(|callee| self.machine.store.closure(callee));
        if closure
            .is_some_and(|closure| closure.function.rest.is_some() && !closure.function.is_framed())
            && let Some(first) = operands.first()
        {
            self.promote_callee(*first);
        }
        self.apply(callee, operands, star)
    }

    /// What is known of an operand of the call.
    fn load(&mut self, operand: Operand) -> Known {
        let register = match operand.register() {
            Ok(register) => register,
            Err(number) => return Known::Constant(self.machine.program.constants[number]),
        };
        let sample = self.machine.get(operand);
        let Some(Deferred { template, first, second }) = Deferred::unpack(sample) else {
            let varies = self.policy.is_general && sample.as_ref().is_some();
            let known = self.register(register);
            (known.sample, known.varies) = (Some(sample), varies);
            return Known::Register(register);
        };
        self.stub.weak.push(first);
        self.unexamined = Some(first.into());
        self.check(Op::Undefer { dst: self.state.top, template, a: register, first });
        let parts = [Known::Constant(first.into()), self.result(Some(second.into()))];
        self.register(self.state.top - 1).is_not_symbol = true;
        let Template { class, slots } = self.machine.templates.get(template);
        let names = slots.map(|name| Value::from_parts(crate::store::Tag::Sym, name.into()));
        self.make_virtual(Content::Record(class, names.into_iter().zip(parts).collect()))
    }

    fn unbound_global(&mut self, name: Value) -> Traced<Control> {
        let (table, store) = (self.machine.stack.top().globals, &self.machine.store);
        let handler = handler(store, *UNBOUND_GLOBAL, 2).ok_or(Refusal(None))?;
        if !self.rely_on(&[Fact::Key(table, self.machine.store.name_hash(name))]) {
            return Err(Refusal(None));
        }
        self.stub.weak.push(table);
        self.check(Op::HasGlobals { table });
        self.apply(
            Known::Constant(handler),
            [name, table.into()].map(Known::Constant).into(),
            false,
        )
    }

    /// Takes a callee to be the very object that it is now, if that is likely and would help.
    fn promote_callee(&mut self, callee: Known) {
        let (Known::Register(register), Some(sample)) = (self.resolve(callee), self.sample(callee))
        else {
            return;
        };
        let Some(object) = sample.as_ref().map(|at| self.machine.store.object(at)) else { return };
        match &object.meta {
            Meta::Class(_) => _ = self.settle_class(callee),
            Meta::Fields(_) if object.slots.is_empty() => {}
            Meta::Closure(_) | Meta::Fields(_) if self.policy.may_promote => {
                self.stub.promoted.push(sample);
                self.promote(register, sample);
            }
            _ => {}
        }
    }

    /// `(app callee (argument ...))`. With `star`, the last argument is a tuple of more.
    pub(super) fn apply(
        &mut self,
        callee: Known,
        mut arguments: Vec<Known>,
        star: bool,
    ) -> Traced<Control> {
        if star {
            match arguments.last().and_then(|more| self.spread(*more)) {
                Some(more) => _ = arguments.splice(arguments.len() - 1.., more),
                None => return self.leave_call(callee, &arguments, true),
            }
        }
        if arguments.len() >= 128 {
            return Err(self.refusal());
        }
        if let Some(Content::Closure(function, scope)) = self.content(callee).cloned()
            && (function.parameters.len(), function.rest) == (arguments.len(), None)
            && self.may_inline(&function)
        {
            return Ok(self.inline(function, scope, arguments));
        }
        if !self.state.is_speculating {
            return self.leave_call(callee, &arguments, false);
        }
        let sample = self.sample(callee).unwrap_or(Value::NONE);
        let store = &self.machine.store;
        let function = store.closure(sample).map(|closure| closure.function.clone());
        match function.filter(|_| accepts(store, sample, arguments.len())) {
            Some(function)
                if self.may_inline(&function)
                    && let Some(scope) = self.captures(callee) =>
            {
                Ok(self.inline(function, scope, arguments))
            }
            Some(function) => Ok(Control::Value(self.call(&function, callee, arguments))),
            None => self.apply_by_trap(callee, arguments),
        }
    }

    /// A call of a closure that takes the arguments as they are.
    fn call(&mut self, function: &Function, callee: Known, mut arguments: Vec<Known>) -> Known {
        let is_packed = function.rest.is_some() && self.settle_code(callee);
        if is_packed {
            let rest = arguments.split_off(function.parameters.len());
            arguments.push(if rest.is_empty() {
                self.tuple(rest)
            } else {
                self.make_virtual(Content::Tuple(rest))
            });
        }
        let callee = self.own_copy(callee).unwrap_or_else(|| self.operand(callee));
        let arguments = self.packed(&arguments);
        if is_packed {
            self.effect(|dst| Op::CallPacked { dst, top: dst, callee, arguments }, false)
        } else {
            self.effect(|dst| Op::Call { dst, top: dst, callee, arguments }, true)
        }
    }

    fn may_inline(&self, function: &Rc<Function>) -> bool {
        !function.is_framed()
            && self.state.context.len() < MOST_INLINED
            && !self.refused.iter().any(|refused| Rc::ptr_eq(refused, function))
    }

    /// Makes sure of which function a closure runs, and of the variables that it captured, which
    /// must be ones that seldom change.
    fn captures(&mut self, callee: Known) -> Option<Scoped> {
        let closure =
            self.sample(callee).and_then(|sample| self.machine.store.closure(sample))?.clone();
        if closure.captured.is_empty() {
            return self.settle_code(callee).then(Scoped::default);
        }
        let value = |cell: &Ref| match self.machine.store.object(*cell).meta {
            Meta::Variable(value) if value.is_defined() => Some(value),
            _ => None,
        };
        let values: Vec<Value> = closure.captured.iter().map(value).collect::<Option<_>>()?;
        self.promote_callee(callee);
        self.as_constant(callee)?;
        let facts: Vec<Fact> = closure.captured.iter().copied().map(Fact::Object).collect();
        if assigns(closure.function.body(), closure.function.free()) {
            return None;
        }
        (self.settle_code(callee) && self.rely_on(&facts)).then(|| {
            let variables = closure.function.free().iter().zip(values).zip(&closure.captured);
            variables.fold(Scoped::default(), |scope, ((x, v), cell)| {
                self.state.cells.push((self.state.variables.len(), *cell));
                self.declare(scope, *x, Known::Constant(v))
            })
        })
    }

    fn inline(
        &mut self,
        function: Rc<Function>,
        scope: Scoped,
        mut arguments: Vec<Known>,
    ) -> Control {
        let remaining = arguments.split_off(function.parameters.len());
        let rest = function.rest.map(|name| (name, self.tuple(remaining)));
        let bindings = function.parameters.iter().copied().zip(arguments).chain(rest);
        let scope = bindings.fold(scope, |scope, (x, v)| self.declare(scope, x, v));
        let body = function.body().clone();
        self.state.context.push(Layer::Frame(function));
        Control::Term(body, scope)
    }

    /// An application that no closure takes directly.
    fn apply_by_trap(&mut self, callee: Known, mut arguments: Vec<Known>) -> Traced<Control> {
        let handler = handler(&self.machine.store, *APPLY, arguments.len() + 1);
        self.examine(&[callee]);
        self.promote_callee(callee);
        let is_closure =
            self.sample(callee).is_some_and(|f| self.machine.store.closure(f).is_some());
        let is_settled =
            if is_closure { self.settle_code(callee) } else { self.settle_shape(callee).is_some() };
        match handler.filter(|_| is_settled) {
            Some(handler) => {
                arguments.insert(0, callee);
                self.apply(Known::Constant(handler), arguments, false)
            }
            None => self.leave_call(callee, &arguments, false),
        }
    }

    /// Leaves a call that may get stubs of its own.
    fn leave_call(&mut self, callee: Known, arguments: &[Known], star: bool) -> Traced<Control> {
        if self.state.context.is_empty() && self.state.is_speculating {
            return Err(Refusal(None));
        }
        let (callee, arguments) = (self.operand(callee), self.packed(arguments));
        let is_warm = self.state.call.note.nesting < MOST_NESTING;
        let call = |dst| match (is_warm, star) {
            (true, _) => Op::Warm { dst, top: dst, star, callee, arguments },
            (false, true) => Op::CallStar { dst, callee, arguments },
            (false, false) => Op::Call { dst, top: dst, callee, arguments },
        };
        let result = self.effect(call, false);
        if is_warm {
            let count = Target::Code(self.machine.program.warm_up);
            self.connect(self.stub.drafts.len() - 1, Port::Fail, count);
        }
        Ok(Control::Value(result))
    }

    /// Makes one instruction of a stub that takes a deferred object apart only to call its first
    /// part on its second. It then serves for any first part.
    pub(super) fn fuse_deferred_call(&mut self) {
        let [undefer, call] = self.stub.drafts[..] else { return };
        let (
            Op::Undefer { dst: second, template, a, first },
            Op::Call { dst, callee, arguments, .. },
        ) = (undefer.op, call.op)
        else {
            return;
        };
        let program = &self.machine.program;
        let is_framed =
            self.machine.store.closure(first.into()).is_some_and(|f| f.function.is_framed());
        let is_first =
            self.unexamined == Some(first.into()) && program.constant(callee) == self.unexamined;
        if let Some([receiver, others @ ..]) = program.unpack(arguments).as_deref()
            && is_framed
            && is_first
            && *receiver == second.into()
            && !others.contains(receiver)
        {
            let arguments = self.pack(others);
            let op = Op::CallDeferred { dst, top: second, callee: a, template, arguments };
            self.stub.drafts = vec![Draft { op, note: undefer.note, ..call }];
            self.stub.weak.retain(|object| *object != first);
        }
    }
}
