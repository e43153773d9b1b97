//! Rewriting a term of the program, so that its sites report to the narrator.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Shape, Site, Sites};
use crate::desugar::Source;
use crate::explain::Place;
use crate::explain::layout::Layout;
use crate::syntax::build::{
    assign, boolean, call, fun, global, if_, int, let_, local, none, raise, return_, seq, string,
    try_except, try_finally,
};
use crate::syntax::{
    Description, Format, Function, Kind, Literal, Name, Scope, Span, Style, Term, descend,
};

/// The operations that have no text of their own, and are shown as what they are part of.
const IMPLICIT: [&str; 5] = ["%truth", "%iter", "%next", "%aiter", "%anext"];

/// The operations that are shown as the whole statement, and not as its target or its item.
const OF_STATEMENTS: [&str; 12] = [
    "%setattr",
    "%setitem",
    "%delattr",
    "%delitem",
    "%unpack",
    "%unpack-star",
    "%with-enter",
    "%with-exit",
    "%with-exit-raising",
    "%async-with-enter",
    "%async-with-exit",
    "%async-with-exit-raising",
];

pub(super) struct Rewriter<'a> {
    sites: &'a mut Sites,
    layout: Option<Layout<'a>>,
    /// What the source calls the value of each temporary.
    temporaries: FxHashMap<Name, Option<String>>,
    /// The file of the function that is being rewritten.
    file: Rc<str>,
    /// The variables that it has captured.
    free: Vec<Name>,
    /// Whether it is neither a module nor a class body.
    is_function: bool,
}

