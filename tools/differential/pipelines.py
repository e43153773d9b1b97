"""Programs that draw on iterators through other iterators: those of the builtins and of itertools.

A pipeline runs first on long sources, which makes it hot, and then on sources of other kinds, which
end early, raise or go on after their end. What it has left in each source is part of the output.
"""

from random import Random
from string import Template

from .templates import choices

PREAMBLE = """\
from itertools import *
from _collections import deque
from _functools import reduce
from _operator import add, length_hint, mul, neg
def numbers(count): return [n * 7 % 11 for n in range(count)]
class Source:
    def __init__(self, count, error=StopIteration): self.left, self.error = count, error
    def __iter__(self): return self
    def __next__(self):
        self.left -= 1
        if self.left == -1: raise self.error(self.left)
        if self.left < -4: raise StopIteration
        return self.left % 5
class Indexed:
    def __init__(self, count): self.items = numbers(count)
    def __getitem__(self, index): return self.items[index]
def generate(count, error=None):
    yield from numbers(count)
    if error: raise error(count)
def relay(items):
    for item in items:
        if item == 3: yield 0
        yield item
def picky(error):
    calls = count()
    def function(item, *others):
        if next(calls) % 125 == 124: raise error(item)
        return item
    return function
def total(items): return sum(item or 0 for item in items)
def loop(items):
    seen = []
    for item in items: seen.append(item)
    return seen
def persist(items):
    seen, items = [], iter(items)
    for _ in range(170):
        try: seen.append(next(items))
        except StopIteration:
            seen.append('end')
            if seen.count('end') == 3: break
        except KeyError as error: seen.append(error)
    return seen
def unpack(items):
    first, second, *rest = items
    return first, second, rest
def drive(pipeline, rounds):
    for a, b in rounds:
        a, b = iter(a), iter(b)
        try: print(pipeline(a, b))
        except Exception as error: print(repr(error))
        for source in a, b: print(length_hint(source), persist(islice(source, 2)))
"""

# Each has about `$n` items, which are numbers.
SOURCES = choices(
    """numbers($n) | tuple(numbers($n)) | range($n) | range(2**63 - 9, 2**63 - 9 + $n) | bytes(numbers($n))
    reversed(numbers($n)) | dict.fromkeys(range($n)) | dict(enumerate(numbers($n))).values() | set(range($n))
    deque(numbers($n)) | [n / 2 for n in numbers($n)] | generate($n) | generate($n, KeyError) | Indexed($n)
    Source($n) | Source($n, KeyError) | iter(count().__next__, $n) | repeat(2, $n) | islice(count(1), $n)"""
)

# Each makes an iterator of numbers from one or two others, `$a` and `$b`.
STAGES = choices(
    """map($unary, $a) | map($binary, $a, $b) | filter($test, $a) | filter(None, $a) | relay($a)
    (n + 1 for n in $a if n != 2) | starmap($binary, zip($a, $b)) | map(total, zip($a, $b, strict=True))
    map(total, enumerate($a, $k)) | map(total, zip_longest($a, $b)) | map(total, pairwise($a))
    starmap($binary, zip_longest($a, $b, fillvalue=$k)) | chain($a, $b) | chain.from_iterable(zip($a, $b))
    chain.from_iterable(map(range, map(bool, $a))) | compress($a, $b) | accumulate($a) | islice($a, $k, None)
    accumulate($a, max, initial=$k) | dropwhile($test, $a) | takewhile($test, $a) | filterfalse($test, $a)
    islice($a, $k, 140, 2) | islice(cycle($a), 150) | map(total, zip(*tee($a))) | chain(*tee($a))
    (key for key, _ in groupby($a)) | (total(group) for _, group in groupby($a, $test))
    map(total, product(islice($a, 12), islice($b, 11))) | map(total, combinations(islice($a, 16), 2))
    map(total, permutations(islice($a, 5))) | map(total, zip(*[iter($a)] * 2)) | iter(iter($a).__next__, 10)
    reversed(list($a)) | iter(sorted($a, key=$unary))"""
)

SINKS = choices(
    """list($a) | tuple($a) | [*$a] | loop($a) | loop($a) | persist($a) | persist($a) | persist($a) | sum($a)
    unpack($a) | min($a, default=None) | max($a, key=$unary) | sorted($a) | any($a) | all($a) | 10 in $a
    dict(zip($a, $b)) | sorted(set($a)) | ','.join(map(str, $a)) | reduce($binary, $a) | deque($a, 3)
    [n for n in $a if n] | total($a) | [(i, n) for i, n in enumerate($a)]"""
)

UNARY = choices("abs | neg | bool | float | lambda n: n % 3 | picky(KeyError) | picky(StopIteration)")
BINARY = choices("add | max | min | lambda m, n: m - n | picky(KeyError) | picky(StopIteration)")
TESTS = choices("bool | lambda n: n < 9 | lambda n: n % 2 | lambda n: n < 130 | picky(KeyError)")


class Pipelines:
    """Writes one program, with all of its choices drawn from one source."""

    def __init__(self, random: Random) -> None:
        self.random = random

    def stream(self, depth: int) -> str:
        return self.fill(self.random.choice(STAGES), depth - 1) if depth > 0 else self.random.choice("aab")

    def fill(self, template: str, depth: int) -> str:
        pick = self.random.choice
        other = pick(["b", self.stream(min(depth, 1))]) if "$b" in template else ""
        streams = {"a": self.stream(depth), "b": other}
        return Template(template).substitute(
            streams, k=pick("013"), unary=pick(UNARY), binary=pick(BINARY), test=pick(TESTS)
        )

    def source(self, lengths: list[int]) -> str:
        return Template(self.random.choice(SOURCES)).substitute(n=self.random.choice(lengths))

    def program(self) -> str:
        lines: list[str] = []
        for _ in range(4):
            pipeline = self.fill(self.random.choice(SINKS), self.random.randint(1, 3))
            lines.append(f"drive(lambda a, b: {pipeline}, [")
            for lengths in [[130, 131, 150]] + [[0, 1, 2, 7, 7, 20]] * 4:
                lines.append(f"    ({self.source(lengths)}, {self.source(lengths)}),")
            lines.append("])")
        return "\n".join(lines) + "\n"
