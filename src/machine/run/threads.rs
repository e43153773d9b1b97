//! `switch-thread`, and the end of a thread's turn.

use std::any::Any;
use std::rc::Rc;

use super::Marks;
use super::calls::Return;
use super::coroutines::reactivate;
use crate::delta::Fault;
use crate::delta::engine::{Trap, handler};
use crate::delta::threads::{Destination, park, take_destination};
use crate::machine::stack::{Frame, Suspension};
use crate::machine::{Machine, compile};
use crate::store::{Closure, Meta, Ref, Value, classes};
use crate::syntax::build::local;
use crate::syntax::{Function, Kind, Term};

impl Machine {
    /// E-Preempt, at a switch point that was the last of the quantum.
    pub(super) fn preempt(&mut self, back: Return) {
        match handler(&self.store, Trap::Preempt.name(), 0) {
            Some(handler) => self.call(handler, &[], back),
            None => self.pc = back.to,
        }
    }

    /// E-Switch and E-SwitchStart.
    pub(super) fn switch(&mut self, from: Value, to: Value, back: Return) -> Result<(), Fault> {
        let Machine { stack, store, program, pc, .. } = self;
        let (destination, globals) = (take_destination(store, from, to)?, stack.top().globals);
        Marks { stack, program, pc: *pc }.write_parked_records(store);
        let mut parked =
            Suspension { resume_at: back.to, result: back.result, ..Suspension::default() };
        stack.suspend(0, back.top, &mut parked);
        park(store, from, Box::new(parked));
        match destination {
            Destination::Fresh(start) => self.begin_thread(&start, globals),
            Destination::Parked(context) => {
                let Ok(mut context) = (context as Box<dyn Any>).downcast::<Suspension>() else {
                    unreachable!("only this machine parks contexts in its store")
                };
                if stack.resume(&mut context, 0, 0, 0) {
                    reactivate(stack, 0, program, store);
                }
                stack.window()[usize::from(context.result)] = Value::NONE;
                *pc = context.resume_at;
            }
        }
        Ok(())
    }

    /// Gives the empty stack an outermost frame, which applies a function to its arguments.
    fn begin_thread(&mut self, start: &[Value], globals: Ref) {
        let (callee, star) = (local("callee"), Some(local("arguments")));
        let body = Term::new(Kind::App { callee, arguments: Box::default(), star });
        let parameters = vec!["callee".into(), "arguments".into()];
        let function = Rc::new(Function::closed(parameters, None, None, body));
        let code = self.program.code_of(&function);
        compile::function(&mut self.program, &mut self.store, code);
        let closure = Meta::Closure(Closure::new(function, Default::default(), globals));
        let closure = self.store.alloc(classes::FUNCTION, closure);
        let (callee, arguments) = start.split_first().unwrap_or((&Value::NONE, &[]));
        self.stack.place(0, &[*callee, self.store.new_tuple(arguments)]);
        let frame = Frame { special: true, ..Frame::new(0, code, closure, globals, false) };
        self.stack.frames.push(frame);
        self.pc = self.program.codes[code].entry;
    }
}
