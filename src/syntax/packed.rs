//! A compact binary form of the functions that the desugarer makes, for caching them.
//!
//! It belongs to one build of lpy, and is not a format to keep. The body of a function is unpacked
//! when it is first needed, so unpacking a module costs what runs of it.

use std::cell::{OnceCell, RefCell};
use std::rc::{Rc, Weak};

use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    Class, Collection, Description, Fun, Function, Kind, Literal, MetaVal, Name, ObjVal, Scope,
    Signature, Span, Term, build, descend,
};

macro_rules! tags {
    ($($tag:ident)*) => {
        #[derive(Clone, Copy)]
        enum Tag { $($tag),* }

        const TAGS: &[Tag] = &[$(Tag::$tag),*];
    };
}

tags! {
    None True False Int BigInt Float Complex Str SurrogateStr Bytes Sym ConstantTuple ConstantSet
    Undefined Local Global If Seq Let Assign Delete App AppStar Return While Break Continue Prim Fun
    List Tuple TryExcept TryFinally Raise Handling Suspend
}

/// Packs a function, unless it has a form that the desugarer never makes.
pub fn pack(function: &Function) -> Option<Vec<u8>> {
    let mut packer = Packer::default();
    packer.function(function)?;
    let code = std::mem::take(&mut packer.bytes);
    packer.number(packer.strings.len() as u64);
    for string in std::mem::take(&mut packer.strings) {
        packer.block(string.as_bytes());
    }
    Some([packer.bytes, code].concat())
}

/// The function that was packed into the bytes from `start` on.
pub fn unpack(bytes: Vec<u8>, start: usize) -> Option<Rc<Function>> {
    let mut header = Input { bytes: &bytes, position: start };
    let count = header.small()? as usize;
    let mut strings = Vec::with_capacity(count.min(bytes.len()));
    for _ in 0..count {
        let length = header.block()?.len();
        let range = header.position - length..header.position;
        strings.push(PackedString { range, ..PackedString::default() });
    }
    let position = header.position;
    let package = Package { bytes, strings, functions: RefCell::default() };
    Unpacker::at(&Rc::new(package), position).function()
}

#[derive(Default)]
struct Packer {
    bytes: Vec<u8>,
    strings: IndexSet<Rc<str>, FxBuildHasher>,
}

impl Packer {
    /// Seven bits to a byte, the lowest first.
    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn block(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u64);
        self.bytes.extend_from_slice(bytes);
    }

    fn string(&mut self, text: &str) {
        let number = self.strings.get_index_of(text);
        let number = number.unwrap_or_else(|| self.strings.insert_full(text.into()).0);
        self.number(number as u64);
    }

    fn names(&mut self, names: &[Name]) {
        self.number(names.len() as u64);
        names.iter().for_each(|name| self.string(name.as_str()));
    }

    fn function(&mut self, function: &Function) -> Option<()> {
        for names in [&function.parameters, function.rest.as_slice(), function.free()] {
            self.names(names);
        }
        self.bytes.push(function.description.is_some().into());
        function.description.iter().try_for_each(|description| self.description(description))?;
        let before = std::mem::take(&mut self.bytes);
        self.term(function.body())?;
        let body = std::mem::replace(&mut self.bytes, before);
        self.block(&body);
        Some(())
    }

    fn description(&mut self, description: &Description) -> Option<()> {
        let Signature { positional_only, keyword_only, keyword_rest } = description.signature;
        self.names(&description.captures);
        self.names(&description.traits);
        for text in [&description.name, &description.qualified_name, &description.file] {
            self.string(text);
        }
        let flags = [keyword_rest, description.framed, description.doc.is_some()].map(u32::from);
        for number in [description.line, positional_only, keyword_only].into_iter().chain(flags) {
            self.number(number.into());
        }
        description.doc.iter().try_for_each(|doc| self.term(&build::literal(doc.clone())))
    }

    /// A tag, with its top bit set if a span follows; then what is not a subterm; then the subterms.
    fn term(&mut self, term: &Term) -> Option<()> {
        let (start, Span { line, column, end_line, end_column }) = (self.bytes.len(), term.span());
        self.bytes.push(0);
        if line != 0 {
            [line, column, end_line ^ line, end_column]
                .into_iter()
                .for_each(|n| self.number(n.into()));
        }
        self.bytes[start] = descend(|| self.head(term.kind()))? as u8 | u8::from(line != 0) << 7;
        let mut is_packed = true;
        descend(|| term.kind().each_child(|child| is_packed &= self.term(child).is_some()));
        is_packed.then_some(())
    }

    fn head(&mut self, kind: &Kind) -> Option<Tag> {
        let (tag, name, count) = match kind {
            Kind::Literal(literal) => return Some(self.literal(literal)),
            Kind::Fun(fun) if fun.substituted.is_empty() => {
                return self.function(&fun.function).map(|()| Tag::Fun);
            }
            Kind::ObjVal(object) => match (&object.class, &object.meta, &*object.fields) {
                (Class::Named(class), MetaVal::Tuple(items), []) => {
                    (Tag::ConstantTuple, Some(class), Some(items.len()))
                }
                (Class::Named(class), MetaVal::Set(items), []) => {
                    (Tag::ConstantSet, Some(class), Some(items.len()))
                }
                _ => return None,
            },
            Kind::Id(name, Scope::Local) => (Tag::Local, Some(name), None),
            Kind::Id(name, Scope::Global) => (Tag::Global, Some(name), None),
            Kind::Let { name, scope: Scope::Local, .. } => (Tag::Let, Some(name), None),
            Kind::TryExcept { name, .. } => (Tag::TryExcept, Some(name), None),
            Kind::Prim(name, arguments) => (Tag::Prim, Some(name), Some(arguments.len())),
            Kind::App { arguments, star: None, .. } => (Tag::App, None, Some(arguments.len())),
            Kind::App { arguments, .. } => (Tag::AppStar, None, Some(arguments.len())),
            Kind::Collection(Collection::List, _, items) => (Tag::List, None, Some(items.len())),
            Kind::Collection(Collection::Tuple, _, items) => (Tag::Tuple, None, Some(items.len())),
            Kind::Undefined => return Some(Tag::Undefined),
            Kind::If(..) => return Some(Tag::If),
            Kind::Seq(..) => return Some(Tag::Seq),
            Kind::Assign(..) => return Some(Tag::Assign),
            Kind::Delete(_) => return Some(Tag::Delete),
            Kind::Return(_) => return Some(Tag::Return),
            Kind::While(..) => return Some(Tag::While),
            Kind::Break => return Some(Tag::Break),
            Kind::Continue => return Some(Tag::Continue),
            Kind::TryFinally(..) => return Some(Tag::TryFinally),
            Kind::Raise(_) => return Some(Tag::Raise),
            Kind::Handling(..) => return Some(Tag::Handling),
            Kind::Suspend(_) => return Some(Tag::Suspend),
            _ => return None,
        };
        name.inspect(|name| self.string(name.as_str()));
        count.inspect(|count| self.number(*count as u64));
        Some(tag)
    }

    fn literal(&mut self, literal: &Literal) -> Tag {
        let (tag, ()) = match literal {
            Literal::None => (Tag::None, ()),
            Literal::Bool(truth) => (if *truth { Tag::True } else { Tag::False }, ()),
            Literal::Int(number) => (Tag::Int, self.number(*number as u64)),
            Literal::BigInt(number) => (Tag::BigInt, self.block(&number.to_signed_bytes_le())),
            Literal::Float(number) => (Tag::Float, self.number(number.to_bits())),
            Literal::Complex(a, b) => {
                (Tag::Complex, [a, b].iter().for_each(|part| self.number(part.to_bits())))
            }
            Literal::Str(text) => (Tag::Str, self.string(text)),
            Literal::SurrogateStr(points) => (
                Tag::SurrogateStr,
                self.block(&points.iter().flat_map(|p| p.to_le_bytes()).collect::<Vec<_>>()),
            ),
            Literal::Bytes(bytes) => (Tag::Bytes, self.block(bytes)),
            Literal::Sym(name) => (Tag::Sym, self.string(name.as_str())),
        };
        tag
    }
}

