//! Values as they are written in a term.

use std::rc::Rc;

use num_bigint::BigInt;

use super::{Fun, Location, Name, Term};

/// A value without parts. All but a symbol stand for an `obj-val` with no fields, whose class is
/// named after the variant: `5` is `(obj-val %int (meta-num 5) ())`.
#[derive(Clone, Debug)]
pub enum Literal {
    /// `(obj-val %none (meta-none) ())`
    None,
    /// `(obj-val %bool (meta-num 1) ())` or the same with 0.
    Bool(bool),
    /// An integer that fits a word.
    Int(i64),
    /// An integer that does not fit a word.
    BigInt(Rc<BigInt>),
    /// A double.
    Float(f64),
    /// The real and imaginary parts of a complex number.
    Complex(f64, f64),
    /// A string of Unicode scalar values.
    Str(Rc<str>),
    /// The code points of a string that holds a lone surrogate.
    SurrogateStr(Rc<[u32]>),
    /// A string of bytes.
    Bytes(Rc<[u8]>),
    /// `(sym "name")`
    Sym(Name),
}

impl Literal {
    /// The integer, in the smaller of its two forms.
    pub fn integer(number: BigInt) -> Literal {
        i64::try_from(&number).map_or_else(|_| Literal::BigInt(Rc::new(number)), Literal::Int)
    }

    /// The string with these code points.
    pub fn string(points: &[u32]) -> Literal {
        match points.iter().map(|&point| char::from_u32(point)).collect::<Option<String>>() {
            Some(text) => Literal::Str(text.into()),
            None => Literal::SurrogateStr(points.into()),
        }
    }

    /// The name of the class of the `obj-val` that this abbreviates.
    pub fn class_name(&self) -> Option<&'static str> {
        Some(match self {
            Literal::None => "%none",
            Literal::Bool(_) => "%bool",
            Literal::Int(_) | Literal::BigInt(_) => "%int",
            Literal::Float(_) => "%float",
            Literal::Complex(..) => "%complex",
            Literal::Str(_) | Literal::SurrogateStr(_) => "%str",
            Literal::Bytes(_) => "%bytes",
            Literal::Sym(_) => return None,
        })
    }
}

/// Literals are equal when they are written alike, so a NaN equals a NaN and 0.0 is not -0.0.
impl PartialEq for Literal {
    fn eq(&self, other: &Literal) -> bool {
        let alike = |a: &f64, b: &f64| a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan());
        match (self, other) {
            (Literal::None, Literal::None) => true,
            (Literal::Bool(a), Literal::Bool(b)) => a == b,
            (Literal::Int(a), Literal::Int(b)) => a == b,
            (Literal::BigInt(a), Literal::BigInt(b)) => a == b,
            (Literal::Float(a), Literal::Float(b)) => alike(a, b),
            (Literal::Complex(a, b), Literal::Complex(c, d)) => alike(a, c) && alike(b, d),
            (Literal::Str(a), Literal::Str(b)) => a == b,
            (Literal::SurrogateStr(a), Literal::SurrogateStr(b)) => a == b,
            (Literal::Bytes(a), Literal::Bytes(b)) => a == b,
            (Literal::Sym(a), Literal::Sym(b)) => a == b,
            _ => false,
        }
    }
}

/// `(obj-val class mval ((string ref) ...))`, when no [`Literal`] abbreviates it.
#[derive(Clone, Debug, PartialEq)]
pub struct ObjVal {
    /// The object's class.
    pub class: Class,
    /// The object's meta-value.
    pub meta: MetaVal,
    /// Each field's name, and the location that holds its value.
    pub fields: Vec<(Rc<str>, Location)>,
}

/// The class position of an `obj-val`.
#[derive(Clone, Debug, PartialEq)]
pub enum Class {
    /// A global name, such as `%int`.
    Named(Name),
    /// Any value.
    Value(Term),
}

/// A meta-value. Every term inside is a value, apart from the body of a function.
#[derive(Clone, Debug, PartialEq)]
pub enum MetaVal {
    /// `(no-meta)`
    Nothing,
    /// `(meta-none)`, `(meta-num n)`, `(meta-str s)` or `(meta-bytes b)`; never a bool or a symbol.
    Atom(Literal),
    /// `(meta-list (val ...))`
    List(Vec<Term>),
    /// `(meta-tuple (val ...))`
    Tuple(Vec<Term>),
    /// `(meta-set (val ...))`
    Set(Vec<Term>),
    /// `(meta-dict ((val val) ...))`, an extension.
    Dict(Vec<(Term, Term)>),
    /// `(meta-class x)`
    Class(Name),
    /// `(meta-code (x ...) name e)`. The function's parameters are the globals that the code
    /// declares, and bind no local.
    Code(Name, Fun),
    /// `(meta-closure (λ (x ...) opt-var e))`
    Closure(Fun),
    /// `(meta-opaque kind)`, an extension: run-time data with no written form, such as a
    /// coroutine. It evaluates as `(no-meta)`.
    Opaque(Name),
}

impl MetaVal {
    /// Calls `visit` on each value inside.
    pub(super) fn each_child<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        match self {
            MetaVal::List(items) | MetaVal::Tuple(items) | MetaVal::Set(items) => {
                items.iter().for_each(visit);
            }
            MetaVal::Dict(pairs) => pairs.iter().flat_map(|(k, v)| [k, v]).for_each(visit),
            _ => {}
        }
    }

    /// The same meta-value with each value inside replaced.
    pub(super) fn map_children(&self, change: &mut impl FnMut(&Term) -> Term) -> MetaVal {
        match self {
            MetaVal::List(items) => MetaVal::List(items.iter().map(change).collect()),
            MetaVal::Tuple(items) => MetaVal::Tuple(items.iter().map(change).collect()),
            MetaVal::Set(items) => MetaVal::Set(items.iter().map(change).collect()),
            MetaVal::Dict(pairs) => {
                MetaVal::Dict(pairs.iter().map(|(k, v)| (change(k), change(v))).collect())
            }
            _ => self.clone(),
        }
    }

    /// The function inside a `meta-code` or a `meta-closure`.
    pub fn fun(&self) -> Option<&Fun> {
        match self {
            MetaVal::Code(_, fun) | MetaVal::Closure(fun) => Some(fun),
            _ => None,
        }
    }
}
