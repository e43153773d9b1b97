//! The output of a pickler: its bytes, cut into frames, and the memo of what it has written.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::opcodes::FRAME;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Native, Tracer, Value};

primitives![
    Reads "make-pickle-output" make "(class): an output with no bytes and an empty memo.",
    Writes "pickle-put!" ..put "(output part ...): adds each byte or byte string.",
    Writes "pickle-framing!" set_framing "(output on): ends the open frame, and says whether what \
        follows goes in frames. Gives whether it did before.",
    Writes "pickle-boundary!" boundary "(output): ends the open frame if it is full. Gives whether \
        there are full frames to take.",
    Writes "pickle-take-frames!" take_frames "(output): removes those, as a list of %bytes.",
    Writes "pickle-take!" take "(output): ends the open frame, and removes and gives all the bytes.",
    Reads "pickle-recall" recall "(output x): the number of that very object in the memo, or \
        'missing.",
    Writes "pickle-remember!" remember "(output x number): enters it there, under the size of the \
        memo if the number is 'missing. Gives the number.",
    Reads "pickle-memo" memo "(output): a list of a pair of number and object for each entry.",
    Writes "pickle-forget!" forget "(output): empties the memo.",
];

/// The size at which a frame is full.
pub(super) const FULL_FRAME: usize = 1 << 16;

/// Fewer bytes than this are not worth a frame.
const LEAST_FRAME: usize = 4;

/// The opcode and the size that a frame begins with.
const HEADER: usize = 9;

#[derive(Default)]
pub(super) struct Output {
    bytes: Vec<u8>,
    is_framing: bool,
    /// Where the header of the open frame is.
    frame: Option<usize>,
    /// Where each full frame ends.
    ends: Vec<usize>,
    pub memo: IndexMap<Value, i64, FxBuildHasher>,
}

impl Native for Output {
    fn trace(&self, tracer: &mut Tracer) {
        self.memo.keys().for_each(|object| tracer.value(*object));
    }

    fn bytes(&self) -> usize {
        self.bytes.capacity() + self.memo.capacity() * 40
    }
}

impl Output {
    #[inline]
    pub fn put(&mut self, bytes: &[u8]) {
        if self.is_framing && self.frame.is_none() {
            self.frame = Some(self.bytes.len());
            self.bytes.extend([FRAME; HEADER]);
        }
        self.bytes.extend_from_slice(bytes);
    }

    fn end_frame(&mut self) {
        let Some(start) = self.frame.take() else { return };
        match self.bytes.len() - start - HEADER {
            ..LEAST_FRAME => drop(self.bytes.drain(start..start + HEADER)),
            size => self.bytes[start + 1..][..8].copy_from_slice(&(size as u64).to_le_bytes()),
        }
    }

    #[inline]
    pub fn boundary(&mut self) {
        if self.frame.is_some_and(|start| self.bytes.len() - start - HEADER >= FULL_FRAME) {
            self.end_frame();
            self.ends.push(self.bytes.len());
        }
    }

    /// Does something that only adds, and undoes it if it fails.
    pub fn attempt(&mut self, add: impl FnOnce(&mut Output) -> Option<()>) -> Option<()> {
        let before = (self.bytes.len(), self.ends.len(), self.memo.len(), self.frame);
        add(self).or_else(|| {
            self.bytes.truncate(before.0);
            self.ends.truncate(before.1);
            self.memo.truncate(before.2);
            self.frame = before.3;
            None
        })
    }
}

/// Changes an output while the store is being read.
pub(super) fn change<T>(
    cx: &mut Context,
    output: Value,
    act: impl FnOnce(&Context, &mut Output) -> T,
) -> Result<T, Fault> {
    let mut held = std::mem::take(cx.native_mut::<Output>(output)?);
    let before = held.bytes();
    let result = act(cx, &mut held);
    let growth = held.bytes().saturating_sub(before);
    *cx.native_mut(output)? = held;
    cx.reserve(growth, 1)?;
    Ok(result)
}

fn make(cx: &mut Context, [class]: [Value; 1]) -> Outcome {
    Ok(cx.instance(class, Meta::Native(Box::new(Output::default()))))
}

fn put(cx: &mut Context, arguments: &[Value]) -> Outcome {
    let [output, parts @ ..] = arguments else { return Err(Fault::arity("pickle-put!", 0)) };
    change(cx, *output, |cx, output| {
        for part in parts {
            match part.as_int() {
                Some(byte) => output.put(&[byte as u8]),
                None => output.put(cx.bytes(*part)?),
            }
        }
        Ok(Value::NONE)
    })?
}

fn set_framing(cx: &mut Context, [output, on]: [Value; 2]) -> Outcome {
    let on = cx.is_truthy(on);
    let output = cx.native_mut::<Output>(output)?;
    output.end_frame();
    Ok(std::mem::replace(&mut output.is_framing, on).into())
}

fn boundary(cx: &mut Context, [output]: [Value; 1]) -> Outcome {
    let output = cx.native_mut::<Output>(output)?;
    output.boundary();
    Ok((!output.ends.is_empty()).into())
}

fn take_frames(cx: &mut Context, [output]: [Value; 1]) -> Outcome {
    let output = cx.native_mut::<Output>(output)?;
    let (mut frames, mut start) = (Vec::new(), 0);
    for end in output.ends.drain(..) {
        frames.push(output.bytes[start..end].to_vec());
        start = end;
    }
    output.bytes.drain(..start);
    output.frame = output.frame.map(|at| at - start);
    let frames = frames.into_iter().map(|frame| cx.new_bytes(frame)).collect();
    Ok(cx.new_list(frames))
}

fn take(cx: &mut Context, [output]: [Value; 1]) -> Outcome {
    let output = cx.native_mut::<Output>(output)?;
    output.end_frame();
    output.ends.clear();
    let bytes = std::mem::take(&mut output.bytes);
    Ok(cx.new_bytes(bytes))
}

fn recall(cx: &mut Context, [output, object]: [Value; 2]) -> Outcome {
    let number = cx.native::<Output>(output)?.memo.get(&object);
    Ok(number.map_or(Value::MISSING, |number| Value::int(*number)))
}

fn remember(cx: &mut Context, [output, object, number]: [Value; 3]) -> Outcome {
    let given = (number != Value::MISSING).then(|| cx.word(number)).transpose()?;
    change(cx, output, |_, output| {
        let number = given.unwrap_or(output.memo.len() as i64);
        output.memo.insert(object, number);
        Value::int(number)
    })
}

fn memo(cx: &mut Context, [output]: [Value; 1]) -> Outcome {
    let entries = cx.native::<Output>(output)?.memo.clone().into_iter();
    let pairs = entries.map(|(object, number)| cx.new_pair(Value::int(number), object)).collect();
    Ok(cx.new_list(pairs))
}

fn forget(cx: &mut Context, [output]: [Value; 1]) -> Outcome {
    cx.native_mut::<Output>(output)?.memo = IndexMap::default();
    Ok(Value::NONE)
}
