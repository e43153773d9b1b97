//! Units of code, each of which becomes one marked function: its locals and its description.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Lowerer;
use super::annotations::Deferred;
use crate::desugar::Feature;
use crate::desugar::scope::{Binding, CLASS_DICT, Privacy, Scope, ScopeKind};
use crate::syntax::build::{call, fun, global, let_, local, none, raise, try_except, undefined};
use crate::syntax::{Description, Function, Kind, Literal, Name, Signature, Span, Term};

/// What is known of the module, class body, function or comprehension that is being lowered.
pub(super) struct Unit<'a> {
    pub(super) scope: &'a Scope,
    /// The innermost class, whose name mangles private names.
    pub(super) class: Option<Privacy<'a>>,
    /// The inlined comprehensions that are being lowered, the innermost last.
    pub(super) comprehensions: Vec<&'a Scope>,
    /// How many blocks of statements are being lowered. The body is the first.
    pub(super) depth: usize,
    /// The annotations of its variables that are left for `__annotate__`.
    pub(super) deferred: Deferred<'a>,
    /// The first positional parameter, which `super()` takes as the instance.
    pub(super) receiver: Option<Name>,
    /// The locals that are not cells, in order of first mention.
    pub(super) locals: IndexSet<Name, FxBuildHasher>,
    /// Whether there is a `try` or a `with`.
    pub(super) has_cleanup: bool,
    qualified_name: Rc<str>,
    /// The qualified names of the units inside begin with this.
    prefix: String,
    /// The scope that binds the name of a definition inside. For a generic one it is further out.
    binder: &'a Scope,
}

/// What the text of a unit says before its body.
#[derive(Default)]
pub(super) struct Header<'a> {
    pub(super) name: &'a str,
    pub(super) line: u32,
    pub(super) doc: Option<Literal>,
    pub(super) parameters: Vec<Name>,
    pub(super) rest: Option<Name>,
    pub(super) signature: Signature,
}

impl<'a> Header<'a> {
    pub(super) fn new(name: &'a str, line: u32) -> Header<'a> {
        Header { name, line, ..Header::default() }
    }
}

impl<'a> Unit<'a> {
    pub(super) fn module(scope: &'a Scope) -> Unit<'a> {
        Unit {
            scope,
            class: None,
            comprehensions: Vec::new(),
            depth: 0,
            deferred: Deferred::default(),
            receiver: None,
            locals: IndexSet::default(),
            has_cleanup: false,
            qualified_name: "<module>".into(),
            prefix: String::new(),
            binder: scope,
        }
    }

    pub(super) fn qualified_name(&self) -> &str {
        &self.qualified_name
    }

    /// The trait of a unit that can be suspended, and the function that makes an object of it.
    pub(super) fn suspension(&self) -> Option<(&'static str, &'static str)> {
        match (self.scope.is_generator, self.scope.is_coroutine) {
            (false, false) => None,
            (true, false) => Some(("generator", "%make-generator")),
            (false, true) => Some(("coroutine", "%make-coroutine")),
            (true, true) => Some(("async-generator", "%make-async-generator")),
        }
    }

    /// The names with this binding, in alphabetical order.
    fn names(&self, wanted: Binding) -> Vec<Name> {
        let symbols = self.scope.symbols().filter(|(_, binding)| *binding == wanted);
        let mut names: Vec<Name> = symbols.map(|(name, _)| name).collect();
        names.sort_by_key(|name| name.as_str());
        names
    }
}

impl<'a> Lowerer<'a> {
    /// Lowers the inside of `node`, in the scope that it opens.
    pub(super) fn within<Node, T>(
        &mut self,
        node: &Node,
        name: &str,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.enter(self.scopes.opened_by(node), self.qualified(name), inside)
    }

    /// The qualified name of something that is defined here.
    pub(super) fn qualified(&self, name: &str) -> String {
        let is_global = self.unit.binder.binding(self.mangle(name)) == Binding::GlobalExplicit;
        format!("{}{name}", if is_global { "" } else { &self.unit.prefix })
    }

