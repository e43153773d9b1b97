import gc
import sys


def differences():
    thing = bytearray(b"a")
    before = sys.getrefcount(thing)
    other = thing
    yield sys.getrefcount(thing) - before
    other = [thing, thing, {"key": thing}]
    yield sys.getrefcount(thing) - before
    other = memoryview(thing)
    yield sys.getrefcount(thing) > before
    del other
    yield sys.getrefcount(thing) - before


print(list(differences()))


class Dropped:
    pass


def counted_and_dropped():
    thing = Dropped()
    sys.getrefcount(thing)
    del thing
    return any(isinstance(thing, Dropped) for thing in gc.get_objects())


print(counted_and_dropped())
