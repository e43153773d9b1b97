# Floats: their text, rounding and division.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


inf, nan = float("inf"), float("nan")
for x in [0.0, -0.0, 0.1, 1e-4, 1e-5, 1e15, 1e16, 1e22, 5e-324, 2.0**-44, 1.7976931348623157e308, -2.5]:
    print(x, x.hex(), float.fromhex(x.hex()) == x, hash(x), x.is_integer(), round(x), round(x, 1))
for text in ["1_0.5", " .5e1 ", "-Infinity", "nan", "１.５", "1e", "1_.5", "", "0x1", b"2.5", "1e999"]:
    show(float, text)
for text in ["0x1.8p1", "-.8", "1p-1075", "1.00000000000008p0", "1.00000000000018p0", "1p1024", "0x", "inf"]:
    show(float.fromhex, text)
print(round(2.675, 2), round(0.5), round(1.5), round(25.0, -1), round(25.5, -1), round(-0.1, 0), round(inf, 2))
show(round, 1.7e308, -308)
show(round, nan)
for a in (7.5, -7.5, -0.0, inf):
    for b in (2.0, -2.0, 0.0, inf):
        for operation in (float.__floordiv__, float.__mod__, divmod, float.__truediv__, pow):
            show(operation, a, b)
show(pow, -8.0, 1 / 3)
show(pow, 10.0, 400)
show(float, 2**1024 - 2**970)
print(float(2**1024 - 2**970 - 1), 2**53 + 1 > 2.0**53, 10**400 < inf, (0.1).as_integer_ratio())
print(nan == nan, nan in [nan], float(nan) is nan, len({nan, nan, float("nan")}))

for text in "0x1p9999x", "0x1.1.1p9999", "0x" + "f" * 300 + "p", "0x1p1 x":
    try:
        float.fromhex(text)
    except (OverflowError, ValueError) as error:
        print(type(error).__name__)
