//! Functions: their code, the description that marks them, and the variables that they capture.

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Kind, Literal, Location, Name, Scope, Term, descend};

/// `(fun (x ...) opt-var e)` as it stands in a term.
///
/// Substitution stops here and notes the reference instead, and the body receives it when the
/// function is applied. That is how a closure knows which references it captured.
#[derive(Clone, Debug, PartialEq)]
pub struct Fun {
    /// The code.
    pub function: Rc<Function>,
    /// The free variables of the code that have been substituted for.
    pub substituted: Vec<(Name, Location)>,
}

impl From<Function> for Fun {
    fn from(function: Function) -> Fun {
        Fun { function: Rc::new(function), substituted: Vec::new() }
    }
}

impl Fun {
    /// The reference that was substituted for `name`.
    pub fn location_of(&self, name: Name) -> Option<Location> {
        self.substituted.iter().find(|(bound, _)| *bound == name).map(|(_, location)| *location)
    }

    /// The free variables that nothing has been substituted for.
    pub fn open_variables(&self) -> impl Iterator<Item = Name> {
        self.function.free().iter().copied().filter(|name| self.location_of(*name).is_none())
    }
}

/// The code of a function, shared by all of its closures.
pub struct Function {
    /// The parameters that take one argument each.
    pub parameters: Box<[Name]>,
    /// The parameter that takes a tuple of the remaining arguments.
    pub rest: Option<Name>,
    /// The mark that says which Python function this is.
    pub description: Option<Description>,
    body: Body,
    free: Box<[Name]>,
}

enum Body {
    Kept(Term),
    /// It can be made again, so one who needs it only once need not keep it.
    Repeatable(OnceCell<Term>, Box<dyn Fn() -> Term>),
}

/// What Python can ask about a function. The engines read `framed` and `captures` alone.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Description {
    /// `co_name`
    pub name: Rc<str>,
    /// `co_qualname`
    pub qualified_name: Rc<str>,
    /// `co_filename`
    pub file: Rc<str>,
    /// `co_firstlineno`
    pub line: u32,
    /// The docstring.
    pub doc: Option<Literal>,
    /// How the parameters take Python's arguments.
    pub signature: Signature,
    /// Whether a call makes a marked frame: one that tracebacks show and the recursion limit counts.
    pub framed: bool,
    /// Variables to capture even if the body does not mention them.
    pub captures: Vec<Name>,
    /// Facts for the prelude, such as `generator`.
    pub traits: Vec<Name>,
}

/// The parameters of a function are its positional ones, its keyword-only ones and its `**kwargs`,
/// in that order. `*args` is the rest parameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// How many of the positional parameters cannot be passed by keyword.
    pub positional_only: u32,
    /// How many parameters are keyword-only.
    pub keyword_only: u32,
    /// Whether the last parameter takes the remaining keywords.
    pub keyword_rest: bool,
}

impl Function {
    /// A function with this body.
    pub fn new(
        parameters: Vec<Name>,
        rest: Option<Name>,
        description: Option<Description>,
        body: Term,
    ) -> Function {
        let mut free = body.free_variables();
        free.extend(description.iter().flat_map(|description| &description.captures));
        let bound: FxHashSet<&Name> = parameters.iter().chain(&rest).collect();
        free.retain(|name| !bound.contains(name));
        free.sort_by_key(|name| name.as_str());
        free.dedup();
        Function { free: free.into(), ..Function::closed(parameters, rest, description, body) }
    }

    /// A function that captures no variable, whatever its body mentions.
    pub(crate) fn closed(
        parameters: Vec<Name>,
        rest: Option<Name>,
        description: Option<Description>,
        body: Term,
    ) -> Function {
        let body = Body::Kept(body);
        Function { parameters: parameters.into(), rest, description, body, free: Box::default() }
    }

    /// A function whose body, with these free variables, can be made whenever it is needed.
    pub(crate) fn repeatable(
        parameters: Vec<Name>,
        rest: Option<Name>,
        description: Option<Description>,
        free: Vec<Name>,
        body: impl Fn() -> Term + 'static,
    ) -> Function {
        let body = Body::Repeatable(OnceCell::new(), Box::new(body));
        Function { parameters: parameters.into(), rest, description, body, free: free.into() }
    }

    /// The body, before any substitution.
    pub fn body(&self) -> &Term {
        match &self.body {
            Body::Kept(body) => body,
            Body::Repeatable(body, make) => body.get_or_init(make),
        }
    }

    /// The body, for one use. The function does not keep it if it can be made again.
    pub(crate) fn body_for_once(&self) -> Term {
        match &self.body {
            Body::Repeatable(body, make) if body.get().is_none() => make(),
            _ => self.body().clone(),
        }
    }

    /// The local variables that the function captures, in alphabetical order.
    pub fn free(&self) -> &[Name] {
        &self.free
    }

    /// Whether a call makes a marked frame.
    pub fn is_framed(&self) -> bool {
        self.description.as_ref().is_some_and(|description| description.framed)
    }

    /// The parameters, then the variables of the `let`s that open the body. In a marked frame,
    /// those without a `%` are Python's locals.
    pub fn locals(&self) -> Vec<Name> {
        self.parameters.iter().copied().chain(self.rest).chain(self.body().opening_lets()).collect()
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        (&self.parameters, self.rest, &self.description)
            == (&other.parameters, other.rest, &other.description)
            && self.body() == other.body()
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_tuple("Function");
        fields.field(&self.parameters).field(&self.rest).field(&self.description);
        fields.field(self.body()).finish()
    }
}

impl Term {
    /// The local variables of the `let`s that open the term.
    pub(crate) fn opening_lets(&self) -> impl Iterator<Item = Name> {
        let mut term = self;
        std::iter::from_fn(move || {
            let Kind::Let { name, scope: Scope::Local, body, .. } = term.kind() else {
                return None;
            };
            term = body;
            Some(*name)
        })
    }

    /// The local variables that occur free in the term, in order of first occurrence.
    pub fn free_variables(&self) -> Vec<Name> {
        let mut search = FreeVariables::default();
        search.visit(self);
        search.found.into_iter().collect()
    }
}

#[derive(Default)]
struct FreeVariables {
    binders: FxHashMap<Name, u32>,
    found: IndexSet<Name, FxBuildHasher>,
}

impl FreeVariables {
    fn visit(&mut self, term: &Term) {
        if !term.mentions_locals() {
            return;
        }
        descend(|| match term.kind() {
            Kind::Id(name, Scope::Local) => self.note(*name),
            Kind::Let { name, scope: Scope::Local, bound, body } => {
                self.visit(bound);
                self.visit_under(*name, body);
            }
            Kind::TryExcept { body, name, handler, otherwise } => {
                self.visit(body);
                self.visit_under(*name, handler);
                self.visit(otherwise);
            }
            kind => {
                kind.fun().into_iter().flat_map(Fun::open_variables).for_each(|x| self.note(x));
                kind.each_child(|child| self.visit(child));
            }
        });
    }

    fn visit_under(&mut self, binder: Name, term: &Term) {
        *self.binders.entry(binder).or_default() += 1;
        self.visit(term);
        *self.binders.entry(binder).or_default() -= 1;
    }

    fn note(&mut self, name: Name) {
        if self.binders.get(&name).is_none_or(|count| *count == 0) {
            self.found.insert(name);
        }
    }
}
