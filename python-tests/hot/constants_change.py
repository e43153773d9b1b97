"""An object that hot code always meets can still change: its class, its code, what it holds."""

import functools


def hot(probe):
    print({probe() for _ in range(260)})


class Plain(type):
    pass


class Accepting(type):
    def __instancecheck__(cls, instance):
        return True

    def __subclasscheck__(cls, other):
        return True

    def __call__(cls):
        return "called"

    size = property(lambda cls: "computed")


class Kind(metaclass=Plain):
    size = 1


probes = (
    lambda: isinstance(1, Kind),
    lambda: issubclass(int, Kind),
    lambda: isinstance(1, (str, Kind)),
    lambda: type(Kind()).__name__,
    lambda: Kind.size,
)
# Past its third change, a fact is no longer watched, and a guard must stay.
for metaclass in (Plain, Accepting) * 3:
    Kind.__class__ = metaclass
    for probe in probes:
        hot(probe)

# A tuple cannot change, but its items can.
piece = bytearray(b"a")
join = functools.partial(b"".join, (piece,))
for _ in range(2):
    print({join() for _ in range(1500)})
    piece += b"b"


class Errors:
    kept = ValueError()


def is_unraised(raises):
    try:
        if raises:
            raise Errors.kept
    except:
        pass
    return Errors.kept.__traceback__ is None


print({is_unraised(False) for _ in range(500)}, is_unraised(True))
