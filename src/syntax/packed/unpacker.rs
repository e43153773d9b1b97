//! From bytes to a function, a body at a time.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::iter::repeat_with;
use std::rc::{Rc, Weak};

use num_bigint::BigInt;

use super::{COUNTS, TAGS, Tag};
use crate::syntax::{
    Class, Collection, Description, Fun, Function, Kind, Literal, MetaVal, Name, ObjVal,
    Resumption, Scope, Signature, Span, Term, build, descend,
};

/// So many levels of terms fit in the stack that [`descend`] makes sure of.
const LEVELS_BETWEEN_CHECKS: u32 = 8;

/// The function that was packed into the bytes from `start` on.
pub fn unpack(bytes: impl Into<Cow<'static, [u8]>>, start: usize) -> Option<Rc<Function>> {
    let whole = bytes.into();
    let bytes = whole.get(start..)?;
    let count = |index| word(bytes, index).filter(|count| *count <= bytes.len());
    let (functions, names, texts) = (count(0)?, count(1)?, count(2)?);
    let code = word(bytes, COUNTS + names + texts)?;
    let (functions, names, texts) = (empty(functions), empty(names), empty(texts));
    Unpacker::at(&Rc::new(Package { whole, start, functions, names, texts }), code).function()
}

fn word(bytes: &[u8], index: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.as_chunks().0.get(index)?) as usize)
}

fn empty<T: Default>(count: usize) -> Box<[T]> {
    repeat_with(T::default).take(count).collect()
}

/// The bytes, and what has been made of them so far.
struct Package {
    whole: Cow<'static, [u8]>,
    start: usize,
    /// A body that is unpacked again holds the same functions.
    functions: Box<[Cell<Option<Weak<Function>>>]>,
    names: Box<[Named]>,
    texts: Box<[OnceCell<Rc<str>>]>,
}

/// A name, and one term for all its uses as a global.
#[derive(Default)]
struct Named {
    name: OnceCell<Name>,
    global: OnceCell<Term>,
}

impl Package {
    fn bytes(&self) -> &[u8] {
        &self.whole[self.start..]
    }

    /// A name or a text. The texts are numbered after the names.
    fn string(&self, number: usize) -> &str {
        let (bytes, index) = (self.bytes(), COUNTS + number);
        let string =
            || str::from_utf8(bytes.get(word(bytes, index)?..word(bytes, index + 1)?)?).ok();
        string().unwrap_or_default()
    }
}

struct Input<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Input<'a> {
    fn byte(&mut self) -> Option<u8> {
        self.position += 1;
        self.bytes.get(self.position - 1).copied()
    }

    #[inline(always)]
    fn number(&mut self) -> Option<u64> {
        let first = self.byte()?;
        if first < 0x80 { Some(first.into()) } else { self.rest_of_number(first) }
    }

    fn rest_of_number(&mut self, first: u8) -> Option<u64> {
        let mut number = u64::from(first & 0x7F);
        for shift in (7..64).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    #[inline(always)]
    fn small(&mut self) -> Option<u32> {
        self.number()?.try_into().ok()
    }

    fn block(&mut self) -> Option<&'a [u8]> {
        let length = self.small()? as usize;
        self.position += length;
        self.bytes.get(self.position - length..self.position)
    }
}

struct Unpacker<'a> {
    package: &'a Rc<Package>,
    input: Input<'a>,
    /// How many terms are around the next.
    depth: u32,
}

