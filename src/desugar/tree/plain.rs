//! The plain form of the values that stand in the fields of nodes.

use rustpython_parser::ast::{Constant, ConversionFlag, Identifier, Int};
use rustpython_parser::text_size::TextRange;

use super::{Malformed, Tree};
use crate::desugar::Source;
use crate::desugar::parse::{Meaning, frozen_set, meaning, push_code_point};
use crate::syntax::{Literal, descend};

/// A part of a syntax tree.
pub(super) trait Plain: Sized {
    fn export(&self, source: &Source) -> Tree;
    fn import(tree: &Tree, source: &Source) -> Result<Self, Malformed>;
}

pub(super) fn expected<T>(sort: &str, found: &Tree) -> Result<T, Malformed> {
    let found = match found {
        Tree::Node { class, .. } => class,
        Tree::List(_) => "a list",
        Tree::Literal(Literal::None) => "None",
        _ => "a constant",
    };
    Err(Malformed::Type(format!("expected some sort of {sort}, but got {found}")))
}

/// The fields of `tree`, if it is a node of `class`.
pub(super) fn fields_of<'a, const N: usize>(
    tree: &'a Tree,
    name: &str,
) -> Result<&'a [Tree; N], Malformed> {
    match tree {
        Tree::Node { class, fields, .. } if class == name => {
            fields.as_slice().try_into().or_else(|_| expected(name, tree))
        }
        _ => expected(name, tree),
    }
}

pub(super) fn range_of(tree: &Tree, source: &Source) -> TextRange {
    match tree {
        Tree::Node { span: Some(span), .. } => source.range(*span),
        _ => TextRange::default(),
    }
}

impl<T: Plain> Plain for Vec<T> {
    fn export(&self, source: &Source) -> Tree {
        Tree::List(descend(|| self.iter().map(|item| item.export(source)).collect()))
    }

    fn import(tree: &Tree, source: &Source) -> Result<Self, Malformed> {
        let Tree::List(items) = tree else { return expected("list", tree) };
        descend(|| items.iter().map(|item| T::import(item, source)).collect())
    }
}

impl<T: Plain> Plain for Option<T> {
    fn export(&self, source: &Source) -> Tree {
        self.as_ref().map_or(Tree::Literal(Literal::None), |value| value.export(source))
    }

    fn import(tree: &Tree, source: &Source) -> Result<Self, Malformed> {
        match tree {
            Tree::Literal(Literal::None) => Ok(None),
            _ => T::import(tree, source).map(Some),
        }
    }
}

impl<T: Plain> Plain for Box<T> {
    fn export(&self, source: &Source) -> Tree {
        descend(|| T::export(self, source))
    }

    fn import(tree: &Tree, source: &Source) -> Result<Self, Malformed> {
        descend(|| T::import(tree, source).map(Box::new))
    }
}

impl Plain for String {
    fn export(&self, _: &Source) -> Tree {
        Tree::Literal(Literal::Str(self.as_str().into()))
    }

    fn import(tree: &Tree, _: &Source) -> Result<Self, Malformed> {
        match tree {
            Tree::Literal(Literal::Str(text)) => Ok(text.to_string()),
            _ => Err(Malformed::Type("AST identifier must be of type str".to_owned())),
        }
    }
}

impl Plain for Identifier {
    fn export(&self, _: &Source) -> Tree {
        Tree::Literal(Literal::Str(self.as_str().into()))
    }

    fn import(tree: &Tree, source: &Source) -> Result<Self, Malformed> {
        let name = String::import(tree, source)?;
        // Such a name would reach into the prelude.
        if name.starts_with('%') {
            return Err(Malformed::Value(format!("identifier field can't be '{name}'")));
        }
        Ok(Identifier::new(name))
    }
}

fn integer(tree: &Tree) -> Result<i64, Malformed> {
    match tree {
        Tree::Literal(Literal::Int(number)) => Ok(*number),
        Tree::Literal(Literal::Bool(truth)) => Ok(i64::from(*truth)),
        _ => expected("integer", tree),
    }
}

impl Plain for bool {
    fn export(&self, _: &Source) -> Tree {
        Tree::Literal(Literal::Int(i64::from(*self)))
    }

    fn import(tree: &Tree, _: &Source) -> Result<Self, Malformed> {
        integer(tree).map(|number| number != 0)
    }
}

impl Plain for Int {
    fn export(&self, _: &Source) -> Tree {
        Tree::Literal(Literal::Int(self.to_u32().into()))
    }

    fn import(tree: &Tree, _: &Source) -> Result<Self, Malformed> {
        let level = u32::try_from(integer(tree)?).map(Int::new);
        level.map_err(|_| Malformed::Value("Negative ImportFrom level".to_owned()))
    }
}

impl Plain for ConversionFlag {
    fn export(&self, _: &Source) -> Tree {
        Tree::Literal(Literal::Int(self.to_byte().map_or(-1, i64::from)))
    }

    fn import(tree: &Tree, _: &Source) -> Result<Self, Malformed> {
        let code = integer(tree)?;
        let flags = [Self::None, Self::Str, Self::Repr, Self::Ascii];
        let flag = flags.into_iter().find(|flag| flag.to_byte().map_or(-1, i64::from) == code);
        flag.ok_or_else(|| Malformed::Value(format!("Unrecognized conversion character {code}")))
    }
}

impl Plain for Constant {
    fn export(&self, _: &Source) -> Tree {
        plain_constant(self)
    }

    fn import(tree: &Tree, _: &Source) -> Result<Self, Malformed> {
        constant(tree)
    }
}

fn plain_constant(constant: &Constant) -> Tree {
    match meaning(constant) {
        Meaning::Literal(value) => Tree::Literal(value),
        Meaning::Tuple(items) => {
            Tree::Tuple(descend(|| items.iter().map(plain_constant).collect()))
        }
        Meaning::FrozenSet(members) => {
            Tree::FrozenSet(descend(|| members.iter().map(plain_constant).collect()))
        }
        Meaning::Ellipsis => Tree::Ellipsis,
    }
}

fn constant(tree: &Tree) -> Result<Constant, Malformed> {
    let string = |points: &mut dyn Iterator<Item = u32>| {
        let mut text = String::new();
        points.for_each(|point| push_code_point(&mut text, point));
        Constant::Str(text)
    };
    Ok(match tree {
        Tree::Ellipsis => Constant::Ellipsis,
        Tree::Tuple(items) => {
            Constant::Tuple(descend(|| items.iter().map(constant).collect::<Result<_, _>>())?)
        }
        Tree::FrozenSet(members) => {
            frozen_set(descend(|| members.iter().map(constant).collect::<Result<_, _>>())?)
        }
        Tree::Literal(Literal::None) => Constant::None,
        Tree::Literal(Literal::Bool(truth)) => Constant::Bool(*truth),
        Tree::Literal(Literal::Int(number)) => Constant::Int((*number).into()),
        Tree::Literal(Literal::BigInt(number)) => Constant::Int((**number).clone()),
        Tree::Literal(Literal::Float(number)) => Constant::Float(*number),
        &Tree::Literal(Literal::Complex(real, imag)) => Constant::Complex { real, imag },
        Tree::Literal(Literal::Str(text)) => string(&mut text.chars().map(u32::from)),
        Tree::Literal(Literal::SurrogateStr(points)) => string(&mut points.iter().copied()),
        Tree::Literal(Literal::Bytes(bytes)) => Constant::Bytes(bytes.to_vec()),
        _ => return expected("constant", tree),
    })
}
