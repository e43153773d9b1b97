# Complex numbers: making, showing and combining them.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


for text in ["1+2j", " ( -1.5e3-j ) ", "j", "1e+2j", "infj", "1_0", "1+", "(1", "1 + 2j", "1_j"]:
    show(complex, text)
for arguments in [(), (1, -0.0), (1j, 1j), (-0.0, 0.0), ("1", 2), (1, "2"), (None,), (1, None), (10**400,)]:
    show(complex, *arguments)
values = [0j, 1 + 2j, -3.5 + 0.25j, 2, 0.5, 1e200 + 1e200j]
for a in values:
    for b in values:
        show(lambda: (complex(a) + b, b - complex(a), complex(a) * b))
        show(lambda: complex(a) / b)
        show(lambda: format(complex(a) ** b, ".14g"))
print(abs(3 + 4j), -(1 + 0j), (1 + 2j).conjugate(), hash(1 + 2j), hash(2 + 0j), bool(0j))
print(2**53 + 1 == complex(2**53), 1 + 0j == 1.0, 1j != 1j)
show(lambda: 1j < 2j)
show(lambda: 1j // 1)
show(pow, 1j, 2, 3)


class Point:
    def __complex__(self):
        return 3 + 4j


print(complex(Point()), complex(Point(), 1), complex(imag=2))