impl<'a> Rewriter<'a> {
    pub fn new(sites: &'a mut Sites, source: Option<&'a Source>) -> Rewriter<'a> {
        let (layout, temporaries) = (source.map(Layout::of), FxHashMap::default());
        let (file, free, is_function) = ("".into(), Vec::new(), false);
        Rewriter { sites, layout, temporaries, file, free, is_function }
    }

    /// The trait `explained` tells the narrator's λπ which functions are the program's.
    pub fn function(&mut self, function: &Function) -> Function {
        let mut description = function.description.clone();
        description.iter_mut().for_each(|it| it.traits.push("explained".into()));
        let body = match &function.description {
            Some(description) if description.framed => self.body(function, description),
            _ => self.functions_in(function.body()),
        };
        Function::new(function.parameters.to_vec(), function.rest, description, body)
    }

    /// Rewrites only the functions in a term, such as the one that a generator function passes on.
    pub fn functions_in(&mut self, term: &Term) -> Term {
        let kind = match term.kind() {
            Kind::Fun(inner) => Kind::Fun(self.function(&inner.function).into()),
            kind => descend(|| kind.map_children(|part| self.functions_in(part))),
        };
        Term::spanned(kind, term.span())
    }

    /// `(let (x undefined ...) e)` ⇒
    ///
    /// ```text
    /// (let (x undefined ...)
    ///   (%begin-body site parameter ...)
    ///   (tryfinally (tryexcept (return (%note-return e)) %e (raise (%note-raise %e)) None)
    ///               (%end-narration)))
    /// ```
    fn body(&mut self, function: &Function, description: &Description) -> Term {
        let is_block =
            description.traits.iter().any(|it| matches!(it.as_str(), "module" | "class"));
        let outer = (self.file.clone(), std::mem::take(&mut self.free), self.is_function);
        (self.file, self.is_function) = (description.file.clone(), !is_block);
        self.free = function.free().to_vec();

        let parameters: Vec<Name> =
            function.parameters.iter().copied().chain(function.rest).collect();
        let name = description.qualified_name.rsplit("<locals>.").next().unwrap_or_default();
        let span = Span { line: description.line, ..Span::default() };
        let shape = if is_block { Shape::Block } else { Shape::Function };
        let site = self.site(shape, span, span, name.into());
        self.sites.bodies.insert(site.place.clone(), self.sites.all.len());
        let site = self.add(site);
        let begin =
            call("%begin-body", [site].into_iter().chain(parameters.into_iter().map(local)));
        let body = self.within_variables(function.body(), span, begin);

        (self.file, self.free, self.is_function) = outer;
        body
    }

    /// The `let`s that open a body are the variables of its frame, so they stay where they are.
    fn within_variables(&mut self, body: &Term, around: Span, begin: Term) -> Term {
        let span = body.span().or(around);
        if let Kind::Let { name, scope: Scope::Local, bound, body: rest } = body.kind()
            && *bound.kind() == Kind::Undefined
        {
            let rest = descend(|| self.within_variables(rest, span, begin));
            return let_(*name, bound.clone(), rest).at(body.span());
        }
        let inside = return_(call("%note-return", [self.term(body, around)]));
        let handler = raise(call("%note-raise", [local("%e")]));
        let end = call("%end-narration", []);
        let line = Span { line: span.line, ..Span::default() };
        seq([begin, try_finally(try_except(inside, "%e", handler, none()), end)]).at(line)
    }

    /// A term that stands within the span `around`.
    fn term(&mut self, term: &Term, around: Span) -> Term {
        if term.is_value() {
            return term.clone();
        }
        descend(|| self.rewritten(term, around)).at(term.span())
    }

    fn rewritten(&mut self, term: &Term, around: Span) -> Term {
        let span = term.span().or(around);
        match term.kind() {
            Kind::Fun(inner) => fun(self.function(&inner.function)),
            Kind::Return(value) => return_(call("%note-return", [self.term(value, span)])),
            Kind::App { callee, arguments, star } => {
                self.application(term, around, callee, arguments, star.as_ref())
            }
            Kind::Prim(name, operands) if is_comparison(*name, operands) => {
                let function =
                    if name.as_str() == "is" { "%explain-is" } else { "%explain-is-not" };
                let site = self.operation(term, around, None);
                self.explained(site, global(function), operands, None, span)
            }
            Kind::Assign(target, value) => match target.kind() {
                // The desugarer assigns None to a variable that it is about to delete.
                _ if term.span().line == 0 && *value == none() => term.clone(),
                Kind::Id(name, _) if !name.is_reserved() => {
                    assign(target.clone(), self.binding(*name, value, span))
                }
                _ => assign(target.clone(), self.term(value, span)),
            },
            Kind::Id(name, scope) if self.is_outside(*name, *scope) && term.span().line != 0 => {
                let is_global = *scope == Scope::Global;
                let function = if is_global { "%explain-global" } else { "%explain-free" };
                let site = self.add(self.site(Shape::Bare, span, span, String::new()));
                call("%explained", [site, global(function), string(name.as_str()), term.clone()])
            }
            Kind::Let { name, scope: Scope::Local, bound, body } if name.is_reserved() => {
                self.temporaries.insert(*name, self.name_of(bound));
                let rest = if name.as_str() == "%subject" { Self::cases } else { Self::term };
                let_(*name, self.term(bound, span), rest(self, body, span))
            }
            Kind::Delete(_) => term.clone(),
            kind => Term::new(kind.map_children(|part| self.term(part, span))),
        }
    }

    /// The cases of a `match`, each with its test as `(%explained site %explain-case test)`.
    fn cases(&mut self, cases: &Term, around: Span) -> Term {
        match cases.kind() {
            Kind::If(test, body, others) => {
                let (test, body) = (self.case(test, around), self.term(body, around));
                if_(test, body, descend(|| self.cases(others, around)))
            }
            Kind::Seq(mark, body) if self.pattern_in(mark).is_some() => {
                seq([self.case(&boolean(true).at(mark.span()), around), self.term(body, around)])
            }
            _ => self.term(cases, around),
        }
    }

    fn case(&mut self, test: &Term, around: Span) -> Term {
        let Some(pattern) = self.pattern_in(test) else { return self.term(test, around) };
        let site = self.operation(&none(), pattern, None);
        self.explained(site, global("%explain-case"), std::slice::from_ref(test), None, around)
    }

    /// The pattern that the term, or the first of its parts to be of one, comes from.
    fn pattern_in(&self, term: &Term) -> Option<Span> {
        let mut found = self.layout.as_ref()?.pattern(term.span());
        descend(|| term.kind().each_child(|part| found = found.or_else(|| self.pattern_in(part))));
        found
    }

    /// Whether a function is reading a variable that is not its own.
    fn is_outside(&self, name: Name, scope: Scope) -> bool {
        let is_own = scope == Scope::Local && !self.free.contains(&name);
        self.is_function && !name.is_reserved() && !is_own
    }

    /// `(%add a b)` ⇒ `(%explained site %add a b)`, and
    /// `(f a b)` ⇒ `(%call-explained site %call-remarked f a b)`
    fn application(
        &mut self,
        term: &Term,
        around: Span,
        callee: &Term,
        arguments: &[Term],
        star: Option<&Term>,
    ) -> Term {
        let span = term.span().or(around);
        if let Kind::Id(name, Scope::Global) = callee.kind()
            && name.is_reserved()
        {
            let site = Site { is_a_step: true, ..self.operation(term, around, Some(*name)) };
            return self.explained(site, callee.clone(), arguments, star, span);
        }
        let mut site = Site { is_a_step: true, ..self.operation(term, around, None) };
        if callee.span() == span && self.layout.is_some() {
            site.text.insert(0, '@');
        }
        let operands = [std::slice::from_ref(callee), arguments].concat();
        self.explained(site, global("%call-remarked"), &operands, star, span)
    }

    /// What is assigned to a variable: `value` ⇒ `(%explained site %explain-binding "x" named value)`
    fn binding(&mut self, name: Name, value: &Term, span: Span) -> Term {
        let pattern = self.layout.as_ref().and_then(|layout| layout.pattern(span));
        let shown = self.layout.as_ref().map_or(span, |layout| layout.without_body(span));
        let site = match pattern {
            Some(_) => self.operation(&none(), span, None),
            None => self.site(Shape::Bare, shown, span, String::new()),
        };
        let is_named = boolean(self.name_of(value).is_some());
        let operands = [string(name.as_str()), is_named, value.clone()];
        self.explained(site, global("%explain-binding"), &operands, None, span)
    }

    fn explained(
        &mut self,
        site: Site,
        function: Term,
        operands: &[Term],
        star: Option<&Term>,
        span: Span,
    ) -> Term {
        // A thread can lose its turn after a call, which is known by the name of the callee.
        let is_call =
            matches!(function.kind(), Kind::Id(name, _) if name.as_str().starts_with("%call"));
        let callee = global(if is_call { "%call-explained" } else { "%explained" });
        let names = operands.iter().map(|operand| self.name_of(operand)).collect();
        let mut arguments = vec![self.add(Site { names, ..site }), function];
        arguments.extend(operands.iter().map(|operand| self.term(operand, span)));
        let star = star.map(|star| self.term(star, span));
        Term::new(Kind::App { callee, arguments: arguments.into(), star })
    }

    /// The site of an operation, headed by the Python that a reader would know it by.
    fn operation(&self, term: &Term, around: Span, function: Option<Name>) -> Site {
        let span = term.span().or(around);
        let is_among = |names: &[&str]| function.is_some_and(|it| names.contains(&it.as_str()));
        let Some(layout) = &self.layout else {
            let style = Style { depth: 2, length: 6, is_brief: true, ..Style::line(Format::Short) };
            return Site {
                function,
                ..self.site(Shape::Headed, span, span, style.page(term).text)
            };
        };
        let guarded = || layout.pattern(around).filter(|_| is_among(&IMPLICIT));
        let (shape, shown, keyword) = match layout.pattern(span).or_else(guarded) {
            _ if span.end_line == 0 => (Shape::Unwritten, span, ""),
            Some(pattern) => (Shape::Pattern, pattern, "case "),
            None if is_among(&OF_STATEMENTS) => (Shape::Headed, layout.statement(span), ""),
            None if is_among(&IMPLICIT) && around.end_line != 0 => {
                (Shape::Headed, layout.without_body(around), "")
            }
            None => (Shape::Headed, layout.without_body(span), ""),
        };
        Site {
            function,
            ..self.site(shape, shown, span, format!("{keyword}{}", layout.text(shown)))
        }
    }

    fn site(&self, shape: Shape, shown: Span, span: Span, text: String) -> Site {
        let place = Place { file: self.file.clone(), span: shown };
        Site { shape, place, text, span, is_a_step: false, function: None, names: Vec::new() }
    }

    /// Gives the term for its number.
    fn add(&mut self, site: Site) -> Term {
        self.sites.all.push(site);
        int(self.sites.all.len() as i64 - 1)
    }

    /// What the source calls the value of a term.
    fn name_of(&self, term: &Term) -> Option<String> {
        match (term.kind(), &self.layout) {
            (Kind::Id(name, _), _) if name.is_reserved() => self.temporaries.get(name)?.clone(),
            (Kind::Id(name, _), None) => Some(name.to_string()),
            // A decorated definition has the span of its decorator.
            (Kind::App { callee, .. }, _) if callee.span() == term.span() => None,
            (_, layout) => layout.as_ref()?.name(term.span()),
        }
    }
}

/// Whether a primitive is Python's `is` or `is not`, and not a test for `'missing`.
fn is_comparison(name: Name, operands: &[Term]) -> bool {
    matches!(name.as_str(), "is" | "isnot")
        && !operands.iter().any(|operand| matches!(operand.kind(), Kind::Literal(Literal::Sym(_))))
}
