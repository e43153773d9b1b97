//! The nodes that rustpython's tree has no class for, and how it holds them.
//!
//! Each is held in nodes that it does have, so a pass that only walks the tree finds every
//! expression without knowing of this. The marks begin with `%`, as no program's names can.

use rustpython_parser::ast::{self, Constant, Expr, Identifier, TypeParam};
use rustpython_parser::text_size::TextRange;

/// The name of an entry in `type_params` whose `bound` is the default of the entry before it.
pub(super) const DEFAULT: &str = "%default";
/// The `kind` of a constant that opens a `JoinedStr` and makes it a template string.
const TEMPLATE: &str = "%template";
/// The `kind` of a constant that holds the text of the one field after it in a `JoinedStr`.
const INTERPOLATION: &str = "%interpolation";

/// The sort of a type parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeParameterKind {
    /// `T`
    TypeVar,
    /// `*Ts`
    TypeVarTuple,
    /// `**P`
    ParamSpec,
}

/// One of the parameters in `def f[T: bound = default]`.
#[derive(Clone, Copy, Debug)]
pub struct TypeParameter<'a> {
    /// Its sort.
    pub kind: TypeParameterKind,
    /// Its name.
    pub name: &'a Identifier,
    /// The bound of a `TypeVar`, or the tuple of its constraints.
    pub bound: Option<&'a Expr>,
    /// Its default, which for a `TypeVarTuple` may be starred.
    pub default: Option<&'a Expr>,
    /// Where it stands, with its bound and default.
    pub range: TextRange,
}

/// The parameters that a `type_params` field holds.
pub fn type_parameters(held: &[TypeParam]) -> impl Iterator<Item = TypeParameter<'_>> {
    use TypeParameterKind::{ParamSpec, TypeVar, TypeVarTuple};
    let mut entries = held.iter().peekable();
    std::iter::from_fn(move || {
        let (kind, name, bound, range) = match entries.next()? {
            TypeParam::TypeVar(it) => (TypeVar, &it.name, it.bound.as_deref(), it.range),
            TypeParam::TypeVarTuple(it) => (TypeVarTuple, &it.name, None, it.range),
            TypeParam::ParamSpec(it) => (ParamSpec, &it.name, None, it.range),
        };
        let default = entries.next_if(|it| is_default(it)).and_then(TypeParam::as_type_var);
        let default = default.and_then(|it| it.bound.as_deref());
        Some(TypeParameter { kind, name, bound, default, range })
    })
}

pub(super) fn is_default(entry: &TypeParam) -> bool {
    entry.as_type_var().is_some_and(|it| it.name.as_str() == DEFAULT)
}

/// The entry that gives the parameter before it a default.
pub(crate) fn default_entry(default: Box<Expr>, range: TextRange) -> TypeParam {
    ast::TypeParamTypeVar { range, name: Identifier::new(DEFAULT), bound: Some(default) }.into()
}

/// What a `JoinedStr` stands for.
#[derive(Clone, Copy, Debug)]
pub enum Joined<'a> {
    /// An f-string or a format spec, with its constants and fields.
    Formatted(&'a [Expr]),
    /// A template string, with its constants and interpolations.
    Template(&'a [Expr]),
    /// A field of a template string, with the text of its expression.
    Interpolation(&'a Constant, &'a ast::ExprFormattedValue),
}

impl<'a> Joined<'a> {
    /// What this node stands for.
    pub fn of(node: &'a ast::ExprJoinedStr) -> Joined<'a> {
        let [Expr::Constant(mark), rest @ ..] = &node.values[..] else {
            return Joined::Formatted(&node.values);
        };
        match (mark.kind.as_deref(), rest) {
            (Some(TEMPLATE), _) => Joined::Template(rest),
            (Some(INTERPOLATION), [Expr::FormattedValue(field)]) => {
                Joined::Interpolation(&mark.value, field)
            }
            _ => Joined::Formatted(&node.values),
        }
    }
}

fn marked(kind: &str, value: Constant, mut values: Vec<Expr>, range: TextRange) -> Expr {
    values.insert(0, ast::ExprConstant { range, value, kind: Some(kind.to_owned()) }.into());
    ast::ExprJoinedStr { range, values }.into()
}

/// The node of a template string.
pub(crate) fn template(parts: Vec<Expr>, range: TextRange) -> Expr {
    marked(TEMPLATE, Constant::None, parts, range)
}

/// The node of a field of a template string.
pub(crate) fn interpolation(text: Constant, field: ast::ExprFormattedValue) -> Expr {
    let range = field.range;
    marked(INTERPOLATION, text, vec![field.into()], range)
}
