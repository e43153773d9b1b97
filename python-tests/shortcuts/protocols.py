# Attributes, calls, instance checks and searches that run once, so that nothing is specialised.
import sys


def attempt(action):
    try:
        return action()
    except Exception as error:
        return f"{type(error).__name__}: {error}"


class Meta(type):
    shared, hidden = "of the metaclass", "hidden"

    def describe(cls):
        return cls.__name__


class Base(metaclass=Meta):
    __slots__ = ("filled", "empty", "__dict__")
    constant, hidden = 1, "of the class"

    def method(self):
        return "method"

    @property
    def computed(self):
        return "computed"


class Hooked(Base):
    def __getattr__(self, name):
        return "hook"


class Thief:
    filled = Base.filled


class Guarded(Base):
    def __getattribute__(self, name):
        return "guard"


plain, shadowed, hooked = Base(), Base(), Hooked()
plain.filled = hooked.filled = "slot"
vars(shadowed).update(filled="field", constant="field", method="field", computed="field")
for x in plain, shadowed, hooked, Thief(), Guarded(), Base:
    for name in "filled", "empty", "constant", "method", "computed", "shared", "hidden", "describe":
        found = attempt(lambda: getattr(x, name, "absent"))
        print(found if type(found) in (str, int) else type(found).__name__, end="; ")
    print()
print(plain.method(), Base.describe(), hooked.other, attempt(lambda: plain.other))
module = type(sys)("module")
module.here, module.__getattr__ = 1, str.upper
print(module.here, module.elsewhere, hasattr(sys, "elsewhere"))


def everything(a, b=2, /, c=3, *rest, d, é=5, **others):
    return a, b, c, rest, d, é, others


def strict(a, /, b, *, c=3):
    return a, b, c


for function in everything, strict:
    for arguments in (), (1,), (1, 20), (1, 20, 30, 40):
        for keywords in {}, {"d": 4}, {"b": 0}, {"c": 0, "d": 4}, {"é": 0, "a": 0, "d": 4, "ü": 6}:
            print(attempt(lambda: function(*arguments, **keywords)))
strict.__defaults__, strict.__kwdefaults__ = (0, 1, 2), None
print(strict(c=9), attempt(strict))


class Everything(type):
    def __instancecheck__(cls, x):
        return True


class Impostor:
    __class__ = Base


for x in plain, Impostor(), True, Base, sys:
    print([
        attempt(lambda: isinstance(x, classes))
        for classes in (Base, (), (Meta, int), (str, (Base,)), (str, Everything("All", (), {})), (Base, 1))
    ])


class Agreeable:
    def __eq__(self, other):
        return True


class Number(int):
    __eq__ = object.__eq__


items = [None, "a", (plain,), Base, attempt, 7, plain, shadowed]
for x in plain, shadowed, hooked, Base, attempt, 7.0, "b", (plain,), Agreeable(), Number(7):
    print(x in items and items.index(x), x in (hooked, Agreeable()), end="; ")
print()


class Pair(tuple):
    pass


class Backwards(tuple):
    def __iter__(self):
        return reversed(self)


(a, b), (c, d) = Pair((1, 2)), Backwards((1, 2))
print(a, b, c, d, {"a": 1, **{"b": 2, "a": 3}}, dict(a=1, **{"b": 2}))
print(attempt(lambda: dict(a=1, **{"b": 2, "a": 3})))
print({(plain, 1): "found"}[plain, 1.0], hash((plain, Base)) == hash((hash(plain), hash(Base))))
print(attempt(lambda: setattr(plain, "computed", 0)), attempt(lambda: setattr(object(), "x", 0))[:14])
try:
    plain.other
except AttributeError as error:
    print(error.args, error.name, error.obj is plain)
large = 3**50
print(large & 255, -large & 255, 255 & -(1 << 64), large & -256 == large - large % 256, True & large)
