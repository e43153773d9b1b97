//! Compiling applications, primitives, collections and the coroutine forms.

use super::{Compiler, Dest};
use crate::delta::threads::is_written_call;
use crate::machine::instruction::{Expected, Op, Operand, Operands, Port, Shape};
use crate::machine::intrinsic::Intrinsic;
use crate::machine::program::{Program, Use};
use crate::store::classes;
use crate::syntax::{Collection, Kind, Name, Resumption, Term, build};

impl Compiler<'_> {
    pub(super) fn call(
        &mut self,
        term: &Term,
        callee: &Term,
        arguments: &[Term],
        star: Option<&Term>,
        dest: Dest,
    ) {
        let mut terms: Vec<&Term> = Vec::with_capacity(arguments.len() + 1);
        terms.extend(arguments);
        terms.extend(star);
        let has_switch_point = self.lines.has_points && is_written_call(callee);
        let known = self.known_value(callee);
        let is_variadic =
            known.and_then(|f| self.store.closure(f)).map(|f| f.function.rest.is_some());
        let is_unsettled = known.is_none() && terms.iter().any(|term| term.assigns_locals());
        let callee = match callee.kind() {
            Kind::App { .. } => self.temporary(callee, Use::Callee).into(),
            _ if is_unsettled => self.temporary(callee, Use::Once).into(),
            _ => self.operand(callee),
        };
        // A variadic constant such as `%call` is likely to call its first argument.
        let arguments = match terms.split_first() {
            Some((first, rest))
                if is_variadic == Some(true)
                    && matches!(first.kind(), Kind::App { .. })
                    && (1..Operands::MOST).contains(&rest.len()) =>
            {
                let first = self.temporary(first, Use::Callee).into();
                let operands = [&[first], &*self.operands(rest)].concat();
                self.pack(&operands)
            }
            _ => self.packed_operands(&terms),
        };
        self.act(term);
        let (top, star) = (self.top, star.is_some());
        let pc = self.produce(dest, |dst| Op::Warm { dst, top, star, callee, arguments });
        self.program.instructions[pc].fail = self.program.warm_up;
        if has_switch_point {
            self.switch_point_after(pc);
        }
    }

    pub(super) fn primitive(&mut self, term: &Term, name: Name, arguments: &[Term], dest: Dest) {
        let terms: Vec<&Term> = arguments.iter().collect();
        let Some((primitive, intrinsic)) = self.program.primitive(name) else {
            return self.interpret(term, &terms, dest);
        };
        if terms.len() > Operands::INLINE {
            let arguments = self.packed_operands(&terms);
            self.act(term);
            self.produce(dest, |dst| Op::Prim {
                dst,
                primitive,
                expected: Expected::Anything,
                arguments,
            });
        } else {
            let operands = self.operands(&terms);
            self.act(term);
            self.apply(primitive, intrinsic, &operands, dest);
        }
    }

    /// A primitive's common case, if it has one, and then the primitive for when that fails.
    pub(super) fn apply(
        &mut self,
        primitive: u16,
        intrinsic: Intrinsic,
        operands: &[Operand],
        dest: Dest,
    ) {
        let dst = self.register_for(dest);
        let second = operands.get(1).and_then(|operand| self.program.constant(*operand));
        let mut done = Default::default();
        if let Some(op) = intrinsic.common_case(dst, operands, Shape::ANY, second) {
            let pc = self.emit(op);
            if let Op::Advance { .. } = op {
                self.open.push((pc, Port::Otherwise));
            }
            let plain = intrinsic.plain_result().map_or(Program::NONE, |which| operands[which]);
            self.deliver(op.dst().map_or(plain, Operand::from), dest);
            done = self.leave();
            self.open.push((pc, Port::Fail));
        }
        let arguments = self.pack(operands);
        self.produce(dest, |dst| Op::Prim {
            dst,
            primitive,
            expected: Expected::Anything,
            arguments,
        });
        self.open.extend(done);
    }

    pub(super) fn collection(
        &mut self,
        term: &Term,
        kind: Collection,
        class: &Term,
        items: &[Term],
        dest: Dest,
    ) {
        let mut terms: Vec<&Term> = items.iter().collect();
        match (kind, self.known_value(class).and_then(|class| class.as_ref())) {
            (Collection::List, Some(classes::LIST)) => {
                let items = self.packed_operands(&terms);
                self.act(term);
                self.produce(dest, |dst| Op::List { dst, items });
            }
            (Collection::Tuple, Some(classes::TUPLE)) if !items.is_empty() => {
                let items = self.packed_operands(&terms);
                self.act(term);
                self.produce(dest, |dst| Op::Tuple { dst, items });
            }
            _ => {
                terms.insert(0, class);
                self.interpret(term, &terms, dest);
            }
        }
    }

    /// The form gives a closure of the module's body, whose ε is then the module's fields.
    pub(super) fn construct_module(&mut self, term: &Term, code: &Term, dest: Dest) {
        let body = self.top;
        self.interpret(term, &[code], Dest::Into(body, Use::Stored));
        self.top = body;
        self.take_register();
        let (top, arguments) = (self.top, self.pack(&[]));
        self.emit(Op::Call { dst: top, top, callee: body.into(), arguments });
        let operands = self.pack(&[body.into()]);
        let done = Term::new(Kind::Module(build::none(), build::none()));
        self.emit_form(&done, Vec::new(), operands, dest);
    }

    pub(super) fn suspend(&mut self, term: &Term, value: &Term, dest: Dest) {
        let top = self.top;
        let a = self.operand(value);
        self.act(term);
        self.produce(dest, |dst| Op::Suspend { dst, top, a });
    }

    pub(super) fn resume(
        &mut self,
        term: &Term,
        how: Resumption,
        coroutine: &Term,
        value: &Term,
        dest: Dest,
    ) {
        let operands = self.operands(&[coroutine, value]);
        self.act(term);
        let (top, coroutine, a) = (self.top, operands[0], operands[1]);
        self.produce(dest, |dst| Op::Resume { dst, top, how, coroutine, a });
    }
}
