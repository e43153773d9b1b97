"""The domain messages of math, special values in cmath, and complex numbers in struct."""
import _random, cmath, math, struct, warnings


def show(*attempts):
    for attempt in attempts:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = repr(attempt())
            except Exception as error:
                result = f"{type(error).__name__}: {error} {getattr(error, '__notes__', '')}"
        print(result, *{f"[{w.category.__name__}: {w.message}]" for w in caught[:1]})

for name in "sqrt log log2 log10 log1p sin cos tan asin acos acosh atanh gamma lgamma".split():
    for x in -1, 0.0, -math.inf, math.nan:
        show(lambda: (name, round(getattr(math, name)(x), 9)))
for function in cmath.tan, cmath.tanh, cmath.acosh:
    print(function(complex(-0.0, math.nan)), function(complex(math.nan, -0.0)))
show(
    lambda: math.log(2, 0), lambda: struct.pack("<FD", 1 + 2j, 3), lambda: struct.pack("D", "a"),
    lambda: struct.unpack(">2FD", struct.pack(">2FD", 1j, 0.5, -2.5 + 1e300j)),
    lambda: (struct.calcsize("bF"), struct.calcsize("bD"), struct.calcsize("<bD")),
    lambda: _random.Random(1).getrandbits(-1),
)
