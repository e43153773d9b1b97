//! The primitives that have the host compile or parse Python.
//!
//! A syntax tree is made of lists, constants, `'ellipsis`, `#('tuple items)` and
//! `#('frozenset items)` for constants with parts, and `#(class fields line column end-line
//! end-column)` for a node. A node whose class has no position stops after its fields.

use crate::delta::host::{Compilation, Complaint, Goal, Product, Program, Stage};
use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;
use crate::syntax::{Dialect, Kind, Span, Tree, descend, packed};

primitives![
    Writes "compile" compile "(source file 'goal optimize future-annotations top-level-await): \
        code or a complaint, and a tuple of warnings. Each is a class's name and its arguments. \
        A hint may follow those.",
    Writes "parse" parse "(source file 'goal): the same, with a list that holds a syntax tree in \
        place of the code. `compile` takes such a tree as its source.",
    Writes "parse-dialect" parse_dialect "(source file 'goal type-comments barry minor): `parse`, \
        perhaps with type comments, with `<>` for `!=`, or of Python 3.minor unless that is negative.",
    Writes "scopes" scopes "(source file 'goal): the same, with nested lists that describe the \
        scopes in place of the tree.",
    Reads "code-packed" code_packed "(code): bytes that mean something only to this build, or \
        'missing for code that the desugarer could not have made.",
    Reads "code-unpacked" code_unpacked "(bytes): the inverse of that, or 'missing. The caller \
        must know that the bytes are whole and from this build.",
    Writes "unfinished?" is_unfinished "(text 'goal): whether a prompt should ask for more.",
];

fn compile(
    cx: &mut Context,
    [source, file, goal, optimize, future_annotations, top_level_await]: [Value; 6],
) -> Outcome {
    let request = Compilation {
        stage: Stage::Term,
        optimize: cx.natural(optimize)?.min(2) as u8,
        future_annotations: cx.is_truthy(future_annotations),
        top_level_await: cx.is_truthy(top_level_await),
        ..parsing(cx, source, file, goal)?
    };
    ask_host(cx, file, &request)
}

fn parse(cx: &mut Context, [source, file, goal]: [Value; 3]) -> Outcome {
    let request = parsing(cx, source, file, goal)?;
    ask_host(cx, file, &request)
}

fn parse_dialect(
    cx: &mut Context,
    [source, file, goal, type_comments, barry, minor]: [Value; 6],
) -> Outcome {
    let dialect = Dialect {
        type_comments: cx.is_truthy(type_comments),
        barry: cx.is_truthy(barry),
        minor: cx.word(minor)?.try_into().ok(),
    };
    let request = Compilation { dialect, ..parsing(cx, source, file, goal)? };
    ask_host(cx, file, &request)
}

fn scopes(cx: &mut Context, [source, file, goal]: [Value; 3]) -> Outcome {
    let request = Compilation { stage: Stage::Scopes, ..parsing(cx, source, file, goal)? };
    ask_host(cx, file, &request)
}

fn code_packed(cx: &mut Context, [code]: [Value; 1]) -> Outcome {
    Ok(packed::pack(&*cx.code(code)?).map_or(Value::MISSING, |bytes| cx.new_bytes(bytes)))
}

fn code_unpacked(cx: &mut Context, [bytes]: [Value; 1]) -> Outcome {
    let function = packed::unpack(cx.bytes(bytes)?.to_vec(), 0);
    Ok(function.map_or(Value::MISSING, |function| cx.code_object(&function).into()))
}

fn parsing(
    cx: &mut Context,
    source: Value,
    file: Value,
    goal: Value,
) -> Result<Compilation, Fault> {
    let source = match (cx.str(source), cx.bytes(source)) {
        (Some(text), _) => Program::Text(text.to_string()),
        (_, Ok(bytes)) => Program::Bytes(bytes.to_vec()),
        _ => Program::Tree(tree_of(cx, source)?),
    };
    Ok(Compilation {
        source,
        file: cx.text(file)?.to_string(),
        goal: goal_of(cx, goal)?,
        stage: Stage::Tree,
        dialect: Dialect::default(),
        max_digits: cx.max_str_digits,
        optimize: 0,
        future_annotations: false,
        top_level_await: false,
    })
}

fn goal_of(cx: &Context, goal: Value) -> Result<Goal, Fault> {
    Ok(match cx.symbol(goal)?.as_str() {
        "module" => Goal::Module,
        "exec" => Goal::Exec,
        "eval" => Goal::Eval,
        "single" => Goal::Single,
        "func_type" => Goal::FunctionType,
        _ => return Err(Fault::expected("a goal")),
    })
}

