# Which annotations are evaluated, and which are kept.
import sys


def note(text):
    print("evaluated", text)
    return text


plain: note("plain") = note("value")
bare: note("bare")
(parenthesised): note("parenthesised") = 1
note("owner").attribute: note("attribute")
print(sys.modules[__name__].__annotations__, "bare" in globals())


def f(a: 1, /, b: 2, *c: *[3], d: 4, **e: 5) -> 6:
    local: note("never") = 1
    note("owner in function")[note("key")]: note("never")


f(1, 2, d=3)
print(f.__annotations__, (lambda: 0).__annotations__)


class C:
    if False:
        x: int


print(C.__annotations__, "__annotations__" in vars(C))
names = {}
exec("""from __future__ import annotations
x: list[ Later|None ]
def g(a: 'text', *b: *Ts) -> lambda:(1,): pass
exec('y: inherited')
""", names)
print(names["__annotations__"], names["g"].__annotations__)
