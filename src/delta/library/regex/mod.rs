//! Primitives that run the code that Python's `re` compiles.
//!
//! The matcher is our own because rustpython-sre_engine cannot read strings of 32-bit code points,
//! knows only ASCII digits, and cannot be stopped by a time limit or a signal.

mod classes;
mod matcher;
mod opcodes;
mod program;

use std::any::Any;
use std::ops::Range;

use smallvec::SmallVec;

use crate::delta::language::text::view::{Kind, append_within_limit, part, view};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Native, Store, Str, StrBuf, Value};
use matcher::{Matcher, Mode, Stopped};
use program::Program;

primitives![
    Reads "regex-compile" compile "(class code groups): an instance that holds a program.",
    Reads "regex-compile-with" compile_with "(class code groups empty-is-inside): the same. If \
        the last is true, the place in an empty text counts as one that is not a word's boundary.",
    Writes "regex-find" find "(program text start stop mode must-advance): for the mode 0 (match), \
        1 (match all) or 2 (search), None, or a tuple of where the match and each group start and \
        stop, or -1, and the number of the last group. 'undecided if a signal has come.",
    Reads "regex-groups" groups "(text spans default): a tuple of the text of each group, from \
        what `regex-find` gave, with the default for one that took no part.",
    Writes "regex-find-all" find_all "(program text start stop): a list of each match, its one \
        group or a tuple of its groups; or 'undecided.",
    Writes "regex-split" split "(program text limit): a list of the parts between matches, and of \
        their groups; or 'undecided. A limit of 0 is none.",
    Writes "regex-replace" replace "(program text limit pieces): #(text count), with the pieces, \
        texts and numbers of groups, in place of each match; or 'undecided.",
    Pure "simple-lower" simple_lower "(point): the first code point of its lower case.",
    Pure "simple-upper" simple_upper "(point): the same for upper case.",
];

impl Native for Program {
    fn bytes(&self) -> usize {
        Program::bytes(self)
    }
}

fn compile(cx: &mut Context, [class, code, groups]: [Value; 3]) -> Outcome {
    compile_with(cx, [class, code, groups, Value::FALSE])
}

fn compile_with(cx: &mut Context, [class, code, groups, empty_is_inside]: [Value; 4]) -> Outcome {
    let word = |word: &Value| {
        let word = u32::try_from(&*cx.integer(*word)?);
        word.map_err(|_| Fault::overflow("regular expression code size limit exceeded"))
    };
    let code: Vec<u32> = cx.sequence(code)?.iter().map(word).collect::<Result<_, _>>()?;
    let groups = cx.natural(groups).ok().filter(|&groups| groups < 1 << 24);
    let program = groups.and_then(|groups| Program::new(code, groups, cx.unicode));
    let mut program = program.ok_or_else(|| Fault::new("runtime", "invalid SRE code"))?;
    program.empty_is_inside = cx.is_truthy(empty_is_inside);
    Ok(cx.instance(class, Meta::Native(Box::new(program))))
}

type Span = Option<Range<usize>>;

/// What to look for, and where.
struct Query {
    range: Range<usize>,
    mode: Mode,
    must_advance: bool,
    limit: usize,
}

impl Query {
    /// Successive matches: all, or up to a limit that is not 0.
    fn every(range: Range<usize>, limit: i64) -> Query {
        let limit = if limit == 0 { usize::MAX } else { limit.max(0) as usize };
        Query { range, mode: Mode::Search, must_advance: false, limit }
    }
}

/// The span of each match, followed by those of its groups.
struct Matches {
    spans: SmallVec<[Span; 6]>,
    per_match: usize,
    last_group: u32,
}

impl Matches {
    fn iter(&self) -> impl ExactSizeIterator<Item = &[Span]> {
        self.spans.chunks(self.per_match)
    }
}

