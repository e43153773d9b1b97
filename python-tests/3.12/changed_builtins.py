# What 3.12 changed in the builtins, the object model and their messages.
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



def started(iterator):
    next(iterator)
    return iterator


def numbers():
    "Some numbers."
    yield 1


async def stream():
    yield 1


def caught(source):
    try:
        exec(source)
    except Exception as error:
        return error


def nested(depth):
    items = []
    for _ in range(depth):
        items = [items]
    return items


CASES = """
sum([0.1] * 10), sum(iter([1e100, 1.0, -1e100])), sum([1e100, 1, -1e100]), sum([-0.0], -0.0)
sum([0.1] * 10, False), sum([2**62, 2**62, -2**63] + [0.1] * 10), sum([1e308, 1e308, 1.0])
sum([0.1, make(float)(0)] + [0.1] * 9), sum([0.1, 2**70, -2**70] + [0.1] * 9), sum([1, True])
hash(slice(1, 2, 3)), hash(slice(None)), hash(None), {slice(1): 2}[slice(None, 1)]
hash(slice([]))
hash(type(vars(int))(make(__getitem__=None, __hash__=lambda self: 3)()))
(1).is_integer(), True.is_integer(), stream().ag_suspended
~bool(1)
numbers().throw(KeyError, "key")
stream().athrow(KeyError, "key").send(None)
make(field=make(__set_name__=lambda *given: 1 / 0)())
make(property)(numbers, doc="given").__doc__, make(property, __slots__=())(doc="lost").__doc__
make(property, __slots__=())(numbers)
AttributeError("text", name="name", obj=numbers).__reduce__()
caught("from sys import nothing").name_from, ImportError(name_from="x").__reduce__()
started(iter(range(1, 9, 3))).__reduce__(), started(iter(range(2**64, 2**64 + 2))).__reduce__()
(it := started(iter(range(9)))).__setstate__(2), next(it)
len(repr(nested(sys.getrecursionlimit() + 100)))
type(numbers.__code__.co_lnotab)
sorted([1, 2], reverse="yes"), "a\\n".splitlines(None), sys.getsizeof("a")
min([])
iter(1, 2)
make(__slots__=("__weakref__", "__weakref__"))
"""

for line in CASES.strip().splitlines():
    show(line)
