//! Primitives on double-ended queues.

use std::any::Any;
use std::collections::VecDeque;

use crate::delta::{Context, Outcome};
use crate::store::{Meta, Native, Store, Tracer, Value};

primitives![
    Reads "make-deque" make "(class): a new empty deque, with no limit.",
    Reads "deque-length" length "(deque): the number of items.",
    Reads "deque-version" version "(deque): a number that changes when items come, go or move.",
    Reads "deque-limit" limit "(deque): the most items that it keeps, or None.",
    Writes "deque-limit!" set_limit "(deque limit): sets that, for later additions.",
    Reads "deque-item" item "(deque index): as `item`.",
    Writes "deque-set-item!" set_item "(deque index value): as `set-item!`.",
    Writes "deque-push-back!" push_back "(deque value): adds a last item; the first may go.",
    Writes "deque-push-front!" push_front "(deque value): adds a first item; the last may go.",
    Writes "deque-extend!" extend "(deque items): adds each item of a list or a tuple.",
    Writes "deque-pop-back!" pop_back "(deque): removes and gives the last item, or 'missing.",
    Writes "deque-pop-front!" pop_front "(deque): removes and gives the first item, or 'missing.",
    Writes "deque-insert!" insert "(deque index value): as `list-insert!`.",
    Writes "deque-remove-at!" remove_at "(deque index): as `list-remove-at!`.",
    Writes "deque-rotate!" rotate "(deque count): moves so many items from the back to the front.",
    Writes "deque-reverse!" reverse "(deque): reverses it.",
    Writes "deque-clear!" clear "(deque): removes every item.",
    Reads "deque-items" items "(deque): a new %list of its items.",
];

#[derive(Default)]
struct Deque {
    items: VecDeque<Value>,
    limit: Option<usize>,
    version: usize,
}

impl Native for Deque {
    fn trace(&self, tracer: &mut Tracer) {
        let (front, back) = self.items.as_slices();
        tracer.values(front);
        tracer.values(back);
    }

    fn bytes(&self) -> usize {
        size_of::<Deque>() + self.items.capacity() * size_of::<Value>()
    }
}

impl Deque {
    /// The position that an index stands for, which is out of range if the index is.
    fn position(&self, index: i64) -> usize {
        (if index < 0 { index + self.items.len() as i64 } else { index }) as usize
    }

    fn is_overfull(&self) -> bool {
        self.limit.is_some_and(|limit| self.items.len() > limit)
    }

    /// The items, for a change that iterators must notice.
    fn change(&mut self) -> &mut VecDeque<Value> {
        self.version += 1;
        &mut self.items
    }
}

/// The items of a deque, for a tool that shows them.
pub fn deque_items(store: &Store, deque: Value) -> Option<&VecDeque<Value>> {
    let Meta::Native(native) = store.meta(deque)? else { return None };
    (&**native as &dyn Any).downcast_ref::<Deque>().map(|deque| &deque.items)
}

fn make(cx: &mut Context, [class]: [Value; 1]) -> Outcome {
    Ok(cx.instance(class, Meta::Native(Box::new(Deque::default()))))
}

fn length(cx: &mut Context, [deque]: [Value; 1]) -> Outcome {
    Ok(Value::count(cx.native::<Deque>(deque)?.items.len()))
}

fn version(cx: &mut Context, [deque]: [Value; 1]) -> Outcome {
    Ok(Value::count(cx.native::<Deque>(deque)?.version))
}

fn limit(cx: &mut Context, [deque]: [Value; 1]) -> Outcome {
    Ok(cx.native::<Deque>(deque)?.limit.map_or(Value::NONE, Value::count))
}

fn set_limit(cx: &mut Context, [deque, limit]: [Value; 2]) -> Outcome {
    let limit = if limit.is_none() { None } else { Some(cx.natural(limit)?) };
    cx.native_mut::<Deque>(deque)?.limit = limit;
    Ok(Value::NONE)
}

