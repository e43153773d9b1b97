# Finalisers and weak references act once the collector has run.
import _weakref
import gc


class Noisy:
    def __init__(self, name):
        self.name = name
        self.cycle = self

    def __del__(self):
        print("finalising", self.name)


def cleaning():
    try:
        yield
    finally:
        print("generator closed")


def make():
    thing = Noisy("thing")
    print(_weakref.ref(thing) is _weakref.ref(thing), _weakref.proxy(thing).name)
    return _weakref.ref(thing, lambda dead: print("callback", dead())), _weakref.proxy(thing)


reference, proxy = make()
gc.collect()
try:
    proxy.name
except ReferenceError as error:
    print(error)

thing = Noisy("watched")
watchers = [_weakref.ref(thing, lambda dead, n=n: print("watcher", n)) for n in range(3)]
del thing
gc.collect()

next(cleaning())
gc.collect()


class Base:
    pass


def derive():
    class Brief(Base):
        pass


derive()
gc.collect()
print(Base.__subclasses__())
try:
    _weakref.ref([])
except TypeError as error:
    print(error)


def tangle():
    first = []
    first.append([first, "text"])
    return [[], []]


gc.disable()
while gc.collect():
    pass
tangle()
print(gc.collect(), gc.collect())
holder = [Base()]
print(gc.get_referrers(holder[0]) == [holder], gc.get_referents({1: holder}) in ([holder, 1], [1, holder]))
