"""math.fma, strict batches, array's w, replacing in struct sequences, and partial in a class."""
import array, copy, functools, itertools, marshal, math, operator, os, struct, time, warnings


def show(*attempts):
    for attempt in attempts:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = repr(attempt())
            except Exception as error:
                result = f"{type(error).__name__}: {error} {getattr(error, '__notes__', '')}"
        print(result, *{f"[{w.category.__name__}: {w.message}]" for w in caught[:1]})

class Holder:
    get = functools.partial(lambda *arguments: len(arguments), 1)


class Partial(functools.partial):
    pass


inf, nan = math.inf, math.nan
for numbers in (2, 3, 4), (1 + 2**-30, 1 - 2**-30, -1), (inf, 0, 1), (inf, 0, nan), (1e308, 10, 0), (inf, 1, 1):
    show(lambda: math.fma(*numbers))
wide, size = array.array("w", "a\U0001f600"), os.terminal_size((1, 2))
show(
    lambda: list(itertools.batched("abcd", 2, strict=True)),
    lambda: list(itertools.batched("abc", 2, strict=True)),
    lambda: (wide, wide.itemsize, copy.deepcopy(wide) + wide, array.typecodes), lambda: array.array("u", wide),
    lambda: wide + array.array("u"), lambda: wide.append(1), lambda: wide.append("ab"),
    lambda: (wide.clear(), wide), lambda: array.array("b").tounicode(),
    lambda: copy.replace(size, lines=3), lambda: copy.replace(size, rows=3),
    lambda: copy.replace(os.stat_result(range(10))), lambda: time.struct_time((1,) * 9, {"tm_year": 1}),
    lambda: time.struct_time((1,) * 9, {"tm_zone": "Z"}).tm_zone, lambda: struct.Struct(b"<i"),
    lambda: marshal.loads(marshal.dumps([1], allow_code=False), allow_code=False),
    lambda: marshal.dumps([show.__code__], allow_code=False), lambda: marshal.loads(b"c", allow_code=False),
    lambda: Holder.get(), lambda: Holder().get(), lambda: Partial(len, 1),
    lambda: operator.itemgetter(1).__text_signature__,
)
