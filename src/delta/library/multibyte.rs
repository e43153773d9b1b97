//! The codecs of China, Japan and Korea. A state is a string of eight bytes.
//!
//! Each goes as far as it can, since an error handler is user code. It then gives
//! `#(output stop state snag)`, where the snag is None, `'incomplete`, or the length of a part that
//! it cannot convert.

use crate::charsets::{Codec, Next, Snag, State};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{StrBuf, Value};

primitives![
    Pure "multibyte-start" start "(codec decodes): the first state of a decoder or an encoder.",
    Pure "multibyte-reset" reset "(codec state): #(bytes state), on going back to ASCII.",
    Pure "multibyte-encode" encode "(codec state string start final): the bytes of the string from \
        start on. Unless it is final, a last character that may begin a pair is 'incomplete.",
    Reads "multibyte-decode" decode "(codec state data start): the same the other way.",
];

fn codec(cx: &Context, name: Value) -> Result<Codec, Fault> {
    cx.text(name)?.as_ascii().and_then(Codec::named).ok_or_else(|| Fault::expected("a codec"))
}

fn state(cx: &Context, bytes: Value) -> Result<State, Fault> {
    cx.bytes(bytes)?.try_into().map_err(|_| Fault::expected("the state of a codec"))
}

fn report(cx: &mut Context, output: Value, stop: usize, state: State, snag: Option<Snag>) -> Value {
    let snag = snag.map_or(Value::NONE, |snag| match snag {
        Snag::Incomplete => Value::sym("incomplete"),
        Snag::Illegal(length) => Value::count(length),
    });
    let state = cx.new_bytes(state.into());
    cx.new_tuple(&[output, Value::count(stop), state, snag])
}

fn start(cx: &mut Context, [name, decodes]: [Value; 2]) -> Outcome {
    let state = codec(cx, name)?.first_state(cx.is_truthy(decodes));
    Ok(cx.new_bytes(state.into()))
}

fn reset(cx: &mut Context, [name, before]: [Value; 2]) -> Outcome {
    let (mut state, mut out) = (state(cx, before)?, Vec::new());
    codec(cx, name)?.reset(&mut state, &mut out);
    let (out, state) = (cx.new_bytes(out), cx.new_bytes(state.into()));
    Ok(cx.new_pair(out, state))
}

fn encode(cx: &mut Context, [name, before, string, start, is_final]: [Value; 5]) -> Outcome {
    let (codec, mut state, text) = (codec(cx, name)?, state(cx, before)?, cx.text(string)?);
    let after_last = if cx.is_truthy(is_final) { Next::End } else { Next::Unknown };
    let (mut at, mut out, mut snag) = (cx.natural(start)?, Vec::new(), None);
    while let (Some(point), None) = (text.get(at), snag) {
        let next = text.get(at + 1).map_or(after_last, Next::Point);
        match codec.encode(&mut state, point, next, &mut out) {
            Ok(count) => at += count,
            Err(met) => snag = Some(met),
        }
    }
    cx.ensure_room(out.len())?;
    let output = cx.new_bytes(out);
    Ok(report(cx, output, at, state, snag))
}

fn decode(cx: &mut Context, [name, before, data, start]: [Value; 4]) -> Outcome {
    let (codec, mut state, start) = (codec(cx, name)?, state(cx, before)?, cx.natural(start)?);
    let (bytes, mut out) = (cx.bytes(data)?.get(start..).unwrap_or_default(), StrBuf::new());
    let (read, snag) = match codec.decode(&mut state, bytes, &mut out) {
        Ok(()) => (bytes.len(), None),
        Err((at, snag)) => (at, Some(snag)),
    };
    let output = cx.new_str(out);
    Ok(report(cx, output, start + read, state, snag))
}
