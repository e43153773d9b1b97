//! Terms in parentheses: the table of forms, and the forms of the explicit grammar.

use super::{Read, Reader};
use crate::syntax::{Collection, Environment, Kind, Name, Resumption, Scope, Term, build};

/// Reads what stands between the head of a form and its closing parenthesis.
type Form = fn(&mut Reader<'_>) -> Read;

/// Whether `word` begins a form, rather than a call, when it follows a parenthesis.
pub fn is_form(word: &str) -> bool {
    form(word).is_some()
}

fn form(head: &str) -> Option<Form> {
    Some(match head {
        "obj-val" => |r| r.object_value(),
        "pointer-val" => |r| Ok(Term::new(Kind::Pointer(r.natural("a location")?))),
        "sym" => |r| r.name().map(build::sym),
        "undefined-val" => |_| Ok(build::undefined()),
        "ref" => |r| r.reference(),
        "id" => |r| Ok(Term::new(Kind::Id(r.name()?, r.scope()?))),
        "fetch" => |r| r.unary(Kind::Fetch),
        "set!" => |r| r.binary(Kind::Set),
        "alloc" => |r| r.unary(Kind::Alloc),
        "get-attr" => |r| r.binary(Kind::GetAttr),
        "set-attr" => |r| Ok(Term::new(Kind::SetAttr(r.term()?, r.term()?, r.assigned()?))),
        "if" => |r| Ok(build::if_(r.term()?, r.term()?, r.term()?)),
        "seq" => |r| r.sequence(),
        "let" => |r| r.let_(),
        "assign" => |r| r.assignment(),
        "delete" => |r| r.target().map(build::delete),
        "app" => |r| r.application(),
        "frame" => |r| r.unary(Kind::Frame),
        "return" => |r| r.unary(Kind::Return),
        "while" => |r| Ok(build::while_(r.term()?, r.term()?, r.optional()?)),
        "loop" => |r| r.binary(Kind::Loop),
        "builtin-prim" => |r| Ok(Term::new(Kind::Prim(r.name()?, r.operands()?))),
        "fun" => |r| r.fun().map(build::fun),
        "object" => |r| Ok(Term::new(Kind::Object(r.term()?, Box::new(r.meta_value()?)))),
        "list" => |r| r.collection(Collection::List),
        "tuple" => |r| r.collection(Collection::Tuple),
        "set" => |r| r.collection(Collection::Set),
        "tryexcept" => |r| r.try_except(),
        "tryfinally" => |r| r.binary(Kind::TryFinally),
        "raise" => |r| r.unary(Kind::Raise),
        "err" => |r| Ok(Term::new(Kind::Err(r.value()?))),
        "module" => |r| r.binary(Kind::Module),
        "construct-module" => |r| r.unary(Kind::ConstructModule),
        "in-module" => |r| Ok(Term::new(Kind::InModule(r.term()?, r.environment()?))),

        "with-globals" => |r| Ok(Term::new(Kind::WithGlobals(r.term()?, r.body()?))),
        "handling" => |r| Ok(build::handling(r.term()?, r.body()?)),
        "suspend" => |r| r.unary(Kind::Suspend),
        "switch-thread" => |r| r.binary(Kind::Switch),
        "resume" => |r| r.binary(|a, b| Kind::Resume(Resumption::Value, a, b)),
        "resume-raise" => |r| r.binary(|a, b| Kind::Resume(Resumption::Raise, a, b)),
        "running" => |r| Ok(Term::new(Kind::Running(r.natural("a location")?, r.term()?))),

        "+" => |r| r.arithmetic("num+"),
        "-" => |r| r.arithmetic("num-"),
        "*" => |r| r.arithmetic("num*"),
        "<" => |r| r.comparison("num<"),
        "<=" => |r| r.comparison("num<="),
        ">" => |r| r.comparison("num>"),
        ">=" => |r| r.comparison("num>="),
        "=" => |r| r.comparison("num="),
        "is" => |r| r.comparison("is"),
        "not" => |r| Ok(build::prim("not", [r.term()?])),
        "missing?" => |r| Ok(build::prim("is", [r.term()?, build::sym("missing")])),
        "found?" => |r| r.term().map(super::abbreviations::is_found),
        "lambda" => |r| r.lambda(),
        "when" => |r| Ok(build::if_(r.term()?, r.body()?, build::none())),
        "unless" => |r| Ok(build::if_(r.term()?, build::none(), r.body()?)),
        "cond" => |r| r.cond(),
        "and" => |r| r.and(),
        "or" => |r| r.or(),
        "or-else" => |r| r.or_else(),
        "by-shortcut" => |r| r.by_shortcut(),
        "for" => |r| r.for_(),
        "each" => |r| r.each(),
        "for-range" => |r| r.for_range(),
        "try" => |r| r.try_(),

        "define" => |r| r.define(),
        "class" => |r| r.class(),
        "extend" => |r| r.extend(),
        "provide" => |r| r.provide(),
        _ => return None,
    })
}

impl Reader<'_> {
    pub(super) fn compound(&mut self) -> Read {
        self.parenthesised(|r| {
            let head = r.peek_word();
            if let Some(form) = form(head).filter(|_| !r.hides_definer(head)) {
                r.at += head.len();
                form(r)
            } else if let Some(operator) = head.strip_prefix('#').filter(|rest| !rest.is_empty()) {
                r.at += head.len();
                Ok(Term::new(Kind::Prim(Name::new(operator), r.rest()?.into())))
            } else {
                r.call()
            }
        })
    }

    /// Whether `head` is a local variable that is named like a definer, as `class` often is.
    fn hides_definer(&self, head: &str) -> bool {
        matches!(head, "define" | "class" | "extend" | "provide")
            && !self.binders.is_empty()
            && self.binders.contains_key(&Name::new(head))
    }

    /// `(f a b)` and `(f a . rest)`
    fn call(&mut self) -> Read {
        let callee = self.term()?;
        let (mut arguments, mut star) = (Vec::new(), None);
        while star.is_none() && !self.at_close() {
            if self.peek() == Some(b'.') && self.eat(".") {
                star = Some(self.term()?);
            } else {
                arguments.push(self.term()?);
            }
        }
        Ok(Term::new(Kind::App { callee, arguments: arguments.into(), star }))
    }

    fn unary(&mut self, form: fn(Term) -> Kind) -> Read {
        Ok(Term::new(form(self.term()?)))
    }

    fn binary(&mut self, form: fn(Term, Term) -> Kind) -> Read {
        Ok(Term::new(form(self.term()?, self.term()?)))
    }

    /// A last part that is `None` if it is left out.
    fn optional(&mut self) -> Read {
        if self.at_close() { Ok(build::none()) } else { self.term() }
    }

    fn operands(&mut self) -> Read<Box<[Term]>> {
        self.bracketed(b'(', Self::term).map(Box::from)
    }

    fn scope(&mut self) -> Read<Scope> {
        if self.eat("local") {
            Ok(Scope::Local)
        } else if self.eat("global") {
            Ok(Scope::Global)
        } else {
            Err(self.expected("`local` or `global`"))
        }
    }

    fn reference(&mut self) -> Read {
        let location = self.natural("a location")?;
        let variable = if self.at_close() { None } else { Some(self.name()?) };
        Ok(Term::new(Kind::Ref(location, variable)))
    }

    /// Reads a chain of `seq`s with a loop, since an explicit one is as deep as a program is long.
    fn sequence(&mut self) -> Read {
        let (mut outer, mut parts) = (Vec::new(), Vec::new());
        loop {
            if self.at_close() {
                let Some(enclosing) = outer.pop() else { return Ok(build::seq(parts)) };
                if self.peek() != Some(b')') {
                    return Err(self.expected("`)`"));
                }
                self.at += 1;
                let inner = std::mem::replace(&mut parts, enclosing);
                parts.push(build::seq(inner));
            } else if !parts.is_empty() && self.at_form("seq") {
                self.at += 1;
                self.keyword("seq")?;
                outer.push(std::mem::take(&mut parts));
            } else {
                parts.push(self.term()?);
            }
        }
    }

    fn let_(&mut self) -> Read {
        let is_explicit = self.looking_at(|r| {
            r.enter(b'(').is_ok()
                && !r.at_close()
                && r.name().is_ok()
                && (r.eat("local") || r.eat("global"))
                && r.eat("=")
        });
        if !is_explicit {
            return self.let_many();
        }
        let (name, scope, bound) = self.parenthesised(|r| {
            let (name, scope) = (r.name()?, r.scope()?);
            r.keyword("=")?;
            Ok((name, scope, r.term()?))
        })?;
        self.keyword("in")?;
        let body = match scope {
            Scope::Local => self.binding(&[name], Self::body)?,
            Scope::Global => self.body()?,
        };
        Ok(Term::new(Kind::Let { name, scope, bound, body }))
    }

    /// `:= e`
    fn assigned(&mut self) -> Read {
        self.keyword(":=")?;
        self.term()
    }

    fn assignment(&mut self) -> Read {
        let word = self.peek_word();
        let slot = word.rsplit_once('.').filter(|(_, slot)| !slot.is_empty());
        if let Some((object, slot)) = slot.and_then(|(path, slot)| Some((self.path(path)?, slot))) {
            self.at += word.len();
            return Ok(build::prim("set-slot!", [object, build::sym(slot), self.term()?]));
        }
        let target = self.target()?;
        self.eat(":=");
        Ok(build::assign(target, self.term()?))
    }

    pub(super) fn target(&mut self) -> Read {
        self.peek();
        let (start, target) = (self.at, self.term()?);
        match target.kind() {
            Kind::Id(..) | Kind::Ref(..) => Ok(target),
            _ => Err(self.error_at(start, "expected a variable or a reference")),
        }
    }

    fn application(&mut self) -> Read {
        let (callee, arguments) = (self.term()?, self.operands()?);
        let star = if self.at_close() { None } else { Some(self.term()?) };
        Ok(Term::new(Kind::App { callee, arguments, star }))
    }

    fn collection(&mut self, kind: Collection) -> Read {
        Ok(Term::new(Kind::Collection(kind, self.term()?, self.operands()?)))
    }

    fn try_except(&mut self) -> Read {
        let (body, name) = (self.term()?, self.name()?);
        Ok(build::try_except(body, name, self.binding(&[name], Self::term)?, self.term()?))
    }

    fn environment(&mut self) -> Read<Environment> {
        self.parenthesised(|r| {
            if r.eat("pointer-val") {
                return Ok(Environment::Table(r.natural("a location")?));
            }
            let binding = |r: &mut Self| Ok((r.name()?, r.natural("a location")?));
            Ok(Environment::Bindings(r.until_close(|r| r.parenthesised(binding))?.into()))
        })
    }
}
