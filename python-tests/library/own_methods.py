# Classes of builtin modules own some methods that they could inherit. That shows with two bases.
import _collections, _functools, _operator, _struct, _weakref, itertools


class Spy:
    def __getattribute__(self, name):
        return "spied"

    def __lt__(self, other):
        return "compared"


class Queue(_collections.deque, Spy):
    pass


class Chain(itertools.chain, Spy):
    pass


print(Queue([1]).maxlen, Chain().__class__.__name__)
for owner in (_collections.defaultdict, _collections.OrderedDict, _functools.partial, _struct.Struct,
              _operator.itemgetter, _weakref.ref, itertools.count, itertools._tee):
    print(owner.__name__, [name for name in ("__getattribute__", "__setattr__", "__lt__") if name in vars(owner)])