    /// Lowers a unit. An annotation scope has no part in the names of those inside it.
    pub(super) fn enter<T>(
        &mut self,
        scope: &'a Scope,
        qualified_name: String,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (prefix, binder) = match scope.kind {
            ScopeKind::Annotation => (self.unit.prefix.clone(), self.unit.binder),
            ScopeKind::Function => (format!("{qualified_name}.<locals>."), scope),
            _ => (format!("{qualified_name}."), scope),
        };
        let (class, qualified_name) = (self.unit.class, qualified_name.into());
        let inner = Unit { class, prefix, binder, qualified_name, ..Unit::module(scope) };
        let outer = std::mem::replace(&mut self.unit, inner);
        let result = inside(self);
        self.unit = outer;
        result
    }

    /// The function that a call of the current unit enters. For a generator or a coroutine that is
    /// `(lambda (x ...) {framed False} (%make-generator code x ...))`.
    pub(super) fn function(&self, header: &Header, body: Term) -> Function {
        let code = self.code(header, body);
        let Some((_, maker)) = self.unit.suspension() else { return code };
        let description = code.description.clone();
        let description = description.map(|inner| Description { framed: false, ..inner });
        let arguments = header.parameters.iter().copied().map(local);
        let start = Term::new(Kind::App {
            callee: global(maker),
            arguments: [fun(code)].into_iter().chain(arguments).collect(),
            star: header.rest.map(local),
        });
        Function::new(header.parameters.clone(), header.rest, description, start)
    }

    /// `(lambda (x ...) {description} (let (y undefined ...) body))`, for the current unit. If it
    /// can be suspended, the body is `(tryexcept body %e (raise (%leave-generator %e)) None)`.
    pub(super) fn code(&self, header: &Header, mut body: Term) -> Function {
        if self.unit.suspension().is_some() {
            let leave = raise(call("%leave-generator", [local("%e")]));
            body = try_except(body, "%e", leave, none());
        }
        let variables = self.variables(header).into_iter().rev();
        let body = variables.fold(body, |body, name| let_(name, undefined(), body));
        let body = match body.span().line {
            0 => body.at(Span { line: header.line, ..Span::default() }),
            _ => body,
        };
        let build = |captures: Vec<Name>| {
            let description = Description { captures, ..self.description(header) };
            Function::new(header.parameters.clone(), header.rest, Some(description), body.clone())
        };
        let function = build(Vec::new());
        let mut unmentioned = self.unit.names(Binding::Free);
        unmentioned.retain(|name| {
            function.free().binary_search_by_key(&name.as_str(), |free| free.as_str()).is_err()
        });
        if unmentioned.is_empty() { function } else { build(unmentioned) }
    }

    /// The variables that are not parameters: locals as in `co_varnames`, then cells.
    fn variables(&self, header: &Header) -> Vec<Name> {
        let parameters: IndexSet<&Name, FxBuildHasher> =
            header.parameters.iter().chain(&header.rest).collect();
        let class_cell = self.unit.scope.has_class_cell.then(|| "__class__".into());
        let class_dict = self.unit.scope.has_class_dict.then(|| CLASS_DICT.into());
        let cells = self.unit.names(Binding::Cell).into_iter().chain(class_cell).chain(class_dict);
        let all = self.unit.locals.iter().copied().chain(cells);
        all.filter(|name| !parameters.contains(name)).collect()
    }

    fn description(&self, header: &Header) -> Description {
        let scope = self.unit.scope;
        let suspension = self.unit.suspension().map(|(name, _)| name);
        let traits = [
            (scope.kind == ScopeKind::Module).then_some("module"),
            (scope.kind == ScopeKind::Class).then_some("class"),
            suspension,
            (suspension.is_some() && self.unit.has_cleanup).then_some("cleanup"),
            (scope.is_nested && scope.kind.is_function()).then_some("nested"),
            (scope.is_method && self.source.has(Feature::MethodFlag)).then_some("method"),
            self.options.future_annotations.then_some("future-annotations"),
        ];
        Description {
            name: header.name.into(),
            qualified_name: self.unit.qualified_name.clone(),
            file: self.source.file().into(),
            line: header.line,
            doc: header.doc.clone(),
            signature: header.signature,
            framed: true,
            captures: Vec::new(),
            traits: traits.into_iter().flatten().map(Name::new).collect(),
        }
    }
}
