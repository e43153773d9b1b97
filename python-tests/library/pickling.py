"""The bytes that the pickler writes, its hooks, and what it refuses."""
import collections
import copyreg
import io
import pickle
import re


def attempt(action):
    try:
        print(action())
    except Exception as error:
        text = re.sub(r" at 0x\w+| from '.*'", "", f"{type(error).__name__}: {error}")
        print(text, getattr(error, "__notes__", ""))


def digest(data):
    return len(data), int.from_bytes(data, "big") % 1000000007


class Point:
    def __init__(self, x):
        self.x = x

    class Inner:
        __slots__ = ("a",)


class Keyed(int):
    def __getnewargs_ex__(self):
        return ("11",), {"base": 2}


class Recipe:
    def __init__(self, recipe):
        self.recipe = recipe

    def __reduce__(self):
        return self.recipe


def set_state(target, state):
    target.append(state)


print(pickle.Pickler, pickle.PickleError, pickle.dumps(None))
shared, loop = ["shared"], ([],)
loop[0].append(loop)
inner = Point.Inner()
inner.a = 1
plain = [None, True, 255, 256, -1, 65536, 2**31, -(2**63), 2**70, 1.5, "é\\\n", b"\xff", (), (1,),
         (1, 2, 3, 4), {1: 2}, {1: 2, 3: shared}, shared, {5}, frozenset([6])]
others = [loop, b"", bytearray(b"ab"), "\ud800", 2**2100, type(None), len, Point(Point(1)),
          Point.Inner, collections.deque([1, 2]), collections.OrderedDict(a=1), range(3), 1j]
for protocol in range(6):
    print(pickle.dumps(plain, protocol))
    print(pickle.loads(pickle.dumps(plain, protocol)) == plain,
          [digest(pickle.dumps(value, protocol)) for value in others])
    back = pickle.loads(pickle.dumps(others, protocol))
    print(back[0][0][0] is back[0], back[1:7] == others[1:7], back[7].x.x, back[8:] == others[8:])
    attempt(lambda: pickle.loads(pickle.dumps(inner, protocol)).a)
print([pickle.loads(pickle.dumps(Keyed(3), protocol)) for protocol in (2, 4)])
print(pickle.loads(pickle.dumps(Recipe((list, (), "s", iter([1, 2]), None, set_state)))))

# Instances that are only their fields, after the first of their class.
points = [Point(n) for n in range(5)]
points[1].x, points[2].x = points[3], vars(points[4])
del points[3].x
points += [vars(points[1]), Point(points), Point(0)]
points[7].__reduce_ex__ = lambda protocol: (int, ())
back = pickle.loads(pickle.dumps(points, 4))
print(pickle.dumps(points, 2), back[5] is vars(back[1]), back[1].x is back[3], back[6].x is back)

# Batches of a thousand, and frames.
print([pickle.dumps(many, 4)[-6:] for many in ([0] * 1001, dict.fromkeys(range(1000)))])


class Chunks(list):
    def write(self, data):
        self.append(len(data))


chunks = Chunks()
pickle.dump([[c * 40000 for c in "abcde"], b"x" * 70000, 1], chunks, 4)
print(chunks)

chain = None
for _ in range(200):
    chain = Point(chain)
print(digest(pickle.dumps(chain, 4)))


class Custom(pickle.Pickler):
    dispatch_table = {complex: lambda z: (str, ("complex",))}

    def persistent_id(self, value):
        return "seven" if value == 7 else None

    def reducer_override(self, value):
        return (int, (value.x,)) if isinstance(value, Point) else NotImplemented


class Resolver(pickle.Unpickler):
    def persistent_load(self, name):
        return name.upper()


for protocol in (0, 4):
    file = io.BytesIO()
    Custom(file, protocol).dump([7, 1j, Point(-2)])
    print(file.getvalue(), Resolver(io.BytesIO(file.getvalue())).load())
attempt(lambda: pickle.loads(file.getvalue()))

# The memo lasts from one pickle to the next, and can be copied.
file = io.BytesIO()
first, second = pickle.Pickler(file, 2), pickle.Pickler(file, 2)
first.dump(shared)
second.memo = first.memo
second.dump(shared)
first.clear_memo()
first.fast = True
first.dump([shared, shared])
print(file.getvalue(), sorted(second.memo.copy().values()), first.memo.copy())
deep = []
deep.append(deep)
attempt(lambda: first.dump(deep))

copyreg.add_extension("builtins", "len", 300)
print(pickle.dumps(len, 2), pickle.loads(pickle.dumps(len, 2)))

buffers, data = [], bytearray(b"abc")
wrapped = [pickle.PickleBuffer(data), pickle.PickleBuffer(b"de")]
apart = pickle.dumps(wrapped, 5, buffer_callback=buffers.append)
print(apart, [bytes(b) for b in pickle.loads(apart, buffers=buffers)], pickle.dumps(wrapped, 5))
attempt(lambda: pickle.loads(apart))
attempt(lambda: data.append(1))
print(wrapped[0].raw().obj is data, wrapped[0].release())
attempt(wrapped[0].raw)

for recipe in ([], (len,), (1, ()), (len, []), (list, (), None, 1), (list, (), 1, None, None, 1),
               (copyreg.__newobj__, ()), (copyreg.__newobj__, (int,)), "absent", "Point",
               (copyreg.__newobj_ex__, (Recipe, (), 1))):
    attempt(lambda: pickle.dumps({"key": [Recipe(recipe)]}))
attempt(lambda: pickle.dumps(lambda: 0))
attempt(lambda: pickle.dumps((lambda: lambda: 0)()))
attempt(lambda: pickle.dumps(1, 6))
attempt(lambda: pickle.dumps(1, 4, buffer_callback=print))
attempt(lambda: pickle.Pickler(1))
