//! Primitives that change buffers.

use super::layout::positions;
use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Writes "buffer-set!" set "(buffer index byte): replaces a byte, counting back from the end if \
        the index is negative; 'missing if there is none.",
    Writes "buffer-append!" append "(buffer byte): adds a byte at the end.",
    Writes "buffer-splice!" splice "(buffer start stop data): replaces the bytes from start up to \
        stop with those of a byte string or a buffer.",
    Writes "buffer-set-stride!" set_stride "(buffer start step data): replaces bytes a step apart.",
    Writes "buffer-remove-stride!" remove_stride "(buffer start step count): removes such bytes.",
    Reads "buffer-capacity" capacity "(buffer): how many bytes it has room for.",
];

fn byte(cx: &Context, value: Value) -> Result<u8, Fault> {
    u8::try_from(cx.word(value)?).map_err(|_| Fault::value("byte must be in range(0, 256)"))
}

fn set(cx: &mut Context, [buffer, index, value]: [Value; 3]) -> Outcome {
    let (index, byte) = (cx.word(index)?, byte(cx, value)?);
    let bytes = cx.buffer_mut(buffer)?;
    let position = if index < 0 { index.wrapping_add(bytes.len() as i64) } else { index };
    let Some(place) = bytes.get_mut(position as usize) else { return Ok(Value::MISSING) };
    *place = byte;
    Ok(Value::NONE)
}

/// Charges for the memory that a buffer will take if it must move to hold `more` bytes.
fn make_room(cx: &mut Context, buffer: Value, more: usize) -> Result<(), Fault> {
    let bytes = cx.buffer_mut(buffer)?;
    let (length, spare) = (bytes.len(), bytes.capacity() - bytes.len());
    if more > spare { cx.reserve(length + more, 1) } else { Ok(()) }
}

fn append(cx: &mut Context, [buffer, value]: [Value; 2]) -> Outcome {
    let byte = byte(cx, value)?;
    make_room(cx, buffer, 1)?;
    cx.buffer_mut(buffer)?.push(byte);
    Ok(Value::NONE)
}

fn splice(cx: &mut Context, [buffer, start, stop, data]: [Value; 4]) -> Outcome {
    let stop = cx.natural(stop)?.min(cx.bytes(buffer)?.len());
    let range = cx.natural(start)?.min(stop)..stop;
    let data = smallvec::SmallVec::<[u8; 64]>::from_slice(cx.bytes(data)?);
    make_room(cx, buffer, data.len().saturating_sub(range.len()))?;
    cx.buffer_mut(buffer)?.splice(range, &data);
    Ok(Value::NONE)
}

fn set_stride(cx: &mut Context, [buffer, start, step, data]: [Value; 4]) -> Outcome {
    let data = cx.bytes(data)?.to_vec();
    let places = positions(cx, cx.bytes(buffer)?.len(), [start, step, Value::count(data.len())])?;
    let bytes = cx.buffer_mut(buffer)?;
    places.zip(data).for_each(|(place, byte)| bytes[place] = byte);
    Ok(Value::NONE)
}

fn remove_stride(cx: &mut Context, [buffer, start, step, count]: [Value; 4]) -> Outcome {
    let mut stays = vec![true; cx.bytes(buffer)?.len()];
    positions(cx, stays.len(), [start, step, count])?.for_each(|place| stays[place] = false);
    let bytes = cx.buffer_mut(buffer)?;
    let kept = bytes.iter().zip(stays).filter_map(|(byte, stays)| stays.then_some(*byte));
    *bytes = kept.collect::<Vec<_>>().into();
    Ok(Value::NONE)
}

fn capacity(cx: &mut Context, [buffer]: [Value; 1]) -> Outcome {
    Ok(Value::count(cx.buffer_mut(buffer)?.capacity()))
}