fn is_unfinished(cx: &mut Context, [text, goal]: [Value; 2]) -> Outcome {
    let (text, goal) = (cx.text(text)?.to_string(), goal_of(cx, goal)?);
    Ok(cx.host.is_unfinished(&text, goal).into())
}

fn ask_host(cx: &mut Context, file: Value, request: &Compilation) -> Outcome {
    let compiled = cx.host.compile(request)?;
    let warnings = compiled.warnings.into_iter().map(|warning| complaint(cx, file, warning));
    let warnings = warnings.collect();
    let warnings = cx.tuple_from(warnings);
    let outcome = match compiled.product {
        Ok(Product::Function(function)) => cx.code_object(&function).into(),
        Ok(Product::Tree(tree)) => value_of(cx, &Tree::List(vec![tree])),
        Err(error) => complaint(cx, file, error),
    };
    Ok(cx.new_tuple(&[outcome, warnings]))
}

/// The name of an exception's class, followed by its arguments, and perhaps a hint.
fn complaint(cx: &mut Context, file: Value, complaint: Complaint) -> Value {
    let mut parts = vec![cx.intern(complaint.class), cx.new_str(complaint.message)];
    if let Some(place) = complaint.place {
        let text = place.text.map_or(Value::NONE, |text| cx.new_str(text));
        let [line, end_line] = [place.line, place.end_line].map(|line| Value::int(line.into()));
        let [offset, end_offset] = [place.offset, place.end_offset].map(|at| Value::int(at.into()));
        parts.push(cx.new_tuple(&[file, line, offset, text, end_line, end_offset]));
        parts.extend(complaint.hint.map(|hint| cx.new_str(hint)));
    }
    cx.tuple_from(parts)
}

fn value_of(cx: &mut Context, tree: &Tree) -> Value {
    let list = |cx: &mut Context, trees: &[Tree]| {
        let items = descend(|| trees.iter().map(|tree| value_of(cx, tree)).collect());
        cx.new_list(items)
    };
    match tree {
        Tree::Literal(literal) => cx.literal(literal),
        Tree::Ellipsis => Value::sym("ellipsis"),
        Tree::List(items) => list(cx, items),
        Tree::Tuple(items) => {
            let items = list(cx, items);
            cx.new_tuple(&[Value::sym("tuple"), items])
        }
        Tree::FrozenSet(members) => {
            let members = list(cx, members);
            cx.new_tuple(&[Value::sym("frozenset"), members])
        }
        Tree::Node { class, span, fields } => {
            let mut parts = vec![cx.intern(class), list(cx, fields)];
            let numbers =
                span.iter().flat_map(|it| [it.line, it.column, it.end_line, it.end_column]);
            parts.extend(numbers.map(|number| Value::int(number.into())));
            cx.tuple_from(parts)
        }
    }
}

fn tree_of(cx: &mut Context, value: Value) -> Result<Tree, Fault> {
    let trees = |cx: &mut Context, list: Value| -> Result<Vec<Tree>, Fault> {
        let items = cx.sequence(list)?.to_vec();
        descend(|| items.into_iter().map(|item| tree_of(cx, item)).collect())
    };
    if value == Value::sym("ellipsis") {
        return Ok(Tree::Ellipsis);
    }
    if cx.list_mut(value).is_ok() {
        return trees(cx, value).map(Tree::List);
    }
    match cx.items(value).map(<[Value]>::to_vec).as_deref() {
        Some(&[tag, items]) if tag == Value::sym("tuple") => trees(cx, items).map(Tree::Tuple),
        Some(&[tag, members]) if tag == Value::sym("frozenset") => {
            trees(cx, members).map(Tree::FrozenSet)
        }
        Some([class, fields, position @ ..]) => Ok(Tree::Node {
            class: cx.text(*class)?.to_string().into(),
            span: span_of(position),
            fields: trees(cx, *fields)?,
        }),
        _ => match cx.term_of(value).kind() {
            Kind::Literal(literal) => Ok(Tree::Literal(literal.clone())),
            _ => Err(Fault::expected("a syntax tree")),
        },
    }
}

fn span_of(position: &[Value]) -> Option<Span> {
    let number = |value: Value| value.as_int().and_then(|it| u32::try_from(it).ok()).unwrap_or(0);
    let [line, column, end_line, end_column] = <[Value; 4]>::try_from(position).ok()?.map(number);
    Some(Span { line, column, end_line, end_column })
}
