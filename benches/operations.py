"""Times single statements in a hot loop. `compare.py --operations` sets them beside CPython's."""

import collections, collections.abc, functools, heapq, io, itertools, math, operator, re, struct, time
from array import array


class Shape:
    sides = 1

    def __init__(self, a=1, b=2): self.a, self.b = a, b
    def method(self, x=1, *, k=2): return x
    def __getitem__(self, index): return index
    def __len__(self): return 3
    def __eq__(self, other): return True
    def __hash__(self): return 1
    def __call__(self): return 1
    def __enter__(self): return self
    def __exit__(self, *details): pass
    def __str__(self): return "shape"

    @classmethod
    def of_class(cls): return 1

    @property
    def area(self): return 1


class Square(Shape):
    def method(self, x=1): return super().method(x)


class Proxy:
    def __getattr__(self, name): return 1


class Countdown:
    left = 5

    def __iter__(self): return self

    def __next__(self):
        self.left -= 1
        if self.left < 0: raise StopIteration
        return self.left


def anything(*args, **kwargs): return 1
def three(a, b, c): return 1
def pair(): yield 1; yield 2


Point = collections.namedtuple("Point", "x y")
SET_UP = """
    s, b, x, y = "hello world foo bar", b"abcdef", 5, 2.5
    l, t, d, members = [3, 1, 2, 5, 4], (1, 2, 3), {"a": 1, "b": 2, "c": 3}, {1, 2, 3}
    big, words, frozen, huge = list(range(50)), s.split(), frozenset(members), 7**200
    shape, square, proxy, key, point = Shape(), Square(), Proxy(), object(), Point(1, 2)
    by_object, queue, counts = {key: 1, shape: 2}, collections.deque(t), collections.defaultdict(int)
    partial, cached, word = functools.partial(three, 1, 2), functools.cache(three), re.compile(r"\w+")
    doubles, view, text = array("d", l), memoryview(b), io.StringIO()
"""

# Two spaces part the statements.
STATEMENTS = r"""
s.split()  " ".join(words)  s.upper()  s.strip()  s.startswith("he")  s.endswith(("a", "r"))
s.replace("o", "0")  s.find("foo")  "foo" in s  s[2:7]  s[::-1]  s + s  s * 2  s < "z"  s.count("o")
f"{x} {s}"  f"{y:.2f}"  f"{x:>5}"  "%d %s" % (x, s)  "{} {}".format(x, s)  str(x)  str(y)  repr(s)
int("123")  float("1.5")  s.encode()  b.decode()  b[1:3]  ord(s[0])  chr(x)  s.isdigit()  list(s)
l[1:3]  l.copy()  l + l  [0] * 10  l.index(5)  4 in l  t == (1, 2, 4)  t < (1, 2, 4)  list(t)  tuple(l)
sorted(l)  sorted(words, key=len)  l.append(1); l.pop()  l.insert(0, 1); l.pop(0)  l.extend(t); del l[5:]
min(l)  max(x, 3)  min(words, key=len)  sum(big)  sum(i for i in l)  any(i > 9 for i in l)  all(l)
[i for i in l]  {i for i in l}  {i: i for i in l}  list(map(str, l))  list(filter(None, l))  list(zip(l, l))
for i, v in enumerate(big): pass  for i, v in zip(big, big): pass  for k, v in d.items(): pass
for c in s: pass  for i in reversed(big): pass  for i in Countdown(): pass  for i in pair(): pass
list(itertools.chain(l, t))  next(iter(l))  p, q, r = t  p, *q = l  functools.reduce(operator.add, l)
d["a"]  d.get("z", 0)  d.setdefault("a", 1)  d["z"] = 1; del d["z"]  dict(d)  {**d}  {"a": x, "b": y}
dict(a=1)  list(d.values())  d.update(d)  by_object[key]  by_object[shape]  counts[1] += 1
x in members  members.add(1)  set()  set(l)  members & frozen  members - frozen  members.union(frozen)
abs(x)  round(y, 1)  divmod(x, 2)  x**2  y**0.5  pow(x, 2, 7)  y % 2  math.sqrt(y)  math.floor(y)
huge + x  huge * huge  huge // x  complex(x, y) * 2j  hash(s)  len(shape)  type(shape)  x in range(9)
isinstance(shape, Shape)  isinstance(x, (str, int))  isinstance(l, collections.abc.Sequence)
getattr(shape, "z", 1)  setattr(shape, "a", 1)  Shape()  Shape(b=1)  shape.method()  shape.method(k=1)
square.method()  Shape.of_class()  shape.area  Shape.sides  shape[1]  shape == shape  shape()  str(shape)
proxy.z  anything(1, k=2)  anything(*l)  three(*t)  three(**d)  lambda: x  partial(1)  cached(1, 2, 3)
Point(1, 2)  point.x  queue.append(1); queue.popleft()  heapq.heappush(l, 0); heapq.heappop(l)
doubles[1] = doubles[2]  view[1]  struct.pack("<ih", x, x)  word.match(s).group()  text.write(s)
print(x, file=text)  with shape: pass  try: d["q"]\nexcept KeyError: pass
try: raise ValueError(x)\nexcept ValueError: pass
"""

for statement in re.split(r"\n|  ", STATEMENTS.strip()):
    body, turns = statement.replace(r"\n", "\n        "), 2000 if "big" in statement else 20_000
    exec(f"def run(turns):{SET_UP}    for _ in range(turns):\n        {body}")
    run(turns // 5)
    start = time.process_time()
    run(turns)
    print((time.process_time() - start) / turns, statement)
