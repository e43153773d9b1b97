//! What a rule does to the locations that no Python variable reaches, read off its redex.

use super::{Change, Place, Tracer};
use crate::reference::Rule;
use crate::store::Value;
use crate::syntax::{Kind, Term, build};

impl Tracer {
    /// Adds the effect of the step from `redex` to `result`, unless `changes` has it already.
    pub(super) fn add_effects(
        &self,
        rule: Rule,
        redex: &Term,
        result: &Term,
        changes: &mut Vec<Change>,
    ) {
        let text = |term: &Term| self.show(term, 2);
        let undefined = build::undefined();
        let (name, value) = match (rule, redex.kind()) {
            (Rule::LetLocal, Kind::Let { name, bound, .. }) if bound.is_value() => {
                (Some(name.to_string()), bound)
            }
            (Rule::AssignLocal, Kind::Assign(target, value)) => (variable(target), value),
            (Rule::DeleteLocal, Kind::Delete(target)) => (variable(target), &undefined),
            (Rule::Alloc, Kind::Alloc(value)) => (pointer(result), value),
            (Rule::Set, Kind::Set(target, value)) => (pointer(target), value),
            (Rule::SetFieldAdd | Rule::SetFieldUpdate, Kind::SetAttr(object, field, value)) => {
                let name = format!("{}.{}", text(object), text(field).trim_matches('"'));
                (Some(name), value)
            }
            _ => return,
        };
        let is_known =
            |name: &String| changes.iter().any(|at| at.name == *name && at.value.is_some());
        if let Some(name) = name.filter(|name| !is_known(name)) {
            let value = Some(self.phrase(value, 2));
            changes.push(Change { place: Place::Location, name, value, is_incidental: false });
        }
    }
}

fn variable(target: &Term) -> Option<String> {
    match target.kind() {
        Kind::Ref(_, Some(name)) => Some(name.to_string()),
        Kind::Ref(location, None) => Some(format!("#{location}")),
        _ => None,
    }
}

fn pointer(term: &Term) -> Option<String> {
    let Kind::Handle(handle) = term.kind() else { return None };
    Value::from(*handle).as_ref().map(|location| format!("#{}", location.number()))
}
