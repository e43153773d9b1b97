//! Primitives that read the body of a function, and that make code from other code.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Coroutine, Meta, Slot, Status, Value};
use crate::syntax::build::{global, local, string};
use crate::syntax::{Description, Fun, Function, Kind, Literal, Name, Scope, Span, Term, descend};

primitives![
    Pure "code-locals" locals "(code): the names of its parameters and opening `let`s.",
    Pure "code-shared" shared "(code): the variables that the functions inside it capture.",
    Reads "code-mentions" mentions "(code namers): a list of its constants and inner code, and one \
        of its globals and of the strings that it passes second to the functions named.",
    Pure "code-spans" spans "(code): the line, end line, column and end column of each mark.",
    Pure "code-traits" traits "(code): the symbols in its description.",
    Pure "code-same?" same "(a b): whether the two have equal parameters, descriptions and bodies.",
    Reads "code-described" described "(code name qualified-name file line traits): a copy with \
        this description. The marks in its body move with the line.",
    Reads "code-passed-to" ..passed_to "(code 'maker string ...): the code of `(lambda (x ...) \
        {framed False} (maker code string ... x ...))`.",
    Reads "code-passed" passed "(code): the inverse of that; any other code gives itself.",
    Reads "make-coroutine-of" make_coroutine_of "(class f arguments): `make-coroutine` with a tuple \
        of arguments. It keeps f in the private field `body`.",
];

/// Visits a term and its parts, though not the functions among them.
fn walk<'a>(term: &'a Term, visit: &mut impl FnMut(&'a Term)) {
    visit(term);
    descend(|| term.kind().each_child(|child| walk(child, visit)));
}

fn python_names(cx: &mut Context, names: impl IntoIterator<Item = Name>) -> Value {
    let names: IndexSet<Name> = names.into_iter().filter(|name| !name.is_reserved()).collect();
    cx.names(&Vec::from_iter(names))
}

fn locals(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    let names = cx.code(code)?.locals();
    Ok(python_names(cx, names))
}

fn shared(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    let (function, mut captured) = (cx.code(code)?, Vec::new());
    walk(function.body(), &mut |term| {
        captured.extend(term.kind().fun().into_iter().flat_map(Fun::open_variables));
    });
    let own = function.locals();
    captured.retain(|name| own.contains(name));
    captured.sort_by_key(|name| name.as_str());
    Ok(python_names(cx, captured))
}

/// What a body mentions, in order and with repeats.
struct Mentions {
    namers: Vec<Value>,
    constants: Vec<Value>,
    names: Vec<Value>,
}

impl Mentions {
    fn visit(&mut self, cx: &mut Context, term: &Term) {
        match term.kind() {
            Kind::Literal(Literal::Sym(_)) => {}
            Kind::Literal(literal) => self.constants.push(cx.literal(literal)),
            Kind::ObjVal(_) if term.is_constant() => self.constants.push(constant(cx, term)),
            Kind::Id(name, Scope::Global) if !name.is_reserved() => {
                self.names.push(cx.intern(name.as_str()));
            }
            Kind::Fun(fun) if fun.function.description.is_some() => {
                self.constants.push(cx.code_object(entered(&fun.function)).into());
            }
            Kind::App { callee, arguments, .. } if self.is_namer(callee) => {
                for (position, argument) in arguments.iter().enumerate() {
                    match argument.kind() {
                        Kind::Literal(name) if position == 1 => self.names.push(cx.literal(name)),
                        _ => descend(|| self.visit(cx, argument)),
                    }
                }
            }
            kind => descend(|| kind.each_child(|child| self.visit(cx, child))),
        }
    }

    fn is_namer(&self, callee: &Term) -> bool {
        matches!(callee.kind(), Kind::Id(name, _) if self.namers.contains(&Value::sym(*name)))
    }
}

/// The value of a literal, or of a tuple of constants.
fn constant(cx: &mut Context, term: &Term) -> Value {
    if let Kind::Literal(literal) = term.kind() {
        return cx.literal(literal);
    }
    let mut items = Vec::new();
    descend(|| term.kind().each_child(|item| items.push(constant(cx, item))));
    cx.tuple_from(items)
}

fn mentions(cx: &mut Context, [code, namers]: [Value; 2]) -> Outcome {
    let (function, namers) = (cx.code(code)?, cx.sequence(namers)?.to_vec());
    let mut found = Mentions { namers, constants: Vec::new(), names: Vec::new() };
    found.visit(cx, function.body());
    let lists = [cx.new_list(found.constants), cx.new_list(found.names)];
    Ok(cx.new_tuple(&lists))
}

