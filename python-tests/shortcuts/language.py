# Plain data, on which the language takes its shortcuts. Each must be reached here or beside here.


def numbers(a, b):
    print(a + b, a - b, a * b, a / b, a // b, a % b, -a, abs(-a))
    print(a << b, a >> b, a & b, a | b, a ^ b)
    print(a == b, a != b, a < b, a <= b, a > b, a >= b)
    a += b; a -= b; a *= b; a //= b; a <<= b; a >>= b; a &= 127; a |= 8; a ^= 1; a %= 100; a /= b
    print(a, int(b), int(a), int("12"), float(b), float("1.5"), complex(a, b))


numbers(23, 3)
print([bool(x) for x in (None, 0, 1, [], "a", (), {})])

items, pair = [3, 1, 2, 1], (1, "a")
print(len(items), 1 in items, items.count(1), items.index(2), hash((1, 2)) == hash((1.0, 2.0)))
print(items == [3, 1, 2, 1], items < [3, 2], [[0]] < [[1]], [0, [0]] == [0, [0]], 1 in iter(items))
print(list(pair), tuple(items), list(range(3)), min(items), max(items), sum(items), sum([0.5, 1]))
print(sorted(items), sorted(items, key=str, reverse=True), sorted([[2], [1]]))
items.extend(pair)
items[1:3] = (7, 8, 9)
print(items, bytes([1, 2]), bytearray((3, 4)))

a, b = pair
c, d = [5, 6]
e, *f = items
print(a, b, c, d, e, f, *pair)
print(*pair)
print(*pair, **{"sep": "-"})


class Key:
    def __hash__(self):
        return 5


key = Key()
table = {"a": 1, 2: 3}
table["b"] = table.pop("a")
table[key] = table.setdefault("c", 4)
print(table[key], table.get(2), table.copy() == table, dict([("x", 1)]), {**{"y": 2}})

print(key in {key}, b in {"a", "b"})

members = {a, c, d}
members.add(key)
print(key in members, 5 in members)
members.remove(key)
members.add(9)
members.discard(1)
members |= {20, 21}
members -= {6}
members ^= {21, 22}
print(sorted(members), sorted(members & {5, 9}), {5} <= members)

print("%s-%d" % ("a", 1), "{} {k}".format(1, k="a"), f"{b}{c}", str(b), "-".join(["a", "b"]))
print("abc".translate({97: "x", 98: None}))
print(isinstance(True, int), isinstance(1, (str, int)), issubclass(bool, int))


class Box:
    def get(self):
        return self.value


box = Box()
box.value = 1
print(box.get(), box.__class__.__name__, hasattr(box, "value"))

view = memoryview(bytearray(2))
view[0] = 7
print(view.tolist())


def inner():
    yield 1
    return 2


def outer():
    yield (yield from inner())
    yield from [3]


print(list(outer()))
