"""Each builtin class owns the methods that it owns in CPython, which multiple inheritance shows."""

import builtins
import types

OWNED = """__new__ __init__ __str__ __getattribute__ __setattr__ __delattr__ __sizeof__
    __eq__ __ne__ __lt__ __le__ __gt__ __ge__""".split()
named = [cls for name, cls in sorted(vars(builtins).items()) if isinstance(cls, type) and name[0] != "_"]
unnamed = [types.ModuleType, types.SimpleNamespace, types.GenericAlias, types.MethodType, types.CodeType]
for cls in [*named, *unnamed, types.GeneratorType, types.FrameType, type(iter([])), type({}.keys())]:
    print(cls.__name__, *[name.strip("_") for name in OWNED if name in vars(cls)])
print(ValueError.__new__.__qualname__, ValueError.__new__ is Exception.__new__, dict.__lt__)
print(list.__getitem__, dict.__contains__, set.__contains__, type(vars(str)["maketrans"]))


def show(make):
    try:
        print(repr(make()))
    except TypeError as error:
        print("TypeError")


class Coded(Exception):
    def __new__(cls, *arguments):
        print("Coded.__new__")
        return super().__new__(cls, *arguments)

    def __init__(self, code, detail):
        super().__init__(f"{code}: {detail}")

    def __str__(self):
        return "Coded.__str__"


for base in ValueError, KeyError, AttributeError, FileNotFoundError, ModuleNotFoundError, Exception:
    mixed = type("Mixed", (base, Coded) if base is not Exception else (Coded, base), {})
    show(lambda: mixed(404, "gone"))
    show(lambda: str(mixed("alone")))


class Grouped(ValueError, ExceptionGroup):
    pass


class Late(ValueError, OSError):
    def __init__(self, path):
        OSError.__init__(self, 2, "absent", path)


class Early(ValueError, OSError):
    pass


class Missing(FileNotFoundError):
    pass


print(Grouped("both", [KeyError()]).exceptions, Late("p").filename, Early(2, "x").errno, Missing(2, "x").errno)


class Meddling:
    def __getattribute__(self, name):
        return "meddled" if name == "probe" else object.__getattribute__(self, name)

    def __setattr__(self, name, value):
        print("meddled with", name)

    def __lt__(self, other):
        return "ordered"


for base in int, str, list, dict, complex, KeyError, types.SimpleNamespace:
    both = type("Both", (base, Meddling), {"probe": "plain"})()
    both.field = 1
    print(base.__name__, both.probe)
    show(lambda: both < both)


class Alike(types.SimpleNamespace):
    def __eq__(self, other):
        return True


print(Alike(a=1) != Alike(a=2))
