# heapq and bisect, on plain data and on objects.
import bisect
import heapq


def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Task:
    def __init__(self, rank):
        self.rank = rank

    def __lt__(self, other):
        return self.rank < other.rank

    def __repr__(self):
        return f"T{self.rank}"


ranks = [n * 7 % 11 for n in range(14)]
for wrap in (int, Task, lambda n: (n // 4, Task(n))):
    heap, line = [], []
    for rank in ranks:
        heapq.heappush(heap, wrap(rank))
        bisect.insort(line, wrap(rank))
    print(heap, heapq.heappop(heap), heapq.heapreplace(heap, wrap(5)))
    print(heapq.heappushpop(heap, wrap(9)), heapq.nsmallest(3, heap), heapq.heapify(heap), heap)
    print(line, bisect.bisect_left(line, wrap(3)), bisect.bisect_right(line, wrap(3), 2, 9))

attempt(
    lambda: list(heapq.merge([5, 1], [4, 2], reverse=True)),
    lambda: bisect.bisect(range(10**12), 10**6, key=lambda n: n * n),
    lambda: heapq.heappop([]),
    lambda: heapq.heappush((), 1),
    lambda: heapq.heappush([1], "a"),
    lambda: bisect.bisect([1], 1, -1),
)
