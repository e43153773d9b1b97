//! From a function to bytes.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{COUNTS, Tag};
use crate::syntax::{
    Class, Collection, Description, Function, Kind, Literal, MetaVal, Name, Resumption, Scope,
    Signature, Span, Term, build, descend,
};

/// Packs a function, unless it has a form that neither the desugarer nor the prelude uses.
pub fn pack(function: &Function) -> Option<Vec<u8>> {
    let mut packer = Packer::default();
    packer.function(function)?;
    let Packer { bytes: code, functions, names, texts } = packer;
    let mut words = vec![functions, names.len(), texts.len()];
    let strings = names.iter().map(|name| name.as_str()).chain(texts.iter().map(|text| &**text));
    let strings: Vec<&str> = strings.collect();
    let mut place = (COUNTS + strings.len() + 1) * size_of::<u32>();
    words.push(place);
    for string in &strings {
        place += string.len();
        words.push(place);
    }
    let mut bytes = Vec::with_capacity(place + code.len());
    for word in words {
        bytes.extend(u32::try_from(word).ok()?.to_le_bytes());
    }
    strings.iter().for_each(|string| bytes.extend(string.as_bytes()));
    bytes.extend(code);
    Some(bytes)
}

#[derive(Default)]
struct Packer {
    bytes: Vec<u8>,
    functions: usize,
    names: IndexSet<Name, FxBuildHasher>,
    texts: IndexSet<Rc<str>, FxBuildHasher>,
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

    fn text(&mut self, text: &Rc<str>) {
        let (number, _) = self.texts.insert_full(text.clone());
        self.number(number as u64);
    }

    fn name(&mut self, name: Name) {
        let (number, _) = self.names.insert_full(name);
        self.number(number as u64);
    }

    fn names(&mut self, names: &[Name]) {
        self.number(names.len() as u64);
        names.iter().for_each(|name| self.name(*name));
    }

    fn function(&mut self, function: &Function) -> Option<()> {
        self.number(self.functions as u64);
        self.functions += 1;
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
            self.text(text);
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
            Kind::Switch(..) => return Some(Tag::Switch),
            Kind::Frame(_) => return Some(Tag::Frame),
            Kind::WithGlobals(..) => return Some(Tag::WithGlobals),
            Kind::Resume(Resumption::Value, ..) => return Some(Tag::Resume),
            Kind::Resume(Resumption::Raise, ..) => return Some(Tag::ResumeRaise),
            _ => return None,
        };
        name.inspect(|name| self.name(**name));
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
            Literal::Str(text) => (Tag::Str, self.text(text)),
            Literal::SurrogateStr(points) => (
                Tag::SurrogateStr,
                self.block(&points.iter().flat_map(|p| p.to_le_bytes()).collect::<Vec<_>>()),
            ),
            Literal::Bytes(bytes) => (Tag::Bytes, self.block(bytes)),
            Literal::Sym(name) => (Tag::Sym, self.name(*name)),
        };
        tag
    }
}
