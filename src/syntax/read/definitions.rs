//! The definers for functions, classes and modules.

use std::rc::Rc;

use super::functions::Header;
use super::parameters::Parameters;
use super::{Read, Reader};
use crate::syntax::build::{
    app, assign, call, fun, global, literal, local, none, prim, seq, string, sym, tuple,
};
use crate::syntax::{Description, Literal, Term};

/// The class or module that members are being added to, and terms that all of them share.
struct Owner {
    term: Term,
    is_class: bool,
    define_method: Term,
    no_defaults: Term,
}

impl Owner {
    fn new(term: Term, is_class: bool) -> Owner {
        let define_method = global(if is_class { "%define-method" } else { "%define-function" });
        Owner { term, is_class, define_method, no_defaults: tuple([]) }
    }

    fn defaults(&self, items: Vec<Term>) -> Term {
        if items.is_empty() { self.no_defaults.clone() } else { tuple(items) }
    }
}

/// A member that is a function.
struct Member {
    name: Term,
    function: Term,
    defaults: Vec<Term>,
    keyword_defaults: Vec<Term>,
}

impl Reader<'_> {
    /// `(define x e)` and `(define (f x ...) body ...)`
    pub(super) fn define(&mut self) -> Read {
        if self.peek() != Some(b'(') {
            return Ok(assign(self.target()?, self.term()?));
        }
        self.enter(b'(')?;
        Ok(assign(self.target()?, self.lambda_from_parameters()?))
    }

    /// `(class %c "name" (base ...) doc member ...)`
    pub(super) fn class(&mut self) -> Read {
        let (class, name) = (self.name()?, literal(self.string()?));
        let bases = tuple(self.bracketed(b'(', Self::term)?);
        let doc = if self.peek() == Some(b'"') { literal(self.string()?) } else { none() };
        let declaration = [
            assign(global(class), prim("named-class", [sym(class)])),
            call("%declare-class", [global(class), name, bases, doc]),
        ];
        Ok(seq(declaration.into_iter().chain(self.members(&Owner::new(global(class), true))?)))
    }

    /// `(extend %c member ...)`
    pub(super) fn extend(&mut self) -> Read {
        let name = self.name()?;
        let owner = Owner::new(self.variable(name), true);
        self.members(&owner).map(seq)
    }

    /// `(provide %m member ...)`
    pub(super) fn provide(&mut self) -> Read {
        let name = self.name()?;
        let owner = Owner::new(self.variable(name), false);
        self.members(&owner).map(seq)
    }

    fn members(&mut self, owner: &Owner) -> Read<Vec<Term>> {
        self.until_close(|r| r.parenthesised(|r| r.member(owner)))
    }

    fn member(&mut self, owner: &Owner) -> Read {
        let receiver = owner.is_class.then_some(&owner.term);
        let method = |definer: Term, Member { name, function, defaults, keyword_defaults }| {
            let (defaults, keywords) = (owner.defaults(defaults), owner.defaults(keyword_defaults));
            app(definer, [owner.term.clone(), name, function, defaults, keywords])
        };
        let accessor = |definer: &str, Member { name, function, .. }| {
            call(definer, [owner.term.clone(), name, function])
        };
        Ok(match (self.word("a member")?, owner.is_class) {
            ("def", _) => method(owner.define_method.clone(), self.member_function(receiver)?),
            ("attribute", _) => {
                let name = string(self.name()?.as_str());
                prim("set-field!", [owner.term.clone(), name, self.term()?])
            }
            ("classmethod", true) => {
                method(global("%define-classmethod"), self.member_function(None)?)
            }
            ("staticmethod", true) => {
                method(global("%define-staticmethod"), self.member_function(None)?)
            }
            ("getter", true) => accessor("%define-getter", self.member_function(receiver)?),
            ("setter", true) => accessor("%define-setter", self.member_function(receiver)?),
            ("next", true) => call("%define-next", [owner.term.clone(), self.lambda()?]),
            (other, is_class) => {
                self.at -= other.len();
                let of_class = "def, classmethod, staticmethod, getter, setter, next or attribute";
                return Err(self.expected(if is_class { of_class } else { "def or attribute" }));
            }
        })
    }

    /// `(name parameter ...) "doc" body ...`, which checks its first argument against `receiver`.
    fn member_function(&mut self, receiver: Option<&Term>) -> Read<Member> {
        self.enter(b'(')?;
        let text: Rc<str> = self.word("the member's name")?.into();
        let name = literal(Literal::Str(text.clone()));
        let parameters = self.parameters()?;
        let check = match (receiver, parameters.positional().first()) {
            (None, _) => None,
            (Some(class), Some(first)) => Some((*first, class.clone(), name.clone())),
            (Some(_), None) => return Err(self.error("a method needs a parameter for `self`")),
        };
        self.close()?;
        let Parameters { names, rest, signature, defaults, keyword_defaults, conversions } =
            parameters;
        let description = Description {
            name: text.clone(),
            qualified_name: text,
            file: self.python_file.clone(),
            line: 0,
            doc: self.docstring()?,
            signature,
            framed: false,
            captures: Vec::new(),
            traits: Vec::new(),
        };
        let header = Header { parameters: names, rest, description: Some(description) };
        let function = self.function(header, move |r| {
            let body = r.body()?;
            let body = r.converting(&conversions, body)?;
            let check =
                check.map(|(x, class, name)| call("%check-receiver", [local(x), class, name]));
            Ok(seq(check.into_iter().chain([body])))
        })?;
        Ok(Member { name, function: fun(function), defaults, keyword_defaults })
    }

    /// A string that has more of the body after it.
    fn docstring(&mut self) -> Read<Option<Literal>> {
        if self.peek() != Some(b'"') {
            return Ok(None);
        }
        let (start, doc) = (self.at, self.string()?);
        if self.at_close() {
            self.at = start;
            return Ok(None);
        }
        Ok(Some(doc))
    }
}
