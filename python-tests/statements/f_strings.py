# Fields, conversions and nested specs.
class Loud:
    def __format__(self, spec):
        return f"<{spec}>"

    def __repr__(self):
        print("repr")
        return "é"

    def __str__(self):
        return "str"


class Text(str):
    def __format__(self, spec):
        return "formatted"


def width():
    print("width")
    return 5


x, n = Loud(), 42
print(f"{x} {x:a{n}b} {x!s} {x!a} {x!r:>{width()}}")
print(f"{n=} {n = :#x} {{}} {Text('t')} {True} {1.5:.2f}", f"", f"{''}" "a" f"{n}")
