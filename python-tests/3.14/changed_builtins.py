# What 3.14 changed in the builtins, the object model and their messages.
import sys
import warnings


def show(source):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            print(source, "gives", repr(eval(source)))
        except BaseException as error:
            print(source, "raises", repr(error), *getattr(error, "__notes__", ()))
    for warning in caught:
        print("  warns", warning.category.__name__, warning.message)


def make(*bases, **members):
    return type("Made", bases, members)



inf, nan = float("inf"), float("nan")
Reflecting = make(__rpow__=lambda self, base, modulus=None: (base, modulus))


def own_frame():
    yield sys._getframe().f_generator


async def enter(manager):
    async with manager:
        pass


CASES = """
complex(1, -0.0) + 1, 1 - complex(1, 0), complex(inf, 1) * 2, complex(inf, 1) / 2, 2 / complex(1, 0)
complex(inf, nan) * (1 + 1j), (1 + 1j) / complex(inf, inf), complex(inf, nan) / (1 + 1j)
1 / complex(nan, inf), complex(1e300, nan) * complex(1e300, 1e300), complex(nan, nan) * 1j
complex(inf, 0) ** 2
complex(1j, 1), complex(real=1), complex("1+2j")
complex(real="1")
complex(None)
float.from_number(1), complex.from_number(1.5), type(make(float).from_number(1)).__name__
float.from_number("1")
sum([0.1 + 0.1j] * 10), sum([1e100, 1, -1e100]), sum([1j, 1e100, 1, -1e100]), sum([1j, make(complex)(1)])
pow(2, Reflecting(), 5), pow(2, 3, 5), (7).__round__(None)
int(make(__trunc__=lambda self: 1)())
not NotImplemented
bool(make(__bool__=None)())
list(map(max, [1], [2], strict=True)), map(abs, [], strict=True).__reduce__()[2]
list(map(max, [1], [], strict=True))
f"{1234.56789:_.5_f} {123456.123456:020,.7_e} {1.2345:.<12.,f} {1 + 1.23456j:.5_f} {1:.4_f}"
format(1.5, ".,_f")
format(1.5, "._6f")
next(generator := own_frame()) is generator, sys._getframe().f_generator, classmethod[int]
{([],): 1}
{1}.add({2})
dict([1])
exec("a, b = 1, 2, 3")
exec("a, b = 'abc'")
exec("with make(__aenter__=show, __aexit__=show)(): pass")
enter(make(__enter__=show, __exit__=show)()).send(None)
enter(make(__aexit__=0)()).send(None)
ExceptionGroup("kept", members := [KeyError()]), members.clear()
1 in 1
[].index(1)
"%c" % "ab"
1.0 // 0
0 ** -1
"""

for line in CASES.strip().splitlines():
    show(line)
