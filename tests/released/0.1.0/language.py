"""Uses every construct, so that its term names all that the desugarer takes from the prelude."""
import sys
from math import *
from math import floor as round_down

count: int = 0


class Matrix:
    size: int = 2
    __match_args__ = ("size",)
    dropped = 1
    del dropped

    def __matmul__(self, other):
        return "product"

    def __enter__(self):
        return self

    def __exit__(self, *details):
        return True

    async def __aenter__(self):
        return self

    async def __aexit__(self, *details):
        return True


class Square(Matrix, metaclass=type):
    def __repr__(self):
        return super().__repr__()[:16]


def arguments(a, b=2, /, *rest, key: int = 3, **more) -> tuple:
    return a, b, rest, key, more


def operators(a, b):
    yield a + b, a - b, a * b, a / b, a // b, a % b, a**b, a << b, a >> b, a & b, a | b, a ^ b
    yield -a, +a, ~a, not a, a < b <= 9, a > b, a >= b, a == b, a != b, a is b, a in {1, 2, 7}, a not in [b]
    a += b; a -= 1; a *= b; a //= 2; a %= 9; a **= 2; a <<= 2; a >>= 1; a &= 255; a |= 4; a ^= 1; a /= 2
    yield from [a, ...]


async def numbers():
    yield 1
    yield 2


async def nothing():
    return "awaited"


async def main():
    async with Matrix():
        async for n in numbers():
            print(n, [m async for m in numbers()], await nothing())
        raise KeyError


def describe(subject):
    match subject:
        case [first, second]:
            return first + second
        case [*_, "last"]:
            return "ends"
        case [first, *rest] if rest:
            return rest
        case {"key": value, **others}:
            return value, others
        case Matrix(size):
            return size
        case None | 0:
            return "nothing"


def counter():
    n = 0

    def step():
        global count
        nonlocal n
        n, count = n + 1, count + 1
        return n

    return step


print(*operators(7, 2), sep="\n")
print(arguments(1), arguments(*[1, 2, 3]), arguments(0, *(1,), key=4), arguments(*[1], **{"x": 5}))
print(arguments(1, y=2, **{"x": 5}, **{"z": 6}), arguments(1, **{}))
square = Square()
square @= square
print(square, Matrix() @ 1, f"{Square()!r:>20}|{'é'!a}|{pi:.2f}|{count!s}{round_down(e)}")
first, *middle, last = [*range(4), *"ab"]
(left, right), table = (1, 2), {"a": 1, **{"b": 2}}
table["c"] = middle[1:3]
del table["a"]
Matrix.extra = 1
del Matrix.extra
print(first, middle, last, table, {*middle[:2], 9}, (*middle,), {left, right}, Matrix.__annotations__)
print({n: n for n in range(2)}, {n for n in range(2)}, list(n for n in "ab"), (lambda x=1: x or 0)())
print([describe(it) for it in ([1, 2], [1, 2, 3], {"key": 1, "x": 2}, Matrix(), None)], counter()(), count)
print({10, 20, 30}, [*"ab"], arguments(1, *[2]))
with Matrix():
    assert count == 0, "the count"
try:
    main().send(None)
except StopIteration:
    print("finished")
try:
    try:
        raise ExceptionGroup("both", [ValueError(1), KeyError(2)])
    except* ValueError as group:
        print(repr(group))
except Exception as error:
    print(repr(error))
finally:
    print(sys.version_info[:2])
try:
    try:
        1 / 0
    except ZeroDivisionError:
        raise
except ArithmeticError as error:
    raise RuntimeError("the end") from error
