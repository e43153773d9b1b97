# Integer arithmetic is exact on both sides of the word boundary.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


edges = [0, 1, -1, 7, -7, 2**31, 2**63 - 1, -(2**63), 2**63, -(2**64) - 1, 10**30]
for a in edges:
    print(-a, abs(a), ~a, a.bit_length(), a.bit_count(), hash(a), a << 63, a >> 64, a**3)
    for b in edges:
        print(a + b, a - b, a * b, a & b, a | b, a ^ b, a < b)
        if b:
            print(a // b, a % b, divmod(a, b), a / b)

for operation in (int.__truediv__, int.__floordiv__, int.__mod__, divmod):
    show(operation, 10**30, 0)
show(lambda: 10**400 / 1)
show(lambda: (10**400 / 10**399, 1 / 10**320, -1 / 10**400, (2**53 + 1) / 1))
show(lambda: 10**400 + 0.5)
show(lambda: 1 << -1)
show(lambda: 1 << 10**12)
show(lambda: 1 << 10**30)
show(lambda: (0 << 10**30, -5 >> 10**30, (-1) ** (10**30 + 1), 2**-2))
show(lambda: 0**-1)
for arguments in [(3, 10**20, 97), (3, -1, 7), (2, -1, 4), (5, 3, -7), (5, 0, 1), (2, 3, 0), (2, 3.0, 5)]:
    show(pow, *arguments)
print([round(n, -1) for n in (5, 15, 25, -25, -26)], round(10**30 + 1, -29), round(7, 2))
print(True & True, True | 0, True ^ True, -True, True + True, int.__and__(True, True))
