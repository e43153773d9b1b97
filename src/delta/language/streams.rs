//! The bulk work of files: queues of output, the search for lines, and text that can change.

use std::sync::LazyLock;

use smallvec::SmallVec;

use crate::delta::host::Queue;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Native, Str, StrBuf, Value};
use crate::syntax::Name;

primitives![
    Reads "make-queue" make_queue "(class): an empty queue of bytes that wait to be written.",
    Writes "queue-adopt!" adopt "(queue descriptor): has the host write out what is left in it.",
    Writes "queue-size" size "(queue): how many bytes wait in it.",
    Writes "queue-add!" add "(queue bytes): adds them, and gives the new size.",
    Writes "queue-text!" ..add_text "(queue limit text ...): adds the UTF-8 of the strings and gives \
        the new size, or gives 'undecided if a code point is a surrogate or above the limit.",
    Writes "queue-peek" peek "(queue): the bytes that wait in it.",
    Writes "queue-drop!" drop_first "(queue count): removes the first bytes.",
    Reads "span-of" span_of "(data start count): at most that many bytes or characters, from start.",
    Reads "line-of" line_of "(data start ending): the bytes or characters from start through the \
        first ending, or 'missing if there is none. The ending \"\" is any of \\r\\n, \\r and \\n.",
    Writes "take-span!" take_span "(file data count): `span-of` from the private field `position` of \
        the file, which moves past it.",
    Writes "take-line!" take_line "(file data ending): the same for `line-of`.",
    Writes "write-at!" write_at "(file data new): the same for writing over a buffer or a page, which \
        is first filled with zeros up to the position. Gives how much was written.",
    Writes "shorten!" shorten "(data size): cuts a buffer or a page down to a size.",
    Reads "make-page" make_page "(class): an empty page: text that can change.",
    Writes "page-size" page_size "(page): how many characters it has.",
    Pure "utf8-tail" utf8_tail "(bytes): how many at the end begin a character and do not finish it.",
    Pure "newline-kinds" newline_kinds "(text): the sum of 1, 2 and 4 if it has \\n, \\r and \\r\\n.",
    Pure "translate-newlines" translate_newlines "(text): it, with \\n for each \\r\\n and \\r.",
];

impl Native for Queue {}

/// The content of a `StringIO`.
struct Page(Vec<u32>);

impl Native for Page {
    fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<u32>()
    }
}

fn make_queue(cx: &mut Context, [class]: [Value; 1]) -> Outcome {
    Ok(cx.instance(class, Meta::Native(Box::new(Queue::default()))))
}

fn adopt(cx: &mut Context, [queue, descriptor]: [Value; 2]) -> Outcome {
    let (queue, descriptor) = (cx.native::<Queue>(queue)?.clone(), cx.word(descriptor)?);
    cx.host.adopt(descriptor as i32, queue);
    Ok(Value::NONE)
}

fn size(cx: &mut Context, [queue]: [Value; 1]) -> Outcome {
    Ok(Value::count(cx.native::<Queue>(queue)?.bytes().len()))
}

fn add(cx: &mut Context, [queue, bytes]: [Value; 2]) -> Outcome {
    let mut waiting = cx.native::<Queue>(queue)?.bytes();
    waiting.extend_from_slice(cx.bytes(bytes)?);
    Ok(Value::count(waiting.len()))
}

fn add_text(cx: &mut Context, arguments: &[Value]) -> Outcome {
    let [queue, limit, texts @ ..] = arguments else {
        return Err(Fault::arity("queue-text!", arguments.len()));
    };
    let limit = cx.natural(*limit)? as u32;
    let mut waiting = cx.native::<Queue>(*queue)?.bytes();
    let before = waiting.len();
    for text in texts {
        if encode(cx.text(*text)?, limit, &mut waiting).is_none() {
            waiting.truncate(before);
            return Ok(Value::UNDECIDED);
        }
    }
    Ok(Value::count(waiting.len()))
}

