# math: values to the last digit, and the edges of each domain.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


import math

inf, nan = math.inf, math.nan
for name in """sqrt exp expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh
atanh gamma lgamma floor ceil trunc frexp modf ulp degrees""".split():
    print(name)
    for x in (0.0, -1, 0.75, -2.5, 30.5, 800, inf, nan, 10**400, "1"):
        show(getattr(math, name), x)
# The last digit of these two depends on the C library.
for function in math.erf, math.erfc:
    for x in (0.0, -1, 0.75, -2.5, 30.5, 800, inf, nan, 10**400, "1"):
        show(lambda: f"{function(x):.12e}")
for function in (math.atan2, math.pow, math.fmod, math.remainder, math.hypot, math.nextafter, math.log):
    for pair in [(7.5, 2), (-8, 0.5), (0.0, -1), (1e308, 1e308), (inf, nan), (3, 0)]:
        show(function, *pair)
for items in ([0.1] * 10, [1e100, 1.0, -1e100], [1e16, 1.0, 1e-16], [inf, -inf], [1e308] * 2, iter([1, 2**70])):
    show(math.fsum, items)
print(math.gcd(), math.gcd(6**90, -(15**70)), math.lcm(4, 6, 10), math.isqrt(10**41), math.factorial(25))
print(math.comb(70, 35), math.perm(10, 3), math.prod([1.5, 2], start=3), math.dist((1, 2), [4, 6]))
print(math.isclose(1, 1 + 1e-10), math.isclose(0, 1e-10), math.ldexp(3, -1075))
show(math.factorial, -1)
show(math.comb, 2.0, 1)