impl<'a> Unpacker<'a> {
    fn at(package: &'a Rc<Package>, position: usize) -> Unpacker<'a> {
        Unpacker { package, input: Input { bytes: package.bytes(), position }, depth: 0 }
    }

    fn text(&mut self) -> Option<Rc<str>> {
        let (package, number) = (self.package, self.input.small()? as usize);
        let text = || package.string(package.names.len() + number).into();
        Some(package.texts.get(number)?.get_or_init(text).clone())
    }

    #[inline(always)]
    fn named(&mut self) -> Option<(Name, &'a OnceCell<Term>)> {
        let (package, number) = (self.package, self.input.small()? as usize);
        let Named { name, global } = package.names.get(number)?;
        Some((*name.get_or_init(|| Name::new(package.string(number))), global))
    }

    fn name(&mut self) -> Option<Name> {
        self.named().map(|(name, _)| name)
    }

    #[inline(always)]
    fn several<T>(&mut self, count: u32, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::with_capacity(self.input.bytes.len().min(count as usize));
        for _ in 0..count {
            items.push(read(self)?);
        }
        Some(items)
    }

    #[inline(always)]
    fn names(&mut self) -> Option<Vec<Name>> {
        match self.input.small()? {
            0 => Some(Vec::new()),
            count => self.several(count, Self::name),
        }
    }

    fn terms(&mut self, count: u32) -> Option<Box<[Term]>> {
        self.several(count, Self::term).map(Vec::into_boxed_slice)
    }

    fn function(&mut self) -> Option<Rc<Function>> {
        let known = self.package.functions.get(self.input.small()? as usize)?;
        let (parameters, rest, free) = (self.names()?, self.names()?.pop(), self.names()?);
        let description = if self.input.byte()? == 0 { None } else { Some(self.description()?) };
        let length = self.input.block()?.len();
        let (package, start) = (self.package.clone(), self.input.position - length);
        let damaged = || build::raise(build::string("the cached form of this function is damaged"));
        let body = move || Unpacker::at(&package, start).term().unwrap_or_else(damaged);
        let function = known.take().and_then(|known| known.upgrade()).unwrap_or_else(|| {
            Rc::new(Function::repeatable(parameters, rest, description, free, body))
        });
        known.set(Some(Rc::downgrade(&function)));
        Some(function)
    }

    fn description(&mut self) -> Option<Description> {
        let (captures, traits) = (self.names()?, self.names()?);
        let (name, qualified_name, file) = (self.text()?, self.text()?, self.text()?);
        let (line, positional_only, keyword_only) =
            (self.input.small()?, self.input.small()?, self.input.small()?);
        let mut flag = || self.input.byte().map(|byte| byte != 0);
        let (keyword_rest, framed, has_doc) = (flag()?, flag()?, flag()?);
        let doc = match has_doc.then(|| self.term()).flatten().as_ref().map(Term::kind) {
            Some(Kind::Literal(doc)) => Some(doc.clone()),
            _ => None,
        };
        let signature = Signature { positional_only, keyword_only, keyword_rest };
        Some(Description {
            name,
            qualified_name,
            file,
            line,
            doc,
            signature,
            framed,
            captures,
            traits,
        })
    }

    fn term(&mut self) -> Option<Term> {
        let byte = self.input.byte()?;
        let (tag, mut span) = (*TAGS.get(usize::from(byte & 0x7F))?, Span::default());
        if byte >= 0x80 {
            let (line, column) = (self.input.small()?, self.input.small()?);
            span = Span {
                line,
                column,
                end_line: self.input.small()? ^ line,
                end_column: self.input.small()?,
            };
        } else if let Tag::Global = tag {
            let (name, global) = self.named()?;
            return Some(global.get_or_init(|| build::global(name)).clone());
        }
        self.depth += 1;
        let kind = match self.depth % LEVELS_BETWEEN_CHECKS {
            0 => self.kind_on_more_stack(tag),
            _ => self.kind(tag),
        };
        self.depth -= 1;
        Some(Term::spanned(kind?, span))
    }

    #[inline(never)]
    fn kind_on_more_stack(&mut self, tag: Tag) -> Option<Kind> {
        descend(|| self.kind(tag))
    }

    #[inline(always)]
    fn kind(&mut self, tag: Tag) -> Option<Kind> {
        Some(match tag {
            Tag::ConstantTuple | Tag::ConstantSet => {
                let (class, count) = (Class::Named(self.name()?), self.input.small()?);
                let meta = if let Tag::ConstantSet = tag { MetaVal::Set } else { MetaVal::Tuple };
                let meta = meta(self.terms(count)?.into());
                Kind::ObjVal(Box::new(ObjVal { class, meta, fields: Vec::new() }))
            }
            Tag::Undefined => Kind::Undefined,
            Tag::Local => Kind::Id(self.name()?, Scope::Local),
            Tag::Global => Kind::Id(self.name()?, Scope::Global),
            Tag::If => Kind::If(self.term()?, self.term()?, self.term()?),
            Tag::Seq => Kind::Seq(self.term()?, self.term()?),
            Tag::Let => Kind::Let {
                name: self.name()?,
                scope: Scope::Local,
                bound: self.term()?,
                body: self.term()?,
            },
            Tag::Assign => Kind::Assign(self.term()?, self.term()?),
            Tag::Delete => Kind::Delete(self.term()?),
            Tag::App | Tag::AppStar => {
                let (count, callee) = (self.input.small()?, self.term()?);
                let arguments = self.terms(count)?;
                let star = if let Tag::App = tag { None } else { Some(self.term()?) };
                Kind::App { callee, arguments, star }
            }
            Tag::Return => Kind::Return(self.term()?),
            Tag::While => Kind::While(self.term()?, self.term()?, self.term()?),
            Tag::Break => Kind::Break,
            Tag::Continue => Kind::Continue,
            Tag::Prim => {
                let (name, count) = (self.name()?, self.input.small()?);
                Kind::Prim(name, self.terms(count)?)
            }
            Tag::Fun => Kind::Fun(Fun { function: self.function()?, substituted: Vec::new() }),
            Tag::List | Tag::Tuple => {
                let kind = if let Tag::List = tag { Collection::List } else { Collection::Tuple };
                let (count, class) = (self.input.small()?, self.term()?);
                Kind::Collection(kind, class, self.terms(count)?)
            }
            Tag::TryExcept => {
                let (name, body) = (self.name()?, self.term()?);
                Kind::TryExcept { name, body, handler: self.term()?, otherwise: self.term()? }
            }
            Tag::TryFinally => Kind::TryFinally(self.term()?, self.term()?),
            Tag::Raise => Kind::Raise(self.term()?),
            Tag::Handling => Kind::Handling(self.term()?, self.term()?),
            Tag::Suspend => Kind::Suspend(self.term()?),
            Tag::Switch => Kind::Switch(self.term()?, self.term()?),
            Tag::Frame => Kind::Frame(self.term()?),
            Tag::WithGlobals => Kind::WithGlobals(self.term()?, self.term()?),
            Tag::Resume => Kind::Resume(Resumption::Value, self.term()?, self.term()?),
            Tag::ResumeRaise => Kind::Resume(Resumption::Raise, self.term()?, self.term()?),
            _ => Kind::Literal(self.literal(tag)?),
        })
    }

    fn literal(&mut self, tag: Tag) -> Option<Literal> {
        let input = &mut self.input;
        Some(match tag {
            Tag::True => Literal::Bool(true),
            Tag::False => Literal::Bool(false),
            Tag::Int => Literal::Int(input.number()? as i64),
            Tag::BigInt => Literal::integer(BigInt::from_signed_bytes_le(input.block()?)),
            Tag::Float => Literal::Float(f64::from_bits(input.number()?)),
            Tag::Complex => {
                Literal::Complex(f64::from_bits(input.number()?), f64::from_bits(input.number()?))
            }
            Tag::Str => Literal::Str(self.text()?),
            Tag::SurrogateStr => Literal::SurrogateStr(
                input.block()?.as_chunks().0.iter().map(|p| u32::from_le_bytes(*p)).collect(),
            ),
            Tag::Bytes => Literal::Bytes(input.block()?.into()),
            Tag::Sym => Literal::Sym(self.name()?),
            _ => Literal::None,
        })
    }
}
