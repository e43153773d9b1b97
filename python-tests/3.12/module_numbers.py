"""math.sumprod, nextafter's steps, and the range messages of struct."""
import math, struct, warnings


def show(*attempts):
    for attempt in attempts:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = repr(attempt())
            except Exception as error:
                result = f"{type(error).__name__}: {error} {getattr(error, '__notes__', '')}"
        print(result, *{f"[{w.category.__name__}: {w.message}]" for w in caught[:1]})

class Twice:
    def __mul__(self, other):
        return 2 * other


inf, nan = math.inf, math.nan
for p, q in [
    ([], []), ([1, 2], [3, 4]), ([1], [1, 2]), ([0.1] * 10, [1] * 10), ([0.1] * 20, [True, False] * 10),
    ([1e100, 1.0, -1e100], [1.0] * 3), ([1, 0.1, 0.1, Twice(), 0.1], [2, 1, 1, 0.05, True]),
    ([inf, 1.0], [1.0, 2.0]), ([inf, inf], [1.0, -1.0]), ([10**400], [1.0]), ([2**70, 3], [2, 2]),
    ([1e308, 1e308], [1.0, 1.0]), ([1 + 2**-30, -1.0], [1 - 2**-30, 1.0]), (1, []), (["a"], ["b"]),
]:
    show(lambda: math.sumprod(p, q))
for x, y, steps in [
    (1, 2, 3), (1, 0, 3), (0, -1, 2), (1, 2, 10**30), (1, 2, None), (0.0, -0.0, 0), (0.0, -0.0, 1),
    (-5e-324, 1, 1), (5e-324, -1, 1), (5e-324, -1, 3), (inf, 0, 1), (1, nan, 0), (1, nan, 1),
    (nan, 1, 1), (1, 2, -1), (1, 2, 1.0),
]:
    show(lambda: math.nextafter(x, y, steps=steps))
for code, number in [("b", 200), ("B", -1), (">H", -1), ("<i", 2**70), ("q", 2**63), (">Q", -1), ("P", 2**70)]:
    show(lambda: struct.pack(code, number))
