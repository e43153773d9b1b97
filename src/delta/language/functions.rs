//! Primitives that take closures apart and put them together.

use std::rc::Rc;

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Closure, Meta, Ref, StrBuf, Value};
use crate::syntax::{Description, Function, Name, Signature};

primitives![
    Reads "closure-code" closure_code "(closure): its code, the same object each time.",
    Reads "closure-positional?" is_positional "(closure): whether its parameters are all positional.",
    Reads "closure-globals" closure_globals "(closure): the ε that it was made in.",
    Reads "closure-cells" closure_cells "(closure): pointers to the variables that it captured.",
    Reads "make-closure" make_closure "(code table cells): a new closure.",
    Writes "set-closure!" set_closure "(object x): gives it the closure of x, or none if x has none.",
    Reads "make-cell" make_cell "(value): a pointer to a new variable, undefined for 'missing.",
    Reads "cell-get" cell_get "(pointer): the value of a variable, or 'missing.",
    Writes "cell-set!" cell_set "(pointer value): sets a variable, to undefined for 'missing.",
    Pure "code-parameters" parameters "(code): the names of its parameters, less the rest one.",
    Pure "code-rest" rest "(code): the name of its rest parameter, or 'missing.",
    Pure "code-rest?" has_rest "(code): whether it has one.",
    Pure "code-parameter-among" parameter_among "(code index names): the position of the name of \
        that parameter among some strings, or 'missing.",
    Pure "code-free" free "(code): the names of the variables that it captures.",
    Pure "code-positional" positional "(code): how many of its parameters are positional.",
    Pure "code-positional-only" positional_only "(code): how many of those take no keyword.",
    Pure "code-keyword-only" keyword_only "(code): how many parameters are keyword-only.",
    Pure "code-keyword-rest?" keyword_rest "(code): whether the last takes the other keywords.",
    Pure "code-name" name "(code): its name.",
    Pure "code-qualified-name" qualified_name "(code): its qualified name.",
    Pure "code-file" file "(code): the name of its file.",
    Pure "code-line" line "(code): its first line.",
    Pure "code-doc" doc "(code): its docstring, or None.",
    Pure "code-trait?" has_trait "(code 'trait): whether its description has the trait.",
];

impl Context<'_> {
    /// The function of a code object.
    pub fn code(&self, value: Value) -> Result<Rc<Function>, Fault> {
        match self.meta(value) {
            Some(Meta::Code(function, _)) => Ok(function.clone()),
            _ => Err(Fault::expected("code")),
        }
    }

    /// A tuple of the names, as interned strings.
    pub fn names(&mut self, names: &[Name]) -> Value {
        let names = names.iter().map(|name| self.intern(name.as_str())).collect();
        self.tuple_from(names)
    }
}

fn closure<'a>(cx: &'a Context, value: Value) -> Result<&'a Closure, Fault> {
    cx.closure(value).ok_or_else(|| Fault::expected("a closure"))
}

fn closure_code(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let function = closure(cx, value)?.function.clone();
    Ok(cx.code_object(&function).into())
}

fn is_positional(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let description = closure(cx, value)?.function.description.as_ref();
    let signature = description.map(|description| description.signature).unwrap_or_default();
    Ok((signature.keyword_only == 0 && !signature.keyword_rest).into())
}

fn closure_globals(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(closure(cx, value)?.globals.into())
}

fn closure_cells(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let pointer = |cell: &Ref| cell.non_null().map_or(Value::MISSING, Value::from);
    let cells = closure(cx, value)?.captured.iter().map(pointer).collect();
    Ok(cx.tuple_from(cells))
}

fn variable(cx: &Context, pointer: Value) -> Result<(Ref, Value), Fault> {
    match (pointer.as_ref(), cx.meta(pointer)) {
        (Some(cell), Some(Meta::Variable(value))) => Ok((cell, *value)),
        _ => Err(Fault::expected("a pointer to a variable")),
    }
}

fn make_closure(cx: &mut Context, [code, globals, cells]: [Value; 3]) -> Outcome {
    let (function, globals, cells) = (cx.code(code)?, cx.dict(globals)?, cx.sequence(cells)?);
    if cells.len() != function.free().len() {
        return Err(Fault::expected("a cell for each captured variable"));
    }
    let captured = cells.iter().map(|cell| variable(cx, *cell).map(|(cell, _)| cell));
    let closure = Closure::new(function, captured.collect::<Result<_, _>>()?, globals);
    Ok(cx.alloc(crate::store::classes::FUNCTION, Meta::Closure(closure)).into())
}

