import builtins, itertools, math, sys


def undescribed(owner):
    public = [name for name in dir(owner) if name[0] != "_" or name in ("__add__", "__len__", "__init__")]
    return [name for name in public if callable(getattr(owner, name)) and not getattr(owner, name).__doc__]


functions = [value for value in vars(builtins).values() if type(value) is type(len)]
print(len(functions) > 40, [function.__name__ for function in functions if not function.__doc__])
for owner in str, bytes, bytearray, list, tuple, range, dict, set, int, float, math, itertools:
    print(owner.__name__, bool(owner.__doc__), undescribed(owner))
print([bool(getattr(sys, name).__doc__) for name in ("exit", "intern", "exc_info", "getrecursionlimit")])
print("".join.__doc__ == str.join.__doc__ != bytes.join.__doc__, "".__doc__ == str.__doc__)
print(staticmethod(len).__doc__ == len.__doc__, bool(int.real.__doc__), bool(builtins.__doc__))


class Plain:
    def __add__(self, other):
        pass


print(Plain.__doc__, Plain.__add__.__doc__)
