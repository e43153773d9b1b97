//! The primitives that reach the host: system calls and the builtin modules.

use super::system_constants::{error_name, group};
use crate::delta::host::{Datum, Failure};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Real, Str, StrBuf, Tag, Value};

primitives![
    Writes "system" ..system "('call argument ...): the plain data that a system call gives, or \
        its error as a symbol such as 'ENOENT.",
    Reads "system-constants" constants "('group): pairs of a name and a number, for 'errors, \
        'signals, 'files, 'clocks, 'sockets or 'limits.",
    Pure "error-message" error_message "(number): what the system says of that error.",
    Pure "path-bytes" path_bytes "(text): its bytes as a file name, or 'missing if it has none.",
    Pure "path-text" path_text "(bytes): the string that stands for that file name.",
    Writes "builtin-module" builtin_module "(name): the code of a builtin module, or 'missing.",
];

/// The surrogates that stand for the bytes of a file name that are not UTF-8.
const ESCAPES: std::ops::Range<u32> = 0xDC80..0xDD00;

fn encode_path(text: Str) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len());
    for point in text.points() {
        match char::from_u32(point) {
            Some(char) => bytes.extend_from_slice(char.encode_utf8(&mut [0; 4]).as_bytes()),
            None if ESCAPES.contains(&point) => bytes.push(point as u8),
            None => return None,
        }
    }
    Some(bytes)
}

fn decode_path(bytes: &[u8]) -> StrBuf {
    let mut text = StrBuf::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| 0xDC00 + u32::from(byte)));
    }
    text
}

fn path_bytes(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    Ok(encode_path(cx.text(text)?).map_or(Value::MISSING, |bytes| cx.new_bytes(bytes)))
}

fn path_text(cx: &mut Context, [bytes]: [Value; 1]) -> Outcome {
    let text = decode_path(cx.bytes(bytes)?);
    Ok(cx.new_str(text))
}

/// An argument of a system call. `depth` says how many more levels of sequence it may have.
fn datum(cx: &Context, value: Value, depth: u8) -> Result<Datum, Fault> {
    Ok(match (value.tag(), cx.real(value), cx.meta(value)) {
        (Tag::None, ..) => Datum::None,
        (_, Some(Real::Word(number)), _) => Datum::Int(number.into()),
        (_, Some(Real::Big(number)), _) => Datum::Int(number.try_into().unwrap_or(i128::MAX)),
        (_, Some(Real::Float(number)), _) => Datum::Float(number),
        (.., Some(Meta::Text(_))) => Datum::Text(
            encode_path(cx.text(value)?).ok_or_else(|| Fault::value("surrogates not allowed"))?,
        ),
        (.., Some(Meta::List(_) | Meta::Tuple(_))) if depth > 0 => {
            let items = cx.sequence(value)?.iter().map(|item| datum(cx, *item, depth - 1));
            Datum::Tuple(items.collect::<Result<_, _>>()?)
        }
        _ => Datum::Bytes(cx.bytes(value)?.to_vec()),
    })
}

fn value_of(cx: &mut Context, datum: Datum) -> Value {
    match datum {
        Datum::None => Value::NONE,
        Datum::Bool(truth) => truth.into(),
        Datum::Int(number) => i64::try_from(number).map_or_else(|_| cx.new_int(number), Value::int),
        Datum::Float(number) => Value::float(number),
        Datum::Bytes(bytes) => cx.new_bytes(bytes),
        Datum::Text(bytes) => cx.new_str(decode_path(&bytes)),
        Datum::Tuple(items) => {
            let items = items.into_iter().map(|item| value_of(cx, item)).collect();
            cx.tuple_from(items)
        }
    }
}

fn system(cx: &mut Context, arguments: &[Value]) -> Outcome {
    let [name, arguments @ ..] = arguments else { return Err(Fault::arity("system", 0)) };
    let name = cx.symbol(*name)?.as_str();
    let arguments = arguments.iter().map(|argument| datum(cx, *argument, 2));
    let arguments: smallvec::SmallVec<[Datum; 4]> = arguments.collect::<Result<_, _>>()?;
    match cx.host.call(name, &arguments) {
        Ok(result) => Ok(value_of(cx, result)),
        Err(Failure::Os(libc::ENOMEM)) => Err(Fault::out_of_memory()),
        Err(Failure::Os(number)) => Ok(Value::sym(error_name(number))),
        Err(Failure::Range) => Err(Fault::overflow("Python int too large to convert to C int")),
        Err(Failure::Misuse) => Err(Fault::expected(&format!("the arguments of the call {name}"))),
        Err(Failure::Halt(halt)) => Err(halt.into()),
    }
}

fn constants(cx: &mut Context, [name]: [Value; 1]) -> Outcome {
    let group = group(cx.symbol(name)?.as_str()).ok_or_else(|| Fault::expected("a group"))?;
    let pairs = group.iter().map(|&(name, number)| {
        let name = cx.intern(name);
        cx.new_tuple(&[name, Value::int(number)])
    });
    let pairs = pairs.collect();
    Ok(cx.tuple_from(pairs))
}

fn error_message(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    let number = cx.word(number)? as i32;
    let message = std::io::Error::from_raw_os_error(number).to_string();
    Ok(cx.new_str(message.trim_end_matches(&format!(" (os error {number})"))))
}

fn builtin_module(cx: &mut Context, [name]: [Value; 1]) -> Outcome {
    let name = cx.text(name)?.to_string();
    match cx.host.builtin_module(&name) {
        Some(Ok(function)) => Ok(cx.code_object(&function).into()),
        Some(Err(reason)) => Err(Fault::new("runtime", reason)),
        None => Ok(Value::MISSING),
    }
}