/// The parts of a value are never evaluated, so their marks do not count.
fn add_spans(term: &Term, spans: &mut IndexSet<Span>) {
    spans.insert(term.span());
    if !term.is_value() {
        descend(|| term.kind().each_child(|child| add_spans(child, spans)));
    }
}

fn spans(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    let (function, mut spans) = (cx.code(code)?, IndexSet::new());
    add_spans(function.body(), &mut spans);
    let marks = spans.into_iter().filter(|span| span.line != 0).map(|span| {
        let parts = [span.line, span.end_line, span.column, span.end_column];
        cx.new_tuple(&parts.map(|part| Value::int(part.into())))
    });
    let marks = marks.collect();
    Ok(cx.tuple_from(marks))
}

fn description_of(function: &Function) -> Description {
    function.description.clone().unwrap_or_default()
}

fn traits(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    let traits = description_of(&*cx.code(code)?).traits;
    Ok(cx.tuple_from(traits.into_iter().map(Value::sym).collect()))
}

fn same(cx: &mut Context, [first, second]: [Value; 2]) -> Outcome {
    Ok((cx.code(first)? == cx.code(second)?).into())
}

/// The term with each of its marks `lines` further down.
fn moved(term: &Term, lines: i64) -> Term {
    let shift = |line: u32| if line == 0 { 0 } else { (i64::from(line) + lines).max(1) as u32 };
    let span = term.span();
    let span = Span { line: shift(span.line), end_line: shift(span.end_line), ..span };
    Term::spanned(descend(|| term.kind().map_children(|child| moved(child, lines))), span)
}

fn described(
    cx: &mut Context,
    [code, name, qualified_name, file, line, traits]: [Value; 6],
) -> Outcome {
    let function = cx.code(code)?;
    let text = |value| cx.text(value).map(|text| Rc::from(text.to_string()));
    let traits = cx.sequence(traits)?.iter().map(|symbol| cx.symbol(*symbol));
    let old = description_of(&function);
    let new = Description {
        name: text(name)?,
        qualified_name: text(qualified_name)?,
        file: text(file)?,
        line: i32::try_from(cx.natural(line)?).map_err(|_| Fault::overflow("line too large"))?
            as u32,
        traits: traits.collect::<Result<_, _>>()?,
        ..old.clone()
    };
    let body = moved(function.body(), i64::from(new.line) - i64::from(old.line));
    let copy = Function::new(function.parameters.to_vec(), function.rest, Some(new), body);
    Ok(cx.code_object(&Rc::new(copy)).into())
}

fn passed_to(cx: &mut Context, arguments: &[Value]) -> Outcome {
    let &[code, maker, ref strings @ ..] = arguments else {
        return Err(Fault::arity("code-passed-to", arguments.len()));
    };
    let function = cx.code(code)?;
    let description = Description { framed: false, ..description_of(&function) };
    let inner = Fun { function: function.clone(), substituted: Vec::new() };
    let mut passed = vec![Term::new(Kind::Fun(inner))];
    for text in strings {
        passed.push(string(&cx.text(*text)?.to_string()));
    }
    passed.extend(function.parameters.iter().copied().map(local));
    let body = Term::new(Kind::App {
        callee: global(cx.symbol(maker)?),
        arguments: passed.into(),
        star: function.rest.map(local),
    });
    let outer = Function::new(function.parameters.to_vec(), function.rest, Some(description), body);
    Ok(cx.code_object(&Rc::new(outer)).into())
}

/// The function whose marked frame a call of `function` leads to.
fn entered(function: &Rc<Function>) -> &Rc<Function> {
    if !function.is_framed()
        && let Kind::App { arguments, .. } = function.body().kind()
        && let Some(Kind::Fun(inner)) = arguments.first().map(Term::kind)
        && inner.function.is_framed()
    {
        return &inner.function;
    }
    function
}

fn passed(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    let function = cx.code(code)?;
    Ok(cx.code_object(entered(&function)).into())
}

fn make_coroutine_of(cx: &mut Context, [class, body, arguments]: [Value; 3]) -> Outcome {
    thread_local!(static BODY: u32 = Value::sym("body").sym_number().unwrap_or_default());
    let start = [body].into_iter().chain(cx.sequence(arguments)?.iter().copied()).collect();
    let coroutine = Coroutine { status: Status::Fresh, start, context: None };
    let object = cx.instance(class, Meta::Coroutine(coroutine));
    let location = cx.target(object)?;
    cx.object_mut(location).slots.push(Slot::new(BODY.with(|name| *name), body));
    Ok(object)
}
