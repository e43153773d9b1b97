"""itertools.batched, the end of pickling in itertools, and the reprs of collections."""
import collections, copy, itertools, warnings


def show(*attempts):
    for attempt in attempts:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = repr(attempt())
            except Exception as error:
                result = f"{type(error).__name__}: {error} {getattr(error, '__notes__', '')}"
        print(result, *{f"[{w.category.__name__}: {w.message}]" for w in caught[:1]})

def failing():
    yield 1
    raise KeyError("source")


batches = itertools.batched(failing(), 2)
show(
    lambda: list(itertools.batched("abcde", 2)), lambda: list(itertools.batched(iterable="", n=2)),
    lambda: itertools.batched("abc", 0), lambda: itertools.batched(1, 1),
    lambda: next(batches), lambda: list(batches),
    lambda: copy.copy(itertools.count(3)), lambda: list(copy.deepcopy(itertools.chain("ab"))),
    lambda: list(copy.copy(itertools.tee("ab")[0])),
)
first, _ = itertools.tee("ab")
print(itertools.tee(first)[0] is first)

ordered = collections.OrderedDict(a=1, b=2)
ordered.move_to_end("a")
ordered["self"] = ordered
queue = collections.deque()
print(ordered, type(iter(queue)), type(collections.namedtuple("Point", "x").x))
show(lambda: queue.index(1), lambda: queue.remove(1))