fn collect<T: Copy + Into<u32>>(
    program: &Program,
    text: &[T],
    query: Query,
    poll: &mut dyn FnMut(usize) -> bool,
) -> Result<Matches, Stopped> {
    let mut matcher = Matcher::new(program, text, poll);
    let (mut spans, mut at, mut must_advance) =
        (SmallVec::new(), query.range.start, query.must_advance);
    for _ in 0..query.limit {
        let Some(found) = matcher.find(at, query.mode, must_advance)? else { break };
        (at, must_advance) = (found.end, found.is_empty());
        spans.push(Some(found));
        (0..program.groups).for_each(|group| spans.push(matcher.group(group)));
        matcher.held = size_of_val::<[Span]>(&spans);
    }
    Ok(Matches { spans, per_match: program.groups + 1, last_group: matcher.last_group })
}

#[inline]
fn program_of(store: &Store, program: Value) -> Result<&Program, Fault> {
    let program = match store.meta(program) {
        Some(Meta::Native(data)) => (&**data as &dyn Any).downcast_ref::<Program>(),
        _ => None,
    };
    program.ok_or_else(|| Fault::expected("a program"))
}

/// `None` if a signal has come, which is then waiting to be delivered.
fn matches(
    cx: &mut Context,
    program: Value,
    text: Value,
    query: Query,
) -> Result<Option<Matches>, Fault> {
    let Context { store, host, .. } = cx;
    let (program, text) = (program_of(store, program)?, view(store, text)?);
    let mut polled = Ok(None);
    let mut poll = |held: usize| {
        let spent = host.spend(matcher::STEPS_BETWEEN_POLLS.into());
        polled = spent.and_then(|()| host.poll(store.pace.live + held));
        polled == Ok(None)
    };
    let found = match text.slice(0..query.range.end) {
        Str::Narrow(points) => collect(program, points, query, &mut poll),
        Str::Wide(points) => collect(program, points, query, &mut poll),
    };
    if let Some(signal) = polled? {
        store.events.push_back(Value::int(signal.into()));
        store.interrupt_due = true;
        store.pace.ask_for_attention();
    }
    Ok(found.ok())
}

fn find(cx: &mut Context, [program, text, start, stop, mode, must_advance]: [Value; 6]) -> Outcome {
    let mode =
        [Mode::Match, Mode::FullMatch].get(cx.natural(mode)?).copied().unwrap_or(Mode::Search);
    let range = cx.natural(start)?..cx.natural(stop)?;
    // A lexer tries one pattern after another, and most fail on the first character.
    if mode != Mode::Search {
        let first = view(cx, text)?.get(range.start);
        if !program_of(cx, program)?.may_start_with(first) {
            return Ok(Value::NONE);
        }
    }
    let query = Query { range, mode, must_advance: must_advance == Value::TRUE, limit: 1 };
    let Some(found) = matches(cx, program, text, query)? else { return Ok(Value::UNDECIDED) };
    if found.spans.is_empty() {
        return Ok(Value::NONE);
    }
    let mut numbers = SmallVec::<[Value; 16]>::with_capacity(found.spans.len() * 2 + 1);
    for span in &found.spans {
        let ends = span.as_ref().map(|span| [span.start, span.end].map(Value::count));
        numbers.extend(ends.unwrap_or([Value::int(-1); 2]));
    }
    numbers.push(Value::int(found.last_group.into()));
    Ok(cx.new_tuple(&numbers))
}

/// A part of the text, as a `%bytes` if the text is a buffer. No span is an empty one.
fn excerpt(cx: &mut Context, text: Value, span: &Span) -> Outcome {
    let span = span.clone().unwrap_or_default();
    if Kind::of(cx, text) != Kind::Buffer {
        return part(cx, text, span);
    }
    cx.carry_on()?;
    let bytes = cx.bytes(text)?.get(span).unwrap_or_default().to_vec();
    Ok(cx.new_bytes(bytes))
}

