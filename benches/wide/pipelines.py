"""Columns of readings through enumerate, zip, map, filter and itertools, and into arrays."""

from array import array
from itertools import accumulate, chain, pairwise, takewhile
from operator import itemgetter, mul

SCALE = 1


def readings(count, state):
    for _ in range(count):
        state = (state * 75 + 74) % 65537
        yield state % 1000 / 10


def smoothed(values):
    out = array("d", values)
    for i in range(1, len(out) - 1):
        out[i] = (out[i - 1] + out[i] + out[i + 1]) / 3
    return out


total = 0
for turn in range(6):
    left, right = list(readings(20_000 * SCALE, turn)), smoothed(readings(20_000 * SCALE, turn + 9))
    peaks = [(i, a) for i, (a, b) in enumerate(zip(left, right)) if a > b]
    total += max(peaks, key=itemgetter(1))[0] + int(sum(map(mul, left, right)))
    total += len(list(filter(lambda value: value > 50, chain(left, right))))
    total += sum(b > a for a, b in pairwise(left)) + any(value < 0 for value in right)
    total += len(list(takewhile(lambda so_far: so_far < 5e5 * SCALE, accumulate(left))))
    total += len(dict(zip(map(round, left), reversed(right))))
print(total)