fn set_closure(cx: &mut Context, [object, source]: [Value; 2]) -> Outcome {
    let object = cx.target(object)?;
    let meta = cx.closure(source).cloned().map_or(Meta::nothing(), Meta::Closure);
    let fields = cx.field_table(object);
    cx.set_field_table(object, fields);
    cx.object_mut(object).meta = meta;
    Ok(Value::NONE)
}

fn defined(value: Value) -> Value {
    if value == Value::MISSING { Value::UNDEFINED } else { value }
}

fn make_cell(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(cx.alloc_variable(defined(value)).into())
}

fn cell_get(cx: &mut Context, [pointer]: [Value; 1]) -> Outcome {
    let (_, value) = variable(cx, pointer)?;
    Ok(if value.is_defined() { value } else { Value::MISSING })
}

fn cell_set(cx: &mut Context, [pointer, value]: [Value; 2]) -> Outcome {
    let (cell, _) = variable(cx, pointer)?;
    cx.assign(cell, defined(value));
    Ok(Value::NONE)
}

fn parameters(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    let function = cx.code(code)?;
    Ok(cx.names(&function.parameters))
}

fn rest(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    Ok(cx.code(code)?.rest.map_or(Value::MISSING, |name| cx.intern(name.as_str())))
}

fn has_rest(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    Ok(cx.code(code)?.rest.is_some().into())
}

fn parameter_among(cx: &mut Context, [code, index, names]: [Value; 3]) -> Outcome {
    let name = cx.code(code)?.parameters.get(cx.natural(index)?).copied();
    let name = StrBuf::from(name.ok_or_else(|| Fault::expected("a parameter"))?.as_str());
    let found = cx.sequence(names)?.iter().position(|held| cx.str(*held) == Some(name.as_str()));
    Ok(found.map_or(Value::MISSING, Value::count))
}

fn free(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    let function = cx.code(code)?;
    Ok(cx.names(function.free()))
}

/// Reads the description of a function. One that has none is an anonymous function of no file.
fn describe(
    cx: &mut Context,
    code: Value,
    read: impl FnOnce(&mut Context, &Description) -> Value,
) -> Outcome {
    Ok(match &cx.code(code)?.description {
        Some(description) => read(cx, description),
        None => {
            let name: Rc<str> = "<lambda>".into();
            read(cx, &Description { qualified_name: name.clone(), name, ..Default::default() })
        }
    })
}

/// Reads the signature of a function, and how many parameters it has.
fn signature(cx: &Context, code: Value) -> Result<(Signature, usize), Fault> {
    let Some(Meta::Code(function, _)) = cx.meta(code) else { return Err(Fault::expected("code")) };
    let signature = function.description.as_ref().map(|description| description.signature);
    Ok((signature.unwrap_or_default(), function.parameters.len()))
}

fn positional(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    let (signature, count) = signature(cx, code)?;
    let others = signature.keyword_only as usize + usize::from(signature.keyword_rest);
    Ok(Value::count(count.saturating_sub(others)))
}

fn positional_only(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    Ok(Value::int(signature(cx, code)?.0.positional_only.into()))
}

fn keyword_only(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    Ok(Value::int(signature(cx, code)?.0.keyword_only.into()))
}

fn keyword_rest(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    Ok(signature(cx, code)?.0.keyword_rest.into())
}

fn name(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    describe(cx, code, |cx, description| cx.intern(&description.name))
}

fn qualified_name(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    describe(cx, code, |cx, description| cx.intern(&description.qualified_name))
}

fn file(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    describe(cx, code, |cx, description| cx.intern(&description.file))
}

fn line(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    describe(cx, code, |_, description| Value::int(description.line.into()))
}

fn doc(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    describe(cx, code, |cx, Description { doc, .. }| {
        doc.as_ref().map_or(Value::NONE, |doc| cx.literal(doc))
    })
}

fn has_trait(cx: &mut Context, [code, name]: [Value; 2]) -> Outcome {
    describe(cx, code, |_, description| {
        description.traits.iter().any(|held| Value::sym(*held) == name).into()
    })
}
