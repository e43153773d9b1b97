//! Rules that make and apply closures.

use super::{Reduced, application, to_term, to_value};
use crate::delta::Fault;
use crate::delta::engine::{Trap, accepts, has_room_to_call};
use crate::reference::marks::Activation;
use crate::reference::{Focus, Layer, Reference, Rule};
use crate::store::{Closure, Meta, Ref, Value, classes};
use crate::syntax::{Fun, Function, Kind, Location, Name, Span, Term, build};

impl Reference {
    /// E-Fun: `(fun (x ...) opt-var e)` → `p`
    pub(super) fn fun(&mut self, fun: &Fun) -> Reduced {
        let closure = self.store.closure_of(fun, &self.surroundings());
        to_value(Rule::Fun, self.store.alloc(classes::FUNCTION, Meta::Closure(closure)))
    }

    /// `(app v (v ...))`
    pub(super) fn app(&mut self, callee: Value, arguments: &[Value]) -> Reduced {
        let closure = match self.store.closure(callee) {
            Some(closure) if accepts(&self.store, callee, arguments.len()) => closure.clone(),
            _ => return self.app_trap(callee, arguments),
        };
        let (marked, all) = (self.context.marked_frames, self.context.frames);
        if !has_room_to_call(&self.store, closure.function.is_framed(), marked, all) {
            return self.overflow();
        }
        self.enter(closure, arguments)
    }

    /// E-App and E-AppVarArgs1: `(app p (v ...))` → `(frame e[x ... := r ...])`
    fn enter(&mut self, closure: Closure, arguments: &[Value]) -> Reduced {
        let Closure { function, captured, globals, .. } = closure;
        let (given, remaining) = arguments.split_at(function.parameters.len());
        let rest = function.rest.map(|name| (name, self.store.new_tuple(remaining)));
        let parameters = function.parameters.iter().copied().zip(given.iter().copied()).chain(rest);
        let mut variables = captured_variables(&function, &captured);
        let captured = variables.len();
        variables.extend(parameters.map(|(x, v)| (x, self.store.alloc_variable(v).number())));
        let body = self.substituted(function.body(), &variables);

        let form = Term::new(Kind::Frame(build::none()));
        let mut frame = Layer::new(form, self.context.span, self.globals);
        frame.callee = Some(function.clone());
        if function.is_framed() {
            let mut activation = Activation::new(function, globals, variables, captured);
            activation.record = self.first_frame();
            frame.activation = Some(activation.into());
        }
        self.context.push(frame);
        (self.context.span, self.globals) = (Span::default(), globals);
        self.context.is_on_a_line = false;
        let rule = if rest.is_some() { Rule::AppVarArgs1 } else { Rule::App };
        if let Some(step) = self.observe_enter(&body) {
            return Ok(step);
        }
        self.pass_switch_point();
        to_term(rule, body)
    }

    /// E-AppVarArgs2: `(app v (v ...) p)` → `(app v (v ... v′ ...))`
    pub(super) fn app_star(&mut self, callee: Value, arguments: &[Value], star: Value) -> Reduced {
        let more = self.store.items(star).ok_or_else(|| Fault::expected("a list or a tuple"))?;
        to_term(Rule::AppVarArgs2, application(callee, &[arguments, more].concat()))
    }

    /// E-AppArity, E-AppVarArgsArity and E-AppNonClosure: `(app v (v′ ...))` → `(%apply v v′ ...)`
    fn app_trap(&mut self, callee: Value, arguments: &[Value]) -> Reduced {
        let rule = match self.store.closure(callee).map(|closure| closure.function.rest) {
            Some(None) => Rule::AppArity,
            Some(Some(_)) => Rule::AppVarArgsArity,
            None => Rule::AppNonClosure,
        };
        Ok(self.trap(rule, Trap::Apply(callee, arguments.to_vec())))
    }

    /// E-Overflow: `(app p (v ...))` → `(frame (%overflow))`. The frame takes the count past the
    /// one that overflows, so that the handler can be called.
    pub(super) fn overflow(&mut self) -> Reduced {
        let mut step = self.trap(Rule::Overflow, Trap::Overflow);
        if let Focus::Term(handler) = &mut step.contractum {
            *handler = Term::new(Kind::Frame(handler.clone()));
        }
        Ok(step)
    }

    /// E-FramePop: `(frame v)` → `v`
    pub(super) fn frame_pop(&mut self, frame: &Layer, value: Value) -> Reduced {
        self.leave(frame);
        to_value(Rule::FramePop, value)
    }
}

/// The references that were substituted into a function before it was closed.
pub(super) fn captured_variables(function: &Function, captured: &[Ref]) -> Vec<(Name, Location)> {
    let pairs = function.free().iter().zip(captured);
    pairs.filter_map(|(name, cell)| Some((*name, cell.non_null()?.number()))).collect()
}
