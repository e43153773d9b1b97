# What 3.13 changed in the builtins, the object model and their messages.
import gc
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



Namespace = type(sys.implementation)


def started(iterator):
    iterator.send(None)
    return iterator


def closing(size=0):
    try:
        yield
    except GeneratorExit:
        return "result"


async def stream():
    await make(__await__=lambda self: iter([0]))()
    yield 1


CASES = """
started(closing()).close(), closing().close(), type(closing())[int]
(held := started(closing())).gi_frame.clear()
type(stream().asend(None)).__name__, gc.collect() * 0
started((source := stream()).asend(None)).close(), source.ag_frame
started((source := stream()).asend(None)), source.aclose().throw(KeyError)
"aaa".replace("a", "b", count=2)
"a".replace("a", "b", cont=2)
closing(sise=1)
"a".find(1)
"a".count()
int(1, 2, 3)
chr(2**40)
setattr(object(), "field", 1)
property(closing).__name__, make(field=property()).field.__name__, hasattr(property(), "__name__")
type(make(field=classmethod(property(lambda cls: 1))).field)
(method := make(act=closing)().act).__get__(1) is method
type("Odd", (), {1: 2}).__name__
setattr(lambda: 0, "__code__", closing.__code__)
closing.__code__.__replace__(co_name="other").co_name
Namespace({"a": 1}, b=2).__replace__(a=3), Namespace([("a", 1)], a=2)
Namespace({1: 2})
ExceptionGroup("both", [KeyError(), OSError()]).split(callable)
ExceptionGroup("one", [KeyError()]).subgroup(int)
PythonFinalizationError.__bases__, list(it := reversed([1])), it.__reduce__()
super(int, "text")
make(object, int)
1.0 % 0
"""

for line in CASES.strip().splitlines():
    show(line)
