# format() of each kind of number.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


specs = """+ 08 _ , #x #_b #010_X o c n <+7 *^9 =+8 012, .2f .0f #.0f e .0E g #g .3 .0 .1% z.1f 015,.2f
F s .f ,_ ,x 5.5.5 é>6""".split()
for value in [0, -42, 1234567, True, 2**70, 0.0, -0.04, 1234567.891, 1e16, 1e-7, float("-inf"), 1.5 - 2j, 3j]:
    for spec in specs:
        print(spec, end=" ")
        show(format, value, spec)
print(len(format(0.1, ".70000f")), format(True), format(1.0, " "))
