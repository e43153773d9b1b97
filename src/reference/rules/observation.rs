//! Rules that tell `%observe` of a step of a marked frame. While observation is on, each takes the
//! place of the rule that would apply.

use super::{Step, application};
use crate::delta::jumps::{opened, remainder};
use crate::delta::observation::{self, Report, has_point_as_redex, has_point_at_start};
use crate::reference::marks::has_marked_frame;
use crate::reference::{Exit, Focus, Layer, Reference, Rule, substitute, value_term};
use crate::store::{Ref, Value};
use crate::syntax::build::{app, raise, seq};
use crate::syntax::{Kind, Resumption, Span, Term};

impl Reference {
    /// Applies one of these rules, or gives the redex back.
    pub(super) fn observe(&mut self, redex: Layer) -> Result<Step, Box<Layer>> {
        let Some(observer) = self.observer().filter(|_| !redex.is_reported) else {
            return Err(redex.into());
        };
        let step =
            self.jump(&redex).or_else(|| self.observe_line(observer, &redex)).or_else(|| {
                match (redex.form.kind(), &*redex.values) {
                    (Kind::App { .. }, _) => self.observe_apply(observer, &redex),
                    (Kind::Return(_), &[value]) => self.observe_return(observer, value),
                    (Kind::Raise(_), &[value]) => self.observe_raise(observer, value),
                    (Kind::Resume(how, ..), &[coroutine, value]) => {
                        self.observe_resume(observer, *how, coroutine, value)
                    }
                    _ => None,
                }
            });
        match (step, redex.form.kind(), &*redex.values) {
            (Some(step), ..) => Ok(step),
            (None, Kind::Frame(_), &[value]) if redex.activation.is_some() => {
                self.reopen(redex);
                self.close_frame(self.context.span);
                Ok(to(Rule::ObserveReturn, tell(observer, Report::Return, value)))
            }
            // E-ObserveSuspend: `(suspend v)` → `(suspend (%observe 'suspend v))`
            (None, Kind::Suspend(_), &[value]) if self.suspends_marked_frame() => {
                self.reopen(redex);
                Ok(to(Rule::ObserveSuspend, tell(observer, Report::Suspend, value)))
            }
            _ => Err(redex.into()),
        }
    }

    /// E-ObserveEnter: `(app p (v ...))` → `(frame (seq (%observe 'enter None) e[x ... := r ...]))`,
    /// given the body of the frame that has just been made.
    pub(super) fn observe_enter(&mut self, body: &Term) -> Option<Step> {
        let observer = self.observer().filter(|_| self.own_record().is_some())?;
        let body = self.pending.apply(body);
        self.pending.clear();
        Some(to(Rule::ObserveEnter, seq([tell(observer, Report::Enter, Value::NONE), body])))
    }

    /// E-ObserveBack: `(frame v)` → `(%observe 'back v)`, given the step that has left the frame.
    pub(super) fn observe_back(&mut self, step: &Step) -> Option<Step> {
        let (Rule::FramePop | Rule::Return, &Focus::Value(value)) = (step.rule, &step.contractum)
        else {
            return None;
        };
        let (observer, record) = (self.observer()?, self.own_record()?);
        let report = || to(Rule::ObserveBack, tell(observer, Report::Back, value));
        self.store.take_wait(record).then(report)
    }

    /// Whether E-ObserveLine applies to a term that evaluation has just reached.
    pub(crate) fn stops_before(&self, term: &Term) -> bool {
        let is_news = |record| self.store.interest(record).is_news(term.span());
        self.observer().is_some()
            && has_point_at_start(term)
            && self.own_record().is_some_and(is_news)
    }

    /// Notes a turn of a loop, for the next E-ObserveLine.
    pub(super) fn note_turn(&mut self) {
        if let Some(record) = self.observer().and_then(|_| self.own_record()) {
            self.store.note_turn(record);
        }
    }

    /// E-Jump: `E[e]` → `e′ from m`
    fn jump(&mut self, redex: &Layer) -> Option<Step> {
        let record = self.own_record().filter(|_| !redex.is_boundary())?;
        let landing = self.store.take_jump(record)?.landing.span();
        let frame = *self.context.boundaries.last()?;
        let activation = self.context.layers[frame].activation.as_ref()?;
        let body = substitute(opened(activation.function.body()), &activation.variables);
        let (position, rest) = (frame..self.context.depth()).rev().find_map(|position| {
            let began_as = self.context.layers[position].next_operand();
            let began_as = if position == frame { &body } else { began_as? };
            Some((position, remainder(began_as, landing)?.ok()?))
        })?;
        self.unwind_to(position + 1, None);
        self.context.is_on_a_line = false;
        self.context.take_call();
        Some(to(Rule::Jump, rest.term))
    }

