"""`__getstate__` gives the object's own `__dict__`, and not a copy."""

import collections
import copy


class Plain:
    pass


class Slotted(Plain):
    __slots__ = ("slot",)


class Attributes(dict):
    def __init__(self):
        self.__dict__ = self


plain, slotted, attributes = Plain(), Slotted(), Attributes()
print(plain.__getstate__())
plain.a = slotted.a = slotted.slot = attributes.a = 1
print(plain.__getstate__() is vars(plain), plain.__reduce_ex__(2)[2] is vars(plain))
print(slotted.__getstate__(), slotted.__getstate__()[0] is vars(slotted))
print(attributes.__getstate__() is attributes, hasattr(copy.deepcopy(attributes), "a"))
twin = copy.copy(plain)
twin.a = 2
print(plain.a)
for base in set, bytearray, collections.deque, collections.OrderedDict, Exception:
    instance = type("Derived", (base,), {})()
    instance.a = 1
    print(base.__name__, instance.__reduce__()[2] is vars(instance))
