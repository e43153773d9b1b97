"""Placeholders in a partial, max-heaps, and tokens as context managers."""
import _thread, contextvars, copy, functools, heapq, operator, types, warnings
from functools import Placeholder as _, partial


def show(*attempts):
    for attempt in attempts:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = repr(attempt())
            except Exception as error:
                result = f"{type(error).__name__}: {error} {getattr(error, '__notes__', '')}"
        print(result, *{f"[{w.category.__name__}: {w.message}]" for w in caught[:1]})

def given(*arguments, **keywords):
    return arguments, keywords


show(
    lambda: partial(given, _, 2, _, 4, a=5)(1, 3, 6), lambda: partial(given, _, _, 1)(0),
    lambda: partial(partial(max, _, _, 1), _, 2, 3), lambda: partial(given, 1, _),
    lambda: partial(partial(given, _, 1), _), lambda: partial(given, a=_),
    lambda: partial(given).__setstate__((given, (_,), {}, None)),
    lambda: copy.deepcopy(partial(given, _, 1))(0), lambda: type(_)() is _, lambda: type(_)(1),
    lambda: functools.reduce(operator.add, [1], initial=2),
    lambda: (operator.is_none(None), operator.is_not_none(0)), lambda: types.CapsuleType,
)
heap = [3, 1, 4, 1, 5]
heapq.heapify_max(heap)
heapq.heappush_max(heap, 9)
print(heap, heapq.heappushpop_max(heap, 10), heapq.heappushpop_max(heap, 2), heapq.heapreplace_max(heap, 0))
print([heapq.heappop_max(heap) for turn in range(len(heap))], heapq.nsmallest(2, [3, 1, 2]))

variable = contextvars.ContextVar("variable", default="outer")
with variable.set("inner") as token, (lock := _thread.RLock()):
    print(variable.get(), token.var is variable, lock.locked())
print(variable.get(), lock.locked())
