# The target is evaluated once, and is assigned even when it changed in place.
n = 7
n += 3; n -= 1; n *= 4; n //= 5; n **= 2; n %= 30; n <<= 3; n >>= 1; n |= 1; n &= 61; n ^= 2; n /= 2
print(n)
items = alias = [1]
items += (2,)
items[0:1] *= 2
print(items, alias is items)
pair = ([], 0)
try:
    pair[0] += [1]
except TypeError as error:
    print(error, pair)


class Matrix:
    shared = 1

    def __imatmul__(self, other):
        return "in place"


m = Matrix()
m.shared += 1
print(m.shared, Matrix.shared)
m @= m
print(m)
