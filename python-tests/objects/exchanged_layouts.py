"""Two classes that each add storage can be exchanged only if they have the same base."""


class Bare:
    __slots__ = ()


for old, new in [(ValueError, ValueError), (ValueError, KeyError), (object, Bare), (Bare, Bare)]:
    instance = type("Old", (old,), {})()
    try:
        instance.__class__ = type("New", (new,), {})
    except TypeError as error:
        print(error)
    print(type(instance).__name__)
