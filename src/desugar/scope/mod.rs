//! Scope resolution: which variable each name of a program means. It agrees with Python's
//! `symtable`.
//!
//! `collect`, `definitions`, `annotations` and `expressions` note how each scope uses each name,
//! and `resolve` decides.

mod annotations;
mod collect;
mod definitions;
mod export;
mod expressions;
mod privacy;
mod report;
mod resolve;

use std::ops::BitOr;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::parse::{TextRange, ast};
use super::{Source, SyntaxError};
use crate::syntax::Name;
pub(super) use privacy::{Privacy, mangle};

/// The variable through which an annotation scope sees the names of the class around it.
pub(super) const CLASS_DICT: &str = "__classdict__";

/// The variable that holds the type parameters of a generic class, for its body.
pub(super) const TYPE_PARAMETERS: &str = ".type_params";

/// Every scope of a program. The module comes first, and each scope before those inside it.
#[derive(Debug)]
pub struct Scopes {
    scopes: Vec<Scope>,
    by_node: FxHashMap<(usize, Option<Role>), usize>,
}

/// A module, a function, a comprehension, a class body or an annotation scope.
#[derive(Debug)]
pub struct Scope {
    /// The name that `symtable` gives it, such as `top`, `lambda` or `listcomp`.
    pub name: String,
    /// What sort of block it is.
    pub kind: ScopeKind,
    /// The line of its `def`, `class` or expression; 0 for the module.
    pub line: u32,
    /// Whether some function encloses it.
    pub is_nested: bool,
    /// Whether it yields.
    pub is_generator: bool,
    /// Whether it awaits, or is an `async def`.
    pub is_coroutine: bool,
    /// Whether it is a class whose methods use `__class__`.
    pub has_class_cell: bool,
    /// Whether it has an annotated assignment.
    pub has_annotations: bool,
    /// What an annotation scope evaluates.
    pub(super) role: Option<Role>,
    /// Whether it is a comprehension that runs in the frame around it.
    pub(super) is_inlined: bool,
    /// Whether it is a function directly inside a class.
    pub(super) is_method: bool,
    /// Whether it is a class whose names some annotation scope sees.
    pub(super) has_class_dict: bool,
    /// The class whose names it sees, if it is an annotation scope directly inside one.
    visible_class: Option<usize>,
    /// The scope of the annotations of its variables, if those are deferred.
    annotations: Option<usize>,
    symbols: IndexMap<Name, Symbol, FxBuildHasher>,
    parent: Option<usize>,
    children: Vec<usize>,
}

/// The sorts of block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// The whole program.
    Module,
    /// A `def` or a `lambda`.
    Function,
    /// A comprehension or a generator expression, which is a function of its first iterator.
    Comprehension,
    /// The body of a class.
    Class,
    /// An annotation scope: a function that the text does not show, which sees the names of a class
    /// directly around it. It evaluates type parameters, a type alias or deferred annotations.
    Annotation,
}

/// What an annotation scope evaluates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// The annotations of a function's parameters, or of the variables of a class or a module.
    Annotations,
    /// The type parameters of a definition, and then the definition.
    TypeParameters,
    /// The bound, the constraints or the default of a type parameter.
    TypeVariable,
    /// The value of a type alias.
    TypeAlias,
}

/// Which variable a name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// One of this scope's own.
    Local,
    /// One of this scope's own, which an inner scope shares.
    Cell,
    /// One of an enclosing function.
    Free,
    /// A global, by a `global` statement.
    GlobalExplicit,
    /// A global or a builtin, for want of any other binding.
    GlobalImplicit,
}

#[derive(Debug)]
struct Symbol {
    usage: Usage,
    binding: Binding,
    /// The first `global` or `nonlocal` statement that names it.
    declaration: Option<TextRange>,
}

/// The ways in which a scope mentions a name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Usage(u16);

impl Usage {
    const READ: Usage = Usage(1);
    const ASSIGNED: Usage = Usage(1 << 1);
    const IMPORTED: Usage = Usage(1 << 2);
    const PARAMETER: Usage = Usage(1 << 3);
    const ANNOTATED: Usage = Usage(1 << 4);
    const GLOBAL: Usage = Usage(1 << 5);
    const NONLOCAL: Usage = Usage(1 << 6);
    /// It is the target of a comprehension's `for`.
    const ITERATED: Usage = Usage(1 << 7);
    const TYPE_PARAMETER: Usage = Usage(1 << 8);
    /// The ways that make a variable.
    const BOUND: Usage = Usage(Usage::ASSIGNED.0 | Usage::PARAMETER.0 | Usage::IMPORTED.0);

