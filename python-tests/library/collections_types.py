# collections
from collections import ChainMap, Counter, OrderedDict, defaultdict, deque, namedtuple


def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


d = deque("abc", maxlen=4)
groups = defaultdict(list)
ordered = OrderedDict(a=1, b=2, c=3)
Point = namedtuple("Point", "x y", defaults=[0])
attempt(
    lambda: (d.extend("de"), d.appendleft("z"), d.rotate(-1), d, d[-1], d.index("c")),
    lambda: (d.pop(), d.popleft(), d.insert(1, 0), d * 2, d + d, list(reversed(d))),
    lambda: (deque([1]) < deque([2]), d == d.copy(), d.remove(0), d.count("c")),
    lambda: [d.append(item) for item in d],
    lambda: deque().pop(),
    lambda: deque(maxlen=-1),
    lambda: d[:1],
    lambda: (groups["a"].append(1), groups.get("b"), groups, groups | {1: 2}, groups.copy()),
    lambda: defaultdict()[1],
    lambda: defaultdict(1),
    lambda: (ordered.move_to_end("a"), ordered.move_to_end("c", last=False), ordered.items()),
    lambda: (ordered == dict(a=1, b=2, c=3), ordered == OrderedDict(a=1, b=2, c=3), dict(ordered)),
    lambda: (ordered.popitem(last=False), ordered.setdefault("z", 0), ordered),
    lambda: [ordered.pop(key) for key in ordered],
    lambda: (Point(1), Point(1, 2).y, Point(1, 2)._replace(x=5)._asdict(), Point.x.__doc__),
    lambda: setattr(Point(1), "x", 2),
    lambda: (Counter("abracadabra").most_common(2), Counter("aab") - Counter("a")),
    lambda: dict(ChainMap({1: 2}, {1: 3, 4: 5})),
)