fn item(cx: &mut Context, [deque, index]: [Value; 2]) -> Outcome {
    let deque = cx.native::<Deque>(deque)?;
    Ok(deque.items.get(deque.position(cx.word(index)?)).copied().unwrap_or(Value::MISSING))
}

fn set_item(cx: &mut Context, [deque, index, value]: [Value; 3]) -> Outcome {
    let (index, deque) = (cx.word(index)?, cx.native_mut::<Deque>(deque)?);
    let at = deque.position(index);
    let Some(place) = deque.items.get_mut(at) else { return Ok(Value::MISSING) };
    *place = value;
    Ok(Value::NONE)
}

fn push_back(cx: &mut Context, [deque, value]: [Value; 2]) -> Outcome {
    cx.pace.charge(size_of::<Value>());
    let deque = cx.native_mut::<Deque>(deque)?;
    deque.change().push_back(value);
    if deque.is_overfull() {
        deque.items.pop_front();
    }
    Ok(Value::NONE)
}

fn push_front(cx: &mut Context, [deque, value]: [Value; 2]) -> Outcome {
    cx.pace.charge(size_of::<Value>());
    let deque = cx.native_mut::<Deque>(deque)?;
    deque.change().push_front(value);
    if deque.is_overfull() {
        deque.items.pop_back();
    }
    Ok(Value::NONE)
}

fn extend(cx: &mut Context, [deque, items]: [Value; 2]) -> Outcome {
    cx.reserve(cx.sequence(items)?.len(), size_of::<Value>())?;
    let (items, deque) = (cx.sequence(items)?.to_vec(), cx.native_mut::<Deque>(deque)?);
    if !items.is_empty() {
        deque.change().extend(items);
        let excess = deque.items.len().saturating_sub(deque.limit.unwrap_or(usize::MAX));
        deque.items.drain(..excess);
    }
    Ok(Value::NONE)
}

fn pop_back(cx: &mut Context, [deque]: [Value; 1]) -> Outcome {
    Ok(cx.native_mut::<Deque>(deque)?.change().pop_back().unwrap_or(Value::MISSING))
}

fn pop_front(cx: &mut Context, [deque]: [Value; 1]) -> Outcome {
    Ok(cx.native_mut::<Deque>(deque)?.change().pop_front().unwrap_or(Value::MISSING))
}

fn insert(cx: &mut Context, [deque, index, value]: [Value; 3]) -> Outcome {
    cx.pace.charge(size_of::<Value>());
    let (index, deque) = (cx.word(index)?, cx.native_mut::<Deque>(deque)?);
    let length = deque.items.len() as i64;
    let at = deque.position(index.clamp(-length, length));
    deque.change().insert(at, value);
    Ok(Value::NONE)
}

fn remove_at(cx: &mut Context, [deque, index]: [Value; 2]) -> Outcome {
    let (index, deque) = (cx.word(index)?, cx.native_mut::<Deque>(deque)?);
    let at = deque.position(index);
    Ok(deque.change().remove(at).unwrap_or(Value::MISSING))
}

fn rotate(cx: &mut Context, [deque, count]: [Value; 2]) -> Outcome {
    let (count, deque) = (cx.word(count)?, cx.native_mut::<Deque>(deque)?);
    if let length @ 2.. = deque.items.len() as i64 {
        deque.change().rotate_right(count.rem_euclid(length) as usize);
    }
    Ok(Value::NONE)
}

fn reverse(cx: &mut Context, [deque]: [Value; 1]) -> Outcome {
    cx.native_mut::<Deque>(deque)?.change().make_contiguous().reverse();
    Ok(Value::NONE)
}

fn clear(cx: &mut Context, [deque]: [Value; 1]) -> Outcome {
    let deque = cx.native_mut::<Deque>(deque)?;
    if !deque.items.is_empty() {
        *deque.change() = VecDeque::new();
    }
    Ok(Value::NONE)
}

fn items(cx: &mut Context, [deque]: [Value; 1]) -> Outcome {
    let items = cx.native::<Deque>(deque)?.items.iter().copied().collect();
    Ok(cx.new_list(items))
}
