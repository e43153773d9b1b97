"""Nested awaits, an asynchronous generator and a round-robin loop of our own."""

from collections import deque

SCALE = 1


class Pause:
    def __await__(self):
        yield


async def fibonacci(n):
    return n if n < 2 else await fibonacci(n - 1) + await fibonacci(n - 2)


async def ticks(count):
    for n in range(count):
        await Pause()
        yield n


async def worker(number):
    total = 0
    async for n in ticks(600):
        total += await fibonacci((n + number) % 9)
    return total


ready, results = deque(worker(number) for number in range(40 * SCALE)), []
while ready:
    task = ready.popleft()
    try:
        task.send(None)
    except StopIteration as finished:
        results.append(finished.value)
    else:
        ready.append(task)
print(sum(results))
