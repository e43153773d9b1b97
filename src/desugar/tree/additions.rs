//! The plain form of type parameters and template strings, which the tree holds in other nodes.

use rustpython_parser::ast::{self, Expr, Identifier, TypeParam};

use super::plain::{Plain, expected, fields_of, range_of};
use super::{Malformed, Tree};
use crate::desugar::parse::{
    Joined, TypeParameter, TypeParameterKind, default_entry, interpolation, template,
    type_parameters,
};
use crate::desugar::{Feature, Source};
use crate::syntax::{Literal, descend};

impl Plain for Vec<TypeParam> {
    fn export(&self, source: &Source) -> Tree {
        Tree::List(type_parameters(self).map(|it| type_parameter(it, source)).collect())
    }

    fn import(tree: &Tree, source: &Source) -> Result<Self, Malformed> {
        let Tree::List(items) = tree else { return expected("list", tree) };
        let mut entries = Vec::new();
        for item in items {
            let Tree::Node { class, fields, .. } = item else {
                return expected("type_param", item);
            };
            let range = range_of(item, source);
            let named = |name| Identifier::import(name, source);
            let (entry, default): (TypeParam, _) = match (&**class, &fields[..]) {
                ("TypeVar", [name, bound, default @ ..]) => {
                    let (name, bound) = (named(name)?, Plain::import(bound, source)?);
                    (ast::TypeParamTypeVar { range, name, bound }.into(), default)
                }
                ("TypeVarTuple", [name, default @ ..]) => {
                    (ast::TypeParamTypeVarTuple { range, name: named(name)? }.into(), default)
                }
                ("ParamSpec", [name, default @ ..]) => {
                    (ast::TypeParamParamSpec { range, name: named(name)? }.into(), default)
                }
                _ => return expected("type_param", item),
            };
            let default: Option<Box<Expr>> =
                default.first().map_or(Ok(None), |default| Plain::import(default, source))?;
            entries.push(entry);
            entries.extend(default.map(|default| default_entry(default, range)));
        }
        Ok(entries)
    }
}

fn type_parameter(parameter: TypeParameter, source: &Source) -> Tree {
    let optional = |part: Option<&Expr>| {
        part.map_or(Tree::Literal(Literal::None), |part| descend(|| part.export(source)))
    };
    let mut fields = vec![parameter.name.export(source)];
    if parameter.kind == TypeParameterKind::TypeVar {
        fields.push(optional(parameter.bound));
    }
    if source.has(Feature::TypeParameterDefaults) {
        fields.push(optional(parameter.default));
    }
    let class = match parameter.kind {
        TypeParameterKind::TypeVar => "TypeVar",
        TypeParameterKind::TypeVarTuple => "TypeVarTuple",
        TypeParameterKind::ParamSpec => "ParamSpec",
    };
    Tree::Node { class: class.into(), span: Some(source.span(parameter.range)), fields }
}

/// `JoinedStr`, `TemplateStr` or `Interpolation`.
pub(super) fn export_joined(node: &ast::ExprJoinedStr, source: &Source) -> Tree {
    let all = |parts: &[Expr]| {
        vec![Tree::List(descend(|| parts.iter().map(|part| part.export(source)).collect()))]
    };
    let (class, fields) = match Joined::of(node) {
        Joined::Formatted(parts) => ("JoinedStr", all(parts)),
        Joined::Template(parts) => ("TemplateStr", all(parts)),
        Joined::Interpolation(text, field) => {
            let (value, spec) = (field.value.export(source), field.format_spec.export(source));
            (
                "Interpolation",
                vec![value, text.export(source), field.conversion.export(source), spec],
            )
        }
    };
    Tree::Node { class: class.into(), span: Some(source.span(node.range)), fields }
}

/// The node for one of those three classes.
pub(super) fn import_joined(class: &str, tree: &Tree, source: &Source) -> Result<Expr, Malformed> {
    let range = range_of(tree, source);
    if class == "Interpolation" {
        let [value, text, conversion, format_spec] = fields_of(tree, class)?;
        let field = ast::ExprFormattedValue {
            range,
            value: Plain::import(value, source)?,
            conversion: Plain::import(conversion, source)?,
            format_spec: Plain::import(format_spec, source)?,
        };
        return Ok(interpolation(Plain::import(text, source)?, field));
    }
    let [values] = fields_of(tree, class)?;
    let values = Plain::import(values, source)?;
    Ok(match class {
        "TemplateStr" => template(values, range),
        _ => ast::ExprJoinedStr { range, values }.into(),
    })
}
