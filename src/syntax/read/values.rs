//! Values and meta-values in their explicit form.

use super::{Read, Reader};
use crate::syntax::{Class, Function, Kind, Literal, MetaVal, ObjVal, Term};

impl Reader<'_> {
    pub(super) fn value(&mut self) -> Read {
        self.peek();
        let (start, term) = (self.at, self.term()?);
        if term.is_value() { Ok(term) } else { Err(self.error_at(start, "expected a value")) }
    }

    /// `(obj-val class mval ((string ref) ...))`
    pub(super) fn object_value(&mut self) -> Read {
        self.peek();
        let (start, class) = (self.at, self.term()?);
        let class = match class.kind() {
            Kind::Id(name, _) => Class::Named(*name),
            _ if class.is_value() => Class::Value(class),
            _ => return Err(self.error_at(start, "expected a name or a value")),
        };
        let meta = self.meta_value()?;
        let field = |r: &mut Self| Ok((r.text_string()?.into(), r.natural("a location")?));
        let fields = self.bracketed(b'(', |r| r.parenthesised(field))?;
        Ok(ObjVal { class, meta, fields }.into())
    }

    pub(super) fn meta_value(&mut self) -> Read<MetaVal> {
        self.parenthesised(|r| {
            let values = |r: &mut Self| r.bracketed(b'(', Self::value);
            let pair = |r: &mut Self| r.parenthesised(|r| Ok((r.value()?, r.value()?)));
            Ok(match r.word("a meta-value")? {
                "no-meta" => MetaVal::Nothing,
                "meta-none" => MetaVal::Atom(Literal::None),
                "meta-num" => MetaVal::Atom(r.number()?),
                "meta-str" => MetaVal::Atom(r.string()?),
                "meta-bytes" => MetaVal::Atom(r.bytes()?),
                "meta-list" => MetaVal::List(values(r)?),
                "meta-tuple" => MetaVal::Tuple(values(r)?),
                "meta-set" => MetaVal::Set(values(r)?),
                "meta-dict" => MetaVal::Dict(r.bracketed(b'(', pair)?),
                "meta-class" => MetaVal::Class(r.name()?),
                "meta-opaque" => MetaVal::Opaque(r.name()?),
                "meta-code" => {
                    let (globals, name) = (r.bracketed(b'(', Self::name)?, r.name()?);
                    MetaVal::Code(name, Function::new(globals, None, None, r.term()?).into())
                }
                "meta-closure" => {
                    let function = r.parenthesised(|r| r.keyword("λ").and_then(|()| r.fun()))?;
                    MetaVal::Closure(function.into())
                }
                other => {
                    r.at -= other.len();
                    return Err(r.expected("a meta-value"));
                }
            })
        })
    }
}

/// The object as a term, which is a literal if one abbreviates it.
impl From<ObjVal> for Term {
    fn from(object: ObjVal) -> Term {
        let literal = match (&object.class, &object.meta) {
            (Class::Named(class), MetaVal::Atom(atom)) if object.fields.is_empty() => match atom {
                Literal::Int(bit @ (0 | 1)) if class.as_str() == "%bool" => {
                    Some(Literal::Bool(*bit == 1))
                }
                _ => (atom.class_name() == Some(class.as_str())).then(|| atom.clone()),
            },
            _ => None,
        };
        Term::new(literal.map_or_else(|| Kind::ObjVal(Box::new(object)), Kind::Literal))
    }
}
