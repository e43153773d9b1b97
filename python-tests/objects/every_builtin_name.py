"""`builtins`, `math` and each builtin class have the names that they have in CPython."""

import builtins
import math
import sys

# Left out on purpose. docs/differences.md gives the reasons.
OMITTED = {
    "builtins": {"copyright", "credits", "license"},
    "math": {"__file__"},
}


def generator():
    yield


async def coroutine():
    pass


async def asynchronous_generator():
    yield


def closure():
    return lambda: closure_variable
    closure_variable = None


class Slotted:
    __slots__ = ("slot",)


try:
    raise KeyError
except KeyError as error:
    traceback = error.__traceback__
waiting = coroutine()
unnamed = [
    *(None, ..., NotImplemented, generator, generator(), waiting, asynchronous_generator(), len, sys),
    *(closure().__closure__[0], closure.__code__, sys._getframe(), traceback, list[int], int | str),
    *(str.join, object.__init__, object().__str__, dict.__dict__["fromkeys"], Slotted.slot, vars(int)),
    *(type(generator).__code__, generator.__get__(1), {}.keys(), {}.values(), {}.items()),
    *map(iter, ([], (), "a", "é", b"", bytearray(), {}, {}.values(), {}.items(), set(), range(1))),
    *(reversed([]), reversed({}), iter(int, 0), iter(range(2**70))),
]
waiting.close()
named = [value for name, value in sorted(vars(builtins).items()) if isinstance(value, type) and name[0] != "_"]
for owner in [builtins, math, *named, *map(type, unnamed)]:
    print(owner.__name__, sorted(set(dir(owner)) - OMITTED.get(owner.__name__, set())))
