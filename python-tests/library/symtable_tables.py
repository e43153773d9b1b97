import _symtable
import sys

SOURCE = """
import a.b as c
d: int = 1
def f(g, /, *h, i=j, **k):
    global d
    l = 1
    class M:
        g = l
        def n(self):
            nonlocal l
            return g, super(), self.__o
    return (p for p in h if (q := p)), [lambda: r for r in k], {s for s in k}
return
"""
GENERIC = "class A[T: B]:\n    type C[*D] = T\n"


def show(table, depth=0):
    names = sorted(table.symbols.keys() - {"__conditional_annotations__"})
    symbols = " ".join(f"{name}:{table.symbols[name]:x}" for name in names)
    print(" " * depth, table.name, table.type, table.lineno, table.nested, table.varnames, symbols)
    for child in table.children:
        show(child, depth + 1)


show(_symtable.symtable(SOURCE, "<s>", "exec"))
show(_symtable.symtable(b"lambda a: b", b"<s>", "eval"))
if sys.version_info >= (3, 12):
    show(_symtable.symtable(GENERIC, "<s>", "exec"))
print(sorted((name, value) for name, value in vars(_symtable).items() if name.isupper()))
for arguments in ("def f(a): global a", "<s>", "exec"), ("", "<s>", "other"), ("", 1, "exec"):
    try:
        _symtable.symtable(*arguments)
    except (SyntaxError, TypeError, ValueError) as error:
        print(type(error).__name__, error)
