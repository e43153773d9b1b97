//! Evaluating terms ahead of time, along one path after another.
//!
//! Until its first effect a path *speculates*: it knows the present value of each register, goes
//! the way that those lead, and leaves a guard at each choice. After the effect it cannot go back
//! to the call, so it takes both ways at each choice, and inlines nothing more.

use smallvec::SmallVec;

use super::known::{Content, Known, Scoped};
use super::path::{Control, Layer};
use super::specialiser::{Specialiser, Traced};
use crate::machine::instruction::{Op, Operands, Reg};
use crate::store::{Ref, Surroundings, Value, classes};
use crate::syntax::{Collection, Kind, Name, Scope, Term, descend};

impl Specialiser<'_> {
    pub(super) fn specialise(&mut self) -> Traced<()> {
        let control = self.begin(None)?;
        self.follow(control)?;
        self.fuse_deferred_call();
        Ok(())
    }

    /// Evaluates the present path to its end.
    pub(super) fn follow(&mut self, mut control: Control) -> Traced<()> {
        const MOST_DRAFTS: usize = 120;
        loop {
            self.patience = self.patience.checked_sub(1).ok_or_else(|| self.refusal())?;
            if self.stub.drafts.len() > MOST_DRAFTS || self.state.top > Reg::MAX - 512 {
                return Err(self.refusal());
            }
            if let Some(refusal) = self.objection.take() {
                return Err(refusal);
            }
            control = match control {
                Control::Done => return Ok(()),
                Control::Term(term, scope) => self.start(term, scope)?,
                Control::Value(value) => match self.state.context.pop() {
                    None => self.end(value)?,
                    Some(Layer::Frame(_)) => Control::Value(value),
                    Some(Layer::Loop(term, scope)) => Control::Term(term, scope),
                    Some(Layer::Form(term, scope, mut operands)) => {
                        operands.push(value);
                        self.go_on(term, scope, operands)?
                    }
                },
            };
        }
    }

    /// Evaluates another path from here, and then comes back to this one.
    pub(super) fn fork(&mut self, path: impl FnOnce(&mut Self) -> Traced<Control>) -> Traced<()> {
        let state = self.state.clone();
        descend(|| path(self).and_then(|control| self.follow(control)))?;
        self.state = state;
        Ok(())
    }

    fn start(&mut self, term: Term, scope: Scoped) -> Traced<Control> {
        match term.kind() {
            Kind::Break | Kind::Continue => self.jump(matches!(term.kind(), Kind::Break)),
            _ if let Some(value) = self.leaf(&term, &scope) => Ok(Control::Value(value)),
            _ => self.go_on(term, scope, SmallVec::new()),
        }
    }

    /// The value of a term that has no operands.
    fn leaf(&mut self, term: &Term, scope: &Scoped) -> Option<Known> {
        let store = &mut self.machine.store;
        match *term.kind() {
            Kind::Id(name, Scope::Local) => scope.find(name).map(|at| self.read(at, name)),
            Kind::Id(name, Scope::Global) => store.reserved(name).map(Known::Constant),
            Kind::Fun(ref fun) if fun.substituted.is_empty() && !fun.function.is_framed() => {
                let is_bound = fun.function.free().iter().all(|name| scope.find(*name).is_some());
                let closure = || Content::Closure(fun.function.clone(), scope.clone());
                is_bound.then(|| self.make_virtual(closure()))
            }
            _ if term.is_constant() => {
                let around = Surroundings { globals: Ref::NULL, locals: &|_| None };
                store.value_of(term, &around).map(Known::Constant)
            }
            _ => None,
        }
    }

    /// The value of a variable. A watch ends the stub for later calls, but not for one that is in
    /// the middle of it, so after an effect a captured variable is read from its location.
    fn read(&mut self, variable: usize, name: Name) -> Known {
        match self.state.cell(variable).filter(|_| !self.state.is_speculating) {
            Some(location) => {
                let cell = self.in_register(Known::Constant(location.into()));
                self.effect(|dst| Op::ReadCell { dst, cell, name }, false)
            }
            None => self.state.variables[variable],
        }
    }

    fn jump(&mut self, is_break: bool) -> Traced<Control> {
        let context = &mut self.state.context;
        let stop = context.iter().rposition(|layer| !matches!(layer, Layer::Form(..)));
        match stop.filter(|stop| matches!(context[*stop], Layer::Loop(..))) {
            Some(stop) => context.truncate(stop + usize::from(!is_break)),
            None => return Err(self.refusal()),
        }
        Ok(Control::Value(Known::Constant(Value::NONE)))
    }

    /// Unrolls one turn of a loop whose test is known.
    fn turn(&mut self, term: &Term, test: Known, scope: Scoped) -> Traced<Control> {
        let (Kind::While(_, body, otherwise), Ok(holds)) = (term.kind(), self.truthiness(test))
        else {
            return Err(self.refusal());
        };
        if !holds {
            return Ok(Control::Term(otherwise.clone(), scope));
        }
        self.turns = self.turns.checked_sub(1).ok_or_else(|| self.refusal())?;
        self.state.context.push(Layer::Loop(term.clone(), scope.clone()));
        Ok(Control::Term(body.clone(), scope))
    }

    /// Evaluates the next operands of a form, and the form itself once it has them all.
    fn go_on(
        &mut self,
        term: Term,
        scope: Scoped,
        mut operands: SmallVec<[Known; 4]>,
    ) -> Traced<Control> {
        while let Some(operand) = self.operand_of(&term, operands.len())? {
            let Some(value) = self.leaf(operand, &scope) else {
                let next = Control::Term(operand.clone(), scope.clone());
                self.state.context.push(Layer::Form(term, scope, operands));
                return Ok(next);
            };
            operands.push(value);
        }
        self.reduce(&term, scope, &operands)
    }

    /// The operand at a position of a form, if it has so many.
    #[inline(always)]
    fn operand_of<'t>(&self, term: &'t Term, position: usize) -> Traced<Option<&'t Term>> {
        let only = |first| Some(first).filter(|_| position == 0);
        Ok(match term.kind() {
            _ if position >= Operands::MOST / 2 => return Err(self.refusal()),
            Kind::Seq(first, _) | Kind::If(first, ..) | Kind::Assign(_, first) => only(first),
            Kind::Let { bound: first, scope: Scope::Local, .. } => only(first),
            Kind::Return(first) | Kind::Suspend(first) => only(first),
            Kind::While(first, ..) | Kind::TryExcept { body: first, .. }
                if self.state.is_speculating =>
            {
                only(first)
            }
            Kind::Resume(_, a, b) => [a, b].get(position).copied(),
            Kind::Prim(_, arguments) => arguments.get(position),
            Kind::App { callee: first, .. } | Kind::Collection(_, first, _) if position == 0 => {
                Some(first)
            }
            Kind::App { star, arguments, .. } if position == arguments.len() + 1 => star.as_ref(),
            Kind::App { arguments: others, .. } | Kind::Collection(_, _, others) => {
                others.get(position - 1)
            }
            _ => return Err(self.refusal()),
        })
    }

    fn reduce(&mut self, term: &Term, scope: Scoped, operands: &[Known]) -> Traced<Control> {
        let tuple = Known::Constant(classes::TUPLE.into());
        let value = match (term.kind(), operands) {
            (Kind::While(..), &[test]) => return self.turn(term, test, scope),
            (Kind::Seq(_, rest) | Kind::TryExcept { otherwise: rest, .. }, _) => {
                return Ok(Control::Term(rest.clone(), scope));
            }
            (Kind::Let { name, body, .. }, &[value]) => {
                return Ok(Control::Term(body.clone(), self.declare(scope, *name, value)));
            }
            (Kind::If(_, then, otherwise), &[test]) => {
                return self.choose(test, then, otherwise, scope);
            }
            (Kind::App { star, .. }, [callee, arguments @ ..]) => {
                return self.apply(*callee, arguments.to_vec(), star.is_some());
            }
            (Kind::Assign(target, _), &[value]) => {
                let Kind::Id(name, Scope::Local) = *target.kind() else {
                    return Err(self.refusal());
                };
                let variable = scope.find(name).filter(|at| self.state.cell(*at).is_none());
                let variable = variable.ok_or_else(|| self.refusal())?;
                self.state.variables[variable] = value;
                value
            }
            (Kind::Return(_), &[value]) => {
                while let Some(Layer::Form(..) | Layer::Loop(..)) = self.state.context.pop() {}
                value
            }
            (Kind::Prim(name, _), _) => self.primitive(*name, operands)?,
            (Kind::Collection(Collection::Tuple, ..), [class, items @ ..])
                if *class == tuple && !items.is_empty() =>
            {
                self.tuple(items.to_vec())
            }
            (Kind::Collection(Collection::List, ..), [class, items @ ..])
                if *class == Known::Constant(classes::LIST.into()) =>
            {
                self.list(items)
            }
            (Kind::Suspend(_), &[value]) => {
                let a = self.operand(value);
                self.effect(|dst| Op::Suspend { dst, top: dst, a }, false)
            }
            (&Kind::Resume(how, ..), &[coroutine, value]) => {
                let (coroutine, a) = (self.operand(coroutine), self.operand(value));
                self.effect(|dst| Op::Resume { dst, top: dst, how, coroutine, a }, false)
            }
            _ => return Err(self.refusal()),
        };
        Ok(Control::Value(value))
    }

    /// `(if test then otherwise)`
    fn choose(
        &mut self,
        test: Known,
        then: &Term,
        otherwise: &Term,
        scope: Scoped,
    ) -> Traced<Control> {
        let arm =
            |holds| Control::Term(if holds { then } else { otherwise }.clone(), scope.clone());
        let test = match self.truthiness(test) {
            Ok(holds) => return Ok(arm(holds)),
            Err(test) => test,
        };
        // An arm that only gives the stub's value is cheaper to keep than to guard against.
        let is_last = self.state.context.iter().all(|layer| matches!(layer, Layer::Frame(_)));
        let is_trivial =
            |term: &Term| is_last && matches!(term.kind(), Kind::Literal(_) | Kind::Id(..));
        match test.sample.filter(|_| self.state.is_speculating) {
            Some(holds) if !is_trivial(if holds { otherwise } else { then }) => {
                self.guard(test, holds);
                Ok(arm(holds))
            }
            sample => {
                let holds = sample.unwrap_or(true);
                let other_way = self.split(test, holds);
                self.fork(|this| {
                    this.state.open = other_way;
                    this.learn(test, !holds);
                    Ok(arm(!holds))
                })?;
                self.learn(test, holds);
                Ok(arm(holds))
            }
        }
    }
}