fn encode(text: Str, limit: u32, bytes: &mut Vec<u8>) -> Option<()> {
    match text {
        Str::Narrow(points) if points.is_ascii() && limit >= 0x7F => {
            bytes.extend_from_slice(points)
        }
        _ => {
            for point in text.points() {
                let char = char::from_u32(point).filter(|_| point <= limit)?;
                bytes.extend_from_slice(char.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
    }
    Some(())
}

fn peek(cx: &mut Context, [queue]: [Value; 1]) -> Outcome {
    let bytes = cx.native::<Queue>(queue)?.bytes().clone();
    Ok(cx.new_bytes(bytes))
}

fn drop_first(cx: &mut Context, [queue, count]: [Value; 2]) -> Outcome {
    let mut waiting = cx.native::<Queue>(queue)?.bytes();
    let count = cx.natural(count)?.min(waiting.len());
    waiting.drain(..count);
    Ok(Value::NONE)
}

/// The content of a string, a page or bytes, and whether it is bytes.
fn content<'a>(cx: &'a Context, data: Value) -> Result<(Str<'a>, bool), Fault> {
    match cx.meta(data) {
        Some(Meta::Bytes(bytes) | Meta::Buffer(bytes)) => Ok((Str::Narrow(bytes), true)),
        Some(Meta::Text(_)) => Ok((cx.text(data)?, false)),
        _ => Ok((Str::Wide(&cx.native::<Page>(data)?.0), false)),
    }
}

/// A new string or byte string with part of the content of some data.
fn part(cx: &mut Context, data: Value, start: usize, count: usize) -> Outcome {
    let (whole, is_bytes) = content(cx, data)?;
    Ok(match whole.slice(start..start.saturating_add(count)) {
        Str::Narrow(bytes) if is_bytes => {
            let bytes = bytes.to_vec();
            cx.new_bytes(bytes)
        }
        text => {
            let text = StrBuf::from(text);
            cx.new_str(text)
        }
    })
}

fn span_of(cx: &mut Context, [data, start, count]: [Value; 3]) -> Outcome {
    let (start, count) = (cx.natural(start)?, cx.word(count)? as usize);
    part(cx, data, start, count)
}

fn line_of(cx: &mut Context, [data, start, ending]: [Value; 3]) -> Outcome {
    let start = cx.natural(start)?;
    let rest = content(cx, data)?.0.slice(start..usize::MAX);
    match line_length(rest, content(cx, ending)?.0) {
        Some(length) => part(cx, data, start, length),
        None => Ok(Value::MISSING),
    }
}

const RETURN: u32 = b'\r' as u32;
const NEWLINE: u32 = b'\n' as u32;

fn line_length(text: Str, ending: Str) -> Option<usize> {
    match (text, ending) {
        (Str::Narrow(points), Str::Narrow(&[last])) => Some(memchr::memchr(last, points)? + 1),
        (_, Str::Narrow(&[last])) => {
            Some(text.points().position(|held| held == u32::from(last))? + 1)
        }
        (_, Str::Narrow([])) => {
            let at = text.points().position(|point| point == RETURN || point == NEWLINE)?;
            let is_pair = text.get(at) == Some(RETURN) && text.get(at + 1) == Some(NEWLINE);
            Some(at + 1 + usize::from(is_pair))
        }
        _ => (ending.len()..=text.len()).find(|&end| text.slice(end - ending.len()..end) == ending),
    }
}

static POSITION: LazyLock<u32> = LazyLock::new(|| Name::new("position").number());

fn position_of(cx: &Context, file: Value) -> Result<usize, Fault> {
    cx.natural(cx.slot(file, *POSITION))
}

fn move_to(cx: &mut Context, file: Value, position: usize) -> Result<(), Fault> {
    let file = cx.target(file)?;
    cx.set_slot(file, *POSITION, Value::count(position));
    Ok(())
}

fn take_span(cx: &mut Context, [file, data, count]: [Value; 3]) -> Outcome {
    let start = position_of(cx, file)?;
    let count = (cx.word(count)? as usize).min(content(cx, data)?.0.len().saturating_sub(start));
    move_to(cx, file, start + count)?;
    part(cx, data, start, count)
}

fn take_line(cx: &mut Context, [file, data, ending]: [Value; 3]) -> Outcome {
    let start = position_of(cx, file)?;
    let rest = content(cx, data)?.0.slice(start..usize::MAX);
    let Some(count) = line_length(rest, content(cx, ending)?.0) else { return Ok(Value::MISSING) };
    move_to(cx, file, start + count)?;
    part(cx, data, start, count)
}

fn write_at(cx: &mut Context, [file, data, new]: [Value; 3]) -> Outcome {
    let (start, count) = (position_of(cx, file)?, content(cx, new)?.0.len());
    if count == 0 {
        return Ok(Value::count(0));
    }
    let end = start.checked_add(count).filter(|end| i64::try_from(*end).is_ok());
    let end = end.ok_or_else(|| Fault::overflow("new buffer size too large"))?;
    let (held, is_bytes) = content(cx, data)?;
    let growth = end.saturating_sub(held.len());
    if is_bytes {
        let new = SmallVec::<[u8; 64]>::from_slice(cx.bytes(new)?);
        cx.reserve(growth, 1)?;
        let bytes = cx.buffer_mut(data)?;
        bytes.resize(bytes.len().max(end));
        bytes[start..end].copy_from_slice(&new);
    } else {
        let new: Vec<u32> = match cx.text(new)? {
            Str::Narrow(points) => points.iter().map(|&point| point.into()).collect(),
            Str::Wide(points) => points.to_vec(),
        };
        cx.reserve(growth, size_of::<u32>())?;
        let points = &mut cx.native_mut::<Page>(data)?.0;
        points.resize(points.len().max(end), 0);
        points[start..end].copy_from_slice(&new);
    }
    move_to(cx, file, end)?;
    Ok(Value::count(count))
}

fn shorten(cx: &mut Context, [data, size]: [Value; 2]) -> Outcome {
    let size = cx.natural(size)?;
    match cx.meta_mut(data) {
        Some(Meta::Buffer(bytes)) => bytes.resize(size.min(bytes.len())),
        _ => cx.native_mut::<Page>(data)?.0.truncate(size),
    }
    Ok(Value::NONE)
}

fn make_page(cx: &mut Context, [class]: [Value; 1]) -> Outcome {
    Ok(cx.instance(class, Meta::Native(Box::new(Page(Vec::new())))))
}

fn page_size(cx: &mut Context, [page]: [Value; 1]) -> Outcome {
    Ok(Value::count(cx.native::<Page>(page)?.0.len()))
}

fn utf8_tail(cx: &mut Context, [bytes]: [Value; 1]) -> Outcome {
    let bytes = cx.bytes(bytes)?;
    let is_unfinished = |count: &usize| {
        str::from_utf8(&bytes[bytes.len() - count..])
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    Ok(Value::count((1..=bytes.len().min(3)).find(is_unfinished).unwrap_or(0)))
}

fn newline_kinds(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let text = cx.text(text)?;
    if let Str::Narrow(points) = text
        && memchr::memchr(b'\r', points).is_none()
    {
        return Ok(Value::int(memchr::memchr(b'\n', points).is_some().into()));
    }
    let (mut points, mut kinds) = (text.points().peekable(), 0);
    while let Some(point) = points.next() {
        kinds |= match point {
            NEWLINE => 1,
            RETURN if points.next_if_eq(&NEWLINE).is_some() => 4,
            RETURN => 2,
            _ => 0,
        };
    }
    Ok(Value::int(kinds))
}

fn translate_newlines(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let mut translated = StrBuf::new();
    let mut after_return = false;
    for point in cx.text(text)?.points() {
        if !(after_return && point == NEWLINE) {
            translated.push(if point == RETURN { NEWLINE } else { point });
        }
        after_return = point == RETURN;
    }
    Ok(cx.new_str(translated))
}
