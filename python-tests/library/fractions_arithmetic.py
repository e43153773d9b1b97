# fractions: exact ratios, mixed with the builtin numbers.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


import math
from fractions import Fraction

print(sum(Fraction(1, n) for n in range(1, 50)), Fraction("-1.25e-2"), Fraction(0.1))
print(Fraction(math.pi).limit_denominator(1000), round(Fraction(5, 2)), math.floor(Fraction(-7, 2)))
print(Fraction(1, 2) + 0.25, 2 ** Fraction(1, 2), Fraction(2, 3) ** -2, divmod(Fraction(7, 2), 1))
print(hash(Fraction(1, 2)) == hash(0.5), Fraction(1, 3) < 0.3333333333333333, float(Fraction(10**400, 3 * 10**399)))
show(Fraction, 1, 0)
show(Fraction, "1/x")
