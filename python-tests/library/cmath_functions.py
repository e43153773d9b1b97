# cmath: both sides of each branch cut, and infinities.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


import cmath

inf, nan = cmath.inf, cmath.nan
points = [(0.5, -1.5), (-2, 0.0), (-2, -0.0), (0.0, 2), (0, 0), (1, 0), (800, 1), (-inf, 1), (1, inf), (nan, 0)]
for name in "sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh polar".split():
    print(name)
    for point in points:
        show(getattr(cmath, name), complex(*point))
print(cmath.rect(2, cmath.pi / 3), cmath.log(8j, 2), cmath.isclose(1j, 1j + 1e-12), cmath.isnan(cmath.nanj))