    /// E-ObserveLine: `e` → `(seq (%observe 'line n) e)`
    fn observe_line(&mut self, observer: Value, redex: &Layer) -> Option<Step> {
        let is_point = redex.values.is_empty() && has_point_at_start(&redex.form)
            || is_written(&redex.form) && has_point_as_redex(&redex.form, redex.is_on_a_line);
        let record = self.own_record().filter(|_| is_point)?;
        let (report, line) = observation::pass_point(&mut self.store, record, redex.span)?;
        let again = if redex.values.is_empty() {
            redex.form.clone()
        } else {
            redex.plug(None).at(redex.span)
        };
        Some(to(Rule::ObserveLine, seq([tell(observer, report, line), again])))
    }

    /// E-ObserveApply: `e` → `(seq (%observe 'apply #(v ...)) (%observe 'applied e))`
    fn observe_apply(&mut self, observer: Value, redex: &Layer) -> Option<Step> {
        let interest = self.store.interest(self.own_record()?);
        if !is_written(&redex.form) || !interest.takes_in(*redex.values.first()?, &self.store) {
            return None;
        }
        let before = tell(observer, Report::Apply, self.store.new_tuple(&redex.values));
        let operands = [value_term(Report::Applied.symbol()), redex.plug(None).at(Span::default())];
        Some(to(Rule::ObserveApply, seq([before, app(value_term(observer), operands)])))
    }

    /// E-ObserveReturn: `(frame R[(return v)])` → `(frame (%observe 'return v))`
    fn observe_return(&mut self, observer: Value, value: Value) -> Option<Step> {
        let (position, _) = self.context.stop_of(Exit::Return)?;
        self.context.layers[position].observed_record()?;
        let span = self.context.span;
        self.unwind_to(position + 1, None);
        self.close_frame(span);
        Some(to(Rule::ObserveReturn, tell(observer, Report::Return, value)))
    }

    /// - E-ObserveRaise: `(frame T[(raise v)])` → `(raise (%observe 'raise v))`
    /// - E-ObserveUnwind: `(frame T[(raise v)])` → `(frame (raise (%observe 'unwind v)))`
    fn observe_raise(&mut self, observer: Value, value: Value) -> Option<Step> {
        let (boundaries, layers) = (&self.context.boundaries, &self.context.layers);
        let handler = self.context.stop_of(Exit::Raise).map(|(position, _)| position);
        let index = boundaries.iter().rposition(|at| layers[*at].observed_record().is_some())?;
        let (frame, callee) = (boundaries[index], boundaries.get(index + 1).copied());
        if handler > Some(callee.unwrap_or(frame)) {
            return None;
        }
        if let Some(callee) = callee {
            self.unwind_to(callee, Some(value));
            self.store.take_wait(self.own_record().unwrap_or_default());
            return Some(to(Rule::ObserveRaise, raise(tell(observer, Report::Raise, value))));
        }
        let span = self.context.span;
        self.unwind_to(frame + 1, Some(value));
        self.close_frame(span);
        Some(to(Rule::ObserveUnwind, raise(tell(observer, Report::Unwind, value))))
    }

    /// E-ObserveResume: `(resume p v)` → `(running p K[(%observe 'resume v)])`
    fn observe_resume(
        &mut self,
        observer: Value,
        how: Resumption,
        coroutine: Value,
        value: Value,
    ) -> Option<Step> {
        if !has_marked_frame(&self.store, coroutine.as_ref()?) {
            return None;
        }
        let step = self.resume(coroutine, value).ok()?;
        let report = if how == Resumption::Value { Report::Resume } else { Report::ResumeRaise };
        Some(match step.rule {
            Rule::Resume => to(Rule::ObserveResume, tell(observer, report, value)),
            _ => step,
        })
    }

    fn observer(&self) -> Option<Value> {
        observation::observer(&self.store, self.context.frames)
    }

    /// The record, or null, of the marked frame whose own body the hole is in.
    fn own_record(&self) -> Option<Ref> {
        self.context.layers[*self.context.boundaries.last()?].observed_record()
    }

    fn suspends_marked_frame(&self) -> bool {
        let frame = self.context.activations().next().map(|(position, _)| position);
        self.context.stop_of(Exit::Suspend).is_some_and(|(running, _)| frame > Some(running))
    }

    /// Puts a redex back in the context, to get its operand from the observer.
    fn reopen(&mut self, mut redex: Layer) {
        redex.values.clear();
        redex.is_reported = !redex.is_boundary();
        self.context.push(redex);
    }

    /// Notes that the innermost layer is a frame whose end has been reported.
    fn close_frame(&mut self, span: Span) {
        let interest = self.store.interest(self.own_record().unwrap_or_default());
        self.context.span = interest.last_place(span);
        self.context.layers.last_mut().into_iter().for_each(|frame| frame.is_reported = true);
    }
}

/// `(%observe 'report value)`
fn tell(observer: Value, report: Report, value: Value) -> Term {
    application(observer, &[report.symbol(), value])
}

fn to(rule: Rule, term: Term) -> Step {
    Step { rule, contractum: Focus::Term(term) }
}

/// False for an application that a rule has made.
fn is_written(form: &Term) -> bool {
    let Kind::App { callee, .. } = form.kind() else { return true };
    form.span().line != 0 || !matches!(callee.kind(), Kind::Handle(_))
}