struct Package {
    bytes: Vec<u8>,
    strings: Vec<PackedString>,
    /// The functions that have been unpacked, by position. A body that is unpacked again holds the
    /// same ones.
    functions: RefCell<FxHashMap<usize, Weak<Function>>>,
}

/// Where a string is, and what has been made of it.
#[derive(Default)]
struct PackedString {
    range: std::ops::Range<usize>,
    text: OnceCell<Rc<str>>,
    name: OnceCell<Name>,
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
}

impl<'a> Unpacker<'a> {
    fn at(package: &'a Rc<Package>, position: usize) -> Unpacker<'a> {
        Unpacker { package, input: Input { bytes: &package.bytes, position } }
    }

    fn string(&mut self) -> Option<(&'a PackedString, impl Fn() -> &'a str + use<'a>)> {
        let (package, string) =
            (self.package, self.package.strings.get(self.input.small()? as usize)?);
        Some((string, || str::from_utf8(&package.bytes[string.range.clone()]).unwrap_or_default()))
    }

    fn text(&mut self) -> Option<Rc<str>> {
        self.string().map(|(string, text)| string.text.get_or_init(|| text().into()).clone())
    }

    fn name(&mut self) -> Option<Name> {
        self.string().map(|(string, text)| *string.name.get_or_init(|| Name::new(text())))
    }

    fn names(&mut self) -> Option<Vec<Name>> {
        (0..self.input.small()?).map(|_| self.name()).collect()
    }

    fn terms(&mut self, count: u32) -> Option<Box<[Term]>> {
        let mut terms = Vec::with_capacity(self.input.bytes.len().min(count as usize));
        for _ in 0..count {
            terms.push(self.term()?);
        }
        Some(terms.into())
    }

    fn function(&mut self) -> Option<Rc<Function>> {
        let (parameters, rest, free) = (self.names()?, self.names()?.pop(), self.names()?);
        let description = if self.input.byte()? == 0 { None } else { Some(self.description()?) };
        let length = self.input.block()?.len();
        let (package, start) = (self.package.clone(), self.input.position - length);
        let damaged = || build::raise(build::string("the cached form of this function is damaged"));
        let body = move || Unpacker::at(&package, start).term().unwrap_or_else(damaged);
        let mut functions = self.package.functions.borrow_mut();
        let known = functions.entry(start).or_default();
        let function = known.upgrade().unwrap_or_else(|| {
            Rc::new(Function::repeatable(parameters, rest, description, free, body))
        });
        *known = Rc::downgrade(&function);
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
            return self.name().map(build::global);
        }
        let is_leaf = tag as u8 <= Tag::Sym as u8 || matches!(tag, Tag::Local | Tag::Global);
        Some(Term::spanned(
            if is_leaf { self.kind(tag) } else { descend(|| self.kind(tag)) }?,
            span,
        ))
    }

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
