//! Functions and their descriptions.

use super::layout::{Piece, Shape};
use super::{Lines, Printer, atoms, form, list, name, number, pair, quoted};
use crate::syntax::{Description, Fun, Name, Term};

impl Printer<'_> {
    /// `(lambda (x . rest) {description} body ...)`
    pub(super) fn lambda(&mut self, fun: &Fun) -> Piece {
        let rest = fun.function.rest.map(|rest| name(rest).after(". "));
        let parameters = list(fun.function.parameters.iter().copied().map(name).chain(rest));
        self.function("lambda", vec![parameters], fun, Self::body)
    }

    /// `(fun (x ...) opt-var {description} e)`
    pub(super) fn fun(&mut self, head: &'static str, fun: &Fun) -> Piece {
        let rest = list([fun.function.rest.map_or_else(|| Piece::word("no-var"), name)]);
        let header = vec![names(&fun.function.parameters), rest];
        self.function(head, header, fun, |printer, body| vec![printer.term(body)])
    }

    /// `(meta-code (x ...) name e)`
    pub(super) fn code(&mut self, module: Name, fun: &Fun) -> Piece {
        let body = self.inside(fun, &[], |printer, body| vec![printer.term(body)]);
        let header = [names(&fun.function.parameters), name(module)];
        form("meta-code", header.into_iter().chain(body), Shape::Block(3))
    }

    fn function(
        &mut self,
        head: &'static str,
        mut parts: Vec<Piece>,
        fun: &Fun,
        print: fn(&mut Self, &Term) -> Vec<Piece>,
    ) -> Piece {
        let function = &fun.function;
        let outer_file = self.file.clone();
        if let Some(description) = &function.description {
            parts.push(self.description(description, fun));
            self.file = description.file.clone();
        }
        let header = parts.len() + 1;
        let bound: Vec<Name> = function.parameters.iter().copied().chain(function.rest).collect();
        parts.extend(self.inside(fun, &bound, print));
        self.file = outer_file;
        let is_long = function.description.is_some() || parts.len() > header;
        form(head, parts, Shape::Function(header)).broken_if(is_long)
    }

    /// The body of `fun`, as it is once the pending substitution is carried out.
    fn inside(
        &mut self,
        fun: &Fun,
        bound: &[Name],
        print: fn(&mut Self, &Term) -> Vec<Piece>,
    ) -> Vec<Piece> {
        let substituted = fun.substituted.iter().map(|(x, location)| (*x, Some(*location)));
        let binders: Vec<_> = substituted.chain(bound.iter().map(|x| (*x, None))).collect();
        binders.iter().for_each(|(x, location)| self.bind(*x, *location));
        let outer = std::mem::take::<Lines>(&mut self.lines);
        let body = print(self, fun.function.body());
        self.lines = outer;
        binders.iter().for_each(|(x, _)| self.unbind(*x));
        body
    }

    fn description(&self, description: &Description, fun: &Fun) -> Piece {
        let Description { qualified_name, file, line, doc, signature, traits, .. } = description;
        let mut captures = description.captures.clone();
        captures.retain(|x| fun.location_of(*x).is_none() && self.substituted(*x).is_none());
        let count = |count: u32| (count != 0).then(|| number(count));
        let entries = [
            ("name", Some(quoted(&description.name))),
            ("qualname", (*qualified_name != description.name).then(|| quoted(qualified_name))),
            ("file", (*file != self.file).then(|| quoted(file))),
            ("line", count(*line)),
            ("positional-only", count(signature.positional_only)),
            ("keyword-only", count(signature.keyword_only)),
            ("keyword-rest", signature.keyword_rest.then(|| Piece::word("True"))),
            ("framed", (!description.framed).then(|| Piece::word("False"))),
            ("captures", (!captures.is_empty()).then(|| names(&captures))),
            ("traits", (!traits.is_empty()).then(|| names(traits))),
            ("doc", doc.as_ref().map(|doc| Piece::word(atoms::literal(doc)))),
        ];
        let entries =
            entries.into_iter().filter_map(|(k, value)| Some(pair(Piece::word(k), value?)));
        let wanted = if self.style.is_brief { 1 } else { usize::MAX };
        Piece::group("{", entries.take(wanted).collect(), "}", Shape::Fill)
    }
}

fn names(names: &[Name]) -> Piece {
    list(names.iter().copied().map(name))
}
