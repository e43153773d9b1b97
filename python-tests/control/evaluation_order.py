# Each line prints its numbers in order.
class Anything:
    def __getattr__(self, name): return self
    def __setattr__(self, name, value): pass
    def __getitem__(self, key): return self
    def __setitem__(self, key, value): pass
    def __call__(self, *arguments, **keywords): return self
    def __iadd__(self, other): return self
    def __lt__(self, other): return True
    def __format__(self, spec): return ""
    def __iter__(self): return iter((1, 2))
    def keys(self): return []


def n(number, value=Anything()):
    print(number, end=" ")
    return value


n(2).a = n(3)[n(4)] = n(1); print()
n(3)[n(4)], n(5).a = n(1), n(2); print()
n(2).a, n(3).b = n(1); print()
n(1)[n(2)] += n(3); print()
n(1)[n(2):n(3):n(4), n(5)]; print()
n(1)(n(2), k=n(4), *n(3), **n(5), j=n(6)); print()
{n(1): n(2), **n(3), n(4): n(5)}; print()
{n(2): n(3) for _ in n(1, [0])}; print()
[n(1), *n(2), n(3)]; print()
n(1) < n(2) < n(3) < n(4) < n(5); print()
n(2) if n(1) else n(0); print()
f"{n(1)}{n(2):{n(3)}}"; print()


@n(1)
@n(2)
def f(a: n(6), /, b: n(5) = n(3), *c: n(7), d: n(8) = n(4), **e: n(9)) -> n(10): pass


print()


@n(1)
class C(n(2, object), metaclass=n(3, type)):
    n(4)


print()


def rebinding(a):
    b = [0, 0]
    b[(a := 1)] = a
    return a, (a := 2), a + (a := 5) + a, b


print(rebinding(7))
i, xs = 0, [0, 0]
i, xs[i] = 1, 2
print(xs)