    fn any_of(self, ways: Usage) -> bool {
        self.0 & ways.0 != 0
    }
}

impl BitOr for Usage {
    type Output = Usage;

    fn bitor(self, other: Usage) -> Usage {
        Usage(self.0 | other.0)
    }
}

impl Scopes {
    /// Resolves every name in `tree`. With `future_annotations`, annotations are not evaluated.
    pub fn of(
        tree: &ast::Mod,
        source: &Source,
        future_annotations: bool,
    ) -> Result<Scopes, SyntaxError> {
        let mut scopes = collect::collect(tree, source, future_annotations).map_err(|e| *e)?;
        resolve::resolve(&mut scopes.scopes, source)?;
        Ok(scopes)
    }

    /// The outermost scope.
    pub fn module(&self) -> &Scope {
        &self.scopes[0]
    }

    /// The scopes directly inside `scope`.
    pub fn children<'a>(&'a self, scope: &'a Scope) -> impl Iterator<Item = &'a Scope> {
        scope.children.iter().map(|&child| &self.scopes[child])
    }

    /// The scope that a statement or expression of the resolved tree opens.
    pub(super) fn opened_by<Node>(&self, node: &Node) -> &Scope {
        &self.scopes[self.by_node[&(address(node), None)]]
    }

    /// The annotation scope with this role that a node opens.
    pub(super) fn opened_for<Node>(&self, role: Role, node: &Node) -> &Scope {
        &self.scopes[self.by_node[&(address(node), Some(role))]]
    }

    /// The scope of the deferred annotations of the variables of a class or a module.
    pub(super) fn annotations_of(&self, scope: &Scope) -> Option<&Scope> {
        scope.annotations.map(|index| &self.scopes[index])
    }
}

impl Scope {
    /// Each name of the scope, mangled, in order of first mention.
    pub fn symbols(&self) -> impl Iterator<Item = (Name, Binding)> {
        self.symbols.iter().map(|(name, symbol)| (*name, symbol.binding))
    }

    /// Which variable a mangled name means here.
    pub fn binding(&self, name: Name) -> Binding {
        self.symbols.get(&name).map_or(Binding::GlobalImplicit, |symbol| symbol.binding)
    }

    /// Whether `name` is a parameter that holds its argument for the whole of a call.
    pub(super) fn is_fixed_parameter(&self, name: Name) -> bool {
        self.binding(name) == Binding::Local && self.is_unassigned_parameter(name)
    }

    /// Whether `name` is a parameter that this scope never assigns or deletes.
    pub(super) fn is_unassigned_parameter(&self, name: Name) -> bool {
        let usage = self.usage(name);
        usage.any_of(Usage::PARAMETER) && !usage.any_of(Usage::ASSIGNED | Usage::IMPORTED)
    }

    /// Whether it looks for a name that is not its own among those of a class first.
    pub(super) fn sees_class(&self) -> bool {
        self.visible_class.is_some()
    }

    /// Whether an import statement binds `name`.
    pub(super) fn imports(&self, name: &str) -> bool {
        self.usage(name.into()).any_of(Usage::IMPORTED)
    }

    fn usage(&self, name: Name) -> Usage {
        self.symbols.get(&name).map(|symbol| symbol.usage).unwrap_or_default()
    }

    fn symbol(&mut self, name: Name) -> &mut Symbol {
        let (usage, binding) = (Usage::default(), Binding::GlobalImplicit);
        self.symbols.entry(name).or_insert(Symbol { usage, binding, declaration: None })
    }
}

impl ScopeKind {
    /// Whether its variables are a function's: visible to inner scopes, and in no mapping.
    pub fn is_function(self) -> bool {
        matches!(self, ScopeKind::Function | ScopeKind::Comprehension | ScopeKind::Annotation)
    }

    /// The word that `symtable` uses.
    pub fn name(self) -> &'static str {
        match self {
            ScopeKind::Module => "module",
            ScopeKind::Function | ScopeKind::Comprehension => "function",
            ScopeKind::Class => "class",
            ScopeKind::Annotation => "annotation",
        }
    }
}

impl Binding {
    /// The word that `lpy scopes` uses.
    pub fn name(self) -> &'static str {
        match self {
            Binding::Local => "local",
            Binding::Cell => "cell",
            Binding::Free => "free",
            Binding::GlobalExplicit => "global_explicit",
            Binding::GlobalImplicit => "global_implicit",
        }
    }
}

fn address<Node>(node: &Node) -> usize {
    std::ptr::from_ref(node) as usize
}
