//! List, tuple, set and dict displays.

use rustpython_parser::ast::{self, Expr};

use super::Lowerer;
use super::constants::is_constant;
use crate::syntax::build::{call, let_, list, local, prim, seq, tuple};
use crate::syntax::{Class, Kind, MetaVal, ObjVal, Term};

/// CPython evaluates up to this many parts of a display before it adds any to the collection, and
/// adds those of a longer display one by one. Hashing makes the difference visible.
pub(super) const MOST_PENDING: usize = 30;

/// One item of a display.
enum Item {
    /// `x`
    Single(Term),
    /// `*xs`
    Spread(Term),
}

impl<'a> Lowerer<'a> {
    /// `[a, b]` ⇒ `[a b]`
    pub(super) fn list_display(&mut self, items: &'a [Expr]) -> Term {
        match self.items(items) {
            (first, others) if !others.is_empty() => grown_list(first, others),
            (all, _) if all.len() > MOST_PENDING => prim("to-list", [tuple(all)]),
            (all, _) => list(all),
        }
    }

    /// `(a, b)` ⇒ `#(a b)`
    pub(super) fn tuple_display(&mut self, items: &'a [Expr]) -> Term {
        match self.items(items) {
            (all, others) if others.is_empty() => tuple(all),
            (first, others) => prim("to-tuple", [grown_list(first, others)]),
        }
    }

    /// `{a, b}` ⇒ `(%set-display #(a b))`, and `{1, 2, 3}` ⇒ `(%set-of (%constant-set #(1 2 3)))`
    pub(super) fn set_display(&mut self, items: &'a [Expr]) -> Term {
        if items.len() > 2 && items.iter().all(is_constant) {
            return call("%set-of", [call("%constant-set", [self.tuple_display(items)])]);
        }
        let (first, others) = self.items(items);
        let additions = others.into_iter().map(|item| match item {
            Item::Single(item) => call("%set-add!", [result(), item]),
            Item::Spread(items) => call("%set-update!", [result(), items]),
        });
        grown(call("%set-display", [tuple(first)]), additions.collect())
    }

    /// `{k: v, **m}` ⇒ `(let (%result (%dict-display #(k v))) (%merge-items! %result m) %result)`
    pub(super) fn dict_display(&mut self, dict: &'a ast::ExprDict) -> Term {
        let mut start = None;
        let mut additions = Vec::new();
        let mut pending = Vec::new();
        let mut flush = |pending: Vec<Term>, additions: &mut Vec<Term>| {
            let is_whole = pending.len() <= MOST_PENDING || pending.iter().all(Term::is_value);
            if start.is_none() && is_whole {
                start = Some(dict_of(pending));
            } else if is_whole && !pending.is_empty() {
                additions.push(call("%merge-items!", [result(), dict_of(pending)]));
            } else {
                start.get_or_insert_with(|| dict_of(Vec::new()));
                let set = |pair: &[Term]| call("%dict-set!", [&[result()], pair].concat());
                additions.extend(pending.chunks(2).map(set));
            }
        };
        for (key, value) in dict.keys.iter().zip(&dict.values) {
            if let Some(key) = key {
                pending.extend([self.expression(key), self.expression(value)]);
            } else {
                flush(std::mem::take(&mut pending), &mut additions);
                additions.push(call("%merge-items!", [result(), self.expression(value)]));
            }
        }
        flush(pending, &mut additions);
        grown(start.unwrap_or_else(|| dict_of(Vec::new())), additions)
    }

    /// What a `for` walks. A display cannot escape from there, so it need not be mutable.
    pub(super) fn iterable(&mut self, expression: &'a Expr) -> Term {
        let term = match expression {
            Expr::List(list) => self.tuple_display(&list.elts),
            Expr::Set(set) if set.elts.iter().all(is_constant) => {
                call("%constant-set", [self.tuple_display(&set.elts)])
            }
            _ => return self.expression(expression),
        };
        if term.is_value() { term } else { term.at(self.span(expression)) }
    }

    /// What `in` searches. The order of a set is of no account there, so one of literals can be a
    /// value.
    pub(super) fn container(&mut self, expression: &'a Expr) -> Term {
        if let Expr::Set(set) = expression
            && let Some(items) = set.elts.iter().map(plain_key).collect::<Option<Vec<Term>>>()
        {
            let (class, meta) = (Class::Named("%frozenset".into()), MetaVal::Set(items));
            return Term::new(Kind::ObjVal(Box::new(ObjVal { class, meta, fields: Vec::new() })));
        }
        self.iterable(expression)
    }

    /// The items that are evaluated before the collection is made, and those added to it later.
    fn items(&mut self, expressions: &'a [Expr]) -> (Vec<Term>, Vec<Item>) {
        let is_long = expressions.len() > MOST_PENDING;
        let (mut first, mut others) = (Vec::new(), Vec::new());
        for expression in expressions {
            if let Expr::Starred(starred) = expression {
                others.push(Item::Spread(self.expression(&starred.value)));
                continue;
            }
            match self.expression(expression) {
                item if others.is_empty() && (!is_long || item.is_value()) => first.push(item),
                item => others.push(Item::Single(item)),
            }
        }
        (first, others)
    }
}

/// A literal string or integer, which can be hashed without the prelude.
fn plain_key(expression: &Expr) -> Option<Term> {
    let value = &expression.as_constant_expr()?.value;
    matches!(value, ast::Constant::Str(_) | ast::Constant::Int(_))
        .then(|| super::constants::constant(value))
}

/// `(%dict-display #(key value ...))`
pub(super) fn dict_of(keys_and_values: Vec<Term>) -> Term {
    if keys_and_values.is_empty() {
        return prim("make-table", []);
    }
    call("%dict-display", [tuple(keys_and_values)])
}

/// The collection that is being built.
pub(super) fn result() -> Term {
    local("%result")
}

/// `(let (%result start) addition ... %result)`
pub(super) fn grown(start: Term, additions: Vec<Term>) -> Term {
    if additions.is_empty() {
        return start;
    }
    let_("%result", start, seq(additions.into_iter().chain([result()])))
}

/// `[a, *b, c]` ⇒ `(let (%result [a]) (%spread! %result b) (#list-append! %result c) %result)`
fn grown_list(first: Vec<Term>, others: Vec<Item>) -> Term {
    let start =
        if first.len() > MOST_PENDING { prim("to-list", [tuple(first)]) } else { list(first) };
    let additions = others.into_iter().map(|item| match item {
        Item::Single(item) => prim("list-append!", [result(), item]),
        Item::Spread(items) => call("%spread!", [result(), items]),
    });
    grown(start, additions.collect())
}
