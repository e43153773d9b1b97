"""Counter, defaultdict, deque, heapq, bisect, itertools and lru_cache."""

import bisect
import heapq
from collections import Counter, defaultdict, deque
from functools import lru_cache
from itertools import chain, combinations, groupby, islice

SCALE = 1


def shortest_paths(edges, start):
    distances, frontier = {}, [(0, start)]
    while frontier:
        distance, node = heapq.heappop(frontier)
        if node not in distances:
            distances[node] = distance
            for neighbour, weight in edges[node]:
                heapq.heappush(frontier, (distance + weight, neighbour))
    return distances


@lru_cache(maxsize=None)
def partitions(n, largest):
    return 1 if n == 0 else sum(partitions(n - k, k) for k in range(1, min(n, largest) + 1))


total, nodes = 0, 4000 * SCALE
for turn in range(4):
    edges = defaultdict(list)
    for n in range(20_000 * SCALE):
        edges[n % nodes].append((n * 31 % (nodes + 1) % nodes, n % 17 + 1))
    distances = shortest_paths(edges, turn)
    words = Counter(f"w{d % 50}" for d in chain(distances.values(), range(20_000 * SCALE)))
    window, ranked = deque(maxlen=16), []
    for n in range(30_000 * SCALE):
        window.append(n * n % 97)
        words[window[0]] += 1
    for distance in distances.values():
        bisect.insort(ranked, distance)
    partitions.cache_clear()
    total += words.most_common(1)[0][1] + partitions(70 + 8 * (SCALE - 1), 70) % 1000
    total += sum(len(list(group)) ** 2 for _, group in groupby(ranked))
    total += sum(a * b for a, b in islice(combinations(range(300 * SCALE), 2), 30_000 * SCALE))
print(total)
