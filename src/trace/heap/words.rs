//! The text of what is written in a box.

use super::sketch::Label;
use crate::store::{Closure, Meta, Ref, Store, Value};
use crate::syntax::{Function, Name};
use crate::trace::values::slot;
use crate::trace::{Thread, Tracer};

/// The closure that a function is, or that it holds.
pub(super) fn closure_of(store: &Store, function: Ref) -> Option<&Closure> {
    store.closure(function.into()).or_else(|| store.closure(slot(store, function, "body")))
}

/// Each parameter that has a default, with that.
pub(super) fn defaults_of(store: &Store, function: Ref, code: &Function) -> Vec<(Name, Value)> {
    let signature = code.description.as_ref().map(|it| it.signature).unwrap_or_default();
    let named_only = signature.keyword_only as usize + usize::from(signature.keyword_rest);
    let positional = code.parameters.iter().rev().skip(named_only).copied();
    let values = store.items(slot(store, function, "defaults")).unwrap_or_default();
    let mut defaults: Vec<_> = positional.zip(values.iter().rev().copied()).collect();
    defaults.reverse();
    let keywords = slot(store, function, "keyword-defaults").as_ref().unwrap_or_default();
    defaults.extend(store.table(keywords).iter().filter_map(|entry| {
        Some((Name::new(&store.str(entry.key())?.to_string()), entry.value()))
    }));
    defaults
}

/// `def f(a, *rest, key=1)` or `lambda x`, with the defaults that `default` gives.
pub(super) fn heading(function: &Function, default: impl Fn(Name) -> Option<String>) -> String {
    let description = function.description.as_ref();
    let signature = description.map(|it| it.signature).unwrap_or_default();
    let written =
        |name: &Name| default(*name).map_or_else(|| name.to_string(), |it| format!("{name}={it}"));
    let mut names: Vec<String> = function.parameters.iter().map(written).collect();
    let keywords = names.pop_if(|_| signature.keyword_rest).map(|name| format!("**{name}"));
    let star = function.rest.map(|rest| format!("*{rest}"));
    if let Some(star) = star.or((signature.keyword_only > 0).then(|| "*".into())) {
        names.insert(names.len().saturating_sub(signature.keyword_only as usize), star);
    }
    names.retain(|name| !name.starts_with('%'));
    let parameters = names.into_iter().chain(keywords).collect::<Vec<_>>().join(", ");
    match description.map(|it| &*it.name) {
        None | Some("<lambda>") => format!("lambda {parameters}").trim_end().into(),
        Some(name) => format!("def {name}({parameters})"),
    }
}

impl Tracer {
    /// A value that has no box. An object's location would say nothing here, and is left out.
    pub(super) fn inline_text(&self, value: Value) -> String {
        let store = self.engine.heap();
        let describe = |value| self.describer.describe(store, value);
        let Some(object) = value.as_ref() else { return describe(value) };
        match &store.object(object).meta {
            _ if let Some(closure) = closure_of(store, object)
                && self.focus.owns(&closure.function) =>
            {
                let defaults = defaults_of(store, object, &closure.function);
                let default =
                    |name| defaults.iter().find(|it| it.0 == name).map(|it| describe(it.1));
                heading(&closure.function, default)
            }
            Meta::Table(_) => "globals()".into(),
            _ if let Some(text) = self.describer.as_in_python(store, value) => text,
            _ => describe(value).replace(&format!(" #{}>", object.number()), ">"),
        }
    }

    pub(super) fn label_text(&self, label: Label) -> String {
        let store = self.engine.heap();
        match label {
            Label::None | Label::Innermost => String::new(),
            Label::Index(number) | Label::Gap(number) => number.to_string(),
            Label::Variable(name) => name.to_string(),
            Label::Default(name) => format!("{name}="),
            Label::Field(name) => store.str(name).map(|name| name.to_string()).unwrap_or_default(),
            Label::Key(key) => self.describer.describe(store, key),
            Label::Thread(number, name, _) => Thread::new(store, number, name).name,
            Label::Aside(word) => word.into(),
        }
    }
}