fn groups(cx: &mut Context, [text, spans, default]: [Value; 3]) -> Outcome {
    let mut texts = SmallVec::<[Value; 8]>::new();
    for group in 1..cx.sequence(spans)?.len() / 2 {
        let ends = &cx.sequence(spans)?[group * 2..];
        let span = cx.word(ends[0])?..cx.word(ends[1])?;
        texts.push(match (span.start.try_into(), span.end.try_into()) {
            (Ok(start), Ok(stop)) => excerpt(cx, text, &Some(start..stop))?,
            _ => default,
        });
    }
    Ok(cx.new_tuple(&texts))
}

fn find_all(cx: &mut Context, [program, text, start, stop]: [Value; 4]) -> Outcome {
    let query = Query::every(cx.natural(start)?..cx.natural(stop)?, 0);
    let Some(found) = matches(cx, program, text, query)? else { return Ok(Value::UNDECIDED) };
    let mut items = Vec::with_capacity(found.iter().len());
    for spans in found.iter() {
        items.push(match spans {
            [only] | [_, only] => excerpt(cx, text, only)?,
            _ => {
                let groups = spans[1..].iter().map(|span| excerpt(cx, text, span));
                let groups = groups.collect::<Result<_, _>>()?;
                cx.tuple_from(groups)
            }
        });
    }
    Ok(cx.new_list(items))
}

fn split(cx: &mut Context, [program, text, limit]: [Value; 3]) -> Outcome {
    let length = view(cx, text)?.len();
    let query = Query::every(0..length, cx.word(limit)?);
    let Some(found) = matches(cx, program, text, query)? else { return Ok(Value::UNDECIDED) };
    let (mut items, mut from) = (Vec::with_capacity(found.spans.len() + 1), 0);
    for spans in found.iter() {
        let whole = spans[0].clone().unwrap_or_default();
        items.push(excerpt(cx, text, &Some(from..whole.start))?);
        for span in &spans[1..] {
            items.push(if span.is_some() { excerpt(cx, text, span)? } else { Value::NONE });
        }
        from = whole.end;
    }
    items.push(excerpt(cx, text, &Some(from..length))?);
    Ok(cx.new_list(items))
}

fn replace(cx: &mut Context, [program, source, limit, pieces]: [Value; 4]) -> Outcome {
    let query = Query::every(0..usize::MAX, cx.word(limit)?);
    let Some(found) = matches(cx, program, source, query)? else { return Ok(Value::UNDECIDED) };
    if found.spans.is_empty() {
        let whole = excerpt(cx, source, &Some(0..view(cx, source)?.len()))?;
        return Ok(cx.new_tuple(&[whole, Value::int(0)]));
    }
    let text = view(cx, source)?;
    let (mut out, mut from) = (StrBuf::with_capacity(text.len()), 0);
    for spans in found.iter() {
        let whole = spans[0].clone().unwrap_or_default();
        out.append(text.slice(from..whole.start));
        for piece in cx.sequence(pieces)? {
            let piece = match piece.as_int().and_then(|group| spans.get(group as usize)) {
                Some(span) => text.slice(span.clone().unwrap_or_default()),
                None => view(cx, *piece)?,
            };
            append_within_limit(cx, &mut out, piece)?;
        }
        from = whole.end;
    }
    out.append(text.slice(from..usize::MAX));
    let kind = if Kind::of(cx, source) == Kind::Str { Kind::Str } else { Kind::Bytes };
    let result = kind.make(cx, out);
    Ok(cx.new_tuple(&[result, Value::count(found.iter().len())]))
}

fn simple_lower(cx: &mut Context, [point]: [Value; 1]) -> Outcome {
    Ok(Value::int(cx.unicode.simple_lower(cx.word(point)? as u32).into()))
}

fn simple_upper(cx: &mut Context, [point]: [Value; 1]) -> Outcome {
    Ok(Value::int(cx.unicode.simple_upper(cx.word(point)? as u32).into()))
}
